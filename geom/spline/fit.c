/* Interpolates at the Greville points, measures between them, halves the spans that miss, and goes
 * round again. A break is a triple knot, which is itself a Greville point. */
#include "geom/spline/fit.h"

#include "geom/spline/edit/edit.h"

enum {
    DEGREE = 3,
    WIDTH = DEGREE + 1,
    MOST_ROUNDS = 40,
    MOST_IDLE_ROUNDS = 5, /* that bring no better fit, as at a jump */
    /* A fit stops growing at this many control points, or at this many times its first size. */
    MOST_POINTS = 40000,
    MOST_GROWTH = 8
};

/* Where each span is measured: its start, which the fit meets, and the places where the error of an
 * inner, an end or a lone span peaks. */
static const double SHARES[] = {0, 0.13, 0.31, 0.5, 0.69, 0.87};
/* The share of the tolerance to aim for, since the true peak lies between those places. */
static const double AIM = 0.9;

typedef struct probe {
    double t;
    size_t span;
    bool on_knot;
} probe;

typedef struct fit_axis {
    kw_knot_list knots, sites;
    KW_LIST(probe) probes;
    KW_LIST(bool) missed; /* for each span */
} fit_axis;

typedef struct fitting {
    const kw_fit *fit;
    fit_axis axes[2];
    bool blames_both; /* for a miss inside a cell, once the knot lines alone have not helped */
    kw_error *error;
} fitting;

/* Whether the halves of a span would still have distinct sites, with digits to spare. */
static bool can_halve(double low, double high) {
    return high - low > 1e-12 * (fabs(low) + fabs(high));
}

static kw_axis axis_of(const fit_axis *a) {
    return (kw_axis){DEGREE, a->knots.count, a->knots.items};
}

static bool first_knots(const kw_fit *fit, int d, kw_knot_list *knots) {
    const double *breaks = fit->breaks[d];
    bool whole = kw_push_knot(knots, breaks[0], WIDTH);
    for (size_t i = 1; i < fit->break_counts[d] && whole; i++) {
        const double low = knots->items[knots->count - 1], high = breaks[i];
        if (!can_halve(low, high) && i + 1 < fit->break_counts[d])
            continue;
        for (int n = 1; n < fit->first_spans[d] && whole; n++) {
            double t = kw_mix(low, high, (double)n / fit->first_spans[d]);
            if (can_halve(knots->items[knots->count - 1], t) && can_halve(t, high))
                whole = KW_PUSH(knots, t);
        }
        if (i + 1 == fit->break_counts[d] || can_halve(high, breaks[fit->break_counts[d] - 1]))
            whole = whole && kw_push_knot(knots, high, DEGREE);
    }
    return whole && kw_push_knot(knots, breaks[fit->break_counts[d] - 1], 1);
}

/* The sites and probes of the present knots. */
static bool lay_out(fit_axis *a) {
    const double *knots = a->knots.items;
    const size_t count = a->knots.count - WIDTH;
    a->sites.count = a->probes.count = a->missed.count = 0;
    bool whole = true;
    for (size_t i = 0; i < count && whole; i++) {
        double middle = knots[i + 2];
        whole =
            KW_PUSH(&a->sites, middle + ((knots[i + 1] - middle) + (knots[i + 3] - middle)) / 3) &&
            KW_PUSH(&a->missed, false);
        for (size_t n = 0; n < KW_COUNT_OF(SHARES) && knots[i] < knots[i + 1] && whole; n++)
            whole = KW_PUSH(&a->probes,
                            (probe){knots[i] + SHARES[n] * (knots[i + 1] - knots[i]), i, n == 0});
    }
    return whole && KW_PUSH(&a->probes, (probe){knots[count], count - 1, true});
}

static bool point_at(const fitting *f, const double *at, kw_vec3 *point) {
    if (f->fit->function(f->fit->context, at, point) && kw_is_finite(*point))
        return true;
    if (f->fit->directions == 1)
        kw_error_set(f->error, KW_ERROR_GEOMETRY, "there is no point to fit at %.16g", at[0]);
    else
        kw_error_set(f->error, KW_ERROR_GEOMETRY, "there is no point to fit at %.16g, %.16g", at[0],
                     at[1]);
    return false;
}

/* A row of the collocation matrix, from column `first` on. */
typedef struct band {
    size_t first;
    double values[WIDTH];
} band;

/* Point i of every line becomes `own` times itself less `factor` times point k. */
static void combine(kw_spline *spline, kw_lines lines, size_t i, double own, double factor,
                    size_t k) {
    for (size_t line = 0; line < lines.count; line++) {
        double *point = spline->points + 3 * kw_on_line(lines, line, i);
        kw_vec3 other = kw_load3(spline->points + 3 * kw_on_line(lines, line, k));
        kw_store3(point, kw_combine(own, kw_load3(point), -factor, other));
    }
}

/* Turns values at the sites into control points. The matrix is totally positive, so elimination
 * needs no pivots and stays within each row's band. */
static void solve(kw_spline *spline, int direction, const double *sites, band *rows) {
    const kw_axis *axis = &spline->axes[direction];
    const kw_lines lines = kw_lines_along(spline, direction);
    for (size_t i = 0; i < lines.length; i++) {
        band *row = &rows[i];
        size_t span = kw_axis_span(axis, sites[i], KW_RIGHT);
        span = span < i ? i : span > i + DEGREE ? i + DEGREE : span;
        row->first = span - DEGREE;
        kw_axis_basis(axis, span, sites[i], 0, row->values);
        for (size_t k = row->first; k < i; k++) {
            double factor = row->values[k - row->first] / rows[k].values[k - rows[k].first];
            for (size_t j = k + 1; j < rows[k].first + WIDTH; j++)
                row->values[j - row->first] -= factor * rows[k].values[j - rows[k].first];
            combine(spline, lines, i, 1, factor, k);
        }
    }
    for (size_t i = lines.length; i-- > 0;) {
        const band *row = &rows[i];
        for (size_t j = i + 1; j < row->first + WIDTH; j++)
            combine(spline, lines, i, 1, row->values[j - row->first], j);
        combine(spline, lines, i, 1 / row->values[i - row->first], 0, i);
    }
}

static kw_spline *interpolate(const fitting *f) {
    const int directions = f->fit->directions;
    const kw_axis axes[] = {axis_of(&f->axes[0]), axis_of(&f->axes[1])};
    kw_spline *spline = kw_spline_blank(directions, axes, 3, false, f->error);
    if (!spline)
        return NULL;
    for (size_t n = 0; n < kw_spline_point_count(spline); n++) {
        const size_t columns = spline->counts[0];
        const double at[] = {f->axes[0].sites.items[n % columns],
                             directions > 1 ? f->axes[1].sites.items[n / columns] : 0};
        kw_vec3 point;
        if (!point_at(f, at, &point))
            return kw_spline_replace(spline, NULL);
        kw_store3(spline->points + 3 * n, point);
    }
    band *rows = calloc(spline->counts[0] + spline->counts[1], sizeof *rows);
    if (!rows) {
        kw_out_of_memory(f->error);
        return kw_spline_replace(spline, NULL);
    }
    for (int d = 0; d < directions; d++)
        solve(spline, d, f->axes[d].sites.items, rows);
    free(rows);
    return kw_spline_checked(spline, f->error);
}

/* Marks the spans that miss. On a knot line of a surface the miss is the other direction's alone,
 * and each direction is allowed half. Negative on failure. */
static double measure(const fitting *f, const kw_spline *spline) {
    static const probe ONLY_ROW = {0, 0, true};
    const fit_axis *u = &f->axes[0], *v = &f->axes[1];
    const bool surface = f->fit->directions > 1;
    const double allowed = AIM * f->fit->tolerance;
    double worst = 0;
    for (size_t j = 0; j < (surface ? v->probes.count : 1); j++)
        for (size_t i = 0; i < u->probes.count; i++) {
            const probe *in_u = &u->probes.items[i],
                        *in_v = surface ? &v->probes.items[j] : &ONLY_ROW;
            const double at[] = {in_u->t, in_v->t};
            double fitted[3];
            kw_vec3 point;
            if (!point_at(f, at, &point))
                return -1;
            kw_spline_partials(spline, at, NULL, 0, fitted);
            double miss = kw_distance(kw_load3(fitted), point);
            worst = kw_max(worst, miss);
            if (in_v->on_knot && miss > (surface ? allowed / 2 : allowed))
                u->missed.items[in_u->span] = true;
            if (surface && in_u->on_knot && !in_v->on_knot && miss > allowed / 2)
                v->missed.items[in_v->span] = true;
            if (surface && f->blames_both && miss > allowed && !in_u->on_knot && !in_v->on_knot)
                u->missed.items[in_u->span] = v->missed.items[in_v->span] = true;
        }
    return worst;
}

static bool halve_missed(fit_axis *a) {
    kw_knot_list finer = {0};
    bool whole = true;
    for (size_t k = 0; k < a->knots.count && whole; k++) {
        const double *span = a->knots.items + k;
        whole = KW_PUSH(&finer, span[0]);
        if (whole && k < a->missed.count && a->missed.items[k] && can_halve(span[0], span[1]))
            whole = KW_PUSH(&finer, span[0] + (span[1] - span[0]) / 2);
    }
    free(a->knots.items);
    a->knots = finer;
    return whole;
}

static size_t size_of(const fitting *f) {
    size_t size = f->axes[0].knots.count - WIDTH;
    return f->fit->directions > 1 ? size * (f->axes[1].knots.count - WIDTH) : size;
}

/* The first knots, or the next. */
static bool prepare(fitting *f, bool first) {
    for (int d = 0; d < f->fit->directions; d++) {
        fit_axis *a = &f->axes[d];
        if (!(first ? first_knots(f->fit, d, &a->knots) : halve_missed(a)) || !lay_out(a)) {
            kw_out_of_memory(f->error);
            return false;
        }
    }
    return true;
}

static kw_spline *best_fit(fitting *f, double *deviation) {
    kw_spline *best = NULL;
    size_t most = MOST_POINTS;
    *deviation = INFINITY;
    for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
        if (!prepare(f, round == 0))
            return kw_spline_replace(best, NULL);
        if (round == 0 && MOST_GROWTH * size_of(f) > most)
            most = MOST_GROWTH * size_of(f);
        if (size_of(f) > most)
            break;
        f->blames_both = idle > 0;
        kw_spline *spline = interpolate(f);
        double miss = spline ? measure(f, spline) : -1;
        if (miss < 0) {
            kw_spline_free(spline);
            return kw_spline_replace(best, NULL);
        }
        idle = !best || miss < 0.9 * *deviation ? 0 : idle + 1;
        bool better = !best || miss < *deviation;
        kw_spline_free(better ? best : spline);
        best = better ? spline : best;
        *deviation = better ? miss : *deviation;
        if (miss <= AIM * f->fit->tolerance)
            break;
    }
    return best;
}

kw_spline *kw_fit_cubic(const kw_fit *fit, double *deviation, kw_error *error) {
    for (int d = 0; d < fit->directions; d++)
        if (kw_range_check(
                (kw_interval){fit->breaks[d][0], fit->breaks[d][fit->break_counts[d] - 1]}, error))
            return NULL;
    fitting f = {.fit = fit, .error = error};
    kw_spline *spline = best_fit(&f, deviation);
    for (int d = 0; d < 2; d++) {
        free(f.axes[d].knots.items);
        free(f.axes[d].sites.items);
        free(f.axes[d].probes.items);
        free(f.axes[d].missed.items);
    }
    return spline;
}
