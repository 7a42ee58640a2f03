/* The two tests that a triangulation rests on. Coordinates are whole numbers below 2^52, so their
 * differences are exact. */
#ifndef KW_ANALYSIS_MESH_DELAUNAY_PREDICATES_H
#define KW_ANALYSIS_MESH_DELAUNAY_PREDICATES_H

#include "geom/base/vector.h"

/* The squared length of (u, v) is uu u^2 + 2 uv u v + vv v^2. */
typedef struct kw_metric {
    double uu, uv, vv;
} kw_metric;

static inline double kw_metric_square(kw_metric m, double u, double v) {
    return m.uu * u * u + 2 * m.uv * u * v + m.vv * v * v;
}

/* What rounding took from a product, by Dekker's splitting into halves. */
static inline double kw_product_error(double a, double b) {
    const double splitter = 134217729; /* 2^27 + 1 */
    double a_high = splitter * a - (splitter * a - a), a_low = a - a_high;
    double b_high = splitter * b - (splitter * b - b), b_low = b - b_high;
    return a_low * b_low - (((a * b - a_high * b_high) - a_low * b_high) - a_high * b_low);
}

/* 1 if c lies left of the line from a to b, -1 if right, 0 if on it: exactly. Rounding keeps the
 * order of two products or makes them equal, and only then do their errors decide. */
static inline int kw_orientation(kw_uv a, kw_uv b, kw_uv c) {
    double bu = b.u - a.u, bv = b.v - a.v, cu = c.u - a.u, cv = c.v - a.v;
    double left = bu * cv, right = bv * cu;
    if (left == right) {
        left = kw_product_error(bu, cv);
        right = kw_product_error(bv, cu);
    }
    return (left > right) - (left < right);
}

/* Whether d is inside the circle, in this metric, through the anticlockwise a, b and c. It is never
 * wrongly true, so flips cannot cycle; near a tie either diagonal is as good. */
static inline bool kw_surely_in_circle(kw_metric metric, kw_uv a, kw_uv b, kw_uv c, kw_uv d) {
    const kw_uv arms[] = {kw_uv_of(a.u - d.u, a.v - d.v), kw_uv_of(b.u - d.u, b.v - d.v),
                          kw_uv_of(c.u - d.u, c.v - d.v)};
    double determinant = 0, size = 0;
    for (int i = 0; i < 3; i++) {
        kw_uv p = arms[i], q = arms[(i + 1) % 3], r = arms[(i + 2) % 3];
        determinant += kw_metric_square(metric, p.u, p.v) * (q.u * r.v - q.v * r.u);
        size +=
            (metric.uu * p.u * p.u + metric.vv * p.v * p.v) * (fabs(q.u * r.v) + fabs(q.v * r.u));
    }
    return determinant > 1e-12 * size;
}

#endif
