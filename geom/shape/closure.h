/* Whether a curve or surface comes back to where it began. */
#ifndef KW_GEOM_SHAPE_CLOSURE_H
#define KW_GEOM_SHAPE_CLOSURE_H

#include "geom/base/vector.h"
#include "geom/spline/spline.h"

/* Ends further apart than this, in millimetres, are open whatever the size: the default gap
 * tolerance of an audit. */
#define KW_CLOSURE_GAP 0.01

/* The gap must also be small beside the shape, or every tiny curve would be closed. */
static inline bool kw_closes(double gap, double size) {
    return gap <= KW_CLOSURE_GAP && gap < 1e-3 * size;
}

/* Whether the control points alone show that a spline of dimension 3 is open in a direction, which
 * spares a reader most of its evaluations: a clamped spline passes through its corners. */
static inline bool kw_corners_are_apart(const kw_spline *spline, int direction) {
    size_t stride = 3;
    for (int d = 0; d < spline->directions; d++) {
        const double *knots = spline->axes[d].knots;
        size_t p = (size_t)spline->axes[d].degree, n = spline->counts[d];
        if (knots[0] != knots[p] || knots[p] == knots[p + 1] || knots[n - 1] == knots[n] ||
            knots[n] != knots[n + p])
            return false;
        stride *= d < direction ? n : 1;
    }
    const double *last = spline->points + stride * (spline->counts[direction] - 1);
    return kw_distance(kw_load3(spline->points), kw_load3(last)) > KW_CLOSURE_GAP;
}

/* Whether a range goes all the way round, to the digits that files print pi with. */
static inline bool kw_is_whole_period(kw_interval range, double period) {
    return period > 0 && kw_width(range) >= period * (1 - 1e-6);
}

/* The parameter a whole number of periods from t that is nearest to `near`. */
static inline double kw_nearest_period(double t, double period, double near) {
    return period > 0 ? t + period * round((near - t) / period) : t;
}

/* Brings a parameter from outside a closed domain into it. On the seam, it picks the end that lies
 * on the given side. */
static inline double kw_wrap(double t, kw_interval domain, kw_side side) {
    if (t >= domain.low && t <= domain.high)
        return t;
    double width = kw_width(domain), turns = (t - domain.low) / width;
    return kw_clamp(t - width * (side == KW_LEFT ? ceil(turns) - 1 : floor(turns)), domain);
}

#endif
