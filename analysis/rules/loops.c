/* The rules about a face's loops, as rings in its surface's parameters. */
#include "analysis/rules/inspect.h"
#include "geom/base/box_tree.h"
#include "geom/shape/project.h"

enum { NEWTON_STEPS = 12, MOST_NEIGHBOURS = 256, MOST_TICKS = 64, DEPTH_PLACES = 12 };
/* As a share of a leg: a step this short has converged. */
static const double CONVERGED = 1e-7;

static kw_vec3 point_on(const kw_domain *domain, const kw_trim *trim, const kw_trim_node *node) {
    return trim->curve ? kw_curve_point(trim->curve, node->t)
                       : kw_surface_point(domain->face->surface, node->uv);
}

/* From the end of each boundary, over any bridge, to the start of what follows. */
static void inspect_gaps(kw_inspector *inspector, kw_subject subject, const kw_domain *domain,
                         const kw_ring *ring) {
    for (size_t i = 0; i < ring->trim_count; i++) {
        const kw_trim *trim = &ring->trims[i], *next = &ring->trims[(i + 1) % ring->trim_count];
        bool bridged = next->kind == KW_TRIM_BRIDGE;
        if (bridged)
            next = &ring->trims[(i + 2) % ring->trim_count];
        if (trim->kind == KW_TRIM_BRIDGE ||
            (!bridged && (trim->kind != KW_TRIM_BOUNDARY || next->kind != KW_TRIM_BOUNDARY)))
            continue;
        kw_vec3 end = point_on(domain, trim, kw_trim_last(trim)),
                start = point_on(domain, next, next->nodes);
        kw_report(inspector, KW_RULE_LOOP_GAP, subject, kw_distance(end, start),
                  kw_combine(0.5, end, 0.5, start));
    }
}

/* From a node to the next. Neither parameter turns back on it, so its ends give its box. */
typedef struct leg {
    const kw_trim *trim;
    const kw_trim_node *from;
} leg;

typedef struct legs {
    KW_LIST(leg) legs;
    KW_LIST(kw_box) boxes;
} legs;

static bool add_legs(legs *all, const kw_trim *trim) {
    for (const kw_trim_node *node = trim->nodes; node < kw_trim_last(trim); node++) {
        kw_box box = kw_box_with(kw_box_empty(), (kw_vec3){node->uv.u, node->uv.v, 0});
        if (!KW_PUSH(&all->legs, (leg){trim, node}) ||
            !KW_PUSH(&all->boxes, kw_box_with(box, (kw_vec3){node[1].uv.u, node[1].uv.v, 0})))
            return false;
    }
    return true;
}

/* Newton's method on the two legs' own parameters; false unless they cross within both. */
static bool find_crossing(const kw_domain *domain, const leg *pair, double *t, kw_uv *place) {
    kw_uv rates[2];
    kw_interval ranges[2];
    for (int k = 0; k < 2; k++) {
        ranges[k] = kw_between(pair[k].from[0].t, pair[k].from[1].t);
        t[k] = kw_mix(ranges[k].low, ranges[k].high, 0.5);
    }
    for (int step = 0; step < NEWTON_STEPS; step++) {
        *place = kw_trim_uv(domain, pair[0].trim, t[0], &rates[0]);
        kw_uv other = kw_trim_uv(domain, pair[1].trim, t[1], &rates[1]);
        double du = other.u - place->u, dv = other.v - place->v;
        double turn = rates[0].u * rates[1].v - rates[0].v * rates[1].u;
        bool converged = true, moved = false;
        for (int k = 0; k < 2; k++) {
            double change = (du * rates[1 - k].v - dv * rates[1 - k].u) / turn;
            if (!isfinite(change))
                return false;
            converged &= fabs(change) <= CONVERGED * kw_width(ranges[k]);
            double next = kw_clamp(t[k] + change, ranges[k]);
            moved |= fabs(next - t[k]) > CONVERGED * kw_width(ranges[k]);
            t[k] = next;
        }
        if (converged || !moved)
            return converged;
    }
    return false;
}

/* A stretch of a trim's curve, and where on it the crossing is. */
typedef struct strand {
    const kw_curve *curve;
    kw_interval range;
    double t;
} strand;

/* Widens `reached` to how far a place of a strand is to the left (low) or right (high) of another.
 */
static void reach_to(strand own, double t, strand other, kw_vec3 normal, kw_interval *reached) {
    kw_vec3 point = kw_curve_point(own.curve, t), there[2];
    double foot = kw_curve_foot_near(other.curve, other.range, point, other.t).t;
    kw_curve_eval(other.curve, foot, kw_side_within(other.range, foot, KW_RIGHT), 1, there);
    double aside = kw_dot(kw_sub(point, there[0]), kw_unit(kw_cross(there[1], normal)));
    *reached = (kw_interval){kw_max(-aside, reached->low), kw_max(aside, reached->high)};
}

/* From the crossing to one end: at the curve's own steps, and ever nearer to the crossing. */
static kw_interval swing(strand own, double end, strand other, kw_vec3 normal) {
    kw_interval reached = {0, 0};
    kw_ticks ticks = kw_curve_ticks(own.curve, kw_between(own.t, end));
    for (int i = 0; i < MOST_TICKS && kw_ticks_next(&ticks); i++)
        reach_to(own, ticks.t, other, normal, &reached);
    for (int i = 0; i < DEPTH_PLACES; i++)
        reach_to(own, kw_mix(own.t, end, ldexp(1, -i)), other, normal, &reached);
    return reached;
}

static double depth_of(strand own, strand other, kw_vec3 normal) {
    kw_interval before = swing(own, own.range.low, other, normal),
                after = swing(own, own.range.high, other, normal);
    return kw_max(kw_min(before.low, after.high), kw_min(before.high, after.low));
}

/* How far each boundary gets to both sides of the other. That is next to nothing where edges
 * overshoot a corner, or weave about each other as they part at a tangent. */
static kw_peak crossing_depth(const kw_domain *domain, const leg *pair) {
    double t[2];
    kw_uv place;
    if (!find_crossing(domain, pair, t, &place))
        return (kw_peak){0};
    strand strands[2];
    for (int k = 0; k < 2; k++) {
        const kw_trim *trim = pair[k].trim;
        strands[k] = (strand){trim->curve, kw_between(trim->nodes->t, kw_trim_last(trim)->t), t[k]};
        if (pair[0].trim == pair[1].trim)
            *(t[k] < t[1 - k] ? &strands[k].range.high : &strands[k].range.low) = (t[0] + t[1]) / 2;
    }
    kw_vec3 normal = kw_surface_normal_at(domain->face->surface, place, NULL);
    return (kw_peak){
        kw_min(depth_of(strands[0], strands[1], normal), depth_of(strands[1], strands[0], normal)),
        kw_curve_point(strands[0].curve, t[0])};
}

static bool overlap_inside(kw_box a, kw_box b) {
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

/* Legs that cross at a node have boxes that only touch, but so do all that follow one another. */
static bool may_cross(const legs *all, size_t first, size_t second) {
    const leg *a = &all->legs.items[first], *b = &all->legs.items[second];
    if (second == first + 1)
        return a->trim != b->trim &&
               overlap_inside(all->boxes.items[first], all->boxes.items[second]);
    return second > first;
}

static kw_peak deepest_crossing(const kw_domain *domain, const legs *all, const kw_box_tree *tree) {
    kw_peak deepest = {0};
    for (size_t i = 0; i < all->legs.count; i++) {
        kw_box_search near;
        kw_box_search_start(&near, tree, all->boxes.items[i], 0);
        for (int tried = 0; tried < MOST_NEIGHBOURS && kw_box_search_next(&near); tried++) {
            if (!may_cross(all, i, near.index))
                continue;
            kw_peak found =
                crossing_depth(domain, (leg[]){all->legs.items[i], all->legs.items[near.index]});
            deepest = found.value > deepest.value ? found : deepest;
        }
    }
    return deepest;
}

static void inspect_crossings(kw_inspector *inspector, kw_subject subject,
                              const kw_domain *domain) {
    legs all = {0};
    kw_box_tree tree = {0};
    bool ready = true;
    for (const kw_ring *ring = domain->rings; ring < domain->rings + domain->ring_count; ring++)
        for (size_t i = 0; ready && i < ring->trim_count; i++)
            ready = ring->trims[i].kind != KW_TRIM_BOUNDARY || add_legs(&all, &ring->trims[i]);
    if (ready && kw_box_tree_build(&tree, all.boxes.items, all.boxes.count)) {
        kw_peak deepest = deepest_crossing(domain, &all, &tree);
        kw_report(inspector, KW_RULE_SELF_CROSSING_LOOP, subject, deepest.value, deepest.point);
    } else {
        inspector->failed = true;
    }
    kw_box_tree_free(&tree);
    free(all.legs.items);
    free(all.boxes.items);
}

void kw_inspect_loops(kw_inspector *inspector, const kw_part *part, const kw_domain *domain) {
    kw_subject subject = kw_face_subject(part, domain->face);
    for (size_t r = 0; kw_wants(inspector, KW_RULE_LOOP_GAP) && r < domain->ring_count; r++)
        inspect_gaps(inspector, subject, domain, &domain->rings[r]);
    if (kw_wants(inspector, KW_RULE_SELF_CROSSING_LOOP))
        inspect_crossings(inspector, subject, domain);
}
