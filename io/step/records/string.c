#include "io/step/records/instance.h"

#include "io/input/escapes.h"
#include "io/input/text.h"

#include <string.h>

/* NULL if it is all spaces. */
static const char *trimmed(char *text) {
    char *end = text + strlen(text);
    while (end > text && end[-1] == ' ')
        *--end = '\0';
    text += strspn(text, " ");
    return *text ? text : NULL;
}

const char *kw_step_text(kw_arena *arena, step_value value) {
    const char *past =
        step_opens_with(value, '\'') ? kw_step_skip_string(value.at, value.limit) : NULL;
    if (!past || past - value.at == 2 || past > value.end)
        return NULL;
    char *text = kw_arena_alloc(arena, (size_t)(past - value.at) - 1, 1);
    if (!text)
        return NULL;
    size_t length = 0;
    bool plain = true;
    for (const char *at = value.at + 1; at < past - 1; at++)
        if (!step_is_break(*at)) {
            text[length++] = *at;
            plain &= *at >= ' ' && *at <= '~';
        }
    /* The code page comes first, since the second byte of a kanji can be a backslash. */
    text = plain ? text : kw_text_to_utf8(arena, text, length);
    return text ? trimmed(kw_decode_escapes(text, true)) : NULL;
}
