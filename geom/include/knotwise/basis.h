/* A spline's basis functions and their derivatives, and what else analysis on splines needs.
 * Places, sides and the order of partials are as for kw_spline_eval. Nothing here allocates. */
#ifndef KNOTWISE_BASIS_H
#define KNOTWISE_BASIS_H

#include <knotwise/spline.h>

/* How many basis functions are alive at any one place: the product of each degree + 1. */
KW_API size_t kw_basis_count(const kw_spline *spline);

/* The functions that are alive at a place: rational ones if the spline has weights, and products of
 * B-splines if not. With n = kw_basis_count(spline), `indices` (which may be NULL) gets the n
 * numbers of their control points, rising. Partial p of the i-th goes to values[p * n + i], for p
 * below kw_partial_count(directions, order). */
KW_API kw_status kw_basis_eval(const kw_spline *spline, const double *at, const kw_side *sides,
                               int order, size_t *indices, double *values, kw_error *error);

/* kw_basis_eval at `count` places. Their parameters follow one another, as do their results. */
KW_API kw_status kw_basis_eval_points(const kw_spline *spline, size_t count, const double *at,
                                      const kw_side *sides, int order, size_t *indices,
                                      double *values, kw_error *error);

/* The degree + 1 B-splines of one direction that are alive at t, from number *first on, without
 * weights. Derivative k of the i-th goes to values[k * (degree + 1) + i]. */
KW_API kw_status kw_basis_eval_axis(const kw_spline *spline, int direction, double t, kw_side side,
                                    int order, size_t *first, double *values, kw_error *error);

/* As kw_basis_eval, for an order up to 2, with derivatives by x, y and z in place of u, v and w. A
 * surface must lie in a plane of constant z there, and a curve along x. `determinant` (or NULL)
 * gets that of the Jacobian. Where that is zero, fails with KW_ERROR_GEOMETRY. */
KW_API kw_status kw_basis_eval_spatial(const kw_spline *spline, const double *at,
                                       const kw_side *sides, int order, size_t *indices,
                                       double *values, double *determinant, kw_error *error);

/* The derivative of coordinate c in direction d goes to jacobian[c * directions + d]. With more
 * coordinates than directions the determinant is the element of length, area or volume, which has
 * no sign; with fewer it is 0. Either output may be NULL. */
KW_API kw_status kw_spline_jacobian(const kw_spline *spline, const double *at, const kw_side *sides,
                                    double *jacobian, double *determinant, kw_error *error);

enum { KW_MAX_GAUSS_POINTS = 128 };

/* The Gauss-Legendre rule of `count` rising points on a range: exact to degree 2 count - 1. */
KW_API kw_status kw_gauss_rule(int count, kw_interval range, double *points, double *weights,
                               kw_error *error);

/* The spans of the domain that are not empty. */
KW_API size_t kw_axis_span_count(const kw_axis *axis);

/* That rule on each of those spans in turn: per_span * kw_axis_span_count(axis) points. */
KW_API kw_status kw_axis_gauss_points(const kw_axis *axis, int per_span, double *points,
                                      double *weights, kw_error *error);

#endif
