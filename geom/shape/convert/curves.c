#include "geom/shape/convert/convert.h"

/* The hyperbola (sec t, tan t) is (cosh s, sinh s), where sinh s = tan t. */
static kw_spline *secant_hyperbola(const kw_transform *place, kw_interval range, kw_error *error) {
    kw_interval own = {asinh(tan(range.low)), asinh(tan(range.high))};
    kw_spline *made = kw_make_hyperbola(place, 1, 1, own, error);
    for (size_t k = 0; made && k < made->axes[0].knot_count; k++) {
        double *knot = kw_spline_knots(made, 0) + k;
        *knot = *knot == own.low    ? range.low
                : *knot == own.high ? range.high
                                    : kw_clamp(atan(sinh(*knot)), range);
    }
    return made;
}

/* The conic's sizes go into the transform, so that they may have either sign. */
static kw_conversion conic(const kw_curve *curve, kw_interval range, kw_request request) {
    kw_transform place = curve->conic.frame;
    place.x = kw_scale(curve->conic.a, place.x);
    place.y = kw_scale(curve->conic.b / (curve->kind == KW_CURVE_PARABOLA ? 2 : 1), place.y);
    if (curve->kind == KW_CURVE_PARABOLA)
        return kw_exactly(kw_make_parabola(&place, 1, range, request.error));
    if (request.aim == KW_KEEP_PARAMETERS)
        return kw_fit_curve(curve, range, request);
    kw_spline *made =
        curve->kind == KW_CURVE_HYPERBOLA ? kw_make_hyperbola(&place, 1, 1, range, request.error)
        : curve->kind == KW_CURVE_SECANT_HYPERBOLA ? secant_hyperbola(&place, range, request.error)
                                                   : kw_make_arc(&place, 1, range, request.error);
    return (kw_conversion){made, 0, false};
}

static kw_conversion line(const kw_curve *curve, kw_interval range, kw_error *error) {
    kw_spline *made =
        kw_make_line(kw_curve_point(curve, range.low), kw_curve_point(curve, range.high), error);
    return kw_reparameterised(kw_exactly(made), 0, false, range, error);
}

static kw_conversion trimmed(const kw_curve *curve, kw_interval range, kw_request request) {
    const double start = curve->trimmed.start, rate = curve->trimmed.rate;
    kw_interval own = kw_between(start + rate * range.low, start + rate * range.high);
    if (!(kw_width(own) > 0))
        return kw_fit_curve(curve, range, request);
    return kw_reparameterised(kw_convert_curve(curve->trimmed.basis, own, request), 0, rate < 0,
                              range, request.error);
}

static kw_conversion member(const void *shape, size_t part, int direction, kw_interval range,
                            kw_request request) {
    (void)direction;
    const kw_curve *composite = shape, *own = composite->composite.members[part];
    const double *ends = composite->composite.breaks + part;
    double high = range.high == ends[1] ? own->range.high : own->range.low + (range.high - ends[0]);
    return kw_convert_curve(own, (kw_interval){own->range.low + (range.low - ends[0]), high},
                            request);
}

static kw_conversion transformed(const kw_curve *basis, const kw_transform *transform,
                                 kw_interval range, kw_request request) {
    kw_request inner = kw_tightened(request, kw_most_stretch(transform));
    return kw_conversion_transformed(kw_convert_curve(basis, range, inner), transform,
                                     request.error);
}

/* The line from one place to another, with one parameter fixed, is an edge of a strip of the
 * surface.
 */
static kw_conversion iso_line(const kw_surface *surface, int fixed, kw_uv from, kw_uv to,
                              kw_interval range, kw_request request) {
    const int along = 1 - fixed;
    const double t = from.at[fixed];
    const kw_interval room = surface->range[fixed];
    const bool at_high_end = room.high - t < t - room.low;
    kw_interval strip[2];
    strip[along] = kw_between(from.at[along], to.at[along]);
    strip[fixed] = kw_between(t, t + (at_high_end ? -1 : 1) * kw_min(kw_width(room) / 16, 1));
    kw_conversion made = kw_convert_surface(surface, strip, request);
    made = kw_edited(made, kw_spline_boundary(made.spline, fixed, at_high_end, request.error));
    return kw_reparameterised(made, 0, to.at[along] < from.at[along], range, request.error);
}

/* Whether a curve is one straight piece at a steady pace over a range. */
static bool is_steady(const kw_curve *curve, kw_interval range) {
    if (kw_curve_next_break(curve, range.low) < range.high)
        return false;
    while (curve->kind == KW_CURVE_TRIMMED || curve->kind == KW_CURVE_TRANSFORMED)
        curve = curve->kind == KW_CURVE_TRIMMED ? curve->trimmed.basis : curve->transformed.basis;
    return curve->kind == KW_CURVE_LINE ||
           (curve->kind == KW_CURVE_SPLINE && curve->spline->axes[0].degree == 1 &&
            !curve->spline->weights);
}

static kw_conversion on_surface(const kw_curve *curve, kw_interval range, kw_request request) {
    const kw_surface *surface = curve->on_surface.surface;
    const kw_curve *pcurve = curve->on_surface.pcurve;
    if (surface->kind == KW_SURFACE_PLANE) {
        kw_transform flat = surface->analytic.frame;
        flat.z = (kw_vec3){0};
        return transformed(pcurve, &flat, range, request);
    }
    kw_vec3 start = kw_curve_point(pcurve, range.low), end;
    kw_curve_eval(pcurve, range.high, KW_LEFT, 0, &end);
    /* A strip of the other kinds may need a fit of its own, which costs more than the curve's. */
    bool has_exact_strips = surface->kind == KW_SURFACE_SPLINE ||
                            (surface->kind < KW_SURFACE_RULED && request.aim == KW_KEEP_SHAPE);
    if (has_exact_strips && (start.x == end.x) != (start.y == end.y) && is_steady(pcurve, range))
        return iso_line(surface, start.y == end.y, kw_uv_of(start.x, start.y),
                        kw_uv_of(end.x, end.y), range, request);
    return kw_fit_curve(curve, range, request);
}

kw_conversion kw_convert_curve(const kw_curve *curve, kw_interval range, kw_request request) {
    if (kw_range_check(range, request.error))
        return kw_exactly(NULL);
    switch (curve->kind) {
    case KW_CURVE_SPLINE:
        if (!kw_can_cut(kw_axis_domain(curve->spline->axes), curve->period > 0, range))
            return kw_fit_curve(curve, range, request);
        return kw_cut_spline(curve->spline, 0, range, request);
    case KW_CURVE_LINE:
        return line(curve, range, request.error);
    case KW_CURVE_TRIMMED:
        return trimmed(curve, range, request);
    case KW_CURVE_COMPOSITE: {
        kw_axis breaks = kw_composite_axis(curve);
        if (!kw_can_cut(kw_axis_domain(&breaks), curve->period > 0, range))
            return kw_fit_curve(curve, range, request);
        return kw_convert_parts(member, curve, 0, breaks, range, request);
    }
    case KW_CURVE_OFFSET:
        return kw_fit_curve(curve, range, request);
    case KW_CURVE_ON_SURFACE:
        return on_surface(curve, range, request);
    case KW_CURVE_TRANSFORMED:
        return transformed(curve->transformed.basis, &curve->transformed.transform, range, request);
    default:
        return conic(curve, range, request);
    }
}

kw_status kw_curve_to_spline(const kw_curve *curve, kw_interval range, kw_conversion_aim aim,
                             double tolerance, kw_conversion *result, kw_error *error) {
    kw_error fault = {0};
    *result = kw_convert_curve(curve, range, (kw_request){aim, tolerance, &fault});
    return result->spline ? KW_OK : KW_FAIL(error, fault.status, "%s", fault.message);
}
