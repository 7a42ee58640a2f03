/* Most rims have a twin with the same two ends, which an index of points finds however long and
 * crowded the rims are. The rest are searched for along their chords. Each rim looks only for
 * longer ones, so a long one with many neighbours does no work. */
#include "analysis/joints/overlap.h"
#include "geom/base/box_tree.h"
#include "geom/base/parallel.h"

/* A rim is probed near each end and at up to this many places between. */
enum { MOST_INNER_PROBES = 7 };
/* Bounds on the work for one rim, where very many coincide. */
enum { MOST_CANDIDATES = 32, MOST_OVERLAPS = 12, MOST_HITS = 128 };
/* Fewer rims than this are not worth a thread. */
enum { RIMS_PER_TASK = 32 };

typedef struct chord {
    const kw_rim *rim;
    const kw_chord *node;
} chord;

typedef struct chord_index {
    KW_LIST(chord) chords;
    KW_LIST(kw_box) boxes;
    kw_box_tree tree;
} chord_index;

typedef struct candidates {
    const kw_rim *items[MOST_CANDIDATES];
    int count;
} candidates;

typedef struct search {
    const kw_rim *rims;
    size_t count;
    const kw_audit_options *options;
    void (*gather)(const struct search *s, const kw_rim *rim, candidates *found);
    chord_index middles, single, twinned;
    bool *has_twin;
    kw_overlaps found[KW_MAX_WORKERS];
} search;

static bool add_to_index(chord_index *index, chord added, kw_box box) {
    return KW_PUSH(&index->chords, added) && KW_PUSH(&index->boxes, box);
}

static bool finish_index(chord_index *index) {
    kw_box_tree tree;
    bool built = kw_box_tree_build(&tree, index->boxes.items, index->boxes.count);
    index->tree = tree;
    return built;
}

static void free_index(chord_index *index) {
    free(index->chords.items);
    free(index->boxes.items);
    kw_box_tree_free(&index->tree);
}

static void consider(candidates *found, const kw_rim *rim, const kw_rim *other) {
    double excess = kw_rim_length(other) - kw_rim_length(rim);
    bool fresh = found->count < MOST_CANDIDATES && (excess > 0 || (excess == 0 && other > rim));
    for (int i = 0; fresh && i < found->count; i++)
        fresh = found->items[i] != other;
    if (fresh)
        found->items[found->count++] = other;
}

/* Rims this close coincide, and can share a joint with others. */
static double touch_of(const search *s, const kw_rim *rim) {
    return kw_min(s->options->gap, kw_rim_reach(rim, s->options));
}

static kw_vec3 between_ends(const kw_rim *rim) {
    return kw_combine(0.5, rim->nodes[0].point, 0.5, rim->nodes[rim->node_count - 1].point);
}

static void gather_twins(const search *s, const kw_rim *rim, candidates *found) {
    kw_box_search near;
    kw_box_search_around(&near, &s->middles.tree, between_ends(rim), touch_of(s, rim));
    for (int hits = 0; hits < MOST_HITS && kw_box_search_next(&near); hits++)
        consider(found, rim, &s->rims[near.index]);
}

/* Rims that have a twin matter only to a crowd, so the search among them may give up. */
static void gather_at(const search *s, const kw_rim *rim, double along, candidates *found) {
    kw_vec3 point = kw_rim_point(rim, along);
    bool single = !s->has_twin[rim - s->rims];
    for (int twinned = 0; twinned <= single; twinned++) {
        const chord_index *index = twinned ? &s->twinned : &s->single;
        double reach = single && !twinned ? kw_rim_reach(rim, s->options) : touch_of(s, rim);
        kw_box_search near;
        kw_box_search_around(&near, &index->tree, point, reach);
        for (int hits = 0; hits < MOST_HITS && kw_box_search_next(&near);) {
            const chord *hit = &index->chords.items[near.index];
            bool close = hit->rim != rim && kw_chord_clearance(hit->node, point) <= reach;
            hits += close || twinned || !single;
            if (close)
                consider(found, rim, hit->rim);
        }
    }
}

static void gather_along(const search *s, const kw_rim *rim, candidates *found) {
    /* This far in from an end, the boundaries that only cross there are out of reach. */
    double length = kw_rim_length(rim);
    double inset = kw_min(2 * kw_rim_reach(rim, s->options), length / 4);
    size_t inner = rim->node_count <= MOST_INNER_PROBES ? rim->node_count - 1 : MOST_INNER_PROBES;
    for (size_t i = 1; i <= inner; i++)
        gather_at(s, rim, length * (double)i / (double)(inner + 1), found);
    gather_at(s, rim, inset, found);
    gather_at(s, rim, length - inset, found);
}

static bool search_task(void *context, size_t task, int worker) {
    search *s = context;
    kw_overlaps *overlaps = &s->found[worker];
    for (size_t r = task * RIMS_PER_TASK; r < s->count && r < (task + 1) * RIMS_PER_TASK; r++) {
        candidates found = {.count = 0};
        s->gather(s, &s->rims[r], &found);
        size_t most = overlaps->count + MOST_OVERLAPS;
        for (int i = 0; i < found.count && overlaps->count < most; i++)
            if (!kw_overlaps_find(overlaps, &s->rims[r], found.items[i], s->options))
                return false;
    }
    return true;
}

static bool run(search *s, kw_overlaps *all) {
    size_t tasks = (s->count + RIMS_PER_TASK - 1) / RIMS_PER_TASK;
    bool done = kw_parallel_for(s->options->jobs, tasks, search_task, s);
    for (int worker = 0; worker < KW_MAX_WORKERS; worker++) {
        for (size_t i = 0; done && i < s->found[worker].count; i++)
            done = KW_PUSH(all, s->found[worker].items[i]);
        free(s->found[worker].items);
        s->found[worker] = (kw_overlaps){0};
    }
    return done;
}

static bool are_twins(const search *s, const kw_overlap *overlap) {
    double touch = touch_of(s, overlap->rims[0]);
    for (int side = 0; side < 2; side++)
        if (kw_rim_length(overlap->rims[side]) - kw_width(overlap->spans[side]) > 2 * touch)
            return false;
    return overlap->kind == KW_OVERLAP_CLOSE && overlap->distance <= touch;
}

static bool search_twins(search *s, kw_overlaps *found) {
    bool done = true;
    for (const kw_rim *rim = s->rims; done && rim && rim < s->rims + s->count; rim++)
        done = KW_PUSH(&s->middles.boxes, (kw_box){between_ends(rim), between_ends(rim)});
    s->gather = gather_twins;
    done = done && finish_index(&s->middles) && run(s, found);
    for (size_t i = 0; done && i < found->count; i++)
        for (int side = 0; side < 2 && are_twins(s, &found->items[i]); side++)
            s->has_twin[found->items[i].rims[side] - s->rims] = true;
    return done;
}

static bool index_rims(search *s, chord_index *index, bool twinned) {
    for (const kw_rim *rim = s->rims; rim && rim < s->rims + s->count; rim++)
        for (size_t i = 0; s->has_twin[rim - s->rims] == twinned && i + 1 < rim->node_count; i++)
            if (!add_to_index(index, (chord){rim, &rim->nodes[i]}, kw_chord_box(&rim->nodes[i])))
                return false;
    return finish_index(index);
}

bool kw_overlaps_search(kw_overlaps *found, const kw_rim *rims, size_t count,
                        const kw_audit_options *options) {
    if (count == 0)
        return true;
    search s = {rims, count, options, .has_twin = calloc(count, sizeof(bool))};
    bool done = s.has_twin && search_twins(&s, found) && index_rims(&s, &s.single, false);
    s.gather = gather_along;
    if (done && s.single.chords.count > 0)
        done = index_rims(&s, &s.twinned, true) && run(&s, found);
    free_index(&s.middles);
    free_index(&s.single);
    free_index(&s.twinned);
    free(s.has_twin);
    return done;
}
