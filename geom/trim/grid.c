#include "geom/trim/grid.h"

/* A leg that passes a line by this share of a cell is not cut there. */
static const double OVERSHOOT = 1e-9;
enum { CELLS_A_TURN = 8 };

static kw_status fill_lines(kw_grid *grid, const kw_domain *domain, int d, bool fine) {
    const kw_surface *surface = domain->face->surface;
    double widest = surface->period[d] > 0 ? surface->period[d] / CELLS_A_TURN : INFINITY;
    double last = domain->bounds[d].low;
    grid->lines[d].count = 0;
    if (!KW_PUSH(&grid->lines[d], last))
        return KW_ERROR_MEMORY;
    do {
        double next = kw_min(kw_surface_next_break(surface, d, last), domain->bounds[d].high);
        double steps = kw_max(ceil((next - last) / widest * (1 - OVERSHOOT)),
                              fine ? kw_surface_steps(surface, d, next - last) : 1);
        if (steps + (double)grid->lines[d].count > KW_MAX_GRID_LINES)
            return KW_ERROR_LIMIT;
        for (int i = 1; i <= (int)steps; i++)
            if (!KW_PUSH(&grid->lines[d], kw_mix(last, next, i / steps)))
                return KW_ERROR_MEMORY;
        last = next;
    } while (last < domain->bounds[d].high);
    return KW_OK;
}

kw_status kw_grid_fill(kw_grid *grid, const kw_domain *domain, bool fine) {
    kw_status status = fill_lines(grid, domain, 0, fine);
    return status == KW_OK ? fill_lines(grid, domain, 1, fine) : status;
}

void kw_grid_free(kw_grid *grid) {
    free(grid->lines[0].items);
    free(grid->lines[1].items);
    *grid = (kw_grid){0};
}

size_t kw_grid_cell(const kw_grid *grid, int direction, double t) {
    size_t low = 0, high = grid->lines[direction].count - 1;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(grid->lines[direction].items[middle] <= t ? &low : &high) = middle;
    }
    return low;
}

typedef struct walk {
    const kw_grid *grid;
    const kw_domain *domain;
    const kw_trim *trim;
    kw_leg_visitor *visit;
    void *context;
} walk;

/* Cuts at the lines of direction d, and hands each part on to the next direction. */
static void cut(const walk *w, kw_trim_node from, kw_trim_node to, int d) {
    static const kw_trim STRAIGHT = {0};
    if (d == 2) {
        w->visit(w->context, w->trim, from, to);
        return;
    }
    const double *lines = w->grid->lines[d].items;
    size_t cell = kw_grid_cell(w->grid, d, from.uv.at[d]);
    size_t last = kw_grid_cell(w->grid, d, to.uv.at[d]);
    for (bool rising = last > cell; cell != last; cell = rising ? cell + 1 : cell - 1) {
        double line = lines[cell + rising], margin = OVERSHOOT * (lines[cell + 1] - lines[cell]);
        if (fabs(line - from.uv.at[d]) <= margin || fabs(line - to.uv.at[d]) <= margin)
            continue;
        kw_trim_node crossing =
            kw_trim_crossing(w->domain, w->trim ? w->trim : &STRAIGHT, from, to, d, line);
        cut(w, from, crossing, d + 1);
        from = crossing;
    }
    cut(w, from, to, d + 1);
}

void kw_grid_walk(const kw_grid *grid, const kw_domain *domain, const kw_ring *ring,
                  kw_leg_visitor *visit, void *context) {
    for (size_t i = 0; i < ring->trim_count; i++) {
        const kw_trim *trim = &ring->trims[i];
        walk w = {grid, domain, trim, visit, context};
        for (size_t n = 1; n < trim->node_count; n++)
            cut(&w, trim->nodes[n - 1], trim->nodes[n], 0);
        w.trim = NULL;
        cut(&w, (kw_trim_node){0, kw_trim_last(trim)->uv},
            (kw_trim_node){1, ring->trims[(i + 1) % ring->trim_count].nodes[0].uv}, 0);
    }
}
