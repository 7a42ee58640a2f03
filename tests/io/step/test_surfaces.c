#include "tests/support/step_text.h"

static const double INCH = 25.4;

static void add_set(const char *items, int context) {
    step_add("#800=SHAPE_REPRESENTATION('',(#801),#%d);#801=GEOMETRIC_SET('',(%s));", context,
             items);
}

static kw_vec3 normal_of(const kw_face *face, double u, double v) {
    kw_vec3 partials[3];
    kw_surface_eval(face->surface, kw_uv_of(u, v), NULL, 1, partials);
    return kw_scale(face->reversed ? -1 : 1, kw_unit(kw_cross(partials[1], partials[2])));
}

TEST(elementary_surfaces_take_the_units_of_their_context) {
    step_add(
        "#1=PLANE('',#914);#2=CYLINDRICAL_SURFACE('',#914,2.);#3=CONICAL_SURFACE('',#914,2.,45.);");
    step_add("#4=SPHERICAL_SURFACE('',#914,2.);#5=TOROIDAL_SURFACE('',#914,5.,2.);");
    add_set("#1,#2,#3,#4,#5", 901);
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 3, 4), kw_scale(INCH, xyz(3, 4, 0)), 1e-12);
    assert_point(step_at(model, 2, 90, 4), kw_scale(INCH, xyz(0, 2, 4)), 1e-12);
    assert_point(step_at(model, 3, 90, 4), kw_scale(INCH, xyz(0, 6, 4)), 1e-12);
    assert_point(step_at(model, 4, 90, 30), kw_scale(INCH, xyz(0, sqrt(3), 1)), 1e-12);
    assert_point(step_at(model, 5, 180, 90), kw_scale(INCH, xyz(-5, 0, 2)), 1e-12);
    assert_near(model->facts.unit_mm, INCH, 0);
    /* Only the sphere and the torus have an area. */
    assert_int_equal(model->facts.faces, 2);
    step_note(model, KW_NOTE_IGNORED, "PLANE #1 has no ends");
}

TEST(a_half_angle_too_large_for_radians_is_degrees) {
    step_add("#1=CONICAL_SURFACE('',#914,2.,45.);");
    const kw_model *model = step_read();
    assert_point(step_at(model, 1, 0, 4), xyz(6, 0, 4), 1e-14);
    step_note(model, KW_NOTE_WARNING, "read as degrees");
}

TEST(tori_may_cross_their_axis) {
    step_add("#1=DEGENERATE_TOROIDAL_SURFACE('',#914,1.,2.,.T.);#2=DEGENERATE_TOROIDAL_SURFACE('',#"
             "914,1.,2.,.F.);");
    step_add("#3=TOROIDAL_SURFACE('',#914,-5.,2.);");
    add_set("#1,#2,#3", 900);
    const kw_face *faces = kw_model_root(step_read_clean())->faces.items;
    assert_near(faces[0].surface->range[1].low, -KW_TURN / 3, 1e-15);
    assert_near(faces[1].surface->range[1].high, 2 * KW_TURN / 3, 1e-15);
    assert_point(normal_of(&faces[0], 0, 0), xyz(1, 0, 0), 1e-15);
    /* The inner sheet's point (-1, 0, 0) faces away from the axis. */
    assert_point(normal_of(&faces[1], 0, KW_PI), xyz(-1, 0, 0), 1e-15);
    assert_point(normal_of(&faces[2], 0, KW_PI / 2), xyz(0, 0, -1), 1e-15);
}

TEST(swept_surfaces_keep_the_parameter_of_their_curve) {
    step_add("#1=SURFACE_OF_LINEAR_EXTRUSION('',#10,#11);#10=CIRCLE('',#914,2.);#11=VECTOR('',#913,"
             "3.);");
    step_add("#2=SURFACE_OF_REVOLUTION('',#12,#13);#12=LINE('',#14,#11);#13=AXIS1_PLACEMENT('',#"
             "910,$);");
    step_add("#14=CARTESIAN_POINT('',(2.,0.,0.));");
    add_set("#1,#2", 901);
    const kw_model *model = step_read_clean();
    for (int id = 1; id <= 2; id++)
        assert_point(step_at(model, id, 90, 2), kw_scale(INCH, xyz(0, 2, 6)), 1e-12);
}

/* A net of 3 by 2 on (x, y, x y). */
static const char *add_net(void) {
    for (int i = 0; i < 6; i++)
        step_add("#%d=CARTESIAN_POINT('',(%d,%d,%d));", 20 + i, i / 2, i % 2, i / 2 * (i % 2));
    return "((#20,#21),(#22,#23),(#24,#25))";
}

TEST(the_outer_list_of_a_net_runs_along_u) {
    static const char *const TYPES[] = {"UNIFORM", "QUASI_UNIFORM", "BEZIER"};
    const char *net = add_net();
    for (int i = 0; i < 3; i++)
        step_add("#%d=%s_SURFACE('',1,1,%s,.UNSPECIFIED.,.F.,.F.,.F.);", i + 1, TYPES[i], net);
    step_add(
        "#4=B_SPLINE_SURFACE_WITH_KNOTS('',2,1,%s,$,.F.,.F.,.F.,(3,3),(2,2),(0.,2.),(0.,1.),$);",
        net);
    step_add("#5=(B_SPLINE_SURFACE(1,1,%s,$,.F.,.F.,.F.)QUASI_UNIFORM_SURFACE()"
             "RATIONAL_B_SPLINE_SURFACE(((1.,1.),(1.,1.),(1.,3.)))REPRESENTATION_ITEM(''));",
             net);
    const kw_model *model = step_read_clean();
    for (int id = 1; id <= 4; id++)
        assert_point(step_at(model, id, 1.5, 0.5), xyz(1.5, 0.5, 0.75), 1e-15);
    assert_point(step_at(model, 5, 2, 0.5), xyz(2, 0.75, 1.5), 1e-15);
    assert_int_equal(model->facts.surfaces, 5);
}

TEST(a_rectangular_trim_runs_from_zero_in_its_own_senses) {
    step_add("#10=CYLINDRICAL_SURFACE('',#914,2.);");
    step_add("#1=RECTANGULAR_TRIMMED_SURFACE('',#10,270.,90.,5.,1.,.T.,.F.);");
    add_set("#1", 901);
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 90, 1), kw_scale(INCH, xyz(2, 0, 4)), 1e-12);
    assert_near(kw_entity_range(kw_model_find(model, 1), 0).high, 180, 1e-12);
    assert_near(kw_entity_range(kw_model_find(model, 1), 1).high, 4, 1e-12);
    assert_point(normal_of(kw_model_root(model)->faces.items, KW_TURN, 2 * INCH), xyz(-1, 0, 0),
                 1e-15);
}

TEST(an_offset_follows_the_normal_that_the_file_defines) {
    step_add("#1=OFFSET_SURFACE('',#915,2.,.F.);#2=OFFSET_SURFACE('',#10,2.,.F.);");
    step_add("#10=RECTANGULAR_TRIMMED_SURFACE('',#915,1.,0.,0.,1.,.F.,.T.);");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 3, 4), xyz(3, 4, 2), 0);
    assert_point(step_at(model, 2, 0.25, 0.5), xyz(0.75, 0.5, -2), 0);
}

TEST(a_replica_keeps_the_parameters_of_its_parent) {
    step_add("#1=SURFACE_REPLICA('',#10,#11);#10=CYLINDRICAL_SURFACE('',#914,1.);");
    step_add("#11=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,#912,#911,#910,3.,#913);");
    assert_point(step_at(step_read_clean(), 1, KW_PI / 2, 2), xyz(3, 0, 6), 1e-14);
}

TEST(a_curve_bounded_surface_is_a_face) {
    step_add("#1=CURVE_BOUNDED_SURFACE('disc',#915,(#2,#5),.F.);");
    step_add("#2=OUTER_BOUNDARY_CURVE('',(#3),.F.);#3=COMPOSITE_CURVE_SEGMENT($,.T.,#4);#4=CIRCLE('"
             "',#914,2.);");
    step_add("#5=BOUNDARY_CURVE('',(#6),.F.);#6=COMPOSITE_CURVE_SEGMENT($,.F.,#7);#7=CIRCLE('',#"
             "914,1.);");
    step_add("#8=RECTANGULAR_COMPOSITE_SURFACE('',((#9)));#9=SURFACE_PATCH(#10,$,$,.T.,.T.);");
    step_add("#10=BEZIER_SURFACE('',1,1,%s,$,.F.,.F.,.F.);", add_net());
    add_set("#1,#8", 900);
    const kw_part *part = kw_model_root(step_read_clean());
    assert_int_equal(part->faces.count, 2);
    const kw_face *face = part->faces.items;
    assert_int_equal(face->id, 1);
    assert_string_equal(face->label.name, "disc");
    assert_int_equal(face->loop_count, 2);
    assert_true(face->loops[0].outer && !face->loops[1].outer && !face->natural_outer);
    assert_true(face->loops[1].coedges[0].reversed);
    assert_int_equal(face->loops[1].coedges[0].edge->curve->id, 7);
    assert_int_equal(part->faces.items[1].id, 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elementary_surfaces_take_the_units_of_their_context),
        cmocka_unit_test(a_half_angle_too_large_for_radians_is_degrees),
        cmocka_unit_test(tori_may_cross_their_axis),
        cmocka_unit_test(swept_surfaces_keep_the_parameter_of_their_curve),
        cmocka_unit_test(the_outer_list_of_a_net_runs_along_u),
        cmocka_unit_test(a_rectangular_trim_runs_from_zero_in_its_own_senses),
        cmocka_unit_test(an_offset_follows_the_normal_that_the_file_defines),
        cmocka_unit_test(a_replica_keeps_the_parameters_of_its_parent),
        cmocka_unit_test(a_curve_bounded_surface_is_a_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
