/* Joins a loop's strands end to end in the parameters: picks each one's period, and adds what lies
 * between them along a pole or across a gap. */
#include "geom/trim/build.h"

/* Millimetres. A gap under a tenth of the finest tolerance in use is not worth a trim. */
static const double LEAST_BRIDGE = 1e-4;
/* Two strands reach a pole from one direction within this share of a turn, and stay together within
 * the second if they are the two sides of a seam. */
static const double SAME_DIRECTION = 1e-3, SAME_COURSE = 1e-5;
/* A share of a parameter's range that is rounding. */
static const double ROUNDING = 1e-9;

static bool is_same_edge(const kw_strand *a, const kw_strand *z) {
    return a->trim.coedge && z->trim.coedge && a->trim.coedge->edge &&
           a->trim.coedge->edge == z->trim.coedge->edge;
}

/* How far the free parameter moves along a pole, with the face on the left. */
static double sweep_along(const kw_builder *b, const kw_pole *pole, const kw_strand *a,
                          const kw_strand *z) {
    int fixed = pole->direction, d = 1 - fixed;
    double period = b->periods[d];
    const kw_trim_node *end = kw_trim_last(&a->trim), *start = z->nodes;
    double sense = (end[-1].uv.at[fixed] < end->uv.at[fixed]) == (fixed == 1) ? -1 : 1;
    double given = start->uv.at[d] - end->uv.at[d];
    double sweep = sense * kw_nearest_period(given, period, 0);
    if (fabs(sweep) > SAME_DIRECTION * period)
        return sense * (sweep > 0 ? sweep : sweep + period);
    /* Either the face comes to a cusp, or it goes all the way round. */
    double parting = sense * kw_nearest_period(start[1].uv.at[d] - end[-1].uv.at[d], period, 0);
    bool cusp = parting > SAME_COURSE * period && !is_same_edge(a, z);
    return sense * (cusp ? sweep : sweep + period);
}

static const kw_pole *shared_pole(const kw_strand *a, const kw_strand *z) {
    return a->poles[1] == z->poles[0] ? a->poles[1] : NULL;
}

/* The whole periods by which `z` must move to follow `a`. */
static kw_uv shift_to_follow(const kw_builder *b, const kw_strand *a, const kw_strand *z) {
    const kw_pole *pole = shared_pole(a, z);
    kw_uv end = kw_strand_end(a), start = kw_strand_start(z), shift = kw_uv_of(0, 0);
    for (int d = 0; d < 2; d++) {
        if (b->periods[d] == 0)
            continue;
        double target = end.at[d];
        if (pole && pole->direction != d)
            target += sweep_along(b, pole, a, z);
        shift.at[d] = b->periods[d] * round((target - start.at[d]) / b->periods[d]);
    }
    return shift;
}

/* Adds what leads from the end of `a` to `start`, where `z` begins. */
static bool add_link(kw_builder *b, const kw_strand *a, const kw_strand *z, kw_uv start) {
    const kw_pole *pole = shared_pole(a, z);
    kw_uv end = kw_strand_end(a);
    if (pole) {
        int d = 1 - pole->direction;
        return !(fabs(start.at[d] - end.at[d]) > ROUNDING * kw_width(b->surface->range[d])) ||
               kw_add_straight(b, KW_TRIM_POLE, a->trim.loop, end, start);
    }
    kw_vec3 gap = {(start.u - end.u) * kw_max(a->speeds.u, z->speeds.u),
                   (start.v - end.v) * kw_max(a->speeds.v, z->speeds.v), 0};
    return kw_length(gap) <= LEAST_BRIDGE ||
           kw_add_straight(b, KW_TRIM_BRIDGE, a->trim.loop, end, start);
}

/* Moves each traced strand to follow the one before, and counts the turns of the whole. */
static void unwrap(kw_builder *b, int *turns) {
    kw_strand *strands = b->traced.items;
    for (size_t i = 1; i <= b->traced.count; i++) {
        kw_strand *z = &strands[i % b->traced.count];
        kw_uv shift = shift_to_follow(b, &strands[i - 1], z);
        for (int d = 0; d < 2; d++)
            if (i < b->traced.count)
                kw_strand_shift(z, d, shift.at[d]);
            else if (b->periods[d] > 0)
                turns[d] = (int)kw_clamp(round(shift.at[d] / b->periods[d]),
                                         (kw_interval){-KW_MOST_TURNS, KW_MOST_TURNS});
    }
}

static kw_interval extent(const kw_strand *strands, size_t count, int d) {
    kw_interval range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++)
        for (size_t n = 0; n < strands[i].trim.node_count; n++) {
            double t = strands[i].nodes[n].uv.at[d];
            range = (kw_interval){kw_min(range.low, t), kw_max(range.high, t)};
        }
    return range;
}

/* Whether the traced strands fit the surface's own range, in some period. */
static bool keeps_off_seam(const kw_builder *b) {
    for (int d = 0; d < 2; d++) {
        kw_interval own = extent(b->traced.items, b->traced.count, d), range = b->surface->range[d];
        double off = kw_nearest_period(kw_middle(own) - kw_middle(range), b->periods[d], 0);
        if (b->periods[d] > 0 &&
            fabs(off) + kw_width(own) / 2 > (0.5 + SAME_DIRECTION) * b->periods[d])
            return false;
    }
    return true;
}

/* Whether a loop that does not wind goes more than once round some pole, and so over itself. */
static bool laps_a_pole(const kw_builder *b) {
    double sweeps[KW_COUNT_OF(b->poles.items)] = {0};
    for (size_t i = 0; i < b->traced.count; i++) {
        const kw_strand *a = &b->traced.items[i], *z = &b->traced.items[(i + 1) % b->traced.count];
        const kw_pole *pole = shared_pole(a, z);
        if (!pole)
            continue;
        int d = 1 - pole->direction;
        double *sweep = &sweeps[pole - b->poles.items];
        *sweep += fabs(kw_strand_start(z).at[d] - kw_strand_end(a).at[d]);
        if (b->periods[d] > 0 && *sweep > (1 + SAME_DIRECTION) * b->periods[d])
            return true;
    }
    return false;
}

static bool closes_well(const kw_builder *b, const int *turns) {
    return !turns[0] && !turns[1] && keeps_off_seam(b) && !laps_a_pole(b);
}

/* Which way a loop passes along a pole depends on the side that the face is on. This turns a loop
 * whose direction means nothing, or leaves the face with no end, if that closes it better. */
static void settle_direction(kw_builder *b, int *turns) {
    int wound = abs(turns[0]) + abs(turns[1]);
    bool directed = b->face->directed_loops;
    bool endless = wound > 1 || (wound == 1 && b->face->loop_count == 1 && b->poles.count < 2);
    if (directed ? !endless : closes_well(b, turns))
        return;
    kw_strands_reverse(b->traced.items, b->traced.count);
    unwrap(b, turns);
    if (abs(turns[0]) + abs(turns[1]) < wound || closes_well(b, turns))
        return;
    kw_strands_reverse(b->traced.items, b->traced.count);
    unwrap(b, turns);
}

/* The ends of a closed edge do not show its direction. A loop that goes round twice has one such
 * edge backwards. */
static void turn_closed_strand(kw_builder *b, int *turns, int d) {
    for (size_t i = b->traced.count; i-- > 1;) {
        kw_strand *strand = &b->traced.items[i];
        double travel = kw_strand_end(strand).at[d] - kw_strand_start(strand).at[d];
        if (fabs(travel / b->periods[d] - turns[d] / 2.0) < SAME_DIRECTION) {
            kw_strands_reverse(strand, 1);
            unwrap(b, turns);
            return;
        }
    }
}

/* On part of a periodic surface, only one period is right. */
static void bring_into_range(kw_builder *b, int d) {
    double period = b->surface->period[d];
    for (size_t i = 0; i < b->traced.count && period > 0 && b->periods[d] == 0; i++) {
        kw_strand *strand = &b->traced.items[i];
        double off = kw_middle(b->surface->range[d]) - kw_middle(extent(strand, 1, d));
        kw_strand_shift(strand, d, period * round(off / period));
    }
}

/* A loop that only goes along a seam and back stands for no boundary at all. Nor does one that does
 * so on each seam of a torus in turn. */
static bool is_only_seam(const kw_builder *b, const kw_chain *chain) {
    const kw_strand *strands = b->traced.items;
    if (kw_chain_winds(chain))
        return false;
    return (chain->count == 2 && b->traced.count == 2 && is_same_edge(strands, strands + 1)) ||
           (kw_is_whole_period(chain->bounds[0], b->periods[0]) &&
            kw_is_whole_period(chain->bounds[1], b->periods[1]) &&
            fabs(chain->area) < SAME_COURSE * b->periods[0] * b->periods[1]);
}

bool kw_link_strands(kw_builder *b) {
    kw_strand *strands = b->traced.items;
    size_t count = b->traced.count;
    if (!count)
        return true;
    if (b->face->reversed && b->face->directed_loops)
        kw_strands_reverse(strands, count);
    kw_chain chain = {.first = b->strands.count};
    bring_into_range(b, 0);
    bring_into_range(b, 1);
    if (b->periods[0] > 0 || b->periods[1] > 0) {
        unwrap(b, chain.turns);
        bool at_pole = false;
        for (size_t i = 0; i < count; i++)
            at_pole = at_pole || shared_pole(&strands[i], &strands[(i + 1) % count]);
        if (at_pole)
            settle_direction(b, chain.turns);
        for (int d = 0; d < 2; d++)
            if (abs(chain.turns[d]) == 2)
                turn_closed_strand(b, chain.turns, d);
    }
    for (size_t i = 0; i < count; i++) {
        const kw_strand *next = &strands[(i + 1) % count];
        kw_uv start = kw_strand_start(next);
        for (int d = 0; d < 2 && i + 1 == count; d++)
            start.at[d] += chain.turns[d] * b->periods[d];
        if (!KW_PUSH(&b->strands, strands[i]) || !add_link(b, &strands[i], next, start))
            return false;
    }
    chain.count = b->strands.count - chain.first;
    kw_chain_survey(b, &chain);
    return is_only_seam(b, &chain) || KW_PUSH(&b->chains, chain);
}
