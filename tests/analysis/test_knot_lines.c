#include <knotwise/audit.h>

#include "analysis/knots/measure.h"
#include "tests/support/sketch.h"

typedef struct result {
    kw_knot knots[8];
    size_t count;
} result;

/* The knots in one direction; frees the model. */
static result audited(kw_model *model, int direction) {
    kw_audit *audit = kw_audit_model(sketch_finish(model), NULL, NULL);
    assert_non_null(audit);
    result found = {0};
    for (size_t i = 0; i < kw_audit_knot_count(audit); i++)
        if (kw_audit_knot(audit, i)->direction == direction &&
            found.count < KW_COUNT_OF(found.knots))
            found.knots[found.count++] = *kw_audit_knot(audit, i);
    kw_audit_free(audit);
    kw_model_free(model);
    return found;
}

/* Two flat strips, the second of which rises by a hat function 0.1 mm wide at y = 30 of 100. */
static kw_surface *narrow_crease(kw_model *model) {
    static const double Y[] = {0, 29.95, 30, 30.05, 100};
    kw_vec3 net[15];
    for (int j = 0; j < 5; j++)
        for (int i = 0; i < 3; i++)
            net[3 * j + i] = xyz(10 * i, Y[j], i == 2 && j == 2 ? 10 * tan(2 * KW_DEGREE) : 0);
    return sketch_surface(model, AXIS(1, 0, 0, 10, 20, 20),
                          AXIS(1, 0, 0, 29.95, 30, 30.05, 100, 100), net, NULL);
}

TEST(defect_in_a_thousandth_of_a_line_is_found_and_placed) {
    kw_model *model = sketch_start();
    sketch_face(model, narrow_crease(model));
    kw_knot knot = audited(model, 0).knots[0];
    assert_int_equal(knot.continuity.verdict, KW_VERDICT_KINK);
    assert_int_equal(knot.c, 0);
    assert_near(knot.continuity.angle.value, 2, 1e-12);
    assert_point(knot.point, xyz(10, 30, 0), 1e-12);
}

static kw_knot crease_within(double right, double bottom) {
    kw_model *model = sketch_start();
    sketch_trimmed(model, narrow_crease(model),
                   POINTS({1, bottom, 0}, {right, bottom, 0}, {right, 90, 0}, {1, 90, 0}), 4);
    return audited(model, 0).knots[0];
}

TEST(only_what_a_face_covers_is_measured) {
    kw_knot over = crease_within(19, 20), beside = crease_within(19, 40);
    assert_true(over.used && over.continuity.g == 0);
    assert_true(beside.used && beside.continuity.g == 3 && beside.c == 1);
    assert_false(crease_within(9, 20).used);
    assert_false(crease_within(10 + 1e-4, 20).used);
}

TEST(sphere_is_g3_from_pole_to_pole_and_across_its_seam) {
    static const double RADII[] = {0, 5, 5, 5, 0}, HEIGHTS[] = {-5, -5, 0, 5, 5};
    kw_model *model = sketch_start();
    const kw_spline *circle = sketch_circle(model, 1)->spline;
    model->entities.items[0].parametric = true;
    kw_vec3 net[45];
    double weights[45];
    uint64_t seed = 3;
    for (int n = 0; n < 45; n++) {
        net[n] = kw_scale(RADII[n / 9], kw_load3(circle->points + 3 * (n % 9)));
        net[n].z = HEIGHTS[n / 9] + random_real(&seed, -1e-11, 1e-11);
        weights[n] = circle->weights[n % 9] * circle->weights[n / 9];
    }
    sketch_face(model, sketch_surface(model, circle->axes[0], AXIS(2, 0, 0, 0, 1, 1, 2, 2, 2), net,
                                      weights));
    result found = audited(model, 0);
    assert_int_equal(found.count, 4);
    assert_true(found.knots[0].seam);
    for (size_t i = 0; i < 4; i++) {
        assert_true(found.knots[i].used);
        assert_int_equal(found.knots[i].c, 1);
        assert_int_equal(found.knots[i].continuity.g, 3);
    }
}

TEST(rectangle_that_reaches_past_a_seam_covers_both_sides_of_it) {
    /* A square tube of two lengths, which flares at its second corner only. */
    kw_model *model = sketch_start();
    kw_vec3 net[15];
    for (int n = 0; n < 15; n++) {
        int corner = n % 5 % 4, level = n / 5;
        net[n] = xyz(corner == 1 || corner == 2 ? 10 : 0, corner >= 2 ? 10 : 0, 10 * level);
    }
    net[11].y = -1;
    kw_surface part =
        *sketch_surface(model, sketch_axis(model, 1, 4), sketch_axis(model, 1, 2), net, NULL);
    part.range[0] = (kw_interval){0.8, 1.2};
    sketch_face(model, &part);
    kw_knot knot = audited(model, 1).knots[0];
    assert_true(knot.used);
    assert_near(knot.continuity.angle.value, atan(0.08) / KW_DEGREE, 1e-9);
}

TEST(equal_rows_hide_no_crease_under_any_order) {
    for (int direction = 0; direction < 2; direction++) {
        kw_model *model = sketch_start();
        kw_axis axes[] = {sketch_axis(model, 4, 2), sketch_axis(model, 1, 1)};
        kw_vec3 net[12];
        for (int i = 0; i < 6; i++)
            for (int j = 0; j < 2; j++)
                net[direction ? 2 * i + j : 6 * j + i] = xyz(i == 0   ? -3.1
                                                             : i == 5 ? 4.3
                                                                      : 0.1,
                                                             7 * j, i == 5 ? 4.2 : 0);
        sketch_surface(model, axes[direction], axes[1 - direction], net, NULL);
        kw_knot knot = audited(model, direction).knots[0];
        assert_int_equal(knot.c, 3);
        assert_near(knot.continuity.angle.value, 45, 1e-9);
    }
}

/* A gently rippled sheet with one knot of some multiplicity in one direction. */
static kw_spline *rippled(kw_model *model, uint64_t *seed, int direction, int multiplicity,
                          bool rational) {
    enum { SPANS = 14, MOST = 8 * (SPANS + 3) };
    double knots[12] = {0}, weights[MOST];
    for (int i = 4; i < 12; i++)
        knots[i] = i < 4 + multiplicity ? 0.4 : 1;
    kw_axis axes[2];
    axes[direction] = (kw_axis){3, 8 + (size_t)multiplicity, knots};
    axes[1 - direction] = sketch_axis(model, 3, SPANS);
    kw_vec3 net[MOST];
    int row = (int)kw_axis_point_count(axes), count = (4 + multiplicity) * (SPANS + 3);
    for (int n = 0; n < count; n++) {
        int i = n % row, j = n / row;
        net[n] = xyz(10 * i + 3 * j + random_real(seed, -1, 1), 10 * j + random_real(seed, -1, 1),
                     random_real(seed, -1, 1));
        weights[n] = random_real(seed, 0.9, 1.1);
    }
    return sketch_spline(model, 2, axes, net, rational ? weights : NULL);
}

static kw_jump plain_jump(const kw_spline *spline, int direction, double along) {
    kw_section sections[2];
    for (kw_side side = KW_RIGHT; side <= KW_LEFT; side++) {
        kw_vec3 partials[10];
        double at[2] = {along, along};
        kw_side sides[2] = {KW_RIGHT, KW_RIGHT};
        at[direction] = 0.4;
        sides[direction] = side;
        kw_spline_vectors(spline, at, sides, 3, partials);
        sections[side] = kw_section_of(partials, 3, partials[KW_SV - direction], false);
    }
    return kw_surface_jump(&sections[0], &sections[1]);
}

static double leading(int multiplicity, double gap, double angle, double curvature, double rate) {
    return multiplicity == 1   ? rate
           : multiplicity == 2 ? curvature
           : multiplicity == 3 ? angle
                               : gap;
}

TEST(peaks_match_dense_evaluation_of_both_sides) {
    uint64_t seed = 11;
    for (int trial = 0; trial < 32; trial++) {
        int direction = trial % 2, multiplicity = 1 + trial / 2 % 4;
        kw_model *model = sketch_start();
        const kw_spline *spline = rippled(model, &seed, direction, multiplicity, trial / 8 % 2);
        double most = 0;
        for (int i = 0; i <= 14 * 40; i++) {
            kw_jump j = plain_jump(spline, direction, i / (14 * 40.0));
            most = kw_max(most, leading(multiplicity, j.gap, j.angle, j.curvature, j.rate));
        }
        kw_knot knot = audited(model, direction).knots[0];
        kw_continuity *c = &knot.continuity;
        assert_int_equal(knot.c, 3 - multiplicity);
        assert_int_equal(c->g, 3 - multiplicity);
        assert_near(
            leading(multiplicity, c->gap.value, c->angle.value, c->curvature.value, c->rate.value),
            most, 0.004 * most);
    }
}

TEST(no_place_in_a_span_exceeds_its_bound) {
    uint64_t seed = 12;
    kw_knot_gauge *gauge = calloc(1, sizeof *gauge);
    assert_non_null(gauge);
    for (int trial = 0; trial < 8; trial++) {
        int multiplicity = 1 + trial % 2;
        kw_model *model = sketch_start();
        const kw_spline *spline = rippled(model, &seed, 0, multiplicity, false);
        kw_sites sites = kw_sites_of(spline, 0, (kw_interval){0, 1}, false, 0.01);
        assert_true(kw_sites_next(&sites));
        kw_knot_gauge_aim(gauge, spline, 0, 1);
        gauge->net.cut.site = sites.site;
        gauge->net.end = spline->counts[1];
        assert_true(kw_net_fill(&gauge->net, 3));
        for (int i = 0; i < 140; i++) {
            kw_jump jump = plain_jump(spline, 0, (i + 0.5) / 140);
            double bound = kw_leading_jump_bound(&gauge->net, 3 + (size_t)i / 10);
            assert_true(isfinite(bound) &&
                        (multiplicity == 1 ? jump.rate : jump.curvature) <= bound);
        }
        kw_model_free(model);
    }
    kw_knot_gauge_free(gauge);
    free(gauge);
}

TEST(results_do_not_depend_on_the_threads) {
    enum { SIDE = 170 };
    uint64_t seed = 4;
    kw_model *model = sketch_start();
    kw_vec3 *net = KW_NEW(&model->arena, kw_vec3, SIDE * SIDE);
    assert_non_null(net);
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++)
            net[SIDE * j + i] = xyz(i, j, random_real(&seed, 0, 0.01));
    kw_axis axis = sketch_axis(model, 3, SIDE - 3);
    sketch_surface(model, axis, axis, net, NULL);
    kw_audit_options options = kw_audit_defaults();
    options.jobs = 1;
    kw_audit *one = kw_audit_model(sketch_finish(model), &options, NULL);
    options.jobs = 3;
    kw_audit *three = kw_audit_model(model, &options, NULL);
    assert_int_equal(kw_audit_knot_count(three), 2 * (SIDE - 4));
    for (size_t i = 0; i < kw_audit_knot_count(one); i++) {
        assert_near(kw_audit_knot(three, i)->t, axis.knots[4 + i % (SIDE - 4)], 0);
        assert_near(kw_audit_knot(three, i)->continuity.rate.value,
                    kw_audit_knot(one, i)->continuity.rate.value, 0);
    }
    kw_audit_free(one);
    kw_audit_free(three);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defect_in_a_thousandth_of_a_line_is_found_and_placed),
        cmocka_unit_test(only_what_a_face_covers_is_measured),
        cmocka_unit_test(sphere_is_g3_from_pole_to_pole_and_across_its_seam),
        cmocka_unit_test(rectangle_that_reaches_past_a_seam_covers_both_sides_of_it),
        cmocka_unit_test(equal_rows_hide_no_crease_under_any_order),
        cmocka_unit_test(peaks_match_dense_evaluation_of_both_sides),
        cmocka_unit_test(no_place_in_a_span_exceeds_its_bound),
        cmocka_unit_test(results_do_not_depend_on_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
