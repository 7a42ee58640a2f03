/* What the conversions of curves and of surfaces share. A conversion that fails has a NULL spline,
 * and has set the request's error. */
#ifndef KW_GEOM_SHAPE_CONVERT_CONVERT_H
#define KW_GEOM_SHAPE_CONVERT_CONVERT_H

#include "geom/shape/to_spline.h"
#include "geom/spline/fit.h"
#include "geom/spline/make/make.h"

typedef struct kw_request {
    kw_conversion_aim aim;
    double tolerance;
    kw_error *error;
} kw_request;

/* The result has the range as its domain. */
kw_conversion kw_convert_curve(const kw_curve *curve, kw_interval range, kw_request request);
kw_conversion kw_convert_surface(const kw_surface *surface, const kw_interval *ranges,
                                 kw_request request);

kw_conversion kw_fit_curve(const kw_curve *curve, kw_interval range, kw_request request);
kw_conversion kw_fit_surface(const kw_surface *surface, const kw_interval *ranges,
                             kw_request request);

static inline kw_conversion kw_exactly(kw_spline *spline) {
    return (kw_conversion){spline, 0, true};
}

/* The conversion with its spline freed and replaced by one made from it. */
static inline kw_conversion kw_edited(kw_conversion old, kw_spline *made) {
    return (kw_conversion){kw_spline_replace(old.spline, made), old.deviation, old.same_parameters};
}

/* Reversed if need be, and over a new domain. */
kw_conversion kw_reparameterised(kw_conversion old, int direction, bool backwards,
                                 kw_interval domain, kw_error *error);

/* The most by which a transform can lengthen a vector, or a little more. */
double kw_most_stretch(const kw_transform *transform);

/* The request for what is then to be stretched by a factor. */
static inline kw_request kw_tightened(kw_request request, double factor) {
    request.tolerance /= kw_max(factor, 1e-100);
    return request;
}

kw_conversion kw_conversion_transformed(kw_conversion old, const kw_transform *transform,
                                        kw_error *error);

/* Whether a range can be cut from a domain, which repeats if it is closed, with no extension. */
bool kw_can_cut(kw_interval domain, bool closed, kw_interval range);

/* Converts a range within one part of a shape. */
typedef kw_conversion kw_part_converter(const void *shape, size_t part, int direction,
                                        kw_interval range, kw_request request);

/* Converts a range that kw_can_cut allows, a part at a time, and joins the results. Part i of the
 * shape runs from breaks.knots[i] to breaks.knots[i + 1]. */
kw_conversion kw_convert_parts(kw_part_converter *convert, const void *shape, int direction,
                               kw_axis breaks, kw_interval range, kw_request request);

/* The same for one direction of a spline. */
kw_conversion kw_cut_spline(const kw_spline *spline, int direction, kw_interval range,
                            kw_request request);

#endif
