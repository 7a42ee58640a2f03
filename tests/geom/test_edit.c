#include "geom/base/list.h"
#include "geom/spline/edit/edit.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

#include <knotwise/basis.h>
#include <knotwise/shapes.h>

enum { TRIALS = 120, PLACES = 8, MOST_DIMENSION = 4 };
/* For coordinates within 10. */
static const double ROUNDING = 1e-13;

/* A random spline, one of its directions, and a parameter strictly inside it that is no knot. */
typedef struct given {
    uint64_t seed;
    kw_spline *spline;
    int direction, degree;
    kw_interval domain;
    double t;
} given;

static given any(int trial, bool rational) {
    given g = {.seed = (uint64_t)trial};
    g.spline = random_spline(&g.seed, (spline_recipe){1 + trial % 3, 1 + trial / 3 % MOST_DIMENSION,
                                                      trial % 3 ? 3 : 8, rational, trial % 5 < 2});
    g.direction = random_int(&g.seed, 0, g.spline->directions - 1);
    g.degree = g.spline->axes[g.direction].degree;
    g.domain = kw_axis_domain(&g.spline->axes[g.direction]);
    g.t = random_real(&g.seed, g.domain.low, g.domain.high);
    return g;
}

static double apart(const kw_spline *a, const double *at_a, const kw_spline *b,
                    const double *at_b) {
    double on_a[MOST_DIMENSION], on_b[MOST_DIMENSION];
    assert_false(kw_spline_eval(a, at_a, NULL, 0, on_a, NULL));
    assert_false(kw_spline_eval(b, at_b, NULL, 0, on_b, NULL));
    return kw_distance_in(a->dimension, on_a, on_b);
}

/* Over the domain of `made`, which it frees. */
static void check_shape(given *g, kw_spline *made, double tolerance) {
    assert_non_null(made);
    for (int n = 0; n < PLACES; n++) {
        double at[KW_MAX_DIRECTIONS];
        random_place(&g->seed, made, at);
        kw_interval domain = kw_axis_domain(&made->axes[g->direction]);
        at[g->direction] = n == 0 ? domain.low : n == 1 ? domain.high : at[g->direction];
        assert_near(apart(made, at, g->spline, at), 0, tolerance);
    }
    kw_spline_free(made);
}

static size_t multiplicity(const given *g, const kw_spline *made, double t) {
    assert_non_null(made);
    return kw_axis_multiplicity(&made->axes[g->direction], t);
}

TEST(insertion_and_refinement_keep_the_shape) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        int times = random_int(&g.seed, 0, g.degree + 1);
        kw_spline *made = kw_spline_insert_knot(g.spline, g.direction, g.t, times, NULL);
        assert_int_equal(multiplicity(&g, made, g.t), times);
        check_shape(&g, made, ROUNDING);

        double knots[12] = {g.domain.low, g.domain.high};
        for (int k = trial % 5 < 2 ? 2 : 0; k < 12; k++)
            knots[k] = random_real(&g.seed, g.domain.low, g.domain.high);
        kw_sort(knots, 12, sizeof *knots, kw_compare_doubles);
        made = kw_spline_refine(g.spline, g.direction, 12, knots, NULL);
        assert_non_null(made);
        assert_int_equal(made->counts[g.direction], g.spline->counts[g.direction] + 12);
        check_shape(&g, made, ROUNDING);
        kw_spline_free(g.spline);
    }
}

TEST(elevation_keeps_the_shape_and_the_continuity) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        int by = trial % 9 == 0 ? KW_MAX_DEGREE - g.degree : random_int(&g.seed, 1, 3);
        kw_spline *made = kw_spline_elevate(g.spline, g.direction, by, NULL);
        double knot = g.spline->axes[g.direction].knots[g.degree + 1];
        assert_int_equal(multiplicity(&g, made, g.domain.low), g.degree + by + 1);
        if (knot < g.domain.high)
            assert_int_equal(multiplicity(&g, made, knot),
                             multiplicity(&g, g.spline, knot) + (size_t)by);
        check_shape(&g, made, ROUNDING);
        kw_spline_free(g.spline);
    }
}

TEST(splitting_clamping_and_bezier_extraction_keep_the_shape) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        kw_spline *halves[2], *clamped = kw_spline_clamp(g.spline, g.direction, NULL);
        kw_spline *bezier = kw_spline_bezier(g.spline, g.direction, NULL);
        assert_false(kw_spline_split(g.spline, g.direction, g.t, halves, halves + 1, NULL));
        double moved;

        check_shape(&g, kw_spline_join(halves, 2, g.direction, 1e-9, &moved, NULL), ROUNDING);
        assert_near(moved, 0, ROUNDING);
        for (int n = 0; n < 2; n++) {
            assert_int_equal(multiplicity(&g, halves[n], g.t), g.degree + 1);
            check_shape(&g, halves[n], ROUNDING);
        }
        assert_int_equal(multiplicity(&g, clamped, g.domain.high), g.degree + 1);
        check_shape(&g, clamped, ROUNDING);
        assert_non_null(bezier);
        assert_int_equal(bezier->counts[g.direction],
                         kw_axis_span_count(&g.spline->axes[g.direction]) * (size_t)(g.degree + 1));
        check_shape(&g, bezier, ROUNDING);
        kw_spline_free(g.spline);
    }
}

static void check_same_net(const kw_spline *got, const kw_spline *want, double tolerance) {
    assert_non_null(got);
    assert_memory_equal(got->counts, want->counts, sizeof got->counts);
    for (size_t i = 0; i < kw_spline_point_count(want); i++) {
        assert_near(
            kw_distance_in(want->dimension, kw_control_point(got, i), kw_control_point(want, i)), 0,
            tolerance);
        assert_near(kw_control_weight(got, i), kw_control_weight(want, i), tolerance);
    }
}

TEST(removal_undoes_insertion) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        int times = random_int(&g.seed, 1, g.degree + 1);
        kw_spline *finer = kw_spline_insert_knot(g.spline, g.direction, g.t, times, NULL);
        kw_removal removal;

        kw_spline *back = kw_spline_remove_knot(finer, g.direction, g.t, 99, 1e-9, &removal, NULL);

        check_same_net(back, g.spline, 1e-9);
        assert_int_equal(removal.removed, times);
        assert_true(removal.bound <= 1e-9);
        check_shape(&g, back, removal.bound + ROUNDING);
        kw_spline_free(finer);
        kw_spline_free(g.spline);
    }
}

TEST(one_pass_of_removal_undoes_bezier_extraction) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        kw_spline *clamped = kw_spline_clamp(g.spline, g.direction, NULL);
        kw_spline *bezier = kw_spline_bezier(g.spline, g.direction, NULL);

        kw_spline *back = kw_spline_remove_knots(bezier, g.direction, 1e-8, NULL, NULL);

        assert_non_null(clamped);
        check_same_net(back, clamped, 1e-8);
        kw_spline_free(back);
        kw_spline_free(bezier);
        kw_spline_free(clamped);
        kw_spline_free(g.spline);
    }
}

TEST(the_bound_of_a_removal_holds) {
    size_t removed = 0, refused = 0;
    for (int trial = 0; trial < 3 * TRIALS; trial++) {
        given g = any(trial, trial % 2);
        double tolerance = pow(10, random_real(&g.seed, 0, 2.5));
        kw_removal removal;

        kw_spline *made = kw_spline_remove_knots(g.spline, g.direction, tolerance, &removal, NULL);

        assert_non_null(made);
        assert_true(removal.bound <= tolerance);
        removed += removal.removed;
        refused += kw_axis_span_count(&made->axes[g.direction]) - 1;
        check_shape(&g, made, removal.bound + ROUNDING);
        kw_spline_free(g.spline);
    }
    assert_true(removed > 100 && refused > 100);
}

TEST(the_bound_is_reached_at_the_corner_of_a_polyline) {
    const kw_axis axis = {1, 5, (double[]){0, 0, 1, 2, 2}};
    kw_spline *roof = kw_spline_create(1, &axis, 1, 3, (double[]){0, 0.25, 0}, NULL, NULL);
    kw_removal removal;

    kw_spline_free(kw_spline_remove_knot(roof, 0, 1, 1, 0.24, &removal, NULL));
    assert_int_equal(removal.removed, 0);
    kw_spline_free(kw_spline_remove_knot(roof, 0, 1, 1, 0.25, &removal, NULL));
    assert_int_equal(removal.removed, 1);
    assert_near(removal.bound, 0.25, 0);
    kw_spline_free(roof);
}

TEST(reversal_and_a_new_domain_move_only_the_parameter) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        kw_spline *reversed = kw_spline_reverse(g.spline, g.direction, NULL);
        kw_spline *unit = kw_spline_with_domain(g.spline, g.direction, (kw_interval){0, 1}, NULL);
        double at[KW_MAX_DIRECTIONS] = {0};
        random_place(&g.seed, g.spline, at);
        double moved[] = {at[0], at[1], at[2]};

        moved[g.direction] = g.domain.low + g.domain.high - at[g.direction];
        assert_near(apart(g.spline, at, reversed, moved), 0, 10 * ROUNDING);
        moved[g.direction] = (at[g.direction] - g.domain.low) / kw_width(g.domain);
        assert_near(apart(g.spline, at, unit, moved), 0, 10 * ROUNDING);
        kw_spline_free(reversed);
        kw_spline_free(unit);
        kw_spline_free(g.spline);
    }
}

TEST(iso_curves_and_boundaries_lie_on_their_spline) {
    for (int trial = 1; trial < TRIALS; trial += 1 + (trial % 3 == 2)) {
        given g = any(trial, trial % 2);
        const double fixed[] = {g.domain.low, g.domain.high, g.t};
        for (int n = 0; n < 3; n++) {
            kw_spline *iso = n < 2 ? kw_spline_boundary(g.spline, g.direction, n, NULL)
                                   : kw_spline_iso(g.spline, g.direction, g.t, KW_LEFT, NULL);
            assert_non_null(iso);
            double own[KW_MAX_DIRECTIONS] = {0}, at[KW_MAX_DIRECTIONS];
            random_place(&g.seed, iso, own);
            for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
                at[d] = d == g.direction ? fixed[n] : own[d - (d > g.direction)];
            assert_int_equal(iso->directions, g.spline->directions - 1);
            assert_near(apart(iso, own, g.spline, at), 0, ROUNDING);
            kw_spline_free(iso);
        }
        kw_spline_free(g.spline);
    }
}

TEST(the_derivative_is_a_spline_even_across_a_jump) {
    for (int trial = 0; trial < TRIALS / 2; trial++) {
        given g = any(trial, false);
        kw_spline *cut =
            kw_spline_insert_knot(g.spline, g.direction, g.t, g.degree + trial % 2, NULL);
        kw_spline *slope = kw_spline_derivative(cut, g.direction, NULL);
        double at[KW_MAX_DIRECTIONS], got[MOST_DIMENSION], want[4 * MOST_DIMENSION];
        random_place(&g.seed, g.spline, at);

        assert_non_null(slope);
        assert_false(kw_spline_eval(slope, at, NULL, 0, got, NULL));

        oracle_partials(g.spline, at, NULL, 1, want);
        assert_int_equal(slope->axes[g.direction].degree, g.degree - 1);
        for (int c = 0; c < slope->dimension; c++)
            assert_near(got[c], want[(1 + g.direction) * slope->dimension + c], 1e-10);
        kw_spline_free(slope);
        kw_spline_free(cut);
        kw_spline_free(g.spline);
    }
}

TEST(maps_act_on_every_point_of_the_shape) {
    for (int trial = 0; trial < TRIALS; trial++) {
        given g = any(trial, trial % 2);
        const int n = g.spline->dimension;
        double matrix[3 * (MOST_DIMENSION + 1)], at[KW_MAX_DIRECTIONS], point[MOST_DIMENSION + 1];
        for (int k = 0; k < 3 * (n + 1); k++)
            matrix[k] = k == 3 * n + 2 ? (trial % 4 < 2 ? 50 : -50) : random_real(&g.seed, -1, 1);
        kw_spline *affine = kw_spline_affine(g.spline, 2, matrix, NULL);
        kw_spline *seen = kw_spline_perspective(g.spline, 2, matrix, NULL);
        random_place(&g.seed, g.spline, at);
        double want[3] = {0}, flat[2], divided[2];

        kw_spline_eval(g.spline, at, NULL, 0, point, NULL);
        kw_spline_eval(affine, at, NULL, 0, flat, NULL);
        kw_spline_eval(seen, at, NULL, 0, divided, NULL);

        point[n] = 1;
        for (int k = 0; k < 3 * (n + 1); k++)
            want[k / (n + 1)] += matrix[k] * point[k % (n + 1)];
        for (int c = 0; c < 2; c++) {
            assert_near(flat[c], want[c], ROUNDING);
            assert_near(divided[c], want[c] / want[2], ROUNDING);
        }
        kw_spline_free(affine);
        kw_spline_free(seen);
        kw_spline_free(g.spline);
    }
}

TEST(a_pole_far_from_the_origin_stays_one_point) {
    const kw_transform far = {{0.6, 0.8, 0}, {0, 0, 1}, {0.8, -0.6, 0}, {1e6, 0.1, -7e5}};
    kw_spline *ball = kw_make_sphere(&far, 3, NULL);
    ball = kw_spline_replace(ball, kw_spline_elevate(ball, 0, 2, NULL));
    ball = kw_spline_replace(ball, kw_spline_insert_knot(ball, 0, 0.7, 2, NULL));
    ball = kw_spline_replace(ball, kw_spline_insert_knot(ball, 1, 0.3, 1, NULL));
    kw_vec3 partials[3];

    assert_false(
        kw_spline_eval(ball, (double[]){1.1, KW_PI / 2}, NULL, 1, (double *)partials, NULL));

    assert_point(partials[1], xyz(0, 0, 0), 0);
    kw_spline_free(ball);
}

TEST(knots_of_excess_multiplicity_and_degree_zero_can_be_edited) {
    const kw_axis axes[] = {{1, 9, (double[]){0, 0, 0, 1, 1, 1, 2, 2, 2}},
                            {0, 3, (double[]){0, 1, 2}}};
    given g = {.seed = 1};
    double points[14];
    for (int i = 0; i < 14; i++)
        points[i] = random_real(&g.seed, -10, 10);
    g.spline = kw_spline_create(2, axes, 1, 14, points, NULL, NULL);
    for (; g.direction < 2; g.direction++) {
        check_shape(&g, kw_spline_insert_knot(g.spline, g.direction, 0.5, 1, NULL), ROUNDING);
        check_shape(&g, kw_spline_elevate(g.spline, g.direction, 2, NULL), ROUNDING);
        check_shape(&g, kw_spline_bezier(g.spline, g.direction, NULL), ROUNDING);
        check_shape(&g, kw_spline_remove_knots(g.spline, g.direction, 0, NULL, NULL), 0);
        kw_spline *slope = kw_spline_derivative(g.spline, g.direction, NULL);
        double got = NAN;
        assert_false(kw_spline_eval(slope, (double[]){1.5, 0.5}, NULL, 0, &got, NULL));
        assert_near(got, g.direction ? 0 : points[5] - points[4], ROUNDING);
        kw_spline_free(slope);
    }
    kw_spline_free(g.spline);
}

TEST(a_long_curve_is_refined_and_coarsened_in_one_pass_each) {
    enum { KNOTS = 50000 };
    static double knots[KNOTS];
    for (int k = 0; k < KNOTS; k++)
        knots[k] = (k + 1.0) / (KNOTS + 1);
    kw_spline *line = kw_make_line(xyz(0, 0, 0), xyz(1, 2, 3), NULL);
    kw_spline *fine = kw_spline_refine(line, 0, KNOTS, knots, NULL);

    kw_spline *back = kw_spline_remove_knots(fine, 0, 1e-6, NULL, NULL);

    assert_non_null(line);
    check_same_net(back, line, 0);
    kw_spline_free(back);
    kw_spline_free(fine);
    kw_spline_free(line);
}

#define assert_refused(call, part)                                                                 \
    do {                                                                                           \
        assert_null(call);                                                                         \
        assert_contains(error.message, part);                                                      \
    } while (0)

TEST(a_failed_edit_quotes_the_bad_value_and_leaves_its_input_alone) {
    kw_spline *arc = kw_make_arc(NULL, 1, (kw_interval){0, 3}, NULL);
    kw_spline *copy = kw_spline_copy(arc, NULL), *low, *high;
    kw_error error;

    assert_refused(kw_spline_insert_knot(arc, 0, 3.5, 1, &error), "u = 3.5 is outside");
    assert_refused(kw_spline_insert_knot(arc, 0, NAN, 1, &error), "nan");
    assert_refused(kw_spline_insert_knot(arc, 0, 1.5, 2, &error), "multiplicity 4");
    assert_refused(kw_spline_insert_knot(arc, 0, 1, -1, &error), "not -1");
    assert_refused(kw_spline_refine(arc, 0, 2, (double[]){2, 1}, &error), "1 after 2");
    assert_refused(kw_spline_remove_knot(arc, 0, 1.25, 1, 1, NULL, &error), "1.25 is not an");
    assert_refused(kw_spline_remove_knots(arc, 0, -2, NULL, &error), "-2");
    assert_refused(kw_spline_elevate(arc, 0, 31, &error), "raised by 31");
    assert_refused(kw_spline_part(arc, 0, (kw_interval){2, 1}, &error), "2 to 1");
    assert_refused(kw_spline_iso(arc, 0, 1, KW_LEFT, &error), "a curve");
    assert_refused(kw_spline_derivative(arc, 0, &error), "weights 1 and 0.73");
    assert_refused(kw_spline_affine(arc, 1, (double[]){INFINITY, 0, 0, 0}, &error), "inf");
    assert_refused(kw_spline_perspective(arc, 1, (double[]){0, 1, 0, 0, 1, 0, 0, 0}, &error),
                   "sign");
    assert_refused(kw_spline_clamp(kw_spline_reverse(arc, 2, &error), 0, &error), "direction 2");
    assert_int_equal(kw_spline_split(arc, 0, 3, &low, &high, &error), KW_ERROR_ARGUMENT);
    assert_true(!low && !high);

    assert_non_null(copy);
    check_same_net(arc, copy, 0);
    kw_spline_free(copy);
    kw_spline_free(arc);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(insertion_and_refinement_keep_the_shape),
        cmocka_unit_test(elevation_keeps_the_shape_and_the_continuity),
        cmocka_unit_test(splitting_clamping_and_bezier_extraction_keep_the_shape),
        cmocka_unit_test(removal_undoes_insertion),
        cmocka_unit_test(one_pass_of_removal_undoes_bezier_extraction),
        cmocka_unit_test(the_bound_of_a_removal_holds),
        cmocka_unit_test(the_bound_is_reached_at_the_corner_of_a_polyline),
        cmocka_unit_test(reversal_and_a_new_domain_move_only_the_parameter),
        cmocka_unit_test(iso_curves_and_boundaries_lie_on_their_spline),
        cmocka_unit_test(the_derivative_is_a_spline_even_across_a_jump),
        cmocka_unit_test(maps_act_on_every_point_of_the_shape),
        cmocka_unit_test(a_pole_far_from_the_origin_stays_one_point),
        cmocka_unit_test(knots_of_excess_multiplicity_and_degree_zero_can_be_edited),
        cmocka_unit_test(a_long_curve_is_refined_and_coarsened_in_one_pass_each),
        cmocka_unit_test(a_failed_edit_quotes_the_bad_value_and_leaves_its_input_alone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
