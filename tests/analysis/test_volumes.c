#include <knotwise/audit.h>

#include "tests/support/sketch.h"

/* A box with two spans in u, its directions turned round `turn` times. */
static kw_spline *add_brick(kw_model *model, kw_vec3 low, kw_vec3 size, int turn) {
    kw_axis axes[] = {sketch_axis(model, 1, 2), sketch_axis(model, 1, 1), sketch_axis(model, 1, 1)};
    kw_vec3 net[12];
    for (int n = 0; n < 12; n++) {
        int i = n % 3, j = n / 3 % 2, k = n / 6;
        double share[] = {i / 2.0, j, k};
        net[n] = kw_add(low, xyz(size.x * share[turn % 3], size.y * share[(turn + 1) % 3],
                                 size.z * share[(turn + 2) % 3]));
    }
    return sketch_volume(model, axes, net, NULL);
}

static kw_audit *audit_of(kw_model *model) {
    kw_audit_options options = kw_audit_defaults();
    options.join_distance = 0.1;
    kw_audit *audit = kw_audit_model(sketch_finish(model), &options, NULL);
    assert_non_null(audit);
    return audit;
}

static void end(kw_audit *audit, kw_model *model) {
    kw_audit_free(audit);
    kw_model_free(model);
}

TEST(knot_plane_shows_a_crease_at_one_corner) {
    kw_model *model = sketch_start();
    add_brick(model, xyz(0, 0, 0), xyz(20, 10, 10), 0);
    add_brick(model, xyz(0, 50, 0), xyz(20, 10, 10), 0)->points[3 * 11 + 2] +=
        10 * tan(3 * KW_DEGREE);
    kw_audit *audit = audit_of(model);
    assert_int_equal(kw_audit_knot_count(audit), 2);
    const kw_knot *flat = kw_audit_knot(audit, 0), *bent = kw_audit_knot(audit, 1);
    assert_true(flat->used && flat->directions == 3 && flat->c == 1 && flat->continuity.g == 3);
    assert_int_equal(bent->c, 0);
    assert_near(bent->continuity.angle.value, 3, 1e-12);
    assert_point(bent->point, xyz(10, 60, 10), 1e-12);
    assert_int_equal(kw_audit_joint_count(audit) + kw_audit_jacobian_fault_count(audit), 0);
    end(audit, model);
}

TEST(ring_has_a_seam_and_is_c1_only_through_its_weights) {
    kw_model *model = sketch_start();
    const kw_spline *circle = sketch_circle(model, 1)->spline;
    model->entities.items[0].parametric = true;
    kw_vec3 net[36];
    double weights[36];
    for (int n = 0; n < 36; n++) {
        int around = n / 2 % 9;
        net[n] = kw_scale(3 + n % 2, kw_load3(circle->points + 3 * around));
        net[n].z = n < 18 ? 0 : 5;
        weights[n] = circle->weights[around];
    }
    kw_axis line = sketch_axis(model, 1, 1);
    sketch_volume(model, (kw_axis[]){line, circle->axes[0], line}, net, weights);
    kw_audit *audit = audit_of(model);
    assert_int_equal(kw_audit_knot_count(audit), 4);
    for (size_t i = 0; i < 4; i++) {
        const kw_knot *knot = kw_audit_knot(audit, i);
        assert_true(knot->direction == 1 && knot->seam == (i == 0));
        assert_int_equal(knot->c, 1);
        assert_int_equal(knot->continuity.g, 3);
    }
    assert_int_equal(kw_audit_jacobian_fault_count(audit), 0);
    end(audit, model);
}

TEST(sides_are_paired_whatever_their_directions_and_sizes) {
    kw_model *model = sketch_start();
    add_brick(model, xyz(0, 0, 0), xyz(10, 10, 10), 0);
    add_brick(model, xyz(10, 0, 0), xyz(10, 10, 10), 1);
    add_brick(model, xyz(-5.03, 6, 2), xyz(5, 8, 4), 2);
    add_brick(model, xyz(20, 10, 0), xyz(10, 10, 10), 0);
    kw_audit *audit = audit_of(model);
    assert_int_equal(kw_audit_joint_count(audit), 2);
    for (size_t i = 0; i < 2; i++) {
        const kw_joint *joint = kw_audit_joint(audit, i);
        assert_true(joint->kind == KW_JOINT_VOLUMES && joint->ids[0] == 1);
        assert_true(isnan(joint->length));
        assert_near(joint->continuity.gap.value, joint->ids[1] == 2 ? 0 : 0.03, 1e-9);
        assert_int_equal(joint->continuity.g, joint->ids[1] == 2 ? 3 : KW_ORDER_GAP);
    }
    end(audit, model);
}

TEST(jacobian_faults_are_told_apart) {
    kw_model *model = sketch_start();
    add_brick(model, xyz(0, 0, 0), xyz(2, 3, -4), 0);
    add_brick(model, xyz(9, 0, 0), xyz(2, 3, 4), 0)->points[3 * 11 + 2] = 0;
    kw_audit *audit = audit_of(model);
    assert_int_equal(kw_audit_jacobian_fault_count(audit), 2);
    assert_int_equal(kw_audit_jacobian_fault(audit, 0)->kind, KW_JACOBIAN_LEFT_HANDED);
    assert_near(kw_audit_jacobian_fault(audit, 0)->least, -24, 1e-12);
    assert_int_equal(kw_audit_jacobian_fault(audit, 1)->kind, KW_JACOBIAN_VANISHES);
    assert_point(kw_audit_jacobian_fault(audit, 1)->point, xyz(11, 3, 0), 1e-12);
    end(audit, model);
}

TEST(fold_between_samples_is_found) {
    /* dx/du = (u - 0.41)^2 - 0.0001, which is negative only from 0.40 to 0.42. */
    double c = 0.41 * 0.41 - 0.0001;
    double x[] = {0, c / 3, (2 * c - 0.41) / 3, c - 0.41 + 1.0 / 3};
    kw_model *model = sketch_start();
    kw_vec3 net[16];
    for (int n = 0; n < 16; n++)
        net[n] = xyz(x[n % 4], n & 4 ? 1 : 0, n & 8 ? 1 : 0);
    kw_axis line = sketch_axis(model, 1, 1);
    sketch_volume(model, (kw_axis[]){sketch_axis(model, 3, 1), line, line}, net, NULL);
    kw_audit *audit = audit_of(model);
    const kw_jacobian_fault *fault = kw_audit_jacobian_fault(audit, 0);
    assert_non_null(fault);
    assert_int_equal(fault->kind, KW_JACOBIAN_FOLDED);
    assert_near(fault->least, -0.0001, 1e-10);
    assert_near(fault->at[0], 0.41, 1e-5);
    end(audit, model);
}

TEST(the_default_join_distance_suits_the_size_of_volumes) {
    kw_model *model = sketch_start();
    add_brick(model, xyz(0, 0, 0), xyz(1000, 1000, 1000), 0);
    add_brick(model, xyz(1000.1, 0, 0), xyz(1000, 1000, 1000), 0);
    kw_audit *audit = kw_audit_model(sketch_finish(model), NULL, NULL);
    assert_int_equal(kw_audit_joint_count(audit), 1);
    assert_near(kw_audit_joint(audit, 0)->continuity.gap.value, 0.1, 1e-9);
    end(audit, model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(knot_plane_shows_a_crease_at_one_corner),
        cmocka_unit_test(ring_has_a_seam_and_is_c1_only_through_its_weights),
        cmocka_unit_test(sides_are_paired_whatever_their_directions_and_sizes),
        cmocka_unit_test(jacobian_faults_are_told_apart),
        cmocka_unit_test(fold_between_samples_is_found),
        cmocka_unit_test(the_default_join_distance_suits_the_size_of_volumes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
