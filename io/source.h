/* What a format's reader is given. */
#ifndef KW_IO_SOURCE_H
#define KW_IO_SOURCE_H

#include <knotwise/read.h>

#include "geom/model/model.h"

/* A whole file: unpacked, turned from UTF-16 if need be, and past its byte-order mark. The bytes
 * are read-only, and nothing past `size` may be read. */
typedef struct kw_source {
    const char *bytes;
    size_t size;
    const char *path; /* to find referenced files from; NULL if there is no folder to look in */
    kw_read_options options;
    bool mapped; /* the bytes are the file's own pages; see kw_drop_pages */
} kw_source;

/* Fills an empty model, which the caller then finishes. It fails only when nothing can be read, a
 * limit is passed or memory runs out; every other fault is a note. */
typedef kw_status kw_reader(const kw_source *source, kw_model *model, kw_error *error);

#endif
