/* Polylines of what an audit found, to draw. They are in the frame of their part. */
#ifndef KW_ANALYSIS_AUDIT_TRACE_H
#define KW_ANALYSIS_AUDIT_TRACE_H

#include "analysis/audit/audit.h"

typedef KW_LIST(kw_vec3) kw_polyline;

/* Replaces the line's points with those of a joint's or a free edge's border, whose chords stay
 * within `tolerance` of it. False when memory runs out. */
bool kw_trace_border(const kw_border *border, double tolerance, kw_polyline *line);

/* Is given one stretch of the audit's knot line `knot`, on a face of the part. */
typedef bool kw_knot_line_visitor(void *context, size_t knot, const kw_part *part, size_t face,
                                  const kw_polyline *line);

/* Visits every stretch of a surface's knot line that a face covers, for the knots that `wanted`
 * accepts (all of them if it is NULL). False when memory runs out or `visit` returns false. */
bool kw_trace_knot_lines(const kw_audit *audit, double tolerance, bool (*wanted)(const kw_knot *),
                         kw_knot_line_visitor *visit, void *context);

#endif
