#include "io/input/exact_real.h"

#include <math.h>
#include <stdbool.h>

/* No halfway point between two doubles has over 768 digits, so later ones only break ties. The
 * limbs hold that many digits, and the power of five that brings them down to the least double. */
enum { KEPT_DIGITS = 770, LIMBS = 88 };

typedef struct big {
    int count;
    uint32_t limbs[LIMBS]; /* least first; the last in use is not zero */
} big;

static void multiply_add(big *a, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (int i = 0; i < a->count; i++) {
        carry += (uint64_t)a->limbs[i] * factor;
        a->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry)
        a->limbs[a->count++] = (uint32_t)carry;
}

static void multiply_by_power(big *a, uint32_t base, int exponent) {
    while (exponent > 0) {
        uint32_t factor = 1;
        for (; exponent > 0 && factor <= UINT32_MAX / base; exponent--)
            factor *= base;
        multiply_add(a, factor, 0);
    }
}

static int bit_length(const big *a) {
    return a->count ? 32 * a->count - __builtin_clz(a->limbs[a->count - 1]) : 0;
}

static bool is_below(const big *a, const big *b) {
    if (a->count != b->count)
        return a->count < b->count;
    int i = a->count - 1;
    while (i > 0 && a->limbs[i] == b->limbs[i])
        i--;
    return i >= 0 && a->limbs[i] < b->limbs[i];
}

static void subtract(big *a, const big *b) {
    uint64_t borrow = 0;
    for (int i = 0; i < a->count; i++) {
        uint64_t difference = (uint64_t)a->limbs[i] - (i < b->count ? b->limbs[i] : 0) - borrow;
        a->limbs[i] = (uint32_t)difference;
        borrow = difference >> 63;
    }
    while (a->count > 0 && a->limbs[a->count - 1] == 0)
        a->count--;
}

/* top / bottom * 2^exponent. */
static double divide(big *top, big *bottom, int exponent, bool inexact) {
    int shift = bit_length(top) - bit_length(bottom);
    multiply_by_power(shift > 0 ? bottom : top, 2, shift > 0 ? shift : -shift);
    exponent += shift;
    if (is_below(top, bottom)) {
        multiply_add(top, 2, 0);
        exponent--;
    }
    /* The quotient is now from 1 to 2. A subnormal result has fewer bits to fill. */
    int bits = exponent >= -1022 ? 53 : exponent + 1075;
    uint64_t quotient = 0;
    for (int i = 0; i <= bits; i++) {
        bool fits = !is_below(top, bottom);
        if (fits)
            subtract(top, bottom);
        quotient = 2 * quotient + fits;
        multiply_add(top, 2, 0);
    }
    bool up = (quotient & 1) && (inexact || top->count > 0 || (quotient & 2));
    uint64_t rounded = (quotient >> 1) + up;
    return ldexp((double)rounded, exponent - bits + 1);
}

double kw_exact_real(const char *at, const char *end, int64_t power) {
    big top = {0}, bottom = {1, {1}};
    int kept = 0;
    bool inexact = false;
    for (; at < end; at++) {
        if (*at == '.' || (kept == 0 && *at == '0'))
            continue;
        if (kept < KEPT_DIGITS) {
            multiply_add(&top, 10, (uint32_t)(*at - '0'));
            kept++;
        } else {
            inexact |= *at != '0';
            power++;
        }
    }
    if (kept == 0 || kept + power < -324)
        return 0;
    if (kept + power > 310)
        return INFINITY;
    multiply_by_power(power > 0 ? &top : &bottom, 5, (int)(power > 0 ? power : -power));
    return divide(&top, &bottom, (int)power, inexact);
}
