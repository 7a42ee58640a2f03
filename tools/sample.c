/* knotwise sample: points, derivatives and curvatures on a grid of parameters. */
#include "tools/command/parse.h"
#include "tools/sample/sweep.h"

#define MOST_COUNT 1e12

static const cli_option ID = {"id", CLI_INTEGER, "ID",
                              .help = "Only this curve, surface, volume or face; may be repeated"};
static const cli_option COUNT = {
    "count", CLI_TEXT, "N[,M[,L]]",
    .help = "Points along u, v and w; the last number serves for the rest (default: 101 on a "
            "curve, 21 on a surface, 11 in a volume)"};
static const cli_option ORDER = {"order", CLI_INTEGER, "K",
                                 "Every derivative up to this total order, 32 at most (default: 0)",
                                 .most = KW_MAX_ORDER};
static const cli_option RANGE = {"range", CLI_TEXT, "U0,U1[,V0,V1[,W0,W1]]",
                                 .help = "With --id, the parameters to cover (default: all)"};
static const cli_option TRIMMED = {
    "trimmed", CLI_FLAG,
    .help = "Leave out points that the faces on a surface, or the edges on a curve, trim away"};

static cli_exit read_counts(const cli_call *call, cli_sample_request *request) {
    const char *text = cli_text(call, &COUNT, NULL);
    double counts[KW_MAX_DIRECTIONS] = {0};
    size_t given = text ? cli_parse_reals(text, counts, KW_MAX_DIRECTIONS) : 0;
    for (size_t d = 0; text && d < KW_MAX_DIRECTIONS; d++) {
        double count = given == 0 ? 0 : counts[d < given ? d : given - 1];
        if (count < 2 || count > MOST_COUNT || count != floor(count))
            return cli_usage(call, "--count takes one to three whole numbers from 2 up, not '%s'",
                             text);
        request->counts[d] = (size_t)count;
    }
    return CLI_DONE;
}

static cli_exit read_ranges(const cli_call *call, cli_sample_request *request) {
    const char *text = cli_text(call, &RANGE, NULL);
    if (!text)
        return CLI_DONE;
    if (!cli_given(call, &ID))
        return cli_usage(call, "--range needs --id, since each entity has its own parameters");
    double ends[2 * KW_MAX_DIRECTIONS];
    size_t given = cli_parse_reals(text, ends, KW_COUNT_OF(ends));
    bool good = given > 0 && given % 2 == 0;
    for (size_t i = 0; good && i < given; i += 2) {
        request->ranges[request->range_count++] = (kw_interval){ends[i], ends[i + 1]};
        good = ends[i] <= ends[i + 1];
    }
    return good
               ? CLI_DONE
               : cli_usage(call, "--range takes pairs of numbers, the lower first, not '%s'", text);
}

static cli_exit read_request(const cli_call *call, cli_sample_request *request) {
    request->order = (int)cli_integer(call, &ORDER, 0);
    request->trimmed = cli_given(call, &TRIMMED) != NULL;
    for (size_t i = 0; i < call->settings.count; i++)
        if (call->settings.items[i].option == &ID &&
            !KW_PUSH(&request->ids, call->settings.items[i].integer))
            return cli_out_of_memory();
    cli_exit result = read_counts(call, request);
    return result == CLI_DONE ? read_ranges(call, request) : result;
}

static cli_exit sample_file(const cli_call *call, const cli_sample_request *request) {
    const cli_sample_writer *writer = call->format->writer;
    kw_error error;
    kw_model *model = cli_read(call, call->operands.items[0], &error);
    cli_plan plan = {call, model, .request = request};
    bool planned = model && cli_plan_make(&plan, &error) == KW_OK;
    cli_exit result = planned && plan.complete ? CLI_DONE
                      : model && !planned      ? cli_refuse(&error)
                                               : CLI_INCOMPLETE;
    if (planned)
        writer->write(&plan);
    else if (result == CLI_INCOMPLETE && writer->failure)
        writer->failure(call, call->operands.items[0], &error);
    cli_plan_free(&plan);
    kw_model_free(model);
    return result;
}

static cli_exit run(cli_call *call) {
    cli_sample_request request = {0};
    cli_exit result = read_request(call, &request);
    if (result == CLI_DONE)
        result = sample_file(call, &request);
    free(request.ids.items);
    return result;
}

const cli_command CLI_SAMPLE = {
    .name = "sample",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Export points, derivatives and curvatures on a grid",
    .description =
        "Evaluates geometry at evenly spaced parameters, both ends included, in the frame of its "
        "part. Without --id it covers every spline, the surface of every face and every curve that "
        "stands alone. A plane or other geometry with no end is covered as far as its faces or "
        "edges reach.\n"
        "Points are written as they are made, so memory does not grow with their number.",
    .options = (const cli_option *const[]){&ID, &COUNT, &ORDER, &RANGE, &TRIMMED, &CLI_VISIBLE_ONLY,
                                           &CLI_JOBS, NULL},
    .formats = (const cli_format[]){{"csv", ".csv", .writer = &CLI_SAMPLE_CSV},
                                    {"json", ".json", .writer = &CLI_SAMPLE_JSON},
                                    {"jsonl", ".jsonl .ndjson", .writer = &CLI_SAMPLE_JSON},
                                    {"vtu", ".vtu", &CLI_SAMPLE_VTK, .binary = true},
                                    {0}},
    .examples =
        (const cli_example[]){
            {"wing.igs --id 37 --count 200,50 -o wing.csv", "A grid on one surface"},
            {"cam.stp --id 120 --count 1000 --order 3 -o cam.json",
             "A curve with its first three derivatives"},
            {"hull.igs --trimmed -o hull.vtu", "All of the model, with curvatures, for ParaView"},
            {0}},
    .run = run,
};
