/* How curves and surfaces bend, in 1/mm. Where a derivative vanishes, as at a pole, each value is
 * its limit from the side asked for. A value that has no finite limit is NaN. The structs here are
 * final. */
#ifndef KNOTWISE_CURVATURE_H
#define KNOTWISE_CURVATURE_H

#include <knotwise/model.h>

typedef struct kw_curve_curvature {
    kw_vec3 point;
    kw_vec3 tangent; /* unit, the way the parameter rises */
    kw_vec3 normal;  /* unit, towards the centre of curvature; NaN where the curve is straight */
    double curvature;
    double torsion; /* positive on a right-handed helix; NaN where the curve is straight */
} kw_curve_curvature;

/* Curvatures are positive where the surface bends towards its normal. */
typedef struct kw_surface_curvature {
    kw_vec3 point;
    kw_vec3 normal;      /* unit, along Su x Sv; NaN at the apex of a cone */
    double principal[2]; /* the larger first */
    kw_vec3 direction;   /* unit, of principal[0]; any tangent at an umbilic, and NaN at a pole */
    double gaussian, mean;
} kw_surface_curvature;

/* The spline has one direction, or two, and dimension 3 or less; missing coordinates are 0. The
 * other arguments are as for kw_spline_eval. Allocates nothing. */
KW_API kw_status kw_spline_curve_curvature(const kw_spline *spline, double t, kw_side side,
                                           kw_curve_curvature *result, kw_error *error);
KW_API kw_status kw_spline_surface_curvature(const kw_spline *spline, const double *at,
                                             const kw_side *sides, kw_surface_curvature *result,
                                             kw_error *error);

/* The same for splines and analytic geometry alike, in the file's own parameters. */
KW_API kw_status kw_entity_curve_curvature(const kw_entity *entity, double t, kw_side side,
                                           kw_curve_curvature *result, kw_error *error);
KW_API kw_status kw_entity_surface_curvature(const kw_entity *entity, const double *at,
                                             const kw_side *sides, kw_surface_curvature *result,
                                             kw_error *error);

#endif
