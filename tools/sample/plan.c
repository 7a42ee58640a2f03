#include "tools/sample/plan.h"

#include "geom/base/bisect.h"

/* Enough to draw a curve, a surface and a volume of ordinary shape. */
static const size_t DEFAULT_COUNTS[] = {0, 101, 21, 11};

/* A point within this share of the range from a boundary is on it, and is kept. */
#define BOUNDARY_SHARE 1e-7

/* So that a count of points, and eight times it, fit in 64 bits. */
#define MOST_POINTS 1e15

static bool same_file(const char *a, const char *b) {
    return a == b || (a && b && strcmp(a, b) == 0);
}

static int compare_entities(const void *first, const void *second) {
    const kw_entity *a = *(const kw_entity *const *)first, *b = *(const kw_entity *const *)second;
    if (a->id != b->id)
        return KW_COMPARE(a->id, b->id);
    return strcmp(a->file ? a->file : "", b->file ? b->file : "");
}

typedef struct finder {
    cli_plan *plan;
    const kw_entity **sorted;
} finder;

static const kw_entity *find(const finder *from, const kw_part *part, int64_t id) {
    const kw_entity key = {.id = id, .file = part->file}, *pointer = &key;
    const kw_entity **found = bsearch(&pointer, from->sorted, from->plan->model->entities.count,
                                      sizeof *from->sorted, compare_entities);
    return found && same_file((*found)->file, part->file) ? *found : NULL;
}

/* A copy keeps the id of its entity, though a matrix may have moved it. */
static bool is_same_surface(const kw_surface *a, const kw_surface *b) {
    if (a == b)
        return true;
    if (!b || a->kind != b->kind)
        return false;
    for (int corner = 0; corner < 3; corner++) {
        kw_uv uv = kw_uv_of(kw_clamp(corner == 1, a->range[0]), kw_clamp(corner == 2, a->range[1]));
        if (kw_distance(kw_surface_point(a, uv), kw_surface_point(b, uv)) != 0)
            return false;
    }
    return true;
}

static bool add_use(cli_plan *plan, const kw_entity *entity, cli_use use) {
    use.entity = entity ? (size_t)(entity - plan->model->entities.items) : SIZE_MAX;
    use.position = plan->uses.count;
    return KW_PUSH(&plan->uses, use);
}

static bool add_curve_use(const finder *from, const kw_part *part, const kw_curve *curve,
                          const kw_edge *edge) {
    const kw_entity *entity = find(from, part, curve->id);
    if (!entity || !entity->curve || entity->curve->kind != curve->kind)
        return true;
    return add_use(from->plan, entity, (cli_use){.part = part, .edge = edge});
}

static bool add_face_uses(const finder *from, const kw_part *part, const kw_face *face) {
    const kw_entity *entity = find(from, part, face->surface->id);
    const kw_entity *owner = entity ? entity : find(from, part, face->id);
    if (owner && kw_entity_directions(owner) == 3)
        return true;
    if (entity && !is_same_surface(face->surface, entity->surface))
        entity = NULL;
    bool done = add_use(from->plan, entity, (cli_use){.part = part, .face = face});
    for (size_t l = 0; l < face->loop_count; l++)
        for (size_t c = 0; done && c < face->loops[l].coedge_count; c++) {
            const kw_edge *edge = face->loops[l].coedges[c].edge;
            done = !edge || add_curve_use(from, part, edge->curve, edge);
        }
    return done;
}

static int compare_uses(const void *first, const void *second) {
    const cli_use *a = first, *b = second;
    return a->entity != b->entity ? KW_COMPARE(a->entity, b->entity)
                                  : KW_COMPARE(a->position, b->position);
}

static bool gather_uses(cli_plan *plan) {
    const kw_model *model = plan->model;
    finder from = {plan, calloc(model->entities.count + 1, sizeof *from.sorted)};
    bool done = from.sorted != NULL;
    for (size_t i = 0; done && i < model->entities.count; i++)
        from.sorted[i] = &model->entities.items[i];
    kw_sort(from.sorted, model->entities.count, sizeof *from.sorted, compare_entities);
    for (size_t p = 0; done && p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        for (size_t f = 0; done && f < part->faces.count; f++)
            done = add_face_uses(&from, part, &part->faces.items[f]);
        for (size_t w = 0; done && w < part->wires.count; w++)
            done = add_curve_use(&from, part, part->wires.items[w].curve, NULL);
    }
    free(from.sorted);
    kw_sort(plan->uses.items, plan->uses.count, sizeof(cli_use), compare_uses);
    return done;
}

static cli_grid grid_of_entity(const cli_plan *plan, const kw_entity *entity) {
    size_t index = (size_t)(entity - plan->model->entities.items);
    size_t low;
    KW_BISECT(low, plan->uses.count, plan->uses.items[low].entity < index);
    size_t high = low;
    while (high < plan->uses.count && plan->uses.items[high].entity == index)
        high++;
    return (cli_grid){*entity, .uses = high > low ? plan->uses.items + low : NULL,
                      .use_count = high - low};
}

static cli_grid grid_of_face(const cli_plan *plan, cli_use *use) {
    const kw_surface *surface = use->face->surface;
    kw_entity entity = {use->face->id, "face", .file = use->part->file, .surface = surface,
                        .spline = surface->kind == KW_SURFACE_SPLINE ? surface->spline : NULL};
    if (use->entity != SIZE_MAX)
        entity = plan->model->entities.items[use->entity];
    return (cli_grid){entity, .uses = use, .use_count = 1};
}

/* Splines, the surfaces of faces and curves that stand alone; not the lines and arcs of edges. */
static bool is_sampled(const cli_grid *grid) {
    bool stands = false;
    for (size_t i = 0; i < grid->use_count; i++)
        stands |= !grid->uses[i].edge;
    return !grid->entity.parametric && (grid->entity.spline || stands);
}

static bool choose_all(cli_plan *plan) {
    for (size_t i = 0; i < plan->model->entities.count; i++) {
        cli_grid grid = grid_of_entity(plan, &plan->model->entities.items[i]);
        if (is_sampled(&grid) && !KW_PUSH(&plan->grids, grid))
            return false;
    }
    for (size_t i = 0; i < plan->uses.count; i++)
        if (plan->uses.items[i].entity == SIZE_MAX &&
            !KW_PUSH(&plan->grids, grid_of_face(plan, &plan->uses.items[i])))
            return false;
    return true;
}

static kw_status choose_one(cli_plan *plan, int64_t id, kw_error *error) {
    bool is_entity = kw_model_find(plan->model, id) != NULL;
    for (size_t i = 0; !is_entity && i < plan->uses.count; i++) {
        cli_use *use = &plan->uses.items[i];
        if (use->face && use->face->id == id && !use->part->file)
            return KW_PUSH(&plan->grids, grid_of_face(plan, use)) ? KW_OK : kw_out_of_memory(error);
    }
    const kw_entity *entity = cli_find_entity(plan->call, plan->model, id, error);
    if (!entity)
        return error->status;
    return KW_PUSH(&plan->grids, grid_of_entity(plan, entity)) ? KW_OK : kw_out_of_memory(error);
}

static bool resolve_uses(cli_plan *plan, const cli_grid *grid) {
    for (size_t i = 0; i < grid->use_count; i++) {
        cli_use *use = &grid->uses[i];
        if (use->face) {
            const kw_face_domain *found = kw_domains_get(
                plan->domains, use->part, (size_t)(use->face - use->part->faces.items));
            if (!found)
                return false;
            use->domain = found->failure ? NULL : &found->domain;
            if (found->failure) {
                cli_message("%s: face %lld %s", plan->model->facts.file, (long long)use->face->id,
                            found->failure);
                plan->complete = false;
            }
        } else if (use->edge) {
            kw_stretch stretch = kw_edge_stretch(use->edge);
            use->stretch = kw_between(stretch.from, stretch.to);
        } else {
            use->stretch = (kw_interval){-INFINITY, INFINITY};
        }
    }
    return true;
}

static kw_uv_map map_of(const cli_grid *grid) {
    return grid->entity.map ? *grid->entity.map : kw_uv_scaling(1, 1);
}

/* What the faces or edges cover in one of the file's own parameters. */
static kw_interval used_range(const cli_grid *grid, int direction) {
    kw_uv_map map = map_of(grid);
    int d = map.swap ? 1 - direction : direction;
    kw_interval all = {INFINITY, -INFINITY};
    for (size_t i = 0; i < grid->use_count; i++) {
        const cli_use *use = &grid->uses[i];
        if (use->face && !use->domain)
            continue;
        kw_interval one = use->face ? use->domain->bounds[d] : use->stretch;
        all = (kw_interval){kw_min(one.low, all.low), kw_max(one.high, all.high)};
    }
    return kw_between((all.low - map.shift[d]) / map.scale[d],
                      (all.high - map.shift[d]) / map.scale[d]);
}

static bool is_bounded(kw_interval range) {
    return isfinite(kw_width(range));
}

/* False when memory runs out. A range that nothing bounds stays infinite. */
static bool size_grid(cli_plan *plan, cli_grid *grid) {
    const cli_sample_request *request = plan->request;
    grid->directions = kw_entity_directions(&grid->entity);
    grid->trimmed = request->trimmed && grid->use_count > 0;
    bool endless = false;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        size_t count = request->counts[d] ? request->counts[d] : DEFAULT_COUNTS[grid->directions];
        grid->counts[d] = d < grid->directions ? count : 1;
        if (d >= grid->directions)
            continue;
        grid->ranges[d] =
            d < request->range_count ? request->ranges[d] : kw_entity_range(&grid->entity, d);
        endless |= !is_bounded(grid->ranges[d]);
    }
    if ((endless || grid->trimmed) && !resolve_uses(plan, grid))
        return false;
    for (int d = 0; d < grid->directions && d < 2; d++) {
        if (is_bounded(grid->ranges[d]))
            continue;
        kw_interval used = used_range(grid, d);
        grid->ranges[d] = (kw_interval){kw_clamp(used.low, grid->ranges[d]),
                                        kw_clamp(used.high, grid->ranges[d])};
    }
    return true;
}

/* If the two far corners are places on the geometry, so is all between them. */
static kw_status check_grid(const cli_grid *grid, int ranges_given, kw_error *error) {
    if (ranges_given > grid->directions)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "--range has %d pairs, and it takes %d",
                       ranges_given, grid->directions);
    double corners[2][KW_MAX_DIRECTIONS] = {{0}}, points = 1;
    for (int d = 0; d < grid->directions; d++) {
        if (!is_bounded(grid->ranges[d]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "it has no end in %s, and no face or edge bounds it; give --range",
                           cli_direction_name(d));
        corners[0][d] = grid->ranges[d].low;
        corners[1][d] = grid->ranges[d].high;
        points *= (double)grid->counts[d];
    }
    if (points > MOST_POINTS)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%g points are over the limit of %g", points,
                       MOST_POINTS);
    double *point = calloc((size_t)kw_entity_dimension(&grid->entity), sizeof *point);
    kw_status status = point ? KW_OK : kw_out_of_memory(error);
    for (int corner = 0; corner < 2 && status == KW_OK; corner++)
        status = kw_entity_eval(&grid->entity, corners[corner], NULL, 0, point, error);
    free(point);
    return status;
}

static kw_status size_grids(cli_plan *plan, kw_error *error) {
    size_t kept = 0;
    for (size_t i = 0; i < plan->grids.count; i++) {
        cli_grid grid = plan->grids.items[i];
        kw_error cause;
        kw_status status = size_grid(plan, &grid)
                               ? check_grid(&grid, plan->request->range_count, &cause)
                               : KW_ERROR_MEMORY;
        if (status == KW_ERROR_MEMORY)
            return kw_out_of_memory(error);
        if (status != KW_OK) {
            kw_error_set(error, KW_ERROR_ARGUMENT, "%s: %s %lld is not sampled: %s",
                         plan->model->facts.file, cli_kind_name(grid.directions),
                         (long long)grid.entity.id, cause.message);
            if (plan->request->ids.count > 0)
                return error->status;
            cli_fail(error);
            plan->complete = false;
            continue;
        }
        int dimension = kw_entity_dimension(&grid.entity);
        plan->kinds |= 1U << grid.directions;
        plan->directions = grid.directions > plan->directions ? grid.directions : plan->directions;
        plan->dimension = dimension > plan->dimension ? dimension : plan->dimension;
        plan->grids.items[kept++] = grid;
    }
    plan->grids.count = kept;
    if (kept == 0)
        return KW_FAIL(error, KW_ERROR_GEOMETRY, "%s: holds no curve, surface or volume to sample",
                       plan->model->facts.file);
    return KW_OK;
}

kw_status cli_plan_make(cli_plan *plan, kw_error *error) {
    plan->complete = plan->model->facts.complete;
    plan->domains = kw_domains_create(plan->model);
    if (!plan->domains || !gather_uses(plan) ||
        (plan->request->ids.count == 0 && !choose_all(plan)))
        return kw_out_of_memory(error);
    kw_status status = KW_OK;
    for (size_t i = 0; i < plan->request->ids.count && status == KW_OK; i++)
        status = choose_one(plan, plan->request->ids.items[i], error);
    return status == KW_OK ? size_grids(plan, error) : status;
}

void cli_plan_free(cli_plan *plan) {
    free(plan->grids.items);
    free(plan->uses.items);
    kw_domains_free(plan->domains);
}

double cli_grid_parameter(const cli_grid *grid, int direction, size_t step) {
    if (direction >= grid->directions)
        return 0;
    kw_interval range = grid->ranges[direction];
    double share = (double)step / (double)(grid->counts[direction] - 1);
    return kw_clamp(kw_mix(range.low, range.high, share), range);
}

static bool covers(const cli_grid *grid, const cli_use *use, kw_uv uv) {
    if (use->face)
        return use->domain && kw_domain_contains(use->domain, uv);
    double period = grid->entity.curve->period, t = uv.u;
    if (period > 0 && is_bounded(use->stretch))
        t -= period * floor((t - use->stretch.low) / period);
    return t >= use->stretch.low && t <= use->stretch.high;
}

bool cli_grid_keeps(const cli_grid *grid, const double *at) {
    /* Unequal, so that some nudge leaves a boundary of any direction, and enters most corners. */
    static const double NUDGES[][2] = {{0, 0}, {1, 0.6}, {-0.6, 1}, {-1, -0.6}, {0.6, -1}};
    if (!grid->trimmed)
        return true;
    kw_uv_map map = map_of(grid);
    for (size_t n = 0; n < KW_COUNT_OF(NUDGES); n++) {
        kw_uv own = {0};
        for (int d = 0; d < grid->directions && d < 2; d++)
            own.at[d] = at[d] + NUDGES[n][d] * BOUNDARY_SHARE * kw_width(grid->ranges[d]);
        for (size_t i = 0; i < grid->use_count; i++)
            if (covers(grid, &grid->uses[i], kw_uv_map_apply(&map, own)))
                return true;
    }
    return false;
}
