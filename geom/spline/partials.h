/* Lists of partial derivatives, in the order that <knotwise/spline.h> gives. */
#ifndef KW_GEOM_SPLINE_PARTIALS_H
#define KW_GEOM_SPLINE_PARTIALS_H

#include <knotwise/spline.h>

enum {
    KW_SECOND_ORDER_PARTIALS = 10, /* of a volume */
    KW_MAX_SURFACE_PARTIALS = (KW_MAX_ORDER + 1) * (KW_MAX_ORDER + 2) / 2,
    KW_MAX_PARTIALS = KW_MAX_SURFACE_PARTIALS * (KW_MAX_ORDER + 3) / 3
};

/* Places in a surface's list. */
enum { KW_S, KW_SU, KW_SV, KW_SUU, KW_SUV, KW_SVV, KW_SUUU, KW_SUUV, KW_SUVV, KW_SVVV };

/* kw_partial_index, for inner loops. */
static inline int kw_partial_at(int directions, int i, int j, int k) {
    int n = i + j + k, rest = j + k;
    if (directions == 1)
        return i;
    if (directions == 2)
        return n * (n + 1) / 2 + j;
    return n * (n + 1) * (n + 2) / 6 + rest * (rest + 1) / 2 + k;
}

/* The partial taken once in direction d and once in direction e. */
static inline int kw_second_partial_at(int directions, int d, int e) {
    return kw_partial_at(directions, (d == 0) + (e == 0), (d == 1) + (e == 1), (d == 2) + (e == 2));
}

/* Steps the powers (i, j, k) of one partial to those of the next in the list. */
static inline void kw_partial_next(int directions, int powers[KW_MAX_DIRECTIONS]) {
    if (directions == 3 && powers[1] > 0) {
        powers[1]--;
        powers[2]++;
    } else if (directions > 1 && powers[0] > 0) {
        powers[0]--;
        powers[1] += powers[2] + 1;
        powers[2] = 0;
    } else {
        powers[0] += powers[1] + powers[2] + 1;
        powers[1] = powers[2] = 0;
    }
}

/* Turns the partials of a numerator into those of its quotient by a scalar function, in place, by
 * Leibniz's rule. Each partial is `width` numbers, and they lie `stride` numbers apart. */
void kw_partials_divide(int directions, int order, double *partials, size_t width, size_t stride,
                        const double *divisor);

#endif
