/* From a path or a buffer to the plain bytes that a reader is given. */
#ifndef KW_IO_INPUT_INPUT_H
#define KW_IO_INPUT_INPUT_H

#include "geom/base/error.h"

/* Messages from here do not name the file. After any call, failed or not, close the input. */
typedef struct kw_input {
    const char *bytes;
    size_t size;
    void *owned;        /* NULL if the bytes are the caller's */
    size_t mapped_size; /* 0 unless from mmap */
    bool paged;         /* from kw_pages_alloc; else from malloc */
    const char *damage; /* why the archive that held the bytes cannot vouch for them, or NULL */
} kw_input;

/* The path "-" is standard input. */
kw_status kw_input_open(kw_input *input, const char *path, uint64_t max_bytes, kw_error *error);

/* Replaces a gzip or zip archive by the file in it. */
kw_status kw_input_unpack(kw_input *input, uint64_t max_bytes, kw_error *error);

/* Turns UTF-16 and UTF-32 into UTF-8, and steps past a byte-order mark. */
kw_status kw_input_decode(kw_input *input, kw_error *error);

/* Frees the bytes that the input has, and makes it the owner of these, which are from malloc. */
void kw_input_replace(kw_input *input, char *bytes, size_t size);

void kw_input_close(kw_input *input);

/* Takes a long run of a mapped file out of the process's memory. It can still be read. */
void kw_drop_pages(const char *from, const char *to);

/* What the bytes are, such as "an STL mesh", if of a kind that people mistake for a CAD file and
 * that no reader takes; else NULL. */
const char *kw_foreign_format(const char *bytes, size_t size);

#endif
