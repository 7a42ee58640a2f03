/* Makes INSTANCE, a whole kernel. The file that includes this first defines LANES (2, 4 or 8) and
 * TARGET, the attribute that names its instruction set. */
#ifndef KW_GEOM_SPLINE_KERNEL_INSTANCE_H
#define KW_GEOM_SPLINE_KERNEL_INSTANCE_H

#include "geom/spline/kernel/grid.h"
#include "geom/spline/kernel/points.h"

static const kw_kernel INSTANCE = {eval_place, eval_points, eval_grid};

#endif
