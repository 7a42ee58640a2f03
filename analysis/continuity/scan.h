/* Finds the worst places along a line. Allocates nothing.
 *
 *     kw_scan scan;
 *     kw_scan_start(&scan, tolerances, probe, context);
 *     for (each piece on which both sides are analytic, in any order)
 *         kw_scan_piece(&scan, piece, steps);
 *     kw_continuity continuity = kw_scan_finish(&scan);
 *
 * Each piece is sampled at equal steps, and more finely where the normal turns fast. Every peak
 * among the samples that could be the highest is then climbed, to about a thousandth of its value.
 * A measure under a thousandth of its tolerance is only sampled, as is the rate on a line that is
 * not G2. */
#ifndef KW_ANALYSIS_CONTINUITY_SCAN_H
#define KW_ANALYSIS_CONTINUITY_SCAN_H

#include "analysis/continuity/tally.h"

enum { KW_SCAN_MOST_STEPS = 64, KW_SCAN_WAITING = 24 };

/* Measures the line at t. At an end of a piece, `side` is the one that lies inside the piece. Calls
 * come in rising order within a piece, and then in any order in any piece given so far. */
typedef kw_jump kw_probe(void *context, double t, kw_side side);

/* Three places around a peak; the middle one is the highest, and may be one of the other two. */
typedef struct kw_summit {
    double t[3], height[3];
    double promise; /* the most that it is likely to reach */
    int track;
} kw_summit;

typedef struct kw_scan {
    kw_tally tally; /* jumps known by other means may be added to it */
    kw_probe *probe;
    void *context;
    int waiting_count;
    kw_summit waiting[KW_SCAN_WAITING];
} kw_scan;

void kw_scan_start(kw_scan *scan, const kw_audit_options *tolerances, kw_probe *probe,
                   void *context);

/* `steps` should resolve the shape of both sides, as kw_surface_steps does; it is brought within 2
 * and KW_SCAN_MOST_STEPS. Next to a pole, the scan stops a small share of a step short, but for
 * the angle of a crease. */
void kw_scan_piece(kw_scan *scan, kw_interval piece, int steps);

/* Climbs the peaks that are still waiting. More pieces may follow. */
kw_continuity kw_scan_finish(kw_scan *scan);

#endif
