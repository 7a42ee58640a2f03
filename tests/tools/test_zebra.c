/* Stripes tell the truth: broken at a G0 joint, cornered at G1 and smooth at G2.
 *
 * Two patches z = BEND (x^2 + y^2) meet at x = 0, and the second has a planted slope and a planted
 * extra bend in x. Seen from above with stripes at 45 degrees, the edge of a stripe near the middle
 * is a line on which dz/dx + dz/dy is constant. So a slope s shifts it by s / (2 BEND) in y, and an
 * extra bend b changes its dy/dx from -1 to -(1 + b / BEND). */
#include "tests/support/patches.h"
#include "tests/support/sketch.h"
#include "tests/support/specimens.h"
#include "tools/render/picture.h"

enum { SIDE = 400 };
static const double BEND = 0.002, HALF = 20;

typedef struct crossing {
    double shift, turn; /* of a stripe's edge at the joint: millimetres, and the change in dy/dx */
} crossing;

static void add_patch(kw_model *model, double reach, double slope, double bend) {
    kw_vec3 net[9];
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) {
            double x = reach * i / 2, across = slope * x + (i == 2 ? bend * x * x : 0);
            net[3 * j + i] =
                xyz(x, HALF * (j - 1), across + BEND * HALF * HALF * (j == 1 ? -1 : 1));
        }
    sketch_face(model, sketch_surface(model, sketch_axis(model, 2, 1), sketch_axis(model, 2, 1),
                                      net, NULL));
}

/* The y at which the picture first turns from dark to light, going down from y = 14 at this x. */
static double stripe_edge(const uint8_t *pixels, const kw_transform *to_canvas, double *x) {
    kw_transform to_model;
    assert_true(kw_invert(to_canvas, &to_model));
    kw_vec3 start = kw_map_point(to_canvas, xyz(*x, 14, 0));
    size_t column = (size_t)start.x, row = (size_t)start.y;
    const uint8_t *red = pixels + 3 * column;
    while (red[3 * row * SIDE] > 0x1A)
        assert_true(++row < SIDE);
    double edge = (double)row;
    for (; red[3 * row * SIDE] < 0xF7; row++) {
        assert_true(row + 1 < SIDE);
        edge += (0xF7 - red[3 * row * SIDE]) / (double)(0xF7 - 0x1A);
    }
    kw_vec3 place = kw_map_point(&to_model, xyz((double)column + 0.5, edge, 0));
    *x = place.x;
    return place.y;
}

static crossing stripes_across(double slope, double extra_bend) {
    kw_model *model = sketch_start();
    add_patch(model, -HALF, 0, BEND);
    add_patch(model, HALF, slope, BEND + extra_bend);
    kw_audit *audit = kw_audit_model(sketch_finish(model), NULL, NULL);
    scene s;
    kw_error error;
    assert_int_equal(scene_build(&s, audit, (scene_detail){20000, false}, &error), KW_OK);
    picture_options options = {SIDE, SIDE, STYLE_ZEBRA, -90, 90, DEFAULT_STRIPES, -45, false};
    canvas c;
    kw_transform to_canvas;
    assert_true(canvas_open(&c, SIDE, SIDE, 0x808080));
    assert_true(draw_model(&c, &s, &options, (kw_interval){0, SIDE}, &to_canvas));
    uint8_t *pixels = canvas_pixels(&c);
    assert_non_null(pixels);

    double x[] = {-2.5, -0.3, 0.3, 2.5}, y[4];
    for (int i = 0; i < 4; i++)
        y[i] = stripe_edge(pixels, &to_canvas, &x[i]);
    double before = (y[1] - y[0]) / (x[1] - x[0]), after = (y[3] - y[2]) / (x[3] - x[2]);
    assert_near(before, -1, 0.05);
    free(pixels);
    canvas_free(&c);
    scene_free(&s);
    kw_audit_free(audit);
    kw_model_free(model);
    return (crossing){(y[2] - after * x[2]) - (y[1] - before * x[1]), after - before};
}

/* Half a pixel, and what that makes of a slope. */
static const double SHIFT_ERROR = 0.055, TURN_ERROR = 0.05;

TEST(stripes_run_straight_across_a_smooth_joint) {
    crossing got = stripes_across(0, 0);
    assert_near(got.shift, 0, SHIFT_ERROR);
    assert_near(got.turn, 0, TURN_ERROR);
}

TEST(stripes_turn_a_corner_at_a_jump_in_curvature) {
    crossing got = stripes_across(0, BEND);
    assert_near(got.shift, 0, SHIFT_ERROR);
    assert_near(got.turn, -1, TURN_ERROR);
}

TEST(stripes_break_at_a_kink_of_under_half_a_degree) {
    double slope = tan(0.4 * KW_DEGREE);
    crossing got = stripes_across(slope, 0);
    assert_near(got.shift, -slope / (2 * BEND), SHIFT_ERROR);
    assert_near(got.turn, 0, TURN_ERROR);
}

TEST(a_part_that_is_placed_often_is_drawn_coarser) {
    enum { BUDGET = 40000, COPIES = 100 };
    kw_model *model = specimen_draft("whole_sphere");
    kw_part *ball = kw_model_add_part(model, 1), *root = kw_model_root(model), empty = *ball;
    ball->faces = root->faces;
    root->faces = empty.faces;
    root->shells.count = root->solids.count = 0;
    for (int i = 0; i < COPIES; i++)
        assert_true(
            KW_PUSH(&root->instances, (kw_instance){.part = ball, .transform = kw_identity()}));
    kw_audit *audit = audited(model, 0);
    scene s;
    assert_int_equal(scene_build(&s, audit, (scene_detail){BUDGET, false}, NULL), KW_OK);

    assert_in_range(COPIES * s.mesh->parts[1].faces[0].vertex_count, BUDGET, 4 * BUDGET);
    scene_free(&s);
    audited_free(audit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stripes_run_straight_across_a_smooth_joint),
        cmocka_unit_test(stripes_turn_a_corner_at_a_jump_in_curvature),
        cmocka_unit_test(stripes_break_at_a_kink_of_under_half_a_degree),
        cmocka_unit_test(a_part_that_is_placed_often_is_drawn_coarser),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
