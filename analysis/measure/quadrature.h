/* Adaptive integration of several functions of one variable at once. */
#ifndef KW_ANALYSIS_MEASURE_QUADRATURE_H
#define KW_ANALYSIS_MEASURE_QUADRATURE_H

#include <stdbool.h>
#include <stdint.h>

enum { KW_SUM_COUNT = 9, KW_WATCHED_SUMS = 2, KW_QUADRATURE_PLACES = 7 };

/* Only the first KW_WATCHED_SUMS steer the halving, and they must be of like size. */
typedef struct kw_sums {
    double at[KW_SUM_COUNT];
} kw_sums;

static inline void kw_sums_add(kw_sums *total, double factor, const kw_sums *more) {
    for (int i = 0; i < KW_SUM_COUNT; i++)
        total->at[i] += factor * more->at[i];
}

typedef struct kw_quadrature {
    kw_sums (*integrand)(void *context, double t);
    void *context;
    double accuracy;   /* relative */
    double negligible; /* an absolute error that is not worth a halving */
    int64_t *halvings; /* that may still be spent */
} kw_quadrature;

/* Never evaluates at an end. `to` may be the lower. */
kw_sums kw_integrate(const kw_quadrature *rule, double from, double to);

/* Its first try in two steps, for a caller who can evaluate many places at once: where to evaluate,
 * and the integral from the values there. False if the interval needs halving. */
void kw_quadrature_places(double from, double to, double *places);
bool kw_quadrature_sum(const kw_quadrature *rule, double from, double to, const kw_sums *values,
                       kw_sums *integral);

#endif
