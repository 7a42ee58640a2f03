/* Every kind of curve, surface and boundary keeps its shape in STEP and in both forms of IGES. */
#include "tests/support/trip.h"

#include <knotwise/shapes.h>

#include "geom/model/volume.h"
#include "tests/support/brep.h"
#include "tests/support/command.h"
#include "tests/support/sketch.h"
#include "tests/support/specimens.h"

enum { STEP, IGES_SOLIDS, IGES_FACES, TARGETS };

static trip trip_to(const kw_model *model, int target) {
    kw_write_options options = kw_write_defaults();
    options.iges_faces = target == IGES_FACES;
    return take_trip(model, target == STEP ? "a.stp" : "a.igs", &options);
}

static void assert_survives(kw_model *model, double tolerance) {
    sketch_finish(model);
    for (int target = 0; target < TARGETS; target++) {
        trip back = trip_to(model, target);
        assert_near(worst_error(&back.changes), 0, tolerance);
        assert_same_shape(model, back.model, 2 * tolerance);
        end_trip(&back);
    }
    kw_model_free(model);
}

TEST(specimens_keep_their_area_and_volume) {
    for (const specimen *s = SPECIMENS; s < SPECIMENS + SPECIMEN_COUNT; s++) {
        kw_model *model = specimen_model(s->name);
        for (int target = 0; target < TARGETS; target++) {
            trip back = trip_to(model, target);
            kw_part_measures got = measures_of(back.model);
            bool solid = s->volume > 0 && target != IGES_FACES;
            if (!(fabs(got.area - s->area) <= 1e-6 * s->area) ||
                (solid && !(fabs(got.volume - s->volume) <= 1e-6 * s->volume)))
                fail_msg("%s in target %d: area %.9g, not %.9g; volume %.9g, not %.9g", s->name,
                         target, got.area, s->area, got.volume, s->volume);
            assert_solids_close(back.model);
            end_trip(&back);
        }
        kw_model_free(model);
    }
}

static kw_curve *over(kw_curve *curve, double low, double high) {
    assert_non_null(curve);
    curve->range = (kw_interval){low, high};
    return curve;
}

static kw_transform tilted(double x) {
    return kw_frame(xyz(x, 2, 3), xyz(1, 2, 2), xyz(0, 1, 0));
}

static kw_curve *conic(kw_model *model, kw_curve_kind kind, double x, double a, double b) {
    kw_transform frame = tilted(x);
    return kw_curve_conic(&model->arena, kind, &frame, a, b);
}

static kw_curve *wave(kw_model *model) {
    return sketch_curve(model, AXIS(3, 0, 0, 0, 0, 1, 2, 2, 2, 2),
                        POINTS({4, 0, 0}, {6, 0, 1}, {3, 0, 3}, {5, 0, 5}, {4, 0, 7}), NULL);
}

TEST(wires_of_every_exact_kind_are_exact) {
    kw_model *model = sketch_start();
    kw_arena *arena = &model->arena;
    const kw_curve *arc = over(conic(model, KW_CURVE_CIRCLE, 0, 2, 2), 5, 8),
                   *ring = sketch_circle(model, 30);
    const kw_curve *wires[] = {
        arc,
        over(conic(model, KW_CURVE_CIRCLE, 10, 2, 2), 1, 1 + KW_TURN),
        kw_curve_trimmed(arena, conic(model, KW_CURVE_ELLIPSE, 20, 2, 3), 1, -2),
        over(conic(model, KW_CURVE_HYPERBOLA, 30, 2, 3), -0.5, 1),
        over(conic(model, KW_CURVE_SECANT_HYPERBOLA, 40, -2, 3), -1, 0.5),
        over(conic(model, KW_CURVE_PARABOLA, 50, -2, 3), -1, 0.5),
        over(kw_curve_line(arena, xyz(60, 0, 0), xyz(1, 2, 3)), -1, 2),
        kw_curve_trimmed(arena, ring, ring->range.high - 0.1 * ring->period,
                         ring->range.high + 0.3 * ring->period),
        kw_curve_composite(arena,
                           (const kw_curve *[]){kw_curve_segment(arena, xyz(0, 0, 9),
                                                                 kw_curve_point(wave(model), 1.5)),
                                                kw_curve_trimmed(arena, wave(model), 1.5, 0.25)},
                           2),
        sketch_curve(model, AXIS(1, 0, 0, 1, 1, 2, 2),
                     POINTS({70, 0, 0}, {71, 0, 0}, {71, 1, 0}, {72, 2, 0}), NULL),
    };
    for (size_t i = 0; i < KW_COUNT_OF(wires); i++)
        sketch_wire(model, wires[i]);
    assert_survives(model, 1e-9);
}

TEST(an_offset_curve_is_fitted_and_says_so) {
    kw_model *model = sketch_start();
    sketch_wire(model, kw_curve_offset(&model->arena, wave(model), xyz(0, 1, 0), 0.3));
    trip back = trip_to(sketch_finish(model), STEP);
    assert_true(has_change(&back.changes, KW_CHANGE_APPROXIMATED, "offset curve"));
    assert_same_shape(model, back.model, 1.5 * worst_error(&back.changes));
    end_trip(&back);
    assert_survives(model, 1e-6);
}

static void add_patch(kw_model *model, const kw_surface *surface, kw_interval u, kw_interval v) {
    sketch_trimmed(
        model, surface,
        POINTS({u.low, v.low, 0}, {u.high, v.low, 0}, {u.high, v.high, 0}, {u.low, v.high, 0}), 4);
}

TEST(swept_offset_and_unusual_analytic_surfaces_keep_their_shape) {
    for (int i = 0; i < 12; i++) {
        kw_model *model = sketch_start();
        kw_arena *arena = &model->arena;
        kw_transform frame = tilted(0);
        kw_vec3 origin = {0, 0, 0}, up = {0, 0, 1};
        const kw_curve *line = kw_curve_segment(arena, xyz(3, 0, 5), xyz(1, 0, 1));
        const kw_surface *bent =
            sketch_swept(model, AXIS(2, 0, 0, 0, 2, 2, 2), POINTS({0, 0, 0}, {3, 0, 2}, {6, 0, 0}),
                         NULL, xyz(0, 5, 1));
        const kw_surface *surfaces[] = {
            kw_surface_cone(arena, &frame, 3, -0.5),
            kw_surface_cone(arena, &frame, -0.05, 2),
            kw_surface_torus(arena, &frame, -5, 2),
            kw_surface_torus(arena, &frame, 1, 3),
            kw_surface_torus(arena, &frame, -1, 3),
            kw_surface_revolution(arena, wave(model), origin, up),
            kw_surface_revolution(arena, line, origin, up),
            kw_surface_revolution(
                arena, kw_curve_trimmed(arena, conic(model, KW_CURVE_ELLIPSE, 9, 1, 2), 2, 0),
                origin, up),
            kw_surface_extrusion(arena, wave(model), xyz(1, 3, 0)),
            kw_surface_ruled(arena, wave(model),
                             kw_curve_segment(arena, xyz(4, 5, 0), xyz(4, 5, 7))),
            kw_surface_offset(arena, bent, 0.5),
            kw_surface_offset(arena, kw_surface_cone(arena, &frame, 3, -0.5), 0.5),
        };
        add_patch(model, surfaces[i], (kw_interval){0.2, 0.9}, (kw_interval){0.1, 0.8});
        assert_survives(model, 1e-6);
    }
}

TEST(revolved_lines_and_arcs_get_their_names_in_step) {
    kw_model *model = sketch_start();
    kw_arena *arena = &model->arena;
    kw_transform centred = kw_frame(xyz(0, 0, 20), xyz(1, 0, 0), xyz(0, 0, 1)),
                 aside = kw_frame(xyz(9, 0, 0), xyz(0, -1, 0), xyz(0, 0, 1));
    const kw_curve *profiles[] = {
        kw_curve_segment(arena, xyz(0, 3, 5), xyz(0, 3, 1)),
        kw_curve_segment(arena, xyz(2, 0, 9), xyz(0, 0, 12)),
        over(kw_curve_conic(arena, KW_CURVE_CIRCLE, &centred, 4, 4), 0, KW_PI),
        over(kw_curve_conic(arena, KW_CURVE_CIRCLE, &aside, 2, 2), 1, 3)};
    for (size_t i = 0; i < KW_COUNT_OF(profiles); i++)
        sketch_face(model, kw_surface_revolution(arena, profiles[i], xyz(0, 0, 0), xyz(0, 0, 1)));
    trip back = trip_to(sketch_finish(model), STEP);
    const char *names[] = {"=CYLINDRICAL_SURFACE(", "=CONICAL_SURFACE(", "=SPHERICAL_SURFACE(",
                           "=TOROIDAL_SURFACE("};
    for (size_t i = 0; i < KW_COUNT_OF(names); i++)
        assert_int_equal(count_of(back.text, names[i]), 1);
    end_trip(&back);
    assert_survives(model, 1e-9);
}

TEST(a_face_across_the_seam_of_a_closed_spline_stays_whole) {
    kw_model *model = sketch_start();
    kw_spline *tube = kw_make_cylinder(NULL, 2, 5, NULL);
    add_patch(model, kw_surface_spline(&model->arena, kw_spline_clone(&model->arena, tube)),
              (kw_interval){5, 8}, (kw_interval){0.2, 0.9});
    kw_spline_free(tube);
    assert_survives(model, 1e-6);
}

TEST(a_gap_in_a_boundary_is_closed_and_listed) {
    kw_model *model = sketch_start();
    kw_transform frame = tilted(0);
    const kw_vec3 at[] = {{0, 0, 0}, {5, 0, 0}, {0, 5, 0}, {0, 0.004, 0}};
    kw_coedge sides[3];
    for (size_t i = 0; i < 3; i++)
        sides[i] = (kw_coedge){.pcurve = kw_curve_segment(&model->arena, at[i], at[i + 1])};
    kw_loop loop = brep_loop(model, sides, 3, true);
    brep_face(model, kw_model_root(model), kw_surface_plane(&model->arena, &frame), false, &loop,
              1);
    trip back = trip_to(sketch_finish(model), STEP);
    assert_int_equal(count_of(back.text, "=VERTEX_POINT("), 3);
    assert_near(worst_error(&back.changes), 0.004, 1e-12);
    assert_contains(back.text, "LENGTH_MEASURE(0.01)");
    end_trip(&back);
    kw_model_free(model);
}

TEST(a_void_stays_a_void) {
    static const lathe_step OUTER[] = {{.z = -5}, {.r = 5, .z = -5}, {.r = 5, .z = 5}, {.z = 5}};
    static const lathe_step HOLLOW[] = {{.z = 1}, {.r = 2, .z = 1}, {.r = 2, .z = -1}, {.z = -1}};
    kw_model *model = sketch_start();
    for (int i = 0; i < 2; i++) {
        brep_lathe(model, kw_model_root(model), i ? HOLLOW : OUTER, 4);
        brep_shell(kw_model_root(model), true);
    }
    brep_solid(kw_model_root(model), (kw_label){0});
    for (int target = STEP; target <= IGES_SOLIDS; target++) {
        trip back = trip_to(sketch_finish(model), target);
        assert_int_equal(back.model->facts.solids, 1);
        assert_near(measures_of(back.model).volume, KW_PI * (250 - 8), 1e-6);
        assert_int_equal(kw_changes_count(&back.changes), 0);
        end_trip(&back);
    }
    kw_model_free(model);
}

TEST(a_spline_volume_becomes_a_closed_solid) {
    kw_model *model = sketch_start();
    kw_spline *box = kw_make_solid_box(NULL, xyz(2, 3, 4), NULL);
    assert_true(kw_part_add_volume(&model->arena, kw_model_root(model), 1,
                                   kw_spline_clone(&model->arena, box)));
    kw_spline_free(box);
    trip back = trip_to(sketch_finish(model), STEP);
    assert_int_equal(count_of(back.text, "=EDGE_CURVE("), 12);
    assert_int_equal(count_of(back.text, "=VERTEX_POINT("), 8);
    assert_solids_close(back.model);
    assert_near(measures_of(back.model).volume, 24, 1e-9);
    assert_true(has_change(&back.changes, KW_CHANGE_DROPPED, "insides of spline volumes"));
    end_trip(&back);
    kw_model_free(model);
}

TEST(step_gets_no_knot_of_a_multiplicity_that_it_forbids) {
    kw_model *model = sketch_start();
    sketch_face(model, sketch_swept(model, AXIS(2, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2),
                                    POINTS({9, 9, 9}, {0, 0, 0}, {1, 0, 1}, {2, 0, 0}, {2, 0, 0},
                                           {3, 0, 2}, {4, 0, 0}),
                                    (double[]){1, 1, 2, 1, 4, 2, 4}, xyz(0, 5, 0)));
    trip back = trip_to(sketch_finish(model), STEP);
    const kw_spline *spline = kw_model_root(back.model)->faces.items[0].surface->spline;
    assert_int_equal(kw_axis_multiplicity(&spline->axes[0], 0), 3);
    assert_int_equal(kw_axis_multiplicity(&spline->axes[0], 1), 2);
    end_trip(&back);
    assert_survives(model, 1e-9);
}

TEST(a_break_at_either_end_of_the_domain_is_left_out) {
    kw_model *model = sketch_start();
    sketch_face(model, sketch_swept(model, AXIS(1, -1, 0, 0, 1, 1, 3),
                                    POINTS({9, 9, 9}, {0, 0, 0}, {2, 0, 0}, {7, 0, 7}), NULL,
                                    xyz(0, 5, 0)));
    trip back = trip_to(sketch_finish(model), STEP);
    assert_int_equal(kw_model_root(back.model)->faces.items[0].surface->spline->counts[0], 2);
    assert_near(measures_of(back.model).area, 10, 1e-9);
    end_trip(&back);
    assert_survives(model, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(specimens_keep_their_area_and_volume),
        cmocka_unit_test(wires_of_every_exact_kind_are_exact),
        cmocka_unit_test(an_offset_curve_is_fitted_and_says_so),
        cmocka_unit_test(swept_offset_and_unusual_analytic_surfaces_keep_their_shape),
        cmocka_unit_test(revolved_lines_and_arcs_get_their_names_in_step),
        cmocka_unit_test(a_face_across_the_seam_of_a_closed_spline_stays_whole),
        cmocka_unit_test(a_gap_in_a_boundary_is_closed_and_listed),
        cmocka_unit_test(a_void_stays_a_void),
        cmocka_unit_test(a_spline_volume_becomes_a_closed_solid),
        cmocka_unit_test(step_gets_no_knot_of_a_multiplicity_that_it_forbids),
        cmocka_unit_test(a_break_at_either_end_of_the_domain_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
