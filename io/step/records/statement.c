#include "io/step/records/statement.h"

#include "io/step/records/block.h"
#include "io/step/records/lex.h"

/* The first semicolon, or the first byte that could hide one or show that one is missing. *quoted
 * says whether an odd number of apostrophes come before it. */
static const char *find_telling_byte(const char *at, const char *end, bool *quoted) {
    unsigned quotes = 0;
    for (; at < end; at = step_next_block(at, end)) {
        step_block bytes = step_load(at, end);
        unsigned found =
            STEP_MASK((bytes == ';') | (bytes == '=') | (bytes == '/') | (bytes == '\\'));
        quotes ^= STEP_MASK(bytes == '\'') & (found ^ (found - 1));
        if (found) {
            at += __builtin_ctz(found);
            break;
        }
    }
    *quoted = __builtin_parity(quotes);
    return at;
}

static const char *skip_by_tokens(const char *at, const char *end, bool *whole) {
    ptrdiff_t depth = 0;
    bool closed = false, lost = false;
    int64_t id;
    while ((at = step_skip_space(at, end)) < end) {
        if (*at == ';' || (*at == '#' && step_read_head(at, end, &id))) {
            *whole = !lost && (*at == ';' || (closed && depth == 0));
            return at + (*at == ';');
        }
        const char *past = *at == '\'' && !lost ? kw_step_skip_string(at, end) : at + 1;
        lost |= !past || *at == '\\';
        depth += (*at == '(') - (*at == ')');
        closed = *at == ')';
        at = past ? past : at + 1;
    }
    *whole = false;
    return end;
}

const char *kw_step_skip_statement(const char *at, const char *end, bool *whole) {
    bool quoted;
    const char *stop = find_telling_byte(at, end, &quoted), *last = stop;
    while (last > at && (unsigned char)last[-1] <= ' ')
        last--;
    *whole = stop < end && *stop == ';' && !quoted && last > at && last[-1] == ')';
    return *whole ? stop + 1 : skip_by_tokens(at, end, whole);
}

size_t kw_step_count_equals_signs(const char *at, const char *end) {
    size_t count = 0;
    enum { RUN = 112 * STEP_BLOCK }; /* too short to overflow a signed byte */
    for (; end - at >= RUN; at += RUN) {
        step_block counts = {0};
#pragma GCC unroll 4
        for (const char *block = at; block < at + RUN; block += STEP_BLOCK)
            counts -= (step_block)(step_load(block, block + STEP_BLOCK) == '=');
        for (int i = 0; i < STEP_BLOCK; i++)
            count += (size_t)counts[i];
    }
    for (; at < end; at++)
        count += *at == '=';
    return count;
}
