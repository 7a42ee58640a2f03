/* What the two ways of finding joints share. */
#ifndef KW_ANALYSIS_JOINTS_RECORD_H
#define KW_ANALYSIS_JOINTS_RECORD_H

#include "analysis/audit/audit.h"

/* Completes a record that has its borders, its edge and its flags, and appends it to the audit's
 * joints or seams. False when memory runs out. */
bool kw_record_joint(kw_audit *audit, const kw_part *part, kw_joint_record record, bool seam);

/* Whether a face that meets itself does so across its surface's own seam, which is a knot and no
 * joint. */
static inline bool kw_may_have_seam(const kw_face *face) {
    return face->surface->period[0] > 0 || face->surface->period[1] > 0;
}

#endif
