#include "geom/shape/surface.h"

#include "geom/shape/closure.h"

static const kw_interval ENDLESS = {-INFINITY, INFINITY}, TURN = {0, KW_TURN};

static kw_surface *made(kw_arena *arena, kw_surface surface) {
    surface.id = -1;
    return kw_arena_copy(arena, &surface, 1, sizeof surface);
}

static kw_vec3 point_at_shares(const kw_surface *surface, int direction, double along,
                               double across) {
    kw_uv uv;
    for (int d = 0; d < 2; d++)
        uv.at[d] =
            kw_mix(surface->range[d].low, surface->range[d].high, d == direction ? along : across);
    return kw_surface_point(surface, uv);
}

static bool sides_meet(const kw_surface *surface, int direction) {
    static const double SHARES[] = {0.45, 0, 1, 0.11, 0.27, 0.63, 0.86};
    double gap = 0, size = 0;
    for (size_t i = 0; i < sizeof SHARES / sizeof *SHARES; i++) {
        kw_vec3 start = point_at_shares(surface, direction, 0, SHARES[i]);
        gap = kw_max(gap, kw_distance(start, point_at_shares(surface, direction, 1, SHARES[i])));
        if (!(gap <= KW_CLOSURE_GAP))
            return false;
        size =
            kw_max(size, kw_distance(start, point_at_shares(surface, direction, 0.45, SHARES[i])));
    }
    return kw_closes(gap, size);
}

kw_surface *kw_surface_spline(kw_arena *arena, const kw_spline *spline) {
    if (!spline)
        return NULL;
    kw_surface surface = {
        .kind = KW_SURFACE_SPLINE,
        .range = {kw_axis_domain(&spline->axes[0]), kw_axis_domain(&spline->axes[1])},
        .spline = spline};
    for (int d = 0; d < 2; d++)
        if (!kw_corners_are_apart(spline, d) && sides_meet(&surface, d))
            surface.period[d] = kw_width(surface.range[d]);
    return made(arena, surface);
}

kw_surface *kw_surface_plane(kw_arena *arena, const kw_transform *frame) {
    return made(arena, (kw_surface){.kind = KW_SURFACE_PLANE,
                                    .range = {ENDLESS, ENDLESS},
                                    .analytic.frame = *frame});
}

static kw_surface about_z(kw_surface_kind kind, const kw_transform *frame, double radius) {
    return (kw_surface){.kind = kind,
                        .range = {TURN, ENDLESS},
                        .period = {KW_TURN, 0},
                        .analytic = {.frame = *frame, .radius = radius}};
}

kw_surface *kw_surface_cylinder(kw_arena *arena, const kw_transform *frame, double radius) {
    return made(arena, about_z(KW_SURFACE_CYLINDER, frame, radius));
}

kw_surface *kw_surface_cone(kw_arena *arena, const kw_transform *frame, double radius,
                            double slope) {
    kw_surface cone = about_z(KW_SURFACE_CONE, frame, radius);
    cone.analytic.slope = slope;
    return made(arena, cone);
}

kw_surface *kw_surface_sphere(kw_arena *arena, const kw_transform *frame, double radius) {
    kw_surface sphere = about_z(KW_SURFACE_SPHERE, frame, radius);
    sphere.range[1] = (kw_interval){-KW_PI / 2, KW_PI / 2};
    return made(arena, sphere);
}

kw_surface *kw_surface_torus(kw_arena *arena, const kw_transform *frame, double radius,
                             double minor) {
    kw_surface torus = about_z(KW_SURFACE_TORUS, frame, radius);
    torus.analytic.minor = minor;
    torus.range[1] = TURN;
    torus.period[1] = KW_TURN;
    return made(arena, torus);
}

kw_surface *kw_surface_extrusion(kw_arena *arena, const kw_curve *curve, kw_vec3 direction) {
    if (!curve)
        return NULL;
    return made(arena, (kw_surface){.kind = KW_SURFACE_EXTRUSION,
                                    .range = {curve->range, ENDLESS},
                                    .period = {curve->period, 0},
                                    .extrusion = {curve, direction}});
}

kw_surface *kw_surface_revolution(kw_arena *arena, const kw_curve *curve, kw_vec3 origin,
                                  kw_vec3 axis) {
    if (!curve)
        return NULL;
    return made(arena,
                (kw_surface){.kind = KW_SURFACE_REVOLUTION,
                             .range = {TURN, curve->range},
                             .period = {KW_TURN, curve->period},
                             .revolution = {curve, kw_frame(origin, axis, (kw_vec3){0, 0, 0})}});
}

kw_surface *kw_surface_ruled(kw_arena *arena, const kw_curve *first, const kw_curve *second) {
    if (!first || !second)
        return NULL;
    kw_surface surface = {
        .kind = KW_SURFACE_RULED, .range = {{0, 1}, {0, 1}}, .ruled = {{first, second}}};
    surface.period[0] = sides_meet(&surface, 0) ? 1 : 0;
    return made(arena, surface);
}

kw_surface *kw_surface_offset(kw_arena *arena, const kw_surface *basis, double distance) {
    if (!basis)
        return NULL;
    kw_surface surface = *basis;
    surface.kind = KW_SURFACE_OFFSET;
    surface.offset.basis = basis;
    surface.offset.distance = distance;
    return made(arena, surface);
}
