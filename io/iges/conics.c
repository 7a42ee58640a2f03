/* Circular and conic arcs: types 100 and 104. Both lie in a plane z = ZT of their own space. */
#include "io/iges/reader.h"
#include "io/input/number.h"

/* In radians: ends this near each other are one point, printed twice with other rounding. */
static const double SAME_ANGLE = 1e-9;
/* The ratio of the two quadratic terms under which a conic is a parabola: by rounding alone, and
 * by coefficients printed to six digits where the form number says that it is one. */
static const double FLAT_RATIO = 1e-14, FLAT_RATIO_IF_STATED = 1e-4;
enum { PARABOLA_FORM = 3 };

/* p x^2 + q y^2 + d x + e y + f = 0, in a frame. */
typedef struct quadratic {
    kw_transform frame;
    double p, q, d, e, f;
} quadratic;

/* Anticlockwise from a start in the first turn, and all the way round if the ends are one. */
static kw_interval sweep(kw_vec3 start, kw_vec3 end) {
    double from = atan2(start.y, start.x), width = atan2(end.y, end.x) - from;
    width += width < 0 ? KW_TURN : 0;
    from += from < -SAME_ANGLE ? KW_TURN : 0;
    bool whole = width < SAME_ANGLE || width > KW_TURN - SAME_ANGLE;
    return (kw_interval){from, from + (whole ? KW_TURN : width)};
}

static kw_curve *placed(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                        kw_curve *curve) {
    kw_transform placement;
    return curve && kw_iges_placement(w, node, space, &placement)
               ? kw_iges_moved(w, curve, &placement)
               : NULL;
}

static kw_vec3 point_at(const kw_iges_node *node, size_t field, double z) {
    return (kw_vec3){kw_iges_real(node, field), kw_iges_real(node, field + 1), z};
}

kw_curve *kw_iges_arc(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    double z = kw_iges_real(node, 1);
    kw_transform frame = kw_identity();
    frame.origin = point_at(node, 2, z);
    kw_vec3 start = kw_sub(point_at(node, 4, z), frame.origin);
    kw_vec3 end = kw_sub(point_at(node, 6, z), frame.origin);
    double radius = kw_length(start);
    if (radius == 0)
        return placed(w, node, space, kw_curve_segment(&w->arena, frame.origin, frame.origin));
    kw_curve *arc = kw_curve_conic(&w->arena, KW_CURVE_CIRCLE, &frame, radius, radius);
    if (arc)
        arc->range = sweep(start, end);
    return placed(w, node, space, arc);
}

/* Turns the axes by at most 45 degrees, so that the term in xy goes. */
static quadratic without_cross_term(const kw_iges_node *node) {
    double a = kw_iges_real(node, 1), b = kw_iges_real(node, 2), c = kw_iges_real(node, 3);
    double d = kw_iges_real(node, 4), e = kw_iges_real(node, 5);
    double angle = b == 0 ? 0 : a == c ? KW_PI / 4 : atan(b / (a - c)) / 2;
    double cs = cos(angle), sn = sin(angle);
    return (quadratic){
        .frame = {{cs, sn, 0}, {-sn, cs, 0}, {0, 0, 1}, {0, 0, kw_iges_real(node, 7)}},
        .p = a * cs * cs + b * cs * sn + c * sn * sn,
        .q = a * sn * sn - b * cs * sn + c * cs * cs,
        .d = d * cs + e * sn,
        .e = e * cs - d * sn,
        .f = kw_iges_real(node, 6)};
}

static quadratic with_axes_swapped(quadratic k) {
    kw_transform frame = {k.frame.y, k.frame.x, kw_scale(-1, k.frame.z), k.frame.origin};
    return (quadratic){frame, k.q, k.p, k.e, k.d, k.f};
}

static void move_origin(kw_transform *frame, double x, double y) {
    frame->origin = kw_map_point(frame, (kw_vec3){x, y, 0});
}

/* For a conic that opens along its frame's x axis: points x into the opening, and y the way that
 * the arc runs. Returns the y of its two ends. */
static kw_interval orient(kw_transform *frame, double opening, const kw_vec3 *ends) {
    bool backwards = kw_in_frame(frame, ends[1]).y < kw_in_frame(frame, ends[0]).y;
    frame->x = kw_scale(copysign(1, opening), frame->x);
    frame->y = kw_scale(backwards ? -1 : 1, frame->y);
    frame->z = kw_cross(frame->x, frame->y);
    return (kw_interval){kw_in_frame(frame, ends[0]).y, kw_in_frame(frame, ends[1]).y};
}

static kw_curve *conic_over(kw_iges_worker *w, kw_iges_node *node, kw_curve_kind kind,
                            const kw_transform *frame, kw_uv axes, kw_interval range) {
    if (!(axes.u > 0 && axes.v > 0 &&
          axes.u + axes.v + kw_length(frame->origin) < KW_LARGEST_NUMBER))
        return kw_iges_fail(w, node,
                            "has coefficients that make no ellipse, parabola or hyperbola");
    if (!(range.low < range.high))
        return kw_iges_fail(w, node, "is an open conic that ends where it starts");
    kw_curve *curve = kw_curve_conic(&w->arena, kind, frame, axes.u, axes.v);
    if (curve)
        curve->range = range;
    return curve;
}

/* q y^2 + d x + e y + f = 0 */
static kw_curve *parabola(kw_iges_worker *w, kw_iges_node *node, quadratic k, const kw_vec3 *ends) {
    double y = -k.e / (2 * k.q), opening = -k.q / k.d;
    move_origin(&k.frame, (k.q * y * y - k.f) / k.d, y);
    kw_interval range = orient(&k.frame, opening, ends);
    return conic_over(w, node, KW_CURVE_PARABOLA, &k.frame, kw_uv_of(fabs(opening), 1), range);
}

/* p x^2 + q y^2 + f = 0, with p and f of opposite signs. */
static kw_curve *hyperbola(kw_iges_worker *w, kw_iges_node *node, quadratic k,
                           const kw_vec3 *ends) {
    kw_uv axes = kw_uv_of(sqrt(-k.f / k.p), sqrt(k.f / k.q));
    kw_interval y = orient(&k.frame, kw_in_frame(&k.frame, ends[0]).x, ends);
    kw_interval range = {atan(y.low / axes.v), atan(y.high / axes.v)};
    return conic_over(w, node, KW_CURVE_SECANT_HYPERBOLA, &k.frame, axes, range);
}

static kw_curve *ellipse(kw_iges_worker *w, kw_iges_node *node, quadratic k, const kw_vec3 *ends) {
    kw_uv axes = kw_uv_of(sqrt(-k.f / k.p), sqrt(-k.f / k.q));
    kw_vec3 on_circle[2];
    for (int i = 0; i < 2; i++) {
        kw_vec3 local = kw_in_frame(&k.frame, ends[i]);
        on_circle[i] = (kw_vec3){local.x / axes.u, local.y / axes.v, 0};
    }
    return conic_over(w, node, KW_CURVE_ELLIPSE, &k.frame, axes, sweep(on_circle[0], on_circle[1]));
}

/* The standard asks for axes along x and y and a centre at the origin, but old files have neither.
 */
kw_curve *kw_iges_conic(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    quadratic k = without_cross_term(node);
    const kw_vec3 ends[] = {point_at(node, 8, k.frame.origin.z),
                            point_at(node, 10, k.frame.origin.z)};
    double flat = node->entry->form == PARABOLA_FORM ? FLAT_RATIO_IF_STATED : FLAT_RATIO;
    if (fabs(k.p) <= flat * fabs(k.q) && k.d != 0)
        return placed(w, node, space, parabola(w, node, k, ends));
    if (fabs(k.q) <= flat * fabs(k.p) && k.e != 0)
        return placed(w, node, space, parabola(w, node, with_axes_swapped(k), ends));
    double x = -k.d / (2 * k.p), y = -k.e / (2 * k.q);
    move_origin(&k.frame, x, y);
    k.f -= k.p * x * x + k.q * y * y;
    if ((k.p > 0) == (k.q > 0))
        return placed(w, node, space, ellipse(w, node, k, ends));
    bool along_x = (k.p > 0) != (k.f > 0);
    return placed(w, node, space, hyperbola(w, node, along_x ? k : with_axes_swapped(k), ends));
}
