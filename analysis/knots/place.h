/* The jump at one place of a knot line. */
#ifndef KW_ANALYSIS_KNOTS_PLACE_H
#define KW_ANALYSIS_KNOTS_PLACE_H

#include "analysis/knots/basis_table.h"
#include "analysis/knots/net.h"

/* From the partials through `order`, 2 or 3, on both sides. */
kw_jump kw_whole_jump(const kw_net *net, const kw_line_place *place, int order);

/* For a cut that is C1 or C2: the jump in curvature, or in its rate respectively, without the
 * sizes. False if the place may be a pole. */
bool kw_leading_jump(const kw_net *net, const kw_line_place *place, kw_jump *jump);

/* For a polynomial cut that is C1 or C2: no place in the span has a larger jump in curvature, or in
 * its rate respectively, and none is a pole. Infinite if the span turns too much to tell. */
double kw_leading_jump_bound(const kw_net *net, size_t span);

#endif
