/* Packing a report's data into its page; page/unpack.js reads it back. */
#ifndef KW_TOOLS_HTML_PACK_H
#define KW_TOOLS_HTML_PACK_H

#include "geom/base/vector.h"
#include "io/output/output.h"

enum { MOST_PACKED_COLUMNS = 5 };

/* A run of rows. Each integer goes out as a signed varint of its difference from the same column
 * of the row before, since neighbours on a mesh differ by little. Start one as {out}. */
typedef struct packed_rows {
    kw_output *out;
    uint32_t last[MOST_PACKED_COLUMNS];
} packed_rows;

void pack_integer(packed_rows *rows, int column, uint32_t value);

/* Three columns, in whole steps. */
void pack_vector(packed_rows *rows, kw_vec3 vector, double step);

/* The bits of a 32-bit float, rounded to leave off the lowest few. */
void pack_float(packed_rows *rows, int column, double value, int dropped_bits);

/* Finishes a stream to memory, and puts it in the page, compressed, as an element with this id. */
void put_packed(kw_output *page, const char *id, kw_output *data);

#endif
