/* However a file was written or saved, it reads like a clean one, or says what is wrong. */
#include "tests/support/check.h"
#include "tests/support/iges_text.h"

#include <stdio.h>
#include <string.h>

#define LINE "110,1.5,0.,0.,2.5,4.,8."
#define SPLINE                                                                                     \
    "126,2,2,0,0,1,0,0.0000000000,0.0000000000,0.0000000000,1.0000000000,1.0000000000,"            \
    "1.0000000000,1.,1.,1.,0.,0.,0.,1.,2.,0.,2.,0.,4.,0.,1.,0.,0.,0."

static char *clean(void) {
    return IGES_TEXT(LINE, SPLINE);
}

static void assert_geometry(const kw_model *model) {
    assert_true(model->facts.complete);
    assert_point(entity_point(model, 1, 0.5, 0), xyz(2, 2, 4), 0);
    assert_point(entity_point(model, 3, 0.5, 0), xyz(1, 1, 1), 0);
}

/* With this warning, or with no note at all. */
static void assert_reads(char *text, const char *warning) {
    kw_model *model = iges_model(text);
    assert_geometry(model);
    if (warning)
        assert_int_equal(note_saying(model, warning)->kind, KW_NOTE_WARNING);
    else
        assert_int_equal(model->notes.count, 0);
    kw_model_free(model);
}

static void assert_refused(char *text, const char *message) {
    kw_error error;
    assert_null(kw_read_memory(text, strlen(text), "test.igs", NULL, &error));
    assert_contains(error.message, message);
    free(text);
}

static char *line_start(char *text, int number) {
    return text + 81 * (number - 1);
}

static char *without_line(char *text, int number) {
    memmove(line_start(text, number), line_start(text, number + 1),
            strlen(line_start(text, number + 1)) + 1);
    return text;
}

/* Writes over a line from a column on, both counted from 1. */
static char *overwritten(char *text, int line, int column, const char *with) {
    for (char *at = line_start(text, line) + column - 1; *with; with++)
        *at++ = *with;
    return text;
}

/* The lines of clean(). */
enum { GLOBAL = 2, LINE_ENTRY = 4, SPLINE_ENTRY = 6, LINE_DATA = 8, SPLINE_DATA = 9, LAST = 12 };

TEST(the_global_section_gives_the_facts) {
    kw_model *model = iges_model(clean());
    assert_geometry(model);
    assert_int_equal(model->facts.format, KW_FORMAT_IGES);
    assert_string_equal(model->facts.system, "Maker1");
    assert_string_equal(model->facts.schema, "5.3");
    assert_near(model->facts.unit_mm, 1, 0);
    assert_int_equal(model->facts.curves, 1);
    assert_string_equal(kw_entity_type(kw_model_find(model, 3)), "type 126");
    kw_model_free(model);
}

TEST(numbers_read_in_every_form) {
    assert_reads(IGES_TEXT("110,1.5D0,-0d1,0,+25D-1,.4e1,8", SPLINE), NULL);
    assert_reads(IGES_TEXT(" 110 ,  1.5 ,,   ,2.5 E 0,+ 4,8.", SPLINE), NULL);
}

TEST(a_number_may_be_broken_at_the_end_of_a_line) {
    char *text = overwritten(clean(), SPLINE_DATA, 56, "   1.0000");
    assert_reads(overwritten(text, SPLINE_DATA + 1, 1, "000000000000,"), NULL);
}

TEST(what_is_no_number_costs_its_entity_and_is_quoted) {
    const char *const bad[] = {"1.5x", "1 5", "1.5.2", "NaN", "1E999", "-", "1.5D"};
    for (size_t i = 0; i < KW_COUNT_OF(bad); i++) {
        char entity[64], quoted[64];
        kw_print(entity, sizeof entity, "110,0,0,%s,1,1,1", bad[i]);
        kw_print(quoted, sizeof quoted, "line 1 (type 110) has \"%s\" as parameter 3", bad[i]);
        kw_model *model = IGES(entity, SPLINE);
        assert_false(model->facts.complete);
        assert_int_equal(note_saying(model, quoted)->line, LINE_DATA);
        assert_null(kw_model_find(model, 1));
        assert_non_null(kw_model_find(model, 3));
        kw_model_free(model);
    }
}

TEST(all_four_openings_set_the_delimiters) {
    assert_reads(text_replaced(clean(), "1H,,1H;,", ",,      "), NULL);
    assert_reads(text_replaced(text_replaced(clean(), ",", "/"), ";", "#"), NULL);
    assert_reads(text_replaced(text_replaced(clean(), ",", "/"), "1H//1H;/", "1H///   "), NULL);
    assert_reads(text_replaced(text_replaced(clean(), ";", "#"), "1H,,1H#,", ",1H#,   "), NULL);
}

TEST(strings_go_by_their_count) {
    kw_model *model =
        IGES(LINE ",0,1,5", SPLINE ",0,1,7", "form=15|406,1,9Ha,b;2Hc d", "form=15|406,1,0H");
    assert_string_equal(kw_entity_name(kw_model_find(model, 1)), "a,b;2Hc d");
    assert_string_equal(kw_entity_name(kw_model_find(model, 3)), "");
    assert_int_equal(model->notes.count, 0);
    kw_model_free(model);
}

TEST(a_string_crosses_lines) {
#define LONG_NAME "a name that is too long for one line of the Parameter section to hold"
    kw_model *model = IGES(LINE ",0,1,3", "form=15|406,1,69H" LONG_NAME);
    assert_int_equal(model->notes.count, 0);
    assert_contains(kw_entity_name(kw_model_find(model, 1)), "Parameter section to hold");
    kw_model_free(model);
}

TEST(names_become_utf8_whether_counted_in_bytes_or_characters) {
    char *latin = IGES_TEXT(LINE ",0,1,3", "form=15|406,1,5HFl\xE4"
                                           "ch");
    char *resaved = text_replaced(strdup(latin), "\xE4", "\xC3\xA4");
    char *texts[] = {latin, resaved,
                     IGES_TEXT(LINE ",0,1,3", "form=15|406,1,6HFl\xC3\xA4"
                                              "ch")};
    for (size_t i = 0; i < KW_COUNT_OF(texts); i++) {
        kw_model *model = iges_model(texts[i]);
        assert_string_equal(kw_entity_name(kw_model_find(model, 1)), "Fl\xC3\xA4"
                                                                     "ch");
        kw_model_free(model);
    }
}

TEST(a_wrong_count_does_not_shift_the_unit) {
    const char *const counts[] = {"9Htest.igs", "5Htest.igs"};
    for (size_t i = 0; i < KW_COUNT_OF(counts); i++)
        assert_reads(text_replaced(clean(), "8Htest.igs", counts[i]), "not as long as its count");
    assert_reads(text_replaced(clean(), "4Hpart,8Htest.igs", "14Hpart,8Htestigs"),
                 "has its unit in field 13, not 14");
}

TEST(any_line_end_will_do) {
    const char *const ends[] = {"\r\n", "\r", "", "\r\r\n", "\n\n", "   \n"};
    for (size_t i = 0; i < KW_COUNT_OF(ends); i++)
        assert_reads(text_replaced(clean(), "\n", ends[i]), NULL);
    assert_reads(text_replaced(clean(), "D      2\n", "D      2\r\n"), NULL);
}

TEST(nothing_after_the_terminate_line_counts) {
    const char *const tails[] = {"T      1", "T      1\n\x1A", "T      1\nRegards,\nP      9\n"};
    for (size_t i = 0; i < KW_COUNT_OF(tails); i++)
        assert_reads(text_replaced(clean(), "T      1\n", tails[i]), NULL);
}

TEST(a_title_before_the_file_is_passed_over) {
    assert_reads(text_replaced(clean(), "A test", "Subject: part G 2b\nA test"), "is not IGES");
}

TEST(lines_may_be_short_or_long) {
    assert_reads(text_replaced(clean(), "8.;                    ", "8.;"), "column 73");
    assert_reads(text_replaced(clean(), "G      1", "      G      1"), "column 73");
    assert_reads(text_replaced(clean(), "\n     1", "\n1"), "column 73");
}

TEST(a_delimiter_may_spill_into_column_65) {
    assert_reads(overwritten(overwritten(clean(), SPLINE_DATA, 55, " "), SPLINE_DATA, 65, ","),
                 NULL);
}

TEST(a_comment_may_follow_the_record_delimiter) {
    assert_reads(IGES_TEXT(LINE
                           ";a comment, 9Hwhich, with its commas, takes more than one line, 1,2",
                           SPLINE),
                 NULL);
}

TEST(junk_in_fields_that_do_not_matter_costs_nothing) {
    char *text = overwritten(clean(), LINE_ENTRY, 17, "       1  dashed    junk      99");
    text = overwritten(text, LINE_ENTRY + 1, 17, "      -3      77            1234");
    assert_reads(overwritten(text, SPLINE_ENTRY, 65, "       0"), NULL);
}

TEST(wrong_pointers_are_mended_by_the_others) {
    assert_reads(overwritten(clean(), LINE_DATA, 70, " 77"), NULL);
    assert_reads(overwritten(clean(), SPLINE_ENTRY, 9, "       1"), NULL);
}

TEST(trailing_parameters_may_be_missing_or_extra) {
    kw_model *model = IGES("110,1.,2.,3.,4.", LINE ",0.5,0.25,7.");
    assert_point(entity_point(model, 1, 1, 0), xyz(4, 0, 0), 0);
    assert_point(entity_point(model, 3, 1, 0), xyz(2.5, 4, 8), 0);
    assert_true(model->facts.complete);
    kw_model_free(model);
    assert_reads(text_replaced(clean(), "8.;", "8. "), "no record delimiter");
}

TEST(a_null_entity_is_passed_over) {
    assert_reads(IGES_TEXT(LINE, SPLINE, "0,what was here"), NULL);
}

TEST(units_and_model_scale_give_millimetres) {
    const struct {
        const char *global, *warning;
        double unit, length;
    } cases[] = {{"G|1.,1,4HINCH", NULL, 25.4, 25.4},
                 {"G|,4,2HFT", NULL, 304.8, 304.8},
                 {"G|1.,5,2HMI", NULL, 1609344, 1609344},
                 {"G|1.,6,", NULL, 1000, 1000},
                 {"G|1.,7,2HKM", NULL, 1e6, 1e6},
                 {"G|1.,8,3HMIL", NULL, 0.0254, 0.0254},
                 {"G|1.,9,2HUM", NULL, 0.001, 0.001},
                 {"G|1.,3,2Hcm", NULL, 10, 10},
                 {"G|1.,11,3HUIN", NULL, 2.54e-5, 2.54e-5},
                 {"G|0.125,2,2HMM", "model scale is 0.125", 1, 8},
                 {"G|-1.,2,2HMM", "1 is assumed", 1, 1},
                 {"G|1.,2,2HIN", "the flag is used", 1, 1},
                 {"G|1.,,", "the inch", 25.4, 25.4},
                 {"G|1.,3,5HCUBIT", "\"CUBIT\") is unknown", NAN, 1}};
    for (size_t i = 0; i < KW_COUNT_OF(cases); i++) {
        kw_model *model = IGES(cases[i].global, "110,0,0,0,1,0,0");
        assert_true(model->facts.unit_mm == cases[i].unit ||
                    (isnan(cases[i].unit) && isnan(model->facts.unit_mm)));
        assert_point(entity_point(model, 1, 1, 0), xyz(cases[i].length, 0, 0), 0);
        assert_int_equal(model->notes.count, cases[i].warning != NULL);
        if (cases[i].warning)
            note_saying(model, cases[i].warning);
        kw_model_free(model);
    }
}

TEST(a_whole_file_may_lack_its_terminate_line) {
    assert_reads(without_line(clean(), LAST), "no Terminate line");
}

TEST(a_file_cut_at_any_length_is_never_complete) {
    char *texts[] = {clean(), text_replaced(clean(), "\n", ""),
                     IGES_TEXT(LINE, "212,1,1,1.,1.,1,0.,0.,0,0,0.,0.,0.,1HA")};
    for (size_t i = 0; i < KW_COUNT_OF(texts); i++) {
        size_t whole = (size_t)(strrchr(texts[i], ';') - texts[i]);
        for (size_t size = 0; size <= whole; size++) {
            char *cut = memcpy(malloc(size + !size), texts[i], size);
            kw_error error;
            kw_model *model = kw_read_memory(cut, size, "cut.igs", NULL, &error);
            if (model)
                assert_int_equal(note_saying(model, "cut short")->kind, KW_NOTE_SKIPPED);
            else
                assert_contains(error.message, "cut.igs");
            kw_model_free(model);
            free(cut);
        }
        free(texts[i]);
    }
}

TEST(what_comes_before_a_cut_is_kept) {
    char *text = clean();
    *line_start(text, SPLINE_DATA + 1) = '\0';
    kw_model *model = iges_model(text);
    assert_non_null(kw_model_find(model, 1));
    note_saying(model, "costs 1 of its 2 entities");
    kw_model_free(model);
    text = clean();
    *line_start(text, SPLINE_ENTRY) = '\0';
    assert_refused(text, "test.igs:5: the file is cut short in its Directory section");
}

TEST(a_lost_line_costs_only_its_entity) {
    const int lost[] = {SPLINE_ENTRY, SPLINE_ENTRY + 1, SPLINE_DATA, SPLINE_DATA + 1};
    for (size_t i = 0; i < KW_COUNT_OF(lost); i++) {
        kw_model *model =
            iges_model(without_line(IGES_TEXT(LINE, SPLINE, LINE), lost[i] + 2 * (i > 1)));
        assert_false(model->facts.complete);
        assert_int_equal(model->notes.items[0].id, 3);
        assert_null(kw_model_find(model, 3));
        assert_point(entity_point(model, 5, 0.5, 0), xyz(2, 2, 4), 0);
        kw_model_free(model);
    }
}

TEST(the_compressed_and_binary_forms_are_named) {
    assert_refused(text_replaced(clean(), "S      1\n", "C      1\n"), "compressed ASCII form");
    char binary[160] = {'B', 0, 0, 0, 75, [72] = 'B', [79] = '1'};
    kw_error error;
    assert_null(kw_read_memory(binary, sizeof binary, "test.igs", NULL, &error));
    assert_contains(error.message, "binary form");
}

TEST(a_name_may_hold_the_wide_escapes_of_step_and_no_others) {
    kw_model *model = IGES(LINE ",0,1,3", "form=15|406,1,25HFl\\X2\\00E4\\X0\\ch''\\\\\\S\\a1");
    assert_string_equal(kw_entity_name(kw_model_find(model, 1)), "Fläch''\\\\\\S\\a1");
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_global_section_gives_the_facts),
        cmocka_unit_test(numbers_read_in_every_form),
        cmocka_unit_test(a_number_may_be_broken_at_the_end_of_a_line),
        cmocka_unit_test(what_is_no_number_costs_its_entity_and_is_quoted),
        cmocka_unit_test(all_four_openings_set_the_delimiters),
        cmocka_unit_test(strings_go_by_their_count),
        cmocka_unit_test(a_string_crosses_lines),
        cmocka_unit_test(names_become_utf8_whether_counted_in_bytes_or_characters),
        cmocka_unit_test(a_wrong_count_does_not_shift_the_unit),
        cmocka_unit_test(any_line_end_will_do),
        cmocka_unit_test(nothing_after_the_terminate_line_counts),
        cmocka_unit_test(a_title_before_the_file_is_passed_over),
        cmocka_unit_test(lines_may_be_short_or_long),
        cmocka_unit_test(a_delimiter_may_spill_into_column_65),
        cmocka_unit_test(a_comment_may_follow_the_record_delimiter),
        cmocka_unit_test(junk_in_fields_that_do_not_matter_costs_nothing),
        cmocka_unit_test(wrong_pointers_are_mended_by_the_others),
        cmocka_unit_test(trailing_parameters_may_be_missing_or_extra),
        cmocka_unit_test(a_null_entity_is_passed_over),
        cmocka_unit_test(units_and_model_scale_give_millimetres),
        cmocka_unit_test(a_whole_file_may_lack_its_terminate_line),
        cmocka_unit_test(a_file_cut_at_any_length_is_never_complete),
        cmocka_unit_test(what_comes_before_a_cut_is_kept),
        cmocka_unit_test(a_lost_line_costs_only_its_entity),
        cmocka_unit_test(the_compressed_and_binary_forms_are_named),
        cmocka_unit_test(a_name_may_hold_the_wide_escapes_of_step_and_no_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
