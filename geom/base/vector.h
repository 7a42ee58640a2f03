/* Small vectors, passed by value so that formulas read as formulas. */
#ifndef KW_GEOM_BASE_VECTOR_H
#define KW_GEOM_BASE_VECTOR_H

#include <knotwise/base.h>

#include <math.h>

#define KW_PI 3.14159265358979323846
#define KW_TURN (2 * KW_PI)
#define KW_DEGREE (KW_PI / 180)

/* A place in a surface's parameters, by name or by direction. */
typedef union kw_uv {
    struct {
        double u, v;
    };
    double at[2];
} kw_uv;

/* Unlike fmin and fmax these are one instruction; with a NaN they give `b`. */
static inline double kw_min(double a, double b) {
    return a < b ? a : b;
}

static inline double kw_max(double a, double b) {
    return a > b ? a : b;
}

static inline double kw_clamp(double t, kw_interval range) {
    return kw_min(kw_max(t, range.low), range.high);
}

static inline double kw_width(kw_interval range) {
    return range.high - range.low;
}

/* Exactly `a` at 0 and `b` at 1. */
static inline double kw_mix(double a, double b, double share) {
    return (1 - share) * a + share * b;
}

/* The interval between two numbers in either order. */
static inline kw_interval kw_between(double a, double b) {
    return (kw_interval){kw_min(a, b), kw_max(a, b)};
}

static inline kw_uv kw_uv_of(double u, double v) {
    return (kw_uv){.u = u, .v = v};
}

static inline kw_uv kw_uv_mix(kw_uv a, kw_uv b, double share) {
    return kw_uv_of(kw_mix(a.u, b.u, share), kw_mix(a.v, b.v, share));
}

static inline kw_vec3 kw_load3(const double *xyz) {
    return (kw_vec3){xyz[0], xyz[1], xyz[2]};
}

static inline void kw_store3(double *xyz, kw_vec3 a) {
    xyz[0] = a.x;
    xyz[1] = a.y;
    xyz[2] = a.z;
}

static inline kw_vec3 kw_add(kw_vec3 a, kw_vec3 b) {
    return (kw_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline kw_vec3 kw_sub(kw_vec3 a, kw_vec3 b) {
    return (kw_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline kw_vec3 kw_scale(double s, kw_vec3 a) {
    return (kw_vec3){s * a.x, s * a.y, s * a.z};
}

/* a + s b */
static inline kw_vec3 kw_add_scaled(kw_vec3 a, double s, kw_vec3 b) {
    return kw_add(a, kw_scale(s, b));
}

/* s a + t b */
static inline kw_vec3 kw_combine(double s, kw_vec3 a, double t, kw_vec3 b) {
    return kw_add(kw_scale(s, a), kw_scale(t, b));
}

static inline double kw_dot(kw_vec3 a, kw_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline kw_vec3 kw_cross(kw_vec3 a, kw_vec3 b) {
    return (kw_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double kw_length(kw_vec3 a) {
    return sqrt(kw_dot(a, a));
}

static inline double kw_distance_squared(kw_vec3 a, kw_vec3 b) {
    return kw_dot(kw_sub(a, b), kw_sub(a, b));
}

static inline double kw_distance(kw_vec3 a, kw_vec3 b) {
    return kw_length(kw_sub(a, b));
}

/* The zero vector stays zero. */
static inline kw_vec3 kw_unit(kw_vec3 a) {
    double length = kw_length(a);
    return length > 0 ? (kw_vec3){a.x / length, a.y / length, a.z / length} : a;
}

/* The part of `a` at right angles to a unit vector. */
static inline kw_vec3 kw_reject(kw_vec3 a, kw_vec3 unit) {
    return kw_add_scaled(a, -kw_dot(a, unit), unit);
}

/* In radians; accurate near 0 and pi, where acos is not. */
static inline double kw_angle(kw_vec3 a, kw_vec3 b) {
    return atan2(kw_length(kw_cross(a, b)), kw_dot(a, b));
}

static inline bool kw_is_finite(kw_vec3 a) {
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

#endif
