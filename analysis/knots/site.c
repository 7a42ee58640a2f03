#include "analysis/knots/site.h"

#include "geom/shape/closure.h"

/* Knots are nearly equal within this share of the domain, which is what six printed digits can tell
 * apart, and within this share of the mean span, so that a fine spline is not one long cluster. */
static const double NEAR_IN_DOMAIN = 0.999e-6, NEAR_IN_SPAN = 1e-3;
enum { MOST_MULTIPLICITY = 1 << 30 };

static double farthest_between(const kw_spline *spline, int direction, size_t row, size_t other) {
    size_t stride = kw_net_stride(spline, direction);
    double farthest = 0;
    for (size_t column = 0; column < kw_column_count(spline, direction); column++) {
        size_t start = kw_column_start(spline, direction, column);
        farthest = kw_max(kw_distance_squared(kw_net_point(spline, start + row * stride),
                                              kw_net_point(spline, start + other * stride)),
                          farthest);
    }
    return sqrt(farthest);
}

bool kw_net_closes(const kw_spline *spline, int direction) {
    const kw_axis *axis = &spline->axes[direction];
    size_t count = spline->counts[direction], degree = (size_t)axis->degree;
    size_t ends = kw_axis_multiplicity(axis, axis->knots[degree]);
    size_t shared = ends >= degree ? 1 : degree + 1 - ends;
    double gap = 0;
    for (size_t row = 0; row < shared; row++)
        gap = kw_max(gap, farthest_between(spline, direction, row, count - shared + row));
    return kw_closes(gap, farthest_between(spline, direction, 0, count / 2));
}

/* More knots than the degree pin the spline to each row of control points between them in turn, and
 * it goes through those rows however near the knots are. */
static bool stays_put(const kw_sites *sites, size_t first, size_t last) {
    const kw_spline *spline = sites->spline;
    size_t degree = (size_t)spline->axes[sites->direction].degree, from = first ? first - 1 : 0;
    for (size_t row = from + 1; row + degree <= last && row < spline->counts[sites->direction];
         row++)
        if (!(farthest_between(spline, sites->direction, from, row) <= sites->gap))
            return false;
    return true;
}

static size_t last_within(const double *knots, size_t first, size_t end, double near) {
    while (first + 1 < end && knots[first + 1] - knots[first] <= near)
        first++;
    return first;
}

kw_sites kw_sites_of(const kw_spline *spline, int direction, kw_interval range, bool closed,
                     double gap) {
    const kw_axis *axis = &spline->axes[direction];
    const double *knots = axis->knots;
    kw_interval domain = kw_axis_domain(axis);
    size_t count = spline->counts[direction], degree = (size_t)axis->degree;
    double share = kw_min(NEAR_IN_DOMAIN, NEAR_IN_SPAN / (double)(count - degree));
    kw_sites sites = {.spline = spline,
                      .direction = direction,
                      .range = range,
                      .near = share * kw_width(domain),
                      .gap = gap,
                      .seam_due = closed,
                      .next = kw_axis_span(axis, domain.low, KW_RIGHT) + 1,
                      .end = kw_axis_span(axis, domain.high, KW_LEFT) + 1};
    /* Knots that are in a cluster with an end of the domain are part of that end. */
    size_t last = last_within(knots, sites.next - 1, sites.end, sites.near), first = sites.end;
    if (last >= sites.next && stays_put(&sites, 0, last))
        sites.next = last + 1;
    while (first > sites.next && knots[first] - knots[first - 1] <= sites.near)
        first--;
    if (first < sites.end && stays_put(&sites, first, count + degree))
        sites.end = first;
    return sites;
}

static kw_site seam_of(const kw_sites *sites) {
    const kw_axis *axis = &sites->spline->axes[sites->direction];
    kw_interval domain = kw_axis_domain(axis);
    return (kw_site){.t = domain.low,
                     .multiplicity = (int)kw_min((double)kw_axis_multiplicity(axis, domain.low),
                                                 MOST_MULTIPLICITY),
                     .guaranteed = -1,
                     .seam = true,
                     .spans = {[KW_RIGHT] = sites->next - 1, [KW_LEFT] = sites->end - 1},
                     .at = {[KW_RIGHT] = domain.low, [KW_LEFT] = domain.high}};
}

/* The most often repeated of these knots. */
static double chief_knot(const double *knots, size_t first, size_t last) {
    size_t most = 0;
    double chief = knots[first];
    for (size_t i = first, next; i <= last; i = next) {
        next = last_within(knots, i, last + 1, 0) + 1;
        if (next - i > most) {
            most = next - i;
            chief = knots[i];
        }
    }
    return chief;
}

bool kw_sites_next(kw_sites *sites) {
    const kw_axis *axis = &sites->spline->axes[sites->direction];
    if (sites->seam_due) {
        sites->seam_due = false;
        sites->site = seam_of(sites);
        return true;
    }
    while (sites->next < sites->end) {
        size_t first = sites->next, last = last_within(axis->knots, first, sites->end, 0);
        size_t widest = first < sites->apart_until
                            ? last
                            : last_within(axis->knots, last, sites->end, sites->near);
        if (widest > last && stays_put(sites, first, widest))
            last = widest;
        else if (widest > last)
            sites->apart_until = widest + 1;
        sites->next = last + 1;
        double t = chief_knot(axis->knots, first, last);
        if (!(t > sites->range.low && t < sites->range.high))
            continue;
        int multiplicity = (int)kw_min((double)(last - first + 1), MOST_MULTIPLICITY);
        sites->site =
            (kw_site){.t = t,
                      .multiplicity = multiplicity,
                      .guaranteed = multiplicity > axis->degree ? -1 : axis->degree - multiplicity,
                      .spans = {[KW_RIGHT] = last, [KW_LEFT] = first - 1},
                      .at = {t, t}};
        return true;
    }
    return false;
}
