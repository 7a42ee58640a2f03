/* Boxes with sides along the axes. */
#ifndef KW_GEOM_BASE_BOX_H
#define KW_GEOM_BASE_BOX_H

#include "geom/base/vector.h"

typedef struct kw_box {
    kw_vec3 low, high;
} kw_box;

static inline kw_box kw_box_empty(void) {
    return (kw_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline bool kw_box_is_empty(kw_box box) {
    return !(box.low.x <= box.high.x);
}

static inline kw_box kw_box_union(kw_box a, kw_box b) {
    return (kw_box){
        {kw_min(b.low.x, a.low.x), kw_min(b.low.y, a.low.y), kw_min(b.low.z, a.low.z)},
        {kw_max(b.high.x, a.high.x), kw_max(b.high.y, a.high.y), kw_max(b.high.z, a.high.z)}};
}

static inline kw_box kw_box_with(kw_box box, kw_vec3 point) {
    return kw_box_union(box, (kw_box){point, point});
}

static inline kw_box kw_box_grown(kw_box box, double margin) {
    kw_vec3 step = {margin, margin, margin};
    return (kw_box){kw_sub(box.low, step), kw_add(box.high, step)};
}

static inline double kw_box_diagonal(kw_box box) {
    return kw_box_is_empty(box) ? 0 : kw_distance(box.low, box.high);
}

/* 0 for a point inside. */
static inline double kw_box_distance_squared(kw_box box, kw_vec3 point) {
    kw_vec3 nearest = {kw_clamp(point.x, (kw_interval){box.low.x, box.high.x}),
                       kw_clamp(point.y, (kw_interval){box.low.y, box.high.y}),
                       kw_clamp(point.z, (kw_interval){box.low.z, box.high.z})};
    return kw_distance_squared(nearest, point);
}

#endif
