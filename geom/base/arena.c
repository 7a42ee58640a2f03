#include "geom/base/arena.h"

#include "geom/base/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__SANITIZE_ADDRESS__) || defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
/* A block for each allocation, so that the sanitizer sees its bounds. */
enum { SMALLEST_BLOCK = 0, LARGEST_BLOCK = 1 };
#else
enum { SMALLEST_BLOCK = 4096, LARGEST_BLOCK = KW_HUGE_PAGE_ROOM - 16 };
#endif

struct kw_arena_block {
    struct kw_arena_block *next;
    _Alignas(8) bool paged; /* from kw_pages_alloc */
    double room[];
};

static char *add_block(kw_arena *arena, size_t bytes) {
    bool paged = bytes >= LARGEST_BLOCK;
    struct kw_arena_block *block =
        paged ? kw_pages_alloc(1, sizeof *block + bytes) : malloc(sizeof *block + bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    block->paged = paged;
    arena->blocks = block;
    arena->reserved += bytes;
    return (char *)block->room;
}

static char *take(kw_arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) {
        arena->failed = true;
        return NULL;
    }
    bytes = bytes ? (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double) : sizeof(double);
    if (bytes > arena->left) {
        size_t block = arena->reserved + SMALLEST_BLOCK;
        if (block > LARGEST_BLOCK / 4 || arena->hungry)
            block = LARGEST_BLOCK;
        if (bytes > block / 4)
            return add_block(arena, bytes);
        char *room = add_block(arena, block);
        if (!room)
            return NULL;
        arena->next = room;
        arena->left = block;
    }
    char *taken = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return taken;
}

void *kw_arena_alloc(kw_arena *arena, size_t count, size_t size) {
    char *room = take(arena, count, size);
    return room ? memset(room, 0, count * size) : NULL;
}

void *kw_arena_copy(kw_arena *arena, const void *items, size_t count, size_t size) {
    char *room = take(arena, count, size);
    return room && count ? memcpy(room, items, count * size) : room;
}

char *kw_arena_text(kw_arena *arena, const char *text, size_t length) {
    char *room = kw_arena_alloc(arena, length + 1, 1);
    return room && length ? memcpy(room, text, length) : room;
}

void kw_arena_adopt(kw_arena *arena, kw_arena *other) {
    struct kw_arena_block **end = &other->blocks;
    while (*end)
        end = &(*end)->next;
    *end = arena->blocks;
    arena->blocks = other->blocks;
    arena->reserved += other->reserved;
    arena->failed |= other->failed;
    *other = (kw_arena){0};
}

void kw_arena_free(kw_arena *arena) {
    for (struct kw_arena_block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        if (block->paged)
            kw_pages_free(block);
        else
            free(block);
    }
    *arena = (kw_arena){0};
}
