/* A spline cut at a site. Each column of its net is reduced, once, to its derivatives across the
 * cut on either side. Those are in turn the control points of the derivatives along a knot line or
 * over a knot plane, so measuring a place there takes a sum along the cut and no more. */
#ifndef KW_ANALYSIS_KNOTS_CUT_H
#define KW_ANALYSIS_KNOTS_CUT_H

#include "analysis/continuity/jump.h"
#include "analysis/knots/rounding.h"
#include "analysis/knots/site.h"

enum { KW_CUT_WIDTH = KW_MAX_DEGREE + 1 };

/* A point or derivative times its weight, and then the weight. */
typedef union kw_quad {
    double at[4];
    /* Every 64-bit processor has vectors of two, and compilers do not find them here unaided. */
    double __attribute__((vector_size(16), aligned(8))) halves[2];
} kw_quad;

typedef struct kw_cut {
    const kw_spline *spline;
    int direction;
    kw_site site;
    kw_rounding rounding;
    bool rational;
    int order;        /* of the derivatives in a column; at least 3 */
    kw_vec3 origin;   /* that the points are taken from, to keep their digits */
    double widths[2]; /* by kw_side, of the span */
    /* By kw_side, as kw_axis_basis writes them, with zeros for orders above the degree. */
    double basis[2][KW_CUT_WIDTH * KW_CUT_WIDTH];
} kw_cut;

/* Whether the weights differ, so that they matter. */
bool kw_is_rational(const kw_spline *spline);

/* Readies a cut whose first five fields are set, for derivatives through `order`, or 3 if that is
 * more. */
void kw_cut_prepare(kw_cut *cut, int order);

/* The quads in a column: derivative k on a side is number side * (order + 1) + k. */
static inline size_t kw_column_size(const kw_cut *cut) {
    return 2 * ((size_t)cut->order + 1);
}

/* The two sides are the same bits through the guaranteed order. */
void kw_cut_column(const kw_cut *cut, size_t column, kw_quad *quads);

/* The true derivatives on one side of a column, or of any blend of columns. */
void kw_column_derivatives(const kw_cut *cut, const kw_quad *quads, kw_side side, int order,
                           kw_vec3 *derivatives);

/* The highest order, from `known` up to `most`, through which the sides of a column agree. */
int kw_column_agreement(const kw_cut *cut, const kw_quad *quads, int known, int most);

/* Whether the first derivative of a column vanishes. */
bool kw_column_stalls(const kw_cut *cut, const kw_quad *quads);

/* The jump in the iso-curve that crosses the cut at a blend of columns. `at` has that place's
 * parameters in the other directions. */
kw_jump kw_column_jump(const kw_cut *cut, const kw_quad *quads, const double *at);

/* Adds `factor` times `count` quads to others. */
static inline void kw_quads_add(kw_quad *restrict sums, double factor,
                                const kw_quad *restrict quads, size_t count) {
    for (size_t n = 0; n < count; n++)
        for (int half = 0; half < 2; half++)
            sums[n].halves[half] += factor * quads[n].halves[half];
}

static inline kw_vec3 kw_quad_vector(kw_quad quad) {
    return kw_load3(quad.at);
}

#endif
