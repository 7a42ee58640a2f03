#include "io/iges/records/record.h"

#include "io/input/number.h"
#include "io/input/text.h"

#include <math.h>
#include <string.h>

/* Bytes after the joined text, which end a run of blanks and let it be read a word at a time. */
enum { SENTINELS = 8 };
/* How far from where its count says the end of a string is looked for. */
enum { MISCOUNT_REACH = 128 };
enum { LONGEST_NUMBER = 128 };

typedef struct scanner {
    kw_iges_record *record;
    const char *end;
    kw_iges_delimiters delimiters;
} scanner;

bool kw_iges_record_join(kw_iges_record *record, const kw_iges_deck *deck, kw_iges_section section,
                         size_t first, size_t count) {
    size_t room = deck->stride ? count * KW_IGES_COLUMNS + SENTINELS : SENTINELS;
    for (size_t i = 0; !deck->stride && i < count; i++)
        room += kw_iges_card_at(deck, section, first + i).width;
    if (!KW_RESERVE(&record->joined, room) || !record->joined.items)
        return false;
    char *next = record->joined.items;
    for (size_t i = 0; i < count; i++) {
        kw_iges_card card = kw_iges_card_at(deck, section, first + i);
        size_t width = section == KW_IGES_PARAMETERS ? kw_iges_parameter_width(card) : card.width;
        /* A copy of constant size is a few instructions. */
        if (width == KW_IGES_PARAMETER_COLUMNS)
            memcpy(next, card.text, KW_IGES_PARAMETER_COLUMNS);
        else
            memcpy(next, card.text, width);
        next += width;
    }
    record->joined.count = (size_t)(next - record->joined.items);
    memset(next, 0, SENTINELS);
    return true;
}

/* Padding is a third of many files, so it is passed over a word at a time. */
static inline const char *skip_spaces(const char *at) {
    while (*at == ' ') {
        uint64_t word;
        memcpy(&word, at, sizeof word);
        word ^= UINT64_C(0x2020202020202020);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
        at += word ? __builtin_ctzll(word) / 8 : 8;
#else
        at += word ? __builtin_clzll(word) / 8 : 8;
#endif
    }
    return at;
}

static const char *skip_blanks(const scanner *s, const char *at) {
    while (at < s->end && (*at == ' ' || *at == '\t' || *at == '\0'))
        at++;
    return at;
}

static bool is_delimiter(const scanner *s, char c) {
    return c == s->delimiters.field || c == s->delimiters.record;
}

static bool ends_field(const scanner *s, const char *at) {
    at = skip_blanks(s, at);
    return at == s->end || is_delimiter(s, *at);
}

/* Whether a delimiter here has what could be a field after it, or ends the record. */
static bool could_end_string(const scanner *s, const char *at) {
    if (!is_delimiter(s, *at))
        return false;
    const char *next = skip_blanks(s, at + 1);
    if (next == s->end || *at == s->delimiters.record)
        return next == s->end;
    return is_delimiter(s, *next) || kw_is_digit(*next) || *next == '.' || *next == '-';
}

static const char *after_characters(const char *at, const char *end, size_t count) {
    for (; count > 0 && at < end; count--)
        for (at++; at < end && ((unsigned char)*at & 0xC0) == 0x80;)
            at++;
    return at;
}

/* A count may be of characters where the file has since become UTF-8, or simply wrong where a name
 * was edited. Then the string ends at the likely delimiter nearest to where the count says. */
static const char *string_end(scanner *s, const char *start, size_t count) {
    size_t left = (size_t)(s->end - start);
    if (count <= left && ends_field(s, start + count))
        return start + count;
    const char *stop = count <= MISCOUNT_REACH * 8 ? after_characters(start, s->end, count) : start;
    if (count <= left && stop > start && ends_field(s, stop))
        return stop;
    s->record->miscounted = true;
    for (size_t step = 1; count <= left && step <= MISCOUNT_REACH; step++) {
        if (step <= count && could_end_string(s, start + count - step))
            return start + count - step;
        if (count + step < left && could_end_string(s, start + count + step))
            return start + count + step;
    }
    for (stop = start; stop < s->end && !could_end_string(s, stop);)
        stop++;
    return stop;
}

/* Old writers put blanks around a sign or an exponent, and a few break a number at the end of a
 * line. Blanks between two digits elsewhere are a lost delimiter. */
static bool parse_spaced(const scanner *s, const char *at, const char *stop, double *value) {
    char packed[LONGEST_NUMBER];
    size_t length = 0;
    for (const char *next; (next = skip_blanks(s, at)) < stop; at = next + 1) {
        bool new_line = (next - s->record->joined.items) % KW_IGES_PARAMETER_COLUMNS == 0;
        if (length == sizeof packed || (next > at && length > 0 && !new_line &&
                                        kw_is_digit(*next) && kw_is_digit(packed[length - 1])))
            return false;
        packed[length++] = *next;
    }
    *value = 0;
    return length == 0 || (kw_parse_real(packed, packed + length, value) == packed + length &&
                           fabs(*value) <= KW_LARGEST_NUMBER);
}

/* Any field but a plain number. Returns its delimiter or the end; NULL when memory runs out. */
static const char *scan_other(scanner *s, const char *at, double *value) {
    at = skip_blanks(s, at);
    kw_iges_text text = {.field = s->record->fields.count, .bytes = at};
    int64_t count = 0;
    const char *stop = kw_is_digit(*at) ? kw_parse_integer(at, s->end, &count) : NULL;
    if (stop && kw_upper(*stop) == 'H') {
        text.string = true;
        text.bytes = stop + 1;
        stop = string_end(s, text.bytes, (size_t)count);
    } else {
        for (stop = at; stop < s->end && !is_delimiter(s, *stop);)
            stop++;
        if (parse_spaced(s, at, stop, value))
            return stop;
    }
    text.length = (size_t)(stop - text.bytes);
    *value = NAN;
    return KW_PUSH(&s->record->texts, text) ? skip_blanks(s, stop) : NULL;
}

/* Flags, weights, end knots and the z of flat curves are one digit, and half of all numbers. */
static inline const char *scan_number(const char *at, const char *end, char delimiter,
                                      double *value) {
    const char *stop = at + 1 + (at[1] == '.');
    if (*stop != delimiter || !kw_is_digit(*at))
        return kw_parse_real(at, end, value);
    *value = *at - '0';
    return stop;
}

bool kw_iges_record_scan(kw_iges_record *record, size_t from, kw_iges_delimiters delimiters) {
    const char *at = record->joined.items + from;
    const char *end = record->joined.items + record->joined.count;
    scanner s = {record, end, delimiters};
    record->fields.count = record->texts.count = 0;
    record->terminated = record->miscounted = false;
    while ((at = skip_spaces(at)) < end) {
        double value = 0;
        const char *stop = scan_number(at, end, delimiters.field, &value);
        if (!stop || *stop != delimiters.field || !(fabs(value) <= KW_LARGEST_NUMBER)) {
            stop = stop ? skip_spaces(stop) : at;
            if (!is_delimiter(&s, *stop) || !(fabs(value) <= KW_LARGEST_NUMBER))
                stop = scan_other(&s, at, &value);
        }
        if (!stop || !KW_PUSH(&record->fields, value))
            return false;
        if (*stop != delimiters.field || stop == end) {
            record->terminated = stop < end;
            break;
        }
        at = stop + 1;
    }
    return true;
}

const kw_iges_text *kw_iges_record_text(const kw_iges_record *record, size_t field) {
    for (size_t i = 0; i < record->texts.count && record->texts.items[i].field <= field; i++)
        if (record->texts.items[i].field == field)
            return &record->texts.items[i];
    return NULL;
}

void kw_iges_record_free(kw_iges_record *record) {
    free(record->joined.items);
    free(record->fields.items);
    free(record->texts.items);
    *record = (kw_iges_record){0};
}
