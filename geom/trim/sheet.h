/* A profile that reaches its axis sweeps several sheets, which meet in poles: the apple and the
 * lemon of a circle, or an ellipsoid twice over. A face lies on one of them. */
#ifndef KW_GEOM_TRIM_SHEET_H
#define KW_GEOM_TRIM_SHEET_H

#include "geom/model/topology.h"

/* Gives a face on such a surface of revolution a copy of it, whose range is the sheet that the
 * face's edges lie on. Any other face stays as it is. False when memory runs out. */
bool kw_keep_to_sheet(kw_arena *arena, kw_face *face);

#endif
