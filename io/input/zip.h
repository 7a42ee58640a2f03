/* Finding the CAD file in a zip archive. */
#ifndef KW_IO_INPUT_ZIP_H
#define KW_IO_INPUT_ZIP_H

#include "io/input/input.h"

typedef struct kw_zip_member {
    const char *bytes;
    size_t size; /* as packed; to the end of the archive if that does not say */
    bool deflated;
    bool has_crc; /* not in an archive that has lost its directory */
    uint32_t crc;
} kw_zip_member;

/* The only file in the archive, or the only one named like a CAD file. */
kw_status kw_zip_find(const char *bytes, size_t size, kw_zip_member *member, kw_error *error);

#endif
