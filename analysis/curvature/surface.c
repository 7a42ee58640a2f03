#include "analysis/curvature/curvature.h"

/* A place that is not plainly regular is a pole if Su x Sv would reach zero within this many
 * millimetres, at the rate it is changing. The first test alone would catch unevenly scaled
 * parameters, and the second alone tiny parts. */
static const double POLE_REACH = 2e-4;
/* Beside the longer partial squared, a normal this short has vanished on any reckoning. */
static const double VANISHED_NORMAL = 1e-9;
/* As a share of a range: a parameter this near to its end is on it. */
static const double AT_END = 1e-6;

static double square(kw_vec3 a) {
    return kw_dot(a, a);
}

bool kw_is_pole(const kw_vec3 *partials, int order) {
    kw_vec3 su = partials[KW_SU], sv = partials[KW_SV];
    double normal = square(kw_cross(su, sv)), longer = kw_max(square(su), square(sv));
    if (!(normal > VANISHED_NORMAL * VANISHED_NORMAL * longer * longer))
        return true;
    if (order < 2)
        return false;
    /* Both partials may vanish together, so that neither is short beside the other. */
    double second = square(partials[KW_SUU]) + square(partials[KW_SVV]);
    if (kw_is_plainly_regular(normal, longer) && longer > 1e-18 * second)
        return false;
    kw_vec3 by_u = kw_add(kw_cross(partials[KW_SUU], sv), kw_cross(su, partials[KW_SUV]));
    kw_vec3 by_v = kw_add(kw_cross(partials[KW_SUV], sv), kw_cross(su, partials[KW_SVV]));
    return normal * square(su) < POLE_REACH * POLE_REACH * square(by_u) ||
           normal * square(sv) < POLE_REACH * POLE_REACH * square(by_v);
}

/* The second fundamental form in an orthonormal frame along Su is symmetric, so its eigenvalues
 * keep their digits at an umbilic, where the root of mean^2 - gaussian would lose half. */
bool kw_partials_curvature(const kw_vec3 *partials, kw_surface_curvature *result) {
    *result =
        (kw_surface_curvature){partials[KW_S], KW_NO_VECTOR, {NAN, NAN}, KW_NO_VECTOR, NAN, NAN};
    if (kw_is_pole(partials, 2))
        return false;
    kw_vec3 normal = kw_unit(kw_cross(partials[KW_SU], partials[KW_SV]));
    double per_x = 1 / kw_length(partials[KW_SU]);
    kw_vec3 x = kw_scale(per_x, partials[KW_SU]), y = kw_cross(normal, x);
    double per_y = 1 / kw_dot(partials[KW_SV], y), skew = kw_dot(partials[KW_SV], x) * per_x;
    double uu = kw_dot(partials[KW_SUU], normal), uv = kw_dot(partials[KW_SUV], normal),
           vv = kw_dot(partials[KW_SVV], normal);
    double xx = uu * per_x * per_x, xy = (uv - skew * uu) * per_x * per_y,
           yy = (vv - skew * (2 * uv - skew * uu)) * per_y * per_y;
    double half = (xx - yy) / 2, spread = sqrt(half * half + xy * xy);
    result->normal = normal;
    result->mean = (xx + yy) / 2;
    result->gaussian = xx * yy - xy * xy;
    result->principal[0] = result->mean + spread;
    result->principal[1] = result->mean - spread;
    result->direction = spread == 0 ? x
                        : half > 0  ? kw_unit(kw_combine(half + spread, x, xy, y))
                                    : kw_unit(kw_combine(xy, x, spread - half, y));
    return true;
}

kw_uv kw_step_inward(const kw_interval *ranges, kw_uv uv, const kw_side *sides, kw_side *taken) {
    kw_uv step;
    for (int d = 0; d < 2; d++) {
        double width = isfinite(kw_width(ranges[d])) ? kw_width(ranges[d]) : 1;
        taken[d] = fabs(uv.at[d] - ranges[d].high) <= AT_END * width  ? KW_LEFT
                   : fabs(uv.at[d] - ranges[d].low) <= AT_END * width ? KW_RIGHT
                   : sides                                            ? sides[d]
                                                                      : KW_RIGHT;
        step.at[d] = taken[d] == KW_LEFT ? -width : width;
    }
    return step;
}

kw_surface_curvature kw_surface_curvature_at(const kw_surface *surface, kw_uv uv,
                                             const kw_side *sides) {
    kw_vec3 partials[KW_LIMIT_PARTIALS];
    kw_surface_curvature result;
    kw_surface_eval(surface, uv, sides, 2, partials);
    if (kw_partials_curvature(partials, &result))
        return result;
    kw_side taken[2];
    kw_uv inward = kw_step_inward(surface->range, uv, sides, taken);
    kw_surface_eval(surface, uv, taken, KW_LIMIT_ORDER, partials);
    return kw_pole_curvature(partials, inward);
}

kw_vec3 kw_surface_normal_at(const kw_surface *surface, kw_uv uv, const kw_side *sides) {
    kw_vec3 partials[KW_SUU];
    kw_surface_eval(surface, uv, sides, 1, partials);
    kw_vec3 normal = kw_cross(partials[KW_SU], partials[KW_SV]);
    double longer = kw_max(square(partials[KW_SU]), square(partials[KW_SV]));
    if (kw_is_plainly_regular(square(normal), longer))
        return kw_unit(normal);
    return kw_surface_curvature_at(surface, uv, sides).normal;
}
