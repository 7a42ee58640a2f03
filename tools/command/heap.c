#include "tools/command/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum { HUGE_PAGE = 2 << 20, ROOM = 4 * HUGE_PAGE, OWN_MAPPING = 1 << 20, NEVER = 64 << 20 };

/* Holds the start of the heap, up to its first whole huge page. */
static void *volatile filler;

void cli_prepare_heap(void) {
    if (!mallopt(M_MMAP_THRESHOLD, 2 * ROOM) || !mallopt(M_TRIM_THRESHOLD, NEVER))
        return;
    char *room = malloc(ROOM + HUGE_PAGE);
    if (room) {
        size_t before = HUGE_PAGE - (uintptr_t)room % HUGE_PAGE;
        madvise(room + before, ROOM, MADV_HUGEPAGE);
        filler = realloc(room, before);
    }
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING);
}
#else
void cli_prepare_heap(void) {
}
#endif
