/* Splits triangles until each is within the limits of its surface, and faces the same way. */
#include "analysis/curvature/curvature.h"
#include "analysis/mesh/face.h"
#include "geom/shape/project.h"

/* A triangle's sag is estimated from a few samples, so it must stay under this share of the limit.
 */
static const double SAG_SHARE = 0.95;
/* Above this share of the limit, an estimate is checked by more samples. */
static const double CLOSE_CALL = 0.3;
/* A sample this many limits from the place that it should be over is projected again. */
static const double FAR_ASIDE = 1.5;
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

/* How far a side is from the surface. The excesses are over 1 outside the limits. */
typedef struct fit {
    double sag; /* at its middle, along the normal */
    double sag_excess, turn_excess;
    double length;
} fit;

static const kw_spot *spot_of(const refiner *r, uint32_t h) {
    return &r->f->spots.items[kw_half_origin(r->t, h)];
}

static kw_vec3 normal_at(const refiner *r, kw_uv uv, kw_vec3 *point) {
    kw_vec3 partials[KW_SUU];
    kw_surface_eval(r->f->surface, uv, NULL, 1, partials);
    *point = partials[KW_S];
    return kw_is_pole(partials, 1) ? KW_NO_VECTOR
                                   : kw_unit(kw_cross(partials[KW_SU], partials[KW_SV]));
}

static kw_vec3 normal_towards(const refiner *r, const kw_spot *spot, kw_uv towards) {
    kw_vec3 unused;
    return spot->on_crease && spot->free < 0
               ? normal_at(r, kw_off_crease(r->f->face, spot->uv, towards), &unused)
               : spot->normal;
}

/* How far the surface stands above a point, given a place of it nearby. The tangent plane there
 * would do, but where that place is far to one side, the surface bends away in between. */
static double height_over(const refiner *r, kw_vec3 below, kw_uv uv, kw_vec3 point,
                          kw_vec3 normal) {
    kw_vec3 offset = kw_sub(point, below);
    double height = kw_dot(offset, normal);
    if (isnan(height))
        return 0;
    if (fabs(height) > r->limits.chord || kw_length(offset) < FAR_ASIDE * r->limits.chord)
        return height;
    double exact =
        kw_dot(kw_sub(kw_surface_foot_near(r->f->surface, below, uv).point, below), normal);
    return fabs(exact) > fabs(height) ? exact : height;
}

/* A side from a pole runs in space along the other end's line. */
static kw_uv place_along(const kw_spot *a, const kw_spot *b, double share) {
    kw_uv uv = kw_uv_mix(a->uv, b->uv, share);
    if ((a->free >= 0) != (b->free >= 0)) {
        int d = a->free >= 0 ? a->free : b->free;
        uv.at[d] = (a->free >= 0 ? b : a)->uv.at[d];
    }
    return uv;
}

/* How far the surface stands above a side, at a share of the way along. `inward` is a place in the
 * triangle, which tells the side of a crease. */
static double sag_along(const refiner *r, const kw_spot *a, const kw_spot *b, double share,
                        kw_uv inward, kw_vec3 *normal) {
    kw_uv uv = place_along(a, b, share);
    kw_vec3 point, chord = kw_sub(b->foot, a->foot);
    *normal = normal_at(r, uv, &point);
    if (a->on_crease && b->on_crease)
        *normal = normal_towards(r, &(kw_spot){.uv = uv, .free = -1, .on_crease = true}, inward);
    kw_vec3 arm = kw_sub(point, a->foot);
    share = kw_clamp(kw_dot(arm, chord) / kw_dot(chord, chord), (kw_interval){0, 1});
    return height_over(r, kw_add_scaled(a->foot, share, chord), uv, point, *normal);
}

static fit fit_of(const refiner *r, const kw_spot *a, const kw_spot *b, kw_uv inward) {
    kw_vec3 normal, unused, chord = kw_sub(b->foot, a->foot);
    kw_vec3 first = normal_towards(r, a, inward), last = normal_towards(r, b, inward);
    fit result = {.sag = sag_along(r, a, b, 0.5, inward, &normal)};
    result.length = kw_length(chord) + fabs(result.sag);
    double sag = kw_cubic_sag(-kw_dot(chord, first), kw_dot(chord, last), result.sag);
    double limit = SAG_SHARE * r->limits.chord;
    for (int k = 0; k < 2 && sag > CLOSE_CALL * limit && sag <= limit; k++)
        sag = kw_max(fabs(sag_along(r, a, b, k ? 0.72 : 0.28, inward, &unused)), sag);
    result.sag_excess = sag / limit;
    double early = kw_distance(first, normal), late = kw_distance(normal, last);
    double turn = isnan(early)  ? 2 * late
                  : isnan(late) ? 2 * early
                                : kw_max(kw_distance(first, last), kw_max(early, late));
    result.turn_excess = kw_max(turn / r->limits.turn, 0);
    return result;
}

/* A crease can bend within the plane of either side, which no normal shows. */
static double crease_excess(const refiner *r, const kw_spot *a, const kw_spot *b) {
    kw_vec3 arm = kw_sub(kw_surface_point(r->f->surface, place_along(a, b, 0.5)), a->foot);
    return kw_length(kw_reject(arm, kw_unit(kw_sub(b->foot, a->foot)))) /
           (SAG_SHARE * r->limits.chord);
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

/* These two return whether they changed the triangulation. */
static bool split_side(refiner *r, uint32_t h) {
    kw_uv a = kw_half_start(r->t, h), b = kw_half_start(r->t, h ^ 1);
    kw_uv place = kw_uv_of(round((a.u + b.u) / 2), round((a.v + b.v) / 2));
    kw_uv uv = kw_uv_mix(spot_of(r, h)->uv, spot_of(r, h ^ 1)->uv, 0.5);
    /* Sites that rounding has brought this close stand for a jump in the surface. */
    if (fabs(a.u - b.u) + fabs(a.v - b.v) < 1e-7 * KW_SITE_SPAN || !kw_can_split(r->t, h, place) ||
        !add_site(r, uv, place))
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

static kw_vec3 facet_of(const kw_spot *a, const kw_spot *b, const kw_spot *c) {
    return kw_unit(kw_cross(kw_sub(b->foot, a->foot), kw_sub(c->foot, a->foot)));
}

/* The place with this weight on the first corner, and the rest shared by the others. */
static kw_uv place_within(const kw_spot *a, const kw_spot *b, const kw_spot *c, double weight) {
    const kw_spot *corners[] = {a, b, c};
    const double weights[] = {weight, (1 - weight) / 2, (1 - weight) / 2};
    kw_uv uv;
    for (int d = 0; d < 2; d++) {
        double sum = 0, total = 0;
        for (int k = 0; k < 3; k++) {
            double counted = corners[k]->free == d ? 0 : weights[k];
            sum += counted * corners[k]->uv.at[d];
            total += counted;
        }
        uv.at[d] = total > 0 ? sum / total : a->uv.at[d];
    }
    return uv;
}

static kw_uv centre_of(const kw_spot *const *corners) {
    return place_within(corners[0], corners[1], corners[2], 1.0 / 3);
}

/* How far the surface stands above the triangle at such a place. */
static double sag_within(const refiner *r, const kw_spot *a, const kw_spot *b, const kw_spot *c,
                         double weight, kw_vec3 *normal) {
    kw_vec3 point;
    kw_uv uv = place_within(a, b, c, weight);
    *normal = normal_at(r, uv, &point);
    kw_vec3 below = kw_combine(weight, a->foot, (1 - weight) / 2, kw_add(b->foot, c->foot));
    return fabs(height_over(r, below, uv, point, *normal));
}

/* Two corners on one pole leave a triangle no area, and it is not written. */
static bool is_collapsed(const kw_spot *const *corners) {
    for (int k = 0; k < 3; k++)
        if (kw_distance_squared(corners[k]->point, corners[(k + 1) % 3]->point) == 0)
            return true;
    return false;
}

static double uprightness(const refiner *r, const kw_spot *a, const kw_spot *b, const kw_spot *c) {
    const kw_spot *corners[] = {a, b, c};
    kw_vec3 unused;
    double cosine = kw_dot(facet_of(a, b, c), normal_at(r, centre_of(corners), &unused));
    return is_collapsed(corners) || isnan(cosine) ? 1 : cosine;
}

/* Flips a side for good if that stands the worse of its two triangles up. */
static bool flip_upright(refiner *r, uint32_t h, double own) {
    if (kw_half_is(r->t, h, KW_HALF_FIXED) || !kw_can_flip(r->t, h))
        return false;
    const kw_spot *a = spot_of(r, h), *b = spot_of(r, h ^ 1);
    const kw_spot *c = spot_of(r, kw_half_before(r->t, h));
    const kw_spot *d = spot_of(r, kw_half_before(r->t, h ^ 1));
    if (kw_min(uprightness(r, a, d, c), uprightness(r, b, c, d)) <= kw_max(own, UPRIGHT))
        return false;
    kw_flip(r->t, h);
    r->t->halves.items[h].flags |= KW_HALF_PINNED;
    r->t->halves.items[h ^ 1].flags |= KW_HALF_PINNED;
    return true;
}

static bool unfold(refiner *r, const uint32_t *sides, const fit *fits, double own) {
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
    if (own < UPRIGHT / 2 && !kw_wish_middle(r->f, r->t->halves.items[sides[longest]].segment,
                                             spot_of(r, sides[(longest + 2) % 3])->uv))
        r->status = KW_ERROR_MEMORY;
    return false;
}

/* The peak of the quadratic that has these sags at the middles of the sides, if it is inside. */
static double inner_sag(const fit *fits) {
    double a = fits[0].sag, b = fits[1].sag, c = fits[2].sag;
    bool inside = (b + c - a) * a > 0 && (c + a - b) * b > 0 && (a + b - c) * c > 0 && a * b > 0;
    return inside ? fabs(4 * a * b * c / (2 * (a * b + b * c + c * a) - a * a - b * b - c * c)) : 0;
}

/* The side that is furthest outside the limits and can be split, or -1. */
static int worst_side(refiner *r, const uint32_t *sides, const fit *fits, double least) {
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

static bool is_thin(const refiner *r, const kw_spot *const *corners, const fit *fits) {
    double longest = kw_max(fits[0].length, kw_max(fits[1].length, fits[2].length));
    double sag = kw_max(fabs(fits[0].sag), kw_max(fabs(fits[1].sag), fabs(fits[2].sag)));
    kw_vec3 area = kw_cross(kw_sub(corners[1]->foot, corners[0]->foot),
                            kw_sub(corners[2]->foot, corners[0]->foot));
    return kw_length(area) / longest + sag <= r->limits.smallest;
}

/* The face on the other side of an edge may join the same two of its samples. Four triangles would
 * then share that side. */
static bool cuts_across_edge(const refiner *r, uint32_t h) {
    const kw_spot *a = spot_of(r, h), *b = spot_of(r, h ^ 1);
    for (int k = 0; k < 4; k++)
        if (a->edges[k / 2] && a->edges[k / 2] == b->edges[k % 2])
            return !kw_half_is(r->t, h, KW_HALF_BOUNDARY) &&
                   kw_half_is(r->t, h ^ 1, KW_HALF_INSIDE);
    return false;
}

/* Returns whether it changed the triangulation. */
static bool improve(refiner *r, uint32_t h) {
    const uint32_t sides[] = {h, kw_half_next(r->t, h), kw_half_before(r->t, h)};
    const kw_spot *corners[] = {spot_of(r, sides[0]), spot_of(r, sides[1]), spot_of(r, sides[2])};
    if (is_collapsed(corners))
        return false;
    kw_uv centre = centre_of(corners);
    fit fits[3];
    for (int k = 0; k < 3; k++) {
        fits[k] = fit_of(r, corners[k], corners[(k + 1) % 3], centre);
        if (kw_half_is(r->t, sides[k], KW_HALF_CREASE))
            fits[k].sag_excess =
                kw_max(crease_excess(r, corners[k], corners[(k + 1) % 3]), fits[k].sag_excess);
    }
    /* Where the surface is crumpled or folds back, no size of triangle meets the angle. */
    bool thin = is_thin(r, corners, fits);
    for (int k = 0; k < 3 && thin; k++)
        fits[k].turn_excess = 0;
    int worst = worst_side(r, sides, fits, 1);
    if (worst >= 0) {
        r->splits -= fits[worst].sag_excess <= 1;
        bool split = split_side(r, sides[worst]);
        r->f->rough |= !split && fits[worst].sag_excess > 1;
        return split;
    }
    kw_vec3 normal, unused;
    double limit = SAG_SHARE * r->limits.chord;
    double sag = kw_max(sag_within(r, corners[0], corners[1], corners[2], 1.0 / 3, &normal),
                        inner_sag(fits));
    for (int k = 0; k < 6 && sag > CLOSE_CALL * limit && sag <= limit; k++)
        sag = kw_max(sag_within(r, corners[k % 3], corners[(k + 1) % 3], corners[(k + 2) % 3],
                                k < 3 ? 0.6 : 0.14, &unused),
                     sag);
    if (sag > limit) {
        worst = worst_side(r, sides, fits, 0.7);
        return worst >= 0 ? split_side(r, sides[worst]) : split_within(r, h, centre);
    }
    double own = kw_dot(facet_of(corners[0], corners[1], corners[2]), normal);
    if (own < UPRIGHT && unfold(r, sides, fits, own))
        return true;
    for (int k = 0; k < 3 && !thin; k++)
        if (cuts_across_edge(r, sides[k]))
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

/* Whether the surface at a place is too far from the triangle over it. */
static bool stands_out(const refiner *r, uint32_t h, kw_uv uv) {
    const kw_spot *a = spot_of(r, h), *b = spot_of(r, h ^ 1);
    const kw_spot *c = spot_of(r, kw_half_before(r->t, h));
    if (!kw_half_is(r->t, h, KW_HALF_INSIDE) || a->free >= 0 || b->free >= 0 || c->free >= 0)
        return false;
    kw_vec3 offset = kw_sub(kw_surface_point(r->f->surface, uv), a->foot);
    return fabs(kw_dot(offset, facet_of(a, b, c))) > r->limits.chord &&
           kw_domain_contains(&r->f->face->domain, uv);
}

/* A triangle's own samples can miss a bump a few spans wide, so every tick is looked at too. */
static void look_at_ticks(refiner *r, const kw_grid *grid) {
    size_t width = grid->lines[0].count;
    for (size_t j = 1; j + 1 < grid->lines[1].count && r->status == KW_OK; j++)
        for (size_t i = 1; i + 1 < width && r->status == KW_OK && !r->t->failed; i++) {
            kw_uv uv =
                kw_uv_of(grid->lines[0].items[j % 2 ? i : width - 1 - i], grid->lines[1].items[j]);
            uint32_t h = kw_locate(r->t, kw_site_place(r->f, uv));
            if (stands_out(r, h, uv) && split_within(r, h, uv))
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
