/* Which trims follow the same curve, and which of their ends are the same point. */
#include "analysis/mesh/mesher.h"

#include "geom/base/lookup.h"

/* Parameters this share of an edge apart are one sample. */
static const double SAME_SAMPLE = 1e-7;
/* A closed gap that spans more than this share of its domain keeps its length in parameters. */
static const double WIDE_GAP = 0.01;

/* The ends of all uses, two to a use, in sets that are one point. */
typedef struct corner {
    size_t parent;
    int rank; /* of its point: a vertex beats an edge's curve, and that a trim that was added */
    kw_vec3 point;
} corner;

static size_t root_of(corner *corners, size_t i) {
    while (corners[i].parent != i)
        i = corners[i].parent = corners[corners[i].parent].parent;
    return i;
}

static void unite(corner *corners, size_t a, size_t b) {
    a = root_of(corners, a);
    b = root_of(corners, b);
    if (corners[a].rank != corners[b].rank ? corners[a].rank > corners[b].rank : a < b)
        corners[b].parent = a;
    else
        corners[a].parent = b;
}

static const kw_edge *shared_edge(const kw_trim *trim) {
    return trim->coedge && !trim->pcurve ? trim->coedge->edge : NULL;
}

static kw_vec3 end_of(const kw_trim *trim, int end) {
    const kw_trim_node *own = end ? kw_trim_last(trim) : trim->nodes, *inner = own + (end ? -1 : 1);
    kw_vec3 point;
    kw_curve_eval(trim->curve, own->t, inner->t < own->t ? KW_LEFT : KW_RIGHT, 0, &point);
    return point;
}

/* The vertex of a trim's edge that is nearer to this end, or NULL. */
static const kw_vertex *vertex_near(const kw_trim *trim, int end) {
    const kw_edge *edge = shared_edge(trim);
    if (!edge || !edge->start || !edge->end)
        return NULL;
    bool rising = kw_trim_last(trim)->t > trim->nodes[0].t;
    return ((end == 1) == rising) != edge->reversed ? edge->end : edge->start;
}

static kw_use_kind kind_of(const kw_domain *domain, const kw_ring *ring, size_t i) {
    const kw_trim *trim = &ring->trims[i];
    if (trim->kind != KW_TRIM_BRIDGE)
        return trim->kind == KW_TRIM_POLE ? KW_USE_POINT : KW_USE_EDGE;
    const kw_vertex *before = vertex_near(&ring->trims[(i ? i : ring->trim_count) - 1], 1);
    const kw_vertex *after = vertex_near(&ring->trims[(i + 1) % ring->trim_count], 0);
    kw_vec3 middle = kw_curve_point(trim->curve, 0.5);
    double length = kw_distance(end_of(trim, 0), middle) + kw_distance(middle, end_of(trim, 1));
    if (length > KW_CLOSURE_GAP && (!before || before != after))
        return KW_USE_EDGE;
    for (int d = 0; d < 2; d++)
        if (fabs(kw_trim_last(trim)->uv.at[d] - trim->nodes[0].uv.at[d]) >
            WIDE_GAP * kw_width(domain->bounds[d]))
            return KW_USE_POINT;
    return KW_USE_NONE;
}

/* Makes a use part of an edge, or of a new one for SIZE_MAX. */
static bool attach(kw_mesher *m, size_t index, size_t edge) {
    kw_edge_use *use = &m->uses.items[index];
    use->edge = edge == SIZE_MAX ? m->edges.count : edge;
    if (edge == SIZE_MAX)
        return KW_PUSH(&m->edges, (kw_mesh_edge){.curve = use->trim->curve, .first_use = index});
    use->next = m->edges.items[edge].first_use;
    m->edges.items[edge].first_use = index;
    return true;
}

typedef struct seam_side {
    int direction;
    double middle;
    size_t use;
} seam_side;

static int compare_sides(const void *first, const void *second) {
    const seam_side *a = first, *b = second;
    int order = KW_COMPARE(a->direction, b->direction);
    order = order ? order : KW_COMPARE(a->middle, b->middle);
    return order ? order : KW_COMPARE(a->use, b->use);
}

/* The two sides of a seam lie a period apart, and level with each other. */
static bool pair_seams(kw_mesher *m, const kw_mesh_face *face) {
    KW_LIST(seam_side) sides = {0};
    bool done = true;
    for (size_t i = face->first_use; i < m->uses.count && done; i++) {
        const kw_trim *trim = m->uses.items[i].trim;
        if (trim->kind != KW_TRIM_SEAM)
            continue;
        kw_uv from = trim->nodes[0].uv, to = kw_trim_last(trim)->uv;
        int d = fabs(to.v - from.v) * kw_width(face->domain.bounds[0]) >
                fabs(to.u - from.u) * kw_width(face->domain.bounds[1]);
        done = KW_PUSH(&sides, (seam_side){d, (from.at[d] + to.at[d]) / 2, i});
    }
    kw_sort(sides.items, sides.count, sizeof(seam_side), compare_sides);
    for (size_t i = 0; i < sides.count && done; i++) {
        const seam_side *side = &sides.items[i];
        done = attach(m, side->use, SIZE_MAX);
        if (done && i + 1 < sides.count && side[1].direction == side->direction &&
            side[1].middle - side->middle <= 2 * face->domain.slack.at[side->direction]) {
            m->uses.items[side[1].use].mirrored = true;
            done = attach(m, side[1].use, m->edges.count - 1);
            i++;
        }
    }
    free(sides.items);
    return done;
}

static bool add_use(kw_mesher *m, kw_lookup *known, size_t face, const kw_ring *ring, size_t i) {
    const kw_trim *trim = &ring->trims[i];
    kw_use_kind kind = kind_of(&m->faces.items[face].domain, ring, i);
    if (!KW_PUSH(&m->uses, (kw_edge_use){trim, face, SIZE_MAX, SIZE_MAX, kind, .mirrored = false}))
        return false;
    if (kind != KW_USE_EDGE || trim->kind == KW_TRIM_SEAM)
        return true;
    const void *key[] = {shared_edge(trim), m->faces.items[face].part};
    size_t none = 0, *place = key[0] ? kw_lookup_at(known, key, sizeof key) : &none;
    if (!place || !attach(m, m->uses.count - 1, *place - 1))
        return false;
    *place = m->uses.items[m->uses.count - 1].edge + 1;
    return true;
}

static bool list_uses(kw_mesher *m) {
    kw_lookup known = {0};
    bool done = true;
    for (size_t f = 0; f < m->faces.count && done; f++) {
        kw_mesh_face *face = &m->faces.items[f];
        face->first_use = m->uses.count;
        for (size_t r = 0; r < face->domain.ring_count; r++)
            for (size_t i = 0; i < face->domain.rings[r].trim_count && done; i++)
                done = add_use(m, &known, f, &face->domain.rings[r], i);
        done = done && pair_seams(m, face);
    }
    kw_lookup_free(&known);
    return done;
}

typedef struct use_end {
    double t;
    size_t corner;
} use_end;

typedef KW_LIST(use_end) use_ends;

static int compare_ends(const void *first, const void *second) {
    const use_end *a = first, *b = second;
    return a->t != b->t ? KW_COMPARE(a->t, b->t) : KW_COMPARE(a->corner, b->corner);
}

static bool list_ends(const kw_mesher *m, const kw_mesh_edge *edge, use_ends *ends) {
    ends->count = 0;
    for (size_t u = edge->first_use; u != SIZE_MAX; u = m->uses.items[u].next)
        for (int end = 0; end < 2; end++)
            if (!KW_PUSH(ends, (use_end){kw_use_end(&m->uses.items[u], end), 2 * u + (size_t)end}))
                return false;
    kw_sort(ends->items, ends->count, sizeof(use_end), compare_ends);
    return ends->count > 0;
}

static bool is_repeat(const use_ends *ends, size_t i) {
    const use_end *all = ends->items;
    return i > 0 && all[i].t - all[i - 1].t <= SAME_SAMPLE * (all[ends->count - 1].t - all[0].t);
}

/* Gives an edge's outermost ends its vertices, and joins the ends that are at one parameter. */
static void unite_along(const kw_mesher *m, corner *corners, const use_ends *ends) {
    for (int last = 0; last < 2; last++) {
        size_t i = ends->items[last ? ends->count - 1 : 0].corner;
        const kw_vertex *vertex = vertex_near(m->uses.items[i / 2].trim, (int)(i % 2));
        if (vertex && kw_is_finite(vertex->point))
            corners[i] = (corner){i, 2, vertex->point};
    }
    for (size_t i = 1; i < ends->count; i++)
        if (is_repeat(ends, i))
            unite(corners, ends->items[i - 1].corner, ends->items[i].corner);
}

static void unite_around(const kw_mesher *m, corner *corners, const kw_mesh_face *face) {
    size_t first = face->first_use;
    for (size_t r = 0; r < face->domain.ring_count; r++) {
        size_t count = face->domain.rings[r].trim_count;
        for (size_t i = 0; i < count; i++) {
            unite(corners, 2 * (first + i) + 1, 2 * (first + (i + 1) % count));
            if (m->uses.items[first + i].kind != KW_USE_EDGE)
                unite(corners, 2 * (first + i), 2 * (first + i) + 1);
        }
        first += count;
    }
}

static bool place_corners(kw_mesher *m, corner *corners, use_ends *ends) {
    for (size_t i = 0; i < 2 * m->uses.count; i++) {
        const kw_trim *trim = m->uses.items[i / 2].trim;
        corners[i] =
            (corner){i, trim->coedge && trim->kind == KW_TRIM_BOUNDARY, end_of(trim, (int)(i % 2))};
    }
    for (size_t e = 0; e < m->edges.count; e++) {
        if (!list_ends(m, &m->edges.items[e], ends))
            return false;
        unite_along(m, corners, ends);
    }
    for (size_t f = 0; f < m->faces.count; f++)
        unite_around(m, corners, &m->faces.items[f]);
    for (size_t i = 0; i < 2 * m->uses.count; i++)
        m->uses.items[i / 2].corners[i % 2] = corners[root_of(corners, i)].point;
    for (size_t e = 0; e < m->edges.count; e++) {
        kw_mesh_edge *edge = &m->edges.items[e];
        if (!list_ends(m, edge, ends))
            return false;
        for (size_t i = 0; i < ends->count; i++) {
            kw_edge_sample sample = {ends->items[i].t,
                                     corners[root_of(corners, ends->items[i].corner)].point};
            if (!is_repeat(ends, i) && !KW_PUSH(&edge->samples, sample))
                return false;
        }
    }
    return true;
}

bool kw_list_edges(kw_mesher *mesher) {
    if (!list_uses(mesher))
        return false;
    corner *corners = calloc(2 * mesher->uses.count + 1, sizeof *corners);
    use_ends ends = {0};
    bool done = corners && place_corners(mesher, corners, &ends);
    free(corners);
    free(ends.items);
    return done;
}

static size_t nearest_of(const kw_edge_sample *samples, size_t count, double t) {
    size_t low = 0, high = count - 1;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(samples[middle].t <= t ? &low : &high) = middle;
    }
    return samples[high].t - t < t - samples[low].t ? high : low;
}

size_t kw_sample_near(const kw_mesh_edge *edge, double t) {
    return nearest_of(edge->samples.items, edge->samples.count, t);
}

static int compare_samples(const void *a, const void *b) {
    return KW_COMPARE(((const kw_edge_sample *)a)->t, ((const kw_edge_sample *)b)->t);
}

void kw_tidy_samples(kw_mesh_edge *edge, size_t kept) {
    kw_edge_sample *samples = edge->samples.items;
    double same = SAME_SAMPLE * (samples[kept - 1].t - samples[0].t);
    size_t count = kept;
    kw_sort(samples + kept, edge->samples.count - kept, sizeof *samples, compare_samples);
    for (size_t i = kept; i < edge->samples.count; i++) {
        double t = samples[i].t;
        if (fabs(t - samples[nearest_of(samples, kept, t)].t) > same &&
            (count == kept || t - samples[count - 1].t > same))
            samples[count++] = samples[i];
    }
    edge->samples.count = count;
    kw_sort(samples, count, sizeof *samples, compare_samples);
}
