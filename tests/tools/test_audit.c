#include "tests/support/hinges.h"
#include "tests/support/iges_text.h"
#include "tests/support/json.h"

#include <string.h>

TEST(json_has_the_size_and_place_of_a_gap) {
    const json_t *audit = json_of(RUN("audit", "gap.igs", "--format", "json").out);
    const json_t *joint = value_at(audit, "joints/0");
    assert_near(number_at(joint, "faces/0"), 1, 0);
    assert_near(number_at(joint, "faces/1"), 3, 0);
    assert_string_equal(text_at(joint, "verdict"), "gap");
    assert_near(number_at(joint, "g"), -1, 0);
    assert_near(number_at(joint, "gap"), 0.02, 1e-6);
    assert_point(point_at(joint, "worst/gap"), xyz(0, HINGE_SIDE, 0), 0.03);
    assert_near(number_at(audit, "summary/joints/gap"), 1, 0);
    assert_near(number_at(audit, "tolerances/gap"), 0.01, 0);
    assert_int_equal(length_at(audit, "free_edges"), 6);
}

TEST(json_has_the_corner_of_a_curve) {
    const json_t *knot =
        value_at(json_of(RUN("audit", "corner.igs", "--format", "json").out), "knots/0");
    assert_string_equal(text_at(knot, "kind"), "curve");
    assert_true(json_is_null(value_at(knot, "direction")));
    assert_near(number_at(knot, "t"), 1, 0);
    assert_near(number_at(knot, "c"), 0, 0);
    assert_near(number_at(knot, "angle"), 90, 1e-12);
    assert_point(point_at(knot, "point"), xyz(1, 0, 0), 0);
}

TEST(a_knot_line_names_its_direction) {
    write_made("fold.igs", IGES_TEXT("128,1,2,1,1,0,0,1,0,0,0,0,1,1,0,0,1,2,2,1,1,1,1,1,1,"
                                     "0,0,0,1,0,0,0,1,0,1,1,0,0,2,1,1,2,1,0,1,0,2"));
    const json_t *audit = json_of(RUN("audit", "fold.igs", "--format", "json").out);
    assert_string_equal(text_at(audit, "knots/0/direction"), "v");
    assert_near(number_at(audit, "knots/0/angle"), 45, 1e-12);
}

TEST(text_leads_with_the_verdict_and_the_worst) {
    HINGES("mixed.igs", {0, .angle = 1}, {500, .gap = 0.02}, {1000, .angle = 3},
           {1500, .angle = 40});
    const char *text = RUN("audit", "mixed.igs").out;
    assert_contains(text, "8 faces, 4 joints, 0 knots\n\n"
                          "Not smooth: 1 gap of 0.02 mm, 2 kinks up to 3°.\n");
    const char *gap = strstr(text, "faces 5 and 7"), *large = strstr(text, "faces 9 and 11");
    assert_true(gap && gap < large && large < strstr(text, "faces 1 and 3"));
    assert_null(strstr(text, "faces 13 and 15"));
    assert_contains(RUN("audit", "mixed.igs", "--all").out, "faces 13 and 15");
    assert_contains(RUN("audit", "smooth.igs").out, "No gap or kink.\n");
}

TEST(text_fits_one_screen_however_many_defects) {
    hinge hinges[30];
    for (int i = 0; i < 30; i++)
        hinges[i] = (hinge){500.0 * i, i % 2 ? 0.02 + 0.001 * i : 0, i % 2 ? 0 : 0.5 + 0.1 * i};
    write_hinges("many.igs", hinges, 30);
    const char *text = RUN("audit", "many.igs").out;
    assert_true(count_of(text, "\n") <= 24);
    assert_contains(text, "0.049 mm");
    assert_contains(text, "3.3°");
    assert_contains(text, "--all lists them");
}

TEST(a_repeated_feature_takes_one_row) {
    HINGES("twins.igs", {0, .angle = 2}, {500, .angle = 2}, {1000, .angle = 2});
    const char *text = RUN("audit", "twins.igs").out;
    assert_int_equal(count_of(text, "  kink "), 1);
    assert_contains(text, "+2");
}

TEST(require_sets_the_exit_code_within_the_tolerances) {
    assert_exit(RUN("audit", "kink.igs"), 0);
    assert_exit(RUN("audit", "kink.igs", "--require", "g0"), 0);
    outcome kink = RUN("audit", "kink.igs", "--require", "G1");
    assert_exit(kink, 1);
    assert_contains(kink.out, "G1 fails at 1 joint.");
    assert_exit(RUN("audit", "kink.igs", "--require", "G1", "--angle", "0.3"), 0);
    assert_exit(RUN("audit", "kink.igs", "--require", "G1", "--crease", "0.2"), 0);
    assert_exit(RUN("audit", "gap.igs", "--require", "G0"), 1);
    assert_exit(RUN("audit", "gap.igs", "--require", "G0", "--gap", "0.03"), 0);
}

TEST(an_unreadable_file_wins_over_a_failure_and_stops_nothing) {
    outcome result = RUN("audit", "absent.igs", "kink.igs", "--require", "G1", "--format", "jsonl");
    assert_exit(result, 3);
    assert_true(json_is_false(value_at(json_lines_of(result.out), "1/summary/holds")));
}

TEST(nothing_to_audit_is_no_pass) {
    write_made("hidden.igs", IGES_TEXT("status=01000000|110,0,0,0,1,0,0"));
    assert_exit(RUN("audit", "hidden.igs"), 0);
    outcome result = RUN("audit", "hidden.igs", "--visible-only");
    assert_exit(result, 3);
    assert_contains(result.err, "hidden.igs: holds no visible curve");
}

static void assert_rectangular(const char *table) {
    size_t cells = 0;
    for (const char *at = table; *at != '\n'; at++)
        cells += *at == ',';
    assert_int_equal(count_of(table, ","), cells * count_of(table, "\n"));
}

TEST(csv_is_one_table_for_all_files) {
    const char *table =
        RUN("audit", "gap.igs", "absent.igs", "corner.igs", "folded.xml", "--format", "csv").out;
    assert_rectangular(table);
    assert_int_equal(count_of(table, "file,item"), 1);
    assert_contains(table, "\ngap.igs,joint,faces,1,3,,false,gap,-1,");
    assert_int_equal(count_of(table, ",free_edge,"), 6);
    assert_contains(table, "\nabsent.igs,error,");
    assert_contains(table, "\ncorner.igs,knot,curve,1,");
    assert_contains(table, "\nfolded.xml,jacobian,volume,0,");
}

TEST(a_folded_volume_is_reported) {
    /* At the last corner, the derivative in u is (-2, 0, 0). */
    const json_t *audit = json_of(RUN("audit", "folded.xml", "--format", "json").out);
    assert_string_equal(text_at(audit, "jacobians/0/kind"), "folded");
    assert_near(number_at(audit, "jacobians/0/least"), -2 * 3 * 4, 1e-6);
    assert_contains(RUN("audit", "folded.xml").out, "Not smooth: 1 folded volume.");
}

TEST(deviation_follows_the_gap_along_the_joint) {
    const json_t *audit = json_of(RUN("audit", "gap.igs", "--deviation", "--format", "json").out);
    const json_t *stations = value_at(audit, "joints/0/stations");
    assert_true(json_array_size(stations) > 2);
    for (size_t i = 0; i < json_array_size(stations); i++) {
        const json_t *station = json_array_get(stations, i);
        assert_near(number_at(station, "gap"), 0.02 * point_at(station, "point").y / HINGE_SIDE,
                    1e-6);
    }
    const char *table = RUN("audit", "gap.igs", "--deviation").out;
    assert_rectangular(table);
    assert_int_equal(count_of(table, "\n"), 1 + json_array_size(stations));
}

int main(void) {
    write_usual_files();
    write_made("corner.igs", IGES_TEXT("126,2,1,0,0,1,0,0,0,1,2,2,1,1,1,0,0,0,1,0,0,1,3,0,0,2"));
    write_box_volume("folded.xml", -2);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_has_the_size_and_place_of_a_gap),
        cmocka_unit_test(json_has_the_corner_of_a_curve),
        cmocka_unit_test(a_knot_line_names_its_direction),
        cmocka_unit_test(text_leads_with_the_verdict_and_the_worst),
        cmocka_unit_test(text_fits_one_screen_however_many_defects),
        cmocka_unit_test(a_repeated_feature_takes_one_row),
        cmocka_unit_test(require_sets_the_exit_code_within_the_tolerances),
        cmocka_unit_test(an_unreadable_file_wins_over_a_failure_and_stops_nothing),
        cmocka_unit_test(nothing_to_audit_is_no_pass),
        cmocka_unit_test(csv_is_one_table_for_all_files),
        cmocka_unit_test(a_folded_volume_is_reported),
        cmocka_unit_test(deviation_follows_the_gap_along_the_joint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
