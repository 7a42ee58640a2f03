/* The foot of a point on a surface, from a guess or in closed form. */
#include "geom/shape/closure.h"
#include "geom/shape/project.h"

/* Gauss's steps need only first derivatives, and are as good as Newton's for a point on the
 * surface. Newton's take over for a point that these many have not settled. */
enum { GAUSS_ITERATIONS = 4, MOST_ITERATIONS = 60 };
/* A step shorter than this many roundings is taken along the tangent plane, unchecked. */
static const double LAST_STEP = 1e4;
/* Squared sine of the angle between partials that are treated as parallel. */
static const double PARALLEL = 1e-14;

static kw_interval allowed(const kw_surface *surface, int d) {
    return kw_surface_wraps(surface, d) ? (kw_interval){-INFINITY, INFINITY} : surface->range[d];
}

/* Picks the period of an angle, and keeps any parameter in range. */
static double settled(const kw_surface *surface, int d, bool angle, double t, double guess) {
    kw_interval range = allowed(surface, d);
    double near = isfinite(kw_width(range)) ? (range.low + range.high) / 2 : guess;
    return kw_clamp(angle ? kw_nearest_period(t, KW_TURN, near) : t, range);
}

/* The foot on the profile in the half plane at angle u, from the point's coordinates in that
 * plane. */
static kw_surface_foot foot_on_profile(const kw_surface *surface, kw_vec3 point, double u,
                                       double out, double up, kw_uv guess) {
    double radius = surface->analytic.radius, slope = surface->analytic.slope, v;
    bool straight = surface->kind == KW_SURFACE_CYLINDER || surface->kind == KW_SURFACE_CONE;
    if (straight)
        v = (up + slope * (out - radius)) / (1 + slope * slope);
    else
        v = atan2(up, surface->kind == KW_SURFACE_TORUS ? out - radius : out);
    kw_uv uv = kw_uv_of(u, settled(surface, 1, !straight, v, guess.v));
    kw_vec3 foot = kw_surface_point(surface, uv);
    return (kw_surface_foot){uv, foot, kw_distance(foot, point)};
}

static kw_surface_foot foot_on_half(const kw_surface *surface, kw_vec3 point, kw_vec3 local,
                                    double u, double out, kw_uv guess) {
    double inside = settled(surface, 0, true, u, guess.u);
    if (!kw_surface_wraps(surface, 0))
        out = local.x * cos(inside) + local.y * sin(inside);
    return foot_on_profile(surface, point, inside, out, local.z, guess);
}

static kw_surface_foot foot_on_analytic(const kw_surface *surface, kw_vec3 point, kw_uv guess) {
    kw_vec3 local = kw_in_frame(&surface->analytic.frame, point);
    if (surface->kind == KW_SURFACE_PLANE) {
        kw_uv uv =
            kw_uv_of(kw_clamp(local.x, surface->range[0]), kw_clamp(local.y, surface->range[1]));
        kw_vec3 foot = kw_surface_point(surface, uv);
        return (kw_surface_foot){uv, foot, kw_distance(foot, point)};
    }
    double out = sqrt(local.x * local.x + local.y * local.y), rounding = kw_foot_rounding(point);
    if (out <= LAST_STEP * rounding)
        return foot_on_half(surface, point, local, guess.u, 0, guess);
    double u = atan2(local.y, local.x);
    kw_surface_foot near = foot_on_half(surface, point, local, u, out, guess);
    bool crosses_axis =
        surface->kind == KW_SURFACE_CONE ||
        (surface->kind == KW_SURFACE_TORUS && surface->analytic.radius < surface->analytic.minor);
    if (!crosses_axis)
        return near;
    kw_surface_foot far = foot_on_half(surface, point, local, u + KW_PI, -out, guess);
    if (fabs(far.distance - near.distance) <= rounding)
        return fabs(far.uv.u - guess.u) < fabs(near.uv.u - guess.u) ? far : near;
    return far.distance < near.distance ? far : near;
}

/* Half the squared distance, to second order in the step. */
typedef struct bowl {
    double pull[2], own[2], mixed;
} bowl;

static bowl bowl_at(const kw_vec3 *s, int order, kw_vec3 point) {
    kw_vec3 miss = kw_sub(point, s[KW_S]);
    bowl gauss = {{kw_dot(miss, s[KW_SU]), kw_dot(miss, s[KW_SV])},
                  {kw_dot(s[KW_SU], s[KW_SU]), kw_dot(s[KW_SV], s[KW_SV])},
                  kw_dot(s[KW_SU], s[KW_SV])};
    if (order < 2)
        return gauss;
    bowl newton = gauss;
    newton.own[0] -= kw_dot(miss, s[KW_SUU]);
    newton.own[1] -= kw_dot(miss, s[KW_SVV]);
    newton.mixed -= kw_dot(miss, s[KW_SUV]);
    bool convex = newton.own[0] > 0 && newton.own[0] * newton.own[1] > newton.mixed * newton.mixed;
    return convex ? newton : gauss;
}

/* The bottom of the bowl. A parameter that a pole leaves free stays put, one that would leave its
 * range stops at the end, and the other then moves alone. */
static kw_uv bottom(const bowl *b, kw_uv from, const kw_interval *ranges,
                    const double *least_speed) {
    double determinant = b->own[0] * b->own[1] - b->mixed * b->mixed;
    bool moves[] = {b->own[0] > least_speed[0] * least_speed[0],
                    b->own[1] > least_speed[1] * least_speed[1]};
    kw_uv to = from;
    int alone = moves[1] && (!moves[0] || b->pull[1] * b->pull[1] * b->own[0] >
                                              b->pull[0] * b->pull[0] * b->own[1]);
    if (moves[0] && moves[1] && determinant > PARALLEL * b->own[0] * b->own[1]) {
        double share[2];
        for (int d = 0; d < 2; d++) {
            double step = (b->own[1 - d] * b->pull[d] - b->mixed * b->pull[1 - d]) / determinant;
            to.at[d] = kw_clamp(from.at[d] + step, ranges[d]);
            share[d] = to.at[d] == from.at[d] + step ? 1 : (to.at[d] - from.at[d]) / step;
        }
        if (share[0] == 1 && share[1] == 1)
            return to;
        if (share[0] != share[1])
            alone = share[1] > share[0];
    }
    if (moves[alone]) {
        double pull = b->pull[alone] - b->mixed * (to.at[1 - alone] - from.at[1 - alone]);
        to.at[alone] = kw_clamp(from.at[alone] + pull / b->own[alone], ranges[alone]);
    }
    return to;
}

/* Shortens a step that would go far round a closed surface, where the bowl says nothing. */
static kw_uv reined(const kw_surface *surface, kw_uv from, kw_uv to) {
    for (int d = 0; d < 2; d++)
        if (surface->period[d] > 0 && fabs(to.at[d] - from.at[d]) > surface->period[d] / 8)
            to.at[d] = from.at[d] + copysign(surface->period[d] / 8, to.at[d] - from.at[d]);
    return to;
}

kw_surface_foot kw_surface_foot_near(const kw_surface *surface, kw_vec3 point, kw_uv guess) {
    if (kw_surface_is_analytic(surface))
        return foot_on_analytic(surface, point, guess);
    const kw_interval ranges[] = {allowed(surface, 0), allowed(surface, 1)};
    double rounding = kw_foot_rounding(point), least_speed[2];
    for (int d = 0; d < 2; d++)
        least_speed[d] = LAST_STEP * rounding / kw_width(surface->range[d]);
    kw_uv uv = kw_uv_of(kw_clamp(guess.u, ranges[0]), kw_clamp(guess.v, ranges[1]));
    kw_surface_foot best = {uv, point, INFINITY};
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        kw_vec3 s[KW_SUUU];
        int order = i < GAUSS_ITERATIONS ? 1 : 2;
        kw_side sides[] = {kw_side_within(ranges[0], uv.u, KW_RIGHT),
                           kw_side_within(ranges[1], uv.v, KW_RIGHT)};
        kw_surface_eval(surface, uv, sides, order, s);
        kw_surface_foot here = {uv, s[KW_S], kw_distance(s[KW_S], point)};
        if (i > 0 && !(here.distance <= best.distance + rounding)) {
            if (kw_distance(here.point, best.point) <= LAST_STEP * rounding)
                break;
            uv = kw_uv_mix(best.uv, uv, 0.4);
            continue;
        }
        best = here;
        bowl b = bowl_at(s, order, point);
        uv = reined(surface, uv, bottom(&b, uv, ranges, least_speed));
        double du = uv.u - best.uv.u, dv = uv.v - best.uv.v;
        double travel = du * du * b.own[0] + dv * dv * b.own[1];
        if (isnan(travel))
            break;
        if (travel <= LAST_STEP * rounding * LAST_STEP * rounding) {
            kw_vec3 foot = kw_add(best.point, kw_combine(du, s[KW_SU], dv, s[KW_SV]));
            return (kw_surface_foot){uv, foot, kw_distance(foot, point)};
        }
    }
    return best;
}
