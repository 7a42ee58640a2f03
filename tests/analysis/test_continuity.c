#include "analysis/continuity/sheet.h"
#include "tests/support/sketch.h"

static const kw_audit_options *defaults(void) {
    static kw_audit_options options;
    options = kw_audit_defaults();
    return &options;
}

/* The graph z = k x^2 / 2 + r x^3 / 6 + x y / 7, at the origin, under the parameters
 * x = 2 u + v + u^2 and y = v + u v. */
TEST(section_is_the_same_under_any_parameters) {
    double k = 0.3, r = -0.7, m = 1.0 / 7;
    kw_vec3 partials[] = {{0, 0, 0},
                          {2, 0, 0},
                          {1, 1, 0},
                          {2, 0, 4 * k},
                          {0, 1, 2 * k + 2 * m},
                          {0, 0, k + 2 * m},
                          {0, 0, 12 * k + 8 * r},
                          {0, 0, 2 * k + 4 * r + 6 * m},
                          {0, 0, 2 * r + 2 * m},
                          {0, 0, r}};
    kw_section section = kw_section_of(partials, 3, xyz(0, 5, 0), false);
    assert_point(section.normal, xyz(0, 0, 1), 1e-15);
    assert_near(section.curvature, k, 1e-14);
    assert_near(section.rate, r, 1e-14);

    /* Turned over, it is crossed the other way and bends away from its normal. */
    section = kw_section_of(partials, 3, xyz(0, 5, 0), true);
    assert_near(section.curvature, -k, 1e-14);
    assert_near(section.rate, r, 1e-14);
}

TEST(fillet_meets_a_plane_whichever_way_the_plane_is_turned) {
    kw_arena arena = {0};
    kw_transform frame = kw_identity();
    kw_section round = kw_surface_section(kw_surface_cylinder(&arena, &frame, 4), kw_uv_of(0, 0),
                                          NULL, xyz(0, 0, 1), false);
    for (int sign = -1; sign <= 1; sign += 2) {
        frame = kw_frame(xyz(4, 0, 0), xyz(sign, 0, 0), xyz(0, 0, 0));
        kw_section flat = kw_surface_section(kw_surface_plane(&arena, &frame), kw_uv_of(0, 0), NULL,
                                             xyz(0, 0, 1), sign < 0);
        kw_jump jump = kw_surface_jump(&round, &flat);
        assert_near(jump.angle, 0, 1e-13);
        assert_near(jump.curvature, 0.25, 1e-15);
        assert_int_equal(kw_jump_continuity(&jump, defaults()).g, 1);
    }
    kw_arena_free(&arena);
}

static kw_continuity of_two(kw_jump a, kw_jump b) {
    kw_tally tally = kw_tally_start(defaults());
    kw_tally_add(&tally, &a);
    kw_tally_add(&tally, &b);
    return kw_tally_result(&tally);
}

TEST(verdict_follows_the_range_of_the_angle) {
    const struct {
        double gap, first, second;
        kw_verdict verdict;
        int g;
    } cases[] = {
        {0.009, 0, 0.09, KW_VERDICT_SMOOTH, 3}, {0.011, 0, 0, KW_VERDICT_GAP, -1},
        {0, 0, 4.9, KW_VERDICT_KINK, 0},        {0, 4.9, 5.1, KW_VERDICT_FADING, 0},
        {0, 5.1, 90, KW_VERDICT_SHARP, 0},      {0, NAN, 0.01, KW_VERDICT_SMOOTH, 3},
        {0, NAN, 90, KW_VERDICT_SHARP, 0},      {0, NAN, NAN, KW_VERDICT_UNKNOWN, -2},
        {NAN, 0, 0, KW_VERDICT_UNKNOWN, -2},    {0, 5 - 1e-9, 5 + 1e-9, KW_VERDICT_SHARP, 0}};
    for (size_t i = 0; i < KW_COUNT_OF(cases); i++) {
        kw_continuity got = of_two((kw_jump){.gap = cases[i].gap, .angle = cases[i].first},
                                   (kw_jump){.angle = cases[i].second});
        assert_int_equal(got.verdict, cases[i].verdict);
        assert_int_equal(got.g, cases[i].g);
        assert_int_equal(got.reason != NULL, got.verdict == KW_VERDICT_UNKNOWN);
    }
}

TEST(curvature_is_judged_against_its_own_place) {
    kw_jump large_on_a_tight_bend = {.curvature = 0.04, .curvature_size = 1};
    kw_jump small_on_a_gentle_one = {.curvature = 0.001, .curvature_size = 0.01};
    assert_int_equal(of_two(large_on_a_tight_bend, (kw_jump){.curvature = 9e-6}).g, 3);
    kw_continuity got = of_two(large_on_a_tight_bend, small_on_a_gentle_one);
    assert_int_equal(got.g, 1);
    assert_near(got.curvature.value, 0.04, 0);
}

TEST(steady_measure_is_placed_the_same_in_either_direction) {
    kw_jump start = {.point = {0, 5, 0}, .angle = 2},
            end = {.point = {9, 0, 0}, .angle = 2 + 1e-12};
    assert_point(of_two(start, end).angle.point, start.point, 0);
    assert_point(of_two(end, start).angle.point, start.point, 0);
    assert_near(of_two(start, end).angle.value, end.angle, 0);
}

typedef struct wave {
    double phase, speed, level;
    int calls;
} wave;

static kw_jump probe_wave(void *context, double t, kw_side side) {
    (void)side;
    wave *w = context;
    w->calls++;
    double height = exp(sin(w->speed * t + w->phase));
    return (kw_jump){.point = {t, 0, 0}, .angle = w->level * height};
}

TEST(scan_finds_peaks_and_troughs_between_its_samples) {
    uint64_t seed = 5;
    for (int trial = 0; trial < 300; trial++) {
        wave w = {random_real(&seed, 0, KW_TURN), random_real(&seed, 2.2, 4), 1, 0};
        kw_scan scan;
        kw_scan_start(&scan, defaults(), probe_wave, &w);
        for (int i = 0; i < 3; i++)
            kw_scan_piece(&scan, (kw_interval){i, i + 1}, 4);
        kw_continuity got = kw_scan_finish(&scan);
        assert_near(got.angle.value, exp(1), 0.002 * exp(1));
        assert_near(got.angle_min, exp(-1), 0.01 * exp(-1));
        assert_true(w.calls <= 45);
    }
}

TEST(scan_does_not_climb_rounding) {
    wave w = {0.3, 3, 1e-9, 0};
    kw_scan scan;
    kw_scan_start(&scan, defaults(), probe_wave, &w);
    kw_scan_piece(&scan, (kw_interval){0, 10}, 20);
    assert_int_equal(kw_scan_finish(&scan).g, 3);
    assert_int_equal(w.calls, 21);
}

/* Rounding of 1e-9 mm, seen from a distance t of a pole. */
static kw_jump probe_near_pole(void *context, double t, kw_side side) {
    (void)context, (void)side;
    return (kw_jump){.angle = t > 0 ? 1e-9 / t : NAN, .curvature = t > 0 ? 1e-9 / (t * t) : NAN};
}

TEST(scan_keeps_away_from_a_pole) {
    kw_scan scan;
    kw_scan_start(&scan, defaults(), probe_near_pole, NULL);
    kw_scan_piece(&scan, (kw_interval){0, 10}, 4);
    assert_int_equal(kw_scan_finish(&scan).g, 3);
}

/* Both sides inflect at t = 0.37, and differ everywhere by the given curvature. */
static kw_jump probe_inflection(void *context, double t, kw_side side) {
    (void)side;
    kw_section first = {.normal = {0, 0, 1}, .curvature = sinh(3 * (t - 0.37))}, second = first;
    second.curvature += *(const double *)context;
    return kw_surface_jump(&first, &second);
}

TEST(scan_judges_curvature_where_it_passes_through_zero) {
    double jumps[] = {2e-5, 9e-6};
    for (int i = 0; i < 2; i++) {
        kw_scan scan;
        kw_scan_start(&scan, defaults(), probe_inflection, &jumps[i]);
        kw_scan_piece(&scan, (kw_interval){0, 1}, 3);
        assert_int_equal(kw_scan_finish(&scan).g, i ? 3 : 1);
    }
}

/* The normal swings round within 0.01 of t = 0.37, and a spike there hides beside a slope. */
static kw_jump probe_nose(void *context, double t, kw_side side) {
    (void)context, (void)side;
    double x = (t - 0.37) / 0.01;
    return (kw_jump){.angle = 3 * exp(-x * x) + t, .normal = {x, 0, 1}};
}

TEST(scan_looks_closer_where_the_normal_turns_fast) {
    kw_scan scan;
    kw_scan_start(&scan, defaults(), probe_nose, NULL);
    kw_scan_piece(&scan, (kw_interval){0, 1}, 3);
    assert_near(kw_scan_finish(&scan).angle.value, 3.37, 0.005);
}

static kw_jump probe_hill(void *context, kw_uv uv, const kw_side *sides) {
    (void)context, (void)sides;
    double x = uv.u - 0.37, y = uv.v - 0.58;
    return (kw_jump){.point = {uv.u, uv.v, 0}, .gap = 2 / (1 + 9 * (x * x + x * y + y * y))};
}

TEST(sheet_scan_finds_a_peak_in_both_directions) {
    kw_axis axis = AXIS(1, 0, 0, 0.5, 1, 1);
    kw_continuity got = kw_scan_sheet((const kw_axis *[]){&axis, &axis}, (int[]){2, 2}, defaults(),
                                      probe_hill, NULL);
    assert_near(got.gap.value, 2, 0.004);
    assert_point(got.gap.point, xyz(0.37, 0.58, 0), 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(section_is_the_same_under_any_parameters),
        cmocka_unit_test(fillet_meets_a_plane_whichever_way_the_plane_is_turned),
        cmocka_unit_test(verdict_follows_the_range_of_the_angle),
        cmocka_unit_test(curvature_is_judged_against_its_own_place),
        cmocka_unit_test(steady_measure_is_placed_the_same_in_either_direction),
        cmocka_unit_test(scan_finds_peaks_and_troughs_between_its_samples),
        cmocka_unit_test(scan_does_not_climb_rounding),
        cmocka_unit_test(scan_keeps_away_from_a_pole),
        cmocka_unit_test(scan_judges_curvature_where_it_passes_through_zero),
        cmocka_unit_test(scan_looks_closer_where_the_normal_turns_fast),
        cmocka_unit_test(sheet_scan_finds_a_peak_in_both_directions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
