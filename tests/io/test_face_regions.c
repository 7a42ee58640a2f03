/* Faces whose files leave the region to be worked out, by their areas. */
#include "tests/support/iges_text.h"
#include "tests/support/step_text.h"

#include <knotwise/measure.h>

/* (10u, 10v, 0), without its range */
#define SQUARE "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,10,0,0,0,10,0,10,10,0"
#define Z_AXIS "110,0,0,0,0,0,1"
#define INTO_XZ "124,1,0,0,0,0,0,-1,0,0,1,0,0"
#define WHOLE_TURN "0,6.283185307179586"

static kw_part_measures measured(const kw_model *model) {
    kw_measures *measures = kw_measure_model(model, NULL, NULL);
    assert_non_null(measures);
    assert_int_equal(kw_measures_note_count(measures), 0);
    kw_part_measures whole = *kw_measures_part(measures, 0);
    kw_measures_free(measures);
    return whole;
}

static void assert_area(kw_model *model, double area) {
    assert_near(measured(model).area, area, 1e-7 * area);
    kw_model_free(model);
}

/* #1 is a placement in the xz plane, #2 the profile and #3 its revolution about z. */
static void add_revolved(double centre, const char *type, const char *sizes) {
    step_add("#1=AXIS2_PLACEMENT_3D('',#4,#5,#911);#5=DIRECTION('',(0.,-1.,0.));");
    step_add("#4=CARTESIAN_POINT('',(%g,0.,0.));#2=%s('',#1,%s);", centre, type, sizes);
    step_add("#3=SURFACE_OF_REVOLUTION('',#2,#6);#6=AXIS1_PLACEMENT('',#910,#913);");
}

/* Instance `id` is a vertex; it uses id + 1. */
static void add_vertex(int id, kw_vec3 at) {
    step_add("#%d=VERTEX_POINT('',#%d);#%d=CARTESIAN_POINT('',(%g,%g,%g));", id, id + 1, id + 1,
             at.x, at.y, at.z);
}

/* Reads a face of #3 whose loop has these edges. */
static kw_part_measures face_bounded_by(const char *edges, bool same_sense) {
    step_add("#7=EDGE_LOOP('',(%s));#8=FACE_BOUND('',#7,.T.);", edges);
    step_add("#9=ADVANCED_FACE('',(#8),#3,.%c.);", same_sense ? 'T' : 'F');
    return measured(step_read_clean());
}

TEST(a_seam_picks_the_apple_or_the_lemon_of_a_circle) {
    for (int apple = 0; apple < 2; apple++) {
        add_revolved(3, "CIRCLE", "5.");
        add_vertex(10, xyz(0, 0, -4));
        add_vertex(12, xyz(0, 0, 4));
        step_add("#14=EDGE_CURVE('',#10,#12,#2,.%c.);", apple ? 'T' : 'F');
        step_add("#15=ORIENTED_EDGE('',*,*,#14,.T.);#16=ORIENTED_EDGE('',*,*,#14,.F.);");

        /* By Pappus, from the arc's angle and its chord of 8. */
        double arc = 2 * acos(apple ? -0.6 : 0.6), area = 10 * KW_PI * (8 + (apple ? 3 : -3) * arc);
        assert_near(face_bounded_by("#15,#16", true).area, area, 1e-5);
    }
}

TEST(a_dome_ends_where_its_parabola_crosses_the_axis) {
    step_add("#1=AXIS2_PLACEMENT_3D('',#910,#912,#913);#2=PARABOLA('',#1,1.);");
    step_add("#3=SURFACE_OF_REVOLUTION('',#2,#6);#6=AXIS1_PLACEMENT('',#910,#913);");
    add_vertex(10, xyz(4, 0, 4));
    step_add_placement(12, xyz(0, 0, 4), 911);
    step_add("#14=CIRCLE('',#12,4.);#15=EDGE_CURVE('',#10,#10,#14,.T.);");
    step_add("#16=ORIENTED_EDGE('',*,*,#15,.T.);");

    assert_near(face_bounded_by("#16", true).area, 8 * KW_PI / 3 * (pow(5, 1.5) - 1), 1e-6);
}

/* The loop runs round the north pole, which is the face whichever way that faces. */
TEST(a_whole_ellipse_sweeps_its_dome_once) {
    for (int outward = 0; outward < 2; outward++) {
        add_revolved(0, "ELLIPSE", "5.,3.");
        add_vertex(10, xyz(5, 0, 0));
        step_add("#14=CIRCLE('',#914,5.);#15=EDGE_CURVE('',#10,#10,#14,.T.);");
        step_add("#16=ORIENTED_EDGE('',*,*,#15,.%c.);", outward ? 'T' : 'F');

        kw_part_measures dome = face_bounded_by("#16", outward);
        assert_near(dome.area, KW_PI * (25 + 9 / 0.8 * atanh(0.8)), 1e-6);
        assert_true(dome.centroid.z > 0);
    }
}

TEST(a_loop_may_leave_the_range_that_its_spline_states) {
    assert_area(IGES(SQUARE ",0.5,1,0,1", "100,0,5,5,9,5,9,5", "142,0,1,0,3,2", "144,1,1,0,5"),
                16 * KW_PI);
}

TEST(a_hole_with_no_curves_cuts_nothing) {
    kw_model *model = IGES(SQUARE, "142,0,1,0,0,2", "144,1,0,1,0,3");

    assert_int_equal(note_saying(model, "hole has no curves")->kind, KW_NOTE_WARNING);
    assert_area(model, 100);
}

TEST(both_seams_of_a_torus_in_any_order_bound_all_of_it) {
    assert_area(IGES(Z_AXIS, INTO_XZ, "matrix=3|100,0,7,0,9,0,9,0", "120,1,5," WHOLE_TURN,
                     "100,0,0,0,9,0,9,0", "form=1|124,1,0,0,0,0,-1,0,0,0,0,1,0",
                     "matrix=11|100,0,0,0,9,0,9,0", "124,1,0,0,0,0,0,1,0,0,-1,0,0",
                     "matrix=15|100,0,7,0,9,0,9,0", "102,4,9,13,5,17", "142,0,7,0,19,2",
                     "144,7,1,0,21"),
                4 * KW_PI * KW_PI * 7 * 2);
}

/* The loop goes up one side of the missing octant, down the seam and back, and down the other. */
TEST(a_loop_of_no_direction_goes_at_most_once_round_a_pole) {
    const char *const spheres[] = {"120,1,5," WHOLE_TURN, "120,31,5," WHOLE_TURN};
    for (size_t i = 0; i < KW_COUNT_OF(spheres); i++)
        assert_area(IGES(Z_AXIS, INTO_XZ, "matrix=3|100,0,0,0,0,-2,0,2", spheres[i],
                         "124,-1,0,0,0,0,0,1,0,0,1,0,0", "matrix=9|100,0,0,0,2,0,0,2",
                         "124,1,0,0,0,0,0,1,0,0,-1,0,0", "matrix=13|100,0,0,0,0,-2,0,2",
                         "124,0,0,1,0,0,-1,0,0,1,0,0,0", "matrix=17|100,0,0,0,2,0,0,2",
                         "matrix=23|100,0,0,0,2,0,0,2", "124,0,-1,0,0,-1,0,0,0,0,0,-1,0",
                         "102,5,11,15,5,19,21", "142,0,7,0,25,2", "144,7,1,0,27",
                         "110,0,0,1,0,0,0"),
                    7.0 / 8 * 16 * KW_PI);
}

/* The cone has radius 3 and height 4, and the pole's pcurve is at its slant height. */
TEST(a_poles_pcurve_counts_only_if_it_is_at_the_pole) {
    assert_area(IGES("116,0,0,0", "123,0,0,-1", "123,1,0,0", "form=1|194,1,3,3,36.86989764584402,5",
                     "502,2,3,0,0,0,0,4", "110,3,0,0,0,0,4", "100,0,0,0,3,0,3,0",
                     "504,2,11,9,1,9,2,13,9,1,9,1", "110,-360,-5,0,0,-5,0",
                     "508,4,1,9,2,0,1,0,17,0,15,1,0,0,0,15,2,1,0,0,15,1,1,0", "510,7,1,1,19"),
                15 * KW_PI);
}

/* A quarter of a cylinder of radius 2 and height 3. The pcurve of its foot starts a turn too high.
 */
TEST(a_pcurve_that_starts_in_the_wrong_period_gives_way_to_its_edge) {
    const char *foot = "126,2,1,0,0,1,0,0,0,0.02,1,1,1,1,1,0,6.283185307179586,0,0,0.0314,0,0,"
                       "1.5707963267948966,0,0,1";
    assert_area(IGES(Z_AXIS, "110,2,0,0,2,0,3", "120,1,3," WHOLE_TURN, "100,0,0,0,2,0,0,2",
                     "110,0,2,0,0,2,3", "matrix=13|100,-3,0,0,2,0,0,2",
                     "124,0,1,0,0,1,0,0,0,0,0,-1,0", "110,2,0,3,2,0,0", foot,
                     "141,1,2,5,4,7,1,1,17,9,1,0,11,1,0,15,1,0", "143,1,5,1,19"),
                3 * KW_PI);
}

TEST(a_pole_whose_angle_is_rounded_is_still_a_pole) {
    kw_model *model =
        IGES(Z_AXIS, "124,0,1,0,0,0,0,1,0,1,0,0,0", "matrix=3|100,0,0,0,50,0,-50,0",
             "120,1,5," WHOLE_TURN, "502,2,0,0,50,0,0,-50", "504,1,5,9,1,9,2",
             "110,3.1416,0,0,3.1416,6.2832,0", "110,0,6.2832,0,0,0,0",
             "508,4,0,11,1,1,0,1,9,2,1,1,0,13,0,11,1,0,0,1,9,1,1,1,0,15", "510,7,1,1,17");

    assert_near(measured(model).area, 1e4 * KW_PI, 0.3);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seam_picks_the_apple_or_the_lemon_of_a_circle),
        cmocka_unit_test(a_dome_ends_where_its_parabola_crosses_the_axis),
        cmocka_unit_test(a_whole_ellipse_sweeps_its_dome_once),
        cmocka_unit_test(a_loop_may_leave_the_range_that_its_spline_states),
        cmocka_unit_test(a_hole_with_no_curves_cuts_nothing),
        cmocka_unit_test(both_seams_of_a_torus_in_any_order_bound_all_of_it),
        cmocka_unit_test(a_loop_of_no_direction_goes_at_most_once_round_a_pole),
        cmocka_unit_test(a_poles_pcurve_counts_only_if_it_is_at_the_pole),
        cmocka_unit_test(a_pcurve_that_starts_in_the_wrong_period_gives_way_to_its_edge),
        cmocka_unit_test(a_pole_whose_angle_is_rounded_is_still_a_pole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
