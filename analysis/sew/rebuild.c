/* Makes edges, vertices and loops of the stitches. */
#include "analysis/joints/border.h"
#include "analysis/sew/sewing.h"
#include "geom/shape/project.h"

/* The file's own curve in space stands for a pcurve if it keeps within this share of their length,
 * at this many places. */
static const double SAME_CURVE = 1e-7;
enum { CURVE_CHECKS = 11 };

typedef struct builder {
    kw_sewing *sewing;
    kw_coedge *coedges; /* for each stitch */
    kw_vertex **vertices;
    size_t *ends; /* how many edges' ends each vertex is the mean of */
} builder;

/* A stretch of a curve as a whole curve, of the same kind where that can be. */
static const kw_curve *curve_over(kw_arena *arena, const kw_curve *curve, kw_stretch stretch) {
    kw_interval range = {stretch.from, stretch.to};
    if (range.low == curve->range.low && range.high == curve->range.high)
        return curve;
    bool inside = range.low >= curve->range.low && range.high <= curve->range.high;
    if (curve->kind == KW_CURVE_TRIMMED)
        return kw_curve_trimmed(arena, curve->trimmed.basis,
                                curve->trimmed.start + curve->trimmed.rate * stretch.from,
                                curve->trimmed.start + curve->trimmed.rate * stretch.to);
    if (range.low > range.high || curve->kind == KW_CURVE_COMPOSITE ||
        (curve->kind == KW_CURVE_SPLINE && !inside))
        return kw_curve_trimmed(arena, curve, stretch.from, stretch.to);
    kw_curve *part = kw_arena_copy(arena, curve, 1, sizeof *curve);
    if (part)
        part->range = range;
    return part;
}

static kw_vec3 point_at_share(const kw_border *border, double share) {
    return kw_curve_point(border->curve, kw_mix(border->stretch.from, border->stretch.to, share));
}

/* Moves a border that follows a pcurve onto its edge's curve, if that is the same path. */
static bool move_to_edge(kw_border *border, double length) {
    const kw_edge *edge = border->coedge ? border->coedge->edge : NULL;
    if (!edge || !edge->curve)
        return false;
    kw_stretch whole = kw_edge_stretch(edge);
    kw_interval range = kw_between(whole.from, whole.to);
    double t[CURVE_CHECKS];
    /* The ends come last and look only outwards, in case the curve is closed. */
    for (int n = 0; n < CURVE_CHECKS; n++) {
        int i = (n + 1) % CURVE_CHECKS;
        kw_interval within = range;
        if (i == 0 || i == CURVE_CHECKS - 1)
            within =
                kw_between(t[i ? i - 1 : 1], (t[2] > t[1]) == (i > 0) ? range.high : range.low);
        kw_vec3 point = point_at_share(border, (double)i / (CURVE_CHECKS - 1));
        kw_curve_foot foot = kw_curve_foot_of(edge->curve, within, point);
        if (!(foot.distance <= SAME_CURVE * length))
            return false;
        bool at_end =
            kw_min(foot.t - range.low, range.high - foot.t) < SAME_CURVE * kw_width(range);
        t[i] = !at_end ? foot.t : foot.t - range.low < range.high - foot.t ? range.low : range.high;
    }
    border->curve = edge->curve;
    border->stretch = (kw_stretch){t[0], t[CURVE_CHECKS - 1]};
    return true;
}

/* The better path for an edge has the higher rank: a line or a circle, then any curve in space,
 * then a pcurve on a plane, which converts exactly. */
static int choose_path(const kw_stitch *stitch, kw_border *path) {
    *path = stitch->border;
    if (path->trim->pcurve && !move_to_edge(path, stitch->length))
        return path->face->surface->kind == KW_SURFACE_PLANE;
    return path->curve->kind == KW_CURVE_LINE || path->curve->kind == KW_CURVE_CIRCLE ? 3 : 2;
}

static const kw_vertex *add_end(builder *b, size_t stitch, kw_vec3 point) {
    size_t index = kw_set_of(b->sewing->vertices, stitch).parent;
    if (!b->vertices[index])
        b->vertices[index] =
            kw_arena_copy(b->sewing->arena, &(kw_vertex){-1, point}, 1, sizeof(kw_vertex));
    kw_vertex *vertex = b->vertices[index];
    if (vertex)
        vertex->point = kw_add_scaled(vertex->point, 1.0 / (double)++b->ends[index],
                                      kw_sub(point, vertex->point));
    return vertex;
}

/* Gives the stitch an edge along this path, which runs as the stitch does. */
static bool add_edge(builder *b, size_t index, const kw_border *path) {
    kw_arena *arena = b->sewing->arena;
    const kw_vertex *ends[] = {
        add_end(b, index, point_at_share(path, 0)),
        add_end(b, b->sewing->stitches.items[index].next, point_at_share(path, 1))};
    bool falls = path->stretch.to < path->stretch.from;
    kw_interval range = kw_border_range(path);
    kw_edge edge = {-1, curve_over(arena, path->curve, (kw_stretch){range.low, range.high}),
                    ends[falls], ends[!falls], false};
    b->coedges[index].edge = kw_arena_copy(arena, &edge, 1, sizeof edge);
    b->coedges[index].reversed = falls;
    return !arena->failed;
}

static bool add_shared_edge(builder *b, kw_link *link) {
    const kw_stitch *stitches = b->sewing->stitches.items;
    kw_border paths[2];
    int first = choose_path(&stitches[link->stitches[0]], &paths[0]);
    int side = choose_path(&stitches[link->stitches[1]], &paths[1]) > first;
    link->kept = side;
    if (!add_edge(b, link->stitches[side], &paths[side]))
        return false;
    kw_coedge *other = &b->coedges[link->stitches[1 - side]];
    other->edge = b->coedges[link->stitches[side]].edge;
    other->reversed = b->coedges[link->stitches[side]].reversed != link->opposed;
    return true;
}

static bool add_coedge(builder *b, size_t index) {
    kw_sewing *s = b->sewing;
    const kw_stitch *stitch = &s->stitches.items[index];
    const kw_trim *trim = stitch->border.trim;
    if (trim->pcurve) {
        kw_transform shift = kw_identity();
        shift.origin = (kw_vec3){trim->shift.u, trim->shift.v, 0};
        const kw_curve *pcurve = curve_over(s->arena, trim->pcurve, stitch->border.stretch);
        b->coedges[index].pcurve =
            kw_is_identity(&shift) ? pcurve : kw_curve_transformed(s->arena, pcurve, &shift);
    }
    if (b->coedges[index].edge)
        return !s->arena->failed;
    if (stitch->link != KW_NONE)
        return add_shared_edge(b, &s->links.items[stitch->link]);
    kw_border path;
    choose_path(stitch, &path);
    return add_edge(b, index, &path);
}

/* Makes a loop of the ring whose stitches begin at *next, and moves that past them. */
static bool fill_loop(builder *b, size_t *next, kw_loop *loop) {
    kw_sewing *s = b->sewing;
    const kw_stitch *first = &s->stitches.items[*next];
    size_t end = *next;
    while (end < s->stitches.count && s->stitches.items[end].ring == first->ring)
        end++;
    kw_coedge *coedges = KW_NEW(s->arena, kw_coedge, end - *next);
    *loop = (kw_loop){.id = -1, .coedges = coedges, .outer = !first->ring->hole};
    for (; coedges && *next < end; ++*next) {
        if (s->stitches.items[*next].dropped)
            continue;
        if (!add_coedge(b, *next))
            return false;
        coedges[loop->coedge_count++] = b->coedges[*next];
    }
    return coedges != NULL;
}

/* A face that would be left with no outer loop stays as it was. */
static bool rebuild_face(builder *b, size_t *next) {
    kw_sewing *s = b->sewing;
    const kw_domain *domain = s->stitches.items[*next].border.domain;
    kw_sewn_face *sewn = &s->faces[kw_sewn_index(s, &s->stitches.items[*next].border)];
    kw_loop *loops = KW_NEW(s->arena, kw_loop, domain->ring_count);
    size_t count = 0;
    while (*next < s->stitches.count && s->stitches.items[*next].border.domain == domain) {
        if (!loops || !fill_loop(b, next, &loops[count]))
            return false;
        count += loops[count].coedge_count > 0;
    }
    sewn->rebuilt = count > 0 && loops[0].outer;
    if (sewn->rebuilt)
        sewn->face = (kw_face){sewn->face.id, sewn->face.label,      sewn->face.surface, loops,
                               count,         .directed_loops = true};
    return true;
}

bool kw_sew_faces(kw_sewing *s) {
    size_t count = s->stitches.count;
    builder b = {s, KW_NEW(&s->scratch, kw_coedge, count), KW_NEW(&s->scratch, kw_vertex *, count),
                 KW_NEW(&s->scratch, size_t, count)};
    if (!b.coedges || !b.vertices || !b.ends)
        return false;
    for (size_t next = 0; next < count;)
        if (!rebuild_face(&b, &next))
            return false;
    return true;
}

bool kw_turn_face(kw_arena *arena, kw_face *face) {
    face->reversed = !face->reversed;
    for (size_t l = 0; l < face->loop_count; l++) {
        kw_coedge *coedges = (kw_coedge *)face->loops[l].coedges;
        size_t count = face->loops[l].coedge_count;
        for (size_t i = 0; i < count / 2; i++) {
            kw_coedge early = coedges[i];
            coedges[i] = coedges[count - 1 - i];
            coedges[count - 1 - i] = early;
        }
        for (size_t i = 0; i < count; i++) {
            const kw_curve *pcurve = coedges[i].pcurve;
            coedges[i].reversed = !coedges[i].reversed;
            if (pcurve)
                coedges[i].pcurve =
                    curve_over(arena, pcurve, (kw_stretch){pcurve->range.high, pcurve->range.low});
        }
    }
    return !arena->failed;
}
