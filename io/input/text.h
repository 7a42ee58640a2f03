/* Text from files, whatever its encoding and whatever the locale. */
#ifndef KW_IO_INPUT_TEXT_H
#define KW_IO_INPUT_TEXT_H

#include "geom/base/arena.h"

#include <stdint.h>

static inline char kw_upper(char c) {
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

/* Whether the bytes from `at` to `end` begin with these ASCII characters, in either case. */
bool kw_starts_with(const char *at, const char *end, const char *word);

enum { KW_REPLACEMENT_CHARACTER = 0xFFFD };

/* Steps past one character of a string that ends with a NUL. A byte that starts none gives
 * KW_REPLACEMENT_CHARACTER. */
uint32_t kw_next_character(const char **text);

/* Writes one to four bytes, and returns how many. What is no character becomes U+FFFD. */
size_t kw_utf8_encode(uint32_t character, char *bytes);

/* Whether a code and the next are a surrogate pair of UTF-16; if so, joins them in *code. */
bool kw_utf16_join(uint32_t *code, uint32_t next);

/* The character that a byte stands for in part 1 to 16 of ISO 8859. */
uint32_t kw_iso8859_character(int part, unsigned char byte);

/* A name as valid UTF-8, or NULL when memory runs out. Bytes that are not UTF-8 already are read
 * in the likeliest of Windows-1252, Windows-1251, GBK and Shift JIS, unless they are UTF-8 with a
 * stray byte. NULs are dropped, and other control characters become spaces. */
char *kw_text_to_utf8(kw_arena *arena, const char *bytes, size_t length);

#endif
