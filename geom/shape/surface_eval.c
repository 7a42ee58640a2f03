#include "geom/shape/closure.h"
#include "geom/shape/product.h"
#include "geom/shape/surface.h"

/* Beside the larger first partial squared, a normal this short is rounding: the place is a pole. */
static const double VANISHED_NORMAL = 1e-14;

static void fill(kw_vec3 *partials, int order, double value) {
    for (int n = kw_partial_at(2, order + 1, 0, 0); n-- > 0;)
        partials[n] = (kw_vec3){value, value, value};
}

/* Turns a profile about the frame's z. The profile's derivatives by v are in the frame. */
static void revolve(const kw_transform *frame, double u, const kw_vec3 *profile, int order,
                    kw_vec3 *partials) {
    double c = cos(u), s = sin(u);
    kw_vec3 out = kw_combine(c, frame->x, s, frame->y),
            around = kw_combine(-s, frame->x, c, frame->y);
    for (int j = 0; j <= order; j++) {
        kw_vec3 p = profile[j];
        for (int i = 0; i + j <= order; i++) {
            partials[kw_partial_at(2, i, j, 0)] =
                kw_add_scaled(kw_combine(p.x, out, p.y, around), p.z, frame->z);
            p = (kw_vec3){-p.y, p.x, 0};
        }
    }
    partials[0] = kw_add(partials[0], frame->origin);
}

static void eval_round(const kw_surface *surface, kw_uv uv, int order, kw_vec3 *partials) {
    kw_vec3 profile[KW_CURVE_ROOM];
    double radius = surface->analytic.radius;
    if (surface->kind == KW_SURFACE_CYLINDER || surface->kind == KW_SURFACE_CONE) {
        profile[0] = (kw_vec3){radius + surface->analytic.slope * uv.v, 0, uv.v};
        profile[1] = (kw_vec3){surface->analytic.slope, 0, 1};
        for (int j = 2; j <= order; j++)
            profile[j] = (kw_vec3){0, 0, 0};
    } else {
        bool torus = surface->kind == KW_SURFACE_TORUS;
        double tube = torus ? surface->analytic.minor : radius;
        profile[0] = (kw_vec3){tube * cos(uv.v), 0, tube * sin(uv.v)};
        for (int j = 1; j <= order; j++)
            profile[j] = (kw_vec3){-profile[j - 1].z, 0, profile[j - 1].x};
        profile[0].x += torus ? radius : 0;
    }
    revolve(&surface->analytic.frame, uv.u, profile, order, partials);
}

static void eval_plane(const kw_transform *frame, kw_uv uv, int order, kw_vec3 *partials) {
    fill(partials, order, 0);
    partials[KW_S] = kw_add(frame->origin, kw_combine(uv.u, frame->x, uv.v, frame->y));
    if (order > 0) {
        partials[KW_SU] = frame->x;
        partials[KW_SV] = frame->y;
    }
}

static void eval_revolution(const kw_surface *surface, kw_uv uv, kw_side side, int order,
                            kw_vec3 *partials) {
    kw_vec3 profile[KW_CURVE_ROOM];
    kw_curve_eval(surface->revolution.curve, uv.v, side, order, profile);
    kw_transform frame = surface->revolution.frame;
    for (int j = 0; j <= order; j++) {
        profile[j] = kw_in_frame(&frame, profile[j]);
        frame.origin = (kw_vec3){0, 0, 0};
    }
    revolve(&surface->revolution.frame, uv.u, profile, order, partials);
}

static void eval_extrusion(const kw_surface *surface, kw_uv uv, kw_side side, int order,
                           kw_vec3 *partials) {
    kw_vec3 along[KW_CURVE_ROOM];
    kw_curve_eval(surface->extrusion.curve, uv.u, side, order, along);
    fill(partials, order, 0);
    partials[KW_S] = kw_add_scaled(along[0], uv.v, surface->extrusion.direction);
    for (int i = 1; i <= order; i++)
        partials[kw_partial_at(2, i, 0, 0)] = along[i];
    if (order > 0)
        partials[KW_SV] = surface->extrusion.direction;
}

static void eval_ruled(const kw_surface *surface, kw_uv uv, kw_side side, int order,
                       kw_vec3 *partials) {
    double u = surface->period[0] > 0 ? kw_wrap(uv.u, (kw_interval){0, 1}, side) : uv.u;
    fill(partials, order, 0);
    for (int r = 0; r < 2; r++) {
        const kw_curve *rail = surface->ruled.rails[r];
        kw_vec3 along[KW_CURVE_ROOM];
        double t = kw_mix(rail->range.low, rail->range.high, u), factor = 1;
        kw_curve_eval(rail, t, kw_side_within(rail->range, t, side), order, along);
        for (int i = 0; i <= order; i++, factor *= kw_width(rail->range)) {
            kw_vec3 *own = &partials[kw_partial_at(2, i, 0, 0)];
            *own = kw_add_scaled(*own, factor * (r ? uv.v : 1 - uv.v), along[i]);
            if (i == order)
                break;
            kw_vec3 *across = &partials[kw_partial_at(2, i, 1, 0)];
            *across = kw_add_scaled(*across, r ? factor : -factor, along[i]);
        }
    }
}

/* Where Su x Sv vanishes, the way it grows on stepping into the surface. */
static kw_vec3 normal_at_pole(const kw_surface *surface, kw_uv uv, const kw_side *sides) {
    kw_vec3 partials[KW_SUUU], normal[KW_SUU];
    kw_surface_eval(surface, uv, sides, 2, partials);
    kw_partials_normal(1, partials, normal);
    int d = kw_length(normal[KW_SV]) > kw_length(normal[KW_SU]);
    bool at_high_end = surface->range[d].high - uv.at[d] < uv.at[d] - surface->range[d].low;
    return kw_scale((at_high_end ? -1 : 1) / kw_length(normal[KW_SU + d]), normal[KW_SU + d]);
}

static void eval_offset(const kw_surface *surface, kw_uv uv, const kw_side *sides, int order,
                        kw_vec3 *partials) {
    if (order > KW_MAX_ORDER) {
        fill(partials, order, NAN);
        return;
    }
    kw_vec3 basis[KW_SURFACE_ROOM];
    kw_surface_eval(surface->offset.basis, uv, sides, order + 1, basis);
    kw_partials_normal(order, basis, partials);
    double size = kw_max(kw_length(basis[KW_SU]), kw_length(basis[KW_SV]));
    if (kw_length(partials[0]) > VANISHED_NORMAL * size * size) {
        kw_partials_unit(2, order, partials);
    } else {
        fill(partials, order, NAN);
        partials[0] = normal_at_pole(surface->offset.basis, uv, sides);
    }
    for (int n = kw_partial_at(2, order + 1, 0, 0); n-- > 0;)
        partials[n] = kw_add_scaled(basis[n], surface->offset.distance, partials[n]);
}

void kw_surface_eval(const kw_surface *surface, kw_uv uv, const kw_side *sides, int order,
                     kw_vec3 *partials) {
    static const kw_side RIGHT[] = {KW_RIGHT, KW_RIGHT};
    sides = sides ? sides : RIGHT;
    switch (surface->kind) {
    case KW_SURFACE_SPLINE:
        for (int d = 0; d < 2; d++)
            if (surface->period[d] > 0)
                uv.at[d] = kw_wrap(uv.at[d], kw_axis_domain(&surface->spline->axes[d]), sides[d]);
        kw_spline_partials(surface->spline, uv.at, sides, order, (double *)partials);
        break;
    case KW_SURFACE_PLANE:
        eval_plane(&surface->analytic.frame, uv, order, partials);
        break;
    case KW_SURFACE_EXTRUSION:
        eval_extrusion(surface, uv, sides[0], order, partials);
        break;
    case KW_SURFACE_REVOLUTION:
        eval_revolution(surface, uv, sides[1], order, partials);
        break;
    case KW_SURFACE_RULED:
        eval_ruled(surface, uv, sides[0], order, partials);
        break;
    case KW_SURFACE_OFFSET:
        eval_offset(surface, uv, sides, order, partials);
        break;
    case KW_SURFACE_TRANSFORMED:
        kw_surface_eval(surface->transformed.basis, uv, sides, order, partials);
        kw_map_partials(&surface->transformed.transform, partials,
                        (size_t)kw_partial_at(2, order + 1, 0, 0));
        break;
    default:
        eval_round(surface, uv, order, partials);
    }
}

kw_vec3 kw_surface_point(const kw_surface *surface, kw_uv uv) {
    kw_vec3 point;
    kw_surface_eval(surface, uv, NULL, 0, &point);
    return point;
}
