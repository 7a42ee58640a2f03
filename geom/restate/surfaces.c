/* A face's surface in a form that is allowed. Each step swaps the surface for an equal one, and
 * keeps track of what that does to the parameters. */
#include "geom/restate/restater.h"

/* A surface that is cut to size reaches this share of the face's width past it, so that edges which
 * stray a little still project onto it. */
static const double MARGIN = 0.01;

static bool settle(kw_restater *r, kw_stand_in *s, unsigned allowed);

static kw_interval mapped(const kw_uv_map *map, int d, kw_interval range) {
    return kw_between(map->scale[d] * range.low + map->shift[d],
                      map->scale[d] * range.high + map->shift[d]);
}

/* No step swaps u and v. */
static bool swap_for(kw_stand_in *s, kw_surface *surface, kw_uv_map map) {
    if (!surface)
        return false;
    surface->id = s->surface->id;
    for (int d = 0; d < 2; d++)
        surface->range[d] = mapped(&map, d, s->surface->range[d]);
    s->surface = surface;
    s->map = kw_uv_map_compose(&map, &s->map);
    return true;
}

static kw_surface *copy_of(kw_restater *r, const kw_stand_in *s) {
    return kw_arena_copy(r->arena, s->surface, 1, sizeof *s->surface);
}

static bool face_bounds(kw_restater *r, const kw_stand_in *s, int d, kw_interval *bounds) {
    const kw_domain *domain = kw_restater_domain(r);
    if (domain)
        *bounds = mapped(&s->map, d, domain->bounds[d]);
    return domain != NULL;
}

/* A finite range that holds the face. */
static bool range_for_face(kw_restater *r, const kw_stand_in *s, int d, kw_interval *range) {
    const kw_surface *surface = s->surface;
    *range = surface->range[d];
    bool wraps = kw_surface_wraps(surface, d);
    if (isfinite(kw_width(*range)) && (!wraps || r->face->loop_count == 0))
        return true;
    kw_interval used;
    if (!face_bounds(r, s, d, &used))
        return false;
    double margin = MARGIN * kw_width(used);
    if (wraps) {
        margin = kw_width(used) + 4 * margin < surface->period[d] ? margin : 0;
        range->low = used.low - margin;
        range->high = kw_is_whole_period(used, surface->period[d]) ? used.low + surface->period[d]
                                                                   : used.high + margin;
        return true;
    }
    *range = (kw_interval){kw_max(range->low, used.low - margin),
                           kw_min(range->high, used.high + margin)};
    while (surface->kind == KW_SURFACE_TRANSFORMED || surface->kind == KW_SURFACE_OFFSET)
        surface =
            surface->kind == KW_SURFACE_OFFSET ? surface->offset.basis : surface->transformed.basis;
    if (surface->kind == KW_SURFACE_CONE && surface->analytic.slope != 0) {
        double apex = -surface->analytic.radius / surface->analytic.slope;
        if (apex < (used.low + used.high) / 2)
            range->low = kw_max(range->low, apex);
        else
            range->high = kw_min(range->high, apex);
    }
    return true;
}

static bool settle_spline(kw_restater *r, kw_stand_in *s) {
    const kw_spline *spline = kw_restate_spline(r, s->surface->spline, s->surface->id);
    if (!spline || spline == s->surface->spline)
        return spline != NULL;
    kw_surface *copy = copy_of(r, s);
    if (copy)
        copy->spline = spline;
    return swap_for(s, copy, kw_uv_scaling(1, 1));
}

static bool make_spline(kw_restater *r, kw_stand_in *s) {
    kw_interval ranges[2];
    if (!range_for_face(r, s, 0, &ranges[0]) || !range_for_face(r, s, 1, &ranges[1]))
        return false;
    kw_box box = kw_box_empty();
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) {
            kw_uv at = kw_uv_of(kw_mix(ranges[0].low, ranges[0].high, i / 3.0),
                                kw_mix(ranges[1].low, ranges[1].high, j / 3.0));
            box = kw_box_with(box, kw_surface_point(s->surface, at));
        }
    kw_conversion made = {0};
    kw_status status =
        kw_surface_to_spline(s->surface, ranges, KW_KEEP_SHAPE,
                             kw_fit_tolerance(kw_box_diagonal(box)), &made, &r->cause);
    const char *what = s->surface->kind == KW_SURFACE_OFFSET  ? "an offset surface"
                       : s->surface->kind == KW_SURFACE_RULED ? "a ruled surface"
                                                              : "a surface";
    kw_surface *surface = kw_surface_spline(r->arena, kw_restater_adopt(r, status, &made, what));
    if (!surface)
        return false;
    kw_changes_tally(r->changes, KW_CHANGE_RESTATED, made.deviation <= KW_ROUNDING_MOVE,
                     "surfaces of other kinds, as exact splines");
    surface->id = s->surface->id;
    s->surface = surface;
    s->same_parameters &= made.same_parameters;
    return settle_spline(r, s);
}

static void turn_half(kw_vec3 *first, kw_vec3 *second) {
    *first = kw_scale(-1, *first);
    *second = kw_scale(-1, *second);
}

static bool settle_cone(kw_restater *r, kw_stand_in *s) {
    if (s->surface->analytic.slope > 0 && s->surface->analytic.radius >= 0)
        return true;
    kw_surface *cone = copy_of(r, s);
    if (!cone)
        return false;
    kw_transform *frame = &cone->analytic.frame;
    kw_uv_map map = kw_uv_scaling(1, 1);
    if (cone->analytic.slope < 0) {
        turn_half(&frame->y, &frame->z);
        cone->analytic.slope = -cone->analytic.slope;
        map = kw_uv_scaling(-1, -1);
    }
    if (cone->analytic.slope == 0) {
        cone->kind = KW_SURFACE_CYLINDER;
    } else if (cone->analytic.radius < 0) {
        map.shift[1] = cone->analytic.radius / cone->analytic.slope;
        frame->origin = kw_add_scaled(frame->origin, -map.shift[1], frame->z);
        cone->analytic.radius = 0;
    }
    return swap_for(s, cone, map);
}

/* A torus that reaches its axis is two sheets, and a face lies on one: an arc, revolved. */
static bool settle_torus(kw_restater *r, kw_stand_in *s) {
    if (s->surface->analytic.radius < 0) {
        kw_surface *torus = copy_of(r, s);
        if (!torus)
            return false;
        turn_half(&torus->analytic.frame.x, &torus->analytic.frame.y);
        torus->analytic.radius = -torus->analytic.radius;
        swap_for(s, torus, (kw_uv_map){.scale = {1, -1}, .shift = {0, KW_PI}});
    }
    const kw_transform *frame = &s->surface->analytic.frame;
    double major = s->surface->analytic.radius, minor = s->surface->analytic.minor;
    kw_interval used;
    if (major > minor)
        return true;
    if (!face_bounds(r, s, 1, &used))
        return false;
    double middle = (used.low + used.high) / 2, half = acos(-major / minor);
    bool outer = major + minor * cos(middle) > 0;
    if (outer && major > 0 && r->form->spindle_tori)
        return true;
    double centre = kw_nearest_period(outer ? 0 : KW_PI, KW_TURN, middle);
    half = outer ? half : KW_PI - half;
    kw_transform plane = {frame->x, frame->z, kw_scale(-1, frame->y),
                          kw_add_scaled(frame->origin, major, frame->x)};
    kw_curve *arc = kw_curve_conic(r->arena, KW_CURVE_CIRCLE, &plane, minor, minor);
    if (arc)
        arc->range = (kw_interval){centre - half, centre + half};
    kw_surface *sheet = kw_surface_revolution(r->arena, arc, frame->origin, frame->z);
    if (!arc || !swap_for(s, sheet, kw_uv_scaling(1, 1)))
        return false;
    sheet->range[1] = arc->range;
    kw_changes_tally(r->changes, KW_CHANGE_RESTATED, 1,
                     "tori that reach their axis, as surfaces of revolution");
    return true;
}

/* The plain curve for a range of a sweep's own, with the map of its parameter in direction d. */
static const kw_curve *plain_profile(kw_restater *r, kw_stand_in *s, const kw_curve *curve, int d,
                                     kw_interval range, kw_uv_map *map) {
    const kw_curve *basis = curve;
    while (basis->kind == KW_CURVE_TRIMMED ||
           (basis->kind == KW_CURVE_COMPOSITE && basis->composite.count == 1))
        basis =
            basis->kind == KW_CURVE_TRIMMED ? basis->trimmed.basis : basis->composite.members[0];
    r->pieces.count = 0;
    if (basis->kind <= KW_CURVE_PARABOLA &&
        !kw_restate_pieces(r, curve, (kw_stretch){range.low, range.high}))
        return NULL;
    if (r->pieces.count == 1) {
        kw_plain_piece piece = r->pieces.items[0];
        kw_interval own = piece.curve->range;
        if (own.low != range.low || own.high != range.high || piece.reversed) {
            map->scale[d] = (piece.reversed ? -1 : 1) * kw_width(own) / kw_width(range);
            map->shift[d] = (piece.reversed ? own.high : own.low) - map->scale[d] * range.low;
        }
        s->same_parameters &= basis->kind == piece.curve->kind;
        return piece.curve;
    }
    bool same_parameters;
    const kw_curve *spline = kw_restate_as_spline(r, curve, range, &same_parameters);
    s->same_parameters &= same_parameters;
    kw_curve *copy = spline ? kw_arena_copy(r->arena, spline, 1, sizeof *spline) : NULL;
    if (copy)
        copy->spline = kw_restate_spline(r, spline->spline, spline->id);
    return copy && copy->spline ? copy : NULL;
}

static bool settle_sweep(kw_restater *r, kw_stand_in *s, unsigned allowed) {
    bool turned = s->surface->kind == KW_SURFACE_REVOLUTION;
    int d = turned;
    kw_interval ranges[] = {s->surface->range[0], s->surface->range[1]};
    for (int i = 0; i < 2; i++)
        if (!isfinite(kw_width(ranges[i])) && (i == d || !r->form->endless_sweeps) &&
            !range_for_face(r, s, i, &ranges[i]))
            return false;
    kw_uv_map map = kw_uv_scaling(1, 1);
    const kw_curve *profile =
        plain_profile(r, s, turned ? s->surface->revolution.curve : s->surface->extrusion.curve, d,
                      ranges[d], &map);
    kw_surface *sweep = profile ? copy_of(r, s) : NULL;
    if (!sweep || !swap_for(s, sweep, map))
        return false;
    *(turned ? &sweep->revolution.curve : &sweep->extrusion.curve) = profile;
    sweep->range[d] = profile->range;
    sweep->range[1 - d] = ranges[1 - d];
    sweep->period[d] = profile->period;
    kw_surface *named = r->form->name_sweeps ? kw_named_sweep(r->arena, sweep, &map) : NULL;
    if (!named)
        return !r->arena->failed;
    kw_changes_tally(r->changes, KW_CHANGE_RESTATED, 1,
                     "swept surfaces, as the cylinders, cones, spheres or tori that they are");
    return swap_for(s, named, map) && settle(r, s, allowed);
}

static bool settle_offset(kw_restater *r, kw_stand_in *s) {
    kw_surface *basis = kw_arena_copy(r->arena, s->surface->offset.basis, 1, sizeof *basis);
    if (!basis)
        return false;
    basis->range[0] = s->surface->range[0];
    basis->range[1] = s->surface->range[1];
    kw_stand_in inner = {basis, s->map, s->same_parameters};
    /* An offset would magnify the error in a fitted basis's normals, so it is fitted itself. */
    kw_changes *changes = r->changes, trial = {0};
    r->changes = &trial;
    bool settled = settle(r, &inner, r->form->offset_bases | KW_ANALYTIC_SURFACES);
    bool fitted = trial.list.count > 0;
    r->changes = changes;
    if (!fitted)
        kw_changes_add_all(changes, &trial);
    kw_changes_clear(&trial);
    if (!settled || fitted)
        return settled && make_spline(r, s);
    double distance = s->surface->offset.distance;
    distance = kw_uv_map_flips(&inner.map) == kw_uv_map_flips(&s->map) ? distance : -distance;
    kw_surface *offset = kw_named_offset(r->arena, inner.surface, distance);
    if (!offset && inner.surface->kind != KW_SURFACE_SPLINE &&
        !(r->form->offset_bases & KW_KIND(inner.surface->kind)))
        return make_spline(r, s);
    offset = offset ? offset : kw_surface_offset(r->arena, inner.surface, distance);
    if (!offset)
        return false;
    offset->id = s->surface->id;
    *s = (kw_stand_in){offset, inner.map, inner.same_parameters};
    return true;
}

static bool settle(kw_restater *r, kw_stand_in *s, unsigned allowed) {
    kw_surface_kind kind = s->surface->kind;
    if (kind == KW_SURFACE_SPLINE)
        return settle_spline(r, s);
    if (!(allowed & KW_KIND(kind)))
        return make_spline(r, s);
    if (kind == KW_SURFACE_CONE)
        return settle_cone(r, s);
    if (kind == KW_SURFACE_TORUS)
        return settle_torus(r, s);
    if (kind == KW_SURFACE_OFFSET)
        return settle_offset(r, s);
    return !(KW_SWEPT_SURFACES & KW_KIND(kind)) || settle_sweep(r, s, allowed);
}

bool kw_restate_surface(kw_restater *r, kw_stand_in *result) {
    const void **known = kw_lookup_pointer(&r->surfaces, r->face->surface);
    if (!known)
        return kw_restater_out_of_memory(r);
    if (*known) {
        *result = *(const kw_stand_in *)*known;
        return true;
    }
    *result = (kw_stand_in){r->face->surface, kw_uv_scaling(1, 1), true};
    if (!kw_is_identity(&r->by))
        result->surface = kw_surface_transformed(r->arena, result->surface, &r->by, &result->map);
    r->used_domain = false;
    if (!result->surface || !settle(r, result, r->form->surfaces))
        return false;
    /* What was cut to fit this face is of no use to another. */
    if (!r->used_domain)
        *known = kw_arena_copy(&r->scratch, result, 1, sizeof *result);
    return !r->scratch.failed || kw_restater_out_of_memory(r);
}
