/* The fields of the Global section, or of one entity's parameters. */
#ifndef KW_IO_IGES_RECORDS_RECORD_H
#define KW_IO_IGES_RECORDS_RECORD_H

#include "io/iges/records/cards.h"

typedef struct kw_iges_delimiters {
    char field, record;
} kw_iges_delimiters;

/* A field that is no number. Its bytes are in the file's own encoding. */
typedef struct kw_iges_text {
    size_t field;
    const char *bytes;
    size_t length;
    bool string; /* false for a field that is neither string nor number */
} kw_iges_text;

/* One record is used for many in turn, so that scanning seldom allocates. All zero is empty. */
typedef struct kw_iges_record {
    KW_LIST(char) joined;        /* the data columns, end to end */
    KW_LIST(double) fields;      /* 0 for an empty field, NaN for a text */
    KW_LIST(kw_iges_text) texts; /* in order of field */
    bool terminated;             /* by the record delimiter */
    bool miscounted;             /* a string's count was wrong, and its end had to be guessed */
} kw_iges_record;

/* Joins the data columns of a run of cards. False when memory runs out. */
bool kw_iges_record_join(kw_iges_record *record, const kw_iges_deck *deck, kw_iges_section section,
                         size_t first, size_t count);

/* Splits what was joined into fields, from byte `from` to the record delimiter. False when memory
 * runs out. */
bool kw_iges_record_scan(kw_iges_record *record, size_t from, kw_iges_delimiters delimiters);

/* NULL if the field is a number, or past the end. */
const kw_iges_text *kw_iges_record_text(const kw_iges_record *record, size_t field);

void kw_iges_record_free(kw_iges_record *record);

#endif
