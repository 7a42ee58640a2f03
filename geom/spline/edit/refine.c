/* The edits that keep the shape and only choose a finer axis. */
#include "geom/spline/edit/edit.h"

/* Takes the knots; `whole` is false if memory ran out while they were listed. */
static kw_spline *over_knots(const kw_spline *spline, int direction, int degree,
                             kw_knot_list *knots, bool whole, kw_error *error) {
    kw_spline *made = NULL;
    if (whole)
        made = kw_spline_rebase(spline, direction, (kw_axis){degree, knots->count, knots->items},
                                error);
    else
        kw_out_of_memory(error);
    free(knots->items);
    return made;
}

static kw_status check_new_knots(const kw_axis *axis, int direction, size_t count,
                                 const double *knots, kw_error *error) {
    kw_status status = kw_parameters_check(axis, direction, count, knots, 1, error);
    kw_interval domain = kw_axis_domain(axis);
    for (size_t i = 0, run = 0; i < count && status == KW_OK; i++) {
        double t = kw_clamp(knots[i], domain);
        if (i > 0 && knots[i] < knots[i - 1])
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "new knot %zu is %.16g after %.16g; knots must not decrease", i,
                           knots[i], knots[i - 1]);
        run = 1 +
              (i > 0 && t == kw_clamp(knots[i - 1], domain) ? run : kw_axis_multiplicity(axis, t));
        if (run > (size_t)axis->degree + 1)
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "knot %.16g in %s would have multiplicity %zu; degree %d allows %d", t,
                           kw_direction_name(direction), run, axis->degree, axis->degree + 1);
    }
    return status;
}

kw_spline *kw_spline_refine(const kw_spline *spline, int direction, size_t count,
                            const double *knots, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    if (check_new_knots(axis, direction, count, knots, error))
        return NULL;
    kw_interval domain = kw_axis_domain(axis);
    kw_knot_list merged = {0};
    bool whole = KW_RESERVE(&merged, axis->knot_count + count);
    for (size_t old = 0, added = 0; whole && old + added < axis->knot_count + count;) {
        double t = added < count ? kw_clamp(knots[added], domain) : INFINITY;
        if (old < axis->knot_count && axis->knots[old] <= t)
            t = axis->knots[old++];
        else
            added++;
        whole = KW_PUSH(&merged, t);
    }
    return over_knots(spline, direction, axis->degree, &merged, whole, error);
}

kw_spline *kw_spline_insert_knot(const kw_spline *spline, int direction, double t, int times,
                                 kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    int most = spline->axes[direction].degree + 1;
    if (times < 0 || times > most) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "a knot can be inserted 0 to %d times here, not %d",
                     most, times);
        return NULL;
    }
    double knots[KW_MAX_DEGREE + 1] = {0};
    for (int i = 0; i < times; i++)
        knots[i] = t;
    return kw_spline_refine(spline, direction, (size_t)times, knots, error);
}

/* Over a range, clamped, with the degree raised, and each knot inside given `extra` more
 * multiplicity, up to the new degree + 1. */
static kw_spline *clamped(const kw_spline *spline, int direction, kw_interval range, int raise,
                          int extra, kw_error *error) {
    const kw_axis *axis = &spline->axes[direction];
    const size_t full = (size_t)(axis->degree + raise) + 1;
    kw_knot_list knots = {0};
    bool whole = kw_push_knot(&knots, range.low, full);
    for (size_t i = kw_axis_span(axis, range.low, KW_RIGHT) + 1;
         whole && axis->knots[i] < range.high;) {
        double t = axis->knots[i];
        size_t multiplicity = (size_t)extra;
        for (; axis->knots[i] == t; i++)
            multiplicity++;
        whole = kw_push_knot(&knots, t, multiplicity < full ? multiplicity : full);
    }
    whole = whole && kw_push_knot(&knots, range.high, full);
    return over_knots(spline, direction, axis->degree + raise, &knots, whole, error);
}

kw_spline *kw_spline_elevate(const kw_spline *spline, int direction, int by, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    if (by < 0 || by > KW_MAX_DEGREE - axis->degree) {
        kw_error_set(error, by < 0 ? KW_ERROR_ARGUMENT : KW_ERROR_LIMIT,
                     "degree %d in %s cannot be raised by %d; it can rise to %d", axis->degree,
                     kw_direction_name(direction), by, KW_MAX_DEGREE);
        return NULL;
    }
    return clamped(spline, direction, kw_axis_domain(axis), by, by, error);
}

kw_spline *kw_spline_clamp(const kw_spline *spline, int direction, kw_error *error) {
    return kw_spline_elevate(spline, direction, 0, error);
}

kw_spline *kw_spline_bezier(const kw_spline *spline, int direction, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    return clamped(spline, direction, kw_axis_domain(axis), 0, axis->degree, error);
}

kw_spline *kw_spline_part(const kw_spline *spline, int direction, kw_interval range,
                          kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    kw_interval domain = kw_axis_domain(&spline->axes[direction]);
    if (kw_parameter_check(domain, direction, &range.low, error) ||
        kw_parameter_check(domain, direction, &range.high, error) || kw_range_check(range, error))
        return NULL;
    return clamped(spline, direction, range, 0, 0, error);
}

kw_status kw_spline_split(const kw_spline *spline, int direction, double t, kw_spline **low,
                          kw_spline **high, kw_error *error) {
    *low = *high = NULL;
    if (!kw_can_edit(spline, direction, error))
        return KW_ERROR_ARGUMENT;
    kw_interval domain = kw_axis_domain(&spline->axes[direction]);
    if (!(t > domain.low && t < domain.high))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "%s = %.16g is not strictly inside the domain, %.16g to %.16g",
                       kw_direction_name(direction), t, domain.low, domain.high);
    kw_error fault;
    *low = clamped(spline, direction, (kw_interval){domain.low, t}, 0, 0, &fault);
    *high = *low ? clamped(spline, direction, (kw_interval){t, domain.high}, 0, 0, &fault) : NULL;
    if (*high)
        return KW_OK;
    *low = kw_spline_replace(*low, NULL);
    return KW_FAIL(error, fault.status, "%s", fault.message);
}
