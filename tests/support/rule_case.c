#include "tests/support/rule_case.h"

/* The rule's worst finding; its `rule` is NULL if there is none. */
static kw_finding worst_finding(const rule_case *c, double amount) {
    kw_model *model = sketch_start();
    c->draw(model, amount);
    kw_profile *profile = kw_profile_create("default", NULL);
    assert_int_equal(kw_profile_set_severity(profile, c->rule, KW_SEVERITY_WARNING, NULL), KW_OK);
    kw_check *check = kw_check_model(sketch_finish(model), profile, NULL, NULL);
    assert_non_null(check);
    kw_finding worst = {0};
    for (size_t i = 0; !worst.rule && i < kw_check_finding_count(check); i++)
        if (kw_check_finding(check, i)->rule == kw_rule_find(c->rule))
            worst = *kw_check_finding(check, i);
    kw_check_free(check);
    kw_profile_free(profile);
    kw_model_free(model);
    return worst;
}

void assert_rule_cases(const rule_case *cases, size_t count) {
    int wrong = 0;
    for (const rule_case *c = cases; c < cases + count; c++) {
        kw_finding tripped = worst_finding(c, c->tripping), twin = worst_finding(c, c->sound);
        bool sized = isnan(c->value) ? isnan(tripped.value)
                                     : fabs(tripped.value - c->value) <= 0.01 * c->value;
        if (!tripped.rule)
            print_error("%s was not tripped\n", c->rule);
        else if (!sized)
            print_error("%s found %g, not %g\n", c->rule, tripped.value, c->value);
        if (twin.rule)
            print_error("%s found %g in the sound twin\n", c->rule, twin.value);
        wrong += !tripped.rule || !sized || twin.rule;
    }
    assert_int_equal(wrong, 0);
}
