#include "geom/spline/kernel/kernel.h"

#ifdef __x86_64__
#define LANES 8
#define TARGET __attribute__((target("avx512f,avx512vl,avx512dq")))
#include "geom/spline/kernel/instance.h"

const kw_kernel *kw_kernel_avx512(void) {
    return &INSTANCE;
}
#endif
