/* Splines with one direction more than those they are made from. */
#include "geom/spline/make/make.h"

#include <float.h>

/* Knots of two profiles this close, beside the size of the domain's ends, differ only by the
 * rounding of scaling one domain to the other. */
static const double SAME_KNOT = 8 * DBL_EPSILON;

static bool can_sweep(const kw_spline *profile, kw_error *error) {
    if (profile && profile->directions == KW_MAX_DIRECTIONS)
        kw_error_set(error, KW_ERROR_ARGUMENT, "a volume cannot gain a fourth direction");
    return profile && profile->directions < KW_MAX_DIRECTIONS;
}

/* Between two splines with the same axes. */
static kw_spline *straight_between(const kw_spline *from, const kw_spline *to, kw_error *error) {
    kw_axis axes[] = {from->axes[0], from->axes[1], from->axes[2]};
    axes[from->directions] = (kw_axis){1, 4, (const double[]){0, 0, 1, 1}};
    kw_spline *made = kw_spline_blank(from->directions + 1, axes, from->dimension,
                                      from->weights || to->weights, error);
    const size_t count = kw_spline_point_count(from);
    for (size_t i = 0; made && i < count; i++) {
        kw_copy_control_point(made, i, from, i);
        kw_copy_control_point(made, count + i, to, i);
        /* A common factor in one profile's weights changes only the pace between the two. */
        if (made->weights)
            made->weights[count + i] *= kw_control_weight(from, 0) / kw_control_weight(to, 0);
    }
    return made;
}

kw_spline *kw_make_extruded(const kw_spline *profile, kw_vec3 along, kw_error *error) {
    if (!can_sweep(profile, error) || !kw_is_in_space(profile, error))
        return NULL;
    kw_spline *made = straight_between(profile, profile, error);
    const size_t count = kw_spline_point_count(profile);
    for (size_t i = count; made && i < 2 * count; i++)
        kw_store3(made->points + 3 * i, kw_add(kw_load3(made->points + 3 * i), along));
    return kw_spline_checked(made, error);
}

/* Lists the knots of two clamped axes of one degree and domain, each as often as either has it, and
 * moves those of the second onto those of the first that they all but equal. */
static bool merge_knots(const kw_axis *first, size_t count, double *second, kw_knot_list *merged) {
    kw_interval domain = kw_axis_domain(first);
    const double near = SAME_KNOT * kw_max(fabs(domain.low), fabs(domain.high));
    for (size_t k = 0; k < count; k++) {
        const double *span = first->knots + kw_axis_span(first, second[k], KW_RIGHT);
        double nearest = second[k] - span[0] < span[1] - second[k] ? span[0] : span[1];
        if (fabs(nearest - second[k]) <= near && nearest > domain.low && nearest < domain.high)
            second[k] = nearest;
    }
    for (size_t i = 0, k = 0; i < first->knot_count || k < count;) {
        double a = i < first->knot_count ? first->knots[i] : INFINITY;
        double b = k < count ? second[k] : INFINITY;
        i += a <= b;
        k += b <= a;
        if (!KW_PUSH(merged, kw_min(a, b)))
            return false;
    }
    return true;
}

/* Replaces both splines by ones with the same axis in this direction; by NULL on failure. */
static void share_axis(kw_spline **pair, int direction, kw_error *error) {
    const int degrees[] = {pair[0]->axes[direction].degree, pair[1]->axes[direction].degree};
    const int degree = degrees[degrees[1] > degrees[0]];
    kw_interval domain = kw_axis_domain(&pair[0]->axes[direction]);
    pair[1] = kw_spline_replace(pair[1], kw_spline_with_domain(pair[1], direction, domain, error));
    for (int n = 0; n < 2; n++)
        pair[n] = kw_spline_replace(
            pair[n], kw_spline_elevate(pair[n], direction, degree - degrees[n], error));
    if (!pair[0] || !pair[1])
        return;
    kw_knot_list knots = {0};
    bool whole = merge_knots(&pair[0]->axes[direction], pair[1]->axes[direction].knot_count,
                             kw_spline_knots(pair[1], direction), &knots);
    if (!whole)
        kw_out_of_memory(error);
    kw_axis shared = {degree, knots.count, knots.items};
    for (int n = 0; n < 2; n++)
        pair[n] = kw_spline_replace(
            pair[n], whole ? kw_spline_rebase(pair[n], direction, shared, error) : NULL);
    free(knots.items);
}

kw_spline *kw_make_ruled(const kw_spline *from, const kw_spline *to, kw_error *error) {
    if (!can_sweep(from, error) || !can_sweep(to, error))
        return NULL;
    if (from->directions != to->directions || from->dimension != to->dimension) {
        kw_error_set(error, KW_ERROR_ARGUMENT,
                     "the profiles have %d and %d directions, and dimensions %d and %d; they must "
                     "agree",
                     from->directions, to->directions, from->dimension, to->dimension);
        return NULL;
    }
    kw_spline *pair[] = {kw_spline_copy(from, error), kw_spline_copy(to, error)};
    for (int d = 0; d < from->directions && pair[0] && pair[1]; d++)
        share_axis(pair, d, error);
    kw_spline *made = pair[0] && pair[1] ? straight_between(pair[0], pair[1], error) : NULL;
    kw_spline_free(pair[0]);
    kw_spline_free(pair[1]);
    return kw_spline_checked(made, error);
}

kw_spline *kw_spline_turned(const kw_spline *profile, kw_vec3 origin, kw_vec3 axis,
                            const kw_spline *turn, bool turn_first, kw_error *error) {
    if (!turn || !can_sweep(profile, error) || !kw_is_in_space(profile, error))
        return NULL;
    const int direction = turn_first ? 0 : profile->directions;
    kw_axis axes[KW_MAX_DIRECTIONS] = {{0}};
    for (int d = 0; d < profile->directions; d++)
        axes[d + turn_first] = profile->axes[d];
    axes[direction] = turn->axes[0];
    kw_spline *made =
        kw_spline_blank(profile->directions + 1, axes, 3, profile->weights || turn->weights, error);
    if (!made)
        return NULL;
    kw_lines lines = kw_lines_along(made, direction);
    for (size_t line = 0; line < lines.count; line++) {
        kw_vec3 point = kw_load3(profile->points + 3 * line);
        kw_vec3 out = kw_reject(kw_sub(point, origin), axis), around = kw_cross(axis, out);
        for (size_t i = 0; i < lines.length; i++) {
            const double *unit = turn->points + 3 * i;
            size_t index = kw_on_line(lines, line, i);
            kw_store3(made->points + 3 * index,
                      kw_add(point, kw_combine(unit[0] - 1, out, unit[1], around)));
            if (made->weights)
                made->weights[index] =
                    kw_control_weight(profile, line) * kw_control_weight(turn, i);
        }
    }
    return kw_spline_checked(made, error);
}

kw_spline *kw_make_revolved(const kw_spline *profile, kw_vec3 origin, kw_vec3 axis,
                            kw_interval angles, kw_error *error) {
    if (!profile || !kw_is_size("length of the axis", kw_length(axis), error))
        return NULL;
    kw_spline *turn = kw_make_arc(NULL, 1, angles, error);
    return kw_spline_replace(turn,
                             kw_spline_turned(profile, origin, kw_unit(axis), turn, false, error));
}
