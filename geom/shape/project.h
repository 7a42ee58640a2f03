/* The nearest point of a curve or surface. Nothing here allocates. */
#ifndef KW_GEOM_SHAPE_PROJECT_H
#define KW_GEOM_SHAPE_PROJECT_H

#include "geom/shape/surface.h"

typedef struct kw_curve_foot {
    double t;
    kw_vec3 point;
    double distance;
} kw_curve_foot;

typedef struct kw_surface_foot {
    kw_uv uv;
    kw_vec3 point;
    double distance;
} kw_surface_foot;

/* The distance that rounding makes of nothing, near this point. */
static inline double kw_foot_rounding(kw_vec3 point) {
    return 4e-15 * (1 + fabs(point.x) + fabs(point.y) + fabs(point.z));
}

/* Walks downhill from a guess, staying within `range`. */
kw_curve_foot kw_curve_foot_near(const kw_curve *curve, kw_interval range, kw_vec3 point,
                                 double guess);

/* Searches all of `range`, which may be infinite on a line or a conic. */
kw_curve_foot kw_curve_foot_of(const kw_curve *curve, kw_interval range, kw_vec3 point);

/* Walks downhill from a guess. An open direction stays within the surface's range. A closed one is
 * not wrapped: the result lies next to the guess, in whichever period that is. A parameter that a
 * pole leaves free keeps its guess. */
kw_surface_foot kw_surface_foot_near(const kw_surface *surface, kw_vec3 point, kw_uv guess);

/* Searches the whole surface, but stops at the first foot within `near_enough` millimetres. A
 * closed direction comes back within half a period of the middle of its range. */
kw_surface_foot kw_surface_foot_of(const kw_surface *surface, kw_vec3 point, double near_enough);

#endif
