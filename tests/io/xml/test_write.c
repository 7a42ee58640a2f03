/* Writing G+Smo XML. */
#include "io/target.h"
#include "tests/support/iges_text.h"
#include "tests/support/oracle.h"
#include "tests/support/xml_text.h"

#include "geom/model/volume.h"

#define SQUARE "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,10,0,0,0,10,0,10,10,0"

/* Frees the model. */
static char *written(kw_model *model, const char *unit, kw_changes *changes) {
    kw_write_options options = kw_write_defaults();
    options.allow_partial = true;
    options.unit = unit;
    kw_output out;
    kw_output_to_memory(&out);
    assert_int_equal(kw_write_stream(&out, "test.xml", model, NULL, &options, changes, NULL),
                     KW_OK);
    kw_model_free(model);
    char *text = kw_output_take(&out, NULL, NULL);
    assert_non_null(text);
    return text;
}

static char *written_exactly(kw_model *model) {
    kw_changes changes = {0};
    char *text = written(model, NULL, &changes);
    assert_int_equal(changes.list.count, 0);
    kw_changes_clear(&changes);
    return text;
}

static kw_model *read_back(char *text) {
    kw_model *model = xml_model(text);
    free(text);
    assert_true(model->facts.complete);
    return model;
}

static kw_model *model_of(const kw_spline *spline) {
    kw_model *model = kw_model_create("made", KW_FORMAT_XML);
    assert_non_null(model);
    kw_part *root = kw_model_root(model);
    if (spline->directions == 1)
        assert_true(
            KW_PUSH(&root->wires, (kw_wire){.curve = kw_curve_spline(&model->arena, spline)}));
    else if (spline->directions == 2)
        assert_true(
            KW_PUSH(&root->faces, (kw_face){.surface = kw_surface_spline(&model->arena, spline)}));
    else
        assert_true(kw_part_add_volume(&model->arena, root, 0, spline));
    assert_int_equal(kw_model_finish(model, NULL), KW_OK);
    return model;
}

TEST(splines_come_back_digit_for_digit) {
    uint64_t seed = 4;
    for (int n = 0; n < 12; n++) {
        kw_spline *spline = random_spline(&seed, (spline_recipe){1 + n % 3, 3, 3, n % 2, n >= 6});
        kw_model *model = read_back(written_exactly(model_of(spline)));
        const kw_spline *back = kw_model_find(model, 0)->spline;
        size_t bytes = kw_spline_point_count(spline) * sizeof(double);
        assert_memory_equal(back->points, spline->points, 3 * bytes);
        if (spline->weights)
            assert_memory_equal(back->weights, spline->weights, bytes);
        for (int d = 0; d < spline->directions; d++)
            assert_memory_equal(back->axes[d].knots, spline->axes[d].knots,
                                spline->axes[d].knot_count * sizeof(double));
        kw_model_free(model);
        kw_spline_free(spline);
    }
}

TEST(ids_and_dimensions_are_kept) {
    char *source = text_replaced(strdup("<xml>" XML_ARC XML_PATCH("1", "1 2 3 6") "</xml>"),
                                 "'Nurbs'", "'Nurbs' id='40'");
    char *text = written_exactly(read_back(source));
    assert_contains(text, "<Geometry type=\"Nurbs\" id=\"40\">");
    assert_contains(text, "<coefs geoDim=\"2\">\n1 0\n1 1\n0 1\n");
    assert_contains(text, "<coefs geoDim=\"1\">\n1\n2\n3\n6\n");
    free(text);
}

TEST(an_interface_says_how_the_directions_of_two_patches_map) {
    /* The second square lies east of the first, with its u running south and its v east. */
    char *text = written_exactly(xml_model("<xml>" XML_PATCH("2", XML_SQUARE)
                                               XML_PATCH("2", "1 1  1 0  2 1  2 0") "</xml>"));
    assert_contains(
        text, "<MultiPatch parDim=\"2\" id=\"2\">\n  <patches type=\"id_range\">0 1</patches>");
    assert_contains(text, "<interfaces>0 2 1 3 1 0 1 0\n</interfaces>");
    assert_contains(text, "<boundary>0 1\n0 3\n0 4\n1 1\n1 2\n1 4\n</boundary>");
    free(text);
}

TEST(volumes_have_interfaces_too) {
    /* The second cube is on top, with its u running down, its v along y and its w along x. */
    char *text = written_exactly(xml_model("<xml>" XML_VOLUME(XML_CUBE) XML_VOLUME(
        "0 0 2  0 0 1  0 1 2  0 1 1  1 0 2  1 0 1  1 1 2  1 1 1") "</xml>"));
    assert_contains(text, "<interfaces>0 6 1 2 2 1 0 1 1 0\n</interfaces>");
    kw_model *model = read_back(text);
    assert_true(model->facts.volumes == 2 && model->facts.surfaces == 0);
    kw_model_free(model);
}

TEST(analytic_geometry_becomes_nurbs_where_its_instances_put_it) {
    kw_changes changes = {0};
    char *text = written(IGES("110,0,0,0,0,0,1", "110,20,0,0,20,0,40", "120,1,3,0,6.28318530718",
                              "308,0,4Htube,1,5", "408,7,100,0,0"),
                         "cm", &changes);
    assert_int_equal(changes.lost, 0);
    assert_contains(text, "<interfaces>0 1 0 2 0 1 1 1\n");
    kw_model *model = read_back(text);
    kw_vec3 point = entity_point(model, 0, 1, 0.25);
    assert_near(hypot(point.x - 10, point.y), 2, 1e-14);
    assert_near(point.z, 1, 1e-14);
    kw_model_free(model);
    kw_changes_clear(&changes);
}

TEST(a_face_is_lost_unless_it_is_a_rectangle_in_its_parameters) {
    kw_changes changes = {0};
    char *text = written(IGES(SQUARE, "form=63|106,1,5,0,2,0,6,0,6,5,2,5,2,0", "142,0,1,0,3,2",
                              "144,1,1,0,5", "100,0,5,5,7,5,7,5", "142,0,1,0,9,2", "144,1,1,0,11"),
                         NULL, &changes);
    assert_int_equal(changes.lost, 1);
    assert_contains(changes.list.items[0].message, "face 13 is trimmed");
    kw_model *model = read_back(text);
    assert_near(kw_entity_range(kw_model_find(model, 0), 0).low, 0.2, 1e-14);
    assert_near(kw_entity_range(kw_model_find(model, 0), 1).high, 0.5, 1e-14);
    kw_model_free(model);
    kw_changes_clear(&changes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splines_come_back_digit_for_digit),
        cmocka_unit_test(ids_and_dimensions_are_kept),
        cmocka_unit_test(an_interface_says_how_the_directions_of_two_patches_map),
        cmocka_unit_test(volumes_have_interfaces_too),
        cmocka_unit_test(analytic_geometry_becomes_nurbs_where_its_instances_put_it),
        cmocka_unit_test(a_face_is_lost_unless_it_is_a_rectangle_in_its_parameters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
