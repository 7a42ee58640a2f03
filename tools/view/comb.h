/* A curve's curvature comb: teeth that point away from the centre of curvature, each as long as
 * the curvature is large. */
#ifndef KW_TOOLS_VIEW_COMB_H
#define KW_TOOLS_VIEW_COMB_H

#include "geom/base/list.h"
#include "geom/shape/curve.h"
#include "tools/view/palette.h"

typedef struct tooth {
    kw_vec3 point, curvature; /* the vector, towards the centre; zero where it is undefined */
} tooth;

typedef struct comb_knot {
    double t;
    kw_vec3 point;
    grade grade;
} comb_knot;

typedef struct comb {
    KW_LIST(tooth) teeth; /* in order along the curve; a knot has one for each side */
    KW_LIST(comb_knot) knots;
    double length;
    double scale;     /* millimetres of tooth for each 1/mm of curvature */
    double longest;   /* a tooth is cut short at this */
    kw_vec3 plane[2]; /* right and up, in the plane that shows the curve best */
} comb;

/* For a curve of finite range. False when memory runs out; it needs comb_free either way. */
bool comb_build(comb *c, const kw_curve *curve, const kw_audit_options *tolerances);
void comb_free(comb *c);

static inline kw_vec3 comb_tip(const comb *c, size_t i) {
    tooth own = c->teeth.items[i];
    return kw_add_scaled(own.point, -kw_min(c->longest / kw_length(own.curvature), c->scale),
                         own.curvature);
}

#endif
