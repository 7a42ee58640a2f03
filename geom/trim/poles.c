#include "geom/trim/poles.h"

/* A side is collapsed if it is this share of the line that runs beside it through the middle. A
 * strip that is merely narrow is as narrow there. */
static const double COLLAPSED = 1e-3;
/* A torus whose radii agree to this share touches its axis. */
static const double SAME_RADIUS = 1e-9;

/* Millimetres. A cone whose apex is further away is a cylinder with a rounding error. */
static const double FURTHEST_APEX = 1e12;

static void add_if_in_range(kw_poles *poles, const kw_surface *surface, double v) {
    kw_interval range = surface->range[1];
    if (!kw_surface_wraps(surface, 1) && (v < range.low || v > range.high))
        return;
    kw_vec3 point = kw_surface_point(surface, kw_uv_of(0, v));
    poles->items[poles->count++] = (kw_pole){1, v, point, 0};
}

/* How far the line on which parameter d is `at` strays from its start, or more than `limit`. */
static double spread(const kw_surface *surface, int d, double at, double limit, kw_vec3 *start) {
    static const double SHARES[] = {0, 0.45, 1, 0.2, 0.7};
    kw_interval along = surface->range[1 - d];
    double size = 0;
    for (size_t i = 0; i < sizeof SHARES / sizeof *SHARES && size <= limit; i++) {
        kw_uv uv;
        uv.at[d] = at;
        uv.at[1 - d] = kw_mix(along.low, along.high, SHARES[i]);
        kw_vec3 point = kw_surface_point(surface, uv);
        if (i == 0)
            *start = point;
        size = kw_max(size, kw_distance(point, *start));
    }
    return size;
}

static void add_collapsed_sides(kw_poles *poles, const kw_surface *surface, int d) {
    kw_interval range = surface->range[d];
    if (kw_surface_wraps(surface, d) || !isfinite(kw_width(surface->range[1 - d])))
        return;
    for (int high = 0; high < 2; high++) {
        kw_pole pole = {.direction = d, .at = high ? range.high : range.low};
        if (!isfinite(pole.at))
            continue;
        pole.size = spread(surface, d, pole.at, KW_CLOSURE_GAP, &pole.point);
        if (!(pole.size <= KW_CLOSURE_GAP))
            continue;
        double middle = isfinite(kw_width(range)) ? kw_mix(range.low, range.high, 0.45)
                                                  : pole.at + (high ? -1 : 1);
        kw_vec3 unused;
        if (pole.size < COLLAPSED * spread(surface, d, middle, pole.size / COLLAPSED, &unused))
            poles->items[poles->count++] = pole;
    }
}

/* Poles that lie inside the range, which only a closed form finds. `shape` has the surface's
 * parameters. */
static bool add_inner_poles(kw_poles *poles, const kw_surface *surface, const kw_surface *shape) {
    if (shape->kind == KW_SURFACE_CONE) {
        if (fabs(shape->analytic.radius) < FURTHEST_APEX * fabs(shape->analytic.slope))
            add_if_in_range(poles, surface, -shape->analytic.radius / shape->analytic.slope);
        return true;
    }
    if (shape->kind == KW_SURFACE_TORUS && kw_surface_wraps(surface, 1)) {
        double cosine = -shape->analytic.radius / shape->analytic.minor;
        if (fabs(cosine) <= 1 + SAME_RADIUS) {
            double v = acos(kw_clamp(cosine, (kw_interval){-1, 1}));
            add_if_in_range(poles, surface, -v);
            add_if_in_range(poles, surface, v);
        }
        return true;
    }
    if (shape->kind == KW_SURFACE_REVOLUTION && shape->revolution.curve->kind == KW_CURVE_LINE &&
        !isfinite(surface->range[1].low) && !isfinite(surface->range[1].high)) {
        const kw_transform *frame = &shape->revolution.frame;
        const kw_curve *line = shape->revolution.curve;
        kw_vec3 out = kw_reject(kw_sub(line->line.origin, frame->origin), frame->z);
        kw_vec3 rate = kw_reject(line->line.direction, frame->z);
        double v = -kw_dot(out, rate) / kw_dot(rate, rate);
        if (kw_length(kw_add_scaled(out, v, rate)) <= SAME_RADIUS * (1 + kw_length(out)))
            add_if_in_range(poles, surface, v);
        return true;
    }
    return shape->kind == KW_SURFACE_PLANE || shape->kind == KW_SURFACE_CYLINDER;
}

kw_poles kw_surface_poles(const kw_surface *surface) {
    kw_poles poles = {0};
    const kw_surface *shape = surface;
    while (shape->kind == KW_SURFACE_TRANSFORMED)
        shape = shape->transformed.basis;
    if (!add_inner_poles(&poles, surface, shape))
        for (int d = 0; d < 2; d++)
            add_collapsed_sides(&poles, surface, d);
    return poles;
}

const kw_pole *kw_pole_near(const kw_poles *poles, kw_vec3 point, double reach) {
    for (int i = 0; i < poles->count; i++)
        if (kw_distance(point, poles->items[i].point) <= reach + 2 * poles->items[i].size)
            return &poles->items[i];
    return NULL;
}
