/* All the columns of a cut through a surface or a volume. */
#ifndef KW_ANALYSIS_KNOTS_NET_H
#define KW_ANALYSIS_KNOTS_NET_H

#include "analysis/knots/cut.h"
#include "geom/base/list.h"
#include "geom/trim/domain.h"

/* All zero is an empty one, and free(net.quads.items) frees one. It can be filled again. */
typedef struct kw_net {
    kw_cut cut;
    KW_LIST(kw_quad) quads;
    /* The columns that are filled in, which for a surface are those that its stretches need. */
    size_t first, end;
} kw_net;

/* The directions along a cut, in rising order. */
static inline int kw_direction_along(int direction, int which) {
    return which + (which >= direction);
}

static inline const kw_quad *kw_net_column(const kw_net *net, size_t column) {
    return net->quads.items + (column - net->first) * kw_column_size(&net->cut);
}

/* Prepares the cut and reduces the columns. False when memory runs out. */
bool kw_net_fill(kw_net *net, int order);

/* The column at a place on the cut, given by the spline's own parameters and sides. */
void kw_net_blend(const kw_net *net, const double *at, const kw_side *sides, kw_quad *quads);

/* The highest order, up to the degree, through which the derivatives agree all over the cut, given
 * that the points do. A surface's are compared on the stretches only. False when memory runs out.
 */
bool kw_net_agreement(kw_net *net, const kw_intervals *stretches, int *order);

/* The spans of an axis that a range touches, cut to that range, in rising order.
 *
 *     for (kw_pieces pieces = kw_pieces_of(axis, range); kw_pieces_next(&pieces);)
 *         use(pieces.span, pieces.piece); */
typedef struct kw_pieces {
    size_t span;
    kw_interval piece;

    const kw_axis *axis;
    kw_interval range;
    size_t next, last;
} kw_pieces;

static inline kw_pieces kw_pieces_of(const kw_axis *axis, kw_interval range) {
    return (kw_pieces){.axis = axis,
                       .range = range,
                       .next = kw_axis_span(axis, range.low, KW_RIGHT),
                       .last = kw_axis_span(axis, range.high, KW_LEFT)};
}

static inline bool kw_pieces_next(kw_pieces *pieces) {
    while (pieces->next <= pieces->last) {
        const double *knots = pieces->axis->knots + (pieces->span = pieces->next++);
        pieces->piece = (kw_interval){kw_max(knots[0], pieces->range.low),
                                      kw_min(knots[1], pieces->range.high)};
        if (pieces->piece.low < pieces->piece.high)
            return true;
    }
    return false;
}

/* Steps across one span along a cut. The fewer the spans, the more each of them turns. */
int kw_span_steps(const kw_spline *spline, int direction, bool rational);

#endif
