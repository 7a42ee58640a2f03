/* Every stage gives the same bits whatever the threads, the vector path and the locale. */
#include <knotwise/read.h>

#include "geom/spline/kernel/kernel.h"
#include "io/output/output.h"
#include "tests/support/command.h"
#include "tests/support/processor.h"
#include "tests/support/small_files.h"
#include "tests/support/stages.h"

#include <ctype.h>
#include <locale.h>
#include <stdio.h>

enum { MOST_FILES = 16, MOST_STAGES = 32 };

static small_file files[MOST_FILES];
static uint64_t digests[MOST_FILES][MOST_STAGES];

/* The first call sets the digests. */
static void assert_same_bits(int jobs) {
    kw_read_options options = kw_read_defaults();
    options.jobs = jobs;
    for (size_t i = 0; files[i].name; i++) {
        kw_model *model = kw_read_memory(files[i].bytes, files[i].size, "a", &options, NULL);
        assert_non_null(model);
        for (size_t s = 0; STAGES[s].name && (s == 0 || !files[i].packed); s++) {
            assert_true(s < MOST_STAGES);
            trial done = run_stage(&STAGES[s], model, jobs);
            assert_string_equal(done.error.message, "");
            if (digests[i][s] && digests[i][s] != done.digest)
                fail_msg("%s: %s differs", files[i].name, STAGES[s].name);
            digests[i][s] = done.digest;
        }
        kw_model_free(model);
    }
}

static int set_up(void **state) {
    (void)state;
    for (size_t i = 0; (files[i] = small_file_at(i)).name;)
        assert_true(++i < MOST_FILES);
    assert_same_bits(1);
    return 0;
}

TEST(any_number_of_threads) {
    assert_same_bits(2);
    assert_same_bits(5);
}

TEST(every_vector_path) {
    unsigned features = processor_features();
    if (kw_widest_path(KW_AVX512) == KW_AVX512) {
        set_processor_features(features & ~(unsigned)HAS_AVX512);
        assert_int_equal(kw_widest_path(KW_AVX512), KW_AVX2);
        assert_same_bits(1);
    }
    set_processor_features(features & ~(unsigned)(HAS_AVX512 | HAS_AVX2));
    assert_int_equal(kw_widest_path(KW_AVX512), KW_PORTABLE);
    assert_same_bits(1);
    set_processor_features(features);
}

/* The parts of de_DE.ISO-8859-1 that could touch a file: its numbers, and its letters. */
static const char GERMAN[] =
    "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3;3\nEND LC_NUMERIC\n"
    "LC_CTYPE\nupper <U0041>..<U005A>;<U00C4>;<U00D6>;<U00DC>\n"
    "lower <U0061>..<U007A>;<U00DF>;<U00E4>;<U00F6>;<U00FC>\nEND LC_CTYPE\n";

static void make_german_locale(void) {
    kw_output out;
    kw_output_to_memory(&out);
    kw_put(&out, "<code_set_name> ISO-8859-1\n<escape_char> /\nCHARMAP\n");
    for (unsigned code = 0; code < 256; code++)
        kw_put_format(&out, "<U%04X> /x%02x\n", code, code);
    kw_put(&out, "END CHARMAP\n");
    char *characters = kw_output_take(&out, NULL, NULL);
    write_text("latin1", characters);
    free(characters);
    write_text("german", GERMAN);
    /* Its status only says that the other categories are missing. */
    run_shell("localedef -c -f ./latin1 -i ./german ./de_DE");
    setenv("LOCPATH", ".", 1);
    assert_non_null(setlocale(LC_NUMERIC, "de_DE"));
    assert_non_null(setlocale(LC_CTYPE, "de_DE"));
}

TEST(a_german_locale) {
    make_german_locale();
    char text[16];
    snprintf(text, sizeof text, "%.1f", 0.5);
    assert_string_equal(text, "0,5");
    assert_true(isalpha(0xFC));
    assert_same_bits(2);
    setlocale(LC_ALL, "C");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads),
        cmocka_unit_test(every_vector_path),
        cmocka_unit_test(a_german_locale),
    };
#ifdef __SANITIZE_THREAD__
    cmocka_set_test_filter("any_number_of_threads");
#endif
    return cmocka_run_group_tests(tests, set_up, NULL);
}
