#include "analysis/continuity/tally.h"

/* Values within this share of each other tie. */
static const double TIE = 1e-6;

kw_tally kw_tally_start(const kw_audit_options *tolerances) {
    kw_peak none = {-1, KW_NO_VECTOR};
    return (kw_tally){tolerances, none, none, none, none, 0, 0, INFINITY, false};
}

/* Of places that tie, the furthest back in one oblique direction is kept, so that a measure which
 * is steady along a line is put at the same end of it in every export of the model. */
static void raise_peak(kw_peak *peak, double value, kw_vec3 point) {
    static const kw_vec3 OBLIQUE = {1, 0.618, 0.414};
    if (!(value >= peak->value * (1 - TIE)))
        return;
    if (value > peak->value * (1 + TIE) || kw_dot(kw_sub(point, peak->point), OBLIQUE) < 0)
        peak->point = point;
    peak->value = kw_max(value, peak->value);
}

/* A NaN jump changes nothing. */
static void raise_excess(double *excess, double jump, double allowed) {
    if (jump > *excess * allowed)
        *excess = jump / allowed;
}

void kw_tally_add(kw_tally *tally, const kw_jump *jump) {
    tally->lost |= isnan(jump->gap);
    raise_peak(&tally->gap, jump->gap, jump->point);
    raise_peak(&tally->angle, jump->angle, jump->point);
    raise_peak(&tally->curvature, jump->curvature, jump->point);
    raise_peak(&tally->rate, jump->rate, jump->point);
    tally->angle_min = kw_min(jump->angle, tally->angle_min);
    raise_excess(&tally->curvature_excess, jump->curvature,
                 kw_curvature_allowed(jump, tally->tolerances));
    raise_excess(&tally->rate_excess, jump->rate, kw_rate_allowed(jump, tally->tolerances));
}

void kw_tally_merge(kw_tally *tally, const kw_tally *other) {
    tally->lost |= other->lost;
    raise_peak(&tally->gap, other->gap.value, other->gap.point);
    raise_peak(&tally->angle, other->angle.value, other->angle.point);
    raise_peak(&tally->curvature, other->curvature.value, other->curvature.point);
    raise_peak(&tally->rate, other->rate.value, other->rate.point);
    tally->angle_min = kw_min(other->angle_min, tally->angle_min);
    tally->curvature_excess = kw_max(other->curvature_excess, tally->curvature_excess);
    tally->rate_excess = kw_max(other->rate_excess, tally->rate_excess);
}

static kw_peak measured(kw_peak peak, kw_vec3 elsewhere) {
    return peak.value < 0 ? (kw_peak){NAN, elsewhere} : peak;
}

static kw_verdict verdict_of(const kw_tally *tally) {
    const kw_audit_options *tolerances = tally->tolerances;
    if (tally->gap.value > tolerances->gap)
        return KW_VERDICT_GAP;
    if (tally->lost || tally->angle.value < 0)
        return KW_VERDICT_UNKNOWN;
    if (tally->angle.value <= tolerances->angle)
        return KW_VERDICT_SMOOTH;
    if (!kw_is_crease(tally->angle.value, tolerances))
        return KW_VERDICT_KINK;
    return kw_is_crease(tally->angle_min, tolerances) ? KW_VERDICT_SHARP : KW_VERDICT_FADING;
}

/* An order that could not be measured is not granted. */
static int order_of(const kw_tally *tally, kw_verdict verdict) {
    if (verdict != KW_VERDICT_SMOOTH)
        return verdict == KW_VERDICT_GAP       ? KW_ORDER_GAP
               : verdict == KW_VERDICT_UNKNOWN ? KW_ORDER_UNKNOWN
                                               : 0;
    if (tally->curvature.value < 0 || tally->curvature_excess > 1)
        return 1;
    return tally->rate.value < 0 || tally->rate_excess > 1 ? 2 : 3;
}

kw_continuity kw_tally_result(const kw_tally *tally) {
    kw_vec3 somewhere = tally->gap.point;
    kw_verdict verdict = verdict_of(tally);
    kw_continuity result = {.verdict = verdict,
                            .g = order_of(tally, verdict),
                            .gap = measured(tally->gap, somewhere),
                            .angle = measured(tally->angle, somewhere),
                            .curvature = measured(tally->curvature, somewhere),
                            .rate = measured(tally->rate, somewhere),
                            .angle_min = tally->angle.value < 0 ? NAN : tally->angle_min};
    if (verdict == KW_VERDICT_UNKNOWN)
        result.reason = tally->lost || tally->gap.value < 0
                            ? "one side could not be evaluated"
                            : "one side has no tangent or normal anywhere along it";
    return result;
}

kw_continuity kw_jump_continuity(const kw_jump *jump, const kw_audit_options *tolerances) {
    kw_tally tally = kw_tally_start(tolerances);
    kw_tally_add(&tally, jump);
    return kw_tally_result(&tally);
}

kw_continuity kw_continuity_unknown(const char *reason, kw_vec3 point) {
    kw_peak none = {NAN, point};
    return (kw_continuity){
        KW_VERDICT_UNKNOWN, KW_ORDER_UNKNOWN, reason, none, none, none, none, NAN};
}

kw_vec3 kw_continuity_point(const kw_continuity *continuity) {
    int g = continuity->g;
    return g < 0    ? continuity->gap.point
           : g == 0 ? continuity->angle.point
           : g == 1 ? continuity->curvature.point
                    : continuity->rate.point;
}
