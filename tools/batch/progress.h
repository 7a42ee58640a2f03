/* A progress bar on standard error, drawn only on a terminal. */
#ifndef KW_TOOLS_BATCH_PROGRESS_H
#define KW_TOOLS_BATCH_PROGRESS_H

#include "tools/command/console.h"

typedef struct cli_progress {
    uint64_t before, total; /* files that were done at the start, and in all */
    double started, drawn;  /* in seconds */
    bool wanted, showing;
} cli_progress;

cli_progress cli_progress_start(const cli_call *call, uint64_t before, uint64_t total);

/* `done` counts from the start. */
void cli_progress_draw(cli_progress *progress, uint64_t done);

/* Before anything else is written to the terminal. */
void cli_progress_clear(cli_progress *progress);

/* "[#####---------------] 250 of 1,000 files, 3 min left" */
cli_words cli_progress_text(const cli_progress *progress, uint64_t done, double now);

#endif
