/* Which places and lines a domain covers, by counting the legs that cross a line. */
#include "geom/trim/legs.h"

/* The copies of a parameter, a period apart, that fall within the domain's bounds. */
typedef struct copies {
    double first, period;
    int count;
} copies;

static copies copies_of(const kw_domain *domain, int d, double t) {
    double period = domain->face->surface->period[d];
    double low = domain->bounds[d].low - domain->slack.at[d];
    double high = domain->bounds[d].high + domain->slack.at[d];
    if (period > 0)
        t += period * ceil((low - t) / period);
    if (!(t >= low - domain->slack.at[d] && t <= high))
        return (copies){0};
    return (copies){t, period, period > 0 ? 1 + (int)((high - t) / period) : 1};
}

static kw_interval band_around(const kw_domain *domain, int d, double t) {
    return (kw_interval){t - domain->slack.at[d], t + domain->slack.at[d]};
}

/* The other parameter where a leg meets the line on which parameter d is t. */
static double crossing_of(const kw_domain *domain, kw_leg l, int d, double t) {
    static const kw_trim STRAIGHT = {0};
    return kw_trim_crossing(domain, l.trim ? l.trim : &STRAIGHT, *l.from, *l.to, d, t).uv.at[1 - d];
}

/* 1 if the face begins where the line, rising, meets this leg; -1 if it ends; else 0. */
static int change_at(kw_leg l, int d, double t) {
    int change = (l.from->uv.at[d] <= t) - (l.to->uv.at[d] <= t);
    return d ? -change : change;
}

/* Comes up to a place along its line of constant u. */
typedef struct ray {
    const kw_domain *domain;
    kw_uv uv;
    int winding;
    bool on_boundary;
} ray;

static void count_if_below(void *context, kw_leg l) {
    ray *r = context;
    kw_interval band = band_around(r->domain, 1, r->uv.v);
    bool along = kw_width(kw_leg_span(l, 0)) <= 2 * r->domain->slack.u;
    double met = along ? r->uv.v : crossing_of(r->domain, l, 0, r->uv.u);
    r->on_boundary |= met >= band.low && met <= band.high;
    r->winding += met < r->uv.v ? change_at(l, 0, r->uv.u) : 0;
}

bool kw_domain_contains(const kw_domain *domain, kw_uv uv) {
    copies in_u = copies_of(domain, 0, uv.u), in_v = copies_of(domain, 1, uv.v);
    ray r = {.domain = domain};
    for (int i = 0; i < in_u.count; i++)
        for (int j = 0; j < in_v.count; j++) {
            r.uv = kw_uv_of(in_u.first + i * in_u.period, in_v.first + j * in_v.period);
            kw_interval window[] = {band_around(domain, 0, r.uv.u), band_around(domain, 1, r.uv.v)};
            int far_below = kw_visit_legs(domain, window, r.uv.u, count_if_below, &r);
            r.winding += far_below;
        }
    return r.winding > 0 || r.on_boundary;
}

/* What is counted along a line: the face, and boundaries that run with the line or against it. */
enum { INSIDE, WITH, AGAINST, COUNTS };

typedef struct event {
    double at;
    int what, change;
} event;

typedef struct line {
    const kw_domain *domain;
    int d;
    double t;
    KW_LIST(event) events;
    bool failed;
} line;

static void add_events(void *context, kw_leg l) {
    line *n = context;
    kw_interval span = kw_leg_span(l, n->d), band = band_around(n->domain, n->d, n->t);
    kw_interval length = kw_leg_span(l, 1 - n->d);
    bool along = span.low >= band.low && span.high <= band.high;
    int change = change_at(l, n->d, n->t);
    if (change) {
        double at = along ? length.low : crossing_of(n->domain, l, n->d, n->t);
        n->failed |= !KW_PUSH(&n->events, (event){at, INSIDE, change});
    }
    if (along) {
        int what = l.from->uv.at[1 - n->d] == length.low ? WITH : AGAINST;
        n->failed |= !KW_PUSH(&n->events, (event){length.low, what, 1}) ||
                     !KW_PUSH(&n->events, (event){length.high, what, -1});
    }
}

static int compare_events(const void *a, const void *z) {
    return KW_COMPARE(((const event *)a)->at, ((const event *)z)->at);
}

/* Boundaries that run both ways along the line are a seam, with the face on either side. */
static bool is_covered(const int *counts) {
    return counts[WITH] || counts[AGAINST] ? counts[WITH] && counts[AGAINST] : counts[INSIDE] > 0;
}

bool kw_domain_clip(const kw_domain *domain, int direction, double t, kw_intervals *stretches) {
    copies all = copies_of(domain, direction, t);
    line n = {.domain = domain, .d = direction};
    for (int i = 0; i < all.count; i++) {
        n.t = all.first + i * all.period;
        kw_interval window[] = {{-INFINITY, INFINITY}, {-INFINITY, INFINITY}};
        window[direction] = band_around(domain, direction, n.t);
        kw_visit_legs(domain, window, 0, add_events, &n);
    }
    kw_sort(n.events.items, n.events.count, sizeof(event), compare_events);
    double slack = domain->slack.at[1 - direction];
    size_t first = stretches->count;
    int counts[COUNTS] = {0};
    for (size_t i = 0; i + 1 < n.events.count && !n.failed; i++) {
        const event *e = &n.events.items[i];
        counts[e->what] += e->change;
        if (!is_covered(counts))
            continue;
        if (stretches->count > first &&
            e->at - stretches->items[stretches->count - 1].high <= slack)
            stretches->items[stretches->count - 1].high = e[1].at;
        else
            n.failed = !KW_PUSH(stretches, (kw_interval){e->at, e[1].at});
    }
    size_t kept = first;
    for (size_t i = first; i < stretches->count; i++)
        if (kw_width(stretches->items[i]) > slack)
            stretches->items[kept++] = stretches->items[i];
    stretches->count = kept;
    free(n.events.items);
    return !n.failed;
}
