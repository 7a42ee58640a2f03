/* What the edits share. Every spline made here is on the heap. */
#ifndef KW_GEOM_SPLINE_EDIT_EDIT_H
#define KW_GEOM_SPLINE_EDIT_EDIT_H

#include "geom/base/error.h"
#include "geom/base/list.h"
#include "geom/base/vector.h"
#include "geom/spline/spline.h"

#include <knotwise/edit.h>

/* The control net as lines along one direction. */
typedef struct kw_lines {
    size_t count, length;
    size_t stride; /* between neighbours on a line */
} kw_lines;

static inline kw_lines kw_lines_along(const kw_spline *spline, int direction) {
    kw_lines lines = {1, spline->counts[direction], 1};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        lines.count *= d == direction ? 1 : spline->counts[d];
        lines.stride *= d < direction ? spline->counts[d] : 1;
    }
    return lines;
}

/* The number of control point i of a line. */
static inline size_t kw_on_line(kw_lines lines, size_t line, size_t i) {
    return line % lines.stride + lines.stride * (i + lines.length * (line / lines.stride));
}

static inline double *kw_control_point(const kw_spline *spline, size_t index) {
    return spline->points + index * (size_t)spline->dimension;
}

static inline double kw_control_weight(const kw_spline *spline, size_t index) {
    return spline->weights ? spline->weights[index] : 1;
}

/* Between splines of one dimension; the weight goes too if `to` has weights. */
void kw_copy_control_point(kw_spline *to, size_t to_index, const kw_spline *from,
                           size_t from_index);

/* Between two points of any dimension. */
double kw_distance_in(int dimension, const double *a, const double *b);

/* False for a NULL spline, whose error is already set, and for a direction that it lacks. */
static inline bool kw_can_edit(const kw_spline *spline, int direction, kw_error *error) {
    return spline && kw_direction_check(spline, direction, error) == KW_OK;
}

/* False for a NULL spline, and for one whose dimension is not 3. */
bool kw_is_in_space(const kw_spline *spline, kw_error *error);

/* kw_spline_over, with an error. */
kw_spline *kw_spline_blank(int directions, const kw_axis *axes, int dimension, bool rational,
                           kw_error *error);

/* The same, like `spline` but for one axis. */
kw_spline *kw_spline_blank_like(const kw_spline *spline, int direction, kw_axis axis,
                                kw_error *error);

/* Frees the spline and fails if its numbers have left the range of a double. Accepts NULL. */
kw_spline *kw_spline_checked(kw_spline *spline, kw_error *error);

/* For a chain of edits: frees the old spline and gives the new. */
static inline kw_spline *kw_spline_replace(kw_spline *old, kw_spline *made) {
    kw_spline_free(old);
    return made;
}

/* The same shape over another axis, which must be able to hold it: a domain within the old one, a
 * degree at least as high, and at each old knot inside no more continuity than before. */
kw_spline *kw_spline_rebase(const kw_spline *spline, int direction, kw_axis axis, kw_error *error);

typedef KW_LIST(double) kw_knot_list;

bool kw_push_knot(kw_knot_list *knots, double t, size_t times);

/* Lays pieces end to end. They are clamped in that direction, where their domains follow one
 * another and their degrees are equal, and they agree in the other directions. Ends that lie within
 * `tolerance` of each other become one, and *moved gets the furthest that this moves a point. */
kw_spline *kw_spline_join(kw_spline *const *pieces, size_t count, int direction, double tolerance,
                          double *moved, kw_error *error);

#endif
