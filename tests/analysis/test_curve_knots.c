#include <knotwise/audit.h>

#include "tests/support/sketch.h"

#define TWO_CUBICS AXIS(3, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2)

static kw_audit *audit_of(kw_model *model) {
    kw_audit *audit = kw_audit_model(sketch_finish(model), NULL, NULL);
    assert_non_null(audit);
    return audit;
}

/* The knot at `index` of the `count` that the curve must have. */
static kw_knot knot_of(kw_axis axis, const kw_vec3 *points, size_t index, size_t count) {
    kw_model *model = sketch_start();
    sketch_curve(model, axis, points, NULL);
    kw_audit *audit = audit_of(model);
    assert_int_equal(kw_audit_knot_count(audit), count);
    kw_knot knot = *kw_audit_knot(audit, index);
    kw_audit_free(audit);
    kw_model_free(model);
    return knot;
}

static void assert_orders(kw_knot knot, int guaranteed, int c, int g) {
    assert_int_equal(knot.guaranteed, guaranteed);
    assert_int_equal(knot.c, c);
    assert_int_equal(knot.continuity.g, g);
}

TEST(nine_point_circle_is_smoother_than_its_knots_promise) {
    kw_model *model = sketch_start();
    sketch_wire(model, sketch_circle(model, 7));
    kw_audit *audit = audit_of(model);
    assert_int_equal(kw_audit_knot_count(audit), 4);
    for (size_t i = 0; i < 4; i++) {
        const kw_knot *knot = kw_audit_knot(audit, i);
        assert_orders(*knot, i ? 0 : -1, 1, 3);
        assert_true(knot->seam == (i == 0) && knot->used && knot->t == (double)i);
        assert_point(knot->point,
                     xyz(7 * cos(knot->t * KW_PI / 2), 7 * sin(knot->t * KW_PI / 2), 0), 1e-14);
    }
    kw_audit_free(audit);
    kw_model_free(model);
}

TEST(collinear_points_are_g1_and_c1_only_when_evenly_spaced) {
    kw_vec3 points[] = {{-3, 2, 0}, {-2, 1, 0}, {-1, 0, 0}, {0, 0, 0},
                        {1, 0, 0},  {2, 3, 0},  {5, 5, 0}};
    assert_orders(knot_of(TWO_CUBICS, points, 0, 1), 0, 1, 1);
    points[4].x = 1.001;
    assert_orders(knot_of(TWO_CUBICS, points, 0, 1), 0, 0, 1);
    points[4].x = -1;
    kw_knot cusp = knot_of(TWO_CUBICS, points, 0, 1);
    assert_orders(cusp, 0, 0, 0);
    assert_near(cusp.continuity.angle.value, 180, 1e-12);
}

TEST(s_bend_is_not_g2) {
    /* y = -x^2 and then y = x^2. */
    kw_knot knot = knot_of(AXIS(2, 0, 0, 0, 1, 2, 2, 2),
                           POINTS({-1, -1, 0}, {-0.5, 0, 0}, {0.5, 0, 0}, {1, 1, 0}), 0, 1);
    assert_orders(knot, 1, 1, 1);
    assert_near(knot.continuity.curvature.value, 4, 1e-14);
}

TEST(a_vanishing_derivative_hides_no_corner) {
    kw_knot knot = knot_of(AXIS(3, 0, 0, 0, 0, 1, 2, 2, 2, 2),
                           POINTS({-4, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {3, 3, 0}), 0, 1);
    assert_orders(knot, 2, 2, 0);
    assert_near(knot.continuity.angle.value, 45, 1e-12);
}

TEST(a_repeated_point_of_a_polyline_hides_no_corner) {
    for (size_t i = 0; i < 2; i++) {
        kw_knot knot = knot_of(AXIS(1, 0, 0, 1, 2, 3, 3),
                               POINTS({0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 1, 0}), i, 2);
        assert_near(knot.continuity.angle.value, 90, 1e-12);
    }
}

TEST(multiplicity_above_the_degree_may_leave_a_gap) {
    kw_vec3 points[] = {{0, 0, 0}, {1, 0, 0}, {1, 0.5, 0}, {2, 0.5, 0}};
    kw_knot knot = knot_of(AXIS(1, 0, 0, 1, 1, 2, 2), points, 0, 1);
    assert_orders(knot, -1, -1, -1);
    assert_near(knot.continuity.gap.value, 0.5, 1e-15);
    points[2].y = points[3].y = 0;
    assert_orders(knot_of(AXIS(1, 0, 0, 1, 1, 2, 2), points, 0, 1), -1, 1, 3);

    knot = knot_of(AXIS(1, 0, 0, 1, 1, 1, 2, 2),
                   POINTS({0, 0, 0}, {1, 0, 0}, {9, 9, 9}, {1, 0, 0}, {2, 0, 0}), 0, 1);
    assert_orders(knot, -1, 1, 3);
    assert_int_equal(knot.multiplicity, 3);
}

TEST(a_cluster_of_simple_knots_hides_no_corner) {
    kw_knot knot = knot_of(
        AXIS(3, 0, 0, 0, 0, 1, 1 + 1e-9, 1 + 2e-9, 2, 2, 2, 2),
        POINTS({-3, 0, 0}, {-2, 0, 0}, {-1, 0, 0}, {0, 0, 0}, {0, 1, 0}, {0, 2, 0}, {0, 3, 0}), 0,
        1);
    assert_int_equal(knot.multiplicity, 3);
    assert_orders(knot, 0, 0, 0);
    assert_near(knot.continuity.angle.value, 90, 1e-5);
}

TEST(near_knots_with_a_real_span_between_them_are_no_cluster) {
    kw_knot knot = knot_of(AXIS(1, 0, 0, 1, 1 + 1e-9, 2, 2),
                           POINTS({0, 0, 0}, {1, 0, 0}, {5, 0, 0}, {6, 0, 0}), 1, 2);
    assert_orders(knot, 0, 0, 3);
}

TEST(knots_in_a_cluster_with_an_end_belong_to_that_end) {
    kw_knot knot =
        knot_of(AXIS(1, 0, 0, 1e-12, 1, 2 - 1e-12, 2, 2),
                POINTS({0, 1e-9, 0}, {0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {2, 1e-9, 0}), 0, 1);
    assert_near(knot.t, 1, 0);
}

TEST(periodic_seam_keeps_the_promise_of_its_knots) {
    kw_knot seam =
        knot_of(AXIS(2, 0, 1, 2, 3, 4, 5, 6, 7, 8),
                POINTS({0, 0, 0}, {4, 0, 0}, {4, 2, 0}, {0, 3, 0}, {0, 0, 0}, {4, 0, 0}), 0, 4);
    assert_true(seam.seam && seam.multiplicity == 1);
    assert_orders(seam, 1, 1, 1);
}

/* One cubic, split in two at a third and moved far from the origin. */
static void split_cubic(kw_vec3 *points, double place) {
    kw_vec3 level[] = {{700, 500, 0}, {710.3, 507.1, 1}, {720.9, 503.7, 5}, {729.2, 491.3, 2}};
    for (int n = 0; n < 4; n++) {
        points[n] = level[0];
        points[6 - n] = level[3 - n];
        for (int i = 0; i < 3 - n; i++)
            level[i] = kw_combine(2.0 / 3, level[i], 1.0 / 3, level[i + 1]);
    }
    for (int i = 0; place > 0 && i < 7; i++)
        points[i] = xyz(round(points[i].x / place) * place, round(points[i].y / place) * place,
                        round(points[i].z / place) * place);
}

TEST(c_allows_for_the_digits_that_were_printed_and_no_more) {
    kw_axis axis = AXIS(3, 0, 0, 0, 0, 1, 1, 1, 3, 3, 3, 3);
    kw_vec3 points[7];
    split_cubic(points, 1e-4);
    assert_int_equal(knot_of(axis, points, 0, 1).c, 3);
    split_cubic(points, 0);
    assert_int_equal(knot_of(axis, points, 0, 1).c, 3);
    points[5].y += 1e-4;
    assert_int_equal(knot_of(axis, points, 0, 1).c, 1);
}

static kw_curve *zigzag(kw_model *model) {
    return sketch_curve(model, AXIS(1, 0, 0, 1, 2, 3, 4, 4),
                        POINTS({0, 0, 0}, {10, 0, 0}, {10, 10, 0}, {20, 10, 0}, {20, 20, 0}), NULL);
}

static void assert_used(kw_model *model, const char *expected) {
    kw_audit *audit = audit_of(model);
    char used[16] = {0};
    for (size_t i = 0; i < kw_audit_knot_count(audit); i++)
        used[i] = kw_audit_knot(audit, i)->used ? 'y' : 'n';
    assert_string_equal(used, expected);
    kw_audit_free(audit);
    kw_model_free(model);
}

TEST(only_knots_that_a_wire_goes_past_are_used) {
    kw_model *model = sketch_start();
    sketch_wire(model, kw_curve_trimmed(&model->arena, zigzag(model), 3 + 1e-5, 1 - 1e-5));
    zigzag(model);
    assert_used(model, "nynnnn");

    model = sketch_start();
    sketch_wire(model, kw_curve_trimmed(&model->arena, sketch_circle(model, 5), 2.5, 4.5));
    assert_used(model, "ynny");
}

TEST(curves_under_composites_offsets_and_sweeps_are_used) {
    kw_model *model = sketch_start();
    const kw_curve *members[] = {kw_curve_segment(&model->arena, xyz(0, -9, 0), xyz(0, 0, 0)),
                                 zigzag(model)};
    kw_curve *chain = kw_curve_composite(&model->arena, members, 2);
    sketch_wire(model, kw_curve_trimmed(&model->arena, chain, 0.5, 2.5));
    sketch_wire(model, kw_curve_offset(&model->arena, zigzag(model), xyz(0, 0, 1), 0.1));
    sketch_trimmed(model, kw_surface_extrusion(&model->arena, zigzag(model), xyz(0, 0, 1)),
                   POINTS({1.5, 0, 0}, {4, 0, 0}, {4, 5, 0}, {1.5, 5, 0}), 4);
    assert_used(model, "ynnyyynyy");
}

TEST(range_and_parameter_curves_limit_what_is_listed) {
    kw_model *model = sketch_start();
    zigzag(model)->range = (kw_interval){1, 2.5};
    zigzag(model);
    model->entities.items[1].parametric = true;
    assert_used(model, "y");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nine_point_circle_is_smoother_than_its_knots_promise),
        cmocka_unit_test(collinear_points_are_g1_and_c1_only_when_evenly_spaced),
        cmocka_unit_test(s_bend_is_not_g2),
        cmocka_unit_test(a_vanishing_derivative_hides_no_corner),
        cmocka_unit_test(a_repeated_point_of_a_polyline_hides_no_corner),
        cmocka_unit_test(multiplicity_above_the_degree_may_leave_a_gap),
        cmocka_unit_test(a_cluster_of_simple_knots_hides_no_corner),
        cmocka_unit_test(near_knots_with_a_real_span_between_them_are_no_cluster),
        cmocka_unit_test(knots_in_a_cluster_with_an_end_belong_to_that_end),
        cmocka_unit_test(periodic_seam_keeps_the_promise_of_its_knots),
        cmocka_unit_test(c_allows_for_the_digits_that_were_printed_and_no_more),
        cmocka_unit_test(only_knots_that_a_wire_goes_past_are_used),
        cmocka_unit_test(curves_under_composites_offsets_and_sweeps_are_used),
        cmocka_unit_test(range_and_parameter_curves_limit_what_is_listed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
