/* Each type of surface, in the parameters that the standard gives it. */
#include "tests/support/check.h"
#include "tests/support/iges_text.h"

#include <string.h>

#define INCHES "G|1.,1,2HIN"
#define Z_AXIS "110,0,0,0,0,0,5"
/* A centre, an axis along y and a reference direction that is z once it is made perpendicular. */
#define FRAME "116,1,2,3", "123,0,2,0", "123,0,1,1"

static const double TIGHT = 1e-12;

static kw_vec3 inches(double x, double y, double z) {
    return kw_scale(25.4, xyz(x, y, z));
}

static kw_vec3 in_frame(double x, double y, double z) {
    return inches(1 + y, 2 + z, 3 + x);
}

static kw_vec3 normal_of(const kw_face *face, double u, double v) {
    kw_vec3 d[3];
    kw_surface_eval(face->surface, kw_uv_of(u, v), NULL, 1, d);
    return kw_scale(face->reversed ? -1 : 1, kw_unit(kw_cross(d[KW_SU], d[KW_SV])));
}

TEST(a_net_runs_along_u_first) {
    kw_model *model = IGES("128,2,1,2,1,0,0,0,0,0,0,0,0,1,1,1,5,5,7,7,1,1,1,1,1,2,"
                           "1,0,0,1,1,0,0,1,0,1,0,4,1,1,4,0,1,4,0,0.5,5,9");
    assert_point(entity_point(model, 1, 0.5, 5), xyz(0.75, 0.75, 0), 1e-15);
    assert_point(entity_point(model, 1, 0.5, 7), xyz(0.6, 0.8, 4), 1e-15);
    const kw_face *face = kw_model_root(model)->faces.items;
    assert_int_equal(face->id, 1);
    assert_int_equal(face->loop_count, 0);
    assert_near(face->surface->range[0].high, 0.5, 0);
    assert_near(face->surface->range[1].high, 7, 0);
    kw_model_free(model);
}

/* The patch of (u, v, u^2 v^3) that starts at (u, v), or 48 numbers that mean nothing. */
static void append_patch(char *text, size_t size, double u, double v, bool dummy) {
    const double in_u[] = {u * u, 2 * u, 1, 0}, in_v[] = {v * v * v, 3 * v * v, 3 * v, 1};
    double numbers[48] = {[0] = u, [1] = 1, [16] = v, [20] = 1};
    for (int k = 0; k < 16; k++)
        numbers[32 + k] = in_u[k % 4] * in_v[k / 4];
    for (int k = 0; k < 48; k++)
        kw_print(text + strlen(text), size - strlen(text), ",%g", dummy ? 77 : numbers[k]);
}

TEST(a_polynomial_surface_skips_its_dummy_patches) {
    const double us[] = {0, 2, 3}, vs[] = {1, 1.5, 2, 4};
    char text[4096] = "114,3,1,2,3,0,2,3,1,1.5,2,4";
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 4; j++)
            append_patch(text, sizeof text, us[i], vs[j], i == 2 || j == 3);
    kw_model *model = IGES(text);
    for (int n = 0; n < 49; n++) {
        int row = n / 7;
        double u = n % 7 / 2.0, v = 1 + row / 2.0;
        assert_point(entity_point(model, 1, u, v), xyz(u, v, u * u * v * v * v), TIGHT);
    }
    assert_int_equal(kw_model_find(model, 1)->spline->counts[1], 10);
    kw_model_free(model);
}

TEST(a_ruled_surface_pairs_by_parameter_in_form_1_and_may_turn_a_rail) {
    kw_model *model =
        IGES("100,0,0,0,0,1,-1,0", "110,0,0,2,4,0,2", "form=1|118,1,3,0,0", "form=1|118,1,3,1,0");
    kw_vec3 on_arc = xyz(cos(5 * KW_PI / 8), sin(5 * KW_PI / 8), 0);
    assert_point(entity_point(model, 5, 0.25, 0.5), kw_combine(0.5, on_arc, 0.5, xyz(1, 0, 2)),
                 TIGHT);
    assert_point(entity_point(model, 7, 0.25, 1), xyz(3, 0, 2), TIGHT);
    assert_int_equal(kw_model_root(model)->wires.count, 0);
    kw_model_free(model);
}

TEST(a_ruled_surface_pairs_by_arc_length_in_form_0) {
    kw_model *model = IGES("126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,1,0,0,2,4,0",
                           "form=12|106,2,3,0,0,5,1,0,5,1,3,5", "118,1,3,0,0");
    double whole = sqrt(17) + asinh(4) / 4;
    for (int i = 0; i <= 20; i++) {
        double x = i / 10.0,
               u = kw_min((x / 2 * sqrt(1 + 4 * x * x) + asinh(2 * x) / 4) / whole, 1);
        assert_point(entity_point(model, 5, u, 0), xyz(x, x * x, 0), 1e-9);
        assert_point(entity_point(model, 5, u, 1), xyz(kw_min(4 * u, 1), kw_max(4 * u - 1, 0), 5),
                     1e-9);
    }
    kw_model_free(model);
}

TEST(a_rail_may_be_a_point_or_stop_at_its_end) {
    kw_model *model =
        IGES("126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,0,0,0,4,0,0", "116,0,0,2", "118,1,3,0,0");
    assert_point(entity_point(model, 5, 0.25, 0.5), xyz(0.5, 0, 1), 1e-9);
    kw_model_free(model);
}

TEST(a_revolution_has_the_generatrix_first_and_the_angle_second) {
    kw_model *model = IGES(INCHES, Z_AXIS, "110,2,0,0,2,0,4", "120,1,3,1,2.5");
    assert_point(entity_point(model, 5, 0.25, 2), inches(2 * cos(2), 2 * sin(2), 1), TIGHT);
    assert_near(kw_entity_range(kw_model_find(model, 5), 1).low, 1, 0);
    assert_near(kw_entity_range(kw_model_find(model, 5), 1).high, 2.5, 0);
    /* Up the generatrix and then round the axis makes a normal that points in. */
    assert_point(normal_of(kw_model_root(model)->faces.items, 2, 0.5), xyz(-cos(2), -sin(2), 0),
                 TIGHT);
    kw_model_free(model);
}

TEST(a_mirrored_revolution_keeps_the_files_parameters) {
    kw_model *model = IGES(Z_AXIS, "110,2,0,0,2,0,4", "matrix=7|120,1,3,0,6.28318530718",
                           "form=1|124,1,0,0,0,0,-1,0,3,0,0,1,0");
    assert_point(entity_point(model, 5, 0.5, 1), xyz(2 * cos(1), 3 - 2 * sin(1), 2), TIGHT);
    assert_near(kw_entity_range(kw_model_find(model, 5), 1).high, KW_TURN, 0);
    kw_model_free(model);
}

TEST(a_tabulated_cylinder_runs_from_0_to_1_towards_a_point) {
    kw_model *model = IGES(INCHES, "100,0,0,0,0,1,0,-1", "122,1,0,2,4");
    assert_point(entity_point(model, 3, 0.5, 0.25), inches(-1, 0.25, 1), TIGHT);
    assert_near(kw_entity_range(kw_model_find(model, 3), 0).high, 1, 1e-15);
    kw_model_free(model);
}

TEST(the_indicator_picks_the_side_of_an_offset) {
    kw_model *model = IGES(INCHES, Z_AXIS, "110,2,0,0,2,0,4", "120,1,3,-1,1", "140,1,0,0,0.5,5",
                           "140,-1,0,0,0.5,5", "140,0,0,0,0.5,5");
    assert_point(entity_point(model, 7, 0.25, 0), inches(2.5, 0, 1), TIGHT);
    assert_point(entity_point(model, 9, 0.25, 0), inches(1.5, 0, 1), TIGHT);
    assert_point(entity_point(model, 11, 0.25, 0), inches(1.5, 0, 1), TIGHT);
    assert_int_equal(model->facts.faces, 3);
    kw_model_free(model);
}

TEST(a_plane_is_a_face_only_with_a_boundary) {
    kw_model *model = IGES(INCHES, "108,0,0,2,6,0", "100,3,0,0,1,0,1,0", "form=1|108,0,0,2,6,3");
    assert_near(entity_point(model, 1, 4, 5).z, 3 * 25.4, TIGHT);
    assert_int_equal(note_saying(model, "plane 1 (type 108) is without bounds")->kind,
                     KW_NOTE_IGNORED);
    assert_int_equal(model->facts.faces, 1);
    assert_int_equal(kw_model_root(model)->faces.items->loops->coedges->edge->curve->id, 3);
    kw_model_free(model);
}

TEST(analytic_surfaces_have_their_angles_in_degrees) {
    kw_model *model = IGES(INCHES, FRAME, "form=1|190,1,3,5", "form=1|192,1,3,2,5",
                           "form=1|194,1,3,2,45,5", "form=1|196,1,2,3,5", "form=1|198,1,3,5,2,5");
    double c = sqrt(3) / 2;
    assert_point(entity_point(model, 7, 4, 5), in_frame(4, 5, 0), TIGHT);
    assert_point(entity_point(model, 9, 30, 4), in_frame(2 * c, 1, 4), TIGHT);
    assert_point(entity_point(model, 11, 30, 4), in_frame(6 * c, 3, 4), TIGHT);
    assert_point(entity_point(model, 13, 90, 30), in_frame(0, 2 * c, 1), TIGHT);
    assert_point(entity_point(model, 15, 60, 30), in_frame(6 * c, -3, 2 * c), TIGHT);
    assert_near(kw_entity_range(kw_model_find(model, 15), 1).high, 360, TIGHT);
    assert_int_equal(kw_model_root(model)->points.count, 0);
    kw_model_free(model);
}

TEST(a_sphere_and_a_torus_are_faces_whose_normals_point_out) {
    kw_model *model = IGES("116,0,0,0", "123,0,0,1", "196,1,2", "198,1,3,5,2");
    for (size_t i = 0; i < 2; i++)
        assert_point(normal_of(&kw_model_root(model)->faces.items[i], 0, 0), xyz(1, 0, 0), TIGHT);
    kw_model_free(model);
}

TEST(degenerate_surfaces_are_skipped_with_their_cause) {
    kw_model *model =
        IGES(FRAME, "123,0,0,0", "190,1,7", "192,1,3,-2", "194,1,3,2,90", "198,1,3,5,0",
             "108,0,0,0,1", "110,1,1,1,1,1,1", "120,19,19,0,1", "122,19,1,1,1");
    const char *const causes[] = {"zero vector as a direction", "radius -2",
                                  "half angle of 90",           "minor radius 0",
                                  "zero vector as its normal",  "axis of no length",
                                  "generatrix of no length"};
    for (size_t i = 0; i < KW_COUNT_OF(causes); i++)
        assert_int_equal(note_saying(model, causes[i])->kind, KW_NOTE_SKIPPED);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_net_runs_along_u_first),
        cmocka_unit_test(a_polynomial_surface_skips_its_dummy_patches),
        cmocka_unit_test(a_ruled_surface_pairs_by_parameter_in_form_1_and_may_turn_a_rail),
        cmocka_unit_test(a_ruled_surface_pairs_by_arc_length_in_form_0),
        cmocka_unit_test(a_rail_may_be_a_point_or_stop_at_its_end),
        cmocka_unit_test(a_revolution_has_the_generatrix_first_and_the_angle_second),
        cmocka_unit_test(a_mirrored_revolution_keeps_the_files_parameters),
        cmocka_unit_test(a_tabulated_cylinder_runs_from_0_to_1_towards_a_point),
        cmocka_unit_test(the_indicator_picks_the_side_of_an_offset),
        cmocka_unit_test(a_plane_is_a_face_only_with_a_boundary),
        cmocka_unit_test(analytic_surfaces_have_their_angles_in_degrees),
        cmocka_unit_test(a_sphere_and_a_torus_are_faces_whose_normals_point_out),
        cmocka_unit_test(degenerate_surfaces_are_skipped_with_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
