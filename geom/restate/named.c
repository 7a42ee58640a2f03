/* Swept and offset surfaces that are, to rounding, planes, cylinders, cones, spheres or tori. */
#include "geom/restate/restater.h"

/* A line that rises less than this share of its length sweeps a disc, not a cone. */
static const double LEAST_RISE = 1e-6;

static bool is_rounding(double length) {
    return fabs(length) <= KW_ROUNDING_MOVE;
}

/* The frame on the axis at the height of `level`, with x towards `outer`. */
static kw_transform frame_towards(const kw_transform *axis, kw_vec3 level, kw_vec3 outer) {
    kw_vec3 origin = kw_add_scaled(axis->origin, kw_in_frame(axis, level).z, axis->z);
    return kw_frame(origin, axis->z, kw_sub(outer, origin));
}

static kw_surface *turned_line(kw_arena *arena, const kw_surface *sweep, kw_uv_map *map) {
    kw_interval range = sweep->range[1];
    const kw_transform *axis = &sweep->revolution.frame;
    kw_vec3 from = kw_curve_point(sweep->revolution.curve, range.low);
    kw_vec3 to = kw_curve_point(sweep->revolution.curve, range.high);
    kw_transform frame = frame_towards(axis, from, kw_combine(0.5, from, 0.5, to));
    kw_vec3 a = kw_in_frame(&frame, from), b = kw_in_frame(&frame, to);
    if (!is_rounding(a.y) || !is_rounding(b.y) || !(kw_min(a.x, b.x) >= -KW_ROUNDING_MOVE) ||
        is_rounding(kw_max(a.x, b.x)) || !(fabs(b.z) > LEAST_RISE * kw_distance(a, b)))
        return NULL;
    double rate = b.z / kw_width(range);
    *map = (kw_uv_map){.scale = {1, rate}, .shift = {0, -rate * range.low}};
    return is_rounding(b.x - a.x)
               ? kw_surface_cylinder(arena, &frame, a.x)
               : kw_surface_cone(arena, &frame, kw_max(a.x, 0), (b.x - a.x) / b.z);
}

static kw_surface *turned_arc(kw_arena *arena, const kw_surface *sweep, kw_uv_map *map) {
    const kw_curve *arc = sweep->revolution.curve;
    const kw_transform *plane = &arc->conic.frame;
    kw_interval range = sweep->range[1];
    double middle = (range.low + range.high) / 2, radius = arc->conic.a;
    kw_transform frame =
        frame_towards(&sweep->revolution.frame, plane->origin, kw_curve_point(arc, middle));
    kw_vec3 centre = kw_in_frame(&frame, plane->origin);
    if (!is_rounding(centre.y) || !is_rounding(radius * kw_length(kw_cross(plane->z, frame.y))))
        return NULL;
    double sense = kw_dot(plane->z, frame.y) < 0 ? 1 : -1;
    double start = atan2(kw_dot(plane->x, frame.z), kw_dot(plane->x, frame.x));
    double latitude = kw_nearest_period(start + sense * middle, KW_TURN, 0);
    *map = (kw_uv_map){.scale = {1, sense}, .shift = {0, latitude - sense * middle}};
    if (is_rounding(centre.x) &&
        radius * (fabs(latitude) + kw_width(range) / 2 - KW_PI / 2) <= KW_ROUNDING_MOVE)
        return kw_surface_sphere(arena, &frame, radius);
    return centre.x > radius ? kw_surface_torus(arena, &frame, centre.x, radius) : NULL;
}

kw_surface *kw_named_sweep(kw_arena *arena, const kw_surface *sweep, kw_uv_map *map) {
    if (sweep->kind == KW_SURFACE_REVOLUTION) {
        kw_curve_kind kind = sweep->revolution.curve->kind;
        if (!isfinite(kw_width(sweep->range[1])))
            return NULL;
        return kind == KW_CURVE_LINE     ? turned_line(arena, sweep, map)
               : kind == KW_CURVE_CIRCLE ? turned_arc(arena, sweep, map)
                                         : NULL;
    }
    const kw_curve *curve = sweep->extrusion.curve;
    kw_vec3 along = sweep->extrusion.direction;
    double length = kw_max(fabs(sweep->range[1].low), fabs(sweep->range[1].high));
    if (curve->kind != KW_CURVE_CIRCLE ||
        !is_rounding(length * kw_length(kw_cross(along, curve->conic.frame.z))))
        return NULL;
    *map = kw_uv_scaling(1, kw_dot(along, curve->conic.frame.z));
    return kw_surface_cylinder(arena, &curve->conic.frame, curve->conic.a);
}

kw_surface *kw_named_offset(kw_arena *arena, const kw_surface *basis, double distance) {
    if (!kw_surface_is_analytic(basis))
        return NULL;
    kw_surface moved = *basis;
    kw_transform *frame = &moved.analytic.frame;
    double *size = basis->kind == KW_SURFACE_TORUS ? &moved.analytic.minor : &moved.analytic.radius;
    if (basis->kind == KW_SURFACE_PLANE) {
        frame->origin = kw_add_scaled(frame->origin, distance, frame->z);
    } else {
        double outward = distance / hypot(1, basis->analytic.slope);
        frame->origin = kw_add_scaled(frame->origin, -outward * basis->analytic.slope, frame->z);
        *size += outward;
        if (!(*size > 0) || (basis->kind == KW_SURFACE_TORUS && *size >= moved.analytic.radius))
            return NULL;
    }
    return kw_arena_copy(arena, &moved, 1, sizeof moved);
}
