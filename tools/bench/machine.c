/* What one core can do at best, to hold the other figures against. */
#include "tools/bench/bench.h"

#include <stdlib.h>
#include <string.h>

/* More bytes than a cache holds, and enough chains to fill every multiplier's pipeline. */
enum { BYTES = 256 << 20, LANES = 4, CHAINS = 12, STEPS = 100000 };

static double read_bytes(const void *context) {
    return memchr(context, 0, BYTES) != NULL;
}

#ifdef __x86_64__
typedef double lanes __attribute__((vector_size(8 * LANES)));

static __attribute__((target("avx2"))) double multiply(const void *context) {
    const double factor = *(const double *)context;
    lanes chains[CHAINS], sum = {0};
    for (int c = 0; c < CHAINS; c++)
        chains[c] = sum + (c + 1);
    for (int step = 0; step < STEPS; step++)
#pragma GCC unroll 12
        for (int c = 0; c < CHAINS; c++)
            chains[c] *= factor;
    for (int c = 0; c < CHAINS; c++)
        sum += chains[c];
    return sum[0] + sum[1] + sum[2] + sum[3];
}
#endif

void bench_machine(char **arguments) {
    (void)arguments;
    char *bytes = malloc(BYTES);
    bench_require(bytes, NULL);
    memset(bytes, 1, BYTES);
    bench_report("bytes_read_per_s", bench_run(read_bytes, bytes).passes_per_s * BYTES);
    free(bytes);
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        bench_report("avx2_products_per_s", bench_run(multiply, &(double){1.000001}).passes_per_s *
                                                STEPS * CHAINS * LANES);
#endif
}
