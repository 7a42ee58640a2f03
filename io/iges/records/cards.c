#include "io/iges/records/cards.h"

#include "io/input/number.h"

#include <string.h>

enum { CARD = 80, END_OF_FILE = 0x1A };
/* A mail header or a title may come before the first card. */
enum { MOST_LEADING_LINES = 64, MOST_LEADING_BYTES = 16384 };

static const char LETTERS[] = "SGDPT";

typedef struct line {
    const char *text;
    size_t length; /* without trailing blanks */
    const char *next;
} line;

static int section_of(char letter) {
    const char *found = letter ? strchr(LETTERS, letter) : NULL;
    return found ? (int)(found - LETTERS) : -1;
}

static bool is_line_end(char c) {
    return c == '\n' || c == '\r' || c == END_OF_FILE;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\0';
}

static bool is_number_field(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!is_blank(text[i]) && !kw_is_digit(text[i]))
            return false;
    return true;
}

static bool is_marked_in_place(const char *text, size_t length) {
    return length > KW_IGES_COLUMNS && text[KW_IGES_COLUMNS] >= 'A' &&
           text[KW_IGES_COLUMNS] <= 'Z' &&
           is_number_field(text + KW_IGES_COLUMNS + 1,
                           (length < CARD ? length : CARD) - KW_IGES_COLUMNS - 1);
}

/* Cards with no line ends between them are lines too. */
static line line_at(const char *at, const char *end) {
    const char *stop = at;
    for (; stop < end && !is_line_end(*stop); stop++)
        if (stop - at == CARD + KW_IGES_COLUMNS && section_of(*stop) >= 0 &&
            is_marked_in_place(at, CARD))
            return (line){at, CARD, at + CARD};
    line found = {at, (size_t)(stop - at), stop};
    while (found.length > 0 && is_blank(at[found.length - 1]))
        found.length--;
    if (stop == end || *stop == END_OF_FILE) {
        found.next = end;
        return found;
    }
    while (stop + 1 < end && *stop == '\r' && stop[1] == '\r' && stop - found.next < 1)
        stop++;
    bool pair = *stop == '\r' && stop + 1 < end && stop[1] == '\n';
    found.next = pair ? stop + 2 : found.next + 1;
    return found;
}

/* Where the section letter is: column 73, else just before the number that ends the line. The
 * line's length if it has none. */
static size_t letter_column(line found) {
    if (is_marked_in_place(found.text, found.length))
        return KW_IGES_COLUMNS;
    size_t at = found.length;
    while (at > 0 && kw_is_digit(found.text[at - 1]))
        at--;
    bool numbered = at < found.length;
    while (at > 0 && is_blank(found.text[at - 1]))
        at--;
    return numbered && at > 0 ? at - 1 : found.length;
}

char kw_iges_first_letter(const char *bytes, size_t size) {
    /* The binary form's flag section has its own length after the letter. */
    if (size >= CARD && !memcmp(bytes, "B\0\0\0", 4) && bytes[KW_IGES_COLUMNS] == 'B')
        return 'B';
    const char *at = bytes, *end = bytes + (size < MOST_LEADING_BYTES ? size : MOST_LEADING_BYTES);
    for (int n = 0; n < MOST_LEADING_LINES && at < end; n++) {
        line found = line_at(at, end);
        size_t column = letter_column(found);
        at = found.next;
        if (column == found.length)
            continue;
        char letter = found.text[column];
        bool in_place = column == KW_IGES_COLUMNS;
        bool first = found.length - column > 1 && found.text[found.length - 1] == '1' &&
                     (is_blank(found.text[column + 1]) || found.text[column + 1] == '0');
        if ((letter == 'S' || letter == 'G') &&
            (in_place || (first && (column == 0 || found.length - column == 8 ||
                                    is_blank(found.text[column - 1])))))
            return letter;
        if (in_place && n == 0 && (letter == 'C' || letter == 'B'))
            return letter;
    }
    return 0;
}

static void set_firsts(kw_iges_deck *deck) {
    for (int s = 1; s < KW_IGES_SECTIONS; s++)
        deck->first[s] = deck->first[s - 1] + deck->count[s - 1];
}

/* Whether every card, through the Terminate card, is 80 columns and the same line end. */
static bool split_regular(kw_iges_deck *deck, size_t size) {
    const char *bytes = deck->bytes;
    if (size < 2 * CARD || size / CARD > UINT32_MAX - 1)
        return false;
    size_t stride = CARD + (bytes[CARD] == '\r');
    stride += bytes[stride] == '\n';
    char ending = bytes[stride - 1];
    size_t at = 0, count[KW_IGES_SECTIONS] = {0};
    for (int s = 0; s < KW_IGES_TERMINATE; s++)
        for (; at + stride <= size && bytes[at + KW_IGES_COLUMNS] == LETTERS[s] &&
               (stride == CARD || bytes[at + stride - 1] == ending);
             at += stride)
            count[s]++;
    if (at + CARD > size || bytes[at + KW_IGES_COLUMNS] != 'T')
        return false;
    count[KW_IGES_TERMINATE] = 1;
    memcpy(deck->count, count, sizeof count);
    deck->stride = stride;
    return true;
}

/* Sections come in order. A letter out of its column is weak evidence, since text and exponents
 * end that way too, so it cannot skip a section. */
static bool may_follow(int section, int current, bool in_place) {
    return section >= current && (in_place || section <= current + 1);
}

static kw_status split_lines(kw_iges_deck *deck, kw_error *error) {
    int current = KW_IGES_START;
    size_t number = 1;
    for (const char *at = deck->bytes; at < deck->end && current != KW_IGES_TERMINATE; number++) {
        line found = line_at(at, deck->end);
        at = found.next;
        if (number >= UINT32_MAX || found.length >= UINT32_MAX)
            return KW_FAIL(error, KW_ERROR_LIMIT, "is past the limit of %u lines or columns",
                           UINT32_MAX - 1);
        size_t column = letter_column(found);
        int section = column < found.length ? section_of(found.text[column]) : -1;
        if (!may_follow(section, current, column == KW_IGES_COLUMNS)) {
            if (found.length > 0)
                kw_iges_count(&deck->strays, number);
            continue;
        }
        if (column != KW_IGES_COLUMNS)
            kw_iges_count(&deck->misaligned, number);
        if (!KW_PUSH(&deck->listed, (kw_iges_card){found.text, (uint32_t)column, (uint32_t)number}))
            return kw_out_of_memory(error);
        deck->count[section]++;
        current = section;
    }
    return KW_OK;
}

kw_status kw_iges_deck_split(kw_iges_deck *deck, const char *bytes, size_t size, kw_error *error) {
    *deck = (kw_iges_deck){.bytes = bytes, .end = bytes + size};
    char letter = kw_iges_first_letter(bytes, size);
    if (letter == 'C' || letter == 'B')
        return KW_FAIL(error, KW_ERROR_FORMAT,
                       "is IGES in the %s form, which is not read; export it again in the usual "
                       "fixed ASCII form",
                       letter == 'C' ? "compressed ASCII" : "binary");
    kw_status status = split_regular(deck, size) ? KW_OK : split_lines(deck, error);
    set_firsts(deck);
    return status;
}

size_t kw_iges_sequence(const kw_iges_deck *deck, kw_iges_section section, size_t index) {
    kw_iges_card card = kw_iges_card_at(deck, section, index);
    const char *at = card.text + card.width + 1;
    size_t room = CARD - KW_IGES_COLUMNS - 1, number = 0;
    for (; room > 0 && at < deck->end && (is_blank(*at) || kw_is_digit(*at)); room--, at++)
        if (kw_is_digit(*at))
            number = 10 * number + (size_t)(*at - '0');
    return number;
}

size_t kw_iges_parameter_width(kw_iges_card card) {
    if (card.width == KW_IGES_COLUMNS && card.text[KW_IGES_PARAMETER_COLUMNS] == ' ')
        return KW_IGES_PARAMETER_COLUMNS;
    /* Some writers run on past column 64, and some leave out the padding before the pointer. */
    size_t least = card.width > KW_IGES_FIELD_COLUMNS ? card.width - KW_IGES_FIELD_COLUMNS : 0;
    size_t width = card.width;
    while (width > least && is_blank(card.text[width - 1]))
        width--;
    while (width > least && kw_is_digit(card.text[width - 1]))
        width--;
    while (width > least && is_blank(card.text[width - 1]))
        width--;
    return width;
}
