/* Closest points and lengths, in any dimension. */
#ifndef KNOTWISE_QUERY_H
#define KNOTWISE_QUERY_H

#include <knotwise/spline.h>

/* The place on a curve or surface, or in a volume, that is closest to a point of the spline's
 * dimension. Searches the whole domain and needs no guess. `at` gets a parameter for each
 * direction; `distance` may be NULL. */
KW_API kw_status kw_spline_closest(const kw_spline *spline, const double *point, double *at,
                                   double *distance, kw_error *error);

/* The arc length of a curve over a range of its parameter, to about twelve digits. */
KW_API kw_status kw_spline_length(const kw_spline *curve, kw_interval range, double *length,
                                  kw_error *error);

/* `count` parameters, at least 2, that cut a range of a curve into equal lengths. The first and the
 * last are the ends of the range. */
KW_API kw_status kw_spline_equal_lengths(const kw_spline *curve, kw_interval range, size_t count,
                                         double *at, kw_error *error);

#endif
