/* Doing each file's work in a process of its own, so that a crash, a hang or a flood of memory
 * costs only that file. Answers come back in the order of the files. */
#ifndef KW_TOOLS_BATCH_POOL_H
#define KW_TOOLS_BATCH_POOL_H

#include "io/output/output.h"

typedef struct cli_job {
    const char *path;
    uint64_t position;
} cli_job;

typedef struct cli_pool {
    size_t workers;
    double timeout;      /* seconds for each job; 0 for no limit */
    uint64_t max_memory; /* bytes that each may allocate; 0 for no limit */
    void *context;

    /* False after the last job. The path need last only until the next call. */
    bool (*next)(void *context, cli_job *job);
    /* In the worker: writes the answer, which is text. */
    void (*work)(void *context, const cli_job *job, kw_output *answer);
    /* Gets the answer, or else why there is none. False stops the pool. */
    bool (*take)(void *context, const cli_job *job, const char *answer, const char *failure);
    /* Several times a second, with the number of jobs that have ended. May be NULL. */
    void (*tick)(void *context, uint64_t ended);
} cli_pool;

/* Stops its workers and returns early on SIGINT, SIGTERM or SIGHUP, whose number it then writes to
 * *interruption. No answer is made up for a job that was cut off. */
kw_status cli_pool_run(const cli_pool *pool, int *interruption, kw_error *error);

/* Seconds on a clock that never goes back. */
double cli_seconds(void);

#endif
