/* Inserting sites and flipping edges. */
#include "analysis/mesh/delaunay/triangulation.h"

static void join(kw_triangulation *t, uint32_t a, uint32_t b, uint32_t c, uint16_t inside) {
    const uint32_t sides[] = {a, b, c};
    for (int k = 0; k < 3; k++) {
        kw_half *half = &t->halves.items[sides[k]];
        half->next = sides[(k + 1) % 3];
        half->flags = (uint16_t)((half->flags & KW_HALF_FIXED) | inside);
        t->sites.items[half->origin].half = sides[k];
    }
    if (inside)
        t->failed |= !KW_PUSH(&t->changed, a);
}

/* Room must have been reserved. */
static uint32_t add_edge(kw_triangulation *t, uint32_t from, uint32_t to) {
    t->halves.items[t->halves.count++] = (kw_half){.origin = from};
    t->halves.items[t->halves.count++] = (kw_half){.origin = to};
    return (uint32_t)t->halves.count - 2;
}

static uint16_t inside_of(const kw_triangulation *t, uint32_t h) {
    return t->halves.items[h].flags & KW_HALF_INSIDE;
}

bool kw_triangulation_start(kw_triangulation *t, kw_metric metric) {
    static const double CORNERS[][2] = {{-8, -8}, {24, -8}, {-8, 24}};
    t->sites.count = t->halves.count = t->suspects.count = t->changed.count = 0;
    t->flips = INT64_MAX / 2;
    t->last = t->dice = 0;
    t->failed = !KW_RESERVE(&t->halves, 6) || !t->halves.items;
    for (int k = 0; k < KW_FIRST_SITE && !t->failed; k++) {
        kw_uv at = kw_uv_of(CORNERS[k][0] * KW_SITE_SPAN, CORNERS[k][1] * KW_SITE_SPAN);
        t->failed = !KW_PUSH(&t->sites, (kw_site){at, metric, KW_NO_INDEX});
        uint32_t h = add_edge(t, (uint32_t)k, (uint32_t)(k + 1) % 3);
        t->halves.items[h].flags = t->halves.items[h ^ 1].flags = KW_HALF_PINNED;
    }
    if (t->failed)
        return false;
    join(t, 1, 5, 3, 0);
    join(t, 0, 2, 4, 0);
    return true;
}

void kw_triangulation_free(kw_triangulation *t) {
    free(t->sites.items);
    free(t->halves.items);
    free(t->suspects.items);
    free(t->changed.items);
    *t = (kw_triangulation){0};
}

bool kw_can_flip(const kw_triangulation *t, uint32_t h) {
    kw_uv left = kw_half_start(t, kw_half_before(t, h));
    kw_uv right = kw_half_start(t, kw_half_before(t, h ^ 1));
    return kw_orientation(right, left, kw_half_start(t, h)) > 0 &&
           kw_orientation(left, right, kw_half_start(t, h ^ 1)) > 0;
}

void kw_flip(kw_triangulation *t, uint32_t h) {
    uint32_t g = h ^ 1, h1 = kw_half_next(t, h), h2 = kw_half_next(t, h1);
    uint32_t g1 = kw_half_next(t, g), g2 = kw_half_next(t, g1);
    uint16_t inside = inside_of(t, h);
    t->halves.items[h].origin = kw_half_origin(t, g2);
    t->halves.items[g].origin = kw_half_origin(t, h2);
    join(t, h, h2, g1, inside);
    join(t, g, g2, h1, inside);
}

static bool should_flip(const kw_triangulation *t, uint32_t h) {
    if (kw_half_is(t, h, KW_HALF_FIXED))
        return false;
    const uint32_t corners[] = {h, h ^ 1, kw_half_before(t, h), kw_half_before(t, h ^ 1)};
    kw_metric sum = {0};
    kw_uv at[4];
    for (int k = 0; k < 4; k++) {
        const kw_site *site = &t->sites.items[kw_half_origin(t, corners[k])];
        sum = (kw_metric){sum.uu + site->metric.uu, sum.uv + site->metric.uv,
                          sum.vv + site->metric.vv};
        at[k] = site->at;
    }
    return kw_surely_in_circle(sum, at[0], at[1], at[2], at[3]) && kw_can_flip(t, h);
}

static void suspect(kw_triangulation *t, uint32_t h) {
    t->failed |= !KW_PUSH(&t->suspects, h);
}

bool kw_legalize(kw_triangulation *t) {
    while (t->suspects.count && !t->failed) {
        uint32_t h = t->suspects.items[--t->suspects.count];
        if (t->flips <= 0 || !should_flip(t, h))
            continue;
        t->flips--;
        kw_flip(t, h);
        for (uint32_t side = 0; side < 2; side++) {
            suspect(t, kw_half_next(t, h ^ side));
            suspect(t, kw_half_before(t, h ^ side));
        }
    }
    return !t->failed;
}

/* The side to try first is drawn by lot, or the walk could circle where edges are not Delaunay. */
uint32_t kw_locate(kw_triangulation *t, kw_uv at) {
    uint32_t h = t->last;
    for (int tried = 0; tried < 3;) {
        if (kw_orientation(kw_half_start(t, h), kw_half_start(t, h ^ 1), at) >= 0) {
            h = kw_half_next(t, h);
            tried++;
            continue;
        }
        t->dice = t->dice * 1664525 + 1013904223;
        h = t->dice >> 31 ? kw_half_next(t, h ^ 1) : kw_half_before(t, h ^ 1);
        tried = 0;
    }
    return t->last = h;
}

bool kw_can_split(const kw_triangulation *t, uint32_t h, kw_uv at) {
    for (uint32_t side = 0; side < 2; side++)
        for (uint32_t e = kw_half_next(t, h ^ side); e != (h ^ side); e = kw_half_next(t, e))
            if (kw_orientation(kw_half_start(t, e), kw_half_start(t, e ^ 1), at) <= 0)
                return false;
    return true;
}

static bool has_room(kw_triangulation *t) {
    t->failed |= !KW_RESERVE(&t->halves, t->halves.count + 6);
    return !t->failed;
}

bool kw_split_edge(kw_triangulation *t, uint32_t h, uint32_t site) {
    if (!has_room(t))
        return false;
    uint32_t g = h ^ 1, h1 = kw_half_next(t, h), h2 = kw_half_next(t, h1);
    uint32_t g1 = kw_half_next(t, g), g2 = kw_half_next(t, g1);
    uint16_t left = inside_of(t, h), right = inside_of(t, g);
    uint32_t rest = add_edge(t, site, kw_half_origin(t, g));
    uint32_t up = add_edge(t, site, kw_half_origin(t, h2));
    uint32_t down = add_edge(t, site, kw_half_origin(t, g2));
    kw_half *halves = t->halves.items;
    halves[g].origin = site;
    halves[h].flags = halves[g].flags = halves[h].flags & KW_HALF_CREASE;
    halves[rest].flags = halves[rest ^ 1].flags = halves[h].flags;
    join(t, h, up, h2, left);
    join(t, rest, h1, up ^ 1, left);
    join(t, rest ^ 1, down, g2, right);
    join(t, g, g1, down ^ 1, right);
    const uint32_t around[] = {h1, h2, g1, g2};
    for (int k = 0; k < 4; k++)
        suspect(t, around[k]);
    return kw_legalize(t);
}

static bool split_triangle(kw_triangulation *t, uint32_t h, uint32_t site) {
    if (!has_room(t))
        return false;
    const uint32_t sides[] = {h, kw_half_next(t, h), kw_half_before(t, h)};
    uint32_t spokes[3];
    uint16_t inside = inside_of(t, h);
    for (int k = 0; k < 3; k++)
        spokes[k] = add_edge(t, site, kw_half_origin(t, sides[k]));
    for (int k = 0; k < 3; k++) {
        join(t, sides[k], spokes[(k + 1) % 3] ^ 1, spokes[k], inside);
        suspect(t, sides[k]);
    }
    return kw_legalize(t);
}

uint32_t kw_insert_in(kw_triangulation *t, uint32_t h, uint32_t site) {
    kw_uv at = t->sites.items[site].at;
    uint32_t on = KW_NO_INDEX;
    for (int k = 0; k < 3; k++, h = kw_half_next(t, h)) {
        kw_uv start = kw_half_start(t, h);
        if (start.u == at.u && start.v == at.v)
            return kw_half_origin(t, h);
        on = kw_orientation(start, kw_half_start(t, h ^ 1), at) == 0 ? h : on;
    }
    if (on == KW_NO_INDEX)
        return split_triangle(t, h, site) ? site : KW_NO_INDEX;
    return !kw_half_is(t, on, KW_HALF_BOUNDARY) && kw_split_edge(t, on, site) ? site : KW_NO_INDEX;
}

typedef struct turn {
    uint64_t key;
    uint32_t site;
} turn;

/* Sites come in rounds drawn by lot, each about four times the last, and in Z order within a round.
 * The lot bounds the flips that are expected; the order keeps each search short. */
static uint64_t key_of(kw_uv at, uint32_t site) {
    enum { BITS = 28, MOST_ROUNDS = 15 };
    uint64_t u = (uint64_t)(at.u * (1 << (BITS - 1)) / KW_SITE_SPAN);
    uint64_t v = (uint64_t)(at.v * (1 << (BITS - 1)) / KW_SITE_SPAN);
    uint64_t lot = site * UINT64_C(0x9e3779b97f4a7c15);
    lot = (lot ^ lot >> 31) * UINT64_C(0xd6e8feb86659fd93) >> 32;
    uint64_t key = MOST_ROUNDS - (uint64_t)__builtin_ctzll(lot | 1u << 2 * MOST_ROUNDS) / 2;
    for (int bit = BITS; bit-- > 0;)
        key = key << 2 | (u >> bit & 1) << 1 | (v >> bit & 1);
    return key;
}

static int compare_turns(const void *first, const void *second) {
    const turn *a = first, *b = second;
    return a->key != b->key ? KW_COMPARE(a->key, b->key) : KW_COMPARE(a->site, b->site);
}

bool kw_insert_all(kw_triangulation *t, uint32_t *same) {
    turn *turns = calloc(t->sites.count, sizeof *turns);
    if (!turns)
        return false;
    size_t count = 0;
    for (uint32_t site = 0; site < t->sites.count; site++) {
        same[site] = site;
        if (site >= KW_FIRST_SITE)
            turns[count++] = (turn){key_of(t->sites.items[site].at, site), site};
    }
    kw_sort(turns, count, sizeof *turns, compare_turns);
    for (size_t i = 0; i < count && !t->failed; i++) {
        uint32_t site = turns[i].site;
        same[site] = kw_insert_in(t, kw_locate(t, t->sites.items[site].at), site);
    }
    free(turns);
    return !t->failed;
}
