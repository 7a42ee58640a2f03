/* Bytes as base64, written as they come. Start one as {out}. */
#ifndef KW_IO_OUTPUT_BASE64_H
#define KW_IO_OUTPUT_BASE64_H

#include "io/output/output.h"

typedef struct kw_base64 {
    kw_output *out;
    uint32_t pending;
    int pending_count;
} kw_base64;

/* Writes what is pending, with its padding. More may follow, as a new run. */
static inline void kw_base64_flush(kw_base64 *encoder) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    if (!encoder->pending_count)
        return;
    char group[] = "====";
    for (int i = 0; i <= encoder->pending_count; i++)
        group[i] = DIGITS[encoder->pending >> (18 - 6 * i) & 63];
    kw_put_bytes(encoder->out, group, 4);
    encoder->pending = 0;
    encoder->pending_count = 0;
}

static inline void kw_base64_put(kw_base64 *encoder, uint8_t byte) {
    encoder->pending |= (uint32_t)byte << (16 - 8 * encoder->pending_count);
    if (++encoder->pending_count == 3)
        kw_base64_flush(encoder);
}

#endif
