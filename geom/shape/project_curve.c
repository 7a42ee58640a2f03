#include "geom/shape/closure.h"
#include "geom/shape/project.h"

enum { MOST_ITERATIONS = 60 };

static kw_curve_foot foot_at(const kw_curve *curve, kw_vec3 point, double t) {
    kw_vec3 on_curve = kw_curve_point(curve, t);
    return (kw_curve_foot){t, on_curve, kw_distance(on_curve, point)};
}

static kw_curve_foot better(kw_curve_foot a, kw_curve_foot b) {
    return b.distance < a.distance || isnan(a.distance) ? b : a;
}

/* The parameter that has the point's own direction or ordinate: exact for a line or a circle, and
 * for a point that lies on any other conic. */
static double closed_form(const kw_curve *curve, kw_vec3 point) {
    if (curve->kind == KW_CURVE_LINE) {
        kw_vec3 direction = curve->line.direction;
        double square = kw_dot(direction, direction);
        return square > 0 ? kw_dot(kw_sub(point, curve->line.origin), direction) / square : 0;
    }
    kw_vec3 local = kw_in_frame(&curve->conic.frame, point);
    double y = local.y / curve->conic.b;
    switch (curve->kind) {
    case KW_CURVE_HYPERBOLA:
        return asinh(y);
    case KW_CURVE_SECANT_HYPERBOLA:
        return atan(y);
    case KW_CURVE_PARABOLA:
        return y;
    default:
        return atan2(y, local.x / curve->conic.a);
    }
}

/* Newton's step on the squared distance, or Gauss's where that would lead uphill. Where the curve
 * stands still, the step that its second derivative asks for, into the range. */
static double descent(const kw_vec3 *d, kw_vec3 point, bool at_high_end) {
    kw_vec3 miss = kw_sub(point, d[0]);
    double speed = kw_dot(d[1], d[1]), bend = kw_dot(miss, d[2]);
    if (speed > 0)
        return kw_dot(miss, d[1]) / (bend < 0.9 * speed ? speed - bend : speed);
    return bend > 0 ? (at_high_end ? -1 : 1) * sqrt(2 * bend / kw_dot(d[2], d[2])) : 0;
}

kw_curve_foot kw_curve_foot_near(const kw_curve *curve, kw_interval range, kw_vec3 point,
                                 double guess) {
    if (curve->kind == KW_CURVE_LINE || curve->kind == KW_CURVE_CIRCLE) {
        double t = kw_nearest_period(closed_form(curve, point), curve->period, guess);
        return foot_at(curve, point, kw_clamp(t, range));
    }
    double t = kw_clamp(guess, range), rounding = kw_foot_rounding(point);
    kw_curve_foot best = {t, point, INFINITY};
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        kw_vec3 d[3];
        kw_curve_eval(curve, t, kw_side_within(range, t, KW_RIGHT), 2, d);
        kw_curve_foot here = {t, d[0], kw_distance(d[0], point)};
        if (i > 0 && !(here.distance <= best.distance + rounding)) {
            t = (t + best.t) / 2;
            continue;
        }
        best = here;
        t = kw_clamp(t + descent(d, point, t == range.high), range);
        double step = fabs(t - best.t);
        if (!(step * (kw_length(d[1]) + step * kw_length(d[2])) > rounding))
            break;
    }
    return best;
}

/* A finite stretch of an endless curve that holds the foot. */
static kw_interval finite_stretch(const kw_curve *curve, kw_interval range, kw_vec3 point) {
    bool conic = curve->kind >= KW_CURVE_CIRCLE && curve->kind <= KW_CURVE_PARABOLA;
    double middle =
        kw_curve_foot_near(curve, range, point, conic ? closed_form(curve, point) : 0).t;
    double reach = 2 * fabs(middle) + 1;
    return (kw_interval){kw_clamp(-reach, range), kw_clamp(reach, range)};
}

kw_curve_foot kw_curve_foot_of(const kw_curve *curve, kw_interval range, kw_vec3 point) {
    if (curve->kind == KW_CURVE_LINE || curve->kind == KW_CURVE_CIRCLE)
        return kw_curve_foot_near(curve, range, point, (range.low + range.high) / 2);
    if (!isfinite(kw_width(range)))
        range = finite_stretch(curve, range, point);
    kw_ticks ticks = kw_curve_ticks(curve, range);
    kw_ticks_next(&ticks);
    kw_curve_foot last = foot_at(curve, point, ticks.t), best = last;
    while (kw_ticks_next(&ticks)) {
        kw_curve_foot here = foot_at(curve, point, ticks.t), start = better(last, here);
        /* No point of a step is further from its nearer end than the chord is long. */
        if (start.distance - kw_distance(last.point, here.point) < best.distance) {
            kw_interval step = {last.t, here.t};
            best = better(better(best, start), kw_curve_foot_near(curve, step, point, start.t));
        }
        last = here;
    }
    return best;
}
