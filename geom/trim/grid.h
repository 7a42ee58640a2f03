/* Lines of constant u and v across a domain, between which its surface is one analytic piece, and
 * the boundary cut at those lines. */
#ifndef KW_GEOM_TRIM_GRID_H
#define KW_GEOM_TRIM_GRID_H

#include "geom/trim/domain.h"

enum { KW_MAX_GRID_LINES = 4000000 };

/* The lines rise from one bound of the domain to the other. All zero is an empty grid. */
typedef struct kw_grid {
    KW_LIST(double) lines[2];
} kw_grid;

/* Has a line at each break, and eight to a turn at least; with `fine`, one at each tick. Fails with
 * KW_ERROR_MEMORY or KW_ERROR_LIMIT. A grid can be filled again. */
kw_status kw_grid_fill(kw_grid *grid, const kw_domain *domain, bool fine);

void kw_grid_free(kw_grid *grid);

/* The index of the line below t, which is never the last. */
size_t kw_grid_cell(const kw_grid *grid, int direction, double t);

/* The trim is NULL for the straight step from one trim to the next. */
typedef void kw_leg_visitor(void *context, const kw_trim *trim, kw_trim_node from, kw_trim_node to);

/* Goes round a ring in legs that cross no line and pass no node. */
void kw_grid_walk(const kw_grid *grid, const kw_domain *domain, const kw_ring *ring,
                  kw_leg_visitor *visit, void *context);

#endif
