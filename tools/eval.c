/* knotwise eval: points and derivatives of one curve, surface or volume. */
#include <knotwise/basis.h>

#include "tools/command/parse.h"
#include "tools/report/place.h"

enum { DEFAULT_ORDER = 2, HIGHEST_SPATIAL_ORDER = 2 };

static const cli_option ID = {"id", CLI_INTEGER, "ID",
                              "The STEP instance number, IGES directory number or XML id of the "
                              "geometry, or of a face for its surface",
                              .required = true};
static const cli_option AT = {"at", CLI_TEXT, "U[,V[,W]]",
                              "A place, in the geometry's own parameters; may be repeated",
                              .required = true};
static const cli_option ORDER = {"order", CLI_INTEGER, "K",
                                 "Every derivative up to this total order, 32 at most (default: 2)",
                                 .most = KW_MAX_ORDER};
static const cli_option SIDE = {"side", CLI_CHOICE, "left|right",
                                .help = "The limit to take at a knot (default: right)"};
static const cli_option BASIS = {
    "basis", CLI_FLAG, .help = "Add the basis functions that are alive, and their derivatives"};

static int order_needed(const cli_evaluation *evaluation) {
    int least = cli_shape_order(kw_entity_directions(evaluation->entity));
    return evaluation->order > least ? evaluation->order : least;
}

static bool make_room(cli_evaluation *evaluation, bool with_basis) {
    int directions = kw_entity_directions(evaluation->entity);
    size_t count = kw_partial_count(directions, order_needed(evaluation));
    size_t width = (size_t)kw_entity_dimension(evaluation->entity);
    evaluation->partials = calloc(count, width * sizeof(double));
    if (!with_basis)
        return evaluation->partials != NULL;
    cli_basis *basis = &evaluation->basis;
    basis->count = kw_basis_count(kw_entity_spline(evaluation->entity));
    basis->spatial_order =
        evaluation->order < HIGHEST_SPATIAL_ORDER ? evaluation->order : HIGHEST_SPATIAL_ORDER;
    basis->indices = calloc(basis->count, sizeof *basis->indices);
    basis->values = calloc(count, basis->count * sizeof(double));
    basis->spatial =
        calloc(kw_partial_count(directions, basis->spatial_order), basis->count * sizeof(double));
    return evaluation->partials && basis->indices && basis->values && basis->spatial;
}

static cli_exit evaluate(cli_evaluation *evaluation, const char *place) {
    const kw_entity *entity = evaluation->entity;
    int directions = kw_entity_directions(entity);
    long long id = kw_entity_id(entity);
    if (cli_parse_reals(place, evaluation->at, KW_MAX_DIRECTIONS) != (size_t)directions)
        return cli_usage(evaluation->call, "%s %lld takes --at %.*s, not '%s'",
                         cli_kind_name(directions), id, 2 * directions - 1, "U,V,W", place);
    kw_error error;
    kw_status status = kw_entity_eval(entity, evaluation->at, evaluation->sides,
                                      order_needed(evaluation), evaluation->partials, &error);
    cli_basis *basis = &evaluation->basis;
    if (status == KW_OK && basis->count > 0)
        status = kw_basis_eval(kw_entity_spline(entity), evaluation->at, evaluation->sides,
                               evaluation->order, basis->indices, basis->values, &error);
    if (status != KW_OK) {
        cli_message("%s: %s %lld: %s", kw_model_describe(evaluation->model)->file,
                    cli_kind_name(directions), id, error.message);
        return status == KW_ERROR_ARGUMENT ? CLI_USAGE : CLI_INCOMPLETE;
    }
    basis->has_spatial =
        basis->count > 0 &&
        kw_basis_eval_spatial(kw_entity_spline(entity), evaluation->at, evaluation->sides,
                              basis->spatial_order, NULL, basis->spatial, NULL, NULL) == KW_OK;
    evaluation->shape =
        cli_shape_at(entity, evaluation->at, evaluation->sides, evaluation->partials);
    return CLI_DONE;
}

/* With no writer, only finds out whether every place is good. */
static cli_exit each_place(cli_evaluation *evaluation, const cli_eval_writer *writer) {
    const cli_call *call = evaluation->call;
    for (size_t i = 0; i < call->settings.count; i++) {
        if (call->settings.items[i].option != &AT)
            continue;
        cli_exit result = evaluate(evaluation, call->settings.items[i].text);
        if (result != CLI_DONE)
            return result;
        if (writer)
            writer->place(evaluation);
    }
    return CLI_DONE;
}

static cli_exit report(const cli_call *call, const kw_model *model, const kw_entity *entity) {
    bool with_basis = cli_given(call, &BASIS) != NULL;
    if (with_basis && !kw_entity_spline(entity))
        return cli_usage(call, "--basis needs a spline, and %s %lld (%s) is none",
                         cli_kind_name(kw_entity_directions(entity)),
                         (long long)kw_entity_id(entity), kw_entity_type(entity));
    kw_side side = cli_integer(call, &SIDE, 1) == 0 ? KW_LEFT : KW_RIGHT;
    cli_evaluation evaluation = {call, model, entity, (int)cli_integer(call, &ORDER, DEFAULT_ORDER),
                                 .sides = {side, side, side}};
    cli_exit result =
        make_room(&evaluation, with_basis) ? each_place(&evaluation, NULL) : cli_out_of_memory();
    if (result == CLI_DONE) {
        const cli_eval_writer *writer = call->format->writer;
        writer->begin(&evaluation);
        result = cli_worse(each_place(&evaluation, writer), cli_model_exit(model));
        if (writer->end)
            writer->end(&evaluation);
    }
    free(evaluation.partials);
    free(evaluation.basis.indices);
    free(evaluation.basis.values);
    free(evaluation.basis.spatial);
    return result;
}

static cli_exit run(cli_call *call) {
    for (size_t i = 0; i < call->settings.count; i++)
        if (call->settings.items[i].option == &ID &&
            call->settings.items[i].integer != cli_integer(call, &ID, 0))
            return cli_usage(call, "eval takes one --id; sample takes several");
    const cli_eval_writer *writer = call->format->writer;
    kw_error error;
    kw_model *model = cli_read(call, call->operands.items[0], &error);
    const kw_entity *entity =
        model ? cli_find_entity(call, model, cli_integer(call, &ID, 0), &error) : NULL;
    cli_exit result = entity  ? report(call, model, entity)
                      : model ? cli_refuse(&error)
                              : CLI_INCOMPLETE;
    if (!entity && result == CLI_INCOMPLETE && writer->failure)
        writer->failure(call, call->operands.items[0], &error);
    kw_model_free(model);
    return result;
}

const cli_command CLI_EVAL = {
    .name = "eval",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Print points and derivatives of a curve, surface or volume",
    .description = "Evaluates a spline or analytic geometry exactly, in its own parameters and in "
                   "the frame of its part. With the derivatives come the tangent, normal and "
                   "curvatures, or for a volume the determinant of its Jacobian.",
    .options = (const cli_option *const[]){&ID, &AT, &ORDER, &SIDE, &BASIS, &CLI_JOBS, NULL},
    .formats = (const cli_format[]){{"text", ".txt", .writer = &CLI_EVAL_TEXT},
                                    {"json", ".json", .writer = &CLI_EVAL_JSON},
                                    {"jsonl", ".jsonl .ndjson", .writer = &CLI_EVAL_JSON},
                                    {0}},
    .examples =
        (const cli_example[]){
            {"wing.igs --id 37 --at 0.5,0.25 --order 3", "A surface's partials through order 3"},
            {"cam.stp --id 120 --at 0.5 --side left", "A curve's limit from the left at a knot"},
            {"pipe.xml --id 0 --at 0.5,0.5,0.5 --basis --format json",
             "A volume's basis functions, and their derivatives by u, v, w and by x, y, z"},
            {0}},
    .run = run,
};
