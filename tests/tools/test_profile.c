#include "tests/support/hinges.h"
#include "tests/support/json.h"
#include "tools/batch/profile.h"

static uint64_t digest_of(const void *bytes, size_t size) {
    cli_profile profile;
    kw_error error = {0};
    cli_profile_parse(&profile, bytes, size, "p.ini", &error);
    assert_string_equal(error.message, "");
    uint64_t digest = cli_profile_digest(profile.rules);
    kw_profile_free(profile.rules);
    return digest;
}

static const char CLEAN[] = "extends = class-a\n[rules]\njoint-gap = warning 0.005\n";

TEST(a_profile_reads_alike_however_it_was_typed_or_saved) {
    const char *const forms[] = {
        "\xEF\xBB\xBF"
        "extends = class-a\r\n[rules]\r\njoint-gap = warning 0.005\r\n\x1A",
        "extends = class-a\r[rules]\rjoint-gap = warning 0.005",
        "  [ Rules ] ; ours\n\tJoint_Gap: Warning, 5e-3 mm # tight\n[profile]\nextends=\"Class "
        "A\"\n",
        "extends\xC2\xA0=\xC2\xA0"
        "class-a\njoint-gap = 'warning .005'\n"};
    uint64_t want = digest_of(CLEAN, strlen(CLEAN));
    for (size_t i = 0; i < KW_COUNT_OF(forms); i++)
        assert_true(digest_of(forms[i], strlen(forms[i])) == want);
    char wide[2 * sizeof CLEAN] = "\xFF\xFE";
    for (size_t i = 0; CLEAN[i]; i++)
        wide[2 + 2 * i] = CLEAN[i];
    assert_true(digest_of(wide, sizeof wide) == want);
    assert_true(digest_of(CLEAN, strlen("extends = class-a")) != want);
}

TEST(a_fault_names_its_line_and_the_fix) {
    const char *const cases[][2] = {
        {"[rules]\n\njoint-gpa = 1\n",
         "p.ini:3: there is no key 'joint-gpa'; did you mean joint-gap?"},
        {"[rule]\njoint-gap = 1\n", "no section 'rule'; did you mean rules?"},
        {"joint-gap = warn\n", "did you mean warning?"},
        {"joint-gap = 0,005\n", "write a decimal point"},
        {"joint-gap = 5 um\n", "its unit is mm"},
        {"joint-gap = -1\n", "0 or more"},
        {"joint-gap =\n", "p.ini:1: joint-gap has no value"},
        {"joint-gap 1\n", "p.ini:1: 'joint-gap 1' is neither"},
        {"joint-gap = 1\njoint-gap = 2\n", "p.ini:2: joint-gap was set on line 1"},
        {"no-geometry = 3\n", "p.ini:1: "},
        {"new-rule = 1\nversion = 2\n", "format version 2"},
        {"extends = clas-a\n", "did you mean class-a?"},
        {"; nothing\n", "p.ini: sets nothing"}};
    for (size_t i = 0; i < KW_COUNT_OF(cases); i++) {
        cli_profile profile;
        kw_error error = {0};
        cli_profile_parse(&profile, cases[i][0], strlen(cases[i][0]), "p.ini", &error);
        kw_profile_free(profile.rules);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(what_is_printed_reads_back_as_the_same_profile) {
    write_text("ours.ini", CLEAN);
    outcome printed = RUN("profile", "ours.ini");
    assert_contains(printed.out, "joint-gap = warning 0.005 mm");
    assert_contains(printed.out, "joint-kink = error 0.02 deg");
    assert_true(digest_of(printed.out, printed.out_size) == digest_of(CLEAN, strlen(CLEAN)));
}

TEST(a_profile_extends_a_file_beside_it_but_not_in_a_circle) {
    write_text("team/base.ini", "joint-gap = 0.03\n");
    write_text("team/ours.ini", "extends = base.ini\njoint-kink = warning\n");
    assert_exit(RUN("check", "gap.igs", "kink.igs", "--profile", "team/ours.ini"), 0);
    assert_exit(RUN("profile", "team/ours.ini", "-o", "team/base.ini"), 2);
    write_text("team/base.ini", "extends = ours.ini\n");
    outcome circle = RUN("check", "gap.igs", "--profile", "team/ours.ini");
    assert_exit(circle, 2);
    assert_contains(circle.err, "in a circle");
}

TEST(a_stored_profile_of_version_1_opens) {
    const json_t *profile =
        json_of(RUN("profile", (TESTDATA "/stored/profile-v1.ini"), "--format", "json").out);
    assert_string_equal(text_at(profile, "name"), "supplier");
    assert_near(number_at(profile, "settings/crease-angle"), 10, 0);
    assert_near(number_at(profile, "rules/joint-gap/limit"), 0.005, 0);
    assert_near(number_at(profile, "rules/joint-kink/limit"), 0.02, 0);
    assert_string_equal(text_at(profile, "rules/high-degree/severity"), "error");
    assert_string_equal(text_at(profile, "rules/waviness/severity"), "off");
}

int main(void) {
    write_usual_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_profile_reads_alike_however_it_was_typed_or_saved),
        cmocka_unit_test(a_fault_names_its_line_and_the_fix),
        cmocka_unit_test(what_is_printed_reads_back_as_the_same_profile),
        cmocka_unit_test(a_profile_extends_a_file_beside_it_but_not_in_a_circle),
        cmocka_unit_test(a_stored_profile_of_version_1_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
