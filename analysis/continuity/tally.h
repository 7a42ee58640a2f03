/* Gathers the jumps along a knot line or a joint, and grades it. */
#ifndef KW_ANALYSIS_CONTINUITY_TALLY_H
#define KW_ANALYSIS_CONTINUITY_TALLY_H

#include <knotwise/audit.h>

#include "analysis/continuity/jump.h"

typedef struct kw_tally {
    const kw_audit_options *tolerances;
    /* Each is -1 until it has been measured. */
    kw_peak gap, angle, curvature, rate;
    /* The jump over what is allowed at its own place, so that above 1 it fails. */
    double curvature_excess, rate_excess;
    double angle_min;
    bool lost; /* somewhere not even the gap could be measured */
} kw_tally;

/* The tolerances must outlive it. */
kw_tally kw_tally_start(const kw_audit_options *tolerances);

void kw_tally_add(kw_tally *tally, const kw_jump *jump);

/* Adds another stretch of the same line. */
void kw_tally_merge(kw_tally *tally, const kw_tally *other);

kw_continuity kw_tally_result(const kw_tally *tally);

/* The grade of a single place. */
kw_continuity kw_jump_continuity(const kw_jump *jump, const kw_audit_options *tolerances);

/* Nothing measured, for this reason, which must outlive it. */
kw_continuity kw_continuity_unknown(const char *reason, kw_vec3 point);

/* Where the measure that decides `g` is worst. */
kw_vec3 kw_continuity_point(const kw_continuity *continuity);

/* A draft of just the crease angle is one, however it was rounded. At 180 degrees nothing is. */
static inline bool kw_is_crease(double angle, const kw_audit_options *tolerances) {
    return angle > tolerances->crease * (1 - 1e-6) && tolerances->crease < 180;
}

/* The largest jumps that are still G2 and G3 at this place. */
static inline double kw_curvature_allowed(const kw_jump *jump, const kw_audit_options *tolerances) {
    return kw_max(tolerances->curvature_share * jump->curvature_size, tolerances->curvature_floor);
}

/* On a circle both rates are 0, and the rounding in them grows with the curvature squared. So a
 * rate that would change the curvature by this share for each radian turned is also let pass. */
#define KW_RATE_PER_RADIAN 1e-3

static inline double kw_rate_allowed(const kw_jump *jump, const kw_audit_options *tolerances) {
    double turning = KW_RATE_PER_RADIAN * jump->curvature_size * jump->curvature_size / 4;
    return kw_max(kw_max(turning, tolerances->rate_share * jump->rate_size),
                  tolerances->rate_floor);
}

#endif
