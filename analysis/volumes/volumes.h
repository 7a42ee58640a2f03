/* The audit's stages for spline volumes, besides their knot planes. */
#ifndef KW_ANALYSIS_VOLUMES_VOLUMES_H
#define KW_ANALYSIS_VOLUMES_VOLUMES_H

#include "analysis/audit/audit.h"

/* Pairs the sides of different volumes of a part, once the join distance is settled. The angle and
 * curvature are those of the iso-curves that run out of one volume and on into the other. */
bool kw_audit_volume_joints(kw_audit *audit);

bool kw_audit_jacobians(kw_audit *audit);

#endif
