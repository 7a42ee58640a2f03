/* Boundaries that no edge joins to anything, as polylines to search along. A rim is a trim, or
 * the part of one between two corners. A place on it is given by its `along`: the length of the
 * polyline up to there. */
#ifndef KW_ANALYSIS_JOINTS_RIM_H
#define KW_ANALYSIS_JOINTS_RIM_H

#include "analysis/audit/audit.h"
#include "analysis/joints/chords.h"

/* What a face is said to be part of. */
typedef struct kw_home {
    const kw_shell *closed_shell; /* that it shares with other faces, or NULL */
    bool in_solid;
} kw_home;

typedef struct kw_rim {
    kw_border border;
    const kw_chord *nodes; /* at least two */
    size_t node_count;
    kw_home home;
} kw_rim;

/* All zero is an empty list. */
typedef struct kw_rims {
    KW_LIST(kw_rim) list;
    kw_arena arena; /* of their nodes */
    kw_chords scratch;
} kw_rims;

/* Appends the rims of a trim. False when memory runs out. */
bool kw_rims_add(kw_rims *rims, const kw_domain *domain, const kw_trim *trim, kw_home home);
void kw_rims_free(kw_rims *rims);

static inline double kw_rim_length(const kw_rim *rim) {
    return rim->nodes[rim->node_count - 1].along;
}

/* The curve's parameter at a place. */
double kw_rim_t(const kw_rim *rim, double along);

kw_vec3 kw_rim_point(const kw_rim *rim, double along);

/* The border over part of a rim. */
kw_border kw_rim_border(const kw_rim *rim, kw_interval span);

typedef struct kw_rim_foot {
    double along, distance;
} kw_rim_foot;

/* The nearest point of a span of the rim. The distance is infinite if it is over `reach`. */
kw_rim_foot kw_rim_foot_of(const kw_rim *rim, kw_interval span, kw_vec3 point, double reach);

#endif
