/* Affine transforms. A frame is a transform whose axes are orthonormal and right-handed. */
#ifndef KW_GEOM_BASE_TRANSFORM_H
#define KW_GEOM_BASE_TRANSFORM_H

#include "geom/base/box.h"

static inline kw_transform kw_scaling(double factor) {
    return (kw_transform){.x.x = factor, .y.y = factor, .z.z = factor};
}

static inline kw_transform kw_identity(void) {
    return kw_scaling(1);
}

static inline kw_vec3 kw_map_vector(const kw_transform *transform, kw_vec3 a) {
    return kw_add_scaled(kw_combine(a.x, transform->x, a.y, transform->y), a.z, transform->z);
}

static inline kw_vec3 kw_map_point(const kw_transform *transform, kw_vec3 a) {
    return kw_add(kw_map_vector(transform, a), transform->origin);
}

/* Maps a point and the derivatives that follow it, in place. */
static inline void kw_map_partials(const kw_transform *transform, kw_vec3 *partials, size_t count) {
    for (size_t n = 0; n < count; n++)
        partials[n] = kw_map_vector(transform, partials[n]);
    partials[0] = kw_add(partials[0], transform->origin);
}

/* A point's coordinates in a frame. */
static inline kw_vec3 kw_in_frame(const kw_transform *frame, kw_vec3 point) {
    kw_vec3 offset = kw_sub(point, frame->origin);
    return (kw_vec3){kw_dot(offset, frame->x), kw_dot(offset, frame->y), kw_dot(offset, frame->z)};
}

static inline double kw_determinant(const kw_transform *transform) {
    return kw_dot(transform->x, kw_cross(transform->y, transform->z));
}

/* Around the mapped corners. An empty box stays empty. */
kw_box kw_map_box(const kw_transform *transform, kw_box box);

bool kw_is_identity(const kw_transform *transform);

/* `inner` acts first. */
kw_transform kw_compose(const kw_transform *outer, const kw_transform *inner);

/* False if the transform flattens space. */
bool kw_invert(const kw_transform *transform, kw_transform *inverse);

/* The factor by which all lengths grow, mirrored or not; 0 if the transform shears or stretches by
 * more than the digits that files print can explain. */
double kw_uniform_scale(const kw_transform *transform);

/* The frame with z along `axis`, which is not zero, and x as near to `reference` as it can be. If
 * that is zero or along the axis, x is nearest to +X, or to +Y for an axis along X. */
kw_transform kw_frame(kw_vec3 origin, kw_vec3 axis, kw_vec3 reference);

#endif
