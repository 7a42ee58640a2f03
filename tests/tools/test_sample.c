#include "tests/support/hinges.h"
#include "tests/support/iges_text.h"
#include "tests/support/json.h"

#include <string.h>

/* 1: the parabola (t, t^2). 3: the saddle (u, v, u v). */
static void write_files(void) {
    write_made("shapes.igs", IGES_TEXT("126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,0.5,0,0,1,1,0,0,1",
                                       "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,"
                                       "0,0,0,1,0,0,0,1,0,1,1,1,0,1,0,1"));
    /* Face 7 is the disc of radius 2 on the endless plane 1. */
    write_made("disc.igs", IGES_TEXT("status=00010000|108,0,0,1,0,0,0,0,0,0",
                                     "status=00010000|100,0,0,0,2,0,2,0",
                                     "status=00010000|142,0,1,0,3,2", "144,1,1,0,5"));
    write_box_volume("box.xml", 2);
}

TEST(a_curve_is_sampled_from_end_to_end) {
    outcome result = RUN("sample", "shapes.igs", "--id", "1", "--count", "3", "--order", "1");
    assert_exit(result, 0);
    assert_contains(result.out, "id,u,x,y,z,du_x,du_y,du_z,tangent_x,tangent_y,tangent_z,"
                                "normal_x,normal_y,normal_z,curvature,torsion\n"
                                "1,0,0,0,0,1,0,0,1,0,0,0,1,0,2,0\n1,0.5,0.5,0.25,0,1,1,0,");
    assert_contains(result.out, "\n1,1,1,1,0,1,2,0,");
    assert_int_equal(count_of(result.out, "\n"), 4);
}

TEST(a_grid_longer_than_a_batch_matches_the_closed_form) {
    outcome result = RUN("sample", "shapes.igs", "--id", "3", "--count", "1001,2", "--range",
                         "0.5,1", "--format", "json");
    const json_t *points = value_at(json_of(result.out), "points");
    assert_int_equal(json_array_size(points), 2002);
    for (size_t i = 0; i < 2002; i++) {
        const json_t *point = json_array_get(points, i);
        double u = 0.5 + (double)(i % 1001) / 2000, v = i > 1000;
        assert_point(point_at(point, "derivatives/0,0"), xyz(u, v, u * v), 1e-15);
        assert_point(point_at(point, "normal"), kw_unit(xyz(-v, -u, 1)), 1e-15);
        assert_near(number_at(point, "gaussian"), -1 / pow(1 + u * u + v * v, 2), 1e-14);
    }
}

TEST(curves_and_surfaces_share_one_table) {
    const char *table = RUN("sample", "shapes.igs", "--count", "2", "--order", "1").out;
    assert_contains(table, "\n1,1,,1,1,0,1,2,0,,,,");
    assert_contains(table, "\n3,1,1,1,1,1,1,0,1,0,1,1,,,,");
    assert_int_equal(count_of(table, "\n"), 1 + 2 + 4);
}

TEST(an_endless_plane_is_covered_as_far_as_its_face) {
    const json_t *all = json_of(RUN("sample", "disc.igs", "--count", "5", "--format", "json").out);
    assert_int_equal(length_at(all, "points"), 25);
    assert_near(number_at(all, "grids/0/ranges/0/1") - number_at(all, "grids/0/ranges/0/0"), 4,
                0.05);
}

TEST(trimming_leaves_the_points_within_the_disc) {
    outcome result = RUN("sample", "disc.igs", "--id", "7", "--range=-2.5,2.5,-2.5,2.5", "--count",
                         "6", "--trimmed", "--format", "json");
    const json_t *points = value_at(json_of(result.out), "points");
    assert_int_equal(json_array_size(points), 12); /* 4 by 4, less the corners at 2.12 */
    for (size_t i = 0; i < 12; i++)
        assert_true(kw_length(point_at(json_array_get(points, i), "derivatives/0,0")) < 2);
}

/* The bytes of an array, after its count. */
static void decode_array(const char *text, const char *name, void *values, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char quoted[32];
    kw_print(quoted, sizeof quoted, "\"%s\"", name);
    assert_contains(text, quoted);
    unsigned char bytes[4096];
    size_t count = 0;
    uint32_t pending = 0, bits = 0;
    for (const char *at = strchr(strstr(text, quoted), '>'); *at != '<' && count < sizeof bytes;
         at++) {
        const char *digit = strchr(DIGITS, *at);
        bits = digit ? bits + 6 : *at == '=' ? 0 : bits;
        pending = digit ? pending << 6 | (uint32_t)(digit - DIGITS) : pending;
        if (bits >= 8)
            bytes[count++] = (unsigned char)(pending >> (bits -= 8));
    }
    assert_int_equal(count, sizeof(uint64_t) + size);
    memcpy(values, bytes + sizeof(uint64_t), size);
}

TEST(vtk_cells_of_a_trimmed_grid_have_all_their_corners) {
    const char *text = RUN("sample", "disc.igs", "--id", "7", "--range=-2.5,2.5,-2.5,2.5",
                           "--count", "6", "--trimmed", "--format", "vtu")
                           .out;
    kw_vec3 points[12];
    int64_t cells[5][4]; /* a cross of unit squares */
    decode_array(text, "points", points, sizeof points);
    decode_array(text, "connectivity", cells, sizeof cells);
    for (int cell = 0; cell < 5; cell++)
        for (int side = 0; side < 4; side++)
            assert_near(kw_distance(points[cells[cell][side]], points[cells[cell][(side + 1) % 4]]),
                        1, 1e-14);
}

TEST(vtk_has_a_volume_as_hexahedra_with_its_jacobian) {
    assert_exit(RUN("sample", "box.xml", "--count", "3,2", "-o", "box.vtu"), 0);
    const char *text = read_text("box.vtu", NULL);
    int64_t cells[2][8], want[] = {1, 2, 5, 4, 7, 8, 11, 10};
    double jacobians[12];
    decode_array(text, "connectivity", cells, sizeof cells);
    decode_array(text, "jacobian", jacobians, sizeof jacobians);
    assert_memory_equal(cells[1], want, sizeof want);
    assert_near(jacobians[11], 24, 1e-14);
}

TEST(a_wrong_request_writes_no_file) {
    assert_exit(RUN("sample", "shapes.igs", "--count", "1", "-o", "no.csv"), 2);
    assert_exit(RUN("sample", "shapes.igs", "--id", "9", "-o", "no.csv"), 2);
    assert_exit(RUN("sample", "shapes.igs", "--id", "1", "--range", "0,2", "-o", "no.csv"), 2);
    assert_null(read_text("no.csv", NULL));
}

int main(void) {
    write_files();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curve_is_sampled_from_end_to_end),
        cmocka_unit_test(a_grid_longer_than_a_batch_matches_the_closed_form),
        cmocka_unit_test(curves_and_surfaces_share_one_table),
        cmocka_unit_test(an_endless_plane_is_covered_as_far_as_its_face),
        cmocka_unit_test(trimming_leaves_the_points_within_the_disc),
        cmocka_unit_test(vtk_cells_of_a_trimmed_grid_have_all_their_corners),
        cmocka_unit_test(vtk_has_a_volume_as_hexahedra_with_its_jacobian),
        cmocka_unit_test(a_wrong_request_writes_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
