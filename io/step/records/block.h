/* Sixteen bytes at a time. A mask has bit i set where byte i is the one asked for. */
#ifndef KW_IO_STEP_RECORDS_BLOCK_H
#define KW_IO_STEP_RECORDS_BLOCK_H

#include <stddef.h>
#include <string.h>

enum { STEP_BLOCK = 16 };

typedef char step_block __attribute__((vector_size(STEP_BLOCK)));

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Bytes at or past `end` are zero. */
static inline step_block step_load(const char *at, const char *end) {
    step_block block = {0};
    if (__builtin_expect(end - at >= STEP_BLOCK, 1))
        memcpy(&block, at, STEP_BLOCK);
    else
        memcpy(&block, at, (size_t)(end - at));
    return block;
}

/* Of the result of comparing a block. */
static inline unsigned step_mask(step_block compared) {
#ifdef __SSE2__
    return (unsigned)_mm_movemask_epi8((__m128i)compared);
#else
    unsigned mask = 0;
    for (int i = 0; i < STEP_BLOCK; i++)
        mask |= (compared[i] & 1U) << i;
    return mask;
#endif
}

#define STEP_MASK(comparison) step_mask((step_block)(comparison))

static inline const char *step_next_block(const char *at, const char *end) {
    return end - at > STEP_BLOCK ? at + STEP_BLOCK : end;
}

#endif
