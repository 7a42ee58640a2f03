#include "analysis/continuity/jump.h"

/* A partial vanishes all along a line if it, and its derivative along the line, are this short
 * beside the line's own derivative, each taken across the whole range. */
static const double VANISHED_ALONG = 1e-6;

/* Most angles in an audit are tiny, and there the arc tangent is its argument. */
static double degrees_between(kw_vec3 a, kw_vec3 b) {
    double sine = kw_length(kw_cross(a, b)), cosine = kw_dot(a, b);
    if (cosine > 0 && sine < 1e-4)
        return sine * (1 + sine * sine / 6) / KW_DEGREE;
    return atan2(sine, cosine) / KW_DEGREE;
}

kw_jump kw_curve_jump(const kw_bend *before, const kw_bend *after) {
    return (kw_jump){.point = kw_combine(0.5, before->point, 0.5, after->point),
                     .gap = kw_distance(before->point, after->point),
                     .angle = degrees_between(before->tangent, after->tangent),
                     .curvature = kw_distance(before->curvature, after->curvature),
                     .rate = kw_distance(before->rate, after->rate),
                     .curvature_size = kw_length(before->curvature) + kw_length(after->curvature),
                     .rate_size = kw_length(before->rate) + kw_length(after->rate)};
}

kw_jump kw_surface_jump(const kw_section *first, const kw_section *second) {
    return (kw_jump){.point = kw_combine(0.5, first->point, 0.5, second->point),
                     .gap = kw_distance(first->point, second->point),
                     .angle = degrees_between(first->normal, second->normal),
                     .curvature = fabs(first->curvature - second->curvature),
                     .rate = fabs(first->rate - second->rate),
                     .curvature_size = fabs(first->curvature) + fabs(second->curvature),
                     .rate_size = fabs(first->rate) + fabs(second->rate),
                     .normal = first->normal,
                     .curvature_sum = first->curvature + second->curvature,
                     .rate_sum = first->rate + second->rate};
}

/* The section is followed by a path in (u, v) whose first derivative (a, b) gives the unit vector
 * across, and whose second, (a2, b2), cancels all acceleration within the tangent plane. */
kw_section kw_section_of(const kw_vec3 *partials, int order, kw_vec3 along, bool turned) {
    kw_section section = {partials[KW_S], KW_NO_VECTOR, NAN, NAN};
    if (kw_is_pole(partials, order))
        return section;
    const kw_vec3 *s = partials;
    kw_vec3 normal = kw_cross(s[KW_SU], s[KW_SV]);
    double per_area = (turned ? -1 : 1) / kw_length(normal);
    section.normal = normal = kw_scale(per_area, normal);
    if (order < 2)
        return section;
    kw_vec3 across = kw_cross(along, normal);
    kw_vec3 to_u = kw_scale(per_area, kw_cross(s[KW_SV], normal)),
            to_v = kw_scale(per_area, kw_cross(normal, s[KW_SU]));
    double per_length = 1 / kw_length(across);
    double a = per_length * kw_dot(across, to_u), b = per_length * kw_dot(across, to_v);
    kw_vec3 by_u = kw_combine(a, s[KW_SUU], b, s[KW_SUV]),
            by_v = kw_combine(a, s[KW_SUV], b, s[KW_SVV]), second = kw_combine(a, by_u, b, by_v);
    section.curvature = kw_dot(second, normal);
    if (order < 3)
        return section;
    double a2 = -kw_dot(second, to_u), b2 = -kw_dot(second, to_v);
    section.rate = a * a * (a * kw_dot(s[KW_SUUU], normal) + 3 * b * kw_dot(s[KW_SUUV], normal)) +
                   b * b * (b * kw_dot(s[KW_SVVV], normal) + 3 * a * kw_dot(s[KW_SUVV], normal)) +
                   3 * (a2 * kw_dot(by_u, normal) + b2 * kw_dot(by_v, normal));
    return section;
}

int kw_singular_line(const kw_vec3 *partials, kw_uv inward) {
    for (int d = 0; d < 2; d++) {
        double own = fabs(inward.at[d]), other = fabs(inward.at[1 - d]);
        double rest = kw_length(partials[KW_SV - d]) + own * kw_length(partials[KW_SUV]);
        if (other * rest < VANISHED_ALONG * own * kw_length(partials[KW_SU + d]))
            return d;
    }
    return -1;
}

/* The normal curvatures in any two directions at right angles add up to twice the mean. */
kw_section kw_section_limit(const kw_vec3 *partials, kw_uv inward, kw_vec3 along, bool turned) {
    kw_section section = {partials[KW_S], KW_NO_VECTOR, NAN, NAN};
    int d = kw_singular_line(partials, inward);
    if (d < 0)
        return section;
    kw_vec3 line = partials[KW_SU + d];
    kw_surface_curvature limit = kw_pole_curvature(partials, inward);
    double sign = turned ? -1 : 1;
    double own = kw_dot(partials[KW_SUU + 2 * d], limit.normal) / kw_dot(line, line);
    section.normal = kw_scale(sign, limit.normal);
    if (kw_length(kw_cross(kw_unit(line), kw_unit(along))) < KW_DEGREE)
        section.curvature = sign * (2 * limit.mean - own);
    return section;
}

kw_section kw_surface_section(const kw_surface *surface, kw_uv uv, const kw_side *sides,
                              kw_vec3 along, bool turned) {
    kw_vec3 partials[KW_LIMIT_PARTIALS];
    kw_surface_eval(surface, uv, sides, 3, partials);
    kw_section section = kw_section_of(partials, 3, along, turned);
    if (!isnan(section.normal.x))
        return section;
    kw_side taken[2];
    kw_uv inward = kw_step_inward(surface->range, uv, sides, taken);
    if (kw_singular_line(partials, inward) < 0)
        return section;
    kw_surface_eval(surface, uv, taken, KW_LIMIT_ORDER, partials);
    return kw_section_limit(partials, inward, along, turned);
}
