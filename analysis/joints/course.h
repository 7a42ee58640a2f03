/* A joint laid out for measuring. One curve guides it: the shared edge, or one of two loose
 * borders. A place on the joint is the guide's parameter t, and each face is a flank. */
#ifndef KW_ANALYSIS_JOINTS_COURSE_H
#define KW_ANALYSIS_JOINTS_COURSE_H

#include "analysis/audit/audit.h"
#include "analysis/continuity/scan.h"

/* What changes along a flank: its surface's u and v, and the parameter of its own border. */
enum { KW_OWN = 2, KW_FLANK_COORDINATES };

typedef struct kw_waypoint {
    double t, at[KW_FLANK_COORDINATES];
} kw_waypoint;

typedef struct kw_flank {
    const kw_border *border;
    const kw_surface *surface;
    const kw_curve *pcurve; /* if the border is exactly the surface along it */
    bool follows;           /* the border is another curve than the guide, and runs beside it */
    bool left;              /* the face lies to the left of rising t, seen from Su x Sv */
    bool turned;            /* as for kw_section_of */
    double blur[2];         /* the course's, in u and v */
    double likely_gap;      /* a foot on the border that is further than this is checked */
    /* By rising t, from end to end, to guess from; none if it needs no guess. */
    KW_LIST(kw_waypoint) waypoints;
    kw_waypoint latest; /* the place last measured */
    kw_vec3 latest_point;
    size_t recent; /* the waypoint last used */
} kw_flank;

/* Starts a stretch on which one coordinate of the course stays within one of its spans. */
typedef struct kw_cut {
    double t, spacing; /* that resolves the stretch */
    int coordinate;
} kw_cut;

/* All zero is ready for use, and one course serves for joint after joint. */
typedef struct kw_course {
    const kw_audit_options *options;
    const kw_curve *guide;
    int guiding; /* the flank whose border it is */
    kw_interval range;
    double length;
    double blur; /* millimetres within which a knot counts as being at a place */
    kw_flank flanks[2];
    KW_LIST(kw_cut) cuts;
    kw_peak widest;     /* the largest gap met while laying it out */
    double piece_start; /* of the piece being scanned */
} kw_course;

/* False when memory runs out. */
bool kw_course_lay(kw_course *course, const kw_joint_record *record,
                   const kw_audit_options *options);
void kw_course_free(kw_course *course);

/* Scans it in pieces between the knots of both faces, in at least `least_steps` steps in all. False
 * when memory runs out. */
bool kw_course_scan(kw_course *course, kw_scan *scan, int least_steps);

/* A kw_probe whose context is the course. */
kw_jump kw_course_probe(void *context, double t, kw_side side);

/* The coordinates of a flank that has waypoints, opposite the guide's point at t, which becomes the
 * flank's own. */
kw_waypoint kw_flank_locate(kw_flank *flank, double t, kw_vec3 *point);

/* How far the flank stands from the guide at t, seen from the flank, where that may be more than
 * the distance to its `foot`; else 0. `guide` is the guide's point and tangent. */
kw_peak kw_flank_spike(const kw_course *course, kw_flank *flank, double t, const kw_vec3 *guide,
                       kw_vec3 foot);

#endif
