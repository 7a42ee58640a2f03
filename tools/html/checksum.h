/* The checksum that ties a report to its file. */
#ifndef KW_TOOLS_HTML_CHECKSUM_H
#define KW_TOOLS_HTML_CHECKSUM_H

#include "tools/command/console.h"

/* What sha256sum prints for the file as it lies on disk, or why there is none. */
cli_words checksum_of(const char *path);

#endif
