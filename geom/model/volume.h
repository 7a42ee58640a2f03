/* Volumes as the model holds them: a spline, and a solid of its six sides. */
#ifndef KW_GEOM_MODEL_VOLUME_H
#define KW_GEOM_MODEL_VOLUME_H

#include "geom/model/topology.h"

enum { KW_VOLUME_SIDES = 6 };

/* Face 2 d + e of the solid is the side at the low (0) or high (1) end of direction d. The spline
 * has three directions and dimension 3, and is not copied. False when memory runs out. */
bool kw_part_add_volume(kw_arena *arena, kw_part *part, int64_t id, const kw_spline *spline);

#endif
