#include "tests/support/check.h"
#include "tests/support/oracle.h"

#include "geom/spline/partials.h"

TEST(derivatives_match_power_series_in_every_number_of_directions) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 120; trial++) {
        int directions = 1 + trial % 3, order = directions == 3 ? 5 : ORACLE_MAX_ORDER;
        spline_recipe recipe = {directions, random_int(&seed, 1, 5), 9 - 2 * directions, trial % 2,
                                trial % 5 < 2};
        kw_spline *spline = random_spline(&seed, recipe);
        double at[3], got[5 * 56], want[5 * 56];
        kw_side sides[3];
        random_place(&seed, spline, at);
        for (int d = 0; d < 3; d++)
            sides[d] = random_int(&seed, 0, 1) ? KW_LEFT : KW_RIGHT;
        assert_int_equal(kw_spline_eval(spline, at, sides, order, got, NULL), KW_OK);
        oracle_partials(spline, at, sides, order, want);
        /* Rounding is relative to the largest derivative of the same or a lower order. */
        double size = 10;
        for (int k = 0; k <= order; k++) {
            size_t end = kw_partial_count(directions, k) * (size_t)recipe.dimension;
            for (size_t n = 0; n < end; n++)
                size = fmax(size, fabs(want[n]));
            for (size_t n = 0; n < end; n++)
                assert_near(got[n], want[n], 1e-12 * size);
        }
        kw_spline_free(spline);
    }
}

TEST(a_rational_line_has_derivatives_up_to_the_cap) {
    /* 2t / (1 + t), whose derivative k is -2 (-1)^k k! / (1 + t)^(k + 1). */
    kw_axis axis = {1, 4, (double[]){0, 0, 1, 1}};
    kw_spline *line = kw_spline_create(1, &axis, 1, 2, (double[]){0, 1}, (double[]){1, 2}, NULL);
    double got[KW_MAX_ORDER + 1], t = 0.25;
    assert_int_equal(kw_spline_eval(line, &t, NULL, KW_MAX_ORDER, got, NULL), KW_OK);
    for (int k = 1; k <= KW_MAX_ORDER; k++)
        assert_near(got[k] / (-2 * pow(-1, k) * tgamma(k + 1) / pow(1.25, k + 1)), 1, 1e-13);

    kw_error error;
    assert_int_equal(kw_spline_eval(line, &t, NULL, KW_MAX_ORDER + 1, got, &error), KW_ERROR_LIMIT);
    assert_contains(error.message, "order 33 is past the limit of 32");
    kw_spline_free(line);
}

TEST(the_highest_degree_gives_its_monomial) {
    double knots[2 * KW_MAX_DEGREE + 2] = {0}, points[KW_MAX_DEGREE + 1] = {[KW_MAX_DEGREE] = 1};
    for (int i = 0; i <= KW_MAX_DEGREE; i++)
        knots[KW_MAX_DEGREE + 1 + i] = 1;
    kw_axis axis = {KW_MAX_DEGREE, 2 * KW_MAX_DEGREE + 2, knots};
    kw_spline *power = kw_spline_create(1, &axis, 1, KW_MAX_DEGREE + 1, points, NULL, NULL);
    double got[KW_MAX_ORDER + 1], t = 0.75;
    assert_int_equal(kw_spline_eval(power, &t, NULL, KW_MAX_ORDER, got, NULL), KW_OK);
    for (int k = 0; k <= KW_MAX_ORDER; k++)
        assert_near(got[k] / (tgamma(33) / tgamma(33 - k) * pow(t, 32 - k)), 1, 1e-12);
    kw_spline_free(power);
}

TEST(spans_skip_repeated_knots_and_stay_in_the_domain) {
    kw_axis axis = {2, 11, (double[]){0, 0, 0, 0, 1, 1, 2, 3, 3, 3, 3}};
    assert_int_equal(kw_axis_span(&axis, 0, KW_LEFT), 3);
    assert_int_equal(kw_axis_span(&axis, 1, KW_LEFT), 3);
    assert_int_equal(kw_axis_span(&axis, 1, KW_RIGHT), 5);
    assert_int_equal(kw_axis_span(&axis, 3, KW_RIGHT), 6);
    assert_int_equal(kw_axis_span(&axis, 9, KW_RIGHT), 6);
    assert_int_equal(kw_axis_span(&axis, NAN, KW_RIGHT), 3);
}

TEST(rounding_past_the_end_is_forgiven_and_more_is_not) {
    kw_axis axis = {1, 4, (double[]){0, 0, KW_TURN, KW_TURN}};
    kw_spline *line = kw_spline_create(1, &axis, 1, 2, (double[]){0.1, 0.7}, NULL, NULL);
    double got;
    kw_error error;
    assert_int_equal(kw_spline_eval(line, (double[]){6.28318530717959}, NULL, 0, &got, NULL),
                     KW_OK);
    assert_near(got, 0.7, 0);
    assert_int_equal(kw_spline_eval(line, (double[]){6.3}, NULL, 0, &got, &error),
                     KW_ERROR_ARGUMENT);
    assert_contains(error.message, "u = 6.3 is outside the domain");
    assert_int_equal(kw_spline_eval(line, (double[]){NAN}, NULL, 0, &got, NULL), KW_ERROR_ARGUMENT);
    kw_spline_free(line);
}

static void assert_refused(kw_axis axis, size_t count, const double *weights, const char *words) {
    kw_error error;
    assert_null(kw_spline_create(1, &axis, 1, count, (double[]){0, 1, 2}, weights, &error));
    assert_contains(error.message, words);
}

TEST(bad_arguments_are_quoted) {
    const double knots[] = {0, 0, 1, 1};
    assert_refused((kw_axis){1, 4, (double[]){0, 2, 1.5, 3}}, 2, NULL,
                   "1.5 after 2 as knot 2 in u");
    assert_refused((kw_axis){1, 4, (double[]){0, 1, 1, 2}}, 2, NULL, "domain 1 to 1");
    assert_refused((kw_axis){1, 4, (double[]){0, 0, INFINITY, 2}}, 2, NULL, "inf as knot 2");
    assert_refused((kw_axis){33, 4, knots}, 2, NULL, "degree 33 in u; the limit is 32");
    assert_refused((kw_axis){2, 4, knots}, 2, NULL, "4 knots in u; degree 2 needs at least 6");
    assert_refused((kw_axis){1, 4, knots}, 3, NULL,
                   "3 control points; its knots and degrees need 2");
    assert_refused((kw_axis){1, 4, knots}, 2, (double[]){1, -0.5}, "-0.5 as weight 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_match_power_series_in_every_number_of_directions),
        cmocka_unit_test(a_rational_line_has_derivatives_up_to_the_cap),
        cmocka_unit_test(the_highest_degree_gives_its_monomial),
        cmocka_unit_test(spans_skip_repeated_knots_and_stay_in_the_domain),
        cmocka_unit_test(rounding_past_the_end_is_forgiven_and_more_is_not),
        cmocka_unit_test(bad_arguments_are_quoted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
