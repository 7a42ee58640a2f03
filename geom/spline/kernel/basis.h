/* The basis functions of one degree at a place for each lane. */
#ifndef KW_GEOM_SPLINE_KERNEL_BASIS_H
#define KW_GEOM_SPLINE_KERNEL_BASIS_H

#include "geom/spline/kernel/spans.h"

/* Derivative k of the i-th function that is alive is at [i * ORDERS + k]. */
typedef lanes basis_table[MOST_WIDTH * ORDERS];

/* One lane of a table. */
typedef struct local_basis {
    const double *values;
    size_t first, largest;
} local_basis;

INLINE local_basis lane_of(const located *where, const lanes *table, int lane) {
    return (local_basis){(const double *)table + lane, (size_t)where->in.first[lane],
                         (size_t)where->largest[lane]};
}

INLINE double basis_at(const local_basis *basis, int i, int k) {
    return basis->values[(i * ORDERS + k) * LANES];
}

/* One step of the recurrence of kw_axis_basis, for derivative k: from degree p - 1 to p. */
INLINE void raise_slopes(int p, const lanes *inverses, int k, lanes *table) {
    lanes carried = {0};
    FOR_IN_FOURS (int i = 0; i < p; i++) {
        lanes slope = table[i * ORDERS + k] * ((double)p * inverses[i]);
        table[i * ORDERS + k] = carried - slope;
        carried = slope;
    }
    table[p * ORDERS + k] = carried;
}

INLINE void fill_basis(int degree, int order, located *where, lanes *restrict table) {
    const lanes t = where->in.t, zero = {0};
    const lanes *ends = where->knots + degree;
    lanes inverses[MOST_WIDTH];
    table[0] = zero + 1;
    FOR_IN_FOURS (int p = 1; p <= degree; p++) {
        const int branch = degree - p + 1;
        lanes carried = zero;
        FOR_IN_FOURS (int i = 0; i < p; i++) {
            lanes start = ends[i - p], value = table[i * ORDERS];
            if (branch < ORDERS && branch <= order)
                table[i * ORDERS + branch] = value;
            inverses[i] = 1 / (ends[i] - start);
            table[i * ORDERS] = carried + value * ((ends[i] - t) * inverses[i]);
            carried = value * ((t - start) * inverses[i]);
        }
        table[p * ORDERS] = carried;
        FOR_UNROLLED (int k = 1; k < ORDERS; k++) {
            if (k >= branch && k <= order)
                raise_slopes(p, inverses, k, table);
        }
    }
    lanes most = table[0];
    lane_bits largest = {0};
    FOR_IN_FOURS (int i = 0; i <= degree; i++) {
        FOR_UNROLLED (int k = 1; k < ORDERS; k++) {
            if (k > degree && k <= order)
                table[i * ORDERS + k] = zero;
        }
        lane_bits larger = (lane_bits)(table[i * ORDERS] > most);
        most = choose(larger, table[i * ORDERS], most);
        largest = (larger & i) | (~larger & largest);
    }
    where->largest = largest;
}

FUNCTION void find_basis(int degree, int order, located *where, lanes *restrict table) {
    if (degree == 3 && order == 2)
        fill_basis(3, 2, where, table);
    else if (degree == 3 && order == 1)
        fill_basis(3, 1, where, table);
    else if (degree == 3 && order == 0)
        fill_basis(3, 0, where, table);
    else if (degree == 3)
        fill_basis(3, 3, where, table);
    else if (degree == 2)
        fill_basis(2, order, where, table);
    else if (degree == 1)
        fill_basis(1, order, where, table);
    else
        fill_basis(degree, order, where, table);
}

#endif
