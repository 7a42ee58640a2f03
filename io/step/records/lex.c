#include "io/step/records/lex.h"

#include "io/input/text.h"
#include "io/step/records/block.h"

#include <string.h>

static const char *skip_breaks(const char *at, const char *end) {
    while (at < end && step_is_break(*at))
        at++;
    return at;
}

/* Past these characters if they come next; else NULL. A question mark stands for any. */
static const char *match(const char *at, const char *end, const char *text) {
    for (; *text; text++, at++) {
        at = skip_breaks(at, end);
        if (at == end || (*at != *text && *text != '?'))
            return NULL;
    }
    return at;
}

const char *kw_step_skip_comments(const char *at, const char *end) {
    for (const char *inside; at < end && *at == '/' && (inside = match(at, end, "/*"));) {
        for (at = NULL; !at; inside++) {
            inside = memchr(inside, '*', (size_t)(end - inside));
            if (!inside)
                return end;
            at = match(inside, end, "*/");
        }
        at = step_skip_blanks(at, end);
    }
    return at;
}

/* Looking past the comment too would let a file have the same one read again and again. */
static bool ends_parameter(const char *at, const char *end) {
    at = step_skip_blanks(at, end);
    return at < end && (*at == ',' || *at == ')' || match(at, end, "/*"));
}

/* A directive is passed whole, so that its last backslash opens nothing. */
static const char *skip_escape(const char *at, const char *end) {
    static const char *const ESCAPES[] = {"\\\\",   "\\S\\?", "\\X\\", "\\X0\\", "\\X2\\",
                                          "\\X4\\", "\\N\\",  "\\F\\", "\\P?\\"};
    for (size_t i = 0; i < sizeof ESCAPES / sizeof *ESCAPES; i++) {
        const char *past = match(at, end, ESCAPES[i]);
        if (past)
            return past;
    }
    return at + 1;
}

static const char *skip_standard_string(const char *at, const char *end) {
    for (at++; at < end;) {
        if (*at == '\\') {
            at = skip_escape(at, end);
        } else if (*at++ == '\'') {
            const char *next = skip_breaks(at, end);
            if (next == end || *next != '\'')
                return ends_parameter(at, end) ? at : NULL;
            at = next + 1;
        }
    }
    return NULL;
}

/* For writers that do not double their apostrophes. Gives up where the instance may end. */
static const char *skip_careless_string(const char *at, const char *end) {
    for (at++; at < end && *at != ';'; at++)
        if (*at == '\'' && ends_parameter(at + 1, end))
            return at + 1;
    return NULL;
}

const char *kw_step_skip_string(const char *at, const char *end) {
    if (end - at > 2 && at[1] == '\'' && at[2] == ',')
        return at + 2;
    const char *past = skip_standard_string(at, end);
    return past ? past : skip_careless_string(at, end);
}

/* From an apostrophe, a slash or a semicolon. */
static const char *skip_obstacle(const char *at, const char *end) {
    if (*at != '/')
        return *at == ';' ? NULL : kw_step_skip_string(at, end);
    const char *past = kw_step_skip_comments(at, end);
    return past > at ? past : at + 1;
}

/* Passes up to `room` parameters, or to the closing bracket, and notes where each stops. Returns
 * the last of those places. Commas in nested lists cost nothing, which is what makes this fast. */
static inline const char *skip_parameters(const char *at, const char *end, const char **stops,
                                          size_t room, size_t *count) {
    size_t depth = 0, found = 0;
    while (at && at < end) {
        step_block bytes = step_load(at, end);
        unsigned commas = STEP_MASK(bytes == ',');
        unsigned obstacles = STEP_MASK((bytes == '\'') | (bytes == '/') | (bytes == ';'));
        unsigned brackets = STEP_MASK((bytes | 1) == ')');
        unsigned ahead = (obstacles - 1) & ~obstacles;
        for (unsigned next; (next = (brackets | (depth ? 0 : commas)) & ahead);) {
            const char *mark = at + __builtin_ctz(next);
            ahead &= ~(next ^ (next - 1));
            if (*mark == '(' || depth > 0) {
                depth += *mark == '(' ? 1 : SIZE_MAX;
                continue;
            }
            stops[found++] = mark;
            if (found == room || *mark == ')') {
                *count = found;
                return mark;
            }
        }
        at = obstacles ? skip_obstacle(at + __builtin_ctz(obstacles), end)
                       : step_next_block(at, end);
    }
    return NULL;
}

const char *kw_step_skip_parameter(const char *at, const char *end) {
    const char *stop;
    size_t count;
    return skip_parameters(at, end, &stop, 1, &count);
}

const char *kw_step_skip_parameters(const char *at, const char *end, const char **stops,
                                    size_t room, size_t *count) {
    return skip_parameters(at, end, stops, room, count);
}

static bool is_keyword_character(char c) {
    return (unsigned char)(c - 'A') < 26 || c == '_' || kw_is_digit(c) || c == '-' || c == '!';
}

const char *kw_step_read_keyword(const char *at, const char *end, step_keyword *keyword) {
    size_t length = 0;
    for (unsigned others = 0; !others && at < end && length + STEP_BLOCK < sizeof keyword->text;) {
        step_block bytes = step_load(at, end);
        others = 0xFFFF ^ STEP_MASK(((bytes >= 'A') & (bytes <= 'Z')) |
                                    ((bytes >= '0') & (bytes <= '9')) | (bytes == '_'));
        memcpy(keyword->text + length, &bytes, STEP_BLOCK);
        size_t taken = (size_t)__builtin_ctz(others | 1U << STEP_BLOCK);
        length += taken;
        at += taken;
    }
    for (; at < end && *at != '('; at++) {
        char c = kw_upper(*at);
        if (!is_keyword_character(c)) {
            if (step_is_break(c))
                continue;
            break;
        }
        keyword->text[length] = c;
        length += length < sizeof keyword->text - 1;
    }
    keyword->text[length] = '\0';
    keyword->length = length;
    return at;
}

enum { LONGEST_NUMBER = 1024 };

/* Copies the characters of a number without the line ends among them; NULL if it is too long. */
static const char *join(const char *at, const char *end, char *text, size_t *length) {
    for (*length = 0; at < end && *length < LONGEST_NUMBER; at++) {
        if (step_is_break(*at))
            continue;
        if (!kw_is_digit(*at) && !strchr("+-.EeDd", *at))
            return at;
        text[(*length)++] = *at;
    }
    return at == end ? at : NULL;
}

const char *kw_step_read_broken_real(const char *at, const char *end, double *value) {
    char text[LONGEST_NUMBER];
    size_t length;
    at = join(at, end, text, &length);
    return length && kw_parse_real(text, text + length, value) == text + length ? at : NULL;
}

const char *kw_step_read_broken_id(const char *at, const char *end, int64_t *id) {
    char text[LONGEST_NUMBER];
    size_t length;
    at = join(at, end, text, &length);
    bool digits = length && kw_is_digit(text[0]);
    return digits && kw_parse_integer(text, text + length, id) == text + length ? at : NULL;
}
