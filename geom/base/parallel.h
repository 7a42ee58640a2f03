/* Independent tasks on several threads. Each task writes only to its own slot, and the caller
 * gathers the slots in order, so that results do not depend on the number of threads. */
#ifndef KW_GEOM_BASE_PARALLEL_H
#define KW_GEOM_BASE_PARALLEL_H

#include <knotwise/base.h>

enum { KW_MAX_WORKERS = 64 };

/* `worker` is below kw_worker_count(jobs), and no two tasks with the same one run at once, so it
 * can pick scratch space. Returning false stops tasks that have not begun. */
typedef bool kw_task(void *context, size_t index, int worker);

/* The threads that a request stands for: `jobs`, or every available processor for 0. */
int kw_worker_count(int jobs);

/* Runs the task for each index below `count`, on fewer threads if no more can be started. Returns
 * whether every task ran and returned true. */
bool kw_parallel_for(int jobs, size_t count, kw_task *task, void *context);

#endif
