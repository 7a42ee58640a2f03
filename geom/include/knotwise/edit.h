/* Edits of curves, surfaces and volumes. Each leaves its input alone and returns a new spline for
 * kw_spline_free, or NULL on failure. Given a NULL spline it returns NULL and leaves the error as
 * it is, so that a chain of edits needs one check. Time grows linearly with the size of the spline.
 *
 * Directions count from 0. A parameter within rounding of the domain is moved onto it; apart from
 * that, knots are compared exactly. */
#ifndef KNOTWISE_EDIT_H
#define KNOTWISE_EDIT_H

#include <knotwise/spline.h>

KW_API kw_spline *kw_spline_copy(const kw_spline *spline, kw_error *error);

/* Inserts a knot `times` times. Its multiplicity may reach the degree + 1. */
KW_API kw_spline *kw_spline_insert_knot(const kw_spline *spline, int direction, double t, int times,
                                        kw_error *error);

/* Inserts `count` knots, which must not decrease. */
KW_API kw_spline *kw_spline_refine(const kw_spline *spline, int direction, size_t count,
                                   const double *knots, kw_error *error);

typedef struct kw_removal {
    size_t removed; /* how many knots went */
    double bound;   /* at no parameter is the result further than this from the input */
} kw_removal;

/* Removes the interior knot t up to `times` times, for as long as the bound stays within the
 * tolerance. Removing none is no failure. `removal` may be NULL. */
KW_API kw_spline *kw_spline_remove_knot(const kw_spline *spline, int direction, double t, int times,
                                        double tolerance, kw_removal *removal, kw_error *error);

/* Removes as many interior knots as one pass from the low end can within the tolerance. */
KW_API kw_spline *kw_spline_remove_knots(const kw_spline *spline, int direction, double tolerance,
                                         kw_removal *removal, kw_error *error);

/* Raises the degree by `by`, keeping the continuity at each knot. That direction comes out clamped.
 */
KW_API kw_spline *kw_spline_elevate(const kw_spline *spline, int direction, int by,
                                    kw_error *error);

/* The part over a range of one direction, clamped in it, with the same parameters. */
KW_API kw_spline *kw_spline_part(const kw_spline *spline, int direction, kw_interval range,
                                 kw_error *error);

/* The parts below and above t, which lies strictly inside the domain. Both are NULL on failure. */
KW_API kw_status kw_spline_split(const kw_spline *spline, int direction, double t, kw_spline **low,
                                 kw_spline **high, kw_error *error);

/* Gives both ends of the domain the multiplicity degree + 1. */
KW_API kw_spline *kw_spline_clamp(const kw_spline *spline, int direction, kw_error *error);

/* Bezier extraction: gives every knot the multiplicity degree + 1, so that span s has the control
 * points from s * (degree + 1) on, along that direction, to itself. */
KW_API kw_spline *kw_spline_bezier(const kw_spline *spline, int direction, kw_error *error);

/* Runs the other way over the same domain: t becomes low + high - t. */
KW_API kw_spline *kw_spline_reverse(const kw_spline *spline, int direction, kw_error *error);

/* Moves and scales the knots to a new domain. */
KW_API kw_spline *kw_spline_with_domain(const kw_spline *spline, int direction, kw_interval domain,
                                        kw_error *error);

/* Fixes one parameter: a surface's iso-curve, or a volume's iso-surface. The other directions keep
 * their order. */
KW_API kw_spline *kw_spline_iso(const kw_spline *spline, int direction, double t, kw_side side,
                                kw_error *error);

/* kw_spline_iso at the low (0) or the high (1) end: a surface's edge, or a volume's face. */
KW_API kw_spline *kw_spline_boundary(const kw_spline *spline, int direction, int end,
                                     kw_error *error);

/* The first derivative in one direction, as a spline of one degree less in it. Fails on a rational
 * spline, unless its weights are all equal. */
KW_API kw_spline *kw_spline_derivative(const kw_spline *spline, int direction, kw_error *error);

/* For a spline of dimension 3. */
KW_API kw_spline *kw_spline_transform(const kw_spline *spline, const kw_transform *transform,
                                      kw_error *error);

/* An affine map into any dimension. `matrix` has `dimension` rows, each of a factor for every
 * coordinate of the spline and then a constant. */
KW_API kw_spline *kw_spline_affine(const kw_spline *spline, int dimension, const double *matrix,
                                   kw_error *error);

/* A perspective map: `matrix` has one more row, which gives the divisor. Fails unless the divisor
 * has the same sign at all control points. */
KW_API kw_spline *kw_spline_perspective(const kw_spline *spline, int dimension,
                                        const double *matrix, kw_error *error);

#endif
