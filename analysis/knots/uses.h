/* Which faces, edges and wires use each spline of a model. */
#ifndef KW_ANALYSIS_KNOTS_USES_H
#define KW_ANALYSIS_KNOTS_USES_H

#include "analysis/audit/domains.h"

typedef struct kw_use {
    size_t entity; /* its index in the model */
    const kw_part *part;
    const kw_spline *spline; /* the entity's, or a copy of it that a transform made */
    const kw_face *face;     /* on a surface; else NULL */
    const kw_edge *edge;     /* on a curve, over the edge's stretch; else NULL */
    kw_interval range;       /* of a curve, if there is no edge; may lie past the seam */
    bool hidden;
} kw_use;

/* All zero is an empty one; free(uses.items) frees one. */
typedef KW_LIST(kw_use) kw_uses;

/* In order of entity, then of part. A curve that is swept, offset, trimmed or joined to others is
 * used as far as the result is. Curves of one span are left out unless `single_spans` is set. False
 * when memory runs out. */
bool kw_find_uses(const kw_model *model, kw_domains *domains, bool single_spans, kw_uses *uses);

/* Whether all of an entity's uses are hidden, or if it has none, whether it is. */
bool kw_uses_are_hidden(const kw_entity *entity, const kw_use *uses, size_t count);

/* Whether it has a face or a wire. If not, its splines are all it has to say, and count as used. */
bool kw_has_topology(const kw_model *model);

/* The spline surface whose parameters, and so whose knot lines, this one has; or NULL. */
const kw_surface *kw_spline_beneath(const kw_surface *surface);

#endif
