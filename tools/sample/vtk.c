/* Samples as a VTK grid of lines, quadrilaterals and hexahedra. The format wants one array after
 * another, so each is a sweep of its own, and no point is stored. */
#include "tools/sample/sweep.h"

#include "io/mesh/vtk.h"

#define LEFT_OUT UINT64_MAX

typedef struct writer {
    const cli_plan *plan;
    kw_vtk vtk;
    uint64_t points, cells, corners;

    /* The array being written. */
    int powers[KW_MAX_DIRECTIONS], width;
    const cli_field *field;
} writer;

typedef void cell_visitor(writer *to, int directions, const uint64_t *corners);

static void whole_cells(writer *to, const cli_grid *grid, cell_visitor *visit) {
    uint64_t row = grid->counts[0], layer = row * grid->counts[1];
    size_t cells[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        cells[d] = d < grid->directions ? grid->counts[d] - 1 : 1;
    for (size_t n = 0; n < cells[1] * cells[2] && !kw_output_failed(to->plan->call->out); n++)
        for (size_t i = 0; i < cells[0]; i++) {
            uint64_t a = to->points + n / cells[1] * layer + n % cells[1] * row + i, b = a + layer;
            visit(to, grid->directions,
                  (uint64_t[]){a, a + 1, a + 1 + row, a + row, b, b + 1, b + 1 + row, b + row});
        }
    to->points += layer * grid->counts[2];
}

/* A cell stays if all its corners do. `below` has room for the numbers of one row of a surface. */
static void trimmed_cells(writer *to, const cli_grid *grid, uint64_t *below, cell_visitor *visit) {
    for (size_t j = 0; j < grid->counts[1]; j++) {
        uint64_t left = LEFT_OUT, below_left = LEFT_OUT;
        for (size_t i = 0; i < grid->counts[0]; i++) {
            double at[] = {cli_grid_parameter(grid, 0, i), cli_grid_parameter(grid, 1, j)};
            uint64_t here = cli_grid_keeps(grid, at) ? to->points++ : LEFT_OUT;
            uint64_t under = below && j > 0 ? below[i] : LEFT_OUT;
            bool side = left != LEFT_OUT && here != LEFT_OUT;
            if (side && !below)
                visit(to, 1, (uint64_t[]){left, here});
            else if (side && under != LEFT_OUT && below_left != LEFT_OUT)
                visit(to, 2, (uint64_t[]){below_left, under, here, left});
            if (below)
                below[i] = here;
            left = here;
            below_left = under;
        }
    }
}

/* Also counts the points. */
static void each_cell(writer *to, cell_visitor *visit) {
    to->points = 0;
    for (size_t i = 0; i < to->plan->grids.count; i++) {
        const cli_grid *grid = &to->plan->grids.items[i];
        bool needs_row = grid->trimmed && grid->directions == 2;
        uint64_t *below = needs_row ? calloc(grid->counts[0], sizeof *below) : NULL;
        if (needs_row && !below)
            kw_output_fail(to->plan->call->out, KW_ERROR_MEMORY, "out of memory");
        else if (grid->trimmed)
            trimmed_cells(to, grid, below, visit);
        else
            whole_cells(to, grid, visit);
        free(below);
    }
}

static void count_cell(writer *to, int directions, const uint64_t *corners) {
    (void)corners;
    to->cells++;
    to->corners += 1U << directions;
}

static void put_corners(writer *to, int directions, const uint64_t *corners) {
    for (int c = 0; c < 1 << directions; c++)
        kw_vtk_integer(&to->vtk, (int64_t)corners[c]);
}

static void put_offset(writer *to, int directions, const uint64_t *corners) {
    (void)corners;
    to->corners += 1U << directions;
    kw_vtk_integer(&to->vtk, (int64_t)to->corners);
}

static void put_type(writer *to, int directions, const uint64_t *corners) {
    static const int TYPES[] = {KW_VTK_VERTEX, KW_VTK_LINE, KW_VTK_QUAD, KW_VTK_HEXAHEDRON};
    (void)corners;
    kw_vtk_integer(&to->vtk, TYPES[directions]);
}

static void put_id(void *context, const cli_point *point) {
    kw_vtk_integer(&((writer *)context)->vtk, point->grid->entity.id);
}

static void put_parameters(void *context, const cli_point *point) {
    kw_vtk_vector(&((writer *)context)->vtk, kw_load3(point->at));
}

static void put_partial(void *context, const cli_point *point) {
    writer *to = context;
    bool exists = !isnan(cli_point_partial(point, to->powers, 0));
    for (int c = 0; c < to->width; c++)
        kw_vtk_real(&to->vtk,
                    exists && c >= point->dimension ? 0 : cli_point_partial(point, to->powers, c));
}

static void put_field(void *context, const cli_point *point) {
    writer *to = context;
    for (int c = 0; c < to->width; c++)
        kw_vtk_real(&to->vtk, cli_field_value(to->field, &point->shape)[c]);
}

static void put_reals(writer *to, const char *name, int width, cli_sweep sweep) {
    to->width = width;
    sweep.context = to;
    kw_vtk_array(&to->vtk, name, KW_VTK_FLOAT64, width, to->points);
    cli_sweep_plan(to->plan, &sweep);
}

static void put_point_data(writer *to) {
    const cli_plan *plan = to->plan;
    kw_vtk_section(&to->vtk, "PointData");
    kw_vtk_array(&to->vtk, "id", KW_VTK_INT64, 1, to->points);
    cli_sweep_plan(plan, &(cli_sweep){.visit = put_id, .context = to});
    put_reals(to, "parameters", 3, (cli_sweep){.visit = put_parameters});
    if (plan->dimension > 3)
        put_reals(to, "value", plan->dimension, (cli_sweep){.visit = put_partial});
    for (int *n = to->powers;;) {
        kw_partial_next(plan->directions, n);
        if (n[0] + n[1] + n[2] > plan->request->order)
            break;
        char name[sizeof(cli_words)];
        kw_print(name, sizeof name, "d%s", cli_partial_name(n).text);
        put_reals(to, name, plan->dimension > 3 ? plan->dimension : 3,
                  (cli_sweep){n[0] + n[1] + n[2], .visit = put_partial});
    }
    for (to->field = CLI_FIELDS; to->field->name; to->field++)
        if (to->field->directions & plan->kinds)
            put_reals(to, to->field->name, to->field->width,
                      (cli_sweep){.with_shape = true, .visit = put_field});
}

static void write_vtk(const cli_plan *plan) {
    writer to = {.plan = plan};
    each_cell(&to, count_cell);
    to.vtk = kw_vtk_begin(plan->call->out, to.points, to.cells);
    kw_vtk_section(&to.vtk, "Points");
    put_reals(&to, "points", 3, (cli_sweep){.visit = put_partial});
    kw_vtk_section(&to.vtk, "Cells");
    kw_vtk_array(&to.vtk, "connectivity", KW_VTK_INT64, 1, to.corners);
    each_cell(&to, put_corners);
    kw_vtk_array(&to.vtk, "offsets", KW_VTK_INT64, 1, to.cells);
    to.corners = 0;
    each_cell(&to, put_offset);
    kw_vtk_array(&to.vtk, "types", KW_VTK_UINT8, 1, to.cells);
    each_cell(&to, put_type);
    put_point_data(&to);
    kw_vtk_end(&to.vtk);
}

const cli_sample_writer CLI_SAMPLE_VTK = {write_vtk, NULL};
