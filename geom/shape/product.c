#include "geom/shape/product.h"

#include <string.h>

/* One term of Leibniz's sum: partial (i, j) of the first factor, the rest of the second. */
typedef struct term {
    int i, j;
    double in_v, binomial;
} term;

static term first_term(void) {
    return (term){0, 0, 1, 1};
}

static term next_term(term t, const int *n) {
    if (t.i < n[0])
        return (term){t.i + 1, t.j, t.in_v, t.binomial * (n[0] - t.i) / (t.i + 1)};
    double in_v = t.in_v * (n[1] - t.j) / (t.j + 1);
    return (term){0, t.j + 1, in_v, in_v};
}

void kw_partials_normal(int order, const kw_vec3 *surface, kw_vec3 *normal) {
    int n[KW_MAX_DIRECTIONS] = {0};
    for (; n[0] + n[1] <= order; kw_partial_next(2, n)) {
        kw_vec3 sum = {0, 0, 0};
        for (term t = first_term(); t.j <= n[1]; t = next_term(t, n))
            sum = kw_add_scaled(sum, t.binomial,
                                kw_cross(surface[kw_partial_at(2, t.i + 1, t.j, 0)],
                                         surface[kw_partial_at(2, n[0] - t.i, n[1] - t.j + 1, 0)]));
        *normal++ = sum;
    }
}

/* The length L of a vector A has L L = A . A; Leibniz's sum for each side gives L's next partial.
 */
void kw_partials_unit(int directions, int order, kw_vec3 *partials) {
    double length[KW_SURFACE_ROOM];
    memset(length, 0, (size_t)kw_partial_at(directions, order + 1, 0, 0) * sizeof *length);
    length[0] = kw_length(partials[0]);
    int n[KW_MAX_DIRECTIONS] = {1, 0, 0};
    for (int own = 1; n[0] + n[1] <= order; kw_partial_next(directions, n), own++) {
        double rest = 0;
        for (term t = first_term(); t.j <= n[1]; t = next_term(t, n)) {
            int a = kw_partial_at(directions, t.i, t.j, 0);
            int b = kw_partial_at(directions, n[0] - t.i, n[1] - t.j, 0);
            rest += t.binomial * (kw_dot(partials[a], partials[b]) - length[a] * length[b]);
        }
        length[own] = rest / (2 * length[0]);
    }
    kw_partials_divide(directions, order, (double *)partials, 3, 3, length);
}

void kw_derivatives_scale(int order, kw_vec3 *derivatives, const kw_vec3 *factor) {
    for (int n[2] = {order, 0}; n[0] >= 0; n[0]--) {
        kw_vec3 sum = {0, 0, 0};
        for (term t = first_term(); t.j == 0; t = next_term(t, n))
            sum = kw_add_scaled(sum, t.binomial * factor[t.i].x, derivatives[n[0] - t.i]);
        derivatives[n[0]] = sum;
    }
}

/* Multiplies one power series by another that has no constant term, and by a number. */
static void multiply_series(int order, double *series, const double *other, double factor) {
    for (int n = order; n >= 0; n--) {
        double sum = 0;
        for (int k = 1; k <= n; k++)
            sum += other[k] * series[n - k];
        series[n] = factor * sum;
    }
}

/* The chain rule written out, for the orders that projection asks for. */
static void low_derivatives_along(int order, const kw_vec3 *s, const kw_vec3 *pcurve,
                                  kw_vec3 *derivatives) {
    derivatives[0] = s[KW_S];
    if (order < 1)
        return;
    double du = pcurve[1].x, dv = pcurve[1].y;
    derivatives[1] = kw_combine(du, s[KW_SU], dv, s[KW_SV]);
    if (order < 2)
        return;
    kw_vec3 bend =
        kw_add_scaled(kw_combine(du * du, s[KW_SUU], dv * dv, s[KW_SVV]), 2 * du * dv, s[KW_SUV]);
    derivatives[2] = kw_add(bend, kw_combine(pcurve[2].x, s[KW_SU], pcurve[2].y, s[KW_SV]));
}

/* Puts the power series of the steps in u and v into the surface's Taylor series. */
void kw_derivatives_along(int order, const kw_vec3 *surface, const kw_vec3 *pcurve,
                          kw_vec3 *derivatives) {
    if (order <= 2) {
        low_derivatives_along(order, surface, pcurve, derivatives);
        return;
    }
    double du[KW_CURVE_ROOM], dv[KW_CURVE_ROOM], factorial[KW_CURVE_ROOM];
    double in_u[KW_CURVE_ROOM], in_both[KW_CURVE_ROOM];
    for (int n = 0; n <= order; n++) {
        factorial[n] = n ? n * factorial[n - 1] : 1;
        du[n] = pcurve[n].x / factorial[n];
        dv[n] = pcurve[n].y / factorial[n];
        in_u[n] = n == 0;
        derivatives[n] = (kw_vec3){0, 0, 0};
    }
    for (int i = 0; i <= order; i++) {
        memcpy(in_both, in_u, (size_t)(order + 1) * sizeof *in_u);
        for (int j = 0; i + j <= order; j++) {
            for (int n = i + j; n <= order; n++)
                derivatives[n] = kw_add_scaled(derivatives[n], in_both[n] * factorial[n],
                                               surface[kw_partial_at(2, i, j, 0)]);
            multiply_series(order, in_both, dv, 1.0 / (j + 1));
        }
        multiply_series(order, in_u, du, 1.0 / (i + 1));
    }
}
