#include "io/table/csv.h"
#include "io/table/escape.h"
#include "io/table/json.h"
#include "tests/support/check.h"

static kw_output out;

static kw_output *fresh(void) {
    kw_output_to_memory(&out);
    return &out;
}

static void assert_written(const char *want) {
    char *text = kw_output_take(&out, NULL, NULL);
    assert_string_equal(text, want);
    free(text);
}

static void write_example(int spread) {
    kw_json json = kw_json_start(fresh(), spread);
    kw_json_object(&json, NULL);
    kw_json_point(&json, "at", xyz(1, 0.1, -2));
    kw_json_array(&json, "none");
    kw_json_end(&json);
    kw_json_array(&json, "rows");
    kw_json_object(&json, NULL);
    kw_json_bool(&json, "a", true);
    kw_json_id(&json, "b", -1);
    kw_json_end(&json);
    kw_json_integer(&json, NULL, -7);
    kw_json_end(&json);
    kw_json_end(&json);
}

TEST(json_is_one_line_or_spread_to_a_depth) {
    write_example(0);
    assert_written("{\"at\":[1,0.1,-2],\"none\":[],\"rows\":[{\"a\":true,\"b\":null},-7]}\n");
    write_example(2);
    assert_written("{\n  \"at\": [1, 0.1, -2],\n  \"none\": [],\n  \"rows\": [\n"
                   "    {\"a\": true, \"b\": null},\n    -7\n  ]\n}\n");
}

TEST(json_numbers_read_back_as_the_same_double) {
    kw_json json = kw_json_start(fresh(), 0);
    kw_json_reals(&json, NULL, (double[]){NAN, -INFINITY, -0.0, 0x1p53, 1e21, 0.1 + 0.2}, 6);
    assert_written("[null,null,-0.0,9007199254740992.0,1e21,0.30000000000000004]\n");
}

TEST(json_text_is_valid_and_inert) {
    kw_json json = kw_json_start(fresh(), 0);
    kw_json_text(&json, NULL, "\"\\\n\033</script>\xC2\x9B é \xFF");
    assert_written("\"\\\"\\\\\\u000a\\u001b\\u003c/script>\\u009b é \xEF\xBF\xBD\"");
}

TEST(bytes_that_are_no_character_are_replaced_one_by_one) {
    /* Too long a form, a surrogate, past the last character, and cut short. */
    const char *const bad[] = {"\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80",
                               "\xE2\x82"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        const char *at = bad[i];
        assert_int_equal(kw_next_character(&at), KW_REPLACEMENT_CHARACTER);
        assert_ptr_equal(at, bad[i] + 1);
    }
    const char *at = "\xF0\x9F\x94\xA9";
    assert_int_equal(kw_next_character(&at), 0x1F529);
    assert_int_equal(*at, '\0');
}

TEST(plain_text_and_markup_spell_out_controls) {
    kw_put_plain(fresh(), "a\033[2J\r\xE2\x80\xA8ü");
    assert_written("a\\x1B[2J\\x0D\\u2028ü");
    kw_put_markup(fresh(), "<a b=\"c\" d='&'>\001");
    assert_written("&lt;a b=&quot;c&quot; d=&#39;&amp;&#39;&gt;\\x01");
}

TEST(csv_text_is_never_a_formula) {
    const char *const cases[][2] = {{"plain", "plain"},
                                    {"=1+1", "'=1+1"},
                                    {" \t@SUM(A1)", "  '@SUM(A1)"},
                                    {"-2", "'-2"},
                                    {"a-2", "a-2"},
                                    {"＝A1", "'＝A1"},
                                    {"a;+b", "\"a;'+b\""},
                                    {"say \"x\",\ny", "\"say \"\"x\"\", y\""}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        kw_csv csv = kw_csv_start(fresh());
        kw_csv_text(&csv, cases[i][0]);
        assert_written(cases[i][1]);
    }
}

TEST(csv_leaves_what_is_undefined_empty) {
    kw_csv csv = kw_csv_start(fresh());
    kw_csv_id(&csv, -1);
    kw_csv_point(&csv, xyz(-1.5, NAN, 2));
    kw_csv_text(&csv, NULL);
    kw_csv_end_row(&csv);
    kw_csv_bool(&csv, false);
    kw_csv_end_row(&csv);
    assert_written(",-1.5,,2,\nfalse\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_is_one_line_or_spread_to_a_depth),
        cmocka_unit_test(json_numbers_read_back_as_the_same_double),
        cmocka_unit_test(json_text_is_valid_and_inert),
        cmocka_unit_test(bytes_that_are_no_character_are_replaced_one_by_one),
        cmocka_unit_test(plain_text_and_markup_spell_out_controls),
        cmocka_unit_test(csv_text_is_never_a_formula),
        cmocka_unit_test(csv_leaves_what_is_undefined_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
