/* The basis functions of one degree at a place for each lane. */
#ifndef KW_GEOM_SPLINE_KERNEL_BASIS_H
#define KW_GEOM_SPLINE_KERNEL_BASIS_H

#include "geom/spline/kernel/lanes.h"

/* The reciprocal of a narrower span could overflow. */
static const double NARROWEST_SPAN = 1e-300;

/* With more knots, halving finds a span sooner than counting does. */
enum { FEW_KNOTS = 12 * LANES };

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

/* For each lane's parameter, the last span that starts at or before it, or else the first. The
 * searches go in step, so that their loads overlap. */
INLINE void bisect(const kw_axis *axis, const double *t, size_t *spans) {
    const size_t degree = (size_t)axis->degree;
    FOR_UNROLLED (int l = 0; l < LANES; l++)
        spans[l] = degree;
    for (size_t left = axis->knot_count - 2 * degree - 1; left > 1; left -= left / 2) {
        FOR_UNROLLED (int l = 0; l < LANES; l++) {
            size_t further = spans[l] + left / 2;
            spans[l] = axis->knots[further] <= t[l] ? further : spans[l];
        }
    }
}

/* The same for one place. Callers come back to the span that they were in, so the processor
 * foresees these branches and goes on to the basis, where it would wait for each step of bisect. */
INLINE size_t bisect_one(const kw_axis *axis, double t) {
    const double *span = axis->knots + axis->degree;
    for (size_t left = axis->knot_count - 2 * (size_t)axis->degree - 1; left > 1; left -= left / 2)
        if (span[left / 2] <= t) {
            span += left / 2;
            __asm__ volatile(""); /* keeps the branch from becoming a conditional move */
        }
    return (size_t)(span - axis->knots);
}

/* The same for all lanes, by counting knots: no step waits for a comparison. */
INLINE void count_knots(const kw_axis *axis, lanes t, size_t *spans) {
    const size_t degree = (size_t)axis->degree, end = axis->knot_count - degree - 1;
    lane_bits passed = {0};
    FOR_IN_FOURS (size_t k = degree + 1; k < end; k++)
        passed -= (lane_bits)(axis->knots[k] <= t);
    FOR_UNROLLED (int l = 0; l < LANES; l++)
        spans[l] = degree + (size_t)passed[l];
}

/* Makes such a span the one that kw_axis_span gives. False if it is too narrow. */
INLINE bool correct_span(const kw_axis *axis, double t, kw_side side, size_t *span) {
    const double *ends = axis->knots + *span;
    if (__builtin_expect(ends[1] - ends[0] >= NARROWEST_SPAN && (side != KW_LEFT || ends[0] != t),
                         1))
        return true;
    *span = kw_axis_span(axis, t, side);
    return axis->knots[*span + 1] - axis->knots[*span] >= NARROWEST_SPAN;
}

INLINE void set_lane(located *where, int lane, const kw_axis *axis, size_t span) {
    where->knots[lane] = axis->knots + span;
    where->first[lane] = span - (size_t)axis->degree;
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
#define PARAMETER(l) t[l]
    where->t = (lanes){LANE_LIST(PARAMETER)};
    if (axis->knot_count <= FEW_KNOTS)
        count_knots(axis, where->t, spans);
    else
        bisect(axis, t, spans);
    FOR_UNROLLED (int l = 0; l < LANES; l++) {
        if (!correct_span(axis, t[l], side, &spans[l]))
            return false;
        set_lane(where, l, axis, spans[l]);
    }
    return true;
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
        most = (lanes)((larger & (lane_bits)table[i * ORDERS]) | (~larger & (lane_bits)most));
        largest = (larger & i) | (~larger & largest);
    }
    where->largest = largest;
}

FUNCTION void find_basis(int degree, int order, located *where, lanes *restrict table) {
    if (degree == 3 && order == 1)
        fill_basis(3, 1, where, table);
    else if (degree == 3 && order == 0)
        fill_basis(3, 0, where, table);
    else if (degree == 3)
        fill_basis(3, order, where, table);
    else if (degree == 2)
        fill_basis(2, order, where, table);
    else if (degree == 1)
        fill_basis(1, order, where, table);
    else
        fill_basis(degree, order, where, table);
}

#endif
