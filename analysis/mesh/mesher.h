/* The stages that mesh a model. Every trim is a use of an edge, and trims that follow one curve use
 * the same edge (edges.c). Each edge is sampled once for all its uses (sampling.c). Each face is
 * then meshed within its edges' samples (face.h). A face whose outline is too coarse asks for more
 * samples, and the faces on those edges are meshed again. */
#ifndef KW_ANALYSIS_MESH_MESHER_H
#define KW_ANALYSIS_MESH_MESHER_H

#include "geom/model/mesh.h"
#include "geom/trim/grid.h"
#include "geom/trim/poles.h"

/* Past these, the tolerance is too fine for the model. */
enum { KW_MAX_FACE_VERTICES = 2000000, KW_MAX_MESH_TRIANGLES = 50000000 };

/* In the frame of one part. */
typedef struct kw_mesh_limits {
    double chord;
    double turn;     /* the distance between two unit normals that are the allowed angle apart */
    double smallest; /* a width that is not split for its angle */
} kw_mesh_limits;

/* The most that a cubic stands off its chord, from its slopes there (rising from the start and
 * falling to the end, times the chord's length) and its sag at the middle. It peaks off the middle
 * where the slopes differ. A slope that is NaN is left out. */
static inline double kw_cubic_sag(double rise, double fall, double middle) {
    double even = kw_max(fabs(rise + fall) / 8, fabs(middle)),
           odd = kw_max(fabs(rise - fall) / 2, 0);
    return kw_max(even, kw_max(0.91 * even + 0.069 * odd, 0.7 * even + 0.096 * odd));
}

typedef struct kw_edge_sample {
    double t;
    kw_vec3 point;
} kw_edge_sample;

typedef struct kw_mesh_edge {
    const kw_curve *curve;
    size_t first_use;
    KW_LIST(kw_edge_sample) samples; /* rising */
    bool straight;                   /* in space and on every face, so more samples cannot help */
    bool rough;                      /* some segment is outside the limits */
} kw_mesh_edge;

typedef enum kw_use_kind {
    KW_USE_EDGE,
    KW_USE_POINT, /* has length in parameters only */
    KW_USE_NONE   /* a gap that its neighbours close by sharing a corner */
} kw_use_kind;

typedef struct kw_edge_use {
    const kw_trim *trim;
    size_t face, edge;
    size_t next; /* of the same edge, or SIZE_MAX */
    kw_use_kind kind;
    bool mirrored;      /* the second side of a seam: its parameter is 1 less the edge's */
    kw_vec3 corners[2]; /* at its start and its end */
} kw_edge_use;

/* From the edge's parameter to the trim's, and back. */
static inline double kw_use_parameter(const kw_edge_use *use, double t) {
    return use->mirrored ? 1 - t : t;
}

static inline double kw_use_end(const kw_edge_use *use, int end) {
    return kw_use_parameter(use, end ? kw_trim_last(use->trim)->t : use->trim->nodes[0].t);
}

/* A sample that a face wants. */
typedef struct kw_sample_wish {
    size_t edge;
    double t;
} kw_sample_wish;

typedef struct kw_mesh_face {
    const kw_part *part;
    size_t index;
    kw_domain domain; /* has no rings if the face has failed */
    kw_poles poles;
    kw_grid spans;
    kw_grid creases; /* the bounds, and between them the lines along which the normal jumps */
    bool creased;    /* it can have such lines; if not, `creases` is empty */
    kw_box box;
    kw_mesh_limits limits;
    size_t first_use; /* its uses follow its rings' trims */

    bool waiting;          /* to be meshed */
    size_t first_segments; /* of its outline, before any wish */
    KW_LIST(kw_sample_wish) wishes;
    kw_face_mesh *result;
    const char *warning;
} kw_mesh_face;

typedef struct kw_mesher {
    KW_LIST(kw_mesh_face) faces;
    KW_LIST(kw_edge_use) uses;
    KW_LIST(kw_mesh_edge) edges;
} kw_mesher;

/* Fills in the spans and the creases. Fails as kw_grid_fill does. */
kw_status kw_find_creases(kw_mesh_face *face);

/* The index of the line of face->creases that parameter d is on, or SIZE_MAX. */
size_t kw_crease_at(const kw_mesh_face *face, int d, double t);

/* Moves a place on a crease just off it, to the side of another. */
kw_uv kw_off_crease(const kw_mesh_face *face, kw_uv uv, kw_uv towards);

/* The parameter that is free at this place because it is on a pole, or -1. */
int kw_free_direction(const kw_mesh_face *face, kw_uv uv);

/* Lists the uses and the edges, and gives each edge samples at the ends of its uses. False when
 * memory runs out. */
bool kw_list_edges(kw_mesher *mesher);

/* The index of the sample nearest to t. */
size_t kw_sample_near(const kw_mesh_edge *edge, double t);

/* Sorts the samples. Of those that only rounding keeps apart, one of the first `kept` stays. */
void kw_tidy_samples(kw_mesh_edge *edge, size_t kept);

/* Fails with KW_ERROR_MEMORY or KW_ERROR_LIMIT. */
kw_status kw_sample_edge(const kw_mesher *mesher, kw_mesh_edge *edge);

/* False when memory runs out. */
bool kw_turn_outward(const kw_mesher *mesher);

#endif
