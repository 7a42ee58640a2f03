#include "tools/html/pack.h"

#include "io/output/base64.h"
#include "io/output/binary.h"

#include <stdlib.h>
#include <zlib.h>

/* Higher levels take several times as long to save a few bytes in a hundred. */
enum { COMPRESSION_LEVEL = 4 };

void pack_integer(packed_rows *rows, int column, uint32_t value) {
    uint32_t change = value - rows->last[column];
    rows->last[column] = value;
    uint32_t code = change >> 31 ? ~(change << 1) : change << 1;
    for (; code >= 128; code >>= 7)
        kw_put_little(rows->out, code | 128, 1);
    kw_put_little(rows->out, code, 1);
}

void pack_vector(packed_rows *rows, kw_vec3 vector, double step) {
    const double parts[] = {vector.x, vector.y, vector.z};
    for (int c = 0; c < 3; c++) {
        double steps = isfinite(parts[c]) ? round(parts[c] / step) : 0;
        pack_integer(rows, c,
                     (uint32_t)(int32_t)kw_clamp(steps, (kw_interval){INT32_MIN, INT32_MAX}));
    }
}

void pack_float(packed_rows *rows, int column, double value, int dropped_bits) {
    uint32_t bits =
        kw_float_bits(isfinite(value) ? (float)kw_clamp(value, (kw_interval){-1e38, 1e38}) : NAN);
    pack_integer(rows, column, (bits + (UINT32_C(1) << dropped_bits >> 1)) >> dropped_bits);
}

void put_packed(kw_output *page, const char *id, kw_output *data) {
    size_t size = 0;
    char *bytes = kw_output_take(data, &size, NULL);
    uLongf packed_size = compressBound(size);
    Bytef *packed = bytes ? malloc(packed_size) : NULL;
    if (packed &&
        compress2(packed, &packed_size, (const Bytef *)bytes, size, COMPRESSION_LEVEL) == Z_OK) {
        kw_put_format(page, "<script id=\"%s\" type=\"text/plain\">", id);
        kw_base64 encoder = {.out = page};
        for (size_t i = 0; i < packed_size; i++) {
            kw_base64_put(&encoder, packed[i]);
            /* Mail gateways break longer lines where they please. */
            if (i % 720 == 719)
                kw_put_char(page, '\n');
        }
        kw_base64_flush(&encoder);
        kw_put(page, "</script>\n");
    } else {
        kw_output_fail(page, KW_ERROR_MEMORY, "out of memory");
    }
    free(packed);
    free(bytes);
}
