#include "tools/sample/sweep.h"

#include <knotwise/batch.h>

/* A batch of results stays in the processor's second cache. */
enum { BATCH_NUMBERS = 1 << 14 };

typedef struct batch {
    int order;
    size_t width, capacity; /* numbers for each point, and points */
    double *u, *partials;
} batch;

static kw_status evaluate(const cli_grid *grid, const batch *room, size_t count, const double *at,
                          kw_error *error) {
    const kw_entity *entity = &grid->entity;
    if (entity->spline)
        return kw_spline_eval_grid(entity->spline, (size_t[]){count, 1, 1},
                                   (const double *[]){room->u, &at[1], &at[2]}, NULL, room->order,
                                   room->partials, error);
    kw_status status = KW_OK;
    for (size_t i = 0; i < count && status == KW_OK; i++)
        status = kw_entity_eval(entity, (double[]){room->u[i], at[1]}, NULL, room->order,
                                room->partials + i * room->width, error);
    return status;
}

static void sweep_row(const cli_plan *plan, const cli_sweep *sweep, const batch *room,
                      cli_point *point) {
    const cli_grid *grid = point->grid;
    kw_output *out = plan->call->out;
    for (size_t step = 0; step < grid->counts[0] && !kw_output_failed(out);) {
        size_t count = 0;
        for (; step < grid->counts[0] && count < room->capacity; step++) {
            room->u[count] = point->at[0] = cli_grid_parameter(grid, 0, step);
            count += cli_grid_keeps(grid, point->at);
        }
        kw_error error;
        if (count > 0 && evaluate(grid, room, count, point->at, &error) != KW_OK) {
            kw_output_fail(out, error.status, "%s: %s %lld: %s", plan->model->facts.file,
                           cli_kind_name(grid->directions), (long long)grid->entity.id,
                           error.message);
            return;
        }
        for (size_t i = 0; i < count; i++) {
            point->at[0] = room->u[i];
            point->partials = room->partials + i * room->width;
            if (sweep->with_shape)
                point->shape = cli_shape_at(&grid->entity, point->at, NULL, point->partials);
            sweep->visit(sweep->context, point);
        }
    }
}

static void sweep_grid(const cli_plan *plan, const cli_sweep *sweep, const cli_grid *grid) {
    kw_output *out = plan->call->out;
    cli_point point = {grid, .dimension = kw_entity_dimension(&grid->entity)};
    int least = sweep->with_shape ? cli_shape_order(grid->directions) : 0;
    batch room = {.order = sweep->order > least ? sweep->order : least};
    room.width = kw_partial_count(grid->directions, room.order) * (size_t)point.dimension;
    room.capacity = BATCH_NUMBERS / room.width + 1;
    room.u = malloc(room.capacity * (1 + room.width) * sizeof(double));
    if (!room.u) {
        kw_output_fail(out, KW_ERROR_MEMORY, "out of memory");
        return;
    }
    room.partials = room.u + room.capacity;
    size_t rows = grid->counts[1] * grid->counts[2];
    for (size_t row = 0; row < rows && !kw_output_failed(out); row++) {
        point.at[1] = cli_grid_parameter(grid, 1, row % grid->counts[1]);
        point.at[2] = cli_grid_parameter(grid, 2, row / grid->counts[1]);
        sweep_row(plan, sweep, &room, &point);
    }
    free(room.u);
}

void cli_sweep_plan(const cli_plan *plan, const cli_sweep *sweep) {
    for (size_t i = 0; i < plan->grids.count; i++)
        sweep_grid(plan, sweep, &plan->grids.items[i]);
}

double cli_point_partial(const cli_point *point, const int *powers, int coordinate) {
    int directions = point->grid->directions;
    for (int d = directions; d < KW_MAX_DIRECTIONS; d++)
        if (powers[d] > 0)
            return NAN;
    if (coordinate >= point->dimension)
        return NAN;
    size_t partial = (size_t)kw_partial_at(directions, powers[0], powers[1], powers[2]);
    return point->partials[partial * (size_t)point->dimension + (size_t)coordinate];
}
