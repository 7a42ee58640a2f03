/* Where curves and surfaces pass from one analytic piece to the next, and how finely a piece must
 * be sampled. */
#include "geom/shape/surface.h"

/* The widest arc that one step may cover. */
static const double STEP_ANGLE = KW_PI / 8;
enum { MOST_STEPS = 64 };
/* A break that rounding puts at or before the place asked about is passed over, but only so often:
 * a parameter can be so large that no step changes it. */
enum { MOST_TRIES = 8 };

/* Searches run in the direction of `sense`, +1 or -1, and find a break strictly past t. */
static double curve_break(const kw_curve *curve, double t, double sense);

static bool is_past(double a, double b, double sense) {
    return sense * (a - b) > 0;
}

static double nearer(double a, double b, double sense) {
    return is_past(a, b, sense) ? b : a;
}

static double knot_past(const kw_axis *axis, double t, double sense) {
    size_t span = kw_axis_span(axis, t, sense > 0 ? KW_RIGHT : KW_LEFT);
    double behind = axis->knots[span + (sense < 0)], ahead = axis->knots[span + (sense > 0)];
    return is_past(behind, t, sense) ? behind : is_past(ahead, t, sense) ? ahead : sense * INFINITY;
}

/* The break of basis(start + rate t), in t. */
static double mapped_break(const kw_curve *basis, double start, double rate, double t,
                           double sense) {
    double own = start + rate * t;
    for (int tries = 0; tries < MOST_TRIES && rate != 0; tries++) {
        own = curve_break(basis, own, rate > 0 ? sense : -sense);
        if (is_past((own - start) / rate, t, sense))
            return (own - start) / rate;
    }
    return sense * INFINITY;
}

/* Within one period of a spline, or of a composite curve if that is not NULL. */
static double break_in_domain(const kw_axis *axis, const kw_curve *composite, double t,
                              double sense) {
    double found = knot_past(axis, t, sense);
    if (!composite)
        return found;
    size_t i = kw_axis_span(axis, t, sense > 0 ? KW_RIGHT : KW_LEFT);
    const kw_curve *member = composite->composite.members[i];
    double inner = mapped_break(member, member->range.low - axis->knots[i], 1, t, sense);
    /* The member's own ends are already breaks, with other rounding. */
    double margin = 1e-12 * (axis->knots[i + 1] - axis->knots[i]);
    bool inside = inner > axis->knots[i] + margin && inner < axis->knots[i + 1] - margin;
    return inside ? nearer(found, inner, sense) : found;
}

static double axis_break(const kw_axis *axis, const kw_curve *composite, double period, double t,
                         double sense) {
    if (period == 0)
        return break_in_domain(axis, composite, t, sense);
    double shift = period * floor((t - kw_axis_domain(axis).low) / period), own = t - shift;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double found = break_in_domain(axis, composite, own, sense);
        if (isinf(found)) {
            shift += sense * period;
            own = sense > 0 ? kw_axis_domain(axis).low : kw_axis_domain(axis).high;
        } else if (is_past(found + shift, t, sense)) {
            return found + shift;
        } else {
            own = found;
        }
    }
    return sense * INFINITY;
}

static double curve_break(const kw_curve *curve, double t, double sense) {
    switch (curve->kind) {
    case KW_CURVE_SPLINE:
        return axis_break(curve->spline->axes, NULL, curve->period, t, sense);
    case KW_CURVE_COMPOSITE: {
        kw_axis axis = kw_composite_axis(curve);
        return axis_break(&axis, curve, curve->period, t, sense);
    }
    case KW_CURVE_TRIMMED:
        return mapped_break(curve->trimmed.basis, curve->trimmed.start, curve->trimmed.rate, t,
                            sense);
    case KW_CURVE_OFFSET: {
        double found = curve_break(curve->offset.basis, t, sense);
        const kw_curve *law = curve->offset.law;
        return law ? nearer(found, curve_break(law, t, sense), sense) : found;
    }
    case KW_CURVE_ON_SURFACE:
        return curve_break(curve->on_surface.pcurve, t, sense);
    case KW_CURVE_TRANSFORMED:
        return curve_break(curve->transformed.basis, t, sense);
    default:
        return sense * INFINITY;
    }
}

double kw_curve_next_break(const kw_curve *curve, double t) {
    return curve_break(curve, t, 1);
}

static double rail_break(const kw_surface *ruled, int r, double u) {
    const kw_curve *rail = ruled->ruled.rails[r];
    return mapped_break(rail, rail->range.low, kw_width(rail->range), u, 1);
}

double kw_surface_next_break(const kw_surface *surface, int direction, double t) {
    switch (surface->kind) {
    case KW_SURFACE_SPLINE:
        return axis_break(&surface->spline->axes[direction], NULL, surface->period[direction], t,
                          1);
    case KW_SURFACE_EXTRUSION:
        return direction == 0 ? curve_break(surface->extrusion.curve, t, 1) : INFINITY;
    case KW_SURFACE_REVOLUTION:
        return direction == 1 ? curve_break(surface->revolution.curve, t, 1) : INFINITY;
    case KW_SURFACE_RULED:
        return direction == 0 ? kw_min(rail_break(surface, 0, t), rail_break(surface, 1, t))
                              : INFINITY;
    case KW_SURFACE_OFFSET:
        return kw_surface_next_break(surface->offset.basis, direction, t);
    case KW_SURFACE_TRANSFORMED:
        return kw_surface_next_break(surface->transformed.basis, direction, t);
    default:
        return INFINITY;
    }
}

static int larger(int a, int b) {
    return a > b ? a : b;
}

static int arc_steps(double width) {
    return (int)kw_max(kw_min(ceil(fabs(width) / STEP_ANGLE), MOST_STEPS), 1);
}

static int spline_steps(const kw_spline *spline, int direction) {
    int degree = spline->axes[direction].degree;
    return degree <= 1 ? 1 : degree + (spline->weights ? 2 : 0);
}

/* Asked for each piece, so it looks at a bounded number of members. */
static int composite_steps(const kw_curve *curve, double width) {
    if (curve->composite.count > MOST_STEPS)
        return arc_steps(KW_TURN);
    int steps = 1;
    for (size_t i = 0; i < curve->composite.count; i++) {
        const kw_curve *member = curve->composite.members[i];
        steps = larger(steps, kw_curve_steps(member, kw_min(fabs(width), kw_width(member->range))));
    }
    return steps;
}

int kw_curve_steps(const kw_curve *curve, double width) {
    switch (curve->kind) {
    case KW_CURVE_SPLINE:
        return spline_steps(curve->spline, 0);
    case KW_CURVE_LINE:
        return 1;
    case KW_CURVE_CIRCLE:
        return arc_steps(width);
    case KW_CURVE_ELLIPSE:
        return 2 * arc_steps(width);
    case KW_CURVE_TRIMMED:
        return kw_curve_steps(curve->trimmed.basis, width * curve->trimmed.rate);
    case KW_CURVE_COMPOSITE:
        return composite_steps(curve, width);
    case KW_CURVE_OFFSET:
        return kw_curve_steps(curve->offset.basis, width) + 2;
    case KW_CURVE_ON_SURFACE: {
        /* A straight pcurve can go all the way round a curved surface. */
        bool flat = curve->on_surface.surface->kind == KW_SURFACE_PLANE;
        double share = kw_min(fabs(width) / kw_width(curve->range), 1);
        return larger(kw_curve_steps(curve->on_surface.pcurve, width),
                      flat ? 1 : 1 + arc_steps(share * KW_TURN));
    }
    case KW_CURVE_TRANSFORMED:
        return kw_curve_steps(curve->transformed.basis, width);
    default:
        return arc_steps(KW_PI);
    }
}

static int rail_steps(const kw_surface *ruled, int r, double width) {
    return kw_curve_steps(ruled->ruled.rails[r], width * kw_width(ruled->ruled.rails[r]->range));
}

int kw_surface_steps(const kw_surface *surface, int direction, double width) {
    switch (surface->kind) {
    case KW_SURFACE_SPLINE:
        return spline_steps(surface->spline, direction);
    case KW_SURFACE_PLANE:
        return 1;
    case KW_SURFACE_CYLINDER:
    case KW_SURFACE_CONE:
        return direction == 0 ? arc_steps(width) : 1;
    case KW_SURFACE_EXTRUSION:
        return direction == 0 ? kw_curve_steps(surface->extrusion.curve, width) : 1;
    case KW_SURFACE_REVOLUTION:
        return direction == 1 ? kw_curve_steps(surface->revolution.curve, width) : arc_steps(width);
    case KW_SURFACE_RULED:
        return direction == 0 ? larger(rail_steps(surface, 0, width), rail_steps(surface, 1, width))
                              : 1;
    case KW_SURFACE_OFFSET:
        return kw_surface_steps(surface->offset.basis, direction, width);
    case KW_SURFACE_TRANSFORMED:
        return kw_surface_steps(surface->transformed.basis, direction, width);
    default:
        return arc_steps(width);
    }
}

kw_ticks kw_curve_ticks(const kw_curve *curve, kw_interval range) {
    return (kw_ticks){
        .curve = curve, .end = range.high, .piece = {range.low, range.low}, .step = -1};
}

kw_ticks kw_surface_ticks(const kw_surface *surface, int direction, kw_interval range) {
    kw_ticks ticks = kw_curve_ticks(NULL, range);
    ticks.surface = surface;
    ticks.direction = direction;
    return ticks;
}

bool kw_ticks_next(kw_ticks *ticks) {
    if (ticks->step == ticks->steps) {
        double low = ticks->piece.high;
        if (!(low < ticks->end))
            return false;
        double high =
            kw_min(ticks->curve ? kw_curve_next_break(ticks->curve, low)
                                : kw_surface_next_break(ticks->surface, ticks->direction, low),
                   ticks->end);
        ticks->piece = (kw_interval){low, high};
        ticks->steps = ticks->curve
                           ? kw_curve_steps(ticks->curve, high - low)
                           : kw_surface_steps(ticks->surface, ticks->direction, high - low);
        ticks->step = 0;
    }
    ticks->step++;
    ticks->at_break = ticks->step == ticks->steps;
    ticks->t = ticks->at_break ? ticks->piece.high
                               : kw_mix(ticks->piece.low, ticks->piece.high,
                                        (double)ticks->step / ticks->steps);
    return true;
}
