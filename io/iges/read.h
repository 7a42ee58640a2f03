/* The IGES reader: records/ turns bytes into records, and the files beside this one turn records
 * into the model. */
#ifndef KW_IO_IGES_READ_H
#define KW_IO_IGES_READ_H

#include "io/source.h"

bool kw_iges_detect(const char *bytes, size_t size);

kw_reader kw_iges_read;

#endif
