/* Curvature of the model's curves and surfaces, and of derivatives that are already evaluated. The
 * conventions are those of <knotwise/curvature.h>. Nothing here allocates. */
#ifndef KW_ANALYSIS_CURVATURE_CURVATURE_H
#define KW_ANALYSIS_CURVATURE_CURVATURE_H

#include <knotwise/curvature.h>

#include "geom/shape/surface.h"

#define KW_NO_VECTOR ((kw_vec3){NAN, NAN, NAN})

/* Limits see through up to three derivatives that vanish, and need this many to do so. */
enum { KW_LIMIT_ORDER = 12, KW_LIMIT_PARTIALS = (KW_LIMIT_ORDER + 1) * (KW_LIMIT_ORDER + 2) / 2 };

/* A curve near a point, whatever its parameter: at distance x along the tangent, it lies
 * x^2 curvature / 2 + x^3 rate / 6 to the side. `rate` is thus the derivative of the curvature
 * vector by arc length, less its part along the tangent, which the curvature fixes. */
typedef struct kw_bend {
    kw_vec3 point, tangent, curvature, rate;
} kw_bend;

/* From the point and three derivatives. `width` is that of the span, or 0 if it is not known. False
 * where the first derivative vanishes: take the limit instead. */
bool kw_bend_of(const kw_vec3 *derivatives, double width, kw_bend *bend);

/* From the point and KW_LIMIT_ORDER derivatives, taken on this side. */
kw_bend kw_bend_limit(const kw_vec3 *derivatives, double width, kw_side side);

kw_bend kw_curve_bend(const kw_curve *curve, double t, kw_side side);

/* Of the iso-curve that runs in one direction of any spline, inside its domain. */
kw_bend kw_iso_bend(const kw_spline *spline, int direction, const double *at, const kw_side *sides);

kw_curve_curvature kw_bend_curvature(const kw_bend *bend);

/* The quick half of kw_is_pole, given the squares of |Su x Sv| and of the longer partial. */
static inline bool kw_is_plainly_regular(double normal, double longer) {
    return normal > 1e-8 * longer * longer;
}

/* Whether partials through order 1, or better 2, give no normal that can be trusted: the place is
 * on a pole, an apex or a fold, or so near that the last digits of a file decide the normal. */
bool kw_is_pole(const kw_vec3 *partials, int order);

/* From partials through order 2. False at a pole, where all but the point is NaN. */
bool kw_partials_curvature(const kw_vec3 *partials, kw_surface_curvature *result);

/* The limits at a pole, from partials through KW_LIMIT_ORDER, on coming from the way of `inward`,
 * whose two parameters are about as large as the surface's ranges. */
kw_surface_curvature kw_pole_curvature(const kw_vec3 *partials, kw_uv inward);

/* That step into the ranges: away from an end that uv is on, and elsewhere to the sides given,
 * which may be NULL. Writes the sides that it takes. */
kw_uv kw_step_inward(const kw_interval *ranges, kw_uv uv, const kw_side *sides, kw_side *taken);

kw_surface_curvature kw_surface_curvature_at(const kw_surface *surface, kw_uv uv,
                                             const kw_side *sides);

/* The unit normal alone, which is quicker. */
kw_vec3 kw_surface_normal_at(const kw_surface *surface, kw_uv uv, const kw_side *sides);

/* As kw_spline_partials for the first three coordinates, with zeros for missing ones. */
void kw_spline_vectors(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                       kw_vec3 *partials);

#endif
