/* Turns the overlaps that were chosen into joints, and what they leave into free edges. */
#include "analysis/joints/loose.h"

#include "analysis/joints/border.h"
#include "analysis/joints/overlap.h"
#include "analysis/joints/record.h"

/* Newton's steps towards the middle of a free edge, from the middle of its chords. */
enum { MIDDLE_STEPS = 5 };

typedef struct pairing {
    kw_audit *audit;
    const kw_part *part;
    const kw_rim *rims;
    size_t count;
} pairing;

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
    const kw_shell *shell = overlap->rims[0]->home.closed_shell;
    kw_joint_record record = {.joint.edge = -1,
                              .in_one_shell = shell && shell == overlap->rims[1]->home.closed_shell,
                              .borders = {kw_rim_border(overlap->rims[0], overlap->spans[0]),
                                          kw_rim_border(overlap->rims[1], overlap->spans[1])},
                              .opposed = overlap->opposed,
                              .crowded = overlap->crowded};
    const kw_face *face = record.borders[0].face;
    bool seam = face == record.borders[1].face && overlap->distance <= p->audit->options.gap &&
                (overlap->kind == KW_OVERLAP_SLIT || kw_may_have_seam(face));
    return kw_record_joint(p->audit, p->part, record, seam);
}

/* By arc length, so that it is the same place however the curve was written. */
static kw_vec3 middle_of(kw_border border, double length, double t) {
    kw_interval range = kw_border_range(&border);
    kw_vec3 d[2];
    kw_curve_eval(border.curve, t, KW_RIGHT, 1, d);
    for (int step = 0; step < MIDDLE_STEPS; step++) {
        border.stretch = (kw_stretch){range.low, t};
        double move = (length / 2 - kw_border_length(&border)) / kw_length(d[1]);
        if (!(fabs(move) < kw_width(range) / 4) || fabs(move) < 1e-9 * kw_width(range))
            break;
        t = kw_clamp(t + move, range);
        kw_curve_eval(border.curve, t, KW_RIGHT, 1, d);
    }
    return d[0];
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
    double length = kw_border_length(&border);
    kw_free_edge found = {.face = border.face->id,
                          .edge = edge ? edge->id : -1,
                          .part = p->part->index,
                          .length = length,
                          .start = kw_rim_point(rim, span.low),
                          .middle =
                              middle_of(border, length, kw_rim_t(rim, (span.low + span.high) / 2)),
                          .end = kw_rim_point(rim, span.high),
                          .in_solid = rim->home.in_solid,
                          .hidden = border.face->label.hidden};
    return KW_PUSH(&p->audit->free_edges, (kw_free_edge_record){found, border});
}

/* Walks along each rim, so that joints and free edges come in the order of the faces. */
static bool record(const pairing *p, const claims *sorted) {
    size_t next = 0;
    for (const kw_rim *rim = p->rims; rim && rim < p->rims + p->count; rim++) {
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
    pairing p = {audit, part, rims, count};
    kw_overlaps overlaps = {0};
    claims sorted = {0};
    bool done = kw_overlaps_search(&overlaps, rims, count, &audit->options) &&
                kw_overlaps_choose(&overlaps, &audit->options) && list_claims(&overlaps, &sorted) &&
                record(&p, &sorted);
    free(sorted.items);
    free(overlaps.items);
    return done;
}
