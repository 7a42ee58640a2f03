#include "tools/bench/process.h"

#include "geom/base/error.h"
#include "geom/base/list.h"
#include "tools/bench/bench.h"

#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_RUNS = 5, WORST_VERDICT = 1 };
static const double ENOUGH_SECONDS = 1;

static bench_path scratch_folder;

bench_path bench_sibling(const char *name) {
    bench_path own = {{0}}, sibling = {{0}};
    char *slash = realpath("/proc/self/exe", own.text) ? strrchr(own.text, '/') : NULL;
    if (slash)
        kw_print(sibling.text, sizeof sibling.text, "%.*s/%s", (int)(slash - own.text), own.text,
                 name);
    return access(sibling.text, X_OK) == 0 ? sibling : (bench_path){{0}};
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch_folder.text, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

bench_path bench_scratch(const char *name) {
    static const kw_error FAILED = {KW_ERROR_FILE, "cannot make a temporary folder"};
    if (!scratch_folder.text[0]) {
        const char *root = getenv("TMPDIR");
        kw_print(scratch_folder.text, sizeof scratch_folder.text, "%s/knotwise_bench.XXXXXX",
                 root && *root ? root : "/tmp");
        bench_require(mkdtemp(scratch_folder.text) && atexit(remove_scratch) == 0, &FAILED);
    }
    bench_path path;
    kw_print(path.text, sizeof path.text, "%s/%s", scratch_folder.text, name);
    return path;
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static bench_cost run_once(const char *const *arguments) {
    posix_spawn_file_actions_t silence;
    bench_require(
        !posix_spawn_file_actions_init(&silence) &&
            !posix_spawn_file_actions_addopen(&silence, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) &&
            !posix_spawn_file_actions_adddup2(&silence, STDOUT_FILENO, STDERR_FILENO),
        NULL);
    pid_t child;
    int status;
    struct rusage usage;
    double start = bench_now();
    bool ran = !posix_spawnp(&child, arguments[0], &silence, NULL, (char **)arguments, environ) &&
               wait4(child, &status, 0, &usage) == child;
    double seconds = bench_now() - start;
    posix_spawn_file_actions_destroy(&silence);
    if (!ran || !WIFEXITED(status) || WEXITSTATUS(status) > WORST_VERDICT)
        return (bench_cost){NAN, NAN, NAN};
    return (bench_cost){seconds, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                        1024 * (double)usage.ru_maxrss};
}

static int compare_costs(const void *a, const void *b) {
    return KW_COMPARE(((const bench_cost *)a)->seconds, ((const bench_cost *)b)->seconds);
}

bench_cost bench_process(const char *const *arguments) {
    bench_cost costs[MOST_RUNS];
    size_t runs = 0;
    for (double spent = 0; runs < MOST_RUNS && spent < ENOUGH_SECONDS; runs++) {
        costs[runs] = run_once(arguments);
        if (isnan(costs[runs].seconds))
            return costs[runs];
        spent += costs[runs].seconds;
    }
    kw_sort(costs, runs, sizeof *costs, compare_costs);
    return costs[runs / 2];
}
