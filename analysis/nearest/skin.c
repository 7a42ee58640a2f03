/* The nearest point of a face is a foot on its surface that the face covers, or else lies on its
 * boundary. So a face is tiled twice: in cells of its surface, and in chords of its trims. */
#include "analysis/nearest/skin.h"

#include "geom/shape/project.h"

/* Cells across one direction of a face. */
enum { MOST_CELLS = 256 };
/* A cell's box is grown by this share of its size for the bends that its samples miss; by the
 * second if it holds several steps of its surface. */
static const double CELL_MARGIN = 0.02, COARSE_CELL_MARGIN = 0.15;
/* A thorough search walks from this many places each way in a cell. */
enum { THOROUGH_STARTS = 5 };
/* Steps along the projection of an edge. */
enum { MOST_SLIDES = 20 };

typedef struct kw_tile {
    size_t member;
    const kw_trim *trim; /* if it is a chord of a face */
    kw_uv at;            /* the middle of a cell, or the two ends of a chord */
    kw_uv size;          /* of a cell */
} tile;

bool kw_skin_add(kw_skin *skin, kw_member member) {
    return KW_PUSH(&skin->members, member);
}

static bool add_tile(kw_skin *skin, tile added, kw_box box) {
    if (kw_is_finite(kw_sub(box.high, box.low)))
        skin->box = kw_box_union(skin->box, box);
    return KW_PUSH(&skin->tiles, added) && KW_PUSH(&skin->boxes, box);
}

/* A curve of no length is one tile. */
static bool add_chords(kw_skin *skin, size_t member, const kw_trim *trim, const kw_chords *chords) {
    const kw_chord *chord = chords->items;
    const kw_domain *domain = skin->members.items[member].domain;
    double miss = domain && !trim->pcurve ? domain->miss : 0;
    if (chords->count == 1)
        return add_tile(skin, (tile){member, trim, .at = kw_uv_of(chord->t, chord->t)},
                        (kw_box){chord->point, chord->point});
    for (; chord + 1 < chords->items + chords->count; chord++)
        if (!add_tile(skin, (tile){member, trim, .at = kw_uv_of(chord[0].t, chord[1].t)},
                      kw_box_grown(kw_chord_box(chord), miss)))
            return false;
    return true;
}

typedef struct grid_lines {
    double at[MOST_CELLS + 2];
    size_t count;
    bool coarse;
} grid_lines;

static void find_lines(const kw_domain *domain, int d, grid_lines *lines) {
    kw_ticks first = kw_surface_ticks(domain->face->surface, d, domain->bounds[d]), ticks = first;
    size_t count = 0;
    while (kw_ticks_next(&ticks))
        count++;
    size_t stride = count / MOST_CELLS + 1;
    lines->count = 0;
    lines->coarse = stride > 1;
    ticks = first;
    for (size_t i = 0; kw_ticks_next(&ticks); i++)
        if (i % stride == 0 || i + 1 == count)
            lines->at[lines->count++] = ticks.t;
}

/* Around nine points, of which the five between corners also show how the cell bends. */
static kw_box cell_box(const kw_surface *surface, const double *u, const double *v, double margin) {
    kw_vec3 p[3][3];
    kw_box box = kw_box_empty();
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            kw_uv uv = kw_uv_of(kw_mix(u[0], u[1], i / 2.0), kw_mix(v[0], v[1], j / 2.0));
            p[i][j] = kw_surface_point(surface, uv);
            box = kw_box_with(box, p[i][j]);
        }
    }
    if (surface->kind == KW_SURFACE_PLANE)
        return box;
    double sag = 0;
    for (int k = 0; k < 3; k++)
        sag = kw_max(sag, kw_distance(p[1][k], kw_combine(0.5, p[0][k], 0.5, p[2][k])) +
                              kw_distance(p[k][1], kw_combine(0.5, p[k][0], 0.5, p[k][2])));
    return kw_box_grown(box, sag / 2 + margin * kw_box_diagonal(box));
}

static bool add_cells(kw_skin *skin, size_t member, const kw_domain *domain) {
    grid_lines u, v;
    find_lines(domain, 0, &u);
    find_lines(domain, 1, &v);
    double margin = u.coarse || v.coarse ? COARSE_CELL_MARGIN : CELL_MARGIN;
    for (size_t i = 0; i + 1 < u.count; i++) {
        for (size_t j = 0; j + 1 < v.count; j++) {
            kw_uv middle = kw_uv_of((u.at[i] + u.at[i + 1]) / 2, (v.at[j] + v.at[j + 1]) / 2);
            kw_box box = cell_box(domain->face->surface, &u.at[i], &v.at[j], margin);
            kw_uv size = kw_uv_of(u.at[i + 1] - u.at[i], v.at[j + 1] - v.at[j]);
            if (!add_tile(skin, (tile){member, NULL, middle, size}, box))
                return false;
        }
    }
    return true;
}

static bool add_tiles(kw_skin *skin, size_t index, kw_chords *chords) {
    const kw_member *member = &skin->members.items[index];
    const kw_domain *domain = member->domain;
    if (!domain)
        return kw_curve_chords(member->curve, member->range, chords) &&
               add_chords(skin, index, NULL, chords);
    for (size_t r = 0; r < domain->ring_count; r++) {
        for (size_t i = 0; i < domain->rings[r].trim_count; i++) {
            const kw_trim *trim = &domain->rings[r].trims[i];
            if (!kw_trim_chords(domain, trim, chords) || !add_chords(skin, index, trim, chords))
                return false;
        }
    }
    return add_cells(skin, index, domain);
}

bool kw_skin_finish(kw_skin *skin) {
    kw_chords chords = {0};
    bool done = true;
    skin->box = kw_box_empty();
    for (size_t i = 0; done && i < skin->members.count; i++)
        done = add_tiles(skin, i, &chords);
    free(chords.items);
    kw_box_tree tree = {0};
    done = done && kw_box_tree_build(&tree, skin->boxes.items, skin->boxes.count);
    skin->tree = tree;
    return done;
}

void kw_skin_free(kw_skin *skin) {
    free(skin->members.items);
    free(skin->tiles.items);
    free(skin->boxes.items);
    kw_box_tree_free(&skin->tree);
    *skin = (kw_skin){0};
}

/* A pcurve may stray past the end of its surface, and the face goes with it. */
static kw_surface surface_under(const kw_domain *domain) {
    kw_surface surface = *domain->face->surface;
    for (int d = 0; d < 2; d++)
        if (surface.period[d] == 0)
            surface.range[d] = (kw_interval){kw_min(domain->bounds[d].low, surface.range[d].low),
                                             kw_max(domain->bounds[d].high, surface.range[d].high)};
    return surface;
}

static void try_surface(const kw_member *member, kw_vec3 point, kw_uv guess, kw_skin_foot *best) {
    kw_surface surface = surface_under(member->domain);
    kw_surface_foot foot = kw_surface_foot_near(&surface, point, guess);
    if (foot.distance < best->distance && kw_domain_contains(member->domain, foot.uv))
        *best = (kw_skin_foot){member, foot.point, foot.distance, foot.uv};
}

static void try_cell(const kw_member *member, const tile *cell, const kw_skin_query *query,
                     kw_skin_foot *best) {
    bool several = query->thorough && !kw_surface_is_analytic(member->domain->face->surface);
    int starts = several ? THOROUGH_STARTS : 1;
    for (int i = 0; i < starts; i++)
        for (int j = 0; j < starts && !(best->member && best->distance <= query->enough); j++) {
            kw_uv start = kw_uv_of(cell->at.u + cell->size.u * ((i + 0.5) / starts - 0.5),
                                   cell->at.v + cell->size.v * ((j + 0.5) / starts - 0.5));
            try_surface(member, query->point, start, best);
        }
}

static void try_curve(const kw_member *member, const kw_trim *trim, kw_interval range, double guess,
                      kw_vec3 point, kw_skin_foot *best) {
    kw_curve_foot foot =
        kw_curve_foot_near(trim ? trim->curve : member->curve, range, point, guess);
    kw_skin_foot found = {member, foot.point, foot.distance, kw_uv_of(foot.t, 0)};
    if (trim && member->domain) {
        /* An edge may lie off its face, which ends at the edge's projection. */
        found.uv = kw_trim_uv(member->domain, trim, foot.t, NULL);
        found.point = kw_surface_point(member->domain->face->surface, found.uv);
        found.distance = kw_distance(found.point, point);
    }
    if (found.distance < best->distance)
        *best = found;
}

/* Where an edge lies off its face, the nearest point of its projection is not the projection of its
 * nearest point. This walks downhill on the projection itself. */
static void try_projection(const kw_member *member, const tile *chord, kw_vec3 point,
                           kw_skin_foot *best) {
    kw_interval range = kw_between(chord->trim->nodes[0].t, kw_trim_last(chord->trim)->t);
    double t = (chord->at.u + chord->at.v) / 2, step = 0, least = INFINITY;
    for (int i = 0; i < MOST_SLIDES; i++) {
        double next = kw_clamp(t + step, range);
        kw_uv rate, uv = kw_trim_uv(member->domain, chord->trim, next, &rate);
        kw_vec3 s[KW_SUU];
        kw_surface_eval(member->domain->face->surface, uv, NULL, 1, s);
        double distance = kw_distance(s[KW_S], point);
        step /= 2;
        if (!(distance < least))
            continue;
        if (distance < best->distance)
            *best = (kw_skin_foot){member, s[KW_S], distance, uv};
        kw_vec3 velocity = kw_combine(rate.u, s[KW_SU], rate.v, s[KW_SV]);
        least = distance;
        t = next;
        step = kw_dot(kw_sub(point, s[KW_S]), velocity) / kw_dot(velocity, velocity);
        if (!(fabs(step) * kw_length(velocity) > kw_foot_rounding(point)))
            return;
    }
}

kw_skin_foot kw_skin_nearest(const kw_skin *skin, const kw_skin_query *query) {
    kw_skin_foot best = {.distance = nextafter(query->reach, INFINITY)};
    const kw_member *likely = query->hint ? query->hint->member : NULL;
    if (likely && likely->domain)
        try_surface(likely, query->point, query->hint->uv, &best);
    else if (likely)
        try_curve(likely, NULL, likely->range, query->hint->uv.u, query->point, &best);
    kw_box_search search;
    kw_box_search_around(&search, &skin->tree, query->point, best.distance);
    while (!(best.member && best.distance <= query->enough) && kw_box_search_next(&search)) {
        const tile *near = &skin->tiles.items[search.index];
        const kw_member *member = &skin->members.items[near->member];
        if (!(member->classes & query->classes))
            continue;
        if (member->domain && !near->trim)
            try_cell(member, near, query, &best);
        else
            try_curve(member, near->trim, kw_between(near->at.u, near->at.v),
                      (near->at.u + near->at.v) / 2, query->point, &best);
        if (query->thorough && member->domain && near->trim && !near->trim->pcurve)
            try_projection(member, near, query->point, &best);
        search.reach = best.distance;
    }
    return best;
}
