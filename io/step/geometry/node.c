#include "io/step/geometry/node.h"

#include <stdatomic.h>

/* Composites of composites multiply, and everything later walks every piece. A real one has an
 * instance for each, and each use of it counts as reading so many bytes a piece. */
enum { MAX_PIECES = 1000000, FREE_PIECES = 1000, EFFORT_A_PIECE = 32 };

/* Whether a record is too deep depends on where the walk began, so no node keeps this fault. It is
 * reported for the record that the walk began at. */
static const step_fault TOO_DEEP = {0, ""};

static const step_node *in_units(const step_node *node, step_units_id units) {
    while (node && node->units != units)
        node = node->next;
    return node;
}

/* Two threads may build the same node. They build it alike, and all use the first to be shared. */
static const step_node *share(step_worker *w, step_ref ref, const step_node *made) {
    step_node *node = kw_arena_copy(&w->scratch, made, 1, sizeof *made);
    if (!node)
        return NULL;
    _Atomic(const step_node *) *head = &w->reader->nodes[ref];
    while (!atomic_compare_exchange_weak_explicit(head, &node->next, node, memory_order_acq_rel,
                                                  memory_order_acquire)) {
        const step_node *rival = in_units(node->next, node->units);
        if (rival)
            return rival;
    }
    return node;
}

static const step_node *build_node(step_worker *w, step_ref ref, step_builder *build) {
    step_node made = {.units = w->units, .phase = (uint8_t)w->phase}, *outer = w->building;
    step_instance in;
    w->building = &made;
    w->depth++;
    if (kw_step_open(w, ref, &in))
        build(w, &in, &made);
    w->depth--;
    w->building = outer;
    if (w->fault == &TOO_DEEP) {
        if (outer)
            return NULL;
        w->fault = NULL;
        kw_step_fail(w, ref,
                     "is built on itself, or on geometry nested past the limit of %d levels",
                     KW_MAX_SHAPE_DEPTH);
        return NULL;
    }
    size_t most = FREE_PIECES + w->file->count;
    if (made.pieces > most || made.pieces > MAX_PIECES)
        kw_step_fail(w, ref, "is made of more than the limit of %zu curves",
                     most < MAX_PIECES ? most : MAX_PIECES);
    made.fault = w->fault;
    const step_node *node = step_must_stop(w) ? NULL : share(w, ref, &made);
    kw_step_spend(w, 0);
    return node;
}

const step_node *kw_step_node(step_worker *w, step_ref ref, step_builder *build) {
    if (w->fault)
        return NULL;
    const step_node *node =
        in_units(atomic_load_explicit(&w->reader->nodes[ref], memory_order_acquire), w->units);
    if (w->depth + (node ? node->height : 0) > KW_MAX_SHAPE_DEPTH) {
        w->fault = &TOO_DEEP;
        return NULL;
    }
    node = node ? node : build_node(w, ref, build);
    if (!node)
        return NULL;
    step_node *outer = w->building;
    if (outer) {
        outer->height = node->height < outer->height ? outer->height : (uint8_t)(node->height + 1);
        if (outer->pieces <= MAX_PIECES)
            outer->pieces += node->pieces ? node->pieces : step_is(w->file, ref, STEP_CURVE);
    }
    w->fault = node->fault;
    return !node->fault && kw_step_spend(w, (uint64_t)node->pieces * EFFORT_A_PIECE) ? node : NULL;
}

void kw_step_set_map(step_worker *w, step_node *node, kw_uv_map map) {
    if (map.scale[0] == 1 && map.scale[1] == 1 && map.shift[0] == 0 && map.shift[1] == 0 &&
        !map.swap)
        return;
    node->map = kw_arena_copy(&w->arena, &map, 1, sizeof map);
    kw_step_got(w, node->map);
}
