#include "tests/support/samples.h"

#include <knotwise/edit.h>

#include "tests/support/brep.h"
#include "tests/support/sketch.h"

/* Patch (i, j) covers i to i + 1 in u, from the nose, and j to j + 1 in v, over the top. */
enum { ALONG = 4, ACROSS = 5, SPANS = 4, MIDDLE = 3 };
static const double SPAN = 1.0 / SPANS;
/* What the middle control point of a patch's row counts for in the middle of that row. Its basis
 * function fades to the second order at both ends, so moving it disturbs no other joint. */
static const double MIDDLE_WEIGHT = 2.0 / 3;

static const kw_spline *keep(kw_model *model, kw_spline *spline) {
    assert_non_null(spline);
    const kw_spline *copy = kw_spline_clone(&model->arena, spline);
    kw_spline_free(spline);
    assert_non_null(copy);
    return copy;
}

static const kw_spline *master(kw_model *model) {
    /* x, half the width, and the height; then shares of the last two around half a section. */
    static const kw_vec3 STATIONS[] = {{2400, 0, 0},     {2400, 135, 120}, {2130, 350, 380},
                                       {1500, 430, 620}, {800, 350, 520},  {260, 215, 345},
                                       {0, 130, 240}};
    static const double SECTION[][2] = {{1, 0}, {1, 0.23}, {0.88, 0.66}, {0.34, 1.02}};
    enum { ROWS = KW_COUNT_OF(STATIONS), COLUMNS = 2 * KW_COUNT_OF(SECTION) };
    kw_vec3 net[ROWS * COLUMNS];
    for (size_t j = 0; j < COLUMNS; j++)
        for (size_t i = 0; i < ROWS; i++) {
            const double *share = SECTION[j < COLUMNS / 2 ? j : COLUMNS - 1 - j];
            net[i + ROWS * j] =
                xyz(STATIONS[i].x, (j < COLUMNS / 2 ? 1 : -1) * share[0] * STATIONS[i].y,
                    share[1] * STATIONS[i].z);
        }
    const kw_axis axes[] = {AXIS(3, 0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4),
                            AXIS(3, 0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 5, 5)};
    return keep(model, kw_spline_create(2, axes, 3, ROWS * COLUMNS, &net[0].x, NULL, NULL));
}

static const kw_spline *part_of(kw_model *model, const kw_spline *spline, int direction, int low) {
    return keep(model, kw_spline_part(spline, direction, (kw_interval){low, low + 1}, NULL));
}

static kw_spline *patch_of(kw_model *model, const kw_spline *whole, int i, int j, bool creased) {
    const kw_spline *patch = part_of(model, part_of(model, whole, 0, i), 1, j);
    for (int d = 0; d < 2; d++) {
        double low = d ? j : i, knots[] = {low + SPAN, low + 2 * SPAN, low + 3 * SPAN};
        patch = keep(model, kw_spline_refine(patch, d, KW_COUNT_OF(knots), knots, NULL));
    }
    return (kw_spline *)(creased ? keep(model, kw_spline_insert_knot(patch, 0, i + 0.5, 2, NULL))
                                 : patch);
}

/* The unit normal, and the speed in u across the line on which u is fixed. */
static kw_vec3 normal_at(const kw_spline *patch, double u, double v, double *speed) {
    double partials[9];
    kw_spline_partials(patch, (double[]){u, v}, NULL, 1, partials);
    kw_vec3 normal = kw_cross(kw_load3(partials + 3), kw_unit(kw_load3(partials + 6)));
    *speed = kw_length(normal);
    return kw_unit(normal);
}

/* Lifts the middle of a row of control points by this height. */
static void lift(kw_spline *patch, size_t row, kw_vec3 normal, double height) {
    double *point = patch->points + 3 * (row + MIDDLE * patch->counts[0]);
    kw_store3(point, kw_add_scaled(kw_load3(point), height / MIDDLE_WEIGHT, normal));
}

/* At a triple knot or an end, a cubic's first derivative is 3 / span times the first leg of its
 * control polygon, and row 2 adds 3 / span^2 of itself to the second derivative. */
static const kw_spline *planted_patch(kw_model *model, const kw_spline *whole, int i, int j) {
    bool creased = i == 1 && j == 3;
    kw_spline *patch = patch_of(model, whole, i, j, creased);
    double speed;
    kw_vec3 normal = normal_at(patch, creased ? i + 0.5 : i, j + 0.5, &speed);
    if (creased)
        lift(patch, 4, normal, speed * tan(FAIRING_KNOT_KINK * KW_DEGREE / 2) * SPAN / 3);
    if (i == 1 && j == 2)
        lift(patch, 1, normal, speed * tan(FAIRING_JOINT_KINK * KW_DEGREE) * SPAN / 3);
    if (i == 3 && j == 3)
        lift(patch, 2, normal, speed * speed * FAIRING_CURVATURE * SPAN * SPAN / 3);
    for (size_t row = 0; i == 2 && j == 4 && row < 3; row++)
        lift(patch, row, normal, FAIRING_GAP);
    return patch;
}

typedef struct grid {
    const kw_vertex *corners[ALONG + 1][ACROSS + 1];
    const kw_edge *lengthwise[ALONG][ACROSS + 1], *crosswise[ALONG + 1][ACROSS];
} grid;

static const kw_curve *line_of(kw_model *model, const kw_spline *whole, int direction, int t,
                               int low) {
    const kw_spline *iso = keep(model, kw_spline_iso(whole, direction, t, KW_RIGHT, NULL));
    return kw_curve_spline(&model->arena, part_of(model, iso, 0, low));
}

/* The nose is a pole, so it is one vertex with no edge across it. */
static void lay_grid(kw_model *model, const kw_spline *whole, grid *g) {
    for (int i = 0; i <= ALONG; i++)
        for (int j = 0; j <= ACROSS; j++) {
            double point[3];
            kw_spline_partials(whole, (double[]){i, j}, NULL, 0, point);
            g->corners[i][j] =
                i == 0 && j > 0 ? g->corners[0][0] : brep_vertex(model, kw_load3(point));
            if (i > 0)
                g->lengthwise[i - 1][j] = brep_edge(model, line_of(model, whole, 1, j, i - 1),
                                                    g->corners[i - 1][j], g->corners[i][j]);
            if (i > 0 && j > 0)
                g->crosswise[i][j - 1] = brep_edge(model, line_of(model, whole, 0, i, j - 1),
                                                   g->corners[i][j - 1], g->corners[i][j]);
        }
}

static void add_patch(kw_model *model, const kw_spline *patch, const grid *g, int i, int j) {
    const kw_vec3 at[] = {{i, j, 0}, {i + 1, j, 0}, {i + 1, j + 1, 0}, {i, j + 1, 0}, {i, j, 0}};
    const kw_edge *edges[] = {g->lengthwise[i][j], g->crosswise[i + 1][j], g->lengthwise[i][j + 1],
                              g->crosswise[i][j]};
    kw_coedge coedges[4];
    for (size_t side = 0; side < 4; side++)
        coedges[side] = (kw_coedge){
            edges[side], kw_curve_segment(&model->arena, at[side], at[side + 1]), side >= 2};
    kw_loop loop = brep_loop(model, coedges, i == 0 ? 3 : 4, true);
    brep_face(model, kw_model_root(model), kw_surface_spline(&model->arena, patch), false, &loop,
              1);
}

static void add_tail(kw_model *model, const grid *g) {
    kw_coedge coedges[ACROSS + 1] = {
        {brep_line(model, g->corners[ALONG][0], g->corners[ALONG][ACROSS]), NULL, false}};
    for (int j = 0; j < ACROSS; j++)
        coedges[ACROSS - j] = (kw_coedge){g->crosswise[ALONG][j], NULL, true};
    kw_transform frame = kw_frame(xyz(0, 0, 0), xyz(-1, 0, 0), xyz(0, -1, 0));
    kw_loop loop = brep_loop(model, coedges, ACROSS + 1, true);
    brep_face(model, kw_model_root(model), kw_surface_plane(&model->arena, &frame), false, &loop, 1)
        ->label.name = "Tail";
}

kw_model *sample_fairing(void) {
    kw_model *model = sketch_start();
    const kw_spline *whole = master(model);
    grid g = {0};
    lay_grid(model, whole, &g);
    for (int i = 0; i < ALONG; i++)
        for (int j = 0; j < ACROSS; j++)
            add_patch(model, planted_patch(model, whole, i, j), &g, i, j);
    add_tail(model, &g);
    brep_shell(kw_model_root(model), false);
    kw_model_root(model)->label.name = "Fairing";
    return sketch_finish(model);
}
