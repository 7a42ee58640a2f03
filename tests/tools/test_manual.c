/* The man page, completion and docs keep up with the command. */
#include "tests/support/hinges.h"
#include "tests/support/json.h"
#include "tools/command/command.h"

#define MANUAL "\"${KNOTWISE%%/*}/manual\""

static const char *complete(const char *words, int index) {
    return run_shell("bash -c '. \"$0\"/knotwise.bash; COMP_WORDS=(knotwise %s) COMP_CWORD=%d; "
                     "_knotwise; echo \"${COMPREPLY[*]}\"' " MANUAL,
                     words, index)
        .out;
}

TEST(bash_completes_commands_options_values_and_files) {
    assert_string_equal(complete("au", 1), "audit\n");
    assert_string_equal(complete("audit --req", 2), "--require\n");
    assert_string_equal(complete("audit --require G", 3), "G0 G1 G2 G3\n");
    assert_string_equal(complete("check --format = ju", 4), "junit\n");
    assert_string_equal(complete("check --profile cl", 3), "class-a\n");
    assert_string_equal(complete("audit ki", 2), "kink.igs\n");
}

TEST(the_man_page_has_every_command) {
    const char *page = run_shell("cat " MANUAL "/knotwise.1").out;
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++) {
        char heading[64];
        kw_print(heading, sizeof heading, "\n.SS %s\n", (*command)->name);
        assert_contains(page, heading);
    }
    assert_contains(page, "join\\-distance");
}

static const char *all_docs(void) {
    return run_shell("cat '%s'/../docs/*.md", TESTDATA).out;
}

TEST(the_docs_name_every_option) {
    const char *docs = all_docs();
    const cli_option *option;
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        for (size_t i = 0; (option = cli_option_at(*command, i)); i++) {
            char word[64];
            kw_print(word, sizeof word, "--%s", option->name);
            if (!strstr(docs, word))
                fail_msg("no page of docs/ names %s %s", (*command)->name, word);
        }
}

static void assert_keys_named(const char *docs, const json_t *value) {
    for (size_t i = 0; i < json_array_size(value); i++)
        assert_keys_named(docs, json_array_get(value, i));
    const char *key;
    json_t *member;
    json_object_foreach((json_t *)value, key, member) {
        char word[64];
        kw_print(word, sizeof word, "`%s`", key);
        if (*key > '9' && !strstr(docs, word))
            fail_msg("docs/json.md lacks the key %s", word);
        assert_keys_named(docs, member);
    }
}

TEST(the_docs_name_every_json_key) {
    write_box_volume("folded.xml", -2);
    outcome result = run_shell(
        "for line in 'info gap.igs broken.stp --measure --list' 'check gap.igs' "
        "'audit gap.igs folded.xml --deviation' 'sample gap.igs --count 2' "
        "'convert gap.igs gap.stp --verify' 'compare kink.igs smooth.igs' "
        "'eval folded.xml --id 0 --at 0,0,0 --basis'; do \"$KNOTWISE\" $line --format jsonl; done");
    const json_t *rows = json_lines_of(result.out);
    assert_int_equal(length_at(rows, ""), 9);
    assert_keys_named(read_text(TESTDATA "/../docs/json.md", NULL), rows);
}

TEST(the_reference_names_every_public_function) {
    outcome missing = run_shell(
        "cd '%s'/..; names=$(grep -ohE '\\bkw_[a-z0-9_]+\\(' */include/knotwise/*.h | tr -d '('); "
        "for name in $names; do grep -qw $name docs/api.md || echo $name; done; test -n \"$names\"",
        TESTDATA);
    assert_exit(missing, 0);
    assert_string_equal(missing.out, "");
}

int main(void) {
    write_usual_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bash_completes_commands_options_values_and_files),
        cmocka_unit_test(the_man_page_has_every_command),
        cmocka_unit_test(the_docs_name_every_option),
        cmocka_unit_test(the_docs_name_every_json_key),
        cmocka_unit_test(the_reference_names_every_public_function),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
