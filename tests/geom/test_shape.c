/* Every kind of curve and surface: derivatives against differences, transforms, breaks and feet. */
#include "tests/support/check.h"

#include "geom/model/topology.h"
#include "geom/shape/project.h"

enum { CURVES = 11, SURFACES = 12 };

static kw_arena arena;
static const kw_curve *curves[CURVES];
static const kw_surface *surfaces[SURFACES];
static const kw_transform SHEAR = {{1, 0.2, 0}, {0, 2, 0.1}, {0.3, 0, 1}, {1, 2, 3}};
static const kw_transform MIRROR = {{0, 2, 0}, {2, 0, 0}, {0, 0, 2}, {5, -1, 3}};

static kw_curve *wave(void) {
    kw_axis axis = {3, 10, (double[]){0, 0, 0, 0, 1, 2.5, 4, 4, 4, 4}};
    double points[] = {5, 0, 0, 6, 0, 2, 8, 0, 4, 7, 0, 6, 5, 0, 8, 6, 0, 10};
    kw_spline *spline =
        kw_spline_create(1, &axis, 3, 6, points, (double[]){1, 1.2, 0.8, 1, 1.5, 1}, NULL);
    kw_curve *curve = kw_curve_spline(&arena, kw_spline_clone(&arena, spline));
    kw_spline_free(spline);
    return curve;
}

static kw_surface *hills(void) {
    kw_spline *spline = kw_spline_alloc(&arena, 2, (int[]){3, 3}, (size_t[]){7, 6}, 3, false);
    assert_non_null(spline);
    for (int d = 0; d < 2; d++)
        for (size_t i = 0; i < spline->axes[d].knot_count; i++)
            kw_spline_knots(spline, d)[i] = (double)i - 3;
    for (int j = 0; j < 6; j++)
        for (int i = 0; i < 7; i++)
            kw_store3(spline->points + 3 * (i + 7 * j), xyz(4 * i, 4 * j, 2 * sin(i + 2 * j)));
    return kw_surface_spline(&arena, spline);
}

static int make_shapes(void **state __attribute__((unused))) {
    kw_transform frame = kw_frame(xyz(1, 2, 3), xyz(1, 1, 2), xyz(1, 0, 0));
    kw_uv_map map;
    const kw_curve *circle = kw_curve_conic(&arena, KW_CURVE_CIRCLE, &frame, 4, 4);
    const kw_curve *members[] = {kw_curve_segment(&arena, xyz(5, 0, -4), xyz(5, 0, 0)), wave()};
    const kw_curve *all_curves[CURVES] = {
        circle,
        wave(),
        kw_curve_conic(&arena, KW_CURVE_ELLIPSE, &frame, 3, 5),
        kw_curve_conic(&arena, KW_CURVE_HYPERBOLA, &frame, 3, 2),
        kw_curve_conic(&arena, KW_CURVE_SECANT_HYPERBOLA, &frame, 3, 2),
        kw_curve_conic(&arena, KW_CURVE_PARABOLA, &frame, 1, 2),
        kw_curve_trimmed(&arena, wave(), 3.5, 0.5),
        kw_curve_composite(&arena, members, 2),
        kw_curve_offset(&arena, wave(), xyz(0, 1, 0), 0.3),
        kw_curve_on_surface(&arena, hills(),
                            kw_curve_segment(&arena, xyz(0.2, 0.1, 0), xyz(0.9, 0.7, 0))),
        kw_curve_transformed(&arena, circle, &SHEAR)};
    const kw_surface *all_surfaces[SURFACES] = {
        hills(),
        kw_surface_plane(&arena, &frame),
        kw_surface_cylinder(&arena, &frame, 4),
        kw_surface_cone(&arena, &frame, 4, 0.5),
        kw_surface_sphere(&arena, &frame, 4),
        kw_surface_torus(&arena, &frame, 6, 2),
        kw_surface_torus(&arena, &frame, -6, 2),
        kw_surface_extrusion(&arena, wave(), xyz(0.5, 2, 0)),
        kw_surface_revolution(&arena, wave(), xyz(0, 1, 0), xyz(0, 0, 2)),
        kw_surface_ruled(&arena, wave(), kw_curve_segment(&arena, xyz(5, 6, 0), xyz(6, 6, 10))),
        kw_surface_offset(&arena, hills(), 0.5),
        kw_surface_transformed(&arena, kw_surface_sphere(&arena, &frame, 4), &SHEAR, &map)};
    for (int i = 0; i < CURVES; i++)
        curves[i] = all_curves[i];
    for (int i = 0; i < SURFACES; i++)
        surfaces[i] = all_surfaces[i];
    return 0;
}

static int free_shapes(void **state __attribute__((unused))) {
    kw_arena_free(&arena);
    return 0;
}

static double somewhere(uint64_t *seed, kw_interval range) {
    range = isfinite(kw_width(range)) ? range : (kw_interval){-2, 2};
    return kw_mix(range.low, range.high, random_real(seed, 0.1, 0.9));
}

static void assert_slope(kw_vec3 got, kw_vec3 before, kw_vec3 after, double step) {
    assert_point(got, kw_scale(0.5 / step, kw_sub(after, before)), 1e-6 * (1 + kw_length(got)));
}

TEST(each_curve_derivative_is_the_slope_of_the_one_before) {
    uint64_t seed = 2;
    for (int i = 0; i < CURVES; i++) {
        double t = somewhere(&seed, curves[i]->range), step = 1e-6;
        kw_vec3 here[7], before[7], after[7];
        kw_curve_eval(curves[i], t, KW_RIGHT, 6, here);
        kw_curve_eval(curves[i], t - step, KW_RIGHT, 5, before);
        kw_curve_eval(curves[i], t + step, KW_RIGHT, 5, after);
        for (int k = 0; k < 6; k++)
            assert_slope(here[k + 1], before[k], after[k], step);
    }
}

TEST(each_surface_partial_is_the_slope_of_the_one_before) {
    uint64_t seed = 3;
    for (int n = 0; n < 2 * SURFACES; n++) {
        const kw_surface *surface = surfaces[n / 2];
        int d = n % 2;
        kw_uv uv =
            kw_uv_of(somewhere(&seed, surface->range[0]), somewhere(&seed, surface->range[1]));
        kw_vec3 here[21], before[21], after[21];
        kw_surface_eval(surface, uv, NULL, 5, here);
        uv.at[d] -= 1e-6;
        kw_surface_eval(surface, uv, NULL, 4, before);
        uv.at[d] += 2e-6;
        kw_surface_eval(surface, uv, NULL, 4, after);
        for (int i = 0; i < 5; i++)
            for (int j = 0; i + j < 5; j++)
                assert_slope(here[kw_partial_at(2, i + !d, j + d, 0)],
                             before[kw_partial_at(2, i, j, 0)], after[kw_partial_at(2, i, j, 0)],
                             1e-6);
    }
}

TEST(an_offset_sphere_is_a_larger_sphere_even_at_its_poles) {
    kw_transform frame = kw_identity();
    const kw_surface *offset = kw_surface_offset(&arena, kw_surface_sphere(&arena, &frame, 4), 1);
    assert_point(kw_surface_point(offset, kw_uv_of(KW_PI / 2, 0)), xyz(0, 5, 0), 1e-14);
    assert_point(kw_surface_point(offset, kw_uv_of(1, KW_PI / 2)), xyz(0, 0, 5), 1e-14);
    assert_point(kw_surface_point(offset, kw_uv_of(1, -KW_PI / 2)), xyz(0, 0, -5), 1e-14);
}

TEST(a_transformed_copy_has_the_transformed_points) {
    uint64_t seed = 4;
    for (int pass = 0; pass < 2; pass++) {
        const kw_transform *by = pass ? &SHEAR : &MIRROR;
        for (int i = 0; i < CURVES; i++) {
            double t = somewhere(&seed, curves[i]->range);
            assert_point(kw_curve_point(kw_curve_transformed(&arena, curves[i], by), t),
                         kw_map_point(by, kw_curve_point(curves[i], t)), 1e-12);
        }
        for (int i = 0; i < SURFACES; i++) {
            kw_uv uv = kw_uv_of(somewhere(&seed, surfaces[i]->range[0]),
                                somewhere(&seed, surfaces[i]->range[1]));
            kw_uv_map map;
            const kw_surface *moved = kw_surface_transformed(&arena, surfaces[i], by, &map);
            assert_point(kw_surface_point(moved, kw_uv_map_apply(&map, uv)),
                         kw_map_point(by, kw_surface_point(surfaces[i], uv)), 1e-12);
        }
    }
}

TEST(breaks_follow_trimming_joining_and_wrapping) {
    assert_near(kw_curve_next_break(curves[6], 0), 1, 0);
    assert_near(kw_curve_next_break(curves[6], 1), 2.5, 0);
    assert_near(kw_curve_next_break(curves[7], 0), 1, 0);
    assert_near(kw_curve_next_break(curves[7], 1), 2, 0);
    assert_near(kw_curve_next_break(curves[7], 3.5), 5, 0);
    assert_near(kw_curve_next_break(curves[7], 5), INFINITY, 0);
    const kw_curve *triangle =
        kw_curve_polyline(&arena, (kw_vec3[]){{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 0}}, 4);
    assert_near(triangle->period, 3, 0);
    assert_near(kw_curve_next_break(triangle, 3), 4, 0);
    assert_near(kw_curve_next_break(triangle, -1.5), -1, 0);
    assert_point(kw_curve_point(triangle, 4), xyz(1, 0, 0), 0);
}

TEST(a_point_beside_a_curve_comes_back_to_its_parameter) {
    uint64_t seed = 5;
    for (int n = 0; n < 20 * CURVES; n++) {
        const kw_curve *curve = curves[n % CURVES];
        double t = somewhere(&seed, curve->range);
        kw_vec3 d[2];
        kw_curve_eval(curve, t, KW_RIGHT, 1, d);
        kw_vec3 point = kw_add_scaled(d[0], 0.01, kw_unit(kw_cross(d[1], xyz(1, 3, 0.5))));
        kw_curve_foot foot = kw_curve_foot_of(curve, curve->range, point);
        assert_near(foot.t, t, 1e-9);
        assert_near(foot.distance, 0.01, 1e-12);
    }
}

TEST(a_point_above_a_surface_comes_back_to_its_parameters) {
    uint64_t seed = 6;
    for (int n = 0; n < 20 * SURFACES; n++) {
        const kw_surface *surface = surfaces[n % SURFACES];
        kw_uv uv =
            kw_uv_of(somewhere(&seed, surface->range[0]), somewhere(&seed, surface->range[1]));
        kw_vec3 s[3];
        kw_surface_eval(surface, uv, NULL, 1, s);
        kw_vec3 point = kw_add_scaled(s[KW_S], 0.2, kw_unit(kw_cross(s[KW_SU], s[KW_SV])));
        kw_surface_foot foot = kw_surface_foot_of(surface, point, 0);
        assert_near(foot.uv.u, uv.u, 1e-9);
        assert_near(foot.uv.v, uv.v, 1e-9);
        assert_near(foot.distance, 0.2, 1e-12);
    }
}

TEST(an_edge_on_a_circle_goes_the_way_it_is_told) {
    kw_vertex a = {1, kw_curve_point(curves[0], 5)}, b = {2, kw_curve_point(curves[0], 1)};
    kw_stretch over_seam = kw_edge_stretch(&(kw_edge){3, curves[0], &a, &b, false});
    assert_near(over_seam.from, 5, 1e-14);
    assert_near(over_seam.to, 1 + KW_TURN, 1e-14);
    kw_stretch backwards = kw_edge_stretch(&(kw_edge){3, curves[0], &a, &b, true});
    assert_near(backwards.from, 5, 1e-14);
    assert_near(backwards.to, 1, 1e-14);
    kw_stretch whole = kw_edge_stretch(&(kw_edge){3, curves[0], &b, &b, false});
    assert_near(whole.from, 1, 1e-14);
    assert_near(whole.to, 1 + KW_TURN, 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_curve_derivative_is_the_slope_of_the_one_before),
        cmocka_unit_test(each_surface_partial_is_the_slope_of_the_one_before),
        cmocka_unit_test(an_offset_sphere_is_a_larger_sphere_even_at_its_poles),
        cmocka_unit_test(a_transformed_copy_has_the_transformed_points),
        cmocka_unit_test(breaks_follow_trimming_joining_and_wrapping),
        cmocka_unit_test(a_point_beside_a_curve_comes_back_to_its_parameter),
        cmocka_unit_test(a_point_above_a_surface_comes_back_to_its_parameters),
        cmocka_unit_test(an_edge_on_a_circle_goes_the_way_it_is_told),
    };
    return cmocka_run_group_tests(tests, make_shapes, free_shapes);
}
