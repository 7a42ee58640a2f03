#include "analysis/measure/measure.h"
#include "tests/support/sketch.h"
#include "tests/support/specimens.h"

/* Relative to sizes of a few units. */
static const double EXACT = 1e-8;

static kw_measures *measured(kw_model *model) {
    assert_int_equal(kw_model_finish(model, NULL), KW_OK);
    kw_measures *measures = kw_measure_model(model, NULL, NULL);
    assert_non_null(measures);
    return measures;
}

static void release(kw_measures *measures) {
    kw_model *model = (kw_model *)measures->model;
    kw_measures_free(measures);
    kw_model_free(model);
}

static void assert_box(const kw_measures *measures, kw_vec3 low, kw_vec3 high) {
    kw_box box;
    assert_true(kw_measures_box(measures, &box.low, &box.high));
    assert_point(box.low, low, EXACT);
    assert_point(box.high, high, EXACT);
}

/* The specimen in a part of its own, which nothing places yet. */
static kw_model *with_child(const char *name, kw_part **child) {
    kw_model *model = specimen_draft(name);
    kw_part *root = kw_model_root(model);
    *child = kw_model_add_part(model, 7);
    assert_non_null(*child);
    kw_part empty = **child;
    **child = *root;
    (*child)->index = empty.index;
    *root = empty;
    root->index = 0;
    return model;
}

static void place(kw_part *parent, const kw_part *part, kw_transform by) {
    assert_true(KW_PUSH(&parent->instances, (kw_instance){.part = part, .transform = by}));
}

TEST(every_kind_of_face_has_its_closed_form) {
    for (const specimen *s = SPECIMENS; s < SPECIMENS + SPECIMEN_COUNT; s++) {
        print_message("%s\n", s->name);
        kw_measures *measures = measured(specimen_draft(s->name));
        const kw_part_measures *whole = kw_measures_part(measures, 0);
        assert_int_equal(kw_measures_note_count(measures), 0);
        assert_near(whole->area, s->area, EXACT * s->area);
        assert_box(measures, s->box.low, s->box.high);
        if (s->volume > 0) {
            assert_near(whole->volume, s->volume, EXACT * s->volume);
            assert_point(whole->centroid, s->centroid, 10 * EXACT);
            assert_false(measures->own[0].solids[0].inside_out);
        } else {
            assert_true(isnan(whole->volume));
        }
        release(measures);
    }
}

TEST(a_sheet_has_the_centroid_of_its_area_and_a_perimeter) {
    kw_measures *measures = measured(specimen_draft("plate"));
    assert_point(kw_measures_part(measures, 0)->centroid, xyz(1.5, 1.5, 0), EXACT);
    assert_near(measures->own[0].faces[0].perimeter, 12 + 9 * KW_PI / 2, 1e-6);
    release(measures);
}

TEST(a_solid_turned_inside_out_keeps_its_volume_and_is_marked) {
    kw_model *model = specimen_draft("whole_torus");
    kw_model_root(model)->faces.items[0].reversed = true;
    kw_measures *measures = measured(model);
    assert_near(kw_measures_part(measures, 0)->volume, 6 * KW_PI * KW_PI, 1e-6);
    assert_true(measures->own[0].solids[0].inside_out);
    release(measures);
}

TEST(a_face_turned_against_its_neighbours_does_not_change_the_volume) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_model_root(model)->faces.items[0].reversed = true;
    kw_measures *measures = measured(model);
    assert_near(kw_measures_part(measures, 0)->volume, 20 * KW_PI, 1e-6);
    assert_false(measures->own[0].solids[0].inside_out);
    release(measures);
}

/* The wall is 0.01 inside its edges, so the solid is a thinner cylinder with two flat rims. */
TEST(a_gap_between_a_face_and_its_edges_is_closed) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    ((kw_surface *)kw_model_root(model)->faces.items[0].surface)->analytic.radius = 1.99;
    kw_measures *measures = measured(model);
    assert_near(kw_measures_part(measures, 0)->volume, 5 * KW_PI * 1.99 * 1.99, 1e-3);
    release(measures);
}

TEST(a_turned_face_is_found_even_if_it_has_edges_of_its_own) {
    kw_model *model = specimen_draft("octant");
    kw_face *round = kw_model_root(model)->faces.items;
    round->reversed = true;
    round->directed_loops = false;
    for (size_t i = 0; i < 3; i++) {
        kw_coedge *coedge = (kw_coedge *)&round->loops[0].coedges[i];
        coedge->edge = kw_arena_copy(&model->arena, coedge->edge, 1, sizeof(kw_edge));
    }
    kw_measures *measures = measured(model);
    assert_near(kw_measures_part(measures, 0)->volume, 4 * KW_PI / 3, 1e-6);
    release(measures);
}

TEST(a_void_is_taken_away_whichever_way_it_faces) {
    for (int reversed = 0; reversed < 2; reversed++) {
        kw_model *model = specimen_draft("whole_sphere");
        kw_part *root = kw_model_root(model);
        kw_transform frame = kw_frame(xyz(0.7, 0, 0), xyz(0, 0, 1), xyz(1, 0, 0));
        kw_face hollow = {.surface = kw_surface_sphere(&model->arena, &frame, 1),
                          .reversed = reversed};
        assert_true(KW_PUSH(&root->faces, hollow));
        assert_true(KW_PUSH(&root->shells, (kw_shell){-1, 1, 1, true}));
        root->solids.items[0].shell_count = 2;
        kw_measures *measures = measured(model);
        assert_near(kw_measures_part(measures, 0)->volume, 28 * KW_PI / 3, 1e-6);
        assert_point(kw_measures_part(measures, 0)->centroid, xyz(-0.1, 0, 0), EXACT);
        release(measures);
    }
}

TEST(instances_scale_and_mirror) {
    kw_part *cone;
    kw_model *model = with_child("cone_of_one_ring", &cone);
    kw_transform mirror = kw_scaling(2);
    mirror.z.z = -2;
    place(kw_model_root(model), cone, kw_identity());
    place(kw_model_root(model), cone, mirror);
    kw_measures *measures = measured(model);
    const kw_part_measures *whole = kw_measures_part(measures, 0);
    assert_near(whole->area, 5 * 24 * KW_PI, 1e-6);
    assert_near(whole->volume, 9 * 12 * KW_PI, 1e-6);
    assert_point(whole->centroid, xyz(0, 0, (1 - 8 * 2) / 9.0), EXACT);
    assert_box(measures, xyz(-6, -6, -8), xyz(6, 6, 4));
    assert_near(kw_measures_part(measures, 1)->volume, 12 * KW_PI, 1e-6);
    assert_null(kw_measures_part(measures, 2));
    release(measures);
}

TEST(a_stretched_sphere_has_the_area_of_a_spheroid) {
    kw_part *ball;
    kw_model *model = with_child("whole_sphere", &ball);
    kw_transform stretch = kw_identity();
    stretch.x.x = 2;
    place(kw_model_root(model), ball, stretch);
    kw_measures *measures = measured(model);
    double eccentricity = sqrt(3) / 2;
    assert_near(kw_measures_part(measures, 0)->area,
                8 * KW_PI * (1 + 2 * asin(eccentricity) / eccentricity), 1e-6);
    assert_near(kw_measures_part(measures, 0)->volume, 64 * KW_PI / 3, 1e-6);
    release(measures);
}

/* A torus reaches 3 sin a + 1 along a direction at an angle a to its axis. */
TEST(the_box_of_a_turned_part_is_tight) {
    static const char *const NAMES[] = {"whole_torus", "whole_spline_sphere", "cylinder_with_seam"};
    uint64_t seed = 5;
    for (int trial = 0; trial < 9; trial++) {
        kw_part *part;
        kw_model *model = with_child(NAMES[trial % 3], &part);
        kw_vec3 axis = kw_unit(xyz(random_real(&seed, -1, 1), random_real(&seed, -1, 1), 0.5));
        place(kw_model_root(model), part, kw_frame(xyz(0, 0, 0), axis, xyz(1, 2, 3)));
        kw_measures *measures = measured(model);
        double low[3], high[3], cosines[] = {axis.x, axis.y, axis.z};
        for (int k = 0; k < 3; k++) {
            double sine = sqrt(1 - cosines[k] * cosines[k]);
            double radius = trial % 3 == 0 ? 3 * sine + 1 : trial % 3 == 1 ? 2 : 2 * sine;
            double top = trial % 3 == 2 ? 5 * cosines[k] : 0;
            low[k] = kw_min(top, 0) - radius;
            high[k] = kw_max(top, 0) + radius;
        }
        assert_box(measures, kw_load3(low), kw_load3(high));
        release(measures);
    }
}

/* Rings about one point, tilted ever further from the z axis and leaning towards x. */
TEST(the_box_of_many_instances_is_that_of_the_furthest) {
    enum { COUNT = 300 };
    const double first = 0.2, last = 0.9;
    kw_part *part;
    kw_model *model = with_child("whole_torus", &part);
    for (int i = 0; i < COUNT; i++) {
        double tilt = kw_mix(first, last, i / (COUNT - 1.0));
        place(kw_model_root(model), part,
              kw_frame(xyz(0, 0, 0), xyz(sin(tilt), 0, cos(tilt)), xyz(1, 2, 3)));
    }
    kw_measures *measures = measured(model);
    kw_vec3 high = xyz(3 * cos(first) + 1, 4, 3 * sin(last) + 1);
    assert_box(measures, kw_scale(-1, high), high);
    release(measures);
}

TEST(with_no_face_the_box_is_around_the_curves) {
    kw_model *model = kw_model_create("wires", KW_FORMAT_IGES);
    kw_transform frame = kw_frame(xyz(1, 0, 0), xyz(0, 0, 1), xyz(1, 1, 0));
    kw_wire wire = {.curve = kw_curve_conic(&model->arena, KW_CURVE_ELLIPSE, &frame, 7, 1)};
    assert_true(KW_PUSH(&kw_model_root(model)->wires, wire));
    kw_measures *measures = measured(model);
    assert_box(measures, xyz(-4, -5, 0), xyz(6, 5, 0));
    assert_near(kw_measures_part(measures, 0)->area, 0, 0);
    assert_true(isnan(kw_measures_part(measures, 0)->centroid.x));
    release(measures);
}

TEST(a_face_that_cannot_be_measured_is_named_and_voids_the_volume) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_model_root(model)->faces.items[1].loop_count = 0;
    kw_measures *measures = measured(model);
    assert_int_equal(kw_measures_note_count(measures), 1);
    assert_contains(kw_measures_note(measures, 0)->message, "face 2 is not bounded");
    assert_near(kw_measures_part(measures, 0)->area, 24 * KW_PI, 1e-6);
    assert_true(isnan(kw_measures_part(measures, 0)->volume));
    release(measures);
}

TEST(threads_do_not_change_the_bits) {
    kw_model *model = specimen_model("octant");
    kw_measure_options options = kw_measure_defaults();
    options.jobs = 1;
    kw_measures *one = kw_measure_model(model, &options, NULL);
    options.jobs = 3;
    kw_measures *three = kw_measure_model(model, &options, NULL);
    assert_near(kw_measures_part(one, 0)->volume, kw_measures_part(three, 0)->volume, 0);
    assert_point(kw_measures_part(one, 0)->centroid, kw_measures_part(three, 0)->centroid, 0);
    kw_measures_free(one);
    release(three);
}

TEST(an_impossible_accuracy_is_refused) {
    kw_model *model = specimen_model("plate");
    kw_measure_options options = kw_measure_defaults();
    options.accuracy = 0;
    kw_error error;
    assert_null(kw_measure_model(model, &options, &error));
    assert_contains(error.message, "the accuracy is 0");
    kw_model_free(model);
}

TEST(a_solid_that_lacks_a_face_has_no_volume) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_model_root(model)->shells.items[0].face_count = --kw_model_root(model)->faces.count;
    kw_measures *measures = measured(model);
    assert_int_equal(kw_measures_note_count(measures), 1);
    assert_int_equal(kw_measures_note(measures, 0)->kind, KW_NOTE_WARNING);
    assert_contains(kw_measures_note(measures, 0)->message, "face 1 has an edge that meets no");
    assert_near(kw_measures_part(measures, 0)->area, 24 * KW_PI, 1e-6);
    assert_true(isnan(kw_measures_part(measures, 0)->volume));
    release(measures);
}

TEST(an_open_solid_takes_nothing_from_a_closed_one) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_model_root(model)->shells.items[0].face_count--;
    sketch_box(model, xyz(1, 2, 3));
    kw_measures *measures = measured(model);
    assert_int_equal(kw_measures_note_count(measures), 1);
    assert_near(kw_measures_part(measures, 0)->volume, 6, 1e-9);
    release(measures);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_face_has_its_closed_form),
        cmocka_unit_test(a_sheet_has_the_centroid_of_its_area_and_a_perimeter),
        cmocka_unit_test(a_solid_turned_inside_out_keeps_its_volume_and_is_marked),
        cmocka_unit_test(a_face_turned_against_its_neighbours_does_not_change_the_volume),
        cmocka_unit_test(a_gap_between_a_face_and_its_edges_is_closed),
        cmocka_unit_test(a_turned_face_is_found_even_if_it_has_edges_of_its_own),
        cmocka_unit_test(a_void_is_taken_away_whichever_way_it_faces),
        cmocka_unit_test(instances_scale_and_mirror),
        cmocka_unit_test(a_stretched_sphere_has_the_area_of_a_spheroid),
        cmocka_unit_test(the_box_of_a_turned_part_is_tight),
        cmocka_unit_test(the_box_of_many_instances_is_that_of_the_furthest),
        cmocka_unit_test(with_no_face_the_box_is_around_the_curves),
        cmocka_unit_test(a_face_that_cannot_be_measured_is_named_and_voids_the_volume),
        cmocka_unit_test(threads_do_not_change_the_bits),
        cmocka_unit_test(an_impossible_accuracy_is_refused),
        cmocka_unit_test(a_solid_that_lacks_a_face_has_no_volume),
        cmocka_unit_test(an_open_solid_takes_nothing_from_a_closed_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
