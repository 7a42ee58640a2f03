/* How two sides meet at one place: the measures of continuity, for knots and joints alike. Nothing
 * here allocates. */
#ifndef KW_ANALYSIS_CONTINUITY_JUMP_H
#define KW_ANALYSIS_CONTINUITY_JUMP_H

#include "analysis/curvature/curvature.h"

/* What could not be measured is NaN: all but the gap at a pole, and the gap too if a side could not
 * be found. */
typedef struct kw_jump {
    kw_vec3 point;
    double gap, angle; /* millimetres and degrees */
    double curvature, rate;
    double curvature_size, rate_size; /* the sum of the two sides' sizes */
    /* Between surfaces, what tells a scan where to look closer; otherwise zero. */
    kw_vec3 normal;                 /* of one side, of any length */
    double curvature_sum, rate_sum; /* of the two sides, with their signs */
} kw_jump;

static inline kw_jump kw_jump_unmeasured(kw_vec3 point) {
    return (kw_jump){point, NAN, NAN, NAN, NAN, NAN, NAN, {0, 0, 0}, 0, 0};
}

/* The same curve, travelled the other way. */
static inline kw_bend kw_bend_reversed(kw_bend bend) {
    return (kw_bend){bend.point, kw_scale(-1, bend.tangent), bend.curvature,
                     kw_scale(-1, bend.rate)};
}

/* On travelling along one curve and on into another. */
kw_jump kw_curve_jump(const kw_bend *before, const kw_bend *after);

/* A surface's normal section at right angles to a line on it, travelled from the left of the line
 * to its right as seen from where the normal points. Curvature is positive towards the normal. */
typedef struct kw_section {
    kw_vec3 point, normal;
    double curvature, rate;
} kw_section;

/* From partials through `order`, 1 to 3; what needs a higher one is NaN, and at a pole all but the
 * point. `along` is the line's direction, of any length.
 *
 * Give both sides of a joint the same sense of `along`, and set `turned`, which turns the normal
 * against Su x Sv, so that the first side lies to the left and the second to the right:
 *
 *     first:  turned = it lies to the right of `along`, seen from its Su x Sv
 *     second: turned = it lies to the left of `along`, seen from its Su x Sv */
kw_section kw_section_of(const kw_vec3 *partials, int order, kw_vec3 along, bool turned);

/* From partials through order 2, the direction of the iso-line all along which the other partial
 * vanishes; -1 if there is none. `inward` is as for kw_pole_curvature. */
int kw_singular_line(const kw_vec3 *partials, kw_uv inward);

/* As kw_section_of where that found a pole, from partials through KW_LIMIT_ORDER. On a singular
 * line, as between two equal rows of control points, it is the limit. A lone pole stays unmeasured.
 */
kw_section kw_section_limit(const kw_vec3 *partials, kw_uv inward, kw_vec3 along, bool turned);

/* Evaluates the surface through order 3, and takes the limit if need be. */
kw_section kw_surface_section(const kw_surface *surface, kw_uv uv, const kw_side *sides,
                              kw_vec3 along, bool turned);

kw_jump kw_surface_jump(const kw_section *first, const kw_section *second);

#endif
