/* Finds the worst places over a knot plane or a joint between volumes, as a scan of scans.
 * Allocates nothing. */
#ifndef KW_ANALYSIS_CONTINUITY_SHEET_H
#define KW_ANALYSIS_CONTINUITY_SHEET_H

#include "analysis/continuity/scan.h"

/* As kw_probe, with a side for each parameter. */
typedef kw_jump kw_sheet_probe(void *context, kw_uv uv, const kw_side *sides);

/* Scans the domain of two axes, taking each of their spans in so many steps. */
kw_continuity kw_scan_sheet(const kw_axis *const axes[2], const int steps[2],
                            const kw_audit_options *tolerances, kw_sheet_probe *probe,
                            void *context);

#endif
