#include "tests/support/hinges.h"
#include "tests/support/iges_text.h"
#include "tests/support/json.h"

TEST(counts_what_the_file_holds) {
    outcome result = run_shell("\"$KNOTWISE\" info - --format json <smooth.igs");
    assert_exit(result, 0);
    const json_t *info = json_of(result.out);
    assert_near(number_at(info, "schema"), 1, 0);
    assert_string_equal(text_at(info, "format"), "IGES");
    assert_true(json_is_true(value_at(info, "complete")));
    assert_near(number_at(info, "unit_mm"), 1, 0);
    assert_near(number_at(info, "counts/surfaces"), 2, 0);
    assert_near(number_at(info, "counts/faces"), 2, 0);
    assert_int_equal(length_at(info, "skipped"), 0);
    assert_null(json_object_get(info, "area"));
}

TEST(measures_two_squares) {
    const json_t *info = json_of(RUN("info", "smooth.igs", "--measure", "--format", "json").out);
    assert_near(number_at(info, "area"), 2 * HINGE_SIDE * HINGE_SIDE, 1e-6);
    assert_true(json_is_null(value_at(info, "volume")));
    assert_point(point_at(info, "centroid"), xyz(0, HINGE_SIDE / 2.0, 0), 1e-9);
    assert_near(number_at(info, "box/0"), -HINGE_SIDE, 1e-9);
    assert_near(number_at(info, "box/4"), HINGE_SIDE, 1e-9);
    outcome text = RUN("info", "smooth.igs", "--measure");
    assert_contains(text.out, "800 x 400 x 0 mm, from (-400, 0, 0) to (400, 400, 0)");
    assert_contains(text.out, "320000 mm²");
}

TEST(lists_a_part_once_with_how_often_it_is_placed) {
    write_made("placed.igs", IGES_TEXT("status=00010000|110,0,0,0,1,0,0", "308,0,4Hbolt,1,1",
                                       "408,3,0,0,0,1", "408,3,0,5,0,1"));
    outcome text = RUN("info", "placed.igs", "--list");
    assert_contains(text.out, "2 x bolt (id 3)   1 curve\n");
    assert_contains(text.out, "1  curve    type 110  u 0 to 1\n");
    const json_t *info = json_of(RUN("info", "placed.igs", "--list", "--format", "json").out);
    assert_near(number_at(info, "parts/1/placements"), 2, 0);
    assert_point(point_at(info, "parts/0/instances/1/origin"), xyz(0, 5, 0), 0);
    assert_string_equal(text_at(info, "entities/0/kind"), "curve");
}

TEST(a_bad_entity_is_named_and_the_rest_is_reported) {
    write_made("bad.igs", IGES_TEXT("110,0,0,0,1,0,0", "126,9,3,0,0,1,0,0,0"));
    outcome result = RUN("info", "bad.igs", "--quiet", "--format", "json");
    assert_exit(result, 3);
    const json_t *info = json_of(result.out);
    assert_true(json_is_false(value_at(info, "complete")));
    assert_near(number_at(info, "skipped/0/id"), 3, 0);
    assert_contains(result.err, "knotwise: bad.igs:");
    assert_contains(result.err, text_at(info, "skipped/0/message"));
}

TEST(several_files_get_a_line_each_even_if_unreadable) {
    outcome result = RUN("info", "gap.igs", "absent.stp", "kink.igs", "--format", "json");
    assert_exit(result, 3);
    const json_t *rows = json_lines_of(result.out);
    assert_int_equal(length_at(rows, ""), 3);
    assert_contains(text_at(rows, "1/error"), "absent.stp: cannot open");
    assert_true(json_is_false(value_at(rows, "1/complete")));
    assert_string_equal(text_at(rows, "2/file"), "kink.igs");
}

TEST(the_faces_of_a_volume_are_listed_as_its_sides) {
    write_box_volume("box.xml", 2);
    assert_int_equal(count_of(RUN("info", "box.xml", "--list").out, "side of volume 0"), 6);
}

TEST(a_wireframe_does_not_look_empty) {
    write_made("wires.igs", IGES_TEXT("110,0,0,0,1,0,0", "110,0,0,0,0,1,0", "116,1,2,3"));
    assert_contains(RUN("info", "wires.igs").out, "0 solids, 0 faces, 2 wires, 1 point\n");
    const json_t *info = json_of(RUN("info", "wires.igs", "--format", "json").out);
    assert_near(number_at(info, "counts/wires"), 2, 0);
    assert_near(number_at(info, "counts/points"), 1, 0);
}

int main(void) {
    write_usual_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_what_the_file_holds),
        cmocka_unit_test(measures_two_squares),
        cmocka_unit_test(lists_a_part_once_with_how_often_it_is_placed),
        cmocka_unit_test(a_bad_entity_is_named_and_the_rest_is_reported),
        cmocka_unit_test(several_files_get_a_line_each_even_if_unreadable),
        cmocka_unit_test(the_faces_of_a_volume_are_listed_as_its_sides),
        cmocka_unit_test(a_wireframe_does_not_look_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
