#include "tests/support/check.h"

#include "io/output/number.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

static void assert_spelled(double value, const char *plain, const char *cad) {
    char text[KW_NUMBER_SIZE];
    assert_int_equal(kw_print_real(text, value), strlen(plain));
    assert_string_equal(text, plain);
    assert_int_equal(kw_print_cad_real(text, value), strlen(cad));
    assert_string_equal(text, cad);
}

TEST(numbers_are_spelled_as_their_formats_require) {
    assert_spelled(0, "0", "0.");
    assert_spelled(-0.0, "-0", "0.");
    assert_spelled(1200, "1200", "1200.");
    assert_spelled(-0.25, "-0.25", "-0.25");
    assert_spelled(0.1 + 0.2, "0.30000000000000004", "0.30000000000000004");
    assert_spelled(1e-5, "0.00001", "0.00001");
    assert_spelled(1.5e-7, "1.5e-7", "1.5E-7");
    assert_spelled(1e15, "1000000000000000", "1000000000000000.");
    assert_spelled(1e23, "1e23", "1.E23");
    assert_spelled(5e-324, "5e-324", "5.E-324");
    assert_spelled(-DBL_MAX, "-1.7976931348623157e308", "-1.7976931348623157E308");
    assert_spelled(-INFINITY, "-inf", "-inf");
    assert_spelled(NAN, "nan", "nan");
}

TEST(integers_reach_both_ends_of_their_range) {
    char text[KW_NUMBER_SIZE];
    kw_print_integer(text, INT64_MIN);
    assert_string_equal(text, "-9223372036854775808");
    kw_print_integer(text, INT64_MAX);
    assert_string_equal(text, "9223372036854775807");
    assert_int_equal(kw_print_integer(text, 0), 1);
}

static int significant_digits(const char *text, char *digits) {
    int count = 0;
    for (; *text && *text != 'e'; text++)
        if (*text >= '0' && *text <= '9' && (count || *text != '0'))
            digits[count++] = *text;
    while (count && digits[count - 1] == '0')
        count--;
    digits[count] = '\0';
    return count;
}

/* The C library is the judge: the text reads back, one digit fewer does not, and the digits are the
 * correctly rounded ones wherever those read back. */
static void assert_shortest(double value) {
    char text[KW_NUMBER_SIZE], theirs[64], digits[32], their_digits[32];
    kw_print_cad_real(text, value);
    assert_true(strtod(text, NULL) == value);
    kw_print_real(text, value);
    assert_true(strtod(text, NULL) == value);
    int count = significant_digits(text, digits);
    if (count > 1) {
        snprintf(theirs, sizeof theirs, "%.*e", count - 2, value);
        assert_true(strtod(theirs, NULL) != value);
    }
    snprintf(theirs, sizeof theirs, "%.*e", count - 1, value);
    significant_digits(theirs, their_digits);
    if (strtod(theirs, NULL) == value)
        assert_string_equal(digits, their_digits);
}

TEST(every_power_of_two_and_its_neighbours_are_shortest) {
    for (int exponent = -1073; exponent < 1024; exponent++) {
        double power = ldexp(1, exponent);
        assert_shortest(nextafter(power, 0));
        assert_shortest(power);
        assert_shortest(nextafter(power, INFINITY));
    }
}

TEST(random_doubles_are_shortest) {
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        assert_shortest(ldexp(random_real(&seed, 1, 2), random_int(&seed, -1070, 1022)));
        assert_shortest(ldexp(random_real(&seed, -1, 1), random_int(&seed, -70, 70)));
        assert_shortest(random_int(&seed, 1, 9999999) / pow(10, random_int(&seed, -20, 20)));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_spelled_as_their_formats_require),
        cmocka_unit_test(integers_reach_both_ends_of_their_range),
        cmocka_unit_test(every_power_of_two_and_its_neighbours_are_shortest),
        cmocka_unit_test(random_doubles_are_shortest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
