/* The escapes of ISO 10303-21 strings. IGES has none of its own, and is written with these. */
#ifndef KW_IO_INPUT_ESCAPES_H
#define KW_IO_INPUT_ESCAPES_H

#include <stdbool.h>

/* Decodes in place and returns the text, which may be NULL. An escape that is malformed stays as it
 * was written. Unless the text was `quoted` in a STEP file, only \X2\ and \X4\ are escapes. */
char *kw_decode_escapes(char *text, bool quoted);

#endif
