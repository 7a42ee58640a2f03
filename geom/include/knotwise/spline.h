/* B-splines and NURBS with one, two or three parametric directions. A spline never changes once it
 * is made. */
#ifndef KNOTWISE_SPLINE_H
#define KNOTWISE_SPLINE_H

#include <knotwise/base.h>

enum { KW_MAX_DIRECTIONS = 3, KW_MAX_DEGREE = 32, KW_MAX_ORDER = 32 };

/* One parametric direction. The knots are flat (a repeated knot is written out) and never decrease.
 * There are knot_count - degree - 1 control points along it. */
typedef struct kw_axis {
    int degree;
    size_t knot_count;
    const double *knots;
} kw_axis;

typedef struct kw_spline kw_spline;

KW_API size_t kw_axis_point_count(const kw_axis *axis);

/* From knots[degree] to knots[point count], both included. */
KW_API kw_interval kw_axis_domain(const kw_axis *axis);

/* Index i of the non-empty span that holds t: knots[i] <= t < knots[i + 1], or the span that ends
 * at t for KW_LEFT. At or past either end of the domain, the span inside it. */
KW_API size_t kw_axis_span(const kw_axis *axis, double t, kw_side side);

/* Copies its arguments. `points` holds point_count control points of `dimension` numbers each, the
 * first direction running fastest, not multiplied by their weights. `weights` holds a positive
 * number for each, or is NULL for a polynomial spline. Returns NULL on failure. */
KW_API kw_spline *kw_spline_create(int directions, const kw_axis *axes, int dimension,
                                   size_t point_count, const double *points, const double *weights,
                                   kw_error *error);

/* Accepts NULL. Splines that belong to a model are freed with the model instead. */
KW_API void kw_spline_free(kw_spline *spline);

KW_API int kw_spline_directions(const kw_spline *spline);
KW_API int kw_spline_dimension(const kw_spline *spline);
/* NULL for a direction that the spline lacks. */
KW_API const kw_axis *kw_spline_axis(const kw_spline *spline, int direction);
KW_API size_t kw_spline_point_count(const kw_spline *spline);
KW_API const double *kw_spline_points(const kw_spline *spline);
/* NULL for a polynomial spline. */
KW_API const double *kw_spline_weights(const kw_spline *spline);

/* Partial derivatives are listed by total order, then by falling power of u, then of v:
 *
 *     curve    C  Cu  Cuu ...
 *     surface  S  Su Sv  Suu Suv Svv ...
 *     volume   V  Vu Vv Vw  Vuu Vuv Vuw Vvv Vvw Vww ...
 *
 * This is how many there are through a total order, the point included. */
KW_API size_t kw_partial_count(int directions, int order);

/* The place in that list of the partial taken i times in u, j times in v and k times in w. */
KW_API size_t kw_partial_index(int directions, int i, int j, int k);

/* Writes kw_partial_count(directions, order) vectors of `dimension` numbers to `partials`. `at` and
 * `sides` have an entry for each direction; NULL sides are all KW_RIGHT. A parameter within
 * rounding of the domain is moved onto it, and one further out is an error. Allocates nothing. */
KW_API kw_status kw_spline_eval(const kw_spline *spline, const double *at, const kw_side *sides,
                                int order, double *partials, kw_error *error);

#endif
