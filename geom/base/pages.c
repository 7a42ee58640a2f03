#include "geom/base/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* A sanitizer sees the bounds only of what malloc gives. */
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) &&                                    \
    !defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
enum { HUGE_PAGE = 2 << 20 };

/* Comes just before the room. */
typedef struct header {
    void *start;
    size_t mapped; /* 0 if it came from calloc */
    char padding[HUGE_PAGE - KW_HUGE_PAGE_ROOM - sizeof(void *) - sizeof(size_t)];
} header;

static header *map(size_t bytes) {
    /* A last page that would be under a quarter full is left to small ones. */
    size_t huge = (bytes + HUGE_PAGE / 4 * 3) / HUGE_PAGE * HUGE_PAGE;
    size_t mapped = (huge > bytes ? huge : bytes) + HUGE_PAGE;
    char *start = mmap(NULL, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    header *aligned = (header *)(start + -(uintptr_t)start % HUGE_PAGE);
    madvise(aligned, huge, MADV_HUGEPAGE);
    *aligned = (header){.start = start, .mapped = mapped};
    return aligned;
}

void *kw_pages_alloc(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        return NULL;
    bytes += sizeof(header);
    header *first = bytes > HUGE_PAGE / 2 ? map(bytes) : calloc(1, bytes);
    return first ? first + 1 : NULL;
}

void kw_pages_free(void *room) {
    header *first = room ? (header *)room - 1 : NULL;
    if (first && first->mapped)
        munmap(first->start, first->mapped);
    else
        free(first);
}
#else
void *kw_pages_alloc(size_t count, size_t size) {
    return calloc(count, size);
}

void kw_pages_free(void *room) {
    free(room);
}
#endif
