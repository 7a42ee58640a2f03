#include <knotwise/compare.h>

#include "tests/support/patches.h"
#include "tests/support/specimens.h"

/* Frees both models. */
static kw_comparison *compare(kw_model *first, kw_model *second) {
    kw_comparison *comparison =
        kw_compare_models(sketch_finish(first), sketch_finish(second), NULL, NULL);
    assert_non_null(comparison);
    kw_model_free(first);
    kw_model_free(second);
    return comparison;
}

static double deviation(const kw_comparison *comparison, size_t model) {
    return kw_comparison_model(comparison, model)->deviation.value;
}

static void assert_same(kw_comparison *comparison) {
    double size = kw_comparison_model(comparison, 0)->size;
    assert_near(deviation(comparison, 0), 0, 1e-9 * size);
    assert_near(deviation(comparison, 1), 0, 1e-9 * size);
    assert_near(kw_comparison_tolerance(comparison), 1e-6 * size, 0);
    assert_true(kw_comparison_holds(comparison));
    assert_int_equal(kw_comparison_face_change_count(comparison), 0);
    assert_int_equal(kw_comparison_joint_change_count(comparison), 0);
    kw_comparison_free(comparison);
}

TEST(each_specimen_is_the_same_as_itself) {
    for (size_t i = 0; i < SPECIMEN_COUNT; i++)
        assert_same(compare(specimen_draft(SPECIMENS[i].name), specimen_draft(SPECIMENS[i].name)));
}

TEST(a_solid_is_the_same_as_its_loose_sides) {
    kw_model *solid = sketch_start(), *loose = sketch_start();
    sketch_box(solid, xyz(10, 20, 30));
    patch_box(loose, xyz(0, 0, 0), xyz(10, 20, 30));
    kw_comparison *comparison = compare(solid, loose);

    assert_near(kw_comparison_model(comparison, 0)->volume, 6000, 1e-6);
    assert_near(kw_comparison_model(comparison, 1)->area, 2200, 1e-6);
    assert_point(kw_comparison_model(comparison, 1)->centroid, xyz(5, 10, 15), 1e-6);
    assert_same(comparison);
}

TEST(a_cylinder_is_the_same_as_its_spline) {
    kw_model *analytic = sketch_start(), *spline = sketch_start();
    kw_transform frame = kw_frame(xyz(0, 0, 0), xyz(0, 0, 1), xyz(3, 1, 0));
    kw_surface *tube = kw_surface_cylinder(&analytic->arena, &frame, 5);
    assert_non_null(tube);
    tube->range[1] = (kw_interval){0, 9};
    sketch_face(analytic, tube);
    const kw_spline *circle = sketch_circle(spline, 5)->spline;
    sketch_face(spline, sketch_swept(spline, circle->axes[0], (const kw_vec3 *)circle->points,
                                     circle->weights, xyz(0, 0, 9)));

    assert_same(compare(analytic, spline));
}

TEST(an_assembly_is_compared_as_it_is_placed) {
    kw_model *flat = sketch_start(), *nested = sketch_start();
    patch_tile(flat, 5, 0, 1, 2);
    patch_tile(flat, -3, 0, 3, 4);
    kw_part *root = kw_model_root(nested), *child = kw_model_add_part(nested, 7);
    assert_non_null(child);
    kw_face face = *patch_tile(nested, 0, 0, 1, 2);
    assert_true(KW_PUSH(&child->faces, face));
    root->faces.count = 0;
    kw_transform moved = kw_identity(), stretched = {{-3, 0, 0}, {0, 2, 0}, {0, 0, 1}, {0, 0, 0}};
    moved.origin.x = 5;
    assert_true(KW_PUSH(&root->instances, (kw_instance){.part = child, .transform = moved}));
    assert_true(KW_PUSH(&root->instances, (kw_instance){.part = child, .transform = stretched}));

    assert_same(compare(flat, nested));
}

TEST(a_narrow_bump_is_found_and_sized) {
    kw_model *flat = sketch_start(), *bumped = sketch_start();
    patch_tile(flat, 0, 0, 100, 400);
    patch_with_bump(bumped, 1, 0.2, 0.009);
    kw_comparison *comparison = compare(flat, bumped);

    /* The row's polynomial peaks at 4/9, a third of the way across. */
    assert_near(deviation(comparison, 1), 0.004, 1e-7);
    assert_point(kw_comparison_model(comparison, 1)->deviation.point, xyz(100.0 / 3, 170, 0.004),
                 0.2);
    assert_near(kw_comparison_model(comparison, 1)->nearest.z, 0, 0);
    assert_false(kw_comparison_holds(comparison));
    assert_int_equal(kw_comparison_face_change_count(comparison), 0);
    kw_comparison_free(comparison);
}

TEST(a_small_hole_is_found_from_the_face_that_lacks_it) {
    kw_model *whole = sketch_start(), *pierced = sketch_start();
    patch_tile(whole, 0, 0, 100, 100);
    kw_face *face = patch_tile(pierced, 0, 0, 100, 100);
    kw_transform centre = kw_identity();
    centre.origin = xyz(0.31, 0.72, 0);
    kw_coedge hole = {.pcurve =
                          kw_curve_conic(&pierced->arena, KW_CURVE_CIRCLE, &centre, 0.005, 0.005)};
    kw_loop loop = {.coedges = &hole, .coedge_count = 1};
    *face = (kw_face){face->id, face->label, face->surface, &loop, 1, .natural_outer = true};
    kw_comparison *comparison = compare(whole, pierced);

    assert_near(deviation(comparison, 0), 0.5, 1e-3);
    assert_point(kw_comparison_model(comparison, 0)->deviation.point, xyz(31, 72, 0), 1e-3);
    assert_near(deviation(comparison, 1), 0, 1e-9);
    kw_comparison_free(comparison);
}

TEST(faces_are_lost_and_added) {
    kw_model *before = sketch_start(), *after = sketch_start();
    patch_box(before, xyz(0, 0, 0), xyz(10, 20, 30));
    patch_box(after, xyz(0, 0, 0), xyz(10, 20, 30));
    kw_model_root(after)->faces.count--;
    patch_flat(after, xyz(0, 0, -7), xyz(1, 0, 0), xyz(0, 1, 0))->id = 200;
    kw_comparison *comparison = compare(before, after);

    assert_int_equal(kw_comparison_face_change_count(comparison), 2);
    const kw_face_change *lost = kw_comparison_face_change(comparison, 0);
    const kw_face_change *added = kw_comparison_face_change(comparison, 1);
    assert_true(lost->model == 0 && lost->id == 105 && added->model == 1 && added->id == 200);
    assert_near(lost->deviation.value, 5, 1e-3);
    assert_near(added->deviation.value, 7, 1e-9);
    kw_comparison_free(comparison);
}

TEST(a_joint_whose_verdict_changed_is_matched_by_place) {
    kw_model *before = sketch_start(), *after = sketch_start();
    patch_tile(before, -10, 0, 10, 20);
    patch_tile(before, 0, 0, 10, 20);
    patch_flat(after, xyz(0, 0, 0), xyz(10, 0, 0.2), xyz(0, 20, 0))->id = 7;
    patch_tile(after, -10, 0, 10, 20)->id = 8;
    kw_comparison *comparison = compare(before, after);

    assert_int_equal(kw_comparison_joint_change_count(comparison), 1);
    const kw_joint_change *change = kw_comparison_joint_change(comparison, 0);
    assert_true(change->ids[0][0] == 100 && change->ids[1][0] == 7 && change->ids[1][1] == 8);
    assert_true(change->verdicts[0] == KW_VERDICT_SMOOTH && change->verdicts[1] == KW_VERDICT_KINK);
    assert_point(change->point, xyz(0, 10, 0), 1e-9);
    assert_near(deviation(comparison, 1), 0.2, 1e-9);
    kw_comparison_free(comparison);
}

TEST(wires_are_compared) {
    kw_model *round = sketch_start(), *square = sketch_start();
    sketch_wire(round, sketch_circle(round, 10));
    const kw_vec3 *corners = POINTS({10, 0, 0}, {0, 10, 0}, {-10, 0, 0}, {0, -10, 0}, {10, 0, 0});
    sketch_wire(square, kw_curve_polyline(&square->arena, corners, 5));
    kw_comparison *comparison = compare(round, square);

    assert_near(deviation(comparison, 0), 10 - 5 * sqrt(2), 1e-6);
    assert_near(deviation(comparison, 1), 10 - 5 * sqrt(2), 1e-6);
    kw_comparison_free(comparison);
}

TEST(an_empty_model_is_endlessly_far) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 1, 1);
    kw_comparison *comparison = compare(model, sketch_start());

    assert_true(isinf(deviation(comparison, 0)) && deviation(comparison, 1) == 0);
    assert_int_equal(kw_comparison_face_change_count(comparison), 1);
    kw_comparison_free(comparison);
}

TEST(a_face_that_could_not_be_measured_never_passes) {
    kw_model *models[] = {sketch_start(), sketch_start()};
    for (int m = 0; m < 2; m++) {
        patch_tile(models[m], 0, 0, 1, 1);
        patch_polygon(models[m], NULL, 0)->loop_count = 0;
    }
    kw_comparison *comparison = compare(models[0], models[1]);

    assert_int_equal(kw_comparison_model(comparison, 0)->unmeasured, 1);
    assert_false(kw_comparison_holds(comparison));
    kw_comparison_free(comparison);
}

TEST(a_surface_that_folds_over_is_the_same_as_itself) {
    for (uint64_t trial = 1; trial <= 12; trial++) {
        kw_model *models[] = {sketch_start(), sketch_start()};
        for (int m = 0; m < 2; m++) {
            uint64_t seed = trial;
            kw_vec3 points[16];
            for (int n = 0; n < 16; n++)
                points[n] = xyz(random_real(&seed, 0, 9), random_real(&seed, 0, 9),
                                random_real(&seed, 0, 0.1));
            kw_axis axis = sketch_axis(models[m], 3, 1);
            sketch_face(models[m], sketch_surface(models[m], axis, axis, points, NULL));
        }
        assert_same(compare(models[0], models[1]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_specimen_is_the_same_as_itself),
        cmocka_unit_test(a_solid_is_the_same_as_its_loose_sides),
        cmocka_unit_test(a_cylinder_is_the_same_as_its_spline),
        cmocka_unit_test(an_assembly_is_compared_as_it_is_placed),
        cmocka_unit_test(a_narrow_bump_is_found_and_sized),
        cmocka_unit_test(a_small_hole_is_found_from_the_face_that_lacks_it),
        cmocka_unit_test(faces_are_lost_and_added),
        cmocka_unit_test(a_joint_whose_verdict_changed_is_matched_by_place),
        cmocka_unit_test(wires_are_compared),
        cmocka_unit_test(an_empty_model_is_endlessly_far),
        cmocka_unit_test(a_face_that_could_not_be_measured_never_passes),
        cmocka_unit_test(a_surface_that_folds_over_is_the_same_as_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
