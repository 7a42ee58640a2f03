#include "geom/base/lookup.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The key follows it. */
typedef struct slot {
    uint64_t hash; /* never 0 in a slot that is taken */
    union {
        size_t number;
        const void *pointer;
    };
} slot;

static uint64_t hash_of(const char *key, size_t size) {
    uint64_t hash = size;
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        memcpy(&word, key + at, size - at < 8 ? size - at : 8);
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    hash *= UINT64_C(0x9E3779B97F4A7C15);
    return hash >> 24 | UINT64_C(1) << 63;
}

static size_t slot_size(size_t key_size) {
    return sizeof(slot) + (key_size + 7) / 8 * 8;
}

/* The key's slot, or the free one where it belongs. */
static slot *probe(const kw_lookup *table, uint64_t hash, const void *key, size_t key_size) {
    for (size_t i = (size_t)hash;; i++) {
        slot *at = (slot *)(table->slots + (i & (table->capacity - 1)) * slot_size(key_size));
        if (!at->hash || (at->hash == hash && memcmp(at + 1, key, key_size) == 0))
            return at;
    }
}

static slot *slot_for(kw_lookup *table, const void *key, size_t key_size) {
    size_t size = slot_size(key_size);
    if (2 * table->count >= table->capacity) {
        kw_lookup grown = {NULL, table->count, table->capacity ? 2 * table->capacity : 16};
        grown.slots = calloc(grown.capacity, size);
        if (!grown.slots)
            return NULL;
        for (size_t i = 0; i < table->capacity; i++) {
            const slot *old = (const slot *)(table->slots + i * size);
            if (old->hash)
                memcpy(probe(&grown, old->hash, old + 1, key_size), old, size);
        }
        free(table->slots);
        *table = grown;
    }
    uint64_t hash = hash_of(key, key_size);
    slot *at = probe(table, hash, key, key_size);
    if (!at->hash) {
        at->hash = hash;
        memcpy(at + 1, key, key_size);
        table->count++;
    }
    return at;
}

size_t *kw_lookup_at(kw_lookup *table, const void *key, size_t key_size) {
    slot *at = slot_for(table, key, key_size);
    return at ? &at->number : NULL;
}

const void **kw_lookup_pointer(kw_lookup *table, const void *key) {
    slot *at = slot_for(table, &key, sizeof key);
    return at ? &at->pointer : NULL;
}

void kw_lookup_free(kw_lookup *table) {
    free(table->slots);
    *table = (kw_lookup){0};
}
