#include "io/output/output.h"

#include "geom/base/list.h"
#include "io/output/number.h"

#include <errno.h>

#define ZLIB_CONST
#include <zlib.h>

enum { BUFFER_SIZE = 1 << 17, GZIP_WINDOW = 15 + 16, GZIP_MEMORY_LEVEL = 8 };

void kw_output_fail(kw_output *out, kw_status status, const char *format, ...) {
    if (kw_output_failed(out))
        return;
    va_list arguments;
    va_start(arguments, format);
    out->error.status = status;
    kw_vprint(out->error.message, sizeof out->error.message, format, arguments);
    va_end(arguments);
}

/* `code` is 0 or an errno value. */
static void check(kw_output *out, int code) {
    if (code == ENOMEM) {
        kw_output_fail(out, KW_ERROR_MEMORY, "out of memory");
    } else if (code) {
        char reason[128];
        kw_output_fail(out, KW_ERROR_FILE, "%s: cannot write: %s", out->name,
                       strerror_r(code, reason, sizeof reason));
    }
}

static kw_status report(const kw_output *out, kw_error *error) {
    if (error && kw_output_failed(out))
        *error = out->error;
    return out->error.status;
}

void kw_output_to_memory(kw_output *out) {
    *out = (kw_output){.target = KW_TO_MEMORY, .name = "memory", .descriptor = -1};
}

void kw_output_to_descriptor(kw_output *out, int descriptor, const char *name) {
    *out = (kw_output){.target = KW_TO_DESCRIPTOR, .name = name, .descriptor = descriptor};
}

kw_status kw_output_to_file(kw_output *out, const char *path, kw_error *error) {
    *out = (kw_output){.target = KW_TO_FILE, .name = path};
    check(out, kw_whole_file_open(&out->file, path));
    out->descriptor = out->file.descriptor;
    return report(out, error);
}

void kw_output_gzip(kw_output *out) {
    out->gzip = calloc(1, sizeof *out->gzip);
    if (out->gzip && deflateInit2(out->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW,
                                  GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK)
        return;
    free(out->gzip);
    out->gzip = NULL;
    check(out, ENOMEM);
}

static void compress_buffer(kw_output *out, int mode) {
    unsigned char block[16384];
    out->gzip->next_in = (const unsigned char *)out->bytes;
    out->gzip->avail_in = (uInt)out->size;
    do {
        out->gzip->next_out = block;
        out->gzip->avail_out = sizeof block;
        deflate(out->gzip, mode);
        check(out, kw_write_fully(out->descriptor, block, sizeof block - out->gzip->avail_out));
    } while (out->gzip->avail_out == 0 && !kw_output_failed(out));
}

static void drain(kw_output *out, int gzip_mode) {
    if (out->target == KW_TO_MEMORY || kw_output_failed(out))
        return;
    if (out->gzip)
        compress_buffer(out, gzip_mode);
    else
        check(out, kw_write_fully(out->descriptor, out->bytes, out->size));
    out->flushed += out->size;
    out->size = 0;
}

void kw_output_flush(kw_output *out) {
    drain(out, Z_SYNC_FLUSH);
}

void kw_put_past_buffer(kw_output *out, const void *bytes, size_t size) {
    if (kw_output_failed(out))
        return;
    size_t needed = out->target == KW_TO_MEMORY ? out->size + size + 1 : BUFFER_SIZE;
    if (out->capacity < needed)
        out->bytes = kw_list_grow(out->bytes, &out->capacity, needed, 1);
    if (!out->bytes || out->capacity < needed) {
        check(out, ENOMEM);
        return;
    }
    for (const char *at = bytes; size > 0 && !kw_output_failed(out);) {
        size_t room = out->capacity - out->size, part = size < room ? size : room;
        memcpy(out->bytes + out->size, at, part);
        out->size += part;
        at += part;
        size -= part;
        if (out->size == out->capacity)
            drain(out, Z_NO_FLUSH);
    }
}

void kw_output_discard(kw_output *out) {
    if (out->gzip)
        deflateEnd(out->gzip);
    if (out->target == KW_TO_FILE)
        kw_whole_file_discard(&out->file);
    free(out->gzip);
    free(out->bytes);
    kw_output_to_memory(out);
}

kw_status kw_output_finish(kw_output *out, kw_error *error) {
    drain(out, Z_FINISH);
    if (out->target == KW_TO_FILE && !kw_output_failed(out))
        check(out, kw_whole_file_commit(&out->file));
    kw_status status = report(out, error);
    kw_output_discard(out);
    return status;
}

char *kw_output_take(kw_output *out, size_t *size, kw_error *error) {
    char *bytes = NULL;
    kw_put_char(out, '\0');
    if (report(out, error) == KW_OK) {
        bytes = out->bytes;
        out->bytes = NULL;
        if (size)
            *size = out->size - 1;
    }
    kw_output_discard(out);
    return bytes;
}

void kw_put_integer(kw_output *out, int64_t value) {
    char text[KW_NUMBER_SIZE];
    kw_put_bytes(out, text, kw_print_integer(text, value));
}

void kw_put_real(kw_output *out, double value) {
    char text[KW_NUMBER_SIZE];
    kw_put_bytes(out, text, kw_print_real(text, value));
}

void kw_put_vformat(kw_output *out, const char *format, va_list arguments) {
    /* kw_vprint may stop a whole character short of the end when it cuts. */
    enum { LONGEST_CHARACTER = 4 };
    char small[512], *text = small;
    for (size_t size = sizeof small; text; size *= 8, text = malloc(size)) {
        va_list copy;
        va_copy(copy, arguments);
        size_t length = kw_vprint(text, size, format, copy);
        va_end(copy);
        bool whole = length + LONGEST_CHARACTER + 1 < size;
        if (whole)
            kw_put_bytes(out, text, length);
        if (text != small)
            free(text);
        if (whole)
            return;
    }
    check(out, ENOMEM);
}

void kw_put_format(kw_output *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    kw_put_vformat(out, format, arguments);
    va_end(arguments);
}
