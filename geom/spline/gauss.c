#include "geom/base/error.h"
#include "geom/base/vector.h"
#include "geom/spline/axis.h"

#include <knotwise/basis.h>

enum { MOST_ITERATIONS = 12 };

/* The Legendre polynomial of degree n at x, inside -1 to 1, and its slope. */
static double legendre(int n, double x, double *slope) {
    double value = x, lower = 1;
    for (int k = 2; k <= n; k++) {
        double next = ((2 * k - 1) * x * value - (k - 1) * lower) / k;
        lower = value;
        value = next;
    }
    *slope = n * (lower - x * value) / ((1 - x) * (1 + x));
    return value;
}

/* The rule on -1 to 1, by Newton's method from the roots' asymptotic places. */
static void standard_rule(int count, double *points, double *weights) {
    for (int i = 0; 2 * i < count; i++) {
        double x = 2 * i + 1 == count ? 0 : cos(KW_PI * (i + 0.75) / (count + 0.5)), slope;
        for (int n = 0; n < MOST_ITERATIONS; n++) {
            double value = legendre(count, x, &slope), step = value / slope;
            x -= step;
            if (fabs(step) < 1e-15)
                break;
        }
        legendre(count, x, &slope);
        points[i] = -x;
        points[count - 1 - i] = x;
        weights[i] = weights[count - 1 - i] = 2 / ((1 - x) * (1 + x) * slope * slope);
    }
}

kw_status kw_axis_gauss_points(const kw_axis *axis, int per_span, double *points, double *weights,
                               kw_error *error) {
    if (per_span < 1 || per_span > KW_MAX_GAUSS_POINTS)
        return KW_FAIL(error, per_span < 1 ? KW_ERROR_ARGUMENT : KW_ERROR_LIMIT,
                       "a Gauss rule has from 1 to %d points, not %d", KW_MAX_GAUSS_POINTS,
                       per_span);
    kw_error fault;
    if (kw_axis_check(axis, 0, &fault))
        return KW_FAIL(error, fault.status, "the axis %s", fault.message);
    double roots[KW_MAX_GAUSS_POINTS] = {0}, shares[KW_MAX_GAUSS_POINTS] = {0};
    standard_rule(per_span, roots, shares);
    for (size_t span = (size_t)axis->degree; span < kw_axis_point_count(axis); span++) {
        double low = axis->knots[span], half = (axis->knots[span + 1] - low) / 2;
        for (int i = 0; i < per_span && low < axis->knots[span + 1]; i++) {
            *points++ = (low + half) + half * roots[i];
            *weights++ = half * shares[i];
        }
    }
    return KW_OK;
}

kw_status kw_gauss_rule(int count, kw_interval range, double *points, double *weights,
                        kw_error *error) {
    if (kw_range_check(range, error))
        return KW_ERROR_ARGUMENT;
    kw_axis one_span = {0, 2, (const double[]){range.low, range.high}};
    return kw_axis_gauss_points(&one_span, count, points, weights, error);
}

size_t kw_axis_span_count(const kw_axis *axis) {
    size_t count = 0;
    for (size_t span = (size_t)axis->degree; span < kw_axis_point_count(axis); span++)
        count += axis->knots[span] < axis->knots[span + 1];
    return count;
}
