/* The digits are chosen by Giulietti's Schubfach method: scale the double and the two ends of its
 * rounding interval by a power of ten that leaves the interval between 1 and 10 wide, and then at
 * most four integers are candidates. The scaling here is exact and needs no table; for the sizes
 * that geometry has, it is one or two multiplications. */
#include "io/output/number.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

enum {
    MAX_FIVES = 27, /* 5^27 is the largest power that fits 64 bits */
    MAX_LIMBS = 14  /* 2^55 5^324 fits */
};

typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

static uint64_t power_of_five(int count) {
    static const uint64_t below_eight[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t by_eights[] = {1, 390625, 152587890625, 59604644775390625};
    count = count < MAX_FIVES ? count : MAX_FIVES;
    return below_eight[count & 7] * by_eights[count >> 3];
}

/* Each of the next two rounds to odd: the floor, with its last bit set if anything was dropped. */

/* value 5^fives / 2^twos */
static uint64_t scale_up(uint64_t value, int fives, int twos) {
    if (fives <= MAX_FIVES) {
        uint128 product = (uint128)value * power_of_five(fives);
        if (twos <= 0)
            return (uint64_t)(product << -twos);
        return (uint64_t)(product >> twos) | (product << (128 - twos) != 0);
    }
    uint64_t limbs[MAX_LIMBS + 1] = {value};
    for (int count = 1; fives > 0; fives -= MAX_FIVES, count++) {
        uint128 carry = 0;
        for (int i = 0; i <= count; i++, carry >>= 64) {
            carry += (uint128)limbs[i] * power_of_five(fives);
            limbs[i] = (uint64_t)carry;
        }
    }
    /* Here twos is over 55, and the product has no more factors of two than the value. */
    return (uint64_t)(((uint128)limbs[twos / 64 + 1] << 64 | limbs[twos / 64]) >> twos % 64) | 1;
}

/* value 2^twos / 5^fives */
static uint64_t scale_down(uint64_t value, int fives, int twos) {
    uint64_t limbs[MAX_LIMBS] = {0};
    uint128 shifted = (uint128)value << twos % 64;
    limbs[twos / 64] = (uint64_t)shifted;
    limbs[twos / 64 + 1] = (uint64_t)(shifted >> 64);
    bool dropped = false;
    for (; fives > 0; fives -= MAX_FIVES) {
        uint128 rest = 0;
        for (int i = twos / 64 + 1; i >= 0; i--) {
            rest = rest << 64 | limbs[i];
            limbs[i] = (uint64_t)(rest / power_of_five(fives));
            rest %= power_of_five(fives);
        }
        dropped |= rest != 0;
    }
    return limbs[0] | dropped;
}

/* value 2^twos / 10^tens */
static uint64_t scale(uint64_t value, int twos, int tens) {
    return tens > 0 ? scale_down(value, tens, twos - tens) : scale_up(value, -tens, tens - twos);
}

/* For a finite value above zero. The digits may end in zeros. */
static decimal shortest(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52), twos = biased ? biased - 1075 : -1074;
    uint64_t mantissa = biased ? fraction | UINT64_C(1) << 52 : fraction;

    /* Below a power of two the doubles lie twice as close. The constants are log10(2) and
     * log10(4/3), times 2^22. All that follows counts in quarters. */
    bool lopsided = fraction == 0 && biased > 1;
    int tens = (twos * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    uint64_t ends_excluded = mantissa & 1, middle = scale(4 * mantissa, twos, tens);
    uint64_t low = scale(4 * mantissa - 2 + lopsided, twos, tens) + ends_excluded;
    uint64_t high = scale(4 * mantissa + 2, twos, tens) - ends_excluded;

    uint64_t whole = middle / 4, tenth = whole / 10;
    bool down = low <= 40 * tenth, up = 40 * tenth + 40 <= high;
    if (tenth > 0 && down != up)
        return (decimal){tenth + up, tens + 1};
    down = low <= 4 * whole;
    up = 4 * whole + 4 <= high;
    if (down == up)
        up = middle > 4 * whole + 2 || (middle == 4 * whole + 2 && whole % 2);
    return (decimal){whole + up, tens};
}

/* Writes the digits so that they stop at `end`, and returns where they start. */
static char *digits_before(char *end, uint64_t value) {
    for (; value >= 100; value /= 100) {
        unsigned pair = (unsigned)(value % 100);
        *--end = (char)('0' + pair % 10);
        *--end = (char)('0' + pair / 10);
    }
    *--end = (char)('0' + value % 10);
    if (value >= 10)
        *--end = (char)('0' + value / 10);
    return end;
}

static char *append(char *at, const char *text, int count) {
    memcpy(at, text, (size_t)count);
    return at + count;
}

static char *append_integer(char *at, int64_t value) {
    char room[20], *end = room + sizeof room;
    const char *digits = digits_before(end, value < 0 ? -(uint64_t)value : (uint64_t)value);
    if (value < 0)
        *at++ = '-';
    return append(at, digits, (int)(end - digits));
}

static char *append_magnitude(char *at, double value, bool cad) {
    static const char zeros[] = "000000000000000";
    decimal number = value < 1e15 && value == (double)(int64_t)value ? (decimal){(uint64_t)value, 0}
                                                                     : shortest(value);
    char room[20];
    const char *digits = digits_before(room + sizeof room, number.digits);
    int count = (int)(room + sizeof room - digits), point = count + number.exponent;
    while (count > 1 && digits[count - 1] == '0')
        count--;

    bool scientific = point > 16 || point < -4;
    int before = scientific ? 1 : point;
    if (before <= 0) {
        at = append(append(append(at, "0.", 2), zeros, -before), digits, count);
    } else if (before < count) {
        at = append(append(append(at, digits, before), ".", 1), digits + before, count - before);
    } else {
        at = append(append(append(at, digits, count), zeros, before - count), ".", cad);
    }
    return scientific ? append_integer(append(at, cad ? "E" : "e", 1), point - 1) : at;
}

static size_t terminate(const char *text, char *end) {
    *end = '\0';
    return (size_t)(end - text);
}

size_t kw_print_integer(char text[KW_NUMBER_SIZE], int64_t value) {
    return terminate(text, append_integer(text, value));
}

size_t kw_print_real(char text[KW_NUMBER_SIZE], double value) {
    if (isnan(value))
        return terminate(text, append(text, "nan", 3));
    char *at = append(text, "-", signbit(value) != 0);
    return terminate(text, isinf(value) ? append(at, "inf", 3)
                                        : append_magnitude(at, fabs(value), false));
}

size_t kw_print_cad_real(char text[KW_NUMBER_SIZE], double value) {
    if (!isfinite(value))
        return kw_print_real(text, value);
    return terminate(text, append_magnitude(append(text, "-", value < 0), fabs(value), true));
}
