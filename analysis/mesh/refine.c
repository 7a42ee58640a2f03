/* Splits triangles until each is within the limits of its surface, and faces the same way. */
#include "analysis/mesh/fit.h"

/* Sites this share of the square apart that still need a split stand for a jump in the surface. */
static const double JUMP = 1e-7;
/* A site this share of a side from the side's middle is at it. */
static const double SAME_SITE = 1e-3;
/* A triangle that sags too much is split on a side that has used this share of its length. */
static const double BLAMED = 0.7;
/* The cosine between a triangle's normal and the surface's, below which it stands on edge. */
static const double UPRIGHT = 0.7;
/* Splits for angle that a face may make: these, and more for each site and span that it starts
 * with. Only a surface that is folded or crumpled uses them up. It has fewer for triangles on edge.
 */
enum { SPARE_SPLITS = 1000, SPLITS_A_SITE = 20, SPARE_UNFOLDS = 100, FLIPS_A_SPLIT = 100 };

/* A sphere takes under 2 sites for each time that the chord limit goes into its diagonal. A face is
 * given up on at this many, times the root of its spans: it has a jump or is noise. */
static const double SITES_A_CHORD = 20;

typedef struct refiner {
    kw_face_mesher *f;
    kw_triangulation *t;
    kw_mesh_limits limits;
    double splits, unfolds, sites; /* that may still be made */
    kw_status status;
} refiner;

static const kw_spot *spot_of(const refiner *r, uint32_t h) {
    return &r->f->spots.items[kw_half_origin(r->t, h)];
}

static bool add_site(refiner *r, kw_uv uv, kw_uv place) {
    if (r->sites-- <= 0) {
        r->f->rough = true;
        return false;
    }
    r->status = kw_add_spot(r->f, uv);
    r->t->flips += FLIPS_A_SPLIT;
    if (r->status != KW_OK)
        return false;
    r->t->sites.items[r->t->sites.count - 1].at = place;
    if (kw_is_finite(r->f->spots.items[r->f->spots.count - 1].foot))
        return true;
    r->f->spots.count = --r->t->sites.count;
    return false;
}

/* These three return whether they changed the triangulation. */
static bool flip_for_good(refiner *r, uint32_t h) {
    if (kw_half_is(r->t, h, KW_HALF_FIXED) || !kw_can_flip(r->t, h))
        return false;
    kw_flip(r->t, h);
    r->t->halves.items[h].flags |= KW_HALF_PINNED;
    r->t->halves.items[h ^ 1].flags |= KW_HALF_PINNED;
    return true;
}

static bool split_side(refiner *r, uint32_t h) {
    kw_uv a = kw_half_start(r->t, h), b = kw_half_start(r->t, h ^ 1);
    kw_uv place = kw_uv_of(round(kw_mix(a.u, b.u, 0.5)), round(kw_mix(a.v, b.v, 0.5)));
    kw_uv uv = kw_uv_mix(spot_of(r, h)->uv, spot_of(r, h ^ 1)->uv, 0.5);
    double length = fabs(a.u - b.u) + fabs(a.v - b.v);
    /* Over three sites in line, the middle may be a site already. A flip then does the split. */
    for (uint32_t side = 0; side < 2; side++) {
        kw_uv facing = kw_half_start(r->t, kw_half_before(r->t, h ^ side));
        if (fabs(facing.u - place.u) + fabs(facing.v - place.v) < SAME_SITE * length)
            return flip_for_good(r, h);
    }
    if (length < JUMP * KW_SITE_SPAN || !kw_can_split(r->t, h, place) || !add_site(r, uv, place))
        return false;
    return kw_split_edge(r->t, h, (uint32_t)r->t->sites.count - 1);
}

static bool split_within(refiner *r, uint32_t h, kw_uv uv) {
    kw_uv place = kw_site_place(r->f, uv);
    for (int k = 0; k < 3; k++, h = kw_half_next(r->t, h))
        if (kw_orientation(kw_half_start(r->t, h), kw_half_start(r->t, h ^ 1), place) < 0)
            return false;
    uint32_t site = (uint32_t)r->t->sites.count;
    return add_site(r, uv, place) && kw_insert_in(r->t, h, site) == site;
}

/* Flips a side for good if that stands the worse of its two triangles up. */
static bool flip_upright(refiner *r, uint32_t h, double own) {
    if (kw_half_is(r->t, h, KW_HALF_FIXED) || !kw_can_flip(r->t, h))
        return false;
    const kw_spot *a = spot_of(r, h), *b = spot_of(r, h ^ 1);
    const kw_spot *c = spot_of(r, kw_half_before(r->t, h));
    const kw_spot *d = spot_of(r, kw_half_before(r->t, h ^ 1));
    if (kw_min(kw_uprightness(r->f, a, d, c), kw_uprightness(r->f, b, c, d)) <=
        kw_max(own, UPRIGHT))
        return false;
    return flip_for_good(r, h);
}

static bool unfold(refiner *r, const uint32_t *sides, const kw_side_fit *fits, double own) {
    int longest = 0;
    for (int k = 1; k < 3; k++)
        longest = fits[k].length > fits[longest].length ? k : longest;
    for (int k = 0; k < 3; k++)
        if (flip_upright(r, sides[(longest + k) % 3], own))
            return true;
    if (fits[longest].length <= r->limits.smallest || r->unfolds-- <= 0)
        return false;
    if (!kw_half_is(r->t, sides[longest], KW_HALF_BOUNDARY))
        return split_side(r, sides[longest]);
    uint32_t segment = r->t->halves.items[sides[longest]].segment, tip = sides[(longest + 2) % 3];
    bool slit = kw_half_origin(r->t, tip) < KW_FIRST_SITE + r->f->segments.count &&
                kw_is_on_segment(r->f, segment, spot_of(r, tip)->uv);
    if (own < UPRIGHT / 2 && !slit && !kw_wish_middle(r->f, segment))
        r->status = KW_ERROR_MEMORY;
    return false;
}

/* The side that is furthest outside the limits and can be split, or -1. */
static int worst_side(refiner *r, const uint32_t *sides, const kw_side_fit *fits, double least) {
    int worst = -1;
    for (int k = 0; k < 3; k++) {
        double turn = r->splits > 0 ? fits[k].turn_excess : 0;
        double excess = kw_max(sqrt(fits[k].sag_excess), turn);
        r->f->rough |= r->splits <= 0 && fits[k].turn_excess > 1;
        if (excess > least && !kw_half_is(r->t, sides[k], KW_HALF_BOUNDARY)) {
            least = excess;
            worst = k;
        }
    }
    return worst;
}

/* The face on the other side of a joint may join the same two of its samples. Four triangles would
 * then share that side. */
static bool cuts_across_joint(const refiner *r, uint32_t h) {
    const kw_spot *a = spot_of(r, h), *b = spot_of(r, h ^ 1);
    for (int k = 0; k < 4; k++)
        if (a->joints[k / 2] && a->joints[k / 2] == b->joints[k % 2])
            return !kw_half_is(r->t, h, KW_HALF_BOUNDARY) &&
                   kw_half_is(r->t, h ^ 1, KW_HALF_INSIDE);
    return false;
}

static bool mended(refiner *r, bool changed) {
    r->f->rough |= !changed;
    return changed;
}

/* Returns whether it changed the triangulation. */
static bool improve(refiner *r, uint32_t h) {
    const uint32_t sides[] = {h, kw_half_next(r->t, h), kw_half_before(r->t, h)};
    const kw_spot *corners[] = {spot_of(r, sides[0]), spot_of(r, sides[1]), spot_of(r, sides[2])};
    if (kw_is_collapsed(corners))
        return false;
    bool creases[3];
    for (int k = 0; k < 3; k++)
        creases[k] = kw_half_is(r->t, sides[k], KW_HALF_CREASE);
    kw_triangle_fit fit;
    kw_fit_sides(r->f, corners, creases, &fit);
    int worst = worst_side(r, sides, fit.sides, 1);
    if (worst >= 0) {
        r->splits -= fit.sides[worst].sag_excess <= 1;
        return mended(r, split_side(r, sides[worst]));
    }
    kw_fit_inside(r->f, corners, &fit);
    if (fit.sag_excess > 1) {
        worst = worst_side(r, sides, fit.sides, BLAMED);
        return mended(r, worst >= 0 ? split_side(r, sides[worst]) : split_within(r, h, fit.centre));
    }
    if (fit.uprightness < UPRIGHT && unfold(r, sides, fit.sides, fit.uprightness))
        return true;
    r->f->rough |= fit.uprightness < 0 && !fit.thin;
    for (int k = 0; k < 3 && !fit.thin; k++)
        if (cuts_across_joint(r, sides[k]))
            return split_side(r, sides[k]);
    return false;
}

static void settle(refiner *r) {
    kw_indices *waiting = &r->t->changed;
    for (size_t next = 0; next < waiting->count && r->status == KW_OK && !r->t->failed; next++) {
        uint32_t h = waiting->items[next];
        if (kw_half_is(r->t, h, KW_HALF_INSIDE) && !kw_half_is(r->t, h, KW_HALF_SETTLED) &&
            !improve(r, h))
            kw_triangle_mark(r->t, h, KW_HALF_SETTLED);
    }
    waiting->count = 0;
}

/* A triangle's own samples can miss a bump a few spans wide, so every tick is looked at too. */
static void look_at_ticks(refiner *r, const kw_grid *grid) {
    size_t width = grid->lines[0].count;
    for (size_t j = 1; j + 1 < grid->lines[1].count && r->status == KW_OK; j++)
        for (size_t i = 1; i + 1 < width && r->status == KW_OK && !r->t->failed; i++) {
            kw_uv uv =
                kw_uv_of(grid->lines[0].items[j % 2 ? i : width - 1 - i], grid->lines[1].items[j]);
            uint32_t h = kw_locate(r->t, kw_site_place(r->f, uv));
            const kw_spot *corners[] = {spot_of(r, h), spot_of(r, h ^ 1),
                                        spot_of(r, kw_half_before(r->t, h))};
            if (kw_half_is(r->t, h, KW_HALF_INSIDE) && kw_stands_out(r->f, corners, uv) &&
                split_within(r, h, uv))
                settle(r);
        }
}

kw_status kw_refine(kw_face_mesher *f) {
    kw_triangulation *t = &f->triangulation;
    const kw_grid *spans = &f->face->spans;
    /* A finer angle needs more splits everywhere, by its square. */
    double fineness = kw_max(0.1 / (f->face->limits.turn * f->face->limits.turn), 1);
    double cells = (double)(spans->lines[0].count - 1) * (double)(spans->lines[1].count - 1);
    double chords = kw_box_diagonal(f->face->box) / f->face->limits.chord;
    refiner r = {f, t, f->face->limits, .unfolds = SPARE_UNFOLDS + (double)t->sites.count};
    r.splits = fineness * (SPARE_SPLITS + SPLITS_A_SITE * ((double)t->sites.count + cells));
    r.sites = 2 * r.splits + SITES_A_CHORD * kw_max(chords, 1) * sqrt(cells);
    t->changed.count = 0;
    for (uint32_t h = 0; h < t->halves.count && !t->failed; h++)
        if (kw_half_is(t, h, KW_HALF_INSIDE) && kw_half_leads(t, h))
            t->failed = !KW_PUSH(&t->changed, h);
    settle(&r);
    if (r.status == KW_OK && !kw_surface_is_analytic(f->surface)) {
        kw_grid ticks = {0};
        r.status = kw_grid_fill(&ticks, &f->face->domain, true);
        if (r.status == KW_OK)
            look_at_ticks(&r, &ticks);
        kw_grid_free(&ticks);
    }
    return t->failed ? KW_ERROR_MEMORY : r.status;
}
