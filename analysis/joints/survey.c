#include "analysis/joints/survey.h"

#include "analysis/joints/border.h"
#include "geom/base/lookup.h"
#include "geom/shape/project.h"

enum { FACES_PER_TASK = 8 };

static bool list_face(kw_survey *survey, const kw_part *part, const kw_face *face, kw_home home) {
    size_t first = survey->uses.count;
    for (size_t l = 0; l < face->loop_count; l++) {
        for (size_t c = 0; c < face->loops[l].coedge_count; c++) {
            kw_use use = {&face->loops[l].coedges[c], .face = (uint32_t)survey->faces.count};
            if (survey->uses.count >= UINT32_MAX - 1 || !KW_PUSH(&survey->uses, use))
                return false;
        }
    }
    kw_surveyed_face listed = {part, face, home, .first_use = (uint32_t)first,
                               .use_count = (uint32_t)(survey->uses.count - first)};
    return survey->faces.count < UINT32_MAX && KW_PUSH(&survey->faces, listed);
}

static void find_homes(const kw_part *part, kw_home *homes) {
    for (const kw_shell *shell = part->shells.items;
         shell && shell < part->shells.items + part->shells.count; shell++)
        for (size_t i = 0; shell->closed && shell->face_count > 1 && i < shell->face_count; i++)
            homes[shell->first_face + i].closed_shell = shell;
    for (size_t s = 0; s < part->solids.count; s++) {
        const kw_solid *solid = &part->solids.items[s];
        for (size_t k = solid->first_shell;
             part->shells.items && k < solid->first_shell + solid->shell_count; k++)
            for (size_t i = 0; i < part->shells.items[k].face_count; i++)
                homes[part->shells.items[k].first_face + i].in_solid = true;
    }
}

static bool list_faces(kw_survey *survey, const kw_part *part) {
    kw_home *homes = calloc(part->faces.count + 1, sizeof *homes);
    bool done = homes != NULL;
    if (done)
        find_homes(part, homes);
    for (size_t f = 0; done && f < part->faces.count; f++)
        done = (!survey->audit->sides_are_faces && kw_is_volume_face(part, f)) ||
               list_face(survey, part, &part->faces.items[f], homes[f]);
    free(homes);
    return done;
}

/* Links the uses from `first` on by their edges. */
static bool chain_uses(kw_survey *survey, size_t first) {
    kw_use *uses = survey->uses.items;
    kw_lookup edges = {0}; /* 1 + the latest use of each */
    bool done = true;
    for (size_t i = first; done && i < survey->uses.count; i++) {
        const kw_edge *edge = uses[i].coedge->edge;
        if (!edge || !edge->curve)
            continue;
        size_t *latest = kw_lookup_at(&edges, &edge, sizeof edge);
        done = latest != NULL;
        if (latest && *latest) {
            uses[*latest - 1].next = (uint32_t)i;
            uses[i].follows = true;
        }
        if (latest)
            *latest = i + 1;
    }
    kw_lookup_free(&edges);
    return done;
}

static signed char sense_along_edge(const kw_trim *trim) {
    const kw_edge *edge = trim->coedge->edge;
    kw_stretch travel = kw_trim_stretch(trim);
    double sense = travel.to - travel.from;
    if (trim->curve != edge->curve) {
        kw_vec3 own[2], edges[2];
        kw_curve_eval(trim->curve, kw_mix(travel.from, travel.to, 0.45), KW_RIGHT, 1, own);
        kw_stretch stretch = kw_edge_stretch(edge);
        double t = kw_curve_foot_of(edge->curve, kw_between(stretch.from, stretch.to), own[0]).t;
        kw_curve_eval(edge->curve, t, KW_RIGHT, 1, edges);
        sense *= kw_dot(own[1], edges[1]);
    }
    return (signed char)KW_COMPARE(sense, 0);
}

static double width_of(const kw_trim *trim) {
    kw_stretch stretch = kw_trim_stretch(trim);
    return fabs(stretch.to - stretch.from);
}

static bool read_trim(kw_survey *survey, kw_surveyed_face *face, const kw_domain *domain,
                      const kw_trim *trim) {
    kw_survey_worker *worker = &survey->workers[face->worker];
    kw_use *use = NULL;
    if (trim->kind != KW_TRIM_BOUNDARY)
        return true;
    if (trim->coedge && trim->loop)
        use = survey->uses.items + worker->loop_starts.items[trim->loop - face->face->loops] +
              (trim->coedge - trim->loop->coedges);
    if (!use || !kw_use_is_shared(use))
        return !face->domain || kw_rims_add(&worker->rims, domain, trim, face->home);
    if (!use->trim || width_of(trim) > width_of(use->trim)) {
        use->sense = sense_along_edge(trim);
        use->trim = face->domain ? trim : NULL;
    }
    return true;
}

static bool read_domain(kw_survey *survey, kw_surveyed_face *face, const kw_domain *domain) {
    kw_survey_worker *worker = &survey->workers[face->worker];
    worker->loop_starts.count = 0;
    for (size_t l = 0, start = face->first_use; l < face->face->loop_count; l++) {
        if (!KW_PUSH(&worker->loop_starts, (uint32_t)start))
            return false;
        start += face->face->loops[l].coedge_count;
    }
    face->first_rim = worker->rims.list.count;
    for (size_t r = 0; r < domain->ring_count; r++)
        for (size_t i = 0; i < domain->rings[r].trim_count; i++)
            if (!read_trim(survey, face, domain, &domain->rings[r].trims[i]))
                return false;
    face->rim_count = worker->rims.list.count - face->first_rim;
    return true;
}

static bool has_loose_boundary(const kw_survey *survey, const kw_surveyed_face *face) {
    for (size_t i = 0; i < face->use_count; i++)
        if (!kw_use_is_shared(&survey->uses.items[face->first_use + i]))
            return true;
    return face->use_count == 0 || face->face->natural_outer;
}

/* An analytic surface needs no guess to project onto, so its domain is only asked which side of
 * each edge the face is on. */
static bool survey_face(kw_survey *survey, kw_surveyed_face *face) {
    if (!kw_surface_is_analytic(face->face->surface) || has_loose_boundary(survey, face)) {
        size_t index = (size_t)(face->face - face->part->faces.items);
        face->domain = kw_domains_get(survey->audit->domains, face->part, index);
        return face->domain && read_domain(survey, face, &face->domain->domain);
    }
    kw_arena scratch = {0};
    kw_domain domain;
    kw_status status = kw_domain_build(&scratch, face->face, &domain, NULL);
    bool done = status == KW_OK ? read_domain(survey, face, &domain) : status != KW_ERROR_MEMORY;
    kw_arena_free(&scratch);
    return done;
}

static bool survey_task(void *context, size_t task, int worker) {
    kw_survey *survey = context;
    size_t end = (task + 1) * FACES_PER_TASK;
    for (size_t f = task * FACES_PER_TASK; f < end && f < survey->faces.count; f++) {
        survey->faces.items[f].worker = worker;
        if (!survey_face(survey, &survey->faces.items[f]))
            return false;
    }
    return true;
}

bool kw_survey_faces(kw_survey *survey, kw_audit *audit) {
    survey->audit = audit;
    for (size_t p = 0; p < audit->model->parts.count; p++) {
        const kw_part *part = audit->model->parts.items[p];
        size_t first_use = survey->uses.count;
        if (part->faces.count > 0 && !(list_faces(survey, part) && chain_uses(survey, first_use)))
            return false;
    }
    size_t tasks = (survey->faces.count + FACES_PER_TASK - 1) / FACES_PER_TASK;
    return kw_parallel_for(audit->options.jobs, tasks, survey_task, survey);
}

void kw_survey_free(kw_survey *survey) {
    free(survey->faces.items);
    free(survey->uses.items);
    for (int i = 0; i < KW_MAX_WORKERS; i++) {
        kw_rims_free(&survey->workers[i].rims);
        free(survey->workers[i].loop_starts.items);
    }
}
