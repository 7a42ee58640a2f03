/* Numbers as bytes, the least significant first, on any processor. */
#ifndef KW_IO_OUTPUT_BINARY_H
#define KW_IO_OUTPUT_BINARY_H

#include "io/output/output.h"

static inline uint32_t kw_float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline uint64_t kw_double_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline void kw_put_little(kw_output *out, uint64_t bits, size_t size) {
    unsigned char bytes[8];
    for (size_t i = 0; i < size; i++)
        bytes[i] = (unsigned char)(bits >> 8 * i);
    kw_put_bytes(out, bytes, size);
}

static inline void kw_put_floats(kw_output *out, kw_vec3 a) {
    kw_put_little(out, kw_float_bits((float)a.x), 4);
    kw_put_little(out, kw_float_bits((float)a.y), 4);
    kw_put_little(out, kw_float_bits((float)a.z), 4);
}

#endif
