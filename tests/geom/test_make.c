#include "geom/base/transform.h"
#include "geom/spline/edit/edit.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

#include <knotwise/basis.h>
#include <knotwise/shapes.h>

enum { PER_SPAN = 12, MOST_POINTS = 4 * PER_SPAN };

static const kw_transform TILTED = {{0.6, 0.8, 0}, {0, 0, 1}, {0.8, -0.6, 0}, {1, 2, 3}};

static kw_vec3 point_of(const kw_spline *spline, double u, double v) {
    double point[3];
    assert_non_null(spline);
    assert_false(kw_spline_eval(spline, (double[]){u, v}, NULL, 0, point, NULL));
    return kw_load3(point);
}

/* The length, area or signed volume. Frees the spline. */
static double measure_of(kw_spline *spline) {
    assert_non_null(spline);
    double points[3][MOST_POINTS] = {{0}}, weights[3][MOST_POINTS] = {{1}, {1}, {1}}, sum = 0;
    size_t counts[] = {1, 1, 1};
    for (int d = 0; d < spline->directions && d < 3; d++) {
        int per_span = spline->axes[d].degree == 1 ? 3 : PER_SPAN;
        counts[d] = (size_t)per_span * kw_axis_span_count(&spline->axes[d]);
        assert_false(kw_axis_gauss_points(&spline->axes[d], per_span, points[d], weights[d], NULL));
    }
    for (size_t k = 0; k < counts[2]; k++)
        for (size_t j = 0; j < counts[1]; j++)
            for (size_t i = 0; i < counts[0]; i++) {
                double at[] = {points[0][i], points[1][j], points[2][k]}, determinant = NAN;
                kw_spline_jacobian(spline, at, NULL, NULL, &determinant, NULL);
                assert_true(determinant > 0);
                sum += determinant * weights[0][i] * weights[1][j] * weights[2][k];
            }
    kw_spline_free(spline);
    return sum;
}

#define assert_measure(spline, want) assert_near(measure_of(spline) / (want), 1, 1e-13)

TEST(shapes_have_their_textbook_lengths_and_areas) {
    assert_measure(kw_make_line(xyz(1, 1, 1), xyz(3, 4, 7), NULL), 7);
    assert_measure(kw_make_arc(&TILTED, 2, (kw_interval){-1, 2.5}, NULL), 7);
    assert_measure(kw_make_circle(&TILTED, 2, NULL), 4 * KW_PI);
    assert_measure(kw_make_box_face(&TILTED, xyz(2, 3, 5), 3, NULL), 10);
    assert_measure(kw_make_cylinder(&TILTED, 2, 5, NULL), 20 * KW_PI);
    assert_measure(kw_make_cone(&TILTED, 3, 0, 4, NULL), 15 * KW_PI);
    assert_measure(kw_make_sphere(&TILTED, 3, NULL), 36 * KW_PI);
    assert_measure(kw_make_torus(&TILTED, 5, 2, NULL), 40 * KW_PI * KW_PI);
}

TEST(solids_have_their_textbook_volumes) {
    assert_measure(kw_make_solid_box(&TILTED, xyz(2, 3, 5), NULL), 30);
    assert_measure(kw_make_solid_cylinder(&TILTED, 2, 5, NULL), 20 * KW_PI);
    assert_measure(kw_make_solid_cone(&TILTED, 0, 3, 4, NULL), 12 * KW_PI);
    assert_measure(kw_make_solid_cone(&TILTED, 2, 1, 3, NULL), 7 * KW_PI);
    assert_measure(kw_make_solid_sphere(&TILTED, 2, NULL), 32 * KW_PI / 3);
    assert_measure(kw_make_solid_torus(&TILTED, 5, 2, NULL), 40 * KW_PI * KW_PI);
}

TEST(normals_point_outwards) {
    for (int n = 0; n < 10; n++) {
        kw_spline *surface = n < 6    ? kw_make_box_face(NULL, xyz(2, 2, 2), n, NULL)
                             : n == 6 ? kw_make_cylinder(NULL, 4, 2, NULL)
                             : n == 7 ? kw_make_cone(NULL, 4, 3, 2, NULL)
                             : n == 8 ? kw_make_sphere(NULL, 4, NULL)
                                      : kw_make_torus(NULL, 4, 1, NULL);
        kw_vec3 p[3];
        assert_false(kw_spline_eval(surface, (double[]){0.5, 0.5}, NULL, 1, (double *)p, NULL));
        assert_true(kw_dot(kw_cross(p[1], p[2]), kw_sub(p[0], xyz(1, 1, 1))) > 0);
        kw_spline_free(surface);
    }
}

TEST(conics_satisfy_their_equations) {
    const kw_interval range = {-2, 3};
    kw_spline *ellipse = kw_make_ellipse(&TILTED, 2, 5, range, NULL);
    kw_spline *hyperbola = kw_make_hyperbola(&TILTED, 2, 5, range, NULL);
    kw_spline *parabola = kw_make_parabola(&TILTED, 2, range, NULL);
    for (int i = 0; i <= 20; i++) {
        double t = -2 + i / 4.0;
        kw_vec3 e = kw_in_frame(&TILTED, point_of(ellipse, t, 0));
        kw_vec3 h = kw_in_frame(&TILTED, point_of(hyperbola, t, 0));
        assert_near(e.x * e.x / 4 + e.y * e.y / 25, 1, 1e-14);
        assert_near(h.x * h.x / 4 - h.y * h.y / 25, 1, 1e-12);
        assert_point(kw_in_frame(&TILTED, point_of(parabola, t, 0)), xyz(2 * t * t, 4 * t, 0),
                     1e-13);
        if (i % 5 == 0) {
            assert_point(e, xyz(2 * cos(t), 5 * sin(t), 0), 1e-14);
            assert_point(h, xyz(2 * cosh(t), 5 * sinh(t), 0), 1e-13);
        }
    }
    kw_spline_free(ellipse);
    kw_spline_free(hyperbola);
    kw_spline_free(parabola);
}

TEST(the_circle_is_the_nine_point_one) {
    kw_spline *circle = kw_make_circle(NULL, 1, NULL);
    const double x[] = {1, 1, 0, -1, -1, -1, 0, 1, 1}, y[] = {0, 1, 1, 1, 0, -1, -1, -1, 0};
    assert_non_null(circle);
    assert_int_equal(circle->counts[0], 9);
    for (int i = 0; i < 9; i++) {
        assert_point(kw_load3(circle->points + 3 * i), xyz(x[i], y[i], 0), 0);
        assert_near(circle->weights[i], i % 2 ? sqrt(0.5) : 1, 2e-16);
    }
    kw_spline_free(circle);
}

TEST(a_revolved_rectangle_obeys_pappus) {
    kw_spline *side = kw_make_line(xyz(3, 0, 1), xyz(3, 0, 3), NULL);
    kw_spline *rectangle = kw_make_extruded(side, xyz(1, 0, 0), NULL);
    const kw_interval angles = {1, 3};

    assert_measure(kw_make_revolved(side, xyz(1, 0, 9), xyz(0, 0, 7), angles, NULL), 2 * 2 * 2);
    assert_measure(kw_make_revolved(rectangle, xyz(1, 0, 9), xyz(0, 0, 7), angles, NULL),
                   2 * 2.5 * 2);
    kw_spline_free(rectangle);
    kw_spline_free(side);
}

TEST(a_ruled_surface_is_straight_between_any_two_curves) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        kw_spline *from = random_spline(&seed, (spline_recipe){1, 3, 5, trial % 2, trial % 3 == 0});
        kw_spline *to =
            random_spline(&seed, (spline_recipe){1, 3, 5, trial % 4 > 1, trial % 5 == 0});
        kw_interval a = kw_axis_domain(from->axes), b = kw_axis_domain(to->axes);
        double share = random_real(&seed, 0, 1), u = kw_mix(a.low, a.high, share);
        kw_vec3 start = point_of(from, u, 0), end = point_of(to, kw_mix(b.low, b.high, share), 0);

        kw_spline *ruled = kw_make_ruled(from, to, NULL);

        assert_point(point_of(ruled, u, 0), start, 1e-12);
        assert_point(point_of(ruled, u, 1), end, 1e-12);
        kw_vec3 off =
            kw_reject(kw_sub(point_of(ruled, u, 0.3), start), kw_unit(kw_sub(end, start)));
        assert_point(off, xyz(0, 0, 0), 1e-12);
        kw_spline_free(ruled);
        kw_spline_free(to);
        kw_spline_free(from);
    }
}

TEST(scaling_a_domain_adds_no_slivers_to_a_ruled_surface) {
    kw_spline *from = kw_make_arc(NULL, 1, (kw_interval){0.1, 4.3}, NULL);
    kw_spline *to = kw_make_arc(&TILTED, 2, (kw_interval){-7.7, -3.6}, NULL);

    kw_spline *ruled = kw_make_ruled(from, to, NULL);

    assert_non_null(ruled);
    assert_int_equal(kw_axis_span_count(ruled->axes), 3);
    kw_spline_free(ruled);
    kw_spline_free(to);
    kw_spline_free(from);
}

TEST(bad_sizes_are_quoted) {
    kw_error error;
    assert_null(kw_make_solid_sphere(NULL, -3, &error));
    assert_contains(error.message, "radius is -3");
    assert_null(kw_make_cylinder(NULL, 0, 1, &error));
    assert_contains(error.message, "radius is 0");
    assert_null(kw_make_solid_torus(NULL, 1, 2.5, &error));
    assert_contains(error.message, "2.5");
    assert_null(kw_make_box_face(NULL, xyz(1, NAN, 1), 0, &error));
    assert_contains(error.message, "size in y is nan");
    assert_null(kw_make_arc(NULL, 1, (kw_interval){0, 1e9}, &error));
    assert_int_equal(error.status, KW_ERROR_LIMIT);
    assert_null(kw_make_conic(xyz(0, 0, 0), xyz(1, 1, 0), xyz(2, 0, 0), -0.5, &error));
    assert_contains(error.message, "-0.5");
    kw_spline *box = kw_make_solid_box(NULL, xyz(1, 1, 1), NULL);
    assert_null(kw_make_extruded(box, xyz(1, 0, 0), &error));
    assert_contains(error.message, "fourth direction");
    kw_spline_free(box);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_have_their_textbook_lengths_and_areas),
        cmocka_unit_test(solids_have_their_textbook_volumes),
        cmocka_unit_test(normals_point_outwards),
        cmocka_unit_test(conics_satisfy_their_equations),
        cmocka_unit_test(the_circle_is_the_nine_point_one),
        cmocka_unit_test(a_revolved_rectangle_obeys_pappus),
        cmocka_unit_test(a_ruled_surface_is_straight_between_any_two_curves),
        cmocka_unit_test(scaling_a_domain_adds_no_slivers_to_a_ruled_surface),
        cmocka_unit_test(bad_sizes_are_quoted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
