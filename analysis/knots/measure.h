/* Continuity at one site of a curve, surface or volume. */
#ifndef KW_ANALYSIS_KNOTS_MEASURE_H
#define KW_ANALYSIS_KNOTS_MEASURE_H

#include "analysis/knots/line.h"

/* The room that one thread measures in. All zero is an empty one. */
typedef struct kw_knot_gauge {
    kw_net net;
    kw_basis_table table;
} kw_knot_gauge;

void kw_knot_gauge_free(kw_knot_gauge *gauge);

/* Readies it for the sites of one direction of a spline. */
void kw_knot_gauge_aim(kw_knot_gauge *gauge, const kw_spline *spline, int direction,
                       double unit_mm);

/* Fills in all of the knot but its id, its part, `used` and `hidden`. A knot line is measured over
 * the stretches, as kw_measure_line says; other sites need none. False when memory runs out. */
bool kw_measure_site(kw_knot_gauge *gauge, const kw_site *site, const kw_intervals *stretches,
                     const kw_audit_options *tolerances, kw_knot *knot);

#endif
