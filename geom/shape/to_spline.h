/* Curves and surfaces of any kind as splines of dimension 3. */
#ifndef KW_GEOM_SHAPE_TO_SPLINE_H
#define KW_GEOM_SHAPE_TO_SPLINE_H

#include "geom/shape/surface.h"

/* How closely a shape of this size is fitted where no exact form exists: a tenth of what a
 * comparison allows by default, and no finer than any modelling system resolves. */
static inline double kw_fit_tolerance(double size) {
    return kw_max(1e-7 * size, 1e-7);
}

typedef enum kw_conversion_aim {
    /* Exact wherever a spline can be. An angle is then the parameter only at the knots. */
    KW_KEEP_SHAPE,
    /* The same point at every parameter, so that pcurves still hold: arcs are fitted. */
    KW_KEEP_PARAMETERS
} kw_conversion_aim;

typedef struct kw_conversion {
    /* For kw_spline_free. Clamped, running the same way, with the ranges asked for as its domain.
     */
    kw_spline *spline;
    /* In millimetres: 0 if exact; else that of a fit, or of closing a composite curve's gaps. It
     * can be over the tolerance; see kw_fit_cubic. */
    double deviation;
    bool same_parameters;
} kw_conversion;

/* Ranges are finite, and may pass the seam of a closed direction. Gaps between the members of a
 * composite curve are closed if the tolerance allows, and are otherwise kept, at a knot of
 * multiplicity degree + 1. On failure there is nothing to free. */
kw_status kw_curve_to_spline(const kw_curve *curve, kw_interval range, kw_conversion_aim aim,
                             double tolerance, kw_conversion *result, kw_error *error);

kw_status kw_surface_to_spline(const kw_surface *surface, const kw_interval ranges[2],
                               kw_conversion_aim aim, double tolerance, kw_conversion *result,
                               kw_error *error);

#endif
