/* Measures every face once, in parallel, and gathers them into solids. */
#include "analysis/measure/measure.h"

#include <string.h>

#include "analysis/measure/assembly.h"
#include "analysis/measure/face.h"
#include "analysis/measure/facing.h"
#include "geom/base/options.h"
#include "geom/base/parallel.h"

static const kw_interval ACCURACIES = {1e-14, 1e-2};

typedef struct job {
    const kw_part *part;
    size_t face;
    kw_vec3 apex;
} job;

typedef struct run {
    kw_measures *measures;
    kw_domains *domains; /* may be NULL */
    double accuracy;
    KW_LIST(job) jobs;
    kw_facing *facings; /* one for each job */
    kw_arena texts[KW_MAX_WORKERS], passages[KW_MAX_WORKERS];
} run;

/* Some point of a face, or at least of its surface. */
static kw_vec3 point_of(const kw_face *face) {
    const kw_edge *edge =
        face->loop_count && face->loops[0].coedge_count ? face->loops[0].coedges[0].edge : NULL;
    const kw_interval *range = face->surface->range;
    if (!edge)
        return kw_surface_point(face->surface,
                                kw_uv_of(kw_clamp(0, range[0]), kw_clamp(0, range[1])));
    return edge->start ? edge->start->point
                       : kw_curve_point(edge->curve, kw_clamp(0, edge->curve->range));
}

/* A shell's cones share an apex. From its middle, the gaps between its faces matter least. */
static void centre_apexes(job *jobs, size_t count) {
    kw_box box = kw_box_empty();
    for (size_t i = 0; i < count; i++)
        box = kw_is_finite(jobs[i].apex) ? kw_box_with(box, jobs[i].apex) : box;
    for (size_t i = 0; i < count; i++)
        jobs[i].apex =
            kw_box_is_empty(box) ? (kw_vec3){0, 0, 0} : kw_combine(0.5, box.low, 0.5, box.high);
}

static bool list_jobs(run *r, const kw_part *part) {
    kw_own_measures *own = &r->measures->own[part->index];
    own->faces = KW_NEW(&r->measures->arena, kw_face_measures, part->faces.count);
    own->solids = KW_NEW(&r->measures->arena, kw_solid_measures, part->solids.count);
    if (!own->faces || !own->solids)
        return false;
    size_t first = r->jobs.count;
    for (size_t f = 0; f < part->faces.count; f++)
        if (!KW_PUSH(&r->jobs, (job){part, f, point_of(&part->faces.items[f])}))
            return false;
    for (size_t s = 0; s < part->shells.count && part->faces.count; s++)
        centre_apexes(r->jobs.items + first + part->shells.items[s].first_face,
                      part->shells.items[s].face_count);
    return true;
}

static kw_status find_domain(const run *r, const job *j, kw_arena *arena, kw_domain *domain,
                             kw_error *error) {
    if (!r->domains)
        return kw_domain_build(arena, &j->part->faces.items[j->face], domain, error);
    const kw_face_domain *built = kw_domains_get(r->domains, j->part, j->face);
    if (!built)
        return kw_out_of_memory(error);
    *domain = built->domain;
    return built->failure ? KW_FAIL(error, KW_ERROR_GEOMETRY, "%s", built->failure) : KW_OK;
}

static bool measure_face(void *context, size_t index, int worker) {
    run *r = context;
    const job *j = &r->jobs.items[index];
    kw_face_measures *result = &r->measures->own[j->part->index].faces[j->face];
    kw_arena arena = {0};
    kw_domain domain;
    kw_error error;
    kw_reaches reaches = kw_box_reaches();
    kw_status status = find_domain(r, j, &arena, &domain, &error);
    if (status == KW_OK)
        status = kw_integrate_face(
            &domain, &(kw_face_request){j->apex, r->accuracy, NULL, j->part->solids.count > 0},
            result, &error);
    if (status == KW_OK && (status = kw_reach_face(&reaches, &domain)) == KW_ERROR_LIMIT)
        kw_error_set(&error, status, "spans too many knots to be boxed");
    if (status == KW_OK && j->part->solids.count &&
        !kw_facing_of(&r->passages[worker], &domain, &r->facings[index]))
        status = KW_ERROR_MEMORY;
    kw_arena_free(&arena);
    result->box = kw_reached_box(&reaches);
    if (status == KW_OK || status == KW_ERROR_MEMORY)
        return status == KW_OK;
    kw_moments unknown = {NAN, {NAN, NAN, NAN}};
    *result =
        (kw_face_measures){kw_arena_text(&r->texts[worker], error.message, strlen(error.message)),
                           unknown, unknown, NAN, kw_box_empty()};
    return result->failure != NULL;
}

/* The material is the outer shell less the voids, whichever way the file turns each, or any of
 * their faces. */
static kw_solid_measures measure_solid(const kw_part *part, const kw_solid *solid,
                                       const kw_face_measures *faces, const kw_facing *facings) {
    kw_solid_measures result = {0};
    for (size_t s = 0; s < solid->shell_count; s++) {
        const kw_shell *shell = &part->shells.items[solid->first_shell + s];
        kw_moments inside = {0};
        size_t turned = 0;
        for (size_t f = shell->first_face; f < shell->first_face + shell->face_count; f++) {
            inside = kw_moments_sum(inside, faces[f].cone, facings[f].turned ? -1 : 1);
            turned += facings[f].turned;
            result.area += faces[f].area.size;
        }
        result.inside_out |= s == 0 && inside.size < 0 && 2 * turned < shell->face_count;
        result.volume =
            kw_moments_sum(result.volume, inside, (inside.size < 0) == (s > 0) ? 1 : -1);
    }
    if (result.volume.size < 0)
        result.volume = kw_moments_sum((kw_moments){0}, result.volume, -1);
    return result;
}

static bool gather_part(kw_measures *measures, const kw_part *part, kw_facing *facings) {
    const kw_own_measures *own = &measures->own[part->index];
    for (size_t s = 0; s < part->shells.count && part->solids.count; s++)
        if (!kw_find_turned(facings + part->shells.items[s].first_face,
                            part->shells.items[s].face_count))
            return false;
    for (size_t s = 0; s < part->solids.count; s++)
        own->solids[s] = measure_solid(part, &part->solids.items[s], own->faces, facings);
    for (size_t f = 0; f < part->faces.count && part->placements; f++) {
        if (!own->faces[f].failure)
            continue;
        kw_note note = kw_face_note(&measures->arena, measures->model, part, f, KW_NOTE_SKIPPED,
                                    own->faces[f].failure);
        if (!note.message || !KW_PUSH(&measures->notes, note))
            return false;
    }
    return true;
}

static bool measure_all(kw_measures *measures, const kw_measure_options *options,
                        kw_domains *given) {
    const kw_model *model = measures->model;
    measures->own = KW_NEW(&measures->arena, kw_own_measures, model->parts.count);
    measures->parts = KW_NEW(&measures->arena, kw_part_measures, model->parts.count);
    run r = {.measures = measures, .domains = given, .accuracy = options->accuracy};
    bool done = measures->own && measures->parts;
    for (size_t p = 0; p < model->parts.count && done; p++)
        done = list_jobs(&r, model->parts.items[p]);
    r.facings = calloc(r.jobs.count + 1, sizeof *r.facings);
    done = done && r.facings && kw_parallel_for(options->jobs, r.jobs.count, measure_face, &r);
    for (size_t p = 0, first = 0; p < model->parts.count && done; p++) {
        done = gather_part(measures, model->parts.items[p], r.facings + first);
        first += model->parts.items[p]->faces.count;
    }
    for (int i = 0; i < KW_MAX_WORKERS; i++) {
        kw_arena_adopt(&measures->arena, &r.texts[i]);
        kw_arena_free(&r.passages[i]);
    }
    free(r.jobs.items);
    free(r.facings);
    kw_domains *domains = given ? given : kw_domains_create(model);
    done = done && domains;
    for (size_t p = 0; p < model->parts.count && done; p++)
        done = kw_find_open_solids(measures, domains, model->parts.items[p]);
    done = done && kw_total_parts(measures, domains, options->accuracy) &&
           kw_box_placements(measures, domains);
    if (!given)
        kw_domains_free(domains);
    return done;
}

kw_measures *kw_measure_with(const kw_model *model, const kw_measure_options *options,
                             kw_domains *domains, kw_error *error) {
    kw_measure_options chosen = kw_measure_defaults();
    if (kw_options_overlay(&chosen, options, error) != KW_OK)
        return NULL;
    if (!(chosen.accuracy >= ACCURACIES.low && chosen.accuracy <= ACCURACIES.high)) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "the accuracy is %g; it must be from %g to %g",
                     chosen.accuracy, ACCURACIES.low, ACCURACIES.high);
        return NULL;
    }
    kw_measures *measures = calloc(1, sizeof *measures);
    if (measures) {
        measures->model = model;
        if (measure_all(measures, &chosen, domains))
            return measures;
    }
    kw_measures_free(measures);
    kw_error_set(error, KW_ERROR_MEMORY, "%s: out of memory", model->facts.file);
    return NULL;
}

kw_measures *kw_measure_model(const kw_model *model, const kw_measure_options *options,
                              kw_error *error) {
    return kw_measure_with(model, options, NULL, error);
}

void kw_measures_free(kw_measures *measures) {
    if (!measures)
        return;
    kw_arena_free(&measures->arena);
    free(measures->notes.items);
    free(measures);
}

size_t kw_measures_part_count(const kw_measures *measures) {
    return measures->model->parts.count;
}

const kw_part_measures *kw_measures_part(const kw_measures *measures, size_t index) {
    return index < kw_measures_part_count(measures) ? &measures->parts[index] : NULL;
}

bool kw_measures_box(const kw_measures *measures, kw_vec3 *low, kw_vec3 *high) {
    *low = measures->box.low;
    *high = measures->box.high;
    return !kw_box_is_empty(measures->box);
}

size_t kw_measures_note_count(const kw_measures *measures) {
    return measures->notes.count;
}

const kw_note *kw_measures_note(const kw_measures *measures, size_t index) {
    return index < measures->notes.count ? &measures->notes.items[index] : NULL;
}
