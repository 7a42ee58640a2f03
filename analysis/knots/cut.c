#include "analysis/knots/cut.h"

#include <string.h>

/* Derivatives that agree to this share of their size are equal, whatever the file printed: no
 * modelling system promises more. Those that differ by more than the second share are not, however
 * few digits it printed. */
static const double ALWAYS_EQUAL = 1e-6, NEVER_EQUAL = 1e-3;
/* A limit looks past so many spans on which a curve stands still. */
enum { MOST_STILL_SPANS = 64 };

bool kw_is_rational(const kw_spline *spline) {
    size_t count = spline->weights ? kw_spline_point_count(spline) : 0;
    for (size_t i = 1; i < count; i++)
        if (spline->weights[i] != spline->weights[0])
            return true;
    return false;
}

void kw_cut_prepare(kw_cut *cut, int order) {
    const kw_axis *axis = &cut->spline->axes[cut->direction];
    int degree = axis->degree, width = degree + 1;
    cut->order = order < 3 ? 3 : order;
    for (int side = 0; side < 2; side++) {
        size_t span = cut->site.spans[side];
        int own = cut->order < degree ? cut->order : degree;
        kw_axis_basis(axis, span, cut->site.at[side], own, cut->basis[side]);
        for (int n = (own + 1) * width; n < (cut->order + 1) * width; n++)
            cut->basis[side][n] = 0;
        cut->widths[side] = axis->knots[span + 1] - axis->knots[span];
    }
    size_t row = cut->site.spans[KW_RIGHT] - (size_t)degree;
    cut->origin = kw_net_point(cut->spline, row * kw_net_stride(cut->spline, cut->direction));
}

static void sum_side(const kw_cut *cut, size_t start, kw_side side, int first, kw_quad *quads) {
    const kw_spline *spline = cut->spline;
    int width = spline->axes[cut->direction].degree + 1;
    size_t stride = kw_net_stride(spline, cut->direction);
    size_t index = start + (cut->site.spans[side] + 1 - (size_t)width) * stride;
    kw_quad points[KW_CUT_WIDTH];
    for (int i = 0; i < width; i++, index += stride) {
        double weight = cut->rational ? spline->weights[index] : 1;
        kw_vec3 point = kw_scale(weight, kw_sub(kw_net_point(spline, index), cut->origin));
        points[i] = (kw_quad){{point.x, point.y, point.z, weight}};
    }
    for (int k = first; k <= cut->order; k++) {
        kw_quad sum = {{0}};
        for (int i = 0; i < width; i++)
            kw_quads_add(&sum, cut->basis[side][k * width + i], &points[i], 1);
        quads[k] = sum;
    }
}

void kw_cut_column(const kw_cut *cut, size_t column, kw_quad *quads) {
    size_t start = kw_column_start(cut->spline, cut->direction, column);
    kw_quad *left = quads + cut->order + 1;
    int shared = cut->site.guaranteed < cut->order ? cut->site.guaranteed : cut->order;
    sum_side(cut, start, KW_RIGHT, 0, quads);
    for (int k = 0; k <= shared; k++)
        left[k] = quads[k];
    sum_side(cut, start, KW_LEFT, shared + 1, left);
}

void kw_column_derivatives(const kw_cut *cut, const kw_quad *quads, kw_side side, int order,
                           kw_vec3 *derivatives) {
    quads += side == KW_LEFT ? cut->order + 1 : 0;
    for (int k = 0; k <= order; k++) {
        derivatives[k] = kw_quad_vector(quads[k]);
        if (!cut->rational)
            continue;
        double binomial = 1;
        for (int j = 1; j <= k; j++) {
            binomial = binomial * (k - j + 1) / j;
            derivatives[k] =
                kw_add_scaled(derivatives[k], -binomial * quads[j].at[3], derivatives[k - j]);
        }
        derivatives[k] = kw_scale(1 / quads[0].at[3], derivatives[k]);
    }
    derivatives[0] = kw_add(derivatives[0], cut->origin);
}

/* The most that derivative k can change, on the two sides together, if no control point moves more
 * than 1. With weights, the quotient rule passes on the changes in lower derivatives too. */
static void find_gain(const kw_cut *cut, const kw_quad *quads, int k, double *gains) {
    int width = cut->spline->axes[cut->direction].degree + 1;
    gains[k] = 0;
    for (int i = k * width; i < (k + 1) * width; i++)
        gains[k] += fabs(cut->basis[KW_RIGHT][i]) + fabs(cut->basis[KW_LEFT][i]);
    double binomial = 1;
    for (int j = 1; cut->rational && j <= k; j++) {
        binomial = binomial * (k - j + 1) / j;
        double slope = kw_max(fabs(quads[j].at[3]), fabs(quads[cut->order + 1 + j].at[3]));
        gains[k] += binomial * slope / quads[0].at[3] * gains[k - j];
    }
}

int kw_column_agreement(const kw_cut *cut, const kw_quad *quads, int known, int most) {
    kw_vec3 left[KW_CUT_WIDTH], right[KW_CUT_WIDTH];
    double gains[KW_CUT_WIDTH];
    if (most <= known)
        return most;
    kw_column_derivatives(cut, quads, KW_LEFT, most, left);
    kw_column_derivatives(cut, quads, KW_RIGHT, most, right);
    double speed = sqrt(kw_max(kw_dot(left[1], left[1]), kw_dot(right[1], right[1])));
    double width = kw_min(cut->widths[0], cut->widths[1]), natural = speed * width;
    double exact = 1e-14 * (kw_length(right[0]) + kw_length(cut->origin));
    double printed =
        cut->rounding.point + speed * (cut->rounding.knot + width * cut->rounding.weight);
    find_gain(cut, quads, 0, gains);
    for (int k = 1; k <= most; k++) {
        natural /= width;
        find_gain(cut, quads, k, gains);
        if (k <= known)
            continue;
        double size = sqrt(kw_max(kw_dot(left[k], left[k]), kw_dot(right[k], right[k])));
        double allowed = ALWAYS_EQUAL * size + exact * gains[k] +
                         kw_min(printed * gains[k], NEVER_EQUAL * kw_max(size, natural));
        if (!(kw_distance(left[k], right[k]) <= allowed))
            return k - 1;
    }
    return most;
}

/* Sums over equal control points leave rounding, where the derivative is truly zero. */
static bool is_rounding(const kw_cut *cut, kw_side side, const kw_vec3 *derivatives) {
    double stride = kw_dot(derivatives[1], derivatives[1]) * cut->widths[side] * cut->widths[side];
    return stride <= 1e-28 * kw_distance_squared(derivatives[0], cut->origin);
}

bool kw_column_stalls(const kw_cut *cut, const kw_quad *quads) {
    kw_vec3 derivatives[4];
    kw_bend bend;
    kw_column_derivatives(cut, quads, KW_RIGHT, 3, derivatives);
    return is_rounding(cut, KW_RIGHT, derivatives) ||
           !kw_bend_of(derivatives, cut->widths[KW_RIGHT], &bend);
}

/* Where the curve stands still for a whole span, as between two equal points of a polyline, the
 * limit is that of the next span on which it moves. */
static kw_bend limit_on(const kw_cut *cut, kw_side side, const double *place) {
    const kw_spline *spline = cut->spline;
    const kw_axis *axis = &spline->axes[cut->direction];
    kw_interval domain = kw_axis_domain(axis);
    double at[KW_MAX_DIRECTIONS] = {0};
    kw_side sides[KW_MAX_DIRECTIONS] = {KW_RIGHT, KW_RIGHT, KW_RIGHT};
    memcpy(at, place, (size_t)spline->directions * sizeof *at);
    sides[cut->direction] = side;
    size_t span = cut->site.spans[side];
    for (int tries = 0;; tries++) {
        double far = axis->knots[span + (side == KW_RIGHT)];
        at[cut->direction] = axis->knots[span + (side == KW_LEFT)];
        kw_bend bend = kw_iso_bend(spline, cut->direction, at, sides);
        if (!isnan(bend.tangent.x) || far == domain.low || far == domain.high ||
            tries == MOST_STILL_SPANS || spline->directions > 1)
            return bend;
        span = kw_axis_span(axis, far, side);
    }
}

kw_jump kw_column_jump(const kw_cut *cut, const kw_quad *quads, const double *at) {
    kw_bend bends[2];
    for (kw_side side = KW_RIGHT; side <= KW_LEFT; side++) {
        kw_vec3 derivatives[4];
        kw_column_derivatives(cut, quads, side, 3, derivatives);
        if (is_rounding(cut, side, derivatives) ||
            !kw_bend_of(derivatives, cut->widths[side], &bends[side]))
            bends[side] = limit_on(cut, side, at);
        bends[side].point = derivatives[0];
    }
    return kw_curve_jump(&bends[KW_LEFT], &bends[KW_RIGHT]);
}
