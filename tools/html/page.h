/* What every HTML report is wrapped in. */
#ifndef KW_TOOLS_HTML_PAGE_H
#define KW_TOOLS_HTML_PAGE_H

#include "io/table/json.h"

/* The files of page/, each with a NUL after it; embed.cmake writes them. */
extern const unsigned char PAGE_STYLE[], AUDIT_BODY[], AUDIT_SCRIPT[], BATCH_BODY[], BATCH_SCRIPT[];

/* Data elements go between these two. `plain` is shown where scripts do not run, as in a mail
 * program's preview. */
void page_begin(kw_output *out, const char *title, const char *plain, const unsigned char *body);
void page_end(kw_output *out, const unsigned char *script);

/* One line of the record at the foot of a page. */
void page_record(kw_json *json, const char *term, const char *format, ...) KW_PRINTF(3, 4);

#endif
