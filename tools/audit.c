/* knotwise audit: continuity at every knot and joint. */
#include "tools/report/audit.h"
#include "tools/command/tolerances.h"

static const cli_option REQUIRE = {"require", CLI_CHOICE, "G0|G1|G2|G3",
                                   .help = "Exit with 1 unless every knot, and every joint but for "
                                           "sharp and fading ones, is this smooth"};
static const cli_option ALL = {"all", CLI_FLAG,
                               .help = "List every joint, knot and free edge in the text report"};
static const cli_option DEVIATION = {"deviation", CLI_FLAG,
                                     .help = "Write the gap, angle and curvature jump along each "
                                             "joint, for plotting: as CSV, or within the JSON"};

static const cli_format FORMATS[] = {
    {"text", ".txt", .writer = &CLI_AUDIT_TEXT},
    {"json", ".json", .writer = &CLI_AUDIT_JSON},
    {"jsonl", ".jsonl .ndjson", .writer = &CLI_AUDIT_JSON},
    {"csv", ".csv", .writer = &CLI_AUDIT_CSV},
    {"html", ".html .htm", .writer = &CLI_AUDIT_HTML},
    {0},
};

static cli_exit report_on(const cli_call *call, const cli_audit_writer *writer,
                          const kw_model *model, const kw_audit *audit) {
    cli_audit report = {call,
                        model,
                        audit,
                        (int)cli_integer(call, &REQUIRE, CLI_NOTHING_REQUIRED),
                        .all = cli_given(call, &ALL) != NULL,
                        .deviation = cli_given(call, &DEVIATION) != NULL};
    cli_audit_sum_up(&report);
    cli_print_notes(call, report.unaudited);
    if (report.empty)
        cli_message("%s: holds no %scurve, surface or volume to audit",
                    kw_model_describe(model)->file,
                    cli_given(call, &CLI_VISIBLE_ONLY) ? "visible " : "");
    writer->write(&report);
    return !report.complete ? CLI_INCOMPLETE : report.holds ? CLI_DONE : CLI_FAILS;
}

static cli_exit audit_file(const cli_call *call, const cli_audit_writer *writer, const char *path) {
    kw_audit_options options = cli_audit_options(call);
    kw_error error, fault;
    kw_model *model = cli_read(call, path, &error);
    kw_audit *audit = model ? kw_audit_model(model, &options, &fault) : NULL;
    if (model && !audit) {
        kw_error_set(&error, fault.status, "%s: %s", path, fault.message);
        cli_fail(&error);
    }
    if (!audit && writer->failure)
        writer->failure(call, path, &error);
    cli_exit result = audit ? report_on(call, writer, model, audit) : CLI_INCOMPLETE;
    kw_audit_free(audit);
    kw_model_free(model);
    return result;
}

static cli_exit run(cli_call *call) {
    const cli_audit_writer *writer = call->format->writer;
    if (cli_given(call, &DEVIATION)) {
        if (writer == &CLI_AUDIT_TEXT && cli_given(call, &CLI_FORMAT))
            return cli_usage(call, "--deviation writes csv or json, not text");
        if (writer == &CLI_AUDIT_TEXT || writer == &CLI_AUDIT_CSV)
            writer = &CLI_DEVIATION_CSV;
    }
    if (writer->one_file && call->operands.count > 1)
        return cli_usage(call, "%s holds the audit of one file; check reports on many",
                         call->format->name);
    cli_exit result = CLI_DONE;
    for (size_t i = 0; i < call->operands.count && !kw_output_failed(call->out); i++) {
        kw_output_flush(call->out);
        result = cli_worse(result, audit_file(call, writer, call->operands.items[i]));
    }
    return result;
}

const cli_command CLI_AUDIT = {
    .name = "audit",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Find where a model is not smooth, at knots and between faces",
    .description = "Measures the gap, the angle and the jump in curvature at every knot of every "
                   "spline, and along every joint between faces, curves and volumes. The file is "
                   "measured as it is written, and nothing is healed.\n"
                   "Text gives the verdict and the worst places. JSON and CSV list everything.",
    .options = (const cli_option *const[]){&REQUIRE, CLI_TOLERANCE_OPTIONS, &ALL, &DEVIATION,
                                           &CLI_VISIBLE_ONLY, &CLI_JOBS, NULL},
    .formats = FORMATS,
    .examples =
        (const cli_example[]){
            {"hull.igs", "What to fix first"},
            {"bonnet.stp --require G2 --gap 0.001 --angle 0.02",
             "Exit with 1 unless curvature is continuous"},
            {"hull.igs -o report.html", "A page with the model in 3D, to open or to mail"},
            {"hull.igs -o audit.csv", "Every knot, joint and free edge, for a spreadsheet"},
            {"hull.igs --deviation -o deviation.csv", "The deviation along each joint"},
            {0}},
    .run = run,
};
