#include "geom/base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

/* Evaluation at the highest order keeps its tables on the stack, more than some systems give a
 * thread. */
enum { STACK_BYTES = 8 << 20 };

typedef struct work {
    kw_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool stopped;
} work;

typedef struct worker {
    work *work;
    int number;
    pthread_t thread;
} worker;

static long processor_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

int kw_worker_count(int jobs) {
    long count = jobs > 0 ? jobs : processor_count();
    return count < 1 ? 1 : count > KW_MAX_WORKERS ? KW_MAX_WORKERS : (int)count;
}

static void *run(void *argument) {
    const worker *self = argument;
    work *shared = self->work;
    while (!atomic_load_explicit(&shared->stopped, memory_order_relaxed)) {
        size_t index = atomic_fetch_add_explicit(&shared->next, 1, memory_order_relaxed);
        if (index >= shared->count)
            break;
        if (!shared->task(shared->context, index, self->number))
            atomic_store(&shared->stopped, true);
    }
    return NULL;
}

bool kw_parallel_for(int jobs, size_t count, kw_task *task, void *context) {
    work shared = {.task = task, .context = context, .count = count};
    worker workers[KW_MAX_WORKERS];
    workers[0] = (worker){.work = &shared};
    int wanted = count > 1 ? kw_worker_count(jobs) : 1, started = 1;
    pthread_attr_t attributes;
    if (wanted > 1 && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        for (; started < wanted && (size_t)started < count; started++) {
            workers[started] = (worker){.work = &shared, .number = started};
            if (pthread_create(&workers[started].thread, &attributes, run, &workers[started]) != 0)
                break;
        }
        pthread_attr_destroy(&attributes);
    }
    run(&workers[0]);
    for (int i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    return !atomic_load(&shared.stopped);
}
