/* A hash table from keys of one size, compared as bytes, to numbers. */
#ifndef KW_GEOM_BASE_LOOKUP_H
#define KW_GEOM_BASE_LOOKUP_H

#include <stddef.h>

/* All zero is an empty table. */
typedef struct kw_lookup {
    char *slots;
    size_t count, capacity;
} kw_lookup;

/* Where the key's number is kept, which is 0 for a new key. The place is good until the next call.
 * NULL when memory runs out. A key must have no padding. */
size_t *kw_lookup_at(kw_lookup *table, const void *key, size_t key_size);

/* The same for a table whose keys and values are both pointers. */
const void **kw_lookup_pointer(kw_lookup *table, const void *key);

/* Frees it; the table can be used again. */
void kw_lookup_free(kw_lookup *table);

#endif
