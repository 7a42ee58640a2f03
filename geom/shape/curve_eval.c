#include "geom/shape/closure.h"
#include "geom/shape/product.h"
#include "geom/shape/surface.h"

static kw_side side_for_rate(kw_side side, double rate) {
    return (side == KW_LEFT) != (rate < 0) ? KW_LEFT : KW_RIGHT;
}

static void fill(kw_vec3 *derivatives, int first, int last, double value) {
    for (int k = first; k <= last; k++)
        derivatives[k] = (kw_vec3){value, value, value};
}

/* (a sec t, b tan t) is (a, b sin t) over cos t. */
static void secant_coordinates(double a, double b, double t, int order, kw_vec3 *derivatives) {
    double cosines[KW_CURVE_ROOM] = {0}, c = cos(t), s = sin(t);
    for (int k = 0; k <= order; k++) {
        derivatives[k] = (kw_vec3){k ? 0 : a, b * s, 0};
        cosines[k] = c;
        c = -s;
        s = cosines[k];
    }
    kw_partials_divide(1, order, (double *)derivatives, 3, 3, cosines);
}

static void eval_conic(const kw_curve *curve, double t, int order, kw_vec3 *derivatives) {
    double a = curve->conic.a, b = curve->conic.b;
    if (curve->kind == KW_CURVE_SECANT_HYPERBOLA) {
        secant_coordinates(a, b, t, order, derivatives);
    } else if (curve->kind == KW_CURVE_PARABOLA) {
        const kw_vec3 terms[] = {
            {a * t * t, b * t, 0}, {2 * a * t, b, 0}, {2 * a, 0, 0}, {0, 0, 0}};
        for (int k = 0; k <= order; k++)
            derivatives[k] = terms[k < 3 ? k : 3];
    } else {
        bool hyperbolic = curve->kind == KW_CURVE_HYPERBOLA;
        double c = hyperbolic ? cosh(t) : cos(t), s = hyperbolic ? sinh(t) : sin(t);
        for (int k = 0; k <= order; k++) {
            derivatives[k] = (kw_vec3){a * c, b * s, 0};
            double next = hyperbolic ? s : -s;
            s = c;
            c = next;
        }
    }
    const kw_transform *frame = &curve->conic.frame;
    for (int k = 0; k <= order; k++)
        derivatives[k] = kw_combine(derivatives[k].x, frame->x, derivatives[k].y, frame->y);
    derivatives[0] = kw_add(derivatives[0], frame->origin);
}

static void eval_trimmed(const kw_curve *curve, double t, kw_side side, int order,
                         kw_vec3 *derivatives) {
    double rate = curve->trimmed.rate, factor = rate;
    if (t == curve->range.low || t == curve->range.high)
        side = t == curve->range.low ? KW_RIGHT : KW_LEFT;
    kw_curve_eval(curve->trimmed.basis, curve->trimmed.start + rate * t, side_for_rate(side, rate),
                  order, derivatives);
    for (int k = 1; k <= order; k++, factor *= rate)
        derivatives[k] = kw_scale(factor, derivatives[k]);
}

static void eval_composite(const kw_curve *curve, double t, kw_side side, int order,
                           kw_vec3 *derivatives) {
    kw_axis axis = kw_composite_axis(curve);
    if (curve->period > 0)
        t = kw_wrap(t, kw_axis_domain(&axis), side);
    size_t i = kw_axis_span(&axis, t, side);
    const kw_curve *member = curve->composite.members[i];
    double own = member->range.low + (t - axis.knots[i]);
    if (t >= axis.knots[i] && t <= axis.knots[i + 1])
        own = t == axis.knots[i + 1] ? member->range.high : kw_min(own, member->range.high);
    kw_curve_eval(member, own, kw_side_within(member->range, own, side), order, derivatives);
}

static void eval_offset(const kw_curve *curve, double t, kw_side side, int order,
                        kw_vec3 *derivatives) {
    if (order > KW_MAX_ORDER) {
        fill(derivatives, 0, order, NAN);
        return;
    }
    kw_vec3 basis[KW_CURVE_ROOM], law[KW_CURVE_ROOM];
    kw_curve_eval(curve->offset.basis, t, side, order + 1, basis);
    for (int k = 0; k <= order; k++)
        derivatives[k] = kw_cross(curve->offset.reference, basis[k + 1]);
    kw_partials_unit(1, order, derivatives);
    if (curve->offset.law) {
        kw_curve_eval(curve->offset.law, t, side, order, law);
        kw_derivatives_scale(order, derivatives, law);
    }
    for (int k = 0; k <= order; k++)
        derivatives[k] = kw_add_scaled(basis[k], curve->offset.distance, derivatives[k]);
}

static void eval_on_surface(const kw_curve *curve, double t, kw_side side, int order,
                            kw_vec3 *derivatives) {
    kw_vec3 path[KW_CURVE_ROOM], partials[KW_SURFACE_ROOM];
    side = kw_side_within(curve->range, t, side);
    kw_curve_eval(curve->on_surface.pcurve, t, side, order, path);
    kw_side sides[] = {order ? side_for_rate(side, path[1].x) : side,
                       order ? side_for_rate(side, path[1].y) : side};
    kw_surface_eval(curve->on_surface.surface, kw_uv_of(path[0].x, path[0].y), sides, order,
                    partials);
    kw_derivatives_along(order, partials, path, derivatives);
}

void kw_curve_eval(const kw_curve *curve, double t, kw_side side, int order, kw_vec3 *derivatives) {
    switch (curve->kind) {
    case KW_CURVE_SPLINE:
        if (curve->period > 0)
            t = kw_wrap(t, kw_axis_domain(curve->spline->axes), side);
        kw_spline_partials(curve->spline, &t, &side, order, (double *)derivatives);
        break;
    case KW_CURVE_LINE:
        derivatives[0] = kw_add_scaled(curve->line.origin, t, curve->line.direction);
        if (order > 0)
            derivatives[1] = curve->line.direction;
        fill(derivatives, 2, order, 0);
        break;
    case KW_CURVE_TRIMMED:
        eval_trimmed(curve, t, side, order, derivatives);
        break;
    case KW_CURVE_COMPOSITE:
        eval_composite(curve, t, side, order, derivatives);
        break;
    case KW_CURVE_OFFSET:
        eval_offset(curve, t, side, order, derivatives);
        break;
    case KW_CURVE_ON_SURFACE:
        eval_on_surface(curve, t, side, order, derivatives);
        break;
    case KW_CURVE_TRANSFORMED:
        kw_curve_eval(curve->transformed.basis, t, side, order, derivatives);
        kw_map_partials(&curve->transformed.transform, derivatives, (size_t)order + 1);
        break;
    default:
        eval_conic(curve, t, order, derivatives);
    }
}

kw_vec3 kw_curve_point(const kw_curve *curve, double t) {
    kw_vec3 point;
    kw_curve_eval(curve, t, KW_RIGHT, 0, &point);
    return point;
}
