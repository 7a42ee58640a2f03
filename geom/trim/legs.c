/* The index keeps the legs in the order of their rings, under a tree of boxes. Neighbours in that
 * order join end to end, so how often a whole run crosses a line follows from its ends, and a
 * search never opens a run that misses its window. */
#include "geom/trim/legs.h"

/* With fewer legs than this, looking at each is cheaper than an index. */
enum { LEAST_INDEXED = 128, LEAF_LEGS = 8 };

typedef struct entry {
    kw_leg leg;
    double ring_start; /* the u that its ring begins and ends at */
} entry;

typedef struct uv_box {
    kw_interval spans[2];
} uv_box;

/* Box 1 is around all the entries, and boxes 2n and 2n + 1 are around the halves of box n. */
struct kw_leg_index {
    entry *entries;
    size_t count;
    uv_box *boxes;
};

static kw_leg leg_of(const kw_ring *ring, size_t trim, size_t node) {
    const kw_trim *own = &ring->trims[trim];
    if (node + 1 < own->node_count)
        return (kw_leg){own, &own->nodes[node], &own->nodes[node + 1]};
    return (kw_leg){NULL, &own->nodes[node], ring->trims[(trim + 1) % ring->trim_count].nodes};
}

static uv_box box_of(kw_leg leg) {
    return (uv_box){{kw_leg_span(leg, 0), kw_leg_span(leg, 1)}};
}

static uv_box united(uv_box a, uv_box b) {
    for (int d = 0; d < 2; d++)
        a.spans[d] = (kw_interval){kw_min(a.spans[d].low, b.spans[d].low),
                                   kw_max(a.spans[d].high, b.spans[d].high)};
    return a;
}

static uv_box fill_boxes(struct kw_leg_index *index, size_t box, size_t first, size_t end) {
    size_t middle = first + (end - first) / 2;
    if (end - first > LEAF_LEGS)
        return index->boxes[box] = united(fill_boxes(index, 2 * box, first, middle),
                                          fill_boxes(index, 2 * box + 1, middle, end));
    uv_box all = box_of(index->entries[first].leg);
    while (++first < end)
        all = united(all, box_of(index->entries[first].leg));
    return index->boxes[box] = all;
}

typedef struct ranked_ring {
    uint32_t rank;
    const kw_ring *ring;
} ranked_ring;

/* Along Morton's curve, which keeps most neighbours together. */
static uint32_t rank_of(const kw_domain *domain, kw_uv uv) {
    uint32_t rank = 0;
    for (int d = 0; d < 2; d++) {
        double share = (uv.at[d] - domain->bounds[d].low) / kw_width(domain->bounds[d]);
        uint32_t cell = share > 0 && share <= 1 ? (uint32_t)(share * UINT16_MAX) : 0;
        for (int bit = 0; bit < 16; bit++)
            rank |= (cell >> bit & 1) << (2 * bit + d);
    }
    return rank;
}

static int compare_ranks(const void *first, const void *second) {
    const ranked_ring *a = first, *b = second;
    return a->rank != b->rank ? KW_COMPARE(a->rank, b->rank) : KW_COMPARE(a->ring, b->ring);
}

static bool fill_entries(struct kw_leg_index *index, const kw_domain *domain) {
    ranked_ring *order = calloc(domain->ring_count, sizeof *order);
    if (!order)
        return false;
    for (size_t r = 0; r < domain->ring_count; r++)
        order[r] =
            (ranked_ring){rank_of(domain, domain->rings[r].trims->nodes->uv), &domain->rings[r]};
    kw_sort(order, domain->ring_count, sizeof *order, compare_ranks);
    for (size_t r = 0; r < domain->ring_count; r++) {
        const kw_ring *ring = order[r].ring;
        for (size_t i = 0; i < ring->trim_count; i++)
            for (size_t n = 0; n < ring->trims[i].node_count; n++)
                index->entries[index->count++] =
                    (entry){leg_of(ring, i, n), ring->trims->nodes->uv.u};
    }
    free(order);
    return true;
}

bool kw_index_legs(kw_arena *arena, kw_domain *domain) {
    size_t count = 0, leaves = 1;
    for (size_t r = 0; r < domain->ring_count; r++)
        for (size_t i = 0; i < domain->rings[r].trim_count; i++)
            count += domain->rings[r].trims[i].node_count;
    if (count < LEAST_INDEXED)
        return true;
    while (leaves * LEAF_LEGS < count)
        leaves *= 2;
    struct kw_leg_index index = {KW_NEW(arena, entry, count), 0, KW_NEW(arena, uv_box, 2 * leaves)};
    if (!index.entries || !index.boxes || !fill_entries(&index, domain))
        return false;
    fill_boxes(&index, 1, 0, count);
    domain->index = kw_arena_copy(arena, &index, 1, sizeof index);
    return domain->index != NULL;
}

typedef struct search {
    const kw_interval *window;
    double line;
    void (*visit)(void *context, kw_leg leg);
    void *context;
} search;

static bool overlap(kw_interval a, kw_interval b) {
    return a.low <= b.high && a.high >= b.low;
}

static int crossings(const search *s, double from, double to) {
    return (from <= s->line) - (to <= s->line);
}

static inline int search_leg(const search *s, kw_leg leg) {
    if (!overlap(kw_leg_span(leg, 0), s->window[0]))
        return 0;
    kw_interval height = kw_leg_span(leg, 1);
    if (overlap(height, s->window[1]))
        s->visit(s->context, leg);
    return height.high < s->window[1].low ? crossings(s, leg.from->uv.u, leg.to->uv.u) : 0;
}

/* Rings that lie wholly within a run cross as often one way as the other. */
static int search_run(const search *s, const struct kw_leg_index *index, size_t box, size_t first,
                      size_t end) {
    const kw_interval *spans = index->boxes[box].spans;
    const entry *head = &index->entries[first], *tail = &index->entries[end - 1];
    if (!overlap(spans[0], s->window[0]) || spans[1].low > s->window[1].high)
        return 0;
    if (spans[1].high < s->window[1].low)
        return crossings(s, head->leg.from->uv.u, head->ring_start) +
               crossings(s, tail->ring_start, tail->leg.to->uv.u);
    size_t middle = first + (end - first) / 2;
    int count = 0;
    if (end - first > LEAF_LEGS) {
        count = search_run(s, index, 2 * box, first, middle);
        return count + search_run(s, index, 2 * box + 1, middle, end);
    }
    for (; head <= tail; head++)
        count += search_leg(s, head->leg);
    return count;
}

int kw_visit_legs(const kw_domain *domain, const kw_interval *window, double line,
                  void (*visit)(void *context, kw_leg leg), void *context) {
    const search s = {window, line, visit, context};
    if (domain->index)
        return search_run(&s, domain->index, 1, 0, domain->index->count);
    int count = 0;
    for (const kw_ring *ring = domain->rings; ring < domain->rings + domain->ring_count; ring++)
        for (size_t i = 0; i < ring->trim_count; i++)
            for (size_t n = 0; n < ring->trims[i].node_count; n++)
                count += search_leg(&s, leg_of(ring, i, n));
    return count;
}
