/* Numbers and names as STEP and IGES both need them. */
#ifndef KW_IO_CAD_TEXT_H
#define KW_IO_CAD_TEXT_H

#include "io/target.h"

/* As kw_print_cad_real. A number that is not finite fails the output. */
size_t kw_print_checked(const kw_target *target, char *text, double value);

/* Text in printable ASCII, by the escapes of ISO 10303-21: \X2\00E9\X0\ for é. With `quoted`,
 * apostrophes and backslashes are doubled too. Returns whether any character was escaped. */
bool kw_put_ascii(kw_output *out, const char *text, bool quoted);

/* A part of a colour, out of `whole`, with no more digits than it had. */
double kw_colour_share(float share, double whole);

#endif
