#include "geom/spline/make/make.h"

#include <float.h>

/* A span may be this much over a quarter turn, so that pi printed to seven digits adds no span. */
static const double QUARTER_SLACK = 1e-6;
/* In radians or units of a hyperbola's parameter: 64 turns. */
static const double WIDEST_RANGE = 64 * KW_TURN;

bool kw_is_size(const char *name, double size, kw_error *error) {
    bool good = size > 0 && isfinite(size);
    if (!good)
        kw_error_set(error, KW_ERROR_ARGUMENT, "the %s is %.16g; it must be positive and finite",
                     name, size);
    return good;
}

kw_spline *kw_spline_placed(kw_spline *spline, const kw_transform *place, kw_error *error) {
    if (!place)
        return kw_spline_checked(spline, error);
    return kw_spline_replace(spline, kw_spline_transform(spline, place, error));
}

kw_spline *kw_make_line(kw_vec3 from, kw_vec3 to, kw_error *error) {
    const kw_axis axis = {1, 4, (const double[]){0, 0, 1, 1}};
    const double points[] = {from.x, from.y, from.z, to.x, to.y, to.z};
    return kw_spline_create(1, &axis, 3, 2, points, NULL, error);
}

static kw_spline *quadratic(kw_interval range, kw_vec3 from, kw_vec3 apex, kw_vec3 to,
                            const double *weights, kw_error *error) {
    const double knots[] = {range.low, range.low, range.low, range.high, range.high, range.high};
    const double points[] = {from.x, from.y, from.z, apex.x, apex.y, apex.z, to.x, to.y, to.z};
    return kw_spline_create(1, &(kw_axis){2, 6, knots}, 3, 3, points, weights, error);
}

kw_spline *kw_make_conic(kw_vec3 from, kw_vec3 apex, kw_vec3 to, double weight, kw_error *error) {
    return quadratic((kw_interval){0, 1}, from, apex, to, (const double[]){1, weight, 1}, error);
}

kw_spline *kw_make_parabola(const kw_transform *place, double focal, kw_interval range,
                            kw_error *error) {
    if (!kw_is_size("focal length", focal, error) || kw_range_check(range, error))
        return NULL;
    const double a = range.low, b = range.high;
    return kw_spline_placed(quadratic(range, (kw_vec3){focal * a * a, 2 * focal * a, 0},
                                      (kw_vec3){focal * a * b, focal * (a + b), 0},
                                      (kw_vec3){focal * b * b, 2 * focal * b, 0}, NULL, error),
                            place, error);
}

/* Exact at quarter turns, so that poles and seams close exactly. */
static kw_vec3 on_circle(double angle) {
    static const kw_vec3 QUARTERS[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}};
    double quarters = round(angle / (KW_PI / 2));
    if (fabs(angle) < WIDEST_RANGE &&
        fabs(angle - quarters * (KW_PI / 2)) <= 2 * DBL_EPSILON * fabs(angle))
        return QUARTERS[(unsigned)(int)quarters % 4];
    return (kw_vec3){cos(angle), sin(angle), 0};
}

static kw_vec3 on_hyperbola(double t) {
    return (kw_vec3){cosh(t), sinh(t), 0};
}

/* On either unit conic, the tangents at the ends of a span meet at the ends' mean over c squared,
 * and c is the weight there: the x of the point at half the span's width. */
static kw_spline *central_conic(kw_vec3 (*point_at)(double), double a, double b, kw_interval range,
                                kw_error *error) {
    if (!kw_is_size("first radius", a, error) || !kw_is_size("second radius", b, error) ||
        kw_range_check(range, error))
        return NULL;
    if (kw_width(range) > WIDEST_RANGE) {
        kw_error_set(error, KW_ERROR_LIMIT,
                     "the range %.16g to %.16g is wider than the limit of %g", range.low,
                     range.high, WIDEST_RANGE);
        return NULL;
    }
    const size_t spans = (size_t)kw_max(ceil(kw_width(range) / (KW_PI / 2) - QUARTER_SLACK), 1);
    kw_spline *conic = kw_spline_blank(1, &(kw_axis){2, 2 * spans + 4, NULL}, 3, true, error);
    if (!conic)
        return NULL;
    const double step = kw_width(range) / (double)spans;
    double *knots = kw_spline_knots(conic, 0);
    kw_vec3 last = {0};
    for (size_t i = 0; i <= spans; i++) {
        double t = i == spans ? range.high : range.low + (double)i * step;
        kw_vec3 unit = point_at(t), point = {a * unit.x, b * unit.y, 0};
        knots[2 * i + 1] = knots[2 * i + 2] = t;
        kw_store3(conic->points + 6 * i, point);
        conic->weights[2 * i] = 1;
        if (i > 0) {
            kw_store3(conic->points + 6 * i - 3,
                      kw_scale(1 / (1 + point_at(step).x), kw_add(last, point)));
            conic->weights[2 * i - 1] = point_at(step / 2).x;
        }
        last = point;
    }
    knots[0] = range.low;
    knots[2 * spans + 3] = range.high;
    if (point_at == on_circle && fabs(kw_width(range) - KW_TURN) <= 4 * DBL_EPSILON * KW_TURN)
        kw_copy_control_point(conic, 2 * spans, conic, 0);
    return conic;
}

kw_spline *kw_make_ellipse(const kw_transform *place, double a, double b, kw_interval angles,
                           kw_error *error) {
    return kw_spline_placed(central_conic(on_circle, a, b, angles, error), place, error);
}

kw_spline *kw_make_hyperbola(const kw_transform *place, double a, double b, kw_interval range,
                             kw_error *error) {
    return kw_spline_placed(central_conic(on_hyperbola, a, b, range, error), place, error);
}

kw_spline *kw_make_arc(const kw_transform *place, double radius, kw_interval angles,
                       kw_error *error) {
    if (!kw_is_size("radius", radius, error))
        return NULL;
    return kw_make_ellipse(place, radius, radius, angles, error);
}

kw_spline *kw_make_circle(const kw_transform *place, double radius, kw_error *error) {
    return kw_make_arc(place, radius, (kw_interval){0, KW_TURN}, error);
}
