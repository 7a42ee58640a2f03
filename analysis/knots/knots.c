/* Counts the sites, so that the list is allocated once at its size, and then measures runs of them
 * in parallel, each into its own slots. */
#include "analysis/knots/knots.h"

#include "analysis/knots/cover.h"
#include "analysis/knots/measure.h"
#include "geom/base/parallel.h"

/* A task takes sites until it has this many columns, so that one large surface is shared out. Each
 * task looks over the whole spline once, so a spline is split into no more than so many. */
enum { TASK_COLUMNS = 20000, MOST_TASKS_A_DIRECTION = 16 };

typedef struct task {
    const kw_entity *entity;
    const kw_spline *spline;
    const kw_use *uses;
    size_t use_count;
    int direction;
    size_t skipped, count; /* of the direction's sites */
    size_t first_knot;
} task;

typedef struct workspace {
    kw_knot_gauge gauge;
    kw_intervals covered;
} workspace;

typedef struct survey {
    kw_audit *audit;
    bool all_used;
    KW_LIST(task) tasks;
    size_t knot_count;
    workspace *workspaces[KW_MAX_WORKERS];
} survey;

static kw_sites sites_of(const task *t, double gap) {
    const kw_entity *entity = t->entity;
    kw_interval range = kw_entity_range(entity, t->direction);
    bool closed = entity->curve     ? kw_is_whole_period(range, entity->curve->period)
                  : entity->surface ? kw_surface_wraps(entity->surface, t->direction)
                                    : kw_net_closes(t->spline, t->direction);
    return kw_sites_of(t->spline, t->direction, range, closed, gap);
}

static bool plan_direction(survey *s, task t) {
    size_t count = 0;
    for (kw_sites sites = sites_of(&t, s->audit->options.gap); kw_sites_next(&sites);)
        count++;
    size_t run = TASK_COLUMNS / kw_column_count(t.spline, t.direction) + 1;
    if (run < count / MOST_TASKS_A_DIRECTION)
        run = count / MOST_TASKS_A_DIRECTION;
    for (; t.skipped < count; t.skipped += run) {
        t.count = count - t.skipped < run ? count - t.skipped : run;
        t.first_knot = s->knot_count;
        s->knot_count += t.count;
        if (!KW_PUSH(&s->tasks, t))
            return false;
    }
    return true;
}

static bool plan(survey *s, const kw_uses *uses) {
    const kw_model *model = s->audit->model;
    for (size_t e = 0, next = 0; e < model->entities.count; e++) {
        task t = {.entity = &model->entities.items[e], .spline = model->entities.items[e].spline};
        if (next < uses->count && uses->items[next].entity == e) {
            t.uses = &uses->items[next];
            t.spline = t.uses->spline;
        }
        for (; next < uses->count && uses->items[next].entity == e; next++)
            t.use_count++;
        for (; t.spline && !t.entity->parametric && t.direction < t.spline->directions;
             t.direction++)
            if (!plan_direction(s, t))
                return false;
    }
    return true;
}

/* A line that nothing covers is measured over its whole length. */
static bool cover_line(const survey *s, const task *t, double at, double reach,
                       kw_intervals *covered, bool *used) {
    covered->count = 0;
    for (size_t i = 0; i < t->use_count; i++)
        if (!kw_face_crossings(s->audit->domains, t->uses[i].part, t->uses[i].face, t->direction,
                               at, reach, covered))
            return false;
    kw_intervals_unite(covered);
    *used = covered->count > 0;
    return *used || KW_PUSH(covered, kw_entity_range(t->entity, 1 - t->direction));
}

static bool run_task(void *context, size_t index, int worker) {
    survey *s = context;
    const task *t = &s->tasks.items[index];
    const kw_audit_options *tolerances = &s->audit->options;
    if (!s->workspaces[worker] && !(s->workspaces[worker] = calloc(1, sizeof(workspace))))
        return false;
    workspace *w = s->workspaces[worker];
    int directions = t->spline->directions;
    bool seam_used = false, all_used = s->all_used || (!t->entity->curve && !t->entity->surface);
    double reach =
        directions == 2 ? kw_parameter_reach(t->spline, t->direction, tolerances->gap) : 0;
    w->covered.count = 0;
    if (t->entity->curve && !kw_cover_curve(t->uses, t->use_count, t->entity->curve->period,
                                            tolerances->gap, &w->covered, &seam_used))
        return false;
    kw_knot_gauge_aim(&w->gauge, t->spline, t->direction, s->audit->model->facts.unit_mm);
    kw_knot blank = {.id = t->entity->id,
                     .part = t->use_count ? t->uses->part->index : 0,
                     .hidden = kw_uses_are_hidden(t->entity, t->uses, t->use_count)};
    kw_sites sites = sites_of(t, tolerances->gap);
    for (size_t n = 0; n < t->skipped + t->count && kw_sites_next(&sites); n++) {
        if (n < t->skipped)
            continue;
        kw_knot *knot = &s->audit->knots.items[t->first_knot + n - t->skipped];
        *knot = blank;
        if (directions == 1)
            knot->used = sites.site.seam ? seam_used : kw_intervals_hold(&w->covered, sites.site.t);
        if ((directions == 2 && !cover_line(s, t, sites.site.t, reach, &w->covered, &knot->used)) ||
            !kw_measure_site(&w->gauge, &sites.site, &w->covered, tolerances, knot))
            return false;
        knot->used |= all_used;
    }
    return true;
}

static bool measure_all(survey *s) {
    kw_audit *audit = s->audit;
    if (s->knot_count == 0)
        return true;
    audit->knots.items = calloc(s->knot_count, sizeof(kw_knot));
    if (!audit->knots.items)
        return false;
    audit->knots.count = audit->knots.capacity = s->knot_count;
    return kw_parallel_for(audit->options.jobs, s->tasks.count, run_task, s);
}

bool kw_audit_knots(kw_audit *audit) {
    survey s = {.audit = audit, .all_used = !kw_has_topology(audit->model)};
    kw_uses uses = {0};
    bool done = kw_find_uses(audit->model, audit->domains, false, &uses) && plan(&s, &uses) &&
                measure_all(&s);
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        if (s.workspaces[i]) {
            kw_knot_gauge_free(&s.workspaces[i]->gauge);
            free(s.workspaces[i]->covered.items);
            free(s.workspaces[i]);
        }
    free(s.tasks.items);
    free(uses.items);
    return done;
}
