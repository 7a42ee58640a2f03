/* Vertices, edges, curves and surfaces: each is built once for each unit that it is read in, by
 * whichever thread comes to it first, and shared from then on. Every call gives NULL on a fault. */
#ifndef KW_IO_STEP_GEOMETRY_NODE_H
#define KW_IO_STEP_GEOMETRY_NODE_H

#include "io/step/attribute.h"

typedef struct step_node {
    const struct step_node *next; /* the same record in other units */
    union {
        const kw_vertex *vertex;
        const kw_edge *edge;
        const kw_curve *curve;
        const kw_surface *surface;
    };
    const step_fault *fault;
    const kw_uv_map *map; /* as in kw_entity; a curve's has only a scale */
    const char *name;
    uint32_t pieces; /* curves that it is made of, each counted as often as it is used */
    uint8_t height;  /* levels of geometry below it */
    step_units_id units;
    uint8_t phase;
    bool flipped; /* the normal that the file defines is against Su x Sv */
} step_node;

typedef void step_builder(step_worker *w, const step_instance *in, step_node *node);

/* A record must always be given the same builder. */
const step_node *kw_step_node(step_worker *w, step_ref ref, step_builder *build);

/* Keeps the map, unless it changes nothing. */
void kw_step_set_map(step_worker *w, step_node *node, kw_uv_map map);

static inline kw_uv_map step_map_of(const step_node *node) {
    return node->map ? *node->map : kw_uv_scaling(1, 1);
}

step_builder kw_step_build_curve, kw_step_build_surface;

static inline const step_node *step_curve_at(step_worker *w, const step_instance *in, int attribute,
                                             const char *what) {
    return kw_step_node(w, step_ref_at(w, in, attribute, STEP_CURVE, what), kw_step_build_curve);
}

static inline const step_node *step_surface_at(step_worker *w, const step_instance *in,
                                               int attribute, const char *what) {
    return kw_step_node(w, step_ref_at(w, in, attribute, STEP_SURFACE, what),
                        kw_step_build_surface);
}

/* Of a vertex or a point. */
const kw_vertex *kw_step_vertex(step_worker *w, step_ref ref);

/* Of any kind of edge; an oriented one turns the coedge. Its edge is NULL on a fault. */
kw_coedge kw_step_coedge(step_worker *w, step_ref ref);

/* The curve that a pcurve draws on its surface. */
kw_curve *kw_step_on_surface(step_worker *w, const step_instance *pcurve);

/* Counts a search of the whole curve towards the limit on effort. False on a fault. */
bool kw_step_afford_search(step_worker *w, const kw_curve *curve);

/* Where a run from `from`, in the sense 1 or -1, meets `to` in a closed direction. From a place to
 * itself is a whole period. */
double kw_step_unwrapped(double from, double to, double sense, double period);

/* Of any kind of B-spline curve or surface. */
const kw_spline *kw_step_spline(step_worker *w, const step_instance *in);

#endif
