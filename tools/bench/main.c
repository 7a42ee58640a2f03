#include "geom/base/list.h"
#include "tools/bench/bench.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

typedef struct suite {
    const char *name, *summary;
    int arguments; /* how many it takes */
    void (*run)(char **arguments);
} suite;

static const suite SUITES[] = {
    {"eval", "second derivatives of a rational bicubic, on a grid and scattered", 0, bench_eval},
    {"surfaces", "the same one place at a time, on each vector path, and by SISL", 0,
     bench_surfaces},
    {"curves", "second derivatives of a rational cubic, and by SISL", 0, bench_curves},
    {"volumes", "second derivatives of a rational tricubic", 0, bench_volumes},
    {"basis", "rational basis functions with their second derivatives", 0, bench_basis},
};

static const double LEAST_SECONDS = 0.25;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bench_result bench_run(bench_job *job, const void *context) {
    double start = now(), seconds = 0, checksum = 0;
    int passes = 0;
    for (; seconds < LEAST_SECONDS; passes++) {
        checksum = job(context);
        seconds = now() - start;
    }
    return (bench_result){passes / seconds, checksum};
}

void bench_report(const char *key, double value) {
    printf(",\"%s\":%.6g", key, value);
}

void bench_fail(const kw_error *error) {
    fprintf(stderr, "knotwise_bench: %s\n", error ? error->message : "out of memory");
    exit(3);
}

static void run(const suite *s, char **arguments) {
    printf("{\"suite\":\"%s\"", s->name);
    s->run(arguments);
    puts("}");
    fflush(stdout);
}

int main(int argc, char **argv) {
    bool all = argc == 2 && strcmp(argv[1], "all") == 0, found = false;
    for (const suite *s = SUITES; s < SUITES + KW_COUNT_OF(SUITES); s++)
        if (argc == 2 + s->arguments && (all || strcmp(argv[1], s->name) == 0)) {
            run(s, argv + 2);
            found = true;
        }
    if (found)
        return 0;
    bool asked = argc == 2 && strcmp(argv[1], "--help") == 0;
    FILE *out = asked ? stdout : stderr;
    fputs("Usage: knotwise_bench SUITE\n\nPrints a line of JSON for each suite.\n\n", out);
    for (const suite *s = SUITES; s < SUITES + KW_COUNT_OF(SUITES); s++)
        fprintf(out, "  %-10s %s\n", s->name, s->summary);
    fprintf(out, "  %-10s %s\n", "all", "every suite that needs no file");
    return asked ? 0 : 2;
}
