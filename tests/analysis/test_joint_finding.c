#include "tests/support/patches.h"
#include "tests/support/specimens.h"

static void assert_counts(const kw_audit *audit, size_t joints, size_t free_edges) {
    assert_int_equal(kw_audit_joint_count(audit), joints);
    assert_int_equal(kw_audit_free_edge_count(audit), free_edges);
}

TEST(a_solid_has_a_joint_for_each_edge) {
    kw_model *model = sketch_start();
    sketch_box(model, xyz(10, 20, 30));
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 12, 0);
    double length = 0;
    for (size_t j = 0; j < 12; j++) {
        const kw_joint *joint = kw_audit_joint(audit, j);
        assert_int_equal(joint->continuity.verdict, KW_VERDICT_SHARP);
        assert_near(joint->continuity.angle.value, 90, 1e-12);
        assert_true(joint->edge >= 1000 && !joint->flipped && !kw_joint_fails(joint, 3));
        length += joint->length;
    }
    assert_near(length, 240, 1e-12);
    audited_free(audit);
}

TEST(a_solid_that_lacks_a_face_has_free_edges) {
    kw_model *model = sketch_start();
    sketch_box(model, xyz(10, 20, 30));
    kw_model_root(model)->faces.count = kw_model_root(model)->shells.items[0].face_count = 5;
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 8, 4);
    assert_near(free_length(audit), 100, 1e-12);
    assert_true(kw_audit_free_edge(audit, 0)->in_solid && kw_audit_free_edge(audit, 0)->edge > 0);
    audited_free(audit);
}

TEST(a_shell_that_only_claims_to_be_closed_is_no_solid) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 10, 10);
    patch_tile(model, 10, 0, 10, 10);
    const kw_vec3 *uneven = POINTS({20, 0, 0}, {21, 0, 0}, {50, 0, 0});
    sketch_face(model, sketch_swept(model, sketch_axis(model, 2, 1), uneven, NULL, xyz(0, 10, 0)));
    assert_true(KW_PUSH(&kw_model_root(model)->shells, (kw_shell){-1, 0, 2, true}));
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 2, 8);
    for (size_t i = 0; i < 8; i++) {
        const kw_free_edge *edge = kw_audit_free_edge(audit, i);
        assert_false(edge->in_solid);
        assert_point(edge->middle, kw_combine(0.5, edge->start, 0.5, edge->end), 1e-3);
    }
    audited_free(audit);
}

TEST(a_wrong_normal_flag_is_a_flip_and_changes_no_angle) {
    kw_model *model = sketch_start();
    sketch_polyhedron(model, POINTS({0, 0, 0}, {0, 9, 0}, {-9, 0, 0}, {9, 0, 9}),
                      (int[]){0, 1, 2, -1, 1, 0, 3, -1, -1}, false);
    kw_model_root(model)->faces.items[1].reversed = true;
    kw_audit *audit = audited(model, 0);

    assert_true(joint_between(audit, 100, 101)->flipped);
    assert_near(joint_between(audit, 100, 101)->continuity.angle.value, 45, 1e-12);
    audited_free(audit);
}

TEST(three_faces_on_one_edge_make_three_joints) {
    for (int shared = 0; shared < 2; shared++) {
        kw_model *model = sketch_start();
        const kw_vec3 *p = POINTS({0, 0, 0}, {0, 9, 0}, {-9, 0, 0}, {9, 0, 0}, {0, 0, 9});
        if (shared)
            sketch_polyhedron(model, p, (int[]){0, 1, 2, -1, 1, 0, 3, -1, 0, 1, 4, -1, -1}, false);
        for (int i = 2; !shared && i < 5; i++)
            patch_flat(model, p[0], p[1], p[i]);
        kw_audit *audit = audited(model, 0);

        assert_counts(audit, 3, shared ? 6 : 9);
        assert_near(joint_between(audit, 100, 101)->continuity.angle.value, 0, 1e-12);
        assert_near(joint_between(audit, 101, 102)->continuity.angle.value, 90, 1e-12);
        for (size_t j = 0; j < 3; j++)
            assert_true(audit->joints.items[j].crowded);
        audited_free(audit);
    }
}

TEST(rounding_does_not_decide_which_faces_of_a_crowd_are_joined) {
    uint64_t seed = 5;
    for (int trial = 0; trial < 40; trial++) {
        kw_model *model = sketch_start();
        kw_vec3 start = xyz(random_real(&seed, -9, 9), random_real(&seed, -9, 9), 0.1);
        kw_vec3 along = xyz(random_real(&seed, -1, 1), 9, random_real(&seed, -1, 1));
        patch_flat(model, start, along, xyz(-9, 0, 0));
        patch_flat(model, kw_add(start, along), kw_scale(-1, along), xyz(9, 0, 0));
        patch_flat(model, start, xyz(0, 0, 9), along);
        kw_audit *audit = audited(model, 0);

        assert_counts(audit, 3, 9);
        audited_free(audit);
    }
}

TEST(closed_specimens_have_no_free_edge_and_nothing_unknown) {
    for (size_t i = 0; i < SPECIMEN_COUNT; i++) {
        if (SPECIMENS[i].volume == 0)
            continue;
        kw_audit *audit = audited(specimen_draft(SPECIMENS[i].name), 0);

        if (kw_audit_free_edge_count(audit) > 0)
            fail_msg("%s has a free edge", SPECIMENS[i].name);
        for (size_t j = 0; j < kw_audit_joint_count(audit); j++)
            if (kw_joint_fails(kw_audit_joint(audit, j), 1))
                fail_msg("%s has a %s", SPECIMENS[i].name,
                         kw_verdict_name(kw_audit_joint(audit, j)->continuity.verdict));
        audited_free(audit);
    }
}

TEST(faces_are_paired_however_their_parameters_run) {
    for (int way = 0; way < 8; way++) {
        kw_model *model = sketch_start();
        patch_tile(model, -50, 0, 50, 40);
        kw_vec3 across = xyz(way & 1 ? -30 : 30, 0, 0), along = xyz(0, way & 2 ? -40 : 40, 0);
        kw_vec3 corner = xyz(way & 1 ? 30 : 0, way & 2 ? 40 : 0, 0);
        patch_flat(model, corner, way & 4 ? along : across, way & 4 ? across : along);
        kw_audit *audit = audited(model, 0);

        assert_counts(audit, 1, 6);
        const kw_joint *joint = joint_between(audit, 100, 101);
        assert_int_equal(joint->continuity.g, 3);
        assert_int_equal(joint->edge, -1);
        assert_int_equal(joint->flipped, (way ^ way >> 1 ^ way >> 2) & 1);
        assert_near(joint->length, 40, 1e-9);
        audited_free(audit);
    }
}

TEST(a_t_junction_and_a_partial_overlap_are_cut_where_they_end) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 100, 10);
    patch_tile(model, 0, 10, 30, 10);
    patch_tile(model, 30, 10, 90, 10);
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 3, 8);
    assert_near(joint_between(audit, 100, 101)->length, 30, 1e-9);
    assert_near(joint_between(audit, 100, 102)->length, 70, 1e-9);
    assert_near(joint_between(audit, 101, 102)->length, 10, 1e-9);
    assert_near(free_length(audit), 280, 1e-9);
    audited_free(audit);
}

TEST(faces_that_touch_at_a_corner_have_no_joint) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 10, 10);
    patch_tile(model, 10, 9.99, 10, 10);
    patch_polygon(model, POINTS({0, 0, 0}, {10, -1, 0}, {10, -10, 0}), 3);
    kw_audit *audit = audited(model, 0.1);

    assert_counts(audit, 0, 11);
    audited_free(audit);
}

TEST(a_narrow_face_is_not_reached_across) {
    for (int i = 0; i < 2; i++) {
        double width = i ? 0.05 : 0.002;
        kw_model *model = sketch_start();
        patch_tile(model, -50, 0, 50, 40);
        patch_tile(model, 0, 0, width, 40);
        patch_tile(model, width, 0, 50, 40);
        kw_audit *audit = audited(model, 0.2);

        assert_int_equal(kw_audit_joint_count(audit), 2);
        assert_near(joint_between(audit, 100, 101)->continuity.gap.value, 0, 1e-12);
        assert_near(joint_between(audit, 101, 102)->continuity.gap.value, 0, 1e-12);
        audited_free(audit);
    }
}

TEST(a_narrow_face_alone_does_not_meet_itself) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 0.05, 40);
    kw_audit *audit = audited(model, 0.2);

    assert_counts(audit, 0, 4);
    audited_free(audit);
}

static kw_audit *audit_bowed_gap(double widest) {
    kw_model *model = sketch_start();
    patch_tile(model, -50, 0, 50, 100);
    const kw_vec3 *bow = POINTS({0, 0, 0}, {2 * widest, 50, 0}, {0, 100, 0});
    sketch_face(model, sketch_swept(model, sketch_axis(model, 2, 1), bow, NULL, xyz(50, 0, 0)));
    return audited(model, 0.1);
}

TEST(a_gap_that_widens_past_the_join_distance_is_one_joint) {
    kw_audit *audit = audit_bowed_gap(0.6);

    assert_counts(audit, 1, 6);
    assert_near(joint_between(audit, 100, 101)->continuity.gap.value, 0.6, 1e-3);
    assert_near(joint_between(audit, 100, 101)->continuity.gap.point.y, 50, 1);
    audited_free(audit);
}

TEST(a_wide_opening_is_a_hole) {
    kw_audit *audit = audit_bowed_gap(5);

    assert_counts(audit, 0, 8);
    audited_free(audit);
}

TEST(a_wedge_is_a_gap_for_as_long_as_it_is_within_reach) {
    kw_model *model = sketch_start();
    patch_tile(model, -50, 0, 50, 100);
    patch_polygon(model, POINTS({0, 0, 0}, {50, 0, 0}, {50, 100, 0}, {0.25, 100, 0}), 4);
    kw_audit *audit = audited(model, 0.1);

    assert_counts(audit, 1, 8);
    assert_near(joint_between(audit, 100, 101)->length, 40, 0.05);
    assert_near(joint_between(audit, 100, 101)->continuity.gap.value, 0.1, 1e-3);
    audited_free(audit);
}

TEST(boundaries_that_part_along_a_tangent_have_no_gap) {
    kw_model *model = sketch_start();
    patch_tile(model, -50, 0, 50, 100);
    const kw_vec3 *edge = POINTS({0, 0, 0}, {0, 25, 0}, {0, 75, 0}, {30, 100, 0});
    sketch_face(model, sketch_swept(model, sketch_axis(model, 2, 2), edge, NULL, xyz(50, 0, 0)));
    kw_audit *audit = audited(model, 0.1);

    assert_int_equal(joint_between(audit, 100, 101)->continuity.verdict, KW_VERDICT_SMOOTH);
    assert_near(joint_between(audit, 100, 101)->length, 50, 1);
    audited_free(audit);
}

TEST(a_boundary_in_one_curve_is_followed_round_its_corners) {
    kw_model *model = sketch_start();
    kw_face *face = patch_polygon(model, POINTS({0, 0, 0}), 1);
    const kw_vec3 *square = POINTS({0, 0, 0}, {9, 0, 0}, {9, 9, 0}, {0, 9, 0}, {0, 0, 0});
    ((kw_coedge *)face->loops->coedges)->pcurve = kw_curve_polyline(&model->arena, square, 5);
    patch_tile(model, 9, -5, 10, 30);
    kw_audit *audit = audited(model, 0);

    assert_near(joint_between(audit, 100, 101)->length, 9, 1e-9);
    assert_near(free_length(audit), 27 + 71, 1e-9);
    audited_free(audit);
}

TEST(circles_that_start_at_different_places_are_joined_all_round) {
    kw_model *model = sketch_start();
    for (int i = 0; i < 2; i++) {
        kw_transform frame = kw_frame(xyz(0, 0, 10.0 * i), xyz(0, 0, 1), xyz(1, i, 0));
        kw_surface *tube = kw_surface_cylinder(&model->arena, &frame, 5);
        assert_non_null(tube);
        tube->range[1] = (kw_interval){0, 10};
        sketch_face(model, tube);
    }
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 2, 2);
    assert_near(kw_audit_joint(audit, 0)->length + kw_audit_joint(audit, 1)->length, 10 * KW_PI,
                1e-9);
    assert_int_equal(kw_audit_joint(audit, 0)->continuity.g, 3);
    assert_int_equal(kw_audit_joint(audit, 1)->continuity.g, 3);
    audited_free(audit);
}

TEST(a_face_meets_itself_where_it_fails_to_close) {
    for (int open = 0; open < 2; open++) {
        kw_model *model = sketch_start();
        const kw_vec3 *ring =
            POINTS({0, 0, 0}, {9, 0, 0}, {0, 9, 0}, {-9, 0, 0}, {-0.05 * open, 0, 0});
        sketch_face(model,
                    sketch_swept(model, sketch_axis(model, 1, 4), ring, NULL, xyz(0, 0, 20)));
        kw_audit *audit = audited(model, 0.1);

        assert_int_equal(kw_audit_joint_count(audit), open);
        if (open)
            assert_near(joint_between(audit, 100, 100)->continuity.gap.value, 0.05, 1e-12);
        assert_near(free_length(audit), 2 * (18 + 18 * sqrt(2) - 0.05 * open), 1e-9);
        audited_free(audit);
    }
}

TEST(a_cut_from_a_hole_to_the_outside_is_no_free_edge) {
    kw_model *model = sketch_start();
    patch_polygon(model,
                  POINTS({0, 0, 0}, {9, 0, 0}, {9, 9, 0}, {0, 9, 0}, {0, 0, 0}, {3, 3, 0},
                         {3, 6, 0}, {6, 6, 0}, {6, 3, 0}, {3, 3, 0}),
                  10);
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 0, 8);
    audited_free(audit);
}

TEST(touching_solids_and_parts_keep_to_themselves) {
    kw_model *model = sketch_start();
    kw_part *root = kw_model_root(model), *other = kw_model_add_part(model, 7);
    assert_non_null(other);
    for (size_t i = 0; i < 2; i++) {
        patch_box(model, xyz(10.0 * (double)i, 0, 0), xyz(10, 10, 10));
        assert_true(KW_PUSH(&root->shells, (kw_shell){-1, 6 * i, 6, true}));
    }
    assert_true(KW_PUSH(&other->faces, root->faces.items[0]));
    assert_true(
        KW_PUSH(&root->instances, (kw_instance){.part = other, .transform = kw_identity()}));
    kw_audit *audit = audited(model, 0);

    assert_counts(audit, 24, 4);
    assert_int_equal(kw_audit_free_edge(audit, 0)->part, 1);
    audited_free(audit);
}

TEST(the_join_distance_suits_the_size) {
    const double sizes[] = {1, 50, 400, 60000}, distances[] = {0.005, 0.05, 0.2, 30};
    for (size_t i = 0; i < KW_COUNT_OF(sizes); i++) {
        kw_model *model = sketch_start();
        patch_tile(model, 0, 0, 0.6 * sizes[i], 0.8 * sizes[i]);
        kw_audit *audit = audited(model, 0);

        assert_near(kw_audit_tolerances(audit)->join_distance, distances[i], 0);
        audited_free(audit);
    }
}

TEST(a_face_with_no_region_is_noted) {
    kw_model *model = sketch_start();
    patch_polygon(model, NULL, 0)->loop_count = 0;
    kw_audit *audit = audited(model, 0);

    assert_int_equal(kw_audit_note_count(audit), 1);
    assert_contains(kw_audit_note(audit, 0)->message, "face 100 ");
    audited_free(audit);
}

TEST(a_wall_of_bricks_gives_the_same_joints_on_any_number_of_threads) {
    enum { ROWS = 12, BRICKS = 10 };
    kw_model *model = sketch_start();
    for (int row = 0; row < ROWS; row++)
        for (int i = 0; i < BRICKS; i++)
            patch_tile(model, 20 * i + 7 * (row % 2), 5 * row, 20, 5);
    kw_audit_options options = kw_audit_defaults();
    options.jobs = 1;
    kw_audit *one = kw_audit_model(sketch_finish(model), &options, NULL);
    options.jobs = 4;
    kw_audit *many = kw_audit_model(model, &options, NULL);

    assert_true(one && many);
    assert_int_equal(one->joints.count, ROWS * (BRICKS - 1) + (ROWS - 1) * (2 * BRICKS - 1));
    assert_counts(many, one->joints.count, one->free_edges.count);
    for (size_t j = 0; j < one->joints.count; j++) {
        const kw_joint *a = kw_audit_joint(one, j), *b = kw_audit_joint(many, j);
        assert_true(a->ids[0] == b->ids[0] && a->ids[1] == b->ids[1] && a->length == b->length);
    }
    kw_audit_free(many);
    audited_free(one);
}

TEST(a_bad_tolerance_is_named) {
    kw_model *model = sketch_finish(sketch_start());
    kw_audit_options options = kw_audit_defaults();
    options.join_distance = -2;
    kw_error error;

    assert_null(kw_audit_model(model, &options, &error));
    assert_contains(error.message, "the join distance is -2");
    kw_model_free(model);
}

TEST(a_free_edge_is_as_long_as_a_narrow_bump_makes_it) {
    kw_model *model = sketch_start();
    patch_with_bump(model, 0, 0.2, 1);
    kw_audit *audit = audited(model, 0);

    /* Over the bump it is longer than two chords, and shorter than its rise, run and fall. */
    double extra = free_length(audit) - 1000;
    assert_true(extra > 2 * hypot(1, 0.1) - 0.2 && extra < 2);
    audited_free(audit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solid_has_a_joint_for_each_edge),
        cmocka_unit_test(a_solid_that_lacks_a_face_has_free_edges),
        cmocka_unit_test(a_shell_that_only_claims_to_be_closed_is_no_solid),
        cmocka_unit_test(a_wrong_normal_flag_is_a_flip_and_changes_no_angle),
        cmocka_unit_test(three_faces_on_one_edge_make_three_joints),
        cmocka_unit_test(rounding_does_not_decide_which_faces_of_a_crowd_are_joined),
        cmocka_unit_test(closed_specimens_have_no_free_edge_and_nothing_unknown),
        cmocka_unit_test(faces_are_paired_however_their_parameters_run),
        cmocka_unit_test(a_t_junction_and_a_partial_overlap_are_cut_where_they_end),
        cmocka_unit_test(faces_that_touch_at_a_corner_have_no_joint),
        cmocka_unit_test(a_narrow_face_is_not_reached_across),
        cmocka_unit_test(a_narrow_face_alone_does_not_meet_itself),
        cmocka_unit_test(a_gap_that_widens_past_the_join_distance_is_one_joint),
        cmocka_unit_test(a_wide_opening_is_a_hole),
        cmocka_unit_test(a_wedge_is_a_gap_for_as_long_as_it_is_within_reach),
        cmocka_unit_test(boundaries_that_part_along_a_tangent_have_no_gap),
        cmocka_unit_test(a_boundary_in_one_curve_is_followed_round_its_corners),
        cmocka_unit_test(circles_that_start_at_different_places_are_joined_all_round),
        cmocka_unit_test(a_face_meets_itself_where_it_fails_to_close),
        cmocka_unit_test(a_cut_from_a_hole_to_the_outside_is_no_free_edge),
        cmocka_unit_test(touching_solids_and_parts_keep_to_themselves),
        cmocka_unit_test(the_join_distance_suits_the_size),
        cmocka_unit_test(a_face_with_no_region_is_noted),
        cmocka_unit_test(a_wall_of_bricks_gives_the_same_joints_on_any_number_of_threads),
        cmocka_unit_test(a_bad_tolerance_is_named),
        cmocka_unit_test(a_free_edge_is_as_long_as_a_narrow_bump_makes_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
