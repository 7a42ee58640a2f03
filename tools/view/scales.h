/* The ends of the curvature maps, chosen so that most of a model's curved area falls between. */
#ifndef KW_TOOLS_VIEW_SCALES_H
#define KW_TOOLS_VIEW_SCALES_H

#include "geom/model/mesh.h"

typedef struct map_scales {
    double gaussian, mean; /* each map runs from minus this to plus this */
    kw_interval radius;
} map_scales;

/* `size` is the model's, in millimetres. */
map_scales map_scales_for(const kw_mesh *mesh, double size);

#endif
