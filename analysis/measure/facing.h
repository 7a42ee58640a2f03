/* Which faces of a shell the file turns against their neighbours. Two faces agree if they run along
 * their shared edge in opposite directions. */
#ifndef KW_ANALYSIS_MEASURE_FACING_H
#define KW_ANALYSIS_MEASURE_FACING_H

#include "geom/trim/domain.h"

typedef struct kw_passage {
    const kw_edge *edge;
    bool rising; /* the curve's parameter, with the face on the left of its normal */
} kw_passage;

typedef struct kw_facing {
    const kw_passage *passages;
    size_t count;
    bool turned;
} kw_facing;

/* Lists the passages, in the arena. False when memory runs out. */
bool kw_facing_of(kw_arena *arena, const kw_domain *domain, kw_facing *facing);

/* Marks as turned the fewest faces that make all agree. False when memory runs out. */
bool kw_find_turned(kw_facing *faces, size_t count);

#endif
