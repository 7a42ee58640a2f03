/* A picture in memory, with a depth for each sample. Places are in pixels from the top left; each
 * pixel is the mean of several samples, which is what smooths the edges. */
#ifndef KW_TOOLS_RENDER_CANVAS_H
#define KW_TOOLS_RENDER_CANVAS_H

#include "geom/base/vector.h"

enum { SAMPLES_A_SIDE = 3 };

typedef struct canvas {
    int width, height; /* in pixels */
    uint32_t *colours; /* 0xRRGGBB, a sample each */
    float *depths;     /* larger is nearer */
} canvas;

/* False when memory runs out; it needs canvas_free either way. */
bool canvas_open(canvas *c, int width, int height, uint32_t background);
void canvas_free(canvas *c);

/* The colour of a triangle at the place that has these weights of its three corners. */
typedef uint32_t canvas_shader(const void *context, const double *weights);

/* In these, z is the depth. */
void canvas_triangle(canvas *c, const kw_vec3 *corners, canvas_shader *shader, const void *context);

/* With round ends. It is hidden by nearer triangles, and hides nothing itself. */
void canvas_line(canvas *c, kw_vec3 from, kw_vec3 to, double width, uint32_t colour);
void canvas_ring(canvas *c, kw_vec3 centre, double radius, double width, uint32_t colour);

/* In front of everything. */
void canvas_rectangle(canvas *c, kw_interval across, kw_interval down, uint32_t colour);

/* Three bytes a pixel, row by row, for the caller to free; NULL when memory runs out. */
uint8_t *canvas_pixels(const canvas *c);

#endif
