#include "geom/spline/edit/edit.h"

#include <string.h>

void kw_copy_control_point(kw_spline *to, size_t to_index, const kw_spline *from,
                           size_t from_index) {
    memcpy(kw_control_point(to, to_index), kw_control_point(from, from_index),
           (size_t)from->dimension * sizeof(double));
    if (to->weights)
        to->weights[to_index] = kw_control_weight(from, from_index);
}

double kw_distance_in(int dimension, const double *a, const double *b) {
    double square = 0;
    for (int c = 0; c < dimension; c++)
        square += (a[c] - b[c]) * (a[c] - b[c]);
    return sqrt(square);
}

kw_spline *kw_spline_blank(int directions, const kw_axis *axes, int dimension, bool rational,
                           kw_error *error) {
    kw_spline *spline = kw_spline_over(NULL, directions, axes, dimension, rational);
    if (!spline)
        kw_out_of_memory(error);
    return spline;
}

kw_spline *kw_spline_blank_like(const kw_spline *spline, int direction, kw_axis axis,
                                kw_error *error) {
    kw_axis axes[KW_MAX_DIRECTIONS];
    memcpy(axes, spline->axes, sizeof axes);
    axes[direction] = axis;
    return kw_spline_blank(spline->directions, axes, spline->dimension, spline->weights, error);
}

kw_spline *kw_spline_checked(kw_spline *spline, kw_error *error) {
    kw_error fault;
    if (!spline || kw_spline_check(spline, &fault) == KW_OK)
        return spline;
    kw_error_set(error, fault.status, "the result %s", fault.message);
    kw_spline_free(spline);
    return NULL;
}

kw_spline *kw_spline_copy(const kw_spline *spline, kw_error *error) {
    kw_spline *copy = spline ? kw_spline_clone(NULL, spline) : NULL;
    if (spline && !copy)
        kw_out_of_memory(error);
    return copy;
}

bool kw_push_knot(kw_knot_list *knots, double t, size_t times) {
    for (size_t i = 0; i < times; i++)
        if (!KW_PUSH(knots, t))
            return false;
    return true;
}
