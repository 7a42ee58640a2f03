#include "geom/base/transform.h"

/* Old files print matrices to six digits. */
static const double PRINTED_MATRIX_ERROR = 1e-5;
/* The sine of an angle that only rounding tells from zero. */
static const double PARALLEL_SINE = 1e-12;

static bool same(kw_vec3 a, kw_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

bool kw_is_identity(const kw_transform *transform) {
    kw_transform identity = kw_identity();
    return same(transform->x, identity.x) && same(transform->y, identity.y) &&
           same(transform->z, identity.z) && same(transform->origin, identity.origin);
}

kw_transform kw_compose(const kw_transform *outer, const kw_transform *inner) {
    return (kw_transform){kw_map_vector(outer, inner->x), kw_map_vector(outer, inner->y),
                          kw_map_vector(outer, inner->z), kw_map_point(outer, inner->origin)};
}

bool kw_invert(const kw_transform *transform, kw_transform *inverse) {
    double factor = 1 / kw_determinant(transform);
    if (!isfinite(factor) || factor == 0)
        return false;
    kw_vec3 a = kw_scale(factor, kw_cross(transform->y, transform->z));
    kw_vec3 b = kw_scale(factor, kw_cross(transform->z, transform->x));
    kw_vec3 c = kw_scale(factor, kw_cross(transform->x, transform->y));
    kw_transform result = {.x = {a.x, b.x, c.x}, .y = {a.y, b.y, c.y}, .z = {a.z, b.z, c.z}};
    result.origin = kw_scale(-1, kw_map_vector(&result, transform->origin));
    *inverse = result;
    return true;
}

double kw_uniform_scale(const kw_transform *transform) {
    const kw_vec3 axes[] = {transform->x, transform->y, transform->z};
    double square = kw_dot(axes[0], axes[0]);
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++) {
            double miss = kw_dot(axes[i], axes[j]) - (i == j ? square : 0);
            if (!(fabs(miss) <= PRINTED_MATRIX_ERROR * square))
                return 0;
        }
    return sqrt(square);
}

kw_transform kw_frame(kw_vec3 origin, kw_vec3 axis, kw_vec3 reference) {
    const kw_vec3 choices[] = {kw_unit(reference), {1, 0, 0}, {0, 1, 0}};
    kw_vec3 z = kw_unit(axis), x = {0, 0, 0};
    for (int i = 0; i < 3 && !(kw_length(x) > PARALLEL_SINE); i++)
        x = kw_reject(choices[i], z);
    /* A second pass removes what cancellation left along z when the two were nearly parallel. */
    x = kw_unit(kw_reject(x, z));
    return (kw_transform){x, kw_cross(z, x), z, origin};
}

kw_box kw_map_box(const kw_transform *transform, kw_box box) {
    kw_box mapped = kw_box_empty();
    for (int corner = 0; corner < 8 && !kw_box_is_empty(box); corner++) {
        kw_vec3 point = {corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y,
                         corner & 4 ? box.high.z : box.low.z};
        mapped = kw_box_with(mapped, kw_map_point(transform, point));
    }
    return mapped;
}
