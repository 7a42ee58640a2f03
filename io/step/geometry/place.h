/* Points, directions and placements, in millimetres by the worker's units. Two coordinates stand
 * for three with z = 0. */
#ifndef KW_IO_STEP_GEOMETRY_PLACE_H
#define KW_IO_STEP_GEOMETRY_PLACE_H

#include "io/step/attribute.h"

/* Of a record that is a STEP_POINT. */
kw_vec3 kw_step_point(step_worker *w, step_ref ref);

static inline kw_vec3 step_point_in(step_worker *w, step_ref owner, step_value value,
                                    const char *what) {
    return kw_step_point(w, kw_step_follow(w, owner, value, STEP_POINT, what));
}

/* Of unit length; zero if the attribute is unset. */
kw_vec3 kw_step_direction(step_worker *w, const step_instance *in, int attribute, const char *what);

/* A direction times its magnitude. */
kw_vec3 kw_step_vector(step_worker *w, const step_instance *in, int attribute, const char *what);

/* From the frame of a placement to its context, or what a transformation operator does. */
kw_transform kw_step_transform(step_worker *w, step_ref ref);

static inline kw_transform step_frame_at(step_worker *w, const step_instance *in, int attribute) {
    return kw_step_transform(w, step_ref_at(w, in, attribute, STEP_PLACEMENT, "position"));
}

static inline kw_transform step_operator_at(step_worker *w, const step_instance *in,
                                            int attribute) {
    return kw_step_transform(
        w, step_ref_at(w, in, attribute, STEP_CARTESIAN_TRANSFORMATION_OPERATOR, "transformation"));
}

/* Whether a curve is drawn with two coordinates. */
bool kw_step_is_flat(step_worker *w, step_ref curve);

#endif
