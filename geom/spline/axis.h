/* One parametric direction of a spline: its knots and its basis functions. */
#ifndef KW_GEOM_SPLINE_AXIS_H
#define KW_GEOM_SPLINE_AXIS_H

#include <knotwise/spline.h>

/* "u", "v" or "w". */
const char *kw_direction_name(int direction);

/* Checks the degree and the knots. The message has no subject ("has degree 40 in u; ..."), so that
 * a reader can put the entity before it. */
kw_status kw_axis_check(const kw_axis *axis, int direction, kw_error *error);

/* As kw_axis_check, and that the knots are the right number for the control points. */
kw_status kw_axis_check_for(const kw_axis *axis, int direction, size_t point_count,
                            kw_error *error);

/* How many knots equal t exactly. */
size_t kw_axis_multiplicity(const kw_axis *axis, double t);

/* The degree + 1 basis functions that are alive on a span, from number span - degree on. Writes
 * derivative k of the i-th to values[k * (degree + 1) + i], for k up to `order`, which is at most
 * the degree. */
void kw_axis_basis(const kw_axis *axis, size_t span, double t, int order, double *values);

/* Fails unless the range has a positive and finite width. */
kw_status kw_range_check(kw_interval range, kw_error *error);

/* Moves *t onto the range if only rounding keeps it outside, and fails if it is further out. */
kw_status kw_parameter_check(kw_interval range, int direction, double *t, kw_error *error);

/* Whether kw_parameter_check would pass `count` parameters, `stride` numbers apart. */
kw_status kw_parameters_check(const kw_axis *axis, int direction, size_t count, const double *at,
                              size_t stride, kw_error *error);

#endif
