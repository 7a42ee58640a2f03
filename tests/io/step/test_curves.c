#include "tests/support/step_text.h"

static const double INCH = 25.4;

static void add_points(void) {
    step_add("#21=CARTESIAN_POINT('',(0.,0.,0.));#22=CARTESIAN_POINT('',(2.,0.,0.));");
    step_add("#23=CARTESIAN_POINT('',(2.,2.,0.));#24=CARTESIAN_POINT('',(0.,2.,0.));#25=CARTESIAN_"
             "POINT('',(0.,2.,4.));");
}

static void assert_range(const kw_model *model, int64_t id, double low, double high) {
    kw_interval range = kw_entity_range(kw_model_find(model, id), 0);
    assert_near(range.low, low, 1e-12);
    assert_near(range.high, high, 1e-12);
}

/* As construction geometry, which has units and may have no ends. */
static void add_in_inches(const char *items) {
    step_add("#800=CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(%s),#901);", items);
}

TEST(lines_and_conics_keep_the_parameters_of_the_file) {
    add_points();
    step_add("#1=LINE('',#22,#10);#10=VECTOR('',#11,3.);#11=DIRECTION('',(0.,0.,5.));");
    step_add("#2=CIRCLE('',#914,2.);#3=ELLIPSE('',#914,1.,3.);#4=HYPERBOLA('',#914,2.,3.);#5="
             "PARABOLA('',#914,2.);");
    add_in_inches("#1,#2,#3,#4,#5");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 2, 0), kw_scale(INCH, xyz(2, 0, 6)), 1e-12);
    assert_point(step_at(model, 2, 60, 0), kw_scale(INCH, xyz(1, sqrt(3), 0)), 1e-12);
    assert_point(step_partial(model, 2, 0, 0, 1), xyz(0, 2 * INCH * KW_PI / 180, 0), 1e-15);
    assert_point(step_at(model, 3, 90, 0), xyz(0, 3 * INCH, 0), 1e-12);
    assert_point(step_at(model, 4, 1, 0), kw_scale(INCH, xyz(2 * cosh(1), 3 * sinh(1), 0)), 1e-12);
    assert_point(step_at(model, 5, 3, 0), kw_scale(INCH, xyz(18, 12, 0)), 1e-12);
}

TEST(placements_have_defaults) {
    step_add("#1=CIRCLE('',#11,1.);#11=AXIS2_PLACEMENT_3D('',#910,#911,$);");
    step_add("#2=CIRCLE('',#12,1.);#12=AXIS2_PLACEMENT_3D('',#910,#20,$);#20=DIRECTION('',(-1.,0.,"
             "0.));");
    step_add(
        "#3=CIRCLE('',#13,1.);#13=AXIS2_PLACEMENT_3D('',#910,$,#21);#21=DIRECTION('',(0.,2.,7.));");
    const kw_model *model = step_read_clean();
    for (int id = 1; id <= 3; id++)
        assert_point(step_at(model, id, 0, 0), xyz(0, 1, 0), 1e-15);
    assert_point(step_at(model, 2, KW_PI / 2, 0), xyz(0, 0, -1), 1e-15);
}

TEST(degenerate_curves_that_writers_make_are_read) {
    step_add("#1=CIRCLE('',#914,0.);#2=LINE('',#910,#10);#10=VECTOR('',#912,0.);");
    step_add("#3=CIRCLE('',#11,1.);#11=AXIS2_PLACEMENT_3D('',#910,#913,#12);#12=DIRECTION('',(0.,0."
             ",0.));");
    step_add("#4=COMPOSITE_CURVE('',(#13,#14),.F.);#13=COMPOSITE_CURVE_SEGMENT($,.T.,#5);");
    step_add("#14=COMPOSITE_CURVE_SEGMENT($,.T.,#3);#5=TRIMMED_CURVE('',#2,(1.),(1.),.T.,$);");
    const kw_model *model = step_read();
    assert_int_equal(model->notes.count, 1);
    step_note(model, KW_NOTE_WARNING, "VECTOR #10 has the magnitude 0");
    assert_point(step_at(model, 1, 1, 0), xyz(0, 0, 0), 0);
    assert_point(step_at(model, 2, 3, 0), xyz(0, 3, 0), 0);
    assert_point(step_at(model, 4, KW_PI, 0), xyz(-1, 0, 0), 1e-15);
}

static void assert_knots(const kw_model *model, int64_t id, const double *knots, size_t count) {
    const kw_axis *axis = kw_model_find(model, id)->spline->axes;
    assert_int_equal(axis->knot_count, count);
    for (size_t i = 0; i < count; i++)
        assert_near(axis->knots[i], knots[i], 0);
}

TEST(types_imply_knots) {
    static const char *const TYPES[] = {"UNIFORM", "QUASI_UNIFORM", "BEZIER"};
    add_points();
    for (int i = 0; i < 3; i++)
        step_add("#%d=%s_CURVE('',2,(#21,#22,#23,#24,#25),.UNSPECIFIED.,.F.,.F.);", i + 1,
                 TYPES[i]);
    step_add("#4=(BEZIER_CURVE()B_SPLINE_CURVE(2,(#22,#23,#24),$,.F.,.F.)RATIONAL_B_SPLINE_CURVE(("
             "1.,1.,2.)));");
    const kw_model *model = step_read_clean();
    assert_knots(model, 1, (double[]){-2, -1, 0, 1, 2, 3, 4, 5}, 8);
    assert_knots(model, 2, (double[]){0, 0, 0, 1, 2, 3, 3, 3}, 8);
    assert_knots(model, 3, (double[]){0, 0, 0, 1, 1, 2, 2, 2}, 8);
    assert_point(step_at(model, 1, 0, 0), xyz(1, 0, 0), 1e-15);
    assert_point(step_at(model, 4, 0.5, 0), xyz(1.2, 1.6, 0), 1e-15);
}

TEST(knots_are_kept_as_written) {
    add_points();
    step_add("#1=B_SPLINE_CURVE_WITH_KNOTS('',1,(#21,#22,#23,#24),$,.F.,.F.,(2,1,1,1,1),(5.,7.,7.,"
             "8.,9.),$);");
    const kw_model *model = step_read_clean();
    assert_knots(model, 1, (double[]){5, 5, 7, 7, 8, 9}, 6);
    assert_range(model, 1, 5, 8);
}

TEST(one_period_of_knots_makes_a_closed_spline) {
    add_points();
    step_add("#1=B_SPLINE_CURVE_WITH_KNOTS('',2,(#21,#22,#23,#24),$,.T.,.F.,(1,1,1,1,1),(0.,1.,2.,"
             "3.,4.),$);");
    const kw_model *model = step_read_clean();
    assert_knots(model, 1, (double[]){-2, -1, 0, 1, 2, 3, 4, 5, 6}, 9);
    assert_point(step_at(model, 1, 3, 0), xyz(0, 1, 0), 1e-15);
    assert_near(kw_model_find(model, 1)->curve->period, 4, 0);
}

TEST(a_trimmed_curve_runs_from_zero_in_its_own_sense) {
    add_points();
    step_add("#10=CIRCLE('',#914,2.);");
    step_add(
        "#1=TRIMMED_CURVE('',#10,(PARAMETER_VALUE(270.)),(PARAMETER_VALUE(90.)),.T.,.PARAMETER.);");
    step_add("#2=TRIMMED_CURVE('',#10,(#22),(#24),.F.,.CARTESIAN.);");
    step_add("#3=TRIMMED_CURVE('',#10,(#22,PARAMETER_VALUE(0.)),(PARAMETER_VALUE(360.),#22),.T.,."
             "UNSPECIFIED.);");
    /* Radians in a file of degrees: the point puts it right. */
    step_add("#4=TRIMMED_CURVE('',#10,(#22,PARAMETER_VALUE(0.)),(#24,PARAMETER_VALUE(1.5708)),.T.,."
             "UNSPECIFIED.);");
    add_in_inches("#1,#2,#3,#4");
    const kw_model *model = step_read_clean();
    assert_range(model, 1, 0, 180);
    assert_point(step_at(model, 1, 90, 0), xyz(2 * INCH, 0, 0), 1e-12);
    assert_range(model, 2, 0, 270);
    assert_point(step_at(model, 2, 90, 0), xyz(0, -2 * INCH, 0), 1e-12);
    assert_range(model, 3, 0, 360);
    assert_range(model, 4, 0, 90);
}

TEST(a_composite_curve_adds_up_the_parameters_of_its_segments) {
    add_points();
    step_add("#1=COMPOSITE_CURVE('',(#2,#3,#4),.F.);");
    step_add("#2=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#12);#12=POLYLINE('',(#22,#21));");
    step_add("#3=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#13);#10=CIRCLE('',#914,2.);");
    step_add(
        "#13=TRIMMED_CURVE('',#10,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(90.)),.T.,.PARAMETER.);");
    step_add("#4=REPARAMETRISED_COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,#14,4.);#14=POLYLINE(''"
             ",(#24,#25));");
    add_in_inches("#1");
    const kw_model *model = step_read_clean();
    assert_range(model, 1, 0, 95);
    assert_point(step_at(model, 1, 0.25, 0), xyz(0.5 * INCH, 0, 0), 1e-12);
    assert_point(step_at(model, 1, 61, 0), kw_scale(INCH, xyz(1, sqrt(3), 0)), 1e-12);
    assert_point(step_at(model, 1, 92, 0), kw_scale(INCH, xyz(0, 2, 1)), 1e-12);
}

TEST(offsets_and_replicas_move_their_basis) {
    add_points();
    step_add("#10=CIRCLE('',#914,2.);#1=OFFSET_CURVE_3D('',#10,0.5,.F.,#913);#2=OFFSET_CURVE_2D('',"
             "#10,-1.,.F.);");
    step_add("#3=CURVE_REPLICA('',#10,#11);#11=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#912,#"
             "911,#25,3.,#913);");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 0, 0), xyz(1.5, 0, 0), 1e-15);
    assert_point(step_at(model, 2, 0, 0), xyz(3, 0, 0), 1e-15);
    assert_point(step_at(model, 3, 0, 0), xyz(0, 8, 4), 1e-14);
    assert_point(step_at(model, 3, KW_PI / 2, 0), xyz(6, 2, 4), 1e-14);
}

TEST(curves_in_parameters_get_no_units) {
    step_add(
        "#1=TRIMMED_CURVE('',#2,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(1.)),.T.,.PARAMETER.);");
    step_add("#2=SURFACE_CURVE('',#3,(#3),.PCURVE_S1.);#3=PCURVE('',#4,#5);#4=CYLINDRICAL_SURFACE('"
             "',#914,1.);");
    step_add("#5=DEFINITIONAL_REPRESENTATION('',(#6),$);#6=BEZIER_CURVE('',1,(#7,#8),$,.F.,.F.);");
    step_add("#7=CARTESIAN_POINT('',(0.,0.));#8=CARTESIAN_POINT('',(180.,4.));");
    step_add("#9=BEZIER_CURVE('unused',1,(#8,#7),$,.F.,.F.);");
    add_in_inches("#1");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 0.5, 0), kw_scale(INCH, xyz(0, 1, 2)), 1e-12);
    for (int id = 6; id <= 9; id += 3) {
        assert_true(kw_model_find(model, id)->parametric);
        assert_point(step_at(model, id, 0.5, 0), xyz(90, 2, 0), 0);
    }
    assert_false(kw_model_find(model, 1)->parametric);
}

TEST(points_may_lie_on_curves_and_surfaces) {
    add_points();
    step_add("#1=POLYLINE('',(#2,#3,#4));#2=POINT_ON_CURVE('',#10,90.);#10=CIRCLE('',#914,2.);");
    step_add("#3=POINT_ON_SURFACE('',#915,3.,4.);#4=POINT_REPLICA('',#22,#11);");
    step_add("#11=CARTESIAN_TRANSFORMATION_OPERATOR_3D('',$,$,#25,$,$);");
    add_in_inches("#1");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 0, 0), xyz(0, 2 * INCH, 0), 1e-12);
    assert_point(step_at(model, 1, 1, 0), kw_scale(INCH, xyz(3, 4, 0)), 1e-12);
    assert_point(step_at(model, 1, 2, 0), kw_scale(INCH, xyz(2, 2, 4)), 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_and_conics_keep_the_parameters_of_the_file),
        cmocka_unit_test(placements_have_defaults),
        cmocka_unit_test(degenerate_curves_that_writers_make_are_read),
        cmocka_unit_test(types_imply_knots),
        cmocka_unit_test(knots_are_kept_as_written),
        cmocka_unit_test(one_period_of_knots_makes_a_closed_spline),
        cmocka_unit_test(a_trimmed_curve_runs_from_zero_in_its_own_sense),
        cmocka_unit_test(a_composite_curve_adds_up_the_parameters_of_its_segments),
        cmocka_unit_test(offsets_and_replicas_move_their_basis),
        cmocka_unit_test(curves_in_parameters_get_no_units),
        cmocka_unit_test(points_may_lie_on_curves_and_surfaces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
