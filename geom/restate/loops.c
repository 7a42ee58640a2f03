/* A face's loops as chains of edges that meet at vertices. Loops that are such chains already are
 * copied; the others are read off the face's domain. */
#include "geom/restate/restater.h"
#include "geom/shape/project.h"

#include <inttypes.h>

/* A pcurve is kept if it follows its edge to within this share of the edge's size, or to within the
 * gap that counts as closed. */
static const double PCURVE_SHARE = 0.02;

/* The coedges that stand for one edge of the source, from its start to its end. */
typedef struct chain {
    const kw_coedge *coedges;
    size_t count;
} chain;

static const kw_vertex *new_vertex(kw_restater *r, int64_t id, kw_vec3 point, bool made) {
    kw_new_vertex *vertex = KW_NEW(r->arena, kw_new_vertex, 1);
    if (vertex)
        *vertex = (kw_new_vertex){{id, point}, made, NULL};
    return vertex ? &vertex->vertex : NULL;
}

static const kw_vertex *copied_vertex(kw_restater *r, const kw_vertex *source) {
    const void **known = kw_lookup_pointer(&r->vertices, source);
    if (known && !*known)
        *known = new_vertex(r, source->id, kw_map_point(&r->by, source->point), false);
    r->arena->failed |= !known;
    return known ? *known : NULL;
}

static kw_vec3 piece_end(kw_plain_piece piece, bool last) {
    kw_interval range = piece.curve->range;
    return kw_curve_point(piece.curve, last != piece.reversed ? range.high : range.low);
}

/* `shape` has the edge's id and new vertices, and the source's curve. */
static bool make_chain(kw_restater *r, kw_edge shape, kw_stretch stretch, bool made,
                       chain *result) {
    const kw_curve *curve =
        kw_is_identity(&r->by) ? shape.curve : kw_curve_transformed(r->arena, shape.curve, &r->by);
    r->pieces.count = 0;
    if (!curve || !shape.start || !shape.end || !kw_restate_pieces(r, curve, stretch))
        return false;
    if (r->pieces.count == 0 && shape.start != shape.end) {
        curve = kw_curve_polyline(r->arena, (kw_vec3[]){shape.start->point, shape.end->point}, 2);
        if (!curve || !kw_restate_pieces(r, curve, (kw_stretch){0, 1}))
            return false;
    }
    size_t count = r->pieces.count;
    kw_new_edge *edges = KW_NEW(r->arena, kw_new_edge, count);
    kw_coedge *coedges = KW_NEW(r->arena, kw_coedge, count);
    const kw_vertex *from = shape.start;
    for (size_t i = 0; edges && coedges && from && i < count; i++) {
        const kw_plain_piece *piece = &r->pieces.items[i];
        const kw_vertex *to = shape.end;
        if (i + 1 < count)
            to = new_vertex(
                r, -1, kw_combine(0.5, piece_end(piece[0], true), 0.5, piece_end(piece[1], false)),
                made);
        edges[i] = (kw_new_edge){.edge = {shape.id, piece->curve, piece->reversed ? to : from,
                                          piece->reversed ? from : to, false},
                                 .made = made};
        coedges[i] = (kw_coedge){&edges[i].edge, NULL, piece->reversed};
        from = to;
    }
    *result = (chain){coedges, count};
    return coedges && !r->arena->failed;
}

static bool follows_edge(const kw_surface *surface, const kw_coedge *coedge,
                         const kw_curve *pcurve) {
    const kw_edge *edge = coedge->edge;
    kw_interval range = edge->curve->range;
    kw_vec3 start = (coedge->reversed ? edge->end : edge->start)->point;
    kw_vec3 end = (coedge->reversed ? edge->start : edge->end)->point;
    double size = kw_distance(start, kw_curve_point(edge->curve, (range.low + range.high) / 2));
    double allowed = kw_max(PCURVE_SHARE * 2 * size, KW_CLOSURE_GAP), t = 0;
    for (int i = 0; i <= 3; i++) {
        kw_vec3 uv = kw_curve_point(pcurve, kw_mix(pcurve->range.low, pcurve->range.high, i / 3.0));
        kw_vec3 point = kw_surface_point(surface, kw_uv_of(uv.x, uv.y));
        kw_curve_foot foot = {.distance = kw_distance(point, i == 0 ? start : end)};
        if (i == 1 || i == 2)
            foot = kw_curve_foot_of(edge->curve, range, point);
        if (!(foot.distance <= allowed) || (i == 2 && (foot.t < t) != coedge->reversed))
            return false;
        t = foot.t;
    }
    return true;
}

/* A pcurve is only a help to the reader, so one that is wrong or has no exact form is left out. */
static const kw_curve *carried_pcurve(kw_restater *r, const kw_stand_in *surface,
                                      const kw_coedge *coedge, const kw_curve *source,
                                      kw_stretch stretch) {
    kw_transform map = kw_uv_map_transform(&surface->map);
    map.z = (kw_vec3){0, 0, 0};
    if (stretch.to < stretch.from) {
        source = kw_curve_trimmed(r->arena, source, stretch.from, stretch.to);
        stretch = (kw_stretch){0, stretch.from - stretch.to};
    }
    kw_conversion made;
    kw_status status = source ? kw_curve_to_spline(source, (kw_interval){stretch.from, stretch.to},
                                                   KW_KEEP_SHAPE, kw_fit_tolerance(0), &made, NULL)
                              : KW_ERROR_MEMORY;
    r->arena->failed |= status == KW_ERROR_MEMORY;
    if (status != KW_OK)
        return NULL;
    const kw_curve *pcurve =
        kw_curve_transformed(r->arena, kw_curve_spline(r->arena, made.spline), &map);
    kw_spline_free(made.spline);
    if (!pcurve || !follows_edge(surface->surface, coedge, pcurve))
        return NULL;
    const kw_axis *axis = pcurve->spline->axes;
    for (size_t i = (size_t)axis->degree + 1; i < pcurve->spline->counts[0]; i++)
        if (axis->knots[i] == axis->knots[i + (size_t)axis->degree])
            return NULL;
    return pcurve;
}

/* The stretch of the pcurve is in the order of travel. */
static bool travel(kw_restater *r, const kw_stand_in *surface, chain edges, bool backwards,
                   const kw_curve *pcurve, kw_stretch stretch) {
    for (size_t i = 0; i < edges.count; i++) {
        kw_coedge coedge = edges.coedges[backwards ? edges.count - 1 - i : i];
        coedge.reversed ^= backwards;
        if (pcurve && edges.count == 1 && surface->same_parameters)
            coedge.pcurve = carried_pcurve(r, surface, &coedge, pcurve, stretch);
        if (!KW_PUSH(&r->coedges, coedge))
            return kw_restater_out_of_memory(r);
    }
    return !r->arena->failed;
}

static kw_stretch in_order(kw_stretch stretch, bool backwards) {
    return backwards ? (kw_stretch){stretch.to, stretch.from} : stretch;
}

static const chain *copied_edge(kw_restater *r, const kw_edge *source) {
    const void **known = kw_lookup_pointer(&r->edges, source);
    if (known && *known)
        return *known;
    chain *made = KW_NEW(r->arena, chain, 1);
    r->arena->failed |= !known;
    kw_edge shape = {source->id, source->curve, copied_vertex(r, source->start),
                     copied_vertex(r, source->end), false};
    if (!known || !made || !make_chain(r, shape, kw_edge_stretch(source), false, made))
        return NULL;
    *known = made;
    return made;
}

static bool copy_loop(kw_restater *r, const kw_stand_in *surface, const kw_loop *source,
                      bool backwards) {
    for (size_t i = 0; i < source->coedge_count; i++) {
        const kw_coedge *coedge = &source->coedges[backwards ? source->coedge_count - 1 - i : i];
        if (!coedge->edge)
            continue;
        const chain *edges = copied_edge(r, coedge->edge);
        kw_interval range = coedge->pcurve ? coedge->pcurve->range : (kw_interval){0, 0};
        if (!edges || !travel(r, surface, *edges, coedge->reversed != backwards, coedge->pcurve,
                              in_order((kw_stretch){range.low, range.high}, backwards)))
            return false;
    }
    return true;
}

/* A coedge with no edge must be a pole, which the vertices on either side then bear out. */
static bool is_chain(const kw_loop *loop) {
    const kw_vertex *first = NULL, *at = NULL;
    for (size_t i = 0; i < loop->coedge_count; i++) {
        const kw_edge *edge = loop->coedges[i].edge;
        if (!edge)
            continue;
        const kw_vertex *from = loop->coedges[i].reversed ? edge->end : edge->start;
        if (!edge->curve || !edge->start || !edge->end || (at && from != at))
            return false;
        first = first ? first : from;
        at = loop->coedges[i].reversed ? edge->start : edge->end;
    }
    return at ? at == first : loop->vertex != NULL;
}

static bool has_chains(const kw_face *face) {
    size_t coedges = 0;
    for (size_t i = 0; i < face->loop_count; i++) {
        if (!is_chain(&face->loops[i]))
            return false;
        coedges += face->loops[i].coedge_count;
    }
    return coedges > 0 && face->directed_loops && !face->natural_outer;
}

/* A trim in its order of travel, on the file's own curve in space if that is the same path. */
typedef struct leg {
    const kw_trim *trim;
    kw_edge shape; /* with the source's vertices, if any */
    kw_stretch stretch, on_pcurve;
} leg;

/* Whether a curve is as good a copy of a path as a fit would be. */
static bool retraces(const kw_curve *path, kw_stretch own, const kw_curve *curve,
                     kw_stretch whole) {
    enum { SAMPLES = 13 };
    kw_vec3 start = kw_curve_point(curve, whole.from);
    double allowed = kw_fit_tolerance(
        2 * kw_distance(start, kw_curve_point(curve, (whole.from + whole.to) / 2)));
    if (!(kw_distance(start, kw_curve_point(path, own.from)) <= allowed &&
          kw_distance(kw_curve_point(curve, whole.to), kw_curve_point(path, own.to)) <= allowed))
        return false;
    kw_interval range = kw_between(whole.from, whole.to);
    for (int i = 1; i < SAMPLES; i++) {
        double share = (double)i / SAMPLES;
        kw_vec3 point = kw_curve_point(path, kw_mix(own.from, own.to, share));
        if (!(kw_curve_foot_near(curve, range, point, kw_mix(whole.from, whole.to, share))
                      .distance <= allowed ||
              kw_curve_foot_of(curve, range, point).distance <= allowed))
            return false;
    }
    return true;
}

static leg leg_of(const kw_trim *trim, bool backwards) {
    kw_stretch own =
        in_order((kw_stretch){trim->nodes[0].t, trim->nodes[trim->node_count - 1].t}, backwards);
    leg result = {trim, {.id = -1, .curve = trim->curve}, own, own};
    const kw_edge *edge = trim->coedge ? trim->coedge->edge : NULL;
    if (!edge || !edge->curve)
        return result;
    kw_stretch whole = kw_edge_stretch(edge);
    double width = trim->pcurve ? kw_width(trim->pcurve->range) : fabs(whole.to - whole.from);
    if (fabs(own.to - own.from) < width * (1 - 1e-9))
        return result;
    bool against = trim->pcurve ? (own.to < own.from) != trim->coedge->reversed
                                : (own.to < own.from) != (whole.to < whole.from);
    whole = in_order(whole, against);
    if (trim->pcurve && !retraces(trim->curve, own, edge->curve, whole))
        return result;
    result.shape = (kw_edge){edge->id, edge->curve, against ? edge->end : edge->start,
                             against ? edge->start : edge->end, false};
    result.stretch = whole;
    return result;
}

static bool has_length(const kw_trim *trim) {
    if (trim->kind != KW_TRIM_BRIDGE)
        return trim->kind != KW_TRIM_POLE;
    double from = trim->nodes[0].t, to = trim->nodes[trim->node_count - 1].t;
    kw_vec3 start = kw_curve_point(trim->curve, from);
    return kw_distance(start, kw_curve_point(trim->curve, to)) > KW_CLOSURE_GAP ||
           kw_distance(start, kw_curve_point(trim->curve, (from + to) / 2)) > KW_CLOSURE_GAP;
}

static const kw_vertex *corner(kw_restater *r, const leg *before, const leg *after) {
    const kw_vertex *given = before->shape.end ? before->shape.end : after->shape.start;
    kw_vec3 end = kw_curve_point(before->shape.curve, before->stretch.to);
    kw_vec3 start = kw_curve_point(after->shape.curve, after->stretch.from);
    kw_vec3 point = given ? given->point : kw_combine(0.5, end, 0.5, start);
    double gap = kw_length(kw_map_vector(&r->by, kw_sub(start, end)));
    if (!given && gap > kw_fit_tolerance(0))
        kw_changes_approximate(r->changes, r->id, gap,
                               "face %" PRId64 " has a gap in its boundary, closed at a vertex",
                               r->id);
    return new_vertex(r, -1, kw_map_point(&r->by, point), true);
}

static bool trace_ring(kw_restater *r, const kw_stand_in *surface, const kw_ring *ring,
                       bool backwards) {
    leg *legs = KW_NEW(&r->scratch, leg, ring->trim_count);
    if (!legs)
        return kw_restater_out_of_memory(r);
    size_t count = 0;
    for (size_t i = 0; i < ring->trim_count; i++) {
        const kw_trim *trim = &ring->trims[backwards ? ring->trim_count - 1 - i : i];
        if (has_length(trim))
            legs[count++] = leg_of(trim, backwards);
    }
    const kw_vertex *first = count ? corner(r, &legs[count - 1], legs) : NULL, *at = first;
    for (size_t i = 0; i < count; i++) {
        kw_edge shape = legs[i].shape;
        shape.start = at;
        shape.end = at = i + 1 < count ? corner(r, &legs[i], &legs[i + 1]) : first;
        chain edges;
        if (!make_chain(r, shape, legs[i].stretch, true, &edges) ||
            !travel(r, surface, edges, false, legs[i].trim->pcurve, legs[i].on_pcurve))
            return false;
    }
    return true;
}

/* Other systems find a missing seam on a cylinder or a sphere, but not on the closed spline that
 * one has become. Its domain was built to convert it. */
static bool needs_seam(const kw_restater *r, const kw_surface *surface) {
    bool converted =
        surface->kind == KW_SURFACE_SPLINE && r->face->surface->kind != KW_SURFACE_SPLINE;
    const kw_domain *domain = &r->domain;
    for (size_t i = 0; r->form->add_seams && converted && domain->face && i < domain->ring_count;
         i++)
        for (size_t k = 0; k < domain->rings[i].trim_count; k++)
            if (domain->rings[i].trims[k].kind == KW_TRIM_SEAM)
                return true;
    return false;
}

bool kw_restate_loops(kw_restater *r, const kw_stand_in *surface, kw_face *result) {
    const kw_face *face = r->face;
    bool copies = has_chains(face) && !needs_seam(r, surface->surface),
         mirrors = kw_determinant(&r->by) < 0;
    const kw_domain *domain = copies ? NULL : kw_restater_domain(r);
    if (!copies && !domain)
        return false;
    size_t count = domain ? domain->ring_count : face->loop_count, outers = 0;
    kw_loop *loops = KW_NEW(r->arena, kw_loop, count);
    if (!loops)
        return false;
    for (size_t i = 0; i < count; i++) {
        r->coedges.count = 0;
        if (domain ? !trace_ring(r, surface, &domain->rings[i], face->reversed != mirrors)
                   : !copy_loop(r, surface, &face->loops[i], mirrors))
            return false;
        kw_loop loop = {.id = domain ? -1 : face->loops[i].id,
                        .coedges = kw_arena_copy(r->arena, r->coedges.items, r->coedges.count,
                                                 sizeof(kw_coedge)),
                        .coedge_count = r->coedges.count,
                        .outer = domain ? !domain->rings[i].hole : face->loops[i].outer};
        if (!domain && loop.coedge_count == 0 && face->loops[i].vertex)
            loop.vertex = copied_vertex(r, face->loops[i].vertex);
        outers += loop.outer;
        if (loop.coedge_count || loop.vertex)
            loops[result->loop_count++] = loop;
    }
    for (size_t i = 0; outers > 1 && i < result->loop_count; i++)
        loops[i].outer = false;
    result->loops = loops;
    return !r->arena->failed && (result->loop_count > 0 || kw_restater_refuse(r, "has no extent"));
}
