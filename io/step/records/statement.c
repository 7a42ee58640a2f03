#include "io/step/records/statement.h"

#include "io/step/records/lex.h"

#ifdef __SSE2__
#include <emmintrin.h>

static __m128i equal(__m128i bytes, char c) {
    return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c));
}
#endif

/* The first semicolon, or the first byte that could hide one or show that one is missing. *quoted
 * says whether an odd number of apostrophes come before it. */
static const char *find_telling_byte(const char *at, const char *end, bool *quoted) {
    unsigned quotes = 0;
#ifdef __SSE2__
    for (; end - at >= 16; at += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)at);
        unsigned found = (unsigned)_mm_movemask_epi8(
            _mm_or_si128(_mm_or_si128(equal(bytes, ';'), equal(bytes, '=')),
                         _mm_or_si128(equal(bytes, '/'), equal(bytes, '\\'))));
        quotes ^= (unsigned)_mm_movemask_epi8(equal(bytes, '\'')) & (found ^ (found - 1));
        if (found) {
            *quoted = __builtin_parity(quotes);
            return at + __builtin_ctz(found);
        }
    }
#endif
    for (; at < end && *at != ';' && *at != '=' && *at != '/' && *at != '\\'; at++)
        quotes ^= *at == '\'';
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
        lost |= !past;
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
#ifdef __SSE2__
    while (end - at >= 16) {
        __m128i counts = _mm_setzero_si128();
        for (int i = 0; i < 255 && end - at >= 16; i++, at += 16)
            counts = _mm_sub_epi8(counts, equal(_mm_loadu_si128((const __m128i *)at), '='));
        counts = _mm_sad_epu8(counts, _mm_setzero_si128());
        count += (size_t)(_mm_extract_epi16(counts, 0) + _mm_extract_epi16(counts, 4));
    }
#endif
    for (; at < end; at++)
        count += *at == '=';
    return count;
}
