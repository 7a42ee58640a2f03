/* Surfaces of every kind behind one evaluation call; the conventions of curve.h hold here too.
 *
 * A kind has one parameterisation for all formats. What a file's own parameters were is kept in
 * its kw_entity. The normal of a surface is Su x Sv. */
#ifndef KW_GEOM_SHAPE_SURFACE_H
#define KW_GEOM_SHAPE_SURFACE_H

#include "geom/shape/closure.h"
#include "geom/shape/curve.h"
#include "geom/spline/partials.h"

/* With C, x, y, z the frame, and e = x cos u + y sin u: */
typedef enum kw_surface_kind {
    KW_SURFACE_SPLINE,     /* of dimension 3 */
    KW_SURFACE_PLANE,      /* C + u x + v y */
    KW_SURFACE_CYLINDER,   /* C + radius e + v z */
    KW_SURFACE_CONE,       /* C + (radius + slope v) e + v z */
    KW_SURFACE_SPHERE,     /* C + radius (e cos v + z sin v) */
    KW_SURFACE_TORUS,      /* C + (radius + minor cos v) e + minor z sin v; any radius */
    KW_SURFACE_EXTRUSION,  /* curve(u) + v direction */
    KW_SURFACE_REVOLUTION, /* curve(v) turned by u about z */
    KW_SURFACE_RULED,      /* from rail 0 at v = 0 to rail 1 at v = 1; u = 0 to 1 spans each rail */
    KW_SURFACE_OFFSET,     /* basis + distance times its unit normal */
    KW_SURFACE_TRANSFORMED /* under a transform that its own kind cannot absorb */
} kw_surface_kind;

struct kw_surface {
    kw_surface_kind kind;
    int64_t id;           /* of the entity in the file, which copies keep; -1 if it has none */
    kw_interval range[2]; /* infinite if it has no end; may be narrower than the natural one */
    double period[2];     /* of the whole surface, whatever its range; 0 if it does not close */
    union {
        const kw_spline *spline;
        struct {
            kw_transform frame;
            double radius, slope, minor;
        } analytic;
        struct {
            const kw_curve *curve;
            kw_vec3 direction;
        } extrusion;
        struct {
            const kw_curve *curve;
            kw_transform frame;
        } revolution;
        struct {
            const kw_curve *rails[2];
        } ruled;
        struct {
            const kw_surface *basis;
            double distance;
        } offset;
        struct {
            const kw_surface *basis;
            kw_transform transform;
        } transformed;
    };
};

/* A change of parameters: new[d] = scale[d] * old[swap ? 1 - d : d] + shift[d]. */
typedef struct kw_uv_map {
    double scale[2], shift[2];
    bool swap;
} kw_uv_map;

static inline kw_uv_map kw_uv_scaling(double u, double v) {
    return (kw_uv_map){.scale = {u, v}};
}

kw_uv kw_uv_map_apply(const kw_uv_map *map, kw_uv uv);
/* `inner` acts first. */
kw_uv_map kw_uv_map_compose(const kw_uv_map *outer, const kw_uv_map *inner);
/* Whether it turns Su x Sv, and the sense of every loop, around. */
bool kw_uv_map_flips(const kw_uv_map *map);
/* The same map, for kw_curve_transformed on a curve in the old parameters. */
kw_transform kw_uv_map_transform(const kw_uv_map *map);

static inline bool kw_surface_is_analytic(const kw_surface *surface) {
    return surface->kind >= KW_SURFACE_PLANE && surface->kind <= KW_SURFACE_TORUS;
}

/* Whether the surface's range goes all the way round in this direction. */
static inline bool kw_surface_wraps(const kw_surface *surface, int direction) {
    return kw_is_whole_period(surface->range[direction], surface->period[direction]);
}

/* Each of these gives the surface its natural ranges and periods, and no id. */
kw_surface *kw_surface_spline(kw_arena *arena, const kw_spline *spline);
kw_surface *kw_surface_plane(kw_arena *arena, const kw_transform *frame);
kw_surface *kw_surface_cylinder(kw_arena *arena, const kw_transform *frame, double radius);
/* Both nappes. The slope is the tangent of the half angle. */
kw_surface *kw_surface_cone(kw_arena *arena, const kw_transform *frame, double radius,
                            double slope);
kw_surface *kw_surface_sphere(kw_arena *arena, const kw_transform *frame, double radius);
/* The whole turn in v. To keep one sheet of a torus that crosses its axis, narrow range[1] and
 * clear period[1]. */
kw_surface *kw_surface_torus(kw_arena *arena, const kw_transform *frame, double radius,
                             double minor);
kw_surface *kw_surface_extrusion(kw_arena *arena, const kw_curve *curve, kw_vec3 direction);
kw_surface *kw_surface_revolution(kw_arena *arena, const kw_curve *curve, kw_vec3 origin,
                                  kw_vec3 axis);
kw_surface *kw_surface_ruled(kw_arena *arena, const kw_curve *first, const kw_curve *second);
kw_surface *kw_surface_offset(kw_arena *arena, const kw_surface *basis, double distance);

/* A copy under any affine transform, with the same id. Frames stay orthonormal and right-handed, so
 * parameters can change: *map takes the old ones to the new. A face keeps its outside if it is
 * reversed when exactly one of kw_uv_map_flips(map) and "the transform mirrors" holds. */
kw_surface *kw_surface_transformed(kw_arena *arena, const kw_surface *surface,
                                   const kw_transform *by, kw_uv_map *map);

/* Writes kw_partial_count(2, order) partials (KW_S, KW_SU, ...), for an order up to KW_MAX_ORDER.
 * NULL sides are KW_RIGHT. Past its range a closed direction wraps and an open one extends. What is
 * undefined, such as an offset's derivatives at a pole, is NaN. Allocates nothing. */
void kw_surface_eval(const kw_surface *surface, kw_uv uv, const kw_side *sides, int order,
                     kw_vec3 *partials);

kw_vec3 kw_surface_point(const kw_surface *surface, kw_uv uv);

/* As kw_curve_next_break and kw_curve_steps, along one direction. */
double kw_surface_next_break(const kw_surface *surface, int direction, double t);
int kw_surface_steps(const kw_surface *surface, int direction, double width);

/* Rising parameters across a finite range: both ends, every break, and the steps of each piece.
 *
 *     for (kw_ticks ticks = kw_curve_ticks(curve, range); kw_ticks_next(&ticks);)
 *         use(ticks.t); */
typedef struct kw_ticks {
    double t;
    bool at_break; /* or at an end */

    const kw_curve *curve;
    const kw_surface *surface;
    int direction, step, steps;
    kw_interval piece;
    double end;
} kw_ticks;

kw_ticks kw_curve_ticks(const kw_curve *curve, kw_interval range);
kw_ticks kw_surface_ticks(const kw_surface *surface, int direction, kw_interval range);
bool kw_ticks_next(kw_ticks *ticks);

#endif
