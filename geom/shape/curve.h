/* Curves of every kind behind one evaluation call. Lengths are millimetres and angles radians,
 * whatever the file used. A curve in a surface's parameters has (u, v) as its x and y.
 *
 * Curves live in an arena, and do not change once their reader is done with them. Functions that
 * make one return NULL when memory runs out or when given a NULL curve, so calls can be chained. */
#ifndef KW_GEOM_SHAPE_CURVE_H
#define KW_GEOM_SHAPE_CURVE_H

#include "geom/base/transform.h"
#include "geom/spline/spline.h"

/* Readers refuse geometry that is built on geometry to a greater depth. */
enum { KW_MAX_SHAPE_DEPTH = 32 };

typedef struct kw_surface kw_surface;
typedef struct kw_curve kw_curve;

/* Conics lie in their frame's xy plane, at these x and y. */
typedef enum kw_curve_kind {
    KW_CURVE_SPLINE,           /* of dimension 3; a polyline is one of degree 1 */
    KW_CURVE_LINE,             /* origin + t direction */
    KW_CURVE_CIRCLE,           /* a cos t, b sin t, with a = b */
    KW_CURVE_ELLIPSE,          /* a cos t, b sin t; either may be the larger */
    KW_CURVE_HYPERBOLA,        /* a cosh t, b sinh t */
    KW_CURVE_SECANT_HYPERBOLA, /* a sec t, b tan t */
    KW_CURVE_PARABOLA,         /* a t^2, b t */
    KW_CURVE_TRIMMED,          /* basis(start + rate t); a negative rate runs backwards */
    KW_CURVE_COMPOSITE,        /* its members end to end, each shifted in parameter, not scaled */
    KW_CURVE_OFFSET,           /* basis + distance unit(reference x tangent) */
    KW_CURVE_ON_SURFACE,       /* surface(pcurve(t)) */
    KW_CURVE_TRANSFORMED       /* under a transform that its own kind cannot absorb */
} kw_curve_kind;

struct kw_curve {
    kw_curve_kind kind;
    int64_t id;        /* of the entity in the file, which copies keep; -1 if it has none */
    kw_interval range; /* infinite if it has no end; may be narrower than a spline's domain */
    double period;     /* of the whole curve, whatever its range; 0 if it does not close */
    union {
        const kw_spline *spline;
        struct {
            kw_vec3 origin, direction;
        } line;
        struct {
            kw_transform frame;
            double a, b;
        } conic;
        struct {
            const kw_curve *basis;
            double start, rate;
        } trimmed;
        struct {
            const kw_curve *const *members;
            const double *breaks; /* member i runs from breaks[i] to breaks[i + 1] */
            size_t count;
        } composite;
        struct {
            const kw_curve *basis;
            kw_vec3 reference;
            double distance;
            const kw_curve *law; /* if not NULL, its x at t multiplies the distance */
        } offset;
        struct {
            const kw_surface *surface;
            const kw_curve *pcurve;
        } on_surface;
        struct {
            const kw_curve *basis;
            kw_transform transform;
        } transformed;
    };
};

/* Each of these gives the curve its natural range and period, and no id. */
kw_curve *kw_curve_spline(kw_arena *arena, const kw_spline *spline);
kw_curve *kw_curve_line(kw_arena *arena, kw_vec3 origin, kw_vec3 direction);
/* A line with the range 0 to 1. */
kw_curve *kw_curve_segment(kw_arena *arena, kw_vec3 from, kw_vec3 to);
/* A spline over 0 to count - 1, for at least two points. */
kw_curve *kw_curve_polyline(kw_arena *arena, const kw_vec3 *points, size_t count);
kw_curve *kw_curve_conic(kw_arena *arena, kw_curve_kind kind, const kw_transform *frame, double a,
                         double b);
/* Runs along the basis from one of its parameters to another, which may be the lower, or lie past
 * the seam of a closed basis. Its own parameter runs from 0 to their distance. */
kw_curve *kw_curve_trimmed(kw_arena *arena, const kw_curve *basis, double from, double to);
/* At least one member, each of finite range. Starts at parameter 0; the array is copied. */
kw_curve *kw_curve_composite(kw_arena *arena, const kw_curve *const *members, size_t count);
kw_curve *kw_curve_offset(kw_arena *arena, const kw_curve *basis, kw_vec3 reference,
                          double distance);
kw_curve *kw_curve_on_surface(kw_arena *arena, const kw_surface *surface, const kw_curve *pcurve);

/* A copy under any affine transform, with the same parameters and id. */
kw_curve *kw_curve_transformed(kw_arena *arena, const kw_curve *curve, const kw_transform *by);

/* Writes the point and `order` derivatives, for an order up to KW_MAX_ORDER. Past its range a
 * closed curve wraps and an open one extends. Allocates nothing. */
void kw_curve_eval(const kw_curve *curve, double t, kw_side side, int order, kw_vec3 *derivatives);

kw_vec3 kw_curve_point(const kw_curve *curve, double t);

/* At either end of a range, the side that lies inside it; elsewhere the side given. */
static inline kw_side kw_side_within(kw_interval range, double t, kw_side side) {
    return t == range.low ? KW_RIGHT : t == range.high ? KW_LEFT : side;
}

/* A composite curve's breaks as an axis, whose span i is member i. */
static inline kw_axis kw_composite_axis(const kw_curve *curve) {
    return (kw_axis){0, curve->composite.count + 1, curve->composite.breaks};
}

/* The least parameter above t where the curve changes from one analytic piece to the next (a knot,
 * the end of a member, the seam of a closed spline), whatever its range; infinite if none. */
double kw_curve_next_break(const kw_curve *curve, double t);

/* How many equal steps across one piece of this parameter width resolve its shape: 1 for a line,
 * more for higher degrees and wider arcs. */
int kw_curve_steps(const kw_curve *curve, double width);

#endif
