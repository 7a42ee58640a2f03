/* The basis functions of one degree at a place for each lane. */
#ifndef KW_GEOM_SPLINE_KERNEL_BASIS_H
#define KW_GEOM_SPLINE_KERNEL_BASIS_H

#include "geom/spline/kernel/lanes.h"

/* The reciprocal of a narrower span could overflow. */
static const double NARROWEST_SPAN = 1e-300;

/* Derivative k of the i-th function that is alive is at [i * ORDERS + k]. */
typedef lanes basis_table[MOST_WIDTH * ORDERS];

/* Where each lane is. */
typedef struct located {
    lanes t;
    const double *knots[LANES]; /* from the start of the span */
    size_t first[LANES];        /* of the functions that are alive */
    lane_bits largest;          /* of those, counted from the first */
} located;

/* One lane of a table. */
typedef struct local_basis {
    const double *values;
    size_t first, largest;
} local_basis;

INLINE local_basis lane_of(const located *where, const lanes *table, int lane) {
    return (local_basis){(const double *)table + lane, where->first[lane],
                         (size_t)where->largest[lane]};
}

INLINE double basis_at(const local_basis *basis, int i, int k) {
    return basis->values[(i * ORDERS + k) * LANES];
}

/* kw_axis_span for `count` parameters, searching in step so that their loads overlap. */
INLINE void find_spans(const kw_axis *axis, kw_side side, int count, const double *t,
                       size_t *spans) {
    const double *knots = axis->knots;
    const size_t degree = (size_t)axis->degree, last = axis->knot_count - degree - 2;
    FOR_UNROLLED (int l = 0; l < count; l++)
        spans[l] = degree;
    for (size_t left = last + 1 - degree; left > 1; left -= left / 2) {
        FOR_UNROLLED (int l = 0; l < count; l++) {
            size_t further = spans[l] + left / 2;
            spans[l] = knots[further] <= t[l] ? further : spans[l];
        }
    }
    FOR_UNROLLED (int l = 0; l < count; l++) {
        double low = knots[spans[l]];
        if (__builtin_expect(low == knots[spans[l] + 1] || (side == KW_LEFT && low == t[l]), 0))
            spans[l] = kw_axis_span(axis, t[l], side);
    }
}

/* False if the span is too narrow. */
INLINE bool set_lane(located *where, int lane, const kw_axis *axis, size_t span) {
    where->knots[lane] = axis->knots + span;
    where->first[lane] = span - (size_t)axis->degree;
    return axis->knots[span + 1] - axis->knots[span] >= NARROWEST_SPAN;
}

/* Puts `count` parameters, `stride` numbers apart, in the lanes; the last fills those left over. */
INLINE bool locate(const kw_axis *axis, kw_side side, const double *at, size_t stride, size_t count,
                   located *where) {
    const size_t degree = (size_t)axis->degree;
    const kw_interval domain = {axis->knots[degree], axis->knots[axis->knot_count - degree - 1]};
    double t[LANES];
    size_t spans[LANES];
    FOR_UNROLLED (size_t l = 0; l < LANES; l++) {
        t[l] = kw_clamp(at[stride * (l < count ? l : count - 1)], domain);
    }
    find_spans(axis, side, LANES, t, spans);
#define PARAMETER(l) t[l]
    where->t = (lanes){LANE_LIST(PARAMETER)};
    bool wide = true;
    FOR_UNROLLED (int l = 0; l < LANES; l++)
        wide &= set_lane(where, l, axis, spans[l]);
    return wide;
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
    const lanes t = where->t, zero = {0};
    lanes starts[MOST_WIDTH], ends[MOST_WIDTH], inverses[MOST_WIDTH];
    FOR_IN_FOURS (int i = 0; i < degree; i++) {
#define START(l) where->knots[l][-i]
#define END(l) where->knots[l][i + 1]
        starts[i] = (lanes){LANE_LIST(START)};
        ends[i] = (lanes){LANE_LIST(END)};
    }
    table[0] = zero + 1;
    FOR_IN_FOURS (int p = 1; p <= degree; p++) {
        const int branch = degree - p + 1;
        lanes carried = zero;
        FOR_IN_FOURS (int i = 0; i < p; i++) {
            lanes start = starts[p - 1 - i], value = table[i * ORDERS];
            if (branch < ORDERS)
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
            if (k > degree)
                table[i * ORDERS + k] = zero;
        }
        lane_bits larger = (lane_bits)(table[i * ORDERS] > most);
        most = (lanes)((larger & (lane_bits)table[i * ORDERS]) | (~larger & (lane_bits)most));
        largest = (larger & i) | (~larger & largest);
    }
    where->largest = largest;
}

FUNCTION void find_basis(int degree, int order, located *where, lanes *restrict table) {
    if (degree == 3)
        fill_basis(3, order, where, table);
    else if (degree == 2)
        fill_basis(2, order, where, table);
    else if (degree == 1)
        fill_basis(1, order, where, table);
    else
        fill_basis(degree, order, where, table);
}

#endif
