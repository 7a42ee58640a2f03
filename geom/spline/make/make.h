/* What the exact shapes share. Each returns a heap spline, or NULL with the error set. */
#ifndef KW_GEOM_SPLINE_MAKE_MAKE_H
#define KW_GEOM_SPLINE_MAKE_MAKE_H

#include "geom/spline/edit/edit.h"

#include <knotwise/shapes.h>

/* Whether a length is positive and finite. */
bool kw_is_size(const char *name, double size, kw_error *error);

/* Takes the spline (or NULL) and gives it placed; `place` may be NULL. */
kw_spline *kw_spline_placed(kw_spline *spline, const kw_transform *place, kw_error *error);

/* Sweeps a profile about a unit axis as `turn`, a curve near (cos t, sin t), goes round. That
 * becomes the first direction or the last. */
kw_spline *kw_spline_turned(const kw_spline *profile, kw_vec3 origin, kw_vec3 axis,
                            const kw_spline *turn, bool turn_first, kw_error *error);

#endif
