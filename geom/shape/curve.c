#include "geom/shape/closure.h"
#include "geom/shape/surface.h"

static const kw_interval ENDLESS = {-INFINITY, INFINITY};

static kw_curve *made(kw_arena *arena, kw_curve curve) {
    curve.id = -1;
    return kw_arena_copy(arena, &curve, 1, sizeof curve);
}

/* Gives the curve its range as a period if its ends meet. */
static kw_curve *closed_if_ends_meet(kw_curve *curve) {
    if (!curve || !isfinite(kw_width(curve->range)))
        return curve;
    kw_interval range = curve->range;
    kw_vec3 start = kw_curve_point(curve, range.low);
    double gap = kw_distance(start, kw_curve_point(curve, range.high));
    for (int i = 1; i < 5 && gap <= KW_CLOSURE_GAP && curve->period == 0; i++) {
        kw_vec3 inner = kw_curve_point(curve, kw_mix(range.low, range.high, i / 5.0));
        if (kw_closes(gap, kw_distance(start, inner)))
            curve->period = kw_width(range);
    }
    return curve;
}

kw_curve *kw_curve_spline(kw_arena *arena, const kw_spline *spline) {
    if (!spline)
        return NULL;
    kw_curve curve = {
        .kind = KW_CURVE_SPLINE, .range = kw_axis_domain(spline->axes), .spline = spline};
    kw_curve *copy = made(arena, curve);
    return kw_corners_are_apart(spline, 0) ? copy : closed_if_ends_meet(copy);
}

kw_curve *kw_curve_line(kw_arena *arena, kw_vec3 origin, kw_vec3 direction) {
    return made(arena,
                (kw_curve){.kind = KW_CURVE_LINE, .range = ENDLESS, .line = {origin, direction}});
}

kw_curve *kw_curve_segment(kw_arena *arena, kw_vec3 from, kw_vec3 to) {
    kw_curve *line = kw_curve_line(arena, from, kw_sub(to, from));
    if (line)
        line->range = (kw_interval){0, 1};
    return line;
}

kw_curve *kw_curve_polyline(kw_arena *arena, const kw_vec3 *points, size_t count) {
    kw_spline *spline = kw_spline_alloc(arena, 1, (int[]){1}, &count, 3, false);
    if (!spline)
        return NULL;
    double *knots = kw_spline_knots(spline, 0);
    for (size_t i = 0; i < count; i++) {
        knots[i + 1] = (double)i;
        kw_store3(spline->points + 3 * i, points[i]);
    }
    knots[count + 1] = knots[count];
    return kw_curve_spline(arena, spline);
}

kw_curve *kw_curve_conic(kw_arena *arena, kw_curve_kind kind, const kw_transform *frame, double a,
                         double b) {
    kw_curve curve = {.kind = kind, .range = ENDLESS, .conic = {*frame, a, b}};
    if (kind == KW_CURVE_CIRCLE || kind == KW_CURVE_ELLIPSE) {
        curve.range = (kw_interval){0, KW_TURN};
        curve.period = KW_TURN;
    } else if (kind == KW_CURVE_SECANT_HYPERBOLA) {
        curve.range = (kw_interval){-KW_PI / 2, KW_PI / 2};
    }
    return made(arena, curve);
}

kw_curve *kw_curve_trimmed(kw_arena *arena, const kw_curve *basis, double from, double to) {
    if (!basis)
        return NULL;
    return made(arena, (kw_curve){.kind = KW_CURVE_TRIMMED,
                                  .range = {0, fabs(to - from)},
                                  .period = basis->period,
                                  .trimmed = {basis, from, to < from ? -1 : 1}});
}

kw_curve *kw_curve_composite(kw_arena *arena, const kw_curve *const *members, size_t count) {
    const kw_curve *const *copies = kw_arena_copy(arena, members, count, sizeof *members);
    double *breaks = KW_NEW(arena, double, count + 1);
    if (!copies || !breaks)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (!members[i])
            return NULL;
        breaks[i + 1] = breaks[i] + kw_width(members[i]->range);
    }
    return closed_if_ends_meet(made(arena, (kw_curve){.kind = KW_CURVE_COMPOSITE,
                                                      .range = {0, breaks[count]},
                                                      .composite = {copies, breaks, count}}));
}

kw_curve *kw_curve_offset(kw_arena *arena, const kw_curve *basis, kw_vec3 reference,
                          double distance) {
    if (!basis)
        return NULL;
    return made(arena, (kw_curve){.kind = KW_CURVE_OFFSET,
                                  .range = basis->range,
                                  .period = basis->period,
                                  .offset = {basis, reference, distance, NULL}});
}

kw_curve *kw_curve_on_surface(kw_arena *arena, const kw_surface *surface, const kw_curve *pcurve) {
    if (!surface || !pcurve)
        return NULL;
    return made(arena, (kw_curve){.kind = KW_CURVE_ON_SURFACE,
                                  .range = pcurve->range,
                                  .period = pcurve->period,
                                  .on_surface = {surface, pcurve}});
}
