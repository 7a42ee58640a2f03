/* Many small allocations that are freed together. One thread uses an arena at a time. */
#ifndef KW_GEOM_BASE_ARENA_H
#define KW_GEOM_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* All zero is an empty arena. */
typedef struct kw_arena {
    struct kw_arena_block *blocks;
    char *next;
    size_t left;     /* bytes free at `next` */
    size_t reserved; /* bytes in all blocks */
    bool failed;     /* an allocation has failed; tells "out of memory" from other NULL results */
    bool hungry;     /* its owner will ask for much, so it starts with its largest blocks */
} kw_arena;

/* Zeroed room for `count` items, aligned for a double, or NULL. A count of 0 is no failure. */
void *kw_arena_alloc(kw_arena *arena, size_t count, size_t size);
#define KW_NEW(arena, type, count) ((type *)kw_arena_alloc(arena, count, sizeof(type)))

void *kw_arena_copy(kw_arena *arena, const void *items, size_t count, size_t size);

/* A copy of `length` bytes with a NUL after them. */
char *kw_arena_text(kw_arena *arena, const char *text, size_t length);

/* Takes over all that `other` holds, and leaves it empty. */
void kw_arena_adopt(kw_arena *arena, kw_arena *other);

/* Frees all that it holds; the arena can be used again. */
void kw_arena_free(kw_arena *arena);

#endif
