#include "tests/support/sketch.h"

#include <string.h>

enum { MOST_VERTICES = 16 };

kw_model *sketch_start(void) {
    kw_model *model = kw_model_create("sketch.stp", KW_FORMAT_STEP);
    assert_non_null(model);
    model->facts.unit_mm = 1;
    return model;
}

kw_model *sketch_finish(kw_model *model) {
    assert_int_equal(kw_model_finish(model, NULL), KW_OK);
    return model;
}

static void *room(kw_model *model, size_t count, size_t size) {
    void *items = kw_arena_alloc(&model->arena, count, size);
    assert_non_null(items);
    return items;
}

kw_axis sketch_axis(kw_model *model, int degree, size_t spans) {
    size_t count = spans + 2 * (size_t)degree + 1;
    double *knots = room(model, count, sizeof *knots);
    for (size_t i = 0; i < count; i++)
        knots[i] = kw_clamp(((double)i - degree) / (double)spans, (kw_interval){0, 1});
    return (kw_axis){degree, count, knots};
}

kw_spline *sketch_spline(kw_model *model, int directions, const kw_axis *axes,
                         const kw_vec3 *points, const double *weights) {
    size_t count = 1;
    for (int d = 0; d < directions; d++)
        count *= kw_axis_point_count(&axes[d]);
    kw_spline *made = kw_spline_create(directions, axes, 3, count, &points->x, weights, NULL);
    assert_non_null(made);
    kw_spline *spline = kw_spline_clone(&model->arena, made);
    kw_spline_free(made);
    kw_entity entity = {
        .id = (int64_t)model->entities.count + 1, .type = "spline", .spline = spline};
    assert_true(spline && KW_PUSH(&model->entities, entity));
    return spline;
}

static kw_entity *last_entity(kw_model *model) {
    return &model->entities.items[model->entities.count - 1];
}

kw_curve *sketch_curve(kw_model *model, kw_axis axis, const kw_vec3 *points,
                       const double *weights) {
    kw_curve *curve =
        kw_curve_spline(&model->arena, sketch_spline(model, 1, &axis, points, weights));
    assert_non_null(curve);
    curve->id = last_entity(model)->id;
    last_entity(model)->curve = curve;
    return curve;
}

kw_surface *sketch_surface(kw_model *model, kw_axis u, kw_axis v, const kw_vec3 *points,
                           const double *weights) {
    kw_spline *spline = sketch_spline(model, 2, (kw_axis[]){u, v}, points, weights);
    kw_surface *surface = kw_surface_spline(&model->arena, spline);
    assert_non_null(surface);
    surface->id = last_entity(model)->id;
    last_entity(model)->surface = surface;
    return surface;
}

kw_spline *sketch_volume(kw_model *model, const kw_axis *axes, const kw_vec3 *points,
                         const double *weights) {
    kw_part *part = kw_model_root(model);
    kw_spline *spline = sketch_spline(model, 3, axes, points, weights);
    kw_volume volume = {last_entity(model)->id, spline, part->solids.count};
    kw_solid solid = {.id = volume.id, .first_shell = part->shells.count, .shell_count = 1};
    kw_shell shell = {.id = volume.id, .first_face = part->faces.count, .closed = true};
    assert_true(KW_PUSH(&part->volumes, volume) && KW_PUSH(&part->solids, solid) &&
                KW_PUSH(&part->shells, shell));
    return spline;
}

kw_curve *sketch_circle(kw_model *model, double radius) {
    static const double X[] = {1, 1, 0, -1, -1, -1, 0, 1, 1}, Y[] = {0, 1, 1, 1, 0, -1, -1, -1, 0};
    kw_vec3 points[9];
    double weights[9];
    for (int i = 0; i < 9; i++) {
        points[i] = xyz(radius * X[i], radius * Y[i], 0);
        weights[i] = i % 2 ? sqrt(0.5) : 1;
    }
    return sketch_curve(model, AXIS(2, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4), points, weights);
}

kw_surface *sketch_swept(kw_model *model, kw_axis axis, const kw_vec3 *points,
                         const double *weights, kw_vec3 step) {
    size_t count = kw_axis_point_count(&axis);
    kw_vec3 *net = room(model, 2 * count, sizeof *net);
    double *net_weights = room(model, 2 * count, sizeof *net_weights);
    for (size_t i = 0; i < count; i++) {
        net[i] = points[i];
        net[count + i] = kw_add(points[i], step);
        net_weights[i] = net_weights[count + i] = weights ? weights[i] : 1;
    }
    return sketch_surface(model, axis, AXIS(1, 0, 0, 1, 1), net, weights ? net_weights : NULL);
}

void sketch_wire(kw_model *model, const kw_curve *curve) {
    assert_true(curve && KW_PUSH(&kw_model_root(model)->wires, (kw_wire){.curve = curve}));
}

kw_face *sketch_face(kw_model *model, const kw_surface *surface) {
    kw_part *part = kw_model_root(model);
    kw_face face = {.id = 100 + (int64_t)part->faces.count, .surface = surface};
    assert_true(surface && KW_PUSH(&part->faces, face));
    return &part->faces.items[part->faces.count - 1];
}

static kw_face *bounded_face(kw_model *model, const kw_surface *surface, const kw_coedge *coedges,
                             size_t count) {
    kw_face *face = sketch_face(model, surface);
    kw_loop *loop = room(model, 1, sizeof *loop);
    *loop =
        (kw_loop){.id = face->id + 100, .coedges = coedges, .coedge_count = count, .outer = true};
    face->loops = loop;
    face->loop_count = 1;
    return face;
}

kw_face *sketch_trimmed(kw_model *model, const kw_surface *surface, const kw_vec3 *corners,
                        size_t count) {
    kw_coedge *coedges = room(model, count, sizeof *coedges);
    for (size_t i = 0; i < count; i++)
        coedges[i].pcurve = kw_curve_segment(&model->arena, corners[i], corners[(i + 1) % count]);
    return bounded_face(model, surface, coedges, count);
}

typedef struct frame {
    kw_vertex *vertices;
    kw_edge *edges; /* from vertex a to a higher b, at a * MOST_VERTICES + b */
} frame;

static void add_polygon(kw_model *model, frame f, const kw_vec3 *points, const int *corners,
                        size_t count) {
    kw_coedge *coedges = room(model, count, sizeof *coedges);
    kw_vec3 normal = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        int from = corners[i], to = corners[(i + 1) % count];
        int a = from < to ? from : to, b = from + to - a;
        kw_edge *edge = &f.edges[a * MOST_VERTICES + b];
        f.vertices[from] = (kw_vertex){300 + from, points[from]};
        if (!edge->curve)
            *edge =
                (kw_edge){1000 + 100 * a + b, kw_curve_segment(&model->arena, points[a], points[b]),
                          &f.vertices[a], &f.vertices[b], false};
        coedges[i] = (kw_coedge){.edge = edge, .reversed = from > to};
        normal = kw_add(normal, kw_cross(points[from], points[to]));
    }
    kw_transform plane = kw_frame(points[corners[0]], normal, xyz(0, 0, 0));
    bounded_face(model, kw_surface_plane(&model->arena, &plane), coedges, count)->directed_loops =
        true;
}

void sketch_polyhedron(kw_model *model, const kw_vec3 *points, const int *corners, bool solid) {
    kw_part *part = kw_model_root(model);
    frame f = {room(model, MOST_VERTICES, sizeof(kw_vertex)),
               room(model, MOST_VERTICES * MOST_VERTICES, sizeof(kw_edge))};
    kw_shell shell = {.id = 400, .first_face = part->faces.count, .closed = solid};
    while (*corners >= 0) {
        size_t count = 0;
        while (corners[count] >= 0)
            count++;
        add_polygon(model, f, points, corners, count);
        corners += count + 1;
        shell.face_count++;
    }
    kw_solid whole = {.id = 500, .first_shell = part->shells.count, .shell_count = 1};
    assert_true(KW_PUSH(&part->shells, shell) && (!solid || KW_PUSH(&part->solids, whole)));
}

void sketch_box(kw_model *model, kw_vec3 corner) {
    static const int FACES[] = {0, 2, 3, 1,  -1, 4, 5, 7, 6,  -1, 0, 1, 5, 4,  -1, 2,
                                6, 7, 3, -1, 0,  4, 6, 2, -1, 1,  3, 7, 5, -1, -1};
    kw_vec3 points[8];
    for (int i = 0; i < 8; i++)
        points[i] = xyz(i & 1 ? corner.x : 0, i & 2 ? corner.y : 0, i & 4 ? corner.z : 0);
    sketch_polyhedron(model, points, FACES, true);
}
