/* Loops that were read off domains have their own vertices and edges, even where a seam comes back
 * along itself or two sides of a volume meet. This makes one of each pair that coincides. */
#include "geom/restate/restater.h"
#include "geom/shape/project.h"

/* How many neighbours a vertex or edge is compared with, which bounds the time on any input. */
enum { MAX_CANDIDATES = 64 };

typedef struct ranked {
    double key;
    size_t order;
    kw_new_vertex *vertex;
} ranked;

typedef struct welder {
    KW_LIST(kw_new_edge *) edges;
    KW_LIST(ranked) vertices;
    kw_lookup alike; /* from a pair of vertices to the last edge between them, plus one */
    double tolerance;
} welder;

/* Every vertex and edge of a restated part is the first member of one of these. */
static kw_new_vertex *own_vertex(const kw_vertex *vertex) {
    return (kw_new_vertex *)vertex;
}

static kw_new_edge *own_edge(const kw_edge *edge) {
    return (kw_new_edge *)edge;
}

static kw_vec3 point_at(const kw_edge *edge, double share) {
    return kw_curve_point(edge->curve,
                          kw_mix(edge->curve->range.low, edge->curve->range.high, share));
}

static bool any_made(const kw_face *faces, size_t count) {
    for (size_t f = 0; f < count; f++)
        for (size_t l = 0; l < faces[f].loop_count; l++)
            if (faces[f].loops[l].coedge_count && own_edge(faces[f].loops[l].coedges->edge)->made)
                return true;
    return false;
}

static bool gather(welder *w, const kw_loop *loop, kw_box *box) {
    /* No row of a model's vertices is likely to lie square to this. */
    const kw_vec3 slant = {0.5477225575051661, 0.6403124237432849, 0.5385164807134504};
    for (size_t i = 0; i < loop->coedge_count; i++) {
        const kw_coedge *coedge = &loop->coedges[i];
        const kw_vertex *start = coedge->reversed ? coedge->edge->end : coedge->edge->start;
        ranked next = {kw_dot(start->point, slant), w->vertices.count, own_vertex(start)};
        *box = kw_box_with(kw_box_with(*box, start->point), point_at(coedge->edge, 0.5));
        if (!KW_PUSH(&w->vertices, next) ||
            (own_edge(coedge->edge)->uses++ == 0 && !KW_PUSH(&w->edges, own_edge(coedge->edge))))
            return false;
    }
    return true;
}

static int compare_ranked(const void *first, const void *second) {
    const ranked *a = first, *b = second;
    return a->key != b->key ? KW_COMPARE(a->key, b->key) : KW_COMPARE(a->order, b->order);
}

static kw_new_vertex *root_of(const kw_vertex *vertex) {
    kw_new_vertex *root = own_vertex(vertex);
    while (root->same_as)
        root = root->same_as;
    return root;
}

/* Vertices of the source never give way. */
static void unite(const kw_vertex *first, const kw_vertex *second) {
    kw_new_vertex *a = root_of(first), *b = root_of(second);
    if (a != b && b->made)
        b->same_as = a;
    else if (a != b && a->made)
        a->same_as = b;
}

static void weld_vertices(welder *w) {
    ranked *all = w->vertices.items;
    kw_sort(all, w->vertices.count, sizeof *all, compare_ranked);
    for (size_t i = 1; i < w->vertices.count; i++)
        for (size_t back = 1;
             back <= i && back <= MAX_CANDIDATES && all[i].key - all[i - back].key <= w->tolerance;
             back++)
            if (kw_distance(all[i].vertex->vertex.point, all[i - back].vertex->vertex.point) <=
                w->tolerance) {
                unite(&all[i - back].vertex->vertex, &all[i].vertex->vertex);
                break;
            }
    for (size_t i = 0; i < w->edges.count; i++) {
        const kw_edge *edge = &w->edges.items[i]->edge;
        if (kw_is_whole_period(edge->curve->range, edge->curve->period))
            unite(edge->start, edge->end);
    }
    for (size_t i = 0; i < w->edges.count; i++) {
        kw_edge *edge = &w->edges.items[i]->edge;
        edge->start = &root_of(edge->start)->vertex;
        edge->end = &root_of(edge->end)->vertex;
    }
}

static bool coincide(const welder *w, const kw_edge *edge, const kw_edge *other, bool *against) {
    kw_curve_foot feet[2];
    for (int i = 0; i < 2; i++) {
        feet[i] =
            kw_curve_foot_of(other->curve, other->curve->range, point_at(edge, i ? 0.6 : 0.3));
        /* Two fits of one curve may each be a tolerance from it. */
        if (!(feet[i].distance <= 4 * w->tolerance))
            return false;
    }
    *against = feet[1].t < feet[0].t;
    return true;
}

static bool weld_edge(welder *w, size_t index) {
    kw_new_edge *own = w->edges.items[index];
    const kw_edge *edge = &own->edge;
    own->collapsed = own->made && edge->start == edge->end &&
                     kw_distance(point_at(edge, 0.3), point_at(edge, 0.7)) <= w->tolerance &&
                     kw_distance(point_at(edge, 0.5), point_at(edge, 0)) <= w->tolerance;
    if (own->collapsed)
        return true;
    bool rising = (uintptr_t)edge->start < (uintptr_t)edge->end;
    const kw_vertex *key[] = {rising ? edge->start : edge->end, rising ? edge->end : edge->start};
    size_t *last = kw_lookup_at(&w->alike, key, sizeof key);
    if (!last)
        return false;
    own->next_alike = *last ? w->edges.items[*last - 1] : NULL;
    kw_new_edge *other = own->next_alike;
    for (int tries = 0; own->made && other && tries < MAX_CANDIDATES; tries++) {
        if (other->uses == 1 && coincide(w, edge, &other->edge, &own->against)) {
            own->same_as = other;
            other->uses++;
            return true;
        }
        other = other->next_alike;
    }
    *last = index + 1;
    return true;
}

static void relink(kw_face *face) {
    kw_loop *loops = (kw_loop *)face->loops;
    size_t kept_loops = 0;
    for (size_t l = 0; l < face->loop_count; l++) {
        kw_loop loop = loops[l];
        kw_coedge *coedges = (kw_coedge *)loop.coedges;
        size_t kept = 0;
        for (size_t i = 0; i < loop.coedge_count; i++) {
            kw_coedge coedge = coedges[i];
            const kw_new_edge *own = own_edge(coedge.edge);
            if (own->same_as) {
                coedge.edge = &own->same_as->edge;
                coedge.reversed ^= own->against;
            }
            if (!own->collapsed)
                coedges[kept++] = coedge;
        }
        if (kept == 0 && loop.coedge_count)
            loop.vertex = coedges[0].edge->start;
        loop.coedge_count = kept;
        /* A face keeps one loop even so, or it would mean its whole surface. */
        if (kept || !loop.vertex || !own_vertex(loop.vertex)->made || l == 0)
            loops[kept_loops++] = loop;
    }
    face->loop_count = kept_loops;
}

bool kw_weld_faces(kw_restater *r, kw_face *faces, size_t count) {
    if (!any_made(faces, count))
        return true;
    welder w = {0};
    kw_box box = kw_box_empty();
    bool ok = true;
    for (size_t f = 0; f < count; f++)
        for (size_t l = 0; ok && l < faces[f].loop_count; l++)
            ok = gather(&w, &faces[f].loops[l], &box);
    w.tolerance = kw_fit_tolerance(kw_box_diagonal(box));
    if (ok)
        weld_vertices(&w);
    /* Edges of the source go first, so that made ones can join them. */
    for (int made = 0; made < 2; made++)
        for (size_t i = 0; ok && i < w.edges.count; i++)
            ok = w.edges.items[i]->made != made || weld_edge(&w, i);
    for (size_t f = 0; ok && f < count; f++)
        relink(&faces[f]);
    for (size_t i = 0; i < w.edges.count; i++)
        w.edges.items[i]->uses = 0;
    free(w.edges.items);
    free(w.vertices.items);
    kw_lookup_free(&w.alike);
    return ok || kw_restater_out_of_memory(r);
}
