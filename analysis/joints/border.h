/* Lengths of borders, and places on them. */
#ifndef KW_ANALYSIS_JOINTS_BORDER_H
#define KW_ANALYSIS_JOINTS_BORDER_H

#include "analysis/audit/audit.h"

static inline kw_interval kw_border_range(const kw_border *border) {
    return kw_between(border->stretch.from, border->stretch.to);
}

static inline kw_stretch kw_trim_stretch(const kw_trim *trim) {
    return (kw_stretch){trim->nodes[0].t, kw_trim_last(trim)->t};
}

static inline kw_border kw_border_of_trim(const kw_domain *domain, const kw_trim *trim) {
    return (kw_border){domain->face,          trim->coedge, trim->curve,
                       kw_trim_stretch(trim), domain,       trim};
}

double kw_border_length(const kw_border *border);

typedef struct kw_border_place {
    kw_uv uv;
    kw_vec3 point;  /* on the surface */
    kw_vec3 inward; /* of unit length, across the border and into the face; zero at a pole */
} kw_border_place;

/* Faces whose inward directions are this close lie on each other. */
#define KW_FOLDED (3 * KW_DEGREE)

/* For a border whose curve is that of its trim. */
kw_border_place kw_border_at(const kw_border *border, double t);

/* Whether two places that are close in space are neighbours on the surface too, and not where it
 * comes back to itself. */
bool kw_places_adjoin(const kw_surface *surface, const kw_border_place *a,
                      const kw_border_place *b);

#endif
