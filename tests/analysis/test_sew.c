#include <knotwise/measure.h>

#include "analysis/sew/sew.h"
#include "tests/support/patches.h"
#include "tests/support/specimens.h"

typedef struct sewn {
    kw_model *source, *model;
    const kw_part *part;
    kw_audit *audit;
    double area, volume;
} sewn;

static const kw_vertex *vertex_of(const kw_coedge *coedge, bool last) {
    return last != coedge->reversed ? coedge->edge->end : coedge->edge->start;
}

static void assert_loops_close(const kw_face *face) {
    for (const kw_loop *loop = face->loops; loop < face->loops + face->loop_count; loop++)
        for (size_t i = 0; i < loop->coedge_count; i++)
            assert_ptr_equal(vertex_of(&loop->coedges[i], true),
                             vertex_of(&loop->coedges[(i + 1) % loop->coedge_count], false));
}

/* Checks what holds of every shell that sewing makes. */
static sewn sew(kw_model *source, double join_distance) {
    kw_sew_options options = kw_sew_defaults();
    options.join_distance = join_distance;
    sewn s = {sketch_finish(source), .model = kw_sew(source, &options, NULL)};
    assert_non_null(s.model);
    s.part = kw_model_root(s.model);
    assert_int_equal(s.model->facts.faces, source->facts.faces);
    for (size_t i = 0; i < s.part->shells.count; i++)
        for (size_t f = 0; f < s.part->shells.items[i].face_count; f++)
            assert_loops_close(&s.part->faces.items[s.part->shells.items[i].first_face + f]);
    s.audit = audited(s.model, join_distance);
    for (size_t j = 0; j < s.audit->joints.count; j++)
        assert_true(!s.audit->joints.items[j].shared || !s.audit->joints.items[j].joint.flipped);
    kw_measures *measures = kw_measure_model(s.model, NULL, NULL);
    assert_non_null(measures);
    s.area = kw_measures_part(measures, 0)->area;
    s.volume = kw_measures_part(measures, 0)->volume;
    kw_measures_free(measures);
    return s;
}

static size_t shared_edges(const sewn *s) {
    size_t count = 0;
    for (size_t j = 0; j < s->audit->joints.count; j++)
        count += s->audit->joints.items[j].shared;
    return count;
}

/* Whether a flat face's normal points away from a place. */
static bool faces_away_from(const kw_face *face, kw_vec3 place) {
    kw_vec3 s[KW_SUU];
    kw_surface_eval(face->surface, kw_uv_of(0.5, 0.5), NULL, 1, s);
    return (kw_dot(kw_cross(s[KW_SU], s[KW_SV]), kw_sub(s[KW_S], place)) > 0) != face->reversed;
}

static void sewn_free(sewn *s) {
    audited_free(s->audit);
    kw_model_free(s->source);
}

TEST(six_loose_sides_become_a_solid_that_faces_outwards) {
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        kw_model *model = sketch_start();
        patch_box(model, xyz(mirrored ? 10 : 0, 0, 0), xyz(mirrored ? -10 : 10, 20, 30));
        sewn s = sew(model, 0);

        assert_true(s.part->solids.count == 1 && s.part->shells.items[0].closed);
        assert_int_equal(shared_edges(&s), 12);
        assert_near(s.volume, 6000, 1e-6);
        for (size_t f = 0; f < 6; f++) {
            assert_true(faces_away_from(&s.part->faces.items[f], xyz(5, 10, 15)));
            assert_ptr_equal(s.part->faces.items[f].surface,
                             kw_model_root(model)->faces.items[f].surface);
        }
        sewn_free(&s);
    }
}

TEST(edges_are_split_at_t_junctions) {
    kw_model *model = sketch_start();
    patch_box(model, xyz(0, 0, 0), xyz(10, 20, 30));
    kw_model_root(model)->faces.count--;
    patch_flat(model, xyz(0, 0, 30), xyz(4, 0, 0), xyz(0, 20, 0));
    patch_flat(model, xyz(4, 0, 30), xyz(0, 20, 0), xyz(6, 0, 0));
    sewn s = sew(model, 0);

    assert_int_equal(shared_edges(&s), 15);
    assert_near(s.volume, 6000, 1e-6);
    sewn_free(&s);
}

TEST(a_lid_that_misses_is_sewn_on_and_reported) {
    kw_model *model = sketch_start();
    patch_box(model, xyz(0, 0, 0), xyz(10, 20, 30));
    kw_model_root(model)->faces.count--;
    patch_flat(model, xyz(0.02, 0.02, 30), xyz(9.96, 0, 0), xyz(0, 19.96, 0));
    sewn s = sew(model, 0.1);
    kw_changes changes = {0};
    kw_model_free(kw_sew_reporting(model, NULL, &changes, NULL));

    assert_int_equal(s.part->solids.count, 1);
    assert_int_equal(shared_edges(&s), 12);
    assert_int_equal(kw_audit_free_edge_count(s.audit), 0);
    assert_int_equal(changes.list.count, 1);
    assert_near(changes.list.items[0].error, 0.02, 1e-9);
    kw_changes_clear(&changes);
    sewn_free(&s);
}

TEST(an_open_sheet_is_turned_as_most_of_it_was) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 10, 10);
    patch_tile(model, 20, 0, -10, 10);
    patch_tile(model, 30, 0, -10, 12);
    patch_tile(model, 50, 0, 10, 10);
    sewn s = sew(model, 0);

    assert_true(s.part->solids.count == 0 && s.part->shells.count == 1);
    assert_true(s.part->shells.items[0].face_count == 3 && !s.part->shells.items[0].closed);
    for (size_t f = 0; f < 3; f++)
        assert_true(faces_away_from(&s.part->faces.items[f], xyz(0, 0, 9)));
    assert_int_equal(s.part->faces.items[3].loop_count, 0);
    assert_near(s.area, 420, 1e-6);
    sewn_free(&s);
}

TEST(shells_nest_as_solids_and_voids_in_turn) {
    kw_model *model = sketch_start();
    patch_box(model, xyz(4, 4, 4), xyz(2, 2, 2));
    patch_box(model, xyz(2, 2, 2), xyz(6, 6, 6));
    patch_box(model, xyz(0, 0, 0), xyz(10, 10, 10));
    sewn s = sew(model, 0);

    assert_int_equal(s.part->solids.count, 2);
    const kw_solid *hollow = &s.part->solids.items[1];
    assert_int_equal(hollow->shell_count, 2);
    size_t in_void = s.part->shells.items[hollow->first_shell + 1].first_face;
    assert_false(faces_away_from(&s.part->faces.items[in_void], xyz(5, 5, 5)));
    assert_near(s.volume, 1000 - 216 + 8, 1e-6);
    sewn_free(&s);
}

TEST(a_shell_in_the_hole_of_a_ring_is_no_void) {
    kw_model *model = sketch_start();
    kw_transform frame = kw_identity();
    sketch_face(model, kw_surface_torus(&model->arena, &frame, 10, 3));
    sketch_face(model, kw_surface_sphere(&model->arena, &frame, 2));
    sewn s = sew(model, 0);

    assert_int_equal(s.part->solids.count, 2);
    assert_near(s.volume, 180 * KW_PI * KW_PI + 32 * KW_PI / 3, 1e-4);
    sewn_free(&s);
}

TEST(boxes_that_touch_stay_two_solids) {
    for (int corner = 0; corner < 2; corner++) {
        kw_model *model = sketch_start();
        patch_box(model, xyz(0, 0, 0), xyz(10, 10, 10));
        patch_box(model, xyz(10, 10 * corner, 0), xyz(10, 10, 10));
        sewn s = sew(model, 0);

        assert_int_equal(s.part->solids.count, 2);
        assert_near(s.volume, 2000, 1e-6);
        sewn_free(&s);
    }
}

TEST(a_one_sided_strip_keeps_one_joint_open) {
    enum { PIECES = 8 };
    kw_model *model = sketch_start();
    for (int i = 0; i < PIECES; i++) {
        kw_vec3 net[4];
        for (int k = 0; k < 4; k++) {
            double angle = KW_TURN * (i + k % 2) / PIECES, side = k < 2 ? -2 : 2;
            double radius = 20 + side * cos(angle / 2);
            net[k] = xyz(radius * cos(angle), radius * sin(angle), side * sin(angle / 2));
        }
        sketch_face(model,
                    sketch_surface(model, AXIS(1, 0, 0, 1, 1), AXIS(1, 0, 0, 1, 1), net, NULL));
    }
    sewn s = sew(model, 0);

    assert_int_equal(s.part->shells.count, 1);
    assert_int_equal(shared_edges(&s), PIECES - 1);
    sewn_free(&s);
}

TEST(a_sheet_written_twice_is_no_solid) {
    kw_model *model = sketch_start();
    patch_tile(model, 0, 0, 10, 10);
    patch_tile(model, 0, 0, 10, 10);
    sewn s = sew(model, 0);

    assert_int_equal(s.part->solids.count, 0);
    sewn_free(&s);
}

TEST(specimens_that_lost_their_shells_close_again) {
    for (size_t i = 0; i < SPECIMEN_COUNT; i++) {
        kw_model *model = specimen_draft(SPECIMENS[i].name);
        kw_model_root(model)->shells.count = kw_model_root(model)->solids.count = 0;
        sewn s = sew(model, 0);

        if (!(fabs(s.area / SPECIMENS[i].area - 1) < 1e-6) ||
            (SPECIMENS[i].volume > 0 && !(fabs(s.volume / SPECIMENS[i].volume - 1) < 1e-6)))
            fail_msg("%s has area %g and volume %g", SPECIMENS[i].name, s.area, s.volume);
        sewn_free(&s);
    }
}

TEST(solids_and_the_assembly_are_kept) {
    kw_model *model = sketch_start();
    sketch_box(model, xyz(1, 2, 3));
    kw_part *root = kw_model_root(model), *child = kw_model_add_part(model, 7);
    assert_non_null(child);
    patch_box(model, xyz(9, 0, 0), xyz(2, 2, 2));
    for (size_t f = 6; f < 12; f++)
        assert_true(KW_PUSH(&child->faces, root->faces.items[f]));
    root->faces.count = 6;
    for (int i = 1; i <= 2; i++)
        assert_true(
            KW_PUSH(&root->instances, (kw_instance){.part = child, .transform = kw_scaling(i)}));
    sewn s = sew(model, 0);

    assert_ptr_equal(s.part->faces.items[0].loops, root->faces.items[0].loops);
    assert_int_equal(s.part->solids.items[0].id, 500);
    assert_int_equal(s.model->facts.solids, 3);
    assert_near(s.volume, 6 + 8 + 64, 1e-6);
    sewn_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(six_loose_sides_become_a_solid_that_faces_outwards),
        cmocka_unit_test(edges_are_split_at_t_junctions),
        cmocka_unit_test(a_lid_that_misses_is_sewn_on_and_reported),
        cmocka_unit_test(an_open_sheet_is_turned_as_most_of_it_was),
        cmocka_unit_test(shells_nest_as_solids_and_voids_in_turn),
        cmocka_unit_test(a_shell_in_the_hole_of_a_ring_is_no_void),
        cmocka_unit_test(boxes_that_touch_stay_two_solids),
        cmocka_unit_test(a_one_sided_strip_keeps_one_joint_open),
        cmocka_unit_test(a_sheet_written_twice_is_no_solid),
        cmocka_unit_test(specimens_that_lost_their_shells_close_again),
        cmocka_unit_test(solids_and_the_assembly_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
