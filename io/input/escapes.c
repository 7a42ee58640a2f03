#include "io/input/escapes.h"

#include "io/input/number.h"
#include "io/input/text.h"

#include <string.h>

/* Decodes in place: no escape is shorter than the characters that it stands for. */
typedef struct decoder {
    const char *in;
    char *out;
    bool quoted;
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
    if (!d->quoted)
        return false;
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

char *kw_decode_escapes(char *text, bool quoted) {
    if (!text)
        return NULL;
    decoder d = {text, text, quoted, 1};
    while (*d.in) {
        if (*d.in == '\\' && decode_escape(&d))
            continue;
        d.in += quoted && d.in[0] == '\'' && d.in[1] == '\'';
        *d.out++ = *d.in++;
    }
    *d.out = '\0';
    return text;
}
