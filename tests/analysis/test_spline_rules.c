#include "tests/support/rule_case.h"

static const kw_vec3 ALONG = {0, 10, 0};

static kw_vec3 raised(double degrees) {
    return xyz(20, 0, 10 * tan(degrees * KW_DEGREE));
}

static void torn(kw_model *m, double gap) {
    sketch_swept(m, AXIS(1, 0, 0, 1, 1, 2, 2),
                 POINTS({0, 0, 0}, {10, 0, 0}, {10, 0, gap}, {20, 0, gap}), NULL, ALONG);
}

static void creased(kw_model *m, double degrees) {
    sketch_swept(m, sketch_axis(m, 1, 2), POINTS({0, 0, 0}, {10, 0, 0}, raised(degrees)), NULL,
                 ALONG);
}

static void bent_wire(kw_model *m, double degrees) {
    sketch_wire(m, sketch_curve(m, sketch_axis(m, 1, 2),
                                POINTS({0, 0, 0}, {10, 0, 0}, raised(degrees)), NULL));
}

/* z = x^2 / 100, and then z = k x^2 / 2. */
static void two_parabolas(kw_model *m, double k) {
    sketch_swept(m, sketch_axis(m, 2, 2),
                 POINTS({-10, 0, 1}, {-5, 0, 0}, {5, 0, 0}, {10, 0, 50 * k}), NULL, ALONG);
}

static void of_degree(kw_model *m, double degree) {
    kw_vec3 points[13];
    for (int i = 0; i < 13; i++)
        points[i] = xyz(i, 0, 0);
    sketch_wire(m, sketch_curve(m, sketch_axis(m, (int)degree, 1), points, NULL));
}

/* A line 100 mm long, with a span of this share of it. */
static void short_span(kw_model *m, double share) {
    sketch_swept(m, AXIS(1, 0, 0, 0.5, 0.5 + share, 1, 1),
                 POINTS({0, 0, 0}, {50, 0, 0}, {50 + 100 * share, 0, 0}, {100, 0, 0}), NULL, ALONG);
}

static void short_span_trimmed_at(kw_model *m, double u) {
    short_span(m, 5e-5);
    sketch_trimmed(m, m->entities.items[0].surface,
                   POINTS({0, 0, 0}, {u, 0, 0}, {u, 1, 0}, {0, 1, 0}), 4);
}

static void weighted(kw_model *m, double weight) {
    sketch_curve(m, sketch_axis(m, 1, 1), POINTS({0, 0, 0}, {9, 0, 0}), (double[]){1, weight});
}

/* The parabola z = x^2 / (2 radius) from x = -0.3 to 0.7. */
static void parabola(kw_vec3 *points, double radius) {
    points[0] = xyz(-0.3, 0, 0.045 / radius);
    points[1] = xyz(0.2, 0, -0.105 / radius);
    points[2] = xyz(0.7, 0, 0.245 / radius);
}

static void tight_curve(kw_model *m, double radius) {
    kw_vec3 points[3];
    parabola(points, radius);
    sketch_curve(m, sketch_axis(m, 2, 1), points, NULL);
}

static void tight_surface(kw_model *m, double radius) {
    kw_vec3 points[3];
    parabola(points, radius);
    sketch_swept(m, sketch_axis(m, 2, 1), points, NULL, ALONG);
}

/* A parabola with a ripple of this height on its control points. */
static void rippled(kw_model *m, double height) {
    kw_vec3 points[9];
    for (int i = 0; i < 9; i++)
        points[i] = xyz(10 * i, 0, 0.1 * i * i + (i % 2 ? height : -height));
    sketch_swept(m, AXIS(3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12), points, NULL, ALONG);
}

static void quadrilateral(kw_model *m, kw_vec3 third, kw_vec3 fourth) {
    kw_axis line = sketch_axis(m, 1, 1);
    sketch_face(m,
                sketch_surface(m, line, line, POINTS({0, 0, 0}, {10, 0, 0}, third, fourth), NULL));
}

static void tapered(kw_model *m, double top) {
    quadrilateral(m, xyz(5, 10, 0), xyz(5 + top, 10, 0));
}

static void flat_corner(kw_model *m, double degrees) {
    quadrilateral(m, xyz(-10, 10 * tan(degrees * KW_DEGREE), 0), xyz(0, 10, 0));
}

/* Runs out and back, with the two sheets this far apart at their ends. */
static void doubled_back(kw_model *m, double apart) {
    sketch_swept(m, sketch_axis(m, 2, 1), POINTS({0, 0, 0}, {10, 0, 0}, {3, 0, apart}), NULL,
                 ALONG);
}

/* The determinant runs from 1 to `height`. */
static void wedge(kw_model *m, double height) {
    kw_axis line = sketch_axis(m, 1, 1);
    sketch_volume(m, (kw_axis[]){line, line, line},
                  POINTS({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 1}, {1, 0, height},
                         {0, 1, 1}, {1, 1, height}),
                  NULL);
}

/* Has no tangent anywhere if its length is 0. */
static void still_curve(kw_model *m, double length) {
    sketch_curve(m, sketch_axis(m, 1, 2), POINTS({0, 0, 0}, {length, 0, 0}, {2 * length, 0, 0}),
                 NULL);
}

TEST(each_rule_trips_on_its_defect_and_not_on_the_twin) {
    const rule_case cases[] = {
        {"knot-gap", torn, 0.011, 0.009, 0.011},
        {"knot-kink", creased, 0.11, 0.09, 0.11},
        {"knot-kink", creased, 4.9, 5.1, 4.9},
        {"knot-kink", creased, 4.9999, 5 - 1e-9, 4.9999},
        {"knot-crease", creased, 5.1, 4.9, 5.1},
        {"knot-crease", creased, 5 - 1e-9, 4.9999, 5},
        {"knot-curvature", two_parabolas, 0.023, 0.022, 0.003},
        {"curve-kink", bent_wire, 0.11, 0.09, 0.11},
        {"curve-corner", bent_wire, 5.1, 4.9, 5.1},
        {"high-degree", of_degree, 12, 11, 12},
        {"indistinct-knots", short_span, 9e-7, 1.1e-6, 9e-7},
        {"tiny-span", short_span, 9e-5, 1.1e-4, 0.009},
        {"tiny-span", short_span_trimmed_at, 0.6, 0.4, 0.005},
        {"removable-knots", creased, 0, 0.01, 1},
        {"bad-weights", weighted, 1100, 900, 1100},
        {"small-radius", tight_curve, 0.009, 0.011, 0.009},
        {"small-radius", tight_surface, 0.009, 0.011, 0.009},
        {"waviness", rippled, 0.1, 0.04, 3},
        {"degenerate-boundary", tapered, 0.009, 0.011, 0.009},
        {"degenerate-corner", flat_corner, 1.9, 2.1, 1.9},
        {"folded-surface", doubled_back, 0, 0.5, 180},
        {"folded-volume", wedge, -0.1, 0.1, 0.1},
        {"bad-jacobian", wedge, 0, 0.01, NAN},
        {"unmeasured", still_curve, 0, 1, NAN},
    };
    assert_rule_cases(cases, KW_COUNT_OF(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_trips_on_its_defect_and_not_on_the_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
