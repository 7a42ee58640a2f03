#include "analysis/audit/trace.h"
#include "analysis/joints/analytic.h"
#include "tests/support/patches.h"

/* Makes the side x = 0 of two patches one straight edge, as a solid modeller would. */
static void share_edge(kw_model *model) {
    kw_vertex *ends = KW_NEW(&model->arena, kw_vertex, 2);
    kw_edge *edge = KW_NEW(&model->arena, kw_edge, 1);
    assert_true(ends && edge);
    ends[1].point.y = 400;
    *edge = (kw_edge){7, kw_curve_segment(&model->arena, ends[0].point, ends[1].point), &ends[0],
                      &ends[1], false};
    for (size_t f = 0; f < 2; f++) {
        kw_face *face = &kw_model_root(model)->faces.items[f];
        kw_coedge *coedges = KW_NEW(&model->arena, kw_coedge, 2);
        kw_loop *loop = KW_NEW(&model->arena, kw_loop, 1);
        assert_true(coedges && loop);
        const kw_vec3 *rest = POINTS({0, face->surface->range[1].high, 0},
                                     {1, face->surface->range[1].high, 0}, {1, 0, 0}, {0, 0, 0});
        coedges[0].edge = edge;
        coedges[1].pcurve = kw_curve_polyline(&model->arena, rest, 4);
        *loop = (kw_loop){.coedges = coedges, .coedge_count = 2};
        face->loops = loop;
        face->loop_count = 1;
    }
}

/* A flat patch on the side of negative x, and one with a bump on the other. */
static kw_audit *audit_bump(int row, double width, double height, bool shared) {
    kw_model *model = sketch_start();
    patch_flat(model, xyz(0, 0, 0), xyz(-100, 0, 0), xyz(0, 400, 0));
    patch_with_bump(model, row, width, height);
    if (shared)
        share_edge(model);
    return audited(model, 0.1);
}

TEST(a_narrow_defect_of_each_order_is_found_and_sized) {
    for (int shared = 0; shared < 2; shared++) {
        for (int row = 0; row < 4; row++) {
            double height = row == 0 ? 0.015 : 0.3;
            kw_audit *audit = audit_bump(row, 0.2, height, shared);

            const kw_continuity *got = &joint_between(audit, 100, 101)->continuity;
            const kw_peak peaks[] = {got->gap, got->angle, got->curvature, got->rate};
            const double truths[] = {height, atan(3 * height / 100) / KW_DEGREE, 6 * height / 1e4,
                                     6 * height / 1e6};
            assert_int_equal(got->g, row - 1);
            assert_near(peaks[row].value, truths[row], 0.01 * truths[row]);
            assert_near(peaks[row].point.y, 170, 0.01);
            assert_int_equal(kw_audit_joint(audit, 0)->edge, shared ? 7 : -1);
            audited_free(audit);
        }
    }
}

TEST(a_steep_spike_has_its_full_height) {
    for (int shared = 0; shared < 2; shared++) {
        kw_audit *audit = audit_bump(0, 0.1, 0.08, shared);

        assert_near(joint_between(audit, 100, 101)->continuity.gap.value, 0.08, 8e-4);
        audited_free(audit);
    }
}

/* A triangle with a pole at the origin, on the side of x with this sign. Across its side x = 0, it
 * slopes by 45 degrees at the pole and not at all at y = 100. */
static void add_wedge(kw_model *model, double sign) {
    const kw_vec3 *net = POINTS({0, 0, 0}, {0, 0, 0}, {0, 50, 0}, {sign * 20, 50, 20}, {0, 100, 0},
                                {sign * 40, 100, 0});
    sketch_face(model, sketch_surface(model, sketch_axis(model, 1, 1), sketch_axis(model, 2, 1),
                                      net, NULL));
}

TEST(a_crease_that_sharpens_towards_a_pole_reaches_its_limit) {
    kw_model *model = sketch_start();
    add_wedge(model, 1);
    add_wedge(model, -1);
    kw_audit *audit = audited(model, 0);

    assert_near(joint_between(audit, 100, 101)->continuity.angle.value, 90, 0.06);
    audited_free(audit);
}

TEST(a_defect_is_found_where_the_boundary_crosses_the_spans_askew) {
    kw_model *model = sketch_start();
    kw_face *whole = patch_with_bump(model, 3, 0.2, 0.12);
    const kw_surface *bumped = whole->surface;
    kw_model_root(model)->faces.count = 0;
    sketch_trimmed(model, bumped, POINTS({0.33, 0, 0}, {1, 0, 0}, {1, 400, 0}, {0.73, 400, 0}), 4);
    patch_polygon(model, POINTS({0, 0, 0}, {33, 0, 0}, {73, 400, 0}, {0, 400, 0}), 4);
    kw_audit *audit = audited(model, 0.1);

    /* The boundary passes y = 170 half way across, where the last row weighs 1/8. */
    assert_near(joint_between(audit, 100, 101)->continuity.gap.value, 0.015, 1.5e-4);
    audited_free(audit);
}

TEST(the_angle_decides_between_a_defect_and_an_edge) {
    const struct {
        double from, to;
        kw_verdict verdict;
    } cases[] = {{0.05, 0.05, KW_VERDICT_SMOOTH},
                 {0, 2, KW_VERDICT_KINK},
                 {1, 30, KW_VERDICT_FADING},
                 {20, 60, KW_VERDICT_SHARP},
                 {179, 179, KW_VERDICT_SHARP}};
    for (size_t i = 0; i < KW_COUNT_OF(cases); i++) {
        kw_model *model = sketch_start();
        patch_tile(model, -50, 0, 50, 100);
        double a = cases[i].from * KW_DEGREE, b = cases[i].to * KW_DEGREE;
        const kw_vec3 *net = POINTS({0, 0, 0}, {20 * cos(a), 0, 20 * sin(a)}, {0, 100, 0},
                                    {20 * cos(b), 100, 20 * sin(b)});
        sketch_face(model,
                    sketch_surface(model, AXIS(1, 0, 0, 1, 1), AXIS(1, 0, 0, 1, 1), net, NULL));
        kw_audit *audit = audited(model, 0.005);

        const kw_joint *joint = joint_between(audit, 100, 101);
        assert_int_equal(joint->continuity.verdict, cases[i].verdict);
        assert_near(joint->continuity.angle.value, cases[i].to, 1e-9);
        assert_near(joint->continuity.angle_min, cases[i].from, 1e-9);
        assert_int_equal(kw_joint_fails(joint, 1), cases[i].verdict == KW_VERDICT_KINK);
        audited_free(audit);
    }
}

static void add_parabola(kw_model *model, double x, double z) {
    const kw_vec3 *arc = POINTS({0, 0, 0}, {x / 2, 0, 0}, {x, 0, z});
    sketch_face(model, sketch_swept(model, sketch_axis(model, 2, 1), arc, NULL, xyz(0, 50, 0)));
}

TEST(an_s_bend_is_not_g2) {
    for (int sign = -1; sign <= 1; sign += 2) {
        kw_model *model = sketch_start();
        add_parabola(model, -10, 1);
        add_parabola(model, 10, sign);
        kw_audit *audit = audited(model, 0);

        assert_int_equal(joint_between(audit, 100, 101)->continuity.g, sign < 0 ? 1 : 3);
        assert_near(joint_between(audit, 100, 101)->continuity.curvature.value, sign < 0 ? 0.04 : 0,
                    1e-12);
        audited_free(audit);
    }
}

TEST(a_face_that_ends_on_a_crease_is_measured_on_its_own_side) {
    for (int stray = -1; stray <= 1; stray++) {
        kw_model *model = sketch_start();
        const kw_vec3 *roof = POINTS({-10, 0, 0}, {0, 0, 0}, {10, 0, 10});
        kw_surface *folded =
            sketch_swept(model, sketch_axis(model, 1, 2), roof, NULL, xyz(0, 50, 0));
        double u = 0.5 + 1e-5 * stray;
        sketch_trimmed(model, folded, POINTS({0, 0, 0}, {u, 0, 0}, {u, 1, 0}, {0, 1, 0}), 4);
        patch_tile(model, 0, 0, 10, 50);
        kw_audit *audit = audited(model, 0);

        assert_near(joint_between(audit, 100, 101)->continuity.angle.value, 0, 1e-9);
        audited_free(audit);
    }
}

TEST(a_crease_that_crosses_both_faces_is_no_kink) {
    kw_model *model = sketch_start();
    for (int side = 0; side < 2; side++) {
        const kw_vec3 *roof = POINTS({0, 0, 0}, {0, 20 + 1e-4 * side, 0}, {0, 40, 20});
        sketch_face(model, sketch_swept(model, sketch_axis(model, 1, 2), roof, NULL,
                                        xyz(side ? 10 : -10, 0, 0)));
    }
    kw_audit *audit = audited(model, 0);

    assert_true(kw_audit_joint_count(audit) > 0);
    for (size_t j = 0; j < kw_audit_joint_count(audit); j++)
        assert_int_equal(kw_audit_joint(audit, j)->continuity.verdict, KW_VERDICT_SMOOTH);
    audited_free(audit);
}

TEST(a_span_far_narrower_than_the_blur_is_not_extended) {
    kw_model *model = sketch_start();
    const double e = 1e-7;
    const kw_vec3 *line =
        POINTS({0, 0, 0}, {0, 50, 0}, {0, 100 - 1e-5, 0}, {0, 100, 0}, {0, 150, 0}, {0, 200, 0});
    kw_axis axis = AXIS(2, 0, 0, 0, 1, 1, 1 + e, 2, 2, 2);
    sketch_face(model, sketch_swept(model, axis, line, NULL, xyz(10, 0, 0)));
    patch_tile(model, -10, 0, 10, 99.999);
    patch_tile(model, -10, 99.999, 10, 100.001);
    kw_audit *audit = audited(model, 0);

    for (int64_t other = 101; other <= 102; other++) {
        assert_near(joint_between(audit, 100, other)->continuity.gap.value, 0, 1e-6);
        assert_near(joint_between(audit, 100, other)->continuity.angle.value, 0, 1e-9);
    }
    audited_free(audit);
}

static void add_half(kw_model *model, kw_surface *surface, int half, kw_interval v) {
    assert_non_null(surface);
    surface->range[0] = (kw_interval){half * KW_PI, (half + 1) * KW_PI};
    surface->range[1] = v;
    sketch_face(model, surface);
}

TEST(poles_and_apexes_spoil_no_joint) {
    kw_transform frame = kw_identity();
    for (int kind = 0; kind < 3; kind++) {
        kw_model *model = sketch_start();
        const kw_curve *arc = sketch_curve(model, sketch_axis(model, 2, 1),
                                           POINTS({0, 0, 9}, {9, 0, 9}, {9, 0, 0}), NULL);
        for (int half = 0; half < 2; half++) {
            kw_arena *arena = &model->arena;
            if (kind == 0)
                add_half(model, kw_surface_cone(arena, &frame, 0, 0.5), half, (kw_interval){0, 9});
            else if (kind == 1)
                add_half(model, kw_surface_sphere(arena, &frame, 9), half,
                         (kw_interval){-KW_PI / 2, KW_PI / 2});
            else
                add_half(model, kw_surface_revolution(arena, arc, frame.origin, frame.z), half,
                         arc->range);
        }
        kw_audit *audit = audited(model, 0);

        assert_int_equal(kw_audit_joint_count(audit), 2);
        for (size_t j = 0; j < 2; j++)
            assert_int_equal(kw_audit_joint(audit, j)->continuity.g, 3);
        audited_free(audit);
    }
}

TEST(a_fillet_jumps_by_one_over_its_radius) {
    kw_model *model = sketch_start();
    kw_transform frame = kw_identity();
    add_half(model, kw_surface_cylinder(&model->arena, &frame, 12), 0, (kw_interval){-9, 0});
    add_half(model, kw_surface_torus(&model->arena, &frame, 10, 2), 0, (kw_interval){0, KW_PI / 2});
    kw_audit *audit = audited(model, 0);

    const kw_joint *joint = joint_between(audit, 100, 101);
    assert_int_equal(joint->continuity.g, 1);
    assert_near(joint->continuity.curvature.value, 0.5, 1e-12);
    assert_near(joint->length, 12 * KW_PI, 1e-9);
    audited_free(audit);
}

TEST(closed_forms_agree_with_the_partials) {
    uint64_t seed = 5;
    kw_arena arena = {0};
    kw_transform frame = kw_frame(xyz(3, -4, 5), xyz(1, 2, 3), xyz(0, 1, 0));
    const kw_surface *surfaces[] = {
        kw_surface_plane(&arena, &frame),        kw_surface_cylinder(&arena, &frame, 4),
        kw_surface_cone(&arena, &frame, 1, 0.7), kw_surface_sphere(&arena, &frame, 4),
        kw_surface_torus(&arena, &frame, 9, 2),  kw_surface_torus(&arena, &frame, 1, 3),
        kw_surface_torus(&arena, &frame, -9, 2)};
    for (size_t trial = 0; trial < 700; trial++) {
        const kw_surface *surface = surfaces[trial % KW_COUNT_OF(surfaces)];
        assert_non_null(surface);
        double most = surface->kind == KW_SURFACE_SPHERE ? 1.5 : 3.1;
        kw_uv uv = kw_uv_of(random_real(&seed, 0, 6), random_real(&seed, -most, most));
        kw_vec3 s[KW_SVVV + 1];
        kw_surface_eval(surface, uv, NULL, 3, s);
        kw_vec3 along =
            kw_combine(random_real(&seed, -1, 1), s[KW_SU], random_real(&seed, -1, 1), s[KW_SV]);
        if (kw_length(s[KW_SU]) < 0.1)
            continue;

        kw_section want = kw_section_of(s, 3, along, trial % 2);
        kw_section got = kw_analytic_section(surface, s[KW_S], along, trial % 2, 0.01);

        assert_point(got.point, want.point, 1e-12);
        assert_point(got.normal, want.normal, 1e-12);
        assert_near(got.curvature, want.curvature, 1e-10);
        assert_near(got.rate, want.rate, 1e-9);
    }
    kw_arena_free(&arena);
}

TEST(the_deviation_runs_along_the_joint_and_holds_its_peak) {
    kw_audit *audit = audit_bump(1, 0.2, 0.3, false);
    kw_deviation *deviation = kw_audit_deviation(audit, 0, NULL);
    assert_non_null(deviation);

    double reached = 0, highest = 0;
    size_t count = kw_deviation_station_count(deviation);
    for (size_t i = 0; i < count; i++) {
        const kw_station *station = kw_deviation_station(deviation, i);
        assert_true(station->distance >= reached);
        assert_near(station->distance,
                    fabs(station->point.y - kw_deviation_station(deviation, 0)->point.y), 1e-6);
        assert_true(fabs(station->point.y - 170) < 0.1 || station->angle < 1e-9);
        assert_true(station->curvature_limit >= 1e-5);
        reached = station->distance;
        highest = kw_max(highest, station->angle);
    }
    assert_true(count >= 64 && !kw_deviation_station(deviation, count));
    assert_near(reached, 400, 1e-6);
    assert_near(highest, kw_audit_joint(audit, 0)->continuity.angle.value, 1e-3 * highest);
    kw_deviation_free(deviation);
    assert_null(kw_audit_deviation(audit, 1, NULL));
    audited_free(audit);
}

TEST(a_traced_border_keeps_within_its_tolerance) {
    kw_arena arena = {0};
    kw_transform frame = kw_identity();
    kw_border border = {.curve = kw_curve_conic(&arena, KW_CURVE_CIRCLE, &frame, 50, 50),
                        .stretch = {3, 0}};
    kw_polyline line = {0};
    assert_true(kw_trace_border(&border, 0.01, &line));

    assert_point(line.items[0], xyz(50, 0, 0), 0);
    assert_point(line.items[line.count - 1], xyz(50 * cos(3), 50 * sin(3), 0), 1e-12);
    for (size_t i = 1; i < line.count; i++)
        assert_near(kw_length(kw_add(line.items[i - 1], line.items[i])) / 2, 50, 0.01);
    free(line.items);
    kw_arena_free(&arena);
}

static bool add_line_length(void *context, size_t knot, const kw_part *part, size_t face,
                            const kw_polyline *line) {
    assert_true(knot == 0 && part->index == 0 && face == 0);
    for (size_t i = 1; i < line->count; i++)
        *(double *)context += kw_distance(line->items[i - 1], line->items[i]);
    return true;
}

TEST(a_knot_line_is_traced_where_its_face_covers_it) {
    kw_model *model = sketch_start();
    const kw_vec3 *roof = POINTS({-10, 0, 0}, {0, 0, 0}, {10, 0, 10});
    kw_surface *folded = sketch_swept(model, sketch_axis(model, 1, 2), roof, NULL, xyz(0, 50, 0));
    sketch_trimmed(model, folded, POINTS({0, 0, 0}, {1, 0, 0}, {0, 1, 0}), 3);
    kw_audit *audit = audited(model, 0);

    double length = 0;
    assert_true(kw_trace_knot_lines(audit, 0.01, NULL, add_line_length, &length));
    assert_near(length, 25, 1e-9);
    audited_free(audit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_narrow_defect_of_each_order_is_found_and_sized),
        cmocka_unit_test(a_steep_spike_has_its_full_height),
        cmocka_unit_test(a_crease_that_sharpens_towards_a_pole_reaches_its_limit),
        cmocka_unit_test(a_defect_is_found_where_the_boundary_crosses_the_spans_askew),
        cmocka_unit_test(the_angle_decides_between_a_defect_and_an_edge),
        cmocka_unit_test(an_s_bend_is_not_g2),
        cmocka_unit_test(a_face_that_ends_on_a_crease_is_measured_on_its_own_side),
        cmocka_unit_test(a_crease_that_crosses_both_faces_is_no_kink),
        cmocka_unit_test(a_span_far_narrower_than_the_blur_is_not_extended),
        cmocka_unit_test(poles_and_apexes_spoil_no_joint),
        cmocka_unit_test(a_fillet_jumps_by_one_over_its_radius),
        cmocka_unit_test(closed_forms_agree_with_the_partials),
        cmocka_unit_test(the_deviation_runs_along_the_joint_and_holds_its_peak),
        cmocka_unit_test(a_traced_border_keeps_within_its_tolerance),
        cmocka_unit_test(a_knot_line_is_traced_where_its_face_covers_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
