#include "analysis/mesh/fit.h"

#include "analysis/curvature/curvature.h"
#include "geom/shape/project.h"

/* A triangle's sag is estimated from a few samples, so it must stay under this share of the limit.
 */
static const double SAG_SHARE = 0.95;
/* Above this share of the limit, an estimate is checked by more samples. */
static const double CLOSE_CALL = 0.3;
/* A sample this many limits from the place that it should be over is projected again. */
static const double FAR_ASIDE = 1.5;

static kw_vec3 normal_at(const kw_face_mesher *f, kw_uv uv, kw_vec3 *point) {
    kw_vec3 partials[KW_SUU];
    kw_surface_eval(f->surface, uv, NULL, 1, partials);
    *point = partials[KW_S];
    return kw_is_pole(partials, 1) ? KW_NO_VECTOR
                                   : kw_unit(kw_cross(partials[KW_SU], partials[KW_SV]));
}

static kw_vec3 normal_towards(const kw_face_mesher *f, const kw_spot *spot, kw_uv towards) {
    kw_vec3 unused;
    return spot->on_crease && spot->free < 0
               ? normal_at(f, kw_off_crease(f->face, spot->uv, towards), &unused)
               : spot->normal;
}

/* How far the surface stands above a point, given a place of it nearby. The tangent plane there
 * would do, but where that place is far to one side, the surface bends away in between. */
static double height_over(const kw_face_mesher *f, kw_vec3 below, kw_uv uv, kw_vec3 point,
                          kw_vec3 normal) {
    kw_vec3 offset = kw_sub(point, below);
    double height = kw_dot(offset, normal);
    if (isnan(height))
        return 0;
    if (fabs(height) > f->face->limits.chord ||
        kw_length(offset) < FAR_ASIDE * f->face->limits.chord)
        return height;
    double exact = kw_dot(kw_sub(kw_surface_foot_near(f->surface, below, uv).point, below), normal);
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
static double sag_along(const kw_face_mesher *f, const kw_spot *a, const kw_spot *b, double share,
                        kw_uv inward, kw_vec3 *normal) {
    kw_uv uv = place_along(a, b, share);
    kw_vec3 point, chord = kw_sub(b->foot, a->foot);
    *normal = normal_at(f, uv, &point);
    if (a->on_crease && b->on_crease)
        *normal = normal_towards(f, &(kw_spot){.uv = uv, .free = -1, .on_crease = true}, inward);
    kw_vec3 arm = kw_sub(point, a->foot);
    share = kw_clamp(kw_dot(arm, chord) / kw_dot(chord, chord), (kw_interval){0, 1});
    return height_over(f, kw_add_scaled(a->foot, share, chord), uv, point, *normal);
}

static kw_side_fit fit_of(const kw_face_mesher *f, const kw_spot *a, const kw_spot *b,
                          kw_uv inward) {
    kw_vec3 normal, unused, chord = kw_sub(b->foot, a->foot);
    kw_vec3 first = normal_towards(f, a, inward), last = normal_towards(f, b, inward);
    kw_side_fit result = {.sag = sag_along(f, a, b, 0.5, inward, &normal)};
    result.length = kw_length(chord) + fabs(result.sag);
    double sag = kw_cubic_sag(-kw_dot(chord, first), kw_dot(chord, last), result.sag);
    double limit = SAG_SHARE * f->face->limits.chord;
    for (int k = 0; k < 2 && sag > CLOSE_CALL * limit && sag <= limit; k++)
        sag = kw_max(fabs(sag_along(f, a, b, k ? 0.72 : 0.28, inward, &unused)), sag);
    result.sag_excess = sag / limit;
    double early = kw_distance(first, normal), late = kw_distance(normal, last);
    double turn = isnan(early)  ? 2 * late
                  : isnan(late) ? 2 * early
                                : kw_max(kw_distance(first, last), kw_max(early, late));
    result.turn_excess = kw_max(turn / f->face->limits.turn, 0);
    return result;
}

/* A crease can bend within the plane of either side, which no normal shows. */
static double crease_excess(const kw_face_mesher *f, const kw_spot *a, const kw_spot *b) {
    kw_vec3 arm = kw_sub(kw_surface_point(f->surface, place_along(a, b, 0.5)), a->foot);
    return kw_length(kw_reject(arm, kw_unit(kw_sub(b->foot, a->foot)))) /
           (SAG_SHARE * f->face->limits.chord);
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
static double sag_within(const kw_face_mesher *f, const kw_spot *a, const kw_spot *b,
                         const kw_spot *c, double weight, kw_vec3 *normal) {
    kw_vec3 point;
    kw_uv uv = place_within(a, b, c, weight);
    *normal = normal_at(f, uv, &point);
    kw_vec3 below = kw_combine(weight, a->foot, (1 - weight) / 2, kw_add(b->foot, c->foot));
    return fabs(height_over(f, below, uv, point, *normal));
}

bool kw_is_collapsed(const kw_spot *const *corners) {
    for (int k = 0; k < 3; k++)
        if (kw_distance_squared(corners[k]->point, corners[(k + 1) % 3]->point) == 0)
            return true;
    return false;
}

double kw_uprightness(const kw_face_mesher *f, const kw_spot *a, const kw_spot *b,
                      const kw_spot *c) {
    const kw_spot *corners[] = {a, b, c};
    kw_vec3 unused;
    double cosine = kw_dot(facet_of(a, b, c), normal_at(f, centre_of(corners), &unused));
    return kw_is_collapsed(corners) || isnan(cosine) ? 1 : cosine;
}

/* The peak of the quadratic that has these sags at the middles of the sides, if it is inside. */
static double inner_sag(const kw_side_fit *fits) {
    double a = fits[0].sag, b = fits[1].sag, c = fits[2].sag;
    bool inside = (b + c - a) * a > 0 && (c + a - b) * b > 0 && (a + b - c) * c > 0 && a * b > 0;
    return inside ? fabs(4 * a * b * c / (2 * (a * b + b * c + c * a) - a * a - b * b - c * c)) : 0;
}

static bool is_thin(const kw_face_mesher *f, const kw_spot *const *corners,
                    const kw_side_fit *fits) {
    double longest = kw_max(fits[0].length, kw_max(fits[1].length, fits[2].length));
    double sag = kw_max(fabs(fits[0].sag), kw_max(fabs(fits[1].sag), fabs(fits[2].sag)));
    kw_vec3 area = kw_cross(kw_sub(corners[1]->foot, corners[0]->foot),
                            kw_sub(corners[2]->foot, corners[0]->foot));
    return kw_length(area) / longest + sag <= f->face->limits.smallest;
}

void kw_fit_sides(const kw_face_mesher *f, const kw_spot *const *corners, const bool *creases,
                  kw_triangle_fit *fit) {
    fit->centre = centre_of(corners);
    for (int k = 0; k < 3; k++) {
        fit->sides[k] = fit_of(f, corners[k], corners[(k + 1) % 3], fit->centre);
        if (creases[k])
            fit->sides[k].sag_excess = kw_max(crease_excess(f, corners[k], corners[(k + 1) % 3]),
                                              fit->sides[k].sag_excess);
    }
    fit->thin = is_thin(f, corners, fit->sides);
    for (int k = 0; k < 3 && fit->thin; k++)
        fit->sides[k].turn_excess = 0;
}

void kw_fit_inside(const kw_face_mesher *f, const kw_spot *const *corners, kw_triangle_fit *fit) {
    kw_vec3 normal, unused;
    double limit = SAG_SHARE * f->face->limits.chord;
    double sag = kw_max(sag_within(f, corners[0], corners[1], corners[2], 1.0 / 3, &normal),
                        inner_sag(fit->sides));
    for (int k = 0; k < 6 && sag > CLOSE_CALL * limit && sag <= limit; k++)
        sag = kw_max(sag_within(f, corners[k % 3], corners[(k + 1) % 3], corners[(k + 2) % 3],
                                k < 3 ? 0.6 : 0.14, &unused),
                     sag);
    fit->sag_excess = sag / limit;
    fit->uprightness = kw_dot(facet_of(corners[0], corners[1], corners[2]), normal);
}

bool kw_stands_out(const kw_face_mesher *f, const kw_spot *const *corners, kw_uv uv) {
    if (corners[0]->free >= 0 || corners[1]->free >= 0 || corners[2]->free >= 0)
        return false;
    kw_vec3 offset = kw_sub(kw_surface_point(f->surface, uv), corners[0]->foot);
    return fabs(kw_dot(offset, facet_of(corners[0], corners[1], corners[2]))) >
               f->face->limits.chord &&
           kw_domain_contains(&f->face->domain, uv);
}

bool kw_is_pulled_off(const kw_face_mesher *f, const kw_spot *const *corners) {
    static const double WEIGHTS[] = {1, 0, 0.6, 0.2};
    const kw_mesh_limits *limits = &f->face->limits;
    double off = 0, longest = 0;
    for (int k = 0; k < 3; k++) {
        off = kw_max(kw_distance(corners[k]->point, corners[k]->foot), off);
        longest = kw_max(kw_distance(corners[k]->point, corners[(k + 1) % 3]->point), longest);
    }
    if (off <= limits->smallest || kw_is_collapsed(corners))
        return false;
    kw_vec3 area = kw_cross(kw_sub(corners[1]->point, corners[0]->point),
                            kw_sub(corners[2]->point, corners[0]->point));
    if (kw_dot(area, facet_of(corners[0], corners[1], corners[2])) < -limits->smallest * longest)
        return true;
    for (size_t n = 0; n < 3 * KW_COUNT_OF(WEIGHTS); n++) {
        const kw_spot *a = corners[n % 3], *b = corners[(n + 1) % 3], *c = corners[(n + 2) % 3];
        double weight = WEIGHTS[n / 3];
        kw_vec3 point = kw_combine(weight, a->point, (1 - weight) / 2, kw_add(b->point, c->point));
        kw_uv near = place_within(a, b, c, weight);
        if (kw_surface_foot_near(f->surface, point, near).distance > limits->chord)
            return true;
    }
    return false;
}
