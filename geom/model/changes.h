/* Recording changes. Running out of memory sets `arena.failed`, so one check at the end is enough.
 */
#ifndef KW_GEOM_MODEL_CHANGES_H
#define KW_GEOM_MODEL_CHANGES_H

#include <knotwise/changes.h>

#include "geom/base/arena.h"
#include "geom/base/error.h"
#include "geom/base/list.h"

/* All zero is an empty list. */
struct kw_changes {
    kw_arena arena;
    KW_LIST(kw_change) list;    /* those about one entity; all of them once sorted */
    KW_LIST(kw_change) tallies; /* those about many */
    size_t lost;
};

/* The message names the entity: "face 12 has ...". */
void kw_changes_lose(kw_changes *changes, int64_t id, const char *format, ...) KW_PRINTF(3, 4);
void kw_changes_approximate(kw_changes *changes, int64_t id, double error, const char *format, ...)
    KW_PRINTF(4, 5);

/* Counts entities under one message, which is a literal that reads well before a count: "colours,
 * which STL cannot hold". A count of 0 records nothing. */
void kw_changes_tally(kw_changes *changes, kw_change_kind kind, size_t count, const char *message);

/* Adds a copy of each of `other`. */
void kw_changes_add_all(kw_changes *changes, const kw_changes *other);

/* Puts the list in its public order, and makes one of those with the same id and message. */
void kw_changes_sort(kw_changes *changes);

/* Frees what a list holds, but not the struct. */
void kw_changes_clear(kw_changes *changes);

#endif
