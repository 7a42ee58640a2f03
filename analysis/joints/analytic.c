/* All but the plane are a line or a circle, turned about the frame's z. */
#include "analysis/joints/analytic.h"

/* A place on the profile, in the half plane of its u: `out` is negative across the axis. The
 * tangent is the unit vector of rising v, and curvature is positive towards (tangent_up,
 * -tangent_out). */
typedef struct profile {
    double out, up, tangent_out, tangent_up, curvature;
    double miss; /* of the point that it is the foot of */
} profile;

static profile foot_on_profile(const kw_surface *surface, double out, double up) {
    double radius = surface->analytic.radius;
    if (surface->kind == KW_SURFACE_TORUS) {
        double minor = surface->analytic.minor, x = out - radius, far = sqrt(x * x + up * up);
        double c = x / far, s = up / far, tube = fabs(minor);
        return (profile){radius + tube * c, tube * s, -s, c, -1 / tube, fabs(far - tube)};
    }
    double slope = surface->kind == KW_SURFACE_CONE ? surface->analytic.slope : 0;
    double c = slope == 0 ? 1 : 1 / sqrt(1 + slope * slope), s = slope * c;
    double off = (out - radius) * c - up * s;
    return (profile){out - off * c, up + off * s, s, c, 0, fabs(off)};
}

static kw_section sphere_section(const kw_surface *surface, kw_vec3 point, double sign) {
    kw_vec3 centre = surface->analytic.frame.origin, outwards = kw_unit(kw_sub(point, centre));
    double radius = fabs(surface->analytic.radius);
    sign = surface->analytic.radius < 0 ? -sign : sign;
    return (kw_section){kw_add_scaled(centre, radius, outwards), kw_scale(sign, outwards),
                        -sign / radius, 0};
}

/* The meridian and the parallel are the principal directions. Only the parallel's curvature
 * changes, and only along the meridian, at the rate that Codazzi's equation gives. */
static kw_section revolved_section(const kw_surface *surface, kw_vec3 point, kw_vec3 along,
                                   double sign, double apex) {
    const kw_transform *frame = &surface->analytic.frame;
    kw_vec3 offset = kw_sub(point, frame->origin), radial = kw_reject(offset, frame->z);
    double up = kw_dot(offset, frame->z), out = kw_length(radial);
    radial = out > 0 ? kw_scale(1 / out, radial) : frame->x;
    profile foot = foot_on_profile(surface, out, up);
    if (surface->kind != KW_SURFACE_CYLINDER && foot.miss > 0) {
        profile across_axis = foot_on_profile(surface, -out, up);
        if (across_axis.miss < foot.miss) {
            foot = across_axis;
            radial = kw_scale(-1, radial);
        }
    }
    kw_section section = {kw_add(frame->origin, kw_combine(foot.out, radial, foot.up, frame->z)),
                          KW_NO_VECTOR, NAN, NAN};
    if (surface->kind != KW_SURFACE_CYLINDER && !(fabs(foot.out) > apex))
        return section;
    sign = foot.out < 0 ? -sign : sign;
    section.normal = kw_combine(sign * foot.tangent_up, radial, -sign * foot.tangent_out, frame->z);
    kw_vec3 across = kw_cross(along, section.normal);
    double c = kw_dot(across, kw_combine(foot.tangent_out, radial, foot.tangent_up, frame->z)) /
               kw_length(across);
    double parallel = -foot.tangent_up / foot.out, sine_squared = 1 - c * c;
    section.curvature = sign * (foot.curvature * c * c + parallel * sine_squared);
    section.rate =
        sign * 3 * c * sine_squared * (foot.curvature - parallel) * foot.tangent_out / foot.out;
    return section;
}

kw_section kw_analytic_section(const kw_surface *surface, kw_vec3 point, kw_vec3 along, bool turned,
                               double apex) {
    const kw_transform *frame = &surface->analytic.frame;
    double sign = turned ? -1 : 1;
    if (surface->kind == KW_SURFACE_PLANE) {
        double height = kw_dot(kw_sub(point, frame->origin), frame->z);
        return (kw_section){kw_add_scaled(point, -height, frame->z), kw_scale(sign, frame->z), 0,
                            0};
    }
    return surface->kind == KW_SURFACE_SPHERE ? sphere_section(surface, point, sign)
                                              : revolved_section(surface, point, along, sign, apex);
}

static double tilt(const kw_curve *circle, kw_vec3 axis) {
    return fabs(circle->conic.a) * kw_length(kw_cross(circle->conic.frame.z, axis));
}

static double off_axis(const kw_curve *circle, kw_vec3 origin, kw_vec3 axis) {
    return kw_length(kw_reject(kw_sub(circle->conic.frame.origin, origin), axis));
}

bool kw_slides_along(const kw_surface *surface, const kw_curve *curve, double length,
                     double slack) {
    if (!kw_surface_is_analytic(surface))
        return false;
    const kw_transform *frame = &surface->analytic.frame;
    /* A line's distance from a plane is largest at an end however it runs. */
    if (curve->kind == KW_CURVE_LINE)
        return surface->kind == KW_SURFACE_PLANE ||
               (surface->kind == KW_SURFACE_CYLINDER &&
                length * kw_length(kw_cross(kw_unit(curve->line.direction), frame->z)) <= slack);
    if (curve->kind != KW_CURVE_CIRCLE)
        return false;
    if (surface->kind == KW_SURFACE_SPHERE)
        return off_axis(curve, frame->origin, curve->conic.frame.z) <= slack;
    return tilt(curve, frame->z) <= slack &&
           (surface->kind == KW_SURFACE_PLANE || off_axis(curve, frame->origin, frame->z) <= slack);
}

bool kw_curves_slide(const kw_curve *a, const kw_curve *b, double slack) {
    if (a->kind != b->kind || a->kind != KW_CURVE_CIRCLE)
        return a->kind == b->kind && a->kind == KW_CURVE_LINE;
    const kw_transform *frame = &b->conic.frame;
    return tilt(a, frame->z) + off_axis(a, frame->origin, frame->z) <= slack;
}
