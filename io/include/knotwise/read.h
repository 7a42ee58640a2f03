/* Reading IGES, STEP and G+Smo XML, plain, gzipped or zipped. The format is found from the content.
 *
 * A bad entity costs only itself: the model comes back with a note for it, and is not `complete`.
 * NULL means that nothing could be read. */
#ifndef KNOTWISE_READ_H
#define KNOTWISE_READ_H

#include <knotwise/model.h>

typedef struct kw_read_options {
    size_t size;
    int jobs;               /* threads; 0 for one on each processor */
    bool visible_only;      /* leave hidden geometry out of the model */
    bool follow_references; /* read the files that a STEP assembly names, in its own folder tree */
    uint64_t max_bytes;     /* the most that a file may hold once unpacked */
} kw_read_options;

static inline kw_read_options kw_read_defaults(void) {
    kw_read_options options = {sizeof options, 0, false, true, UINT64_C(16) << 30};
    return options;
}

/* The path "-" is standard input. NULL options are the defaults. */
KW_API kw_model *kw_read_file(const char *path, const kw_read_options *options, kw_error *error);

/* `name` stands for the file in messages. The model does not keep the bytes, and no other file is
 * read. */
KW_API kw_model *kw_read_memory(const void *bytes, size_t size, const char *name,
                                const kw_read_options *options, kw_error *error);

#endif
