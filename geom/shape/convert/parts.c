/* Ranges that run over the members of a composite curve, or past the seam of a closed shape. */
#include "geom/shape/convert/convert.h"

/* Of the size of a range's ends: a part of it this narrow is rounding, and is left out. */
static const double SLIVER = 1e-11;
enum { MOST_PERIODS = 64 };

typedef KW_LIST(kw_spline *) spline_list;

static double sliver_of(kw_interval range) {
    return kw_min(SLIVER * kw_max(fabs(range.low), fabs(range.high)), 1e-3 * kw_width(range));
}

bool kw_can_cut(kw_interval domain, bool closed, kw_interval range) {
    if (closed)
        return kw_width(range) <= MOST_PERIODS * kw_width(domain);
    return range.low >= domain.low - sliver_of(range) &&
           range.high <= domain.high + sliver_of(range);
}

kw_conversion kw_reparameterised(kw_conversion old, int direction, bool backwards,
                                 kw_interval domain, kw_error *error) {
    if (backwards)
        old = kw_edited(old, kw_spline_reverse(old.spline, direction, error));
    return kw_edited(old, kw_spline_with_domain(old.spline, direction, domain, error));
}

double kw_most_stretch(const kw_transform *transform) {
    const kw_vec3 x = transform->x, y = transform->y, z = transform->z;
    const double xy = fabs(kw_dot(x, y)), xz = fabs(kw_dot(x, z)), yz = fabs(kw_dot(y, z));
    /* Gershgorin's bound on the largest eigenvalue of the Gram matrix. */
    return sqrt(
        kw_max(kw_dot(x, x) + xy + xz, kw_max(kw_dot(y, y) + xy + yz, kw_dot(z, z) + xz + yz)));
}

kw_conversion kw_conversion_transformed(kw_conversion old, const kw_transform *transform,
                                        kw_error *error) {
    old.deviation *= kw_most_stretch(transform);
    return kw_edited(old, kw_spline_transform(old.spline, transform, error));
}

/* Raises the pieces to one degree and joins them. */
static kw_conversion joined(spline_list *pieces, int direction, kw_conversion sum,
                            kw_request request) {
    int degree = 1;
    for (size_t n = 0; n < pieces->count; n++)
        degree = (int)kw_max(degree, pieces->items[n]->axes[direction].degree);
    for (size_t n = 0; n < pieces->count; n++) {
        kw_spline **piece = &pieces->items[n];
        int by = degree - (*piece)->axes[direction].degree;
        if (by > 0)
            *piece =
                kw_spline_replace(*piece, kw_spline_elevate(*piece, direction, by, request.error));
        if (!*piece)
            return kw_exactly(NULL);
    }
    double moved;
    sum.spline = kw_spline_join(pieces->items, pieces->count, direction, request.tolerance, &moved,
                                request.error);
    sum.deviation += moved;
    return sum;
}

kw_conversion kw_convert_parts(kw_part_converter *convert, const void *shape, int direction,
                               kw_axis breaks, kw_interval range, kw_request request) {
    const kw_interval domain = kw_axis_domain(&breaks);
    const double period = kw_width(domain), sliver = sliver_of(range);
    double shift = period * floor((range.low + sliver - domain.low) / period), start = range.low;
    size_t part = kw_axis_span(&breaks, start - shift, KW_RIGHT);
    spline_list pieces = {0};
    kw_conversion sum = kw_exactly(NULL);
    bool whole = true;
    /* Half of the tolerance is kept for closing gaps. */
    for (int periods = 0; whole && start < range.high && periods <= MOST_PERIODS + 1;) {
        const kw_interval own = {breaks.knots[part], breaks.knots[part + 1]};
        double end = own.high + shift < range.high - sliver ? own.high + shift : range.high;
        kw_interval inside = {kw_clamp(start - shift, own), kw_clamp(end - shift, own)};
        if (end - start > sliver && kw_width(inside) > 0) {
            kw_conversion made = convert(shape, part, direction, inside, kw_tightened(request, 2));
            made = kw_reparameterised(made, direction, false, (kw_interval){start, end},
                                      request.error);
            whole = made.spline && KW_PUSH(&pieces, made.spline);
            if (made.spline && !whole) {
                kw_spline_free(made.spline);
                kw_out_of_memory(request.error);
            }
            sum.deviation = kw_max(sum.deviation, made.deviation);
            sum.same_parameters &= made.same_parameters;
            start = end;
        }
        if (++part + 1 == breaks.knot_count) {
            part = 0;
            shift += period;
            periods++;
        }
    }
    if (whole && start < range.high)
        kw_error_set(request.error, KW_ERROR_GEOMETRY,
                     "the range %.16g to %.16g is lost in the rounding of its ends", range.low,
                     range.high);
    else if (whole && pieces.items)
        sum = joined(&pieces, direction, sum, request);
    for (size_t n = 0; n < pieces.count; n++)
        kw_spline_free(pieces.items[n]);
    free(pieces.items);
    return sum;
}

static kw_conversion spline_part(const void *spline, size_t part, int direction, kw_interval range,
                                 kw_request request) {
    (void)part;
    return kw_exactly(kw_spline_part(spline, direction, range, request.error));
}

kw_conversion kw_cut_spline(const kw_spline *spline, int direction, kw_interval range,
                            kw_request request) {
    const kw_interval domain = kw_axis_domain(&spline->axes[direction]);
    if (range.low >= domain.low && range.high <= domain.high)
        return spline_part(spline, 0, direction, range, request);
    const kw_axis ends = {0, 2, (const double[]){domain.low, domain.high}};
    return kw_convert_parts(spline_part, spline, direction, ends, range, request);
}
