/* Just enough of STEP to write the models. The library's writer is not used, so that they have the
 * shape that is meant whatever it does. Each call that returns a number gives a new instance's. */
#ifndef KW_TOOLS_BENCH_STEP_H
#define KW_TOOLS_BENCH_STEP_H

#include "geom/base/error.h"
#include "geom/base/list.h"
#include "geom/base/vector.h"

#include <stdio.h>

typedef KW_LIST(int) bench_ids;

typedef struct bench_step {
    FILE *file;
    int last;
    int context, application, origin; /* that every product shares; the origin follows its point */
} bench_step;

typedef struct bench_product {
    int definition, shape;
} bench_product;

bench_step bench_step_open(const char *path);
void bench_step_close(bench_step *s);

void bench_push(bench_ids *ids, int id);

int bench_instance(bench_step *s, const char *format, ...) KW_PRINTF(2, 3);
/* An instance of this text, with the references between the two. Empties the list. */
int bench_listing(bench_step *s, const char *before, bench_ids *ids, const char *after);

int bench_point(bench_step *s, kw_vec3 point);
int bench_vertex(bench_step *s, kw_vec3 point);
/* With the axes of space. */
int bench_placement(bench_step *s, kw_vec3 origin);

/* A clamped spline with knots at whole numbers, on the points first + stride * i. */
int bench_curve(bench_step *s, int degree, int first, int stride, int count);
/* Likewise on `side` rows of as many points. */
int bench_surface(bench_step *s, int degree, int first, int side);

/* An oriented edge along a curve, from one vertex to another or against it. */
int bench_coedge(bench_step *s, int from, int to, int curve, bool forward);
int bench_bound(bench_step *s, bench_ids *coedges, bool forward);
/* A bound with a straight edge from each corner to the next. */
int bench_polygon(bench_step *s, const kw_vec3 *corners, int count);
int bench_face(bench_step *s, bench_ids *bounds, int surface);

/* A product whose shape has the origin and these items. */
bench_product bench_part(bench_step *s, bench_ids *items);
/* One whose shape is a shell of these faces. */
bench_product bench_sheet(bench_step *s, bench_ids *faces);
void bench_place(bench_step *s, bench_product parent, bench_product child, int placement);

#endif
