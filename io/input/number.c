/* Three ways from digits to a double, each tried when the one before cannot be sure: one exact
 * floating-point operation, a 128-bit product with a known error, and long division. */
#include "io/input/number.h"

#include "io/input/exact_real.h"

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { LEAST_POWER = -72, GREATEST_POWER = 23, WORD_DIGITS = 19 };

/* The leading 64 bits of 10^LEAST_POWER to 10^GREATEST_POWER, rounded down. */
static const uint64_t POWER_BITS[] = {
    0xE2280B6C20DD5232, 0x8D590723948A535F, 0xB0AF48EC79ACE837, 0xDCDB1B2798182244,
    0x8A08F0F8BF0F156B, 0xAC8B2D36EED2DAC5, 0xD7ADF884AA879177, 0x86CCBB52EA94BAEA,
    0xA87FEA27A539E9A5, 0xD29FE4B18E88640E, 0x83A3EEEEF9153E89, 0xA48CEAAAB75A8E2B,
    0xCDB02555653131B6, 0x808E17555F3EBF11, 0xA0B19D2AB70E6ED6, 0xC8DE047564D20A8B,
    0xFB158592BE068D2E, 0x9CED737BB6C4183D, 0xC428D05AA4751E4C, 0xF53304714D9265DF,
    0x993FE2C6D07B7FAB, 0xBF8FDB78849A5F96, 0xEF73D256A5C0F77C, 0x95A8637627989AAD,
    0xBB127C53B17EC159, 0xE9D71B689DDE71AF, 0x9226712162AB070D, 0xB6B00D69BB55C8D1,
    0xE45C10C42A2B3B05, 0x8EB98A7A9A5B04E3, 0xB267ED1940F1C61C, 0xDF01E85F912E37A3,
    0x8B61313BBABCE2C6, 0xAE397D8AA96C1B77, 0xD9C7DCED53C72255, 0x881CEA14545C7575,
    0xAA242499697392D2, 0xD4AD2DBFC3D07787, 0x84EC3C97DA624AB4, 0xA6274BBDD0FADD61,
    0xCFB11EAD453994BA, 0x81CEB32C4B43FCF4, 0xA2425FF75E14FC31, 0xCAD2F7F5359A3B3E,
    0xFD87B5F28300CA0D, 0x9E74D1B791E07E48, 0xC612062576589DDA, 0xF79687AED3EEC551,
    0x9ABE14CD44753B52, 0xC16D9A0095928A27, 0xF1C90080BAF72CB1, 0x971DA05074DA7BEE,
    0xBCE5086492111AEA, 0xEC1E4A7DB69561A5, 0x9392EE8E921D5D07, 0xB877AA3236A4B449,
    0xE69594BEC44DE15B, 0x901D7CF73AB0ACD9, 0xB424DC35095CD80F, 0xE12E13424BB40E13,
    0x8CBCCC096F5088CB, 0xAFEBFF0BCB24AAFE, 0xDBE6FECEBDEDD5BE, 0x89705F4136B4A597,
    0xABCC77118461CEFC, 0xD6BF94D5E57A42BC, 0x8637BD05AF6C69B5, 0xA7C5AC471B478423,
    0xD1B71758E219652B, 0x83126E978D4FDF3B, 0xA3D70A3D70A3D70A, 0xCCCCCCCCCCCCCCCC,
    0x8000000000000000, 0xA000000000000000, 0xC800000000000000, 0xFA00000000000000,
    0x9C40000000000000, 0xC350000000000000, 0xF424000000000000, 0x9896800000000000,
    0xBEBC200000000000, 0xEE6B280000000000, 0x9502F90000000000, 0xBA43B74000000000,
    0xE8D4A51000000000, 0x9184E72A00000000, 0xB5E620F480000000, 0xE35FA931A0000000,
    0x8E1BC9BF04000000, 0xB1A2BC2EC5000000, 0xDE0B6B3A76400000, 0x8AC7230489E80000,
    0xAD78EBC5AC620000, 0xD8D726B7177A8000, 0x878678326EAC9000, 0xA968163F0A57B400};

static const double EXACT_POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static uint64_t high_product(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    return (uint64_t)((__uint128_t)a * b >> 64);
#else
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    return a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
#endif
}

/* digits * 10^power, for digits above 0. The true product is under `doubt` units above the one
 * computed, so the rounding is sure unless a halfway point lies in between. */
static inline bool by_product(uint64_t digits, int64_t power, uint64_t doubt, double *value) {
    if (power < LEAST_POWER || power > GREATEST_POWER)
        return false;
    int zeros = __builtin_clzll(digits);
    uint64_t product = high_product(digits << zeros, POWER_BITS[power - LEAST_POWER]);
    int spare = 10 + (int)(product >> 63);
    uint64_t half = UINT64_C(1) << (spare - 1), rest = product & (2 * half - 1);
    if (half - rest < doubt)
        return false;
    /* 217706 / 2^16 is log2(10); the 256 keeps the shifted number positive. */
    int64_t binary = ((power * 217706 + (256 << 16)) >> 16) - 256 - zeros + spare + 1;
    uint64_t bits = ((uint64_t)(binary + 1074) << 52) + (product >> spare) + (rest > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* As kw_take_digits, and quicker for the one to three that usually come before a point. */
static inline const char *take_few_digits(const char *at, const char *end, uint64_t *digits) {
    uint64_t sum = *digits;
    for (; at < end && kw_is_digit(*at); at++)
        sum = 10 * sum + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

static inline const char *take_exponent(const char *at, const char *end, int64_t *exponent) {
    if (end - at < 2 || (unsigned char)((*at | 0x20) - 'd') > 1)
        return at;
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (digit == end || !kw_is_digit(*digit))
        return at;
    int64_t size = 0;
    for (; digit < end && kw_is_digit(*digit); digit++)
        size = size < INT64_MAX / 100 ? 10 * size + (*digit - '0') : size;
    *exponent = at[1] == '-' ? -size : size;
    return digit;
}

/* The digits from `at` to `end`, whatever point is among them, times 10^power. */
static double long_real(const char *at, const char *end, int64_t power) {
    uint64_t digits = 0;
    int64_t count = 0;
    for (const char *c = at; c < end; c++)
        if (*c != '.' && (count > 0 || *c != '0') && count++ < WORD_DIGITS)
            digits = 10 * digits + (uint64_t)(*c - '0');
    /* Dropped digits are under 10^-18 of the value, which is 19 units of the product. */
    int64_t dropped = count > WORD_DIGITS ? count - WORD_DIGITS : 0;
    double value = 0;
    if (digits == 0 || by_product(digits, power + dropped, dropped ? 22 : 2, &value))
        return value;
    return kw_exact_real(at, end, power);
}

static __attribute__((noinline)) const char *any_real(const char *at, const char *end,
                                                      double *value) {
    if (at >= end)
        return NULL;
    bool negative = *at == '-';
    const char *first = at + (negative || *at == '+');
    uint64_t digits = 0;
    const char *last = take_few_digits(first, end, &digits);
    int64_t count = last - first, decimals = 0, power = 0;
    if (last < end && *last == '.') {
        const char *fraction = last + 1;
        last = kw_take_digits(fraction, end, &digits);
        decimals = last - fraction;
    }
    count += decimals;
    if (count == 0)
        return NULL;
    at = take_exponent(last, end, &power);
    power -= decimals;
    double size;
    if (count <= WORD_DIGITS && digits <= UINT64_C(1) << 53 && power <= 0 && power >= -22)
        size = (double)(int64_t)digits / EXACT_POWERS[-power];
    else if (count > WORD_DIGITS || digits == 0 || !by_product(digits, power, 2, &size))
        size = long_real(first, last, power);
    *value = negative ? -size : size;
    return at;
}

#ifdef __SSE2__
enum { PLACES = 16 };

/* Sets *fraction to the digits among PLACES bytes, up to the first other, with zeros after them to
 * fill the places. Returns how many they are. */
static inline int take_fraction(const char *at, uint64_t *fraction) {
    static const signed char KEPT[2 * PLACES] = {-1, -1, -1, -1, -1, -1, -1, -1,
                                                 -1, -1, -1, -1, -1, -1, -1, -1};
    __m128i bytes = _mm_sub_epi8(_mm_loadu_si128((const __m128i *)at), _mm_set1_epi8('0'));
    int count = __builtin_ctz(
        (unsigned)_mm_movemask_epi8(_mm_adds_epu8(bytes, _mm_set1_epi8(128 - 10))) | 1U << PLACES);
    bytes = _mm_and_si128(bytes, _mm_loadu_si128((const __m128i *)(KEPT + PLACES - count)));
    __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(bytes, _mm_set1_epi16(10 << 8 | 1)), 8);
    __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
    __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000));
    uint32_t halves[2];
    memcpy(halves, &eights, sizeof halves);
    *fraction = halves[0] * UINT64_C(100000000) + halves[1];
    return count;
}

/* Nearly every number in a file is up to three digits, a point, up to PLACES more and maybe an
 * exponent. Those take the same steps whatever their length. */
const char *kw_parse_real(const char *at, const char *end, double *value) {
    enum { MOST_WHOLE = WORD_DIGITS - PLACES, ROOM = 1 + MOST_WHOLE + 1 + PLACES + 6 };
    if (end - at < ROOM)
        return any_real(at, end, value);
    const uint64_t negative = *at == '-';
    const char *next = at + negative;
    uint64_t whole = 0, digits;
    for (int i = 0; i < MOST_WHOLE && kw_is_digit(*next); i++)
        whole = 10 * whole + (uint64_t)(*next++ - '0');
    if (*next != '.' || next == at + negative)
        return any_real(at, end, value);
    next += 1 + take_fraction(next + 1, &digits);
    digits += whole * UINT64_C(10000000000000000);
    int64_t power = -PLACES;
    if ((unsigned char)((*next | 0x20) - 'd') <= 1) {
        const bool below = next[1] == '-';
        next += 1 + (below || next[1] == '+');
        if (!kw_is_digit(*next))
            return any_real(at, end, value);
        int size = *next++ - '0';
        for (int i = 0; i < 2 && kw_is_digit(*next); i++)
            size = 10 * size + *next++ - '0';
        power += below ? -size : size;
    }
    double size = 0;
    if (kw_is_digit(*next) || (digits != 0 && !by_product(digits, power, 2, &size)))
        return any_real(at, end, value);
    *value = negative ? -size : size;
    return next;
}
#else
const char *kw_parse_real(const char *at, const char *end, double *value) {
    return any_real(at, end, value);
}
#endif

const char *kw_parse_integer(const char *at, const char *end, int64_t *value) {
    if (at >= end)
        return NULL;
    bool negative = *at == '-';
    const char *first = at + (negative || *at == '+');
    uint64_t size = 0;
    const char *last = take_few_digits(first, end, &size);
    while (last - first > WORD_DIGITS && *first == '0')
        first++;
    if (last == first || last - first > WORD_DIGITS || size > INT64_MAX)
        return NULL;
    *value = negative ? -(int64_t)size : (int64_t)size;
    return last;
}
