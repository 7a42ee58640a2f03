/* The stages that make a domain. A loop's coedges become paths in space (paths.c), each path is
 * traced on the surface as strands (strands.c, trace.c), and those are linked into a chain
 * (link.c). The chains are then turned so that they bound a region (orient.c), and where they go
 * round the surface or leave its sides to bound the face, a frame closes them (frame.c). */
#ifndef KW_GEOM_TRIM_BUILD_H
#define KW_GEOM_TRIM_BUILD_H

#include "geom/base/error.h"
#include "geom/trim/domain.h"
#include "geom/trim/poles.h"

/* A stretch of a curve, in the order of travel. */
typedef struct kw_path {
    const kw_coedge *coedge;
    const kw_curve *curve, *pcurve; /* as in kw_trim */
    double from, to;
    kw_vec3 ends[2];
    double size; /* about its diameter */
} kw_path;

/* A trim that can still be moved. One that was added is straight, and has no curves yet. */
typedef struct kw_strand {
    kw_trim trim;
    kw_trim_node *nodes;
    const kw_pole *poles[2]; /* at its start and its end, or NULL */
    kw_uv speeds;            /* millimetres for a unit of each parameter, at most */
    double bulge;            /* signed area between it and the polygon of its nodes */
} kw_strand;

/* A run of the builder's strands that closes on the surface. */
typedef struct kw_chain {
    size_t first, count;
    int turns[2]; /* periods from its start to its end */
    double area;  /* minus the integral of v du, or the integral of u dv if it goes round in v */
    kw_interval bounds[2];
} kw_chain;

typedef KW_LIST(kw_strand) kw_strands;

typedef struct kw_builder {
    kw_arena *arena;
    kw_error *error;
    const kw_domain *domain;
    const kw_face *face;
    const kw_surface *surface;
    double periods[2]; /* 0 in a direction that does not wrap */
    kw_poles poles;
    double miss;      /* the furthest that an edge has been from the surface */
    double true_miss; /* the furthest that a search of the whole surface has confirmed */
    bool noisy;       /* an edge has no projection that can be followed */

    KW_LIST(kw_path) paths; /* these two hold the current loop */
    kw_strands traced;
    double loop_size;            /* of its largest path */
    KW_LIST(kw_trim_node) nodes; /* of the current strand */
    kw_strands strands;
    KW_LIST(kw_chain) chains;
} kw_builder;

/* Runs the stages below. A seam of the file that a hole crosses gives way to an added one. */
kw_status kw_find_chains(kw_builder *b);

/* Each stage that returns bool gives false when memory runs out. */
kw_status kw_find_paths(kw_builder *b, const kw_loop *loop);
kw_status kw_trace_paths(kw_builder *b, const kw_loop *loop);
bool kw_link_strands(kw_builder *b);
kw_status kw_orient_chains(kw_builder *b);

/* Gives a strand the nodes of a path between two of its parameters, and adds it to those traced. */
bool kw_trace_strand(kw_builder *b, const kw_path *path, kw_strand strand, double from, double to);

/* The rectangle of parameters that closes the chains. In a direction that is `cut`, it is one
 * period wide, and kw_close_in_frame picks its place. */
typedef struct kw_frame_plan {
    bool cut[2];
    kw_interval sides[2];
} kw_frame_plan;

kw_status kw_close_in_frame(kw_builder *b, kw_frame_plan plan);

/* The value of parameter d along which to cut the chains. With `at_vertex`, it may pass through
 * nodes. NaN when memory runs out. */
double kw_choose_seam(const kw_builder *b, int d, bool at_vertex);

/* No node lies more periods than this from 0: enough for any thread or spring. */
enum { KW_MOST_TURNS = 10000 };

/* Nodes this share of a period from a seam are on it. */
#define KW_ON_SEAM 1e-6

/* Appends a straight strand to the builder's. */
bool kw_add_straight(kw_builder *b, kw_trim_kind kind, const kw_loop *loop, kw_uv from, kw_uv to);
void kw_strand_shift(kw_strand *strand, int d, double by);
void kw_strands_reverse(kw_strand *strands, size_t count);

/* Sets the area and the bounds. */
void kw_chain_survey(const kw_builder *b, kw_chain *chain);
void kw_chain_shift(kw_builder *b, kw_chain *chain, int d, double by);
void kw_chain_reverse(kw_builder *b, kw_chain *chain);

static inline kw_uv kw_strand_start(const kw_strand *strand) {
    return strand->nodes[0].uv;
}

static inline kw_uv kw_strand_end(const kw_strand *strand) {
    return kw_trim_last(&strand->trim)->uv;
}

static inline bool kw_chain_winds(const kw_chain *chain) {
    return chain->turns[0] || chain->turns[1];
}

static inline double kw_middle(kw_interval range) {
    return (range.low + range.high) / 2;
}

/* A point's foot on the surface, with the surface's first partials there. */
typedef struct kw_footing {
    kw_uv uv;
    kw_vec3 partials[2];
    kw_vec3 miss; /* from the foot to the point */
} kw_footing;

kw_footing kw_footing_near(const kw_surface *surface, kw_vec3 point, kw_uv guess);

/* How fast the foot moves when the point has this velocity, if the point is on the surface. */
kw_uv kw_footing_rate(const kw_surface *surface, const kw_footing *footing, kw_vec3 velocity);

#endif
