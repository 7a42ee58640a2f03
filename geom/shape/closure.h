/* Whether a curve or surface comes back to where it began. */
#ifndef KW_GEOM_SHAPE_CLOSURE_H
#define KW_GEOM_SHAPE_CLOSURE_H

#include "geom/base/vector.h"

/* Ends further apart than this, in millimetres, are open whatever the size: the default gap
 * tolerance of an audit. */
#define KW_CLOSURE_GAP 0.01

/* The gap must also be small beside the shape, or every tiny curve would be closed. */
static inline bool kw_closes(double gap, double size) {
    return gap <= KW_CLOSURE_GAP && gap < 1e-3 * size;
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
