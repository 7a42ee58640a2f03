#include "geom/base/list.h"

#include <stdint.h>

void *kw_list_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    size_t wanted = *capacity + *capacity / 2 + 8;
    if (wanted < needed)
        wanted = needed;
    void *moved = wanted <= PTRDIFF_MAX / size ? realloc(items, wanted * size) : NULL;
    if (!moved)
        return items;
    *capacity = wanted;
    return moved;
}

int kw_compare_doubles(const void *a, const void *b) {
    return KW_COMPARE(*(const double *)a, *(const double *)b);
}
