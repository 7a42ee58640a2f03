/* The general evaluator: any number of directions, any dimension, any order. It is the reference
 * for the kernels, which take over at dimension 3 and low orders.
 *
 * Control points are taken relative to the one with the largest basis function. That keeps the
 * digits that a model far from the origin would lose, makes a clamped end exactly its control
 * point, and makes the derivative along a collapsed edge exactly zero. */
#include "geom/base/error.h"
#include "geom/spline/kernel/kernel.h"
#include "geom/spline/partials.h"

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
    size_t stride; /* between partials */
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
                    partials[n * p->stride + c] += factor * sum.at[c];
                weights[n] += factor * sum.at[LANES];
            }
        }
}

/* The partials, `stride` numbers apart, of as many coordinates from `first` on. */
static void eval_coordinates(const kw_spline *spline, const double *at, const kw_side *sides,
                             int order, size_t first, size_t stride, double *partials) {
    local_basis bases[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        find_basis(spline, d, at, sides, order, &bases[d]);
    size_t dimension = (size_t)spline->dimension;
    size_t width = dimension - first < stride ? dimension - first : stride;
    size_t count = (size_t)kw_partial_at(spline->directions, order + 1, 0, 0);
    size_t nearest = bases[0].largest +
                     spline->counts[0] * (bases[1].largest + spline->counts[1] * bases[2].largest);
    const double *origin = spline->points + nearest * dimension + first;
    double weights[KW_MAX_PARTIALS];
    memset(partials, 0, count * stride * sizeof *partials);
    for (size_t c = 0; c < width; c += LANES) {
        size_t lanes = width - c < LANES ? width - c : LANES;
        pass p = {spline, bases, order, first + c, lanes, stride, origin + c};
        memset(weights, 0, count * sizeof *weights);
        for (int layer = 0; layer < bases[2].width; layer++)
            add_layer(&p, layer, partials + c, weights);
    }
    if (spline->weights)
        kw_partials_divide(spline->directions, order, partials, width, stride, weights);
    for (size_t c = 0; c < width; c++)
        partials[c] += origin[c];
}

void kw_spline_partials_general(const kw_spline *spline, const double *at, const kw_side *sides,
                                int order, double *partials) {
    eval_coordinates(spline, at, sides, order, 0, (size_t)spline->dimension, partials);
}

void kw_spline_partials_of_three(const kw_spline *spline, const double *at, const kw_side *sides,
                                 int order, size_t first, double *partials) {
    eval_coordinates(spline, at, sides, order, first, 3, partials);
}

void kw_spline_partials(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                        double *partials) {
    /* One place has no use for eight lanes. */
    const kw_kernel *kernel = kw_kernel_for(kw_widest_path(KW_AVX2));
    kw_kernel_job job = kw_kernel_job_of(spline, sides, order);
    if (!kw_kernel_takes(spline, order) || !kernel->place(&job, at, partials))
        kw_spline_partials_general(spline, at, sides, order, partials);
}

kw_status kw_direction_check(const kw_spline *spline, int direction, kw_error *error) {
    if (direction < 0 || direction >= spline->directions)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the spline has no direction %d; its last is %d",
                       direction, spline->directions - 1);
    return KW_OK;
}

kw_status kw_place_check(const kw_spline *spline, const double *at, double *inside,
                         kw_error *error) {
    kw_status status = KW_OK;
    for (int d = 0; d < spline->directions && status == KW_OK; d++) {
        inside[d] = at[d];
        status = kw_parameter_check(kw_axis_domain(&spline->axes[d]), d, &inside[d], error);
    }
    return status;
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
    if (status == KW_OK)
        status = kw_place_check(spline, at, inside, error);
    if (status == KW_OK)
        kw_spline_partials(spline, inside, sides, order, partials);
    return status;
}
