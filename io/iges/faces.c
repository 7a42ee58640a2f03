/* Faces that stand alone: whole surfaces, bounded planes (108), and bounded (143) and trimmed (144)
 * surfaces. Their edges have no vertices, and no two faces share one. */
#include "io/iges/loops.h"

enum { PLANE = 108, BOUNDARY = 141, CURVE_ON_SURFACE = 142, PLANE_BOUNDARY_FIELD = 5 };
enum { HOLE_FORM = -1, REVERSED_SENSE = 2 };

static const kw_iges_space MODEL = KW_IGES_MODEL_SPACE;

static kw_iges_node *node_in(kw_iges_worker *w, const kw_iges_node *node, size_t field) {
    return kw_iges_node_at(w->reader, kw_iges_real(node, field));
}

/* The curve that a field of a face's child points at, in the face's frame. */
static const kw_curve *curve_of(kw_iges_face *f, kw_iges_node *child, size_t field) {
    kw_iges_frame frame;
    const kw_curve *curve = kw_iges_bounded_curve_at(f->w, child, field, MODEL);
    if (curve && kw_iges_enter(f->w, child, f->frame, &frame))
        return kw_iges_in_frame(f->w, curve, &frame);
    return child->fault && child != f->node ? kw_iges_fail_with(f->w, f->node, child) : NULL;
}

static bool add_loop_along(kw_iges_face *f, const kw_curve *curve, const kw_curve *pcurve,
                           kw_loop loop) {
    return (curve || pcurve) && kw_iges_add_path(f, curve, false, pcurve, &loop.pcurve) &&
           kw_iges_loop_end(f, loop);
}

static bool add_plane_loop(kw_iges_face *f, kw_iges_node *plane, bool outer) {
    const kw_curve *curve = curve_of(f, plane, PLANE_BOUNDARY_FIELD);
    return curve && add_loop_along(f, curve, NULL, (kw_loop){.id = curve->id, .outer = outer});
}

static bool add_curve_on_surface(kw_iges_face *f, kw_iges_node *node, bool outer) {
    const kw_curve *curve = NULL, *pcurve = NULL;
    /* That is what a writer leaves of a hole that is one point. */
    if (!outer && kw_iges_real(node, 3) == 0 && kw_iges_real(node, 4) == 0) {
        node->empty = true;
        return true;
    }
    if (kw_iges_real(node, 4) == 0) {
        pcurve = kw_iges_bounded_curve_at(f->w, node, 3, KW_IGES_PARAMETER_SPACE);
    } else {
        curve = curve_of(f, node, 4);
        pcurve = curve ? kw_iges_hint_at(f, node, 3, 1, 1) : NULL;
    }
    if (node->fault)
        return kw_iges_fail_with(f->w, f->node, node);
    return add_loop_along(f, curve, pcurve,
                          (kw_loop){.id = kw_iges_id(f->w, node), .outer = outer});
}

/* Each item is a curve, its sense, and a count of curves in parameter space. */
static bool add_boundary(kw_iges_face *f, kw_iges_node *node, bool outer) {
    size_t count = kw_iges_size(node, 4), at = 5;
    if (count == 0)
        return kw_iges_fail(f->w, f->node, "has a boundary with no curves");
    for (size_t i = 0; i < count; i++) {
        size_t hints = kw_iges_size(node, at + 2);
        bool reversed = kw_iges_real(node, at + 1) == REVERSED_SENSE;
        const kw_curve *pcurve = kw_iges_hint_at(f, node, at + 3, hints, 1), *unpaired = NULL;
        bool in_space = kw_iges_real(node, at) != 0 || !pcurve;
        const kw_curve *curve = in_space ? curve_of(f, node, at) : NULL;
        size_t before = f->w->reader->coedges.count;
        if ((in_space && !curve) || !kw_iges_add_path(f, curve, reversed, pcurve, &unpaired))
            return false;
        /* One curve may run along several in parameter space. */
        if (unpaired && f->w->reader->coedges.count == before + 1) {
            const kw_edge *edge = f->w->reader->coedges.items[--f->w->reader->coedges.count].edge;
            if (!kw_iges_add_coedge(f, edge, reversed, unpaired))
                return false;
        }
        at += 3 + hints;
    }
    return kw_iges_loop_end(f, (kw_loop){.id = kw_iges_id(f->w, node), .outer = outer});
}

/* Writers mix up the two kinds of boundary, and some point straight at a curve. */
static bool add_loop(kw_iges_face *f, size_t field, bool outer) {
    kw_iges_node *node = kw_iges_follow(f->w, f->node, field, KW_IGES_ANY_TYPE);
    if (!node || !kw_iges_spend(f->w->reader, node->entry->card_count))
        return false;
    if (node->entry->type == BOUNDARY)
        return add_boundary(f, node, outer);
    if (node->entry->type == CURVE_ON_SURFACE)
        return add_curve_on_surface(f, node, outer);
    const kw_curve *curve =
        kw_iges_in_frame(f->w, kw_iges_bounded_curve_at(f->w, f->node, field, MODEL), f->frame);
    return add_loop_along(f, curve, NULL, (kw_loop){.id = kw_iges_id(f->w, node), .outer = outer});
}

void kw_iges_place_trimmed(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_frame own;
    kw_iges_face f = {.w = w, .node = node, .frame = &own};
    size_t holes = kw_iges_size(node, 3);
    if (!kw_iges_enter(w, node, frame, &own) ||
        !kw_iges_face_begin(&f, kw_iges_surface_at(w, node, 1), holes + 1, false))
        return;
    kw_iges_node *surface = node_in(w, node, 1);
    const kw_iges_node *outer = node_in(w, node, 4);
    bool bounded = kw_iges_real(node, 2) != 0 ? kw_iges_real(node, 4) != 0
                                              : outer && outer->entry->type == CURVE_ON_SURFACE;
    bool read = true;
    if (bounded)
        read = add_loop(&f, 4, true);
    else if (surface->entry->type == PLANE && kw_iges_real(surface, PLANE_BOUNDARY_FIELD) != 0)
        read = add_plane_loop(&f, surface, true);
    else
        f.face.natural_outer = true;
    for (size_t i = 0; read && i < holes; i++)
        read = add_loop(&f, 5 + i, false);
    if (read)
        kw_iges_face_end(&f, surface);
}

void kw_iges_place_bounded(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_frame own;
    kw_iges_face f = {.w = w, .node = node, .frame = &own};
    size_t count = kw_iges_size(node, 3);
    bool read = kw_iges_enter(w, node, frame, &own) &&
                kw_iges_face_begin(&f, kw_iges_surface_at(w, node, 2), count, false);
    f.face.directed_loops = true;
    for (size_t i = 0; read && i < count; i++)
        read = add_loop(&f, 4 + i, false);
    if (read)
        kw_iges_face_end(&f, node_in(w, node, 2));
}

void kw_iges_place_surface(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_face f = {.w = w, .node = node, .frame = frame};
    if (!node->surface)
        return;
    const kw_interval *range = node->surface->surface->range;
    node->ignored = !isfinite(kw_width(range[0]) + kw_width(range[1]));
    if (!node->ignored && kw_iges_spend(w->reader, node->weight) &&
        kw_iges_face_begin(&f, node->surface, 0, false))
        kw_iges_face_end(&f, NULL);
}

void kw_iges_place_plane(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_face f = {.w = w, .node = node, .frame = frame};
    if (kw_iges_real(node, PLANE_BOUNDARY_FIELD) == 0)
        node->ignored = true;
    else if (node->entry->form == HOLE_FORM)
        kw_iges_add_wire(w, node, curve_of(&f, node, PLANE_BOUNDARY_FIELD), frame);
    else if (kw_iges_face_begin(&f, node->surface, 1, false) && add_plane_loop(&f, node, true))
        kw_iges_face_end(&f, NULL);
}

/* A parent and its children (402, form 9). Between planes it means a face with holes, which takes
 * the parent's id. */
void kw_iges_place_holed_plane(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    size_t count = kw_iges_size(node, 2) + 1;
    bool planes = true;
    for (size_t i = 0; i < count; i++) {
        const kw_iges_node *member = kw_iges_follow(w, node, 3 + i, KW_IGES_ANY_TYPE);
        if (!member)
            return;
        planes &= member->entry->type == PLANE && kw_iges_real(member, PLANE_BOUNDARY_FIELD) != 0;
    }
    kw_iges_face f = {.w = w, .node = node_in(w, node, 3), .frame = frame};
    bool read = planes && f.node && kw_iges_face_begin(&f, f.node->surface, count, false);
    for (size_t i = 0; i < count; i++) {
        if (planes)
            read = read && add_plane_loop(&f, node_in(w, node, 3 + i), i == 0);
        else
            kw_iges_place(w, node_in(w, node, 3 + i), frame);
    }
    if (read)
        kw_iges_face_end(&f, NULL);
}
