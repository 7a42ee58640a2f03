#include "geom/spline/kernel/kernel.h"

#ifdef __x86_64__
#define LANES 4
#define TARGET __attribute__((target("avx2")))
#include "geom/spline/kernel/instance.h"

const kw_kernel *kw_kernel_avx2(void) {
    return &INSTANCE;
}
#endif
