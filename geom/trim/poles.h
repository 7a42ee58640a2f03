/* The lines of a surface's parameters that are single points in space: the poles of a sphere, the
 * apex of a cone, the collapsed side of a spline. */
#ifndef KW_GEOM_TRIM_POLES_H
#define KW_GEOM_TRIM_POLES_H

#include "geom/shape/surface.h"

typedef struct kw_pole {
    int direction; /* the parameter that is fixed along it; the other is free */
    double at;
    kw_vec3 point;
    double size; /* how far the line strays from the point */
} kw_pole;

typedef struct kw_poles {
    kw_pole items[4]; /* rising, in each direction */
    int count;
} kw_poles;

kw_poles kw_surface_poles(const kw_surface *surface);

/* The pole within `reach` of a point, besides its own size, or NULL. */
const kw_pole *kw_pole_near(const kw_poles *poles, kw_vec3 point, double reach);

#endif
