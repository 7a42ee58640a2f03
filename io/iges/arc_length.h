/* Ruled surfaces and tapered offsets can be defined by arc length, which has no closed form. Here
 * it becomes a spline of a curve's parameter, or the reverse, true to about 1e-11 of the length. */
#ifndef KW_IO_IGES_ARC_LENGTH_H
#define KW_IO_IGES_ARC_LENGTH_H

#include "io/iges/reader.h"

/* The same path with a parameter that is in proportion to its length: the curve itself if its own
 * is. Its points lie on the curve exactly. */
const kw_curve *kw_iges_at_even_speed(kw_iges_worker *w, const kw_curve *curve);

/* A curve over `range` whose x is the length from the start of that range. */
const kw_curve *kw_iges_length_law(kw_iges_worker *w, const kw_curve *curve, kw_interval range);

/* outer(x of inner(t)) */
const kw_curve *kw_iges_chain(kw_iges_worker *w, const kw_curve *outer, const kw_curve *inner);

#endif
