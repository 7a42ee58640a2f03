/* Curves and points that stand alone. */
#include "io/iges/loops.h"

enum { LAST_POINT_FORM = 3 };

void kw_iges_add_wire(kw_iges_worker *w, const kw_iges_node *node, const kw_curve *curve,
                      const kw_iges_frame *frame) {
    kw_wire wire = {kw_iges_label(w, node, frame->hidden), curve};
    if (curve)
        kw_iges_allocated(w, KW_PUSH(&frame->part->wires, wire));
}

void kw_iges_place_wire(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    const kw_curve *curve = node->curves[KW_IGES_MODEL_SPACE];
    node->ignored = !curve || !isfinite(kw_width(curve->range));
    if (!node->ignored && kw_iges_spend(w->reader, node->weight))
        kw_iges_add_wire(w, node, kw_iges_in_frame(w, curve, frame), frame);
}

static void add_points(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                       bool listed) {
    kw_transform placement;
    if (!kw_iges_placement(w, node, KW_IGES_MODEL_SPACE, &placement))
        return;
    placement = kw_compose(&frame->transform, &placement);
    for (size_t n = 0; n < (listed ? kw_iges_size(node, 2) : 1); n++) {
        kw_vec3 point = listed ? kw_iges_listed_point(node, n) : kw_iges_vector(node, 1);
        kw_vertex vertex = {kw_iges_id(w, node), kw_map_point(&placement, point)};
        if (!kw_iges_allocated(w, KW_PUSH(&frame->part->points, vertex)))
            return;
    }
}

bool kw_iges_is_points(const kw_iges_node *node) {
    return node->type->curve == kw_iges_point ||
           (node->type->curve == kw_iges_polyline && node->entry->form >= 1 &&
            node->entry->form <= LAST_POINT_FORM);
}

void kw_iges_place_point(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    add_points(w, node, frame, false);
}

void kw_iges_place_copious(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    if (kw_iges_is_points(node))
        add_points(w, node, frame, true);
    else
        kw_iges_place_wire(w, node, frame);
}

/* A boundary that bounds nothing is its curves. */
void kw_iges_place_boundary(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_frame own;
    if (!kw_iges_enter(w, node, frame, &own))
        return;
    for (size_t i = 0, at = 5; i < kw_iges_size(node, 4);
         i++, at += 3 + kw_iges_size(node, at + 2)) {
        const kw_curve *curve = kw_iges_bounded_curve_at(w, node, at, KW_IGES_MODEL_SPACE);
        kw_iges_add_wire(w, node, kw_iges_in_frame(w, curve, &own), frame);
    }
}

/* Likewise a list of edges that no loop uses. */
void kw_iges_place_edges(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    for (size_t i = 0; i < kw_iges_size(node, 1); i++) {
        const kw_curve *curve = kw_iges_bounded_curve_at(w, node, 2 + 5 * i, KW_IGES_MODEL_SPACE);
        kw_iges_add_wire(w, node, kw_iges_in_frame(w, curve, frame), frame);
    }
}
