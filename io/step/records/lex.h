/* The tokens of ISO 10303-21. Line ends and NULs count for nothing, even inside a token.
 *
 * Each call starts at `at`, reads nothing at or past `end`, and returns where it stopped. */
#ifndef KW_IO_STEP_RECORDS_LEX_H
#define KW_IO_STEP_RECORDS_LEX_H

#include "io/input/number.h"
#include "io/step/records/types.h"

static inline bool step_is_break(char c) {
    return c == '\n' || c == '\r' || c == '\0';
}

const char *kw_step_skip_comments(const char *at, const char *end);

static inline const char *step_skip_blanks(const char *at, const char *end) {
    while (at < end && (unsigned char)*at <= ' ')
        at++;
    return at;
}

/* Past white space and comments. */
static inline const char *step_skip_space(const char *at, const char *end) {
    at = step_skip_blanks(at, end);
    return at < end && *at == '/' ? kw_step_skip_comments(at, end) : at;
}

/* Past the character if it comes next, white space aside; else NULL. Accepts NULL. */
static inline const char *step_expect(const char *at, const char *end, char wanted) {
    if (at && at < end && *at != wanted)
        at = step_skip_space(at, end);
    return at && at < end && *at == wanted ? at + 1 : NULL;
}

/* From an opening apostrophe to just past the closing one; NULL if there is none. */
const char *kw_step_skip_string(const char *at, const char *end);

/* To the comma or closing bracket after a parameter; NULL if there is none. */
const char *kw_step_skip_parameter(const char *at, const char *end);

/* The same for up to `room` parameters, or to the closing bracket if that comes first. Writes where
 * each stops and how many there were. */
const char *kw_step_skip_parameters(const char *at, const char *end, const char **stops,
                                    size_t room, size_t *count);

/* The keyword has no length if none starts here. */
const char *kw_step_read_keyword(const char *at, const char *end, step_keyword *keyword);

const char *kw_step_read_broken_real(const char *at, const char *end, double *value);
const char *kw_step_read_broken_id(const char *at, const char *end, int64_t *id);

/* NULL if no number starts here. */
static inline const char *step_read_real(const char *at, const char *end, double *value) {
    const char *stop = kw_parse_real(at, end, value);
    bool whole = stop && stop < end && (*stop == ',' || *stop == ')' || *stop == ' ');
    return whole ? stop : kw_step_read_broken_real(at, end, value);
}

/* The digits after a number sign; NULL if there are none, or too many. */
static inline const char *step_read_id(const char *at, const char *end, int64_t *id) {
    uint64_t sum = 0;
    const char *stop = kw_take_digits(at, end, &sum);
    *id = (int64_t)(sum & INT64_MAX);
    bool whole = stop > at && stop - at < 19 && stop < end && !step_is_break(*stop);
    return whole ? stop : kw_step_read_broken_id(at, end, id);
}

/* Past the "#12=" that opens an instance, if that is what starts here; else NULL. */
static inline const char *step_read_head(const char *at, const char *end, int64_t *id) {
    return at < end && *at == '#' ? step_expect(step_read_id(at + 1, end, id), end, '=') : NULL;
}

#endif
