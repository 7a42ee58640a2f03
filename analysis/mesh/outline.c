/* Triangulates the polygon of a face's edge samples, with its creases as further constraints. */
#include "analysis/mesh/face.h"

/* A pole gets sites along it, so that the triangles around it do not all lean to one corner. */
enum { POLE_STEPS = 12 };
/* Flips that each site may cost once metrics vary. */
enum { FLIPS_A_SITE = 200 };
/* A sample that is further off its face than this share of the chord limit is put on it, if no
 * other face holds it. */
static const double OFF_FACE = 0.05;

/* The face across an edge, or SIZE_MAX. */
static size_t neighbour_of(const kw_mesher *mesher, const kw_edge_use *use) {
    const kw_edge_use *first = &mesher->uses.items[mesher->edges.items[use->edge].first_use];
    return first != use            ? first->face
           : use->next != SIZE_MAX ? mesher->uses.items[use->next].face
                                   : SIZE_MAX;
}

static kw_status add_segment(kw_face_mesher *f, kw_uv uv, kw_vec3 point, const kw_edge_use *use,
                             double middle) {
    uint32_t site = (uint32_t)f->spots.count;
    kw_status status = kw_add_spot(f, uv);
    if (status != KW_OK)
        return status;
    f->spots.items[site].point = point;
    return KW_PUSH(&f->segments, (kw_segment){site, site + 1, use, middle}) ? KW_OK
                                                                            : KW_ERROR_MEMORY;
}

/* Adds a use's sites, but for its last, which is the next one's first. */
static kw_status add_use(kw_face_mesher *f, const kw_edge_use *use) {
    const kw_trim *trim = use->trim;
    kw_status status = KW_OK;
    if (use->kind != KW_USE_EDGE) {
        int steps = use->kind == KW_USE_NONE ? 0 : trim->kind == KW_TRIM_POLE ? POLE_STEPS : 1;
        for (int i = 0; i < steps && status == KW_OK; i++)
            status = add_segment(
                f, kw_uv_mix(trim->nodes[0].uv, kw_trim_last(trim)->uv, (double)i / steps),
                use->corners[0], NULL, 0);
        return status;
    }
    const kw_mesh_edge *edge = &f->mesher->edges.items[use->edge];
    const kw_edge_sample *first = edge->samples.items + kw_sample_near(edge, kw_use_end(use, 0));
    const kw_edge_sample *last = edge->samples.items + kw_sample_near(edge, kw_use_end(use, 1));
    int step = last > first ? 1 : -1;
    f->rough |= edge->rough;
    bool exact = edge->straight && f->surface->kind == KW_SURFACE_PLANE;
    bool unheld = neighbour_of(f->mesher, use) == SIZE_MAX && !f->face->part->solids.count;
    for (const kw_edge_sample *s = first; s != last && status == KW_OK; s += step) {
        kw_uv uv = s == first
                       ? trim->nodes[0].uv
                       : kw_trim_uv(&f->face->domain, trim, kw_use_parameter(use, s->t), NULL);
        status = add_segment(f, uv, s->point, exact ? NULL : use, (s->t + s[step].t) / 2);
        kw_spot *spot = &f->spots.items[f->spots.count - 1];
        if (status == KW_OK && unheld && s != first &&
            kw_distance(spot->point, spot->foot) > OFF_FACE * f->face->limits.chord)
            spot->point = spot->foot;
    }
    return status;
}

/* Edges that follow each other along one neighbour are one joint, which has the first one's number.
 * The ring is gone round twice, for a joint that passes its start. */
static void name_joints(kw_face_mesher *f, const kw_segment *ring, size_t count) {
    size_t last = SIZE_MAX, joint = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        const kw_segment *s = &ring[i % count];
        size_t neighbour = s->use ? neighbour_of(f->mesher, s->use) : SIZE_MAX;
        if (neighbour != last || (s->use && neighbour == s->use->face))
            joint = neighbour != SIZE_MAX ? s->use->edge + 1 : 0;
        f->spots.items[s->from].joints[1] = f->spots.items[s->to].joints[0] = joint;
        last = neighbour;
    }
}

static kw_status add_rings(kw_face_mesher *f) {
    const kw_edge_use *use = f->mesher->uses.items + f->face->first_use;
    kw_status status = KW_OK;
    for (size_t r = 0; r < f->face->domain.ring_count && status == KW_OK; r++) {
        size_t first = f->segments.count;
        for (size_t i = 0; i < f->face->domain.rings[r].trim_count && status == KW_OK; i++)
            status = add_use(f, use++);
        if (status == KW_OK && f->segments.count > first) {
            f->segments.items[f->segments.count - 1].to = f->segments.items[first].from;
            name_joints(f, f->segments.items + first, f->segments.count - first);
        }
    }
    return status;
}

static bool is_within(const kw_intervals *stretches, double t, double margin) {
    for (size_t i = 0; i < stretches->count; i++)
        if (t > stretches->items[i].low + margin && t < stretches->items[i].high - margin)
            return true;
    return false;
}

/* Adds a site wherever two creases cross inside the face. */
static kw_status add_crossings(kw_face_mesher *f) {
    const kw_grid *creases = &f->face->creases;
    kw_intervals stretches = {0};
    kw_status status = KW_OK;
    for (size_t i = 1; i + 1 < creases->lines[0].count && status == KW_OK; i++) {
        stretches.count = 0;
        if (!kw_domain_clip(&f->face->domain, 0, creases->lines[0].items[i], &stretches))
            status = KW_ERROR_MEMORY;
        for (size_t j = 1; j + 1 < creases->lines[1].count && status == KW_OK; j++)
            if (is_within(&stretches, creases->lines[1].items[j], 2 * f->face->domain.slack.v))
                status = kw_add_spot(
                    f, kw_uv_of(creases->lines[0].items[i], creases->lines[1].items[j]));
    }
    free(stretches.items);
    return status;
}

typedef struct post {
    size_t line;
    double at;
    uint32_t site;
} post;

static int compare_posts(const void *first, const void *second) {
    const post *a = first, *b = second;
    int order = KW_COMPARE(a->line, b->line);
    order = order ? order : KW_COMPARE(a->at, b->at);
    return order ? order : KW_COMPARE(a->site, b->site);
}

/* Joins the neighbouring sites on each crease. A piece that lies outside the face does no harm. */
static bool add_creases(kw_face_mesher *f, int d) {
    KW_LIST(post) posts = {0};
    bool done = true;
    for (uint32_t site = KW_FIRST_SITE; site < f->spots.count && done; site++) {
        const kw_spot *spot = &f->spots.items[site];
        size_t line = spot->on_crease ? kw_crease_at(f->face, d, spot->uv.at[d]) : 0;
        if (line > 0 && line < f->face->creases.lines[d].count - 1)
            done = KW_PUSH(&posts, (post){line, spot->uv.at[1 - d], f->same.items[site]});
    }
    kw_sort(posts.items, posts.count, sizeof(post), compare_posts);
    for (size_t i = 1; i < posts.count && done; i++)
        if (posts.items[i].line == posts.items[i - 1].line)
            done = kw_add_crease(&f->triangulation, posts.items[i - 1].site, posts.items[i].site);
    free(posts.items);
    return done;
}

/* One metric for all sites makes flips end, and soon. */
static void share_mean_metric(kw_face_mesher *f) {
    kw_metric mean = {0};
    for (size_t i = KW_FIRST_SITE; i < f->spots.count; i++) {
        kw_metric own = f->spots.items[i].metric;
        if (own.uu + own.vv > 0) {
            mean.uu += own.uu / (own.uu + own.vv);
            mean.vv += own.vv / (own.uu + own.vv);
        }
    }
    if (!(mean.uu > 0 && mean.vv > 0))
        mean = (kw_metric){1, 0, 1};
    for (size_t i = 0; i < f->spots.count; i++)
        f->triangulation.sites.items[i].metric = mean;
}

static bool use_own_metrics(kw_face_mesher *f) {
    kw_triangulation *t = &f->triangulation;
    for (size_t i = 0; i < f->spots.count; i++)
        t->sites.items[i].metric = f->spots.items[i].metric;
    t->flips = FLIPS_A_SITE * (int64_t)t->sites.count;
    for (uint32_t h = 0; h < t->halves.count; h += 2)
        if (kw_half_is(t, h, KW_HALF_INSIDE) && !KW_PUSH(&t->suspects, h))
            return false;
    return kw_legalize(t);
}

kw_status kw_triangulate_outline(kw_face_mesher *f) {
    kw_triangulation *t = &f->triangulation;
    bool done = kw_triangulation_start(t, (kw_metric){0});
    for (int k = 0; k < KW_FIRST_SITE && done; k++)
        done = KW_PUSH(&f->spots, (kw_spot){.free = -1});
    kw_status status = done ? add_rings(f) : KW_ERROR_MEMORY;
    if (status == KW_OK)
        status = add_crossings(f);
    if (status != KW_OK)
        return status;
    share_mean_metric(f);
    if (!KW_RESERVE(&f->same, t->sites.count) || !kw_insert_all(t, f->same.items))
        return KW_ERROR_MEMORY;
    for (uint32_t i = 0; i < f->segments.count && status == KW_OK; i++)
        status = kw_add_boundary(t, f->same.items[f->segments.items[i].from],
                                 f->same.items[f->segments.items[i].to], i, &f->crossed);
    if (status != KW_OK)
        return status;
    return add_creases(f, 0) && add_creases(f, 1) && kw_mark_inside(t) && use_own_metrics(f)
               ? KW_OK
               : KW_ERROR_MEMORY;
}
