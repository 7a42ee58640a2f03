#include "analysis/knots/cover.h"

#include <string.h>

#include "analysis/knots/site.h"
#include "geom/base/bisect.h"

/* However small a spline is, a margin takes no more than this share of it. */
static const double WIDEST_MARGIN = 1e-3;

static int compare_intervals(const void *a, const void *b) {
    return KW_COMPARE(((const kw_interval *)a)->low, ((const kw_interval *)b)->low);
}

/* Those from `first` on. */
static void unite_from(kw_intervals *intervals, size_t first) {
    if (intervals->count - first < 2)
        return;
    kw_interval *items = intervals->items;
    kw_sort(items + first, intervals->count - first, sizeof *items, compare_intervals);
    size_t last = first;
    for (size_t i = first + 1; i < intervals->count; i++) {
        if (items[i].low <= items[last].high)
            items[last].high = kw_max(items[last].high, items[i].high);
        else
            items[++last] = items[i];
    }
    intervals->count = last + 1;
}

void kw_intervals_unite(kw_intervals *intervals) {
    unite_from(intervals, 0);
}

bool kw_intervals_hold(const kw_intervals *intervals, double t) {
    size_t low;
    KW_BISECT(low, intervals->count, intervals->items[low].high <= t);
    return low < intervals->count && intervals->items[low].low < t;
}

static bool add_within(kw_intervals *list, kw_interval stretch, kw_interval range) {
    stretch = (kw_interval){kw_max(range.low, stretch.low), kw_min(range.high, stretch.high)};
    return !(stretch.low < stretch.high) || KW_PUSH(list, stretch);
}

/* Brings a stretch from any period into the range, in two pieces if it crosses the seam. */
static bool add_wrapped(kw_intervals *list, kw_interval stretch, kw_interval range, double period) {
    if (!(period > 0))
        return add_within(list, stretch, range);
    if (kw_is_whole_period(stretch, period))
        return KW_PUSH(list, range);
    double shift = period * floor((stretch.low - range.low) / period);
    stretch = (kw_interval){stretch.low - shift, stretch.high - shift};
    return add_within(list, stretch, range) &&
           add_within(list, (kw_interval){stretch.low - period, stretch.high - period}, range);
}

static double margin_at(const kw_spline *spline, double t, kw_side side, double period,
                        double gap) {
    kw_interval domain = kw_axis_domain(spline->axes);
    if (t == domain.low || t == domain.high)
        return 0;
    kw_vec3 derivatives[2];
    t = period > 0 ? kw_wrap(t, domain, side) : kw_clamp(t, domain);
    kw_spline_partials(spline, &t, &side, 1, (double *)derivatives);
    return kw_min(gap / kw_length(derivatives[1]), WIDEST_MARGIN * kw_width(domain));
}

static bool cover_use(const kw_use *use, double period, double gap, kw_intervals *covered,
                      bool *seam) {
    kw_interval domain = kw_axis_domain(use->spline->axes), range = use->range;
    if (use->edge) {
        kw_stretch stretch = kw_edge_stretch(use->edge);
        range = kw_between(stretch.from, stretch.to);
    }
    if (kw_is_whole_period(range, period)) {
        *seam = true;
        return KW_PUSH(covered, domain);
    }
    range.low += margin_at(use->spline, range.low, KW_RIGHT, period, gap);
    range.high -= margin_at(use->spline, range.high, KW_LEFT, period, gap);
    if (period > 0)
        *seam |= range.high > domain.low + period * (floor((range.low - domain.low) / period) + 1);
    return add_wrapped(covered, range, domain, period);
}

bool kw_cover_curve(const kw_use *uses, size_t count, double period, double gap,
                    kw_intervals *covered, bool *seam) {
    covered->count = 0;
    for (size_t i = 0; i < count; i++) {
        bool repeated = i > 0 && uses[i].edge && uses[i].edge == uses[i - 1].edge;
        if (!repeated && !cover_use(&uses[i], period, gap, covered, seam))
            return false;
    }
    kw_intervals_unite(covered);
    return true;
}

double kw_parameter_reach(const kw_spline *spline, int direction, double distance) {
    size_t stride = kw_net_stride(spline, direction);
    size_t start = kw_column_start(spline, direction, kw_column_count(spline, direction) / 2);
    double length = 0;
    for (size_t i = 1, at = start; i < spline->counts[direction]; i++, at += stride)
        length += kw_distance(kw_net_point(spline, at), kw_net_point(spline, at + stride));
    return kw_min(distance / length, WIDEST_MARGIN) *
           kw_width(kw_axis_domain(&spline->axes[direction]));
}

/* Drops the intervals from `first` up to `end`. */
static void drop(kw_intervals *list, size_t first, size_t end) {
    if (first == end)
        return;
    memmove(list->items + first, list->items + end, (list->count - end) * sizeof *list->items);
    list->count -= end - first;
}

/* A surface that is cut down to a rectangle may reach past the seam of its spline. */
static bool add_along(kw_intervals *list, const kw_surface *surface, int along,
                      kw_interval stretch) {
    const kw_surface *beneath = kw_spline_beneath(surface);
    kw_interval range =
        beneath ? kw_axis_domain(&beneath->spline->axes[along]) : surface->range[along];
    return add_wrapped(list, stretch, range, surface->period[along]);
}

/* Appends what the domain covers of one line, within the spline's domain and united. */
static bool clip(const kw_domain *domain, int direction, double t, kw_intervals *list) {
    const kw_surface *surface = domain->face->surface;
    size_t first = list->count;
    if (!kw_domain_clip(domain, direction, t, list))
        return false;
    size_t end = list->count;
    for (size_t i = first; i < end; i++)
        if (!add_along(list, surface, 1 - direction, list->items[i]))
            return false;
    drop(list, first, end);
    unite_from(list, first);
    return true;
}

/* Replaces two united runs at the end of a list with what they have in common. */
static bool intersect(kw_intervals *list, size_t first, size_t second) {
    size_t end = list->count;
    for (size_t i = first, j = second; i < second && j < end;) {
        kw_interval a = list->items[i], b = list->items[j];
        if (!add_within(list, a, b))
            return false;
        i += a.high <= b.high;
        j += !(a.high < b.high);
    }
    drop(list, first, end);
    return true;
}

bool kw_face_crossings(kw_domains *domains, const kw_part *part, const kw_face *face, int direction,
                       double t, double reach, kw_intervals *stretches) {
    const kw_surface *surface = face->surface;
    const kw_face_domain *found = NULL;
    if (face->loop_count > 0 &&
        !(found = kw_domains_get(domains, part, (size_t)(face - part->faces.items))))
        return false;
    /* A face whose loops bound nothing may cover any of its surface, so none is let off. */
    if (!found || found->failure) {
        kw_interval range = surface->range[direction];
        t = kw_nearest_period(t, surface->period[direction], kw_mix(range.low, range.high, 0.5));
        bool inside = kw_surface_wraps(surface, direction) ||
                      (t - reach > range.low && t + reach < range.high);
        return !inside ||
               add_along(stretches, surface, 1 - direction, surface->range[1 - direction]);
    }
    size_t first = stretches->count;
    if (!clip(&found->domain, direction, t - reach, stretches))
        return false;
    size_t second = stretches->count;
    return second == first || (clip(&found->domain, direction, t + reach, stretches) &&
                               intersect(stretches, first, second));
}
