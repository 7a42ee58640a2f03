#include "analysis/compare/sample.h"

#include "analysis/joints/border.h"

/* A distance under this share of the tolerance is not worth lowering further. */
static const double NEGLIGIBLE = 1e-4;
/* A face has at least this many rows of samples, and each stretch of a row as many places. */
enum { LEAST_ROWS = 4 };
/* A climb halves its step this often, which leaves a ten-thousandth of it. */
enum { CLIMB_HALVINGS = 13, MOST_CLIMB_MOVES = 200, CLIMB_DIRECTIONS = 8 };
/* How far outside a trim to look, as a share of its size. */
static const double BEYOND = 0.1;
/* Thorough searches that a face or a climb may waste. After them its deviation is taken as real. */
enum { MOST_CHECKS = 8 };

/* What a sampler finds must not depend on what it sampled before. */
static void start_afresh(kw_sampler *sampler) {
    sampler->hint.placed = NULL;
    sampler->checks = MOST_CHECKS;
}

static kw_vec3 own_point(const kw_spot *spot) {
    const kw_domain *domain = spot->member->domain;
    if (!domain)
        return kw_curve_point(spot->member->curve, spot->at.u);
    kw_uv uv = spot->trim ? kw_trim_uv(domain, spot->trim, spot->at.u, NULL) : spot->at;
    return kw_surface_point(domain->face->surface, uv);
}

/* The distance is exact if it is over `enough`. One that is over `worst` may be reported, so it is
 * checked. */
static kw_spot measured(kw_sampler *sampler, kw_spot spot, double enough, double worst) {
    spot.point = kw_map_point(&spot.placed->transform, own_point(&spot));
    kw_skin_query query = {spot.point, INFINITY, kw_max(enough, NEGLIGIBLE * sampler->tolerance),
                           .classes = ~0U};
    sampler->hint = kw_scene_nearest(sampler->target, query, &sampler->hint);
    query.enough = kw_max(worst, KW_NOTABLE_SHARE * sampler->tolerance);
    query.thorough = sampler->hint.foot.distance > query.enough && sampler->checks-- > 0;
    if (query.thorough) {
        kw_scene_foot checked = kw_scene_nearest(sampler->target, query, &sampler->hint);
        /* Only a search that finds nothing better is wasted. */
        if (checked.foot.distance < sampler->hint.foot.distance / 2)
            sampler->checks++;
        if (checked.foot.distance < sampler->hint.foot.distance)
            sampler->hint = checked;
    }
    spot.nearest = sampler->hint.foot.point;
    spot.distance = kw_is_finite(spot.point) ? sampler->hint.foot.distance : NAN;
    return spot;
}

typedef struct sweep {
    kw_sampler *sampler;
    kw_spot spot, worst;
    double weight, apart; /* of all the samples inside a face, and of those over tolerance */
} sweep;

/* Once a face is known to be over tolerance, a sample need only say whether it is too, and whether
 * it is the worst. */
static void take(sweep *s, kw_uv at, kw_uv step, double weight) {
    s->spot.at = at;
    s->spot.step = step;
    double enough =
        weight > 0 ? kw_min(s->worst.distance, s->sampler->tolerance) : s->worst.distance;
    kw_spot spot = measured(s->sampler, s->spot, enough, s->worst.distance);
    if (spot.distance > s->worst.distance)
        s->worst = spot;
    s->weight += weight;
    s->apart += spot.distance > s->sampler->tolerance ? weight : 0;
}

/* The start of an interval, and its middle. */
static void take_along(sweep *s, double from, double to) {
    kw_uv step = kw_uv_of(fabs(to - from) / 2, 0);
    take(s, kw_uv_of(from, 0), step, 0);
    take(s, kw_uv_of((from + to) / 2, 0), step, 0);
}

static void sweep_wire(sweep *s, const kw_curve *curve, kw_interval range) {
    double last = range.low, spacing = kw_width(range) / LEAST_ROWS;
    for (kw_ticks ticks = kw_curve_ticks(curve, range); kw_ticks_next(&ticks); last = ticks.t) {
        int steps = (int)kw_min(ceil((ticks.t - last) / spacing), LEAST_ROWS);
        for (int i = 0; i < steps; i++)
            take_along(s, kw_mix(last, ticks.t, (double)i / steps),
                       kw_mix(last, ticks.t, (i + 1.0) / steps));
    }
    take(s, kw_uv_of(range.high, 0), kw_uv_of(spacing / 2, 0), 0);
}

static void sweep_trim(sweep *s, const kw_domain *domain, const kw_trim *trim) {
    s->spot.trim = trim;
    for (const kw_trim_node *node = trim->nodes; node < kw_trim_last(trim); node++) {
        int steps = kw_leg_steps(domain, trim, node);
        for (int i = 0; i < steps; i++)
            take_along(s, kw_mix(node[0].t, node[1].t, (double)i / steps),
                       kw_mix(node[0].t, node[1].t, (i + 1.0) / steps));
    }
}

/* The middles of equal cells between the ticks of one direction of a surface. */
typedef struct cells {
    kw_ticks ticks;
    double low, spacing, middle, width;
    int index, count;
} cells;

static cells cells_across(const kw_surface *surface, int d, kw_interval range) {
    return (cells){kw_surface_ticks(surface, d, range), range.low,
                   .spacing = kw_width(range) / LEAST_ROWS};
}

static bool next_cell(cells *c) {
    while (c->index >= c->count) {
        c->low = c->count > 0 ? c->ticks.t : c->low;
        if (!kw_ticks_next(&c->ticks))
            return false;
        c->index = 0;
        c->count = (int)kw_min(ceil((c->ticks.t - c->low) / c->spacing), LEAST_ROWS);
    }
    c->width = (c->ticks.t - c->low) / c->count;
    c->middle = c->low + c->width * (c->index++ + 0.5);
    return true;
}

static bool sweep_inside(sweep *s, const kw_domain *domain) {
    const kw_surface *surface = domain->face->surface;
    kw_intervals *stretches = &s->sampler->stretches;
    for (cells u = cells_across(surface, 0, domain->bounds[0]); next_cell(&u);) {
        stretches->count = 0;
        if (!kw_domain_clip(domain, 0, u.middle, stretches))
            return false;
        for (size_t i = 0; i < stretches->count; i++)
            for (cells v = cells_across(surface, 1, stretches->items[i]); next_cell(&v);)
                take(s, kw_uv_of(u.middle, v.middle), kw_uv_of(u.width, v.width),
                     u.width * v.width);
    }
    return true;
}

bool kw_sample_member(kw_sampler *sampler, const kw_placed_skin *placed, const kw_member *member,
                      kw_sampled *sampled) {
    sweep s = {sampler, {placed, member, .distance = -1}, .worst.distance = -1};
    const kw_domain *domain = member->domain;
    start_afresh(sampler);
    if (!domain)
        sweep_wire(&s, member->curve, member->range);
    if (domain && !sweep_inside(&s, domain))
        return false;
    for (size_t r = 0; domain && r < domain->ring_count; r++)
        for (size_t i = 0; i < domain->rings[r].trim_count; i++)
            sweep_trim(&s, domain, &domain->rings[r].trims[i]);
    *sampled = (kw_sampled){s.worst, s.apart > s.weight / 2};
    return true;
}

static kw_spot spot_beyond(kw_sampler *sampler, const kw_scene *source,
                           const kw_placed_skin *placed, const kw_border *border, double worst) {
    kw_border_place middle = kw_border_at(border, (border->stretch.from + border->stretch.to) / 2);
    double reach =
        BEYOND * kw_distance(middle.point, kw_curve_point(border->curve, border->stretch.from));
    kw_vec3 point =
        kw_map_point(&placed->transform, kw_add_scaled(middle.point, -reach, middle.inward));
    reach = kw_distance(point, kw_map_point(&placed->transform, middle.point));
    /* Where the two models agree, the source is no nearer than the target. */
    kw_skin_query query = {point, reach / 2, reach / 8, .classes = ~0U};
    kw_scene_foot found = kw_scene_nearest(source, query, NULL);
    if (!found.placed || !found.foot.member->domain)
        return (kw_spot){.distance = -1};
    kw_vec3 s[KW_SUU];
    kw_surface_eval(found.foot.member->domain->face->surface, found.foot.uv, NULL, 1, s);
    reach *= found.placed->stretch;
    kw_spot spot = {found.placed, found.foot.member, .at = found.foot.uv,
                    .step = kw_uv_of(reach / kw_length(s[KW_SU]), reach / kw_length(s[KW_SV]))};
    return measured(sampler, spot, 0, worst);
}

kw_spot kw_sample_beyond(kw_sampler *sampler, const kw_scene *source, const kw_placed_skin *placed,
                         const kw_member *member) {
    const kw_domain *domain = member->domain;
    kw_spot worst = {.distance = -1};
    start_afresh(sampler);
    for (size_t r = 0; domain && r < domain->ring_count; r++) {
        for (size_t i = 0; i < domain->rings[r].trim_count; i++) {
            kw_border border = kw_border_of_trim(domain, &domain->rings[r].trims[i]);
            if (border.trim->kind != KW_TRIM_BOUNDARY)
                continue;
            kw_spot spot = spot_beyond(sampler, source, placed, &border, worst.distance);
            worst = spot.distance > worst.distance ? spot : worst;
        }
    }
    return worst;
}

/* False if the move leaves the face. */
static bool move(kw_spot *spot, double scale, double angle) {
    const kw_domain *domain = spot->member->domain;
    spot->at.u += scale * spot->step.u * cos(angle);
    spot->at.v += scale * spot->step.v * sin(angle);
    if (domain && !spot->trim)
        return kw_domain_contains(domain, spot->at);
    kw_stretch ends = spot->trim ? kw_trim_stretch(spot->trim)
                                 : (kw_stretch){spot->member->range.low, spot->member->range.high};
    spot->at.u = kw_clamp(spot->at.u, kw_between(ends.from, ends.to));
    return true;
}

/* A distance has ridges where the nearest point jumps, so it is climbed without derivatives, in
 * directions that turn a little with each step. */
kw_spot kw_climb(kw_sampler *sampler, kw_spot spot) {
    bool on_surface = spot.member->domain && !spot.trim;
    int directions = on_surface ? CLIMB_DIRECTIONS : 2, halvings = 0;
    start_afresh(sampler);
    for (int moves = 0; moves < MOST_CLIMB_MOVES && halvings <= CLIMB_HALVINGS; moves++) {
        kw_spot from = spot;
        for (int d = 0; d < directions; d++) {
            kw_spot next = from;
            if (!move(&next, ldexp(1, -halvings),
                      KW_TURN * d / directions + (on_surface ? moves : 0)))
                continue;
            next = measured(sampler, next, spot.distance, spot.distance);
            spot = next.distance > spot.distance ? next : spot;
        }
        halvings += !(spot.distance > from.distance * (1 + 1e-9));
    }
    return spot;
}
