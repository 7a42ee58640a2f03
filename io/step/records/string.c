/* The escapes of ISO 10303-21 strings. One that is malformed stays as it was written. */
#include "io/step/records/instance.h"

#include "io/input/text.h"

#include <string.h>

/* Decodes in place: no escape is shorter than the characters that it stands for. */
typedef struct decoder {
    const char *in;
    char *out;
    int page; /* the part of ISO 8859 that \S\ draws on */
} decoder;

static void put(decoder *d, uint32_t character) {
    bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
    d->out += kw_utf8_encode(control ? ' ' : character, d->out);
}

static bool read_hex(const char *at, int digits, uint32_t *code) {
    *code = 0;
    for (int i = 0; i < digits; i++) {
        char c = kw_upper(at[i]);
        if (!kw_is_digit(c) && (c < 'A' || c > 'F'))
            return false;
        *code = *code << 4 | (uint32_t)(kw_is_digit(c) ? c - '0' : c - 'A' + 10);
    }
    return true;
}

/* \X2\ or \X4\, then codes of four or eight digits, then \X0\. */
static bool decode_run(decoder *d, int digits) {
    const char *at = d->in + 4, *stop = at;
    uint32_t code, next;
    while (read_hex(stop, digits, &code))
        stop += digits;
    if (strncmp(stop, "\\X0\\", 4) != 0)
        return false;
    for (; at < stop; at += digits) {
        read_hex(at, digits, &code);
        if (read_hex(at + digits, digits, &next) && kw_utf16_join(&code, next))
            at += digits;
        put(d, code);
    }
    d->in = stop + 4;
    return true;
}

static bool decode_escape(decoder *d) {
    const char *at = d->in;
    uint32_t code;
    if (strncmp(at, "\\X2\\", 4) == 0 || strncmp(at, "\\X4\\", 4) == 0)
        return decode_run(d, at[2] == '2' ? 4 : 8);
    if (at[1] == '\\') {
        d->in += 2;
        put(d, '\\');
    } else if (strncmp(at, "\\S\\", 3) == 0 && at[3] >= ' ' && at[3] <= '~') {
        d->in += at[3] == '\'' && at[4] == '\'' ? 5 : 4;
        put(d, kw_iso8859_character(d->page, (unsigned char)(at[3] + 0x80)));
    } else if (strncmp(at, "\\X\\", 3) == 0 && read_hex(at + 3, 2, &code)) {
        d->in += 5;
        put(d, code);
    } else if (at[1] == 'P' && at[2] >= 'A' && at[2] <= 'P' && at[3] == '\\') {
        d->in += 4;
        d->page = at[2] - 'A' + 1;
    } else if ((at[1] == 'N' || at[1] == 'F') && at[2] == '\\') {
        d->in += 3;
    }
    return d->in > at;
}

static const char *decode(char *text) {
    decoder d = {text, text, 1};
    while (*d.in) {
        if (*d.in == '\\' && decode_escape(&d))
            continue;
        d.in += d.in[0] == '\'' && d.in[1] == '\'';
        *d.out++ = *d.in++;
    }
    while (d.out > text && d.out[-1] == ' ')
        d.out--;
    *d.out = '\0';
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
    return text ? decode(text) : NULL;
}
