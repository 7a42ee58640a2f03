/* Integrals over a trimmed face, by Green's theorem. The domain is cut into columns at the
 * surface's breaks. Each leg of the boundary sweeps the area between itself and its column's lower
 * side, and what the face covers of each column's upper side sweeps the whole width. The work thus
 * grows with the legs plus the cells, not with their product. */
#include "analysis/measure/face.h"

#include "analysis/measure/quadrature.h"
#include "geom/trim/grid.h"
#include "geom/trim/poles.h"

#include <knotwise/batch.h>

enum { AREA, CONE, AREA_FIRST, CONE_FIRST = AREA_FIRST + 3, RISE = CONE_FIRST + 3 };
/* Halvings that a face may spend, besides those that each leg and cell brings. Only noise or a fold
 * uses them up. Along a leg each costs projections, so there are fewer. */
enum { SPARE_HALVINGS = 5000, HALVINGS_A_PIECE = 200, HALVINGS_A_LEG = 4 };
/* The share of the allowed error that one piece may have however small it is. */
static const double PIECE_SHARE = 1e-3;
/* A leg that rises by this share of its height sweeps only rounding. */
static const double LEVEL = 1e-15;
/* A leg whose rate misses its rise by this share has jumped. */
static const double JUMP = 1e-4;
enum { STRAIGHT_STEPS = 32 };
/* The perimeter serves comparisons with limits, and needs few digits. */
static const double LENGTH_ACCURACY = 1e-6;

/* The boundary passes from the column below a line to the one above, or back. */
typedef struct crossing {
    size_t line;
    double height;
    int change;
} crossing;

typedef struct integrator {
    const kw_domain *domain;
    const kw_surface *surface;
    const kw_face_request *request;
    int across, along; /* the directions of the inner and the outer integral */
    double reach;      /* about how far the face lies from the apex */
    double negligible;
    int64_t halvings, leg_halvings;
    kw_grid grid;
    KW_LIST(crossing) crossings;
    bool failed;

    const kw_trim *trim; /* the leg in hand */
    kw_trim_node from, to;
    size_t column, first_column; /* SIZE_MAX before the ring's first leg */
    double height;

    kw_sums total;
    double perimeter;
} integrator;

static inline kw_sums density_of(const integrator *g, const kw_vec3 *s) {
    kw_vec3 arm = kw_sub(s[KW_S], g->request->apex), normal = kw_cross(s[KW_SU], s[KW_SV]);
    const kw_transform *stretch = g->request->stretch;
    double area = kw_length(
        stretch ? kw_cross(kw_map_vector(stretch, s[KW_SU]), kw_map_vector(stretch, s[KW_SV]))
                : normal);
    double cone = kw_dot(arm, normal) / g->reach;
    return (kw_sums){{area, cone, area * arm.x, area * arm.y, area * arm.z, cone * arm.x,
                      cone * arm.y, cone * arm.z}};
}

static kw_sums density(void *context, double t) {
    const integrator *g = context;
    kw_uv uv;
    uv.at[g->across] = t;
    uv.at[g->along] = g->height;
    kw_vec3 s[KW_SUU];
    kw_surface_eval(g->surface, uv, NULL, 1, s);
    return density_of(g, s);
}

static kw_quadrature rule_across(integrator *g) {
    return (kw_quadrature){density, g, g->request->accuracy,
                           g->negligible / kw_width(g->domain->bounds[g->along]), &g->halvings};
}

/* From the lower side of the column to a place in it. */
static kw_sums across_to(integrator *g, double end, double height) {
    double start = g->grid.lines[g->across].items[g->column];
    kw_sums sums = {0};
    g->height = height;
    if (g->surface->kind == KW_SURFACE_PLANE) {
        kw_sums middle = density(g, (start + end) / 2);
        kw_sums_add(&sums, end - start, &middle);
    } else if (end != start) {
        kw_quadrature rule = rule_across(g);
        sums = kw_integrate(&rule, start, end);
    }
    return sums;
}

static kw_sums swept_by_leg(void *context, double t) {
    integrator *g = context;
    kw_uv rate = kw_uv_of(g->to.uv.u - g->from.uv.u, g->to.uv.v - g->from.uv.v);
    kw_uv uv =
        g->trim ? kw_trim_uv(g->domain, g->trim, t, &rate) : kw_uv_mix(g->from.uv, g->to.uv, t);
    kw_sums sums = {0}, line = across_to(g, uv.at[g->across], uv.at[g->along]);
    kw_sums_add(&sums, rate.at[g->along], &line);
    sums.at[RISE] = rate.at[g->along];
    return sums;
}

static kw_sums swept_by_line(void *context, double height) {
    integrator *g = context;
    return across_to(g, g->grid.lines[g->across].items[g->column + 1], height);
}

static kw_sums sweep(integrator *g, kw_sums (*integrand)(void *, double), double from, double to) {
    bool leg = integrand == swept_by_leg;
    g->halvings += HALVINGS_A_PIECE;
    g->leg_halvings += leg && g->trim ? HALVINGS_A_LEG : 0;
    kw_quadrature rule = {integrand, g, g->request->accuracy, g->negligible,
                          leg ? &g->leg_halvings : &g->halvings};
    return kw_integrate(&rule, from, to);
}

/* Where a surface is degenerate, an edge's foot jumps, and its rate does not add up to the leg's
 * rise. Straight steps between feet need no rate. */
static void sweep_leg(integrator *g, const kw_trim *trim, kw_trim_node from, kw_trim_node to) {
    g->trim = trim;
    g->from = from;
    g->to = to;
    kw_sums sums = sweep(g, swept_by_leg, trim ? from.t : 0, trim ? to.t : 1);
    double rise = to.uv.at[g->along] - from.uv.at[g->along];
    if (!trim || fabs(sums.at[RISE] - rise) <= JUMP * fabs(rise) + g->domain->slack.at[g->along]) {
        kw_sums_add(&g->total, 1, &sums);
        return;
    }
    kw_trim_node last = from;
    for (int i = 1; i <= STRAIGHT_STEPS; i++) {
        double t = kw_mix(from.t, to.t, (double)i / STRAIGHT_STEPS);
        kw_trim_node next = {t, i < STRAIGHT_STEPS ? kw_trim_uv(g->domain, trim, t, NULL) : to.uv};
        sweep_leg(g, NULL, last, next);
        last = next;
    }
}

static kw_sums speed(void *context, double t) {
    kw_vec3 d[2];
    kw_curve_eval(((const integrator *)context)->trim->curve, t, KW_RIGHT, 1, d);
    return (kw_sums){{kw_length(d[1])}};
}

/* The cone over the strip between the face and an edge that lies off it. With these strips the
 * faces of a shell meet, so its volume does not depend on the apex. */
static kw_sums strip(void *context, double t) {
    const integrator *g = context;
    kw_vec3 d[2], foot = kw_surface_point(g->surface, kw_trim_uv(g->domain, g->trim, t, NULL));
    kw_curve_eval(g->trim->curve, t, KW_RIGHT, 1, d);
    kw_vec3 arm = kw_sub(kw_combine(0.5, d[0], 0.5, foot), g->request->apex);
    double cone = kw_dot(arm, kw_cross(kw_sub(d[0], foot), d[1])) / g->reach;
    return (kw_sums){{0, cone, 0, 0, 0, cone * arm.x, cone * arm.y, cone * arm.z}};
}

static void enter_column(integrator *g, size_t column, double height) {
    if (g->column == SIZE_MAX)
        g->column = g->first_column = column;
    for (; g->column < column; g->column++)
        g->failed |= !KW_PUSH(&g->crossings, (crossing){g->column + 1, height, 1});
    for (; g->column > column; g->column--)
        g->failed |= !KW_PUSH(&g->crossings, (crossing){g->column, height, -1});
}

static void add_leg(void *context, const kw_trim *trim, kw_trim_node from, kw_trim_node to) {
    integrator *g = context;
    double start = from.uv.at[g->along], rise = to.uv.at[g->along] - start;
    double middle = (from.uv.at[g->across] + to.uv.at[g->across]) / 2;
    enter_column(g, kw_grid_cell(&g->grid, g->across, middle), start);
    if (fabs(rise) > LEVEL * (fabs(start) + kw_width(g->domain->bounds[g->along])))
        sweep_leg(g, trim, from, to);
    g->trim = trim;
    if (trim && trim->kind == KW_TRIM_BOUNDARY) {
        kw_quadrature rule = {speed, g, LENGTH_ACCURACY, 0, &g->halvings};
        g->perimeter += fabs(kw_integrate(&rule, from.t, to.t).at[0]);
    }
    if (trim && !trim->pcurve && g->request->in_shell &&
        g->domain->miss > g->request->accuracy * g->reach) {
        kw_quadrature rule = {strip, g, 1, g->negligible, &g->halvings};
        kw_sums sums = kw_integrate(&rule, from.t, to.t);
        kw_sums_add(&g->total, g->across == 0 ? 1 : -1, &sums);
    }
}

static int compare_crossings(const void *first, const void *second) {
    const crossing *a = first, *b = second;
    return a->line != b->line ? KW_COMPARE(a->line, b->line) : KW_COMPARE(a->height, b->height);
}

/* What sweeping a spline's cell gives if nothing needs halving, from one call of the grid kernel.
 */
static bool sweep_at_once(integrator *g, double low, double high, kw_sums *sums) {
    enum { PLACES = KW_QUADRATURE_PLACES };
    const double *sides = g->grid.lines[g->across].items + g->column;
    double at[2][PLACES];
    kw_vec3 s[PLACES][PLACES][KW_SUU];
    kw_quadrature_places(sides[0], sides[1], at[g->across]);
    kw_quadrature_places(low, high, at[g->along]);
    if (kw_spline_eval_grid(g->surface->spline, (size_t[]){PLACES, PLACES},
                            (const double *[]){at[0], at[1]}, NULL, 1, (double *)s, NULL) != KW_OK)
        return false;
    kw_quadrature rule = rule_across(g);
    kw_sums lines[PLACES], values[PLACES];
    for (int j = 0; j < PLACES; j++) {
        for (int i = 0; i < PLACES; i++)
            values[i] = density_of(g, g->across == 0 ? s[j][i] : s[i][j]);
        if (!kw_quadrature_sum(&rule, sides[0], sides[1], values, &lines[j]))
            return false;
    }
    rule.negligible = g->negligible;
    return kw_quadrature_sum(&rule, low, high, lines, sums);
}

static kw_sums sweep_cell(integrator *g, double low, double high) {
    kw_sums sums;
    if (g->surface->kind != KW_SURFACE_SPLINE || !sweep_at_once(g, low, high, &sums))
        return sweep(g, swept_by_line, low, high);
    g->halvings += HALVINGS_A_PIECE;
    return sums;
}

static void add_columns(integrator *g) {
    kw_sort(g->crossings.items, g->crossings.count, sizeof(crossing), compare_crossings);
    const double *rows = g->grid.lines[g->along].items;
    int winding = 0;
    for (size_t i = 0; i + 1 < g->crossings.count; i++) {
        const crossing *c = &g->crossings.items[i];
        winding += c->change;
        g->column = c->line - 1;
        size_t last = kw_grid_cell(&g->grid, g->along, c[1].height);
        double low = c->height;
        for (size_t row = kw_grid_cell(&g->grid, g->along, low); winding && row <= last; row++) {
            double high = row == last ? c[1].height : rows[row + 1];
            kw_sums sums = high > low ? sweep_cell(g, low, high) : (kw_sums){0};
            kw_sums_add(&g->total, winding, &sums);
            low = high;
        }
    }
}

/* Sizes the face roughly, from a few places of its bounds. */
static void set_scales(integrator *g) {
    static const double SHARES[] = {0.2, 0.55, 0.85};
    const kw_interval *bounds = g->domain->bounds;
    double area = 0;
    g->reach = 0;
    for (size_t k = 0; k < KW_COUNT_OF(SHARES); k++) {
        kw_vec3 s[KW_SUU];
        kw_uv uv = kw_uv_of(kw_mix(bounds[0].low, bounds[0].high, SHARES[k]),
                            kw_mix(bounds[1].low, bounds[1].high, SHARES[(k + 1) % 3]));
        kw_surface_eval(g->surface, uv, NULL, 1, s);
        area = kw_max(kw_length(kw_cross(s[KW_SU], s[KW_SV])), area);
        g->reach = kw_max(kw_distance(s[KW_S], g->request->apex), g->reach);
    }
    g->reach = g->reach > 0 ? g->reach : 1;
    g->negligible =
        PIECE_SHARE * g->request->accuracy * area * kw_width(bounds[0]) * kw_width(bounds[1]);
}

static kw_moments moments_about(kw_vec3 apex, double size, kw_vec3 first) {
    return (kw_moments){size, kw_add_scaled(first, size, apex)};
}

static kw_status report(const integrator *g, kw_face_measures *result, kw_error *error) {
    const double *total = g->total.at;
    double sense = g->across == 0 ? 1 : -1;
    double outward = sense * g->reach * (g->domain->face->reversed ? -1 : 1);
    result->area = moments_about(g->request->apex, sense * total[AREA],
                                 kw_scale(sense, kw_load3(total + AREA_FIRST)));
    result->cone = moments_about(g->request->apex, outward * total[CONE] / 3,
                                 kw_scale(outward / 4, kw_load3(total + CONE_FIRST)));
    result->perimeter = g->perimeter;
    if (!kw_is_finite(result->area.first) || !kw_is_finite(result->cone.first))
        return KW_FAIL(error, KW_ERROR_GEOMETRY, "has a surface that cannot be evaluated");
    if (result->area.size < -g->negligible / PIECE_SHARE)
        return KW_FAIL(error, KW_ERROR_GEOMETRY, "has holes that are larger than it is");
    result->area.size = kw_max(result->area.size, 0);
    return KW_OK;
}

kw_status kw_integrate_face(const kw_domain *domain, const kw_face_request *request,
                            kw_face_measures *result, kw_error *error) {
    integrator g = {.domain = domain,
                    .surface = domain->face->surface,
                    .request = request,
                    .halvings = SPARE_HALVINGS,
                    .leg_halvings = SPARE_HALVINGS};
    /* Near a pole the free parameter swings wildly, so it must be the inner one. */
    kw_poles poles = kw_surface_poles(g.surface);
    g.across = poles.count && poles.items[0].direction == 0;
    g.along = 1 - g.across;
    set_scales(&g);
    kw_status status = kw_grid_fill(&g.grid, domain, false);
    for (size_t r = 0; r < domain->ring_count && status == KW_OK; r++) {
        g.column = SIZE_MAX;
        kw_grid_walk(&g.grid, domain, &domain->rings[r], add_leg, &g);
        enter_column(&g, g.first_column, domain->rings[r].trims[0].nodes[0].uv.at[g.along]);
        status = g.failed ? KW_ERROR_MEMORY : KW_OK;
    }
    if (status == KW_OK)
        add_columns(&g);
    kw_grid_free(&g.grid);
    free(g.crossings.items);
    if (status == KW_ERROR_LIMIT)
        return KW_FAIL(error, KW_ERROR_GEOMETRY, "spans more than %d knots", KW_MAX_GRID_LINES);
    return status == KW_OK ? report(&g, result, error) : kw_out_of_memory(error);
}
