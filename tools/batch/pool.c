#include "tools/batch/pool.h"

#include "geom/base/list.h"
#include "geom/base/vector.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* Workers run this far ahead of a slow file, in jobs and in bytes of answers, and then wait. */
enum { MOST_AHEAD = 4096, MOST_BYTES_AHEAD = 64 << 20 };
enum { TICK_MS = 100, ANSWER_NOT_SENT = 70 };

/* A longer pause than this was not the worker's: the run was suspended, or its reader stalled. */
#define LONGEST_TICK 1.0

static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t stopped_by;

typedef struct slot {
    cli_job job;
    bool ended;
    char *answer;
    char failure[80];
} slot;

typedef struct worker {
    pid_t process; /* 0 while idle */
    slot *slot;
    kw_output answer;
    double seconds;
} worker;

typedef struct run {
    const cli_pool *pool;
    slot **slots; /* a ring, for the jobs from `taken` up to `started` */
    worker *workers;
    struct pollfd *pipes; /* one for each worker */
    uint64_t taken, started, ended;
    size_t busy, bytes_ahead;
    slot *waiting; /* a job for which no process could be started yet */
    bool exhausted;
} run;

double cli_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void note_signal(int number) {
    stopped_by = number;
}

/* The limit is on top of what the process has from its parent. */
static void limit_memory(uint64_t bytes) {
    enum { DATA_FIELD = 5 };
    char text[256] = "", *at = text;
    int file = open("/proc/self/statm", O_RDONLY);
    unsigned long long pages = 0;
    if (file >= 0 && read(file, text, sizeof text - 1) > 0)
        for (int field = 0; field <= DATA_FIELD; field++)
            pages = strtoull(at, &at, 10);
    close(file);
    rlim_t most = bytes + pages * (uint64_t)sysconf(_SC_PAGESIZE);
    setrlimit(RLIMIT_DATA, &(struct rlimit){most, most});
}

static _Noreturn void be_worker(const cli_pool *pool, const cli_job *job, pid_t parent, int pipe) {
    /* Ctrl-C reaches the whole group, and must not look like a crash. */
    for (size_t i = 0; i < KW_COUNT_OF(STOPPING); i++)
        signal(STOPPING[i], SIG_IGN);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent)
        _exit(ANSWER_NOT_SENT);
    if (pool->max_memory)
        limit_memory(pool->max_memory);
    kw_output answer;
    kw_output_to_descriptor(&answer, pipe, "the pipe");
    pool->work(pool->context, job, &answer);
    _exit(kw_output_finish(&answer, NULL) == KW_OK ? 0 : ANSWER_NOT_SENT);
}

/* Returns 0 or an errno value. */
static int start_worker(run *state, size_t index, slot *job) {
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    pid_t parent = getpid(), process = fork();
    int failure = process < 0 ? errno : 0;
    if (process == 0) {
        close(ends[0]);
        be_worker(state->pool, &job->job, parent, ends[1]);
    }
    close(ends[1]);
    if (failure) {
        close(ends[0]);
        return failure;
    }
    state->workers[index] = (worker){process, .slot = job};
    kw_output_to_memory(&state->workers[index].answer);
    state->pipes[index].fd = ends[0];
    state->busy++;
    return 0;
}

static kw_status queue_job(run *state, kw_error *error) {
    cli_job job;
    state->exhausted = !state->pool->next(state->pool->context, &job);
    if (state->exhausted)
        return KW_OK;
    size_t size = strlen(job.path) + 1;
    slot *made = malloc(sizeof *made + size);
    if (!made)
        return kw_out_of_memory(error);
    *made = (slot){.job = {memcpy(made + 1, job.path, size), job.position}};
    state->waiting = state->slots[state->started++ % MOST_AHEAD] = made;
    return KW_OK;
}

/* When the system has no more processes or pipes to give, the run goes on with those it has. */
static kw_status start_workers(run *state, kw_error *error) {
    for (size_t i = 0; i < state->pool->workers; i++) {
        if (state->workers[i].process)
            continue;
        bool room =
            state->started - state->taken < MOST_AHEAD && state->bytes_ahead < MOST_BYTES_AHEAD;
        if (!state->waiting && !state->exhausted && room && queue_job(state, error) != KW_OK)
            return KW_ERROR_MEMORY;
        int failure = state->waiting ? start_worker(state, i, state->waiting) : 0;
        if (failure && state->busy == 0)
            return KW_FAIL(error, KW_ERROR_FILE, "cannot start a worker: %s", strerror(failure));
        if (failure || !state->waiting)
            break;
        state->waiting = NULL;
    }
    return KW_OK;
}

static int reap(run *state, size_t index, bool by_force) {
    worker *one = &state->workers[index];
    if (by_force)
        kill(one->process, SIGKILL);
    int status = 0;
    while (waitpid(one->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(state->pipes[index].fd);
    state->pipes[index].fd = -1;
    one->process = 0;
    state->busy--;
    return status;
}

static void end_job(run *state, size_t index, bool timed_out) {
    worker *one = &state->workers[index];
    slot *job = one->slot;
    int status = reap(state, index, timed_out);
    job->answer = !timed_out && status == 0 ? kw_output_take(&one->answer, NULL, NULL) : NULL;
    kw_output_discard(&one->answer);
    job->ended = true;
    state->ended++;
    if (job->answer) {
        state->bytes_ahead += strlen(job->answer);
    } else if (timed_out) {
        kw_print(job->failure, sizeof job->failure, "took longer than --timeout, %g s",
                 state->pool->timeout);
    } else if (WIFSIGNALED(status)) {
        kw_print(job->failure, sizeof job->failure, "its worker died of signal %d (%s)",
                 WTERMSIG(status), strsignal(WTERMSIG(status)));
        /* If all our processes are being killed, this one must go before it blames the file. */
        if (WTERMSIG(status) == SIGKILL)
            poll(NULL, 0, TICK_MS);
    } else if (status == 0 || WEXITSTATUS(status) == ANSWER_NOT_SENT) {
        kw_print(job->failure, sizeof job->failure, "out of memory");
    } else {
        kw_print(job->failure, sizeof job->failure, "its worker stopped with status %d",
                 WEXITSTATUS(status));
    }
}

static void listen_to_workers(run *state, double *clock) {
    const cli_pool *pool = state->pool;
    /* A short timeout is kept to a tenth of itself. */
    int tick = pool->timeout > 0 ? (int)kw_min(ceil(100 * pool->timeout), TICK_MS) : TICK_MS;
    bool heard = poll(state->pipes, pool->workers, tick) > 0;
    double now = cli_seconds(), passed = kw_min(now - *clock, LONGEST_TICK);
    *clock = now;
    for (size_t i = 0; i < pool->workers && !stopped_by; i++) {
        worker *one = &state->workers[i];
        if (!one->process)
            continue;
        one->seconds += passed;
        if (heard && state->pipes[i].revents) {
            char bytes[1 << 16];
            ssize_t size = read(state->pipes[i].fd, bytes, sizeof bytes);
            if (size > 0)
                kw_put_bytes(&one->answer, bytes, (size_t)size);
            else if (size == 0 || errno != EINTR)
                end_job(state, i, false);
        } else if (pool->timeout > 0 && one->seconds > pool->timeout) {
            end_job(state, i, true);
        }
    }
}

static bool hand_over(run *state) {
    bool going = true;
    while (going && state->taken < state->started &&
           state->slots[state->taken % MOST_AHEAD]->ended) {
        slot *job = state->slots[state->taken++ % MOST_AHEAD];
        going = state->pool->take(state->pool->context, &job->job, job->answer, job->failure);
        state->bytes_ahead -= job->answer ? strlen(job->answer) : 0;
        free(job->answer);
        free(job);
    }
    return going;
}

static kw_status drive(run *state, kw_error *error) {
    const cli_pool *pool = state->pool;
    for (size_t i = 0; i < pool->workers; i++)
        state->pipes[i] = (struct pollfd){.fd = -1, .events = POLLIN};
    kw_status status = KW_OK;
    for (double clock = cli_seconds(); !stopped_by && hand_over(state);) {
        status = start_workers(state, error);
        if (status != KW_OK || state->busy == 0)
            break;
        if (pool->tick)
            pool->tick(pool->context, state->ended);
        listen_to_workers(state, &clock);
    }
    for (size_t i = 0; i < pool->workers; i++)
        if (state->workers[i].process) {
            reap(state, i, true);
            kw_output_discard(&state->workers[i].answer);
        }
    for (; state->taken < state->started; state->taken++) {
        free(state->slots[state->taken % MOST_AHEAD]->answer);
        free(state->slots[state->taken % MOST_AHEAD]);
    }
    return status;
}

kw_status cli_pool_run(const cli_pool *pool, int *interruption, kw_error *error) {
    /* A signal that is ignored stays so, as under nohup. Children must be ours to wait for. */
    struct sigaction before[KW_COUNT_OF(STOPPING)];
    stopped_by = 0;
    signal(SIGCHLD, SIG_DFL);
    for (size_t i = 0; i < KW_COUNT_OF(STOPPING); i++)
        if (sigaction(STOPPING[i], NULL, &before[i]) == 0 && before[i].sa_handler != SIG_IGN)
            sigaction(STOPPING[i],
                      &(struct sigaction){.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND},
                      NULL);
    run state = {pool, calloc(MOST_AHEAD, sizeof *state.slots),
                 .workers = calloc(pool->workers, sizeof *state.workers),
                 .pipes = calloc(pool->workers, sizeof *state.pipes)};
    kw_status status = state.slots && state.workers && state.pipes ? drive(&state, error)
                                                                   : kw_out_of_memory(error);
    free(state.slots);
    free(state.workers);
    free(state.pipes);
    for (size_t i = 0; i < KW_COUNT_OF(STOPPING); i++)
        sigaction(STOPPING[i], &before[i], NULL);
    *interruption = stopped_by;
    return status;
}
