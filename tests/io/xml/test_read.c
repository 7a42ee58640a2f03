/* Reading G+Smo XML. */
#include "tests/support/check.h"
#include "tests/support/iges_text.h"
#include "tests/support/xml_text.h"

#include <string.h>

static void assert_refused(const char *text, const char *message) {
    kw_error error;
    assert_null(kw_read_memory(text, strlen(text), "test.xml", NULL, &error));
    assert_contains(error.message, message);
}

TEST(a_curve_is_a_wire_whose_points_are_not_weighted) {
    kw_model *model = xml_model("<xml>" XML_ARC "</xml>");
    assert_int_equal(model->facts.format, KW_FORMAT_XML);
    assert_true(model->facts.complete && isnan(model->facts.unit_mm));
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    assert_string_equal(kw_entity_type(kw_model_find(model, 0)), "Nurbs");
    assert_point(entity_point(model, 0, 0.5, 0), xyz(0.6, 0.8, 0), 1e-15);
    kw_model_free(model);
}

TEST(the_first_direction_runs_fastest_and_goes_by_its_index) {
    kw_model *model = xml_model(
        "<xml>" XML_ARC "<Geometry type='TensorBSpline2' id='7'><Basis>"
        "<Basis index='1'><KnotVector degree='1'>0 0 1 1</KnotVector></Basis>"
        "<Basis index='0'><KnotVector degree='1'>0 0 1 2 2</KnotVector></Basis></Basis>"
        "<coefs geoDim='3'>0 0 0 1 0 0 5 0 0  0 1 0 1 1 0 5 1 4</coefs></Geometry>" XML_ARC
        "</xml>");
    assert_point(entity_point(model, 7, 2, 0.5), xyz(5, 0.5, 2), 0);
    assert_int_equal(kw_model_root(model)->faces.items->id, 7);
    assert_non_null(kw_model_find(model, 2));
    kw_model_free(model);
}

TEST(a_volume_has_six_faces_that_point_out_whichever_its_hand) {
    kw_model *model = xml_model("<xml>" XML_VOLUME(XML_CUBE) XML_VOLUME(
        "0 0 0 0 1 0 1 0 0 1 1 0 0 0 1 0 1 1 1 0 1 1 1 1") "</xml>");
    const kw_part *root = kw_model_root(model);
    assert_true(model->facts.volumes == 2 && model->facts.solids == 2 && model->facts.faces == 12);
    assert_int_equal(root->volumes.items[1].solid, 1);
    for (size_t i = 0; i < 12; i++) {
        const kw_face *face = &root->faces.items[i];
        kw_vec3 d[3];
        kw_surface_eval(face->surface, kw_uv_of(0.5, 0.5), NULL, 1, d);
        kw_vec3 normal = kw_scale(face->reversed ? -0.5 : 0.5, kw_cross(d[KW_SU], d[KW_SV]));
        assert_point(kw_sub(d[KW_S], normal), xyz(0.5, 0.5, 0.5), 1e-15);
    }
    kw_model_free(model);
}

TEST(points_of_other_dimensions_make_functions) {
    kw_model *model = xml_model("<xml>" XML_PATCH("1", "1 2 3 6")
                                    XML_PATCH("4", "0 0 0 0 0 0 0 0 0 0 0 0 4 8 12 16") "</xml>");
    assert_point(entity_point(model, 0, 0.5, 0.5), xyz(3, 0, 0), 0);
    double point[4];
    assert_int_equal(kw_entity_dimension(kw_model_find(model, 1)), 4);
    kw_entity_eval(kw_model_find(model, 1), (double[]){0.5, 0.5}, NULL, 0, point, NULL);
    assert_near(point[3], 4, 0);
    assert_true(model->facts.complete && model->facts.faces == 0 && model->facts.surfaces == 2);
    note_saying(model, "geometry 1 (TensorBSpline2) has points of dimension 4");
    kw_model_free(model);
}

TEST(a_bad_geometry_costs_only_itself) {
    const char *const cases[][3] = {
        {"1 0 1 1 0 1", "1 0 1 1 0",
         "has 5 numbers in its <coefs>; 3 control points of dimension 2 need 6"},
        {"1 0 1 1 0 1", "1 0 1,5 1 0 1", "has \"1,5\" in its <coefs>"},
        {">1 1 2<", ">1 1<", "has 2 weights for 3 control points"},
        {">1 1 2<", ">1 0 2<", "has 0 as weight 1"},
        {"<weights>1 1 2</weights>", "", "has no <weights>"},
        {"0 0 0 1 1 1", "0 0 1 0 1 1", "knots must not decrease"},
        {"0 0 0 1 1 1", "0 0 1", "has 3 knots in u"},
        {"degree='2'", "degree='two'", "has \"two\" as its degree"},
        {"degree='2'", "degree='99'", "has degree 99"},
        {"geoDim='2'", "geoDim='0'", "as its geoDim"},
        {"0 1</coefs>", "0 1</coefs><transform/>", "has a <transform> element"},
        {"'Nurbs'", "'TensorNurbs2'", "has 1 knot vectors; its type needs 2"},
        {"'Nurbs'", "'THBSpline2'", "(THBSpline2) is of a type that is not read"}};
    for (size_t i = 0; i < KW_COUNT_OF(cases); i++) {
        char *text = text_replaced(strdup("<xml>\n" XML_ARC XML_VOLUME(XML_CUBE) "</xml>"),
                                   cases[i][0], cases[i][1]);
        kw_model *model = xml_model(text);
        const kw_note *note = note_saying(model, cases[i][2]);
        assert_true(note->kind == KW_NOTE_SKIPPED && note->line == 2 && note->id == 0);
        assert_true(model->facts.curves == 0 && model->facts.volumes == 1);
        kw_model_free(model);
        free(text);
    }
}

TEST(what_is_not_read_is_named) {
    kw_model *model = xml_model(
        "<xml>" XML_PATCH("2", XML_SQUARE) "<Function>x</Function><TrimSurface>" XML_PATCH(
            "2", XML_SQUARE) "</TrimSurface><MultiPatch><patches type='id_range'>0 "
                             "2</patches></MultiPatch></xml>");
    assert_int_equal(note_saying(model, "<Function> is not geometry")->kind, KW_NOTE_IGNORED);
    assert_int_equal(note_saying(model, "<TrimSurface>")->kind, KW_NOTE_SKIPPED);
    assert_int_equal(note_saying(model, "lists geometry 2, which the file lacks")->kind,
                     KW_NOTE_SKIPPED);
    assert_true(model->facts.faces == 1 && model->facts.surfaces == 2);
    kw_model_free(model);
}

TEST(a_file_reads_however_it_was_saved) {
    const char *const openings[] = {"\r\n  <?xml version='1.0'?><xml>",
                                    "<?xml version='1.0' encoding='UTF-16'?><xml>",
                                    "<?xml version='1.0' encoding='UTF-8'?><!-- J\xFCrgen --><xml>",
                                    "<?xml version='1.0' encoding='x-unknown'?><!DOCTYPE xml><xml>",
                                    "<xml xmlns='urn:x'><?note?>"};
    for (size_t i = 0; i < KW_COUNT_OF(openings); i++) {
        char *text = text_replaced(strdup("<xml>" XML_ARC "</xml>\r\n\x1A"), "<xml>", openings[i]);
        text = text_replaced(text, "1 0 1 1 0 1", "1\t0<!-- a -->\r1&#32;1 <![CDATA[0 1]]>");
        kw_model *model = xml_model(text);
        assert_int_equal(model->notes.count, 0);
        assert_point(entity_point(model, 0, 0.5, 0), xyz(0.6, 0.8, 0), 1e-15);
        kw_model_free(model);
        free(text);
    }
}

TEST(a_file_cut_at_any_length_is_never_complete) {
    const char *text = "<?xml version='1.0'?>\n<xml>" XML_ARC XML_ARC "</xml>";
    size_t kept = 0;
    for (size_t size = 0; size < strlen(text); size++) {
        kw_error error;
        kw_model *model = kw_read_memory(text, size, "cut.xml", NULL, &error);
        if (model)
            assert_false(model->facts.complete);
        else
            assert_contains(error.message, "cut.xml");
        kept += model && model->facts.curves == 1;
        kw_model_free(model);
    }
    assert_true(kept > 0);
}

TEST(entities_are_never_expanded_or_fetched) {
    assert_refused("<!DOCTYPE xml [<!ENTITY a '1 1'><!ENTITY b '&a;&a;'>]><xml>&b;</xml>",
                   "test.xml:1: the document declares entities");
    assert_refused("<!DOCTYPE xml [<!ENTITY a SYSTEM 'absent.txt'>]><xml>&a;</xml>",
                   "declares entities");
    assert_refused("<!DOCTYPE xml [<!ENTITY % a SYSTEM 'absent.dtd'>%a;]><xml/>",
                   "declares entities");
    assert_refused("<!DOCTYPE xml SYSTEM 'absent.dtd'><xml>&a;</xml>", "declares entities");
}

TEST(other_xml_is_called_what_it_is) {
    assert_refused("<?xml version='1.0'?><n0:Uos xmlns:n0='urn:x'><Header/></n0:Uos>",
                   "STEP AP242 XML assembly");
    assert_refused("<catalog/>", "test.xml: is XML with the root element <catalog>");
    assert_refused("<xml>\n<a></b></xml>", "test.xml:2: the XML is not well formed");
    assert_refused("<html><body>Not found</body></html>", "a web page");
}

TEST(nesting_has_a_limit) {
    char text[8 + 3 * 300] = "<xml>";
    for (size_t i = 0; i < 300; i++)
        memcpy(text + 5 + 3 * i, "<a>", 4);
    assert_refused(text, "past the limit of 256 levels");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curve_is_a_wire_whose_points_are_not_weighted),
        cmocka_unit_test(the_first_direction_runs_fastest_and_goes_by_its_index),
        cmocka_unit_test(a_volume_has_six_faces_that_point_out_whichever_its_hand),
        cmocka_unit_test(points_of_other_dimensions_make_functions),
        cmocka_unit_test(a_bad_geometry_costs_only_itself),
        cmocka_unit_test(what_is_not_read_is_named),
        cmocka_unit_test(a_file_reads_however_it_was_saved),
        cmocka_unit_test(a_file_cut_at_any_length_is_never_complete),
        cmocka_unit_test(entities_are_never_expanded_or_fetched),
        cmocka_unit_test(other_xml_is_called_what_it_is),
        cmocka_unit_test(nesting_has_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
