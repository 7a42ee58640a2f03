/* The span of a place for each lane, and the knots around it. */
#ifndef KW_GEOM_SPLINE_KERNEL_SPANS_H
#define KW_GEOM_SPLINE_KERNEL_SPANS_H

#include "geom/spline/kernel/transpose.h"

/* The reciprocal of a narrower span could overflow. */
static const double NARROWEST_SPAN = 1e-300;

/* With more knots, halving finds a span sooner than counting does. */
enum { FEW_KNOTS = 12 * LANES };

typedef struct spans {
    lanes t;
    lane_bits first; /* of the functions that are alive */
} spans;

typedef struct located {
    spans in;
    lane_bits largest;              /* of the functions, counted from the first */
    lanes knots[2 * KW_MAX_DEGREE]; /* as many as the degree on either side of the span's middle */
} located;

/* An axis to search many times. */
typedef struct finder {
    const kw_axis *axis;
    kw_side side;
    bool counts; /* it has few knots, and counting them never gives a span that is too narrow */
} finder;

/* For each lane's parameter, the last span that starts at or before it, or else the first. The
 * searches go in step, so that their loads overlap. */
INLINE void bisect(const kw_axis *axis, const double *t, size_t *each) {
    const size_t degree = (size_t)axis->degree;
    FOR_UNROLLED (int l = 0; l < LANES; l++)
        each[l] = degree;
    for (size_t left = axis->knot_count - 2 * degree - 1; left > 1; left -= left / 2) {
        FOR_UNROLLED (int l = 0; l < LANES; l++) {
            size_t further = each[l] + left / 2;
            each[l] = axis->knots[further] <= t[l] ? further : each[l];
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

/* Makes such a span the one that kw_axis_span gives. False if it is too narrow. */
INLINE bool correct_span(const kw_axis *axis, double t, kw_side side, size_t *span) {
    const double *ends = axis->knots + *span;
    if (__builtin_expect(ends[1] - ends[0] >= NARROWEST_SPAN && (side != KW_LEFT || ends[0] != t),
                         1))
        return true;
    *span = kw_axis_span(axis, t, side);
    return axis->knots[*span + 1] - axis->knots[*span] >= NARROWEST_SPAN;
}

INLINE finder finder_of(const kw_kernel_job *job, int direction) {
    const kw_axis *axis = &job->spline->axes[direction];
    const size_t first = (size_t)axis->degree, last = axis->knot_count - first - 2;
    bool counts = axis->knot_count <= FEW_KNOTS;
    for (size_t k = first; k <= last && counts; k++) {
        const double width = axis->knots[k + 1] - axis->knots[k];
        counts = width >= NARROWEST_SPAN || (width == 0 && k != first && k != last);
    }
    return (finder){axis, job->sides[direction], counts};
}

/* No step waits for a comparison. */
INLINE lane_bits count_knots(const kw_axis *axis, kw_side side, lanes t) {
    const size_t degree = (size_t)axis->degree, end = axis->knot_count - degree - 1;
    lane_bits passed = {0};
    if (side == KW_LEFT) {
        for (size_t k = degree + 1; k < end; k++)
            passed -= (lane_bits)(axis->knots[k] < t);
        return passed;
    }
    FOR_IN_FOURS (size_t k = degree + 1; k < end; k++)
        passed -= (lane_bits)(axis->knots[k] <= t);
    return passed;
}

FUNCTION bool search_spans(const kw_axis *axis, kw_side side, spans *in) {
    double t[LANES];
    size_t each[LANES];
    memcpy(t, &in->t, sizeof t);
    bisect(axis, t, each);
    FOR_UNROLLED (int l = 0; l < LANES; l++) {
        if (!correct_span(axis, t[l], side, &each[l]))
            return false;
        in->first[l] = (int64_t)each[l] - axis->degree;
    }
    return true;
}

/* Puts `count` parameters, `stride` numbers apart, in the lanes; the last fills those left over.
 * False if a span is too narrow. */
INLINE bool find_spans(const finder *f, const double *at, size_t stride, size_t count, spans *in) {
    const kw_axis *axis = f->axis;
    const lanes zero = {0}, low = axis->knots[axis->degree] - zero;
    const lanes high = axis->knots[axis->knot_count - (size_t)axis->degree - 1] - zero;
#define PARAMETER(l) at[stride * (l)]
#define PARAMETER_OR_LAST(l) PARAMETER((l) < count ? (l) : count - 1)
    lanes t =
        count >= LANES ? (lanes){LANE_LIST(PARAMETER)} : (lanes){LANE_LIST(PARAMETER_OR_LAST)};
    t = choose((lane_bits)(t > low), t, low);
    in->t = t = choose((lane_bits)(t < high), t, high);
    if (!f->counts)
        return search_spans(axis, f->side, in);
    in->first = count_knots(axis, f->side, t);
    return true;
}

/* A last vector may reach past the knots, into the points. */
INLINE void gather_knots(const kw_axis *axis, const spans *in, located *where) {
    where->in = *in;
    for (int k = 0; k < 2 * axis->degree; k += LANES) {
        lanes runs[LANES];
        FOR_UNROLLED (int l = 0; l < LANES; l++)
            runs[l] = load_lanes(axis->knots + in->first[l] + 1 + k);
        transpose(runs, where->knots + k);
    }
}

INLINE bool locate(const finder *f, const double *at, size_t count, located *where) {
    spans in;
    if (!find_spans(f, at, 1, count, &in))
        return false;
    gather_knots(f->axis, &in, where);
    return true;
}

#endif
