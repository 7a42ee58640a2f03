#include "tests/fuzz/mutate.h"

#include "io/iges/records/cards.h"
#include "tests/support/check.h"

enum { FIELD = KW_IGES_FIELD_COLUMNS, WIDTH = KW_IGES_PARAMETER_COLUMNS };
/* The 18 fields of a Directory entry, without the two sequence numbers. */
enum { TYPE, POINTER, MATRIX = 6, STATUS = 8, TYPE_AGAIN, COLOUR = 11, CARDS, FORM, FIELDS = 18 };

typedef struct entry {
    char fields[FIELDS * FIELD];
} entry;

static long field_of(const entry *e, int field) {
    char text[FIELD + 1] = "";
    memcpy(text, e->fields + field * FIELD, FIELD);
    return strtol(text, NULL, 10);
}

static void set_field(entry *e, int field, long value) {
    char text[32];
    kw_print(text, sizeof text, field == STATUS ? "%08ld" : "%8ld", value);
    memcpy(e->fields + field * FIELD, text, FIELD);
}

static entry entry_at(const kw_iges_deck *deck, size_t index) {
    entry e;
    for (size_t half = 0; half < 2; half++)
        memcpy(e.fields + half * KW_IGES_COLUMNS,
               kw_iges_card_at(deck, KW_IGES_DIRECTORY, 2 * index + half).text, KW_IGES_COLUMNS);
    return e;
}

static void change_entry(entry *e, int entries, uint64_t *seed) {
    long pointer = 2 * random_int(seed, 0, entries - 1) + 1;
    int way = random_int(seed, 0, 3);
    if (way == 0)
        set_field(e, MATRIX, pointer);
    else if (way == 1)
        set_field(e, FORM, random_int(seed, -1, random_int(seed, 0, 1) ? 3 : 63));
    else if (way == 2)
        set_field(e, STATUS,
                  1000000L * random_int(seed, 0, 1) + 10000L * random_int(seed, 0, 3) +
                      100L * random_int(seed, 0, 6));
    else
        set_field(e, COLOUR, -pointer);
}

static char *record_of(const kw_iges_deck *deck, const entry *e, size_t *size) {
    kw_output out;
    kw_output_to_memory(&out);
    size_t first = (size_t)(field_of(e, POINTER) - 1), cards = (size_t)field_of(e, CARDS);
    for (size_t i = first; i < deck->count[KW_IGES_PARAMETERS] && i - first < cards; i++) {
        const char *text = kw_iges_card_at(deck, KW_IGES_PARAMETERS, i).text;
        size_t length = WIDTH;
        while (length > 0 && text[length - 1] == ' ')
            length--;
        kw_put_bytes(&out, text, length);
    }
    return kw_output_take(&out, size, NULL);
}

/* Returns how many cards there are after it. */
static long put_record(kw_output *out, const char *record, size_t id, long cards) {
    while (*record) {
        int length = (int)strnlen(record, WIDTH);
        const char *comma = record[length] ? memrchr(record, ',', (size_t)length) : NULL;
        length = comma ? (int)(comma - record) + 1 : length;
        kw_put_format(out, "%-64.*s %7zuP%7ld\n", length, record, id, ++cards);
        record += length;
    }
    return cards;
}

static void lay_out(const kw_iges_deck *deck, uint64_t *seed, kw_output *out) {
    size_t entries = deck->count[KW_IGES_DIRECTORY] / 2, size;
    size_t chosen = (size_t)random_int(seed, 0, (int)entries - 1);
    const char *directory = kw_iges_card_at(deck, KW_IGES_DIRECTORY, 0).text;
    kw_put_bytes(out, deck->bytes, (size_t)(directory - deck->bytes));
    kw_output parameters;
    kw_output_to_memory(&parameters);
    long cards = 0;
    for (size_t i = 0; i < entries; i++) {
        entry e = entry_at(deck, i);
        char *record = record_of(deck, &e, &size);
        if (i == chosen && random_int(seed, 0, 7) == 0) {
            change_entry(&e, (int)entries, seed);
        } else if (i == chosen) {
            kw_output changed;
            kw_output_to_memory(&changed);
            size_t type = strcspn(record, ",");
            kw_put_bytes(&changed, record, type);
            mutate_numbers(record + type, size - type, seed, &changed);
            free(record);
            record = kw_output_take(&changed, NULL, NULL);
        }
        long before = cards;
        cards = put_record(&parameters, record, 2 * i + 1, cards);
        free(record);
        set_field(&e, POINTER, before + 1);
        set_field(&e, CARDS, cards - before);
        kw_put_format(out, "%.72sD%7zu\n%.72sD%7zu\n", e.fields, 2 * i + 1,
                      e.fields + KW_IGES_COLUMNS, 2 * i + 2);
    }
    kw_put_bytes(out, parameters.bytes, parameters.size);
    kw_output_discard(&parameters);
    kw_put_format(out, "S%7zuG%7zuD%7zuP%7ld%40sT%7d\n", deck->count[KW_IGES_START],
                  deck->count[KW_IGES_GLOBAL], 2 * entries, cards, "", 1);
}

void mutate_iges(const char *text, size_t size, uint64_t *seed, kw_output *out) {
    kw_iges_deck deck = {0};
    if (kw_iges_deck_split(&deck, text, size, NULL) == KW_OK && deck.stride &&
        deck.count[KW_IGES_DIRECTORY] >= 2)
        lay_out(&deck, seed, out);
    else
        mutate_numbers(text, size, seed, out);
    free(deck.listed.items);
}
