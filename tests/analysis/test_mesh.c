#include <knotwise/mesh.h>
#include <knotwise/sew.h>

#include <string.h>

#include "geom/model/mesh.h"
#include "geom/model/volume.h"
#include "geom/shape/project.h"
#include "tests/support/sketch.h"
#include "tests/support/specimens.h"

static kw_mesh *meshed(const kw_model *model, double tolerance, double angle) {
    kw_mesh_options options = {sizeof options, 1, tolerance, angle};
    kw_error error;
    kw_mesh *mesh = kw_mesh_model(model, &options, &error);
    if (!mesh)
        fail_msg("%s", error.message);
    return mesh;
}

static void release(kw_mesh *mesh) {
    kw_model *model = (kw_model *)mesh->model;
    kw_mesh_free(mesh);
    kw_model_free(model);
}

static const kw_mesh_vertex *corner_of(const kw_face_mesh *face, size_t triangle, size_t k) {
    return &face->vertices[face->corners[3 * triangle + k % 3]];
}

static kw_vec3 normal_of(const kw_mesh_vertex *vertex) {
    return xyz(vertex->normal[0], vertex->normal[1], vertex->normal[2]);
}

static kw_vec3 area_of(const kw_face_mesh *face, size_t triangle) {
    kw_vec3 a = corner_of(face, triangle, 0)->point;
    return kw_scale(0.5, kw_cross(kw_sub(corner_of(face, triangle, 1)->point, a),
                                  kw_sub(corner_of(face, triangle, 2)->point, a)));
}

static size_t face_count(const kw_mesh *mesh) {
    return kw_model_root(mesh->model)->faces.count;
}

static double total_area(const kw_mesh *mesh) {
    double area = 0;
    for (size_t f = 0; f < face_count(mesh); f++)
        for (size_t i = 0; i < mesh->parts[0].faces[f].triangle_count; i++)
            area += kw_length(area_of(&mesh->parts[0].faces[f], i));
    return area;
}

typedef struct side {
    float ends[2][3];
} side;

static int compare_sides(const void *a, const void *b) {
    return memcmp(a, b, sizeof(side));
}

/* After rounding to floats, every side is met as often one way as the other: once if `manifold`. */
static void assert_closed(const kw_mesh *mesh, bool manifold) {
    size_t count = 3 * kw_mesh_describe(mesh)->triangles, n = 0;
    side *sides = calloc(2 * count + 1, sizeof *sides), *backs = sides + count;
    assert_non_null(sides);
    for (size_t f = 0; f < face_count(mesh); f++)
        for (size_t c = 0; c < 3 * mesh->parts[0].faces[f].triangle_count; c++, n++)
            for (size_t end = 0; end < 2; end++) {
                kw_vec3 p = corner_of(&mesh->parts[0].faces[f], c / 3, c + end)->point;
                float rounded[] = {(float)p.x, (float)p.y, (float)p.z};
                memcpy(sides[n].ends[end], rounded, sizeof rounded);
                memcpy(backs[n].ends[1 - end], rounded, sizeof rounded);
            }
    kw_sort(sides, count, sizeof *sides, compare_sides);
    kw_sort(backs, count, sizeof *backs, compare_sides);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(compare_sides(sides + i, backs + i), 0);
        assert_false(manifold && i && compare_sides(sides + i, sides + i - 1) == 0);
    }
    free(sides);
}

/* Measures, by projection, places of each triangle that the mesher does not look at. */
static void assert_within_limits(const kw_mesh *mesh, size_t f) {
    const kw_face_mesh *face = &mesh->parts[0].faces[f];
    const kw_surface *surface = kw_model_root(mesh->model)->faces.items[f].surface;
    uint64_t seed = 3;
    for (size_t i = 0; i < face->triangle_count; i++) {
        kw_vec3 sum = {0, 0, 0};
        double weights = 0;
        for (size_t k = 0; k < 3; k++) {
            double weight = random_real(&seed, 0.1, 1);
            sum = kw_add_scaled(sum, weight, corner_of(face, i, k)->point);
            weights += weight;
            kw_vec3 normal = normal_of(corner_of(face, i, k));
            if (kw_length(normal) == 0)
                continue;
            assert_true(kw_dot(normal, kw_unit(area_of(face, i))) > 0.5);
            kw_vec3 next = normal_of(corner_of(face, i, k + 1));
            assert_true(kw_length(next) == 0 ||
                        kw_angle(normal, next) <= 1.001 * mesh->angle * KW_DEGREE);
        }
        if (kw_surface_is_analytic(surface) || i % 8 == 0)
            assert_near(
                kw_surface_foot_of(surface, kw_scale(1 / weights, sum), mesh->tolerance).distance,
                0, mesh->tolerance);
    }
}

TEST(every_kind_of_face_is_meshed_closed_and_within_the_limits) {
    for (const specimen *s = SPECIMENS; s < SPECIMENS + SPECIMEN_COUNT; s++) {
        kw_mesh *mesh = meshed(specimen_model(s->name), 0.03, 25);
        print_message("%s: %d triangles\n", s->name, (int)kw_mesh_describe(mesh)->triangles);
        assert_int_equal(kw_mesh_note_count(mesh), 0);
        assert_near(total_area(mesh), s->area, 0.02 * s->area);
        if (s->volume > 0)
            assert_closed(mesh, true);
        for (size_t f = 0; f < face_count(mesh); f++)
            assert_within_limits(mesh, f);
        release(mesh);
    }
}

TEST(a_solid_stays_closed_at_the_coarsest_limits) {
    for (const specimen *s = SPECIMENS; s < SPECIMENS + SPECIMEN_COUNT; s++) {
        kw_mesh *mesh = meshed(specimen_model(s->name), 100, 90);
        assert_true(total_area(mesh) > 0.5 * s->area);
        if (s->volume > 0)
            assert_closed(mesh, false);
        release(mesh);
    }
}

/* A chord of angle a sags 2 (1 - cos(a / 2)): 0.001 needs 100 of them. */
TEST(a_cylinder_has_no_more_triangles_than_its_circles_need) {
    kw_mesh *mesh = meshed(specimen_model("cylinder_with_seam"), 0.001, 20);
    assert_in_range(mesh->parts[0].faces[0].triangle_count, 200, 230);
    release(mesh);
}

TEST(normals_and_curvatures_are_exact_and_follow_the_face) {
    for (int reversed = 0; reversed < 2; reversed++) {
        kw_model *model = specimen_model("whole_spline_sphere");
        kw_model_root(model)->solids.count = 0;
        kw_model_root(model)->faces.items[0].reversed = reversed;
        kw_mesh *mesh = meshed(model, 0.1, 40);
        const kw_face_mesh *face = mesh->parts[0].faces;
        double outward = reversed ? -0.5 : 0.5;
        for (const kw_mesh_vertex *v = face->vertices; v < face->vertices + face->vertex_count;
             v++) {
            assert_point(normal_of(v), kw_scale(outward, v->point), 1e-6);
            assert_near(v->curvatures[0], -outward, 1e-5);
            assert_near(v->curvatures[1], -outward, 1e-5);
        }
        assert_within_limits(mesh, 0);
        release(mesh);
    }
}

TEST(a_solid_faces_outward_whichever_faces_the_file_turns) {
    for (size_t turned = 1; turned <= 3; turned++) {
        kw_model *model = specimen_model("cylinder_with_seam");
        for (size_t f = 0; f < turned; f++)
            kw_model_root(model)->faces.items[f].reversed ^= true;
        kw_mesh *mesh = meshed(model, 0.1, 30);
        assert_closed(mesh, true);
        assert_point(normal_of(mesh->parts[0].faces[1].vertices), xyz(0, 0, 1), 0);
        assert_near(mesh->parts[0].faces[0].vertices[0].curvatures[1], -0.5, 1e-6);
        assert_within_limits(mesh, 0);
        release(mesh);
    }
}

TEST(a_crease_becomes_sides_with_a_normal_for_each_hand) {
    kw_model *model = sketch_start();
    const kw_surface *roof =
        sketch_swept(model, AXIS(1, 0, 0, 0.3, 1, 1), POINTS({0, 0, 0}, {3, 0, 4}, {6, 0, 0}), NULL,
                     xyz(0, 10, 0));
    sketch_face(model, roof);
    kw_mesh *mesh = meshed(sketch_finish(model), 0.001, 10);
    assert_int_equal(kw_mesh_describe(mesh)->triangles, 4);
    assert_near(total_area(mesh), 100, 1e-9);
    assert_within_limits(mesh, 0);
    release(mesh);
}

TEST(doubled_control_points_make_a_crease_too) {
    kw_model *model = sketch_start();
    sketch_face(model, sketch_swept(model, AXIS(2, 0, 0, 0, 0.3, 1, 1, 1),
                                    POINTS({0, 0, 0}, {3, 0, 4}, {3, 0, 4}, {6, 0, 0}), NULL,
                                    xyz(0, 10, 0)));
    kw_mesh *mesh = meshed(sketch_finish(model), 0.001, 10);
    assert_int_equal(kw_mesh_note_count(mesh), 0);
    assert_in_range(kw_mesh_describe(mesh)->triangles, 4, 40);
    assert_near(total_area(mesh), 100, 1e-9);
    release(mesh);
}

TEST(a_bump_between_a_triangles_samples_is_found) {
    enum { SIDE = 23 };
    kw_model *model = sketch_start();
    kw_vec3 points[SIDE * SIDE];
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++)
            points[SIDE * j + i] = xyz(i, j, i == 5 && j == 13);
    kw_axis axis = sketch_axis(model, 3, SIDE - 3);
    sketch_face(model, sketch_surface(model, axis, axis, points, NULL));
    kw_mesh *mesh = meshed(sketch_finish(model), 0.02, 30);
    double top = 0;
    for (size_t i = 0; i < mesh->parts[0].faces[0].vertex_count; i++)
        top = kw_max(top, mesh->parts[0].faces[0].vertices[i].point.z);
    assert_near(top, 4.0 / 9, 0.02);
    assert_within_limits(mesh, 0);
    release(mesh);
}

/* The rings are 0.001 apart, so chords that suit the tolerance cross. */
TEST(close_boundaries_are_sampled_until_they_part) {
    kw_model *model = specimen_model("lower_half_torus");
    kw_part *root = kw_model_root(model);
    root->faces.items[0] = root->faces.items[1];
    root->faces.count = 1;
    root->shells.count = root->solids.count = 0;
    kw_edge *inner = (kw_edge *)root->faces.items[0].loops[1].coedges[0].edge;
    ((kw_curve *)inner->curve)->conic.a = ((kw_curve *)inner->curve)->conic.b = 3.999;
    ((kw_vertex *)inner->start)->point = xyz(3.999 * cos(1), 3.999 * sin(1), 0);
    kw_mesh *mesh = meshed(model, 0.1, 20);
    assert_int_equal(mesh->parts[0].faces[0].triangle_count, mesh->parts[0].faces[0].vertex_count);
    assert_within_limits(mesh, 0);
    release(mesh);
}

TEST(a_solid_stays_closed_where_a_loop_crosses_itself) {
    kw_model *model = sketch_start();
    sketch_polyhedron(model,
                      POINTS({0, 0, 0}, {9, 0, 0}, {9, 9, 0}, {4, -0.1, 0}, {0, 9, 0}, {4, 4, -5}),
                      (int[]){0, 1, 2, 3,  4, -1, 1, 0,  5, -1, 2, 1,  5, -1,
                              3, 2, 5, -1, 4, 3,  5, -1, 0, 4,  5, -1, -1},
                      true);
    kw_mesh *mesh = meshed(sketch_finish(model), 0.1, 20);
    assert_int_equal(mesh->failed_faces, 0);
    assert_closed(mesh, false);
    release(mesh);
}

/* A triangulated polygon of n corners and h holes has n + 2 h - 2 triangles. */
TEST(a_plate_with_many_holes_gets_no_inner_vertex) {
    kw_model *model = sketch_start();
    add_perforated_plate(model, 12);
    kw_mesh *mesh = meshed(sketch_finish(model), 0.1, 45);
    const kw_face_mesh *face = mesh->parts[0].faces;
    assert_int_equal(face->triangle_count, face->vertex_count + 2 * 144 - 2);
    assert_within_limits(mesh, 0);
    release(mesh);
}

TEST(a_magnified_part_is_meshed_finer) {
    kw_model *plain = specimen_model("cylinder_with_seam");
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_part *child = kw_model_add_part(model, 1), *root = kw_model_root(model), empty = *child;
    child->faces = root->faces;
    root->faces = empty.faces;
    root->shells.count = root->solids.count = 0;
    assert_true(
        KW_PUSH(&root->instances, (kw_instance){.part = child, .transform = kw_scaling(8)}));
    kw_mesh *small = meshed(plain, 0.001, 20), *large = meshed(sketch_finish(model), 0.008, 20);
    assert_int_equal(kw_mesh_describe(large)->triangles, kw_mesh_describe(small)->triangles);
    release(small);
    release(large);
}

TEST(threads_do_not_change_the_bits) {
    kw_model *model = specimen_model("spline_dome");
    kw_mesh *one = meshed(model, 0.05, 30);
    kw_mesh *three =
        kw_mesh_model(model, &(kw_mesh_options){sizeof(kw_mesh_options), 3, 0.05, 30}, NULL);
    for (size_t f = 0; f < face_count(one); f++) {
        const kw_face_mesh *a = &one->parts[0].faces[f], *b = &three->parts[0].faces[f];
        assert_int_equal(a->triangle_count, b->triangle_count);
        for (size_t c = 0; c < 3 * a->triangle_count; c++)
            assert_point(corner_of(a, c / 3, c)->point, corner_of(b, c / 3, c)->point, 0);
    }
    kw_mesh_free(three);
    release(one);
}

TEST(a_face_that_cannot_be_meshed_is_named) {
    kw_model *model = specimen_model("cylinder_with_seam");
    kw_model_root(model)->faces.items[1].loop_count = 0;
    kw_mesh *mesh = meshed(model, 0, 20);
    assert_near(kw_mesh_describe(mesh)->tolerance, 1e-3 * sqrt(57), 1e-9);
    assert_int_equal(mesh->failed_faces, 1);
    assert_int_equal(kw_mesh_note(mesh, 0)->kind, KW_NOTE_SKIPPED);
    assert_contains(kw_mesh_note(mesh, 0)->message, "face 2 is not bounded");
    assert_null(kw_mesh_note(mesh, 1));
    release(mesh);
}

TEST(impossible_limits_are_refused) {
    kw_model *model = specimen_model("cylinder_with_seam");
    kw_error error;
    assert_null(
        kw_mesh_model(model, &(kw_mesh_options){sizeof(kw_mesh_options), 1, -1, 20}, &error));
    assert_contains(error.message, "the tolerance is -1");
    assert_null(kw_mesh_model(model, &(kw_mesh_options){sizeof(kw_mesh_options), 1, 1, 0}, &error));
    assert_contains(error.message, "the angle is 0");
    assert_null(
        kw_mesh_model(model, &(kw_mesh_options){sizeof(kw_mesh_options), 1, 1e-20, 20}, &error));
    assert_int_equal(error.status, KW_ERROR_LIMIT);
    kw_model_free(model);
}

TEST(an_edge_that_pulls_triangles_off_their_face_is_named) {
    for (int coarse = 0; coarse < 2; coarse++) {
        kw_model *model = specimen_model("cylinder_with_seam");
        kw_surface *lid = (kw_surface *)kw_model_root(model)->faces.items[1].surface;
        lid->analytic.frame.origin.z += 0.02;
        kw_mesh *mesh = meshed(model, coarse ? 0.03 : 0.01, 20);
        assert_closed(mesh, true);
        assert_int_equal(kw_mesh_note_count(mesh), !coarse);
        if (!coarse)
            assert_contains(kw_mesh_note(mesh, 0)->message, "face 2 has an edge too far off");
        release(mesh);
    }
}

TEST(a_volume_is_closed_once_it_is_sewn) {
    kw_model *model = sketch_start();
    uint64_t seed = 8;
    kw_vec3 net[27];
    for (int n = 0; n < 27; n++) {
        int i = n % 3, j = n / 3 % 3, k = n / 9;
        net[n] = xyz(i + random_real(&seed, 0, 0.4), j + random_real(&seed, 0, 0.4), k);
    }
    kw_axis axis = sketch_axis(model, 2, 1);
    kw_spline *volume = sketch_spline(model, 3, (kw_axis[]){axis, axis, axis}, net, NULL);
    assert_true(kw_part_add_volume(&model->arena, kw_model_root(model), 1, volume));
    kw_mesh *mesh = meshed(kw_sew(sketch_finish(model), NULL, NULL), 0.003, 20);
    assert_closed(mesh, true);
    release(mesh);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_face_is_meshed_closed_and_within_the_limits),
        cmocka_unit_test(a_solid_stays_closed_at_the_coarsest_limits),
        cmocka_unit_test(a_cylinder_has_no_more_triangles_than_its_circles_need),
        cmocka_unit_test(normals_and_curvatures_are_exact_and_follow_the_face),
        cmocka_unit_test(a_solid_faces_outward_whichever_faces_the_file_turns),
        cmocka_unit_test(a_crease_becomes_sides_with_a_normal_for_each_hand),
        cmocka_unit_test(doubled_control_points_make_a_crease_too),
        cmocka_unit_test(a_bump_between_a_triangles_samples_is_found),
        cmocka_unit_test(close_boundaries_are_sampled_until_they_part),
        cmocka_unit_test(a_solid_stays_closed_where_a_loop_crosses_itself),
        cmocka_unit_test(a_plate_with_many_holes_gets_no_inner_vertex),
        cmocka_unit_test(a_magnified_part_is_meshed_finer),
        cmocka_unit_test(threads_do_not_change_the_bits),
        cmocka_unit_test(a_face_that_cannot_be_meshed_is_named),
        cmocka_unit_test(impossible_limits_are_refused),
        cmocka_unit_test(an_edge_that_pulls_triangles_off_their_face_is_named),
        cmocka_unit_test(a_volume_is_closed_once_it_is_sewn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
