/* Each type of curve, in the parameters that the standard gives it. */
#include "tests/support/check.h"
#include "tests/support/iges_text.h"

#define INCHES "G|1.,1,2HIN"
#define PARABOLA "126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,1,0,0,2,4,0" /* (2t, 4t^2, 0) */
#define QUARTER_TURN "124,0,-1,0,0,1,0,0,0,0,0,1,0"

static const double TIGHT = 1e-13;

static void assert_range(const kw_model *model, int64_t id, double low, double high) {
    kw_interval range = kw_entity_range(kw_model_find(model, id), 0);
    assert_near(range.low, low, TIGHT);
    assert_near(range.high, high, TIGHT);
}

static void assert_skipped(kw_model *model, const char *cause) {
    assert_int_equal(note_saying(model, cause)->kind, KW_NOTE_SKIPPED);
    kw_model_free(model);
}

TEST(an_arc_has_the_absolute_angle_as_its_parameter) {
    kw_model *model =
        IGES(INCHES, "100,3,1,1,1,-1,1,3", "100,0,0,0,0,2,0,2", "100,0,0,0,1,-1E-16,1,0");
    assert_range(model, 1, 1.5 * KW_PI, 2.5 * KW_PI);
    assert_point(entity_point(model, 1, KW_TURN, 0), kw_scale(25.4, xyz(3, 1, 3)), TIGHT);
    assert_range(model, 3, KW_PI / 2, 2.5 * KW_PI);
    assert_range(model, 5, 0, KW_TURN);
    kw_model_free(model);
}

TEST(a_line_runs_from_0_to_1_and_endless_ones_are_no_wires) {
    kw_model *model = IGES("110,1,0,0,3,0,0", "form=1|110,0,0,0,0,2,0", "form=2|110,0,0,0,0,0,2");
    assert_range(model, 1, 0, 1);
    assert_point(entity_point(model, 3, 5, 0), xyz(0, 10, 0), 0);
    assert_point(entity_point(model, 5, -5, 0), xyz(0, 0, -10), 0);
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    assert_int_equal(note_saying(model, "without bounds")->count, 2);
    assert_true(model->facts.complete);
    kw_model_free(model);
}

TEST(a_composite_shifts_its_members_and_points_add_nothing) {
    kw_model *model = IGES("110,0,-1,0,2,-1,0", "116,2,-1,0", "100,0,2,0,2,-1,2,1", "102,3,1,3,5");
    assert_range(model, 7, 0, 1 + KW_PI);
    assert_point(entity_point(model, 7, 1 + KW_PI / 2, 0), xyz(3, 0, 0), TIGHT);
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    assert_int_equal(kw_model_root(model)->points.count, 0);
    kw_model_free(model);
}

TEST(point_lists_are_points_or_polylines_by_their_form) {
    kw_model *model = IGES("form=11|106,1,3,7,0,0,2,0,2,4", "form=12|106,2,2,0,0,0,2,4,6",
                           "form=13|106,3,2,0,0,0,9,9,9,2,4,6,9,9,9", "form=2|106,2,2,1,2,3,4,5,6",
                           "116,7,8,9", "form=40|106,1,3,0,0,0,1,0,2,0");
    assert_range(model, 1, 0, 2);
    assert_point(entity_point(model, 1, 1.5, 0), xyz(2, 2, 7), 0);
    assert_point(entity_point(model, 3, 0.5, 0), xyz(1, 2, 3), 0);
    assert_point(entity_point(model, 5, 0.5, 0), xyz(1, 2, 3), 0);
    const kw_part *root = kw_model_root(model);
    assert_int_equal(root->wires.count, 3);
    assert_int_equal(root->points.count, 3);
    assert_point(root->points.items[1].point, xyz(4, 5, 6), 0);
    assert_point(root->points.items[2].point, xyz(7, 8, 9), 0);
    assert_int_equal(model->facts.curves, 0);
    kw_model_free(model);
    assert_skipped(IGES("form=12|106,2,3,0,0,0,1,1,1"), "has 8 parameters; its counts need 11");
}

TEST(an_ellipse_may_be_taller_than_wide) {
    kw_model *model = IGES("104,9,0,4,0,0,-36,1,0,3,2,0");
    assert_range(model, 1, KW_PI / 2, KW_TURN);
    assert_point(entity_point(model, 1, 4, 0), xyz(2 * cos(4), 3 * sin(4), 1), TIGHT);
    kw_model_free(model);
}

TEST(a_parabola_runs_along_x_or_y_and_is_negated_when_it_runs_back) {
    kw_model *model = IGES(INCHES, "104,2,0,0,0,-1,0,0,-1,2,2,8", "104,0,0,1,1,0,0,0,-4,2,-1,-1");
    assert_range(model, 1, -1, 2);
    assert_point(entity_point(model, 1, 1.5, 0), kw_scale(25.4, xyz(1.5, 4.5, 0)), TIGHT);
    assert_range(model, 3, -2, 1);
    assert_point(entity_point(model, 3, 0.5, 0), kw_scale(25.4, xyz(-0.25, -0.5, 0)), TIGHT);
    kw_model_free(model);
}

TEST(a_hyperbola_uses_secant_and_tangent) {
    kw_model *model =
        IGES("104,9,0,-16,0,0,-144,0,4,0,5,2.25", "104,-16,0,9,0,0,-144,0,2.25,-5,0,-4");
    assert_range(model, 1, 0, atan(0.75));
    assert_point(entity_point(model, 1, 0.5, 0), xyz(4 / cos(0.5), 3 * tan(0.5), 0), TIGHT);
    assert_range(model, 3, -atan(0.75), 0);
    assert_point(entity_point(model, 3, -0.5, 0), xyz(3 * tan(0.5), -4 / cos(0.5), 0), TIGHT);
    kw_model_free(model);
}

TEST(a_conic_need_not_be_in_standard_position) {
    /* An ellipse about (1, 2), a parabola along a diagonal, and xy = 1. */
    const double k[][10] = {{5, -6, 5, 2, -14, 5, 2, 3, 0, 1},
                            {1, -2, 1, -1, -1, 0, 1, 0, 1, 3},
                            {0, 1, 0, 0, 0, -1, 2, 0.5, 0.25, 4}};
    for (size_t i = 0; i < KW_COUNT_OF(k); i++) {
        const double *c = k[i];
        char entity[128];
        kw_print(entity, sizeof entity, "104,%g,%g,%g,%g,%g,%g,0,%g,%g,%g,%g", c[0], c[1], c[2],
                 c[3], c[4], c[5], c[6], c[7], c[8], c[9]);
        kw_model *model = IGES(entity);
        kw_interval range = kw_entity_range(kw_model_find(model, 1), 0);
        kw_vec3 p = entity_point(model, 1, kw_mix(range.low, range.high, 0.3), 0);
        assert_near(c[0] * p.x * p.x + c[1] * p.x * p.y + c[2] * p.y * p.y + c[3] * p.x +
                        c[4] * p.y + c[5],
                    0, TIGHT);
        if (i > 0) {
            assert_point(entity_point(model, 1, range.low, 0), xyz(c[6], c[7], 0), TIGHT);
            assert_point(entity_point(model, 1, range.high, 0), xyz(c[8], c[9], 0), TIGHT);
        }
        kw_model_free(model);
    }
    assert_skipped(IGES("104,1,0,1,0,0,1,0,1,0,0,1"), "make no ellipse");
}

TEST(a_polynomial_curve_keeps_its_parameters) {
    /* (t, t^2, t^3) over 1, 3 and 4, with a segment of no width between. */
    kw_model *model = IGES("112,3,2,3,3,1,3,3,4,1,1,0,0,1,2,1,0,1,3,3,1,9,9,9,9,9,9,9,9,9,9,9,9,"
                           "3,1,0,0,9,6,1,0,27,27,9,1,4,1,0,0,16,8,1,0,64,48,12,1");
    assert_range(model, 1, 1, 4);
    for (int i = 4; i <= 16; i++)
        assert_point(entity_point(model, 1, i / 4.0, 0),
                     xyz(i / 4.0, i * i / 16.0, i * i * i / 64.0), TIGHT);
    assert_int_equal(kw_axis_multiplicity(kw_model_find(model, 1)->spline->axes, 3), 3);
    assert_int_equal(model->facts.curves, 1);
    kw_model_free(model);
}

TEST(a_gap_between_polynomial_segments_is_not_healed) {
    kw_model *model = IGES("112,1,0,3,2,0,1,2,0,1,0,0,0,0,0,0,0,0,0,0,1,1,0,0,1E-6,0,0,0,0,0,0,0");
    double left[3];
    kw_entity_eval(kw_model_find(model, 1), (double[]){1}, (kw_side[]){KW_LEFT}, 0, left, NULL);
    assert_point(kw_load3(left), xyz(1, 0, 0), 0);
    assert_point(entity_point(model, 1, 1, 0), xyz(1, 1e-6, 0), 0);
    kw_model_free(model);
    assert_skipped(IGES("112,1,0,3,1,1,0,0,1,0,0,0,0,0,0,0,0,0,0"), "breakpoint 0 after 1");
}

TEST(weights_count_whatever_the_flags_say) {
    kw_model *model = IGES("126,2,2,1,1,1,1,0,0,0,1,1,1,1,1,2,1,0,0,1,1,0,0,1,0,0,1,0,0,0",
                           "126,1,1,0,0,1,0,0,0,1,1,,,0,0,0,2,0,0");
    assert_point(entity_point(model, 1, 0.5, 0), xyz(0.6, 0.8, 0), 1e-15);
    assert_point(entity_point(model, 3, 0.5, 0), xyz(1, 0, 0), 0);
    kw_model_free(model);
}

TEST(a_splines_range_is_clipped_to_its_domain) {
    kw_model *model = IGES(PARABOLA ",0.25,0.5", PARABOLA ",-1,0.5", PARABOLA ",0,0", PARABOLA,
                           "126,2,2,0,0,1,0,2,3,4,6,7,8,1,1,1,0,0,0,1,0,0,2,4,0,2,8");
    assert_range(model, 1, 0.25, 0.5);
    assert_range(model, 3, 0, 0.5);
    assert_range(model, 5, 0, 1);
    assert_range(model, 7, 0, 1);
    assert_range(model, 9, 4, 6);
    kw_model_free(model);
}

TEST(a_bad_spline_says_what_is_wrong) {
    assert_skipped(IGES("126,1,1,0,0,0,0,0,1,0.5,1,1,1,0,0,0,1,1,1"), "knots must not decrease");
    assert_skipped(IGES("126,1,1,0,0,0,0,0,0,1,1,1,-1,0,0,0,1,1,1"), "has -1 as weight 1");
    assert_skipped(IGES("126,1,1,0,0,0,0,0,0,1,1,1,1,0,0"),
                   "has 14 parameters; its counts need 18");
    assert_skipped(IGES("126,999999999999,1,0,0,0,0,0"), "its counts need 5");
    assert_skipped(IGES("126,-4,1,0,0,0,0,0"), "has -3 control points");
    assert_skipped(IGES("126,99,77,0,0,0,0,0"), "has degree 77");
}

TEST(in_a_chain_the_entitys_own_matrix_acts_first) {
    kw_model *model =
        IGES(INCHES, "matrix=3|" PARABOLA, "matrix=5|124,1,0,0,10,0,1,0,0,0,0,1,0", QUARTER_TURN);
    assert_point(entity_point(model, 1, 1, 0), kw_scale(25.4, xyz(-4, 12, 0)), TIGHT);
    kw_model_free(model);
}

TEST(a_childs_matrix_acts_before_its_parents_and_may_stretch) {
    kw_model *model = IGES("matrix=3|100,0,0,0,1,0,1,0", "124,2,0,0,1,0,1,0,0,0,0,1,0",
                           "matrix=7|102,1,1", QUARTER_TURN);
    assert_point(entity_point(model, 1, 0, 0), xyz(3, 0, 0), TIGHT);
    assert_point(entity_point(model, 5, 1, 0), xyz(-sin(1), 1 + 2 * cos(1), 0), TIGHT);
    kw_model_free(model);
}

TEST(an_offset_goes_along_the_normal_cross_the_tangent) {
    kw_model *model = IGES(INCHES, "100,0,0,0,2,0,-2,0", "130,1,1,0,0,0,0.5,0,0,0,0,0,1,1,2");
    assert_range(model, 3, 1, 2);
    assert_point(entity_point(model, 3, 1.5, 0), kw_scale(25.4 * 1.5, xyz(cos(1.5), sin(1.5), 0)),
                 TIGHT);
    kw_model_free(model);
}

TEST(an_offset_tapers_by_parameter_by_length_or_by_a_function) {
    kw_model *model =
        IGES(INCHES, "110,0,0,0,10,0,0", "130,1,2,0,0,2,1,0,3,1,0,0,1,0,1",
             "130,1,2,0,0,1,1,0,3,20,0,0,1,0,1", "130,1,3,9,2,2,0,0,0,0,0,0,1,0,1", PARABOLA);
    assert_point(entity_point(model, 3, 0.5, 0), kw_scale(25.4, xyz(5, 2, 0)), TIGHT);
    assert_point(entity_point(model, 5, 0.5, 0), kw_scale(25.4, xyz(5, 1.5, 0)), TIGHT);
    assert_point(entity_point(model, 7, 0.25, 0), kw_scale(25.4, xyz(2.5, 0.25, 0)), TIGHT);
    kw_model_free(model);
}

TEST(a_taper_by_length_follows_an_uneven_curve) {
    kw_model *model = IGES(PARABOLA, "130,1,2,0,0,1,0,0,1,1,0,0,1,0,1");
    double x = 1.3, length = x / 2 * sqrt(1 + 4 * x * x) + asinh(2 * x) / 4;
    assert_near(kw_distance(entity_point(model, 3, x / 2, 0), xyz(x, x * x, 0)), length, 1e-9);
    kw_model_free(model);
}

TEST(a_bad_pointer_costs_what_needs_it_and_no_more) {
    kw_model *model =
        IGES("102,1,99", "102,1,1", "102,1,7", QUARTER_TURN, "matrix=1|" PARABOLA, PARABOLA);
    note_saying(model,
                "composite curve 1 (type 102) points at 99 for a curve, and there is no such");
    note_saying(model,
                "composite curve 3 (type 102) needs composite curve 1, which could not be read");
    note_saying(model, "points at 7 for a curve, and that is of type 124");
    note_saying(model, "curve 9 (type 126) points at 1 for a matrix");
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    kw_model_free(model);
}

TEST(cycles_are_reported) {
    assert_skipped(IGES("102,1,3", "102,1,1"), "is built on itself");
    assert_skipped(IGES("102,1,1"), "is built on itself");
    assert_skipped(IGES("matrix=3|" PARABOLA, "matrix=3|" QUARTER_TURN), "is a cycle");
    assert_skipped(IGES("102,900000000,3"), "has the count 900000000");
}

/* Composite curves, each of which uses the next once or twice, down to a line. */
static kw_model *nested(int levels, bool twice) {
    char texts[100][32];
    const char *entities[102] = {0};
    for (int i = 0; i < levels; i++) {
        kw_print(texts[i], sizeof texts[i], "102,%d,%d,%d", 1 + twice, 2 * i + 3, 2 * i + 3);
        entities[i] = texts[i];
    }
    entities[levels] = "110,0,0,0,1,0,0";
    return iges_model(iges_text(entities));
}

TEST(nesting_and_repetition_have_limits) {
    kw_model *model = nested(30, false);
    assert_point(entity_point(model, 1, 1, 0), xyz(1, 0, 0), 0);
    kw_model_free(model);
    assert_skipped(nested(100, false), "nests past the limit of 32");
    assert_skipped(nested(30, true), "repeats its pieces past the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_arc_has_the_absolute_angle_as_its_parameter),
        cmocka_unit_test(a_line_runs_from_0_to_1_and_endless_ones_are_no_wires),
        cmocka_unit_test(a_composite_shifts_its_members_and_points_add_nothing),
        cmocka_unit_test(point_lists_are_points_or_polylines_by_their_form),
        cmocka_unit_test(an_ellipse_may_be_taller_than_wide),
        cmocka_unit_test(a_parabola_runs_along_x_or_y_and_is_negated_when_it_runs_back),
        cmocka_unit_test(a_hyperbola_uses_secant_and_tangent),
        cmocka_unit_test(a_conic_need_not_be_in_standard_position),
        cmocka_unit_test(a_polynomial_curve_keeps_its_parameters),
        cmocka_unit_test(a_gap_between_polynomial_segments_is_not_healed),
        cmocka_unit_test(weights_count_whatever_the_flags_say),
        cmocka_unit_test(a_splines_range_is_clipped_to_its_domain),
        cmocka_unit_test(a_bad_spline_says_what_is_wrong),
        cmocka_unit_test(in_a_chain_the_entitys_own_matrix_acts_first),
        cmocka_unit_test(a_childs_matrix_acts_before_its_parents_and_may_stretch),
        cmocka_unit_test(an_offset_goes_along_the_normal_cross_the_tangent),
        cmocka_unit_test(an_offset_tapers_by_parameter_by_length_or_by_a_function),
        cmocka_unit_test(a_taper_by_length_follows_an_uneven_curve),
        cmocka_unit_test(a_bad_pointer_costs_what_needs_it_and_no_more),
        cmocka_unit_test(cycles_are_reported),
        cmocka_unit_test(nesting_and_repetition_have_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
