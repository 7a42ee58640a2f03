/* knotwise compare: how two models differ. */
#include "tools/report/comparison.h"

static const cli_option TOLERANCE = {
    "tolerance", CLI_POSITIVE, "MM",
    .help = "The largest deviation that counts as the same (default: a millionth of A's size)"};
static const cli_option ALL = {"all", CLI_FLAG, .help = "List every face and joint that changed"};

static bool is_text(const cli_call *call) {
    return call->format == call->command->formats;
}

static void report(const cli_call *call, const kw_comparison *comparison, bool complete) {
    const char *const *files = call->operands.items;
    if (!is_text(call)) {
        kw_json json = cli_json_begin(call, files[0], complete);
        cli_comparison_json(&json, comparison, files, complete);
        kw_json_end(&json);
        return;
    }
    for (int i = 0; i < 2; i++) {
        cli_paint(call, CLI_BOLD, "%c", 'A' + i);
        cli_paint(call, CLI_PLAIN, "  %s", files[i]);
        kw_put(call->out, i ? "\n\n" : "\n");
    }
    cli_comparison_text(call, comparison, cli_given(call, &ALL) != NULL);
    kw_put_char(call->out, '\n');
    if (!complete)
        kw_put(call->out, "Some geometry could not be read or measured. Of the rest:\n");
    cli_comparison_verdict(call, comparison);
}

static cli_exit run(cli_call *call) {
    const char *const *files = call->operands.items;
    kw_error error;
    kw_model *first = cli_read(call, files[0], &error);
    kw_model *second = first ? cli_read(call, files[1], &error) : NULL;
    kw_compare_options options = kw_compare_defaults();
    options.jobs = call->jobs;
    options.tolerance = cli_real(call, &TOLERANCE, 0);
    kw_comparison *comparison = second ? kw_compare_models(first, second, &options, &error) : NULL;
    cli_exit result = cli_worse(cli_model_exit(first), cli_model_exit(second));
    if (comparison) {
        result = cli_worse(result, cli_comparison_exit(comparison));
        report(call, comparison, result != CLI_INCOMPLETE);
    } else {
        result = second ? cli_fail(&error) : result;
        if (!is_text(call))
            cli_json_failure(call, files[0], &error);
    }
    kw_comparison_free(comparison);
    kw_model_free(first);
    kw_model_free(second);
    return result;
}

const cli_command CLI_COMPARE = {
    .name = "compare",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "Measure how two models differ",
    .description =
        "Compares two models as they are placed, in any two formats: the largest deviation each "
        "way and where it is, their areas, volumes and centroids, the faces that were lost or "
        "added, and the joints whose verdict changed.\n"
        "Exits 1 if the deviation is over the tolerance.",
    .options = (const cli_option *const[]){&TOLERANCE, &ALL, &CLI_VISIBLE_ONLY, &CLI_JOBS, NULL},
    .formats = (const cli_format[]){{"text", .endings = ".txt"},
                                    {"json", .endings = ".json"},
                                    {"jsonl", .endings = ".jsonl .ndjson"},
                                    {0}},
    .examples = (const cli_example[]){{"hull.igs hull.stp", "Did the translation change anything?"},
                                      {"rev-a.stp rev-b.stp --tolerance 0.01",
                                       "What moved by more than 0.01 mm?"},
                                      {0}},
    .run = run,
};
