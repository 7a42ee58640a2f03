#include "analysis/curvature/curvature.h"
#include "tests/support/sketch.h"

static kw_curve_curvature on_curve(const kw_curve *curve, double t, kw_side side) {
    kw_curve_curvature result;
    assert_int_equal(kw_spline_curve_curvature(curve->spline, t, side, &result, NULL), KW_OK);
    return result;
}

static kw_surface_curvature on_surface(const kw_surface *surface, double u, double v) {
    kw_surface_curvature result;
    assert_int_equal(
        kw_spline_surface_curvature(surface->spline, (double[]){u, v}, NULL, &result, NULL), KW_OK);
    return result;
}

/* The nine-point circle in u, scaled by the x of a profile in v and raised by its z. */
static kw_surface *revolved(kw_model *model, kw_axis axis, const kw_vec3 *profile,
                            const double *weights, double stretch) {
    const kw_spline *circle = sketch_circle(model, 1)->spline;
    kw_vec3 net[45];
    double net_weights[45];
    for (size_t j = 0; j < kw_axis_point_count(&axis); j++)
        for (size_t i = 0; i < 9; i++) {
            kw_vec3 out = kw_scale(profile[j].x, kw_load3(circle->points + 3 * i));
            net[9 * j + i] = xyz(stretch * out.x, out.y, profile[j].z);
            net_weights[9 * j + i] = circle->weights[i] * (weights ? weights[j] : 1);
        }
    return sketch_surface(model, circle->axes[0], axis, net, net_weights);
}

TEST(twisted_cubic_has_its_textbook_curvature_and_torsion) {
    kw_model *model = sketch_start();
    kw_curve *cubic =
        sketch_curve(model, sketch_axis(model, 3, 1),
                     POINTS({0, 0, 0}, {1.0 / 3, 0, 0}, {2.0 / 3, 1.0 / 3, 0}, {1, 1, 1}), NULL);
    for (int i = 0; i <= 4; i++) {
        double t = i / 4.0, twist = 9 * pow(t, 4) + 9 * t * t + 1;
        kw_curve_curvature got = on_curve(cubic, t, KW_RIGHT);
        assert_point(got.tangent, kw_unit(xyz(1, 2 * t, 3 * t * t)), 1e-14);
        assert_near(got.curvature, 2 * sqrt(twist) / pow(1 + 4 * t * t + 9 * pow(t, 4), 1.5),
                    1e-13);
        assert_near(got.torsion, 3 / twist, 1e-13);
    }
    kw_model_free(model);
}

TEST(limits_see_through_a_vanishing_derivative) {
    /* The twisted cubic in s = t^2, which starts at rest, and the same run backwards. */
    kw_model *model = sketch_start();
    kw_vec3 points[7], backwards[7];
    for (int i = 0; i < 7; i++) {
        double two = i * (i - 1) / 30.0;
        points[i] = backwards[6 - i] = xyz(two, two * (i - 2) * (i - 3) / 12, i == 6);
    }
    kw_axis axis = sketch_axis(model, 6, 1);
    kw_curve_curvature start = on_curve(sketch_curve(model, axis, points, NULL), 0, KW_LEFT);
    kw_curve_curvature end = on_curve(sketch_curve(model, axis, backwards, NULL), 1, KW_RIGHT);
    assert_point(start.tangent, xyz(1, 0, 0), 1e-14);
    assert_point(end.tangent, xyz(-1, 0, 0), 1e-14);
    assert_near(start.curvature, 2, 1e-12);
    assert_near(end.curvature, 2, 1e-12);
    assert_near(start.torsion, 3, 1e-11);
    assert_near(end.torsion, 3, 1e-11);
    kw_model_free(model);
}

TEST(what_has_no_limit_is_nan) {
    kw_model *model = sketch_start();
    kw_axis cubic = sketch_axis(model, 3, 1);
    kw_curve_curvature cusp = on_curve(
        sketch_curve(model, cubic, POINTS({0, 0, 0}, {0, 0, 0}, {1, 0, 0}, {3, 3, 0}), NULL), 0,
        KW_RIGHT);
    assert_point(cusp.tangent, xyz(1, 0, 0), 1e-14);
    assert_true(isnan(cusp.curvature));

    kw_curve_curvature line = on_curve(
        sketch_curve(model, cubic, POINTS({0, 0, 0}, {1, 1, 0}, {5, 5, 0}, {6, 6, 0}), NULL), 0.3,
        KW_RIGHT);
    assert_near(line.curvature, 0, 1e-14);
    assert_true(isnan(line.torsion) && isnan(line.normal.x));
    kw_model_free(model);
}

TEST(torus_has_its_textbook_curvatures) {
    kw_arena arena = {0};
    kw_transform frame = kw_identity();
    kw_surface *torus = kw_surface_torus(&arena, &frame, 10, 2);
    for (int i = 0; i < 6; i++) {
        double v = i, around = -cos(v) / (10 + 2 * cos(v));
        kw_surface_curvature got = kw_surface_curvature_at(torus, kw_uv_of(0.7, v), NULL);
        assert_near(got.principal[0], around, 1e-14);
        assert_near(got.principal[1], -0.5, 1e-14);
        assert_near(got.gaussian, -0.5 * around, 1e-14);
        assert_near(fabs(kw_dot(got.direction, xyz(-sin(0.7), cos(0.7), 0))), 1, 1e-14);
    }
    kw_arena_free(&arena);
}

TEST(skew_parameters_change_no_curvature) {
    /* The saddle z = x y with x = u + v and y = v, at the origin. */
    kw_vec3 partials[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 0, 0}, {0, 0, 1}, {0, 0, 2}};
    kw_surface_curvature got;
    assert_true(kw_partials_curvature(partials, &got));
    assert_near(got.principal[0], 1, 1e-15);
    assert_near(got.principal[1], -1, 1e-15);
    assert_near(fabs(kw_dot(got.direction, kw_unit(xyz(1, 1, 0)))), 1, 1e-15);
}

TEST(poles_of_an_ellipsoid_have_their_limits) {
    kw_model *model = sketch_start();
    double w = sqrt(0.5);
    kw_surface *ellipsoid =
        revolved(model, AXIS(2, 0, 0, 0, 1, 1, 2, 2, 2),
                 POINTS({0, 0, -5}, {5, 0, -5}, {5, 0, 0}, {5, 0, 5}, {0, 0, 5}),
                 (double[]){1, w, 1, w, 1}, 2);
    for (int i = 0; i < 10; i++) {
        kw_surface_curvature got = on_surface(ellipsoid, 0.4 * i, i % 2 ? 2 : 0);
        assert_point(got.normal, xyz(0, 0, i % 2 ? 1 : -1), 1e-13);
        assert_near(got.principal[0], -5.0 / 100, 1e-11);
        assert_near(got.principal[1], -5.0 / 25, 1e-11);
    }
    kw_model_free(model);
}

TEST(analytic_sphere_is_round_at_its_poles) {
    kw_arena arena = {0};
    kw_transform frame = kw_frame(xyz(100, 200, 300), xyz(1, 2, 2), xyz(0, 0, 0));
    kw_surface *sphere = kw_surface_sphere(&arena, &frame, 4);
    for (int sign = -1; sign <= 1; sign += 2) {
        kw_uv pole = kw_uv_of(1, sign * KW_PI / 2);
        kw_surface_curvature got = kw_surface_curvature_at(sphere, pole, NULL);
        assert_point(kw_surface_normal_at(sphere, pole, NULL), kw_scale(sign, frame.z), 1e-13);
        assert_near(got.principal[0], -0.25, 1e-12);
        assert_near(got.principal[1], -0.25, 1e-12);
    }
    kw_arena_free(&arena);
}

TEST(apex_has_no_normal_and_the_centre_of_a_disc_has) {
    kw_model *model = sketch_start();
    kw_axis line = sketch_axis(model, 1, 1);
    kw_surface_curvature apex =
        on_surface(revolved(model, line, POINTS({5, 0, 0}, {0, 0, 1}), NULL, 1), 0.3, 1);
    kw_surface_curvature centre =
        on_surface(revolved(model, line, POINTS({5, 0, 0}, {0, 0, 0}), NULL, 1), 0.3, 1);
    assert_true(isnan(apex.normal.x) && isnan(apex.mean));
    assert_point(centre.normal, xyz(0, 0, 1), 1e-14);
    assert_near(centre.mean, 0, 1e-14);
    kw_model_free(model);
}

TEST(plane_curves_work_and_wrong_arguments_are_named) {
    kw_axis axis = AXIS(2, 0, 0, 0, 1, 1, 1);
    kw_spline *parabola =
        kw_spline_create(1, &axis, 2, 3, (double[]){0, 0, 0.5, 0, 1, 1}, NULL, NULL);
    kw_curve_curvature got;
    kw_surface_curvature unused;
    kw_error error;
    assert_int_equal(kw_spline_curve_curvature(parabola, 0, KW_RIGHT, &got, NULL), KW_OK);
    assert_near(got.curvature, 2, 1e-15);
    assert_point(got.normal, xyz(0, 1, 0), 1e-15);
    assert_int_equal(kw_spline_curve_curvature(parabola, 2, KW_RIGHT, &got, &error),
                     KW_ERROR_ARGUMENT);
    assert_contains(error.message, "outside the domain");
    assert_int_equal(kw_spline_surface_curvature(parabola, (double[]){0, 0}, NULL, &unused, &error),
                     KW_ERROR_ARGUMENT);
    assert_contains(error.message, "of a curve");
    kw_spline_free(parabola);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(twisted_cubic_has_its_textbook_curvature_and_torsion),
        cmocka_unit_test(limits_see_through_a_vanishing_derivative),
        cmocka_unit_test(what_has_no_limit_is_nan),
        cmocka_unit_test(torus_has_its_textbook_curvatures),
        cmocka_unit_test(skew_parameters_change_no_curvature),
        cmocka_unit_test(poles_of_an_ellipsoid_have_their_limits),
        cmocka_unit_test(analytic_sphere_is_round_at_its_poles),
        cmocka_unit_test(apex_has_no_normal_and_the_centre_of_a_disc_has),
        cmocka_unit_test(plane_curves_work_and_wrong_arguments_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
