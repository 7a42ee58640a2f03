/* What the code behind the rules works with. An inspection looks at one kind of thing and reports
 * its values; the profile decides which of them are findings. */
#ifndef KW_ANALYSIS_RULES_INSPECT_H
#define KW_ANALYSIS_RULES_INSPECT_H

#include "analysis/audit/audit.h"
#include "analysis/curvature/curvature.h"
#include "analysis/knots/uses.h"
#include "analysis/measure/measure.h"
#include "analysis/rules/rules.h"

typedef struct kw_report_row {
    kw_rule_id rule;
    kw_finding finding;
} kw_report_row;

/* Each thread has its own. */
typedef struct kw_inspector {
    const kw_model *model;
    const kw_profile *profile;
    const kw_audit *audit;
    const kw_measures *measures;
    KW_LIST(kw_report_row) rows;
    bool failed; /* memory ran out */
} kw_inspector;

/* What a finding is about. The texts last for as long as the audit. */
typedef struct kw_subject {
    const char *kind;
    int64_t ids[2]; /* -1 where there is none */
    size_t part;
    bool hidden;
    const char *detail; /* or NULL */
} kw_subject;

static inline kw_subject kw_face_subject(const kw_part *part, const kw_face *face) {
    return (kw_subject){"face", {face->id, -1}, part->index, face->label.hidden, NULL};
}

static inline const char *kw_spline_kind(int directions) {
    return directions == 1 ? "curve" : directions == 2 ? "surface" : "volume";
}

static inline bool kw_wants(const kw_inspector *inspector, kw_rule_id rule) {
    return kw_rule_is_on(inspector->profile, rule);
}

static inline double kw_limit_of(const kw_inspector *inspector, kw_rule_id rule) {
    return inspector->profile->levels[rule].limit;
}

/* Records a finding if the value trips the rule, and returns whether it did. */
bool kw_report(kw_inspector *inspector, kw_rule_id rule, kw_subject subject, double value,
               kw_vec3 point);

/* Of the whole model. */
void kw_inspect_file(kw_inspector *inspector);
void kw_inspect_knots(kw_inspector *inspector);
void kw_inspect_joints(kw_inspector *inspector);

/* Of a part. */
void kw_inspect_sizes(kw_inspector *inspector, const kw_part *part);
void kw_inspect_duplicates(kw_inspector *inspector, const kw_part *part);

/* Of a face. */
void kw_inspect_edges(kw_inspector *inspector, const kw_part *part, const kw_face *face);
void kw_inspect_loops(kw_inspector *inspector, const kw_part *part, const kw_domain *domain);

/* A spline that is in use. It has no uses of its own if all of it counts as used. */
typedef struct kw_specimen {
    const kw_entity *entity;
    const kw_spline *spline;
    const kw_use *uses;
    size_t use_count;
    kw_subject subject;
    kw_intervals covered; /* of a curve, united */
} kw_specimen;

/* Whether a use covers this place of a curve (u alone) or a surface. */
bool kw_specimen_covers(kw_inspector *inspector, const kw_specimen *specimen, kw_uv uv);

void kw_inspect_spline(kw_inspector *inspector, const kw_entity *entity, const kw_use *uses,
                       size_t use_count);
void kw_inspect_radius(kw_inspector *inspector, const kw_specimen *specimen);
void kw_inspect_waviness(kw_inspector *inspector, const kw_specimen *specimen);
void kw_inspect_folds(kw_inspector *inspector, const kw_specimen *specimen);
void kw_inspect_outline(kw_inspector *inspector, const kw_specimen *specimen);

#endif
