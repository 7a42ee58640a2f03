/* Include nothing that uses __builtin_cpu_supports: Clang 14 corrupts its own memory, and often
 * crashes, when a file that does also declares __cpu_model. */
#include "tests/support/processor.h"

#ifdef __x86_64__
/* The layout is the same in GCC and Clang. */
extern struct { unsigned vendor, type, subtype, features; } processor __asm__("__cpu_model");
#else
static struct { unsigned features; } processor;
#endif

unsigned processor_features(void) {
    return processor.features;
}

void set_processor_features(unsigned features) {
    processor.features = features;
}
