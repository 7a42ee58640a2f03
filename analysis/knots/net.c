#include "analysis/knots/net.h"

#include <string.h>

int kw_span_steps(const kw_spline *spline, int direction, bool rational) {
    int degree = spline->axes[direction].degree;
    size_t spans = spline->counts[direction] - (size_t)degree;
    int steps = (degree < 2 ? 2 : degree) + rational;
    return spans <= 2 ? 2 * steps : spans <= 8 ? steps + 1 : steps;
}

bool kw_net_fill(kw_net *net, int order) {
    kw_cut_prepare(&net->cut, order);
    size_t size = kw_column_size(&net->cut);
    if (!KW_RESERVE(&net->quads, (net->end - net->first) * size))
        return false;
    for (size_t column = net->first; column < net->end; column++)
        kw_cut_column(&net->cut, column, net->quads.items + (column - net->first) * size);
    return true;
}

void kw_net_blend(const kw_net *net, const double *at, const kw_side *sides, kw_quad *quads) {
    const kw_spline *spline = net->cut.spline;
    double values[2][KW_CUT_WIDTH];
    size_t firsts[2] = {0, 0}, size = kw_column_size(&net->cut);
    int degrees[2] = {0, 0};
    values[0][0] = values[1][0] = 1;
    for (int which = 0; which < 2 && which < spline->directions - 1; which++) {
        int d = kw_direction_along(net->cut.direction, which);
        size_t span = kw_axis_span(&spline->axes[d], at[d], sides[d]);
        degrees[which] = spline->axes[d].degree;
        firsts[which] = span - (size_t)degrees[which];
        kw_axis_basis(&spline->axes[d], span, at[d], 0, values[which]);
    }
    size_t row = spline->counts[kw_direction_along(net->cut.direction, 0)];
    memset(quads, 0, size * sizeof *quads);
    for (int j = 0; j <= degrees[1]; j++)
        for (int i = 0; i <= degrees[0]; i++)
            kw_quads_add(quads, values[0][i] * values[1][j],
                         kw_net_column(net, firsts[0] + (size_t)i + row * (firsts[1] + (size_t)j)),
                         size);
}

static int known_order(const kw_cut *cut) {
    return cut->site.guaranteed < 0 ? 0 : cut->site.guaranteed;
}

/* A polynomial's derivatives agree along a span exactly if their control points do. */
static int agreement_of_columns(const kw_net *net, size_t first, size_t end, int most) {
    int known = known_order(&net->cut);
    for (size_t column = first; column < end && most > known; column++)
        most = kw_column_agreement(&net->cut, kw_net_column(net, column), known, most);
    return most;
}

/* With weights they can agree when their control points do not, as on a circle. So places are
 * compared, more of them in each span than it has columns. Recurses once for each direction. */
static int agreement_of_places(const kw_net *net, int which, kw_interval range, double *at,
                               int most) {
    static const kw_side SIDES[] = {KW_RIGHT, KW_RIGHT, KW_RIGHT};
    const kw_spline *spline = net->cut.spline;
    int known = known_order(&net->cut), d = kw_direction_along(net->cut.direction, which);
    int count = spline->axes[d].degree + 2;
    for (kw_pieces p = kw_pieces_of(&spline->axes[d], range); most > known && kw_pieces_next(&p);)
        for (int i = 0; i < count && most > known; i++) {
            kw_quad quads[2 * KW_CUT_WIDTH];
            at[d] = kw_mix(p.piece.low, p.piece.high, (i + 0.5) / count);
            if (at[d] >= p.piece.high)
                continue;
            if (which == 0 && spline->directions == 3) {
                const kw_axis *next = &spline->axes[kw_direction_along(net->cut.direction, 1)];
                most = agreement_of_places(net, 1, kw_axis_domain(next), at, most);
            } else {
                kw_net_blend(net, at, SIDES, quads);
                most = kw_column_agreement(&net->cut, quads, known, most);
            }
        }
    return most;
}

static int agreement_up_to(const kw_net *net, const kw_intervals *stretches, int most) {
    const kw_spline *spline = net->cut.spline;
    const kw_axis *axis = &spline->axes[kw_direction_along(net->cut.direction, 0)];
    double at[KW_MAX_DIRECTIONS] = {0};
    if (spline->directions == 3)
        return net->cut.rational ? agreement_of_places(net, 0, kw_axis_domain(axis), at, most)
                                 : agreement_of_columns(net, net->first, net->end, most);
    for (size_t i = 0; i < stretches->count; i++) {
        kw_pieces spans = kw_pieces_of(axis, stretches->items[i]);
        most = net->cut.rational ? agreement_of_places(net, 0, stretches->items[i], at, most)
                                 : agreement_of_columns(net, spans.next - (size_t)axis->degree,
                                                        spans.last + 1, most);
    }
    return most;
}

/* Most knots are no smoother than they must be, so the high orders are reduced only on demand. */
bool kw_net_agreement(kw_net *net, const kw_intervals *stretches, int *order) {
    int degree = net->cut.spline->axes[net->cut.direction].degree;
    *order = agreement_up_to(net, stretches, net->cut.order < degree ? net->cut.order : degree);
    if (*order < net->cut.order || *order == degree)
        return true;
    if (!kw_net_fill(net, degree))
        return false;
    *order = agreement_up_to(net, stretches, degree);
    return true;
}
