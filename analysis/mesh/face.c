#include "analysis/mesh/face.h"

#include "analysis/curvature/curvature.h"
#include "analysis/mesh/fit.h"

/* A triangle may be this many times longer along a flat direction than across it. */
static const double MOST_STRETCH = 100;
/* Boundaries that cross by less than this share of the smallest width are left to a patch. */
static const double LEAST_BOW = 0.05;
/* An outline that has grown this many times is within that bow already, unless it is noise. */
enum { MOST_GROWTH = 32 };

kw_uv kw_site_place(const kw_face_mesher *f, kw_uv uv) {
    for (int d = 0; d < 2; d++) {
        kw_interval bounds = f->face->domain.bounds[d];
        /* The margin holds the samples that stray past the nodes. */
        double share = 0.25 + 0.5 * (uv.at[d] - bounds.low) / kw_width(bounds);
        uv.at[d] = round(KW_SITE_SPAN * kw_clamp(share, (kw_interval){0, 1}));
    }
    return uv;
}

/* Measures steps in units of the longest side that the limits allow in their direction, so that a
 * triangle that is round in this metric is long where the surface is flat. */
static kw_metric metric_of(const kw_face_mesher *f, const kw_vec3 *partials,
                           const kw_surface_curvature *shape) {
    const kw_mesh_limits *limits = &f->face->limits;
    const kw_vec3 axes[] = {shape->direction, kw_cross(shape->normal, shape->direction)};
    double densities[2];
    for (int k = 0; k < 2; k++) {
        double bend = fabs(shape->principal[k]);
        densities[k] = kw_max(sqrt(bend / (8 * limits->chord)),
                              kw_min(bend / limits->turn, 1 / limits->smallest));
    }
    double least = kw_max(kw_max(densities[0], densities[1]) / MOST_STRETCH,
                          0.25 / kw_box_diagonal(f->face->box));
    kw_metric metric = {0};
    for (int k = 0; k < 2; k++) {
        double density = kw_max(densities[k], least);
        double u = density * kw_dot(axes[k], partials[KW_SU]) * kw_width(f->face->domain.bounds[0]);
        double v = density * kw_dot(axes[k], partials[KW_SV]) * kw_width(f->face->domain.bounds[1]);
        metric = (kw_metric){metric.uu + u * u, metric.uv + u * v, metric.vv + v * v};
    }
    return isfinite(metric.uu + metric.vv) ? metric : (kw_metric){0};
}

kw_status kw_add_spot(kw_face_mesher *f, kw_uv uv) {
    if (f->spots.count >= KW_MAX_FACE_VERTICES)
        return KW_ERROR_LIMIT;
    kw_vec3 partials[KW_SUUU];
    kw_uv off = kw_off_crease(f->face, uv, uv);
    kw_surface_eval(f->surface, off, NULL, 2, partials);
    kw_spot spot = {.uv = uv,
                    .foot = off.u == uv.u && off.v == uv.v ? partials[KW_S]
                                                           : kw_surface_point(f->surface, uv),
                    .normal = KW_NO_VECTOR,
                    .free = kw_free_direction(f->face, uv)};
    spot.point = spot.foot;
    for (int d = 0; d < 2; d++) {
        size_t line = kw_crease_at(f->face, d, uv.at[d]);
        spot.on_crease |=
            f->face->creased && line > 0 && line < f->face->creases.lines[d].count - 1;
    }
    kw_surface_curvature shape;
    if (spot.free < 0 && kw_partials_curvature(partials, &shape)) {
        spot.normal = shape.normal;
        spot.metric = metric_of(f, partials, &shape);
    }
    kw_site site = {kw_site_place(f, uv), spot.metric, KW_NO_INDEX};
    return KW_PUSH(&f->spots, spot) && KW_PUSH(&f->triangulation.sites, site) ? KW_OK
                                                                              : KW_ERROR_MEMORY;
}

bool kw_wish_middle(kw_face_mesher *f, uint32_t segment) {
    const kw_segment *s = &f->segments.items[segment];
    return !f->may_wish || !s->use ||
           kw_distance(f->spots.items[s->from].point, f->spots.items[s->to].point) <
               f->face->limits.smallest ||
           KW_PUSH(&f->face->wishes, (kw_sample_wish){s->use->edge, s->middle});
}

bool kw_is_on_segment(const kw_face_mesher *f, uint32_t segment, kw_uv uv) {
    kw_uv from = f->spots.items[f->segments.items[segment].from].uv;
    kw_uv to = f->spots.items[f->segments.items[segment].to].uv;
    kw_vec3 p[KW_SUU];
    kw_surface_eval(f->surface, uv, NULL, 1, p);
    kw_vec3 chord = kw_combine(to.u - from.u, p[KW_SU], to.v - from.v, p[KW_SV]);
    kw_vec3 arm = kw_combine(uv.u - from.u, p[KW_SU], uv.v - from.v, p[KW_SV]);
    return !(kw_length(kw_reject(arm, kw_unit(chord))) > LEAST_BOW * f->face->limits.smallest);
}

/* Asks only if the segment's edge is far enough from it to explain a fault. */
static bool wish_if_bowed(kw_face_mesher *f, uint32_t segment) {
    const kw_segment *s = &f->segments.items[segment];
    if (!s->use || !f->may_wish)
        return true;
    kw_uv own =
        kw_trim_uv(&f->face->domain, s->use->trim, kw_use_parameter(s->use, s->middle), NULL);
    return kw_is_on_segment(f, segment, own) || kw_wish_middle(f, segment);
}

/* Chords can cross, or leave a hole outside, where the edges themselves do not. */
static bool wish_for_finer_outline(kw_face_mesher *f) {
    bool done = true;
    for (size_t i = 0; i < f->crossed.count && done; i++)
        done = wish_if_bowed(f, f->crossed.items[i]);
    for (uint32_t i = 0; i < f->segments.count && f->astray && !f->crossed.count && done; i++)
        done = wish_if_bowed(f, i);
    return done;
}

static const char *warning_of(const kw_face_mesher *f) {
    const kw_triangulation *t = &f->triangulation;
    if (f->rough)
        return "could not be meshed to the tolerances everywhere";
    for (uint32_t h = 0; h < t->halves.count; h++) {
        if (!kw_half_is(t, h, KW_HALF_INSIDE) || !kw_half_leads(t, h))
            continue;
        const kw_spot *corners[] = {&f->spots.items[kw_half_origin(t, h)],
                                    &f->spots.items[kw_half_origin(t, h ^ 1)],
                                    &f->spots.items[kw_half_origin(t, kw_half_before(t, h))]};
        if (kw_is_pulled_off(f, corners))
            return "has an edge too far off its surface to be meshed to the tolerances";
    }
    return NULL;
}

kw_status kw_mesh_one_face(kw_face_mesher *f, const kw_mesher *mesher, kw_mesh_face *face,
                           bool may_wish, kw_arena *arena) {
    f->mesher = mesher;
    f->face = face;
    f->surface = face->domain.face->surface;
    f->may_wish = may_wish;
    f->rough = f->astray = false;
    f->spots.count = f->segments.count = f->crossed.count = f->patches.count = 0;
    *face->result = (kw_face_mesh){.failure = "has an outline that is too tangled to mesh"};
    kw_status status = kw_triangulate_outline(f);
    face->first_segments = face->first_segments ? face->first_segments : f->segments.count;
    f->may_wish &= f->segments.count < MOST_GROWTH * face->first_segments;
    if (status == KW_OK && !kw_patch_outline(f))
        return KW_ERROR_MEMORY;
    if ((status == KW_OK || status == KW_ERROR_GEOMETRY) && !wish_for_finer_outline(f))
        return KW_ERROR_MEMORY;
    if (status == KW_ERROR_GEOMETRY)
        return KW_OK;
    if (status == KW_OK && !face->wishes.count && f->surface->kind != KW_SURFACE_PLANE)
        status = kw_refine(f);
    if (status != KW_OK || face->wishes.count)
        return status;
    face->warning = warning_of(f);
    return kw_emit_triangles(f, arena);
}

void kw_face_mesher_free(kw_face_mesher *f) {
    kw_triangulation_free(&f->triangulation);
    free(f->spots.items);
    free(f->segments.items);
    free(f->same.items);
    free(f->crossed.items);
    free(f->patches.items);
}
