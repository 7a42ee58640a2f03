/* The inside of a spline, for code that builds one in place. */
#ifndef KW_GEOM_SPLINE_SPLINE_H
#define KW_GEOM_SPLINE_SPLINE_H

#include "geom/base/arena.h"
#include "geom/base/box.h"
#include "geom/spline/axis.h"

/* One allocation: the numbers follow the struct, with some to spare, since the kernels load a
 * point as four, or on a surface as eight. So only kw_spline_alloc makes one. */
struct kw_spline {
    int directions, dimension;
    kw_axis axes[KW_MAX_DIRECTIONS];
    size_t counts[KW_MAX_DIRECTIONS]; /* control points along each; 1 along an absent direction */
    double *points;                   /* first direction fastest; not multiplied by weights */
    double *weights;                  /* NULL if polynomial */
};

/* A spline of these degrees and counts, with all its numbers zero. It comes from the arena, or from
 * the heap (for kw_spline_free) if that is NULL. The degrees are not negative. NULL when memory
 * runs out. */
kw_spline *kw_spline_alloc(kw_arena *arena, int directions, const int *degrees,
                           const size_t *counts, int dimension, bool rational);

/* The same from axes, whose knots are copied unless they are NULL. */
kw_spline *kw_spline_over(kw_arena *arena, int directions, const kw_axis *axes, int dimension,
                          bool rational);

/* The knots, to fill in. */
static inline double *kw_spline_knots(kw_spline *spline, int direction) {
    return (double *)spline->axes[direction].knots;
}

/* A control point's first three coordinates, with zeros for those that it lacks. */
static inline kw_vec3 kw_net_point(const kw_spline *spline, size_t index) {
    const double *point = spline->points + index * (size_t)spline->dimension;
    if (spline->dimension >= 3)
        return kw_load3(point);
    return (kw_vec3){point[0], spline->dimension > 1 ? point[1] : 0, 0};
}

/* Around those points, and so around the spline. */
kw_box kw_net_box(const kw_spline *spline);

kw_spline *kw_spline_clone(kw_arena *arena, const kw_spline *spline);

/* Checks degrees, knots, points and weights. The message has no subject; see kw_axis_check. */
kw_status kw_spline_check(const kw_spline *spline, kw_error *error);

/* Makes the spline polynomial if all its weights are 1. */
void kw_spline_drop_unit_weights(kw_spline *spline);

kw_status kw_order_check(int order, kw_error *error);
kw_status kw_direction_check(const kw_spline *spline, int direction, kw_error *error);
/* kw_parameter_check in each direction, from `at` to `inside`. */
kw_status kw_place_check(const kw_spline *spline, const double *at, double *inside,
                         kw_error *error);

/* kw_spline_eval with no checks. Outside the domain it extends the end span. */
void kw_spline_partials(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                        double *partials);

/* The same without the kernels. */
void kw_spline_partials_general(const kw_spline *spline, const double *at, const kw_side *sides,
                                int order, double *partials);

/* The same for three coordinates from `first` on; those that the spline lacks are zero. */
void kw_spline_partials_of_three(const kw_spline *spline, const double *at, const kw_side *sides,
                                 int order, size_t first, double *partials);

#endif
