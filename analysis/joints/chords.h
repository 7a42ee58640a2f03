/* A curve as a polyline that is known to stay near it, for searching by place. */
#ifndef KW_ANALYSIS_JOINTS_CHORDS_H
#define KW_ANALYSIS_JOINTS_CHORDS_H

#include "geom/trim/domain.h"

/* A point of the curve, and the chord from it to the next. The last has no chord. */
typedef struct kw_chord {
    double t;
    double along; /* the length of the chords before it */
    kw_vec3 point;
    double sag;  /* how far the curve may stray from the chord */
    bool corner; /* the curve turns sharply here */
} kw_chord;

typedef KW_LIST(kw_chord) kw_chords;

/* Each replaces the list's contents, in the order of travel and with no two points at one place.
 * False when memory runs out. */
bool kw_trim_chords(const kw_domain *domain, const kw_trim *trim, kw_chords *chords);
bool kw_curve_chords(const kw_curve *curve, kw_interval range, kw_chords *chords);

/* A trim's nodes follow its bends in parameters. This many equal steps from one to the next also
 * follow the surface's bends under a pcurve. */
int kw_leg_steps(const kw_domain *domain, const kw_trim *trim, const kw_trim_node *from);

static inline kw_box kw_chord_box(const kw_chord *chord) {
    kw_box ends = kw_box_with((kw_box){chord[0].point, chord[0].point}, chord[1].point);
    return kw_box_grown(ends, chord->sag);
}

/* The share of the way along the chord that is nearest to a point. */
double kw_chord_share(const kw_chord *chord, kw_vec3 point);

/* No more than the distance from a point to the curve over the chord. */
double kw_chord_clearance(const kw_chord *chord, kw_vec3 point);

#endif
