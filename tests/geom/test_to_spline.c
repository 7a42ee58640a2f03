#include "geom/shape/project.h"
#include "geom/shape/to_spline.h"
#include "geom/spline/edit/edit.h"
#include "geom/spline/fit.h"
#include "tests/support/check.h"

#include <knotwise/shapes.h>

static const double TOLERANCE = 1e-4, ROUNDING = 1e-11;
static const kw_transform TILTED = {{0.6, 0.8, 0}, {0, 0, 1}, {0.8, -0.6, 0}, {1, 2, 3}};
static const kw_transform SHEAR = {{2, 0, 0}, {1, 1, 0}, {0, 0.5, 3}, {1, 0, 0}};

/* What keeping the shape should give. */
typedef enum outcome { SAME, EXACT, FITTED } outcome;

static kw_arena arena;

static int free_arena(void **state) {
    (void)state;
    kw_arena_free(&arena);
    return 0;
}

static const kw_spline *kept(kw_spline *spline) {
    assert_non_null(spline);
    const kw_spline *copy = kw_spline_clone(&arena, spline);
    kw_spline_free(spline);
    return copy;
}

static void check_outcome(const kw_conversion *made, int directions, const kw_interval *ranges,
                          kw_conversion_aim aim, outcome want) {
    assert_non_null(made->spline);
    assert_int_equal(made->same_parameters, want != EXACT || aim == KW_KEEP_PARAMETERS);
    bool exact = want == SAME || (want == EXACT && aim == KW_KEEP_SHAPE);
    assert_near(made->deviation, 0, exact ? ROUNDING : TOLERANCE);
    for (int d = 0; d < directions; d++) {
        const kw_axis *axis = &made->spline->axes[d];
        assert_int_equal(kw_axis_multiplicity(axis, ranges[d].low), axis->degree + 1);
        assert_int_equal(kw_axis_multiplicity(axis, ranges[d].high), axis->degree + 1);
    }
}

static void check_curve(const kw_curve *curve, double low, double high, outcome want) {
    const kw_interval range = {low, high};
    for (kw_conversion_aim aim = KW_KEEP_SHAPE; aim <= KW_KEEP_PARAMETERS; aim++) {
        kw_conversion made;
        assert_false(kw_curve_to_spline(curve, range, aim, TOLERANCE, &made, NULL));
        check_outcome(&made, 1, &range, aim, want);
        for (int i = 0; i <= 101; i++) {
            double t = kw_mix(low, high, i / 101.0), point[3];
            kw_spline_eval(made.spline, &t, NULL, 0, point, NULL);
            double miss = made.same_parameters || i % 101 == 0
                              ? kw_distance(kw_load3(point), kw_curve_point(curve, t))
                              : kw_curve_foot_of(curve, range, kw_load3(point)).distance;
            assert_near(miss, 0, made.deviation / 0.9 + ROUNDING);
        }
        kw_spline_free(made.spline);
    }
}

static void check_surface(const kw_surface *surface, kw_interval u, kw_interval v, outcome want) {
    const kw_interval ranges[] = {u, v};
    kw_surface bounded = *surface;
    bounded.range[1] = v;
    uint64_t seed = 1;
    for (kw_conversion_aim aim = KW_KEEP_SHAPE; aim <= KW_KEEP_PARAMETERS; aim++) {
        kw_conversion made;
        assert_false(kw_surface_to_spline(surface, ranges, aim, TOLERANCE, &made, NULL));
        check_outcome(&made, 2, ranges, aim, want);
        for (int i = 0; i < 60; i++) {
            kw_uv uv = kw_uv_of(i % 2 ? u.high : u.low, i / 2 ? v.high : v.low);
            if (i >= 4)
                uv = kw_uv_of(random_real(&seed, u.low, u.high), random_real(&seed, v.low, v.high));
            double point[3];
            kw_spline_eval(made.spline, uv.at, NULL, 0, point, NULL);
            double miss = made.same_parameters || i < 4
                              ? kw_distance(kw_load3(point), kw_surface_point(surface, uv))
                              : kw_surface_foot_near(&bounded, kw_load3(point), uv).distance;
            assert_near(miss, 0, made.deviation / 0.9 + ROUNDING);
        }
        kw_spline_free(made.spline);
    }
}

static kw_curve *conic(kw_curve_kind kind, double a, double b) {
    return kw_curve_conic(&arena, kind, &TILTED, a, b);
}

static kw_curve *arch(void) {
    return kw_curve_spline(&arena,
                           kept(kw_make_conic(xyz(4, 0, 0), xyz(6, 1, 2), xyz(5, 0, 5), 2, NULL)));
}

TEST(lines_and_conics_are_exact) {
    check_curve(kw_curve_line(&arena, xyz(1, 2, 3), xyz(0, 2, 1)), -3, 8, SAME);
    check_curve(conic(KW_CURVE_PARABOLA, -2, 3), -1, 2, SAME);
    check_curve(conic(KW_CURVE_CIRCLE, 5, 5), 4, 4 + KW_TURN, EXACT);
    check_curve(conic(KW_CURVE_ELLIPSE, 2, 7), -1, 3, EXACT);
    check_curve(conic(KW_CURVE_HYPERBOLA, 2, 3), -2, 1.5, EXACT);
    check_curve(conic(KW_CURVE_SECANT_HYPERBOLA, 2, 3), -1.2, 1, EXACT);
    check_curve(kw_curve_trimmed(&arena, conic(KW_CURVE_CIRCLE, 5, 5), 7, 5), 0, 2, EXACT);
    check_curve(kw_curve_transformed(&arena, conic(KW_CURVE_CIRCLE, 5, 5), &SHEAR), 0, 2, EXACT);
}

TEST(a_closed_spline_is_cut_past_its_seam_and_an_open_one_is_extended) {
    const kw_curve *ring = kw_curve_spline(&arena, kept(kw_make_circle(&TILTED, 2, NULL)));
    check_curve(ring, 1, 2, SAME);
    check_curve(ring, 5, 5 + KW_TURN, SAME);
    check_curve(ring, -KW_TURN - 1e-13, 1e-13, SAME);
    check_curve(arch(), -1e-13, 1 + 1e-13, SAME);
    check_curve(arch(), -0.1, 1, FITTED);
}

TEST(a_composite_curve_becomes_one_spline) {
    const kw_curve *corner = kw_curve_trimmed(&arena, conic(KW_CURVE_CIRCLE, 2, 2), 1, 3);
    const kw_curve *members[] = {kw_curve_trimmed(&arena, arch(), 0.7, 0),
                                 kw_curve_segment(&arena, xyz(4, 0, 0), kw_curve_point(corner, 0)),
                                 kw_curve_trimmed(&arena, corner, 0, 0), corner};
    check_curve(kw_curve_composite(&arena, members, 2), 0, 1.7, SAME);
    check_curve(kw_curve_composite(&arena, members, 4), 0.2, 3.5, EXACT);
}

TEST(gaps_between_members_close_only_within_the_tolerance) {
    const kw_curve *members[] = {kw_curve_segment(&arena, xyz(0, 0, 0), xyz(1, 0, 0)),
                                 kw_curve_segment(&arena, xyz(1, 6e-5, 0), xyz(2, 0, 0)),
                                 kw_curve_segment(&arena, xyz(2, 0.5, 0), xyz(3, 0, 0))};
    kw_conversion made;

    assert_false(kw_curve_to_spline(kw_curve_composite(&arena, members, 3), (kw_interval){0, 3},
                                    KW_KEEP_SHAPE, TOLERANCE, &made, NULL));

    assert_near(made.deviation, 3e-5, 1e-18);
    assert_int_equal(kw_axis_multiplicity(made.spline->axes, 1), 1);
    assert_int_equal(kw_axis_multiplicity(made.spline->axes, 2), 2);
    kw_spline_free(made.spline);
}

static kw_curve *drawn_on(const kw_surface *surface, kw_vec3 from, kw_vec3 to) {
    return kw_curve_on_surface(&arena, surface, kw_curve_segment(&arena, from, to));
}

TEST(offsets_and_curves_on_surfaces_are_fitted_unless_they_are_iso_lines) {
    const kw_surface *pipe = kw_surface_cylinder(&arena, &TILTED, 3);
    const kw_surface *ring = kw_surface_spline(&arena, kept(kw_make_torus(&TILTED, 5, 2, NULL)));
    check_curve(kw_curve_offset(&arena, arch(), xyz(0, 1, 0), 0.5), 0, 1, FITTED);
    check_curve(drawn_on(pipe, xyz(0, 0, 0), xyz(20, 9, 0)), 0, 1, FITTED);
    check_curve(drawn_on(ring, xyz(0, 0, 0), xyz(3, 2, 0)), 0, 1, FITTED);
    check_curve(drawn_on(pipe, xyz(3, 1, 0), xyz(0, 1, 0)), 0, 1, EXACT);
    check_curve(drawn_on(ring, xyz(KW_TURN, 7, 0), xyz(KW_TURN, 1, 0)), 0, 1, SAME);
    check_curve(kw_curve_on_surface(&arena, kw_surface_plane(&arena, &TILTED), arch()), 0, 1, SAME);
}

TEST(analytic_and_swept_surfaces_are_exact) {
    const kw_interval turn = {0, KW_TURN}, part = {-1, 1.5}, unit = {0, 1};
    kw_uv_map map;
    check_surface(kw_surface_plane(&arena, &TILTED), part, turn, SAME);
    check_surface(kw_surface_cylinder(&arena, &TILTED, 3), turn, part, EXACT);
    check_surface(kw_surface_cone(&arena, &TILTED, 3, 0.5), part, (kw_interval){-6, 2}, EXACT);
    check_surface(kw_surface_sphere(&arena, &TILTED, 3), turn, (kw_interval){-KW_PI / 2, 1}, EXACT);
    check_surface(kw_surface_torus(&arena, &TILTED, 5, 2), part, turn, EXACT);
    check_surface(kw_surface_extrusion(&arena, arch(), xyz(0, 2, 1)), unit, part, SAME);
    check_surface(kw_surface_revolution(&arena, arch(), xyz(1, 0, 0), xyz(0, 1, 9)), part, unit,
                  EXACT);
    check_surface(
        kw_surface_transformed(&arena, kw_surface_sphere(&arena, &TILTED, 3), &SHEAR, &map), part,
        unit, EXACT);
    check_surface(kw_surface_spline(&arena, kept(kw_make_torus(&TILTED, 5, 2, NULL))), part,
                  (kw_interval){5, 8}, SAME);
}

TEST(ruled_surfaces_keep_their_rulings) {
    const kw_interval unit = {0, 1}, wider = {-0.5, 1.2};
    const kw_curve *small = kw_curve_trimmed(&arena, conic(KW_CURVE_CIRCLE, 2, 2), 0, 2);
    const kw_curve *large = kw_curve_trimmed(&arena, conic(KW_CURVE_ELLIPSE, 6, 5), 0.2, 2.2);
    const kw_curve *straight = kw_curve_segment(&arena, xyz(9, 0, 0), xyz(9, 1, 8));
    const kw_curve *apex = kw_curve_segment(&arena, xyz(9, 0, 0), xyz(9, 0, 0));
    check_surface(kw_surface_ruled(&arena, small, large), unit, wider, EXACT);
    check_surface(kw_surface_ruled(&arena, apex, large), unit, (kw_interval){0.1, 1}, EXACT);
    check_surface(kw_surface_ruled(&arena, arch(), straight), unit, unit, EXACT);
    check_surface(kw_surface_ruled(&arena, small, straight), unit, wider, FITTED);
    check_surface(kw_surface_ruled(&arena, arch(), straight), unit, wider, FITTED);
}

TEST(offset_surfaces_are_fitted_unless_they_are_analytic) {
    const kw_interval unit = {0, 1};
    const kw_surface *vase = kw_surface_revolution(&arena, arch(), xyz(0, 0, 0), xyz(0, 0, 1));
    check_surface(kw_surface_offset(&arena, vase, 0.2), unit, unit, FITTED);
    check_surface(kw_surface_offset(&arena, kw_surface_torus(&arena, &TILTED, 5, 2), -1), unit,
                  unit, EXACT);
    check_surface(kw_surface_offset(&arena, kw_surface_sphere(&arena, &TILTED, 5), 1), unit, unit,
                  EXACT);
}

static bool step_at_a_third(void *context, const double *at, kw_vec3 *point) {
    *point = xyz(*at, *at > 1.0 / 3 ? *(const double *)context : 0, 0);
    return true;
}

TEST(a_fit_owns_up_to_a_jump_and_fails_where_there_is_no_point) {
    double height = 1, deviation;
    const kw_fit fit = {1, step_at_a_third, &height, {(double[]){0, 1}}, {2}, {0}, TOLERANCE};
    kw_error error;

    kw_spline *spline = kw_fit_cubic(&fit, &deviation, NULL);

    assert_non_null(spline);
    assert_true(deviation > 0.25 && spline->counts[0] < 1000);
    kw_spline_free(spline);
    height = NAN;
    assert_null(kw_fit_cubic(&fit, &deviation, &error));
    assert_int_equal(error.status, KW_ERROR_GEOMETRY);
}

TEST(an_endless_range_is_refused) {
    const kw_curve *line = kw_curve_line(&arena, xyz(0, 0, 0), xyz(1, 0, 0));
    kw_conversion made;
    kw_error error;
    assert_int_equal(kw_curve_to_spline(line, line->range, KW_KEEP_SHAPE, 1, &made, &error),
                     KW_ERROR_ARGUMENT);
    assert_contains(error.message, "-inf to inf");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_and_conics_are_exact),
        cmocka_unit_test(a_closed_spline_is_cut_past_its_seam_and_an_open_one_is_extended),
        cmocka_unit_test(a_composite_curve_becomes_one_spline),
        cmocka_unit_test(gaps_between_members_close_only_within_the_tolerance),
        cmocka_unit_test(offsets_and_curves_on_surfaces_are_fitted_unless_they_are_iso_lines),
        cmocka_unit_test(analytic_and_swept_surfaces_are_exact),
        cmocka_unit_test(ruled_surfaces_keep_their_rulings),
        cmocka_unit_test(offset_surfaces_are_fitted_unless_they_are_analytic),
        cmocka_unit_test(a_fit_owns_up_to_a_jump_and_fails_where_there_is_no_point),
        cmocka_unit_test(an_endless_range_is_refused)};
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
