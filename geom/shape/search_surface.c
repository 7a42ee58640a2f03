/* The foot of a point on a surface, with no guess: finds the places worth walking from. */
#include "geom/base/box.h"
#include "geom/shape/closure.h"
#include "geom/shape/project.h"

enum { KEPT_STARTS = 6 };

typedef struct search {
    const kw_surface *surface;
    kw_vec3 point;
    double near_enough;
    kw_surface_foot best;
} search;

static bool is_done(const search *s) {
    return s->best.distance <= s->near_enough;
}

static void walk_from(search *s, kw_uv start) {
    kw_surface_foot foot = kw_surface_foot_near(s->surface, s->point, start);
    if (foot.distance < s->best.distance)
        s->best = foot;
}

static double greville(const kw_axis *axis, size_t index) {
    double sum = 0;
    for (size_t k = 1; k <= (size_t)axis->degree; k++)
        sum += axis->knots[index + k];
    return axis->degree ? sum / axis->degree : axis->knots[index];
}

static kw_uv at_nearest_control_point(const kw_spline *spline, kw_vec3 point) {
    size_t nearest = 0, count = kw_spline_point_count(spline);
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        double square = kw_distance_squared(kw_load3(spline->points + 3 * i), point);
        nearest = square < least ? i : nearest;
        least = kw_min(square, least);
    }
    return kw_uv_of(greville(&spline->axes[0], nearest % spline->counts[0]),
                    greville(&spline->axes[1], nearest / spline->counts[0]));
}

/* Moves a sample to the point's own height or angle, in a direction that is straight or round. */
static kw_uv aimed(const search *s, kw_uv uv, const bool *sampled) {
    const kw_surface *surface = s->surface;
    if (surface->kind == KW_SURFACE_REVOLUTION) {
        const kw_transform *frame = &surface->revolution.frame;
        kw_vec3 from = kw_in_frame(frame, kw_curve_point(surface->revolution.curve, uv.v));
        kw_vec3 to = kw_in_frame(frame, s->point);
        double turn = atan2(from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y);
        kw_interval range = surface->range[0];
        uv.u = kw_clamp(kw_nearest_period(turn, KW_TURN, (range.low + range.high) / 2), range);
        return uv;
    }
    for (int d = 0; d < 2; d++) {
        if (sampled[d])
            continue;
        kw_vec3 p[KW_SUU];
        kw_surface_eval(surface, uv, NULL, 1, p);
        double step =
            kw_dot(kw_sub(s->point, p[KW_S]), p[KW_SU + d]) / kw_dot(p[KW_SU + d], p[KW_SU + d]);
        uv.at[d] = kw_clamp(uv.at[d] + (isfinite(step) ? step : 0), surface->range[d]);
    }
    return uv;
}

static void keep_if_near(kw_surface_foot *starts, kw_surface_foot sample) {
    for (int i = 0; i < KEPT_STARTS; i++)
        if (sample.distance < starts[i].distance) {
            kw_surface_foot displaced = starts[i];
            starts[i] = sample;
            sample = displaced;
        }
}

/* Walks from the nearest few samples of a grid. Samples lie between the ticks, clear of poles. */
static void search_grid(search *s, const kw_interval *ranges, const bool *sampled) {
    kw_surface_foot starts[KEPT_STARTS];
    for (int i = 0; i < KEPT_STARTS; i++)
        starts[i] = (kw_surface_foot){.distance = INFINITY};
    kw_ticks in_u = kw_surface_ticks(s->surface, 0, ranges[0]);
    for (double last_u = ranges[0].low; kw_ticks_next(&in_u); last_u = in_u.t) {
        kw_ticks in_v = kw_surface_ticks(s->surface, 1, ranges[1]);
        for (double last_v = ranges[1].low; kw_ticks_next(&in_v); last_v = in_v.t) {
            kw_uv uv = aimed(s, kw_uv_of((last_u + in_u.t) / 2, (last_v + in_v.t) / 2), sampled);
            kw_vec3 point = kw_surface_point(s->surface, uv);
            keep_if_near(starts, (kw_surface_foot){uv, point, kw_distance(point, s->point)});
        }
    }
    for (int i = 0; i < KEPT_STARTS && isfinite(starts[i].distance) && !is_done(s); i++)
        walk_from(s, starts[i].uv);
}

/* Searches the cells of spans first[d] to last[d], unless the box of their control points, which
 * holds them, is further than the best foot so far. */
static void search_spans(search *s, const size_t *first, const size_t *last) {
    const kw_spline *spline = s->surface->spline;
    kw_interval ranges[2];
    for (int d = 0; d < 2; d++) {
        ranges[d] =
            (kw_interval){kw_max(spline->axes[d].knots[first[d]], s->surface->range[d].low),
                          kw_min(spline->axes[d].knots[last[d] + 1], s->surface->range[d].high)};
        if (is_done(s) || !(ranges[d].low < ranges[d].high))
            return;
    }
    kw_box box = kw_box_empty();
    for (size_t j = first[1] - (size_t)spline->axes[1].degree; j <= last[1]; j++)
        for (size_t i = first[0] - (size_t)spline->axes[0].degree; i <= last[0]; i++)
            box = kw_box_with(box, kw_load3(spline->points + 3 * (i + spline->counts[0] * j)));
    if (kw_box_distance_squared(box, s->point) >= s->best.distance * s->best.distance)
        return;
    int d = last[1] - first[1] > last[0] - first[0];
    if (first[d] == last[d]) {
        search_grid(s, ranges, (const bool[]){true, true});
        return;
    }
    size_t lower_last[] = {last[0], last[1]}, upper_first[] = {first[0], first[1]};
    lower_last[d] = first[d] + (last[d] - first[d]) / 2;
    upper_first[d] = lower_last[d] + 1;
    search_spans(s, first, lower_last);
    search_spans(s, upper_first, last);
}

static void search_spline(search *s) {
    const kw_spline *spline = s->surface->spline;
    walk_from(s, at_nearest_control_point(spline, s->point));
    search_spans(s,
                 (const size_t[]){(size_t)spline->axes[0].degree, (size_t)spline->axes[1].degree},
                 (const size_t[]){spline->counts[0] - 1, spline->counts[1] - 1});
}

static void search_swept(search *s) {
    const kw_surface *surface = s->surface;
    kw_interval ranges[2];
    bool sampled[2];
    for (int d = 0; d < 2; d++) {
        bool straight =
            d == 1 && (surface->kind == KW_SURFACE_EXTRUSION || surface->kind == KW_SURFACE_RULED);
        bool round = d == 0 && surface->kind == KW_SURFACE_REVOLUTION;
        /* The one end of a range may be a pole. */
        double origin =
            kw_clamp(0, (kw_interval){surface->range[d].low + 1, surface->range[d].high - 1});
        origin = isfinite(kw_width(surface->range[d])) ? kw_clamp(0, surface->range[d]) : origin;
        sampled[d] = isfinite(kw_width(surface->range[d])) && !straight && !round;
        ranges[d] = sampled[d] ? surface->range[d] : (kw_interval){origin, origin};
    }
    search_grid(s, ranges, sampled);
    /* A profile that crosses the axis also reaches the point from the far side. */
    if (surface->kind == KW_SURFACE_REVOLUTION && !is_done(s))
        walk_from(s,
                  kw_uv_of(s->best.uv.u + (s->best.uv.u > KW_PI ? -KW_PI : KW_PI), s->best.uv.v));
}

kw_surface_foot kw_surface_foot_of(const kw_surface *surface, kw_vec3 point, double near_enough) {
    kw_uv middle;
    for (int d = 0; d < 2; d++) {
        kw_interval range = surface->range[d];
        middle.at[d] =
            isfinite(kw_width(range)) ? (range.low + range.high) / 2 : kw_clamp(0, range);
    }
    if (kw_surface_is_analytic(surface))
        return kw_surface_foot_near(surface, point, middle);
    search s = {
        surface, point, kw_max(near_enough, kw_foot_rounding(point)), {middle, point, INFINITY}};
    if (surface->kind == KW_SURFACE_OFFSET)
        walk_from(&s, kw_surface_foot_of(surface->offset.basis, point, 0).uv);
    if (surface->kind == KW_SURFACE_SPLINE)
        search_spline(&s);
    else if (!is_done(&s))
        search_swept(&s);
    for (int d = 0; d < 2; d++)
        s.best.uv.at[d] = kw_nearest_period(s.best.uv.at[d], surface->period[d], middle.at[d]);
    return s.best;
}
