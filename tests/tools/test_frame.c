/* What every subcommand shares: usage, outputs and messages. */
#include "tests/support/hinges.h"
#include "tests/support/json.h"
#include "tools/command/console.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_usage(outcome result, const char *message) {
    assert_exit(result, 2);
    assert_contains(result.err, message);
    assert_string_equal(result.out, "");
}

TEST(help_and_version_go_to_standard_output) {
    outcome overview = RUN("--help"), help = RUN("audit", "--help");
    assert_exit(overview, 0);
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        assert_contains(overview.out, (*command)->summary);
    assert_contains(help.out, "--require G0|G1|G2|G3");
    assert_contains(help.out, "Examples:\n  knotwise audit ");
    assert_string_equal(RUN("--version").out, "knotwise " KW_VERSION "\n");
    assert_usage(run_shell("\"$KNOTWISE\""), "Usage: knotwise COMMAND");
}

TEST(a_slip_gets_a_suggestion) {
    assert_usage(RUN("audti", "gap.igs"), "did you mean audit?");
    assert_usage(RUN("gap.igs"), "'knotwise audit gap.igs'");
    assert_usage(RUN("audit", "gap.igs", "--requier=G1"), "--requier; did you mean --require?");
    assert_usage(RUN("audit", "gap.igs", "--json"), "did you mean --format json?");
    assert_usage(RUN("eval", "gap.igs", "-order", "2"), "did you mean --order?");
}

TEST(a_bad_value_is_quoted) {
    assert_usage(RUN("audit", "gap.igs", "--gap", "0,01"), "decimal point, not '0,01'");
    assert_usage(RUN("audit", "gap.igs", "--gap", "-1"), "must be 0 or more, not -1");
    assert_usage(RUN("audit", "gap.igs", "--require", "G4"), "takes G0|G1|G2|G3, not 'G4'");
    assert_usage(RUN("audit", "gap.igs", "--gap", "--all"), "--gap needs a value");
    assert_usage(RUN("eval", "gap.igs", "--at", "0,0"), "eval needs --id");
    assert_usage(RUN("eval", "gap.igs", "--id", "1", "--id", "3", "--at", "0,0"), "takes one --id");
    assert_usage(RUN("info"), "info needs FILE");
}

TEST(the_ending_picks_the_format_unless_one_is_named) {
    assert_exit(RUN("audit", "gap.igs", "-o", "A.JSON"), 0);
    assert_int_equal(length_at(json_of(read_text("A.JSON", NULL)), "joints"), 1);
    assert_exit(RUN("audit", "--output=b.dat", "--format=csv", "--", "gap.igs"), 0);
    assert_contains(read_text("b.dat", NULL), "file,item,");
    outcome packed = run_shell("\"$KNOTWISE\" audit gap.igs -o c.csv.gz && gzip -dc c.csv.gz");
    assert_string_equal(packed.out, read_text("b.dat", NULL));
    assert_usage(RUN("audit", "gap.igs", "-o", "d.stp"), "does not write .stp files");
    assert_null(read_text("d.stp", NULL));
}

TEST(an_input_is_never_replaced) {
    const char *before = read_text("gap.igs", NULL);
    assert_true(symlink("gap.igs", "link.json") == 0);
    assert_usage(RUN("audit", "gap.igs", "-o", "link.json"), "would replace the input gap.igs");
    assert_usage(run_shell("\"$KNOTWISE\" info - -o link.json <gap.igs"), "would replace");
    assert_string_equal(read_text("gap.igs", NULL), before);
}

TEST(a_failed_run_leaves_the_old_output) {
    write_text("old.txt", "old");
    assert_exit(RUN("audit", "absent.igs", "-o", "old.txt"), 3);
    outcome full = run_shell("ulimit -f 1; \"$KNOTWISE\" sample gap.igs --format csv -o old.txt");
    assert_exit(full, 3);
    assert_contains(full.err, "old.txt: cannot write");
    assert_string_equal(read_text("old.txt", NULL), "old");
}

TEST(standard_output_that_cannot_be_written_is_exit_3) {
    outcome full = run_shell("\"$KNOTWISE\" info gap.igs >/dev/full");
    assert_exit(full, 3);
    assert_contains(full.err, "standard output: cannot write");
    assert_exit(run_shell("\"$KNOTWISE\" info gap.igs >&-"), 3);
}

TEST(an_interrupt_leaves_no_file) {
    assert_true(mkdir("empty", 0777) == 0 && mkfifo("pipe.igs", 0666) == 0);
    pid_t process = START("audit", "gap.igs", "pipe.igs", "-o", "empty/out.csv");
    int pipe = open("pipe.igs", O_WRONLY); /* returns once the first file has been written */
    kill(process, SIGTERM);
    assert_exit(run_finish(process), -SIGTERM);
    close(pipe);
    assert_int_equal(rmdir("empty"), 0);
}

TEST(a_name_cannot_drive_the_terminal) {
    HINGES("a\033[2J.igs", {.y = 0});
    outcome result = RUN("audit", "a\033[2J.igs", "b\033]0;x.igs");
    assert_contains(result.out, "a\\x1B[2J.igs");
    assert_contains(result.err, "knotwise: b\\x1B]0;x.igs: cannot open");
    assert_null(strchr(result.out, '\033'));
    assert_null(strchr(result.err, '\033'));
}

static bool is_coloured_on_a_terminal(const char *environment) {
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    assert_exit(run_shell("%s \"$KNOTWISE\" audit gap.igs >%s", environment, ptsname(terminal)), 0);
    char text[4096] = "";
    assert_true(read(terminal, text, sizeof text - 1) > 0);
    close(terminal);
    return strchr(text, '\033') != NULL;
}

TEST(colour_is_for_terminals_that_want_it) {
    assert_true(is_coloured_on_a_terminal("TERM=xterm NO_COLOR="));
    assert_false(is_coloured_on_a_terminal("TERM=xterm NO_COLOR=1"));
    assert_false(is_coloured_on_a_terminal("TERM=dumb NO_COLOR="));
}

TEST(figures_are_rounded_for_reading) {
    assert_string_equal(cli_counted(1204000, "knot").text, "1,204,000 knots");
    assert_string_equal(cli_counted(1, "knot").text, "1 knot");
    assert_string_equal(cli_quantity(0.41249, "mm").text, "0.412 mm");
    assert_string_equal(cli_quantity(999.7, "mm").text, "1000 mm");
    assert_string_equal(cli_quantity(2.306, "deg").text, "2.31°");
    assert_string_equal(cli_quantity(NAN, "mm").text, "unknown");
    assert_string_equal(cli_place(xyz(102.5, -1e-9, 341.949)).text, "(102.50, 0.00, 341.95)");
}

TEST(an_empty_name_or_a_second_standard_input_is_wrong_usage) {
    assert_usage(RUN("audit", ""), "audit was given an empty name");
    assert_usage(RUN("convert", "gap.igs", "", "--to", "stl"), "empty name");
    assert_usage(RUN("audit", "-", "-"), "can be read only once");
    assert_usage(RUN("compare", "-", "-"), "can be read only once");
    assert_exit(run_shell("\"$KNOTWISE\" convert - - --to stp <smooth.igs"), 0);
}

TEST(a_report_never_takes_the_place_of_a_converted_file) {
    assert_usage(RUN("convert", "gap.igs", "new.stp", "-o", "./new.stp", "--format", "json"),
                 "cannot both be new.stp");
    assert_null(read_text("new.stp", NULL));
    assert_usage(RUN("convert", "gap.igs", "-o", "new.stp"), "-o names only its report");
}

TEST(json_always_has_an_object_with_its_error_or_null) {
    outcome failed = run_shell("for line in 'eval broken.stp --id 9 --at 0' 'sample broken.stp' "
                               "'sample broken.stp --id 9' 'info absent.igs'; do "
                               "\"$KNOTWISE\" $line --format jsonl; done");
    const json_t *rows = json_lines_of(failed.out), *row;
    size_t i;
    assert_int_equal(length_at(rows, ""), 4);
    json_array_foreach(rows, i, row) {
        assert_true(json_is_false(value_at(row, "complete")));
        assert_contains(failed.err, text_at(row, "error"));
    }
    outcome done = run_shell("for line in 'eval gap.igs --id 1 --at 0,0' 'sample gap.igs' "
                             "'info gap.igs' 'audit gap.igs' 'check gap.igs' 'compare gap.igs "
                             "gap.igs' 'convert gap.igs gap.stl'; do "
                             "\"$KNOTWISE\" $line --format jsonl; done");
    rows = json_lines_of(done.out);
    assert_int_equal(length_at(rows, ""), 7);
    json_array_foreach(rows, i, row) assert_true(json_is_null(value_at(row, "error")));
}

int main(void) {
    write_usual_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_and_version_go_to_standard_output),
        cmocka_unit_test(a_slip_gets_a_suggestion),
        cmocka_unit_test(a_bad_value_is_quoted),
        cmocka_unit_test(the_ending_picks_the_format_unless_one_is_named),
        cmocka_unit_test(an_input_is_never_replaced),
        cmocka_unit_test(a_failed_run_leaves_the_old_output),
        cmocka_unit_test(standard_output_that_cannot_be_written_is_exit_3),
        cmocka_unit_test(an_interrupt_leaves_no_file),
        cmocka_unit_test(a_name_cannot_drive_the_terminal),
        cmocka_unit_test(colour_is_for_terminals_that_want_it),
        cmocka_unit_test(figures_are_rounded_for_reading),
        cmocka_unit_test(an_empty_name_or_a_second_standard_input_is_wrong_usage),
        cmocka_unit_test(a_report_never_takes_the_place_of_a_converted_file),
        cmocka_unit_test(json_always_has_an_object_with_its_error_or_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
