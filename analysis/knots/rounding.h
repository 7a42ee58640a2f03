/* How far a spline's numbers may be from those that the system which wrote them held. */
#ifndef KW_ANALYSIS_KNOTS_ROUNDING_H
#define KW_ANALYSIS_KNOTS_ROUNDING_H

#include "geom/spline/spline.h"

typedef struct kw_rounding {
    double point;  /* millimetres */
    double knot;   /* in the parameter of one direction */
    double weight; /* as a share of the weight */
} kw_rounding;

/* Judged from the digits that a few of the numbers have in the file's unit, which may be NaN. */
kw_rounding kw_rounding_of(const kw_spline *spline, int direction, double unit_mm);

#endif
