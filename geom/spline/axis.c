#include "geom/spline/axis.h"

#include "geom/base/error.h"
#include "geom/base/vector.h"

/* Relative to the size of a range's ends: 2 pi printed to twelve digits is still 2 pi. */
static const double PARAMETER_ROUNDING = 1e-11;

const char *kw_direction_name(int direction) {
    return direction == 0 ? "u" : direction == 1 ? "v" : "w";
}

size_t kw_axis_point_count(const kw_axis *axis) {
    return axis->knot_count - (size_t)axis->degree - 1;
}

kw_interval kw_axis_domain(const kw_axis *axis) {
    return (kw_interval){axis->knots[axis->degree], axis->knots[kw_axis_point_count(axis)]};
}

/* How many of the knots are below t, or at most t. */
static size_t count_before(const double *knots, size_t count, double t, bool or_equal) {
    size_t first = 0;
    while (count > 1) {
        size_t half = count / 2;
        double knot = knots[first + half - 1];
        first += (or_equal ? knot <= t : knot < t) ? half : 0;
        count -= half;
    }
    return first + (count == 1 && (or_equal ? knots[first] <= t : knots[first] < t));
}

size_t kw_axis_span(const kw_axis *axis, double t, kw_side side) {
    size_t first = (size_t)axis->degree, interior = kw_axis_point_count(axis) - first - 1;
    kw_interval domain = kw_axis_domain(axis);
    const double *knots = axis->knots + first + 1;
    if (!(t > domain.low))
        return first + count_before(knots, interior, domain.low, true);
    if (t >= domain.high || side == KW_LEFT)
        return first + count_before(knots, interior, kw_min(t, domain.high), false);
    return first + count_before(knots, interior, t, true);
}

size_t kw_axis_multiplicity(const kw_axis *axis, double t) {
    return count_before(axis->knots, axis->knot_count, t, true) -
           count_before(axis->knots, axis->knot_count, t, false);
}

static kw_status check_degree(int degree, const char *name, kw_error *error) {
    if (degree < 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "has degree %d in %s; a degree is at least 0",
                       degree, name);
    if (degree > KW_MAX_DEGREE)
        return KW_FAIL(error, KW_ERROR_LIMIT, "has degree %d in %s; the limit is %d", degree, name,
                       KW_MAX_DEGREE);
    return KW_OK;
}

kw_status kw_axis_check(const kw_axis *axis, int direction, kw_error *error) {
    const char *name = kw_direction_name(direction);
    kw_status status = check_degree(axis->degree, name, error);
    if (status != KW_OK)
        return status;
    size_t least = 2 * (size_t)axis->degree + 2, count = axis->knots ? axis->knot_count : 0;
    if (count < least || !axis->knots)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "has %zu knots in %s; degree %d needs at least %zu", count, name,
                       axis->degree, least);
    const double *knots = axis->knots;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(knots[i]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "has %g as knot %zu in %s; knots must be finite", knots[i], i, name);
        if (i > 0 && knots[i] < knots[i - 1])
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "has %.16g after %.16g as knot %zu in %s; knots must not decrease",
                           knots[i], knots[i - 1], i, name);
    }
    kw_interval domain = kw_axis_domain(axis);
    if (!(domain.low < domain.high) || !isfinite(knots[count - 1] - knots[0]))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "has the domain %.16g to %.16g in %s; its width must be positive and finite",
                       domain.low, domain.high, name);
    return KW_OK;
}

kw_status kw_axis_check_for(const kw_axis *axis, int direction, size_t point_count,
                            kw_error *error) {
    const char *name = kw_direction_name(direction);
    kw_status status = check_degree(axis->degree, name, error);
    if (status != KW_OK)
        return status;
    size_t order = (size_t)axis->degree + 1;
    if (point_count < order)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "has %zu control points in %s; degree %d needs at least %zu", point_count,
                       name, axis->degree, order);
    if (axis->knot_count != point_count + order)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "has %zu knots in %s; %zu control points of degree %d need %zu",
                       axis->knot_count, name, point_count, axis->degree, point_count + order);
    return kw_axis_check(axis, direction, error);
}

/* Builds the basis a degree at a time. Each function of degree p - 1 feeds two of degree p: by the
 * two shares of its support for a value, or by +-p over its support for a derivative. Row k takes
 * the derivative rule for its last k steps, so it branches off row 0 at degree - k. Every support
 * holds the span, which is not empty, so nothing divides by zero. */
void kw_axis_basis(const kw_axis *axis, size_t span, double t, int order, double *values) {
    const int degree = axis->degree, width = degree + 1;
    values[0] = 1;
    for (int p = 1; p <= degree; p++) {
        const double *starts = axis->knots + span + 1 - p, *ends = axis->knots + span + 1;
        const int branch = degree - p + 1;
        double slopes[KW_MAX_DEGREE], carried = 0;
        for (int i = 0; i < p; i++) {
            double support = ends[i] - starts[i], value = values[i];
            if (branch <= order) {
                values[branch * width + i] = value;
                slopes[i] = p / support;
            }
            values[i] = carried + value * ((ends[i] - t) / support);
            carried = value * ((t - starts[i]) / support);
        }
        values[p] = carried;
        for (int k = branch; k <= order; k++) {
            double *row = values + k * width;
            carried = 0;
            for (int i = 0; i < p; i++) {
                double slope = row[i] * slopes[i];
                row[i] = carried - slope;
                carried = slope;
            }
            row[p] = carried;
        }
    }
}

kw_status kw_range_check(kw_interval range, kw_error *error) {
    if (!(kw_width(range) > 0 && isfinite(kw_width(range))))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the range %.16g to %.16g must have a positive and finite width", range.low,
                       range.high);
    return KW_OK;
}

kw_status kw_parameter_check(kw_interval range, int direction, double *t, kw_error *error) {
    double inside = kw_clamp(*t, range);
    double size = isfinite(kw_width(range)) ? kw_max(fabs(range.low), fabs(range.high)) : 1;
    if (!(fabs(*t - inside) <= PARAMETER_ROUNDING * size))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s = %.16g is outside the domain, %.16g to %.16g",
                       kw_direction_name(direction), *t, range.low, range.high);
    *t = inside;
    return KW_OK;
}

kw_status kw_parameters_check(const kw_axis *axis, int direction, size_t count, const double *at,
                              size_t stride, kw_error *error) {
    kw_interval domain = kw_axis_domain(axis);
    for (size_t n = 0; n < count; n++) {
        double t = at[n * stride];
        if (!(t >= domain.low && t <= domain.high) &&
            kw_parameter_check(domain, direction, &t, error) != KW_OK)
            return KW_ERROR_ARGUMENT;
    }
    return KW_OK;
}
