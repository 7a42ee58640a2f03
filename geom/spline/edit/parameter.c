/* The edits that change what a parameter means, and the derivative by one. */
#include "geom/spline/edit/edit.h"

/* Takes one domain to another, backwards if `start` is above `end`. The ends map exactly, and no
 * knot crosses one. */
static double mapped_knot(double t, kw_interval from, double start, double end) {
    if (t == from.low || t == from.high)
        return t == from.low ? start : end;
    double rate = (end - start) / kw_width(from);
    if (t > from.high)
        return end + rate * (t - from.high);
    double mapped = start + rate * (t - from.low);
    return t < from.low ? mapped : kw_clamp(mapped, kw_between(start, end));
}

kw_spline *kw_spline_with_domain(const kw_spline *spline, int direction, kw_interval domain,
                                 kw_error *error) {
    if (!kw_can_edit(spline, direction, error) || kw_range_check(domain, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    kw_interval old = kw_axis_domain(axis);
    kw_spline *made = kw_spline_copy(spline, error);
    if (!made || (old.low == domain.low && old.high == domain.high))
        return made;
    for (size_t k = 0; k < axis->knot_count; k++)
        kw_spline_knots(made, direction)[k] =
            mapped_knot(axis->knots[k], old, domain.low, domain.high);
    return kw_spline_checked(made, error);
}

kw_spline *kw_spline_reverse(const kw_spline *spline, int direction, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    kw_spline *made = kw_spline_blank_like(spline, direction, *axis, error);
    if (!made)
        return NULL;
    kw_interval domain = kw_axis_domain(axis);
    for (size_t k = 0; k < axis->knot_count; k++)
        kw_spline_knots(made, direction)[axis->knot_count - 1 - k] =
            mapped_knot(axis->knots[k], domain, domain.high, domain.low);
    kw_lines lines = kw_lines_along(spline, direction);
    for (size_t line = 0; line < lines.count; line++)
        for (size_t i = 0; i < lines.length; i++)
            kw_copy_control_point(made, kw_on_line(lines, line, lines.length - 1 - i), spline,
                                  kw_on_line(lines, line, i));
    return kw_spline_checked(made, error);
}

static bool has_equal_weights(const kw_spline *spline, kw_error *error) {
    for (size_t i = 1; spline->weights && i < kw_spline_point_count(spline); i++)
        if (spline->weights[i] != spline->weights[0]) {
            kw_error_set(error, KW_ERROR_GEOMETRY,
                         "only a polynomial spline has a spline of lower degree as its derivative; "
                         "this one has the weights %.16g and %.16g",
                         spline->weights[0], spline->weights[i]);
            return false;
        }
    return true;
}

/* The support of the function of one degree less that lies between control points i and i + 1. */
static double support_between(const kw_axis *axis, size_t i) {
    return axis->knots[i + (size_t)axis->degree + 1] - axis->knots[i + 1];
}

/* Functions with no support, at a jump, are left out with one knot each. */
static void fill_derivative(const kw_spline *spline, int direction, kw_spline *made) {
    const kw_axis *axis = &spline->axes[direction];
    kw_lines old = kw_lines_along(spline, direction), lines = kw_lines_along(made, direction);
    size_t kept = 0;
    for (size_t i = 0; i + 2 < axis->knot_count; i++) {
        bool between_points = i + 1 < old.length;
        if (between_points && support_between(axis, i) == 0)
            continue;
        for (size_t line = 0; line < old.count && between_points; line++) {
            const double *from = kw_control_point(spline, kw_on_line(old, line, i));
            const double *to = kw_control_point(spline, kw_on_line(old, line, i + 1));
            double *slope = kw_control_point(made, kw_on_line(lines, line, kept));
            for (int c = 0; c < spline->dimension; c++)
                slope[c] = axis->degree * (to[c] - from[c]) / support_between(axis, i);
        }
        kw_spline_knots(made, direction)[kept++] = axis->knots[i + 1];
    }
}

kw_spline *kw_spline_derivative(const kw_spline *spline, int direction, kw_error *error) {
    if (!kw_can_edit(spline, direction, error) || !has_equal_weights(spline, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    kw_axis axes[] = {spline->axes[0], spline->axes[1], spline->axes[2]};
    if (axis->degree > 0) {
        axes[direction] = (kw_axis){axis->degree - 1, axis->knot_count - 2, NULL};
        for (size_t i = 0; i + 1 < spline->counts[direction]; i++)
            axes[direction].knot_count -= support_between(axis, i) == 0;
    }
    kw_spline *made = kw_spline_blank(spline->directions, axes, spline->dimension, false, error);
    if (made && axis->degree > 0)
        fill_derivative(spline, direction, made);
    return kw_spline_checked(made, error);
}
