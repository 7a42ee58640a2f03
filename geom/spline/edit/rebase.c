/* A spline over a finer axis. Each new control point is a value of the old spline's blossom: a
 * convex mix of at most degree + 1 old ones, found from the knots alone and so once for all lines.
 * Insertion, splitting, clamping, elevation and iso-curves are all this one step. */
#include "geom/spline/edit/edit.h"

enum { MAX_WIDTH = KW_MAX_DEGREE + 1 };

/* The shares, which sum to 1, of the old control points from `first` on. */
typedef struct blend {
    size_t first;
    int count, largest;
    double shares[MAX_WIDTH];
} blend;

/* From the shares of the degree + 1 functions that end with number `span`. Near an unclamped end
 * some of those do not exist. */
static blend blend_of(const kw_axis *axis, size_t span, const double *shares) {
    const ptrdiff_t start = (ptrdiff_t)span - axis->degree;
    const ptrdiff_t last = (ptrdiff_t)kw_axis_point_count(axis) - 1;
    ptrdiff_t low = start < 0 ? 0 : start, high = start + axis->degree;
    low = low < last ? low : last;
    high = high < last ? high : last;
    blend b = {(size_t)low, (int)(high - low + 1), 0, {0}};
    double sum = 0;
    for (int j = 0; j < b.count; j++) {
        b.shares[j] = low < start ? 0 : shares[low - start + j];
        b.largest = b.shares[j] > b.shares[b.largest] ? j : b.largest;
        sum += b.shares[j];
    }
    for (int j = 0; j < b.count; j++)
        b.shares[j] = sum > 0 ? b.shares[j] / sum : j == 0;
    return b;
}

/* One step of de Boor's recurrence, from k shares to k + 1, with its own argument. */
static void spread(const kw_axis *axis, size_t span, int k, double argument, double *shares) {
    double carried = 0;
    for (size_t j = 0; j < (size_t)k; j++) {
        size_t end = span + 1 + j;
        double low = axis->knots[end < (size_t)k ? 0 : end - (size_t)k];
        double high = axis->knots[end < axis->knot_count ? end : axis->knot_count - 1];
        double share = shares[j];
        shares[j] = carried + (share != 0 ? share * ((high - argument) / (high - low)) : 0);
        carried = share != 0 ? share * ((argument - low) / (high - low)) : 0;
    }
    shares[k] = carried;
}

/* The blossom of degree + `raise` arguments is the mean of those that leave `raise` of them out.
 * Row s sums the ways that have left s out so far. */
static blend blossom(const kw_axis *axis, size_t span, const double *arguments, int raise) {
    double rows[MAX_WIDTH][MAX_WIDTH];
    for (int s = 0; s <= raise; s++)
        rows[s][0] = 1;
    for (int k = 1; k <= axis->degree; k++)
        for (int s = 0; s <= raise; s++) {
            spread(axis, span, k, arguments[k - 1 + s], rows[s]);
            for (int j = 0; j <= k && s > 0; j++)
                rows[s][j] += rows[s - 1][j];
        }
    return blend_of(axis, span, rows[raise]);
}

/* Works relative to the point with the largest share, so that equal points and equal weights stay
 * exactly equal, and a point that is merely kept keeps its bits. */
static void mix(const kw_spline *from, size_t start, size_t stride, const blend *b, kw_spline *to,
                size_t index) {
    const size_t chief = start + stride * (size_t)b->largest;
    const double *origin = kw_control_point(from, chief);
    double *point = kw_control_point(to, index), weight = kw_control_weight(from, chief);
    if (from->weights) {
        for (int j = 0; j < b->count; j++)
            weight +=
                b->shares[j] * (from->weights[start + stride * (size_t)j] - from->weights[chief]);
        to->weights[index] = weight;
    }
    for (int j = 0; j < b->count; j++) {
        size_t old = start + stride * (size_t)j;
        double share = b->shares[j] * kw_control_weight(from, old) / weight;
        for (int c = 0; c < from->dimension && share != 0; c++)
            point[c] += share * (kw_control_point(from, old)[c] - origin[c]);
    }
    for (int c = 0; c < from->dimension; c++)
        point[c] += origin[c];
}

/* Control point i of every line. */
static void mix_lines(const kw_spline *from, int direction, const blend *b, kw_spline *to,
                      size_t i) {
    kw_lines old = kw_lines_along(from, direction), made = kw_lines_along(to, direction);
    for (size_t line = 0; line < old.count; line++)
        mix(from, kw_on_line(old, line, b->first), old.stride, b, to, kw_on_line(made, line, i));
}

kw_spline *kw_spline_rebase(const kw_spline *spline, int direction, kw_axis axis, kw_error *error) {
    const kw_axis *old = &spline->axes[direction];
    kw_spline *made = kw_spline_blank_like(spline, direction, axis, error);
    if (!made)
        return NULL;
    const double end = old->knots[old->knot_count - 1];
    size_t span = kw_axis_span(old, axis.knots[0], KW_RIGHT);
    while (span > 0 &&
           (old->knots[span] > axis.knots[0] || old->knots[span] == old->knots[span + 1]))
        span--;
    for (size_t i = 0; i < made->counts[direction]; i++) {
        while (old->knots[span + 1] <= axis.knots[i] && old->knots[span + 1] < end)
            span++;
        blend b = blossom(old, span, axis.knots + i + 1, axis.degree - old->degree);
        mix_lines(spline, direction, &b, made, i);
    }
    return kw_spline_checked(made, error);
}

kw_spline *kw_spline_iso(const kw_spline *spline, int direction, double t, kw_side side,
                         kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    if (spline->directions == 1) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "a curve has no direction left once u is fixed");
        return NULL;
    }
    const kw_axis *axis = &spline->axes[direction];
    if (kw_parameter_check(kw_axis_domain(axis), direction, &t, error))
        return NULL;
    kw_spline *made = kw_spline_blank_like(spline, direction, (kw_axis){0, 2, NULL}, error);
    if (!made)
        return NULL;
    double values[MAX_WIDTH];
    size_t span = kw_axis_span(axis, t, side);
    kw_axis_basis(axis, span, t, 0, values);
    blend b = blend_of(axis, span, values);
    mix_lines(spline, direction, &b, made, 0);
    /* A direction of one control point drops out without moving any. */
    made->directions--;
    for (int d = direction; d < KW_MAX_DIRECTIONS; d++) {
        made->axes[d] = d < made->directions ? made->axes[d + 1] : (kw_axis){0};
        made->counts[d] = d < made->directions ? made->counts[d + 1] : 1;
    }
    return kw_spline_checked(made, error);
}

kw_spline *kw_spline_boundary(const kw_spline *spline, int direction, int end, kw_error *error) {
    if (!kw_can_edit(spline, direction, error))
        return NULL;
    if (end != 0 && end != 1) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "an end is 0 or 1, not %d", end);
        return NULL;
    }
    kw_interval domain = kw_axis_domain(&spline->axes[direction]);
    return kw_spline_iso(spline, direction, end ? domain.high : domain.low, KW_RIGHT, error);
}
