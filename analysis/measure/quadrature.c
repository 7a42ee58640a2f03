#include "analysis/measure/quadrature.h"

#include <math.h>

enum { POINTS = KW_QUADRATURE_PLACES, MOST_DEPTH = 14 };

/* Kronrod's seven points on -1 to 1, and Gauss's three among them. */
static const double PLACES[POINTS] = {
    -0.96049126870802028342, -0.77459666924148337704, -0.43424374934680255800, 0,
    0.43424374934680255800,  0.77459666924148337704,  0.96049126870802028342};
static const double KRONROD[POINTS] = {
    0.10465622602646726519, 0.26848808986833344073, 0.40139741477596222291, 0.45091653865847414235,
    0.40139741477596222291, 0.26848808986833344073, 0.10465622602646726519};
static const double GAUSS[POINTS] = {0, 5.0 / 9, 0, 8.0 / 9, 0, 5.0 / 9, 0};

/* The difference of the two rules is the error of Gauss's, which is exact to degree 5. Kronrod's is
 * exact to degree 11, so on a smooth piece its relative error is about the square of that. */
static const double CAUTION = 0.3;

void kw_quadrature_places(double from, double to, double *places) {
    for (int k = 0; k < POINTS; k++)
        places[k] = (from + to) / 2 + (to - from) / 2 * PLACES[k];
}

bool kw_quadrature_sum(const kw_quadrature *rule, double from, double to, const kw_sums *values,
                       kw_sums *integral) {
    double half = (to - from) / 2, size = 0, error = 0, coarse[KW_WATCHED_SUMS] = {0};
    kw_sums sums = {0};
    for (int k = 0; k < POINTS; k++) {
        kw_sums_add(&sums, half * KRONROD[k], &values[k]);
        for (int i = 0; i < KW_WATCHED_SUMS; i++) {
            coarse[i] += half * GAUSS[k] * values[k].at[i];
            size += fabs(half * KRONROD[k] * values[k].at[i]);
        }
    }
    for (int i = 0; i < KW_WATCHED_SUMS; i++)
        error += fabs(sums.at[i] - coarse[i]);
    *integral = sums;
    return !(error > CAUTION * sqrt(rule->accuracy) * size + rule->negligible);
}

static kw_sums integrate(const kw_quadrature *rule, double from, double to, int depth) {
    double middle = (from + to) / 2, places[POINTS];
    kw_sums values[POINTS], sums;
    kw_quadrature_places(from, to, places);
    for (int k = 0; k < POINTS; k++)
        values[k] = rule->integrand(rule->context, places[k]);
    if (kw_quadrature_sum(rule, from, to, values, &sums) || depth == MOST_DEPTH ||
        *rule->halvings <= 0)
        return sums;
    --*rule->halvings;
    sums = integrate(rule, from, middle, depth + 1);
    kw_sums rest = integrate(rule, middle, to, depth + 1);
    kw_sums_add(&sums, 1, &rest);
    return sums;
}

kw_sums kw_integrate(const kw_quadrature *rule, double from, double to) {
    return integrate(rule, from, to, 0);
}
