/* Arc length by adaptive Gauss-Lobatto quadrature. That rule samples the ends of each piece, so a
 * cusp or a burst of speed cannot hide beside a knot. */
#include "geom/spline/edit/edit.h"

#include <knotwise/query.h>

/* Of a span's length: where halving a piece changes it by less, the halves are far better still. */
static const double SETTLED = 1e-13;
enum { MOST_DEPTH = 48, MOST_HALVINGS_A_SPAN = 2000, MOST_ITERATIONS = 60 };

/* A piece that the rule resolves, and the length up to its start. */
typedef struct piece {
    kw_interval range;
    double before, length;
} piece;

typedef struct ruler {
    const kw_spline *curve;
    double *partials, total;
    bool keeps_pieces, failed;
    KW_LIST(piece) pieces;
    int halvings_left;
} ruler;

static double speed(const ruler *r, double t, kw_side side) {
    const int dimension = r->curve->dimension;
    kw_spline_partials(r->curve, &t, &side, 1, r->partials);
    double square = 0;
    for (int c = dimension; c < 2 * dimension; c++)
        square += r->partials[c] * r->partials[c];
    return sqrt(square);
}

/* The seven-point rule, exact to degree 11. */
static double estimate(const ruler *r, double low, double high) {
    const double spread = 2 * sqrt(5.0 / 3), root = 7 * sqrt(15);
    const double points[] = {sqrt((5 - spread) / 11), sqrt((5 + spread) / 11)};
    const double weights[] = {(124 + root) / 350, (124 - root) / 350};
    const double half = (high - low) / 2, middle = low + half;
    double sum = (speed(r, low, KW_RIGHT) + speed(r, high, KW_LEFT)) / 21 +
                 speed(r, middle, KW_RIGHT) * 256 / 525;
    for (int i = 0; i < 2; i++)
        sum += weights[i] * (speed(r, middle - half * points[i], KW_RIGHT) +
                             speed(r, middle + half * points[i], KW_LEFT));
    return half * sum;
}

static void add_piece(ruler *r, double low, double high, double length) {
    if (r->keeps_pieces && !KW_PUSH(&r->pieces, (piece){{low, high}, r->total, length}))
        r->failed = true;
    r->total += length;
}

static void measure(ruler *r, double low, double high, double whole, double size, int depth) {
    const double middle = low + (high - low) / 2;
    const double first = estimate(r, low, middle), second = estimate(r, middle, high);
    if (fabs(first + second - whole) > SETTLED * size && depth < MOST_DEPTH &&
        r->halvings_left-- > 0) {
        measure(r, low, middle, first, size, depth + 1);
        measure(r, middle, high, second, size, depth + 1);
    } else {
        add_piece(r, low, middle, first);
        add_piece(r, middle, high, second);
    }
}

/* Longer than the span, and near enough to it in length to scale a tolerance. */
static double polygon_length(const kw_spline *curve, size_t span) {
    double length = 0;
    for (size_t i = span - (size_t)curve->axes[0].degree; i < span; i++)
        length += kw_distance_in(curve->dimension, kw_control_point(curve, i),
                                 kw_control_point(curve, i + 1));
    return length;
}

/* Moves the range onto the domain. The caller frees the ruler's memory, whatever the status. */
static kw_status measure_range(ruler *r, kw_interval *range, kw_error *error) {
    const kw_axis *axis = r->curve->axes;
    if (r->curve->directions != 1)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the spline has %d directions; a curve has 1",
                       r->curve->directions);
    if (kw_parameter_check(kw_axis_domain(axis), 0, &range->low, error) ||
        kw_parameter_check(kw_axis_domain(axis), 0, &range->high, error) ||
        (range->low != range->high && kw_range_check(*range, error)))
        return KW_ERROR_ARGUMENT;
    r->partials = calloc(2 * (size_t)r->curve->dimension, sizeof(double));
    if (!r->partials)
        return kw_out_of_memory(error);
    for (size_t span = kw_axis_span(axis, range->low, KW_RIGHT); axis->knots[span] < range->high;
         span++) {
        double low = kw_max(axis->knots[span], range->low);
        double high = kw_min(axis->knots[span + 1], range->high);
        if (!(low < high))
            continue;
        double whole = estimate(r, low, high);
        r->halvings_left = MOST_HALVINGS_A_SPAN;
        measure(r, low, high, whole, kw_min(whole, polygon_length(r->curve, span)), 0);
    }
    if (r->failed)
        return kw_out_of_memory(error);
    if (!isfinite(r->total))
        return KW_FAIL(error, KW_ERROR_GEOMETRY, "the curve's speed is too great for a double");
    return KW_OK;
}

kw_status kw_spline_length(const kw_spline *curve, kw_interval range, double *length,
                           kw_error *error) {
    ruler r = {.curve = curve};
    kw_status status = measure_range(&r, &range, error);
    if (status == KW_OK)
        *length = r.total;
    free(r.partials);
    return status;
}

/* Newton's method, with bisection where it would leave the bracket. */
static double parameter_at(const ruler *r, const piece *p, double length) {
    kw_interval bracket = p->range;
    double share = kw_clamp(length / p->length, (kw_interval){0, 1});
    double t = kw_clamp(kw_mix(bracket.low, bracket.high, share), bracket);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        double over = estimate(r, p->range.low, t) - length;
        if (fabs(over) <= SETTLED / 10 * p->length)
            break;
        *(over > 0 ? &bracket.high : &bracket.low) = t;
        double next = t - over / speed(r, t, over > 0 ? KW_LEFT : KW_RIGHT);
        if (next == t)
            break;
        t = next > bracket.low && next < bracket.high ? next : bracket.low + kw_width(bracket) / 2;
    }
    return t;
}

kw_status kw_spline_equal_lengths(const kw_spline *curve, kw_interval range, size_t count,
                                  double *at, kw_error *error) {
    if (count < 2)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%zu parameters cannot hold both ends of a range",
                       count);
    ruler r = {.curve = curve, .keeps_pieces = true};
    kw_status status = measure_range(&r, &range, error);
    for (size_t i = 0, n = 0; i < count && status == KW_OK; i++) {
        double share = (double)i / (double)(count - 1), length = share * r.total;
        while (n + 1 < r.pieces.count && r.pieces.items[n + 1].before <= length)
            n++;
        if (i == 0 || i == count - 1 || r.total == 0 || !r.pieces.items)
            at[i] = kw_mix(range.low, range.high, share);
        else
            at[i] = parameter_at(&r, &r.pieces.items[n], length - r.pieces.items[n].before);
    }
    free(r.partials);
    free(r.pieces.items);
    return status;
}
