#include "tests/fuzz/targets.h"

#include <knotwise/read.h>

#include "tests/support/check.h"
#include "tests/support/stages.h"
#include "tools/batch/baseline.h"
#include "tools/batch/profile.h"
#include "tools/report/results.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_UNPACKED = 1 << 20, MOST_PLACED_FACES = 2000 };

static void require(bool holds, const char *what, const char *detail) {
    if (holds)
        return;
    dprintf(STDOUT_FILENO, "fault: %s: %s\n", what, detail);
    abort();
}

/* No small input can need so much memory that there is none. */
static void require_a_reason(const kw_error *error) {
    require(error->status != KW_OK && error->message[0], "a failure with no reason", "");
    require(error->status != KW_ERROR_MEMORY, "a size was taken on trust", error->message);
}

void try_model(const char *bytes, size_t size, bool every_stage) {
    kw_read_options options = kw_read_defaults();
    options.jobs = 1;
    options.max_bytes = MOST_UNPACKED;
    uint64_t seed = digest_bytes(1, bytes, size);
    options.visible_only = random_int(&seed, 0, 15) == 0;
    kw_error error = {0};
    kw_model *model = kw_read_memory(bytes, size, "input", &options, &error);
    if (!model) {
        require_a_reason(&error);
        require(strncmp(error.message, "input:", 6) == 0, "no file is named", error.message);
        return;
    }
    /* Within the limits, a small assembly may rightly take minutes to write out. */
    for (const stage *row = STAGES; row->name && model->facts.faces <= MOST_PLACED_FACES; row++) {
        if (!every_stage && random_int(&seed, 1, (int)row->one_in) != 1)
            continue;
        trial done = run_stage(row, model, 1);
        if (done.error.status != KW_OK)
            require_a_reason(&done.error);
    }
    kw_model_free(model);
}

static void try_profile(const char *bytes, size_t size) {
    cli_profile profile = {0};
    kw_error error = {0};
    if (cli_profile_parse(&profile, bytes, size, "input", &error) == KW_OK)
        cli_profile_digest(profile.rules);
    else
        require_a_reason(&error);
    kw_profile_free(profile.rules);
}

static void report(const cli_result *result, const cli_format *format) {
    kw_output out;
    kw_output_to_memory(&out);
    cli_call call = {.format = format, .out = &out, .quiet = true};
    cli_results results = cli_results_start(&call, result->terms.profile, 2);
    cli_results_add(&results, result);
    cli_results_add(&results, result);
    bool written;
    cli_results_finish(&results, &written);
    cli_results_free(&results);
    kw_output_discard(&out);
}

static void require_round_trip(const cli_result *result) {
    kw_output out;
    kw_output_to_memory(&out);
    cli_result_write(&out, result);
    char *line = kw_output_take(&out, NULL, NULL);
    cli_result again;
    kw_error error = {0};
    require(cli_result_parse(&again, line, &error) == KW_OK, "not read back", error.message);
    require(again.findings.count == result->findings.count, "findings are lost", line);
    cli_result_free(&again);
    free(line);
}

static void try_results(const char *bytes, size_t size, cli_baseline *baseline, bool every_stage) {
    cli_lines lines;
    kw_error error = {0};
    size_t formats = 1;
    while (CLI_RESULT_FORMATS[formats].name)
        formats++;
    bool open = cli_lines_open_memory(&lines, bytes, size, "input", &error) == KW_OK;
    while (open && cli_lines_next(&lines)) {
        cli_result result;
        if (cli_result_parse_line(&result, &lines, &error) == KW_OK) {
            if (baseline && cli_baseline_apply(baseline, &result, &error) != KW_OK)
                require_a_reason(&error);
            require_round_trip(&result);
            for (size_t i = 0; i < formats; i++)
                if (every_stage || i == lines.at % formats)
                    report(&result, &CLI_RESULT_FORMATS[i]);
        } else {
            require_a_reason(&error);
        }
        cli_result_free(&result);
    }
    cli_lines_close(&lines);
}

void try_stored(const char *bytes, size_t size, bool every_stage) {
    try_profile(bytes, size);
    int file = memfd_create("baseline", MFD_CLOEXEC);
    require(file >= 0 && write(file, bytes, size) == (ssize_t)size, "no file in memory", "");
    char path[32];
    kw_print(path, sizeof path, "/dev/fd/%d", file);
    cli_baseline baseline;
    kw_error error = {0};
    bool usable = cli_baseline_open(&baseline, path, 1, &error) == KW_OK;
    if (!usable)
        require_a_reason(&error);
    try_results(bytes, size, usable ? &baseline : NULL, every_stage);
    cli_baseline_close(&baseline);
    close(file);
}
