/* Trimmed and bounded surfaces, and the faces of solids. */
#include "geom/shape/project.h"
#include "tests/support/check.h"
#include "tests/support/iges_text.h"

#define INCHES "G|1.,1,2HIN"
/* (10u, 10v, 0) */
#define SQUARE "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,10,0,0,0,10,0,10,10,0"
#define CIRCLE_IN_UV "100,0,0.5,0.5,0.75,0.5,0.75,0.5"
#define CIRCLE "100,0,5,5,7.5,5,7.5,5"
#define MIRROR "form=1|124,-1,0,0,0,0,1,0,0,0,0,1,0"

/* A cylinder of radius 2 and height 3 about z, with ids 1 to 37. Its bottom (25) is on a plane
 * whose normal points up, so the shell (37) turns it around; its side (35) has a seam, and a pcurve
 * along the bottom. */
#define CAN                                                                                        \
    "116,0,0,0", "116,0,0,3", "123,0,0,1", "123,1,0,0", "100,0,0,0,2,0,2,0", "100,3,0,0,2,0,2,0",  \
        "110,2,0,0,2,0,3", "502,2,2,0,0,2,0,3", "504,3,9,15,1,15,1,11,15,2,15,2,13,15,1,15,2",     \
        "110,0,0,0,360,0,0", "190,1,5", "508,1,0,17,1,1,0", "510,21,1,1,23", "190,3,5",            \
        "508,1,0,17,2,1,0", "510,27,1,1,29",                                                       \
        "508,4,0,17,1,1,1,0,19,0,17,3,1,0,0,17,2,0,0,0,17,3,0,0", "510,39,1,1,33",                 \
        "514,3,25,0,31,1,35,1", "form=1|192,1,5,2,7"

static const double TIGHT = 1e-12;

static const kw_face *face_of(const kw_model *model, size_t index) {
    assert_true(index < kw_model_root(model)->faces.count);
    return &kw_model_root(model)->faces.items[index];
}

static kw_vec3 along_pcurve(const kw_face *face, const kw_curve *pcurve, double share) {
    kw_vec3 uv = kw_curve_point(pcurve, kw_mix(pcurve->range.low, pcurve->range.high, share));
    return kw_surface_point(face->surface, kw_uv_of(uv.x, uv.y));
}

static kw_vec3 along_edge(const kw_coedge *coedge, double share) {
    kw_stretch stretch = kw_edge_stretch(coedge->edge);
    return kw_curve_point(coedge->edge->curve,
                          kw_mix(stretch.from, stretch.to, coedge->reversed ? 1 - share : share));
}

static void assert_pcurves_follow_edges(const kw_face *face) {
    size_t checked = 0;
    for (const kw_coedge *c = face->loops->coedges;
         c < face->loops->coedges + face->loops->coedge_count; c++)
        if (c->pcurve && ++checked)
            assert_point(along_pcurve(face, c->pcurve, 0.3), along_edge(c, 0.3), TIGHT);
    assert_true(checked > 0);
}

TEST(a_trimmed_surface_counts_once_and_its_pcurve_is_found_by_use) {
    kw_model *model = IGES(INCHES, SQUARE, CIRCLE_IN_UV, "status=00000500|" CIRCLE,
                           "status=00010500|142,0,1,3,5,1", "144,1,1,0,7");
    assert_int_equal(model->facts.faces, 1);
    assert_int_equal(kw_model_root(model)->wires.count, 0);
    assert_true(kw_model_find(model, 3)->parametric);
    assert_false(kw_model_find(model, 5)->parametric);
    assert_point(entity_point(model, 3, 0, 0), xyz(0.75, 0.5, 0), 0);
    const kw_face *face = face_of(model, 0);
    assert_int_equal(face->id, 9);
    assert_true(face->loops->outer && !face->natural_outer && !face->directed_loops);
    assert_pcurves_follow_edges(face);
    kw_model_free(model);
}

TEST(either_curve_of_a_boundary_may_be_missing_and_the_outer_one_too) {
    kw_model *model = IGES(SQUARE, CIRCLE_IN_UV, CIRCLE, "142,0,1,3,0,1", "142,0,1,0,5,2",
                           "144,1,0,2,0,7,9", "144,1,0,0,0");
    const kw_face *face = face_of(model, 0);
    assert_true(face->natural_outer && face->loop_count == 2 && !face->loops[0].outer);
    assert_true(!face->loops[0].coedges->edge && face->loops[0].coedges->pcurve);
    assert_true(face->loops[1].coedges->edge && !face->loops[1].coedges->pcurve);
    assert_int_equal(face_of(model, 1)->loop_count, 0);
    kw_model_free(model);
}

TEST(composites_pair_off_only_if_they_have_as_many_pieces) {
    kw_model *model =
        IGES(SQUARE, "100,0,5,5,7.5,5,2.5,5", "110,2.5,5,0,7.5,5,0", "102,1,5", "102,2,3,7",
             "100,0,0.5,0.5,0.75,0.5,0.25,0.5", "110,0.25,0.5,0,0.75,0.5,0", "102,2,11,13",
             "142,0,1,15,9,3", "144,1,1,0,17", "142,0,1,11,9,3", "144,1,1,0,21");
    assert_int_equal(face_of(model, 0)->loops->coedge_count, 2);
    assert_null(face_of(model, 0)->loops->pcurve);
    assert_pcurves_follow_edges(face_of(model, 0));
    assert_null(face_of(model, 1)->loops->coedges->pcurve);
    assert_int_equal(face_of(model, 1)->loops->pcurve->id, 11);
    kw_model_free(model);
}

TEST(pcurves_go_into_the_surfaces_own_parameters) {
    kw_model *model = IGES(INCHES, "110,0,0,0,0,0,1", "110,2,0,0,2,0,4", "120,1,3,0,6.28318530718",
                           "110,0.5,0,0,0.5,6.283185307179586,0", "100,2,0,0,2,0,2,0",
                           "142,0,5,7,9,3", "144,5,0,1,0,11", "100,0,0,0,2,0,2,0", "122,15,2,0,4",
                           "110,0,0.5,0,1,0.5,0", "142,0,17,19,9,3", "144,17,0,1,0,21");
    assert_pcurves_follow_edges(face_of(model, 0));
    assert_pcurves_follow_edges(face_of(model, 1));
    kw_model_free(model);
}

TEST(a_faces_matrix_moves_all_but_its_pcurves) {
    kw_model *model = IGES(SQUARE, CIRCLE_IN_UV, CIRCLE, "142,0,1,3,5,1", "matrix=11|144,1,1,0,7",
                           "124,2,0,0,0,0,1,0,0,0,0,1,7");
    assert_point(kw_surface_point(face_of(model, 0)->surface, kw_uv_of(1, 1)), xyz(20, 10, 7), 0);
    assert_point(entity_point(model, 1, 1, 1), xyz(10, 10, 0), 0);
    assert_pcurves_follow_edges(face_of(model, 0));
    kw_model_free(model);
}

TEST(one_curve_may_serve_in_both_spaces) {
    kw_model *model =
        IGES(INCHES, "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0",
             CIRCLE_IN_UV, "142,0,1,3,3,3", "144,1,1,0,5");
    assert_false(kw_model_find(model, 3)->parametric);
    assert_pcurves_follow_edges(face_of(model, 0));
    kw_model_free(model);
}

TEST(a_boundarys_sense_reverses_only_its_model_curve) {
    kw_model *model =
        IGES(SQUARE, "100,0,5,5,7.5,5,2.5,5", "110,7.5,5,0,2.5,5,0",
             "100,0,0.5,0.5,0.75,0.5,0.25,0.5", "110,0.25,0.5,0,0.35,0.5,0",
             "110,0.35,0.5,0,0.75,0.5,0", "141,1,1,1,2,3,1,1,7,5,2,2,9,11", "143,1,1,1,13");
    const kw_face *face = face_of(model, 0);
    const kw_coedge *coedges = face->loops->coedges;
    assert_true(face->directed_loops && face->loops->coedge_count == 2);
    assert_true(!coedges[0].reversed && coedges[1].reversed);
    assert_point(along_pcurve(face, coedges[1].pcurve, 0), along_edge(&coedges[1], 0), TIGHT);
    assert_point(along_pcurve(face, coedges[1].pcurve, 1), xyz(7.5, 5, 0), TIGHT);
    kw_model_free(model);
}

TEST(a_curve_on_a_surface_may_stand_alone_beside_it) {
    kw_model *model = IGES(SQUARE, CIRCLE_IN_UV, "142,0,1,3,0,1");
    assert_int_equal(model->facts.faces, 1);
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    assert_point(entity_point(model, 5, 0, 0), xyz(7.5, 5, 0), TIGHT);
    kw_model_free(model);
}

TEST(boundaries_and_edges_that_bound_nothing_are_wires) {
    kw_model *model = IGES(SQUARE, CIRCLE, "141,0,1,1,1,3,1,0", "110,0,0,0,1,0,0",
                           "502,2,0,0,0,1,0,0", "504,1,7,9,1,9,2");
    const kw_part *root = kw_model_root(model);
    assert_int_equal(root->wires.count, 2);
    assert_true(root->wires.items[0].curve->id == 3 && root->wires.items[1].curve->id == 7);
    kw_model_free(model);
}

TEST(a_plane_takes_the_holes_of_its_children) {
    kw_model *model = IGES(CIRCLE, "100,0,5,5,6,5,6,5", "form=1|108,0,0,1,0,1",
                           "form=-1|108,0,0,1,0,3", "form=9|402,1,1,5,7");
    assert_int_equal(model->facts.faces, 1);
    const kw_face *face = face_of(model, 0);
    assert_true(face->id == 5 && face->loop_count == 2 && face->loops[0].outer &&
                !face->loops[1].outer);
    kw_model_free(model);
}

TEST(a_face_survives_a_bad_pcurve_but_not_a_bad_hole) {
    kw_model *model = IGES(SQUARE, CIRCLE, "142,0,1,99,3,1", "144,1,1,0,5", "142,0,1,0,99,2",
                           "144,1,1,1,5,9", "108,0,0,1,0", "144,13,0,0,0");
    assert_int_equal(model->facts.faces, 1);
    assert_null(face_of(model, 0)->loops->coedges->pcurve);
    note_saying(model, "trimmed surface 11 (type 144) needs curve on a surface 9");
    note_saying(model, "trimmed surface 15 (type 144) has no outer boundary");
    kw_model_free(model);
}

/* Checks, on each face of a convex solid, the normal and the direction of the first coedge. */
static void assert_oriented(const kw_model *model, kw_vec3 centre, double outwards) {
    for (size_t i = 0; i < 3; i++) {
        const kw_face *face = face_of(model, i);
        const kw_coedge *coedge = face->loops->coedges;
        kw_vec3 at = along_edge(coedge, 0.5), tangent = kw_sub(along_edge(coedge, 0.501), at), d[3];
        kw_uv uv = kw_surface_foot_of(face->surface, at, 0).uv;
        kw_surface_eval(face->surface, uv, NULL, 1, d);
        kw_vec3 normal = kw_scale(face->reversed ? -1 : 1, kw_cross(d[KW_SU], d[KW_SV]));
        assert_true(outwards * kw_dot(normal, kw_sub(at, centre)) > 0);
        if (coedge->edge->curve->kind == KW_CURVE_CIRCLE)
            assert_true(kw_dot(kw_cross(normal, tangent), kw_sub(centre, at)) > 0);
    }
    const kw_loop *side = face_of(model, 2)->loops;
    for (size_t i = 0; i < 4; i++)
        assert_point(along_edge(&side->coedges[i], 1), along_edge(&side->coedges[(i + 1) % 4], 0),
                     TIGHT);
    if (face_of(model, 2)->surface->kind == KW_SURFACE_CYLINDER)
        assert_pcurves_follow_edges(face_of(model, 2));
}

TEST(a_solids_faces_point_out_and_share_their_edges) {
    kw_model *model = IGES(INCHES, CAN, "186,37,1,0");
    assert_int_equal(model->notes.count, 0);
    assert_true(model->facts.solids == 1 && model->facts.faces == 3);
    assert_true(kw_model_root(model)->shells.items->closed);
    const kw_edge *bottom = face_of(model, 0)->loops->coedges->edge;
    assert_ptr_equal(bottom, face_of(model, 2)->loops->coedges[0].edge);
    assert_ptr_equal(bottom->start, face_of(model, 2)->loops->coedges[1].edge->start);
    assert_oriented(model, xyz(0, 0, 38.1), 1);
    kw_model_free(model);
}

TEST(a_mirrored_solid_is_not_inside_out) {
    kw_model *model = IGES(CAN, "matrix=43|186,37,1,0", MIRROR);
    assert_point(face_of(model, 0)->loops->coedges->edge->start->point, xyz(-2, 0, 0), 0);
    assert_oriented(model, xyz(0, 0, 1.5), 1);
    kw_model_free(model);
}

TEST(a_shells_flag_turns_all_its_faces_as_in_a_void) {
    kw_model *model = IGES(CAN, "186,37,0,1,37,1");
    assert_int_equal(kw_model_root(model)->solids.items->shell_count, 2);
    assert_oriented(model, xyz(0, 0, 1.5), -1);
    assert_true(face_of(model, 2)->reversed && !face_of(model, 5)->reversed);
    kw_model_free(model);
}

TEST(loops_may_run_by_the_normals_of_their_faces) {
    kw_model *model = iges_model(
        text_replaced(IGES_TEXT(CAN, "186,37,1,0"), "508,1,0,17,1,1,0;", "508,1,0,17,1,0,0;"));
    note_saying(model, "loops run by the normals of their faces");
    assert_oriented(model, xyz(0, 0, 1.5), 1);
    kw_model_free(model);
}

TEST(catia_also_points_its_normals_in_and_turns_revolutions) {
    char *text = IGES_TEXT(CAN, "186,37,1,0", "110,0,0,0,0,0,1", "120,43,13,0,6.28318530718");
    const char *const edits[][2] = {{"6HMaker1", "6HCATIA5"},
                                    {"510,39,", "510,45,"},
                                    {"508,1,0,17,2,1,0;", "508,1,0,17,2,0,0;"},
                                    {"508,4,0,17,1,1,1,0,19,0,17,3,1,0,0,17,2,0,0,0,17,3,0,0;",
                                     "508,4,0,17,3,1,0,0,17,2,1,0,0,17,3,0,0,0,17,1,0,0;     "},
                                    {"514,3,25,0,31,1,35,1;", "514,3,25,1,31,0,35,0;"}};
    for (size_t i = 0; i < KW_COUNT_OF(edits); i++)
        text = text_replaced(text, edits[i][0], edits[i][1]);
    kw_model *model = iges_model(text);
    note_saying(model, "as CATIA writes them");
    assert_oriented(model, xyz(0, 0, 1.5), 1);
    kw_model_free(model);
}

TEST(the_outer_shell_comes_first_wherever_the_file_lists_it) {
    kw_model *model =
        IGES(CAN, "116,0,0,1.5", "196,41,1", "510,43,0,0", "514,1,45,1", "186,47,0,1,37,1");
    note_saying(model, "lists its outer shell, 37, among its voids");
    assert_oriented(model, xyz(0, 0, 1.5), 1);
    assert_true(model->facts.faces == 4 && face_of(model, 3)->reversed);
    kw_model_free(model);
}

TEST(a_bad_edge_costs_its_faces_and_the_solid_but_shifts_no_other_edge) {
    kw_model *model =
        iges_model(text_replaced(IGES_TEXT(CAN, "186,37,1,0"), "504,3,9,", "504,3,7,"));
    note_saying(model, "loop 23 (type 508) uses edge 1 of list 17, which points at 7 for a curve");
    note_saying(model, "solid 41 (type 186) is no solid");
    assert_true(model->facts.solids == 0 && model->facts.faces == 1);
    assert_int_equal(face_of(model, 0)->loops->coedges->edge->curve->id, 11);
    assert_false(kw_model_root(model)->shells.items->closed);
    kw_model_free(model);
}

TEST(a_loop_may_be_one_vertex_and_a_shell_may_stand_alone) {
    kw_model *model = IGES("116,0,0,0", "196,1,2", "502,1,0,0,2", "508,1,1,5,1,1,0", "510,3,1,0,7",
                           "form=2|514,1,9,1");
    const kw_loop *loop = face_of(model, 0)->loops;
    assert_true(loop->coedge_count == 0 && !loop->outer);
    assert_point(loop->vertex->point, xyz(0, 0, 2), 0);
    assert_true(model->facts.solids == 0 && !kw_model_root(model)->shells.items->closed);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trimmed_surface_counts_once_and_its_pcurve_is_found_by_use),
        cmocka_unit_test(either_curve_of_a_boundary_may_be_missing_and_the_outer_one_too),
        cmocka_unit_test(composites_pair_off_only_if_they_have_as_many_pieces),
        cmocka_unit_test(pcurves_go_into_the_surfaces_own_parameters),
        cmocka_unit_test(a_faces_matrix_moves_all_but_its_pcurves),
        cmocka_unit_test(one_curve_may_serve_in_both_spaces),
        cmocka_unit_test(a_boundarys_sense_reverses_only_its_model_curve),
        cmocka_unit_test(a_curve_on_a_surface_may_stand_alone_beside_it),
        cmocka_unit_test(boundaries_and_edges_that_bound_nothing_are_wires),
        cmocka_unit_test(a_plane_takes_the_holes_of_its_children),
        cmocka_unit_test(a_face_survives_a_bad_pcurve_but_not_a_bad_hole),
        cmocka_unit_test(a_solids_faces_point_out_and_share_their_edges),
        cmocka_unit_test(a_mirrored_solid_is_not_inside_out),
        cmocka_unit_test(a_shells_flag_turns_all_its_faces_as_in_a_void),
        cmocka_unit_test(loops_may_run_by_the_normals_of_their_faces),
        cmocka_unit_test(catia_also_points_its_normals_in_and_turns_revolutions),
        cmocka_unit_test(the_outer_shell_comes_first_wherever_the_file_lists_it),
        cmocka_unit_test(a_bad_edge_costs_its_faces_and_the_solid_but_shifts_no_other_edge),
        cmocka_unit_test(a_loop_may_be_one_vertex_and_a_shell_may_stand_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
