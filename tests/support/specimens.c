#include "tests/support/specimens.h"

#include <string.h>

#include "tests/support/check.h"

#define PI KW_PI
#define LOOP(...)                                                                                  \
    loop_of(m, (kw_coedge[]){__VA_ARGS__}, sizeof((kw_coedge[]){__VA_ARGS__}) / sizeof(kw_coedge))
#define FACE(surface, ...)                                                                         \
    add_face(m, surface, (kw_loop[]){__VA_ARGS__},                                                 \
             sizeof((kw_loop[]){__VA_ARGS__}) / sizeof(kw_loop))

static const kw_vec3 O = {0, 0, 0}, X = {1, 0, 0}, Y = {0, 1, 0}, Z = {0, 0, 1};
static const kw_transform WORLD = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};

static const kw_vertex *at(kw_model *m, double x, double y, double z) {
    return kw_arena_copy(&m->arena, &(kw_vertex){-1, {x, y, z}}, 1, sizeof(kw_vertex));
}

static const kw_vertex *around(kw_model *m, double radius, double angle, double z) {
    return at(m, radius * cos(angle), radius * sin(angle), z);
}

static const kw_edge *edge(kw_model *m, const kw_curve *curve, const kw_vertex *from,
                           const kw_vertex *to) {
    return kw_arena_copy(&m->arena, &(kw_edge){-1, curve, from, to, false}, 1, sizeof(kw_edge));
}

static const kw_edge *line(kw_model *m, const kw_vertex *from, const kw_vertex *to) {
    return edge(m, kw_curve_line(&m->arena, from->point, kw_sub(to->point, from->point)), from, to);
}

/* Anticlockwise about the axis. */
static const kw_edge *arc(kw_model *m, kw_vec3 centre, kw_vec3 axis, const kw_vertex *from,
                          const kw_vertex *to) {
    kw_transform frame = kw_frame(centre, axis, O);
    double radius = kw_distance(centre, from->point);
    return edge(m, kw_curve_conic(&m->arena, KW_CURVE_CIRCLE, &frame, radius, radius), from, to);
}

static const kw_edge *ring(kw_model *m, kw_vec3 centre, kw_vec3 axis, const kw_vertex *through) {
    return arc(m, centre, axis, through, through);
}

static kw_coedge with(const kw_edge *used) {
    return (kw_coedge){.edge = used};
}

static kw_coedge against(const kw_edge *used) {
    return (kw_coedge){.edge = used, .reversed = true};
}

static kw_loop loop_of(kw_model *m, const kw_coedge *coedges, size_t count) {
    return (kw_loop){-1, kw_arena_copy(&m->arena, coedges, count, sizeof *coedges), count,
                     .outer = false};
}

static kw_face *add_face(kw_model *m, const kw_surface *surface, const kw_loop *loops,
                         size_t count) {
    kw_part *root = kw_model_root(m);
    kw_face face = {.id = (int64_t)root->faces.count + 1,
                    .surface = surface,
                    .loops = kw_arena_copy(&m->arena, loops, count, sizeof *loops),
                    .loop_count = count,
                    .directed_loops = true};
    assert_true(KW_PUSH(&root->faces, face));
    return &root->faces.items[root->faces.count - 1];
}

static const kw_surface *plane(kw_model *m, kw_vec3 origin, kw_vec3 normal) {
    kw_transform frame = kw_frame(origin, normal, O);
    return kw_surface_plane(&m->arena, &frame);
}

static void add_floor(kw_model *m, const kw_edge *rim) {
    FACE(plane(m, O, Z), LOOP(against(rim)))->reversed = true;
}

/* Cylinders have radius 2 and height 5. */
static void cylinder_with_seam(kw_model *m) {
    const kw_vertex *low = at(m, 2, 0, 0), *high = at(m, 2, 0, 5);
    const kw_edge *foot = ring(m, O, Z, low), *top = ring(m, xyz(0, 0, 5), Z, high);
    const kw_edge *seam = line(m, low, high);
    FACE(kw_surface_cylinder(&m->arena, &WORLD, 2),
         LOOP(with(foot), with(seam), against(top), against(seam)));
    FACE(plane(m, xyz(0, 0, 5), Z), LOOP(with(top)));
    add_floor(m, foot);
}

static void cylinder_of_two_rings(kw_model *m) {
    const kw_edge *foot = ring(m, O, Z, around(m, 2, 1, 0));
    const kw_edge *top = ring(m, xyz(0, 0, 5), Z, around(m, 2, 4, 5));
    FACE(kw_surface_cylinder(&m->arena, &WORLD, 2), LOOP(against(top)), LOOP(with(foot)));
    FACE(plane(m, xyz(0, 0, 5), Z), LOOP(with(top)));
    add_floor(m, foot);
}

static kw_loop window(kw_model *m, double from, double to, double low, double high) {
    const kw_vertex *a = around(m, 2, from, low), *b = around(m, 2, from, high);
    const kw_vertex *c = around(m, 2, to, high), *d = around(m, 2, to, low);
    return LOOP(with(line(m, a, b)), with(arc(m, xyz(0, 0, high), Z, b, c)), with(line(m, c, d)),
                against(arc(m, xyz(0, 0, low), Z, a, d)));
}

/* Every line along it meets a window. */
static void cylinder_with_windows(kw_model *m) {
    FACE(kw_surface_cylinder(&m->arena, &WORLD, 2), LOOP(with(ring(m, O, Z, at(m, 2, 0, 0)))),
         window(m, -2, 2, 1, 2), window(m, 1, 5, 3, 4),
         LOOP(against(ring(m, xyz(0, 0, 5), Z, at(m, 2, 0, 5)))));
}

static void cylinder_with_window_across_zero(kw_model *m) {
    kw_loop outer = window(m, 4, 9, 0, 5);
    FACE(kw_surface_cylinder(&m->arena, &WORLD, 2), window(m, -1, 1, 1, 2), outer)->directed_loops =
        false;
}

static void cylinder_with_window_across_seam(kw_model *m) {
    const kw_vertex *low = at(m, 2, 0, 0), *high = at(m, 2, 0, 5);
    const kw_edge *seam = line(m, low, high);
    FACE(kw_surface_cylinder(&m->arena, &WORLD, 2),
         LOOP(with(ring(m, O, Z, low)), with(seam), against(ring(m, xyz(0, 0, 5), Z, high)),
              against(seam)),
         window(m, -1, 1, 1, 2));
}

/* Cones have radius 3 and height 4. */
static const kw_surface *cone(kw_model *m) {
    return kw_surface_cone(&m->arena, &WORLD, 3, -0.75);
}

static void cone_of_one_ring(kw_model *m) {
    const kw_edge *rim = ring(m, O, Z, around(m, 3, 2, 0));
    FACE(cone(m), LOOP(with(rim)));
    add_floor(m, rim);
}

static void cone_with_vertex_loop(kw_model *m) {
    const kw_edge *rim = ring(m, O, Z, at(m, 3, 0, 0));
    FACE(cone(m), (kw_loop){.vertex = at(m, 0, 0, 4)}, LOOP(with(rim)));
    add_floor(m, rim);
}

static void cone_with_seam(kw_model *m) {
    const kw_vertex *low = around(m, 3, 5, 0);
    const kw_edge *rim = ring(m, O, Z, low), *seam = line(m, low, at(m, 0, 0, 4));
    FACE(cone(m), LOOP(with(rim), with(seam), against(seam)));
    add_floor(m, rim);
}

/* Spheres have radius 2. */
static const kw_surface *sphere(kw_model *m) {
    return kw_surface_sphere(&m->arena, &WORLD, 2);
}

static const kw_surface *spline_sphere(kw_model *m) {
    static const double KNOTS[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    static const double SQUARE[] = {1, 1, 0, -1, -1, -1, 0, 1};
    kw_spline *spline = kw_spline_alloc(&m->arena, 2, (int[]){2, 2}, (size_t[]){9, 5}, 3, true);
    memcpy(kw_spline_knots(spline, 0), KNOTS, sizeof KNOTS);
    memcpy(kw_spline_knots(spline, 1), (double[]){0, 0, 0, 1, 1, 2, 2, 2}, 8 * sizeof(double));
    for (int j = 0; j < 5; j++)
        for (int i = 0; i < 9; i++) {
            double out = 2 * SQUARE[(j + 6) % 8];
            kw_store3(spline->points + 3 * (9 * j + i),
                      xyz(out * SQUARE[i % 8], out * SQUARE[(i + 6) % 8], 2 * SQUARE[(j + 4) % 8]));
            spline->weights[9 * j + i] = pow(0.5, (i % 2 + j % 2) / 2.0);
        }
    return kw_surface_spline(&m->arena, spline);
}

static void whole_sphere(kw_model *m) {
    FACE(sphere(m), (kw_loop){.vertex = at(m, 0, 0, 2)});
}

static void whole_spline_sphere(kw_model *m) {
    add_face(m, spline_sphere(m), NULL, 0);
}

static void sphere_of_one_seam(kw_model *m) {
    const kw_edge *seam = arc(m, O, X, at(m, 0, 0, -2), at(m, 0, 0, 2));
    FACE(sphere(m), LOOP(with(seam), against(seam)));
}

static void revolved_sphere(kw_model *m) {
    const kw_curve *circle = ring(m, O, xyz(0, -1, 0), at(m, 2, 0, 0))->curve;
    const kw_curve *profile = kw_curve_trimmed(&m->arena, circle, -PI / 2, PI / 2);
    add_face(m, kw_surface_revolution(&m->arena, profile, O, Z), NULL, 0);
}

static void offset_sphere(kw_model *m) {
    const kw_surface *small = kw_surface_sphere(&m->arena, &WORLD, 1.5);
    add_face(m, kw_surface_offset(&m->arena, small, 0.5), NULL, 0);
}

static void add_dome(kw_model *m, const kw_surface *surface) {
    const kw_edge *rim = ring(m, O, Z, around(m, 2, 1, 0));
    FACE(surface, LOOP(with(rim)));
    add_floor(m, rim);
}

static void dome(kw_model *m) {
    add_dome(m, sphere(m));
}

static void spline_dome(kw_model *m) {
    add_dome(m, spline_sphere(m));
}

/* The side of x > 0, whose one edge passes through both poles. */
static void add_half(kw_model *m, const kw_surface *surface) {
    const kw_edge *rim = ring(m, O, X, at(m, 0, 2, 0));
    FACE(surface, LOOP(with(rim)));
    FACE(plane(m, O, X), LOOP(against(rim)))->reversed = true;
}

static void half_through_poles(kw_model *m) {
    add_half(m, sphere(m));
}

static void spline_half_through_poles(kw_model *m) {
    add_half(m, spline_sphere(m));
}

/* Without the cap beyond x = 1. */
static void add_holed(kw_model *m, const kw_surface *surface) {
    const kw_edge *rim = ring(m, X, X, at(m, 1, 0, sqrt(3)));
    FACE(surface, LOOP(against(rim)));
    FACE(plane(m, X, X), LOOP(with(rim)));
}

static void sphere_with_only_a_hole(kw_model *m) {
    add_holed(m, sphere(m));
}

static void spline_sphere_with_only_a_hole(kw_model *m) {
    add_holed(m, spline_sphere(m));
}

static void octant(kw_model *m) {
    const kw_vertex *o = at(m, 0, 0, 0), *x = at(m, 2, 0, 0), *y = at(m, 0, 2, 0);
    const kw_vertex *z = at(m, 0, 0, 2);
    const kw_edge *xy = arc(m, O, Z, x, y), *yz = arc(m, O, X, y, z), *zx = arc(m, O, Y, z, x);
    const kw_edge *ox = line(m, o, x), *oy = line(m, o, y), *oz = line(m, o, z);
    FACE(sphere(m), LOOP(with(xy), with(yz), with(zx)));
    FACE(plane(m, O, xyz(0, 0, -1)), LOOP(with(oy), against(xy), against(ox)));
    FACE(plane(m, O, xyz(-1, 0, 0)), LOOP(with(oz), against(yz), against(oy)));
    FACE(plane(m, O, xyz(0, -1, 0)), LOOP(with(ox), against(zx), against(oz)));
}

/* Tori have radii 3 and 1. */
static const kw_surface *torus(kw_model *m) {
    return kw_surface_torus(&m->arena, &WORLD, 3, 1);
}

static void whole_torus(kw_model *m) {
    add_face(m, torus(m), NULL, 0);
}

static void torus_of_two_seams(kw_model *m) {
    const kw_vertex *corner = at(m, 4, 0, 0);
    const kw_edge *wide = ring(m, O, Z, corner);
    const kw_edge *tube = ring(m, xyz(3, 0, 0), xyz(0, -1, 0), corner);
    FACE(torus(m), LOOP(with(wide), with(tube), against(wide), against(tube)));
}

static void lower_half_torus(kw_model *m) {
    const kw_edge *outer = ring(m, O, Z, at(m, 4, 0, 0)), *inner = ring(m, O, Z, at(m, 0, 2, 0));
    FACE(torus(m), LOOP(against(outer)), LOOP(with(inner)));
    FACE(plane(m, O, Z), LOOP(with(outer)), LOOP(against(inner)));
}

/* Three quarters of a turn, from +y to +x. */
static void torus_elbow(kw_model *m) {
    const kw_edge *first = ring(m, xyz(0, 3, 0), X, at(m, 0, 4, 0));
    const kw_edge *last = ring(m, xyz(3, 0, 0), Y, at(m, 3, 0, 1));
    FACE(torus(m), LOOP(against(first)), LOOP(against(last)));
    FACE(plane(m, O, X), LOOP(with(first)));
    FACE(plane(m, O, Y), LOOP(with(last)));
}

/* The hole is 0.6 radians each way, around the place where both parameters are 0. */
static void torus_with_only_a_hole(kw_model *m) {
    kw_vec3 corners[] = {{-.3, -.3, 0}, {-.3, .3, 0}, {.3, .3, 0}, {.3, -.3, 0}, {-.3, -.3, 0}};
    FACE(torus(m), LOOP({.pcurve = kw_curve_polyline(&m->arena, corners, 5)}));
}

/* The outside of a torus with radii 1 and 2, which crosses its axis. */
static void apple(kw_model *m) {
    kw_surface *surface = kw_surface_torus(&m->arena, &WORLD, 1, 2);
    surface->range[1] = (kw_interval){-2 * PI / 3, 2 * PI / 3};
    surface->period[1] = 0;
    add_face(m, surface, NULL, 0);
}

void add_perforated_plate(kw_model *m, int count) {
    kw_loop *loops = KW_NEW(&m->arena, kw_loop, (size_t)count * (size_t)count + 1);
    const kw_vertex *a = at(m, 0, 0, 0), *b = at(m, count, 0, 0), *c = at(m, count, count, 0);
    const kw_vertex *d = at(m, 0, count, 0);
    size_t n = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            loops[n++] =
                LOOP(against(ring(m, xyz(i + 0.5, j + 0.5, 0), Z, at(m, i + 0.75, j + 0.5, 0))));
    loops[n++] =
        LOOP(with(line(m, a, b)), with(line(m, b, c)), with(line(m, c, d)), with(line(m, d, a)));
    add_face(m, plane(m, O, Z), loops, n);
}

static void plate(kw_model *m) {
    add_perforated_plate(m, 3);
}

#define ROOT3 1.7320508075688772
#define SIN_03 0.29552020666133955
#define CYLINDER                                                                                   \
    28 * PI, 20 * PI, {{-2, -2, 0}, {2, 2, 5}}, {                                                  \
        0, 0, 2.5                                                                                  \
    }
#define CONE                                                                                       \
    24 * PI, 12 * PI, {{-3, -3, 0}, {3, 3, 4}}, {                                                  \
        0, 0, 1                                                                                    \
    }
#define SPHERE                                                                                     \
    16 * PI, 32 * PI / 3, {{-2, -2, -2}, {2, 2, 2}}, {                                             \
        0, 0, 0                                                                                    \
    }
#define DOME                                                                                       \
    12 * PI, 16 * PI / 3, {{-2, -2, 0}, {2, 2, 2}}, {                                              \
        0, 0, 0.75                                                                                 \
    }
#define HALF                                                                                       \
    12 * PI, 16 * PI / 3, {{0, -2, -2}, {2, 2, 2}}, {                                              \
        0.75, 0, 0                                                                                 \
    }
#define HOLED                                                                                      \
    15 * PI, 9 * PI, {{-2, -2, -2}, {1, 2, 2}}, {                                                  \
        -0.25, 0, 0                                                                                \
    }
#define TORUS                                                                                      \
    12 * PI *PI, 6 * PI *PI, {{-4, -4, -1}, {4, 4, 1}}, {                                          \
        0, 0, 0                                                                                    \
    }
#define ROW(function, ...)                                                                         \
    { #function, function, __VA_ARGS__ }

const specimen SPECIMENS[] = {
    ROW(cylinder_with_seam, CYLINDER),
    ROW(cylinder_of_two_rings, CYLINDER),
    ROW(cylinder_with_windows, 20 * PI - 16, 0, {{-2, -2, 0}, {2, 2, 5}}, {0, 0, 0}),
    ROW(cylinder_with_window_across_seam, 20 * PI - 4, 0, {{-2, -2, 0}, {2, 2, 5}}, {0, 0, 0}),
    ROW(cylinder_with_window_across_zero, 46, 0, {{-1.8222605237693539, -2, 0}, {2, 2, 5}},
        {0, 0, 0}),
    ROW(cone_of_one_ring, CONE),
    ROW(cone_with_vertex_loop, CONE),
    ROW(cone_with_seam, CONE),
    ROW(whole_sphere, SPHERE),
    ROW(whole_spline_sphere, SPHERE),
    ROW(sphere_of_one_seam, SPHERE),
    ROW(revolved_sphere, SPHERE),
    ROW(offset_sphere, SPHERE),
    ROW(dome, DOME),
    ROW(spline_dome, DOME),
    ROW(half_through_poles, HALF),
    ROW(spline_half_through_poles, HALF),
    ROW(sphere_with_only_a_hole, HOLED),
    ROW(spline_sphere_with_only_a_hole, HOLED),
    ROW(octant, 5 * PI, 4 * PI / 3, {{0, 0, 0}, {2, 2, 2}}, {0.75, 0.75, 0.75}),
    ROW(whole_torus, TORUS),
    ROW(torus_of_two_seams, TORUS),
    ROW(lower_half_torus, (6 * PI + 12) * PI, 3 * PI * PI, {{-4, -4, -1}, {4, 4, 0}},
        {0, 0, -4 / (3 * PI)}),
    ROW(torus_elbow, (9 * PI + 2) * PI, 4.5 * PI * PI, {{-4, -4, -1}, {4, 4, 1}},
        {-37 / (18 * PI), -37 / (18 * PI), 0}),
    ROW(torus_with_only_a_hole, 12 * PI * PI - 0.6 * (1.8 + 2 * SIN_03), 0,
        {{-4, -4, -1}, {3 + 0.955336489125606, 4, 1}}, {0, 0, 0}),
    ROW(apple, 4 * PI * (4 * PI / 3 + 2 * ROOT3), (16 * PI / 3 + 6 * ROOT3) * PI,
        {{-3, -3, -2}, {3, 3, 2}}, {0, 0, 0}),
    ROW(plate, 9 - 9 * PI / 16, 0, {{0, 0, 0}, {3, 3, 0}}, {0, 0, 0}),
};
const size_t SPECIMEN_COUNT = KW_COUNT_OF(SPECIMENS);

kw_model *specimen_draft(const char *name) {
    const specimen *found = SPECIMENS;
    while (strcmp(found->name, name) != 0)
        assert_true(++found < SPECIMENS + SPECIMEN_COUNT);
    kw_model *model = kw_model_create(name, KW_FORMAT_STEP);
    assert_non_null(model);
    found->add_faces(model);
    kw_part *root = kw_model_root(model);
    if (found->volume > 0) {
        assert_true(KW_PUSH(&root->shells, (kw_shell){-1, 0, root->faces.count, true}));
        assert_true(KW_PUSH(&root->solids, (kw_solid){.id = -1, .shell_count = 1}));
    }
    return model;
}

kw_model *specimen_model(const char *name) {
    kw_model *model = specimen_draft(name);
    assert_int_equal(kw_model_finish(model, NULL), KW_OK);
    return model;
}
