/* Changes that leave a file well formed, so that they reach the geometry behind its reader. */
#ifndef KW_TESTS_FUZZ_MUTATE_H
#define KW_TESTS_FUZZ_MUTATE_H

#include "io/output/output.h"

/* Writes a changed copy of a text, which has a NUL after it. */
typedef void mutation(const char *text, size_t size, uint64_t *seed, kw_output *out);

/* A number becomes an extreme, a near miss, or another of the text's numbers; or an item of a list
 * is dropped or repeated. */
mutation mutate_numbers;
/* That, or a reference is rewired, a flag turned or a type exchanged. */
mutation mutate_step;
/* A record or a Directory field is changed, and the cards are laid out anew. */
mutation mutate_iges;

#endif
