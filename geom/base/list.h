/* Arrays that grow. All zero is an empty list; free(list.items) frees one. */
#ifndef KW_GEOM_BASE_LIST_H
#define KW_GEOM_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define KW_LIST(type)                                                                              \
    struct {                                                                                       \
        __typeof__(type) *items;                                                                   \
        size_t count, capacity;                                                                    \
    }

#define KW_COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Returns the items, moved if need be. On failure they and the capacity stay as they were. */
void *kw_list_grow(void *items, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` items in all; false when memory runs out. Like KW_PUSH, it evaluates its
 * arguments more than once. */
#define KW_RESERVE(list, needed)                                                                   \
    ((list)->capacity >= (needed) ||                                                               \
     ((list)->items =                                                                              \
          kw_list_grow((list)->items, &(list)->capacity, needed, sizeof *(list)->items),           \
      (list)->capacity >= (needed)))

/* Appends an item, which is evaluated once and must not read the list; false when memory runs
 * out. */
#define KW_PUSH(list, ...)                                                                         \
    (KW_RESERVE(list, (list)->count + 1) && (list)->items &&                                       \
     ((list)->items[(list)->count] = (__VA_ARGS__), (list)->count++, true))

/* qsort, but an empty list may have no items. */
static inline void kw_sort(void *items, size_t count, size_t size,
                           int (*compare)(const void *, const void *)) {
    if (items && count > 1)
        qsort(items, count, size, compare);
}

/* -1, 0 or 1, for comparison functions. */
#define KW_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

int kw_compare_doubles(const void *a, const void *b);

#endif
