/* Which files check takes, and its reports. */
#include "tests/support/hinges.h"
#include "tests/support/json.h"
#include "tests/support/xml_text.h"

#include <string.h>
#include <unistd.h>

#define USUAL "smooth.igs", "broken.stp", "gap.igs", "kink.igs"

TEST(the_exit_code_is_that_of_the_worst_file) {
    assert_exit(RUN("check", "smooth.igs"), 0);
    assert_exit(RUN("check", "smooth.igs", "gap.igs"), 1);
    assert_exit(RUN("check", "gap.igs", "absent.igs"), 3);
    assert_exit(run_shell("\"$KNOTWISE\" check - <kink.igs"), 1);
}

TEST(rows_keep_the_order_of_the_files_on_any_number_of_jobs) {
    outcome one = RUN("check", USUAL, "--jobs", "1", "--format", "jsonl");
    assert_string_equal(RUN("check", USUAL, "-j3", "--format", "jsonl").out, one.out);
    const json_t *rows = json_lines_of(one.out);
    assert_int_equal(length_at(rows, ""), 4);
    assert_string_equal(text_at(rows, "0/status"), "pass");
    assert_string_equal(text_at(rows, "1/status"), "error");
    assert_contains(one.err, text_at(rows, "1/error"));
    assert_string_equal(text_at(rows, "2/status"), "fail");
    const json_t *finding = value_at(rows, "2/findings/0");
    assert_string_equal(text_at(finding, "rule"), "joint-gap");
    assert_string_equal(text_at(finding, "severity"), "error");
    assert_near(number_at(finding, "ids/1"), 3, 0);
    assert_near(number_at(finding, "value"), 0.02, 1e-6);
    assert_near(number_at(finding, "limit"), 0.01, 0);
    assert_point(point_at(finding, "point"), xyz(0, HINGE_SIDE, 0), 0.03);
}

TEST(text_has_a_table_by_file_and_by_rule) {
    const char *text = RUN("check", USUAL).out;
    assert_contains(text, "\nfail         1         0  kink.igs   joint-kink 0.25°\n");
    assert_contains(text, "\njoint-gap                error           1          1  0.02 mm\n");
    assert_contains(text, "\n4 files: 1 pass, 2 fail, 1 error. Profile default.\n");
    assert_contains(RUN("check", "gap.igs").out, "faces 1 and 3 at (0.00, 400.00, 0.0");
}

TEST(names_stay_text_in_junit_and_csv) {
    HINGES("=<b>&\033.igs", {.gap = 0.02});
    const char *junit = RUN("check", USUAL, "=<b>&\033.igs", "--format", "junit").out;
    assert_contains(junit, "tests=\"5\" failures=\"3\" errors=\"1\"");
    assert_contains(junit, "name=\"=&lt;b&gt;&amp;\\x1B.igs\"");
    assert_int_equal(count_of(junit, "</testcase>"), 5);
    const char *table = RUN("check", "=<b>&\033.igs", "absent.igs", "--format", "csv").out;
    assert_contains(table, "\n'=<b>& .igs,fail,joint-gap,");
    assert_contains(table, "\nabsent.igs,error,,,,,,,,,,,,,,,,absent.igs: cannot open");
}

static void assert_files(outcome result, const char *want) {
    char got[512] = "", *at = got;
    const json_t *rows = json_lines_of(result.out);
    for (size_t i = 0; i < json_array_size(rows); i++)
        at = stpcpy(stpcpy(at, text_at(json_array_get(rows, i), "file")), " ");
    assert_string_equal(got, want);
}

TEST(a_folder_gives_its_models_sorted_and_once) {
    const char *const names[] = {"tree/z.IGES", "tree/a/b.igs", "tree/m.igs", "tree/.git/x.igs"};
    for (size_t i = 0; i < 4; i++)
        HINGES(names[i], {.y = 0});
    write_text("tree/junit.xml", "<?xml version=\"1.0\"?><testsuites/>");
    write_text("tree/notes.txt", "");
    write_box_volume("tree/box.xml", 2);
    assert_true(symlink("..", "tree/a/loop") == 0);

    outcome result = RUN("check", "./tree/m.igs", "tree/", "tree/a", "--format", "jsonl");

    assert_files(result, "./tree/m.igs tree/a/b.igs tree/box.xml tree/z.IGES ");
    assert_contains(result.err, "passed over 2 files");
    assert_contains(result.err, "did not follow");
    assert_exit(RUN("check", "tree", "--format", "csv", "-o", "tree/m.igs"), 2);
}

TEST(a_list_reads_alike_however_it_was_saved) {
    write_text("windows.txt", "\xEF\xBB\xBFgap.igs\r\n\r\n \"smooth.igs\" \r\n");
    assert_files(RUN("check", "--files-from", "windows.txt", "--format", "jsonl"),
                 "gap.igs smooth.igs ");
    assert_files(run_shell("printf 'gap.igs\\0smooth.igs\\0' | "
                           "\"$KNOTWISE\" check --files-from - --format jsonl"),
                 "gap.igs smooth.igs ");
}

TEST(an_empty_list_passes_and_an_empty_folder_does_not) {
    assert_exit(RUN("check", "--files-from", "-"), 0);
    write_text("bare/notes.txt", "");
    outcome result = RUN("check", "bare");
    assert_exit(result, 3);
    assert_contains(result.err, "bare: holds no IGES");
}

TEST(two_kinds_of_id_each_get_their_noun) {
    const char *text = RUN("check", (TESTDATA "/fairing.stp")).out;
    const char *line = strstr(text, "edge-off-face");
    assert_non_null(line);
    assert_contains(line, " and edge ");
    assert_null(strstr(text, "face and edge"));
}

TEST(a_function_is_no_geometry) {
    write_text("scalar.xml", "<xml>" XML_PATCH("1", "0 1 2 3") "</xml>");
    assert_exit(RUN("check", "scalar.xml"), 3);
    assert_exit(RUN("audit", "scalar.xml", "--require", "G2"), 3);
}

TEST(a_value_just_past_its_limit_shows_the_excess) {
    HINGES("close.igs", {.angle = 0.1002});
    assert_contains(RUN("check", "close.igs").out, "0.1002° (limit 0.1)");
}

TEST(a_limit_for_a_rule_that_is_off_is_refused) {
    write_text("idle.ini", "waviness = 1\n");
    assert_contains(RUN("profile", "idle.ini").err, "write 'waviness = warning 1'");
}

int main(void) {
    write_usual_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exit_code_is_that_of_the_worst_file),
        cmocka_unit_test(rows_keep_the_order_of_the_files_on_any_number_of_jobs),
        cmocka_unit_test(text_has_a_table_by_file_and_by_rule),
        cmocka_unit_test(names_stay_text_in_junit_and_csv),
        cmocka_unit_test(a_folder_gives_its_models_sorted_and_once),
        cmocka_unit_test(a_list_reads_alike_however_it_was_saved),
        cmocka_unit_test(an_empty_list_passes_and_an_empty_folder_does_not),
        cmocka_unit_test(two_kinds_of_id_each_get_their_noun),
        cmocka_unit_test(a_function_is_no_geometry),
        cmocka_unit_test(a_value_just_past_its_limit_shows_the_excess),
        cmocka_unit_test(a_limit_for_a_rule_that_is_off_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
