#include "tests/support/hinges.h"
#include "tests/support/json.h"

#include <string.h>

#define USUAL "smooth.igs", "broken.stp", "gap.igs", "kink.igs"

static void write_shards(void) {
    RUN("check", USUAL, "--shard", "1/3", "-o", "1.jsonl");
    RUN("check", USUAL, "--shard", "2/3", "-o", "2.jsonl.gz");
    RUN("check", USUAL, "--shard", "3/3", "-o", "3.jsonl");
    RUN("check", USUAL, "-o", "whole.jsonl");
}

static void assert_refused(outcome result, const char *message) {
    assert_exit(result, 3);
    assert_contains(result.err, message);
    assert_string_equal(result.out, "");
}

TEST(shards_in_any_order_merge_to_the_bytes_of_one_run) {
    outcome merged = RUN("merge", "3.jsonl", "1.jsonl", "2.jsonl.gz", "--format", "jsonl");
    assert_exit(merged, 3);
    assert_string_equal(merged.out, read_text("whole.jsonl", NULL));
    assert_string_equal(RUN("merge", "whole.jsonl", "--format", "junit").out,
                        RUN("check", USUAL, "--format", "junit").out);
}

TEST(a_missing_shard_is_named) {
    assert_refused(RUN("merge", "1.jsonl", "3.jsonl"), "1 of its 4 files, from shard 2/3\n");
    assert_refused(run_shell("head -1 1.jsonl | \"$KNOTWISE\" merge - 2.jsonl.gz 3.jsonl"),
                   "from shard 1/3\n");
    outcome partial = RUN("merge", "1.jsonl", "--allow-partial", "--format", "jsonl");
    assert_exit(partial, 3);
    assert_int_equal(length_at(json_lines_of(partial.out), ""), 2);
}

TEST(a_repeated_shard_is_named) {
    assert_refused(RUN("merge", "1.jsonl", "2.jsonl.gz", "3.jsonl", "./3.jsonl"),
                   "shard 3/3 is repeated: it is in 3.jsonl and again in ./3.jsonl");
    assert_refused(RUN("merge", "1.jsonl", "whole.jsonl"), "results are repeated");
}

TEST(mixed_profiles_and_lists_are_refused) {
    RUN("check", USUAL, "--shard", "2/3", "--profile", "meshing", "-o", "meshing.jsonl");
    assert_refused(RUN("merge", "1.jsonl", "meshing.jsonl", "3.jsonl"),
                   "meshing.jsonl:1: was checked with profile meshing");
    RUN("check", "gap.igs", "kink.igs", "--shard", "2/3", "-o", "other.jsonl");
    assert_refused(RUN("merge", "1.jsonl", "other.jsonl", "3.jsonl"), "2 lists of files");
}

TEST(a_shard_with_no_files_is_not_missed) {
    assert_exit(RUN("check", "gap.igs", "--shard", "1/2", "-o", "a.jsonl"), 1);
    assert_exit(RUN("check", "gap.igs", "--shard", "2/2", "-o", "b.jsonl"), 0);
    assert_exit(RUN("merge", "a.jsonl", "b.jsonl"), 1);
    assert_exit(RUN("check", "gap.igs", "--shard", "0/2"), 2);
}

TEST(other_json_and_later_schemas_are_refused) {
    write_text("later.jsonl", "{\"schema\":2}\n");
    assert_refused(RUN("merge", "later.jsonl"), "later.jsonl:1: the line has schema 2");
    RUN("audit", "gap.igs", "-o", "audit.jsonl");
    assert_refused(RUN("merge", "audit.jsonl"), "is no result of knotwise check");
}

TEST(stored_results_of_version_1_open) {
    outcome result = RUN("merge", (TESTDATA "/stored/results-v1.jsonl"), "--all");
    assert_contains(result.out, "3 files: 1 pass, 1 fail, 1 error");
    assert_contains(result.out, "faces 1 and 3");
}

int main(void) {
    write_usual_files();
    write_shards();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shards_in_any_order_merge_to_the_bytes_of_one_run),
        cmocka_unit_test(a_missing_shard_is_named),
        cmocka_unit_test(a_repeated_shard_is_named),
        cmocka_unit_test(mixed_profiles_and_lists_are_refused),
        cmocka_unit_test(a_shard_with_no_files_is_not_missed),
        cmocka_unit_test(other_json_and_later_schemas_are_refused),
        cmocka_unit_test(stored_results_of_version_1_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
