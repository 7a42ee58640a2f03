/* Tuned evaluation of splines of dimension 3 at low orders.
 *
 * The code is written once over vector types (see instance.h) and compiled for each instruction
 * set. A lane does the same operations in the same order whatever the width of its vector, and a
 * grid does those of a single place, so every path and every entry gives the same bits. The kernels
 * keep the properties that the head of eval.c lists. */
#ifndef KW_GEOM_SPLINE_KERNEL_KERNEL_H
#define KW_GEOM_SPLINE_KERNEL_KERNEL_H

#include "geom/spline/spline.h"

enum { KW_KERNEL_ORDER = 3, KW_KERNEL_VOLUME_ORDER = 2 };

/* What stays the same from place to place. The sides are not NULL. */
typedef struct kw_kernel_job {
    const kw_spline *spline;
    const kw_side *sides;
    int order;
} kw_kernel_job;

/* Each entry gives false, with its results unfinished, on meeting a span so narrow that the
 * reciprocal of its width could overflow. `place` extends the end spans; the other two move their
 * parameters onto the domain. */
typedef struct kw_kernel {
    bool (*place)(const kw_kernel_job *job, const double *at, double *partials);
    bool (*points)(const kw_kernel_job *job, size_t count, const double *at, double *partials);
    /* For surfaces and volumes. */
    bool (*grid)(const kw_kernel_job *job, const size_t *counts, const double *const *at,
                 double *partials);
} kw_kernel;

typedef enum kw_vector_path { KW_PORTABLE, KW_AVX2, KW_AVX512, KW_VECTOR_PATHS } kw_vector_path;

const kw_kernel *kw_kernel_portable(void);
const kw_kernel *kw_kernel_avx2(void);
const kw_kernel *kw_kernel_avx512(void);

/* NULL if this processor cannot run it. */
static inline const kw_kernel *kw_kernel_for(kw_vector_path path) {
#ifdef __x86_64__
    if (path == KW_AVX2 && __builtin_cpu_supports("avx2"))
        return kw_kernel_avx2();
    if (path == KW_AVX512 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
        return kw_kernel_avx512();
#endif
    return path == KW_PORTABLE ? kw_kernel_portable() : NULL;
}

/* The widest that this processor can run, up to a limit. */
static inline kw_vector_path kw_widest_path(kw_vector_path limit) {
    if (limit >= KW_AVX512 && kw_kernel_for(KW_AVX512))
        return KW_AVX512;
    return limit >= KW_AVX2 && kw_kernel_for(KW_AVX2) ? KW_AVX2 : KW_PORTABLE;
}

static inline bool kw_kernel_takes(const kw_spline *spline, int order) {
    return spline->dimension == 3 &&
           order <= (spline->directions == 3 ? KW_KERNEL_VOLUME_ORDER : KW_KERNEL_ORDER);
}

static inline kw_kernel_job kw_kernel_job_of(const kw_spline *spline, const kw_side *sides,
                                             int order) {
    static const kw_side RIGHT[KW_MAX_DIRECTIONS] = {KW_RIGHT, KW_RIGHT, KW_RIGHT};
    return (kw_kernel_job){spline, sides ? sides : RIGHT, order};
}

#endif
