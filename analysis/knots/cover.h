/* Which parts of a spline its users cover. To cover a knot, a face or an edge must go on past it on
 * both sides by more than the gap tolerance: one that ends at a corner does not hold that corner,
 * however its boundary was rounded. */
#ifndef KW_ANALYSIS_KNOTS_COVER_H
#define KW_ANALYSIS_KNOTS_COVER_H

#include "analysis/knots/uses.h"

/* Sorts intervals and joins those that overlap. */
void kw_intervals_unite(kw_intervals *intervals);

/* Whether t is strictly inside one of some united intervals. */
bool kw_intervals_hold(const kw_intervals *intervals, double t);

/* Replaces `covered` with the united stretches of a curve's domain that its uses cover. One that
 * goes on across the seam sets *seam. False when memory runs out. */
bool kw_cover_curve(const kw_use *uses, size_t count, double period, double gap,
                    kw_intervals *covered, bool *seam);

/* The step in one parameter that moves a spline surface by about this far. */
double kw_parameter_reach(const kw_spline *spline, int direction, double distance);

/* Appends the stretches that a face covers of the knot line, or seam, on which parameter
 * `direction` is t. They are within the spline's domain. `reach` is kw_parameter_reach of the gap
 * tolerance. False when memory runs out. */
bool kw_face_crossings(kw_domains *domains, const kw_part *part, const kw_face *face, int direction,
                       double t, double reach, kw_intervals *stretches);

#endif
