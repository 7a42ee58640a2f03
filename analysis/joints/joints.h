/* The joints between faces and between curves, and the free edges. */
#ifndef KW_ANALYSIS_JOINTS_JOINTS_H
#define KW_ANALYSIS_JOINTS_JOINTS_H

#include "analysis/audit/audit.h"

/* Stages of an audit, in this order. The first settles the join distance, and lists the joints
 * between faces, the seams and the free edges; the second measures those joints. */
bool kw_find_joints(kw_audit *audit);
bool kw_measure_joints(kw_audit *audit);
bool kw_audit_curve_joints(kw_audit *audit);

#endif
