#include "analysis/edit/edit.h"

#include <knotwise/edit.h>

#include "analysis/edit/kinks.h"
#include "analysis/sew/sew.h"
#include "geom/base/lookup.h"
#include "geom/restate/restate.h"
#include "geom/spline/edit/edit.h"

#include <inttypes.h>

/* Control points of one edited spline. */
static const double MAX_POINTS = 1e8;

typedef struct editor {
    const kw_edits *edits;
    kw_kinks kinks;
    kw_changes *changes;
    kw_model *model; /* being made */
    kw_error cause;  /* of the first edit that failed */
} editor;

static kw_spline *refined(const kw_spline *spline, int d, int parts, kw_error *error) {
    const kw_axis *axis = &spline->axes[d];
    KW_LIST(double) knots = {0};
    bool ok = true;
    for (size_t i = (size_t)axis->degree; i < spline->counts[d]; i++)
        for (int k = 1; ok && k < parts; k++) {
            double t = kw_mix(axis->knots[i], axis->knots[i + 1], (double)k / parts);
            bool fresh = t > (knots.count ? knots.items[knots.count - 1] : -INFINITY);
            ok = !(fresh && t > axis->knots[i] && t < axis->knots[i + 1] &&
                   axis->knots[i] < axis->knots[i + 1]) ||
                 KW_PUSH(&knots, t);
        }
    kw_spline *result = ok ? kw_spline_refine(spline, d, knots.count, knots.items, error) : NULL;
    if (!ok)
        kw_out_of_memory(error);
    free(knots.items);
    return result;
}

static bool fits_limit(editor *e, const kw_spline *spline, int64_t id) {
    double points = 1;
    for (int d = 0; d < spline->directions; d++)
        points *= (double)spline->counts[d] * (e->edits->elevate + kw_max(e->edits->refine, 1));
    if (points > MAX_POINTS)
        kw_error_set(&e->cause, KW_ERROR_LIMIT,
                     "spline %" PRId64 " could pass the limit of %.0f control points", id,
                     MAX_POINTS);
    return points <= MAX_POINTS;
}

/* Once an edit has failed the rest are skipped, and the caller reports the first. */
static const kw_spline *edit_spline(void *context, const kw_spline *source, int64_t id) {
    editor *e = context;
    const kw_edits *edits = e->edits;
    if (e->cause.status != KW_OK || !fits_limit(e, source, id))
        return source;
    kw_error fault = {KW_OK, ""};
    kw_spline *spline = kw_spline_copy(source, &fault);
    kw_removal all = {0};
    for (int d = 0; spline && d < source->directions && edits->remove_knots > 0; d++) {
        kw_removal one = {0};
        double share = (edits->remove_knots - all.bound) / (source->directions - d);
        spline = kw_spline_replace(spline, kw_spline_remove_knots(spline, d, share, &one, &fault));
        all = (kw_removal){all.removed + one.removed, all.bound + one.bound};
    }
    for (int d = 0; spline && d < source->directions && edits->elevate > 0; d++)
        spline = kw_spline_replace(spline, kw_spline_elevate(spline, d, edits->elevate, &fault));
    for (int d = 0; spline && d < source->directions && edits->refine > 1; d++)
        spline = kw_spline_replace(spline, refined(spline, d, edits->refine, &fault));
    if (!spline) {
        kw_error_set(&e->cause, fault.status, "spline %" PRId64 " cannot be edited: %s", id,
                     fault.message);
        return source;
    }
    if (all.bound > KW_ROUNDING_MOVE)
        kw_changes_approximate(e->changes, id, all.bound,
                               "spline %" PRId64 " lost %zu of its knots", id, all.removed);
    else
        kw_changes_tally(e->changes, KW_CHANGE_RESTATED, all.removed,
                         "knots that made no difference, removed");
    const kw_spline *copy = kw_spline_clone(&e->model->arena, spline);
    kw_spline_free(spline);
    return copy;
}

static double next_cut(void *context, const kw_spline *spline, int64_t id, double t) {
    const editor *e = context;
    return kw_next_kink(&e->kinks, spline, id, 0, t);
}

static bool edits_splines(const kw_edits *edits) {
    return edits->remove_knots > 0 || edits->elevate > 0 || edits->refine > 1;
}

static bool split_part(editor *e, kw_part *part, const kw_part *source) {
    bool ok = kw_split_faces(e->model, part, source, &e->kinks, e->changes);
    for (size_t i = 0; ok && i < source->wires.count; i++)
        ok = KW_PUSH(&part->wires, source->wires.items[i]);
    for (size_t i = 0; ok && i < source->points.count; i++)
        ok = KW_PUSH(&part->points, source->points.items[i]);
    for (size_t i = 0; ok && i < source->volumes.count; i++)
        ok = KW_PUSH(&part->volumes, source->volumes.items[i]);
    return ok;
}

/* The members of a composite curve become wires of their own. */
static bool separate_wires(kw_part *part) {
    for (size_t i = 0, count = part->wires.count; i < count; i++) {
        kw_wire wire = part->wires.items[i];
        if (wire.curve->kind != KW_CURVE_COMPOSITE)
            continue;
        part->wires.items[i].curve = wire.curve->composite.members[0];
        for (size_t m = 1; m < wire.curve->composite.count; m++)
            if (!KW_PUSH(&part->wires, (kw_wire){wire.label, wire.curve->composite.members[m]}))
                return false;
    }
    return true;
}

static bool restate_part(editor *e, kw_part *part, const kw_part *source) {
    unsigned kinds = e->edits->nurbs ? 0 : KW_ANALYTIC_SURFACES | KW_SWEPT_SURFACES;
    kw_form form = {.surfaces = kinds ? kinds | KW_KIND(KW_SURFACE_OFFSET) : 0,
                    .offset_bases = kinds,
                    .analytic_curves = !e->edits->nurbs,
                    .spindle_tori = true,
                    .endless_sweeps = true,
                    .broken_splines = true,
                    .bare_faces = true,
                    .add_seams = e->edits->nurbs,
                    .edit = edits_splines(e->edits) ? edit_spline : NULL,
                    .next_cut = e->kinks.count ? next_cut : NULL,
                    .context = e};
    kw_transform identity = kw_identity();
    bool ok = kw_restate_part(e->model, part, source, &identity, &form, e->changes) &&
              (!e->edits->split_at_kinks || separate_wires(part));
    /* Solids keep their places unless one was lost. */
    for (size_t i = 0;
         ok && i < source->volumes.count && part->solids.count == source->solids.count; i++) {
        kw_volume volume = source->volumes.items[i];
        volume.spline = form.edit ? edit_spline(e, volume.spline, volume.id) : volume.spline;
        ok = volume.spline && KW_PUSH(&part->volumes, volume);
    }
    return ok;
}

static kw_status add_stage(editor *e, kw_edited *result, kw_model **stage,
                           bool (*fill)(editor *, kw_part *, const kw_part *), kw_error *error) {
    const kw_model *source = result->model;
    kw_model *model = e->model = *stage = kw_model_outline(source);
    bool ok = model != NULL;
    for (size_t i = 0; ok && i < source->parts.count; i++)
        ok = !source->parts.items[i]->placements ||
             fill(e, model->parts.items[i], source->parts.items[i]);
    for (size_t i = 0;
         ok && fill == restate_part && edits_splines(e->edits) && i < model->entities.count; i++) {
        kw_entity *entity = &model->entities.items[i];
        if (entity->spline && !entity->curve && !entity->surface && entity->spline->directions < 3)
            ok = (entity->spline = edit_spline(e, entity->spline, entity->id)) != NULL;
    }
    if (!ok)
        return kw_out_of_memory(error);
    if (e->cause.status != KW_OK)
        return KW_FAIL(error, e->cause.status, "%s: %s", source->facts.file, e->cause.message);
    result->model = model;
    return kw_model_finish(model, error);
}

/* Whether a shell that was closed has an edge that only one of its loops uses. */
static bool has_opened(const kw_part *part, bool *ok) {
    kw_lookup uses = {0};
    size_t single = 0;
    for (size_t s = 0; s < part->shells.count; s++) {
        kw_shell shell = part->shells.items[s];
        const kw_face *face = part->faces.items + shell.first_face;
        for (size_t f = 0; shell.closed && f < shell.face_count; f++, face++)
            for (const kw_loop *loop = face->loops; loop && loop < face->loops + face->loop_count;
                 loop++)
                for (size_t i = 0; *ok && i < loop->coedge_count; i++) {
                    size_t *count = kw_lookup_at(&uses, &loop->coedges[i].edge, sizeof(kw_edge *));
                    *ok = count != NULL;
                    single = count && ++*count % 2 == 0 ? single - 1 : single + 1;
                }
    }
    kw_lookup_free(&uses);
    return single > 0;
}

static kw_status sew(const editor *e, kw_edited *result, kw_model **stage, kw_error *error) {
    kw_sew_options options = kw_sew_defaults();
    options.jobs = e->edits->jobs;
    options.join_distance = e->edits->join_distance;
    kw_error cause;
    size_t before = kw_changes_count(e->changes);
    *stage = kw_sew_reporting(result->model, &options, e->changes, &cause);
    if (!*stage)
        return KW_FAIL(error, cause.status, "%s", cause.message);
    result->model = *stage;
    result->bridged |= e->edits->sew && kw_changes_count(e->changes) > before;
    return KW_OK;
}

kw_status kw_edit_model(const kw_model *source, const kw_edits *edits, kw_edited *result,
                        kw_changes *changes, kw_error *error) {
    *result = (kw_edited){.model = source};
    editor e = {.edits = edits, .changes = changes};
    kw_status status =
        edits->split_at_kinks ? kw_find_kinks(source, edits->jobs, &e.kinks, error) : KW_OK;
    if (status == KW_OK && e.kinks.count)
        status = add_stage(&e, result, &result->stages[0], split_part, error);
    if (status == KW_OK && edits->sew)
        status = sew(&e, result, &result->stages[1], error);
    if (status == KW_OK && (edits->nurbs || e.kinks.count || edits_splines(edits)))
        status = add_stage(&e, result, &result->stages[2], restate_part, error);
    bool opened = false, ok = true;
    for (size_t i = 0; status == KW_OK && edits->nurbs && !opened && i < source->parts.count; i++)
        opened = has_opened(result->model->parts.items[i], &ok);
    if (status == KW_OK && (opened || !ok))
        status = ok ? sew(&e, result, &result->stages[3], error) : kw_out_of_memory(error);
    free(e.kinks.items);
    return status == KW_OK && changes->arena.failed ? kw_out_of_memory(error) : status;
}

void kw_edited_free(kw_edited *edited) {
    for (size_t i = KW_COUNT_OF(edited->stages); i-- > 0;)
        kw_model_free(edited->stages[i]);
    *edited = (kw_edited){0};
}
