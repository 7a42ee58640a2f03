/* STEP allows a knot the multiplicity degree + 1 only at an end, and none a higher one. Control
 * points that such knots leave idle or doubled can go without changing the shape. */
#include "geom/restate/restater.h"

#include <inttypes.h>

/* Two rows of weights are in proportion if their ratios agree to this share. */
static const double SAME_RATIO = 1e-12;

typedef struct rows {
    const kw_spline *spline;
    int direction;
    size_t length; /* of one row across the direction */
} rows;

static size_t index_in(const kw_spline *spline, int direction, size_t row, size_t i) {
    return direction == 0 ? row + i * spline->counts[0] : i + row * spline->counts[0];
}

/* How far apart two rows are; infinite if no factor takes one's weights to the other's. */
static double row_gap(const rows *net, size_t first, size_t second, double *ratio) {
    const kw_spline *spline = net->spline;
    double gap = 0;
    for (size_t i = 0; i < net->length; i++) {
        size_t a = index_in(spline, net->direction, first, i);
        size_t b = index_in(spline, net->direction, second, i);
        double here = spline->weights ? spline->weights[a] / spline->weights[b] : 1;
        *ratio = i == 0 ? here : *ratio;
        if (fabs(here - *ratio) > SAME_RATIO * here)
            return INFINITY;
        gap = kw_max(
            gap, kw_distance(kw_load3(spline->points + 3 * a), kw_load3(spline->points + 3 * b)));
    }
    return gap;
}

/* Gives each row the factor for its weights, or 0 if it goes. Returns how many stay. */
static size_t choose_rows(const rows *net, double allowed, double *factors, double *moved,
                          bool *broken) {
    const kw_axis *axis = &net->spline->axes[net->direction];
    size_t degree = (size_t)axis->degree, kept = 0, last = 0;
    const kw_interval domain = kw_axis_domain(axis);
    double factor = 1;
    for (size_t i = 0; i < net->spline->counts[net->direction]; i++) {
        const double *knots = axis->knots + i;
        /* An unclamped spline can come apart at an end of its domain, from rows outside it. */
        bool outside = knots[degree + 1] <= domain.low ||
                       (knots[0] >= domain.high && knots[0] == knots[degree]);
        if (outside || knots[0] == knots[degree + 1])
            continue;
        if (kept > degree && knots[0] == knots[degree]) {
            double ratio = 1, gap = row_gap(net, last, i, &ratio);
            *broken |= gap > allowed;
            if (gap <= allowed) {
                *moved = kw_max(*moved, gap);
                factor *= ratio;
                continue;
            }
        }
        factors[i] = factor;
        last = i;
        kept++;
    }
    return kept;
}

static const kw_spline *without_rows(kw_arena *arena, const rows *net, const double *factors,
                                     size_t kept) {
    const kw_spline *from = net->spline;
    int direction = net->direction, degrees[] = {from->axes[0].degree, from->axes[1].degree};
    size_t counts[] = {from->counts[0], from->counts[1]};
    counts[direction] = kept;
    kw_spline *to = kw_spline_alloc(arena, from->directions, degrees, counts, 3, from->weights);
    if (!to)
        return NULL;
    for (int d = 0; d < from->directions; d++)
        for (size_t i = 0, n = 0; i < from->axes[d].knot_count; i++)
            if (d != direction || i >= from->counts[d] || factors[i] != 0)
                kw_spline_knots(to, d)[n++] = from->axes[d].knots[i];
    for (size_t row = 0, n = 0; row < from->counts[direction]; n += factors[row++] != 0)
        for (size_t i = 0; factors[row] != 0 && i < net->length; i++) {
            size_t source = index_in(from, direction, row, i),
                   place = index_in(to, direction, n, i);
            kw_store3(to->points + 3 * place, kw_load3(from->points + 3 * source));
            if (from->weights)
                to->weights[place] = factors[row] * from->weights[source];
        }
    return to;
}

static const kw_spline *joined(kw_restater *r, const kw_spline *spline, int direction) {
    const kw_axis *axis = &spline->axes[direction];
    size_t count = spline->counts[direction], degree = (size_t)axis->degree;
    bool suspect = false;
    for (size_t i = 1; i <= count - 1 && !suspect; i++)
        suspect = axis->knots[i] == axis->knots[i + degree];
    if (!suspect)
        return spline;
    double *factors = KW_NEW(&r->scratch, double, count), moved = 0;
    if (!factors) {
        kw_restater_out_of_memory(r);
        return NULL;
    }
    /* A curve with a gap is written in pieces; a face cannot be. */
    bool curve = spline->directions == 1, broken = false;
    rows net = {spline, direction, spline->counts[1 - direction]};
    size_t kept =
        choose_rows(&net, curve ? KW_ROUNDING_MOVE : KW_CLOSURE_GAP, factors, &moved, &broken);
    if (moved > KW_ROUNDING_MOVE)
        kw_changes_approximate(r->changes, r->id, moved,
                               "%s %" PRId64
                               " has a surface with a gap at a knot, which was closed",
                               r->subject, r->id);
    kw_changes_tally(
        r->changes, KW_CHANGE_RESTATED, kept < count,
        "splines with more knots in one place than the format allows, less those knots");
    kw_changes_tally(r->changes, KW_CHANGE_RESTATED, broken && !curve,
                     "surfaces that come apart at a knot, written so though the format forbids it");
    return kept < count && kept > degree ? without_rows(r->arena, &net, factors, kept) : spline;
}

const kw_spline *kw_restate_spline(kw_restater *r, const kw_spline *spline, int64_t id) {
    for (int d = 0; d < spline->directions; d++)
        if (spline->axes[d].degree == 0) {
            kw_restater_refuse(r, "has a spline of degree 0, which is only a set of points");
            return NULL;
        }
    const void **known = kw_lookup_pointer(&r->splines, spline);
    if (!known) {
        kw_restater_out_of_memory(r);
        return NULL;
    }
    if (*known)
        return *known;
    if (r->form->edit)
        spline = r->form->edit(r->form->context, spline, id < 0 ? r->id : id);
    for (int d = 0; spline && d < spline->directions && !r->form->broken_splines; d++)
        spline = joined(r, spline, d);
    *known = spline;
    return spline;
}
