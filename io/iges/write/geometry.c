/* Curves and surfaces. */
#include "io/iges/write/writer.h"

/* An angle this near to a whole turn, in radians, is one. A reader puts the start of an arc between
 * 0 and a turn, so rounding there would shift its parameter by all of that. */
static const double WHOLE_TURN = 1e-11;

kw_iges_pointer kw_iges_write_matrix(kw_iges_writer *w, const kw_transform *frame) {
    if (kw_is_identity(frame))
        return 0;
    const kw_vec3 x = frame->x, y = frame->y, z = frame->z, at = frame->origin;
    return kw_iges_add(w, 124, 0, &(kw_iges_standing){.independent = true}, "rrrlrrrlrrrl", x.x,
                       y.x, z.x, at.x, x.y, y.y, z.y, at.y, x.z, y.z, z.z, at.z);
}

/* The same arc, starting between 0 and a turn. */
static kw_interval arc_angles(kw_interval range) {
    double start = range.low - KW_TURN * floor((range.low + WHOLE_TURN) / KW_TURN);
    start = start < WHOLE_TURN ? 0 : start;
    return (kw_interval){start, start + kw_width(range)};
}

static kw_iges_pointer write_conic(kw_iges_writer *w, const kw_curve *curve,
                                   const kw_iges_standing *standing) {
    kw_curve flat = *curve;
    flat.conic.frame = kw_identity();
    kw_interval range = curve->period > 0 ? arc_angles(curve->range) : curve->range;
    bool whole = curve->period > 0 && kw_width(range) >= KW_TURN - WHOLE_TURN;
    kw_vec3 start = kw_curve_point(&flat, range.low),
            end = whole ? start : kw_curve_point(&flat, range.high);
    double a = curve->conic.a / w->target->unit->mm, b = curve->conic.b / w->target->unit->mm;
    int form = curve->kind == KW_CURVE_CIRCLE      ? 0
               : curve->kind == KW_CURVE_ELLIPSE   ? 1
               : curve->kind == KW_CURVE_HYPERBOLA ? 2
                                                   : 3;
    kw_iges_begin(w, form ? 104 : 100, form, standing,
                  kw_iges_write_matrix(w, &curve->conic.frame));
    if (form == 0)
        kw_iges_put(w, "rrr", 0.0, 0.0, 0.0);
    else if (form == 3)
        kw_iges_put(w, "rrrrrrr", 0.0, 0.0, 1.0, -b * b / a, 0.0, 0.0, 0.0);
    else
        kw_iges_put(w, "rrrrrrr", b / a, 0.0, form == 1 ? a / b : -a / b, 0.0, 0.0, -a * b, 0.0);
    kw_iges_put(w, "llll", start.x, start.y, end.x, end.y);
    return kw_iges_end(w);
}

static void put_spline_numbers(kw_iges_writer *w, const kw_spline *spline,
                               const kw_interval *ranges) {
    size_t count = kw_spline_point_count(spline);
    for (int d = 0; d < spline->directions; d++)
        for (size_t i = 0; i < spline->axes[d].knot_count; i++)
            kw_iges_put(w, "r", spline->axes[d].knots[i]);
    for (size_t i = 0; i < count; i++)
        kw_iges_put(w, "r", spline->weights ? spline->weights[i] : 1.0);
    for (size_t i = 0; i < count; i++)
        kw_iges_put(w, "p", kw_load3(spline->points + 3 * i));
    for (int d = 0; d < spline->directions; d++)
        kw_iges_put(w, "rr", ranges[d].low, ranges[d].high);
}

static bool is_polynomial(const kw_spline *spline) {
    for (size_t i = spline->weights ? kw_spline_point_count(spline) : 0; i-- > 1;)
        if (spline->weights[i] != spline->weights[0])
            return false;
    return true;
}

static kw_iges_pointer write_spline_curve(kw_iges_writer *w, const kw_curve *curve,
                                          const kw_iges_standing *standing) {
    const kw_spline *spline = curve->spline;
    bool closed = kw_distance(kw_curve_point(curve, curve->range.low),
                              kw_curve_point(curve, curve->range.high)) <= KW_ROUNDING_MOVE;
    kw_iges_begin(w, 126, 0, standing, 0);
    kw_iges_put(w, "iiiiii", (int)spline->counts[0] - 1, spline->axes[0].degree,
                standing->parametric, closed, is_polynomial(spline), 0);
    put_spline_numbers(w, spline, &curve->range);
    kw_iges_put(w, "rrr", 0.0, 0.0, standing->parametric ? 1.0 : 0.0);
    return kw_iges_end(w);
}

/* Form 1 is a ray and form 2 has no end. */
static kw_iges_pointer write_line(kw_iges_writer *w, const kw_curve *line,
                                  const kw_iges_standing *standing) {
    kw_interval range = line->range;
    int form = !isfinite(range.low) + !isfinite(range.high);
    double from = isfinite(range.low) ? range.low : isfinite(range.high) ? range.high : 0;
    double to = form == 0 ? range.high : isfinite(range.high) ? from - 1 : from + 1;
    return kw_iges_add(w, 110, form, standing, "pp", kw_curve_point(line, from),
                       kw_curve_point(line, to));
}

kw_iges_pointer kw_iges_write_curve(kw_iges_writer *w, const kw_curve *curve,
                                    const kw_iges_standing *standing) {
    if (curve->kind == KW_CURVE_SPLINE)
        return write_spline_curve(w, curve, standing);
    if (curve->kind == KW_CURVE_LINE)
        return write_line(w, curve, standing);
    if (curve->kind != KW_CURVE_COMPOSITE)
        return write_conic(w, curve, standing);
    size_t first = w->stack.count;
    for (size_t i = 0; i < curve->composite.count; i++)
        kw_iges_push(w, kw_iges_write_curve(w, curve->composite.members[i], &kw_iges_dependent));
    return kw_iges_add(w, 102, 0, standing, "S", first);
}

static kw_iges_pointer write_analytic(kw_iges_writer *w, const kw_surface *surface,
                                      const kw_iges_standing *standing) {
    const kw_transform *frame = &surface->analytic.frame;
    double radius = surface->analytic.radius;
    kw_iges_pointer at = kw_iges_add(w, 116, 0, &kw_iges_dependent, "pi", frame->origin, 0);
    kw_iges_pointer axis = kw_iges_add(w, 123, 0, &kw_iges_dependent, "d", frame->z);
    kw_iges_pointer x = kw_iges_add(w, 123, 0, &kw_iges_dependent, "d", frame->x);
    switch (surface->kind) {
    case KW_SURFACE_PLANE:
        return kw_iges_add(w, 190, 1, standing, "iii", at, axis, x);
    case KW_SURFACE_CYLINDER:
        return kw_iges_add(w, 192, 1, standing, "iili", at, axis, radius, x);
    case KW_SURFACE_CONE:
        return kw_iges_add(w, 194, 1, standing, "iilri", at, axis, radius,
                           atan(surface->analytic.slope) / KW_DEGREE, x);
    case KW_SURFACE_SPHERE:
        return kw_iges_add(w, 196, 1, standing, "ilii", at, radius, axis, x);
    default:
        return kw_iges_add(w, 198, 1, standing, "iilli", at, axis, radius, surface->analytic.minor,
                           x);
    }
}

static kw_iges_pointer write_revolution(kw_iges_writer *w, const kw_surface *surface,
                                        const kw_iges_standing *standing) {
    const kw_transform *frame = &surface->revolution.frame;
    /* A long axis keeps more digits of its direction. */
    kw_vec3 tip =
        kw_add_scaled(frame->origin, exp2(ceil(log2(1 + kw_length(frame->origin)))), frame->z);
    kw_iges_pointer axis = kw_iges_add(w, 110, 0, &kw_iges_dependent, "pp", frame->origin, tip);
    kw_iges_pointer profile = kw_iges_write_curve(w, surface->revolution.curve, &kw_iges_dependent);
    kw_interval angles = arc_angles(surface->range[0]);
    return kw_iges_add(w, 120, 0, standing, "iirr", axis, profile, angles.low,
                       kw_min(angles.high, angles.low + KW_TURN));
}

static kw_iges_pointer write_extrusion(kw_iges_writer *w, const kw_surface *surface,
                                       const kw_iges_standing *standing) {
    kw_transform shift = kw_identity();
    shift.origin = kw_scale(surface->range[1].low, surface->extrusion.direction);
    const kw_curve *profile = kw_curve_transformed(w->arena, surface->extrusion.curve, &shift);
    if (!profile)
        return 0;
    return kw_iges_add(
        w, 122, 0, standing, "ip", kw_iges_write_curve(w, profile, &kw_iges_dependent),
        kw_surface_point(surface, kw_uv_of(profile->range.low, surface->range[1].high)));
}

/* The indicator is the basis's own normal, in the middle of its range. */
static kw_iges_pointer write_offset(kw_iges_writer *w, const kw_surface *surface,
                                    const kw_iges_standing *standing) {
    kw_surface basis = *surface->offset.basis;
    memcpy(basis.range, surface->range, sizeof basis.range);
    kw_vec3 partials[3];
    kw_uv middle = kw_uv_of((basis.range[0].low + basis.range[0].high) / 2,
                            (basis.range[1].low + basis.range[1].high) / 2);
    kw_surface_eval(&basis, middle, NULL, 1, partials);
    return kw_iges_add(
        w, 140, 0, standing, "dli", kw_unit(kw_cross(partials[KW_SU], partials[KW_SV])),
        surface->offset.distance, kw_iges_write_surface(w, &basis, &kw_iges_dependent));
}

kw_iges_pointer kw_iges_write_surface(kw_iges_writer *w, const kw_surface *surface,
                                      const kw_iges_standing *standing) {
    if (surface->kind == KW_SURFACE_REVOLUTION)
        return write_revolution(w, surface, standing);
    if (surface->kind == KW_SURFACE_EXTRUSION)
        return write_extrusion(w, surface, standing);
    if (surface->kind == KW_SURFACE_OFFSET)
        return write_offset(w, surface, standing);
    if (surface->kind != KW_SURFACE_SPLINE)
        return write_analytic(w, surface, standing);
    const kw_spline *spline = surface->spline;
    kw_iges_begin(w, 128, 0, standing, 0);
    kw_iges_put(w, "iiiiiiiii", (int)spline->counts[0] - 1, (int)spline->counts[1] - 1,
                spline->axes[0].degree, spline->axes[1].degree, kw_surface_wraps(surface, 0),
                kw_surface_wraps(surface, 1), is_polynomial(spline), 0, 0);
    put_spline_numbers(w, spline, surface->range);
    return kw_iges_end(w);
}

static void map_range(kw_uv_map *map, int d, kw_interval from, kw_interval to) {
    map->scale[d] = kw_width(to) / kw_width(from);
    map->shift[d] = to.low - map->scale[d] * from.low;
}

bool kw_iges_surface_map(const kw_surface *surface, kw_uv_map *map) {
    const kw_interval unit = {0, 1};
    *map = kw_uv_scaling(1, 1);
    if (surface->kind == KW_SURFACE_EXTRUSION) {
        map_range(map, 0, surface->extrusion.curve->range, unit);
        map_range(map, 1, surface->range[1], unit);
        return surface->extrusion.curve->kind != KW_CURVE_HYPERBOLA;
    }
    if (surface->kind != KW_SURFACE_REVOLUTION)
        return !kw_surface_is_analytic(surface);
    const kw_curve *profile = surface->revolution.curve;
    map->swap = true;
    map->shift[1] = arc_angles(surface->range[0]).low - surface->range[0].low;
    if (profile->kind == KW_CURVE_LINE)
        map_range(map, 0, profile->range, unit);
    else if (profile->kind != KW_CURVE_SPLINE)
        map->shift[0] = arc_angles(profile->range).low - profile->range.low;
    return profile->kind <= KW_CURVE_ELLIPSE;
}
