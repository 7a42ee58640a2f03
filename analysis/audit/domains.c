#include "analysis/audit/domains.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "geom/base/parallel.h"

typedef _Atomic(const kw_face_domain *) slot;

/* A thread builds in whichever store is free. */
typedef struct store {
    _Alignas(16) pthread_mutex_t lock;
    kw_arena arena;
    char apart[64]; /* keeps two stores off one cache line */
} store;

struct kw_domains {
    size_t *first_slots; /* for each part */
    slot *slots;
    store stores[KW_MAX_WORKERS];
};

kw_domains *kw_domains_create(const kw_model *model) {
    kw_domains *domains = calloc(1, sizeof *domains);
    if (!domains)
        return NULL;
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        pthread_mutex_init(&domains->stores[i].lock, NULL);
    kw_arena *arena = &domains->stores[0].arena;
    domains->first_slots = KW_NEW(arena, size_t, model->parts.count);
    size_t count = 0;
    for (size_t p = 0; domains->first_slots && p < model->parts.count; p++) {
        domains->first_slots[p] = count;
        count += model->parts.items[p]->faces.count;
    }
    domains->slots = KW_NEW(arena, slot, count);
    if (!arena->failed)
        return domains;
    kw_domains_free(domains);
    return NULL;
}

void kw_domains_free(kw_domains *domains) {
    if (!domains)
        return;
    for (int i = 0; i < KW_MAX_WORKERS; i++) {
        pthread_mutex_destroy(&domains->stores[i].lock);
        kw_arena_free(&domains->stores[i].arena);
    }
    free(domains);
}

static store *lock_store(kw_domains *domains) {
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        if (pthread_mutex_trylock(&domains->stores[i].lock) == 0)
            return &domains->stores[i];
    pthread_mutex_lock(&domains->stores[0].lock);
    return &domains->stores[0];
}

static const kw_face_domain *build(kw_arena *arena, const kw_face *face) {
    kw_face_domain *built = KW_NEW(arena, kw_face_domain, 1);
    if (!built)
        return NULL;
    kw_error error;
    kw_status status = kw_domain_build(arena, face, &built->domain, &error);
    if (status == KW_OK || status == KW_ERROR_MEMORY)
        return status == KW_OK ? built : NULL;
    built->domain = (kw_domain){.face = face};
    built->failure = kw_arena_text(arena, error.message, strlen(error.message));
    return built->failure ? built : NULL;
}

const kw_face_domain *kw_domains_get(kw_domains *domains, const kw_part *part, size_t face) {
    slot *place = &domains->slots[domains->first_slots[part->index] + face];
    const kw_face_domain *known = atomic_load_explicit(place, memory_order_acquire);
    if (known)
        return known;
    store *mine = lock_store(domains);
    const kw_face_domain *built = build(&mine->arena, &part->faces.items[face]);
    pthread_mutex_unlock(&mine->lock);
    /* Two threads may build the same domain; all then use the first to be done. */
    return !built || atomic_compare_exchange_strong(place, &known, built) ? built : known;
}

void kw_domains_give_up(kw_domains *domains, kw_arena *arena) {
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        kw_arena_adopt(arena, &domains->stores[i].arena);
}
