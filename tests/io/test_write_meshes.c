/* Placement in the mesh formats. tests/readers/ has other programs read them too. */
#include "tests/support/trip.h"

#include <knotwise/mesh.h>

#include "tests/support/brep.h"
#include "tests/support/command.h"
#include "tests/support/samples.h"
#include "tests/support/sketch.h"

/* A 1 by 2 by 3 box: as it is, mirrored, and sheared to twice the volume. */
static kw_model *three_boxes(void) {
    const kw_transform ways[] = {kw_identity(),
                                 {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {20, 0, 0}},
                                 {{1, 0, 0}, {1, 2, 0}, {0, 0, 1}, {40, 0, 0}}};
    kw_model *model = sketch_start();
    sketch_box(model, xyz(1, 2, 3));
    kw_part *box = kw_model_root(model), *top = brep_part(model, "Top");
    box->label.name = "a \"box\"\nv 1 2 3";
    for (size_t i = 0; i < KW_COUNT_OF(ways); i++)
        brep_place(top, box, NULL, ways[i]);
    top->instances.items[1].label = (kw_label){.colour = {1, 0, 0}, .coloured = true};
    kw_model_set_root(model, top);
    return sketch_finish(model);
}

static const char *written(kw_model *model, const char *name, const kw_write_options *options,
                           size_t *size) {
    enter_scratch();
    kw_mesh *mesh = kw_mesh_model(model, NULL, NULL);
    assert_int_equal(kw_write_mesh_file(mesh, name, options, NULL, NULL), KW_OK);
    kw_mesh_free(mesh);
    kw_model_free(model);
    const char *bytes = read_text(name, size);
    assert_non_null(bytes);
    return bytes;
}

static uint32_t word_at(const char *bytes) {
    const unsigned char *at = (const unsigned char *)bytes;
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static kw_vec3 floats_at(const char *bytes) {
    uint32_t words[] = {word_at(bytes), word_at(bytes + 4), word_at(bytes + 8)};
    float values[3];
    memcpy(values, words, sizeof values);
    return xyz(values[0], values[1], values[2]);
}

TEST(stl_facets_face_outwards_under_any_placement_and_unit) {
    kw_write_options options = kw_write_defaults();
    options.unit = "cm";
    size_t size;
    const char *bytes = written(three_boxes(), "a.stl", &options, &size);
    assert_true(word_at(bytes + 80) == 36 && size == 84 + 36 * 50 &&
                strncmp(bytes, "solid", 5) != 0);
    double volume = 0;
    for (const char *facet = bytes + 84; facet < bytes + size; facet += 50) {
        kw_vec3 a = floats_at(facet + 12), b = floats_at(facet + 24), c = floats_at(facet + 36);
        assert_point(floats_at(facet), kw_unit(kw_cross(kw_sub(b, a), kw_sub(c, a))), 1e-5);
        volume += kw_dot(a, kw_cross(b, c)) / 6;
    }
    assert_near(volume, 24e-3, 1e-6);
}

TEST(obj_welds_each_solid_and_keeps_a_name_on_its_line) {
    const char *text = written(three_boxes(), "a.obj", NULL, NULL);
    assert_int_equal(count_of(text, "\no "), 3);
    assert_int_equal(count_of(text, "\nv "), 24);
    assert_int_equal(count_of(text, "\nf "), 36);
}

TEST(gltf_stores_a_part_once_in_metres) {
    size_t size;
    const char *bytes = written(three_boxes(), "a.glb", NULL, &size);
    assert_int_equal(word_at(bytes + 8), size);
    char *json = strndup(bytes + 20, word_at(bytes + 12));
    assert_int_equal(count_of(json, "\"SCALAR\""), 1);
    assert_int_equal(count_of(json, "\"mesh\":"), 3);
    assert_contains(json, "\"baseColorFactor\":[1,0,0,1]");
    assert_contains(json, "\"max\":[0.0010000000474974513,");
    assert_contains(json, "[-1,0,0,0,0,1,0,0,0,0,1,0,0.02,0,0,1]");
    assert_contains(json, "a \\\"box\\\"\\u000a");
    /* The top, the three boxes, and the rotation that takes the shear out of the last. */
    assert_int_equal(count_of(json, "\"matrix\"") + count_of(json, "\"translation\""), 5);
    free(json);
}

TEST(what_a_format_cannot_hold_is_named) {
    kw_model *model = sample_riveted_plate();
    sketch_wire(model, kw_curve_segment(&model->arena, xyz(0, 0, 0), xyz(1, 1, 1)));
    kw_mesh *mesh = kw_mesh_model(sketch_finish(model), NULL, NULL);
    enter_scratch();
    for (int glb = 0; glb < 2; glb++) {
        kw_changes *changes;
        assert_int_equal(kw_write_mesh_file(mesh, glb ? "b.glb" : "b.stl", NULL, &changes, NULL),
                         KW_OK);
        assert_true(has_change(changes, KW_CHANGE_DROPPED, "curves and points"));
        assert_int_equal(has_change(changes, KW_CHANGE_DROPPED, "colours"), !glb);
        assert_near(worst_error(changes), mesh->tolerance, 0);
        kw_changes_free(changes);
    }
    kw_mesh_free(mesh);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stl_facets_face_outwards_under_any_placement_and_unit),
        cmocka_unit_test(obj_welds_each_solid_and_keeps_a_name_on_its_line),
        cmocka_unit_test(gltf_stores_a_part_once_in_metres),
        cmocka_unit_test(what_a_format_cannot_hold_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
