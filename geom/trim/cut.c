/* The rings are broken where they cross the line. What lies on one side is then whole rings, and
 * open chains that leave the line and come back to it. Along the line the ends of those chains take
 * turns, so each is joined to its neighbour. */
#include "geom/trim/cut.h"

#include "geom/base/error.h"
#include "geom/shape/to_spline.h"

/* A node this share of the face's extent from the line is on it. */
static const double ON_LINE = 1e-7;

/* A stretch of a trim that keeps to one side: -1 below the line, 1 above, 0 along it. */
typedef struct leg {
    const kw_trim *trim;
    kw_trim_node from, to;
    int side;
    size_t ring, next;
    bool joins; /* goes on to the next along the line */
    bool taken;
} leg;

typedef struct chain_end {
    double along;
    size_t leg;
    bool arrives;
} chain_end;

typedef struct cutter {
    kw_arena *arena;
    const kw_domain *domain;
    int direction;
    double t, slack;
    KW_LIST(leg) legs;
    KW_LIST(chain_end) ends;
    KW_LIST(kw_coedge) coedges;
    KW_LIST(kw_loop) loops;
} cutter;

bool kw_ring_encloses(const kw_ring *ring, kw_uv at) {
    bool inside = false;
    kw_uv a = kw_trim_last(&ring->trims[ring->trim_count - 1])->uv;
    for (size_t i = 0; i < ring->trim_count; i++)
        for (size_t n = 0; n < ring->trims[i].node_count; n++) {
            kw_uv b = ring->trims[i].nodes[n].uv;
            inside ^=
                (a.v > at.v) != (b.v > at.v) && at.u < kw_mix(a.u, b.u, (at.v - a.v) / (b.v - a.v));
            a = b;
        }
    return inside;
}

static int side_of(const cutter *c, kw_trim_node node) {
    double offset = node.uv.at[c->direction] - c->t;
    return (offset > c->slack) - (offset < -c->slack);
}

static bool extend(cutter *c, leg next) {
    leg *last = c->legs.count ? &c->legs.items[c->legs.count - 1] : NULL;
    if (!last || last->trim != next.trim || last->side != next.side)
        return KW_PUSH(&c->legs, next);
    last->to = next.to;
    return true;
}

static bool break_ring(cutter *c, size_t index) {
    const kw_ring *ring = &c->domain->rings[index];
    size_t first = c->legs.count;
    for (const kw_trim *trim = ring->trims; trim < ring->trims + ring->trim_count; trim++)
        for (size_t n = 1; n < trim->node_count; n++) {
            kw_trim_node from = trim->nodes[n - 1], to = trim->nodes[n];
            int before = side_of(c, from), after = side_of(c, to);
            if (before * after < 0) {
                kw_trim_node crossing =
                    kw_trim_crossing(c->domain, trim, from, to, c->direction, c->t);
                if (!extend(c, (leg){trim, from, crossing, before, .ring = index}))
                    return false;
                from = crossing;
            }
            if (!extend(c, (leg){trim, from, to, after ? after : before, .ring = index}))
                return false;
        }
    for (size_t i = first; i < c->legs.count; i++) {
        leg *l = &c->legs.items[i];
        l->next = i + 1 < c->legs.count ? i + 1 : first;
        /* One that runs along the line bounds the side to its left. */
        bool rises = l->to.uv.at[1 - c->direction] > l->from.uv.at[1 - c->direction];
        l->side = l->side ? l->side : rises == (c->direction == 0) ? -1 : 1;
    }
    return true;
}

static int compare_ends(const void *first, const void *second) {
    const chain_end *a = first, *b = second;
    return a->along != b->along ? KW_COMPARE(a->along, b->along) : KW_COMPARE(a->leg, b->leg);
}

/* With the side to the left, the line is travelled from where a chain arrives to where one leaves.
 */
static kw_status join_chains(cutter *c, int side, size_t *nexts, kw_error *error) {
    double sense = (side < 0) == (c->direction == 0) ? 1 : -1;
    int d = 1 - c->direction;
    leg *legs = c->legs.items;
    c->ends.count = 0;
    for (size_t i = 0; i < c->legs.count; i++) {
        size_t next = nexts[i] = legs[i].next;
        bool arrives = legs[i].side == side;
        chain_end end = {sense * (arrives ? legs[i].to : legs[next].from).uv.at[d],
                         arrives ? i : next, arrives};
        if (legs[i].side != legs[next].side && !KW_PUSH(&c->ends, end))
            return kw_out_of_memory(error);
    }
    kw_sort(c->ends.items, c->ends.count, sizeof(chain_end), compare_ends);
    for (size_t i = 0; i + 1 < c->ends.count; i += 2) {
        chain_end a = c->ends.items[i], b = c->ends.items[i + 1];
        if (a.arrives == b.arrives)
            return KW_FAIL(error, KW_ERROR_GEOMETRY, "has loops that cross");
        nexts[a.arrives ? a.leg : b.leg] = a.arrives ? b.leg : a.leg;
        legs[a.arrives ? a.leg : b.leg].joins = true;
    }
    return KW_OK;
}

static kw_vec3 onto_line(const cutter *c, kw_uv uv) {
    uv.at[c->direction] = c->t;
    return (kw_vec3){uv.u, uv.v, 0};
}

static bool add_leg(cutter *c, const leg *l, const leg *next) {
    const kw_trim *trim = l->trim;
    kw_coedge coedge = {0};
    kw_curve *curve =
        kw_curve_trimmed(c->arena, trim->pcurve ? trim->pcurve : trim->curve, l->from.t, l->to.t);
    kw_transform shift = kw_identity();
    shift.origin = (kw_vec3){trim->shift.u, trim->shift.v, 0};
    if (trim->pcurve)
        coedge.pcurve = kw_curve_transformed(c->arena, curve, &shift);
    else
        coedge.edge =
            kw_arena_copy(c->arena, &(kw_edge){.id = -1, .curve = curve}, 1, sizeof(kw_edge));
    if (!KW_PUSH(&c->coedges, coedge))
        return false;
    kw_vec3 from = onto_line(c, l->to.uv), to = onto_line(c, next->from.uv);
    if (!l->joins || kw_distance(from, to) == 0)
        return true;
    coedge = (kw_coedge){.pcurve = kw_curve_segment(c->arena, from, to)};
    return KW_PUSH(&c->coedges, coedge);
}

/* Its loops run as the rings do, whichever way the face looks, so they are marked undirected. */
static bool gather_loops(cutter *c, int side, const size_t *nexts) {
    leg *legs = c->legs.items;
    c->loops.count = 0;
    for (size_t start = 0; start < c->legs.count; start++) {
        bool cut = false;
        c->coedges.count = 0;
        for (size_t i = start; legs[i].side == side && !legs[i].taken; i = nexts[i]) {
            legs[i].taken = true;
            cut |= legs[i].joins;
            if (!add_leg(c, &legs[i], &legs[nexts[i]]))
                return false;
        }
        kw_loop loop = {.id = -1,
                        .coedges = kw_arena_copy(c->arena, c->coedges.items, c->coedges.count,
                                                 sizeof(kw_coedge)),
                        .coedge_count = c->coedges.count,
                        .outer = cut || !c->domain->rings[legs[start].ring].hole};
        if (loop.coedge_count && !KW_PUSH(&c->loops, loop))
            return false;
    }
    return !c->arena->failed;
}

static kw_status surface_beside(cutter *c, int side, const kw_surface **result, kw_error *error) {
    const kw_surface *whole = c->domain->face->surface;
    kw_interval ranges[2];
    for (int d = 0; d < 2; d++)
        ranges[d] = kw_surface_wraps(whole, d) ? c->domain->bounds[d] : whole->range[d];
    *(side < 0 ? &ranges[c->direction].high : &ranges[c->direction].low) = c->t;
    kw_conversion made;
    kw_status status =
        kw_surface_to_spline(whole, ranges, KW_KEEP_PARAMETERS, kw_fit_tolerance(0), &made, error);
    if (status != KW_OK)
        return status;
    kw_surface *part = kw_surface_spline(c->arena, kw_spline_clone(c->arena, made.spline));
    kw_spline_free(made.spline);
    if (!part)
        return kw_out_of_memory(error);
    part->id = whole->id;
    *result = part;
    return KW_OK;
}

/* A face for each outer loop, with the holes that it surrounds. */
static kw_status add_pieces(cutter *c, kw_face face, kw_faces *pieces, kw_error *error) {
    const kw_loop *loops = c->loops.items;
    size_t count = c->loops.count, outers = 0;
    kw_domain *alone = KW_NEW(c->arena, kw_domain, count);
    for (size_t i = 0; i < count; i++)
        outers += loops[i].outer;
    for (size_t i = 0; alone && outers > 1 && i < count; i++) {
        kw_face *single = kw_arena_copy(c->arena, &face, 1, sizeof face);
        if (!single)
            return kw_out_of_memory(error);
        single->loops = &loops[i];
        single->loop_count = 1;
        kw_status status = kw_domain_build(c->arena, single, &alone[i], error);
        if (status != KW_OK)
            return status;
    }
    for (size_t i = 0; alone && i < count; i++) {
        kw_loop *own = loops[i].outer ? KW_NEW(c->arena, kw_loop, count - outers + 1) : NULL;
        if (!own)
            continue;
        own[0] = loops[i];
        face.loops = own;
        face.loop_count = 1;
        for (size_t k = 0; k < count; k++)
            if (!loops[k].outer &&
                (outers == 1 || kw_ring_encloses(alone[i].rings, alone[k].rings->trims->nodes->uv)))
                own[face.loop_count++] = loops[k];
        c->arena->failed |= !KW_PUSH(pieces, face);
    }
    return c->arena->failed ? kw_out_of_memory(error) : KW_OK;
}

kw_status kw_cut_face(kw_arena *arena, const kw_domain *domain, int direction, double t,
                      kw_faces *pieces, kw_error *error) {
    cutter c = {.arena = arena, .domain = domain, .direction = direction, .t = t};
    c.slack = ON_LINE * kw_width(domain->bounds[direction]);
    bool ok = true;
    for (size_t i = 0; ok && i < domain->ring_count; i++)
        ok = break_ring(&c, i);
    size_t *nexts = ok ? KW_NEW(arena, size_t, c.legs.count) : NULL;
    kw_status status = nexts ? KW_OK : kw_out_of_memory(error);
    for (int side = -1; side <= 1 && status == KW_OK; side += 2) {
        kw_face face = {.id = domain->face->id,
                        .label = domain->face->label,
                        .reversed = domain->face->reversed};
        status = join_chains(&c, side, nexts, error);
        if (status == KW_OK)
            status = surface_beside(&c, side, &face.surface, error);
        if (status == KW_OK)
            status = gather_loops(&c, side, nexts) ? add_pieces(&c, face, pieces, error)
                                                   : kw_out_of_memory(error);
    }
    free(c.legs.items);
    free(c.ends.items);
    free(c.coedges.items);
    free(c.loops.items);
    return status;
}
