/* Edges, faces, shells and solids, and what stands outside them. */
#include "io/step/write/writer.h"

/* NULL once memory has run out. */
static kw_step_edge *record_of(kw_step_writer *w, const kw_edge *edge) {
    size_t *known = kw_step_entry(w, &w->written, &edge, sizeof edge);
    if (!*known && KW_PUSH(&w->edges, (kw_step_edge){0}))
        *known = w->edges.count;
    kw_step_require_memory(w, *known != 0);
    return *known ? &w->edges.items[*known - 1] : NULL;
}

/* A pcurve runs as its edge's curve does, not as the loop. */
static void add_pcurve(kw_step_writer *w, kw_arena *arena, const kw_face *face,
                       const kw_coedge *coedge) {
    kw_step_id surface = kw_step_write_surface(w, face->surface);
    kw_step_edge *record = record_of(w, coedge->edge);
    if (!record || record->surfaces[1])
        return;
    int side = record->surfaces[0] != NULL;
    /* Two pcurves on one surface would say that the edge is a seam of it. */
    if (side && record->surfaces[0]->spline == face->surface->spline)
        return;
    const kw_curve *pcurve =
        coedge->reversed ? kw_plain_reversed(arena, coedge->pcurve) : coedge->pcurve;
    if (!pcurve)
        return;
    record->surfaces[side] = face->surface;
    record->pcurves[side] = kw_step_write_pcurve(w, pcurve, surface);
}

/* On other surfaces a reader finds the pcurves in closed form. A face that has a seam gets none,
 * since readers differ on which side of it each of the pair belongs to. */
void kw_step_prepare_edges(kw_step_writer *w, const kw_product *product) {
    const kw_part *part = product->part;
    for (size_t f = 0; f < part->faces.count; f++) {
        const kw_face *face = &part->faces.items[f];
        const kw_surface *surface = face->surface;
        if (surface->kind != KW_SURFACE_SPLINE || surface->period[0] > 0 || surface->period[1] > 0)
            continue;
        for (size_t l = 0; l < face->loop_count; l++)
            for (size_t i = 0; i < face->loops[l].coedge_count; i++)
                if (face->loops[l].coedges[i].pcurve)
                    add_pcurve(w, &product->holder->arena, face, &face->loops[l].coedges[i]);
    }
}

static kw_step_id write_vertex(kw_step_writer *w, const kw_vertex *vertex) {
    size_t *known = kw_step_entry(w, &w->written, &vertex, sizeof vertex);
    if (!*known)
        *known = kw_step_add(w, "VERTEX_POINT('',#)", kw_step_write_point(w, vertex->point));
    return *known;
}

static kw_step_id write_edge(kw_step_writer *w, const kw_edge *edge) {
    kw_step_edge *record = record_of(w, edge);
    if (!record || record->id)
        return record ? record->id : 0;
    kw_step_id start = write_vertex(w, edge->start), end = write_vertex(w, edge->end);
    kw_step_id curve = kw_step_write_curve(w, edge->curve);
    if (record->pcurves[0])
        curve = kw_step_add(w,
                            record->pcurves[1] ? "SURFACE_CURVE('',#,(#,#),.CURVE_3D.)"
                                               : "SURFACE_CURVE('',#,(#),.CURVE_3D.)",
                            curve, record->pcurves[0], record->pcurves[1]);
    record->id = kw_step_add(w, "EDGE_CURVE('',#,#,#,.T.)", start, end, curve);
    return record->id;
}

static kw_step_id write_loop(kw_step_writer *w, const kw_loop *loop) {
    if (loop->coedge_count == 0)
        return kw_step_add(w, "VERTEX_LOOP('',#)", write_vertex(w, loop->vertex));
    size_t first = w->stack.count;
    for (size_t i = 0; i < loop->coedge_count; i++)
        kw_step_keep(w, &w->stack,
                     kw_step_add(w, "ORIENTED_EDGE('',*,*,#,%b)",
                                 write_edge(w, loop->coedges[i].edge), !loop->coedges[i].reversed));
    return kw_step_add(w, "EDGE_LOOP('',%S)", first);
}

/* `owner` is the label of what has no style of its own for the face to inherit; or NULL. */
static kw_step_id write_face(kw_step_writer *w, const kw_face *face, const kw_label *owner,
                             bool turned) {
    size_t first = w->stack.count;
    for (size_t l = 0; l < face->loop_count; l++)
        kw_step_keep(w, &w->stack,
                     kw_step_add(w, "%w('',#,%b)",
                                 face->loops[l].outer ? "FACE_OUTER_BOUND" : "FACE_BOUND",
                                 write_loop(w, &face->loops[l]), !turned));
    kw_step_id id = kw_step_add(w, "ADVANCED_FACE(%s,%S,#,%b)", face->label.name, first,
                                kw_step_write_surface(w, face->surface), face->reversed == turned);
    kw_label label = owner ? kw_label_within(face->label, owner) : face->label;
    kw_step_write_style(w, id, KW_STEP_SURFACE, &label);
    return id;
}

static kw_step_id write_shell(kw_step_writer *w, const kw_part *part, kw_shell shell,
                              const kw_label *owner, bool turned) {
    size_t first = w->stack.count;
    for (size_t f = 0; f < shell.face_count; f++)
        kw_step_keep(w, &w->stack,
                     write_face(w, &part->faces.items[shell.first_face + f], owner, turned));
    return kw_step_add(w, "%w('',%S)", shell.closed ? "CLOSED_SHELL" : "OPEN_SHELL", first);
}

/* A void is a shell that faces out of the hollow, used the other way round. */
static kw_step_id write_solid(kw_step_writer *w, const kw_part *part, const kw_solid *solid) {
    kw_step_id outer = 0;
    size_t voids = w->stack.count;
    for (size_t s = 0; s < solid->shell_count; s++) {
        kw_shell shell = part->shells.items[solid->first_shell + s];
        shell.closed = true;
        kw_step_id id = write_shell(w, part, shell, NULL, s > 0);
        if (s == 0)
            outer = id;
        else
            kw_step_keep(w, &w->stack, kw_step_add(w, "ORIENTED_CLOSED_SHELL('',*,#,.F.)", id));
    }
    return kw_step_add(
        w, solid->shell_count > 1 ? "BREP_WITH_VOIDS(%s,#,%S)" : "MANIFOLD_SOLID_BREP(%s,#)",
        solid->label.name, outer, voids);
}

void kw_step_write_solids(kw_step_writer *w, const kw_part *part) {
    for (size_t i = 0; i < part->solids.count; i++) {
        kw_step_id id = write_solid(w, part, &part->solids.items[i]);
        kw_label label = kw_label_within(part->solids.items[i].label, &part->label);
        kw_step_write_style(w, id, KW_STEP_SURFACE, &label);
        kw_step_keep(w, &w->stack, id);
    }
}

static void add_sheet(void *writer, const kw_part *part, kw_shell shell) {
    kw_step_writer *w = writer;
    kw_step_keep(w, &w->stack,
                 kw_step_add(w, "SHELL_BASED_SURFACE_MODEL('',(#))",
                             write_shell(w, part, shell, &part->label, false)));
}

void kw_step_write_sheets(kw_step_writer *w, const kw_part *part) {
    kw_visit_sheets(part, add_sheet, w);
}

void kw_step_write_wireframe(kw_step_writer *w, const kw_part *part) {
    size_t first = w->stack.count;
    for (size_t i = 0; i < part->wires.count; i++) {
        const kw_wire *wire = &part->wires.items[i];
        kw_step_id id = kw_step_write_bounded_curve(w, wire->curve, wire->label.name);
        kw_label label = kw_label_within(wire->label, &part->label);
        kw_step_write_style(w, id, KW_STEP_CURVE, &label);
        kw_step_keep(w, &w->stack, id);
    }
    kw_label of_points = {.hidden = part->label.hidden};
    for (size_t i = 0; i < part->points.count; i++) {
        kw_step_id id = kw_step_write_point(w, part->points.items[i].point);
        kw_step_write_style(w, id, KW_STEP_CURVE, &of_points);
        kw_step_keep(w, &w->stack, id);
    }
    if (w->stack.count > first)
        kw_step_keep(w, &w->stack, kw_step_add(w, "GEOMETRIC_CURVE_SET('',%S)", first));
}
