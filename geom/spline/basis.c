#include "geom/base/error.h"
#include "geom/base/vector.h"
#include "geom/spline/partials.h"
#include "geom/spline/spline.h"

#include <knotwise/basis.h>

#include <string.h>

enum { MAX_WIDTH = KW_MAX_DEGREE + 1 };

/* An absent direction has one function, which is 1. */
typedef struct axis_basis {
    size_t first, width;
    int order; /* the highest derivative that is not zero */
    double values[MAX_WIDTH * MAX_WIDTH];
} axis_basis;

size_t kw_basis_count(const kw_spline *spline) {
    size_t count = 1;
    for (int d = 0; d < spline->directions; d++)
        count *= (size_t)spline->axes[d].degree + 1;
    return count;
}

/* Returns the number of the first function. */
static size_t fill_axis(const kw_axis *axis, double t, kw_side side, int order, double *values) {
    t = kw_clamp(t, kw_axis_domain(axis));
    size_t span = kw_axis_span(axis, t, side);
    kw_axis_basis(axis, span, t, order < axis->degree ? order : axis->degree, values);
    return span - (size_t)axis->degree;
}

static void find_bases(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                       axis_basis *bases) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        axis_basis *basis = &bases[d];
        int degree = d < spline->directions ? spline->axes[d].degree : 0;
        basis->width = (size_t)degree + 1;
        basis->order = order < degree ? order : degree;
        basis->values[0] = 1;
        basis->first = 0;
        if (d < spline->directions)
            basis->first = fill_axis(&spline->axes[d], at[d], sides ? sides[d] : KW_RIGHT, order,
                                     basis->values);
    }
}

/* The first control point of the row along u that has functions j in v and k in w. */
static size_t row_start(const kw_spline *spline, const axis_basis *bases, size_t j, size_t k) {
    return bases[0].first +
           spline->counts[0] * (bases[1].first + j + spline->counts[1] * (bases[2].first + k));
}

/* One partial of each product of B-splines, times its weight. Returns their sum. */
static double fill_products(const kw_spline *spline, const axis_basis *bases, const int *powers,
                            double *values) {
    const double *rows[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        if (powers[d] > bases[d].order) {
            memset(values, 0, bases[0].width * bases[1].width * bases[2].width * sizeof *values);
            return 0;
        }
        rows[d] = bases[d].values + (size_t)powers[d] * bases[d].width;
    }
    double sum = 0;
    for (size_t k = 0; k < bases[2].width; k++)
        for (size_t j = 0; j < bases[1].width; j++, values += bases[0].width) {
            double across = rows[1][j] * rows[2][k], row_sum = 0;
            size_t start = row_start(spline, bases, j, k);
            for (size_t i = 0; i < bases[0].width; i++) {
                /* Adding zero turns -0 into 0. */
                values[i] =
                    rows[0][i] * across * (spline->weights ? spline->weights[start + i] : 1) + 0.0;
                row_sum += values[i];
            }
            sum += row_sum;
        }
    return sum;
}

static void eval_place(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                       size_t *indices, double *values) {
    axis_basis bases[KW_MAX_DIRECTIONS];
    find_bases(spline, at, sides, order, bases);
    for (size_t k = 0; indices && k < bases[2].width; k++)
        for (size_t j = 0; j < bases[1].width; j++)
            for (size_t i = 0; i < bases[0].width; i++)
                *indices++ = row_start(spline, bases, j, k) + i;
    double divisor[KW_MAX_PARTIALS];
    int powers[KW_MAX_DIRECTIONS] = {0};
    size_t alive = kw_basis_count(spline), count = kw_partial_count(spline->directions, order);
    for (size_t n = 0; n < count; n++, kw_partial_next(spline->directions, powers))
        divisor[n] = fill_products(spline, bases, powers, values + n * alive);
    if (spline->weights)
        kw_partials_divide(spline->directions, order, values, alive, alive, divisor);
}

kw_status kw_basis_eval_points(const kw_spline *spline, size_t count, const double *at,
                               const kw_side *sides, int order, size_t *indices, double *values,
                               kw_error *error) {
    size_t directions = (size_t)spline->directions, alive = kw_basis_count(spline);
    kw_status status = kw_order_check(order, error);
    for (int d = 0; d < spline->directions && count > 0 && status == KW_OK; d++)
        status = kw_parameters_check(&spline->axes[d], d, count, at + d, directions, error);
    size_t numbers = alive * kw_partial_count(spline->directions, order);
    for (size_t n = 0; n < count && status == KW_OK; n++)
        eval_place(spline, at + n * directions, sides, order, indices ? indices + n * alive : NULL,
                   values + n * numbers);
    return status;
}

kw_status kw_basis_eval(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                        size_t *indices, double *values, kw_error *error) {
    return kw_basis_eval_points(spline, 1, at, sides, order, indices, values, error);
}

kw_status kw_basis_eval_axis(const kw_spline *spline, int direction, double t, kw_side side,
                             int order, size_t *first, double *values, kw_error *error) {
    kw_status status = kw_direction_check(spline, direction, error);
    if (status == KW_OK)
        status = kw_order_check(order, error);
    if (status == KW_OK)
        status = kw_parameters_check(&spline->axes[direction], direction, 1, &t, 1, error);
    if (status != KW_OK)
        return status;
    const kw_axis *axis = &spline->axes[direction];
    memset(values, 0, (size_t)(order + 1) * (size_t)(axis->degree + 1) * sizeof *values);
    size_t alive_from = fill_axis(axis, t, side, order, values);
    if (first)
        *first = alive_from;
    return KW_OK;
}
