/* Text from a file or a file's name, made to stay text wherever it is written. It may hold any
 * bytes; what comes out is valid UTF-8. */
#ifndef KW_IO_TABLE_ESCAPE_H
#define KW_IO_TABLE_ESCAPE_H

#include "io/input/text.h"
#include "io/output/output.h"

/* Whether it moves a terminal's cursor, starts an escape sequence or reorders the text about it. */
bool kw_is_control(uint32_t character);

void kw_put_character(kw_output *out, uint32_t character);

/* For a terminal or a log: a control character is spelled out, as \x1B or \u202E. */
void kw_put_plain(kw_output *out, const char *text);

/* Likewise, for the content or an attribute of XML and HTML. */
void kw_put_markup(kw_output *out, const char *text);

#endif
