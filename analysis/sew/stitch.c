/* Stitches that follow each other share a vertex, and so do the ends that a link brings together.
 * What is left between two links whose ends only miss each other is no edge. */
#include "analysis/joints/border.h"
#include "analysis/sew/sewing.h"

/* A free stitch shorter than this many gap tolerances is never an edge of its own. */
static const double SHORTEST_EDGE = 0.1;

/* A link's border, by how far along its trim it begins. */
typedef struct claim {
    double start;
    size_t border;
} claim;

typedef KW_LIST(claim) claims;

static int compare_claims(const void *first, const void *second) {
    const claim *a = first, *b = second;
    return a->start != b->start ? KW_COMPARE(a->start, b->start) : KW_COMPARE(a->border, b->border);
}

static bool add_stitch(kw_sewing *s, const kw_ring *ring, kw_border border, size_t link) {
    kw_stitch stitch = {border, link, s->stitches.count + 1, ring, kw_border_length(&border),
                        false};
    return KW_PUSH(&s->stitches, stitch);
}

static bool cut_trim(kw_sewing *s, const kw_ring *ring, kw_border rest, claims *sorted) {
    double sense = rest.stretch.to < rest.stretch.from ? -1 : 1;
    const size_t *first = kw_lookup_at(&s->first_borders, &rest.trim, sizeof rest.trim);
    if (!first)
        return false;
    sorted->count = 0;
    for (size_t at = *first - 1; at != KW_NONE; at = s->links.items[at / 2].next[at % 2])
        if (!KW_PUSH(sorted,
                     (claim){sense * s->links.items[at / 2].borders[at % 2].stretch.from, at}))
            return false;
    kw_sort(sorted->items, sorted->count, sizeof *sorted->items, compare_claims);
    for (size_t i = 0; i < sorted->count; i++) {
        size_t at = sorted->items[i].border;
        kw_border linked = s->links.items[at / 2].borders[at % 2], before = rest;
        before.stretch.to = linked.stretch.from;
        if (sense * (before.stretch.to - before.stretch.from) > 0 &&
            !add_stitch(s, ring, before, KW_NONE))
            return false;
        s->links.items[at / 2].stitches[at % 2] = s->stitches.count;
        if (!add_stitch(s, ring, linked, at / 2))
            return false;
        rest.stretch.from = sense * kw_max(sense * linked.stretch.to, sense * rest.stretch.from);
    }
    return !(sense * (rest.stretch.to - rest.stretch.from) > 0) ||
           add_stitch(s, ring, rest, KW_NONE);
}

static bool cut_face(kw_sewing *s, const kw_domain *domain, claims *sorted) {
    for (const kw_ring *ring = domain->rings; ring < domain->rings + domain->ring_count; ring++) {
        size_t first = s->stitches.count;
        for (size_t i = 0; i < ring->trim_count; i++)
            if (ring->trims[i].kind != KW_TRIM_POLE &&
                !cut_trim(s, ring, kw_border_of_trim(domain, &ring->trims[i]), sorted))
                return false;
        if (s->stitches.count > first)
            s->stitches.items[s->stitches.count - 1].next = first;
    }
    return true;
}

static size_t vertex_of(const kw_sewing *s, size_t stitch) {
    return kw_set_of(s->vertices, stitch).parent;
}

static void join_link_ends(const kw_sewing *s, const kw_link *link) {
    size_t a = link->stitches[0], b = link->stitches[1];
    size_t after_a = s->stitches.items[a].next, after_b = s->stitches.items[b].next;
    kw_sets_join(s->vertices, a, link->opposed ? after_b : b, false);
    kw_sets_join(s->vertices, after_a, link->opposed ? b : after_b, false);
}

/* Its neighbour on the same trim takes over its stretch, so that the face keeps its whole
 * boundary. */
static void drop(kw_sewing *s, size_t index) {
    kw_stitch *stitch = &s->stitches.items[index];
    stitch->dropped = true;
    kw_sets_join(s->vertices, index, stitch->next, false);
    if (index > 0 && stitch[-1].border.trim == stitch->border.trim && !stitch[-1].dropped)
        stitch[-1].border.stretch.to = stitch->border.stretch.to;
    else if (stitch->next == index + 1 && stitch[1].border.trim == stitch->border.trim)
        stitch[1].border.stretch.from = stitch->border.stretch.from;
}

/* A short free stitch stays only where it goes on from a long one, as at the open edge of a
 * sheet, or where it is all there is of a small hole or a small face. */
static bool drop_slivers(kw_sewing *s) {
    const kw_audit_options *options = &s->audit->options;
    bool *open = KW_NEW(&s->scratch, bool, s->stitches.count);
    bool *linked = KW_NEW(&s->scratch, bool, s->stitches.count);
    if (!open || !linked)
        return false;
    for (size_t i = 0; i < s->stitches.count; i++) {
        const kw_stitch *stitch = &s->stitches.items[i];
        if (stitch->link != KW_NONE || stitch->length > options->join_distance) {
            bool *marks = stitch->link != KW_NONE ? linked : open;
            marks[vertex_of(s, i)] = marks[vertex_of(s, stitch->next)] = true;
        }
    }
    double shortest = kw_min(SHORTEST_EDGE * options->gap, SHORTEST_EDGE * options->join_distance);
    for (size_t i = 0; i < s->stitches.count; i++) {
        kw_stitch *stitch = &s->stitches.items[i];
        size_t from = vertex_of(s, i), to = vertex_of(s, stitch->next);
        bool sliver = (linked[from] || linked[to]) && (from == to || !(open[from] || open[to]));
        stitch->dropped = stitch->link == KW_NONE && stitch->length <= options->join_distance &&
                          (sliver || stitch->length < shortest);
    }
    for (size_t i = 0; i < s->stitches.count; i++)
        if (s->stitches.items[i].dropped)
            drop(s, i);
    return true;
}

/* An edge that starts and ends at one vertex must be a closed curve. */
static bool has_collapsed(const kw_sewing *s, size_t index) {
    const kw_stitch *stitch = &s->stitches.items[index];
    const kw_border *border = &stitch->border;
    return vertex_of(s, index) == vertex_of(s, stitch->next) &&
           kw_distance(kw_curve_point(border->curve, border->stretch.from),
                       kw_curve_point(border->curve, border->stretch.to)) > stitch->length / 2;
}

bool kw_sew_stitches(kw_sewing *s) {
    claims sorted = {0};
    bool done = true;
    for (size_t f = 0; done && f < s->part->faces.count; f++)
        done = !s->faces[f].domain || cut_face(s, s->faces[f].domain, &sorted);
    free(sorted.items);
    s->vertices = done ? kw_sets_create(&s->scratch, s->stitches.count) : NULL;
    if (!s->vertices || s->stitches.count == 0)
        return s->vertices != NULL;
    for (size_t i = 0; i < s->links.count; i++)
        if (s->links.items[i].chosen)
            join_link_ends(s, &s->links.items[i]);
    if (!drop_slivers(s))
        return false;
    for (size_t i = 0; i < s->stitches.count; i++) {
        kw_stitch *stitch = &s->stitches.items[i];
        if (stitch->dropped || !has_collapsed(s, i))
            continue;
        stitch->dropped = true;
        for (int side = 0; side < 2 && stitch->link != KW_NONE; side++)
            s->stitches.items[s->links.items[stitch->link].stitches[side]].dropped = true;
    }
    return true;
}
