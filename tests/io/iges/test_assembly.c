/* What is placed, where, and with which name, colour and visibility. */
#include "tests/support/check.h"
#include "tests/support/iges_text.h"

#include <string.h>

#define SQUARE "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0"
#define LINE "110,0,0,0,1,0,0"
#define QUARTER_TURN "124,0,-1,0,0,1,0,0,0,0,0,1,1"
#define BALL "116,0,0,0", "196,1,2", "510,3,0,0", "514,1,5,1", "186,7,1,0"

typedef struct places {
    kw_vec3 points[16];
    size_t count;
} places;

static bool record(void *context, const kw_placement *placement) {
    places *found = context;
    if (placement->part->faces.count + placement->part->wires.count > 0 && found->count < 16)
        found->points[found->count++] = kw_map_point(&placement->transform, xyz(1, 0, 0));
    return true;
}

/* Where the model takes the point (1, 0, 0) of each part that holds something. */
static void assert_places(kw_model *model, size_t count, const kw_vec3 *wanted) {
    places found = {0};
    kw_part_walk(kw_model_root(model), record, &found);
    assert_true(model->facts.complete);
    assert_int_equal(found.count, count);
    for (size_t i = 0; i < count; i++)
        assert_point(found.points[i], wanted[i], 1e-12);
    kw_model_free(model);
}

TEST(an_instance_scales_then_turns_then_moves) {
    kw_model *model = IGES("G|1.,10,2HCM", SQUARE, "308,0,5Hplate,1,1", "matrix=7|408,3,5,0,0,2",
                           QUARTER_TURN, "408,3");
    assert_int_equal(model->facts.faces, 2);
    assert_int_equal(model->parts.count, 2);
    assert_string_equal(model->parts.items[1]->label.name, "plate");
    assert_places(model, 2, (kw_vec3[]){{50, 2, 10}, {1, 0, 0}});
}

TEST(instances_nest) {
    assert_places(IGES(SQUARE, "308,0,1Ha,1,1", "408,3,1,0,0", "308,1,1Hb,1,5", "matrix=11|408,7",
                       QUARTER_TURN),
                  1, (kw_vec3[]){{0, 2, 1}});
    assert_places(IGES(LINE, "320,0,1Ha,1,1,0,,0,0", "420,3,0,1,0,3,,,0"), 1,
                  (kw_vec3[]){{3, 1, 0}});
}

TEST(a_definition_counts_each_member_once_through_groups_too) {
    kw_model *model =
        IGES(SQUARE, "144,1,0,0,0", LINE, "form=7|402,3,3,5,7", "308,0,1Ha,3,1,3,7", "408,9");
    assert_int_equal(model->facts.faces, 1);
    assert_int_equal(model->parts.items[1]->wires.count, 1);
    assert_int_equal(kw_model_root(model)->wires.count, 0);
    kw_model_free(model);
}

TEST(members_of_a_group_stand_alone_unmoved) {
    kw_model *model = IGES("status=00020000|" SQUARE, "status=00010000|" LINE,
                           "form=1 matrix=7|402,2,1,3", QUARTER_TURN);
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    assert_point(kw_surface_point(kw_model_root(model)->faces.items->surface, kw_uv_of(1, 0)),
                 xyz(1, 0, 0), 0);
    kw_model_free(model);
}

TEST(a_definition_shows_only_through_instances_unless_it_is_all_there_is) {
    kw_model *model = IGES(SQUARE, "308,0,1Ha,1,1", LINE);
    assert_int_equal(model->facts.faces, 0);
    note_saying(model, "subfigure 3 (type 308) is never placed");
    kw_model_free(model);
    assert_places(IGES(SQUARE, "308,0,1Ha,1,1"), 1, (kw_vec3[]){{1, 0, 0}});
}

TEST(a_rectangular_array_counts_up_its_columns) {
    assert_places(IGES(LINE, "412,1,2,10,0,0,2,2,5,3,0,2,1,1,4"), 2,
                  (kw_vec3[]){{12, 3, 0}, {17, 0, 0}});
    assert_places(IGES(LINE, "412,1,,0,0,0,2,1,5,3,1.5707963267948966,0"), 2,
                  (kw_vec3[]){{1, 0, 0}, {1, 5, 0}});
}

TEST(a_circular_array_does_not_turn_its_copies) {
    assert_places(IGES(LINE, "414,1,4,0,0,7,10,0,1.5707963267948966,2,0,2,3"), 2,
                  (kw_vec3[]){{1, 10, 7}, {-9, 0, 7}});
}

TEST(solids_are_placed_by_instances_and_assemblies) {
    kw_model *model = IGES(BALL, "form=1 matrix=13|430,9", "124,1,0,0,5,0,1,0,0,0,0,1,0",
                           "form=1|184,2,9,11,0,17", QUARTER_TURN);
    assert_int_equal(model->facts.solids, 2);
    assert_places(model, 2, (kw_vec3[]){{1, 0, 0}, {0, 6, 1}});
}

TEST(csg_and_the_unknown_are_skipped_by_name) {
    kw_model *model = IGES("158,1,0,0,0", "158,2,0,0,0", "status=00010000|100,0,0,0,1,0,1,0",
                           "164,5,2,0,0,1", "184,1,7,0", "416,9Hother.igs", "5001,1,2");
    assert_false(model->facts.complete);
    assert_int_equal(note_saying(model, "CSG sphere 1 (type 158) and 1 more")->count, 2);
    note_saying(model, "CSG extruded solid 7");
    note_saying(model, "reference to another file 11");
    assert_string_equal(note_saying(model, "no such type")->type, "type 5001");
    assert_int_equal(kw_model_root(model)->wires.count, 0);
    kw_model_free(model);
}

TEST(annotation_is_counted_and_costs_nothing) {
    kw_model *model =
        IGES("212,1,1,1.,1.,1,0.,0.,0,0,0.,0.,0.,1HA", "212,0", "status=00000100|" LINE,
             "status=00010000|" LINE, "230,7,1", "status=00000100|" SQUARE);
    assert_true(model->facts.complete);
    assert_int_equal(note_saying(model, "note 1 (type 212)")->count, 2);
    assert_int_equal(note_saying(model, "line 5 (type 110) is flagged as annotation")->kind,
                     KW_NOTE_IGNORED);
    assert_true(model->facts.faces == 1 && kw_model_root(model)->wires.count == 0);
    kw_model_free(model);
}

TEST(a_number_in_a_note_is_not_taken_for_a_pointer_to_a_member) {
    assert_places(IGES("status=00010000|" LINE, "308,0,1Ha,1,1", "408,3", "212,1,1,1.,1."), 1,
                  (kw_vec3[]){{1, 0, 0}});
}

TEST(junk_for_a_points_symbol_hides_nothing) {
    assert_places(IGES(SQUARE, "116,0,0,0,1"), 1, (kw_vec3[]){{1, 0, 0}});
}

TEST(names_colours_and_levels_label_a_face) {
    kw_model *model =
        IGES("colour=-3 level=12|" SQUARE ",0,1,0,1,1,13,1,5", "314,100,50,0,6Horange",
             "form=15|406,1,4Hdeck", "colour=4|" SQUARE, "label=HULL level=-11|144,7,0,0,0",
             "form=1|406,2,8,9", "colour=-5|" SQUARE);
    const kw_face *faces = kw_model_root(model)->faces.items;
    assert_string_equal(faces[0].label.name, "deck");
    assert_true(faces[0].label.colour[0] == 1 && faces[0].label.colour[1] == 0.5F &&
                faces[0].label.level == 12);
    assert_string_equal(faces[1].label.name, "HULL");
    assert_true(faces[1].label.coloured && faces[1].label.colour[2] == 1 &&
                faces[1].label.level == 8);
    assert_true(!faces[2].label.coloured && !faces[2].label.name);
    kw_model_free(model);
}

static char *partly_hidden(void) {
    return IGES_TEXT("status=01010000|" SQUARE, "144,1,0,0,0", SQUARE,
                     "status=01000000|144,5,0,0,0", "status=01010000|" SQUARE, "308,0,1Ha,1,9",
                     "408,11", "status=01010000|" SQUARE, "status=00000201|308,0,1Hb,1,15",
                     "408,17", "status=01000000|408,11");
}

TEST(what_is_blanked_is_hidden_unless_its_parent_governs) {
    kw_model *model = iges_model(partly_hidden());
    const kw_part *root = kw_model_root(model);
    assert_int_equal(model->facts.faces, 5);
    assert_true(!root->faces.items[0].label.hidden && root->faces.items[1].label.hidden);
    assert_true(!kw_model_find(model, 1)->hidden && kw_model_find(model, 5)->hidden);
    assert_false(root->instances.items[0].part->faces.items->label.hidden);
    assert_true(root->instances.items[1].part->faces.items->label.hidden);
    assert_true(root->instances.items[2].label.hidden);
    kw_model_free(model);
}

TEST(visible_only_leaves_out_what_only_hidden_things_use) {
    char *text = partly_hidden();
    kw_read_options options = kw_read_defaults();
    options.visible_only = true;
    kw_model *model = kw_read_memory(text, strlen(text), "test.igs", &options, NULL);
    assert_non_null(model);
    assert_true(model->facts.complete && model->facts.faces == 2 && model->facts.surfaces == 2);
    assert_null(kw_model_find(model, 5));
    kw_model_free(model);
    free(text);
}

TEST(an_array_shows_its_base_even_if_that_is_blanked) {
    kw_model *model = IGES("status=01010000|" LINE, "status=00000001|414,1,2,0,0,0,1,0,1,0");
    assert_false(kw_model_find(model, 1)->hidden);
    assert_false(model->parts.items[1]->wires.items->label.hidden);
    kw_model_free(model);
}

TEST(a_definition_cannot_hold_itself) {
    kw_model *model = IGES(SQUARE, "308,0,1Ha,2,1,5", "408,3", "408,3", "408,99", "matrix=13|408,3",
                           "124,1,0,0,0,0,1,0,0,0,0,0,0");
    note_saying(model, "inside itself");
    note_saying(model, "instance 9 (type 408) points at 99");
    note_saying(model, "instance 11 (type 408) has a matrix that flattens space");
    assert_int_equal(model->facts.faces, 1);
    kw_model_free(model);
}

TEST(an_array_past_the_limit_is_refused) {
    kw_model *model = IGES(LINE, "412,1,1,0,0,0,100000,100000,1,1,0,0");
    note_saying(model, "has 10000000000 positions; the limit is");
    kw_model_free(model);
    char *text = IGES_TEXT(LINE, "412,1,1,0,0,0,3000,3000,1,1,0,0");
    kw_error error;
    assert_null(kw_read_memory(text, strlen(text), "test.igs", NULL, &error));
    assert_int_equal(error.status, KW_ERROR_LIMIT);
    free(text);
}

TEST(a_large_file_reads_alike_on_any_number_of_threads) {
    enum { COUNT = 31000 };
    static char texts[COUNT][96];
    static const char *entities[COUNT + 1];
    for (int i = 0; i < COUNT; i++) {
        kw_print(texts[i], sizeof texts[i],
                 i % 1000 ? "126,1,1,0,0,1,0,0,0,1,1,1,1,0,0,0,%d,0,0" : "126,%d", i);
        entities[i] = texts[i];
    }
    char *text = iges_text(entities);
    kw_read_options options = kw_read_defaults();
    for (options.jobs = 1; options.jobs < 5; options.jobs += 3) {
        kw_model *model = kw_read_memory(text, strlen(text), "test.igs", &options, NULL);
        assert_non_null(model);
        assert_int_equal(model->notes.count, COUNT / 1000);
        for (int i = 0; i < COUNT; i++)
            if (i % 1000)
                assert_point(entity_point(model, 2 * i + 1, 1, 0), xyz(i, 0, 0), 0);
        kw_model_free(model);
    }
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_instance_scales_then_turns_then_moves),
        cmocka_unit_test(instances_nest),
        cmocka_unit_test(a_definition_counts_each_member_once_through_groups_too),
        cmocka_unit_test(members_of_a_group_stand_alone_unmoved),
        cmocka_unit_test(a_definition_shows_only_through_instances_unless_it_is_all_there_is),
        cmocka_unit_test(a_rectangular_array_counts_up_its_columns),
        cmocka_unit_test(a_circular_array_does_not_turn_its_copies),
        cmocka_unit_test(solids_are_placed_by_instances_and_assemblies),
        cmocka_unit_test(csg_and_the_unknown_are_skipped_by_name),
        cmocka_unit_test(annotation_is_counted_and_costs_nothing),
        cmocka_unit_test(a_number_in_a_note_is_not_taken_for_a_pointer_to_a_member),
        cmocka_unit_test(junk_for_a_points_symbol_hides_nothing),
        cmocka_unit_test(names_colours_and_levels_label_a_face),
        cmocka_unit_test(what_is_blanked_is_hidden_unless_its_parent_governs),
        cmocka_unit_test(visible_only_leaves_out_what_only_hidden_things_use),
        cmocka_unit_test(an_array_shows_its_base_even_if_that_is_blanked),
        cmocka_unit_test(a_definition_cannot_hold_itself),
        cmocka_unit_test(an_array_past_the_limit_is_refused),
        cmocka_unit_test(a_large_file_reads_alike_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
