/* One run of check over a list of files. */
#ifndef KW_TOOLS_BATCH_BATCH_H
#define KW_TOOLS_BATCH_BATCH_H

#include "tools/batch/baseline.h"
#include "tools/batch/files.h"
#include "tools/batch/pool.h"

typedef struct cli_batch {
    const cli_call *call;
    cli_files files;
    const kw_profile *rules;
    cli_baseline *baseline; /* or NULL */
    cli_terms terms;
    cli_seat seat;       /* that of every file, but for its position */
    double timeout;      /* as in cli_pool */
    uint64_t max_memory; /* likewise */
    int threads;         /* for each file */
    bool resume;
} cli_batch;

/* Reports on the files of the batch's shard, and finishes the call's output. After an interruption
 * the process ends by that signal, as the shell expects. */
cli_exit cli_batch_run(cli_batch *batch);

/* A result with the status error and no findings, which keeps the message. */
cli_result cli_error_result(const cli_batch *batch, const cli_job *job, const char *message);

/* Reads and checks one file, and writes its result. */
void cli_examine(const cli_batch *batch, const cli_job *job, kw_output *out);

#endif
