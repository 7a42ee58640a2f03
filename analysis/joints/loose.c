/* Each rim looks for longer ones beside it, so a long one with many neighbours does no work. */
#include "analysis/joints/loose.h"

#include "analysis/joints/border.h"
#include "analysis/joints/overlap.h"
#include "analysis/joints/record.h"
#include "geom/base/box_tree.h"
#include "geom/base/parallel.h"

/* A rim is probed near each end and at up to this many places between. */
enum { MOST_INNER_PROBES = 7 };
/* Bounds on the work for one rim, where very many coincide. */
enum { MOST_CANDIDATES = 48, MOST_HITS = 256 };
/* Fewer rims than this are not worth a thread. */
enum { RIMS_PER_TASK = 32 };

typedef struct chord {
    const kw_rim *rim;
    const kw_chord *node;
} chord;

typedef struct pairing {
    kw_audit *audit;
    const kw_part *part;
    const kw_rim *rims;
    size_t count;
    chord *chords;
    kw_box *boxes;
    kw_box_tree tree;
    kw_overlaps found[KW_MAX_WORKERS];
} pairing;

typedef struct candidates {
    const kw_rim *items[MOST_CANDIDATES];
    int count;
} candidates;

static bool index_chords(pairing *p) {
    size_t count = 0;
    for (size_t s = 0; s < p->count; s++)
        count += p->rims[s].node_count - 1;
    p->chords = calloc(count + 1, sizeof *p->chords);
    p->boxes = calloc(count + 1, sizeof *p->boxes);
    if (!p->chords || !p->boxes)
        return false;
    count = 0;
    for (size_t s = 0; s < p->count; s++) {
        for (size_t i = 0; i + 1 < p->rims[s].node_count; i++) {
            const kw_chord *node = &p->rims[s].nodes[i];
            p->chords[count] = (chord){&p->rims[s], node};
            p->boxes[count++] = kw_chord_box(node);
        }
    }
    kw_box_tree tree;
    bool built = kw_box_tree_build(&tree, p->boxes, count);
    p->tree = tree;
    return built;
}

static bool is_longer(const kw_rim *rim, const kw_rim *than) {
    double excess = kw_rim_length(rim) - kw_rim_length(than);
    return excess > 0 || (excess == 0 && rim > than);
}

static void gather(const pairing *p, const kw_rim *rim, double along, candidates *found) {
    kw_vec3 point = kw_rim_point(rim, along);
    kw_box_search search;
    kw_box_search_around(&search, &p->tree, point, kw_rim_reach(rim, &p->audit->options));
    for (int hits = 0; hits < MOST_HITS && kw_box_search_next(&search);) {
        const chord *hit = &p->chords[search.index];
        if (hit->rim == rim || kw_chord_clearance(hit->node, point) > search.reach)
            continue;
        hits++;
        bool fresh = found->count < MOST_CANDIDATES && is_longer(hit->rim, rim);
        for (int i = 0; fresh && i < found->count; i++)
            fresh = found->items[i] != hit->rim;
        if (fresh)
            found->items[found->count++] = hit->rim;
    }
}

static bool find_overlaps(const pairing *p, const kw_rim *rim, kw_overlaps *overlaps) {
    const kw_audit_options *options = &p->audit->options;
    /* This far in from an end, the boundaries that only cross there are out of reach. */
    double length = kw_rim_length(rim);
    double inset = kw_min(2 * kw_rim_reach(rim, options), length / 4);
    size_t inner = rim->node_count - 1;
    inner = inner < MOST_INNER_PROBES ? inner : MOST_INNER_PROBES;
    candidates found = {.count = 0};
    for (size_t i = 1; i <= inner; i++)
        gather(p, rim, length * (double)i / (double)(inner + 1), &found);
    gather(p, rim, inset, &found);
    gather(p, rim, length - inset, &found);
    for (int i = 0; i < found.count; i++)
        if (!kw_overlaps_find(overlaps, rim, found.items[i], options))
            return false;
    return true;
}

static bool search_task(void *context, size_t task, int worker) {
    pairing *p = context;
    for (size_t s = task * RIMS_PER_TASK; s < p->count && s < (task + 1) * RIMS_PER_TASK; s++)
        if (!find_overlaps(p, &p->rims[s], &p->found[worker]))
            return false;
    return true;
}

/* Leaves them all in the first list, in an order that kw_overlaps_choose will settle. */
static bool search(pairing *p) {
    size_t tasks = (p->count + RIMS_PER_TASK - 1) / RIMS_PER_TASK;
    if (!index_chords(p) || !kw_parallel_for(p->audit->options.jobs, tasks, search_task, p))
        return false;
    for (int worker = 1; worker < KW_MAX_WORKERS; worker++)
        for (size_t i = 0; i < p->found[worker].count; i++)
            if (!KW_PUSH(&p->found[0], p->found[worker].items[i]))
                return false;
    return true;
}

/* One side of an accepted overlap. */
typedef struct claim {
    const kw_overlap *overlap;
    int side;
} claim;

typedef KW_LIST(claim) claims;

static int compare_claims(const void *first, const void *second) {
    const claim *a = first, *b = second;
    const kw_rim *own = a->overlap->rims[a->side], *other = b->overlap->rims[b->side];
    double low = a->overlap->spans[a->side].low, other_low = b->overlap->spans[b->side].low;
    if (own != other)
        return KW_COMPARE(own, other);
    return low != other_low ? KW_COMPARE(low, other_low) : KW_COMPARE(a->overlap, b->overlap);
}

static bool add_joint(const pairing *p, const kw_overlap *overlap) {
    kw_joint_record record = {.joint.edge = -1,
                              .borders = {kw_rim_border(overlap->rims[0], overlap->spans[0]),
                                          kw_rim_border(overlap->rims[1], overlap->spans[1])},
                              .opposed = overlap->opposed,
                              .crowded = overlap->crowded};
    const kw_face *face = record.borders[0].face;
    bool seam = face == record.borders[1].face && overlap->distance <= p->audit->options.gap &&
                (overlap->kind == KW_OVERLAP_SLIT || kw_may_have_seam(face));
    return kw_record_joint(p->audit, p->part, record, seam);
}

/* Ends that miss each other by less than the join distance leave no free edge; a whole rim is
 * one unless it is a point. */
static bool add_free_edge(const pairing *p, const kw_rim *rim, kw_interval span) {
    const kw_audit_options *options = &p->audit->options;
    bool entire = span.low == 0 && span.high == kw_rim_length(rim);
    if (kw_width(span) <=
        (entire ? kw_min(options->gap, options->join_distance) : options->join_distance))
        return true;
    kw_border border = kw_rim_border(rim, span);
    const kw_edge *edge = border.coedge ? border.coedge->edge : NULL;
    kw_free_edge found = {.face = border.face->id,
                          .edge = edge ? edge->id : -1,
                          .part = p->part->index,
                          .length = kw_border_length(&border),
                          .start = kw_rim_point(rim, span.low),
                          .middle = kw_rim_point(rim, (span.low + span.high) / 2),
                          .end = kw_rim_point(rim, span.high),
                          .in_solid = rim->closed_shell != NULL,
                          .hidden = border.face->label.hidden};
    return KW_PUSH(&p->audit->free_edges, (kw_free_edge_record){found, border});
}

/* Walks along each rim, so that joints and free edges come in the order of the faces. */
static bool record(const pairing *p, const claims *sorted) {
    size_t next = 0;
    for (const kw_rim *rim = p->rims; rim < p->rims + p->count; rim++) {
        double reached = 0;
        for (; next < sorted->count; next++) {
            const kw_overlap *overlap = sorted->items[next].overlap;
            int side = sorted->items[next].side;
            if (overlap->rims[side] != rim)
                break;
            if (!add_free_edge(p, rim, (kw_interval){reached, overlap->spans[side].low}) ||
                (rim < overlap->rims[1 - side] && !add_joint(p, overlap)))
                return false;
            reached = kw_max(reached, overlap->spans[side].high);
        }
        if (!add_free_edge(p, rim, (kw_interval){reached, kw_rim_length(rim)}))
            return false;
    }
    return true;
}

static bool list_claims(const kw_overlaps *overlaps, claims *list) {
    for (size_t i = 0; i < overlaps->count; i++)
        for (int side = 0; side < 2 && overlaps->items[i].accepted; side++)
            if (!KW_PUSH(list, (claim){&overlaps->items[i], side}))
                return false;
    kw_sort(list->items, list->count, sizeof *list->items, compare_claims);
    return true;
}

bool kw_pair_rims(kw_audit *audit, const kw_part *part, const kw_rim *rims, size_t count) {
    pairing p = {.audit = audit, .part = part, .rims = rims, .count = count};
    bool done = search(&p);
    kw_box_tree_free(&p.tree);
    free(p.chords);
    free(p.boxes);
    claims sorted = {0};
    done = done && kw_overlaps_choose(&p.found[0], &audit->options) &&
           list_claims(&p.found[0], &sorted) && record(&p, &sorted);
    free(sorted.items);
    for (int worker = 0; worker < KW_MAX_WORKERS; worker++)
        free(p.found[worker].items);
    return done;
}
