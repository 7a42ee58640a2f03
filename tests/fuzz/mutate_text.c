#include "tests/fuzz/mutate.h"

#include "geom/base/list.h"
#include "tests/support/check.h"

typedef struct token {
    const char *start, *end;
} token;

/* The end of a token of one kind that starts here, or NULL. */
typedef const char *matcher(const char *at, char before);

static const char DIGITS[] = "0123456789", CAPITALS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ_23";

static const char *const REALS[] = {
    "0.",      "1.",      "-1.",      "1.E-4",  "1.E-7",         "1.E-12",       "1.E-17",
    "1.E-160", "1.E-300", "4.9E-324", "1.E3",   "1.E6",          "1.E9",         "1.E17",
    "1.E39",   "1.E100",  "1.E155",   "1.E300", "1.7E308",       "-1.7E308",     "-1.E17",
    "1.E999",  "NaN",     "-1.E6",    "360.",   "1.57079632679", "3.1415926536", "6.2831853072",
};

static const char *const INTEGERS[] = {
    "0",
    "1",
    "2",
    "3",
    "4",
    "5",
    "-1",
    "32",
    "33",
    "255",
    "65536",
    "2147483647",
    "-2147483648",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
};

#define ANY_OF(seed, array) (array)[random_int(seed, 0, KW_COUNT_OF(array) - 1)]

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

static const char *match_number(const char *at, char before) {
    const char *digits = at + (*at == '-');
    if ((before && !is_one_of(before, " \n\t,(>\"':[=")) || !is_one_of(*digits, DIGITS))
        return NULL;
    const char *end = digits + strspn(digits, "0123456789.EeD+-");
    return *end == 'H' ? NULL : end;
}

static const char *match_reference(const char *at, char before) {
    return *at == '#' && is_one_of(before, "(,") ? at + 1 + strspn(at + 1, DIGITS) : NULL;
}

static const char *match_item(const char *at, char before) {
    return *at == '#' ? match_reference(at, before) : match_number(at, before);
}

static const char *match_flag(const char *at, char before) {
    (void)before;
    return strncmp(at, ".T.", 3) == 0 || strncmp(at, ".F.", 3) == 0 ? at + 3 : NULL;
}

static const char *match_type(const char *at, char before) {
    return before == '=' && is_one_of(*at, CAPITALS) ? at + strspn(at, CAPITALS) : NULL;
}

/* The first from a random place on. It is empty if the text has none. */
static token any_token(const char *text, size_t size, uint64_t *seed, matcher *match) {
    size_t from = (size_t)random_int(seed, 0, (int)size);
    for (size_t n = 0; n < size; n++) {
        size_t i = (from + n) % size;
        const char *end = match(text + i, (char)(i ? text[i - 1] : '\0'));
        if (end)
            return (token){text + i, end};
    }
    return (token){text, text};
}

static void put_token(kw_output *out, token piece) {
    kw_put_bytes(out, piece.start, (size_t)(piece.end - piece.start));
}

static bool is_real(token number) {
    return memchr(number.start, '.', (size_t)(number.end - number.start)) != NULL;
}

static void put_near(kw_output *out, token number, uint64_t *seed) {
    double value = strtod(number.start, NULL), power = pow(10, random_int(seed, -14, 3));
    if (!is_real(number)) {
        kw_put_format(out, "%.0f", value + random_int(seed, -2, 2));
        return;
    }
    const double NEAR[] = {-value,        value + power, value - power,
                           value * power, value / power, value * random_real(seed, 0, 3)};
    kw_put_format(out, "%.16E", ANY_OF(seed, NEAR));
}

/* Everywhere at once, so that knots keep their multiplicity and corners stay together. */
static void replace_alike(const char *text, size_t size, token old, token new, kw_output *out) {
    size_t length = (size_t)(old.end - old.start);
    for (const char *at = text; at < text + size;) {
        if (strncmp(at, old.start, length) == 0 &&
            match_number(at, (char)(at > text ? at[-1] : '\0')) == at + length) {
            put_token(out, new);
            at += length;
        } else {
            kw_put_char(out, *at++);
        }
    }
}

static void replace(const char *text, size_t size, token old, token new, kw_output *out) {
    put_token(out, (token){text, old.start});
    put_token(out, new);
    put_token(out, (token){old.end, text + size});
}

static void drop_or_repeat(const char *text, size_t size, uint64_t *seed, kw_output *out) {
    token item = any_token(text, size, seed, match_item);
    item.start -= item.start > text && is_one_of(item.start[-1], ", ");
    put_token(out, (token){text, item.start});
    for (int n = ANY_OF(seed, ((int[]){0, 0, 0, 2, 2, 3, 40})); n > 0; n--)
        put_token(out, item);
    put_token(out, (token){item.end, text + size});
}

void mutate_numbers(const char *text, size_t size, uint64_t *seed, kw_output *out) {
    int way = random_int(seed, 0, 9);
    token old = any_token(text, size, seed, match_number);
    if (way == 0 || old.start == old.end) {
        drop_or_repeat(text, size, seed, out);
        return;
    }
    kw_output made;
    kw_output_to_memory(&made);
    if (way <= 4)
        kw_put(&made, is_real(old) || way == 4 ? ANY_OF(seed, REALS) : ANY_OF(seed, INTEGERS));
    else if (way <= 7)
        put_near(&made, old, seed);
    else
        put_token(&made, any_token(text, size, seed, match_number));
    token new = {made.bytes, made.bytes + made.size};
    (random_int(seed, 0, 3) ? replace : replace_alike)(text, size, old, new, out);
    kw_output_discard(&made);
}

void mutate_step(const char *text, size_t size, uint64_t *seed, kw_output *out) {
    int way = random_int(seed, 0, 11);
    if (way > 4) {
        mutate_numbers(text, size, seed, out);
        return;
    }
    matcher *match = way == 0 ? match_type : way == 1 ? match_flag : match_reference;
    token old = any_token(text, size, seed, match), new = any_token(text, size, seed, match);
    if (match == match_flag && old.start < old.end) {
        new.start = old.start[1] == 'T' ? ".F." : ".T.";
        new.end = new.start + 3;
    }
    replace(text, size, old, new, out);
}
