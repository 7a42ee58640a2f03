/* The furthest point of a curve or a face in a direction. It is on the boundary, or at a summit of
 * the surface that the face covers. */
#include "analysis/measure/face.h"
#include "geom/shape/project.h"
#include "geom/trim/grid.h"

#include <knotwise/batch.h>

enum { CURVE_ITERATIONS = 30, CLIMB_ITERATIONS = 40, BACKTRACKS = 8, STEPS_A_LEG = 3 };

kw_reaches kw_box_reaches(void) {
    return (kw_reaches){6,
                        {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                        {-INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY}};
}

kw_box kw_reached_box(const kw_reaches *reaches) {
    return (kw_box){kw_sub((kw_vec3){0, 0, 0}, kw_load3(reaches->values)),
                    kw_load3(reaches->values + 3)};
}

void kw_reach_point(kw_reaches *reaches, kw_vec3 point) {
    for (int k = 0; k < reaches->count && kw_is_finite(point); k++)
        reaches->values[k] = kw_max(kw_dot(reaches->directions[k], point), reaches->values[k]);
}

/* Closes in on the top between a rising slope and a falling one. */
static void climb_curve(kw_reaches *reaches, kw_vec3 direction, const kw_curve *curve,
                        kw_interval range, double rising, double falling) {
    for (int i = 0; i < CURVE_ITERATIONS; i++) {
        double share = kw_clamp(rising / (rising - falling), (kw_interval){0.01, 0.99});
        double t = kw_mix(range.low, range.high, share);
        kw_vec3 d[2];
        kw_curve_eval(curve, t, KW_RIGHT, 1, d);
        kw_reach_point(reaches, d[0]);
        double slope = kw_dot(direction, d[1]);
        if (!(slope * slope * kw_width(range) > kw_foot_rounding(d[0]) * (rising - falling)))
            return;
        *(slope > 0 ? &range.low : &range.high) = t;
        *(slope > 0 ? &rising : &falling) = slope;
    }
}

/* Over a step of the curve that has at most one top in any direction. */
static void reach_step(kw_reaches *reaches, const kw_curve *curve, kw_interval range) {
    kw_vec3 low[2], high[2];
    kw_curve_eval(curve, range.low, KW_RIGHT, 1, low);
    kw_curve_eval(curve, range.high, KW_LEFT, 1, high);
    kw_reach_point(reaches, low[0]);
    kw_reach_point(reaches, high[0]);
    for (int k = 0; k < reaches->count; k++) {
        kw_vec3 direction = reaches->directions[k];
        double rising = kw_dot(direction, low[1]), falling = kw_dot(direction, high[1]);
        double bound = kw_max(kw_dot(direction, low[0]), kw_dot(direction, high[0])) +
                       kw_max(rising, -falling) * kw_width(range);
        if (rising >= 0 && falling <= 0 && bound > reaches->values[k] + kw_foot_rounding(low[0]))
            climb_curve(reaches, direction, curve, range, rising, falling);
    }
}

void kw_reach_curve(kw_reaches *reaches, const kw_curve *curve) {
    if (!isfinite(kw_width(curve->range)))
        return;
    kw_ticks ticks = kw_curve_ticks(curve, curve->range);
    for (double last = curve->range.low; kw_ticks_next(&ticks); last = ticks.t)
        reach_step(reaches, curve, (kw_interval){last, ticks.t});
}

static void reach_leg(void *context, const kw_trim *trim, kw_trim_node from, kw_trim_node to) {
    if (!trim)
        return;
    kw_interval range = kw_between(from.t, to.t);
    bool simple = trim->curve->kind == KW_CURVE_LINE || trim->curve->kind == KW_CURVE_CIRCLE;
    for (int i = 0, steps = simple ? 1 : STEPS_A_LEG; i < steps; i++)
        reach_step(context, trim->curve,
                   (kw_interval){kw_mix(range.low, range.high, (double)i / steps),
                                 kw_mix(range.low, range.high, (i + 1.0) / steps)});
}

static void reach_if_covered(kw_reaches *reaches, int k, const kw_domain *domain, kw_uv uv) {
    kw_vec3 point = kw_surface_point(domain->face->surface, uv);
    if (kw_dot(reaches->directions[k], point) > reaches->values[k] &&
        kw_domain_contains(domain, uv))
        kw_reach_point(reaches, point);
}

/* The summits of a sphere or a torus are where its normal is the direction. */
static void reach_round(kw_reaches *reaches, const kw_domain *domain) {
    kw_transform frame = domain->face->surface->analytic.frame;
    frame.origin = (kw_vec3){0, 0, 0};
    for (int k = 0; k < reaches->count; k++) {
        kw_vec3 local = kw_in_frame(&frame, reaches->directions[k]);
        double u = atan2(local.y, local.x), v = atan2(local.z, hypot(local.x, local.y));
        reach_if_covered(reaches, k, domain, kw_uv_of(u, v));
        /* A sheet that does not close in v may lie in any turn of it. */
        for (int turn = -1; turn <= 1 && domain->face->surface->kind == KW_SURFACE_TORUS; turn++) {
            reach_if_covered(reaches, k, domain, kw_uv_of(u, v + turn * KW_TURN));
            reach_if_covered(reaches, k, domain, kw_uv_of(u + KW_PI, KW_PI - v + turn * KW_TURN));
        }
    }
}

/* Newton's step, then one in each parameter alone, which gets along a ridge or a crease. */
static void uphill_steps(const double *h, kw_uv cell, kw_uv *steps) {
    double determinant = h[KW_SUU] * h[KW_SVV] - h[KW_SUV] * h[KW_SUV];
    steps[0] = steps[1] = steps[2] = kw_uv_of(0, 0);
    if (h[KW_SUU] < 0 && determinant > 0)
        steps[0] = kw_uv_of((h[KW_SUV] * h[KW_SV] - h[KW_SVV] * h[KW_SU]) / determinant,
                            (h[KW_SUV] * h[KW_SU] - h[KW_SUU] * h[KW_SV]) / determinant);
    for (int d = 0; d < 2; d++) {
        double slope = h[KW_SU + d], bend = h[d ? KW_SVV : KW_SUU];
        steps[1 + d].at[d] =
            fabs(slope) < -bend * cell.at[d] ? -slope / bend : copysign(cell.at[d], slope);
    }
}

static kw_uv climb_surface(const kw_domain *domain, kw_vec3 direction, kw_uv uv, kw_uv cell) {
    const kw_surface *surface = domain->face->surface;
    bool rose = true;
    for (int i = 0; i < CLIMB_ITERATIONS && rose; i++) {
        kw_vec3 s[KW_SUUU];
        double h[KW_SUUU];
        kw_surface_eval(surface, uv, NULL, 2, s);
        for (int n = 0; n < KW_SUUU; n++)
            h[n] = kw_dot(direction, s[n]);
        kw_uv steps[3];
        uphill_steps(h, cell, steps);
        double rounding = kw_foot_rounding(s[KW_S]);
        rose = false;
        for (int tried = 0; tried < 3 * BACKTRACKS && !rose; tried++) {
            kw_uv step = steps[tried % 3], next;
            double share = ldexp(1, -(tried / 3));
            for (int d = 0; d < 2; d++)
                next.at[d] = kw_clamp(uv.at[d] + share * step.at[d], domain->bounds[d]);
            rose = (next.u - uv.u) * h[KW_SU] + (next.v - uv.v) * h[KW_SV] > rounding &&
                   kw_dot(direction, kw_surface_point(surface, next)) > h[KW_S] + rounding;
            uv = rose ? next : uv;
        }
    }
    return uv;
}

/* `rows` are the grid's points in the rows before, at and after row j. */
static void climb_from_tops(kw_reaches *reaches, const kw_domain *domain, const kw_grid *grid,
                            kw_vec3 *const *rows, size_t j) {
    const double *us = grid->lines[0].items, *vs = grid->lines[1].items;
    double height = vs[j + (j + 1 < grid->lines[1].count)] - vs[j - (j > 0)];
    for (size_t i = 0, count = grid->lines[0].count; i < count; i++) {
        size_t near[] = {i - (i > 0), i, i + (i + 1 < count)};
        for (int k = 0; k < reaches->count; k++) {
            double own = kw_dot(reaches->directions[k], rows[1][i]), lowest = own, highest = own;
            for (int n = 0; n < 9 && highest == own; n++) {
                double other = kw_dot(reaches->directions[k], rows[n / 3][near[n % 3]]);
                lowest = kw_min(other, lowest);
                highest = kw_max(other, highest);
            }
            /* A summit rises above the highest sample by less than the samples fall from it. */
            if (highest > own ||
                !(2 * own - lowest > reaches->values[k] + kw_foot_rounding(rows[1][i])))
                continue;
            kw_uv cell = kw_uv_of((us[near[2]] - us[near[0]]) / 2, height / 2);
            reach_if_covered(
                reaches, k, domain,
                climb_surface(domain, reaches->directions[k], kw_uv_of(us[i], vs[j]), cell));
        }
    }
}

static void find_row(const kw_surface *surface, const kw_grid *grid, size_t j, kw_vec3 *points) {
    const double *at[] = {grid->lines[0].items, grid->lines[1].items + j};
    const size_t counts[] = {grid->lines[0].count, 1};
    if (surface->kind == KW_SURFACE_SPLINE &&
        kw_spline_eval_grid(surface->spline, counts, at, NULL, 0, (double *)points, NULL) == KW_OK)
        return;
    for (size_t i = 0; i < counts[0]; i++)
        points[i] = kw_surface_point(surface, kw_uv_of(at[0][i], *at[1]));
}

static kw_status reach_summits(kw_reaches *reaches, const kw_domain *domain, kw_grid *grid) {
    kw_status status = kw_grid_fill(grid, domain, true);
    if (status != KW_OK)
        return status;
    size_t width = grid->lines[0].count, height = grid->lines[1].count;
    kw_vec3 *points = calloc(3 * width, sizeof *points);
    if (!points)
        return KW_ERROR_MEMORY;
    for (size_t j = 0; j <= height; j++) {
        if (j < height)
            find_row(domain->face->surface, grid, j, points + j % 3 * width);
        if (j == 0)
            continue;
        kw_vec3 *rows[] = {points + (j - 1 - (j > 1)) % 3 * width, points + (j - 1) % 3 * width,
                           points + (j - (j == height)) % 3 * width};
        climb_from_tops(reaches, domain, grid, rows, j - 1);
    }
    free(points);
    return KW_OK;
}

kw_status kw_reach_face(kw_reaches *reaches, const kw_domain *domain) {
    kw_grid grid = {0};
    kw_status status = kw_grid_fill(&grid, domain, false);
    for (size_t r = 0; r < domain->ring_count && status == KW_OK; r++)
        kw_grid_walk(&grid, domain, &domain->rings[r], reach_leg, reaches);
    kw_surface_kind kind = domain->face->surface->kind;
    /* A straight line runs through every point of a ruled surface, and leads no lower. */
    bool ruled = kind == KW_SURFACE_PLANE || kind == KW_SURFACE_CYLINDER ||
                 kind == KW_SURFACE_CONE || kind == KW_SURFACE_EXTRUSION ||
                 kind == KW_SURFACE_RULED;
    if (kind == KW_SURFACE_SPHERE || kind == KW_SURFACE_TORUS)
        reach_round(reaches, domain);
    else if (!ruled && status == KW_OK)
        status = reach_summits(reaches, domain, &grid);
    kw_grid_free(&grid);
    return status;
}
