#include <string.h>

#include "geom/trim/domain.h"
#include "tests/support/sketch.h"
#include "tests/support/specimens.h"

static kw_face *first_face(kw_model *model) {
    return kw_model_root(model)->faces.items;
}

static kw_coedge *coedges_of(kw_model *model, size_t loop) {
    return (kw_coedge *)first_face(model)->loops[loop].coedges;
}

static kw_domain domain_of(kw_model *model) {
    kw_domain domain;
    kw_error error = {0};
    if (kw_domain_build(&model->arena, first_face(model), &domain, &error) != KW_OK)
        fail_msg("%s %s", model->facts.file, error.message);
    return domain;
}

static size_t count_trims(const kw_domain *domain, kw_trim_kind kind) {
    size_t count = 0;
    for (size_t r = 0; r < domain->ring_count; r++)
        for (size_t i = 0; i < domain->rings[r].trim_count; i++)
            count += domain->rings[r].trims[i].kind == kind;
    return count;
}

static double covered_length(const kw_domain *domain, int direction, double t) {
    kw_intervals stretches = {0};
    assert_true(kw_domain_clip(domain, direction, t, &stretches));
    double length = 0;
    for (size_t i = 0; i < stretches.count; i++)
        length += kw_width(stretches.items[i]);
    free(stretches.items);
    return length;
}

static void assert_extent(kw_model *model, double width, double low, double high) {
    kw_domain domain = domain_of(model);
    assert_int_equal(domain.ring_count, 1);
    assert_near(kw_width(domain.bounds[0]), width, 1e-6);
    assert_near(domain.bounds[1].low, low, 1e-6);
    assert_near(domain.bounds[1].high, high, 1e-6);
    assert_near(covered_length(&domain, 1, kw_mix(low, high, 0.4)), width, 1e-6);
    kw_model_free(model);
}

static void turn_loop(kw_model *model, size_t loop) {
    kw_coedge *coedges = coedges_of(model, loop), copy[8];
    size_t count = first_face(model)->loops[loop].coedge_count;
    memcpy(copy, coedges, count * sizeof *coedges);
    for (size_t i = 0; i < count; i++) {
        coedges[i] = copy[count - 1 - i];
        coedges[i].reversed ^= true;
    }
}

TEST(rings_close_and_their_nodes_lie_on_their_curves) {
    for (const specimen *s = SPECIMENS; s < SPECIMENS + SPECIMEN_COUNT; s++) {
        kw_model *model = specimen_draft(s->name);
        kw_domain domain = domain_of(model);
        assert_int_equal(count_trims(&domain, KW_TRIM_BRIDGE), 0);
        for (const kw_ring *ring = domain.rings; ring < domain.rings + domain.ring_count; ring++)
            for (size_t i = 0; i < ring->trim_count; i++) {
                const kw_trim *trim = &ring->trims[i];
                kw_uv next = ring->trims[(i + 1) % ring->trim_count].nodes[0].uv;
                assert_near(kw_trim_last(trim)->uv.u, next.u, 1e-6);
                assert_near(kw_trim_last(trim)->uv.v, next.v, 1e-6);
                for (const kw_trim_node *node = trim->nodes; node < kw_trim_last(trim); node++) {
                    double t = kw_mix(node[0].t, node[1].t, 0.3), step = 1e-4 * (node[1].t - t);
                    kw_uv rate, uv = kw_trim_uv(&domain, trim, t, &rate);
                    kw_uv later = kw_trim_uv(&domain, trim, t + step, NULL);
                    assert_point(kw_surface_point(domain.face->surface, uv),
                                 kw_curve_point(trim->curve, t), 1e-9);
                    assert_near(later.u - uv.u, rate.u * step, 1e-8);
                    assert_near(later.v - uv.v, rate.v * step, 1e-8);
                }
            }
        kw_model_free(model);
    }
}

TEST(a_seam_is_added_only_where_the_file_has_none) {
    kw_model *given = specimen_draft("cylinder_with_seam");
    kw_model *bare = specimen_draft("cone_of_one_ring");
    kw_domain domain = domain_of(given);
    assert_int_equal(count_trims(&domain, KW_TRIM_SEAM), 0);
    domain = domain_of(bare);
    assert_int_equal(count_trims(&domain, KW_TRIM_SEAM), 2);
    assert_int_equal(count_trims(&domain, KW_TRIM_POLE), 1);
    assert_int_equal(count_trims(&domain, KW_TRIM_BOUNDARY), 1);
    kw_model_free(given);
    kw_model_free(bare);
}

TEST(windows_are_missing_in_every_period) {
    kw_model *model = specimen_draft("cylinder_with_windows");
    kw_domain domain = domain_of(model);
    uint64_t seed = 1;
    for (int i = 0; i < 500; i++) {
        kw_uv uv = kw_uv_of(random_real(&seed, -20, 20), random_real(&seed, -1, 6));
        bool low = fabs(remainder(uv.u, KW_TURN)) < 2,
             high = fabs(remainder(uv.u - 3, KW_TURN)) < 2;
        bool hole = (low && fabs(uv.v - 1.5) < 0.5) || (high && fabs(uv.v - 3.5) < 0.5);
        assert_int_equal(kw_domain_contains(&domain, uv), uv.v > 0 && uv.v < 5 && !hole);
        assert_near(covered_length(&domain, 0, uv.u), 5 - low - high, 1e-9);
    }
    kw_model_free(model);
}

TEST(a_line_along_the_boundary_is_not_covered_but_one_along_a_seam_is) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_domain domain = domain_of(model);
    assert_near(covered_length(&domain, 1, 0), 0, 0);
    assert_near(covered_length(&domain, 1, 5), 0, 0);
    assert_near(covered_length(&domain, 0, 0), 5, 1e-9);
    assert_true(kw_domain_contains(&domain, kw_uv_of(1, 5)));
    assert_false(kw_domain_contains(&domain, kw_uv_of(1, 5.001)));
    assert_false(kw_domain_contains(&domain, kw_uv_of(NAN, 1)));
    kw_model_free(model);
}

TEST(many_holes_are_found_exactly_through_the_index) {
    kw_model *model = kw_model_create("plate", KW_FORMAT_STEP);
    add_perforated_plate(model, 20);
    kw_domain domain = domain_of(model);
    assert_non_null(domain.index);
    assert_int_equal(domain.ring_count, 401);
    uint64_t seed = 2;
    for (int i = 0; i < 300; i++) {
        kw_uv uv = kw_uv_of(random_real(&seed, 0, 20), random_real(&seed, 0, 20));
        double x = fmod(uv.u, 1) - 0.5, y = fmod(uv.v, 1) - 0.5;
        assert_int_equal(kw_domain_contains(&domain, uv), hypot(x, y) > 0.25);
        assert_near(covered_length(&domain, 1, uv.v), 20 - 40 * sqrt(kw_max(0.0625 - y * y, 0)),
                    1e-6);
    }
    kw_model_free(model);
}

TEST(directions_that_would_leave_no_end_are_overruled) {
    kw_model *model = specimen_draft("cylinder_of_two_rings");
    turn_loop(model, 0);
    assert_extent(model, KW_TURN, 0, 5);
    static const char *const NAMES[] = {"cylinder_with_seam", "cone_of_one_ring", "cone_with_seam"};
    for (int i = 0; i < 3; i++) {
        model = specimen_draft(NAMES[i]);
        turn_loop(model, 0);
        assert_extent(model, KW_TURN, 0, i ? 4 : 5);
    }
}

TEST(on_a_sphere_the_direction_picks_the_side) {
    kw_model *model = specimen_draft("dome");
    turn_loop(model, 0);
    assert_extent(model, KW_TURN, -KW_PI / 2, 0);
    model = specimen_draft("dome");
    first_face(model)->reversed = true;
    assert_extent(model, KW_TURN, -KW_PI / 2, 0);
}

TEST(a_loop_of_no_direction_bounds_the_side_within_the_range) {
    for (int turned = 0; turned < 2; turned++) {
        kw_model *model = specimen_draft("octant");
        first_face(model)->directed_loops = false;
        if (turned)
            turn_loop(model, 0);
        assert_extent(model, KW_PI / 2, 0, KW_PI / 2);
    }
}

TEST(a_closed_edge_that_runs_backwards_is_turned) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    coedges_of(model, 0)[2].reversed = false;
    assert_extent(model, KW_TURN, 0, 5);
}

TEST(edges_out_of_order_or_reversed_are_chained) {
    kw_model *model = kw_model_create("plate", KW_FORMAT_STEP);
    add_perforated_plate(model, 1);
    kw_coedge *sides = coedges_of(model, 1), second = sides[1];
    sides[1] = sides[2];
    sides[2] = second;
    sides[3].reversed = true;
    kw_domain domain = domain_of(model);
    assert_int_equal(count_trims(&domain, KW_TRIM_BRIDGE), 0);
    assert_near(covered_length(&domain, 0, 0.5), 0.5, 1e-9);
    kw_model_free(model);
}

TEST(a_seam_out_of_order_is_chained_with_its_circles_between) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    kw_coedge *sides = coedges_of(model, 0), second = sides[1];
    sides[1] = sides[3];
    sides[3] = second;
    assert_extent(model, KW_TURN, 0, 5);
}

TEST(a_missing_edge_is_bridged) {
    kw_model *model = kw_model_create("plate", KW_FORMAT_STEP);
    add_perforated_plate(model, 1);
    ((kw_loop *)first_face(model)->loops)[1].coedge_count = 3;
    kw_domain domain = domain_of(model);
    assert_int_equal(count_trims(&domain, KW_TRIM_BRIDGE), 1);
    assert_near(covered_length(&domain, 1, 0.1), 1, 1e-9);
    kw_model_free(model);
}

/* The cylinder's foot loses its vertices, as in a trimmed IGES surface, and gets this pcurve. */
static const kw_trim *foot_with_pcurve(kw_model *model, kw_vec3 from, kw_vec3 to) {
    kw_coedge *foot = coedges_of(model, 0);
    ((kw_edge *)foot->edge)->start = ((kw_edge *)foot->edge)->end = NULL;
    foot->pcurve = kw_curve_segment(&model->arena, from, to);
    return domain_of(model).rings[0].trims;
}

TEST(a_pcurve_is_used_only_if_it_agrees_with_its_edge) {
    kw_model *model = specimen_draft("cylinder_with_seam");
    assert_non_null(foot_with_pcurve(model, xyz(-KW_TURN, 0, 0), xyz(0, 0, 0))->pcurve);
    assert_extent(model, KW_TURN, 0, 5);
    model = specimen_draft("cylinder_with_seam");
    assert_null(foot_with_pcurve(model, xyz(0, 0, 0), xyz(360, 0, 0))->pcurve);
    assert_extent(model, KW_TURN, 0, 5);
}

TEST(holes_alone_leave_the_rest_of_a_natural_boundary) {
    kw_model *model = specimen_draft("plate");
    kw_face *face = first_face(model);
    kw_surface *surface = (kw_surface *)face->surface;
    surface->range[0] = surface->range[1] = (kw_interval){-1, 4};
    face->loop_count = 9;
    face->natural_outer = true;
    face->directed_loops = false;
    turn_loop(model, 4);
    kw_domain domain = domain_of(model);
    assert_false(domain.rings[0].hole);
    assert_near(covered_length(&domain, 0, 1.5), 3.5, 1e-9);
    kw_model_free(model);
}

/* The first two rows of control points coincide, so no step of a projection leads away from v = 0.
 */
TEST(an_edge_is_followed_off_a_side_where_the_surface_stands_still) {
    kw_model *model = sketch_start();
    sketch_polyhedron(model, POINTS({0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}),
                      (int[]){0, 1, 2, 3, -1, -1}, false);
    first_face(model)->surface = sketch_surface(
        model, AXIS(1, 0, 0, 1, 1), AXIS(2, 0, 0, 0, 1, 1, 1),
        POINTS({0, 0, 0}, {1, 0, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}), NULL);
    assert_extent(model, 1, 0, 1);
}

TEST(a_face_with_no_end_is_refused) {
    kw_model *model = specimen_draft("cylinder_of_two_rings");
    first_face(model)->loop_count = 1;
    kw_domain domain;
    kw_error error;
    assert_int_equal(kw_domain_build(&model->arena, first_face(model), &domain, &error),
                     KW_ERROR_GEOMETRY);
    assert_contains(error.message, "is not bounded");
    kw_model_free(model);
}

static kw_status build_square_off_its_plane(double side, double off, kw_error *error) {
    kw_model *model = sketch_start();
    sketch_polyhedron(model, POINTS({0, 0, 0}, {side, 0, 0}, {side, side, 0}, {0, side, 0}),
                      (int[]){0, 1, 2, 3, -1, -1}, false);
    kw_transform frame = kw_frame(xyz(0, 0, off), xyz(0, 0, 1), xyz(1, 0, 0));
    first_face(model)->surface = kw_surface_plane(&model->arena, &frame);
    kw_domain domain;
    kw_status status = kw_domain_build(&model->arena, first_face(model), &domain, error);
    kw_model_free(model);
    return status;
}

TEST(edges_further_from_the_surface_than_the_face_is_wide_are_refused) {
    kw_error error;
    assert_int_equal(build_square_off_its_plane(10, 19, &error), KW_OK);
    assert_int_equal(build_square_off_its_plane(0.001, 0.9, &error), KW_OK);
    assert_int_equal(build_square_off_its_plane(10, 21, &error), KW_ERROR_GEOMETRY);
    assert_contains(error.message, "nowhere near its surface");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_close_and_their_nodes_lie_on_their_curves),
        cmocka_unit_test(a_seam_is_added_only_where_the_file_has_none),
        cmocka_unit_test(windows_are_missing_in_every_period),
        cmocka_unit_test(a_line_along_the_boundary_is_not_covered_but_one_along_a_seam_is),
        cmocka_unit_test(many_holes_are_found_exactly_through_the_index),
        cmocka_unit_test(directions_that_would_leave_no_end_are_overruled),
        cmocka_unit_test(on_a_sphere_the_direction_picks_the_side),
        cmocka_unit_test(a_loop_of_no_direction_bounds_the_side_within_the_range),
        cmocka_unit_test(a_closed_edge_that_runs_backwards_is_turned),
        cmocka_unit_test(edges_out_of_order_or_reversed_are_chained),
        cmocka_unit_test(a_seam_out_of_order_is_chained_with_its_circles_between),
        cmocka_unit_test(a_missing_edge_is_bridged),
        cmocka_unit_test(a_pcurve_is_used_only_if_it_agrees_with_its_edge),
        cmocka_unit_test(holes_alone_leave_the_rest_of_a_natural_boundary),
        cmocka_unit_test(an_edge_is_followed_off_a_side_where_the_surface_stands_still),
        cmocka_unit_test(a_face_with_no_end_is_refused),
        cmocka_unit_test(edges_further_from_the_surface_than_the_face_is_wide_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
