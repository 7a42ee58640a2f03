/* Which places and lines a domain covers, by counting the legs that cross a line. */
#include "geom/base/bisect.h"
#include "geom/trim/build.h"

/* With fewer legs than this, looking at each is cheaper than sorting them. */
enum { LEAST_INDEXED = 512 };

/* The way from one node to the next. The step between two trims has no trim. */
typedef struct leg {
    const kw_trim *trim;
    const kw_trim_node *from, *to;
} leg;

typedef struct entry {
    leg leg;
    double low, high; /* the high end is the highest of the run that this entry is the middle of */
} entry;

/* The legs in order of their low ends: a binary tree with each run's root in its middle. */
struct kw_leg_index {
    const entry *entries;
    size_t count;
    double depth; /* how many legs a line crosses, on average */
};

typedef void leg_visitor(void *context, leg found);

static kw_interval span_of(leg l, int d) {
    return kw_between(l.from->uv.at[d], l.to->uv.at[d]);
}

static void visit_if_in(leg l, int d, kw_interval band, leg_visitor *visit, void *context) {
    kw_interval span = span_of(l, d);
    if (span.low <= band.high && span.high >= band.low)
        visit(context, l);
}

static void visit_entries(const entry *entries, size_t count, int d, kw_interval band,
                          leg_visitor *visit, void *context) {
    while (count && entries[count / 2].high >= band.low && entries[0].low <= band.high) {
        visit_entries(entries, count / 2, d, band, visit, context);
        visit_if_in(entries[count / 2].leg, d, band, visit, context);
        entries += count / 2 + 1;
        count -= count / 2 + 1;
    }
}

/* Visits the legs that reach into a band of parameter d. */
static void visit_legs(const kw_domain *domain, int d, kw_interval band, leg_visitor *visit,
                       void *context) {
    if (domain->index) {
        visit_entries(domain->index[d].entries, domain->index[d].count, d, band, visit, context);
        return;
    }
    for (const kw_ring *ring = domain->rings; ring < domain->rings + domain->ring_count; ring++)
        for (size_t i = 0; i < ring->trim_count; i++) {
            const kw_trim *trim = &ring->trims[i], *next = &ring->trims[(i + 1) % ring->trim_count];
            for (const kw_trim_node *node = trim->nodes; node < kw_trim_last(trim); node++)
                visit_if_in((leg){trim, node, node + 1}, d, band, visit, context);
            visit_if_in((leg){NULL, kw_trim_last(trim), next->nodes}, d, band, visit, context);
        }
}

typedef struct filling {
    entry *entries;
    size_t count;
    int d;
    double length;
} filling;

static void add_entry(void *context, leg found) {
    filling *f = context;
    kw_interval span = span_of(found, f->d);
    f->length += kw_width(span);
    f->entries[f->count++] = (entry){found, span.low, span.high};
}

static int compare_entries(const void *a, const void *z) {
    return KW_COMPARE(((const entry *)a)->low, ((const entry *)z)->low);
}

static double raise_highs(entry *entries, size_t count) {
    if (!count)
        return -INFINITY;
    entry *root = &entries[count / 2];
    root->high = kw_max(root->high, kw_max(raise_highs(entries, count / 2),
                                           raise_highs(root + 1, count - count / 2 - 1)));
    return root->high;
}

bool kw_index_legs(kw_arena *arena, kw_domain *domain) {
    size_t count = 0;
    for (size_t r = 0; r < domain->ring_count; r++)
        for (size_t i = 0; i < domain->rings[r].trim_count; i++)
            count += domain->rings[r].trims[i].node_count;
    if (count < LEAST_INDEXED)
        return true;
    struct kw_leg_index *index = KW_NEW(arena, struct kw_leg_index, 2);
    for (int d = 0; d < 2; d++) {
        filling f = {KW_NEW(arena, entry, count), 0, d, 0};
        if (!index || !f.entries)
            return false;
        visit_legs(domain, d, (kw_interval){-INFINITY, INFINITY}, add_entry, &f);
        kw_sort(f.entries, f.count, sizeof *f.entries, compare_entries);
        raise_highs(f.entries, f.count);
        index[d] =
            (struct kw_leg_index){f.entries, f.count, f.length / kw_width(domain->bounds[d])};
    }
    domain->index = index;
    return true;
}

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
static double crossing_of(const kw_domain *domain, leg l, int d, double t) {
    static const kw_trim STRAIGHT = {0};
    return kw_trim_crossing(domain, l.trim ? l.trim : &STRAIGHT, *l.from, *l.to, d, t).uv.at[1 - d];
}

/* 1 if the face begins where the line, rising, meets this leg; -1 if it ends; else 0. */
static int change_at(leg l, int d, double t) {
    int change = (l.from->uv.at[d] <= t) - (l.to->uv.at[d] <= t);
    return d ? -change : change;
}

/* Comes up to a place along the line on which parameter d is fixed. */
typedef struct ray {
    const kw_domain *domain;
    int d;
    kw_uv uv;
    int winding;
    bool on_boundary;
} ray;

static void count_below(void *context, leg l) {
    ray *r = context;
    double line = r->uv.at[r->d], own = r->uv.at[1 - r->d];
    kw_interval height = span_of(l, 1 - r->d), band = band_around(r->domain, 1 - r->d, own);
    double met = height.low;
    if (height.low <= band.high && height.high >= band.low) {
        bool along = kw_width(span_of(l, r->d)) <= 2 * r->domain->slack.at[r->d];
        met = along ? own : crossing_of(r->domain, l, r->d, line);
        r->on_boundary |= met >= band.low && met <= band.high;
    }
    r->winding += met < own ? change_at(l, r->d, line) : 0;
}

static size_t count_starting_below(const struct kw_leg_index *index, double t) {
    size_t low;
    KW_BISECT(low, index->count, index->entries[low].low < t);
    return low;
}

/* About how many legs a line meets: those that any line crosses, and those that run along it. */
static double legs_met(const kw_domain *domain, int d, double t) {
    const struct kw_leg_index *index = &domain->index[d];
    kw_interval band = band_around(domain, d, t);
    return index->depth +
           (double)(count_starting_below(index, band.high) - count_starting_below(index, band.low));
}

bool kw_domain_contains(const kw_domain *domain, kw_uv uv) {
    copies in_u = copies_of(domain, 0, uv.u), in_v = copies_of(domain, 1, uv.v);
    ray r = {.domain = domain};
    for (int i = 0; i < in_u.count; i++)
        for (int j = 0; j < in_v.count; j++) {
            r.uv = kw_uv_of(in_u.first + i * in_u.period, in_v.first + j * in_v.period);
            r.d = domain->index && legs_met(domain, 1, r.uv.v) < legs_met(domain, 0, r.uv.u);
            visit_legs(domain, r.d, band_around(domain, r.d, r.uv.at[r.d]), count_below, &r);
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

static void add_events(void *context, leg l) {
    line *n = context;
    kw_interval span = span_of(l, n->d), band = band_around(n->domain, n->d, n->t);
    kw_interval length = span_of(l, 1 - n->d);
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
        visit_legs(domain, direction, band_around(domain, direction, n.t), add_events, &n);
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
