#include "tests/support/check.h"

#include "io/input/number.h"

#include <stdio.h>
#include <string.h>

/* From a copy of just the size, so that the sanitizer sees a read past the end. */
static void assert_reads_before(const char *text, size_t commas) {
    size_t length = strlen(text);
    char *copy = malloc(length + commas);
    assert_non_null(copy);
    for (size_t i = 0; i < length + commas; i++)
        copy[i] = (char)(i < length ? text[i] : ',');
    double got = NAN, want = strtod(text, NULL);
    assert_ptr_equal(kw_parse_real(copy, copy + length + commas, &got), copy + length);
    free(copy);
    if (got != want || signbit(got) != signbit(want))
        fail_msg("%s reads as %a, not %a", text, got, want);
}

/* A number with room after it takes a quicker way. */
static void assert_reads_like_strtod(const char *text) {
    assert_reads_before(text, 0);
    assert_reads_before(text, 4);
    assert_reads_before(text, 32);
}

TEST(hard_cases_round_correctly) {
    static const char *const CASES[] = {"0",
                                        "-0.",
                                        "+5",
                                        ".5",
                                        "5.",
                                        "0.E+000",
                                        "-123.4567890123456789E-012",
                                        "-123.4567890123456789E+0012",
                                        "999.9999999999999999",
                                        "0.0000000000000001",
                                        "1.5E-70",
                                        "1e23",
                                        "8.5e22",
                                        "9007199254740993",
                                        "9007199254740995",
                                        "9007199254740993.0000000000000000000001",
                                        "6.12323399573677E-17",
                                        "18446744073709551616",
                                        "0.000000000000000000000000000000",
                                        "1.7976931348623157e308",
                                        "1.7976931348623159e308",
                                        "1e309",
                                        "1e99999999999999999999999",
                                        "2.2250738585072011e-308",
                                        "4.9e-324",
                                        "2.4703282292062327e-324",
                                        "2.4703282292062328e-324",
                                        "1e-400",
                                        "0e999",
                                        "1.00000000000000011102230246251565404236316680908203125"};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_reads_like_strtod(CASES[i]);
}

TEST(random_digits_round_correctly) {
    uint64_t seed = 1;
    for (int n = 0; n < 60000; n++) {
        char text[64];
        int count = random_int(&seed, 1, 26), point = random_int(&seed, 0, count);
        for (int i = 0; i <= count; i++)
            text[i] = (char)(i == point ? '.' : '0' + random_int(&seed, 0, 9));
        int reach = n % 16 ? 40 : 340;
        snprintf(text + count + 1, 16, "E%d", random_int(&seed, -reach, reach));
        assert_reads_like_strtod(text);
    }
}

TEST(numbers_at_and_beside_a_tie_round_correctly) {
    uint64_t seed = 2;
    for (int n = 0; n < 3000; n++) {
        int reach = n % 8 ? 70 : 1070;
        double low = ldexp(random_real(&seed, 1, 2), random_int(&seed, -reach, 70));
        long double tie = ((long double)low + nextafter(low, INFINITY)) / 2;
        char text[900];
        snprintf(text, sizeof text, "%.*Le", n % 3 ? random_int(&seed, 16, 24) : 800, tie);
        assert_reads_like_strtod(text);
    }
}

TEST(a_real_stops_where_it_ends) {
    static const struct {
        const char *text;
        int length;
        double value;
    } CASES[] = {{"1.5D0,", 5, 1.5},
                 {"-1d1;", 4, -10},
                 {"2.E,", 2, 2},
                 {"2e+", 1, 2},
                 {"1.25.5,7,8,9", 4, 1.25},
                 {".", -1, 0},
                 {"-,", -1, 0},
                 {"E5", -1, 0},
                 {" 1", -1, 0},
                 {"", -1, 0},
                 {"nan", -1, 0}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const char *text = CASES[i].text;
        double value = 0;
        const char *stop = kw_parse_real(text, text + strlen(text), &value);
        assert_int_equal(stop ? stop - text : -1, CASES[i].length);
        assert_near(value, CASES[i].value, 0);
    }
}

static bool integer_of(const char *text, int64_t *value) {
    return kw_parse_integer(text, text + strlen(text), value) != NULL;
}

TEST(integers_fit_or_are_refused) {
    int64_t value = 0;
    assert_true(integer_of("-42,", &value) && value == -42);
    assert_true(integer_of("+0000000000000000000000007", &value) && value == 7);
    assert_true(integer_of("9223372036854775807", &value) && value == INT64_MAX);
    assert_false(integer_of("9223372036854775808", &value));
    assert_false(integer_of("18446744073709551617", &value));
    assert_false(integer_of("-", &value));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_round_correctly),
        cmocka_unit_test(random_digits_round_correctly),
        cmocka_unit_test(numbers_at_and_beside_a_tie_round_correctly),
        cmocka_unit_test(a_real_stops_where_it_ends),
        cmocka_unit_test(integers_fit_or_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
