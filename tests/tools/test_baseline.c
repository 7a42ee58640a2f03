#include "tests/support/hinges.h"
#include "tests/support/json.h"
#include "tools/batch/baseline.h"

/* A gap of 0.02 mm at y = 400, and one of 0.04 mm at y = 900. */
static void record_baseline(void) {
    HINGES("part.igs", {0, .gap = 0.02}, {500, .gap = 0.04});
    assert_exit(RUN("check", "part.igs", "smooth.igs", "-o", "baseline.jsonl"), 1);
}

static const json_t *against_baseline(const char *file, int code) {
    outcome result = RUN("check", file, "--baseline", "baseline.jsonl", "--format", "json");
    assert_exit(result, code);
    return json_of(result.out);
}

TEST(known_findings_pass_though_their_ids_change) {
    HINGES("export/part.iges", {500, .gap = 0.0401}, {0, .gap = 0.015});
    const json_t *row = against_baseline("export/part.iges", 0);
    assert_string_equal(text_at(row, "findings/0/baseline"), "accepted");
    assert_near(number_at(row, "counts/error"), 0, 0);
}

TEST(a_worse_finding_fails) {
    HINGES("part.igs", {0, .gap = 0.03}, {500, .gap = 0.04});
    const json_t *row = against_baseline("./part.igs", 1);
    assert_string_equal(text_at(row, "findings/0/baseline"), "accepted");
    assert_string_equal(text_at(row, "findings/1/baseline"), "worse");
}

TEST(the_same_defect_elsewhere_or_in_another_file_is_new) {
    HINGES("part.igs", {0, .gap = 0.02}, {510, .gap = 0.04});
    assert_string_equal(text_at(against_baseline("part.igs", 1), "findings/0/baseline"), "new");
    assert_exit(RUN("check", "part.igs", "--baseline", "baseline.jsonl", "--match-distance", "20"),
                0);
    assert_string_equal(text_at(against_baseline("gap.igs", 1), "findings/0/baseline"), "new");
}

TEST(no_baseline_accepts_a_file_that_cannot_be_read) {
    assert_exit(RUN("check", "broken.stp", "-o", "broken.jsonl"), 3);
    assert_exit(RUN("check", "broken.stp", "--baseline", "broken.jsonl"), 3);
}

TEST(a_damaged_baseline_is_refused_by_line) {
    outcome result = run_shell("head -c -20 baseline.jsonl >cut.jsonl; "
                               "\"$KNOTWISE\" check gap.igs --baseline cut.jsonl");
    assert_exit(result, 3);
    assert_contains(result.err, "cut.jsonl:2: the line is cut short");
    assert_string_equal(result.out, "");
}

TEST(a_baseline_reads_alike_after_other_tools_have_saved_it) {
    assert_exit(
        run_shell(
            "\"$KNOTWISE\" check gap.igs --format jsonl | sed 's/:1,/:1.0,/g; s/$/\\r/' | "
            "iconv -t UTF-16 >saved.jsonl; \"$KNOTWISE\" check gap.igs --baseline saved.jsonl"),
        0);
}

TEST(a_stored_baseline_of_version_1_accepts_its_findings) {
    assert_exit(RUN("check", "gap.igs", "--baseline", (TESTDATA "/stored/baseline-v1.jsonl")), 0);
}

static cli_result result_of(const char *rule, size_t count, const double (*findings)[2]) {
    cli_result result = {"a.stp", .terms.profile_digest = "", .seat = {"", 1, 1, 1, 1}};
    for (size_t i = 0; i < count; i++)
        assert_true(KW_PUSH(&result.findings,
                            (cli_finding){rule, "", "", "", "", KW_SEVERITY_ERROR,
                                          .value = findings[i][1], .point.x = findings[i][0]}));
    return result;
}

/* Each finding is an x and a value. The standings are given by their first letters. */
static void assert_standings(const char *rule, size_t old_count, const double (*old)[2],
                             const double (*now)[2], const char *want) {
    cli_result before = result_of(rule, old_count, old), after = result_of(rule, strlen(want), now);
    kw_output out;
    kw_output_to_memory(&out);
    cli_result_write(&out, &before);
    write_made("made.jsonl", kw_output_take(&out, NULL, NULL));
    cli_baseline baseline;
    assert_int_equal(cli_baseline_open(&baseline, "made.jsonl", 1, NULL), KW_OK);
    assert_int_equal(cli_baseline_apply(&baseline, &after, NULL), KW_OK);
    for (size_t i = 0; i < after.findings.count; i++)
        assert_int_equal(*cli_standing_name(after.findings.items[i].standing), want[i]);
    cli_baseline_close(&baseline);
    cli_result_free(&before);
    cli_result_free(&after);
}

#define FINDINGS(...) ((const double[][2]){__VA_ARGS__})

TEST(an_old_finding_excuses_only_one) {
    assert_standings("joint-gap", 1, FINDINGS({0, 5}), FINDINGS({0.5, 5}, {0, 5}), "na");
    assert_standings("joint-gap", 2, FINDINGS({0, 5}, {0, 2}), FINDINGS({0, 2}, {0, 5}), "aa");
    assert_standings("no-geometry", 1, FINDINGS({NAN, NAN}), FINDINGS({NAN, NAN}, {NAN, NAN}),
                     "an");
}

TEST(for_a_least_limit_smaller_is_worse) {
    assert_standings("tiny-edge", 2, FINDINGS({0, 5}, {9, 5}), FINDINGS({0, 4}, {9, 6}), "wa");
}

TEST(an_accepted_gap_hides_no_new_kink) {
    HINGES("part.igs", {0, .gap = 0.02, .angle = 0.5}, {500, .gap = 0.04});
    const json_t *row = against_baseline("part.igs", 1);
    assert_near(number_at(row, "counts/error"), 1, 0);
    assert_string_equal(text_at(row, "findings/2/rule"), "joint-kink");
}

TEST(what_cannot_be_measured_is_incomplete_and_never_excused) {
    write_text("still.xml",
               "<xml><Geometry type='BSpline'><Basis><KnotVector degree='1'>0 0 1 2 2"
               "</KnotVector></Basis><coefs geoDim='1'>5 5 5</coefs></Geometry></xml>");
    outcome audited = RUN("audit", "still.xml", "--format", "json");
    assert_exit(audited, 3);
    assert_true(json_is_false(value_at(json_of(audited.out), "complete")));
    assert_exit(RUN("check", "still.xml", "-o", "still.jsonl"), 1);
    assert_exit(RUN("check", "still.xml", "--baseline", "still.jsonl"), 1);
}

int main(void) {
    write_usual_files();
    record_baseline();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_findings_pass_though_their_ids_change),
        cmocka_unit_test(a_worse_finding_fails),
        cmocka_unit_test(the_same_defect_elsewhere_or_in_another_file_is_new),
        cmocka_unit_test(no_baseline_accepts_a_file_that_cannot_be_read),
        cmocka_unit_test(a_damaged_baseline_is_refused_by_line),
        cmocka_unit_test(a_baseline_reads_alike_after_other_tools_have_saved_it),
        cmocka_unit_test(a_stored_baseline_of_version_1_accepts_its_findings),
        cmocka_unit_test(an_old_finding_excuses_only_one),
        cmocka_unit_test(for_a_least_limit_smaller_is_worse),
        cmocka_unit_test(an_accepted_gap_hides_no_new_kink),
        cmocka_unit_test(what_cannot_be_measured_is_incomplete_and_never_excused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
