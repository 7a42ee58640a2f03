#include "geom/restate/restater.h"

#include <inttypes.h>

void kw_restater_free(kw_restater *r) {
    kw_lookup_free(&r->vertices);
    kw_lookup_free(&r->edges);
    kw_lookup_free(&r->surfaces);
    kw_lookup_free(&r->splines);
    kw_arena_free(&r->scratch);
    free(r->pieces.items);
    free(r->coedges.items);
}

bool kw_restater_refuse(kw_restater *r, const char *cause) {
    kw_error_set(&r->cause, KW_ERROR_GEOMETRY, "%s", cause);
    return false;
}

bool kw_restater_out_of_memory(kw_restater *r) {
    r->arena->failed = true;
    return false;
}

const kw_domain *kw_restater_domain(kw_restater *r) {
    r->used_domain = true;
    if (r->domain.face)
        return &r->domain;
    kw_status status = kw_domain_build(r->arena, r->face, &r->domain, &r->cause);
    r->arena->failed |= status == KW_ERROR_MEMORY;
    if (status != KW_OK)
        r->domain.face = NULL;
    return status == KW_OK ? &r->domain : NULL;
}

const kw_spline *kw_restater_adopt(kw_restater *r, kw_status status,
                                   const kw_conversion *conversion, const char *what) {
    if (status != KW_OK) {
        r->arena->failed |= status == KW_ERROR_MEMORY;
        kw_error inner = r->cause;
        kw_error_set(&r->cause, status, "has %s that cannot be made a spline: %s", what,
                     inner.message);
        return NULL;
    }
    if (conversion->deviation > KW_ROUNDING_MOVE)
        kw_changes_approximate(r->changes, r->id, conversion->deviation,
                               "%s %" PRId64 " has %s that was fitted with a spline", r->subject,
                               r->id, what);
    const kw_spline *copy = kw_spline_clone(r->arena, conversion->spline);
    kw_spline_free(conversion->spline);
    return copy;
}

static void record_loss(kw_restater *r) {
    if (!r->arena->failed)
        kw_changes_lose(r->changes, r->id, "%s %" PRId64 " %s", r->subject, r->id,
                        r->cause.message);
}

static bool add_face(kw_restater *r, kw_part *result, const kw_face *source, bool loose) {
    r->face = source;
    r->subject = "face";
    r->id = source->id;
    r->domain.face = NULL;
    kw_face face = {.id = source->id, .label = source->label, .directed_loops = true};
    kw_stand_in surface;
    bool bare = loose && r->form->bare_faces && source->loop_count == 0;
    if (!kw_restate_surface(r, &surface) || (!bare && !kw_restate_loops(r, &surface, &face))) {
        record_loss(r);
        return false;
    }
    face.surface = surface.surface;
    face.reversed =
        source->reversed != (kw_uv_map_flips(&surface.map) != (kw_determinant(&r->by) < 0));
    return (!loose || kw_weld_faces(r, &face, 1)) &&
           (KW_PUSH(&result->faces, face) || kw_restater_out_of_memory(r));
}

/* Returns whether it kept every face. */
static bool add_shell(kw_restater *r, kw_part *result, const kw_part *source, kw_shell shell,
                      const kw_label *inherited, bool *done) {
    size_t first = result->faces.count;
    for (size_t f = shell.first_face; f < shell.first_face + shell.face_count; f++) {
        kw_face face = source->faces.items[f];
        if (inherited && r->form->no_shells)
            face.label = kw_label_within(face.label, inherited);
        done[f] = true;
        if (!r->arena->failed)
            add_face(r, result, &face, r->form->no_shells);
    }
    size_t count = result->faces.count - first;
    bool whole = count > 0 && count == shell.face_count;
    if (count == 0 || r->form->no_shells)
        return false;
    if (kw_weld_faces(r, result->faces.items + first, count) &&
        !KW_PUSH(&result->shells, (kw_shell){shell.id, first, count, shell.closed && whole}))
        kw_restater_out_of_memory(r);
    return whole;
}

static void add_faces(kw_restater *r, kw_part *result, const kw_part *source) {
    bool *face_done = KW_NEW(&r->scratch, bool, source->faces.count);
    bool *shell_done = KW_NEW(&r->scratch, bool, source->shells.count);
    if (!face_done || !shell_done) {
        kw_restater_out_of_memory(r);
        return;
    }
    for (size_t i = 0; i < source->solids.count; i++) {
        kw_solid solid = source->solids.items[i];
        size_t first = result->shells.count;
        bool whole = solid.shell_count > 0;
        for (size_t s = solid.first_shell; s < solid.first_shell + solid.shell_count; s++) {
            whole &= add_shell(r, result, source, source->shells.items[s], &solid.label, face_done);
            shell_done[s] = true;
        }
        solid.first_shell = first;
        if (whole && !KW_PUSH(&result->solids, solid))
            kw_restater_out_of_memory(r);
    }
    for (size_t s = 0; s < source->shells.count; s++)
        if (!shell_done[s])
            add_shell(r, result, source, source->shells.items[s], NULL, face_done);
    for (size_t f = 0; f < source->faces.count && !r->arena->failed; f++)
        if (!face_done[f])
            add_face(r, result, &source->faces.items[f], true);
}

static void add_wire(kw_restater *r, kw_part *result, kw_wire wire) {
    r->subject = "curve";
    r->id = wire.curve->id;
    wire.curve = kw_curve_transformed(r->arena, wire.curve, &r->by);
    if (!wire.curve)
        return;
    kw_interval range = wire.curve->range;
    if (isfinite(kw_width(range))) {
        wire.curve = kw_restate_path(r, wire.curve, (kw_stretch){range.low, range.high});
    } else if (wire.curve->kind != KW_CURVE_LINE || !r->form->analytic_curves) {
        kw_restater_refuse(r, "has no end");
        wire.curve = NULL;
    }
    if (!wire.curve)
        record_loss(r);
    else if (!KW_PUSH(&result->wires, wire))
        kw_restater_out_of_memory(r);
}

bool kw_restate_part(kw_model *model, kw_part *result, const kw_part *source,
                     const kw_transform *by, const kw_form *form, kw_changes *changes) {
    kw_restater r = {.arena = &model->arena, .form = form, .by = *by, .changes = changes};
    result->id = source->id;
    result->label = source->label;
    result->file = source->file;
    add_faces(&r, result, source);
    for (size_t i = 0; i < source->wires.count && !r.arena->failed; i++)
        add_wire(&r, result, source->wires.items[i]);
    for (size_t i = 0; i < source->points.count; i++) {
        kw_vertex point = source->points.items[i];
        point.point = kw_map_point(by, point.point);
        r.arena->failed |= !KW_PUSH(&result->points, point);
    }
    kw_restater_free(&r);
    return !model->arena.failed;
}

const kw_curve *kw_restate_curve(kw_arena *arena, const kw_curve *curve, kw_stretch stretch,
                                 const kw_form *form, kw_changes *changes, int64_t face_id) {
    kw_restater r = {.arena = arena,
                     .form = form,
                     .by = kw_identity(),
                     .changes = changes,
                     .subject = "face",
                     .id = face_id};
    const kw_curve *path = kw_restate_path(&r, curve, stretch);
    kw_restater_free(&r);
    return path;
}

/* Shells come in the order of their faces, solids in that of their shells, and loose faces last. */
void kw_visit_sheets(const kw_part *part,
                     void (*visit)(void *context, const kw_part *part, kw_shell shell),
                     void *context) {
    size_t face = 0;
    for (size_t s = 0, next = 0; s < part->shells.count; s++) {
        const kw_solid *solid = next < part->solids.count ? &part->solids.items[next] : NULL;
        if (!solid || s < solid->first_shell)
            visit(context, part, part->shells.items[s]);
        else if (s + 1 == solid->first_shell + solid->shell_count)
            next++;
        face += part->shells.items[s].face_count;
    }
    for (; face < part->faces.count; face++)
        visit(context, part, (kw_shell){.id = -1, .first_face = face, .face_count = 1});
}
