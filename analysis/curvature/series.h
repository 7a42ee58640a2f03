/* Power series in one small step, for taking limits. */
#ifndef KW_ANALYSIS_CURVATURE_SERIES_H
#define KW_ANALYSIS_CURVATURE_SERIES_H

#include "analysis/curvature/curvature.h"

enum { KW_SERIES_TERMS = KW_LIMIT_ORDER + 1 };

/* Of the terms from `first` to `last`, the one that is largest at a small step: those before it are
 * rounding. -1 if all are zero, or one overflows. */
static inline int kw_leading_term(const kw_vec3 *series, int first, int last, double step) {
    int leading = -1;
    double largest = 0, power = 1;
    for (int k = first; k <= last; k++, power *= step) {
        double size = power * kw_length(series[k]);
        if (size > largest) {
            largest = size;
            leading = k;
        }
    }
    return isfinite(largest) ? leading : -1;
}

/* Term k of the product of two series. */
static inline double kw_product_term(const double *a, const double *b, int k) {
    double sum = 0;
    for (int i = 0; i <= k; i++)
        sum += a[i] * b[k - i];
    return sum;
}

#endif
