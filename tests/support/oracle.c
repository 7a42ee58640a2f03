#include "tests/support/oracle.h"

#include "tests/support/check.h"

#include <string.h>

enum { TERMS = ORACLE_MAX_ORDER + 1 };

/* Taylor coefficients in three variables. */
typedef long double series[TERMS][TERMS][TERMS];

static void random_knots(uint64_t *seed, const kw_axis *axis, double *knots, bool unclamped) {
    size_t degree = (size_t)axis->degree, points = kw_axis_point_count(axis), run = 1;
    knots[0] = random_real(seed, -2, 2);
    for (size_t i = 1; i < axis->knot_count; i++) {
        bool outside = i <= degree || i > points, interior = i > degree + 1 && i < points;
        bool repeat =
            outside ? !unclamped : interior && run < degree && random_int(seed, 0, 2) == 0;
        run = repeat ? run + 1 : 1;
        knots[i] = knots[i - 1] + (repeat ? 0 : random_real(seed, 0.4, 1.5));
    }
}

kw_spline *random_spline(uint64_t *seed, spline_recipe recipe) {
    int degrees[KW_MAX_DIRECTIONS] = {0};
    size_t counts[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < recipe.directions; d++) {
        degrees[d] = random_int(seed, 1, recipe.most_degree);
        counts[d] = (size_t)degrees[d] + (size_t)random_int(seed, 1, 5);
    }
    kw_spline *spline = kw_spline_alloc(NULL, recipe.directions, degrees, counts, recipe.dimension,
                                        recipe.rational);
    assert_non_null(spline);
    for (int d = 0; d < recipe.directions; d++)
        random_knots(seed, &spline->axes[d], kw_spline_knots(spline, d), recipe.unclamped);
    size_t count = kw_spline_point_count(spline);
    for (size_t i = 0; i < count * (size_t)recipe.dimension; i++)
        spline->points[i] = random_real(seed, -10, 10);
    for (size_t i = 0; recipe.rational && i < count; i++)
        spline->weights[i] = random_real(seed, 0.5, 2);
    return spline;
}

void random_place(uint64_t *seed, const kw_spline *spline, double *at) {
    for (int d = 0; d < spline->directions; d++) {
        const kw_axis *axis = &spline->axes[d];
        int last = (int)spline->counts[d];
        at[d] = random_int(seed, 0, 2)
                    ? random_real(seed, axis->knots[axis->degree], axis->knots[last])
                    : axis->knots[random_int(seed, axis->degree, last)];
    }
}

/* The series about t of basis function i of degree p. */
static void basis_series(const double *knots, size_t i, size_t p, double t, bool left,
                         long double *out) {
    memset(out, 0, TERMS * sizeof *out);
    if (left ? t <= knots[i] || t > knots[i + p + 1] : t < knots[i] || t >= knots[i + p + 1])
        return;
    out[0] = p == 0;
    for (size_t half = 0; half < 2 && p > 0; half++) {
        long double zero = knots[half ? i + p + 1 : i], one = knots[half ? i + 1 : i + p],
                    lower[TERMS];
        if (zero == one)
            continue;
        basis_series(knots, i + half, p - 1, t, left, lower);
        for (int k = 0; k < TERMS; k++)
            out[k] += ((t - zero) * lower[k] + (k ? lower[k - 1] : 0)) / (one - zero);
    }
}

static void add_point(const kw_spline *spline, size_t index, const double *at, const kw_side *sides,
                      int order, long double value, series sum) {
    long double basis[KW_MAX_DIRECTIONS][TERMS] = {{1}, {1}, {1}};
    for (int d = 0; d < spline->directions; index /= spline->counts[d++]) {
        const kw_axis *axis = &spline->axes[d];
        bool left = at[d] == axis->knots[spline->counts[d]] ||
                    (sides && sides[d] == KW_LEFT && at[d] > axis->knots[axis->degree]);
        basis_series(axis->knots, index % spline->counts[d], (size_t)axis->degree, at[d], left,
                     basis[d]);
    }
    for (int i = 0; i <= order; i++)
        for (int j = 0; i + j <= order && basis[0][i] != 0; j++)
            for (int k = 0; i + j + k <= order && basis[1][j] != 0; k++)
                sum[i][j][k] += value * basis[0][i] * basis[1][j] * basis[2][k];
}

/* Long division: settles one coefficient, and takes its multiple of the divisor from the rest. */
static void divide_term(series top, series bottom, int i, int j, int k, int order) {
    long double quotient = top[i][j][k] / bottom[0][0][0];
    for (int a = i; a <= order; a++)
        for (int b = j; a + b <= order; b++)
            for (int c = k; a + b + c <= order; c++)
                top[a][b][c] -= quotient * bottom[a - i][b - j][c - k];
    top[i][j][k] = quotient;
}

void oracle_partials(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                     double *partials) {
    size_t dimension = (size_t)spline->dimension;
    for (size_t c = 0; c < dimension; c++) {
        series top = {{{0}}}, bottom = {{{0}}};
        for (size_t n = 0; n < kw_spline_point_count(spline); n++) {
            long double weight = spline->weights ? spline->weights[n] : 1;
            add_point(spline, n, at, sides, order, weight * spline->points[n * dimension + c], top);
            add_point(spline, n, at, sides, order, weight, bottom);
        }
        size_t place = c;
        for (int total = 0; total <= order; total++)
            for (int i = total; i >= 0; i--)
                for (int j = total - i; j >= 0; j--) {
                    int k = total - i - j;
                    if ((k && spline->directions < 3) || (j && spline->directions < 2))
                        continue;
                    divide_term(top, bottom, i, j, k, order);
                    partials[place] =
                        (double)(top[i][j][k] * tgammal(i + 1) * tgammal(j + 1) * tgammal(k + 1));
                    place += dimension;
                }
    }
}
