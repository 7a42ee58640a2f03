#include "tests/support/command.h"
#include "tests/support/step_text.h"

#include <unistd.h>

static void write_cube(const char *path) {
    step_add_cube(100, 0, 1);
    step_add("#1=FACETED_BREP('',#100);#2=SHAPE_REPRESENTATION('',(#1),#901);");
    step_add_product(10, "cube", 2);
    write_text(path, step_end());
}

/* Product `id` has its shape in the named file; it uses up to id + 9. */
static void add_reference(int id, const char *name) {
    step_add_product(id, "remote", id + 5);
    step_add("#%d=SHAPE_REPRESENTATION('',(#914),#900);#%d=DOCUMENT_FILE('%s','','',$,'',$);",
             id + 5, id + 6, name);
    step_add("#%d=APPLIED_DOCUMENT_REFERENCE(#%d,'',(#%d));", id + 7, id + 6, id);
}

static kw_model *read_referring_to(const char *name, const kw_read_options *options) {
    add_reference(10, name);
    write_text("project/top.stp", step_end());
    kw_model *model = kw_read_file("project/top.stp", options, NULL);
    assert_non_null(model);
    return model;
}

TEST(names_are_relative_and_each_file_is_read_once) {
    write_cube("project/parts/cube.stp");
    add_reference(10, "cube.stp");
    add_reference(20, "../parts/cube.stp");
    write_text("project/parts/pair.stp", step_end());
    kw_model *model = read_referring_to("parts\\\\pair.stp", NULL);
    assert_int_equal(model->notes.count, 0);
    assert_int_equal(model->facts.solids, 2);
    const kw_part *cube = model->parts.items[model->parts.count - 1];
    assert_string_equal(cube->file, "project/parts/cube.stp");
    assert_int_equal(cube->placements, 2);
    assert_point(cube->faces.items[1].surface->analytic.frame.origin, xyz(0, 0, 25.4), 0);
    kw_model_free(model);
}

TEST(a_path_from_the_machine_of_the_writer_is_looked_for_beside_the_file) {
    write_cube("project/Bolt.stp");
    kw_model *model = read_referring_to("C:\\\\work\\\\BOLT.STP", NULL);
    assert_true(model->facts.complete && model->facts.solids == 1);
    kw_model_free(model);
}

TEST(an_assignment_or_an_external_definition_names_the_file) {
    write_cube("project/lib/nut");
    step_add_product(10, "remote", 1);
    step_add("#1=SHAPE_REPRESENTATION('',(#914),#900);#2=DOCUMENT_FILE('7','','',$,'',$);");
    step_add("#3=PROPERTY_DEFINITION('external "
             "definition','',#2);#4=PROPERTY_DEFINITION_REPRESENTATION(#3,#1);");
    step_add("#5=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('nut',$,#6,(#2));#6=EXTERNAL_SOURCE("
             "IDENTIFIER('lib'));");
    write_text("project/top.stp", step_end());
    kw_model *model = kw_read_file("project/top.stp", NULL, NULL);
    assert_true(model && model->facts.complete && model->facts.solids == 1);
    kw_model_free(model);
}

TEST(what_cannot_be_read_is_named) {
    static const char *const CASES[][2] = {
        {"absent.stp", "absent.stp, which is missing"},
        {"../elsewhere.stp", "is not inside the input's folder"},
        {"../project2/near.stp", "is not inside the input's folder"},
        {"link.stp", "is not inside the input's folder"},
        {"mesh.stl", "mesh.stl, which is not a STEP file"},
        {"top.stp", "inside itself"},
    };
    write_cube("elsewhere.stp");
    write_cube("project2/near.stp");
    write_text("project/mesh.stl", "solid a\n");
    assert_int_equal(symlink("../elsewhere.stp", "project/link.stp"), 0);
    for (size_t i = 0; i < KW_COUNT_OF(CASES); i++) {
        kw_model *model = read_referring_to(CASES[i][0], NULL);
        step_note(model, KW_NOTE_SKIPPED, CASES[i][1]);
        assert_int_equal(model->facts.solids, 0);
        kw_model_free(model);
    }
}

TEST(references_are_followed_only_from_a_file_and_if_wanted) {
    write_cube("project/cube.stp");
    kw_read_options options = kw_read_defaults();
    options.follow_references = false;
    kw_model *model = read_referring_to("cube.stp", &options);
    step_note(model, KW_NOTE_SKIPPED, "references are not followed");
    kw_model_free(model);
    add_reference(10, "project/cube.stp");
    step_note(step_read(), KW_NOTE_SKIPPED, "in no folder");
}

TEST(a_drawing_is_no_shape) {
    add_reference(10, "drawing.pdf");
    assert_true(step_read_clean()->facts.complete);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_relative_and_each_file_is_read_once),
        cmocka_unit_test(a_path_from_the_machine_of_the_writer_is_looked_for_beside_the_file),
        cmocka_unit_test(an_assignment_or_an_external_definition_names_the_file),
        cmocka_unit_test(what_cannot_be_read_is_named),
        cmocka_unit_test(references_are_followed_only_from_a_file_and_if_wanted),
        cmocka_unit_test(a_drawing_is_no_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
