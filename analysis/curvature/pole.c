/* Limits where Su x Sv vanishes. Along a ray into the surface, Su x Sv = h^m N with N not zero.
 * With the fundamental forms E, F, G and L = Suu . N, M = Suv . N, P = Svv . N,
 *
 *     mean = (L G - 2 M F + P E) / (2 |N|^3 h^2m)      gaussian = (L P - M M) / (|N|^4 h^2m)
 *
 * so each limit is term 2m of its numerator, provided that the terms before it vanish. */
#include "analysis/curvature/series.h"

enum { MOST_VANISHING = 3, TERMS = 3 * MOST_VANISHING + 1 };

/* As shares of the ray. The normal is led by its largest term at the first; a term that makes
 * curvature unbounded counts only if it shows at the second. */
static const double LEADING_STEP = 1e-5, UNBOUNDED_STEP = 1e-3;
/* In radians across the range. If the normal turns more on going round a pole, that is an apex. */
static const double APEX_TURN = 2e-3;
/* Beside the other partial, each times its range, one this short belongs to a collapsed edge. */
static const double COLLAPSED = 1e-3;
/* Beside mean^2, so small a discriminant is rounding, which its root would magnify. */
static const double UMBILIC = 1e-13;

typedef struct vector_series {
    kw_vec3 at[TERMS];
} vector_series;

typedef struct series {
    double at[TERMS];
} series;

/* Partial (i, j) along the ray, by parameters in which the ray is (+-1, +-1). */
static vector_series along_ray(const kw_vec3 *partials, kw_uv ray, int i, int j) {
    vector_series result = {{{0, 0, 0}}};
    double in_u = pow(fabs(ray.u), i) * pow(fabs(ray.v), j);
    for (int a = 0; a < TERMS; a++, in_u *= ray.u / a) {
        double factor = in_u;
        for (int b = 0; a + b < TERMS; b++, factor *= ray.v / b)
            result.at[a + b] = kw_add_scaled(result.at[a + b], factor,
                                             partials[kw_partial_at(2, i + a, j + b, 0)]);
    }
    return result;
}

/* The dot product, or with `sizes` the product of the lengths, which bounds it. */
static series dot(const kw_vec3 *a, const kw_vec3 *b, int last, bool sizes) {
    series result = {{0}};
    for (int k = 0; k <= last; k++)
        for (int i = 0; i <= k; i++)
            result.at[k] += sizes ? kw_length(a[i]) * kw_length(b[k - i]) : kw_dot(a[i], b[k - i]);
    return result;
}

/* The two numerators through term `last`, or bounds on them. `s` is indexed by KW_SU and so on. */
static void numerators(const vector_series *s, const kw_vec3 *normal, int last, bool sizes,
                       series *mean, series *gaussian) {
    series e = dot(s[KW_SU].at, s[KW_SU].at, last, sizes),
           f = dot(s[KW_SU].at, s[KW_SV].at, last, sizes),
           g = dot(s[KW_SV].at, s[KW_SV].at, last, sizes),
           l = dot(s[KW_SUU].at, normal, last, sizes), m = dot(s[KW_SUV].at, normal, last, sizes),
           p = dot(s[KW_SVV].at, normal, last, sizes);
    double minus = sizes ? 1 : -1;
    for (int k = 0; k <= last; k++) {
        mean->at[k] = kw_product_term(l.at, g.at, k) + 2 * minus * kw_product_term(m.at, f.at, k) +
                      kw_product_term(p.at, e.at, k);
        gaussian->at[k] = kw_product_term(l.at, p.at, k) + minus * kw_product_term(m.at, m.at, k);
    }
}

/* Term `last`, or NaN if an earlier one is more than rounding. */
static double limit(const series *numerator, const series *bound, int last) {
    double allowed = bound->at[last];
    for (int k = last - 1; k >= 0; k--) {
        allowed *= UNBOUNDED_STEP;
        if (fabs(numerator->at[k]) > kw_max(allowed, 1e-12 * bound->at[last]))
            return NAN;
    }
    return numerator->at[last];
}

/* The rays that leave a collapsed edge lie in one plane, unless it is the apex of a cone. */
static bool is_apex(const kw_vec3 *partials, kw_uv ray, kw_vec3 normal) {
    for (int d = 0; d < 2; d++) {
        double own = fabs(ray.at[d]), other = fabs(ray.at[1 - d]);
        double size = other * kw_length(partials[KW_SV - d]);
        double fan = own * other * kw_length(partials[KW_SUV]);
        double rise = own * own * other * fabs(kw_dot(partials[KW_SUUV + d], normal));
        if (own * kw_length(partials[KW_SU + d]) < COLLAPSED * size && fan > COLLAPSED * size &&
            rise > APEX_TURN * fan)
            return true;
    }
    return false;
}

kw_surface_curvature kw_pole_curvature(const kw_vec3 *partials, kw_uv inward) {
    kw_surface_curvature result = {partials[KW_S], KW_NO_VECTOR, {NAN, NAN},
                                   KW_NO_VECTOR,   NAN,          NAN};
    vector_series s[KW_SUUU], normal = {{{0, 0, 0}}};
    for (int n[KW_MAX_DIRECTIONS] = {1, 0, 0}; n[0] + n[1] <= 2; kw_partial_next(2, n))
        s[kw_partial_at(2, n[0], n[1], 0)] = along_ray(partials, inward, n[0], n[1]);
    for (int k = 0; k < TERMS; k++)
        for (int i = 0; i <= k; i++)
            normal.at[k] = kw_add(normal.at[k], kw_cross(s[KW_SU].at[i], s[KW_SV].at[k - i]));
    int m = kw_leading_term(normal.at, 1, MOST_VANISHING, LEADING_STEP);
    if (m < 0 || is_apex(partials, inward, kw_unit(normal.at[m])))
        return result;
    result.normal = kw_unit(normal.at[m]);

    series mean = {{0}}, gaussian = {{0}}, mean_bound = {{0}}, gaussian_bound = {{0}};
    numerators(s, normal.at + m, 2 * m, false, &mean, &gaussian);
    numerators(s, normal.at + m, 2 * m, true, &mean_bound, &gaussian_bound);
    double size = kw_length(normal.at[m]), cube = size * size * size;
    result.mean = limit(&mean, &mean_bound, 2 * m) / (2 * cube);
    result.gaussian = limit(&gaussian, &gaussian_bound, 2 * m) / (cube * size);
    double mean_square = result.mean * result.mean, discriminant = mean_square - result.gaussian;
    double spread = discriminant < UMBILIC * mean_square ? 0 : sqrt(discriminant);
    result.principal[0] = result.mean + spread;
    result.principal[1] = result.mean - spread;
    return result;
}
