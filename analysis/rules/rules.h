/* The table of rules, and the inside of a profile. */
#ifndef KW_ANALYSIS_RULES_RULES_H
#define KW_ANALYSIS_RULES_RULES_H

#include <knotwise/check.h>

/* In the order of the table. */
typedef enum kw_rule_id {
    KW_RULE_JOINT_GAP,
    KW_RULE_JOINT_KINK,
    KW_RULE_SHALLOW_EDGE,
    KW_RULE_JOINT_CURVATURE,
    KW_RULE_KNOT_GAP,
    KW_RULE_KNOT_KINK,
    KW_RULE_KNOT_CREASE,
    KW_RULE_KNOT_CURVATURE,
    KW_RULE_CURVE_KINK,
    KW_RULE_CURVE_CORNER,
    KW_RULE_HIGH_DEGREE,
    KW_RULE_INDISTINCT_KNOTS,
    KW_RULE_TINY_SPAN,
    KW_RULE_REMOVABLE_KNOTS,
    KW_RULE_BAD_WEIGHTS,
    KW_RULE_SMALL_RADIUS,
    KW_RULE_WAVINESS,
    KW_RULE_DEGENERATE_BOUNDARY,
    KW_RULE_DEGENERATE_CORNER,
    KW_RULE_FOLDED_SURFACE,
    KW_RULE_FOLDED_VOLUME,
    KW_RULE_BAD_JACOBIAN,
    KW_RULE_TINY_EDGE,
    KW_RULE_LOOP_GAP,
    KW_RULE_SELF_CROSSING_LOOP,
    KW_RULE_EDGE_OFF_FACE,
    KW_RULE_VERTEX_OFF_FACE,
    KW_RULE_TINY_FACE,
    KW_RULE_NARROW_FACE,
    KW_RULE_DUPLICATE_FACES,
    KW_RULE_FREE_EDGE,
    KW_RULE_OPEN_SOLID,
    KW_RULE_NON_MANIFOLD_EDGE,
    KW_RULE_INCONSISTENT_ORIENTATION,
    KW_RULE_KNIFE_EDGE,
    KW_RULE_INSIDE_OUT_SOLID,
    KW_RULE_TINY_SOLID,
    KW_RULE_SKIPPED_GEOMETRY,
    KW_RULE_NO_GEOMETRY,
    KW_RULE_UNMEASURED,
    KW_RULE_MISSING_UNITS,
    KW_RULE_STATED_PROPERTIES,
    KW_RULES
} kw_rule_id;

typedef enum kw_setting_id {
    KW_SETTING_CREASE_ANGLE,
    KW_SETTING_CURVATURE_SHARE,
    KW_SETTING_JOIN_DISTANCE,
    KW_SETTINGS
} kw_setting_id;

enum { KW_BUILT_IN_PROFILES = 3 };

typedef struct kw_level {
    kw_severity severity;
    double limit;
} kw_level;

struct kw_profile {
    kw_level levels[KW_RULES];
    double settings[KW_SETTINGS];
};

/* `profile` is an index for kw_built_in_profile. */
kw_level kw_built_in_level(kw_rule_id rule, size_t profile);

kw_profile kw_profile_built_in(size_t profile);

/* KW_RULES if there is none of that name. */
kw_rule_id kw_rule_named(const char *name);

static inline bool kw_rule_is_on(const kw_profile *profile, kw_rule_id rule) {
    return profile->levels[rule].severity != KW_SEVERITY_OFF;
}

/* Whether the rule is on and this value is a finding. */
bool kw_rule_trips(const kw_profile *profile, kw_rule_id rule, double value);

#endif
