#define LANES 2
#define TARGET
#include "geom/spline/kernel/instance.h"

const kw_kernel *kw_kernel_portable(void) {
    return &INSTANCE;
}
