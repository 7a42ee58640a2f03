/* Derivatives of products and unit vectors, from those of their factors, in one or two directions.
 * The lists are those of partials.h, through one order past KW_MAX_ORDER at most. */
#ifndef KW_GEOM_SHAPE_PRODUCT_H
#define KW_GEOM_SHAPE_PRODUCT_H

#include "geom/base/vector.h"
#include "geom/spline/partials.h"

/* An offset needs its basis to one order more than it gives. */
enum {
    KW_CURVE_ROOM = KW_MAX_ORDER + 2,
    KW_SURFACE_ROOM = KW_CURVE_ROOM * (KW_CURVE_ROOM + 1) / 2
};

/* The partials of Su x Sv through `order`, from the surface's through order + 1. */
void kw_partials_normal(int order, const kw_vec3 *surface, kw_vec3 *normal);

/* Turns the partials of a vector into those of its unit vector, in place. */
void kw_partials_unit(int directions, int order, kw_vec3 *partials);

/* Turns a curve's derivatives into those of its product with the x of another, in place. */
void kw_derivatives_scale(int order, kw_vec3 *derivatives, const kw_vec3 *factor);

/* The derivatives of S(u(t), v(t)), from the surface's partials and the pcurve's derivatives. */
void kw_derivatives_along(int order, const kw_vec3 *surface, const kw_vec3 *pcurve,
                          kw_vec3 *derivatives);

#endif
