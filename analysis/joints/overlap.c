/* Two rims part company where one of them ends, or else drift apart. So the shorter is cut
 * opposite the ends of the longer, and each piece is probed. */
#include "analysis/joints/overlap.h"

#include "analysis/joints/border.h"

enum { PROBES = 9, MOST_BISECTIONS = 30 };
/* A gap that closes at both ends may open to this many join distances, and to this share of its
 * length. A wider one is a hole. */
static const double WIDEST_GAP = 10, WIDEST_SHARE = 0.05;
/* Rims that drift apart must first keep together for this many times the distance at which they
 * count as apart. Those that leave a corner at more than 3 degrees do not. */
static const double SHORTEST_RUN = 20;
/* The two sides of a joint are as long as each other, to within this factor. */
static const double LENGTH_RATIO = 1.5;

typedef struct pair {
    const kw_rim *shorter, *longer;
    const kw_audit_options *options;
    double reach;
    kw_overlaps *found;
} pair;

typedef struct probes {
    kw_interval span;
    kw_rim_foot feet[PROBES];
} probes;

static kw_interval whole(const kw_rim *rim) {
    return (kw_interval){0, kw_rim_length(rim)};
}

static double probe_place(kw_interval span, int i) {
    return kw_mix(span.low, span.high, (double)i / (PROBES - 1));
}

static kw_rim_foot foot_opposite(const pair *p, double along, kw_interval within, double reach) {
    return kw_rim_foot_of(p->longer, within, kw_rim_point(p->shorter, along), reach);
}

static double median_distance(const kw_rim_foot *feet, int count) {
    double sorted[PROBES] = {0};
    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > feet[i].distance; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = feet[i].distance;
    }
    return sorted[count / 2];
}

/* The ends come last and look only outwards, since on a closed rim they would match either of
 * its ends. */
static probes probe(const pair *p, kw_interval span) {
    probes result = {.span = span};
    double reach = kw_max(
        p->reach, kw_min(WIDEST_GAP * p->options->join_distance, WIDEST_SHARE * kw_width(span)));
    kw_interval all = whole(p->longer), outwards[] = {all, all};
    for (int i = 1; i < PROBES - 1; i++)
        result.feet[i] = foot_opposite(p, probe_place(span, i), all, reach);
    for (int end = 0; end < 2; end++) {
        kw_rim_foot near = result.feet[end ? PROBES - 2 : 1];
        kw_rim_foot next = result.feet[end ? PROBES - 3 : 2];
        if (isfinite(near.distance + next.distance))
            outwards[end] = kw_between(near.along, near.along > next.along ? all.high : 0);
    }
    result.feet[0] = foot_opposite(p, span.low, outwards[0], p->reach);
    result.feet[PROBES - 1] = foot_opposite(p, span.high, outwards[1], p->reach);
    return result;
}

/* Looks at the two faces in the middle of an overlap. False if it is the two sides of one narrow
 * face, or the open side of a knife edge. */
static bool classify(const pair *p, kw_overlap *overlap, double opposite) {
    kw_border_place a = kw_border_at(
        &p->shorter->border, kw_rim_t(p->shorter, probe_place(overlap->spans[0], PROBES / 2)));
    kw_border_place b = kw_border_at(&p->longer->border, kw_rim_t(p->longer, opposite));
    const kw_face *face = p->shorter->border.face;
    if (face == p->longer->border.face && kw_places_adjoin(face->surface, &a, &b)) {
        overlap->kind = KW_OVERLAP_SLIT;
        return overlap->distance <= p->options->gap ||
               kw_dot(kw_sub(b.point, a.point), a.inward) < 0;
    }
    bool folded = kw_dot(a.inward, b.inward) > cos(KW_FOLDED);
    if (folded && overlap->kind == KW_OVERLAP_PARTING)
        return false;
    if (p->shorter->home.closed_shell != p->longer->home.closed_shell)
        overlap->kind = KW_OVERLAP_FOREIGN;
    if (folded && overlap->kind == KW_OVERLAP_CLOSE)
        overlap->kind = KW_OVERLAP_FOLDED;
    return true;
}

static bool add(const pair *p, const probes *probed, kw_overlap_kind kind) {
    double from = probed->feet[0].along, to = probed->feet[PROBES - 1].along;
    kw_overlap overlap = {.rims = {p->shorter, p->longer},
                          .spans = {probed->span, kw_between(from, to)},
                          .distance = median_distance(probed->feet, PROBES),
                          .kind = kind,
                          .opposed = to < from};
    double ratio = kw_width(overlap.spans[1]) / kw_width(overlap.spans[0]);
    if (!(ratio < LENGTH_RATIO && ratio > 1 / LENGTH_RATIO) ||
        !classify(p, &overlap, probed->feet[PROBES / 2].along))
        return true;
    return KW_PUSH(p->found, overlap);
}

/* The last place from `inside` towards `outside` that is within the limit. */
static double run_end(const pair *p, double inside, double outside, double limit) {
    for (int i = 0; i < MOST_BISECTIONS && fabs(outside - inside) > limit / 4; i++) {
        double middle = (inside + outside) / 2;
        bool within = isfinite(foot_opposite(p, middle, whole(p->longer), limit).distance);
        *(within ? &inside : &outside) = middle;
    }
    return inside;
}

static int count_within(const kw_rim_foot *feet, double limit) {
    int count = 0;
    for (int i = 0; i < PROBES; i++)
        count += feet[i].distance <= limit;
    return count;
}

/* Rims that coincide and then part along a tangent have no gap, so their joint ends where they
 * stop coinciding. Any other wedge is a gap for as long as it is within reach. */
static double parting_limit(const pair *p, const probes *probed) {
    double limit = kw_min(p->options->gap / 2, p->reach);
    for (int i = 1; i < PROBES; i++)
        if (probed->feet[i - 1].distance <= limit && probed->feet[i].distance <= limit)
            return limit;
    return p->reach;
}

static bool add_runs(const pair *p, const probes *probed) {
    double limit = parting_limit(p, probed);
    for (int first = 0, last = 0; first < PROBES; first = last + 1) {
        last = first;
        if (!(probed->feet[first].distance <= limit))
            continue;
        while (last + 1 < PROBES && probed->feet[last + 1].distance <= limit)
            last++;
        kw_interval run = {probe_place(probed->span, first), probe_place(probed->span, last)};
        if (first > 0)
            run.low = run_end(p, run.low, probe_place(probed->span, first - 1), limit);
        if (last + 1 < PROBES)
            run.high = run_end(p, run.high, probe_place(probed->span, last + 1), limit);
        if (kw_width(run) < kw_max(SHORTEST_RUN * limit, p->reach))
            continue;
        probes again = probe(p, run);
        if (count_within(again.feet, p->reach) == PROBES && !add(p, &again, KW_OVERLAP_PARTING))
            return false;
    }
    return true;
}

static bool add_piece(const pair *p, kw_interval span) {
    if (kw_width(span) < p->reach || !(kw_width(span) > 0))
        return true;
    probes probed = probe(p, span);
    int near = count_within(probed.feet, p->reach);
    if (near == PROBES)
        return add(p, &probed, KW_OVERLAP_CLOSE);
    double sum = 0;
    for (int i = 0; i < PROBES; i++)
        sum += probed.feet[i].distance;
    if (isfinite(sum) && !add(p, &probed, KW_OVERLAP_WIDENED))
        return false;
    return near == 0 || add_runs(p, &probed);
}

bool kw_overlaps_find(kw_overlaps *found, const kw_rim *shorter, const kw_rim *longer,
                      const kw_audit_options *options) {
    pair p = {shorter, longer, options, kw_rim_reach(shorter, options), found};
    double cuts[2];
    for (size_t end = 0; end < 2; end++) {
        kw_vec3 point = longer->nodes[end * (longer->node_count - 1)].point;
        cuts[end] = kw_rim_foot_of(shorter, whole(shorter), point, p.reach).along;
    }
    kw_interval middle = kw_between(cuts[0], cuts[1]);
    return add_piece(&p, (kw_interval){0, middle.low}) && add_piece(&p, middle) &&
           add_piece(&p, (kw_interval){middle.high, kw_rim_length(shorter)});
}
