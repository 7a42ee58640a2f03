/* Numbers as text, whatever the locale. A real number gets the fewest digits that read back to the
 * same double, and of those the nearest. Each call ends the text with a NUL and returns its
 * length. */
#ifndef KW_IO_OUTPUT_NUMBER_H
#define KW_IO_OUTPUT_NUMBER_H

#include <stddef.h>
#include <stdint.h>

enum { KW_NUMBER_SIZE = 32 };

size_t kw_print_integer(char text[KW_NUMBER_SIZE], int64_t value);

/* As JSON, CSV and XML spell it: 0, -0, 12, 0.25, 1.5e-7, 1e21. What is not finite becomes nan, inf
 * or -inf, which JSON does not allow. */
size_t kw_print_real(char text[KW_NUMBER_SIZE], double value);

/* As STEP and IGES spell it, always with a point: 0., 12., 0.25, 1.5E-7, 1.E21. Zero has no sign.
 * The value must be finite. */
size_t kw_print_cad_real(char text[KW_NUMBER_SIZE], double value);

#endif
