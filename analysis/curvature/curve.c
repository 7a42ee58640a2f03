#include "analysis/curvature/series.h"

/* As a share of the span. A derivative that later ones outgrow within this step has vanished. */
static const double VANISHING_STEP = 1e-7;
/* Likewise, a term that makes curvature unbounded counts only if it shows at this step. */
static const double UNBOUNDED_STEP = 1e-4;
/* In 1/mm. A radius of a million kilometres is a straight line with rounding in it. */
static const double STRAIGHT = 1e-12;

bool kw_bend_of(const kw_vec3 *derivatives, double width, kw_bend *bend) {
    double speed = kw_length(derivatives[1]), step = VANISHING_STEP * width;
    *bend = (kw_bend){derivatives[0], KW_NO_VECTOR, KW_NO_VECTOR, KW_NO_VECTOR};
    if (!isfinite(speed) ||
        !(speed > step * (kw_length(derivatives[2]) + step * kw_length(derivatives[3]))))
        return false;
    double slowness = 1 / speed, square = slowness * slowness;
    bend->tangent = kw_scale(slowness, derivatives[1]);
    bend->curvature = kw_scale(square, kw_reject(derivatives[2], bend->tangent));
    bend->rate = kw_combine(square * slowness, kw_reject(derivatives[3], bend->tangent),
                            -3 * square * kw_dot(derivatives[2], bend->tangent), bend->curvature);
    return true;
}

/* Whether the terms before `order` are rounding beside that one, or beside `size` if it is more. */
static bool starts_at(const kw_vec3 *series, int first, int order, double size) {
    double allowed = kw_max(kw_length(series[order]), size);
    for (int k = order - 1; k >= first; k--) {
        allowed *= UNBOUNDED_STEP;
        if (kw_length(series[k]) > kw_max(allowed, 1e-12 * size))
            return false;
    }
    return true;
}

/* With x = a h^m + ... the distance along the tangent at a step h, the sideways distance has a
 * curvature if it starts at h^2m, and a rate if what the curvature leaves starts at h^3m. */
kw_bend kw_bend_limit(const kw_vec3 *derivatives, double width, kw_side side) {
    kw_bend bend = {derivatives[0], KW_NO_VECTOR, KW_NO_VECTOR, KW_NO_VECTOR};
    kw_vec3 series[KW_SERIES_TERMS];
    double sense = side == KW_LEFT ? -1 : 1, factor = 1, x[KW_SERIES_TERMS] = {0};
    for (int k = 1; k < KW_SERIES_TERMS; k++) {
        factor *= sense * (width > 0 ? width : 1) / k;
        series[k] = kw_scale(factor, derivatives[k]);
    }
    int m = kw_leading_term(series, 1, KW_LIMIT_ORDER, VANISHING_STEP);
    if (m < 0)
        return bend;
    kw_vec3 away = kw_unit(series[m]);
    for (int k = m; k < KW_SERIES_TERMS; k++) {
        x[k] = kw_dot(series[k], away);
        series[k] = kw_reject(series[k], away);
    }
    bend.tangent = kw_scale(sense, away);
    if (2 * m > KW_LIMIT_ORDER || !starts_at(series, m + 1, 2 * m, x[m]))
        return bend;
    bend.curvature = kw_scale(2 / (x[m] * x[m]), series[2 * m]);
    if (3 * m > KW_LIMIT_ORDER)
        return bend;
    for (int k = 2 * m; k <= 3 * m; k++)
        series[k] = kw_add_scaled(series[k], -kw_product_term(x, x, k) / 2, bend.curvature);
    if (starts_at(series, 2 * m + 1, 3 * m, x[m]))
        bend.rate = kw_scale(6 * sense / (x[m] * x[m] * x[m]), series[3 * m]);
    return bend;
}

static double span_width(const kw_axis *axis, double t, kw_side side) {
    size_t span = kw_axis_span(axis, t, side);
    return axis->knots[span + 1] - axis->knots[span];
}

static void iso_derivatives(const kw_spline *spline, int direction, const double *at,
                            const kw_side *sides, int order, kw_vec3 *derivatives) {
    kw_vec3 partials[KW_LIMIT_PARTIALS * (KW_LIMIT_ORDER + 3) / 3];
    kw_spline_vectors(spline, at, sides, order, partials);
    for (int n[KW_MAX_DIRECTIONS] = {0}; n[direction] <= order; n[direction]++)
        derivatives[n[direction]] = partials[kw_partial_at(spline->directions, n[0], n[1], n[2])];
}

kw_bend kw_iso_bend(const kw_spline *spline, int direction, const double *at,
                    const kw_side *sides) {
    kw_vec3 derivatives[KW_SERIES_TERMS] = {{0, 0, 0}};
    kw_bend bend;
    double width = span_width(&spline->axes[direction], at[direction], sides[direction]);
    iso_derivatives(spline, direction, at, sides, 3, derivatives);
    if (kw_bend_of(derivatives, width, &bend))
        return bend;
    iso_derivatives(spline, direction, at, sides, KW_LIMIT_ORDER, derivatives);
    return kw_bend_limit(derivatives, width, sides[direction]);
}

static double piece_width(const kw_curve *curve, double t, kw_side side) {
    if (curve->kind != KW_CURVE_SPLINE)
        return isfinite(kw_width(curve->range)) ? kw_width(curve->range) : 1;
    return span_width(curve->spline->axes, t, side);
}

kw_bend kw_curve_bend(const kw_curve *curve, double t, kw_side side) {
    kw_vec3 derivatives[KW_SERIES_TERMS];
    kw_bend bend;
    side = kw_side_within(curve->range, t, side);
    double width = piece_width(curve, t, side);
    kw_curve_eval(curve, t, side, 3, derivatives);
    if (kw_bend_of(derivatives, width, &bend))
        return bend;
    kw_curve_eval(curve, t, side, KW_LIMIT_ORDER, derivatives);
    return kw_bend_limit(derivatives, width, side);
}

kw_curve_curvature kw_bend_curvature(const kw_bend *bend) {
    double curvature = kw_length(bend->curvature);
    kw_curve_curvature result = {bend->point, bend->tangent, KW_NO_VECTOR, curvature, NAN};
    if (curvature > STRAIGHT) {
        result.normal = kw_scale(1 / curvature, bend->curvature);
        result.torsion = kw_dot(kw_cross(bend->tangent, result.normal), bend->rate) / curvature;
    }
    return result;
}
