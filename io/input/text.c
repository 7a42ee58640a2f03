#include "io/input/text.h"

#include "geom/base/error.h"
#include "io/input/code_page.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

bool kw_starts_with(const char *at, const char *end, const char *word) {
    for (; *word; word++, at++)
        if (at >= end || kw_upper(*at) != kw_upper(*word))
            return false;
    return true;
}

size_t kw_utf8_encode(uint32_t character, char *bytes) {
    static const unsigned char LEADS[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (character > 0x10FFFF || (character >= 0xD800 && character < 0xE000))
        character = KW_REPLACEMENT_CHARACTER;
    size_t count = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = count - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(LEADS[count] | character);
    return count;
}

bool kw_utf16_join(uint32_t *code, uint32_t next) {
    if (*code >> 10 != 0x36 || next >> 10 != 0x37)
        return false;
    *code = 0x10000 + ((*code & 0x3FF) << 10 | (next & 0x3FF));
    return true;
}

/* Bytes in the character at `at`; 0 if it is not well-formed. */
static size_t utf8_length(const unsigned char *at, size_t left) {
    if (*at < 0x80)
        return 1;
    size_t count = *at < 0xC2 ? 0 : *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : *at < 0xF5 ? 4 : 0;
    if (count == 0 || count > left)
        return 0;
    for (size_t i = 1; i < count; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    bool overlong = (*at == 0xE0 && at[1] < 0xA0) || (*at == 0xF0 && at[1] < 0x90);
    bool no_character = (*at == 0xED && at[1] >= 0xA0) || (*at == 0xF4 && at[1] >= 0x90);
    return overlong || no_character ? 0 : count;
}

uint32_t kw_next_character(const char **text) {
    const unsigned char *at = (const unsigned char *)*text;
    size_t count = utf8_length(at, 4); /* the NUL ends a character that is cut short */
    *text += count ? count : 1;
    if (count <= 1)
        return count ? *at : KW_REPLACEMENT_CHARACTER;
    uint32_t character = *at & (0x7FU >> count);
    for (size_t i = 1; i < count; i++)
        character = character << 6 | (at[i] & 0x3FU);
    return character;
}

typedef struct census {
    size_t wide;   /* well-formed characters beyond ASCII */
    size_t strays; /* bytes that are part of no character */
    bool touching; /* some stray is next to another byte beyond ASCII */
} census;

static census take_census(const unsigned char *bytes, size_t length) {
    census found = {0};
    for (size_t i = 0, step; i < length; i += step ? step : 1) {
        step = utf8_length(bytes + i, length - i);
        found.wide += step > 1;
        found.strays += step == 0;
        found.touching |= step == 0 && ((i > 0 && bytes[i - 1] >= 0x80) ||
                                        (i + 1 < length && bytes[i + 1] >= 0x80));
    }
    return found;
}

/* The double-byte code pages make well-formed characters by chance, but few of them, and with
 * their strays next to other high bytes. */
static bool is_damaged_utf8(census found) {
    return found.wide >= (found.touching ? 4 : 1) * found.strays;
}

/* Returns the bytes written; 0, with errno set, if the system lacks the code page or the bytes are
 * not in it. */
static size_t convert(const char *to, const char *from, const char *bytes, size_t length,
                      char *text, size_t room) {
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return 0;
    char *in = (char *)bytes, *out = text;
    bool done = iconv(converter, &in, &length, &out, &room) != (size_t)-1;
    iconv_close(converter);
    return done ? (size_t)(out - text) : 0;
}

uint32_t kw_iso8859_character(int part, unsigned char byte) {
    char name[16];
    unsigned char code[2];
    if (part == 1)
        return byte;
    kw_print(name, sizeof name, "ISO-8859-%d", part);
    size_t written = convert("UTF-16BE", name, (const char *)&byte, 1, (char *)code, sizeof code);
    return written == sizeof code ? (uint32_t)code[0] << 8 | code[1] : 0xFFFD;
}

/* With `mixed`, whatever is well-formed UTF-8 stays as it is. */
static size_t from_windows_1252(const char *bytes, size_t length, bool mixed, char *text) {
    static const uint16_t FROM_0X80[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    size_t written = 0;
    for (size_t i = 0, kept; i < length; i += kept ? kept : 1) {
        unsigned char byte = (unsigned char)bytes[i];
        kept = mixed ? utf8_length((const unsigned char *)bytes + i, length - i) : 0;
        memcpy(text + written, bytes + i, kept);
        written +=
            kept ? kept
                 : kw_utf8_encode(byte >> 5 == 4 ? FROM_0X80[byte - 0x80] : byte, text + written);
    }
    return written;
}

static char *without_controls(char *text, size_t length) {
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        bool second_set = byte == 0xC2 && (unsigned char)text[i + 1] < 0xA0;
        if (byte != 0)
            text[kept++] = (char)(byte < 0x20 || byte == 0x7F || second_set ? ' ' : byte);
        i += second_set;
    }
    text[kept] = '\0';
    return text;
}

char *kw_text_to_utf8(kw_arena *arena, const char *bytes, size_t length) {
    census found = take_census((const unsigned char *)bytes, length);
    if (found.strays == 0) {
        char *text = kw_arena_text(arena, bytes, length);
        return text ? without_controls(text, length) : NULL;
    }
    /* In none of these code pages does a byte become more than three. */
    char *text = kw_arena_alloc(arena, length + 1, 3);
    if (!text)
        return NULL;
    bool mixed = is_damaged_utf8(found);
    const char *code_page = mixed ? NULL : kw_guess_code_page((const unsigned char *)bytes, length);
    errno = 0;
    size_t written = code_page ? convert("UTF-8", code_page, bytes, length, text, 3 * length) : 0;
    if (written == 0 && errno == ENOMEM) {
        arena->failed = true;
        return NULL;
    }
    return without_controls(text,
                            written ? written : from_windows_1252(bytes, length, mixed, text));
}
