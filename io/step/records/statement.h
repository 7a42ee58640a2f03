/* Finding where a statement ends, without reading its parameters. */
#ifndef KW_IO_STEP_RECORDS_STATEMENT_H
#define KW_IO_STEP_RECORDS_STATEMENT_H

#include <stdbool.h>
#include <stddef.h>

/* From outside any string or bracket to past the semicolon. One that has none stops at the next
 * instance or the end of the bytes; *whole says whether it had closed its brackets by then. */
const char *kw_step_skip_statement(const char *at, const char *end, bool *whole);

/* Every instance has one, so this bounds their number. */
size_t kw_step_count_equals_signs(const char *at, const char *end);

#endif
