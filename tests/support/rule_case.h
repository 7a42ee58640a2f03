/* A model that trips a rule, and its near twin that does not. */
#ifndef KW_TESTS_SUPPORT_RULE_CASE_H
#define KW_TESTS_SUPPORT_RULE_CASE_H

#include <knotwise/check.h>

#include "tests/support/sketch.h"

typedef struct rule_case {
    const char *rule;
    void (*draw)(kw_model *model, double amount);
    double tripping, sound; /* the two amounts */
    double value;           /* of the worst finding, to 1%; NaN if the rule measures nothing */
} rule_case;

/* Under the default limits, with the rule switched on. */
void assert_rule_cases(const rule_case *cases, size_t count);

#endif
