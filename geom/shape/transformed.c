/* Copies of curves and surfaces under an affine transform. */
#include "geom/shape/surface.h"

static kw_spline *moved_spline(kw_arena *arena, const kw_spline *spline, const kw_transform *by) {
    kw_spline *copy = kw_spline_clone(arena, spline);
    for (size_t i = copy ? kw_spline_point_count(copy) : 0; i-- > 0;)
        kw_store3(copy->points + 3 * i, kw_map_point(by, kw_load3(copy->points + 3 * i)));
    return copy;
}

/* Keeps x and y, so that a mirror turns z around. */
static kw_transform moved_plane(const kw_transform *frame, const kw_transform *by) {
    kw_transform moved = kw_compose(by, frame);
    return kw_frame(moved.origin, kw_cross(moved.x, moved.y), moved.x);
}

/* Keeps z and x, so that a mirror turns y around. */
static kw_transform moved_axis(const kw_transform *frame, const kw_transform *by) {
    kw_transform moved = kw_compose(by, frame);
    return kw_frame(moved.origin, moved.z, moved.x);
}

static const kw_curve *const *moved_members(kw_arena *arena, const kw_curve *composite,
                                            const kw_transform *by) {
    const kw_curve **members = KW_NEW(arena, const kw_curve *, composite->composite.count);
    for (size_t i = 0; members && i < composite->composite.count; i++) {
        members[i] = kw_curve_transformed(arena, composite->composite.members[i], by);
        if (!members[i])
            return NULL;
    }
    return members;
}

kw_curve *kw_curve_transformed(kw_arena *arena, const kw_curve *curve, const kw_transform *by) {
    kw_curve *copy = curve ? kw_arena_copy(arena, curve, 1, sizeof *curve) : NULL;
    if (!copy || kw_is_identity(by))
        return copy;
    double scale = kw_uniform_scale(by);
    bool conic = curve->kind >= KW_CURVE_CIRCLE && curve->kind <= KW_CURVE_PARABOLA;
    const void *inner = curve;
    if (curve->kind == KW_CURVE_SPLINE) {
        inner = copy->spline = moved_spline(arena, curve->spline, by);
    } else if (curve->kind == KW_CURVE_LINE) {
        copy->line.origin = kw_map_point(by, curve->line.origin);
        copy->line.direction = kw_map_vector(by, curve->line.direction);
    } else if (curve->kind == KW_CURVE_TRIMMED) {
        inner = copy->trimmed.basis = kw_curve_transformed(arena, curve->trimmed.basis, by);
    } else if (curve->kind == KW_CURVE_COMPOSITE) {
        inner = copy->composite.members = moved_members(arena, curve, by);
    } else if (curve->kind == KW_CURVE_TRANSFORMED) {
        copy->transformed.transform = kw_compose(by, &curve->transformed.transform);
    } else if (curve->kind == KW_CURVE_OFFSET && scale > 0) {
        inner = copy->offset.basis = kw_curve_transformed(arena, curve->offset.basis, by);
        copy->offset.reference = kw_map_vector(by, curve->offset.reference);
        copy->offset.distance *= copysign(scale, kw_determinant(by));
    } else if (conic && scale > 0) {
        copy->conic.frame = moved_plane(&curve->conic.frame, by);
        copy->conic.a *= scale;
        copy->conic.b *= scale;
    } else {
        copy->kind = KW_CURVE_TRANSFORMED;
        copy->transformed.basis = curve;
        copy->transformed.transform = *by;
    }
    return inner ? copy : NULL;
}

static kw_uv_map move_analytic(kw_surface *surface, const kw_transform *by, double scale) {
    surface->analytic.radius *= scale;
    surface->analytic.minor *= scale;
    if (surface->kind == KW_SURFACE_PLANE) {
        surface->analytic.frame = moved_plane(&surface->analytic.frame, by);
        return kw_uv_scaling(scale, scale);
    }
    surface->analytic.frame = moved_axis(&surface->analytic.frame, by);
    bool straight = surface->kind == KW_SURFACE_CYLINDER || surface->kind == KW_SURFACE_CONE;
    return kw_uv_scaling(copysign(1, kw_determinant(by)), straight ? scale : 1);
}

kw_surface *kw_surface_transformed(kw_arena *arena, const kw_surface *surface,
                                   const kw_transform *by, kw_uv_map *map) {
    *map = kw_uv_scaling(1, 1);
    kw_surface *copy = surface ? kw_arena_copy(arena, surface, 1, sizeof *surface) : NULL;
    if (!copy || kw_is_identity(by))
        return copy;
    double scale = kw_uniform_scale(by), handed = copysign(1, kw_determinant(by));
    const void *inner = surface;
    if (surface->kind == KW_SURFACE_SPLINE) {
        inner = copy->spline = moved_spline(arena, surface->spline, by);
    } else if (surface->kind == KW_SURFACE_EXTRUSION) {
        inner = copy->extrusion.curve = kw_curve_transformed(arena, surface->extrusion.curve, by);
        copy->extrusion.direction = kw_map_vector(by, surface->extrusion.direction);
    } else if (surface->kind == KW_SURFACE_RULED) {
        for (int r = 0; r < 2 && inner; r++)
            inner = copy->ruled.rails[r] = kw_curve_transformed(arena, surface->ruled.rails[r], by);
    } else if (surface->kind == KW_SURFACE_TRANSFORMED) {
        copy->transformed.transform = kw_compose(by, &surface->transformed.transform);
    } else if (scale == 0) {
        copy->kind = KW_SURFACE_TRANSFORMED;
        copy->transformed.basis = surface;
        copy->transformed.transform = *by;
    } else if (surface->kind == KW_SURFACE_REVOLUTION) {
        inner = copy->revolution.curve = kw_curve_transformed(arena, surface->revolution.curve, by);
        copy->revolution.frame = moved_axis(&surface->revolution.frame, by);
        *map = kw_uv_scaling(handed, 1);
    } else if (surface->kind == KW_SURFACE_OFFSET) {
        inner = copy->offset.basis = kw_surface_transformed(arena, surface->offset.basis, by, map);
        copy->offset.distance *= scale * (kw_uv_map_flips(map) ? -handed : handed);
    } else {
        *map = move_analytic(copy, by, scale);
    }
    for (int d = 0; d < 2; d++)
        copy->range[d] = kw_between(map->scale[d] * surface->range[d].low,
                                    map->scale[d] * surface->range[d].high);
    return inner ? copy : NULL;
}
