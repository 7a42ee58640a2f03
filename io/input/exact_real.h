/* The slow and certain way from digits to a double. */
#ifndef KW_IO_INPUT_EXACT_REAL_H
#define KW_IO_INPUT_EXACT_REAL_H

#include <stdint.h>

/* The digits from `at` to `end`, read as an integer whatever point is among them, times
 * 10^power. */
double kw_exact_real(const char *at, const char *end, int64_t power);

#endif
