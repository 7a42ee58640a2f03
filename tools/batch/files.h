/* The files of a batch, each once and in a stable order: as they were named, with the contents of
 * each folder sorted by path. */
#ifndef KW_TOOLS_BATCH_FILES_H
#define KW_TOOLS_BATCH_FILES_H

#include "tools/batch/digest.h"
#include "tools/batch/spool.h"

typedef struct cli_files {
    cli_spool paths;
    uint64_t count, digest;
} cli_files;

/* From the call's operands, and the list in a file unless that is NULL. A path that leads nowhere
 * is kept, to become an error in its place. Free the paths even after a failure. */
cli_exit cli_files_gather(cli_files *files, const cli_call *call, const char *list);

/* The path, until the next call; NULL after the last. */
const char *cli_files_next(cli_files *files);

/* The same for every way to write a path, short of following it: "./a//b" and "a\b" are "a/b". */
uint64_t cli_path_digest(const char *path);

/* Of the name alone, without its folder and its ending. */
uint64_t cli_stem_digest(const char *path);

#endif
