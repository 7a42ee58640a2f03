/* The reports of knotwise eval. Text keeps every digit too. */
#include "tools/report/place.h"

#include "geom/spline/partials.h"
#include "io/output/number.h"

#include <math.h>

enum { NAME_WIDTH = 13, NUMBER_WIDTH = 25 };

static void begin_text(cli_evaluation *evaluation) {
    const kw_entity *entity = evaluation->entity;
    cli_paint(evaluation->call, CLI_BOLD, "%s", kw_model_describe(evaluation->model)->file);
    cli_paint(evaluation->call, CLI_PLAIN, "   %s %lld, %s%s%s",
              cli_kind_name(kw_entity_directions(entity)), (long long)kw_entity_id(entity),
              kw_entity_type(entity), kw_entity_spline(entity) ? ", " : "",
              cli_describe_spline(entity).text);
    kw_put_char(evaluation->call->out, '\n');
}

static void put_row(kw_output *out, const char *name, const double *values, size_t count,
                    size_t stride) {
    kw_put_format(out, "  %-*s", NAME_WIDTH - 2, name);
    for (size_t i = 0; i < count; i++) {
        char number[KW_NUMBER_SIZE] = "undefined";
        if (!isnan(values[i * stride]))
            kw_print_real(number, values[i * stride] + 0.0);
        kw_put_format(out, "%*s", NUMBER_WIDTH, number);
    }
    kw_put_char(out, '\n');
}

/* "d/duuv", or by x, y and z. */
static cli_words row_name(const int *powers, const char *plain, bool spatial) {
    cli_words letters = cli_partial_name(powers), words;
    for (char *at = letters.text; spatial && *at; at++)
        *at = "xyz"[*at - 'u'];
    kw_print(words.text, sizeof words.text, "%s%s", *letters.text ? "d/d" : plain, letters.text);
    return words;
}

static void basis_table(const cli_evaluation *evaluation, const double *values, int order,
                        bool spatial) {
    kw_output *out = evaluation->call->out;
    const cli_basis *basis = &evaluation->basis;
    int directions = kw_entity_directions(evaluation->entity), powers[KW_MAX_DIRECTIONS] = {0};
    size_t count = kw_partial_count(directions, order), skipped = spatial;
    kw_put_format(out, "\n  %-*s", NAME_WIDTH - 2, "function");
    for (size_t p = 0; p < count; p++, kw_partial_next(directions, powers))
        if (p >= skipped)
            kw_put_format(out, " %*s", NUMBER_WIDTH - 1, row_name(powers, "value", spatial).text);
    kw_put_char(out, '\n');
    for (size_t i = 0; i < basis->count; i++) {
        char index[KW_NUMBER_SIZE];
        kw_print_integer(index, (int64_t)basis->indices[i]);
        put_row(out, index, values + skipped * basis->count + i, count - skipped, basis->count);
    }
}

static void place_text(cli_evaluation *evaluation) {
    kw_output *out = evaluation->call->out;
    int directions = kw_entity_directions(evaluation->entity), powers[KW_MAX_DIRECTIONS] = {0};
    size_t width = (size_t)kw_entity_dimension(evaluation->entity);
    kw_put(out, "\nAt");
    for (int d = 0; d < directions; d++) {
        kw_put_format(out, "%s %s = ", d ? "," : "", cli_direction_name(d));
        kw_put_real(out, evaluation->at[d]);
    }
    kw_put(out, evaluation->sides[0] == KW_LEFT ? ", from the left\n" : "\n");
    for (size_t p = 0; p < kw_partial_count(directions, evaluation->order); p++) {
        put_row(out, row_name(powers, "point", false).text, evaluation->partials + p * width, width,
                1);
        kw_partial_next(directions, powers);
    }
    for (const cli_field *field = CLI_FIELDS; field->name; field++)
        if (cli_has_field(field, directions))
            put_row(out, field->name, cli_field_value(field, &evaluation->shape),
                    (size_t)field->width, 1);
    const cli_basis *basis = &evaluation->basis;
    if (basis->count > 0)
        basis_table(evaluation, basis->values, evaluation->order, false);
    if (basis->has_spatial && basis->spatial_order > 0)
        basis_table(evaluation, basis->spatial, basis->spatial_order, true);
}

const cli_eval_writer CLI_EVAL_TEXT = {begin_text, place_text, NULL, NULL};

static void begin_json(cli_evaluation *evaluation) {
    const kw_model_facts *facts = kw_model_describe(evaluation->model);
    kw_json *json = &evaluation->json;
    *json = cli_json_begin(evaluation->call, facts->file, facts->complete);
    json->spread *= 2; /* down to a line for each derivative */
    kw_json_id(json, "id", kw_entity_id(evaluation->entity));
    kw_json_text(json, "kind", cli_kind_name(kw_entity_directions(evaluation->entity)));
    kw_json_text(json, "type", kw_entity_type(evaluation->entity));
    kw_json_integer(json, "order", evaluation->order);
    kw_json_text(json, "side", evaluation->sides[0] == KW_LEFT ? "left" : "right");
    kw_json_array(json, "points");
}

static void basis_json(kw_json *json, int directions, int order, const cli_basis *basis) {
    kw_json_object(json, "basis");
    kw_json_tuple(json, "indices");
    for (size_t i = 0; i < basis->count; i++)
        kw_json_count(json, NULL, basis->indices[i]);
    kw_json_end(json);
    cli_json_partials(json, "derivatives", directions, order, basis->values, basis->count);
    if (basis->has_spatial)
        cli_json_partials(json, "spatial", directions, basis->spatial_order, basis->spatial,
                          basis->count);
    else
        kw_json_null(json, "spatial");
    kw_json_end(json);
}

static void place_json(cli_evaluation *evaluation) {
    kw_json *json = &evaluation->json;
    int directions = kw_entity_directions(evaluation->entity);
    kw_json_object(json, NULL);
    kw_json_reals(json, "at", evaluation->at, (size_t)directions);
    cli_json_partials(json, "derivatives", directions, evaluation->order, evaluation->partials,
                      (size_t)kw_entity_dimension(evaluation->entity));
    cli_json_shape(json, directions, &evaluation->shape);
    if (evaluation->basis.count > 0)
        basis_json(json, directions, evaluation->order, &evaluation->basis);
    kw_json_end(json);
}

static void end_json(cli_evaluation *evaluation) {
    kw_json_end(&evaluation->json);
    kw_json_end(&evaluation->json);
}

const cli_eval_writer CLI_EVAL_JSON = {begin_json, place_json, end_json, cli_json_failure};
