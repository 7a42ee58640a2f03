#include "tests/support/command.h"
#include "tests/support/sketch.h"
#include "tools/render/shade.h"
#include "tools/view/comb.h"

#include <png.h>

static const char FAIRING[] = TESTDATA "/fairing.stp";

static size_t pixels_of(const char *path, uint32_t colour, png_image *image) {
    *image = (png_image){.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(image, path));
    image->format = PNG_FORMAT_RGB;
    size_t size = (size_t)3 * image->width * image->height, count = 0;
    uint8_t *pixels = malloc(size);
    assert_non_null(pixels);
    assert_true(png_image_finish_read(image, NULL, pixels, 0, NULL));
    for (size_t i = 0; i < size; i += 3)
        count += (uint32_t)(pixels[i] << 16 | pixels[i + 1] << 8 | pixels[i + 2]) == colour;
    free(pixels);
    return count;
}

TEST(a_picture_marks_a_gap_only_while_it_is_over_the_tolerance) {
    png_image image;
    outcome drawn = RUN("render", FAIRING, "-o", "gap.png", "--width", "480", "--height", "300");
    assert_exit(drawn, 0);
    assert_string_equal(drawn.err, "");
    assert_true(pixels_of("gap.png", GRADE_STYLES[GRADE_GAP].colour, &image) > 40);
    assert_int_equal(image.width, 480);
    assert_int_equal(image.height, 300);
    assert_exit(RUN("render", FAIRING, "-o", "none.png", "--width", "480", "--height", "300",
                    "--gap", "0.2"),
                0);
    assert_int_equal(pixels_of("none.png", GRADE_STYLES[GRADE_GAP].colour, &image), 0);
}

TEST(a_bulge_has_one_colour_whichever_way_its_face_is_turned) {
    shading mean = {.style = STYLE_MEAN, .scales.mean = 0.1};
    uint32_t outward = shade(&mean, xyz(0, 0, 1), (double[]){-0.1, -0.1});
    uint32_t hollow = shade(&mean, xyz(0, 0, 1), (double[]){0.1, 0.1});
    assert_int_equal(shade(&mean, xyz(0, 0, -1), (double[]){0.1, 0.1}), outward);
    assert_true(outward >> 16 > (outward & 255));
    assert_true(hollow >> 16 < (hollow & 255));
}

TEST(the_comb_of_a_circle_is_a_larger_circle) {
    kw_model *model = sketch_start();
    kw_audit_options tolerances = kw_audit_defaults();
    comb c;
    assert_true(comb_build(&c, sketch_circle(model, 5), &tolerances));
    assert_true(c.teeth.count > 100 && c.scale > 0);
    for (size_t i = 0; i < c.teeth.count; i++)
        assert_near(kw_length(comb_tip(&c, i)), 5 + c.scale / 5, 1e-12);
    assert_near(c.length, 5 * KW_TURN, 0.01);
    assert_near(fabs(kw_cross(c.plane[0], c.plane[1]).z), 1, 1e-12);
    assert_int_equal(c.knots.count, 3);
    for (size_t i = 0; i < c.knots.count; i++)
        assert_int_equal(c.knots.items[i].grade, GRADE_G3);
    comb_free(&c);
    kw_model_free(model);
}

TEST(a_comb_is_drawn_with_its_knots_and_the_name_as_text) {
    /* Two parabolas that bend opposite ways, each with radius 5 at its vertex. */
    write_text("<b>.xml", "<xml><Geometry type='BSpline' id='7'><Basis type='BSplineBasis'>"
                          "<KnotVector degree='2'>0 0 0 1 2 2 2</KnotVector></Basis>"
                          "<coefs geoDim='2'>0 0 10 20 30 -20 40 0</coefs></Geometry></xml>");
    outcome drawn = RUN("render", "<b>.xml", "--id", "7", "--format", "svg");
    assert_exit(drawn, 0);
    assert_contains(drawn.out, "&lt;b&gt;.xml, curve 7");
    assert_contains(drawn.out, "<title>G1 at t = 1</title>");
    assert_contains(drawn.out, "smallest radius at a tooth 5 mm");
}

TEST(what_cannot_be_drawn_leaves_no_file) {
    assert_exit(RUN("render", FAIRING, "-o", "comb.svg"), 2);
    assert_null(read_text("comb.svg", NULL));
    write_text("empty.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;");
    outcome empty = RUN("render", "empty.stp", "-o", "empty.png");
    assert_exit(empty, 3);
    assert_contains(empty.err, "empty.stp");
    assert_null(read_text("empty.png", NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_picture_marks_a_gap_only_while_it_is_over_the_tolerance),
        cmocka_unit_test(a_bulge_has_one_colour_whichever_way_its_face_is_turned),
        cmocka_unit_test(the_comb_of_a_circle_is_a_larger_circle),
        cmocka_unit_test(a_comb_is_drawn_with_its_knots_and_the_name_as_text),
        cmocka_unit_test(what_cannot_be_drawn_leaves_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
