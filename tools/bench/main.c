#include "geom/base/list.h"
#include "io/table/json.h"
#include "tools/bench/bench.h"
#include "tools/bench/models.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { ANY_NUMBER = -1 };

typedef struct suite {
    const char *name, *operands, *summary;
    int arguments; /* how many it takes */
    void (*run)(char **arguments);
} suite;

static const suite SUITES[] = {
    {"eval", "", "second derivatives of a rational bicubic, on a grid and scattered", 0,
     bench_eval},
    {"surfaces", "", "the same one place at a time, on each vector path, and by SISL", 0,
     bench_surfaces},
    {"curves", "", "second derivatives of a rational cubic, and by SISL", 0, bench_curves},
    {"volumes", "", "second derivatives of a rational tricubic", 0, bench_volumes},
    {"basis", "", "rational basis functions with their second derivatives", 0, bench_basis},
    {"machine", "", "how fast one core reads memory and multiplies", 0, bench_machine},
    {"import", "[FILE...]", "knotwise info, and Open CASCADE", ANY_NUMBER, bench_import},
    {"audit", "[FILE...]", "knotwise audit, and Open CASCADE", ANY_NUMBER, bench_audit},
    {"mesh", "[FILE...]", "conversion to STL, and by Open CASCADE", ANY_NUMBER, bench_mesh},
    {"export", "[FILE...]", "conversion to STEP and IGES, and by Open CASCADE", ANY_NUMBER,
     bench_export},
    {"growth", "[MODEL...]", "each job's time on a large model over that on a tenth of it",
     ANY_NUMBER, bench_growth},
    {"write", "MODEL SIZE OUT", "times nothing: writes a model as STEP, to profile with", 3,
     bench_write},
};

static const double LEAST_SECONDS = 0.25;

static kw_output output;
static kw_json line;
static const suite *running;

double bench_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bench_result bench_run(bench_job *job, const void *context) {
    double start = bench_now(), seconds = 0, checksum = 0;
    int passes = 0;
    for (; seconds < LEAST_SECONDS; passes++) {
        checksum = job(context);
        seconds = bench_now() - start;
    }
    return (bench_result){passes / seconds, checksum};
}

static kw_json *open_line(void) {
    if (line.depth == 0) {
        kw_json_object(&line, NULL);
        kw_json_text(&line, "suite", running->name);
    }
    return &line;
}

void bench_report(const char *key, double value) {
    char rounded[32];
    kw_print(rounded, sizeof rounded, "%.6g", value);
    kw_json_real(open_line(), key, value == floor(value) ? value : strtod(rounded, NULL));
}

void bench_label(const char *key, const char *text) {
    kw_json_text(open_line(), key, text);
}

void bench_end_line(void) {
    if (line.depth > 0)
        kw_json_end(&line);
    kw_output_flush(&output);
}

void bench_fail(const kw_error *error) {
    fprintf(stderr, "knotwise_bench: %s\n", error ? error->message : "out of memory");
    exit(3);
}

static void print_usage(FILE *out) {
    fputs("Usage: knotwise_bench SUITE [OPERAND...]\n\nPrints its figures as lines of JSON.\n\n",
          out);
    for (const suite *s = SUITES; s < SUITES + KW_COUNT_OF(SUITES); s++)
        fprintf(out, "  %-8s %-14s  %s\n", s->name, s->operands, s->summary);
    fprintf(out, "  %-23s  %s\n\n", "all", "every suite that needs no operand");
    fputs("With no operand, a suite takes all of its own models:", out);
    for (const bench_model *model = BENCH_MODELS; model->name; model++)
        fprintf(out, " %s", model->name);
    fputs("\nOpen CASCADE is timed if CMake was given -DKNOTWISE_BENCH_OCCT=ON.\n", out);
}

int main(int argc, char **argv) {
    bool all = argc == 2 && strcmp(argv[1], "all") == 0;
    kw_output_to_descriptor(&output, STDOUT_FILENO, "standard output");
    line = kw_json_start(&output, 0);
    for (const suite *s = SUITES; argc > 1 && s < SUITES + KW_COUNT_OF(SUITES); s++)
        if ((s->arguments == ANY_NUMBER || argc == 2 + s->arguments) &&
            (all || strcmp(argv[1], s->name) == 0)) {
            running = s;
            s->run(argv + 2);
            bench_end_line();
        }
    kw_error error;
    bench_require(kw_output_finish(&output, &error) == KW_OK, &error);
    if (running)
        return 0;
    bool asked = argc == 2 && strcmp(argv[1], "--help") == 0;
    print_usage(asked ? stdout : stderr);
    return asked ? 0 : 2;
}
