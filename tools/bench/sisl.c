/* The same cases by SISL, where it is installed. */
#include "tools/bench/bench.h"

#ifdef HAVE_SISL
#include <sisl.h>
#include <stdlib.h>

enum { RATIONAL = 2, COPIED = 1 };

static const kw_error FAILED = {KW_ERROR_GEOMETRY, "SISL failed"};

/* A curve or a surface. */
typedef struct peer {
    SISLCurve *curve;
    SISLSurf *surface;
} peer;

static peer peer_of(const kw_spline *spline) {
    const size_t count = kw_spline_point_count(spline);
    double *weighted = calloc(4 * count, sizeof *weighted);
    bench_require(weighted, NULL);
    for (size_t n = 0; n < 4 * count; n++)
        weighted[n] = kw_spline_weights(spline)[n / 4] *
                      (n % 4 < 3 ? kw_spline_points(spline)[n / 4 * 3 + n % 4] : 1);
    const kw_axis *u = kw_spline_axis(spline, 0), *v = kw_spline_axis(spline, 1);
    peer p = {0};
    if (v)
        p.surface = newSurf((int)kw_axis_point_count(u), (int)kw_axis_point_count(v), u->degree + 1,
                            v->degree + 1, (double *)u->knots, (double *)v->knots, weighted,
                            RATIONAL, 3, COPIED);
    else
        p.curve =
            newCurve((int)count, u->degree + 1, (double *)u->knots, weighted, RATIONAL, 3, COPIED);
    free(weighted);
    bench_require(p.curve || p.surface, NULL);
    return p;
}

static double scattered(const void *context) {
    const bench_case *c = context;
    peer p = peer_of(c->spline);
    int spans[2] = {0}, status = 0;
    double sum = 0, normal[3];
    for (size_t n = 0; n < c->count && status >= 0; n++) {
        if (p.curve)
            s1221(p.curve, c->order, c->scattered[n], spans, c->results, &status);
        else
            s1421(p.surface, c->order, c->scattered + 2 * n, spans, spans + 1, c->results, normal,
                  &status);
        sum += bench_sum(c, c->results, 1);
    }
    bench_require(status >= 0, &FAILED);
    if (p.curve)
        freeCurve(p.curve);
    else
        freeSurf(p.surface);
    return sum;
}

/* In tiles of 100 by 10, which leaves room for the normals that SISL also gives. */
static double grid(const void *context) {
    enum { COLUMNS = 100, ROWS = 10, PLACES = COLUMNS * ROWS };
    const bench_case *c = context;
    peer p = peer_of(c->spline);
    int status = 0;
    double sum = 0, *normals = c->results + BENCH_NUMBERS - 3 * PLACES;
    for (size_t j = 0; j + ROWS <= c->side && status >= 0; j += ROWS)
        for (size_t i = 0; i + COLUMNS <= c->side && status >= 0; i += COLUMNS) {
            s1506(p.surface, c->order, COLUMNS, c->ticks + i, ROWS, c->ticks + j, c->results,
                  normals, &status);
            sum += bench_sum(c, c->results, PLACES);
        }
    bench_require(status >= 0, &FAILED);
    freeSurf(p.surface);
    return sum;
}

bench_job *const BENCH_SISL_SCATTERED = scattered;
bench_job *const BENCH_SISL_GRID = grid;
#else
bench_job *const BENCH_SISL_SCATTERED = NULL;
bench_job *const BENCH_SISL_GRID = NULL;
#endif
