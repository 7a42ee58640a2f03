/* Runs that go wrong. A named pipe that nobody writes to stands for a file that never ends. */
#include "tests/support/hinges.h"
#include "tests/support/json.h"
#include "tools/batch/pool.h"
#include "tools/batch/progress.h"
#include "tools/batch/spool.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define WITH_SLOW_FILE "smooth.igs", "gap.igs", "slow.igs", "kink.igs"

static void make_slow_file(void) {
    unlink("slow.igs");
    assert_true(mkfifo("slow.igs", 0666) == 0);
}

TEST(a_file_that_is_too_slow_is_one_error_row) {
    make_slow_file();
    outcome result = RUN("check", "slow.igs", "--timeout", "0.05", "--format", "jsonl");
    assert_exit(result, 3);
    assert_string_equal(text_at(json_lines_of(result.out), "0/error"),
                        "slow.igs: took longer than --timeout, 0.05 s");
}

TEST(a_file_that_is_too_large_is_one_error_row) {
#if defined(__SANITIZE_ADDRESS__) || defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
    skip(); /* the sanitizer's own memory would count */
#endif
    assert_exit(run_shell("head -c 20000000 /dev/zero | gzip -1 >large.stp.gz"), 0);
    outcome result =
        RUN("check", "large.stp.gz", "gap.igs", "--max-memory", "8M", "--format", "jsonl");
    const json_t *rows = json_lines_of(result.out);
    assert_contains(text_at(rows, "0/error"), "needs more than --max-memory, 8 MB");
    assert_string_equal(text_at(rows, "1/status"), "fail");
}

typedef struct trial {
    uint64_t given;
    char log[256];
} trial;

static bool next_of_four(void *context, cli_job *job) {
    static const char *const PATHS[] = {"first", "crash", "quit", "last"};
    trial *state = context;
    if (state->given < 4)
        *job = (cli_job){PATHS[state->given], state->given};
    return state->given++ < 4;
}

static void misbehave(void *context, const cli_job *job, kw_output *answer) {
    (void)context;
    kw_put(answer, job->path);
    kw_output_flush(answer);
    if (strcmp(job->path, "crash") == 0)
        raise(SIGKILL);
    if (strcmp(job->path, "quit") == 0)
        _exit(9);
}

static bool log_answer(void *context, const cli_job *job, const char *answer, const char *failure) {
    (void)job;
    trial *state = context;
    stpcpy(stpcpy(state->log + strlen(state->log), answer ? answer : failure), "; ");
    return true;
}

TEST(a_worker_that_dies_costs_only_its_own_job) {
    trial seen = {0};
    int interruption;
    cli_pool pool = {3, .context = &seen, next_of_four, misbehave, log_answer};
    assert_int_equal(cli_pool_run(&pool, &interruption, NULL), KW_OK);
    assert_string_equal(seen.log, "first; its worker died of signal 9 (Killed); "
                                  "its worker stopped with status 9; last; ");
}

/* Starts a run, and returns once it has got to the slow file. */
static pid_t start_and_stall(int *pipe) {
    make_slow_file();
    pid_t process = START("check", WITH_SLOW_FILE, "--jobs", "1", "-o", "out.jsonl");
    *pipe = open("slow.igs", O_WRONLY | O_CLOEXEC);
    return process;
}

static outcome interrupt_with(int number) {
    int pipe;
    unlink("out.jsonl");
    pid_t process = start_and_stall(&pipe);
    kill(process, number);
    outcome result = run_finish(process);
    close(pipe);
    assert_exit(result, -number);
    assert_null(read_text("out.jsonl", NULL));
    unlink("slow.igs");
    HINGES("slow.igs", {.angle = 2});
    return result;
}

static void assert_resumes(const char *remark) {
    outcome result = RUN("check", WITH_SLOW_FILE, "--resume", "-o", "out.jsonl");
    assert_exit(result, 1);
    assert_contains(result.err, remark);
    assert_string_equal(read_text("out.jsonl", NULL),
                        RUN("check", WITH_SLOW_FILE, "--format", "jsonl").out);
    assert_null(read_text("out.jsonl.journal", NULL));
}

TEST(resume_after_an_interrupt_loses_and_repeats_nothing) {
    assert_contains(interrupt_with(SIGTERM).err, "stopped after 2 of 4 files; add --resume");
    outcome other =
        RUN("check", WITH_SLOW_FILE, "--resume", "--profile", "class-a", "-o", "out.jsonl");
    assert_exit(other, 2);
    assert_contains(other.err, "another profile");
    assert_resumes("resuming after 2 of 4 files");
}

TEST(resume_after_a_kill_drops_a_line_that_was_cut_short) {
    interrupt_with(SIGKILL);
    size_t size = 0;
    assert_non_null(read_text("out.jsonl.journal", &size));
    assert_int_equal(truncate("out.jsonl.journal", (off_t)size - 1), 0);
    assert_resumes("resuming after 1 of 4 files");
}

TEST(resume_checks_again_a_file_that_has_changed) {
    interrupt_with(SIGKILL);
    struct timespec long_ago[2] = {{.tv_sec = 1}, {.tv_sec = 1}};
    assert_int_equal(utimensat(AT_FDCWD, "out.jsonl.journal", long_ago, 0), 0);
    assert_resumes("checking again from smooth.igs");
}

TEST(two_runs_cannot_share_an_output) {
    int pipe;
    pid_t process = start_and_stall(&pipe);
    outcome second = RUN("check", "gap.igs", "-o", "out.jsonl");
    close(pipe);
    assert_exit(run_finish(process), 3);
    assert_exit(second, 3);
    assert_contains(second.err, "another run is writing it");
}

TEST(the_time_left_follows_the_pace_of_this_run) {
    cli_progress progress = {.before = 200, .total = 1000, .started = 100};
    assert_string_equal(cli_progress_text(&progress, 50, 112).text,
                        "[#####---------------] 250 of 1,000 files, 3 min left");
    assert_contains(cli_progress_text(&progress, 1, 110).text, ", 2 h 13 min left");
    assert_null(strstr(cli_progress_text(&progress, 0, 110).text, "left"));
}

TEST(the_sorter_orders_more_than_it_holds_in_memory) {
    enum { COUNT = 60013, STRIDE = 7919 }; /* both prime */
    cli_sorter sorter = {0};
    for (size_t i = 0; i < COUNT; i++) {
        char key[32];
        kw_print(key, sizeof key, "%08zu", i * STRIDE % COUNT);
        cli_sorter_add(&sorter, key, " and a text of about a path's length");
    }
    assert_true(sorter.counts[0] > 0 && sorter.counts[1] > 0);
    cli_spool sorted = cli_sorter_finish(&sorter);
    size_t count = 0;
    for (const char *text; (text = cli_spool_next(&sorted)); count++)
        assert_int_equal(strtoul(text, NULL, 10), count);
    assert_int_equal(count, COUNT);
    cli_spool_free(&sorted);
}

int main(void) {
    write_usual_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_that_is_too_slow_is_one_error_row),
        cmocka_unit_test(a_file_that_is_too_large_is_one_error_row),
        cmocka_unit_test(a_worker_that_dies_costs_only_its_own_job),
        cmocka_unit_test(resume_after_an_interrupt_loses_and_repeats_nothing),
        cmocka_unit_test(resume_after_a_kill_drops_a_line_that_was_cut_short),
        cmocka_unit_test(resume_checks_again_a_file_that_has_changed),
        cmocka_unit_test(two_runs_cannot_share_an_output),
        cmocka_unit_test(the_time_left_follows_the_pace_of_this_run),
        cmocka_unit_test(the_sorter_orders_more_than_it_holds_in_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
