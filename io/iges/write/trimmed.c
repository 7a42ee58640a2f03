/* A face as a trimmed surface (144). Its boundaries must be closed in the surface's parameters and
 * lie inside them, so they come from the face's domain, seams and poles included. */
#include "geom/shape/iso.h"
#include "geom/shape/to_spline.h"
#include "geom/trim/cut.h"
#include "geom/trim/pcurve.h"
#include "io/iges/write/writer.h"

#include <inttypes.h>

/* A face that passes the end of a range by this share of it does so only by rounding. */
static const double OVERHANG = 1e-6;

typedef struct trimmer {
    kw_iges_writer *w;
    kw_domain domain;
    kw_iges_pointer surface;
    kw_transform map; /* from the domain's parameters to the file's */
    bool has_pcurves, flips;
    double deviation;
    kw_error cause;
} trimmer;

static const kw_spline *adopt(trimmer *t, kw_status status, const kw_conversion *made) {
    t->w->arena->failed |= status == KW_ERROR_MEMORY;
    if (status != KW_OK)
        return NULL;
    const kw_spline *copy = kw_spline_clone(t->w->arena, made->spline);
    kw_spline_free(made->spline);
    t->deviation = kw_max(t->deviation, made->deviation);
    return copy;
}

/* Cylinders, cones, spheres and tori have entities of their own only in shells. */
static bool as_revolution(trimmer *t, kw_surface *surface) {
    kw_curve *profile = (kw_curve *)kw_surface_iso(t->w->arena, surface, 0, 0);
    if (!profile)
        return false;
    profile->range = t->domain.bounds[1];
    kw_transform frame = surface->analytic.frame;
    *surface = (kw_surface){.kind = KW_SURFACE_REVOLUTION,
                            .range = {t->domain.bounds[0], profile->range},
                            .revolution = {profile, frame}};
    return true;
}

/* Gives a closed surface the ranges that the face covers, across its seam. */
static bool move_seam(trimmer *t, kw_surface *surface, const kw_interval ranges[2]) {
    kw_arena *arena = t->w->arena;
    kw_conversion made;
    memcpy(surface->range, ranges, sizeof surface->range);
    if (surface->kind == KW_SURFACE_OFFSET) {
        kw_surface *basis = kw_arena_copy(arena, surface->offset.basis, 1, sizeof *basis);
        surface->offset.basis = basis;
        return basis && move_seam(t, basis, ranges);
    }
    if (surface->kind == KW_SURFACE_SPLINE) {
        kw_surface *whole = kw_surface_spline(arena, surface->spline);
        surface->spline = whole ? adopt(t,
                                        kw_surface_to_spline(whole, ranges, KW_KEEP_PARAMETERS,
                                                             kw_fit_tolerance(0), &made, &t->cause),
                                        &made)
                                : NULL;
        return surface->spline != NULL;
    }
    int d = surface->kind == KW_SURFACE_REVOLUTION;
    const kw_curve **profile = d ? &surface->revolution.curve : &surface->extrusion.curve;
    kw_curve *moved = kw_arena_copy(arena, *profile, 1, sizeof *moved);
    if (!moved)
        return false;
    if (moved->kind == KW_CURVE_SPLINE &&
        (moved->range.low != ranges[d].low || moved->range.high != ranges[d].high))
        moved->spline = adopt(t,
                              kw_curve_to_spline(moved, ranges[d], KW_KEEP_PARAMETERS,
                                                 kw_fit_tolerance(0), &made, &t->cause),
                              &made);
    moved->range = ranges[d];
    *profile = moved;
    return moved->kind != KW_CURVE_SPLINE || moved->spline;
}

static bool write_carrier(trimmer *t) {
    kw_surface surface = *t->domain.face->surface;
    if (surface.kind == KW_SURFACE_PLANE) {
        const kw_transform *frame = &surface.analytic.frame;
        t->surface = kw_iges_add(t->w, 108, 0, &kw_iges_dependent, "dlipr", frame->z,
                                 kw_dot(frame->z, frame->origin), 0, frame->origin, 0.0);
        return true;
    }
    if (kw_surface_is_analytic(&surface) && !as_revolution(t, &surface))
        return false;
    kw_uv_map shift = kw_uv_scaling(1, 1), map;
    kw_interval ranges[] = {surface.range[0], surface.range[1]};
    bool crosses = false;
    for (int d = 0; d < 2; d++) {
        kw_interval used = t->domain.bounds[d];
        double middle = (used.low + used.high) / 2,
               slack = OVERHANG * kw_width(ranges[d]) + t->domain.slack.at[d];
        shift.shift[d] =
            kw_nearest_period(middle, surface.period[d], (ranges[d].low + ranges[d].high) / 2) -
            middle;
        used = (kw_interval){used.low + shift.shift[d], used.high + shift.shift[d]};
        if (kw_surface_wraps(&surface, d) &&
            (used.low < ranges[d].low - slack || used.high > ranges[d].high + slack)) {
            ranges[d] = used;
            crosses = true;
        }
    }
    if (crosses && !move_seam(t, &surface, ranges))
        return false;
    kw_changes_tally(t->w->target->changes, KW_CHANGE_RESTATED, crosses,
                     "closed surfaces with a face across the seam, with the seam moved");
    t->has_pcurves = kw_iges_surface_map(&surface, &map);
    map = kw_uv_map_compose(&map, &shift);
    t->map = kw_uv_map_transform(&map);
    t->flips = kw_uv_map_flips(&map);
    t->surface = kw_iges_write_surface(t->w, &surface, &kw_iges_dependent);
    return true;
}

/* One curve for those on the stack from `first` up; 0 for none. */
static kw_iges_pointer joined(kw_iges_writer *w, size_t first, const kw_iges_standing *standing) {
    if (w->stack.count == first + 1)
        return w->stack.items[--w->stack.count];
    return w->stack.count > first ? kw_iges_add(w, 102, 0, standing, "S", first) : 0;
}

static bool push_pcurve(trimmer *t, const kw_trim *trim, const kw_iges_standing *standing) {
    kw_arena *arena = t->w->arena;
    double deviation = 0;
    const kw_curve *pcurve = kw_trim_pcurve(arena, &t->domain, trim, &deviation, &t->cause);
    pcurve = kw_curve_transformed(
        arena, pcurve && t->flips ? kw_plain_reversed(arena, pcurve) : pcurve, &t->map);
    t->deviation = kw_max(t->deviation, deviation);
    if (pcurve)
        kw_iges_push(t->w, kw_iges_write_curve(t->w, pcurve, standing));
    return pcurve != NULL;
}

static bool push_path(trimmer *t, const kw_trim *trim) {
    kw_iges_writer *w = t->w;
    double from = trim->nodes->t, to = kw_trim_last(trim)->t;
    const kw_curve *path = kw_restate_curve(
        w->arena, trim->curve, t->flips ? (kw_stretch){to, from} : (kw_stretch){from, to}, &w->form,
        w->target->changes, t->domain.face->id);
    if (!path) {
        kw_error_set(&t->cause, KW_ERROR_GEOMETRY, "has a boundary with no curve in space");
        return false;
    }
    bool many = path->kind == KW_CURVE_COMPOSITE;
    for (size_t i = 0; i < (many ? path->composite.count : 1); i++)
        kw_iges_push(w, kw_iges_write_curve(w, many ? path->composite.members[i] : path,
                                            &kw_iges_dependent));
    return true;
}

/* Pushes a curve on a surface (142). */
static bool push_ring(trimmer *t, const kw_ring *ring) {
    enum { PREFER_PARAMETERS = 1, PREFER_SPACE = 2 };
    static const kw_iges_standing IN_PARAMETERS = {.parametric = true};
    kw_iges_writer *w = t->w;
    size_t first = w->stack.count, count = ring->trim_count;
    for (size_t i = 0; i < count && t->has_pcurves; i++)
        if (!push_pcurve(t, &ring->trims[t->flips ? count - 1 - i : i], &IN_PARAMETERS))
            return false;
    kw_iges_pointer pcurve = joined(w, first, &IN_PARAMETERS);
    for (size_t i = 0; i < count; i++) {
        const kw_trim *trim = &ring->trims[t->flips ? count - 1 - i : i];
        if (trim->kind != KW_TRIM_POLE && !push_path(t, trim))
            return false;
    }
    kw_iges_pointer path = joined(w, first, &kw_iges_dependent);
    kw_iges_push(w, kw_iges_add(w, 142, 0, &kw_iges_dependent, "iiiii", 0, t->surface, pcurve, path,
                                pcurve ? PREFER_PARAMETERS : PREFER_SPACE));
    return true;
}

/* The outer ring that a hole belongs to. */
static size_t owner_of(const kw_domain *domain, size_t outers, const kw_ring *hole) {
    for (size_t i = outers; i-- > 1;)
        if (kw_ring_encloses(&domain->rings[i], hole->trims->nodes->uv))
            return i;
    return 0;
}

static bool push_regions(trimmer *t, const kw_iges_standing *standing) {
    kw_iges_writer *w = t->w;
    const kw_domain *domain = &t->domain;
    size_t outers = 0;
    while (outers < domain->ring_count && !domain->rings[outers].hole)
        outers++;
    size_t *owners = KW_NEW(w->arena, size_t, domain->ring_count);
    if (!owners)
        return false;
    for (size_t i = 0; i < domain->ring_count; i++)
        owners[i] = i < outers ? i : owner_of(domain, outers, &domain->rings[i]);
    for (size_t region = 0; region < outers; region++) {
        size_t first = w->stack.count;
        for (size_t i = region; i < domain->ring_count; i++)
            if (owners[i] == region && !push_ring(t, &domain->rings[i]))
                return false;
        kw_iges_begin(w, 144, 0, standing, 0);
        kw_iges_put(w, "iii", t->surface, 1, (int)(w->stack.count - first) - 1);
        for (size_t i = first; i < w->stack.count; i++)
            kw_iges_put(w, "i", w->stack.items[i]);
        w->stack.count = first;
        kw_iges_push(w, kw_iges_end(w));
    }
    return true;
}

void kw_iges_write_trimmed(kw_iges_writer *w, const kw_face *face,
                           const kw_iges_standing *standing) {
    if (face->loop_count == 0 && !kw_surface_is_analytic(face->surface)) {
        kw_iges_push(w, kw_iges_write_surface(w, face->surface, standing));
        return;
    }
    trimmer t = {.w = w};
    size_t first = w->stack.count;
    if (kw_domain_build(w->arena, face, &t.domain, &t.cause) == KW_OK && write_carrier(&t) &&
        push_regions(&t, standing)) {
        if (t.deviation > KW_ROUNDING_MOVE)
            kw_changes_approximate(w->target->changes, face->id, t.deviation,
                                   "face %" PRId64
                                   " has boundaries that were fitted in its surface's parameters",
                                   face->id);
        return;
    }
    w->stack.count = first;
    w->arena->failed |= t.cause.status == KW_ERROR_MEMORY;
    if (!w->arena->failed)
        kw_changes_lose(w->target->changes, face->id, "face %" PRId64 " %s", face->id,
                        t.cause.message);
}
