/* Samples as CSV and as JSON. */
#include "tools/sample/sweep.h"

#include "io/table/csv.h"

/* "du_x", or "x" with no name before it. */
static void put_names(kw_csv *csv, const char *prefix, const char *name, int count) {
    for (int c = 0; c < count; c++) {
        char text[2 * sizeof(cli_words)];
        kw_print(text, sizeof text, "%s%s%s%s", *name ? prefix : "", name, *name ? "_" : "",
                 cli_coordinate_name(c).text);
        kw_csv_text(csv, text);
    }
}

static void put_header(const cli_plan *plan) {
    kw_csv csv = kw_csv_start(plan->call->out);
    kw_csv_text(&csv, "id");
    for (int d = 0; d < plan->directions; d++)
        kw_csv_text(&csv, cli_direction_name(d));
    for (int n[KW_MAX_DIRECTIONS] = {0}; n[0] + n[1] + n[2] <= plan->request->order;
         kw_partial_next(plan->directions, n))
        put_names(&csv, "d", cli_partial_name(n).text, plan->dimension);
    for (const cli_field *field = CLI_FIELDS; field->name; field++) {
        if (field->directions & plan->kinds && field->width == 1)
            kw_csv_text(&csv, field->name);
        else if (field->directions & plan->kinds)
            put_names(&csv, "", field->name, field->width);
    }
    kw_csv_end_row(&csv);
}

static void put_row(void *context, const cli_point *point) {
    const cli_plan *plan = context;
    kw_csv csv = kw_csv_start(plan->call->out);
    kw_csv_id(&csv, point->grid->entity.id);
    for (int d = 0; d < plan->directions; d++)
        kw_csv_real(&csv, d < point->grid->directions ? point->at[d] : NAN);
    for (int n[KW_MAX_DIRECTIONS] = {0}; n[0] + n[1] + n[2] <= plan->request->order;
         kw_partial_next(plan->directions, n))
        for (int c = 0; c < plan->dimension; c++)
            kw_csv_real(&csv, cli_point_partial(point, n, c));
    for (const cli_field *field = CLI_FIELDS; field->name; field++)
        for (int c = 0; field->directions & plan->kinds && c < field->width; c++)
            kw_csv_real(&csv, cli_field_value(field, &point->shape)[c]);
    kw_csv_end_row(&csv);
}

static void write_csv(const cli_plan *plan) {
    put_header(plan);
    cli_sweep_plan(plan, &(cli_sweep){plan->request->order, true, put_row, (void *)plan});
}

const cli_sample_writer CLI_SAMPLE_CSV = {write_csv, NULL};

typedef struct json_sink {
    kw_json json;
    int order;
} json_sink;

static void grid_json(kw_json *json, const cli_grid *grid) {
    kw_json_object(json, NULL);
    kw_json_id(json, "id", grid->entity.id);
    kw_json_text(json, "kind", cli_kind_name(grid->directions));
    kw_json_text(json, "type", grid->entity.type);
    kw_json_array(json, "counts");
    for (int d = 0; d < grid->directions; d++)
        kw_json_count(json, NULL, grid->counts[d]);
    kw_json_end(json);
    kw_json_array(json, "ranges");
    for (int d = 0; d < grid->directions; d++)
        kw_json_reals(json, NULL, (double[]){grid->ranges[d].low, grid->ranges[d].high}, 2);
    kw_json_end(json);
    kw_json_end(json);
}

static void point_json(void *context, const cli_point *point) {
    json_sink *sink = context;
    int directions = point->grid->directions;
    kw_json_object(&sink->json, NULL);
    kw_json_id(&sink->json, "id", point->grid->entity.id);
    kw_json_reals(&sink->json, "at", point->at, (size_t)directions);
    cli_json_partials(&sink->json, "derivatives", directions, sink->order, point->partials,
                      (size_t)point->dimension);
    cli_json_shape(&sink->json, directions, &point->shape);
    kw_json_end(&sink->json);
}

static void write_json(const cli_plan *plan) {
    json_sink sink = {cli_json_begin(plan->call, plan->model->facts.file, plan->complete),
                      plan->request->order};
    kw_json_integer(&sink.json, "order", sink.order);
    kw_json_array(&sink.json, "grids");
    for (size_t i = 0; i < plan->grids.count; i++)
        grid_json(&sink.json, &plan->grids.items[i]);
    kw_json_end(&sink.json);
    kw_json_array(&sink.json, "points");
    cli_sweep_plan(plan, &(cli_sweep){sink.order, true, point_json, &sink});
    kw_json_end(&sink.json);
    kw_json_end(&sink.json);
}

const cli_sample_writer CLI_SAMPLE_JSON = {write_json, cli_json_failure};
