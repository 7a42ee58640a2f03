/* Room for large tables. The first touch of each 4 KiB page costs more than filling it does, so
 * these ask the system for huge pages. */
#ifndef KW_GEOM_BASE_PAGES_H
#define KW_GEOM_BASE_PAGES_H

#include <stddef.h>

/* This many bytes fill one huge page exactly. */
enum { KW_HUGE_PAGE_ROOM = (2 << 20) - 64 };

/* As calloc and free, and not to be mixed with them. */
void *kw_pages_alloc(size_t count, size_t size);
void kw_pages_free(void *room);

#endif
