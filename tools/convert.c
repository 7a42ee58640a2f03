/* knotwise convert: to STEP, IGES, XML or a mesh, saying what that changed. */
#include "tools/convert/batch.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static const cli_option TO = {"to", CLI_CHOICE, "step|stp|stpZ|iges|igs|xml|stl|obj|ply|glb|vtu",
                              .help = "The format to write (default: by OUT's ending)"};
static const cli_option VERIFY = {"verify", CLI_FLAG,
                                  .help = "Read the output back and compare it with the input"};
static const cli_option TOLERANCE = {
    "tolerance", CLI_POSITIVE, "MM",
    .help = "For a mesh, how far a triangle may be from its face (default: a thousandth of the "
            "model's size); otherwise, verify to this (default: a millionth)"};
static const cli_option ANGLE = {
    "angle",      CLI_REAL,
    "DEG",        "For a mesh, how far the normal may turn along a triangle's side (default: 20)",
    .least = 0.5, .most = 90};
static const cli_option ALLOW_PARTIAL = {
    "allow-partial", CLI_FLAG, .help = "Write what can be written even if geometry is lost"};
static const cli_option UNIT = {
    "unit", CLI_CHOICE, "mm|cm|m|km|um|in|ft|mi|mil|uin",
    .help = "The output's unit (default: the input's for STEP and IGES, else mm)"};
static const cli_option SCHEMA = {"schema", CLI_CHOICE, "AP214|AP203|AP242",
                                  .help = "The STEP protocol (default: AP214)"};
static const cli_option IGES_FACES = {
    "iges-faces", CLI_FLAG,
    .help = "Write IGES as trimmed surfaces (144), not solids (186) and shells"};
static const cli_option ASCII = {"ascii", CLI_FLAG, .help = "Write STL or PLY as text"};
static const cli_option NO_SEW = {"no-sew", CLI_FLAG, .help = "Leave loose faces loose"};
static const cli_option JOIN_DISTANCE = {
    "join-distance", CLI_POSITIVE, "MM",
    .help = "Sew boundaries this close (default: suits the model's size)"};
static const cli_option NURBS = {"nurbs", CLI_FLAG,
                                 .help = "Turn every curve and surface into a spline"};
static const cli_option SPLIT = {
    "split-at-kinks", CLI_FLAG,
    .help = "Split faces and curves at knots where they have a corner or a gap"};
static const cli_option REMOVE_KNOTS = {
    "remove-knots", CLI_POSITIVE, "MM",
    .help = "Remove the knots that can go without moving a spline further than this"};
static const cli_option ELEVATE = {"elevate",  CLI_INTEGER,
                                   "N",        "Raise the degree of every spline by N",
                                   .least = 1, .most = KW_MAX_DEGREE - 1};
static const cli_option REFINE = {"refine",   CLI_INTEGER, "N", "Divide every knot span into N",
                                  .least = 2, .most = 1000};
static const cli_option ALL = {"all", CLI_FLAG, .help = "List every change, not only the largest"};

/* The options that mean something to only some formats. */
static const struct {
    const cli_option *option;
    const char *formats;
} LIMITED[] = {
    {&VERIFY, "STEP, IGES and XML"},
    {&ANGLE, "STL, OBJ, PLY, glTF and VTK"},
    {&SCHEMA, "STEP"},
    {&IGES_FACES, "IGES"},
    {&ASCII, "STL and PLY"},
    {&UNIT, "STEP, IGES, XML, STL, OBJ, PLY and VTK"},
};

/* A choice as the option spells it, whatever its case on the command line. */
static const char *chosen(const cli_call *call, const cli_option *option, cli_words *room) {
    const char *word = option->value;
    for (int64_t i = cli_integer(call, option, 0); i > 0; i--)
        word += strcspn(word, "|") + 1;
    kw_print(room->text, sizeof room->text, "%.*s", (int)strcspn(word, "|"), word);
    return cli_given(call, option) ? room->text : NULL;
}

static cli_exit read_epoch(const cli_call *call, int64_t *time) {
    const char *text = getenv("SOURCE_DATE_EPOCH");
    if (!text || !*text)
        return CLI_DONE;
    char *end;
    errno = 0;
    *time = strtoll(text, &end, 10);
    return *end || errno || *time < 0
               ? cli_usage(call, "SOURCE_DATE_EPOCH must be a count of seconds, not '%s'", text)
               : CLI_DONE;
}

static cli_exit set_up(const cli_call *call, cli_conversion *c) {
    static const kw_step_schema SCHEMAS[] = {KW_AP214, KW_AP203, KW_AP242};
    for (size_t i = 0; i < KW_COUNT_OF(LIMITED); i++)
        if (cli_given(call, LIMITED[i].option) && !strstr(LIMITED[i].formats, c->writer->title))
            return cli_usage(call, "--%s is for %s, not %s", LIMITED[i].option->name,
                             LIMITED[i].formats, c->writer->title);
    if (cli_given(call, &NO_SEW) && cli_given(call, &JOIN_DISTANCE))
        return cli_usage(call, "--join-distance is for sewing, which --no-sew turns off");
    c->read = cli_read_options(call);
    c->edits = (kw_edits){.split_at_kinks = cli_given(call, &SPLIT) != NULL,
                          .sew = !cli_given(call, &NO_SEW),
                          .join_distance = cli_real(call, &JOIN_DISTANCE, 0),
                          .nurbs = cli_given(call, &NURBS) != NULL,
                          .remove_knots = cli_real(call, &REMOVE_KNOTS, 0),
                          .elevate = (int)cli_integer(call, &ELEVATE, 0),
                          .refine = (int)cli_integer(call, &REFINE, 0)};
    c->mesh = kw_mesh_defaults();
    c->mesh.tolerance = cli_real(call, &TOLERANCE, c->mesh.tolerance);
    c->mesh.angle = cli_real(call, &ANGLE, c->mesh.angle);
    c->write.schema = SCHEMAS[cli_integer(call, &SCHEMA, 0)];
    c->write.iges_faces = cli_given(call, &IGES_FACES) != NULL;
    c->write.ascii = cli_given(call, &ASCII) != NULL;
    c->write.allow_partial = cli_given(call, &ALLOW_PARTIAL) != NULL;
    c->verify = c->writer->write_model && (cli_given(call, &VERIFY) || cli_given(call, &TOLERANCE));
    if (c->verify && !c->writer->states_unit && cli_integer(call, &UNIT, 0) != 0)
        return cli_usage(call, "%s states no unit, so it can be verified only in millimetres",
                         c->writer->title);
    /* A face moves with its surface, and its boundary with its edges too. */
    c->tolerance = cli_real(call, &TOLERANCE, 2 * c->edits.remove_knots);
    c->list_all = cli_given(call, &ALL) != NULL;
    cli_conversion_use(c, call->jobs);
    return read_epoch(call, &c->write.time);
}

static cli_exit convert_one(const cli_call *call, const cli_conversion *conversion) {
    cli_transfer transfer = {.input = call->operands.items[0], .output = call->operands.items[1]};
    bool piped = strcmp(transfer.output, "-") == 0;
    struct stat status;
    if (!piped && cli_same_file(transfer.input, transfer.output))
        return cli_usage(call, "the output %s would replace the input %s", transfer.output,
                         transfer.input);
    if (cli_same_output(transfer.output, call->path))
        return cli_usage(call, "the report and the output cannot both be %s", transfer.output);
    if (conversion->verify &&
        (piped || (stat(transfer.output, &status) == 0 && !S_ISREG(status.st_mode))))
        return cli_usage(call, "verifying needs a file to read back, not %s",
                         piped ? "standard output" : transfer.output);
    if (piped && !call->path && call->format != call->command->formats)
        return cli_usage(call,
                         "the model takes standard output, so the report needs a file: give -o");
    if (piped && isatty(STDOUT_FILENO))
        return cli_usage(call, "%s is not for a terminal; name a file or use a pipe",
                         conversion->writer->title);
    cli_transfer_run(&transfer, conversion);
    cli_transfer_messages(call, &transfer, conversion);
    cli_transfer_report(call, &transfer, conversion, true);
    cli_transfer_free(&transfer);
    return transfer.result;
}

static bool is_folder(const char *path) {
    struct stat status;
    return (*path && path[strlen(path) - 1] == '/') ||
           (stat(path, &status) == 0 && S_ISDIR(status.st_mode));
}

static cli_exit run(cli_call *call) {
    const char *output = call->operands.items[call->operands.count - 1];
    bool batch =
        call->operands.count > 2 || is_folder(call->operands.items[0]) || is_folder(output);
    cli_words ending, unit;
    cli_conversion conversion = {.write = kw_write_defaults()};
    conversion.write.format = chosen(call, &TO, &ending);
    conversion.write.unit = chosen(call, &UNIT, &unit);
    conversion.writer = kw_writer_for(conversion.write.format ? conversion.write.format : output);
    if (batch && !conversion.write.format)
        return cli_usage(call,
                         "converting folders or several files needs a format, such as --to step");
    if (batch && !is_folder(output) && (kw_writer_for(output) || strcmp(output, "-") == 0))
        return cli_usage(call, "several files need a folder to go into, not %s", output);
    if (!conversion.writer)
        return cli_usage(call,
                         "the format of '%s' is not known; end the name in .step, .stp, .stpZ, "
                         ".iges, .igs, .xml, .stl, .obj, .ply, .glb or .vtu, or give --to",
                         output);
    if (!batch && kw_writer_for(output) == conversion.writer)
        conversion.write.format = NULL;
    cli_exit result = set_up(call, &conversion);
    if (result != CLI_DONE)
        return result;
    return batch ? cli_convert_batch(call, &conversion) : convert_one(call, &conversion);
}

const cli_command CLI_CONVERT = {
    .name = "convert",
    .operands = "IN... OUT",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .writes_last_operand = true,
    .summary = "Write STEP, IGES, XML or a mesh, and say what that changed",
    .description =
        "OUT's ending picks the format: .step, .stp, .stpZ, .iges, .igs or .xml, or for a mesh "
        ".stl, .obj, .ply, .glb or .vtu. With .gz after it, the file is compressed. Folders and "
        "several files go into the folder OUT, in the format that --to names. --format and "
        "--output are for the report.\n"
        "Splines keep every digit, analytic surfaces stay analytic, and loose IGES faces are sewn "
        "into shells and solids. Whatever is approximated is listed with its error. If geometry "
        "would be lost, nothing is written and the exit status is 3.\n"
        "With SOURCE_DATE_EPOCH set, each run writes the same bytes.",
    .options =
        (const cli_option *const[]){
            &TO,       &VERIFY,       &TOLERANCE, &ANGLE,  &ALLOW_PARTIAL, &UNIT,
            &SCHEMA,   &IGES_FACES,   &ASCII,     &NO_SEW, &JOIN_DISTANCE, &NURBS,
            &SPLIT,    &REMOVE_KNOTS, &ELEVATE,   &REFINE, &ALL,           &CLI_VISIBLE_ONLY,
            &CLI_JOBS, NULL},
    .formats = (const cli_format[]){{"text", .endings = ".txt"},
                                    {"json", .endings = ".json"},
                                    {"jsonl", .endings = ".jsonl .ndjson"},
                                    {0}},
    .examples =
        (const cli_example[]){
            {"hull.igs hull.stp --verify", "Sew, write STEP, and prove that nothing moved"},
            {"bracket.stp bracket.stl --tolerance 0.02", "A closed mesh to print"},
            {"supplier/ iges/ --to igs --unit in", "A whole folder, in inches"},
            {0}},
    .run = run,
};
