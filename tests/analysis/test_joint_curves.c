#include "tests/support/patches.h"

static const kw_curve *segment(kw_model *model, int64_t id, kw_vec3 from, kw_vec3 to) {
    kw_curve *curve = kw_curve_segment(&model->arena, from, to);
    assert_non_null(curve);
    curve->id = id;
    return curve;
}

/* Leaves the origin along x and bends towards y. */
static const kw_curve *arc(kw_model *model, int64_t id, double radius) {
    kw_transform frame = kw_frame(xyz(0, radius, 0), xyz(0, 0, 1), xyz(0, -1, 0));
    kw_curve *curve = kw_curve_conic(&model->arena, KW_CURVE_CIRCLE, &frame, radius, radius);
    assert_non_null(curve);
    curve->id = id;
    curve->range = (kw_interval){0, KW_PI / 2};
    return curve;
}

TEST(wires_meet_end_to_end_whichever_way_they_run) {
    for (int backwards = 0; backwards < 2; backwards++) {
        kw_model *model = sketch_start();
        const kw_vec3 *ends = POINTS({-20, 0, 0}, {0, 0, 0});
        sketch_wire(model, segment(model, 1, ends[backwards], ends[!backwards]));
        sketch_wire(model, arc(model, 2, 8));
        kw_audit *audit = audited(model, 0);

        const kw_joint *joint = joint_between(audit, 1, 2);
        assert_int_equal(kw_audit_joint_count(audit), 1);
        assert_int_equal(joint->kind, KW_JOINT_CURVES);
        assert_int_equal(joint->continuity.g, 1);
        assert_near(joint->continuity.curvature.value, 0.125, 1e-12);
        audited_free(audit);
    }
}

TEST(the_members_of_a_composite_curve_meet_in_turn) {
    kw_model *model = sketch_start();
    const kw_curve *members[] = {
        segment(model, 1, xyz(0, 0, 0), xyz(10, 0, 0)),
        segment(model, 2, xyz(10, 0, 0), xyz(10, 0, 0)),
        segment(model, 3, xyz(10, 0, 0), xyz(20, 10 * tan(KW_DEGREE), 0)),
        segment(model, 4, xyz(20, 3 + 10 * tan(KW_DEGREE), 0), xyz(0, 0, 0))};
    sketch_wire(model, kw_curve_composite(&model->arena, members, 4));
    kw_audit *audit = audited(model, 0);

    assert_int_equal(kw_audit_joint_count(audit), 3);
    assert_int_equal(joint_between(audit, 1, 3)->continuity.verdict, KW_VERDICT_KINK);
    assert_near(joint_between(audit, 1, 3)->continuity.angle.value, 1, 1e-12);
    assert_near(joint_between(audit, 3, 4)->continuity.gap.value, 3, 1e-12);
    assert_int_equal(joint_between(audit, 1, 4)->continuity.verdict, KW_VERDICT_SHARP);
    audited_free(audit);
}

TEST(a_gap_joins_only_ends_that_face_each_other_and_have_nothing_nearer) {
    kw_model *model = sketch_start();
    sketch_wire(model, segment(model, 1, xyz(0, 0, 0), xyz(10, 0, 0)));
    sketch_wire(model, segment(model, 2, xyz(10.04, 0, 0), xyz(20, 0, 0)));
    sketch_wire(model, segment(model, 3, xyz(20, 0, 0), xyz(20.06, 0, 0)));
    sketch_wire(model, segment(model, 4, xyz(20.06, 0, 0), xyz(30, 0, 0)));
    sketch_wire(model, segment(model, 5, xyz(30, 0.05, 0), xyz(25, 0.05, 0)));
    kw_audit *audit = audited(model, 0.1);

    assert_int_equal(kw_audit_joint_count(audit), 3);
    assert_near(joint_between(audit, 1, 2)->continuity.gap.value, 0.04, 1e-12);
    assert_int_equal(joint_between(audit, 2, 3)->continuity.g, 3);
    assert_int_equal(joint_between(audit, 3, 4)->continuity.g, 3);
    audited_free(audit);
}

TEST(a_closed_circle_has_no_joint) {
    kw_model *model = sketch_start();
    sketch_wire(model, sketch_circle(model, 5));
    kw_audit *audit = audited(model, 0);

    assert_int_equal(kw_audit_joint_count(audit), 0);
    audited_free(audit);
}

TEST(the_profile_of_a_swept_surface_is_audited_once) {
    kw_model *model = sketch_start();
    const kw_curve *members[] = {segment(model, 1, xyz(-9, 0, 0), xyz(0, 0, 0)), arc(model, 2, 4)};
    kw_curve *profile = kw_curve_composite(&model->arena, members, 2);
    for (int i = 0; i < 2; i++) {
        kw_surface *wall = kw_surface_extrusion(&model->arena, profile, xyz(0, 0, 1));
        assert_non_null(wall);
        wall->range[1] = (kw_interval){10 * i, 10 * i + 5};
        sketch_face(model, wall);
    }
    kw_audit *audit = audited(model, 0);

    assert_near(joint_between(audit, 1, 2)->continuity.curvature.value, 0.25, 1e-12);
    kw_deviation *deviation = kw_audit_deviation(audit, 0, NULL);
    assert_non_null(deviation);
    assert_int_equal(kw_deviation_station_count(deviation), 1);
    kw_deviation_free(deviation);
    audited_free(audit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wires_meet_end_to_end_whichever_way_they_run),
        cmocka_unit_test(the_members_of_a_composite_curve_meet_in_turn),
        cmocka_unit_test(a_gap_joins_only_ends_that_face_each_other_and_have_nothing_nearer),
        cmocka_unit_test(a_closed_circle_has_no_joint),
        cmocka_unit_test(the_profile_of_a_swept_surface_is_audited_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
