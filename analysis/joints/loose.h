/* Joints and free edges among the boundaries that share no edge. */
#ifndef KW_ANALYSIS_JOINTS_LOOSE_H
#define KW_ANALYSIS_JOINTS_LOOSE_H

#include "analysis/joints/rim.h"

/* Pairs the rims of one part by geometry, and appends its joints (not yet measured), seams and
 * free edges to the audit. False when memory runs out. */
bool kw_pair_rims(kw_audit *audit, const kw_part *part, const kw_rim *rims, size_t count);

#endif
