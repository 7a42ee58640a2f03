/* Evaluating a spline at many places in one call, on the processor's vector instructions.
 *
 * Each place gets what kw_spline_eval gives it, to the last bit, and the places' results follow one
 * another in `partials`. `sides` has one entry for each direction, for all places, or is NULL. If a
 * parameter is outside the domain, nothing is written. Neither call allocates or starts a thread.
 */
#ifndef KNOTWISE_BATCH_H
#define KNOTWISE_BATCH_H

#include <knotwise/spline.h>

/* `at` holds `count` places of one parameter for each direction. */
KW_API kw_status kw_spline_eval_points(const kw_spline *spline, size_t count, const double *at,
                                       const kw_side *sides, int order, double *partials,
                                       kw_error *error);

/* At every combination of the counts[d] parameters at[d] of each direction d, the first direction
 * running fastest. They may come in any order; it is quickest when they rise or fall. */
KW_API kw_status kw_spline_eval_grid(const kw_spline *spline, const size_t *counts,
                                     const double *const *at, const kw_side *sides, int order,
                                     double *partials, kw_error *error);

#endif
