/* Edges, and their uses by loops. */
#include "io/step/geometry/node.h"

static void build_edge(step_worker *w, const step_instance *in, step_node *node) {
    kw_edge edge = {.id = step_id(w, in->ref)};
    edge.start = kw_step_vertex(w, step_ref_at(w, in, 1, STEP_VERTEX_POINT, "start"));
    edge.end = kw_step_vertex(w, step_ref_at(w, in, 2, STEP_VERTEX_POINT, "end"));
    if (in->type == STEP_SUBEDGE) {
        kw_coedge parent = kw_step_coedge(w, step_ref_at(w, in, 3, STEP_EDGE, "parent"));
        edge.curve = parent.edge ? parent.edge->curve : NULL;
        edge.reversed = parent.edge && parent.edge->reversed != parent.reversed;
    } else {
        const step_node *curve = step_curve_at(w, in, 3, "curve");
        edge.curve = curve ? curve->curve : NULL;
        edge.reversed = !kw_step_flag(w, in, 4, "sense");
    }
    node->edge = kw_arena_copy(&w->arena, &edge, 1, sizeof edge);
    kw_step_got(w, node->edge);
}

kw_coedge kw_step_coedge(step_worker *w, step_ref ref) {
    kw_coedge coedge = {0};
    step_instance in;
    for (int depth = 0; step_is(w->file, ref, STEP_ORIENTED_EDGE); depth++) {
        if (depth == KW_MAX_SHAPE_DEPTH)
            kw_step_fail(w, ref, "is an orientation of itself");
        kw_step_open(w, ref, &in);
        coedge.reversed ^= !kw_step_flag(w, &in, 4, "orientation");
        ref = step_ref_at(w, &in, 3, STEP_EDGE, "edge");
    }
    const step_node *node = kw_step_node(w, ref, build_edge);
    coedge.edge = node ? node->edge : NULL;
    return coedge;
}
