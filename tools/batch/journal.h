/* What lets a run be resumed. The output appears only when it is whole, so until then each result
 * is also added, in order, to a file beside it. A line that was cut short does not count. */
#ifndef KW_TOOLS_BATCH_JOURNAL_H
#define KW_TOOLS_BATCH_JOURNAL_H

#include "tools/batch/result.h"

#include <limits.h>
#include <stdio.h>
#include <time.h>

/* All zero is no journal, on which each call does nothing. */
typedef struct cli_journal {
    char path[PATH_MAX + 16];
    FILE *file;
    struct timespec written; /* when an earlier run last added to it */
    off_t kept;              /* the bytes of results that stand */
    off_t size;
    char *line;
    size_t capacity;
    kw_output out;
} cli_journal;

/* Fails if another run is using it. Close it even after a failure. */
kw_status cli_journal_open(cli_journal *journal, const char *output, kw_error *error);

/* Reads the next result of the earlier run, for the caller to free. False if there is none. */
bool cli_journal_read(cli_journal *journal, cli_result *result);

/* Whether that result is about this file, as the file is now. */
bool cli_journal_covers(const cli_journal *journal, const cli_result *result, const char *path);

/* Lets all that has been read stand. */
void cli_journal_keep(cli_journal *journal);

/* Drops the rest, and gets ready to add. */
kw_status cli_journal_begin(cli_journal *journal, kw_error *error);

kw_status cli_journal_add(cli_journal *journal, const cli_result *result, kw_error *error);

/* The file is removed if the run is finished, or if it holds nothing. */
void cli_journal_close(cli_journal *journal, bool finished);

#endif
