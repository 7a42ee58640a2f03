#include "tests/support/step_text.h"

#include <string.h>

/* Face 2, on surface 1, in a shell with a sound face. */
static void add_faces(void) {
    step_add("#2=ADVANCED_FACE('',(),#1,.T.);#3=ADVANCED_FACE('',(),#4,.T.);#4=SPHERICAL_SURFACE(''"
             ",#914,1.);");
    step_add("#5=CLOSED_SHELL('',(#2,#3));#6=MANIFOLD_SOLID_BREP('',#5);#7=SHAPE_REPRESENTATION('',"
             "(#6),#900);");
}

#define NET "((#910,#910),(#910,#910)),$,.F.,.F.,.F."

TEST(a_bad_entity_costs_only_its_face_and_is_named) {
    static const char *const CASES[][2] = {
        {"SPHERICAL_SURFACE('',#914,-2.)",
         "SPHERICAL_SURFACE #1 has the radius -2; it must be positive"},
        {"SPHERICAL_SURFACE('',#914,1.E999)",
         "has 1.E999 as its radius, which is not a finite number"},
        {"SPHERICAL_SURFACE('',#914,1.5x)", "has 1.5x as its radius"},
        {"SPHERICAL_SURFACE('',#914)", "has no radius"},
        {"SPHERICAL_SURFACE('',#99,1.)", "has #99 as its position, which is not in the file"},
        {"SPHERICAL_SURFACE('',#910,1.)", "CARTESIAN_POINT is no kind of PLACEMENT"},
        {"SPHERICAL_SURFACE('',#914,(1.)", "#1 has brackets or apostrophes that do not match"},
        {"SPHERICAL_SURFACE('open,#914,1.)", "#1 is not written out in full"},
        {"PLANE('',#8);#8=AXIS2_PLACEMENT_3D('',#910,#9,$);#9=DIRECTION('',(0.,0.,0.))",
         "DIRECTION #9 has length 0"},
        {"PLANE('',#8);#8=AXIS2_PLACEMENT_3D('',#9,$,$);#9=CARTESIAN_POINT('',(1,5,0,0))",
         "#9 has 4 coordinates"},
        {"PLANE('',#8);#8=AXIS2_PLACEMENT_3D('',#9,$,$);#9=POINT_REPLICA('',#910,#10);"
         "#10=CARTESIAN_TRANSFORMATION_OPERATOR_3D('',$,$,#9,$,$)",
         "#1 is built on itself"},
        {"OFFSET_SURFACE('',#1,1.,.F.)", "#1 is built on itself"},
        {"(BLEND_SURFACE(1.)SURFACE())",
         "BLEND_SURFACE #1 is a kind of surface that cannot be read"},
        {"BEZIER_SURFACE('',40,1," NET ")", "has degree 40 in u; the limit is 32"},
        {"UNIFORM_SURFACE('',1,2," NET ")", "has 2 control points in v; degree 2 needs at least 3"},
        {"BEZIER_SURFACE('',1,1,((#910,#910),(#910)),$,.F.,.F.,.F.)",
         "has 1 control points in row 2; it needs 2"},
        {"B_SPLINE_SURFACE_WITH_KNOTS('',1,1," NET ",(2,2),(2,999999999),(0.,1.),(0.,1.),$)",
         "has 1000000001 knots in v; 2 control points of degree 1 need 4"},
        {"B_SPLINE_SURFACE_WITH_KNOTS('',1,1," NET ",(2,2),(2,2),(0.),(0.,1.),$)",
         "has 1 knot values and 2 multiplicities"},
        {"B_SPLINE_SURFACE_WITH_KNOTS('',1,1," NET ",(2,2),(2,2),(1.,0.),(0.,1.),$)",
         "knots must not decrease"},
        {"(BEZIER_SURFACE()B_SPLINE_SURFACE(1,1," NET
         ")RATIONAL_B_SPLINE_SURFACE(((1.,1.),(0.,1.))))",
         "weights must be positive"},
    };
    for (size_t i = 0; i < KW_COUNT_OF(CASES); i++) {
        step_add("#1=%s;", CASES[i][0]);
        add_faces();
        const kw_model *model = step_read();
        const kw_note *note = step_note(model, KW_NOTE_SKIPPED, CASES[i][1]);
        assert_contains(note->message, "; ADVANCED_FACE #2");
        assert_int_equal(note->line, 8);
        assert_string_equal(note->file, "t.stp");
        assert_false(model->facts.complete);
        assert_int_equal(model->notes.count, 1);
        assert_int_equal(model->facts.solids, 1);
        assert_int_equal(kw_model_root(model)->shells.items[0].face_count, 1);
        assert_int_equal(kw_model_root(model)->faces.items[0].id, 3);
    }
}

TEST(lines_are_counted_whatever_ends_them) {
    step_add("\r\n\r\r\n#1=SPHERICAL_SURFACE('',#914,0.);");
    add_faces();
    assert_int_equal(step_note(step_read(), KW_NOTE_SKIPPED, "radius")->line, 11);
}

TEST(a_bad_spline_that_nothing_uses_is_skipped_unless_it_is_a_pcurve) {
    step_add("#1=BEZIER_CURVE('',3,(#910,#910),$,.F.,.F.);");
    step_add("#2=BEZIER_CURVE('',3,(#3,#3),$,.F.,.F.);#3=CARTESIAN_POINT('',(0.,0.));");
    const kw_model *model = step_read();
    step_note(model, KW_NOTE_SKIPPED, "#1 has 2 control points");
    step_note(model, KW_NOTE_WARNING, "#2 has 2 control points");
}

TEST(damage_between_instances_is_reported) {
    step_add(
        "#1=CIRCLE('',#914,1.);#1=CIRCLE('',#914,2.);#2=CIRCLE('',#914,1.);#2=CIRCLE('',#914,1.);");
    step_add("<<<<<<< HEAD\n#3=CIRCLE('',#914,\n#4=CIRCLE('',#914,4.);");
    const kw_model *model = step_read();
    step_note(model, KW_NOTE_SKIPPED, "#1 has the number of an earlier instance");
    step_note(model, KW_NOTE_WARNING, "#2 is written twice");
    assert_int_equal(step_note(model, KW_NOTE_SKIPPED, "no instance")->line, 9);
    assert_int_equal(step_note(model, KW_NOTE_SKIPPED, "#3 is not written out in full")->line, 10);
    assert_near(step_at(model, 1, 0, 0).x, 1, 0);
    assert_near(step_at(model, 4, 0, 0).x, 4, 0);
}

TEST(a_file_cut_at_any_length_is_never_complete) {
    step_add("#1=(BEZIER_SURFACE()B_SPLINE_SURFACE(1,1," NET
             ")REPRESENTATION_ITEM('a''\\S\\''));/* ; */");
    add_faces();
    const char *text = step_end();
    assert_true(step_read_text(text, NULL)->facts.complete);
    for (size_t size = 1; size < strlen(text); size++) {
        char *cut = malloc(size);
        assert_non_null(cut);
        memcpy(cut, text, size);
        kw_model *model = kw_read_memory(cut, size, "t.stp", NULL, NULL);
        free(cut);
        if (model)
            step_note(model, KW_NOTE_SKIPPED, "cut short");
        assert_true(model || size < strlen("ISO-10303-21"));
        kw_model_free(model);
    }
}

/* Each of these would take minutes if a token made the scan look far ahead and come back. */
TEST(strings_and_comments_that_never_close_are_passed_once) {
    static const char *const PATTERNS[] = {"#1=A(';/*)", "' /*", "A('x);", ";\\S\\'", ";#1/*"};
    for (size_t n = 0; n < KW_COUNT_OF(PATTERNS); n++) {
        step_add("#1=CIRCLE('',#914,1.);");
        for (int i = 0; i < 10000; i++)
            step_add("%1$s%1$s%1$s%1$s", PATTERNS[n]);
        assert_false(step_read()->facts.complete);
    }
}

TEST(geometry_nests_only_so_deep) {
    step_add("#1000=PLANE('',#914);");
    for (int id = 1001; id <= 1040; id++)
        step_add("#%d=RECTANGULAR_TRIMMED_SURFACE('',#%d,0.,1.,0.,1.,.T.,.T.);", id, id - 1);
    const kw_model *model = step_read();
    assert_non_null(kw_model_find(model, 1000 + KW_MAX_SHAPE_DEPTH));
    assert_null(kw_model_find(model, 1001 + KW_MAX_SHAPE_DEPTH));
    step_note(model, KW_NOTE_WARNING, "limit of 32 levels");
}

TEST(composites_of_composites_are_bounded) {
    step_add("#1000=CIRCLE('',#914,1.);");
    for (int id = 1002; id <= 1060; id += 2)
        step_add("#%d=COMPOSITE_CURVE('',(#%d,#%d),.F.);#%d=COMPOSITE_CURVE_SEGMENT($,.T.,#%d);",
                 id, id - 1, id - 1, id - 1, id - 2);
    step_add("#1=SHAPE_REPRESENTATION('',(#1060),#900);");
    step_note(step_read(), KW_NOTE_SKIPPED, "#1022 is made of more than the limit of");
}

TEST(a_file_that_reads_one_large_instance_over_and_over_is_refused) {
    step_add("#1=CARTESIAN_POINT('',(0.,0.,0.));%200000s#2=POLYLINE('',(#1", "");
    for (int i = 0; i < 1000; i++)
        step_add(",#1");
    step_add("));");
    const char *text = step_end();
    kw_error error;
    assert_null(kw_read_memory(text, strlen(text), "t.stp", NULL, &error));
    assert_int_equal(error.status, KW_ERROR_LIMIT);
    assert_contains(error.message, "t.stp: ");
    assert_contains(error.message, "limit of 64 times");
}

static uint64_t digest_of(const kw_model *model) {
    uint64_t digest = model->facts.faces;
    for (size_t i = 0; i < model->notes.count; i++)
        for (const char *c = model->notes.items[i].message; *c; c++)
            digest = 31 * digest + (unsigned char)*c;
    for (size_t i = 0; i < model->entities.count; i++)
        digest = 31 * digest + (uint64_t)model->entities.items[i].id;
    const kw_part *part = kw_model_root(model);
    for (size_t i = 0; i < part->faces.count; i++)
        digest = 31 * digest + (uint64_t)part->faces.items[i].id +
                 (uint64_t)part->faces.items[i].loops->coedges->edge->start->id;
    return digest;
}

TEST(the_model_is_the_same_for_any_number_of_threads) {
    for (int id = 1000; id < 31000; id += 100) {
        step_add_cube(id, 0, id % 700);
        step_add("#%d=FACETED_BREP('',#%d);#%d=CIRCLE('',#914,%d.);", id + 50, id, id + 51,
                 id % 300);
    }
    const char *text = step_end();
    kw_read_options options = kw_read_defaults();
    options.jobs = 1;
    uint64_t digest = digest_of(step_read_text(text, &options));
    for (options.jobs = 2; options.jobs <= 4; options.jobs += 2)
        assert_int_equal(digest_of(step_read_text(text, &options)), digest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_entity_costs_only_its_face_and_is_named),
        cmocka_unit_test(lines_are_counted_whatever_ends_them),
        cmocka_unit_test(a_bad_spline_that_nothing_uses_is_skipped_unless_it_is_a_pcurve),
        cmocka_unit_test(damage_between_instances_is_reported),
        cmocka_unit_test(a_file_cut_at_any_length_is_never_complete),
        cmocka_unit_test(strings_and_comments_that_never_close_are_passed_once),
        cmocka_unit_test(geometry_nests_only_so_deep),
        cmocka_unit_test(composites_of_composites_are_bounded),
        cmocka_unit_test(a_file_that_reads_one_large_instance_over_and_over_is_refused),
        cmocka_unit_test(the_model_is_the_same_for_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
