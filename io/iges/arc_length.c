#include "io/iges/arc_length.h"

enum { DEGREE = 5, MOST_HALVINGS = 16 };

/* A share of the whole length. */
static const double LENGTH_ERROR = 1e-11;

/* A place on the curve, with the first two derivatives of length by parameter on one side. */
typedef struct station {
    double t, length, speed, acceleration;
} station;

/* A quintic Bezier piece of the law, which ends where its argument is `end`. */
typedef struct piece {
    double end, values[DEGREE + 1];
} piece;

typedef struct fitter {
    kw_iges_worker *w;
    const kw_curve *curve;
    bool inverse; /* the law gives the parameter from the length */
    double allowed;
    KW_LIST(piece) pieces;
} fitter;

static station station_at(const kw_curve *curve, double t, kw_side side, double length) {
    kw_vec3 d[3];
    kw_curve_eval(curve, t, side, 2, d);
    double speed = kw_length(d[1]);
    return (station){t, length, speed, speed > 0 ? kw_dot(d[1], d[2]) / speed : 0};
}

/* By Gauss's rule of five points. */
static double length_between(const kw_curve *curve, double from, double to) {
    static const double PLACES[] = {0, 0.5384693101056831, -0.5384693101056831, 0.9061798459386640,
                                    -0.9061798459386640};
    static const double WEIGHTS[] = {0.5688888888888889, 0.4786286704993665, 0.2369268850561891};
    double sum = 0;
    for (int i = 0; i < 5; i++) {
        kw_vec3 d[2];
        kw_curve_eval(curve, kw_mix(from, to, (1 + PLACES[i]) / 2), KW_RIGHT, 1, d);
        sum += WEIGHTS[(i + 1) / 2] * kw_length(d[1]);
    }
    return sum * (to - from) / 2;
}

/* The three values at one end of a piece, from there inwards; `width` is negative at the far end.
 */
static void match_end(const fitter *f, station at, double width, double *values, int step) {
    double slope = f->inverse ? 1 / at.speed : at.speed;
    double bend = f->inverse ? -at.acceleration * slope * slope * slope : at.acceleration;
    values[0] = f->inverse ? at.t : at.length;
    values[step] = values[0] + width * slope / DEGREE;
    values[2 * step] =
        2 * values[step] - values[0] + width * width * bend / (DEGREE * (DEGREE - 1));
}

/* Where the curve stops, the parameter is no smooth function of the length, and a straight piece
 * has to do. */
static piece piece_between(const fitter *f, station a, station b) {
    piece p = {.end = f->inverse ? b.length : b.t};
    double width = p.end - (f->inverse ? a.length : a.t);
    match_end(f, a, width, p.values, 1);
    match_end(f, b, -width, p.values + DEGREE, -1);
    bool rising = true;
    for (int k = 0; k < DEGREE; k++)
        rising &= p.values[k] <= p.values[k + 1];
    for (int k = 1; !rising && k < DEGREE; k++)
        p.values[k] = kw_mix(p.values[0], p.values[DEGREE], (double)k / DEGREE);
    return p;
}

static double value_at(piece p, double share) {
    for (int n = DEGREE; n > 0; n--)
        for (int k = 0; k < n; k++)
            p.values[k] = kw_mix(p.values[k], p.values[k + 1], share);
    return p.values[0];
}

static bool fits(const fitter *f, piece p, station a, station b) {
    static const double SHARES[] = {0.5, 0.25};
    for (size_t i = 0; i < KW_COUNT_OF(SHARES); i++) {
        double share = SHARES[i], value = value_at(p, share);
        double t = f->inverse ? value : kw_mix(a.t, b.t, share);
        double length = f->inverse ? kw_mix(a.length, b.length, share) : value;
        if (fabs(a.length + length_between(f->curve, a.t, t) - length) > f->allowed)
            return false;
    }
    return true;
}

/* Adds pieces from one station to a parameter, and advances *length to there. */
static bool fit(fitter *f, double from, double to, double *length, int halvings) {
    if (!kw_iges_spend(f->w->reader, 1))
        return false;
    station a = station_at(f->curve, from, KW_RIGHT, *length);
    station b = station_at(f->curve, to, KW_LEFT, *length + length_between(f->curve, from, to));
    piece p = piece_between(f, a, b);
    double middle = kw_mix(from, to, 0.5);
    if (halvings < MOST_HALVINGS && from < middle && middle < to && !fits(f, p, a, b))
        return fit(f, from, middle, length, halvings + 1) &&
               fit(f, middle, to, length, halvings + 1);
    *length = b.length;
    return (f->inverse && !(b.length > a.length)) ||
           kw_iges_allocated(f->w, KW_PUSH(&f->pieces, p));
}

static const kw_curve *law_of_pieces(const fitter *f, double start) {
    size_t count = DEGREE * f->pieces.count + 1;
    kw_spline *spline = kw_spline_alloc(&f->w->arena, 1, (int[]){DEGREE}, &count, 3, false);
    if (!spline)
        return NULL;
    double *knots = kw_spline_knots(spline, 0);
    for (size_t i = 0; i < f->pieces.count; i++)
        for (size_t k = 0; k <= DEGREE; k++) {
            knots[k] = start;
            knots[DEGREE * (i + 1) + 1 + k] = f->pieces.items[i].end;
            spline->points[3 * (DEGREE * i + k)] = f->pieces.items[i].values[k];
        }
    return kw_curve_spline(&f->w->arena, spline);
}

/* The length, roughly, and whether the speed is the same everywhere. */
static double survey(const kw_curve *curve, kw_interval range, bool *even) {
    double length = 0, from = range.low, speed = station_at(curve, from, KW_RIGHT, 0).speed;
    *even = true;
    for (kw_ticks ticks = kw_curve_ticks(curve, range); kw_ticks_next(&ticks); from = ticks.t) {
        length += length_between(curve, from, ticks.t);
        double inside = station_at(curve, kw_mix(from, ticks.t, 0.37), KW_RIGHT, 0).speed;
        *even &= fabs(inside - speed) <= LENGTH_ERROR * speed;
    }
    return length;
}

static const kw_curve *fit_law(kw_iges_worker *w, const kw_curve *curve, kw_interval range,
                               bool inverse, double whole) {
    fitter f = {.w = w, .curve = curve, .inverse = inverse, .allowed = LENGTH_ERROR * whole};
    double length = 0, from = range.low;
    bool fitted = true;
    for (kw_ticks ticks = kw_curve_ticks(curve, range); fitted && kw_ticks_next(&ticks);
         from = ticks.t)
        fitted = !(ticks.t > from) || fit(&f, from, ticks.t, &length, 0);
    const kw_curve *law = NULL;
    if (fitted && f.pieces.count > 0 && isfinite(length))
        law = law_of_pieces(&f, inverse ? 0 : range.low);
    else if (fitted)
        law = kw_curve_segment(&w->arena, (kw_vec3){range.low, 0, 0}, (kw_vec3){range.high, 0, 0});
    free(f.pieces.items);
    return law;
}

/* A curve swept nowhere is a surface on which any law can be a path. */
const kw_curve *kw_iges_chain(kw_iges_worker *w, const kw_curve *outer, const kw_curve *inner) {
    return kw_curve_on_surface(&w->arena,
                               kw_surface_extrusion(&w->arena, outer, (kw_vec3){0, 0, 0}), inner);
}

const kw_curve *kw_iges_at_even_speed(kw_iges_worker *w, const kw_curve *curve) {
    bool even;
    double length = survey(curve, curve->range, &even);
    if (even || !(length > 0 && isfinite(length)))
        return curve;
    return kw_iges_chain(w, curve, fit_law(w, curve, curve->range, true, length));
}

const kw_curve *kw_iges_length_law(kw_iges_worker *w, const kw_curve *curve, kw_interval range) {
    bool even;
    double length = survey(curve, range, &even), speed = length / kw_width(range);
    if (!even && isfinite(length))
        return fit_law(w, curve, range, false, length);
    kw_curve *law =
        kw_curve_line(&w->arena, (kw_vec3){-speed * range.low, 0, 0}, (kw_vec3){speed, 0, 0});
    if (law)
        law->range = range;
    return law;
}
