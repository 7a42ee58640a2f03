/* A buffered stream of bytes. Its first failure sticks: later writes do nothing, and
 * kw_output_finish reports it, so a writer need not check each call. One thread uses it at a time.
 *
 * Every stream that was started, with success or not, ends with kw_output_finish or
 * kw_output_discard. */
#ifndef KW_IO_OUTPUT_OUTPUT_H
#define KW_IO_OUTPUT_OUTPUT_H

#include "geom/base/error.h"
#include "io/output/whole_file.h"

#include <string.h>

typedef struct kw_output {
    char *bytes; /* the buffer; for a stream to memory, all that was written */
    size_t size, capacity;
    uint64_t flushed; /* bytes that have left the buffer, counted before compression */
    enum { KW_TO_MEMORY, KW_TO_DESCRIPTOR, KW_TO_FILE } target;
    const char *name; /* for messages; the caller keeps it alive */
    int descriptor;
    kw_whole_file file;
    struct z_stream_s *gzip;
    kw_error error; /* its status is KW_OK until something fails */
} kw_output;

/* To a file that appears, whole, when the stream is finished. */
kw_status kw_output_to_file(kw_output *out, const char *path, kw_error *error);

/* To a descriptor, which stays open. `name` is for messages, such as "standard output". */
void kw_output_to_descriptor(kw_output *out, int descriptor, const char *name);

void kw_output_to_memory(kw_output *out);

/* Compresses a stream to a file or a descriptor. Call it before the first write. */
void kw_output_gzip(kw_output *out);

/* Hands the buffer to the system now, for output that someone is watching. */
void kw_output_flush(kw_output *out);

/* Flushes, puts a file in its place, and frees the stream. After a failure no file appears. */
kw_status kw_output_finish(kw_output *out, kw_error *error);

/* Finishes a stream to memory. Returns its bytes with a NUL after them, for the caller to free, or
 * NULL after a failure. `size` may be NULL. */
char *kw_output_take(kw_output *out, size_t *size, kw_error *error);

/* Frees the stream and drops what it holds; no file appears. Harmless on a finished stream. */
void kw_output_discard(kw_output *out);

/* Fails the stream for a reason of the writer's own, unless it has failed already. */
void kw_output_fail(kw_output *out, kw_status status, const char *format, ...) KW_PRINTF(3, 4);

static inline bool kw_output_failed(const kw_output *out) {
    return out->error.status != KW_OK;
}

static inline uint64_t kw_output_position(const kw_output *out) {
    return out->flushed + out->size;
}

void kw_put_past_buffer(kw_output *out, const void *bytes, size_t size);

static inline void kw_put_bytes(kw_output *out, const void *bytes, size_t size) {
    if (size == 0)
        return;
    if (size < out->capacity - out->size) {
        memcpy(out->bytes + out->size, bytes, size);
        out->size += size;
    } else {
        kw_put_past_buffer(out, bytes, size);
    }
}

static inline void kw_put(kw_output *out, const char *text) {
    kw_put_bytes(out, text, strlen(text));
}

static inline void kw_put_char(kw_output *out, char c) {
    kw_put_bytes(out, &c, 1);
}

/* As kw_print_integer and kw_print_real of number.h print them. */
void kw_put_integer(kw_output *out, int64_t value);
void kw_put_real(kw_output *out, double value);

/* printf in the C locale, of any length. */
void kw_put_format(kw_output *out, const char *format, ...) KW_PRINTF(2, 3);
void kw_put_vformat(kw_output *out, const char *format, va_list arguments) KW_PRINTF(2, 0);

#endif
