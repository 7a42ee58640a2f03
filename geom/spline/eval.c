/* The general evaluator: any number of directions, any dimension, any order.
 *
 * Control points are taken relative to the one with the largest basis function. That keeps the
 * digits that a model far from the origin would lose, makes a clamped end exactly its control
 * point, and makes the derivative along a collapsed edge exactly zero. */
#include "geom/base/error.h"
#include "geom/spline/partials.h"
#include "geom/spline/spline.h"

#include <string.h>

enum { MAX_WIDTH = KW_MAX_DEGREE + 1, LANES = 3 };

/* Up to three weighted coordinates, and the weight. */
typedef struct homogeneous {
    double at[LANES + 1];
} homogeneous;

typedef struct local_basis {
    int width, order; /* functions alive, and the highest derivative that is not zero */
    size_t first, largest;
    double values[MAX_WIDTH * MAX_WIDTH];
} local_basis;

/* Some coordinates of a spline, at one place. */
typedef struct pass {
    const kw_spline *spline;
    const local_basis *bases;
    int order;
    size_t coordinate, lanes;
    const double *origin;
} pass;

static void find_basis(const kw_spline *spline, int direction, const double *at,
                       const kw_side *sides, int order, local_basis *basis) {
    if (direction >= spline->directions) {
        basis->width = 1;
        basis->order = 0;
        basis->first = basis->largest = 0;
        basis->values[0] = 1;
        return;
    }
    const kw_axis *axis = &spline->axes[direction];
    size_t span = kw_axis_span(axis, at[direction], sides ? sides[direction] : KW_RIGHT);
    basis->width = axis->degree + 1;
    basis->order = order < axis->degree ? order : axis->degree;
    basis->first = span - (size_t)axis->degree;
    kw_axis_basis(axis, span, at[direction], basis->order, basis->values);
    size_t largest = 0;
    for (size_t i = 1; i < (size_t)basis->width; i++)
        if (basis->values[i] > basis->values[largest])
            largest = i;
    basis->largest = basis->first + largest;
}

static homogeneous weighted_sum(const double *factors, const homogeneous *terms, int count) {
    homogeneous sum = {{0}};
    for (int i = 0; i < count; i++)
        for (int c = 0; c <= LANES; c++)
            sum.at[c] += factors[i] * terms[i].at[c];
    return sum;
}

/* Sums one layer of the net along u: derivative a of row j goes to rows[a * width in v + j]. */
static void sum_rows(const pass *p, size_t layer, homogeneous *rows) {
    const kw_spline *spline = p->spline;
    const local_basis *u = &p->bases[0], *v = &p->bases[1];
    for (int j = 0; j < v->width; j++) {
        size_t start =
            u->first + spline->counts[0] * (v->first + (size_t)j + spline->counts[1] * layer);
        homogeneous row[MAX_WIDTH];
        for (int i = 0; i < u->width; i++) {
            size_t index = start + (size_t)i;
            const double *point =
                spline->points + index * (size_t)spline->dimension + p->coordinate;
            double weight = spline->weights ? spline->weights[index] : 1;
            for (size_t c = 0; c < LANES; c++)
                row[i].at[c] = c < p->lanes ? weight * (point[c] - p->origin[c]) : 0;
            row[i].at[LANES] = weight;
        }
        for (int a = 0; a <= u->order; a++)
            rows[a * v->width + j] = weighted_sum(u->values + a * u->width, row, u->width);
    }
}

static void add_layer(const pass *p, int layer, double *partials, double *weights) {
    const local_basis *u = &p->bases[0], *v = &p->bases[1], *w = &p->bases[2];
    homogeneous rows[MAX_WIDTH * MAX_WIDTH];
    sum_rows(p, w->first + (size_t)layer, rows);
    for (int a = 0; a <= u->order; a++)
        for (int b = 0; b <= v->order && a + b <= p->order; b++) {
            homogeneous sum = weighted_sum(v->values + b * v->width, rows + a * v->width, v->width);
            for (int k = 0; k <= w->order && a + b + k <= p->order; k++) {
                size_t n = (size_t)kw_partial_at(p->spline->directions, a, b, k);
                double factor = w->values[k * w->width + layer];
                for (size_t c = 0; c < p->lanes; c++)
                    partials[n * (size_t)p->spline->dimension + c] += factor * sum.at[c];
                weights[n] += factor * sum.at[LANES];
            }
        }
}

void kw_spline_partials(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                        double *partials) {
    local_basis bases[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        find_basis(spline, d, at, sides, order, &bases[d]);
    size_t dimension = (size_t)spline->dimension;
    size_t count = (size_t)kw_partial_at(spline->directions, order + 1, 0, 0);
    size_t nearest = bases[0].largest +
                     spline->counts[0] * (bases[1].largest + spline->counts[1] * bases[2].largest);
    const double *origin = spline->points + nearest * dimension;
    double weights[KW_MAX_PARTIALS];
    memset(partials, 0, count * dimension * sizeof *partials);
    for (size_t c = 0; c < dimension; c += LANES) {
        pass p = {spline,    bases, order, c, dimension - c < LANES ? dimension - c : LANES,
                  origin + c};
        memset(weights, 0, count * sizeof *weights);
        for (int layer = 0; layer < bases[2].width; layer++)
            add_layer(&p, layer, partials + c, weights);
    }
    if (spline->weights)
        kw_partials_divide(spline->directions, order, partials, dimension, dimension, weights);
    for (size_t c = 0; c < dimension; c++)
        partials[c] += origin[c];
}

kw_status kw_order_check(int order, kw_error *error) {
    if (order < 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "order %d is negative", order);
    if (order > KW_MAX_ORDER)
        return KW_FAIL(error, KW_ERROR_LIMIT, "order %d is past the limit of %d", order,
                       KW_MAX_ORDER);
    return KW_OK;
}

kw_status kw_spline_eval(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                         double *partials, kw_error *error) {
    kw_status status = kw_order_check(order, error);
    double inside[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < spline->directions && status == KW_OK; d++) {
        inside[d] = at[d];
        status = kw_parameter_check(kw_axis_domain(&spline->axes[d]), d, &inside[d], error);
    }
    if (status == KW_OK)
        kw_spline_partials(spline, inside, sides, order, partials);
    return status;
}
