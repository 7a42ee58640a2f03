/* JSON, written as it goes. Each value takes its key, or NULL inside an array and at the top. A
 * newline follows each top value, so several make JSON Lines. */
#ifndef KW_IO_TABLE_JSON_H
#define KW_IO_TABLE_JSON_H

#include "io/output/output.h"

typedef struct kw_json {
    kw_output *out;
    int spread, depth;
    uint64_t arrays, spread_out; /* a bit for each depth, so nesting stays under 64 */
    bool empty;                  /* nothing is in the innermost container yet */
} kw_json;

/* Containers down to the depth `spread` have a line for each member; 0 writes all on one line. */
kw_json kw_json_start(kw_output *out, int spread);

void kw_json_object(kw_json *json, const char *key);
void kw_json_array(kw_json *json, const char *key);
/* An array that stays on one line at any depth. */
void kw_json_tuple(kw_json *json, const char *key);
void kw_json_end(kw_json *json);

void kw_json_null(kw_json *json, const char *key);
void kw_json_bool(kw_json *json, const char *key, bool value);
void kw_json_integer(kw_json *json, const char *key, int64_t value);
void kw_json_count(kw_json *json, const char *key, uint64_t value);

/* An id below 0, a number or a point that is not finite, and NULL text are all null. */
void kw_json_id(kw_json *json, const char *key, int64_t id);
void kw_json_real(kw_json *json, const char *key, double value);
void kw_json_point(kw_json *json, const char *key, kw_vec3 point);
/* Safe on a terminal, and inside a script element of HTML. */
void kw_json_text(kw_json *json, const char *key, const char *text);

void kw_json_reals(kw_json *json, const char *key, const double *values, size_t count);

#endif
