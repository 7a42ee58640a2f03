/* A trim as a spline in its surface's parameters, for formats that need one. */
#ifndef KW_GEOM_TRIM_PCURVE_H
#define KW_GEOM_TRIM_PCURVE_H

#include "geom/trim/domain.h"

/* It runs as the trim does, unwrapped as the rings are. It is the file's own pcurve if there is
 * one, a segment if the trim is straight in parameters, and otherwise a fit, which is *deviation
 * millimetres from the trim. NULL on failure, with a cause that has no subject. */
const kw_curve *kw_trim_pcurve(kw_arena *arena, const kw_domain *domain, const kw_trim *trim,
                               double *deviation, kw_error *error);

#endif
