/* The suites that run the command on files. */
#include "geom/base/error.h"
#include "geom/base/list.h"
#include "tools/bench/bench.h"
#include "tools/bench/models.h"
#include "tools/bench/process.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

/* In millimetres, for both programs. */
#define MESH_TOLERANCE "0.1"

/* Stands for the file among a job's arguments. */
static const char INPUT[] = "FILE";

enum { MOST_ARGUMENTS = 5 };

typedef struct job {
    const char *name;
    const char *output; /* the name of a file to give as its last argument, if it writes one */
    const char *ours[MOST_ARGUMENTS], *peer[MOST_ARGUMENTS];
} job;

enum { IMPORT, AUDIT, MESH, TO_STEP, TO_IGES };

static const job JOBS[] = {
    [IMPORT] = {"import", NULL, {"info", INPUT}, {"import", INPUT}},
    [AUDIT] = {"audit", NULL, {"audit", INPUT}, {"audit", INPUT}},
    [MESH] = {"mesh",
              "out.stl",
              {"convert", "--tolerance", MESH_TOLERANCE, INPUT},
              {"mesh", INPUT, MESH_TOLERANCE}},
    [TO_STEP] = {"to_step", "out.stp", {"convert", INPUT}, {"step", INPUT}},
    [TO_IGES] = {"to_iges", "out.igs", {"convert", INPUT}, {"iges", INPUT}},
    {"measure", .ours = {"info", "--measure", INPUT}},
    {"check", .ours = {"check", INPUT}},
    {"compare", .ours = {"compare", INPUT, INPUT}},
    {"report", "out.html", .ours = {"audit", INPUT, "-o"}},
};

static bench_cost cost_of(const char *program, const char *const *words, const char *input,
                          const char *output) {
    const bench_path written = output ? bench_scratch(output) : (bench_path){{0}};
    const char *arguments[MOST_ARGUMENTS + 3] = {program};
    int count = 0;
    for (; count < MOST_ARGUMENTS && words[count]; count++)
        arguments[count + 1] = words[count] == INPUT ? input : words[count];
    arguments[count + 1] = output ? written.text : NULL;
    return bench_process(arguments);
}

static bench_cost our_cost(const job *j, const char *path) {
    static const kw_error MISSING = {KW_ERROR_FILE, "knotwise is not beside the benchmark"};
    bench_path command = bench_sibling("knotwise");
    bench_require(command.text[0], &MISSING);
    return cost_of(command.text, j->ours, path, j->output);
}

static void time_file(const job *j, const char *name, const char *path) {
    struct stat facts;
    kw_error error;
    kw_error_set(&error, KW_ERROR_FILE, "%s: cannot be opened", path);
    bench_require(stat(path, &facts) == 0, &error);
    bench_cost ours = our_cost(j, path);
    bench_label("file", name);
    bench_label("job", j->name);
    bench_report("bytes", (double)facts.st_size);
    bench_report("seconds", ours.seconds);
    bench_report("processor_seconds", ours.processor_seconds);
    bench_report("peak_bytes", ours.peak_bytes);
    if (j == &JOBS[IMPORT])
        bench_report("wc_seconds", bench_process((const char *[]){"wc", "-l", path, NULL}).seconds);
    bench_path peer = bench_sibling("knotwise_bench_occt");
    if (peer.text[0]) {
        bench_cost theirs = cost_of(peer.text, j->peer, path, j->output);
        bench_report("occt_seconds", theirs.seconds);
        bench_report("occt_peak_bytes", theirs.peak_bytes);
        bench_report("ratio", theirs.seconds / ours.seconds);
    }
    bench_end_line();
}

/* With no paths, on the models at a small share of their size. */
static void time_files(const job *j, char **paths) {
    enum { SHARE = 50 };
    for (char **path = paths; *path; path++)
        time_file(j, *path, *path);
    for (const bench_model *model = BENCH_MODELS; !*paths && model->name; model++) {
        if (strcmp(j->name, model->spared) == 0)
            continue;
        bench_path path = bench_scratch("model.stp");
        bench_model_write(model, model->size / SHARE, path.text);
        time_file(j, model->name, path.text);
    }
}

void bench_import(char **arguments) {
    time_files(&JOBS[IMPORT], arguments);
}

void bench_audit(char **arguments) {
    time_files(&JOBS[AUDIT], arguments);
}

void bench_mesh(char **arguments) {
    time_files(&JOBS[MESH], arguments);
}

void bench_export(char **arguments) {
    time_files(&JOBS[TO_STEP], arguments);
    time_files(&JOBS[TO_IGES], arguments);
}

static void time_growth(const bench_model *model) {
    const bench_path small = bench_scratch("small.stp"), large = bench_scratch("large.stp");
    bench_model_write(model, model->size / 10, small.text);
    bench_model_write(model, model->size, large.text);
    for (const job *j = JOBS; j < JOBS + KW_COUNT_OF(JOBS); j++) {
        if (strcmp(j->name, model->spared) == 0)
            continue;
        bench_cost tenth = our_cost(j, small.text), whole = our_cost(j, large.text);
        bench_label("model", model->name);
        bench_label("job", j->name);
        bench_report("size", model->size);
        bench_report("seconds", whole.seconds);
        bench_report("processor_seconds", whole.processor_seconds);
        bench_report("peak_bytes", whole.peak_bytes);
        bench_report("growth", whole.processor_seconds / tenth.processor_seconds);
        bench_end_line();
    }
}

static const bench_model *model_named(const char *name) {
    for (const bench_model *model = BENCH_MODELS; model->name; model++)
        if (strcmp(model->name, name) == 0)
            return model;
    kw_error error;
    kw_error_set(&error, KW_ERROR_ARGUMENT, "there is no model \"%s\"; --help lists them", name);
    bench_fail(&error);
}

void bench_growth(char **arguments) {
    for (char **name = arguments; *name; name++)
        time_growth(model_named(*name));
    for (const bench_model *model = BENCH_MODELS; !*arguments && model->name; model++)
        time_growth(model);
}

void bench_write(char **arguments) {
    enum { LEAST_SIZE = 16, LARGEST_SIZE = 10000000 };
    const bench_model *model = model_named(arguments[0]);
    char *end;
    long size = strtol(arguments[1], &end, 10);
    kw_error error;
    kw_error_set(&error, KW_ERROR_ARGUMENT, "the size must be from %d to %d", LEAST_SIZE,
                 LARGEST_SIZE);
    bench_require(!*end && size >= LEAST_SIZE && size <= LARGEST_SIZE, &error);
    bench_model_write(model, (int)size, arguments[2]);
}
