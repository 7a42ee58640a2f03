#include "geom/shape/iso.h"

#include <knotwise/edit.h>

static const kw_curve *spline_iso(kw_arena *arena, const kw_surface *surface, int direction,
                                  double t) {
    kw_interval domain = kw_axis_domain(&surface->spline->axes[direction]);
    /* Rounding just past an end must not send the line to the other side of a seam. */
    if (surface->period[direction] > 0 && fabs(t - kw_clamp(t, domain)) > 1e-12 * kw_width(domain))
        t = kw_wrap(t, domain, KW_RIGHT);
    kw_error error = {KW_OK, ""};
    kw_spline *iso =
        kw_spline_iso(surface->spline, direction, kw_clamp(t, domain), KW_RIGHT, &error);
    arena->failed |= error.status == KW_ERROR_MEMORY;
    kw_curve *curve = iso ? kw_curve_spline(arena, kw_spline_clone(arena, iso)) : NULL;
    kw_spline_free(iso);
    if (curve)
        curve->period = surface->period[1 - direction];
    return curve;
}

/* The path of a point as it turns about a frame's z axis. */
static const kw_curve *parallel(kw_arena *arena, const kw_transform *axis, kw_vec3 start) {
    kw_vec3 centre = kw_add_scaled(axis->origin, kw_in_frame(axis, start).z, axis->z);
    kw_transform frame = kw_frame(centre, axis->z, kw_sub(start, centre));
    double radius = kw_distance(start, centre);
    return radius > 0 ? kw_curve_conic(arena, KW_CURVE_CIRCLE, &frame, radius, radius)
                      : kw_curve_line(arena, centre, (kw_vec3){0, 0, 0});
}

static const kw_curve *turned(kw_arena *arena, const kw_curve *curve, const kw_transform *axis,
                              double angle) {
    if (fmod(angle, KW_TURN) == 0)
        return curve;
    kw_transform into, to = *axis;
    to.x = kw_combine(cos(angle), axis->x, sin(angle), axis->y);
    to.y = kw_cross(to.z, to.x);
    if (!kw_invert(axis, &into))
        return NULL;
    kw_transform turn = kw_compose(&to, &into);
    return kw_curve_transformed(arena, curve, &turn);
}

static const kw_curve *meridian(kw_arena *arena, const kw_surface *surface, double u) {
    const kw_transform *frame = &surface->analytic.frame;
    bool sphere = surface->kind == KW_SURFACE_SPHERE;
    kw_vec3 out = kw_combine(cos(u), frame->x, sin(u), frame->y);
    kw_vec3 at = kw_add_scaled(frame->origin, sphere ? 0 : surface->analytic.radius, out);
    if (surface->kind == KW_SURFACE_CYLINDER || surface->kind == KW_SURFACE_CONE)
        return kw_curve_line(arena, at, kw_add_scaled(frame->z, surface->analytic.slope, out));
    kw_transform plane = {out, frame->z, kw_cross(out, frame->z), at};
    double radius = sphere ? surface->analytic.radius : surface->analytic.minor;
    return kw_curve_conic(arena, KW_CURVE_CIRCLE, &plane, radius, radius);
}

const kw_curve *kw_surface_iso(kw_arena *arena, const kw_surface *surface, int direction,
                               double t) {
    if (surface->kind == KW_SURFACE_SPLINE)
        return spline_iso(arena, surface, direction, t);
    kw_vec3 start = kw_surface_point(surface, direction ? kw_uv_of(0, t) : kw_uv_of(t, 0));
    const kw_transform *frame = &surface->analytic.frame;
    kw_transform shift = kw_identity();
    switch (surface->kind) {
    case KW_SURFACE_PLANE:
        return kw_curve_line(arena, start, direction ? frame->x : frame->y);
    case KW_SURFACE_EXTRUSION:
        shift.origin = kw_scale(t, surface->extrusion.direction);
        return direction ? kw_curve_transformed(arena, surface->extrusion.curve, &shift)
                         : kw_curve_line(arena, start, surface->extrusion.direction);
    case KW_SURFACE_REVOLUTION:
        frame = &surface->revolution.frame;
        return direction ? parallel(arena, frame, start)
                         : turned(arena, surface->revolution.curve, frame, t);
    case KW_SURFACE_RULED:
        return direction
                   ? NULL
                   : kw_curve_segment(arena, start, kw_surface_point(surface, kw_uv_of(t, 1)));
    default:
        if (!kw_surface_is_analytic(surface))
            return NULL;
        return direction ? parallel(arena, frame, start) : meridian(arena, surface, t);
    }
}
