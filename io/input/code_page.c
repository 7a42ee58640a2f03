#include "io/input/code_page.h"

#include <stdbool.h>
#include <string.h>

static bool is_latin(unsigned char byte) {
    return (unsigned char)((byte | 0x20) - 'a') < 26;
}

/* Kana and the common kanji lead with 0x81 to 0x9F, where the other code pages have only
 * punctuation. One pair alone may be a curly apostrophe before a letter. */
static bool is_japanese(const unsigned char *bytes, size_t length) {
    size_t telling = 0, run = 0, longest = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char lead = bytes[i];
        if (lead < 0x80 || (lead >= 0xA1 && lead <= 0xDF)) {
            run = 0;
            continue;
        }
        if (lead == 0x80 || lead == 0xA0 || lead > 0xFC || ++i == length || bytes[i] < 0x40 ||
            bytes[i] > 0xFC)
            return false;
        telling += lead <= 0x9F;
        run += lead <= 0x9F && bytes[i] >= 0x80 ? 2 : 1;
        longest = run > longest ? run : longest;
    }
    return telling > 0 && longest >= 2;
}

/* GB2312 is pairs of high bytes. Two accents inside a Latin word are such a pair too. */
static bool is_chinese(const unsigned char *bytes, size_t length) {
    size_t pairs = 0, common = 0, in_words = 0;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] < 0x80)
            continue;
        if (bytes[i] < 0xA1 || bytes[i] > 0xF7 || i + 1 == length || bytes[i + 1] < 0xA1)
            return false;
        bool before = i > 0 && is_latin(bytes[i - 1]),
             after = i + 2 < length && is_latin(bytes[i + 2]);
        bool alone = (i == 0 || bytes[i - 1] < 0x80) && (i + 2 == length || bytes[i + 2] < 0x80);
        in_words += alone && (before || after);
        common += bytes[i] <= 0xD7;
        pairs++;
        i++;
    }
    return in_words < pairs && 2 * common > pairs;
}

static bool is_cyrillic(unsigned char byte) {
    static const char OUTLIERS[] = "\xA8\xB8\xAA\xBA\xAF\xBF\xB2\xB3";
    return byte >= 0xC0 || memchr(OUTLIERS, byte, sizeof OUTLIERS - 1);
}

/* Whether a run of Windows-1251 letters could be a word: it has a vowel, and no capital after a
 * small letter. */
static bool is_word(const unsigned char *letters, size_t count) {
    static const char VOWELS[] = "\xE0\xE5\xE8\xEE\xF3\xFB\xFD\xFE\xFF\xA8\xB8\xB2\xB3";
    size_t vowels = 0, capitals = 0, outliers = 0;
    for (size_t i = 0; i < count; i++) {
        vowels += memchr(VOWELS, letters[i] | 0x20, sizeof VOWELS - 1) != NULL;
        capitals += i > 0 && letters[i] >= 0xC0 && letters[i] < 0xE0;
        outliers += letters[i] < 0xC0 && (letters[i] | 0x10) != 0xB8;
    }
    bool one_case = capitals == 0 || (capitals == count - 1 && letters[0] < 0xE0);
    return one_case && vowels > 0 && outliers == 0;
}

typedef struct cyrillic {
    size_t high;     /* bytes over 0x7F */
    size_t letters;  /* in runs that are too long or too far from Latin letters to be accents */
    size_t in_words; /* of those, in runs that look like words */
} cyrillic;

static cyrillic count_cyrillic(const unsigned char *bytes, size_t length) {
    cyrillic found = {0};
    for (size_t i = 0, run; i < length; i += run ? run : 1) {
        for (run = 0; i + run < length && is_cyrillic(bytes[i + run]);)
            run++;
        found.high += run ? run : bytes[i] >= 0x80;
        bool touches =
            (i > 0 && is_latin(bytes[i - 1])) || (i + run < length && is_latin(bytes[i + run]));
        if (run >= (touches ? 4 : 2)) {
            found.letters += run;
            found.in_words += is_word(bytes + i, run) ? run : 0;
        }
    }
    return found;
}

const char *kw_guess_code_page(const unsigned char *bytes, size_t length) {
    cyrillic found = count_cyrillic(bytes, length);
    if (found.in_words >= 3 && 4 * found.in_words >= 3 * found.high)
        return "CP1251";
    if (is_japanese(bytes, length))
        return "CP932";
    if (is_chinese(bytes, length))
        return "GBK";
    return 2 * found.letters > found.high ? "CP1251" : NULL;
}
