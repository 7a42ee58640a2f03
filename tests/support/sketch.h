/* Small models drawn by hand, in the root part. Ids count up from 1. */
#ifndef KW_TESTS_SUPPORT_SKETCH_H
#define KW_TESTS_SUPPORT_SKETCH_H

#include "geom/model/model.h"
#include "tests/support/check.h"

#define AXIS(degree, ...)                                                                          \
    ((kw_axis){degree, sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__}})
#define POINTS(...) ((const kw_vec3[]){__VA_ARGS__})

/* A model in millimetres. */
kw_model *sketch_start(void);
kw_model *sketch_finish(kw_model *model);

/* An axis from 0 to 1 with equal spans, whose knots live as long as the model. */
kw_axis sketch_axis(kw_model *model, int degree, size_t spans);

/* Each adds an entity that nothing uses yet. The weights may be NULL. */
kw_spline *sketch_spline(kw_model *model, int directions, const kw_axis *axes,
                         const kw_vec3 *points, const double *weights);
kw_curve *sketch_curve(kw_model *model, kw_axis axis, const kw_vec3 *points, const double *weights);
kw_surface *sketch_surface(kw_model *model, kw_axis u, kw_axis v, const kw_vec3 *points,
                           const double *weights);

/* A volume of the root part, without the faces that a reader would give it. */
kw_spline *sketch_volume(kw_model *model, const kw_axis *axes, const kw_vec3 *points,
                         const double *weights);

/* The nine-point circle about the z axis. */
kw_curve *sketch_circle(kw_model *model, double radius);

/* A curve in u, swept in v by a straight step. */
kw_surface *sketch_swept(kw_model *model, kw_axis axis, const kw_vec3 *points,
                         const double *weights, kw_vec3 step);

void sketch_wire(kw_model *model, const kw_curve *curve);

/* The whole surface. The pointer lasts until the next face is added. */
kw_face *sketch_face(kw_model *model, const kw_surface *surface);

/* Bounded by straight lines in parameters, given as x and y. */
kw_face *sketch_trimmed(kw_model *model, const kw_surface *surface, const kw_vec3 *corners,
                        size_t count);

/* Flat faces that share vertices and edges. `corners` lists each face's vertices, anticlockwise
 * from outside, and ends each face with -1 and the list with another. */
void sketch_polyhedron(kw_model *model, const kw_vec3 *points, const int *corners, bool solid);

/* A solid box from the origin to a corner. */
void sketch_box(kw_model *model, kw_vec3 corner);

#endif
