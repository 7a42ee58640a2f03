/* Runs the audit and the measures that the rules read, then the inspections, and sorts what they
 * find into an order that no number of threads changes. */
#include <string.h>

#include "analysis/rules/inspect.h"
#include "geom/base/options.h"
#include "geom/base/parallel.h"

/* Sizes are compared with limits of a few digits. */
static const double MEASURE_ACCURACY = 1e-5;

struct kw_check {
    kw_arena arena;
    KW_LIST(kw_report_row) rows;
};

typedef enum job_kind { JOB_MODEL, JOB_PART, JOB_FACE, JOB_SPLINE } job_kind;

typedef struct job {
    job_kind kind;
    const kw_part *part;
    size_t index; /* of the face or the entity */
    size_t first_use, use_count;
} job;

typedef struct run {
    KW_LIST(job) jobs;
    kw_uses uses;
    kw_inspector inspectors[KW_MAX_WORKERS];
} run;

bool kw_report(kw_inspector *inspector, kw_rule_id rule, kw_subject subject, double value,
               kw_vec3 point) {
    if (!kw_rule_trips(inspector->profile, rule, value))
        return false;
    kw_finding finding = {.rule = kw_rule_at(rule),
                          .severity = inspector->profile->levels[rule].severity,
                          .ids = {-1, -1},
                          .value = value,
                          .limit = kw_limit_of(inspector, rule),
                          .point = point,
                          .part = subject.part,
                          .part_name = kw_audit_part_name(inspector->audit, subject.part),
                          .hidden = subject.hidden,
                          .subject = subject.kind,
                          .detail = subject.detail ? subject.detail : ""};
    for (int i = 0; i < 2; i++)
        if (subject.ids[i] >= 0)
            finding.ids[finding.id_count++] = subject.ids[i];
    inspector->failed |= !KW_PUSH(&inspector->rows, (kw_report_row){rule, finding});
    return true;
}

/* The least limit of those of some rules that are on. The list ends in KW_RULES. */
static double strictest(const kw_profile *profile, const kw_rule_id *rules, double otherwise) {
    double least = INFINITY;
    for (; *rules != KW_RULES; rules++)
        if (kw_rule_is_on(profile, *rules))
            least = kw_min(least, profile->levels[*rules].limit);
    return isfinite(least) ? least : otherwise;
}

static kw_audit_options audit_options(const kw_profile *profile, int jobs) {
    static const kw_rule_id GAPS[] = {KW_RULE_JOINT_GAP, KW_RULE_KNOT_GAP, KW_RULES};
    static const kw_rule_id KINKS[] = {KW_RULE_JOINT_KINK, KW_RULE_KNOT_KINK, KW_RULE_CURVE_KINK,
                                       KW_RULES};
    static const kw_rule_id BREAKS[] = {KW_RULE_JOINT_CURVATURE, KW_RULE_KNOT_CURVATURE, KW_RULES};
    kw_audit_options options = kw_audit_defaults();
    options.jobs = jobs;
    options.gap = strictest(profile, GAPS, options.gap);
    options.angle = strictest(profile, KINKS, options.angle);
    options.curvature_floor = strictest(profile, BREAKS, options.curvature_floor);
    options.crease = profile->settings[KW_SETTING_CREASE_ANGLE];
    options.curvature_share = profile->settings[KW_SETTING_CURVATURE_SHARE] / 100;
    options.join_distance = profile->settings[KW_SETTING_JOIN_DISTANCE];
    return options;
}

static bool plan(run *r, const kw_model *model) {
    bool done = KW_PUSH(&r->jobs, (job){.kind = JOB_MODEL}), all_used = !kw_has_topology(model);
    for (size_t p = 0; done && p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        done = KW_PUSH(&r->jobs, (job){.kind = JOB_PART, .part = part});
        for (size_t i = 0; done && i < part->faces.count; i++)
            done = kw_is_volume_face(part, i) ||
                   KW_PUSH(&r->jobs, (job){.kind = JOB_FACE, .part = part, .index = i});
    }
    for (size_t e = 0, next = 0; done && e < model->entities.count; e++) {
        const kw_entity *entity = &model->entities.items[e];
        job own = {.kind = JOB_SPLINE, .index = e, .first_use = next};
        for (; next < r->uses.count && r->uses.items[next].entity == e; next++)
            own.use_count++;
        if (entity->spline && !entity->parametric &&
            (own.use_count || all_used || (!entity->curve && !entity->surface)))
            done = KW_PUSH(&r->jobs, own);
    }
    return done;
}

static void inspect_face(kw_inspector *inspector, const kw_part *part, size_t index) {
    const kw_face *face = &part->faces.items[index];
    if (face->loop_count == 0)
        return;
    kw_inspect_edges(inspector, part, face);
    const kw_face_domain *found = kw_domains_get(inspector->audit->domains, part, index);
    inspector->failed |= !found;
    if (found && !found->failure)
        kw_inspect_loops(inspector, part, &found->domain);
}

static bool run_job(void *context, size_t index, int worker) {
    run *r = context;
    const job *own = &r->jobs.items[index];
    kw_inspector *inspector = &r->inspectors[worker];
    switch (own->kind) {
    case JOB_MODEL:
        kw_inspect_file(inspector);
        kw_inspect_knots(inspector);
        kw_inspect_joints(inspector);
        break;
    case JOB_PART:
        kw_inspect_sizes(inspector, own->part);
        kw_inspect_duplicates(inspector, own->part);
        break;
    case JOB_FACE:
        inspect_face(inspector, own->part, own->index);
        break;
    case JOB_SPLINE:
        kw_inspect_spline(inspector, &inspector->model->entities.items[own->index],
                          own->use_count ? &r->uses.items[own->first_use] : NULL, own->use_count);
        break;
    }
    return !inspector->failed;
}

/* NaN comes last. */
static int compare_numbers(double a, double b) {
    return isnan(a) || isnan(b) ? KW_COMPARE(!isnan(b), !isnan(a)) : KW_COMPARE(a, b);
}

/* The same defect, as two faces or two passes may each see it. */
static int compare_places(const kw_report_row *first, const kw_report_row *second) {
    const kw_finding *a = &first->finding, *b = &second->finding;
    double sense = a->rule->limit_kind == KW_LIMIT_LEAST ? 1 : -1;
    int orders[] = {KW_COMPARE(b->severity, a->severity),
                    KW_COMPARE(first->rule, second->rule),
                    compare_numbers(sense * a->value, sense * b->value),
                    KW_COMPARE(a->part, b->part),
                    KW_COMPARE(a->ids[0], b->ids[0]),
                    KW_COMPARE(a->ids[1], b->ids[1]),
                    compare_numbers(a->point.x, b->point.x),
                    compare_numbers(a->point.y, b->point.y),
                    compare_numbers(a->point.z, b->point.z)};
    for (size_t i = 0; i < KW_COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    int subjects = strcmp(a->subject, b->subject);
    return subjects ? subjects : strcmp(a->detail, b->detail);
}

static int compare_rows(const void *first, const void *second) {
    const kw_report_row *a = first, *b = second;
    int order = compare_places(a, b);
    return order ? order : KW_COMPARE(a->finding.hidden, b->finding.hidden);
}

static bool gather(kw_check *check, const run *r) {
    for (const kw_inspector *own = r->inspectors; own < r->inspectors + KW_MAX_WORKERS; own++)
        for (size_t i = 0; i < own->rows.count; i++) {
            kw_report_row row = own->rows.items[i];
            const char *detail = row.finding.detail;
            row.finding.detail =
                *detail ? kw_arena_text(&check->arena, detail, strlen(detail)) : "";
            if (!row.finding.detail || !KW_PUSH(&check->rows, row))
                return false;
        }
    kw_report_row *rows = check->rows.items;
    kw_sort(rows, check->rows.count, sizeof *rows, compare_rows);
    size_t kept = 0;
    for (size_t i = 0; i < check->rows.count; i++)
        if (kept == 0 || compare_places(&rows[kept - 1], &rows[i]) != 0)
            rows[kept++] = rows[i];
    check->rows.count = kept;
    return true;
}

static bool inspect(kw_check *check, kw_inspector blank, int jobs) {
    run r = {0};
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        r.inspectors[i] = blank;
    bool done = kw_find_uses(blank.model, blank.audit->domains, true, &r.uses) &&
                plan(&r, blank.model) && kw_parallel_for(jobs, r.jobs.count, run_job, &r) &&
                gather(check, &r);
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        free(r.inspectors[i].rows.items);
    free(r.jobs.items);
    free(r.uses.items);
    return done;
}

kw_check *kw_check_model(const kw_model *model, const kw_profile *profile,
                         const kw_check_options *options, kw_error *error) {
    kw_check_options chosen = kw_check_defaults();
    if (kw_options_overlay(&chosen, options, error) != KW_OK)
        return NULL;
    kw_profile in_force = profile ? *profile : kw_profile_built_in(0);
    int jobs = (int)kw_clamp(chosen.jobs, (kw_interval){0, KW_MAX_WORKERS});
    kw_audit_options tolerances = audit_options(&in_force, jobs);
    kw_measure_options measuring = {sizeof measuring, jobs, MEASURE_ACCURACY};
    kw_audit *audit = kw_audit_model(model, &tolerances, error);
    kw_measures *measures =
        audit ? kw_measure_with(model, &measuring, audit->domains, error) : NULL;
    kw_check *check = measures ? calloc(1, sizeof *check) : NULL;
    kw_inspector blank = {
        .model = model, .profile = &in_force, .audit = audit, .measures = measures};
    if (measures && !(check && inspect(check, blank, jobs))) {
        kw_check_free(check);
        check = NULL;
        kw_out_of_memory(error);
    }
    kw_measures_free(measures);
    kw_audit_free(audit);
    return check;
}

void kw_check_free(kw_check *check) {
    if (!check)
        return;
    free(check->rows.items);
    kw_arena_free(&check->arena);
    free(check);
}

size_t kw_check_finding_count(const kw_check *check) {
    return check->rows.count;
}

const kw_finding *kw_check_finding(const kw_check *check, size_t index) {
    return index < check->rows.count ? &check->rows.items[index].finding : NULL;
}

bool kw_check_passed(const kw_check *check) {
    return check->rows.count == 0 || check->rows.items[0].finding.severity != KW_SEVERITY_ERROR;
}
