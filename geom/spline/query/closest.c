/* The closest point, by branch and bound. A spline lies in the hull of its control points, so a
 * part whose hull is further away than the best point so far is dropped. What survives is halved
 * down to small parts of single spans, where Newton's method finishes the work. */
#include "geom/spline/edit/edit.h"
#include "geom/spline/partials.h"

#include <knotwise/query.h>

#include <float.h>
#include <string.h>

enum {
    MOST_HALVINGS = 10, /* of one span, over all its directions */
    MOST_ITERATIONS = 50,
    MOST_BACKSTEPS = 20
};

typedef struct foot {
    double at[KW_MAX_DIRECTIONS], distance;
} foot;

typedef struct search {
    const double *point;
    double *scratch; /* KW_SECOND_ORDER_PARTIALS points */
    double rounding; /* the distance that rounding makes of nothing */
    foot best;
    kw_error fault;
} search;

static double dot(int dimension, const double *a, const double *b) {
    double sum = 0;
    for (int c = 0; c < dimension; c++)
        sum += a[c] * b[c];
    return sum;
}

/* The larger of the distances to the net's box, and to the plane that faces the point and has the
 * net behind it. The second is tight to second order as a part shrinks. */
static double lower_bound(const search *s, const kw_spline *part) {
    const size_t count = kw_spline_point_count(part);
    double *away = s->scratch, to_box = 0, to_plane = INFINITY;
    for (int c = 0; c < part->dimension; c++) {
        kw_interval extent = {INFINITY, -INFINITY};
        for (size_t i = 0; i < count; i++) {
            double x = kw_control_point(part, i)[c] - s->point[c];
            extent = (kw_interval){kw_min(extent.low, x), kw_max(extent.high, x)};
        }
        to_box += kw_clamp(0, extent) * kw_clamp(0, extent);
        away[c] = (extent.low + extent.high) / 2;
    }
    for (size_t i = 0; i < count; i++) {
        double along = 0;
        for (int c = 0; c < part->dimension; c++)
            along += away[c] * (kw_control_point(part, i)[c] - s->point[c]);
        to_plane = kw_min(to_plane, along);
    }
    return kw_max(to_plane / sqrt(dot(part->dimension, away, away)), sqrt(to_box));
}

/* Solves a symmetric system in place; false unless it is positive definite. */
static bool solve(int size, double matrix[][KW_MAX_DIRECTIONS], double *x) {
    for (int d = 0; d < size; d++) {
        if (!(matrix[d][d] > 0))
            return false;
        for (int e = d + 1; e < size; e++) {
            double factor = matrix[e][d] / matrix[d][d];
            for (int f = d; f < size; f++)
                matrix[e][f] -= factor * matrix[d][f];
            x[e] -= factor * x[d];
        }
    }
    for (int d = size; d-- > 0;) {
        for (int e = d + 1; e < size; e++)
            x[d] -= matrix[d][e] * x[e];
        x[d] /= matrix[d][d];
    }
    return true;
}

/* Newton's step on half the squared distance, or Gauss's if not `curved`. The scratch space holds
 * the miss and the partials. A direction that is pressed against its end, or stands still, stays.
 */
static bool find_step(const search *s, const kw_spline *part, const double *at, bool curved,
                      double *step) {
    const int directions = part->directions, n = part->dimension;
    const double *miss = s->scratch, *tangents = s->scratch + n;
    double matrix[KW_MAX_DIRECTIONS][KW_MAX_DIRECTIONS] = {{0}};
    bool held[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < directions; d++) {
        kw_interval domain = kw_axis_domain(&part->axes[d]);
        const double *tangent = tangents + d * n;
        step[d] = -dot(n, miss, tangent);
        held[d] = (step[d] < 0 && at[d] == domain.low) || (step[d] > 0 && at[d] == domain.high) ||
                  dot(n, tangent, tangent) == 0;
        step[d] = held[d] ? 0 : step[d];
    }
    for (int d = 0; d < directions; d++)
        for (int e = 0; e < directions; e++) {
            const double *bend = s->scratch + n * kw_second_partial_at(directions, d, e);
            double metric = dot(n, tangents + d * n, tangents + e * n);
            /* The slight damping keeps Gauss's matrix definite where tangents are parallel. */
            matrix[d][e] = held[d] || held[e] ? d == e
                           : curved           ? metric + dot(n, miss, bend)
                                              : metric * (d == e ? 1 + 1e-9 : 1);
        }
    return solve(directions, matrix, step);
}

/* Leaves the miss and the partials in the scratch space. */
static void evaluate(const search *s, const kw_spline *part, foot *f) {
    kw_spline_partials(part, f->at, NULL, 2, s->scratch);
    for (int c = 0; c < part->dimension; c++)
        s->scratch[c] -= s->point[c];
    f->distance = sqrt(dot(part->dimension, s->scratch, s->scratch));
}

/* Shortens a step until it does not lead uphill. False if it is then too short to matter. */
static bool take_step(const search *s, const kw_spline *part, const double *step, foot *here) {
    double share = 1;
    for (int n = 0; n < MOST_BACKSTEPS; n++) {
        foot next = *here;
        bool moves = false;
        for (int d = 0; d < part->directions; d++) {
            kw_interval domain = kw_axis_domain(&part->axes[d]);
            double wanted = share * kw_clamp(step[d], (kw_interval){-DBL_MAX, DBL_MAX});
            next.at[d] = kw_clamp(here->at[d] + wanted, domain);
            moves |= fabs(next.at[d] - here->at[d]) > 1e-10 * kw_width(domain);
        }
        evaluate(s, part, &next);
        if (next.distance <= here->distance + s->rounding) {
            *here = next;
            return moves;
        }
        share /= 4;
    }
    return false;
}

static void descend(search *s, const kw_spline *part) {
    foot here = {{0}, 0};
    for (int d = 0; d < part->directions; d++) {
        kw_interval domain = kw_axis_domain(&part->axes[d]);
        here.at[d] = domain.low + kw_width(domain) / 2;
    }
    evaluate(s, part, &here);
    for (int i = 0; i < MOST_ITERATIONS && here.distance > 0; i++) {
        double step[KW_MAX_DIRECTIONS] = {0};
        if ((!find_step(s, part, here.at, true, step) &&
             !find_step(s, part, here.at, false, step)) ||
            !take_step(s, part, step, &here))
            break;
    }
    if (here.distance < s->best.distance - s->rounding)
        s->best = here;
}

/* Where to cut: at the middle knot of the direction with most spans, or else across the middle of
 * the one with the longest control polygons. Returns whether the part is a single span. */
static bool choose_cut(const kw_spline *part, int *direction, double *t) {
    size_t most = 0;
    for (int d = 0; d < part->directions; d++) {
        const kw_axis *axis = &part->axes[d];
        kw_interval domain = kw_axis_domain(axis);
        size_t first = kw_axis_span(axis, domain.low, KW_RIGHT);
        size_t inside = kw_axis_span(axis, domain.high, KW_LEFT) - first;
        if (inside > most) {
            most = inside;
            *direction = d;
            *t = axis->knots[first + (inside + 1) / 2];
        }
    }
    double longest = -1;
    for (int d = 0; d < part->directions && most == 0; d++) {
        kw_lines lines = kw_lines_along(part, d);
        double length = 0;
        for (size_t line = 0; line < lines.count; line++)
            for (size_t i = 1; i < lines.length; i++)
                length += kw_distance_in(part->dimension,
                                         kw_control_point(part, kw_on_line(lines, line, i - 1)),
                                         kw_control_point(part, kw_on_line(lines, line, i))) /
                          (double)lines.count;
        if (length > longest) {
            kw_interval domain = kw_axis_domain(&part->axes[d]);
            longest = length;
            *direction = d;
            *t = domain.low + kw_width(domain) / 2;
        }
    }
    return most == 0;
}

/* Each level halves the knots of a direction or counts a halving, so the depth is small. */
static bool visit(search *s, const kw_spline *part, int halvings) {
    int direction = 0;
    double t = NAN;
    bool one_span = choose_cut(part, &direction, &t);
    kw_interval domain = kw_axis_domain(&part->axes[direction]);
    bool last = halvings == MOST_HALVINGS || !(t > domain.low && t < domain.high);
    if (last || (one_span && halvings == 0))
        descend(s, part);
    if (last || s->best.distance <= s->rounding)
        return true;
    kw_spline *halves[2];
    if (kw_spline_split(part, direction, t, &halves[0], &halves[1], &s->fault))
        return false;
    const double bounds[] = {lower_bound(s, halves[0]), lower_bound(s, halves[1])};
    bool whole = true;
    for (int n = 0; n < 2; n++) {
        int half = n != (bounds[1] < bounds[0]);
        if (whole && bounds[half] < s->best.distance - s->rounding)
            whole = visit(s, halves[half], halvings + one_span);
        kw_spline_free(halves[half]);
    }
    return whole;
}

kw_status kw_spline_closest(const kw_spline *spline, const double *point, double *at,
                            double *distance, kw_error *error) {
    search s = {.point = point, .best.distance = INFINITY};
    for (int c = 0; c < spline->dimension; c++) {
        if (!isfinite(point[c]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT, "the point has %g as coordinate %d", point[c],
                           c);
        s.rounding += 4 * DBL_EPSILON * (fabs(point[c]) + fabs(spline->points[c]));
    }
    s.scratch = calloc(KW_SECOND_ORDER_PARTIALS * (size_t)spline->dimension, sizeof(double));
    if (!s.scratch)
        return kw_out_of_memory(error);
    bool whole = visit(&s, spline, 0);
    free(s.scratch);
    if (!whole)
        return KW_FAIL(error, s.fault.status, "%s", s.fault.message);
    if (!isfinite(s.best.distance))
        return KW_FAIL(error, KW_ERROR_GEOMETRY, "the distance is too great for a double");
    memcpy(at, s.best.at, (size_t)spline->directions * sizeof *at);
    if (distance)
        *distance = s.best.distance;
    return KW_OK;
}
