/* Numbers from bounded bytes, whatever the locale. Each call reads from `at`, never at or past
 * `end`, and returns where the number stops, or NULL if none starts there. No space is skipped. */
#ifndef KW_IO_INPUT_NUMBER_H
#define KW_IO_INPUT_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

static inline bool kw_is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

/* The nearest double, ties to even. Takes 5, +5, 5., .5, 5E3 and 5.d-3. An exponent letter with no
 * digits after it is not part of the number. Too large a value is infinite. */
const char *kw_parse_real(const char *at, const char *end, double *value);

/* Digits after an optional sign. NULL also if the value does not fit. */
const char *kw_parse_integer(const char *at, const char *end, int64_t *value);

#endif
