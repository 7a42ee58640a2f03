/* The places along one direction of a spline where two of its pieces meet. */
#ifndef KW_ANALYSIS_KNOTS_SITE_H
#define KW_ANALYSIS_KNOTS_SITE_H

#include "geom/base/vector.h"
#include "geom/spline/spline.h"

/* A knot, a cluster of near-equal knots, or a closure seam. */
typedef struct kw_site {
    double t;
    int multiplicity;
    int guaranteed; /* at least -1, which a seam always is */
    bool seam;
    /* By kw_side: the span on that side, and the parameter at which it meets the other. Across a
     * cluster both are t, so that each piece is carried on over the tiny spans between them. */
    size_t spans[2];
    double at[2];
} kw_site;

/* The interior sites in rising order, after the seam if there is one.
 *
 *     for (kw_sites sites = kw_sites_of(spline, direction, range, closed, gap);
 * kw_sites_next(&sites);) use(&sites.site); */
typedef struct kw_sites {
    kw_site site;

    const kw_spline *spline;
    int direction;
    kw_interval range;
    double near, gap;
    bool seam_due;
    size_t next, end;   /* indices of knots */
    size_t apart_until; /* knots before this one are near each other and yet no cluster */
} kw_sites;

/* Knots make a cluster if they are nearly equal and the spline moves no more than `gap` between
 * them. Only sites strictly inside the range are given. */
kw_sites kw_sites_of(const kw_spline *spline, int direction, kw_interval range, bool closed,
                     double gap);
bool kw_sites_next(kw_sites *sites);

/* Whether the first and last layers of control points meet, as those of a full ring do. */
bool kw_net_closes(const kw_spline *spline, int direction);

/* A column is the control points that differ only in their place along one direction. */
static inline size_t kw_net_stride(const kw_spline *spline, int direction) {
    return (direction > 0 ? spline->counts[0] : 1) * (direction > 1 ? spline->counts[1] : 1);
}

static inline size_t kw_column_count(const kw_spline *spline, int direction) {
    return spline->counts[direction == 0] * spline->counts[direction == 2 ? 1 : 2];
}

/* The index of a column's first point. Columns run in the order of the net. */
static inline size_t kw_column_start(const kw_spline *spline, int direction, size_t column) {
    size_t stride = kw_net_stride(spline, direction);
    return direction == 0 ? column * spline->counts[0]
           : direction == spline->directions - 1
               ? column
               : column % stride + column / stride * stride * spline->counts[direction];
}

#endif
