#include "tests/support/step_text.h"

#include <string.h>

/* The quarter of a circle of radius 2, as instance 1. */
static void add_arc(void) {
    step_add("#1=(BOUNDED_CURVE()B_SPLINE_CURVE(2,(#2,#3,#4),.UNSPECIFIED.,.F.,.F.)"
             "B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,1.0E+00),.UNSPECIFIED.)CURVE()"
             "RATIONAL_B_SPLINE_CURVE((1.,0.70710678118654757,1.))REPRESENTATION_ITEM('it''s "
             "\\S\\'; /*'));");
    step_add(
        "#2=CARTESIAN_POINT('',(2.,0.,0.));/* it's; #3= */#3=CARTESIAN_POINT('',(20.E-1,2.,0.));");
    step_add("#4=CARTESIAN_POINT('',(0.,2.,0.));");
}

static void assert_arc(const kw_model *model, int64_t id) {
    assert_int_equal(model->notes.count, 0);
    assert_point(step_at(model, id, 0.5, 0), xyz(sqrt(2), sqrt(2), 0), 1e-15);
}

TEST(the_header_gives_the_facts) {
    add_arc();
    const kw_model *model = step_read();
    assert_arc(model, 1);
    assert_string_equal(model->facts.system, "Modeller 7");
    assert_string_equal(model->facts.schema, "AUTOMOTIVE_DESIGN");
    assert_near(model->facts.unit_mm, 1, 0);
    assert_int_equal(model->facts.curves, 1);
}

TEST(a_line_may_end_anywhere) {
    static const char *const ENDS[] = {"\n", "\r\n", "\r"};
    add_arc();
    const char *text = step_end();
    char *wrapped = calloc(3, strlen(text) + 1);
    assert_non_null(wrapped);
    for (size_t width = 1; width < 40; width++) {
        char *out = wrapped;
        for (size_t i = 0; text[i]; i++) {
            *out++ = text[i];
            out = stpcpy(out, (i + 1) % width ? "" : ENDS[width % 3]);
        }
        const kw_model *model = step_read_text(wrapped, NULL);
        assert_arc(model, 1);
        assert_string_equal(kw_model_find(model, 1)->name, "it's §; /*");
    }
    free(wrapped);
}

TEST(comments_and_spaces_go_between_any_tokens) {
    step_add("#1 /*'*/ = /*;*/ CIRCLE /*(*/ ( /*,*/ 'a' /* ' */ , /*)*/ #2 /***/ , 2. /* #5= */ ) "
             "/**/ ;");
    step_add("#2\t=\tAXIS2_PLACEMENT_3D ( 'NONE', #3 , $ , $ ) ;");
    step_add("#3 = CARTESIAN_POINT ( '' , ( /*x,*/ 1 , +2. /*y*/ , .3D1 ) ) ;");
    assert_point(step_at(step_read_clean(), 1, 0, 0), xyz(3, 2, 3), 0);
}

TEST(keywords_are_read_in_any_case_and_by_short_name) {
    step_add("#1=(rbsc((1.,.70710678118654757,1.))rpritm('')BSCWK((3,3),(0.,1.),.unspecified.)"
             "b_spline_curve(2,(#2,#3,#4),.unspecified.,.f.,.f.));");
    step_add(
        "#2=CRTPNT('',(2.,0.,0.));#3=Cartesian_Point('',(2.e0,2.,0.));#4=crtpnt('',(0.,2.,0.));");
    char *text = step_end();
    strstr(text, "END-ISO")[1] = 'n';
    assert_arc(step_read_text(text, NULL), 1);
}

TEST(names_are_decoded_once) {
    static const char *const CASES[][2] = {
        {"'a''b'", "a'b"},
        {"'a\\\\S\\\\b'", "a\\S\\b"},
        {"'\\S\\'x'", "§x"},
        {"'\\S\\''", "§"},
        {"'\\X\\27\\X\\E9'", "'é"},
        {"'\\X2\\00E44E2D\\X0\\S\\X2\\D834DD1E\\X0\\'", "ä中S𝄞"},
        {"'\\X4\\0001D11E\\X0\\'", "𝄞"},
        {"'\\PE\\\\S\\P'", "а"},
        {"'a\\N\\b\\F\\c'", "abc"},
        {"'C:\\X2\\dir\\'", "C:\\X2\\dir\\"},
        {"'C:\\S\\'", "C:\\S\\"},
        {"'Bob's part'", "Bob's part"},
        {"'a 'b' c'", "a 'b' c"},
        {"'5''", "5'"},
        {"'x'');#9=A(''y'", "x');#9=A('y"},
        {"'\304\345\362\340\353\374'", "Деталь"},
        {"'größe\\X\\1B[0m'", "größe [0m"},
        {"$", ""},
        {"'NONE'", ""},
        {"", ""},
    };
    for (size_t i = 0; i < KW_COUNT_OF(CASES); i++) {
        step_add("#1=CIRCLE(%s,#914,2.);\n#2=CIRCLE('next',#914,3.);", CASES[i][0]);
        const kw_model *model = step_read_clean();
        assert_point(step_at(model, 1, 0, 0), xyz(2, 0, 0), 0);
        assert_string_equal(kw_entity_name(kw_model_find(model, 1)), CASES[i][1]);
        assert_string_equal(kw_entity_name(kw_model_find(model, 2)), "next");
    }
}

TEST(empty_items_and_absent_parameters_are_accepted) {
    step_add("#1=POLYLINE('',(#910,,#2,));#2=CARTESIAN_POINT('',(4.,0.,0.))");
    step_add(
        "#3=CIRCLE('',#4,1.);;#4=AXIS2_PLACEMENT_3D('',#2);#5=SHAPE_REPRESENTATION('',(),#900);");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, 1, 0.25, 0), xyz(1, 0, 0), 0);
    assert_point(step_at(model, 3, 0, 0), xyz(5, 0, 0), 0);
}

TEST(sections_of_the_third_edition_are_passed_over) {
    const kw_model *model =
        step_read_text("/* first */ "
                       "ISO-10303-21;HEADER;FILE_SCHEMA(('ONE','TWO'));FILE_NAME('','',(),(),'"
                       "Writer',' ','');ENDSEC;"
                       "ANCHOR;<top>=#1;ENDSEC;REFERENCE;#7=<other.stp#a;b>;ENDSEC;"
                       "DATA('a',('ONE'));#1=POLYLINE('',(#2,#3));ENDSEC;"
                       "DATA;#2=CARTESIAN_POINT('',(1.,0.,0.));#3=CARTESIAN_POINT('',(3.,0.,0.));"
                       "ENDSEC;END-ISO-10303-21;"
                       "SIGNATURE #2=CARTESIAN_POINT('',(9.,9.,9.)); ENDSEC;\032",
                       NULL);
    assert_int_equal(model->notes.count, 0);
    assert_point(step_at(model, 1, 0.5, 0), xyz(2, 0, 0), 0);
    assert_string_equal(model->facts.system, "Writer");
    assert_string_equal(model->facts.schema, "ONE");
    assert_true(isnan(model->facts.unit_mm));
}

TEST(instance_numbers_may_be_huge_and_in_any_order) {
    step_add("#9223372036854775807=POLYLINE('',(#5000000000,#0));");
    step_add("#5000000000=CARTESIAN_POINT('',(1.,0.,0.));#0=CARTESIAN_POINT('',(3.,0.,0.));#07="
             "CIRCLE('',#914,1.);");
    const kw_model *model = step_read_clean();
    assert_point(step_at(model, INT64_MAX, 0.5, 0), xyz(2, 0, 0), 0);
    assert_int_equal(kw_model_entity(model, 0)->id, 7);
}

/* Large files are cut up at what look like instances. */
TEST(instances_inside_long_strings_and_comments_are_not_read) {
    add_arc();
    for (int pass = 0; pass < 2; pass++) {
        step_add("%s", pass ? "/*" : "#5=PRODUCT('");
        for (int i = 0; i < 3000; i++)
            step_add("#%d=CIRCLE($,#914,1.);%100s", 1000 + i, "");
        step_add("%s#%d=CIRCLE('',#914,1.);", pass ? "*/" : "','','',());", 6 + pass);
    }
    kw_read_options options = kw_read_defaults();
    options.jobs = 3;
    const kw_model *model = step_read_text(step_end(), &options);
    assert_arc(model, 1);
    assert_int_equal(model->entities.count, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_header_gives_the_facts),
        cmocka_unit_test(a_line_may_end_anywhere),
        cmocka_unit_test(comments_and_spaces_go_between_any_tokens),
        cmocka_unit_test(keywords_are_read_in_any_case_and_by_short_name),
        cmocka_unit_test(names_are_decoded_once),
        cmocka_unit_test(empty_items_and_absent_parameters_are_accepted),
        cmocka_unit_test(sections_of_the_third_edition_are_passed_over),
        cmocka_unit_test(instance_numbers_may_be_huge_and_in_any_order),
        cmocka_unit_test(instances_inside_long_strings_and_comments_are_not_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
