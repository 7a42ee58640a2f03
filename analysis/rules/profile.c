#include <knotwise/audit.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/rules/rules.h"
#include "geom/base/error.h"

static const char *const PROFILES[KW_BUILT_IN_PROFILES] = {"default", "class-a", "meshing"};

static const kw_setting SETTINGS[KW_SETTINGS] = {
    [KW_SETTING_CREASE_ANGLE] = {"crease-angle", "deg",
                                 "A larger angle is an intended edge, and no kink"},
    [KW_SETTING_CURVATURE_SHARE] =
        {"curvature-share", "%", "A jump within this share of the two curvatures' sum is still G2"},
    [KW_SETTING_JOIN_DISTANCE] =
        {"join-distance", "mm",
         "Loose boundaries this close are paired; 0 to suit the model's size"},
};

static const double MOST[KW_SETTINGS] = {[KW_SETTING_CREASE_ANGLE] = 180,
                                         [KW_SETTING_CURVATURE_SHARE] = 100,
                                         [KW_SETTING_JOIN_DISTANCE] = INFINITY};

const char *kw_built_in_profile(size_t index) {
    return index < KW_BUILT_IN_PROFILES ? PROFILES[index] : NULL;
}

size_t kw_setting_count(void) {
    return KW_SETTINGS;
}

const kw_setting *kw_setting_at(size_t index) {
    return index < KW_SETTINGS ? &SETTINGS[index] : NULL;
}

static kw_setting_id setting_named(const char *name) {
    kw_setting_id id = 0;
    while (id < KW_SETTINGS && (!name || strcmp(SETTINGS[id].name, name) != 0))
        id++;
    return id;
}

kw_profile kw_profile_built_in(size_t profile) {
    kw_audit_options audit = kw_audit_defaults();
    kw_profile made = {.settings = {[KW_SETTING_CREASE_ANGLE] = audit.crease,
                                    [KW_SETTING_CURVATURE_SHARE] = 100 * audit.curvature_share,
                                    [KW_SETTING_JOIN_DISTANCE] = audit.join_distance}};
    for (kw_rule_id rule = 0; rule < KW_RULES; rule++)
        made.levels[rule] = kw_built_in_level(rule, profile);
    return made;
}

static kw_status unknown(const char *kind, const char *name, kw_error *error) {
    return KW_FAIL(error, KW_ERROR_ARGUMENT, "there is no %s named \"%s\"", kind, name ? name : "");
}

kw_profile *kw_profile_create(const char *built_in, kw_error *error) {
    for (size_t i = 0; built_in && i < KW_BUILT_IN_PROFILES; i++) {
        if (strcmp(PROFILES[i], built_in) != 0)
            continue;
        kw_profile *profile = malloc(sizeof *profile);
        if (profile)
            *profile = kw_profile_built_in(i);
        else
            kw_out_of_memory(error);
        return profile;
    }
    unknown("built-in profile", built_in, error);
    return NULL;
}

void kw_profile_free(kw_profile *profile) {
    free(profile);
}

kw_status kw_profile_set_severity(kw_profile *profile, const char *rule, kw_severity severity,
                                  kw_error *error) {
    kw_rule_id id = kw_rule_named(rule);
    if (id == KW_RULES)
        return unknown("rule", rule, error);
    if (!kw_severity_name(severity))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%d is no severity for %s", (int)severity, rule);
    profile->levels[id].severity = severity;
    return KW_OK;
}

static kw_status set_number(double *place, const char *name, double value, kw_error *error) {
    if (!(value >= 0 && isfinite(value)))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s cannot be %g; it must be finite and 0 or more",
                       name, value);
    *place = value;
    return KW_OK;
}

kw_status kw_profile_set_limit(kw_profile *profile, const char *rule, double limit,
                               kw_error *error) {
    kw_rule_id id = kw_rule_named(rule);
    if (id == KW_RULES)
        return unknown("rule", rule, error);
    if (kw_rule_at(id)->limit_kind == KW_LIMIT_NONE)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s has no limit", rule);
    return set_number(&profile->levels[id].limit, rule, limit, error);
}

kw_status kw_profile_set_setting(kw_profile *profile, const char *setting, double value,
                                 kw_error *error) {
    kw_setting_id id = setting_named(setting);
    if (id == KW_SETTINGS)
        return unknown("setting", setting, error);
    if (isfinite(value) && value > MOST[id])
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s is %g; it can be %g %s at most", setting,
                       value, MOST[id], SETTINGS[id].unit);
    return set_number(&profile->settings[id], setting, value, error);
}

kw_severity kw_profile_severity(const kw_profile *profile, const char *rule) {
    kw_rule_id id = kw_rule_named(rule);
    return id == KW_RULES ? KW_SEVERITY_OFF : profile->levels[id].severity;
}

double kw_profile_limit(const kw_profile *profile, const char *rule) {
    kw_rule_id id = kw_rule_named(rule);
    return id == KW_RULES ? NAN : profile->levels[id].limit;
}

double kw_profile_setting(const kw_profile *profile, const char *setting) {
    kw_setting_id id = setting_named(setting);
    return id == KW_SETTINGS ? NAN : profile->settings[id];
}
