/* Where on its curve an edge begins and ends. */
#include "geom/model/topology.h"
#include "geom/shape/closure.h"
#include "geom/shape/project.h"

/* Vertices sit a modelling tolerance off their curve's ends. An end this share of the curve's size
 * from a vertex is taken without searching the rest. */
static const double AT_END = 1e-6;
/* Vertices this share of a period apart on a closed curve are one place. */
static const double SAME_PLACE = 1e-7;

static bool is_simple(const kw_curve *curve) {
    return curve->kind == KW_CURVE_LINE || curve->kind == KW_CURVE_CIRCLE ||
           !isfinite(kw_width(curve->range));
}

/* The vertex's parameter; `likely` is the end of the curve where it is expected. */
static double parameter_of(const kw_curve *curve, kw_vec3 point, double likely) {
    kw_interval range = curve->range;
    if (is_simple(curve))
        return kw_curve_foot_of(curve, range, point).t;
    kw_vec3 end = kw_curve_point(curve, likely);
    double miss = kw_distance(end, point);
    if (miss == 0 ||
        miss <= AT_END * kw_distance(end, kw_curve_point(curve, (range.low + range.high) / 2)))
        return likely;
    kw_curve_foot foot = kw_curve_foot_of(curve, range, point);
    /* On a curve that nearly closes, a vertex between the two ends may be nearer the wrong one. */
    bool other_end = fabs(foot.t - likely) > 0.99 * kw_width(range);
    return other_end && miss <= 2 * foot.distance + KW_CLOSURE_GAP && curve->period == 0 &&
                   miss <
                       0.01 * kw_distance(end, kw_curve_point(curve, (range.low + range.high) / 2))
               ? likely
               : foot.t;
}

/* In the curve's own direction. */
static kw_stretch forward_stretch(const kw_curve *curve, const kw_vertex *first,
                                  const kw_vertex *last) {
    kw_interval range = curve->range;
    if (!first || !last)
        return (kw_stretch){range.low, range.high};
    bool wraps = kw_is_whole_period(range, curve->period);
    if (first == last && !wraps && isfinite(kw_width(range)) &&
        kw_distance(kw_curve_point(curve, range.low), kw_curve_point(curve, range.high)) <
            kw_distance(first->point, kw_curve_point(curve, (range.low + range.high) / 2)))
        return (kw_stretch){range.low, range.high};
    double from = parameter_of(curve, first->point, range.low);
    double to = first == last ? from : parameter_of(curve, last->point, range.high);
    if (!wraps)
        return (kw_stretch){from, to};
    double period = curve->period, slack = SAME_PLACE * period;
    if (from >= range.high - slack)
        from = from == range.high ? range.low : from - period;
    if (first == last)
        return (kw_stretch){from, from == range.low ? range.high : from + period};
    return (kw_stretch){from, to > from + slack ? to : to + period};
}

kw_stretch kw_edge_stretch(const kw_edge *edge) {
    if (!edge->reversed)
        return forward_stretch(edge->curve, edge->start, edge->end);
    kw_stretch forward = forward_stretch(edge->curve, edge->end, edge->start);
    return (kw_stretch){forward.to, forward.from};
}
