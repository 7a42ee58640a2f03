#include "geom/spline/edit/edit.h"

#include <string.h>

/* Weights whose ratios differ by less than this describe the same curve, to rounding. */
static const double SAME_RATIO = 1e-13;

/* The factor that makes a piece's first weights the last ones of the piece before. */
static double weight_factor(const kw_spline *before, const kw_spline *after, int direction) {
    kw_lines lines = kw_lines_along(before, direction);
    return kw_control_weight(before, kw_on_line(lines, 0, lines.length - 1)) /
           kw_control_weight(after, 0);
}

/* How far apart two ends are; infinite if they cannot share their control points. */
static double gap_between(const kw_spline *before, const kw_spline *after, int direction) {
    kw_lines ends = kw_lines_along(before, direction), starts = kw_lines_along(after, direction);
    double factor = weight_factor(before, after, direction), gap = 0;
    if (before->axes[direction].degree == 0)
        return INFINITY;
    for (size_t line = 0; line < ends.count; line++) {
        size_t end = kw_on_line(ends, line, ends.length - 1), start = kw_on_line(starts, line, 0);
        double ratio = factor * kw_control_weight(after, start) / kw_control_weight(before, end);
        if (!(fabs(ratio - 1) <= SAME_RATIO))
            return INFINITY;
        gap = kw_max(gap, kw_distance_in(before->dimension, kw_control_point(before, end),
                                         kw_control_point(after, start)));
    }
    return gap;
}

/* Puts a piece's control points from number `at` on. A shared first one moves halfway. */
static void place_piece(kw_spline *whole, int direction, size_t at, const kw_spline *piece,
                        bool shared, double factor) {
    kw_lines lines = kw_lines_along(whole, direction), own = kw_lines_along(piece, direction);
    for (size_t line = 0; line < lines.count; line++) {
        double *end = kw_control_point(whole, kw_on_line(lines, line, at));
        const double *start = kw_control_point(piece, kw_on_line(own, line, 0));
        for (int c = 0; c < piece->dimension && shared; c++)
            end[c] += (start[c] - end[c]) / 2;
        for (size_t i = shared; i < own.length; i++) {
            size_t index = kw_on_line(lines, line, at + i);
            kw_copy_control_point(whole, index, piece, kw_on_line(own, line, i));
            if (whole->weights)
                whole->weights[index] *= factor;
        }
    }
    const kw_axis *axis = &piece->axes[direction];
    memcpy(kw_spline_knots(whole, direction) + at + shared, axis->knots + shared,
           (axis->knot_count - shared) * sizeof(double));
}

kw_spline *kw_spline_join(kw_spline *const *pieces, size_t count, int direction, double tolerance,
                          double *moved, kw_error *error) {
    kw_axis axes[] = {pieces[0]->axes[0], pieces[0]->axes[1], pieces[0]->axes[2]};
    bool rational = pieces[0]->weights;
    axes[direction].knots = NULL;
    for (size_t n = 1; n < count; n++) {
        bool shared = gap_between(pieces[n - 1], pieces[n], direction) <= tolerance;
        axes[direction].knot_count += pieces[n]->counts[direction] - shared;
        rational = rational || pieces[n]->weights;
    }
    kw_spline *whole =
        kw_spline_blank(pieces[0]->directions, axes, pieces[0]->dimension, rational, error);
    double factor = 1;
    *moved = 0;
    for (size_t n = 0, at = 0; whole && n < count; at += pieces[n++]->counts[direction]) {
        double gap = n ? gap_between(pieces[n - 1], pieces[n], direction) : INFINITY;
        bool shared = n && gap <= tolerance;
        factor = shared ? factor * weight_factor(pieces[n - 1], pieces[n], direction) : 1;
        *moved = kw_max(*moved, shared ? gap / 2 : 0);
        at -= shared;
        place_piece(whole, direction, at, pieces[n], shared, factor);
    }
    return kw_spline_checked(whole, error);
}
