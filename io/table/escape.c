#include "io/table/escape.h"

#include "io/input/text.h"

uint32_t kw_next_character(const char **text) {
    static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return KW_REPLACEMENT_CHARACTER;
    int more = bytes[0] < 0xE0 ? 1 : bytes[0] < 0xF0 ? 2 : 3;
    uint32_t character = bytes[0] & (0x3FU >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return KW_REPLACEMENT_CHARACTER;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    if (character < LEAST[more] || character > 0x10FFFF || character >> 11 == 0xD800 >> 11)
        return KW_REPLACEMENT_CHARACTER;
    *text += more;
    return character;
}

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
