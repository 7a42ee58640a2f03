#include <knotwise/audit.h>
#include <knotwise/check.h>

#include "tests/support/oracle.h"
#include "tests/support/sketch.h"

static kw_model *model_of(const kw_spline *made) {
    kw_model *model = sketch_start();
    kw_entity entity = {.id = 1, .type = "spline", .spline = kw_spline_clone(&model->arena, made)};
    if (made->dimension == 3 && made->directions == 1)
        entity.curve = kw_curve_spline(&model->arena, entity.spline);
    if (made->dimension == 3 && made->directions == 2)
        entity.surface = kw_surface_spline(&model->arena, entity.spline);
    assert_true(KW_PUSH(&model->entities, entity));
    return sketch_finish(model);
}

static void assert_matches_oracle(const kw_spline *spline, const kw_knot *knot) {
    kw_vec3 sides[2][4];
    for (kw_side side = KW_RIGHT; side <= KW_LEFT; side++)
        oracle_partials(spline, &knot->t, &side, 2, &sides[side]->x);
    kw_vec3 bends[2];
    for (int i = 0; i < 2; i++) {
        kw_vec3 first = sides[i][1];
        bends[i] =
            kw_scale(pow(kw_length(first), -4), kw_cross(kw_cross(first, sides[i][2]), first));
    }
    double size = 1 + kw_length(bends[0]) + kw_length(bends[1]);
    assert_near(knot->continuity.gap.value, kw_distance(sides[0][0], sides[1][0]), 1e-11);
    assert_near(knot->continuity.angle.value, kw_angle(sides[0][1], sides[1][1]) / KW_DEGREE, 1e-8);
    assert_near(knot->continuity.curvature.value, kw_distance(bends[0], bends[1]), 1e-9 * size);
}

TEST(random_splines_are_exactly_as_smooth_as_their_knots_promise) {
    uint64_t seed = 21;
    size_t seen = 0;
    for (int trial = 0; trial < 90; trial++) {
        int directions = trial % 15 == 0 ? 3 : trial % 3 == 0 ? 2 : 1;
        spline_recipe recipe = {directions, trial % 7 == 0 ? 1 + trial % 5 : 3,
                                directions == 3 ? 2 : 6, trial % 2, trial % 4 > 1};
        kw_spline *spline = random_spline(&seed, recipe);
        kw_model *model = model_of(spline);
        kw_audit *audit = kw_audit_model(model, NULL, NULL);
        assert_non_null(audit);
        for (size_t i = 0; i < kw_audit_knot_count(audit); i++, seen++) {
            const kw_knot *knot = kw_audit_knot(audit, i);
            assert_int_equal(knot->c, knot->guaranteed);
            if (directions == 1 && recipe.dimension == 3)
                assert_matches_oracle(spline, knot);
        }
        kw_audit_free(audit);
        kw_model_free(model);
        kw_spline_free(spline);
    }
    assert_true(seen > 100);
}

/* Squares of these overflow or vanish. */
TEST(what_arithmetic_cannot_measure_does_not_pass) {
    static const double SCALES[] = {0, 1e-300, 1e300};
    for (int trial = 0; trial < 6; trial++) {
        double s = SCALES[trial / 2];
        kw_model *model = sketch_start();
        kw_vec3 points[] = {{0, 0, 0}, {s, 0, 0}, {s, 0, s}};
        if (trial % 2)
            sketch_swept(model, sketch_axis(model, 1, 2), points, NULL, xyz(0, s, 0));
        else
            sketch_curve(model, sketch_axis(model, 1, 2), points, NULL);
        kw_check *check = kw_check_model(sketch_finish(model), NULL, NULL, NULL);
        assert_non_null(check);
        assert_false(kw_check_passed(check));
        assert_string_equal(kw_check_finding(check, 0)->rule->name, "unmeasured");
        kw_check_free(check);
        kw_model_free(model);
    }
}

TEST(least_and_greatest_degrees_are_measured) {
    enum { COUNT = KW_MAX_DEGREE + 2 };
    kw_model *model = sketch_start();
    kw_vec3 net[2 * COUNT];
    for (int n = 0; n < 2 * COUNT; n++)
        net[n] = xyz(n % COUNT, 0, n < COUNT ? 0 : 3);
    sketch_surface(model, sketch_axis(model, KW_MAX_DEGREE, 2), sketch_axis(model, 0, 2), net,
                   NULL);
    sketch_curve(model, sketch_axis(model, KW_MAX_DEGREE, 2), net, NULL);
    kw_audit *audit = kw_audit_model(sketch_finish(model), NULL, NULL);
    assert_int_equal(kw_audit_knot_count(audit), 3);
    assert_int_equal(kw_audit_knot(audit, 0)->continuity.verdict, KW_VERDICT_UNKNOWN);
    assert_near(kw_audit_knot(audit, 1)->continuity.gap.value, 3, 1e-12);
    assert_true(kw_audit_knot(audit, 2)->c >= KW_MAX_DEGREE - 1);
    assert_int_equal(kw_audit_knot(audit, 2)->continuity.g, 3);
    kw_audit_free(audit);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_splines_are_exactly_as_smooth_as_their_knots_promise),
        cmocka_unit_test(what_arithmetic_cannot_measure_does_not_pass),
        cmocka_unit_test(least_and_greatest_degrees_are_measured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
