#include "tools/render/canvas.h"

#include <float.h>
#include <stdlib.h>

/* Samples from (left, top) up to, but not including, (right, bottom). */
typedef struct window {
    int left, right, top, bottom;
} window;

bool canvas_open(canvas *c, int width, int height, uint32_t background) {
    size_t count = (size_t)width * (size_t)height * SAMPLES_A_SIDE * SAMPLES_A_SIDE;
    *c = (canvas){width, height, malloc(count * sizeof(uint32_t)), malloc(count * sizeof(float))};
    if (!c->colours || !c->depths)
        return false;
    for (size_t i = 0; i < count; i++) {
        c->colours[i] = background;
        c->depths[i] = -FLT_MAX;
    }
    return true;
}

void canvas_free(canvas *c) {
    free(c->colours);
    free(c->depths);
    *c = (canvas){0};
}

/* The first sample whose middle is at or past a place. */
static int sample_from(double place, int pixels) {
    return (int)kw_clamp(ceil(place * SAMPLES_A_SIDE - 0.5),
                         (kw_interval){0, pixels * SAMPLES_A_SIDE});
}

static double middle_of(int sample) {
    return (sample + 0.5) / SAMPLES_A_SIDE;
}

static window window_over(const canvas *c, kw_interval across, kw_interval down, double margin) {
    return (window){
        sample_from(across.low - margin, c->width), sample_from(across.high + margin, c->width),
        sample_from(down.low - margin, c->height), sample_from(down.high + margin, c->height)};
}

static size_t index_of(const canvas *c, int x, int y) {
    return (size_t)y * (size_t)c->width * SAMPLES_A_SIDE + (size_t)x;
}

/* Twice the signed area of a, b and the place; exactly opposite for b, a, so that no sample falls
 * between two triangles. */
static double turn(kw_vec3 a, kw_vec3 b, double x, double y) {
    return (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x);
}

void canvas_triangle(canvas *c, const kw_vec3 *corners, canvas_shader *shader,
                     const void *context) {
    kw_vec3 p = corners[0], q = corners[1], r = corners[2];
    double area = turn(p, q, r.x, r.y);
    if (!(fabs(area) > 0))
        return;
    window w =
        window_over(c, (kw_interval){kw_min(p.x, kw_min(q.x, r.x)), kw_max(p.x, kw_max(q.x, r.x))},
                    (kw_interval){kw_min(p.y, kw_min(q.y, r.y)), kw_max(p.y, kw_max(q.y, r.y))}, 0);
    for (int y = w.top; y < w.bottom; y++)
        for (int x = w.left; x < w.right; x++) {
            double across = middle_of(x), down = middle_of(y);
            double weights[] = {turn(q, r, across, down) / area, turn(r, p, across, down) / area,
                                turn(p, q, across, down) / area};
            if (weights[0] < 0 || weights[1] < 0 || weights[2] < 0)
                continue;
            float depth = (float)(weights[0] * p.z + weights[1] * q.z + weights[2] * r.z);
            size_t i = index_of(c, x, y);
            if (depth > c->depths[i]) {
                c->depths[i] = depth;
                c->colours[i] = shader(context, weights);
            }
        }
}

/* Paints the samples whose distance from a segment lies in a range. */
static void paint_about(canvas *c, kw_vec3 from, kw_vec3 to, kw_interval distances,
                        uint32_t colour) {
    window w = window_over(c, kw_between(from.x, to.x), kw_between(from.y, to.y), distances.high);
    double dx = to.x - from.x, dy = to.y - from.y, square = dx * dx + dy * dy;
    for (int y = w.top; y < w.bottom; y++)
        for (int x = w.left; x < w.right; x++) {
            double across = middle_of(x) - from.x, down = middle_of(y) - from.y;
            double share =
                square > 0 ? kw_clamp((across * dx + down * dy) / square, (kw_interval){0, 1}) : 0;
            across -= share * dx;
            down -= share * dy;
            double away = sqrt(across * across + down * down);
            size_t i = index_of(c, x, y);
            if (away >= distances.low && away <= distances.high &&
                kw_mix(from.z, to.z, share) >= c->depths[i])
                c->colours[i] = colour;
        }
}

void canvas_line(canvas *c, kw_vec3 from, kw_vec3 to, double width, uint32_t colour) {
    /* In short pieces, so that a long slanting line does not search the whole of its box. */
    int pieces = (int)kw_clamp(hypot(to.x - from.x, to.y - from.y) / 8, (kw_interval){1, 1000});
    for (int i = 0; i < pieces; i++)
        paint_about(c, kw_add_scaled(from, (double)i / pieces, kw_sub(to, from)),
                    kw_add_scaled(from, (i + 1.0) / pieces, kw_sub(to, from)),
                    (kw_interval){0, width / 2}, colour);
}

void canvas_ring(canvas *c, kw_vec3 centre, double radius, double width, uint32_t colour) {
    paint_about(c, centre, centre, (kw_interval){radius - width, radius}, colour);
}

void canvas_rectangle(canvas *c, kw_interval across, kw_interval down, uint32_t colour) {
    window w = window_over(c, across, down, 0);
    for (int y = w.top; y < w.bottom; y++)
        for (int x = w.left; x < w.right; x++) {
            c->colours[index_of(c, x, y)] = colour;
            c->depths[index_of(c, x, y)] = -FLT_MAX;
        }
}

uint8_t *canvas_pixels(const canvas *c) {
    enum { SAMPLES = SAMPLES_A_SIDE * SAMPLES_A_SIDE };
    uint8_t *pixels = malloc(3 * (size_t)c->width * (size_t)c->height), *next = pixels;
    for (int y = 0; pixels && y < c->height; y++)
        for (int x = 0; x < c->width; x++)
            for (int shift = 16; shift >= 0; shift -= 8) {
                uint32_t sum = SAMPLES / 2;
                for (int k = 0; k < SAMPLES; k++)
                    sum += c->colours[index_of(c, SAMPLES_A_SIDE * x + k % SAMPLES_A_SIDE,
                                               SAMPLES_A_SIDE * y + k / SAMPLES_A_SIDE)] >>
                               shift &
                           255;
                *next++ = (uint8_t)(sum / SAMPLES);
            }
    return pixels;
}
