/* Quality rules, the profiles that set their limits, and what they find in a model. */
#ifndef KNOTWISE_CHECK_H
#define KNOTWISE_CHECK_H

#include <knotwise/model.h>

typedef enum kw_severity {
    KW_SEVERITY_OFF = 0, /* the rule is not run */
    KW_SEVERITY_INFO = 1,
    KW_SEVERITY_WARNING = 2,
    KW_SEVERITY_ERROR = 3 /* the model fails */
} kw_severity;

/* "off", "info", "warning" or "error"; NULL for any other value. */
KW_API const char *kw_severity_name(kw_severity severity);

typedef enum kw_limit_kind {
    KW_LIMIT_NONE = 0, /* every case is a finding, and a larger value is worse */
    KW_LIMIT_MOST = 1, /* a value above the limit is a finding */
    KW_LIMIT_LEAST = 2 /* a value below it is */
} kw_limit_kind;

typedef struct kw_rule {
    const char *name;    /* such as "joint-gap" */
    const char *code;    /* the nearest SASIG/VDA criteria, as a cross-reference; or "" */
    const char *unit;    /* of its values and its limit; "" for a count or a ratio */
    const char *meaning; /* one line */
    kw_limit_kind limit_kind;
} kw_rule;

/* Later releases may add rules, so store a rule's name and not its index. */
KW_API size_t kw_rule_count(void);
KW_API const kw_rule *kw_rule_at(size_t index);
/* NULL if there is none of that name. */
KW_API const kw_rule *kw_rule_find(const char *name);

/* A number in a profile that belongs to no one rule, such as "crease-angle". */
typedef struct kw_setting {
    const char *name, *unit, *meaning;
} kw_setting;

KW_API size_t kw_setting_count(void);
KW_API const kw_setting *kw_setting_at(size_t index);

/* A severity and a limit for each rule, and a value for each setting. */
typedef struct kw_profile kw_profile;

/* "default", "class-a", "meshing", and then NULL. */
KW_API const char *kw_built_in_profile(size_t index);

/* A copy of a built-in profile, to change at will. Returns NULL on failure. */
KW_API kw_profile *kw_profile_create(const char *built_in, kw_error *error);

/* Accepts NULL. */
KW_API void kw_profile_free(kw_profile *profile);

/* Each fails, and changes nothing, on an unknown name, on a number that is negative, not finite
 * or past a setting's range, and on a limit for a rule that has none. */
KW_API kw_status kw_profile_set_severity(kw_profile *profile, const char *rule,
                                         kw_severity severity, kw_error *error);
KW_API kw_status kw_profile_set_limit(kw_profile *profile, const char *rule, double limit,
                                      kw_error *error);
KW_API kw_status kw_profile_set_setting(kw_profile *profile, const char *setting, double value,
                                        kw_error *error);

/* KW_SEVERITY_OFF or NaN for an unknown name, and NaN for a rule that has no limit. */
KW_API kw_severity kw_profile_severity(const kw_profile *profile, const char *rule);
KW_API double kw_profile_limit(const kw_profile *profile, const char *rule);
KW_API double kw_profile_setting(const kw_profile *profile, const char *setting);

typedef struct kw_finding {
    const kw_rule *rule;
    kw_severity severity;
    int id_count;
    int64_t ids[2]; /* of the entities in the file */
    double value;   /* NaN if the rule measures nothing */
    double limit;   /* NaN if it has none */
    kw_vec3 point;  /* in the part's frame; NaN if the finding has no one place */
    size_t part;    /* its index, as in an audit */
    const char *part_name;
    bool hidden;
    const char *subject; /* what the ids name: "face", "curve", "edge" and so on; or "" */
    const char *detail;  /* what the numbers leave unsaid; mostly "" */
} kw_finding;

typedef struct kw_check_options {
    size_t size;
    int jobs; /* threads; 0 for one on each processor */
    int reserved;
} kw_check_options;

static inline kw_check_options kw_check_defaults(void) {
    kw_check_options options = {sizeof options, 0, 0};
    return options;
}

typedef struct kw_check kw_check;

/* The model must outlive the check; the profile need not. A NULL profile is "default", and NULL
 * options are the defaults. Returns NULL on failure. */
KW_API kw_check *kw_check_model(const kw_model *model, const kw_profile *profile,
                                const kw_check_options *options, kw_error *error);

/* Accepts NULL. */
KW_API void kw_check_free(kw_check *check);

/* The most severe first, then in the order of the rules, then the worst value first. */
KW_API size_t kw_check_finding_count(const kw_check *check);
KW_API const kw_finding *kw_check_finding(const kw_check *check, size_t index);

/* Whether no finding is an error. */
KW_API bool kw_check_passed(const kw_check *check);

#endif
