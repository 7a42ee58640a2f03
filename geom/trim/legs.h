/* Finds the legs of a domain near a place or a line. */
#ifndef KW_GEOM_TRIM_LEGS_H
#define KW_GEOM_TRIM_LEGS_H

#include "geom/trim/domain.h"

/* The way from one node to the next. The step between two trims has no trim. */
typedef struct kw_leg {
    const kw_trim *trim;
    const kw_trim_node *from, *to;
} kw_leg;

static inline kw_interval kw_leg_span(kw_leg leg, int d) {
    return kw_between(leg.from->uv.at[d], leg.to->uv.at[d]);
}

/* Gives a domain with many legs its index. False when memory runs out. */
bool kw_index_legs(kw_arena *arena, kw_domain *domain);

/* Visits the legs that reach into a window, which has an interval in u and one in v. Of the others,
 * those that lie below the window are only counted: the result is how many of them cross the line
 * u = `line` as u rises, less how many cross it as u falls. */
int kw_visit_legs(const kw_domain *domain, const kw_interval *window, double line,
                  void (*visit)(void *context, kw_leg leg), void *context);

#endif
