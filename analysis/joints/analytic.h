/* Closed forms for planes, cylinders, cones, spheres and tori. */
#ifndef KW_ANALYSIS_JOINTS_ANALYTIC_H
#define KW_ANALYSIS_JOINTS_ANALYTIC_H

#include "analysis/continuity/jump.h"

/* As kw_section_of, at the foot of a point on the whole surface. Within `apex` millimetres of the
 * axis of a cone or a torus there is only the point. */
kw_section kw_analytic_section(const kw_surface *surface, kw_vec3 point, kw_vec3 along, bool turned,
                               double apex);

/* Whether sliding along a line of this length, or turning about a circle's axis, moves the surface
 * off itself by no more than `slack` millimetres. False for any other curve or surface. */
bool kw_slides_along(const kw_surface *surface, const kw_curve *curve, double length, double slack);

/* Whether two curves are both lines, or circles about one axis. */
bool kw_curves_slide(const kw_curve *a, const kw_curve *b, double slack);

#endif
