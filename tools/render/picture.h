/* A scene drawn with no graphics hardware. */
#ifndef KW_TOOLS_RENDER_PICTURE_H
#define KW_TOOLS_RENDER_PICTURE_H

#include "tools/render/canvas.h"
#include "tools/render/shade.h"
#include "tools/view/scene.h"

typedef struct picture_options {
    int width, height;
    shading_style style;
    double yaw, pitch; /* of the eye, in degrees: about z from +x, and above the xy plane */
    double stripes, stripe_direction; /* how many, and degrees from level */
    bool lines;                       /* whether to draw the items */
} picture_options;

/* How much larger than on a picture of 1200 by 800 to draw lines and lettering. */
static inline double picture_zoom(const picture_options *options) {
    return kw_max(0.7, kw_min(options->width / 1200.0, options->height / 800.0));
}

/* Fits the model between two heights of the canvas, and draws it. Sets *to_canvas, if it is not
 * NULL, to the projection. False when memory runs out. */
bool draw_model(canvas *c, const scene *s, const picture_options *options, kw_interval down,
                kw_transform *to_canvas);

/* The title, the legend and the model. False when memory runs out; the canvas needs canvas_free
 * either way. */
bool draw_picture(canvas *c, const scene *s, const picture_options *options);

#endif
