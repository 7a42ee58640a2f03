/* Knot removal. Undoing one insertion is a system with one equation too many. It is solved from
 * both ends, each in its stable direction, and what the equation in the middle misses by is the
 * change in one control point: that bounds the change in shape over its basis function's support.
 * The bounds of successive removals add up span by span. */
#include "geom/spline/edit/edit.h"

#include <limits.h>
#include <string.h>

enum { MAX_WIDTH = KW_MAX_DEGREE + 1 };

/* A row holds one control point of every line, each as its coordinates and its weight. The first
 * `settled` knots, bounds and rows are in place; the rest lie `removed` places further on, so that
 * a removal moves only its neighbours. */
typedef struct sweep {
    size_t degree, dimension, lines, width;
    bool rational;
    double tolerance;
    size_t knot_count, settled, removed;
    double *knots, *bounds, *rows; /* bounds[k] holds from knot k to knot k + 1 */
    double *trial;                 /* degree + 1 rows */
} sweep;

/* Rows first - 1 to first + count are to become one row fewer. */
typedef struct equations {
    size_t first, count, spare; /* `spare` counts from `first` */
    double alphas[MAX_WIDTH];
} equations;

static size_t row_count(const sweep *s) {
    return s->knot_count - s->degree - 1;
}

static double *row_at(const sweep *s, size_t i) {
    return s->rows + i * s->width;
}

static void settle(sweep *s, size_t count) {
    for (; s->settled < count && s->settled < s->knot_count; s->settled++) {
        size_t k = s->settled;
        s->knots[k] = s->knots[k + s->removed];
        s->bounds[k] = 0;
        if (k < row_count(s))
            memmove(row_at(s, k), row_at(s, k + s->removed), s->width * sizeof(double));
    }
}

/* From count + 2 old values to count + 1 new ones. Returns the miss. With no equation, the two
 * sides of a jump meet halfway. */
static double solve(const equations *e, const double *old, double *made) {
    if (e->count == 0) {
        made[0] = old[0] + (old[1] - old[0]) / 2;
        return (old[1] - old[0]) / 2;
    }
    made[0] = old[0];
    made[e->count] = old[e->count + 1];
    for (size_t i = 0; i < e->spare; i++)
        made[i + 1] = made[i] + (old[i + 1] - made[i]) / e->alphas[i];
    for (size_t i = e->count - 1; i > e->spare; i--)
        made[i] = made[i + 1] + (old[i + 1] - made[i + 1]) / (1 - e->alphas[i]);
    const double *pair = made + e->spare;
    return old[e->spare + 1] - (pair[0] + e->alphas[e->spare] * (pair[1] - pair[0]));
}

/* The worst over all lines. */
typedef struct misses {
    double point, weight, least_weight;
} misses;

static void try_line(const sweep *s, const equations *e, size_t line, misses *worst) {
    const size_t offset = line * (s->dimension + 1), width = s->width;
    const double *from = row_at(s, e->first - 1) + offset;
    const double *origin = row_at(s, e->first + e->spare) + offset;
    double *to = s->trial + offset, square = 0;
    double weights[MAX_WIDTH + 2] = {0}, new_weights[MAX_WIDTH + 1] = {0};
    for (size_t i = 0; i < e->count + 2; i++)
        weights[i] = from[i * width + s->dimension];
    worst->weight = kw_max(worst->weight, fabs(solve(e, weights, new_weights)));
    for (size_t i = 0; i <= e->count; i++) {
        to[i * width + s->dimension] = new_weights[i];
        worst->least_weight = kw_min(worst->least_weight, new_weights[i]);
    }
    for (size_t c = 0; c < s->dimension; c++) {
        double old[MAX_WIDTH + 2], made[MAX_WIDTH + 1];
        for (size_t i = 0; i < e->count + 2; i++)
            old[i] = weights[i] * (from[i * width + c] - origin[c]);
        double miss = solve(e, old, made);
        square += miss * miss;
        for (size_t i = 0; i <= e->count; i++)
            to[i * width + c] = origin[c] + made[i] / new_weights[i];
    }
    worst->point = isnan(square) ? INFINITY : kw_max(worst->point, sqrt(square));
}

/* Fills the trial rows, and bounds the change in shape. A rational spline moves by the change in
 * its numerator less that in its divisor times the point, over the new divisor. */
static double try_rows(const sweep *s, const equations *e) {
    misses worst = {0, 0, INFINITY};
    for (size_t line = 0; line < s->lines; line++)
        try_line(s, e, line, &worst);
    if (!s->rational)
        return worst.point;
    const size_t middle = e->first + e->spare;
    double reach = 0;
    for (size_t i = middle > s->degree ? middle - s->degree - 1 : 0;
         i <= middle + s->degree && i < row_count(s); i++)
        for (const double *point = row_at(s, i); point < row_at(s, i + 1);
             point += s->dimension + 1) {
            reach = kw_max(reach, kw_distance_in((int)s->dimension, point, row_at(s, middle)));
            worst.least_weight = kw_min(worst.least_weight, point[s->dimension]);
        }
    if (!(worst.least_weight > 0))
        return INFINITY;
    return (worst.point + worst.weight * 2 * reach) / worst.least_weight;
}

static void drop(sweep *s, size_t knot, size_t row) {
    size_t rows = s->settled < row_count(s) ? s->settled : row_count(s);
    memmove(row_at(s, row), row_at(s, row + 1), (rows - row - 1) * s->width * sizeof(double));
    s->bounds[knot - 1] = kw_max(s->bounds[knot - 1], s->bounds[knot]);
    size_t after = (s->settled - knot - 1) * sizeof(double);
    memmove(s->knots + knot, s->knots + knot + 1, after);
    memmove(s->bounds + knot, s->bounds + knot + 1, after);
    s->settled--;
    s->knot_count--;
    s->removed++;
}

/* Knot k is the last of `multiplicity` equal ones. */
static bool remove_once(sweep *s, size_t k, size_t multiplicity) {
    const size_t p = s->degree;
    settle(s, k + p + 2);
    if (multiplicity > p + 1) { /* that control point has no part in the shape */
        drop(s, k, k - p - 1);
        return true;
    }
    equations e = {k - p, p + 1 - multiplicity, 0, {0}};
    for (size_t i = 0; i < e.count; i++) {
        const double *support = s->knots + e.first + i;
        e.alphas[i] = (s->knots[k] - support[0]) / (support[p + 1] - support[0]);
        e.spare += i + 1 < e.count && e.alphas[i] >= 0.5;
    }
    double change = try_rows(s, &e);
    size_t low = e.first + e.spare - (e.count == 0), high = e.first + e.spare + p;
    for (size_t i = low; i <= high; i++)
        if (!(s->bounds[i] + change <= s->tolerance) || isinf(change))
            return false;
    for (size_t i = low; i <= high; i++)
        s->bounds[i] += change;
    if (e.count == 0)
        memcpy(row_at(s, e.first - 1), s->trial, s->width * sizeof(double));
    else
        memcpy(row_at(s, e.first), s->trial + s->width, (e.count - 1) * s->width * sizeof(double));
    drop(s, k, e.count ? e.first + e.count - 1 : e.first);
    return true;
}

/* Tries each interior knot within `range` up to `times` times. */
static void run(sweep *s, const kw_axis *axis, kw_interval range, int times) {
    kw_interval domain = kw_axis_domain(axis);
    for (size_t k = kw_axis_span(axis, domain.low, KW_RIGHT) + 1; axis->knots[k] < domain.high;) {
        const double t = axis->knots[k];
        size_t multiplicity = 0;
        for (; axis->knots[k] == t; k++)
            multiplicity++;
        for (int n = 0; n < times && multiplicity > 0 && t >= range.low && t <= range.high; n++)
            if (!remove_once(s, k - 1 - s->removed, multiplicity--))
                break;
    }
    settle(s, s->knot_count);
}

/* Copies the net into the rows, or out of them. */
static void exchange(const sweep *s, const kw_spline *spline, int direction, bool into_rows) {
    kw_lines lines = kw_lines_along(spline, direction);
    double *own = s->rows;
    for (size_t i = 0; i < lines.length; i++)
        for (size_t line = 0; line < lines.count; line++, own += s->dimension + 1) {
            size_t index = kw_on_line(lines, line, i);
            double *point = kw_control_point(spline, index);
            memcpy(into_rows ? own : point, into_rows ? point : own, s->dimension * sizeof *own);
            if (into_rows)
                own[s->dimension] = kw_control_weight(spline, index);
            else if (spline->weights)
                spline->weights[index] = own[s->dimension];
        }
}

static kw_spline *without_knots(const kw_spline *spline, int direction, kw_interval range,
                                int times, double tolerance, kw_removal *removal, kw_error *error) {
    if (!(tolerance >= 0)) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "the tolerance is %g; it must be at least 0",
                     tolerance);
        return NULL;
    }
    const kw_axis *axis = &spline->axes[direction];
    sweep s = {.degree = (size_t)axis->degree,
               .dimension = (size_t)spline->dimension,
               .lines = kw_lines_along(spline, direction).count,
               .rational = spline->weights,
               .tolerance = tolerance,
               .knot_count = axis->knot_count};
    s.width = s.lines * (s.dimension + 1);
    s.knots = calloc(s.knot_count * (2 + s.width), sizeof(double));
    if (!s.knots) {
        kw_out_of_memory(error);
        return NULL;
    }
    s.bounds = s.knots + s.knot_count;
    s.rows = s.bounds + s.knot_count;
    s.trial = row_at(&s, row_count(&s));
    memcpy(s.knots, axis->knots, s.knot_count * sizeof(double));
    exchange(&s, spline, direction, true);
    run(&s, axis, range, times);
    kw_axis coarser = {axis->degree, s.knot_count, s.knots};
    kw_spline *made = kw_spline_blank_like(spline, direction, coarser, error);
    if (made)
        exchange(&s, made, direction, false);
    made = kw_spline_checked(made, error);
    if (made && removal) {
        *removal = (kw_removal){s.removed, 0};
        for (size_t k = s.degree; k < row_count(&s); k++)
            removal->bound = kw_max(removal->bound, s.bounds[k]);
    }
    free(s.knots);
    return made;
}

kw_spline *kw_spline_remove_knot(const kw_spline *spline, int direction, double t, int times,
                                 double tolerance, kw_removal *removal, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    const kw_axis *axis = &spline->axes[direction];
    kw_interval domain = kw_axis_domain(axis);
    if (!(t > domain.low && t < domain.high) || kw_axis_multiplicity(axis, t) == 0)
        kw_error_set(error, KW_ERROR_ARGUMENT, "%s = %.17g is not an interior knot",
                     kw_direction_name(direction), t);
    else if (times < 0)
        kw_error_set(error, KW_ERROR_ARGUMENT, "a knot cannot be removed %d times", times);
    else
        return without_knots(spline, direction, (kw_interval){t, t}, times, tolerance, removal,
                             error);
    return NULL;
}

kw_spline *kw_spline_remove_knots(const kw_spline *spline, int direction, double tolerance,
                                  kw_removal *removal, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    return without_knots(spline, direction, kw_axis_domain(&spline->axes[direction]), INT_MAX,
                         tolerance, removal, error);
}
