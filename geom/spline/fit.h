/* Cubic splines of dimension 3 that follow a function at the same parameters. */
#ifndef KW_GEOM_SPLINE_FIT_H
#define KW_GEOM_SPLINE_FIT_H

#include <knotwise/spline.h>

/* Gives the point at a place; false if there is none. It is called in sweeps, each from the low end
 * of the domain to the high with the first direction fastest, so the last answer is a good guess
 * unless the parameter has fallen. */
typedef bool kw_fit_function(void *context, const double *at, kw_vec3 *point);

typedef struct kw_fit {
    int directions; /* 1 or 2 */
    kw_fit_function *function;
    void *context;
    /* Rising, for each direction: both ends, and between them where the function is not smooth. */
    const double *breaks[2];
    size_t break_counts[2];
    int first_spans[2]; /* between two breaks, to start with; 0 is 1 */
    double tolerance;
} kw_fit;

/* A heap spline that is C2 between breaks and meets the function at them. *deviation is the largest
 * distance found, which is over the tolerance where the function jumps or the fit reaches its limit
 * of size; that is no failure. NULL if memory runs out, or (KW_ERROR_GEOMETRY) if the function has
 * no finite point somewhere. */
kw_spline *kw_fit_cubic(const kw_fit *fit, double *deviation, kw_error *error);

#endif
