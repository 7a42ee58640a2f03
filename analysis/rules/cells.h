/* The middles of equal steps across each span of a spline. They keep off its knots and off its
 * sides, where there may be poles.
 *
 *     for (kw_cells cells = kw_cells_of(specimen, direction); kw_cells_next(&cells);)
 *         use(cells.t); */
#ifndef KW_ANALYSIS_RULES_CELLS_H
#define KW_ANALYSIS_RULES_CELLS_H

#include "analysis/knots/net.h"
#include "analysis/rules/inspect.h"

typedef struct kw_cells {
    double t, width;
    size_t spans; /* how many have been entered */

    kw_pieces pieces;
    int step, steps;
} kw_cells;

static inline kw_cells kw_cells_of(const kw_specimen *specimen, int direction) {
    const kw_spline *spline = specimen->spline;
    int steps = kw_span_steps(spline, direction, spline->weights != NULL);
    steps *= spline->directions == 1 ? 2 : 1;
    return (kw_cells){.pieces = kw_pieces_of(&spline->axes[direction],
                                             kw_entity_range(specimen->entity, direction)),
                      .step = steps,
                      .steps = steps};
}

static inline bool kw_cells_next(kw_cells *cells) {
    if (cells->step == cells->steps) {
        if (!kw_pieces_next(&cells->pieces))
            return false;
        cells->step = 0;
        cells->spans++;
        cells->width = kw_width(cells->pieces.piece) / cells->steps;
    }
    cells->t = cells->pieces.piece.low + (cells->step++ + 0.5) * cells->width;
    return true;
}

#endif
