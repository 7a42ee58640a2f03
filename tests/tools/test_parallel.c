/* The script for GNU parallel. tests/slurm.sh does the same for Slurm. */
#include "tests/support/hinges.h"

#include <string.h>
#include <unistd.h>

static outcome run_script(const char *arguments) {
    return run_shell("PARALLEL_HOME=$PWD/.parallel '%s/../tools/cluster/check-parallel.sh' %s",
                     TESTDATA, arguments);
}

TEST(its_results_are_those_of_one_run) {
    HINGES("the models/a.igs", {.gap = 0.02});
    HINGES("the models/b $x.igs", {.y = 0});
    HINGES("the models/c.igs", {.angle = 1});

    outcome result = run_script("2 'all of.jsonl' 'the models' --profile class-a");

    assert_exit(result, 1);
    assert_string_equal(
        read_text("all of.jsonl", NULL),
        RUN("check", "the models", "--profile", "class-a", "--format", "jsonl").out);
    assert_int_equal(access(".all of.jsonl.shards", F_OK), -1);
}

TEST(shards_that_could_not_run_are_no_pass) {
    outcome result = run_script("1 none.jsonl 'the models' --profile absent");
    assert_exit(result, 3);
    assert_contains(result.err, "no built-in profile");
    assert_null(read_text("none.jsonl", NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_results_are_those_of_one_run),
        cmocka_unit_test(shards_that_could_not_run_are_no_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
