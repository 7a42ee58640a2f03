#include "geom/shape/convert/convert.h"

/* Weights, or the sweeps of two arcs, that differ by a smaller share than this are equal. */
static const double SAME = 1e-13;

static kw_conversion spline(const kw_surface *surface, const kw_interval *ranges,
                            kw_request request) {
    for (int d = 0; d < 2; d++)
        if (!kw_can_cut(kw_axis_domain(&surface->spline->axes[d]), surface->period[d] > 0,
                        ranges[d]))
            return kw_fit_surface(surface, ranges, request);
    kw_conversion in_u = kw_cut_spline(surface->spline, 0, ranges[0], request);
    if (!in_u.spline)
        return in_u;
    kw_conversion in_both = kw_cut_spline(in_u.spline, 1, ranges[1], request);
    in_u.deviation += in_both.deviation;
    return kw_edited(in_u, in_both.spline);
}

static kw_conversion extruded(const kw_curve *curve, kw_vec3 direction, const kw_interval *ranges,
                              kw_request request) {
    kw_transform to_start = kw_identity();
    to_start.origin = kw_scale(ranges[1].low, direction);
    kw_conversion made = kw_convert_curve(curve, ranges[0], request);
    made = kw_conversion_transformed(made, &to_start, request.error);
    made = kw_edited(made, kw_make_extruded(made.spline, kw_scale(kw_width(ranges[1]), direction),
                                            request.error));
    return kw_reparameterised(made, 1, false, ranges[1], request.error);
}

static kw_curve line_of(kw_vec3 origin, kw_vec3 direction) {
    return (kw_curve){
        .kind = KW_CURVE_LINE, .range = {-INFINITY, INFINITY}, .line = {origin, direction}};
}

static kw_curve circle_of(kw_transform frame, double radius) {
    return (kw_curve){.kind = KW_CURVE_CIRCLE,
                      .range = {0, KW_TURN},
                      .period = KW_TURN,
                      .conic = {frame, radius, radius}};
}

/* The profile and the turn each get half of the tolerance. */
static kw_conversion revolved(const kw_curve *curve, const kw_transform *frame,
                              const kw_interval *ranges, kw_request request) {
    kw_conversion profile = kw_convert_curve(curve, ranges[1], kw_tightened(request, 2));
    if (!profile.spline)
        return profile;
    double reach = 0;
    for (size_t i = 0; i < profile.spline->counts[0]; i++) {
        kw_vec3 local = kw_in_frame(frame, kw_load3(profile.spline->points + 3 * i));
        reach = kw_max(reach, hypot(local.x, local.y));
    }
    const kw_curve circle = circle_of(kw_identity(), 1);
    kw_conversion turn = kw_convert_curve(&circle, ranges[0], kw_tightened(request, 2 * reach));
    kw_spline *made =
        kw_spline_turned(profile.spline, frame->origin, frame->z, turn.spline, true, request.error);
    kw_spline_free(turn.spline);
    profile.deviation += reach * turn.deviation;
    profile.same_parameters &= turn.same_parameters;
    return kw_edited(profile, made);
}

/* Made about the z axis and then placed, so that a pole is exactly one point. */
static kw_conversion round_surface(const kw_surface *surface, const kw_interval *ranges,
                                   kw_request request) {
    const double radius = surface->analytic.radius;
    const bool torus = surface->kind == KW_SURFACE_TORUS;
    const kw_transform upright = {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, {torus ? radius : 0, 0, 0}};
    const kw_curve profile =
        torus || surface->kind == KW_SURFACE_SPHERE
            ? circle_of(upright, torus ? surface->analytic.minor : radius)
            : line_of((kw_vec3){radius, 0, 0}, (kw_vec3){surface->analytic.slope, 0, 1});
    const kw_transform about_z = kw_identity();
    return kw_conversion_transformed(revolved(&profile, &about_z, ranges, request),
                                     &surface->analytic.frame, request.error);
}

/* The angle that a rail turns through, if it is an arc of a circle or an ellipse; otherwise 0. */
static double sweep_of(const kw_curve *rail) {
    double sweep = kw_width(rail->range);
    for (; rail->kind == KW_CURVE_TRIMMED; rail = rail->trimmed.basis)
        sweep *= fabs(rail->trimmed.rate);
    return rail->kind == KW_CURVE_CIRCLE || rail->kind == KW_CURVE_ELLIPSE ? sweep : 0;
}

static bool is_point(const kw_curve *rail) {
    return !(kw_width(rail->range) > 0) ||
           (rail->kind == KW_CURVE_LINE && kw_length(rail->line.direction) == 0);
}

static kw_conversion rail_over(const kw_curve *rail, kw_interval shares, kw_request request) {
    const kw_curve point = line_of(kw_curve_point(rail, rail->range.low), (kw_vec3){0});
    if (is_point(rail))
        return kw_convert_curve(&point, shares, request);
    kw_interval own = {kw_mix(rail->range.low, rail->range.high, shares.low),
                       kw_mix(rail->range.low, rail->range.high, shares.high)};
    return kw_reparameterised(kw_convert_curve(rail, own, request), 0, false, shares,
                              request.error);
}

/* If the two rows have the same weights, v is linear: moves them to the ends of its range. A row
 * that is one point can take any weights. */
static bool stretch_rulings(kw_spline *made, const kw_curve *const *rails, kw_interval range) {
    const size_t count = made->counts[0];
    for (size_t i = 0; made->weights && i < count; i++) {
        double *first = &made->weights[i], *second = first + count;
        *first = is_point(rails[0]) ? *second : *first;
        *second = is_point(rails[1]) ? *first : *second;
        if (fabs(*second / *first - 1) > SAME)
            return false;
    }
    for (size_t n = 0; n < 3 * count; n++) {
        double *first = &made->points[n], *second = first + 3 * count, from = *first;
        *first = kw_mix(from, *second, range.low);
        *second = kw_mix(from, *second, range.high);
    }
    return true;
}

static kw_conversion ruled(const kw_surface *surface, const kw_interval *ranges,
                           kw_request request) {
    const kw_curve *const *rails = surface->ruled.rails;
    const double sweep = sweep_of(rails[0]);
    const double stretch = kw_max(fabs(2 * ranges[1].low - 1), fabs(2 * ranges[1].high - 1));
    kw_request for_rails = kw_tightened(request, kw_max(stretch, 1));
    /* The rulings join equal parameters, so the rails may change theirs only in step. */
    if (!is_point(rails[0]) && !is_point(rails[1]) &&
        !(sweep > 0 && fabs(sweep_of(rails[1]) - sweep) <= SAME * sweep))
        for_rails.aim = KW_KEEP_PARAMETERS;
    kw_conversion from = rail_over(rails[0], ranges[0], for_rails);
    kw_conversion to = from.spline ? rail_over(rails[1], ranges[0], for_rails) : from;
    kw_conversion made = {kw_make_ruled(from.spline, to.spline, request.error),
                          kw_max(from.deviation, to.deviation) * kw_max(stretch, 1),
                          from.same_parameters && to.same_parameters};
    kw_spline_free(from.spline);
    kw_spline_free(to.spline);
    if (made.spline && !stretch_rulings(made.spline, rails, ranges[1])) {
        if (request.aim == KW_KEEP_PARAMETERS || ranges[1].low != 0 || ranges[1].high != 1) {
            kw_spline_free(made.spline);
            return kw_fit_surface(surface, ranges, request);
        }
        made.same_parameters = false;
    }
    return kw_reparameterised(made, 1, false, ranges[1], request.error);
}

/* The offset of a cylinder, a sphere or a ring torus is another. */
static kw_conversion offset(const kw_surface *surface, const kw_interval *ranges,
                            kw_request request) {
    kw_surface grown = *surface->offset.basis;
    if (grown.kind == KW_SURFACE_TORUS && grown.analytic.minor > 0 &&
        grown.analytic.minor < grown.analytic.radius)
        grown.analytic.minor += surface->offset.distance;
    else if ((grown.kind == KW_SURFACE_CYLINDER || grown.kind == KW_SURFACE_SPHERE) &&
             grown.analytic.radius > 0)
        grown.analytic.radius += surface->offset.distance;
    else
        return kw_fit_surface(surface, ranges, request);
    return round_surface(&grown, ranges, request);
}

kw_conversion kw_convert_surface(const kw_surface *surface, const kw_interval *ranges,
                                 kw_request request) {
    if (kw_range_check(ranges[0], request.error) || kw_range_check(ranges[1], request.error))
        return kw_exactly(NULL);
    switch (surface->kind) {
    case KW_SURFACE_SPLINE:
        return spline(surface, ranges, request);
    case KW_SURFACE_PLANE: {
        const kw_curve along = line_of(surface->analytic.frame.origin, surface->analytic.frame.x);
        return extruded(&along, surface->analytic.frame.y, ranges, request);
    }
    case KW_SURFACE_EXTRUSION:
        return extruded(surface->extrusion.curve, surface->extrusion.direction, ranges, request);
    case KW_SURFACE_REVOLUTION:
        return revolved(surface->revolution.curve, &surface->revolution.frame, ranges, request);
    case KW_SURFACE_RULED:
        return ruled(surface, ranges, request);
    case KW_SURFACE_OFFSET:
        return offset(surface, ranges, request);
    case KW_SURFACE_TRANSFORMED: {
        const kw_transform *transform = &surface->transformed.transform;
        kw_request inner = kw_tightened(request, kw_most_stretch(transform));
        return kw_conversion_transformed(
            kw_convert_surface(surface->transformed.basis, ranges, inner), transform,
            request.error);
    }
    default:
        return round_surface(surface, ranges, request);
    }
}

kw_status kw_surface_to_spline(const kw_surface *surface, const kw_interval ranges[2],
                               kw_conversion_aim aim, double tolerance, kw_conversion *result,
                               kw_error *error) {
    kw_error fault = {0};
    *result = kw_convert_surface(surface, ranges, (kw_request){aim, tolerance, &fault});
    return result->spline ? KW_OK : KW_FAIL(error, fault.status, "%s", fault.message);
}
