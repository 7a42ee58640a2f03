/* knotwise info: what a file holds. */
#include "tools/report/info.h"

static const cli_option MEASURE = {
    "measure", CLI_FLAG,
    .help = "Add the box, area, volume and centroid of the model as placed, and what the file "
            "itself states them to be"};
static const cli_option LIST = {"list", CLI_FLAG,
                                .help = "Add the assembly tree, the faces, and every curve, "
                                        "surface and volume with its id"};

static const cli_info_writer TEXT = {cli_info_text, NULL};
static const cli_info_writer JSON = {cli_info_json, cli_json_failure};

static const kw_note *measures_note(const void *measures, size_t index) {
    return measures ? kw_measures_note(measures, index) : NULL;
}

static cli_exit describe(const cli_call *call, const char *path) {
    const cli_info_writer *writer = call->format->writer;
    kw_error error;
    kw_model *model = cli_read(call, path, &error);
    if (!model) {
        if (writer->failure)
            writer->failure(call, path, &error);
        return CLI_INCOMPLETE;
    }
    cli_exit result = cli_model_exit(model);
    kw_measures *measures = NULL;
    if (cli_given(call, &MEASURE)) {
        kw_measure_options options = kw_measure_defaults();
        options.jobs = call->jobs;
        measures = kw_measure_model(model, &options, &error);
        if (!measures) {
            cli_message("%s: cannot be measured: %s", path, error.message);
            result = CLI_INCOMPLETE;
        }
    }
    cli_notes unmeasured = {measures, measures_note};
    cli_print_notes(call, unmeasured);
    if (cli_count_notes(unmeasured, KW_NOTE_SKIPPED) > 0)
        result = CLI_INCOMPLETE;
    writer->write(&(cli_info){call, model, measures, unmeasured, cli_given(call, &LIST) != NULL,
                              result == CLI_DONE});
    kw_measures_free(measures);
    kw_model_free(model);
    return result;
}

static cli_exit run(cli_call *call) {
    cli_exit result = CLI_DONE;
    for (size_t i = 0; i < call->operands.count && !kw_output_failed(call->out); i++) {
        kw_output_flush(call->out);
        result = cli_worse(result, describe(call, call->operands.items[i]));
    }
    return result;
}

const cli_command CLI_INFO = {
    .name = "info",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Say what a file holds, and measure it",
    .description = "Reads the whole model, and prints its format, the system that wrote it, its "
                   "unit, what it holds and what was skipped.",
    .options = (const cli_option *const[]){&MEASURE, &LIST, &CLI_VISIBLE_ONLY, &CLI_JOBS, NULL},
    .formats = (const cli_format[]){{"text", ".txt", .writer = &TEXT},
                                    {"json", ".json", .writer = &JSON},
                                    {"jsonl", ".jsonl .ndjson", .writer = &JSON},
                                    {0}},
    .examples = (const cli_example[]){{"bracket.stp --measure", "Its area, volume and centroid"},
                                      {"hull.igs --list", "The ids to give to eval and sample"},
                                      {"*.stp -o parts.jsonl", "A line of JSON for each file"},
                                      {0}},
    .run = run,
};
