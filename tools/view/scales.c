#include "tools/view/scales.h"

/* Area by size of curvature, in bins a tenth of a decade wide from 1e-20 up. */
enum { BINS = 300, BINS_A_DECADE = 10, LOWEST_DECADE = -20 };
/* A radius of this many model sizes is flat, and has no say in the scale. */
static const double FLAT = 1000;

typedef struct histogram {
    double areas[BINS], total;
} histogram;

static void add(histogram *h, double value, double least, double area) {
    if (!(value > least) || !isfinite(value) || !isfinite(area))
        return;
    h->areas[(int)kw_clamp((log10(value) - LOWEST_DECADE) * BINS_A_DECADE,
                           (kw_interval){0, BINS - 1})] += area;
    h->total += area;
}

/* The value that this share of the area lies below. */
static double quantile(const histogram *h, double share, double otherwise) {
    double sum = 0;
    for (int bin = 0; bin < BINS && h->total > 0; bin++) {
        sum += h->areas[bin];
        if (sum >= share * h->total)
            return pow(10, LOWEST_DECADE + (bin + 1.0) / BINS_A_DECADE);
    }
    return otherwise;
}

/* The nearest of 1, 2 and 5 times a power of ten. */
static double round_figure(double value) {
    double decade = pow(10, floor(log10(value))), lead = value / decade;
    return decade * (lead < 1.5 ? 1 : lead < 3.2 ? 2 : lead < 7 ? 5 : 10);
}

map_scales map_scales_for(const kw_mesh *mesh, double size) {
    histogram gaussian = {0}, mean = {0}, sharpest = {0};
    double least = 1 / (FLAT * size);
    for (size_t p = 0; p < mesh->model->parts.count; p++) {
        const kw_part *part = mesh->model->parts.items[p];
        for (size_t f = 0; f < part->faces.count && part->placements; f++) {
            const kw_face_mesh *face = &mesh->parts[p].faces[f];
            for (size_t t = 0; t < face->triangle_count; t++) {
                const uint32_t *corners = face->corners + 3 * t;
                const kw_mesh_vertex *first = &face->vertices[corners[0]];
                double area =
                    kw_length(kw_cross(kw_sub(face->vertices[corners[1]].point, first->point),
                                       kw_sub(face->vertices[corners[2]].point, first->point)));
                double a = first->curvatures[0], b = first->curvatures[1];
                add(&gaussian, fabs(a * b), least / size, area);
                add(&mean, fabs(a + b) / 2, least, area);
                add(&sharpest, kw_max(fabs(a), fabs(b)), least, area);
            }
        }
    }
    double smallest = round_figure(1 / quantile(&sharpest, 0.98, 10 / size));
    double largest = round_figure(1 / quantile(&sharpest, 0.05, 1 / size));
    return (map_scales){.gaussian = round_figure(quantile(&gaussian, 0.9, 1 / (size * size))),
                        .mean = round_figure(quantile(&mean, 0.9, 1 / size)),
                        .radius = {smallest, kw_max(largest, 10 * smallest)}};
}
