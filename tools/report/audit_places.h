/* The places of an audit, of whatever kind, and which of them to mend first. */
#ifndef KW_TOOLS_REPORT_AUDIT_PLACES_H
#define KW_TOOLS_REPORT_AUDIT_PLACES_H

#include "tools/report/audit.h"

/* In the order to mend them in. */
typedef enum cli_defect {
    CLI_DEFECT_INVERTED,
    CLI_DEFECT_GAP,
    CLI_DEFECT_OPEN,
    CLI_DEFECT_KINK,
    CLI_DEFECT_CORNER,
    CLI_DEFECT_UNKNOWN,
    CLI_DEFECT_CURVATURE,
    CLI_DEFECT_RATE,
    CLI_NO_DEFECT
} cli_defect;

/* One of the first four is set. */
typedef struct cli_spot {
    const kw_joint *joint;
    const kw_knot *knot;
    const kw_free_edge *edge;
    const kw_jacobian_fault *fault;
    const kw_continuity *continuity; /* of the joint or the knot */
    size_t index, part;
    int64_t ids[2]; /* the second is -1 but for a joint */
    bool hidden;
    kw_peak peak;      /* of the measure that decides */
    cli_defect defect; /* with a requirement, only what fails it is one */
    size_t alike;      /* how many others it stands for */
} cli_spot;

typedef KW_LIST(cli_spot) cli_spots;

/* Joints, knots, free edges and then faults of volumes. False past the last. */
bool cli_spot_at(const cli_audit *report, size_t index, cli_spot *spot);

/* Every defect. False when memory runs out. */
bool cli_gather_defects(const cli_audit *report, cli_spots *defects);

/* Keeps at most so many, by kind and then by size. Each stands for the lesser ones on its spline,
 * face or pair of faces, and for those of its size in its part, such as a pattern or a mirror
 * image makes. */
void cli_keep_worst(cli_spots *defects, size_t rows);

#endif
