/* The colour of a surface from its normal and curvatures; ../html/page/shaders.js does the same. */
#ifndef KW_TOOLS_RENDER_SHADE_H
#define KW_TOOLS_RENDER_SHADE_H

#include "tools/view/palette.h"
#include "tools/view/scales.h"

typedef enum shading_style {
    STYLE_CONTINUITY,
    STYLE_ZEBRA,
    STYLE_GAUSSIAN,
    STYLE_MEAN,
    STYLE_RADIUS
} shading_style;

typedef struct shading {
    shading_style style;
    double stripes;
    kw_vec3 stripe_axis; /* of unit length, in the plane of the picture */
    map_scales scales;
} shading;

/* The normal has x to the right, y up and z towards the eye, and any length. */
uint32_t shade(const shading *s, kw_vec3 normal, const double *curvatures);

/* The colour at a share of the way along a style's scale. */
uint32_t map_colour(shading_style style, double share);

#endif
