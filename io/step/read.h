/* The reader of ISO 10303-21 files, in any schema. */
#ifndef KW_IO_STEP_READ_H
#define KW_IO_STEP_READ_H

#include "io/source.h"

bool kw_step_detect(const char *bytes, size_t size);
kw_reader kw_step_read;

#endif
