/* One way's deviation: every placed face and wire is sampled, and the worst spots are climbed. */
#include "analysis/compare/compare.h"
#include "analysis/compare/sample.h"
#include "geom/base/bisect.h"
#include "geom/base/parallel.h"

/* The worst spots of this many members are climbed, if they are notable. */
enum { CLIMBS = 32 };

typedef struct finding {
    size_t task;
    kw_spot spot;
} finding;

typedef KW_LIST(finding) findings;

typedef struct worker_state {
    kw_sampler sampler;
    findings worst, apart;
    char spacing[64]; /* keeps two workers off one cache line */
} worker_state;

/* Tasks are the source's placed members, and then the target's. */
typedef struct survey {
    const kw_scene *source, *target;
    KW_LIST(size_t) starts; /* the first task of each placed skin */
    worker_state workers[KW_MAX_WORKERS];
} survey;

static int compare_distances(const void *first, const void *second) {
    const finding *a = first, *b = second;
    return a->spot.distance != b->spot.distance ? KW_COMPARE(b->spot.distance, a->spot.distance)
                                                : KW_COMPARE(a->task, b->task);
}

static void keep_worst(findings *list) {
    kw_sort(list->items, list->count, sizeof *list->items, compare_distances);
    list->count = list->count < CLIMBS ? list->count : CLIMBS;
}

static size_t skin_of_task(const survey *s, size_t task) {
    size_t skin;
    KW_BISECT(skin, s->starts.count - 1, s->starts.items[skin + 1] <= task);
    return skin;
}

static bool sample_task(void *context, size_t task, int worker) {
    survey *s = context;
    worker_state *own = &s->workers[worker];
    size_t index = skin_of_task(s, task), sources = s->source->placed.count;
    const kw_placed_skin *placed = index < sources ? &s->source->placed.items[index]
                                                   : &s->target->placed.items[index - sources];
    const kw_member *member = &placed->skin->members.items[task - s->starts.items[index]];
    kw_sampled sampled = {.mostly_apart = false};
    if (index >= sources)
        sampled.worst = kw_sample_beyond(&own->sampler, s->source, placed, member);
    else if (!kw_sample_member(&own->sampler, placed, member, &sampled))
        return false;
    finding found = {task, sampled.worst};
    if (own->worst.count >= 4 * CLIMBS)
        keep_worst(&own->worst);
    return (!(found.spot.distance >= 0) || KW_PUSH(&own->worst, found)) &&
           (!sampled.mostly_apart || KW_PUSH(&own->apart, found));
}

static bool climb_task(void *context, size_t index, int worker) {
    survey *s = context;
    kw_sampler *sampler = &s->workers[worker].sampler;
    kw_spot *spot = &s->workers[0].worst.items[index].spot;
    if (spot->distance > KW_NOTABLE_SHARE * sampler->tolerance && isfinite(spot->distance))
        *spot = kw_climb(sampler, *spot);
    return true;
}

static bool append(findings *list, const findings *more) {
    for (size_t i = 0; i < more->count; i++)
        if (!KW_PUSH(list, more->items[i]))
            return false;
    return true;
}

/* Leaves all that was found with the first worker, the worst first. */
static bool run(survey *s, int jobs) {
    size_t tasks = 0;
    const kw_scene *scenes[] = {s->source, s->target};
    for (int m = 0; m < 2; m++) {
        for (size_t i = 0; i < scenes[m]->placed.count; i++) {
            if (!KW_PUSH(&s->starts, tasks))
                return false;
            tasks += scenes[m]->placed.items[i].skin->members.count;
        }
    }
    if (!kw_parallel_for(jobs, tasks, sample_task, s))
        return false;
    findings *worst = &s->workers[0].worst, *apart = &s->workers[0].apart;
    for (int i = 1; i < KW_MAX_WORKERS; i++)
        if (!append(worst, &s->workers[i].worst) || !append(apart, &s->workers[i].apart))
            return false;
    keep_worst(worst);
    kw_parallel_for(jobs, worst->count, climb_task, s);
    keep_worst(worst);
    for (size_t i = 0; i < apart->count; i++)
        for (size_t k = 0; k < worst->count; k++)
            if (worst->items[k].task == apart->items[i].task)
                apart->items[i] = worst->items[k];
    kw_sort(apart->items, apart->count, sizeof *apart->items, compare_distances);
    return true;
}

static int64_t id_of(const kw_member *member) {
    return member->domain ? member->domain->face->id : member->curve->id;
}

static bool report(kw_comparison *comparison, int model, const worker_state *found) {
    kw_compared_model *compared = &comparison->models[model];
    if (found->worst.count > 0) {
        const kw_spot *worst = &found->worst.items[0].spot;
        compared->deviation = (kw_peak){worst->distance, worst->point};
        compared->nearest = isfinite(worst->distance) ? worst->nearest : (kw_vec3){NAN, NAN, NAN};
        compared->id = id_of(worst->member);
    }
    for (size_t i = 0; i < found->apart.count; i++) {
        const kw_spot *spot = &found->apart.items[i].spot;
        kw_face_change change = {model, id_of(spot->member), {spot->distance, spot->point}};
        if (!KW_PUSH(&comparison->face_changes, change))
            return false;
    }
    return true;
}

bool kw_compare_shape(kw_comparison *comparison, const kw_scene *scenes, int model, int jobs) {
    survey s = {.source = &scenes[model], .target = &scenes[1 - model]};
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        s.workers[i].sampler = (kw_sampler){s.target, .tolerance = comparison->tolerance};
    bool done = run(&s, jobs) && report(comparison, model, &s.workers[0]);
    for (int i = 0; i < KW_MAX_WORKERS; i++) {
        free(s.workers[i].sampler.stretches.items);
        free(s.workers[i].worst.items);
        free(s.workers[i].apart.items);
    }
    free(s.starts.items);
    return done;
}
