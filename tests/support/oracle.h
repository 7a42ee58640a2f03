/* Splines made at random, and their derivatives by a method that shares nothing with the library:
 * the defining recurrence on power series, in long double. */
#ifndef KW_TESTS_SUPPORT_ORACLE_H
#define KW_TESTS_SUPPORT_ORACLE_H

#include "geom/spline/spline.h"

enum { ORACLE_MAX_ORDER = 8 };

typedef struct spline_recipe {
    int directions, dimension;
    int most_degree; /* each direction gets a degree from 1 to this */
    bool rational, unclamped;
} spline_recipe;

/* Has a few uneven spans and repeated knots, coordinates within 10 and weights from 0.5 to 2. Free
 * it with kw_spline_free. */
kw_spline *random_spline(uint64_t *seed, spline_recipe recipe);

/* A place in the domain, which is a knot in about a third of the directions. */
void random_place(uint64_t *seed, const kw_spline *spline, double *at);

/* What kw_spline_eval should give. */
void oracle_partials(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                     double *partials);

#endif
