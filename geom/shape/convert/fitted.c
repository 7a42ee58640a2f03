/* The shapes that no spline can be exactly. */
#include "geom/shape/convert/convert.h"

/* A range that holds more breaks goes round a closed shape more often than any model does. */
enum { MOST_BREAKS = 1 << 20 };

/* Lists the breaks of one direction, and starts each piece with as many spans as resolve it. */
static bool find_breaks(kw_ticks ticks, kw_knot_list *breaks, int *first_spans, kw_error *error) {
    while (kw_ticks_next(&ticks)) {
        /* A cubic span has the freedom of three steps. */
        *first_spans = (int)kw_max(*first_spans, ceil(ticks.steps / 3.0));
        if (breaks->count == MOST_BREAKS) {
            kw_error_set(error, KW_ERROR_LIMIT, "the range holds more than %d knots", MOST_BREAKS);
            return false;
        }
        if (ticks.at_break && !KW_PUSH(breaks, ticks.t)) {
            kw_out_of_memory(error);
            return false;
        }
    }
    return true;
}

static kw_conversion fitted(kw_fit fit, const kw_ticks *ticks, kw_request request) {
    kw_knot_list breaks[2] = {{0}};
    kw_conversion made = kw_exactly(NULL);
    bool whole = true;
    for (int d = 0; d < fit.directions && whole; d++) {
        whole = find_breaks(ticks[d], &breaks[d], &fit.first_spans[d], request.error);
        fit.breaks[d] = breaks[d].items;
        fit.break_counts[d] = breaks[d].count;
    }
    fit.tolerance = request.tolerance;
    if (whole)
        made.spline = kw_fit_cubic(&fit, &made.deviation, request.error);
    free(breaks[0].items);
    free(breaks[1].items);
    return made;
}

/* A shape over its ranges, at whose ends the limit from inside counts. */
typedef struct source {
    const void *shape;
    const kw_interval *ranges;
} source;

static bool curve_point(void *context, const double *at, kw_vec3 *point) {
    const source *s = context;
    kw_curve_eval(s->shape, at[0], kw_side_within(s->ranges[0], at[0], KW_RIGHT), 0, point);
    return true;
}

static bool surface_point(void *context, const double *at, kw_vec3 *point) {
    const source *s = context;
    const kw_side sides[] = {kw_side_within(s->ranges[0], at[0], KW_RIGHT),
                             kw_side_within(s->ranges[1], at[1], KW_RIGHT)};
    kw_surface_eval(s->shape, kw_uv_of(at[0], at[1]), sides, 0, point);
    return true;
}

kw_conversion kw_fit_curve(const kw_curve *curve, kw_interval range, kw_request request) {
    const kw_ticks ticks = kw_curve_ticks(curve, range);
    source s = {curve, &range};
    return fitted((kw_fit){.directions = 1, .function = curve_point, .context = &s}, &ticks,
                  request);
}

kw_conversion kw_fit_surface(const kw_surface *surface, const kw_interval *ranges,
                             kw_request request) {
    const kw_ticks ticks[] = {kw_surface_ticks(surface, 0, ranges[0]),
                              kw_surface_ticks(surface, 1, ranges[1])};
    source s = {surface, ranges};
    return fitted((kw_fit){.directions = 2, .function = surface_point, .context = &s}, ticks,
                  request);
}
