/* Forcing edges into a triangulation, by flipping those that are in the way. */
#include "analysis/mesh/delaunay/triangulation.h"

/* How often one boundary may be led round another, and how many flips it may try. */
enum { MOST_DETOURS = 200, MOST_TRIES = 200000000 };

typedef struct demand {
    uint32_t from, to, segment;
    int16_t winding;
    uint16_t flag;
} demand;

/* The half out of `from` that leads straight towards `to`, or else the one whose triangle does. */
static uint32_t half_towards(const kw_triangulation *t, uint32_t from, uint32_t to,
                             bool *straight) {
    kw_uv start = t->sites.items[from].at, goal = t->sites.items[to].at;
    for (uint32_t h = t->sites.items[from].half;; h = kw_half_before(t, h) ^ 1) {
        kw_uv right = kw_half_start(t, h ^ 1), left = kw_half_start(t, kw_half_before(t, h));
        int side = kw_orientation(start, right, goal);
        *straight = side == 0;
        if (side >= 0 && kw_orientation(start, left, goal) < 0)
            return h;
    }
}

/* Lists as suspects the edges that a line crosses from the triangle of h on, up to the first site
 * on the line. Returns a fixed edge that is in the way, or KW_NO_INDEX. */
static uint32_t list_crossed(kw_triangulation *t, uint32_t h, kw_uv start, kw_uv goal) {
    for (h = kw_half_next(t, h); !kw_half_is(t, h, KW_HALF_FIXED);) {
        t->failed |= !KW_PUSH(&t->suspects, h);
        int side = kw_orientation(start, goal, kw_half_start(t, kw_half_before(t, h ^ 1)));
        if (side == 0)
            return KW_NO_INDEX;
        h = side > 0 ? kw_half_next(t, h ^ 1) : kw_half_before(t, h ^ 1);
    }
    return h;
}

/* Some crossed edge can always be flipped, so each pass makes headway. */
static bool flip_away(kw_triangulation *t, kw_uv start, kw_uv goal) {
    uint32_t *edges = t->suspects.items;
    for (size_t tries = 0; t->suspects.count; tries += t->suspects.count) {
        if (tries > MOST_TRIES)
            return false;
        size_t kept = 0;
        for (size_t i = 0; i < t->suspects.count; i++) {
            uint32_t h = edges[i];
            if (kw_can_flip(t, h))
                kw_flip(t, h);
            if (kw_orientation(start, goal, kw_half_start(t, h)) *
                    kw_orientation(start, goal, kw_half_start(t, h ^ 1)) <
                0)
                edges[kept++] = h;
        }
        t->suspects.count = kept;
        /* A fan unzips from one end only, so passes go each way in turn. */
        for (size_t i = 0; 2 * i + 1 < kept; i++) {
            uint32_t early = edges[i];
            edges[i] = edges[kept - 1 - i];
            edges[kept - 1 - i] = early;
        }
    }
    return true;
}

static void fix(kw_triangulation *t, uint32_t h, const demand *d) {
    for (uint32_t side = 0; side < 2; side++) {
        kw_half *half = &t->halves.items[h ^ side];
        half->flags |= d->flag;
        half->winding = (int16_t)(half->winding + (side ? -d->winding : d->winding));
        half->segment = d->flag == KW_HALF_BOUNDARY ? d->segment : half->segment;
    }
}

/* Meets the demand as far as it can, and moves its start there. Writes the fixed edge that stopped
 * it, or KW_NO_INDEX. */
static kw_status meet(kw_triangulation *t, demand *d, uint32_t *obstacle) {
    *obstacle = KW_NO_INDEX;
    while (d->from != d->to && *obstacle == KW_NO_INDEX) {
        bool straight;
        uint32_t h = half_towards(t, d->from, d->to, &straight);
        if (straight) {
            fix(t, h, d);
            d->from = kw_half_origin(t, h ^ 1);
            continue;
        }
        kw_uv start = t->sites.items[d->from].at, goal = t->sites.items[d->to].at;
        *obstacle = list_crossed(t, h, start, goal);
        if (t->failed)
            return KW_ERROR_MEMORY;
        if (*obstacle == KW_NO_INDEX && !flip_away(t, start, goal))
            return KW_ERROR_GEOMETRY;
        t->suspects.count = 0;
    }
    return KW_OK;
}

/* How far a site is from the segment between two others, squared. */
static double offset_of(const kw_triangulation *t, uint32_t site, uint32_t from, uint32_t to) {
    kw_metric metric = t->sites.items[site].metric;
    kw_uv p = t->sites.items[site].at, a = t->sites.items[from].at, b = t->sites.items[to].at;
    double whole = kw_metric_square(metric, b.u - a.u, b.v - a.v);
    double along = (whole + kw_metric_square(metric, p.u - a.u, p.v - a.v) -
                    kw_metric_square(metric, p.u - b.u, p.v - b.v)) /
                   (2 * whole);
    kw_uv foot = kw_uv_mix(a, b, kw_clamp(along, (kw_interval){0, 1}));
    return kw_metric_square(metric, p.u - foot.u, p.v - foot.v);
}

/* Of the four ends of two crossing boundaries, one pokes least far through the other boundary. That
 * boundary is led round it. Writes the demands that remain and returns their number. */
static int detour(kw_triangulation *t, demand own, uint32_t h, demand *remaining) {
    kw_half *half = &t->halves.items[h], *twin = &t->halves.items[h ^ 1];
    demand other = {half->origin, twin->origin, half->segment, half->winding, KW_HALF_BOUNDARY};
    const uint32_t ends[] = {other.from, other.to, own.from, own.to};
    int best = 0;
    double least = INFINITY;
    for (int k = 0; k < 4; k++) {
        const demand *bent = k < 2 ? &own : &other;
        double offset = offset_of(t, ends[k], bent->from, bent->to);
        best = offset < least ? k : best;
        least = kw_min(offset, least);
    }
    int count = 0;
    if (best >= 2) {
        half->flags = twin->flags = 0;
        half->winding = twin->winding = 0;
        remaining[count++] = own;
    }
    remaining[count] = remaining[count + 1] = best < 2 ? own : other;
    remaining[count].from = remaining[count + 1].to = ends[best];
    return count + 2;
}

kw_status kw_add_boundary(kw_triangulation *t, uint32_t from, uint32_t to, uint32_t segment,
                          kw_indices *crossed) {
    demand waiting[2 * MOST_DETOURS + 1];
    waiting[0] = (demand){from, to, segment, 1, KW_HALF_BOUNDARY};
    for (int count = 1, detours = 0; count > 0;) {
        demand d = waiting[--count];
        uint32_t obstacle;
        kw_status status = meet(t, &d, &obstacle);
        if (status != KW_OK)
            return status;
        if (obstacle == KW_NO_INDEX)
            continue;
        if (!KW_PUSH(crossed, d.segment) || !KW_PUSH(crossed, t->halves.items[obstacle].segment))
            return KW_ERROR_MEMORY;
        if (++detours > MOST_DETOURS)
            return KW_ERROR_GEOMETRY;
        count += detour(t, d, obstacle, waiting + count);
    }
    return KW_OK;
}

bool kw_add_crease(kw_triangulation *t, uint32_t from, uint32_t to) {
    uint32_t obstacle;
    kw_status status = meet(t, &(demand){from, to, 0, 0, KW_HALF_CREASE}, &obstacle);
    t->suspects.count = 0;
    return status != KW_ERROR_MEMORY;
}

bool kw_mark_inside(kw_triangulation *t) {
    typedef struct visit {
        uint32_t half;
        int winding;
    } visit;
    KW_LIST(visit) waiting = {0};
    /* Half 1 is outside everything. Until the end, a settled triangle is one that has been seen. */
    kw_triangle_mark(t, 1, KW_HALF_SETTLED);
    bool done = KW_PUSH(&waiting, (visit){0, 0});
    while (done && waiting.count) {
        visit v = waiting.items[--waiting.count];
        if (kw_half_is(t, v.half, KW_HALF_SETTLED))
            continue;
        kw_triangle_mark(t, v.half, KW_HALF_SETTLED | (v.winding > 0 ? KW_HALF_INSIDE : 0));
        for (uint32_t k = 0, h = v.half; k < 3 && done; k++, h = kw_half_next(t, h))
            if (!kw_half_is(t, h ^ 1, KW_HALF_SETTLED))
                done = KW_PUSH(&waiting, (visit){h ^ 1, v.winding - t->halves.items[h].winding});
    }
    for (size_t h = 0; h < t->halves.count; h++)
        t->halves.items[h].flags &= (uint16_t)~KW_HALF_SETTLED;
    free(waiting.items);
    return done;
}
