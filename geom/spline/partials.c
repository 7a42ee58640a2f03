#include "geom/spline/partials.h"

size_t kw_partial_count(int directions, int order) {
    if (directions < 1 || directions > KW_MAX_DIRECTIONS || order < 0 || order > KW_MAX_ORDER)
        return 0;
    return (size_t)kw_partial_at(directions, order + 1, 0, 0);
}

size_t kw_partial_index(int directions, int i, int j, int k) {
    return (size_t)kw_partial_at(directions, i, j, k);
}

/* binomial(n, k + 1) from binomial(n, k); exact for every order allowed. */
static double next_binomial(double binomial, int n, int k) {
    return binomial * (n - k) / (k + 1);
}

/* Subtracts from one partial the terms of Leibniz's sum that hold lower partials of the quotient.
 */
static void subtract_lower(int directions, const int *n, double *partials, size_t width,
                           size_t stride, const double *divisor) {
    double *own = partials + stride * (size_t)kw_partial_at(directions, n[0], n[1], n[2]);
    double in_w = 1;
    for (int k = 0; k <= n[2]; in_w = next_binomial(in_w, n[2], k++)) {
        double in_v = in_w;
        for (int j = 0; j <= n[1]; in_v = next_binomial(in_v, n[1], j++)) {
            double in_u = in_v;
            for (int i = 0; i <= n[0]; in_u = next_binomial(in_u, n[0], i++)) {
                double factor = in_u * divisor[kw_partial_at(directions, i, j, k)];
                if (i + j + k == 0 || factor == 0)
                    continue;
                int lower = kw_partial_at(directions, n[0] - i, n[1] - j, n[2] - k);
                for (size_t c = 0; c < width; c++)
                    own[c] -= factor * partials[stride * (size_t)lower + c];
            }
        }
    }
}

void kw_partials_divide(int directions, int order, double *partials, size_t width, size_t stride,
                        const double *divisor) {
    int powers[KW_MAX_DIRECTIONS] = {0};
    size_t count = (size_t)kw_partial_at(directions, order + 1, 0, 0);
    for (size_t n = 0; n < count; n++, kw_partial_next(directions, powers)) {
        subtract_lower(directions, powers, partials, width, stride, divisor);
        for (size_t c = 0; c < width; c++)
            partials[n * stride + c] /= divisor[0];
    }
}
