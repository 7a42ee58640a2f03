/* The part of its surface that a face covers, as closed rings in the surface's parameters. It is
 * built on demand, and never changes the face. */
#ifndef KW_GEOM_TRIM_DOMAIN_H
#define KW_GEOM_TRIM_DOMAIN_H

#include "geom/base/box.h"
#include "geom/model/topology.h"

typedef enum kw_trim_kind {
    KW_TRIM_BOUNDARY, /* a boundary that the file gives, or a side of an untrimmed surface */
    KW_TRIM_SEAM,     /* added to close a ring on a closed surface; the face goes on across it */
    KW_TRIM_POLE,     /* has length in parameters, and is one point in space */
    KW_TRIM_BRIDGE    /* spans a gap between two boundaries */
} kw_trim_kind;

typedef struct kw_trim_node {
    double t; /* on the trim's curve */
    kw_uv uv; /* unwrapped: continuous around the ring, so maybe outside the surface's range */
} kw_trim_node;

/* One piece of a ring. The face lies to its left in the (u, v) plane. A coedge becomes several
 * trims where it passes through a pole or an added seam, and none if it has no length. */
typedef struct kw_trim {
    kw_trim_kind kind;
    const kw_coedge *coedge; /* that it follows, or NULL */
    const kw_loop *loop;     /* that it belongs to, or NULL */
    /* Its path in space. With a pcurve, that is the surface along the pcurve, and the two share a
     * parameter. Without, it is the edge's curve, and the trim is its projection. */
    const kw_curve *curve, *pcurve;
    kw_uv shift; /* whole periods from the pcurve to the nodes */
    /* At least two, in the order of travel (t may fall), at every break of the curve, and close
     * enough that a point between two is a safe guess for projection. From one to the next,
     * neither u nor v turns back. */
    const kw_trim_node *nodes;
    size_t node_count;
} kw_trim;

/* A gap too small for a bridge is closed by a straight step from one trim's last node to the next
 * one's first. */
typedef struct kw_ring {
    const kw_trim *trims;
    size_t trim_count;
    bool hole; /* runs clockwise */
} kw_ring;

static inline const kw_trim_node *kw_trim_last(const kw_trim *trim) {
    return &trim->nodes[trim->node_count - 1];
}

typedef struct kw_domain {
    const kw_face *face;
    const kw_ring *rings; /* outer ones first */
    size_t ring_count;
    kw_interval bounds[2]; /* of the rings, in u and v */
    kw_uv slack;           /* how far rounding and the file's own tolerance may move a ring */
    double miss;           /* the furthest that a node's point on its curve is from the surface */
    const struct kw_leg_index *index; /* NULL if the rings are short */
} kw_domain;

/* Fails with KW_ERROR_GEOMETRY and a cause without a subject ("has a loop that ...") if the face's
 * loops bound no region, or cannot be followed on its surface. All that it makes comes from the
 * arena. */
kw_status kw_domain_build(kw_arena *arena, const kw_face *face, kw_domain *domain, kw_error *error);

/* The surface's parameters at t on the trim's curve, and their derivative by t if `rate` is not
 * NULL. */
kw_uv kw_trim_uv(const kw_domain *domain, const kw_trim *trim, double t, kw_uv *rate);

/* Where parameter `direction` has this value, between two neighbouring nodes that lie either side
 * of it. */
kw_trim_node kw_trim_crossing(const kw_domain *domain, const kw_trim *trim, kw_trim_node from,
                              kw_trim_node to, int direction, double value);

/* Whether the face covers this place, boundary included, in any period of a closed surface. */
bool kw_domain_contains(const kw_domain *domain, kw_uv uv);

typedef KW_LIST(kw_interval) kw_intervals;

/* Appends, in rising order, the stretches that the face covers of the line on which parameter
 * `direction` is t (in any period). They are in the other parameter, unwrapped as the rings are.
 * A line that only runs along the boundary is not covered. False when memory runs out. */
bool kw_domain_clip(const kw_domain *domain, int direction, double t, kw_intervals *stretches);

#endif
