/* Continuity across a surface's knot line. */
#ifndef KW_ANALYSIS_KNOTS_LINE_H
#define KW_ANALYSIS_KNOTS_LINE_H

#include "analysis/continuity/scan.h"
#include "analysis/knots/net.h"

/* The basis along the knot lines of one direction, at the places where all of them are sampled. All
 * zero is an empty one. It follows whichever axis it was last used on. */
typedef struct kw_basis_table {
    const kw_axis *axis;
    int steps;
    KW_LIST(double) values;
    KW_LIST(bool) filled; /* by span; empty if the axis is too long for a table */
} kw_basis_table;

void kw_basis_table_free(kw_basis_table *table);

/* Fills the net, whose cut has its first five fields set, and measures it over at least one
 * stretch; they are inside the domain and in rising order. The rate is left unmeasured on a line
 * that is not G2. False when memory runs out. */
bool kw_measure_line(kw_net *net, kw_basis_table *table, const kw_intervals *stretches,
                     const kw_audit_options *tolerances, kw_continuity *continuity);

/* For a polynomial cut that is C1 or C2: no place in the span has a larger jump in curvature, or in
 * its rate respectively, and none is a pole. Infinite if the span turns too much to tell. */
double kw_leading_jump_bound(const kw_net *net, size_t span);

#endif
