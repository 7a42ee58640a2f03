/* Makes an x86-64 processor seem to lack features, so that one machine runs every vector path. */
#ifndef KW_TESTS_SUPPORT_PROCESSOR_H
#define KW_TESTS_SUPPORT_PROCESSOR_H

enum { HAS_AVX2 = 1 << 10, HAS_AVX512 = 1 << 15 };

/* The bits that __builtin_cpu_supports reads. On other processors there are none. */
unsigned processor_features(void);
void set_processor_features(unsigned features);

#endif
