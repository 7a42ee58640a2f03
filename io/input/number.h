/* Numbers from bounded bytes, whatever the locale. Each call reads from `at`, never at or past
 * `end`, and returns where the number stops, or NULL if none starts there. No space is skipped. */
#ifndef KW_IO_INPUT_NUMBER_H
#define KW_IO_INPUT_NUMBER_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* No real IGES or XML file comes near it, and products of a few such numbers stay finite. STEP
 * files write 2e100 for no end. */
#define KW_LARGEST_NUMBER 1e60

static inline bool kw_is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

/* Appends a run of digits, which may be empty, to a number that wraps if they are too many. */
static inline const char *kw_take_digits(const char *at, const char *end, uint64_t *digits) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    static const uint64_t TENS[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    while (end - at >= 8) {
        uint64_t word;
        memcpy(&word, at, sizeof word);
        word ^= 0x3030303030303030;
        uint64_t others = (word | (word + 0x7676767676767676)) & 0x8080808080808080;
        int count = others ? __builtin_ctzll(others) / 8 : 8;
        if (count == 0)
            return at;
        word <<= 64 - 8 * count;
        word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
        word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
        *digits = *digits * TENS[count] + (uint32_t)(word * 10000 + (word >> 32));
        at += count;
        if (count < 8)
            return at;
    }
#endif
    for (; at < end && kw_is_digit(*at); at++)
        *digits = 10 * *digits + (uint64_t)(*at - '0');
    return at;
}

/* The nearest double, ties to even. Takes 5, +5, 5., .5, 5E3 and 5.d-3. An exponent letter with no
 * digits after it is not part of the number. Too large a value is infinite. */
const char *kw_parse_real(const char *at, const char *end, double *value);

/* Digits after an optional sign. NULL also if the value does not fit. */
const char *kw_parse_integer(const char *at, const char *end, int64_t *value);

#endif
