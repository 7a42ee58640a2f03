/* Timing whole processes, as a user would: starting up and ending are part of the job. */
#ifndef KW_TOOLS_BENCH_PROCESS_H
#define KW_TOOLS_BENCH_PROCESS_H

#include <limits.h>
#include <stdbool.h>

typedef struct bench_path {
    char text[PATH_MAX];
} bench_path;

/* A program that is built beside the benchmark; empty if there is none. */
bench_path bench_sibling(const char *name);

/* In a folder that is removed, with all in it, when the benchmark ends. */
bench_path bench_scratch(const char *name);

typedef struct bench_cost {
    double seconds, processor_seconds, peak_bytes;
} bench_cost;

/* The median of five runs, or of as many as fill a second. The arguments end with NULL. All is NaN
 * if the program cannot start or does not finish its job; a verdict against the model is no such
 * failure. */
bench_cost bench_process(const char *const *arguments);

#endif
