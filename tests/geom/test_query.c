#include "geom/spline/edit/edit.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

#include <knotwise/query.h>
#include <knotwise/shapes.h>

/* Also checks that the place is that far from the point. */
static double distance_to(const kw_spline *spline, const double *point) {
    double at[KW_MAX_DIRECTIONS], distance = NAN, foot[4];
    assert_false(kw_spline_closest(spline, point, at, &distance, NULL));
    assert_false(kw_spline_eval(spline, at, NULL, 0, foot, NULL));
    assert_near(kw_distance_in(spline->dimension, foot, point), distance, 1e-12);
    return distance;
}

TEST(distances_to_round_shapes_have_their_closed_forms) {
    uint64_t seed = 1;
    kw_spline *shapes[] = {kw_make_circle(NULL, 3, NULL), kw_make_sphere(NULL, 3, NULL),
                           kw_make_torus(NULL, 3, 1, NULL), kw_make_solid_sphere(NULL, 3, NULL)};
    for (int trial = 0; trial < 30; trial++) {
        /* The first points are as far from a whole circle or sphere of places. */
        double reach = trial < 2 ? 0 : 4;
        const double p[] = {random_real(&seed, -reach, reach), random_real(&seed, -reach, reach),
                            trial ? random_real(&seed, -4, 4) : 0};
        double to_circle = hypot(hypot(p[0], p[1]) - 3, p[2]), out = kw_length(kw_load3(p)) - 3;
        const double want[] = {to_circle, fabs(out), fabs(to_circle - 1), kw_max(out, 0)};
        for (int n = 0; n < 4; n++)
            assert_near(distance_to(shapes[n], p), want[n], 1e-12);
    }
    for (int n = 0; n < 4; n++)
        kw_spline_free(shapes[n]);
}

TEST(no_place_of_a_tangled_spline_is_closer) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 60; trial++) {
        int directions = 1 + trial % 3, dimension = random_int(&seed, directions, 4);
        kw_spline *spline =
            random_spline(&seed, (spline_recipe){directions, dimension, 5 - directions, trial % 2,
                                                 trial % 5 == 0});
        double point[4], at[KW_MAX_DIRECTIONS], other[4];
        for (int c = 0; c < 4; c++)
            point[c] = random_real(&seed, -12, 12);

        double distance = distance_to(spline, point);

        for (int n = 0; n < 300; n++) {
            random_place(&seed, spline, at);
            kw_spline_eval(spline, at, NULL, 0, other, NULL);
            assert_true(kw_distance_in(dimension, other, point) >= distance - 1e-12);
        }
        assert_near(distance_to(spline, other), 0, 1e-11);
        kw_spline_free(spline);
    }
}

static double length_of(kw_spline *curve, double low, double high) {
    double length = NAN;
    assert_false(kw_spline_length(curve, (kw_interval){low, high}, &length, NULL));
    kw_spline_free(curve);
    return length;
}

/* (t^2, t^3) from t = -a to 1, as a Bezier curve over 0 to 1. */
static kw_spline *cusp(double a) {
    const kw_axis axis = {3, 8, (double[]){0, 0, 0, 0, 1, 1, 1, 1}};
    const double points[] = {a * a, -a * a * a, (a * a - 2 * a) / 3, a * a, (1 - 2 * a) / 3, -a,
                             1,     1};
    return kw_spline_create(1, &axis, 2, 4, points, NULL, NULL);
}

static double from_cusp(double t) {
    return (pow(4 + 9 * t * t, 1.5) - 8) / 27;
}

TEST(lengths_have_their_closed_forms) {
    assert_near(length_of(kw_make_circle(NULL, 2, NULL), KW_PI / 4, KW_TURN), 3.5 * KW_PI, 1e-13);
    assert_near(length_of(kw_make_circle(NULL, 2, NULL), 1, 1), 0, 0);
    assert_near(length_of(kw_make_parabola(NULL, 1, (kw_interval){-1, 50}, NULL), 0, 50),
                50 * sqrt(2501) + asinh(50), 1e-10);
    for (int digits = 0; digits < 5; digits++) {
        double a = 0.7 * pow(10, -digits);
        assert_near(length_of(cusp(a), 0, 1), from_cusp(a) + from_cusp(1), 1e-12);
    }
    /* All its speed is in the first and last millionths. */
    assert_near(length_of(kw_make_conic(xyz(0, 0, 0), xyz(1, 0, 0), xyz(3, 0, 0), 1e6, NULL), 0, 1),
                3, 1e-9);
}

TEST(equal_lengths_on_a_circle_are_equal_angles) {
    kw_spline *circle = kw_make_circle(NULL, 2, NULL);
    double at[14], point[3];

    assert_false(kw_spline_equal_lengths(circle, (kw_interval){0, KW_TURN}, 14, at, NULL));

    for (int i = 0; i < 14; i++) {
        kw_spline_eval(circle, &at[i], NULL, 0, point, NULL);
        assert_point(kw_load3(point), xyz(2 * cos(i * KW_TURN / 13), 2 * sin(i * KW_TURN / 13), 0),
                     1e-13);
    }
    kw_spline_free(circle);
}

TEST(equal_lengths_pass_through_a_cusp) {
    kw_spline *curve = cusp(1);
    double at[9];

    assert_false(kw_spline_equal_lengths(curve, (kw_interval){0, 1}, 9, at, NULL));

    for (int i = 0; i < 9; i++)
        assert_near(from_cusp(2 * at[i] - 1), from_cusp(1) * abs(i - 4) / 4, 1e-12);
    kw_spline_free(curve);
}

TEST(bad_queries_are_quoted) {
    kw_spline *ball = kw_make_sphere(NULL, 1, NULL), *curve = cusp(1);
    double out[2];
    kw_error error;
    assert_true(kw_spline_length(ball, (kw_interval){0, 1}, out, &error));
    assert_contains(error.message, "2 directions");
    assert_true(kw_spline_length(curve, (kw_interval){0, 1.5}, out, &error));
    assert_contains(error.message, "1.5");
    assert_true(kw_spline_equal_lengths(curve, (kw_interval){0.5, 0.25}, 2, out, &error));
    assert_contains(error.message, "0.5 to 0.25");
    assert_true(kw_spline_closest(ball, (double[]){0, INFINITY, 0}, out, NULL, &error));
    assert_contains(error.message, "inf");
    kw_spline_free(ball);
    kw_spline_free(curve);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_to_round_shapes_have_their_closed_forms),
        cmocka_unit_test(no_place_of_a_tangled_spline_is_closer),
        cmocka_unit_test(lengths_have_their_closed_forms),
        cmocka_unit_test(equal_lengths_on_a_circle_are_equal_angles),
        cmocka_unit_test(equal_lengths_pass_through_a_cusp),
        cmocka_unit_test(bad_queries_are_quoted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
