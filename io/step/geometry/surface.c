/* Every kind of surface of ISO 10303-42, with the parameters that it defines. */
#include "io/step/geometry/node.h"
#include "io/step/geometry/place.h"
#include "io/step/report.h"

/* Returns NULL with no fault only when memory runs out. */
typedef kw_surface *surface_reader(step_worker *w, const step_instance *in, step_node *node);

static double radius_at(step_worker *w, const step_instance *in, int attribute, const char *what) {
    double radius = kw_step_length_at(w, in, attribute, what);
    if (!(radius > 0))
        kw_step_fail(w, in->ref, "has the %s %g; it must be positive", what,
                     radius / step_units_in(w)->length);
    return radius;
}

static kw_surface *plane(step_worker *w, const step_instance *in, step_node *node) {
    kw_transform frame = step_frame_at(w, in, 1);
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->length, step_units_in(w)->length));
    return kw_surface_plane(&w->arena, &frame);
}

static kw_surface *cylinder(step_worker *w, const step_instance *in, step_node *node) {
    kw_transform frame = step_frame_at(w, in, 1);
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->angle, step_units_in(w)->length));
    return kw_surface_cylinder(&w->arena, &frame, radius_at(w, in, 2, "radius"));
}

static kw_surface *cone(step_worker *w, const step_instance *in, step_node *node) {
    kw_transform frame = step_frame_at(w, in, 1);
    double radius = kw_step_length_at(w, in, 2, "radius");
    double written = step_real_at(w, in, 3, "half angle"),
           angle = written * step_units_in(w)->angle;
    /* No cone opens by a right angle or more, so a writer that says so means degrees. */
    if (step_units_in(w)->angle == 1 && angle >= KW_PI / 2 && angle < 90) {
        angle *= KW_DEGREE;
        kw_step_report(w, KW_NOTE_WARNING, in->ref,
                       "has a half angle too large for radians, which is read as degrees");
    }
    if (!(fabs(angle) < KW_PI / 2) || (angle == 0 && radius == 0))
        kw_step_fail(w, in->ref, "has the half angle %g; it must be between 0 and a right angle",
                     written);
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->angle, step_units_in(w)->length));
    return kw_surface_cone(&w->arena, &frame, radius, tan(angle));
}

static kw_surface *sphere(step_worker *w, const step_instance *in, step_node *node) {
    kw_transform frame = step_frame_at(w, in, 1);
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->angle, step_units_in(w)->angle));
    return kw_surface_sphere(&w->arena, &frame, radius_at(w, in, 2, "radius"));
}

/* A negative major radius is kept: Su x Sv then points as its writers mean it to. */
static kw_surface *torus(step_worker *w, const step_instance *in, step_node *node) {
    kw_transform frame = step_frame_at(w, in, 1);
    double major = kw_step_length_at(w, in, 2, "major radius");
    double minor = radius_at(w, in, 3, "minor radius");
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->angle, step_units_in(w)->angle));
    kw_surface *surface = kw_surface_torus(&w->arena, &frame, major, minor);
    if (surface && in->type == STEP_DEGENERATE_TOROIDAL_SURFACE && fabs(major) < minor) {
        double axis = acos(-major / minor);
        node->flipped = !kw_step_flag(w, in, 4, "choice of sheet");
        surface->range[1] =
            node->flipped ? (kw_interval){axis, KW_TURN - axis} : (kw_interval){-axis, axis};
        surface->period[1] = 0;
    }
    return surface;
}

static kw_surface *extrusion(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *swept = step_curve_at(w, in, 1, "swept curve");
    kw_vec3 direction = kw_step_vector(w, in, 2, "direction");
    if (!swept)
        return NULL;
    node->map = swept->map;
    return kw_surface_extrusion(&w->arena, swept->curve, direction);
}

static kw_surface *revolution(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *swept = step_curve_at(w, in, 1, "swept curve");
    kw_transform axis = step_frame_at(w, in, 2);
    if (!swept)
        return NULL;
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->angle, step_map_of(swept).scale[0]));
    return kw_surface_revolution(&w->arena, swept->curve, axis.origin, axis.z);
}

static kw_surface *spline(step_worker *w, const step_instance *in, step_node *node) {
    (void)node;
    return kw_surface_spline(&w->arena, kw_step_spline(w, in));
}

/* Narrows one direction, and gives the map a parameter that runs from 0 at the first trim. */
static void trim(step_worker *w, const step_instance *in, int d, kw_surface *surface,
                 kw_uv_map *map) {
    double from = map->scale[d] * step_real_at(w, in, 2 + 2 * d, "trim") + map->shift[d];
    double to = map->scale[d] * step_real_at(w, in, 3 + 2 * d, "trim") + map->shift[d];
    double sense = kw_step_flag(w, in, 6 + d, "sense") == (map->scale[d] > 0) ? 1 : -1;
    if (!kw_surface_wraps(surface, d)) {
        from = kw_clamp(from, surface->range[d]);
        to = kw_clamp(to, surface->range[d]);
    } else {
        to = kw_step_unwrapped(from, to, sense, surface->period[d]);
    }
    if (!(fabs(to - from) > 0 && isfinite(to - from)))
        kw_step_fail(w, in->ref, "is trimmed to nothing in %s", kw_direction_name(d));
    surface->range[d] = kw_between(from, to);
    map->scale[d] = copysign(map->scale[d], to - from);
    map->shift[d] = from;
}

/* The copy keeps the id of its basis, whose knots it has. */
static kw_surface *rectangle(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *basis = step_surface_at(w, in, 1, "basis surface");
    kw_surface *surface =
        basis ? kw_arena_copy(&w->arena, basis->surface, 1, sizeof *surface) : NULL;
    if (!surface)
        return NULL;
    kw_uv_map before = step_map_of(basis), after = before;
    for (int d = 0; d < 2; d++)
        trim(w, in, d, surface, &after);
    node->flipped = basis->flipped != (kw_uv_map_flips(&before) != kw_uv_map_flips(&after));
    kw_step_set_map(w, node, after);
    return surface;
}

static kw_surface *offset(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *basis = step_surface_at(w, in, 1, "basis surface");
    double distance = kw_step_length_at(w, in, 2, "distance");
    if (!basis)
        return NULL;
    node->map = basis->map;
    node->flipped = basis->flipped;
    return kw_surface_offset(&w->arena, basis->surface, basis->flipped ? -distance : distance);
}

static kw_surface *replica(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *parent = step_surface_at(w, in, 1, "parent surface");
    kw_transform by = step_operator_at(w, in, 2);
    if (!parent)
        return NULL;
    kw_uv_map moved, before = step_map_of(parent);
    size_t reserved = w->arena.reserved;
    kw_surface *surface = kw_surface_transformed(&w->arena, parent->surface, &by, &moved);
    kw_step_spend(w, w->arena.reserved - reserved);
    kw_step_set_map(w, node, kw_uv_map_compose(&moved, &before));
    node->flipped = parent->flipped != kw_uv_map_flips(&moved);
    return surface;
}

static surface_reader *reader_of(step_type type) {
    static const struct {
        step_type type;
        surface_reader *read;
    } READERS[] = {
        {STEP_PLANE, plane},
        {STEP_CYLINDRICAL_SURFACE, cylinder},
        {STEP_B_SPLINE_SURFACE, spline},
        {STEP_CONICAL_SURFACE, cone},
        {STEP_SPHERICAL_SURFACE, sphere},
        {STEP_TOROIDAL_SURFACE, torus},
        {STEP_SURFACE_OF_LINEAR_EXTRUSION, extrusion},
        {STEP_SURFACE_OF_REVOLUTION, revolution},
        {STEP_RECTANGULAR_TRIMMED_SURFACE, rectangle},
        {STEP_OFFSET_SURFACE, offset},
        {STEP_SURFACE_REPLICA, replica},
    };
    for (size_t i = 0; i < KW_COUNT_OF(READERS); i++)
        if (step_is_a(type, READERS[i].type))
            return READERS[i].read;
    return NULL;
}

void kw_step_build_surface(step_worker *w, const step_instance *in, step_node *node) {
    /* Its boundaries belong to the face that is made of it. */
    if (in->type == STEP_CURVE_BOUNDED_SURFACE) {
        const step_node *basis = step_surface_at(w, in, 1, "basis surface");
        if (basis) {
            node->surface = basis->surface;
            node->map = basis->map;
            node->flipped = basis->flipped;
        }
        return;
    }
    surface_reader *read = reader_of(in->type);
    if (!read) {
        kw_step_fail(w, in->ref, "is a kind of surface that cannot be read");
        return;
    }
    kw_surface *surface = read(w, in, node);
    if (w->fault || !kw_step_got(w, surface) || !surface)
        return;
    if (in->type != STEP_RECTANGULAR_TRIMMED_SURFACE)
        surface->id = step_id(w, in->ref);
    node->surface = surface;
    node->name = kw_step_name(w, in->attributes[0]);
}
