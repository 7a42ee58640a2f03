/* Whole files of each format and packing, small enough to be read thousands of times. */
#ifndef KW_TESTS_SUPPORT_SMALL_FILES_H
#define KW_TESTS_SUPPORT_SMALL_FILES_H

#include "geom/model/model.h"

typedef struct small_file {
    const char *name; /* NULL past the last */
    char *bytes;      /* for the caller to free */
    size_t size;
    bool packed; /* another of the files, in an archive or another encoding */
} small_file;

/* The cheapest to work on come first. */
small_file small_file_at(size_t index);

/* The test fails unless the model is complete. */
kw_model *small_model(small_file file);

/* One gzip member. */
small_file gzipped(const void *bytes, size_t size);

#endif
