/* Continuity across a surface's knot line. */
#ifndef KW_ANALYSIS_KNOTS_LINE_H
#define KW_ANALYSIS_KNOTS_LINE_H

#include "analysis/continuity/scan.h"
#include "analysis/knots/place.h"

/* Fills the net, whose cut has its first five fields set, and measures it over at least one
 * stretch; they are inside the domain and in rising order. The rate is left unmeasured on a line
 * that is not G2. False when memory runs out. */
bool kw_measure_line(kw_net *net, kw_basis_table *table, const kw_intervals *stretches,
                     const kw_audit_options *tolerances, kw_continuity *continuity);

#endif
