#include "geom/spline/partials.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

#include <knotwise/basis.h>
#include <knotwise/shapes.h>

enum { ORDER = 6, MOST_PARTIALS = 84, MOST_ALIVE = 125 };

static double values[2 * MOST_PARTIALS * MOST_ALIVE];
static size_t indices[2 * MOST_ALIVE];

static kw_spline *any_spline(uint64_t *seed, int trial) {
    return random_spline(seed, (spline_recipe){1 + trial % 3, 1, 4, trial % 2, trial % 5 == 0});
}

TEST(the_basis_sums_to_one_and_its_derivatives_to_zero) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 90; trial++) {
        kw_spline *spline = any_spline(&seed, trial);
        double at[KW_MAX_DIRECTIONS];
        random_place(&seed, spline, at);
        const kw_side sides[] = {(kw_side)(trial / 6 % 2), KW_LEFT, KW_RIGHT};

        assert_false(kw_basis_eval(spline, at, sides, ORDER, NULL, values, NULL));

        size_t alive = kw_basis_count(spline);
        for (size_t p = 0; p < kw_partial_count(spline->directions, ORDER); p++) {
            double sum = 0, size = 1;
            for (size_t i = 0; i < alive; i++) {
                assert_true(values[i] >= 0);
                sum += values[p * alive + i];
                size += fabs(values[p * alive + i]);
            }
            assert_near(sum, p == 0, 1e-13 * size);
        }
        kw_spline_free(spline);
    }
}

TEST(a_basis_function_is_the_spline_with_one_control_point_of_one) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 24; trial++) {
        kw_spline *spline = any_spline(&seed, trial);
        double at[2 * KW_MAX_DIRECTIONS], want[MOST_PARTIALS];
        double *second = at + spline->directions;
        random_place(&seed, spline, at);
        random_place(&seed, spline, second);
        const int order = spline->directions == 3 ? 4 : ORDER;

        assert_false(kw_basis_eval_points(spline, 2, at, NULL, order, indices, values, NULL));

        size_t alive = kw_basis_count(spline), count = kw_partial_count(spline->directions, order);
        size_t i = (size_t)random_int(&seed, 0, (int)alive - 1);
        for (size_t n = 0; n < kw_spline_point_count(spline); n++)
            spline->points[n] = n == indices[alive + i];
        oracle_partials(spline, second, NULL, order, want);
        for (size_t p = 0; p < count; p++)
            assert_near(values[(count + p) * alive + i], want[p], 1e-10 * (1 + fabs(want[p])));
        kw_spline_free(spline);
    }
}

TEST(one_direction_of_a_rational_arc_has_bernstein_polynomials) {
    kw_spline *arc = kw_make_conic(xyz(1, 0, 0), xyz(1, 1, 0), xyz(0, 1, 0), 0.5, NULL);
    const double want[] = {0.5625, 0.375, 0.0625, -1.5, 1, 0.5, 2, -4, 2, 0, 0, 0};
    size_t first = 7;
    kw_error error;

    assert_false(kw_basis_eval_axis(arc, 0, 0.25, KW_RIGHT, 3, &first, values, NULL));

    assert_int_equal(first, 0);
    for (int n = 0; n < 12; n++)
        assert_near(values[n], want[n], 1e-15);
    assert_true(kw_basis_eval_axis(arc, 1, 0.25, KW_RIGHT, 3, &first, values, &error));
    assert_contains(error.message, "no direction 1");
    kw_spline_free(arc);
}

/* A box whose control points are shaken, too little to fold it. */
static kw_spline *bent_box(uint64_t *seed, int directions, int dimension) {
    kw_spline *box =
        random_spline(seed, (spline_recipe){directions, dimension, 3, true, directions == 2});
    for (size_t n = 0; n < kw_spline_point_count(box); n++) {
        size_t rest = n;
        for (int c = 0; c < dimension; c++) {
            double place = c < directions ? (double)(rest % box->counts[c]) : 0;
            box->points[n * (size_t)dimension + (size_t)c] =
                c < directions ? place + random_real(seed, -0.1, 0.1) : 5;
            rest /= c < directions ? box->counts[c] : 1;
        }
        box->weights[n] = random_real(seed, 0.95, 1.05);
    }
    return box;
}

/* By the chain rule, partials by space give those by the parameters back. */
static void check_chain_rule(const kw_spline *box, const double *at, size_t i) {
    const int directions = box->directions, n = box->dimension;
    const size_t alive = kw_basis_count(box);
    double map[KW_SECOND_ORDER_PARTIALS * 4], *by_parameter = values + MOST_PARTIALS * MOST_ALIVE;
    oracle_partials(box, at, NULL, 2, map);
    assert_false(kw_basis_eval(box, at, NULL, 2, NULL, by_parameter, NULL));
    for (int d = 0; d < directions; d++)
        for (int e = 0; e < directions; e++) {
            int both = kw_second_partial_at(directions, d, e);
            double first = 0, second = 0;
            for (int a = 0; a < directions; a++) {
                first += values[(size_t)(1 + a) * alive + i] * map[(1 + d) * n + a];
                second += values[(size_t)(1 + a) * alive + i] * map[both * n + a];
                for (int b = 0; b < directions; b++)
                    second += values[(size_t)kw_second_partial_at(directions, a, b) * alive + i] *
                              map[(1 + d) * n + a] * map[(1 + e) * n + b];
            }
            assert_near(first, by_parameter[(size_t)(1 + d) * alive + i], 1e-12);
            assert_near(second, by_parameter[(size_t)both * alive + i], 1e-11);
        }
}

TEST(derivatives_by_space_obey_the_chain_rule) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 36; trial++) {
        int directions = 1 + trial % 3;
        kw_spline *box = bent_box(&seed, directions, random_int(&seed, directions, 4));
        double at[KW_MAX_DIRECTIONS], determinant, measure;
        random_place(&seed, box, at);

        assert_false(kw_basis_eval_spatial(box, at, NULL, 2, indices, values, &determinant, NULL));

        check_chain_rule(box, at, (size_t)random_int(&seed, 0, (int)kw_basis_count(box) - 1));
        assert_false(kw_spline_jacobian(box, at, NULL, NULL, &measure, NULL));
        assert_true(determinant > 0);
        assert_near(measure, determinant, 1e-13 * determinant);
        kw_spline_free(box);
    }
}

TEST(the_jacobian_of_a_sheared_and_mirrored_box_is_its_matrix) {
    const kw_transform shear = {{-1, 0, 0}, {2, 1, 0}, {3, 4, 1}, {7, 8, 9}};
    kw_spline *box = kw_make_solid_box(&shear, xyz(1, 2, 3), NULL);
    double jacobian[9], determinant;

    assert_false(
        kw_spline_jacobian(box, (double[]){0.2, 1, 0}, NULL, jacobian, &determinant, NULL));

    assert_point(kw_load3(jacobian), xyz(-1, 4, 9), 1e-14);
    assert_point(kw_load3(jacobian + 3), xyz(0, 2, 12), 1e-14);
    assert_point(kw_load3(jacobian + 6), xyz(0, 0, 3), 1e-14);
    assert_near(determinant, -6, 1e-13);
    kw_spline_free(box);
}

TEST(a_singular_or_curved_map_has_no_derivatives_by_space) {
    kw_spline *rod = kw_make_solid_cylinder(NULL, 1, 2, NULL),
              *ball = kw_make_sphere(NULL, 1, NULL);
    const double on_axis[] = {1, 0.5, 0};
    kw_error error;

    assert_int_equal(kw_basis_eval_spatial(rod, on_axis, NULL, 1, NULL, values, NULL, &error),
                     KW_ERROR_GEOMETRY);
    assert_contains(error.message, "singular");
    assert_int_equal(kw_basis_eval_spatial(ball, on_axis, NULL, 1, NULL, values, NULL, &error),
                     KW_ERROR_GEOMETRY);
    assert_true(kw_basis_eval_spatial(rod, on_axis, NULL, 3, NULL, values, NULL, &error));
    assert_contains(error.message, "not 3");
    kw_spline_free(rod);
    kw_spline_free(ball);
}

TEST(gauss_rules_integrate_their_degree_exactly) {
    double points[KW_MAX_GAUSS_POINTS], weights[KW_MAX_GAUSS_POINTS];
    for (int count = 1; count <= KW_MAX_GAUSS_POINTS; count += 1 + count / 8) {
        assert_false(kw_gauss_rule(count, (kw_interval){0, 1}, points, weights, NULL));
        for (int power = 0; power < 2 * count; power += 1 + power / 4) {
            double sum = 0;
            for (int i = 0; i < count; i++)
                sum += weights[i] * pow(points[i], power);
            assert_near(sum * (power + 1), 1, 1e-13);
        }
    }
    kw_error error;
    assert_true(kw_gauss_rule(0, (kw_interval){0, 1}, points, weights, &error));
    assert_contains(error.message, "not 0");
}

TEST(gauss_points_skip_empty_spans_and_those_outside_the_domain) {
    const kw_axis axis = {2, 8, (double[]){-2, -1, 0, 1, 1, 5, 6, 7}};
    double points[2], weights[2];

    assert_int_equal(kw_axis_span_count(&axis), 2);
    assert_false(kw_axis_gauss_points(&axis, 1, points, weights, NULL));

    assert_memory_equal(points, ((double[]){0.5, 3}), sizeof points);
    assert_memory_equal(weights, ((double[]){1, 4}), sizeof weights);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_basis_sums_to_one_and_its_derivatives_to_zero),
        cmocka_unit_test(a_basis_function_is_the_spline_with_one_control_point_of_one),
        cmocka_unit_test(one_direction_of_a_rational_arc_has_bernstein_polynomials),
        cmocka_unit_test(derivatives_by_space_obey_the_chain_rule),
        cmocka_unit_test(the_jacobian_of_a_sheared_and_mirrored_box_is_its_matrix),
        cmocka_unit_test(a_singular_or_curved_map_has_no_derivatives_by_space),
        cmocka_unit_test(gauss_rules_integrate_their_degree_exactly),
        cmocka_unit_test(gauss_points_skip_empty_spans_and_those_outside_the_domain)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
