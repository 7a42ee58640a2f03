#include "geom/base/error.h"
#include "geom/base/vector.h"
#include "geom/spline/kernel/kernel.h"

#include <knotwise/batch.h>

static size_t numbers_of(const kw_spline *spline, int order) {
    return kw_partial_count(spline->directions, order) * (size_t)spline->dimension;
}

static const kw_kernel *widest_kernel(void) {
    return kw_kernel_for(kw_widest_path(KW_AVX512));
}

/* How many of the first places are surely in the domain. It takes parameters in three pairs, which
 * are a whole number of places of any kind. */
static size_t places_inside(const kw_spline *spline, size_t count, const double *at) {
    typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));
    typedef int64_t pair_bits __attribute__((vector_size(16)));
    enum { PAIRS = 3 };
    pair lows[PAIRS], highs[PAIRS];
    for (int n = 0; n < 2 * PAIRS; n++) {
        kw_interval domain = kw_axis_domain(&spline->axes[n % spline->directions]);
        lows[n / 2][n % 2] = domain.low;
        highs[n / 2][n % 2] = domain.high;
    }
    const size_t step = (size_t)(2 * PAIRS / spline->directions), steps = count / step;
    pair_bits signs = {0};
    pair sums[PAIRS] = {0};
    for (const pair *next = (const pair *)at; next < (const pair *)at + steps * PAIRS;)
        for (int n = 0; n < PAIRS; n++, next++) {
            signs |= (pair_bits)(*next - lows[n]) | (pair_bits)(highs[n] - *next);
            sums[n] += *next;
        }
    const pair sum = sums[0] + sums[1] + sums[2];
    return (signs[0] | signs[1]) >= 0 && !isnan(sum[0] + sum[1]) ? steps * step : 0;
}

kw_status kw_spline_eval_points(const kw_spline *spline, size_t count, const double *at,
                                const kw_side *sides, int order, double *partials,
                                kw_error *error) {
    size_t directions = (size_t)spline->directions;
    kw_status status = kw_order_check(order, error);
    size_t seen = count > 0 ? places_inside(spline, count, at) : 0;
    for (int d = 0; d < spline->directions && count > seen && status == KW_OK; d++)
        status = kw_parameters_check(&spline->axes[d], d, count - seen, at + seen * directions + d,
                                     directions, error);
    if (status != KW_OK)
        return status;
    kw_kernel_job job = kw_kernel_job_of(spline, sides, order);
    if (kw_kernel_takes(spline, order) && widest_kernel()->points(&job, count, at, partials))
        return KW_OK;
    size_t numbers = numbers_of(spline, order);
    for (size_t n = 0; n < count && status == KW_OK; n++)
        status = kw_spline_eval(spline, at + n * directions, sides, order, partials + n * numbers,
                                error);
    return status;
}

kw_status kw_spline_eval_grid(const kw_spline *spline, const size_t *counts,
                              const double *const *at, const kw_side *sides, int order,
                              double *partials, kw_error *error) {
    if (spline->directions == 1)
        return kw_spline_eval_points(spline, counts[0], at[0], sides, order, partials, error);
    kw_status status = kw_order_check(order, error);
    size_t count = 1;
    for (int d = 0; d < spline->directions && status == KW_OK; d++) {
        status = kw_parameters_check(&spline->axes[d], d, counts[d], at[d], 1, error);
        count *= counts[d];
    }
    if (status != KW_OK)
        return status;
    kw_kernel_job job = kw_kernel_job_of(spline, sides, order);
    if (kw_kernel_takes(spline, order) && widest_kernel()->grid(&job, counts, at, partials))
        return KW_OK;
    size_t numbers = numbers_of(spline, order);
    for (size_t n = 0; n < count && status == KW_OK; n++) {
        double place[KW_MAX_DIRECTIONS];
        size_t rest = n;
        for (int d = 0; d < spline->directions; rest /= counts[d++])
            place[d] = at[d][rest % counts[d]];
        status = kw_spline_eval(spline, place, sides, order, partials + n * numbers, error);
    }
    return status;
}
