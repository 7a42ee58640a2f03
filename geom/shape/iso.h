/* The lines of a surface on which one parameter is fixed. */
#ifndef KW_GEOM_SHAPE_ISO_H
#define KW_GEOM_SHAPE_ISO_H

#include "geom/shape/surface.h"

/* The exact curve on which parameter `direction` is t; the other parameter is its own. NULL if the
 * surface's kind gives no such curve, or if memory runs out, which marks the arena as failed. */
const kw_curve *kw_surface_iso(kw_arena *arena, const kw_surface *surface, int direction, double t);

#endif
