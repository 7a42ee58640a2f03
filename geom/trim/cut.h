/* Cutting a face in two along a line on which one parameter is fixed. */
#ifndef KW_GEOM_TRIM_CUT_H
#define KW_GEOM_TRIM_CUT_H

#include "geom/trim/domain.h"

typedef KW_LIST(kw_face) kw_faces;

/* Appends the connected pieces on each side of the line, which lies strictly inside the domain's
 * bounds. Each has the face's id and label, its own part of the surface, which must be a spline,
 * and edges with no vertices. Fails with a cause that has no subject. */
kw_status kw_cut_face(kw_arena *arena, const kw_domain *domain, int direction, double t,
                      kw_faces *pieces, kw_error *error);

/* Whether a place is inside the polygon of a ring's nodes. */
bool kw_ring_encloses(const kw_ring *ring, kw_uv at);

#endif
