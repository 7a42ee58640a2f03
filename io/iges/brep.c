/* Boundary representations: solids (186), shells (514), faces (510), loops (508), and the lists of
 * edges (504) and vertices (502) that faces share. */
#include "io/iges/loops.h"

#include <inttypes.h>

enum { VERTEX_LIST = 502, EDGE_LIST = 504, LOOP = 508, FACE = 510, SHELL = 514 };
enum { OPEN_SHELL_FORM = 2, VERTEX_USE = 1 };

/* A vertex or an edge of a list, as it was last made. */
struct kw_iges_slot {
    const void *made;
    uint32_t frame;
};

/* The slot that two fields name: a list, then a place in it counted from 1. */
static struct kw_iges_slot *slot_at(kw_iges_worker *w, kw_iges_node *node, size_t field, int type,
                                    kw_iges_node **list) {
    *list = kw_iges_follow(w, node, field, type);
    if (!*list)
        return NULL;
    size_t count = kw_iges_size(*list, 1);
    double place = kw_iges_real(node, field + 1);
    if (!(place >= 1 && place <= (double)count))
        return kw_iges_fail(w, node, "names item %.15g of %s %" PRId64 ", which has %zu", place,
                            (*list)->type->noun, kw_iges_id(w, *list), count);
    if (!(*list)->slots)
        (*list)->slots = KW_NEW(&w->scratch, struct kw_iges_slot, count);
    return (*list)->slots ? &(*list)->slots[(size_t)place - 1] : NULL;
}

static const kw_vertex *vertex_at(kw_iges_face *f, kw_iges_node *node, size_t field) {
    kw_iges_node *list;
    struct kw_iges_slot *slot = slot_at(f->w, node, field, VERTEX_LIST, &list);
    if (slot && (!slot->made || slot->frame != f->frame->number)) {
        kw_vec3 point = kw_iges_vector(list, 2 + 3 * (size_t)(slot - list->slots));
        point = kw_scale(kw_iges_unit(f->w, KW_IGES_MODEL_SPACE), point);
        kw_vertex vertex = {kw_iges_id(f->w, list), kw_map_point(&f->frame->transform, point)};
        *slot = (struct kw_iges_slot){kw_arena_copy(&f->w->arena, &vertex, 1, sizeof vertex),
                                      f->frame->number};
    }
    return slot ? slot->made : NULL;
}

/* A bad edge is a fault of the loops that use it, and leaves the rest of its list sound. */
static const kw_edge *edge_at(kw_iges_face *f, kw_iges_node *loop, size_t field) {
    kw_iges_node *list;
    struct kw_iges_slot *slot = slot_at(f->w, loop, field, EDGE_LIST, &list);
    if (!slot || (slot->made && slot->frame == f->frame->number))
        return slot ? slot->made : NULL;
    size_t index = (size_t)(slot - list->slots), at = 2 + 5 * index;
    kw_iges_node item = *list;
    const kw_curve *curve = kw_iges_curve_at(f->w, &item, at, KW_IGES_MODEL_SPACE);
    kw_edge edge = {.id = curve ? curve->id : -1,
                    .curve = kw_iges_in_frame(f->w, curve, f->frame),
                    .start = vertex_at(f, &item, at + 1),
                    .end = vertex_at(f, &item, at + 3)};
    loop->cut_off |= item.cut_off;
    if (item.fault)
        return kw_iges_fail(f->w, loop, "uses edge %zu of list %" PRId64 ", which %s", index + 1,
                            kw_iges_id(f->w, list), item.fault);
    if (edge.curve && edge.start && edge.end)
        *slot = (struct kw_iges_slot){kw_arena_copy(&f->w->arena, &edge, 1, sizeof edge),
                                      f->frame->number};
    return edge.curve && edge.start && edge.end ? slot->made : NULL;
}

/* Each item is an edge or a vertex, its sense, and a count of curves in parameter space. A vertex
 * among edges is a pole, which only its curve in parameter space describes. */
static bool add_loop(kw_iges_face *f, kw_iges_node *node, bool outer) {
    size_t count = kw_iges_size(node, 1), at = 2, edges = 0;
    const kw_vertex *vertex = NULL;
    if (count == 0)
        return kw_iges_fail(f->w, node, "has no edges");
    for (size_t i = 0; i < count; i++) {
        size_t hints = kw_iges_size(node, at + 4);
        const kw_curve *pcurve = kw_iges_hint_at(f, node, at + 6, hints, 2);
        if (kw_iges_real(node, at) == VERTEX_USE) {
            vertex = vertex_at(f, node, at + 1);
            if (!vertex || (pcurve && !kw_iges_add_coedge(f, NULL, false, pcurve)))
                return false;
        } else {
            const kw_edge *edge = edge_at(f, node, at + 1);
            if (!edge || !kw_iges_add_coedge(f, edge, kw_iges_real(node, at + 3) == 0, pcurve))
                return false;
            edges++;
        }
        at += 5 + 2 * hints;
    }
    if (edges == 0)
        f->w->reader->coedges.count = 0;
    return kw_iges_loop_end(
        f,
        (kw_loop){.id = kw_iges_id(f->w, node), .vertex = edges ? NULL : vertex, .outer = outer});
}

static bool add_face(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                     bool against) {
    kw_iges_frame own;
    kw_iges_face f = {.w = w, .node = node, .frame = &own};
    size_t count = kw_iges_size(node, 2);
    if (!kw_iges_enter(w, node, frame, &own) ||
        !kw_iges_face_begin(&f, kw_iges_surface_at(w, node, 1), count, against))
        return false;
    f.face.directed_loops = true;
    for (size_t i = 0; i < count; i++) {
        kw_iges_node *loop = kw_iges_follow(w, node, 4 + i, LOOP);
        if (!loop || !kw_iges_spend(w->reader, loop->entry->card_count))
            return false;
        if (!add_loop(&f, loop, i == 0 && kw_iges_real(node, 3) != 0))
            return loop->fault && kw_iges_fail_with(w, node, loop);
    }
    return kw_iges_face_end(&f, kw_iges_node_at(w->reader, kw_iges_real(node, 1)));
}

void kw_iges_place_face(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    add_face(w, node, frame, false);
}

/* Keeps the faces that can be read, and returns whether that is all of them. */
static bool add_shell(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                      bool against) {
    kw_iges_frame own;
    if (!kw_iges_enter(w, node, frame, &own) || !kw_iges_spend(w->reader, node->entry->card_count))
        return false;
    kw_part *part = frame->part;
    kw_shell shell = {.id = kw_iges_id(w, node), .first_face = part->faces.count};
    size_t count = kw_iges_size(node, 1);
    for (size_t at = 2; at < 2 + 2 * count; at += 2) {
        kw_iges_node *face = kw_iges_node_at(w->reader, kw_iges_real(node, at));
        if (!face || face->entry->type != FACE)
            kw_iges_follow(w, node, at, FACE);
        else if (!face->fault &&
                 add_face(w, face, &own, against != (kw_iges_real(node, at + 1) == 0)))
            shell.face_count++;
    }
    for (size_t i = shell.first_face; i < part->faces.count; i++)
        if (!part->faces.items[i].label.coloured)
            kw_iges_colour(w->reader, node, &part->faces.items[i].label);
    bool whole = count > 0 && shell.face_count == count;
    shell.closed = whole && node->entry->form != OPEN_SHELL_FORM;
    return shell.face_count > 0 && kw_iges_allocated(w, KW_PUSH(&part->shells, shell)) && whole;
}

void kw_iges_place_shell(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    add_shell(w, node, frame, false);
}

void kw_iges_place_solid(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_frame own;
    if (!kw_iges_enter(w, node, frame, &own))
        return;
    kw_solid solid = {.id = kw_iges_id(w, node),
                      .label = kw_iges_label(w, node, frame->hidden),
                      .first_shell = frame->part->shells.count,
                      .shell_count = 1 + kw_iges_size(node, 3)};
    for (size_t i = 0; i < solid.shell_count; i++) {
        size_t at = i ? 2 + 2 * i : 1;
        kw_iges_node *shell = kw_iges_follow(w, node, at, SHELL);
        if (shell && !add_shell(w, shell, &own, kw_iges_real(node, at + 1) == 0)) {
            kw_iges_fail(w, node, "is no solid, since shell %" PRId64 " lacks faces",
                         kw_iges_id(w, shell));
        }
    }
    if (!node->fault)
        kw_iges_allocated(w, KW_PUSH(&frame->part->solids, solid));
}
