/* A file as cards: its lines of 80 columns, each marked with a section and a number. */
#ifndef KW_IO_IGES_RECORDS_CARDS_H
#define KW_IO_IGES_RECORDS_CARDS_H

#include "geom/base/error.h"
#include "geom/base/list.h"

/* The columns before the section letter, and those of them that hold parameters. */
enum { KW_IGES_COLUMNS = 72, KW_IGES_PARAMETER_COLUMNS = 64, KW_IGES_FIELD_COLUMNS = 8 };

typedef enum kw_iges_section {
    KW_IGES_START,
    KW_IGES_GLOBAL,
    KW_IGES_DIRECTORY,
    KW_IGES_PARAMETERS,
    KW_IGES_TERMINATE,
    KW_IGES_SECTIONS
} kw_iges_section;

typedef struct kw_iges_card {
    const char *text;
    uint32_t width; /* bytes before the section letter */
    uint32_t line;
} kw_iges_card;

/* How often something odd occurs, and where it first does. */
typedef struct kw_iges_tally {
    size_t count, line;
} kw_iges_tally;

static inline void kw_iges_count(kw_iges_tally *tally, size_t line) {
    if (tally->count++ == 0)
        tally->line = line;
}

/* The cards of a regular file are found by arithmetic; only those of any other are listed. */
typedef struct kw_iges_deck {
    const char *bytes, *end;
    size_t stride; /* 0 if the cards are listed */
    KW_LIST(kw_iges_card) listed;
    size_t first[KW_IGES_SECTIONS], count[KW_IGES_SECTIONS];
    kw_iges_tally misaligned; /* cards whose letter is not in column 73 */
    kw_iges_tally strays;     /* lines that are no cards */
} kw_iges_deck;

/* The letter of the first card: S or G, C or B for the compressed and binary forms, else 0. */
char kw_iges_first_letter(const char *bytes, size_t size);

/* Fails with a message that has no subject. Free listed.items afterwards, either way. */
kw_status kw_iges_deck_split(kw_iges_deck *deck, const char *bytes, size_t size, kw_error *error);

static inline kw_iges_card kw_iges_card_at(const kw_iges_deck *deck, kw_iges_section section,
                                           size_t index) {
    size_t n = deck->first[section] + index;
    if (deck->stride)
        return (kw_iges_card){deck->bytes + n * deck->stride, KW_IGES_COLUMNS, (uint32_t)n + 1};
    return deck->listed.items[n];
}

/* The number after the section letter; 0 if there is none. */
size_t kw_iges_sequence(const kw_iges_deck *deck, kw_iges_section section, size_t index);

/* Where the parameters on a Parameter card end, and its pointer to the Directory follows. */
size_t kw_iges_parameter_width(kw_iges_card card);

#endif
