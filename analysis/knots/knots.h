#ifndef KW_ANALYSIS_KNOTS_KNOTS_H
#define KW_ANALYSIS_KNOTS_KNOTS_H

#include "analysis/audit/audit.h"

/* The audit's stage for every site of every spline, in order of entity, direction and parameter. */
bool kw_audit_knots(kw_audit *audit);

#endif
