#include "tests/support/hinges.h"
#include "tests/support/iges_text.h"
#include "tests/support/json.h"

/* 1: the parabola (t, t^2). 3: a circle of radius 2. 5: a polyline with a corner at t = 1.
 * 7: the saddle (u, v, u v). */
static void write_shapes(void) {
    write_made("shapes.igs", IGES_TEXT("126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,0.5,0,0,1,1,0,0,1",
                                       "100,0,0,0,2,0,2,0",
                                       "126,2,1,0,0,1,0,0,0,1,2,2,1,1,1,0,0,0,1,0,0,1,3,0,0,2",
                                       "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,"
                                       "0,0,0,1,0,0,0,1,0,1,1,1,0,1,0,1"));
}

#define EVAL(...) json_of(RUN("eval", "shapes.igs", "--format", "json", __VA_ARGS__).out)

TEST(a_curve_has_every_derivative_at_every_place) {
    const json_t *eval = EVAL("--id", "1", "--at", "0", "--at=0.25", "--order", "12");
    assert_int_equal(length_at(eval, "points"), 2);
    assert_near(number_at(eval, "points/0/curvature"), 2, 1e-14);
    assert_point(point_at(eval, "points/1/derivatives/0"), xyz(0.25, 0.0625, 0), 1e-15);
    assert_point(point_at(eval, "points/1/derivatives/1"), xyz(1, 0.5, 0), 1e-15);
    assert_point(point_at(eval, "points/1/derivatives/12"), xyz(0, 0, 0), 0);
    assert_int_equal(json_object_size(value_at(eval, "points/1/derivatives")), 13);
}

TEST(a_surface_has_its_mixed_partials_and_curvatures) {
    const json_t *point = value_at(EVAL("--id", "7", "--at", "0,0"), "points/0");
    assert_int_equal(json_object_size(value_at(point, "derivatives")), 6);
    assert_point(point_at(point, "derivatives/0,1"), xyz(0, 1, 0), 0);
    assert_point(point_at(point, "derivatives/1,1"), xyz(0, 0, 1), 0);
    assert_point(point_at(point, "normal"), xyz(0, 0, 1), 1e-15);
    assert_near(number_at(point, "gaussian"), -1, 1e-14);
}

TEST(analytic_geometry_keeps_its_own_parameters) {
    const json_t *eval = EVAL("--id", "3", "--at", "1", "--order", "3");
    assert_point(point_at(eval, "points/0/derivatives/3"), xyz(2 * sin(1), -2 * cos(1), 0), 1e-15);
    assert_near(number_at(eval, "points/0/curvature"), 0.5, 1e-15);
}

TEST(the_side_picks_the_limit_at_a_knot) {
    assert_point(point_at(EVAL("--id", "5", "--at", "1"), "points/0/derivatives/1"), xyz(0, 3, 0),
                 0);
    assert_point(
        point_at(EVAL("--id", "5", "--at", "1", "--side", "left"), "points/0/derivatives/1"),
        xyz(1, 0, 0), 0);
}

TEST(the_basis_of_one_span_is_bernsteins) {
    const json_t *basis = value_at(EVAL("--id", "1", "--at", "0.25", "--basis"), "points/0/basis");
    assert_point(point_at(basis, "indices"), xyz(0, 1, 2), 0);
    assert_point(point_at(basis, "derivatives/0"), xyz(0.5625, 0.375, 0.0625), 1e-16);
    assert_point(point_at(basis, "derivatives/2"), xyz(2, -4, 2), 1e-15);
    assert_contains(RUN("eval", "shapes.igs", "--id", "1", "--at", "0.25", "--basis").out,
                    " 0.5625 ");
}

TEST(a_volume_has_its_jacobian) {
    write_box_volume("box.xml", 2);
    outcome result = RUN("eval", "box.xml", "--id", "0", "--at", "0.5,0.5,0.25", "--order", "1",
                         "--basis", "--format", "json");
    const json_t *point = value_at(json_of(result.out), "points/0");
    assert_point(point_at(point, "derivatives/0,0,1"), xyz(0, 0, 4), 1e-15);
    assert_near(number_at(point, "jacobian"), 2 * 3 * 4, 1e-14);
    /* The first function is (1 - x / 2)(1 - y / 3)(1 - z / 4). */
    assert_near(number_at(point, "basis/spatial/0,0,1/0"), -0.5 * 0.5 / 4, 1e-16);
}

static void assert_refused(outcome result, const char *message) {
    assert_exit(result, 2);
    assert_contains(result.err, message);
    assert_string_equal(result.out, "");
}

TEST(a_wrong_request_prints_nothing) {
    assert_refused(RUN("eval", "shapes.igs", "--id", "2", "--at", "0"), "has the id 2");
    assert_refused(RUN("eval", "shapes.igs", "--id", "7", "--at", "0.5"), "takes --at U,V, not");
    assert_refused(RUN("eval", "shapes.igs", "--id", "1", "--at", "0", "--at", "1.5"), "1.5");
    assert_refused(RUN("eval", "shapes.igs", "--id", "3", "--at", "0", "--basis"),
                   "needs a spline");
    assert_refused(RUN("eval", "shapes.igs", "--id", "1", "--at", "0", "--order", "33"),
                   "32 at most");
}

int main(void) {
    write_shapes();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curve_has_every_derivative_at_every_place),
        cmocka_unit_test(a_surface_has_its_mixed_partials_and_curvatures),
        cmocka_unit_test(analytic_geometry_keeps_its_own_parameters),
        cmocka_unit_test(the_side_picks_the_limit_at_a_knot),
        cmocka_unit_test(the_basis_of_one_span_is_bernsteins),
        cmocka_unit_test(a_volume_has_its_jacobian),
        cmocka_unit_test(a_wrong_request_prints_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
