/* Piecewise cubic curves and surfaces in powers of their parameters, types 112 and 114, as
 * B-splines with the same parameters.
 *
 * Each piece becomes a Bezier piece. Two that meet to rounding share their control points at a
 * triple knot; any others keep their own at a quadruple knot, so that the file's gap is measured.
 */
#include "io/iges/reader.h"

enum { ORDER = 4, CURVE_NUMBERS = 3 * ORDER, PATCH_NUMBERS = 3 * ORDER * ORDER, BREAKS = 5 };

/* A share of the largest coordinate: what printing to fifteen digits leaves between two pieces. */
static const double PRINTED_ROUNDING = 1e-13;

/* One piece along a direction. */
typedef struct piece {
    size_t index; /* in the file, where pieces of no width count too */
    kw_interval span;
    bool apart;   /* from the piece before it */
    size_t first; /* control point */
} piece;

/* A curve is a surface with one piece, of order 1, in v. */
typedef struct grid {
    int directions;
    piece *pieces[2];
    size_t counts[2];
    const double *coefficients;
    size_t strides[2];
    kw_vec3 *points; /* a net of 4 or 16 for each piece, first direction fastest */
    double size;
} grid;

static size_t order_in_v(const grid *g) {
    return g->directions == 2 ? ORDER : 1;
}

static kw_vec3 *net_of(const grid *g, size_t i, size_t j) {
    return g->points + (j * g->counts[0] + i) * ORDER * order_in_v(g);
}

static bool list_pieces(kw_iges_worker *w, kw_iges_node *node, grid *g, int d, const double *breaks,
                        size_t count) {
    g->pieces[d] = KW_NEW(&w->scratch, piece, count);
    for (size_t i = 0; g->pieces[d] && i < count; i++) {
        if (breaks[i + 1] < breaks[i])
            return kw_iges_fail(w, node, "has the breakpoint %.16g after %.16g in %s",
                                breaks[i + 1], breaks[i], kw_direction_name(d));
        if (breaks[i + 1] > breaks[i])
            g->pieces[d][g->counts[d]++] = (piece){.index = i, .span = {breaks[i], breaks[i + 1]}};
    }
    if (g->pieces[d] && g->counts[d] == 0)
        return kw_iges_fail(w, node, "has no segment of any width in %s", kw_direction_name(d));
    return g->pieces[d];
}

/* In place, from the coefficients of s^0 to s^3 over 0 <= s <= width. */
static void to_bezier(kw_vec3 *row, size_t stride, double width) {
    kw_vec3 a = row[0], b = kw_scale(width, row[stride]);
    kw_vec3 c = kw_scale(width * width, row[2 * stride]);
    kw_vec3 d = kw_scale(width * width * width, row[3 * stride]);
    row[stride] = kw_add_scaled(a, 1.0 / 3, b);
    row[2 * stride] = kw_add_scaled(a, 1.0 / 3, kw_add_scaled(c, 2, b));
    row[3 * stride] = kw_add(a, kw_add(b, kw_add(c, d)));
}

static void convert_piece(grid *g, size_t i, size_t j) {
    const piece *u = &g->pieces[0][i], *v = &g->pieces[1][j];
    const double *x = g->coefficients + u->index * g->strides[0] + v->index * g->strides[1];
    size_t rows = order_in_v(g), count = ORDER * rows;
    kw_vec3 *net = net_of(g, i, j);
    for (size_t k = 0; k < count; k++)
        net[k] = (kw_vec3){x[k], x[count + k], x[2 * count + k]};
    for (size_t row = 0; row < rows; row++)
        to_bezier(net + ORDER * row, 1, kw_width(u->span));
    for (size_t column = 0; rows > 1 && column < ORDER; column++)
        to_bezier(net + column, ORDER, kw_width(v->span));
    for (size_t k = 0; k < count; k++)
        g->size = kw_max(g->size, kw_max(fabs(net[k].x), kw_max(fabs(net[k].y), fabs(net[k].z))));
}

static void find_gaps(const grid *g, size_t i, size_t j) {
    const kw_vec3 *net = net_of(g, i, j);
    double allowed = PRINTED_ROUNDING * g->size;
    for (size_t row = 0; i > 0 && row < order_in_v(g); row++)
        g->pieces[0][i].apart |=
            kw_distance(net[ORDER * row], net_of(g, i - 1, j)[ORDER * row + 3]) > allowed;
    for (size_t column = 0; j > 0 && column < ORDER; column++)
        g->pieces[1][j].apart |=
            kw_distance(net[column], net_of(g, i, j - 1)[3 * ORDER + column]) > allowed;
}

/* Returns how many control points the direction has. */
static size_t number_points(const grid *g, int d) {
    piece *pieces = g->pieces[d];
    for (size_t i = 1; i < g->counts[d]; i++)
        pieces[i].first = pieces[i - 1].first + 3 + pieces[i].apart;
    return pieces[g->counts[d] - 1].first + ORDER;
}

static void fill_spline(const grid *g, kw_spline *spline) {
    for (int d = 0; d < g->directions; d++) {
        double *knots = kw_spline_knots(spline, d);
        for (size_t i = 0; i < g->counts[d]; i++) {
            const piece *p = &g->pieces[d][i];
            for (size_t k = 0; k < ORDER; k++) {
                knots[k] = g->pieces[d][0].span.low;
                knots[p->first + ORDER + k] = p->span.high;
            }
        }
    }
    /* A later piece overwrites what it shares, since its start is a number that the file gives. */
    for (size_t j = 0; j < g->counts[1]; j++)
        for (size_t i = 0; i < g->counts[0]; i++)
            for (size_t k = 0; k < ORDER * order_in_v(g); k++) {
                size_t u = g->pieces[0][i].first + k % ORDER, v = g->pieces[1][j].first + k / ORDER;
                kw_store3(spline->points + 3 * (v * spline->counts[0] + u), net_of(g, i, j)[k]);
            }
}

static kw_spline *convert(kw_iges_worker *w, grid *g) {
    size_t pieces = g->counts[0] * g->counts[1];
    g->points = pieces ? malloc(pieces * ORDER * order_in_v(g) * sizeof *g->points) : NULL;
    if (!kw_iges_allocated(w, g->points))
        return NULL;
    for (size_t j = 0; j < g->counts[1]; j++)
        for (size_t i = 0; i < g->counts[0]; i++)
            convert_piece(g, i, j);
    for (size_t j = 0; j < g->counts[1]; j++)
        for (size_t i = 0; i < g->counts[0]; i++)
            find_gaps(g, i, j);
    size_t counts[] = {number_points(g, 0), number_points(g, 1)};
    kw_spline *spline = kw_spline_alloc(&w->arena, g->directions, (int[]){3, 3}, counts, 3, false);
    if (spline)
        fill_spline(g, spline);
    free(g->points);
    return spline;
}

static bool has_segments(kw_iges_worker *w, kw_iges_node *node, double count) {
    return (count >= 1 && count == floor(count)) ||
           kw_iges_fail(w, node, "has %.15g segments", count);
}

kw_curve *kw_iges_polynomial_curve(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    if (!kw_iges_load(w, node) || !kw_iges_has_numbers(w, node, BREAKS))
        return NULL;
    const double *fields = w->record.fields.items;
    if (!has_segments(w, node, fields[4]) ||
        !kw_iges_has_numbers(w, node, BREAKS + 1 + (1 + CURVE_NUMBERS) * fields[4]))
        return NULL;
    size_t count = (size_t)fields[4], start = BREAKS + count + 1;
    piece only = {0};
    grid g = {.directions = 1,
              .pieces[1] = &only,
              .counts[1] = 1,
              .coefficients = fields + start,
              .strides[0] = CURVE_NUMBERS};
    kw_spline *spline = list_pieces(w, node, &g, 0, fields + BREAKS, count) ? convert(w, &g) : NULL;
    /* The derivatives at the end follow the last segment, and say nothing new. */
    if (!spline ||
        !kw_iges_finish_spline(w, node, space, spline, start + (count + 1) * CURVE_NUMBERS))
        return NULL;
    return kw_curve_spline(&w->arena, spline);
}

kw_surface *kw_iges_polynomial_surface(kw_iges_worker *w, kw_iges_node *node,
                                       kw_iges_surface *made) {
    (void)made;
    if (!kw_iges_load(w, node) || !kw_iges_has_numbers(w, node, BREAKS))
        return NULL;
    const double *fields = w->record.fields.items;
    /* Each row of patches ends with one that means nothing, and a whole row of those comes last. */
    double patches = fields[3] * (fields[4] + 1) - 1;
    if (!has_segments(w, node, fields[3]) || !has_segments(w, node, fields[4]) ||
        !kw_iges_has_numbers(w, node, BREAKS + fields[3] + fields[4] + 2 + PATCH_NUMBERS * patches))
        return NULL;
    size_t m = (size_t)fields[3], n = (size_t)fields[4], start = BREAKS + m + n + 2;
    grid g = {.directions = 2,
              .coefficients = fields + start,
              .strides = {(n + 1) * PATCH_NUMBERS, PATCH_NUMBERS}};
    bool listed = list_pieces(w, node, &g, 0, fields + BREAKS, m) &&
                  list_pieces(w, node, &g, 1, fields + BREAKS + m + 1, n);
    kw_spline *spline = listed ? convert(w, &g) : NULL;
    size_t end = start + (m + 1) * (n + 1) * PATCH_NUMBERS;
    if (!spline || !kw_iges_finish_spline(w, node, KW_IGES_MODEL_SPACE, spline, end))
        return NULL;
    return kw_surface_spline(&w->arena, spline);
}
