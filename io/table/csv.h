/* Comma-separated values, written as they go: UTF-8, quoted as in RFC 4180, a line for each row. */
#ifndef KW_IO_TABLE_CSV_H
#define KW_IO_TABLE_CSV_H

#include "io/output/output.h"

typedef struct kw_csv {
    kw_output *out;
    bool in_row;
} kw_csv;

static inline kw_csv kw_csv_start(kw_output *out) {
    return (kw_csv){out, false};
}

void kw_csv_blanks(kw_csv *csv, size_t count);
void kw_csv_bool(kw_csv *csv, bool value);
void kw_csv_integer(kw_csv *csv, int64_t value);

/* An id below 0, a number that is not finite, and NULL text all leave the cell empty. */
void kw_csv_id(kw_csv *csv, int64_t id);
void kw_csv_real(kw_csv *csv, double value);
/* Three cells. */
void kw_csv_point(kw_csv *csv, kw_vec3 point);
/* An apostrophe goes before whatever a spreadsheet would take for a formula, and control
 * characters become spaces. */
void kw_csv_text(kw_csv *csv, const char *text);

void kw_csv_end_row(kw_csv *csv);

#endif
