/* Exact shapes as splines of dimension 3. Each call returns a new spline for kw_spline_free, or
 * NULL on failure; given a NULL spline it leaves the error as it is.
 *
 * Angles are radians. A direction that goes round has the angle as its domain, in rational
 * quadratic spans of a quarter turn at most, and its parameter is the angle at each knot. A
 * straight direction runs from 0 to 1. A shape is built about the origin and the z axis and then
 * placed by `place`, which may be any affine transform, or NULL. */
#ifndef KNOTWISE_SHAPES_H
#define KNOTWISE_SHAPES_H

#include <knotwise/spline.h>

KW_API kw_spline *kw_make_line(kw_vec3 from, kw_vec3 to, kw_error *error);

/* In the xy plane, anticlockwise from x, through 64 turns at most. */
KW_API kw_spline *kw_make_arc(const kw_transform *place, double radius, kw_interval angles,
                              kw_error *error);
KW_API kw_spline *kw_make_circle(const kw_transform *place, double radius, kw_error *error);
/* (a cos t, b sin t) */
KW_API kw_spline *kw_make_ellipse(const kw_transform *place, double a, double b, kw_interval angles,
                                  kw_error *error);
/* (a cosh t, b sinh t); the parameter is t at each knot. */
KW_API kw_spline *kw_make_hyperbola(const kw_transform *place, double a, double b,
                                    kw_interval range, kw_error *error);
/* (focal t^2, 2 focal t); the parameter is t throughout. */
KW_API kw_spline *kw_make_parabola(const kw_transform *place, double focal, kw_interval range,
                                   kw_error *error);
/* The arc whose end tangents meet at `apex`, over 0 to 1: of an ellipse for a weight below 1, a
 * parabola for 1 and a hyperbola above. */
KW_API kw_spline *kw_make_conic(kw_vec3 from, kw_vec3 apex, kw_vec3 to, double weight,
                                kw_error *error);

/* These three make a surface of curves, or a volume of surfaces. The new direction is the last. */
KW_API kw_spline *kw_make_extruded(const kw_spline *profile, kw_vec3 along, kw_error *error);
/* Joins the points at equal shares of the two domains, and keeps the domain of `from`. Degrees,
 * knots and weights may differ, and the dimension may be any. */
KW_API kw_spline *kw_make_ruled(const kw_spline *from, const kw_spline *to, kw_error *error);
/* Right-handed about the axis; the profile is at angle 0. */
KW_API kw_spline *kw_make_revolved(const kw_spline *profile, kw_vec3 origin, kw_vec3 axis,
                                   kw_interval angles, kw_error *error);

/* In the surfaces below, u goes round the z axis and Su x Sv points outwards. */

/* Faces 0 to 5 are those at low x, high x, low y, high y, low z and high z. */
KW_API kw_spline *kw_make_box_face(const kw_transform *place, kw_vec3 size, int face,
                                   kw_error *error);
KW_API kw_spline *kw_make_cylinder(const kw_transform *place, double radius, double height,
                                   kw_error *error);
/* From one radius at z = 0 to another at z = height; one of them may be 0. */
KW_API kw_spline *kw_make_cone(const kw_transform *place, double bottom, double top, double height,
                               kw_error *error);
KW_API kw_spline *kw_make_sphere(const kw_transform *place, double radius, kw_error *error);
KW_API kw_spline *kw_make_torus(const kw_transform *place, double major, double minor,
                                kw_error *error);

/* Volumes, with a positive Jacobian inside. The box runs from the origin to `size`. The others have
 * the u and v of their surface, and w runs out to it from the axis, the centre or the core circle.
 */
KW_API kw_spline *kw_make_solid_box(const kw_transform *place, kw_vec3 size, kw_error *error);
KW_API kw_spline *kw_make_solid_cylinder(const kw_transform *place, double radius, double height,
                                         kw_error *error);
KW_API kw_spline *kw_make_solid_cone(const kw_transform *place, double bottom, double top,
                                     double height, kw_error *error);
KW_API kw_spline *kw_make_solid_sphere(const kw_transform *place, double radius, kw_error *error);
KW_API kw_spline *kw_make_solid_torus(const kw_transform *place, double major, double minor,
                                      kw_error *error);

#endif
