/* The inside of a comparison. */
#ifndef KW_ANALYSIS_COMPARE_COMPARE_H
#define KW_ANALYSIS_COMPARE_COMPARE_H

#include <knotwise/compare.h>

#include "analysis/audit/audit.h"
#include "analysis/nearest/scene.h"

struct kw_comparison {
    double tolerance;
    kw_compared_model models[2];
    KW_LIST(kw_face_change) face_changes;
    KW_LIST(kw_joint_change) joint_changes;
};

/* Sets one model's deviation from the other, and lists its faces that the other lacks. The scenes
 * hold faces and wires, tagged with their index in their part. False when memory runs out. */
bool kw_compare_shape(kw_comparison *comparison, const kw_scene *scenes, int model, int jobs);

/* Lists the joints whose verdicts differ. False when memory runs out. */
bool kw_compare_joints(kw_comparison *comparison, kw_audit *const *audits, int jobs);

#endif
