/* A trim between its nodes. */
#include "geom/shape/project.h"
#include "geom/trim/build.h"

/* Squared sine of the angle between partials that are treated as parallel. */
static const double PARALLEL = 1e-14;
/* Millimetres off the surface from which its curvature counts in the rate of a foot. */
static const double OFF_SURFACE = 1e-8;
/* A crossing is found to this share of the way between its nodes. */
static const double CROSSING_SHARE = 1e-12;
enum { MOST_ITERATIONS = 50 };

kw_footing kw_footing_near(const kw_surface *surface, kw_vec3 point, kw_uv guess) {
    if (surface->kind == KW_SURFACE_PLANE || surface->kind == KW_SURFACE_CYLINDER) {
        const kw_transform *frame = &surface->analytic.frame;
        kw_vec3 local = kw_in_frame(frame, point);
        if (surface->kind == KW_SURFACE_PLANE)
            return (kw_footing){
                kw_uv_of(local.x, local.y), {frame->x, frame->y}, kw_scale(local.z, frame->z)};
        double out = sqrt(local.x * local.x + local.y * local.y);
        double share = surface->analytic.radius / out;
        if (share > 0 && isfinite(share))
            return (kw_footing){
                kw_uv_of(kw_nearest_period(atan2(local.y, local.x), KW_TURN, guess.u), local.z),
                {kw_combine(-share * local.y, frame->x, share * local.x, frame->y), frame->z},
                kw_combine((1 - share) * local.x, frame->x, (1 - share) * local.y, frame->y)};
    }
    kw_uv uv = kw_surface_foot_near(surface, point, guess).uv;
    kw_side sides[] = {kw_side_within(surface->range[0], uv.u, KW_RIGHT),
                       kw_side_within(surface->range[1], uv.v, KW_RIGHT)};
    kw_vec3 s[KW_SUU];
    kw_surface_eval(surface, uv, sides, 1, s);
    return (kw_footing){uv, {s[KW_SU], s[KW_SV]}, kw_sub(point, s[KW_S])};
}

/* Whether the point lies past a side of the surface, which holds the foot. */
static bool is_held(const kw_surface *surface, const kw_footing *footing, int d) {
    double t = footing->uv.at[d];
    if ((t != surface->range[d].low && t != surface->range[d].high) || kw_surface_wraps(surface, d))
        return false;
    double pull = kw_dot(footing->miss, footing->partials[d]);
    return (t == surface->range[d].low ? -pull : pull) >
           OFF_SURFACE * kw_length(footing->partials[d]);
}

/* `bend` is the miss times each second partial. */
static kw_uv solved_rate(const kw_footing *footing, kw_vec3 velocity, const double *bend,
                         const bool *held) {
    const kw_vec3 *s = footing->partials;
    double own[] = {kw_dot(s[0], s[0]) - bend[0], kw_dot(s[1], s[1]) - bend[2]};
    double pull[] = {kw_dot(velocity, s[0]), kw_dot(velocity, s[1])};
    double mixed = kw_dot(s[0], s[1]) - bend[1], determinant = own[0] * own[1] - mixed * mixed;
    if (!held[0] && !held[1] && determinant > PARALLEL * own[0] * own[1] &&
        kw_min(own[0], own[1]) > PARALLEL * PARALLEL * kw_max(own[0], own[1]))
        return kw_uv_of((own[1] * pull[0] - mixed * pull[1]) / determinant,
                        (own[0] * pull[1] - mixed * pull[0]) / determinant);
    int alone = held[0] != held[1] ? held[0] : own[1] > own[0];
    kw_uv rate = kw_uv_of(0, 0);
    rate.at[alone] = own[alone] > 0 ? pull[alone] / own[alone] : 0;
    return rate;
}

kw_uv kw_footing_rate(const kw_surface *surface, const kw_footing *footing, kw_vec3 velocity) {
    bool held[] = {is_held(surface, footing, 0), is_held(surface, footing, 1)};
    return solved_rate(footing, velocity, (const double[]){0, 0, 0}, held);
}

static kw_uv exact_rate(const kw_surface *surface, const kw_footing *footing, kw_vec3 velocity) {
    if (surface->kind == KW_SURFACE_PLANE || kw_length(footing->miss) <= OFF_SURFACE)
        return kw_footing_rate(surface, footing, velocity);
    kw_vec3 s[KW_SUUU];
    kw_surface_eval(surface, footing->uv, NULL, 2, s);
    double bend[3];
    for (int k = 0; k < 3; k++)
        bend[k] = kw_dot(footing->miss, s[KW_SUU + k]);
    /* Near a centre of curvature the foot jumps, and has no rate worth knowing. */
    if (!(fabs(bend[0]) < 0.5 * kw_dot(s[KW_SU], s[KW_SU])) ||
        !(fabs(bend[2]) < 0.5 * kw_dot(s[KW_SV], s[KW_SV])))
        return kw_footing_rate(surface, footing, velocity);
    bool held[] = {is_held(surface, footing, 0), is_held(surface, footing, 1)};
    return solved_rate(footing, velocity, bend, held);
}

/* The first of the two nodes around t. */
static const kw_trim_node *node_before(const kw_trim *trim, double t) {
    size_t low = 0, high = trim->node_count - 1;
    bool rising = trim->nodes[high].t > trim->nodes[0].t;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if ((trim->nodes[middle].t <= t) == rising)
            low = middle;
        else
            high = middle;
    }
    return &trim->nodes[low];
}

kw_uv kw_trim_uv(const kw_domain *domain, const kw_trim *trim, double t, kw_uv *rate) {
    kw_side side = kw_side_within(kw_between(trim->nodes[0].t, kw_trim_last(trim)->t), t, KW_RIGHT);
    kw_vec3 d[2];
    if (trim->pcurve) {
        kw_curve_eval(trim->pcurve, t, side, rate != NULL, d);
        if (rate)
            *rate = kw_uv_of(d[1].x, d[1].y);
        return kw_uv_of(d[0].x + trim->shift.u, d[0].y + trim->shift.v);
    }
    const kw_trim_node *from = node_before(trim, t), *to = from + 1;
    double width = to->t - from->t;
    kw_uv guess = kw_uv_mix(from->uv, to->uv, width != 0 ? (t - from->t) / width : 0);
    /* At a pole only the node knows the free parameter. */
    bool at_node = t == from->t || t == to->t;
    if (at_node && !rate)
        return guess;
    const kw_surface *surface = domain->face->surface;
    kw_curve_eval(trim->curve, t, side, rate != NULL, d);
    if (!rate && surface->kind != KW_SURFACE_PLANE && surface->kind != KW_SURFACE_CYLINDER)
        return kw_surface_foot_near(surface, d[0], guess).uv;
    kw_footing footing = kw_footing_near(surface, d[0], guess);
    if (rate)
        *rate = exact_rate(surface, &footing, d[1]);
    return at_node ? guess : footing.uv;
}

/* False position, with the Illinois rule against an end that stays put. */
kw_trim_node kw_trim_crossing(const kw_domain *domain, const kw_trim *trim, kw_trim_node from,
                              kw_trim_node to, int direction, double value) {
    double before = from.uv.at[direction] - value, after = to.uv.at[direction] - value;
    if (!(before * after < 0))
        return fabs(before) <= fabs(after) ? from : to;
    double enough = CROSSING_SHARE * fabs(after - before) + 4e-16 * fabs(value);
    kw_trim_node found = from;
    for (int i = 0, kept = 0; i < MOST_ITERATIONS; i++) {
        double share = before / (before - after);
        found.t = kw_mix(from.t, to.t, share);
        found.uv = trim->curve ? kw_trim_uv(domain, trim, found.t, NULL)
                               : kw_uv_mix(from.uv, to.uv, share);
        double off = found.uv.at[direction] - value;
        if (!(fabs(off) > enough) || !trim->curve || found.t == from.t || found.t == to.t)
            break;
        if ((off < 0) == (before < 0)) {
            from = found;
            before = off;
            after *= kept > 0 ? 0.5 : 1;
            kept = 1;
        } else {
            to = found;
            after = off;
            before *= kept < 0 ? 0.5 : 1;
            kept = -1;
        }
    }
    found.uv.at[direction] = value;
    return found;
}
