/* How geometry is bounded, joined and placed. Everything is in the frame of its part, lives in the
 * model's arena and has the id of its entity in the file (-1 if it has none). Names may be NULL. */
#ifndef KW_GEOM_MODEL_TOPOLOGY_H
#define KW_GEOM_MODEL_TOPOLOGY_H

#include "geom/base/list.h"
#include "geom/shape/surface.h"

/* What a file says about a thing besides its shape. */
typedef struct kw_label {
    const char *name;
    float colour[3]; /* sRGB from 0 to 1, if `coloured` */
    int32_t level;
    bool coloured, hidden;
} kw_label;

/* A thing's own label, with the colour and the hidden state that it gets from its owner. */
static inline kw_label kw_label_within(kw_label own, const kw_label *owner) {
    for (int c = 0; c < 3 && !own.coloured; c++)
        own.colour[c] = owner->colour[c];
    own.coloured |= owner->coloured;
    own.hidden |= owner->hidden;
    return own;
}

typedef struct kw_vertex {
    int64_t id;
    kw_vec3 point;
} kw_vertex;

/* The stretch of a curve from `start` to `end`; kw_edge_stretch finds its parameters. With no
 * vertices it is the curve's whole range. Faces that share an edge point at the same struct. */
typedef struct kw_edge {
    int64_t id;
    const kw_curve *curve;
    const kw_vertex *start, *end;
    bool reversed; /* start to end runs against the curve */
} kw_edge;

/* One use of an edge by a loop. It has an edge, a pcurve or both. */
typedef struct kw_coedge {
    const kw_edge *edge;
    /* In the surface's parameters (those of surface.h), of finite range, running as the loop does.
     * Its own parameter need not match the edge's, and files get it wrong: check before use. */
    const kw_curve *pcurve;
    bool reversed; /* the loop runs from the edge's end to its start */
} kw_coedge;

/* A closed boundary. Every orientation flag of the file is folded in, so that on a face with
 * `directed_loops` the face lies to the left, seen from where the face's normal points. */
typedef struct kw_loop {
    int64_t id;
    const kw_coedge *coedges;
    size_t coedge_count;
    /* The whole loop in the surface's parameters, where the file gives one whose pieces do not pair
     * off with the coedges. */
    const kw_curve *pcurve;
    const kw_vertex *vertex; /* of a loop that is one point, and has no coedges */
    bool outer;              /* the file says so; many files mark none */
} kw_loop;

/* With no loops, a face is its surface's whole range. */
typedef struct kw_face {
    int64_t id;
    kw_label label;
    const kw_surface *surface;
    const kw_loop *loops;
    size_t loop_count;
    bool reversed;       /* its normal is against Su x Sv */
    bool natural_outer;  /* the outer boundary is the surface's range, and the loops are holes */
    bool directed_loops; /* the format gives the direction of a loop a meaning; IGES 144 does not */
} kw_face;

/* A run of its part's faces. Their normals point out of the material, in a void too. */
typedef struct kw_shell {
    int64_t id;
    size_t first_face, face_count;
    bool closed; /* the file says so */
} kw_shell;

/* A run of its part's shells: the outer one, then the voids. */
typedef struct kw_solid {
    int64_t id;
    kw_label label;
    size_t first_shell, shell_count;
} kw_solid;

/* A curve that stands alone. */
typedef struct kw_wire {
    kw_label label;
    const kw_curve *curve;
} kw_wire;

/* A spline with three directions and dimension 3. Its six sides are also faces of the part, with
 * its id, in a solid of their own, so that code for faces can measure, mesh and write it. */
typedef struct kw_volume {
    int64_t id;
    const kw_spline *spline;
    size_t solid;
} kw_volume;

typedef struct kw_part kw_part;

typedef struct kw_instance {
    int64_t id;
    kw_label label;
    const kw_part *part;
    kw_transform transform; /* from the part's frame to its parent's; may scale and mirror */
} kw_instance;

/* What a file states about a part and all that is placed in it; NaN where it states nothing. */
typedef struct kw_stated {
    double area, volume;
    kw_vec3 centroid;
    bool weighed; /* the file has several densities, so the centroid may be a centre of mass */
} kw_stated;

struct kw_part {
    int64_t id;
    kw_label label;
    size_t index;     /* in the model's list */
    const char *file; /* that its ids belong to, if not the model's own; else NULL */
    kw_stated stated;
    KW_LIST(kw_face) faces; /* those in no shell are loose */
    KW_LIST(kw_shell) shells;
    KW_LIST(kw_solid) solids;
    KW_LIST(kw_wire) wires;
    KW_LIST(kw_vertex) points;
    KW_LIST(kw_volume) volumes;
    KW_LIST(kw_instance) instances;
    uint64_t placements; /* how often the model places it; set by kw_model_finish */
};

/* The curve's parameters at an edge's start and end. `to` is the lower on a reversed edge, and on a
 * closed curve either may lie past the seam. */
typedef struct kw_stretch {
    double from, to;
} kw_stretch;

kw_stretch kw_edge_stretch(const kw_edge *edge);

#endif
