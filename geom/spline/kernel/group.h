/* The sums along u and the division by the weight, with a place in each lane. */
#ifndef KW_GEOM_SPLINE_KERNEL_GROUP_H
#define KW_GEOM_SPLINE_KERNEL_GROUP_H

#include "geom/spline/kernel/transpose.h"

/* The curve along a row, over one span. */
typedef struct row_curve {
    quad points[MOST_WIDTH][MOST_ACROSS], origin;
} row_curve;

/* The same for bicubics, with a curve in each lane. */
typedef struct lane_curves {
    lanes points[4][ORDERS][4], origin[LANES];
} lane_curves;

/* Which of the two is given is a constant in each specialised function. */
typedef struct curves {
    bool shared;
    const row_curve *one;
    const lane_curves *each;
} curves;

/* The partials of coordinate c. */
INLINE void sum_coordinate(form f, int width, const lanes *table, curves curve, int c,
                           lanes *sums) {
    const int count = partial_count(f.directions, f.order);
    FOR_UNROLLED (int n = 0; n < count; n++)
        sums[n] = -(lanes){0};
    FOR_IN_FOURS (int i = 0; i < width; i++) {
        FOR_UNROLLED (int n = 0; n < count; n++) {
            const lanes factor = table[i * ORDERS + power(f.directions, n, 0)];
            const int k = across(f.directions, n);
            sums[n] += curve.shared ? factor * ((const double *)&curve.one->points[i][k])[c]
                                    : factor * curve.each->points[i][k][c];
        }
        FOR_UNROLLED (int n = 0; n < count; n++)
            SETTLE(sums[n]);
    }
}

/* Writes the results of every lane. */
INLINE void sum_group(form f, int width, bool rational, const lanes *table, curves curve,
                      double *out) {
    const int count = partial_count(f.directions, f.order);
    lanes results[3 * MOST_PARTIALS], divisor[MOST_PARTIALS], inverse = {0};
    if (rational) {
        sum_coordinate(f, width, table, curve, 3, divisor);
        inverse = 1 / divisor[0];
        SETTLE(inverse);
    }
    FOR_UNROLLED (int c = 0; c < 3; c++) {
        lanes sums[MOST_PARTIALS];
        sum_coordinate(f, width, table, curve, c, sums);
        if (rational) {
            FOR_UNROLLED (int n = 0; n < count; n++) {
                sums[n] *= inverse;
                /* After the first coordinate's sums, which hide the wait for the division. */
                if (c == 0)
                    divisor[n] *= inverse;
            }
            divide_lanes(f, sums, divisor);
        }
        sums[0] = curve.shared ? sums[0] + ((const double *)&curve.one->origin)[c]
                               : sums[0] + curve.each->origin[c];
        FOR_UNROLLED (int n = 0; n < count; n++) {
            SETTLE(sums[n]);
            results[3 * n + c] = sums[n];
        }
    }
    store_places(3 * count, results, out);
}

#endif
