#include "io/table/escape.h"

bool kw_is_control(uint32_t character) {
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069) || character == 0xFFFE ||
           character == 0xFFFF;
}

void kw_put_character(kw_output *out, uint32_t character) {
    char bytes[4];
    kw_put_bytes(out, bytes, kw_utf8_encode(character, bytes));
}

static void put_visible(kw_output *out, uint32_t character) {
    if (!kw_is_control(character))
        kw_put_character(out, character);
    else
        kw_put_format(out, character < 0x100 ? "\\x%02X" : "\\u%04X", (unsigned)character);
}

void kw_put_plain(kw_output *out, const char *text) {
    while (*text)
        put_visible(out, kw_next_character(&text));
}

void kw_put_markup(kw_output *out, const char *text) {
    static const char *const ENTITIES[] = {
        ['"'] = "&quot;", ['&'] = "&amp;", ['\''] = "&#39;", ['<'] = "&lt;", ['>'] = "&gt;"};
    while (*text) {
        uint32_t character = kw_next_character(&text);
        if (character <= '>' && ENTITIES[character])
            kw_put(out, ENTITIES[character]);
        else
            put_visible(out, character);
    }
}
