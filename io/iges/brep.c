/* Boundary representations: solids (186), shells (514), faces (510), loops (508), and the lists of
 * edges (504) and vertices (502) that faces share. */
#include "io/iges/brep.h"

#include "geom/base/box.h"
#include "geom/shape/closure.h"
#include "io/iges/loops.h"

#include <inttypes.h>

enum { OPEN_SHELL_FORM = 2, VERTEX_USE = 1, BOX_STEPS = 8 };

kw_iges_slot *kw_iges_slot_at(kw_iges_worker *w, kw_iges_node *node, size_t field, int type,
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
        (*list)->slots = KW_NEW(&w->scratch, kw_iges_slot, count);
    return (*list)->slots ? &(*list)->slots[(size_t)place - 1] : NULL;
}

static const kw_vertex *vertex_at(kw_iges_face *f, kw_iges_node *node, size_t field) {
    kw_iges_node *list;
    kw_iges_slot *slot = kw_iges_slot_at(f->w, node, field, KW_IGES_VERTEX_LIST, &list);
    if (slot && (!slot->made || slot->frame != f->frame->number)) {
        kw_vec3 point = kw_iges_vector(list, 2 + 3 * (size_t)(slot - list->slots));
        point = kw_scale(kw_iges_unit(f->w, KW_IGES_MODEL_SPACE), point);
        kw_vertex vertex = {kw_iges_id(f->w, list), kw_map_point(&f->frame->transform, point)};
        *slot = (kw_iges_slot){.made = kw_arena_copy(&f->w->arena, &vertex, 1, sizeof vertex),
                               .frame = f->frame->number};
    }
    return slot ? slot->made : NULL;
}

/* A bad edge is a fault of the loops that use it, and leaves the rest of its list sound. */
static const kw_edge *edge_at(kw_iges_face *f, kw_iges_node *loop, size_t field) {
    kw_iges_node *list;
    kw_iges_slot *slot = kw_iges_slot_at(f->w, loop, field, KW_IGES_EDGE_LIST, &list);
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
        *slot = (kw_iges_slot){.made = kw_arena_copy(&f->w->arena, &edge, 1, sizeof edge),
                               .frame = f->frame->number};
    return edge.curve && edge.start && edge.end ? slot->made : NULL;
}

/* Nothing else could show a pole's curve to be wrong, and writers differ on a cone's parameters. */
static bool stays_at(const kw_iges_face *f, const kw_curve *pcurve, const kw_vertex *vertex) {
    kw_vec3 own = kw_curve_point(pcurve, kw_mix(pcurve->range.low, pcurve->range.high, 0.5));
    kw_uv uv = kw_uv_map_apply(&f->on.map, kw_uv_of(own.x, own.y));
    return kw_distance(kw_surface_point(f->on.surface, uv), vertex->point) <= KW_CLOSURE_GAP;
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
            if (!vertex || (pcurve && stays_at(f, pcurve, vertex) &&
                            !kw_iges_add_coedge(f, NULL, false, pcurve)))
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

/* `turned` is by the flag of its shell, and `flagged` by its own flag in that shell. */
static bool add_face(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame, bool turned,
                     bool flagged) {
    kw_iges_frame own;
    kw_iges_face f = {.w = w, .node = node, .frame = &own};
    size_t count = kw_iges_size(node, 2);
    if (!kw_iges_enter(w, node, frame, &own) ||
        !kw_iges_face_begin(&f, kw_iges_surface_at(w, node, 1), count, turned))
        return false;
    if (w->reader->dialect == KW_IGES_STANDARD)
        f.turned ^= flagged;
    f.face.reversed ^= flagged;
    if (w->reader->dialect == KW_IGES_CATIA && f.on.surface->kind == KW_SURFACE_REVOLUTION)
        f.face.reversed = !f.face.reversed;
    f.face.directed_loops = true;
    for (size_t i = 0; i < count; i++) {
        kw_iges_node *loop = kw_iges_follow(w, node, 4 + i, KW_IGES_LOOP);
        if (!loop || !kw_iges_spend(w->reader, loop->entry->card_count))
            return false;
        if (!add_loop(&f, loop, i == 0 && kw_iges_real(node, 3) != 0))
            return loop->fault && kw_iges_fail_with(w, node, loop);
    }
    return kw_iges_face_end(&f, kw_iges_node_at(w->reader, kw_iges_real(node, 1)));
}

void kw_iges_place_face(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    add_face(w, node, frame, false, false);
}

/* Keeps the faces that can be read, and returns whether that is all of them. */
static bool add_shell(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                      bool against) {
    kw_iges_frame own;
    if (!kw_iges_enter(w, node, frame, &own) || !kw_iges_spend(w->reader, node->entry->card_count))
        return false;
    kw_part *part = frame->part;
    bool turned = against != (w->reader->dialect == KW_IGES_CATIA);
    kw_shell shell = {.id = kw_iges_id(w, node), .first_face = part->faces.count};
    size_t count = kw_iges_size(node, 1);
    for (size_t at = 2; at < 2 + 2 * count; at += 2) {
        kw_iges_node *face = kw_iges_node_at(w->reader, kw_iges_real(node, at));
        if (!face || face->entry->type != KW_IGES_FACE)
            kw_iges_follow(w, node, at, KW_IGES_FACE);
        else if (!face->fault && add_face(w, face, &own, turned, kw_iges_real(node, at + 1) == 0))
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

static kw_box with_edge(kw_box box, const kw_edge *edge) {
    kw_stretch stretch = edge ? kw_edge_stretch(edge) : (kw_stretch){0, 0};
    for (int n = 0; edge && n <= BOX_STEPS; n++)
        box = kw_box_with(box, kw_curve_point(edge->curve, kw_mix(stretch.from, stretch.to,
                                                                  (double)n / BOX_STEPS)));
    return box;
}

/* Around points along its edges, or across those of its faces that have none. */
static kw_box rough_box(const kw_part *part, const kw_shell *shell) {
    kw_box box = kw_box_empty();
    for (size_t f = shell->first_face; f < shell->first_face + shell->face_count; f++) {
        const kw_face *face = &part->faces.items[f];
        const kw_interval *ranges = face->surface->range;
        for (int n = 0; face->loop_count == 0 && n < BOX_STEPS * BOX_STEPS; n++) {
            int row = n / BOX_STEPS;
            kw_uv uv =
                kw_uv_of(kw_mix(ranges[0].low, ranges[0].high, (double)(n % BOX_STEPS) / BOX_STEPS),
                         kw_mix(ranges[1].low, ranges[1].high, (double)row / (BOX_STEPS - 1)));
            box = kw_box_with(box, kw_surface_point(face->surface, uv));
        }
        for (const kw_loop *loop = face->loops; loop && loop < face->loops + face->loop_count;
             loop++)
            for (size_t c = 0; c < loop->coedge_count; c++)
                box = with_edge(box, loop->coedges[c].edge);
    }
    return box;
}

/* Some writers list a void first. The outer shell is the one around all the others. */
static size_t find_outer(const kw_part *part, const kw_solid *solid) {
    size_t largest = 0;
    kw_box all = kw_box_empty(), around = all;
    for (size_t i = 0; i < solid->shell_count; i++) {
        kw_box box = rough_box(part, &part->shells.items[solid->first_shell + i]);
        if (i == 0 && kw_box_is_empty(box))
            return 0;
        all = kw_box_union(all, box);
        if (kw_box_diagonal(box) > kw_box_diagonal(around)) {
            around = box;
            largest = i;
        }
    }
    return kw_box_diagonal(around) == kw_box_diagonal(all) ? largest : 0;
}

/* Shell `outer` of the file's list comes first, and the rest keep their order. */
static void add_shells(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                       size_t outer) {
    for (size_t i = 0; i <= kw_iges_size(node, 3); i++) {
        size_t n = i == 0 ? outer : i - (i <= outer), at = n ? 2 + 2 * n : 1;
        kw_iges_node *shell = kw_iges_follow(w, node, at, KW_IGES_SHELL);
        if (shell && !add_shell(w, shell, frame, kw_iges_real(node, at + 1) == 0))
            kw_iges_fail(w, node, "is no solid, since shell %" PRId64 " lacks faces",
                         kw_iges_id(w, shell));
    }
}

void kw_iges_place_solid(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_frame own;
    if (!kw_iges_enter(w, node, frame, &own))
        return;
    kw_part *part = frame->part;
    size_t first_face = part->faces.count;
    kw_solid solid = {.id = kw_iges_id(w, node),
                      .label = kw_iges_label(w, node, frame->hidden),
                      .first_shell = part->shells.count,
                      .shell_count = 1 + kw_iges_size(node, 3)};
    add_shells(w, node, &own, 0);
    size_t outer = !node->fault && solid.shell_count > 1 ? find_outer(part, &solid) : 0;
    if (outer > 0) {
        kw_note note = {.kind = KW_NOTE_WARNING,
                        .line = node->entry->line,
                        .id = solid.id,
                        .type = node->type->name};
        kw_model_add_note(w->reader->model, note,
                          "solid %" PRId64 " (type 186) lists its outer shell, %" PRId64
                          ", among its voids",
                          solid.id, part->shells.items[solid.first_shell + outer].id);
        part->faces.count = first_face;
        part->shells.count = solid.first_shell;
        add_shells(w, node, &own, outer);
    }
    if (!node->fault)
        kw_iges_allocated(w, KW_PUSH(&part->solids, solid));
}
