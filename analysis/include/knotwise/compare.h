/* How two models differ as they are placed, whatever their formats. Points are in the models'
 * frame, and index 0 stands for the first model and 1 for the second. */
#ifndef KNOTWISE_COMPARE_H
#define KNOTWISE_COMPARE_H

#include <knotwise/audit.h>

typedef struct kw_compare_options {
    size_t size;
    int jobs; /* threads; 0 for one on each processor */
    /* Geometry this close is the same; 0 for a millionth of the first model's size. */
    double tolerance;
    const kw_audit_options *audit; /* that joints are judged by; NULL for the defaults */
} kw_compare_options;

static inline kw_compare_options kw_compare_defaults(void) {
    kw_compare_options options = {sizeof options, 0, 0, NULL};
    return options;
}

/* One of the two models. What could not be measured is NaN. */
typedef struct kw_compared_model {
    /* The largest distance from its faces and wires to the other model's, and where it is. 0 if it
     * has none, and infinite if only the other has none. */
    kw_peak deviation;
    kw_vec3 nearest; /* the other model's point that is nearest to that place */
    int64_t id;      /* of the face or wire that the place is on; -1 if there is none */
    double size;     /* the diagonal of its box */
    double area, volume;
    kw_vec3 centroid;
    uint64_t faces;      /* as placed */
    uint64_t unmeasured; /* faces whose loops bound nothing, which are left out */
} kw_compared_model;

/* A face, most of which is further than the tolerance from the other model: lost if it is in the
 * first model, and added if it is in the second. */
typedef struct kw_face_change {
    int model;
    int64_t id;
    kw_peak deviation;
} kw_face_change;

/* Two joints at one place, with different verdicts. */
typedef struct kw_joint_change {
    int64_t ids[2][2]; /* of the faces or curves, for each model */
    kw_verdict verdicts[2];
    kw_vec3 point;
} kw_joint_change;

typedef struct kw_comparison kw_comparison;

/* The result keeps nothing of the models. NULL options are the defaults. Returns NULL on
 * failure, and if neither has a face or a wire. */
KW_API kw_comparison *kw_compare_models(const kw_model *first, const kw_model *second,
                                        const kw_compare_options *options, kw_error *error);

/* Accepts NULL. */
KW_API void kw_comparison_free(kw_comparison *comparison);

/* The tolerance that was used. */
KW_API double kw_comparison_tolerance(const kw_comparison *comparison);

/* Whether every face was measured, and both deviations are within the tolerance. */
KW_API bool kw_comparison_holds(const kw_comparison *comparison);

KW_API const kw_compared_model *kw_comparison_model(const kw_comparison *comparison, size_t index);
KW_API size_t kw_comparison_face_change_count(const kw_comparison *comparison);
KW_API const kw_face_change *kw_comparison_face_change(const kw_comparison *comparison,
                                                       size_t index);
KW_API size_t kw_comparison_joint_change_count(const kw_comparison *comparison);
KW_API const kw_joint_change *kw_comparison_joint_change(const kw_comparison *comparison,
                                                         size_t index);

#endif
