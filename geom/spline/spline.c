#include "geom/spline/spline.h"

#include "geom/base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

kw_spline *kw_spline_alloc(kw_arena *arena, int directions, const int *degrees,
                           const size_t *counts, int dimension, bool rational) {
    kw_spline shape = {.directions = directions, .dimension = dimension, .counts = {1, 1, 1}};
    size_t points = 1, knots = 0, numbers = 0;
    bool too_large = false;
    for (int d = 0; d < directions; d++) {
        shape.counts[d] = counts[d];
        shape.axes[d] = (kw_axis){degrees[d], counts[d] + (size_t)degrees[d] + 1, NULL};
        knots += shape.axes[d].knot_count;
        too_large |=
            counts[d] > SIZE_MAX / 256 || __builtin_mul_overflow(points, counts[d], &points);
    }
    too_large |= __builtin_mul_overflow(points, (size_t)dimension + rational, &numbers);
    if (too_large || numbers > SIZE_MAX / 256)
        return NULL;
    size_t spare = directions > 1 ? 5 : 1;
    size_t bytes = sizeof shape + (knots + numbers + spare) * sizeof(double);
    kw_spline *spline = arena ? kw_arena_alloc(arena, 1, bytes) : calloc(1, bytes);
    if (!spline)
        return NULL;
    *spline = shape;
    double *next = (double *)(spline + 1);
    for (int d = 0; d < directions; d++) {
        spline->axes[d].knots = next;
        next += spline->axes[d].knot_count;
    }
    spline->points = next;
    spline->weights = rational ? next + points * (size_t)dimension : NULL;
    return spline;
}

kw_spline *kw_spline_over(kw_arena *arena, int directions, const kw_axis *axes, int dimension,
                          bool rational) {
    int degrees[KW_MAX_DIRECTIONS] = {0};
    size_t counts[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < directions; d++) {
        degrees[d] = axes[d].degree;
        counts[d] = kw_axis_point_count(&axes[d]);
    }
    kw_spline *spline = kw_spline_alloc(arena, directions, degrees, counts, dimension, rational);
    for (int d = 0; spline && d < directions; d++)
        if (axes[d].knots)
            memcpy(kw_spline_knots(spline, d), axes[d].knots, axes[d].knot_count * sizeof(double));
    return spline;
}

static kw_spline *copy_of(kw_arena *arena, int directions, const kw_axis *axes, int dimension,
                          const double *points, const double *weights) {
    kw_spline *spline = kw_spline_over(arena, directions, axes, dimension, weights);
    if (!spline)
        return NULL;
    size_t count = kw_spline_point_count(spline);
    memcpy(spline->points, points, count * (size_t)dimension * sizeof(double));
    if (weights)
        memcpy(spline->weights, weights, count * sizeof(double));
    return spline;
}

kw_box kw_net_box(const kw_spline *spline) {
    kw_box box = kw_box_empty();
    for (size_t i = 0; i < kw_spline_point_count(spline); i++)
        box = kw_box_with(box, kw_net_point(spline, i));
    return box;
}

kw_spline *kw_spline_clone(kw_arena *arena, const kw_spline *spline) {
    return copy_of(arena, spline->directions, spline->axes, spline->dimension, spline->points,
                   spline->weights);
}

static kw_status check_net(size_t count, int dimension, const double *points, const double *weights,
                           kw_error *error) {
    for (size_t i = 0; i < count * (size_t)dimension; i++)
        if (!isfinite(points[i]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "has %g in control point %zu; coordinates must be finite", points[i],
                           i / (size_t)dimension);
    for (size_t i = 0; weights && i < count; i++)
        if (!(weights[i] > 0 && isfinite(weights[i])))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "has %.16g as weight %zu; weights must be positive and finite",
                           weights[i], i);
    return KW_OK;
}

kw_status kw_spline_check(const kw_spline *spline, kw_error *error) {
    for (int d = 0; d < spline->directions; d++) {
        kw_status status = kw_axis_check_for(&spline->axes[d], d, spline->counts[d], error);
        if (status != KW_OK)
            return status;
    }
    return check_net(kw_spline_point_count(spline), spline->dimension, spline->points,
                     spline->weights, error);
}

static kw_status check_arguments(int directions, const kw_axis *axes, int dimension,
                                 size_t point_count, const double *points, const double *weights,
                                 kw_error *error) {
    if (directions < 1 || directions > KW_MAX_DIRECTIONS)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "has %d directions; it needs 1, 2 or 3",
                       directions);
    if (dimension < 1)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "has dimension %d; it needs at least 1",
                       dimension);
    if (!axes || !points)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "has no %s", axes ? "control points" : "axes");
    double needed = 1;
    for (int d = 0; d < directions; d++) {
        kw_status status = kw_axis_check(&axes[d], d, error);
        if (status != KW_OK)
            return status;
        needed *= (double)kw_axis_point_count(&axes[d]);
    }
    if (needed != (double)point_count)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "has %zu control points; its knots and degrees need %.0f", point_count,
                       needed);
    return check_net(point_count, dimension, points, weights, error);
}

kw_spline *kw_spline_create(int directions, const kw_axis *axes, int dimension, size_t point_count,
                            const double *points, const double *weights, kw_error *error) {
    kw_error fault = {0};
    if (check_arguments(directions, axes, dimension, point_count, points, weights, &fault)) {
        kw_error_set(error, fault.status, "the spline %s", fault.message);
        return NULL;
    }
    kw_spline *spline = copy_of(NULL, directions, axes, dimension, points, weights);
    if (!spline)
        kw_out_of_memory(error);
    return spline;
}

void kw_spline_drop_unit_weights(kw_spline *spline) {
    size_t count = spline->weights ? kw_spline_point_count(spline) : 0;
    for (size_t i = 0; i < count; i++)
        if (spline->weights[i] != 1)
            return;
    spline->weights = NULL;
}

void kw_spline_free(kw_spline *spline) {
    free(spline);
}

int kw_spline_directions(const kw_spline *spline) {
    return spline->directions;
}

int kw_spline_dimension(const kw_spline *spline) {
    return spline->dimension;
}

const kw_axis *kw_spline_axis(const kw_spline *spline, int direction) {
    return direction >= 0 && direction < spline->directions ? &spline->axes[direction] : NULL;
}

size_t kw_spline_point_count(const kw_spline *spline) {
    return spline->counts[0] * spline->counts[1] * spline->counts[2];
}

const double *kw_spline_points(const kw_spline *spline) {
    return spline->points;
}

const double *kw_spline_weights(const kw_spline *spline) {
    return spline->weights;
}
