#include "tests/support/trip.h"

#include <knotwise/audit.h>

#include "analysis/edit/edit.h"
#include "tests/support/brep.h"
#include "tests/support/samples.h"
#include "tests/support/sketch.h"
#include "tests/support/specimens.h"

typedef struct editing {
    kw_model *source;
    kw_edited edited;
    kw_changes changes;
    const kw_model *model;
} editing;

static editing edit(kw_model *source, kw_edits edits) {
    editing e = {.source = sketch_finish(source)};
    assert_int_equal(kw_edit_model(source, &edits, &e.edited, &e.changes, NULL), KW_OK);
    kw_changes_sort(&e.changes);
    assert_int_equal(e.changes.lost, 0);
    e.model = e.edited.model;
    return e;
}

static void end(editing *e) {
    kw_edited_free(&e->edited);
    kw_changes_clear(&e->changes);
    kw_model_free(e->source);
}

static void assert_only_splines(const kw_part *part) {
    for (const kw_face *face = part->faces.items; face < part->faces.items + part->faces.count;
         face++) {
        assert_int_equal(face->surface->kind, KW_SURFACE_SPLINE);
        for (size_t l = 0; l < face->loop_count; l++)
            for (size_t i = 0; i < face->loops[l].coedge_count; i++)
                assert_int_equal(face->loops[l].coedges[i].edge->curve->kind, KW_CURVE_SPLINE);
    }
}

TEST(as_nurbs_every_specimen_keeps_its_size) {
    for (const specimen *s = SPECIMENS; s < SPECIMENS + SPECIMEN_COUNT; s++) {
        editing e = edit(specimen_draft(s->name), (kw_edits){.nurbs = true});
        assert_only_splines(kw_model_root(e.model));
        kw_part_measures got = measures_of(e.model);
        if (!(fabs(got.area - s->area) <= 1e-6 * s->area) ||
            (s->volume > 0 && !(fabs(got.volume - s->volume) <= 1e-6 * s->volume)))
            fail_msg("%s: area %.9g, not %.9g; volume %.9g", s->name, got.area, s->area,
                     got.volume);
        end(&e);
    }
}

TEST(as_nurbs_an_assembly_is_exact) {
    editing e = edit(sample_riveted_plate(), (kw_edits){.nurbs = true});
    assert_near(worst_error(&e.changes), 0, 0);
    assert_near(measures_of(e.model).volume, riveted_plate_volume(), 1e-4);
    assert_solids_close(e.model);
    end(&e);
}

TEST(as_nurbs_a_cylinder_gets_a_seam_and_stays_closed) {
    /* Given a can with no seam, whose two rims start on opposite sides */
    static const lathe_step CAN[] = {{.z = 0}, {.r = 2}, {.r = 2, .z = 3}, {.z = 3}};
    kw_model *model = sketch_start();
    kw_part *part = kw_model_root(model);
    brep_lathe(model, part, CAN, KW_COUNT_OF(CAN));
    ((kw_vertex *)part->faces.items[2].loops->coedges->edge->start)->point.x = -2;
    brep_shell(part, true);
    brep_solid(part, (kw_label){0});

    editing e = edit(model, (kw_edits){.nurbs = true});

    trip back = take_trip(e.model, "a.stp", NULL);
    assert_only_splines(kw_model_root(back.model));
    assert_int_equal(kw_model_root(back.model)->faces.items[1].loop_count, 1);
    assert_solids_close(back.model);
    assert_near(measures_of(back.model).volume, 12 * KW_PI, 1e-6);
    end_trip(&back);
    end(&e);
}

static const kw_spline *first_patch(const kw_model *model) {
    return kw_model_root(model)->faces.items[0].surface->spline;
}

/* The fairing's first patch is one cubic piece, in four spans each way. */
TEST(elevating_and_refining_keep_the_shape) {
    editing e = edit(sample_fairing(), (kw_edits){.elevate = 2, .refine = 3});
    const kw_spline *patch = first_patch(e.model);
    assert_int_equal(patch->axes[1].degree, 5);
    assert_int_equal(patch->counts[1], 7 + 2 * 4 + 2 * 4);
    assert_int_equal(kw_changes_count(&e.changes), 0);
    assert_near(measures_of(e.model).area, measures_of(e.source).area, 0.1);
    end(&e);
}

TEST(removing_knots_stays_within_what_it_reports) {
    editing e = edit(sample_fairing(), (kw_edits){.remove_knots = 1});
    assert_int_equal(kw_spline_point_count(first_patch(e.model)), 16);
    double worst = worst_error(&e.changes);
    assert_true(worst > 0.01 && worst <= 1);
    for (size_t f = 0; f < 20; f++)
        for (int i = 0; i <= 10; i++) {
            const kw_surface *before = kw_model_root(e.source)->faces.items[f].surface;
            kw_uv at = kw_uv_of(before->range[0].low + i / 10.0, before->range[1].low + 0.5);
            assert_point(kw_surface_point(kw_model_root(e.model)->faces.items[f].surface, at),
                         kw_surface_point(before, at), worst);
        }
    end(&e);
}

/* Two slopes of 3 in 4 that meet at u = 4, 10 long in v. */
static kw_surface *roof(kw_model *model) {
    return sketch_surface(
        model, AXIS(1, 0, 0, 4, 8, 8), AXIS(1, 0, 0, 10, 10),
        POINTS({0, 0, 0}, {4, 0, 3}, {8, 0, 0}, {0, 10, 0}, {4, 10, 3}, {8, 10, 0}), NULL);
}

static kw_loop circle_at(kw_model *model, double u, double v, double radius) {
    kw_transform frame = kw_frame(xyz(u, v, 0), xyz(0, 0, 1), xyz(1, 1, 0));
    return brep_loop(model,
                     &(kw_coedge){.pcurve = kw_curve_conic(&model->arena, KW_CURVE_CIRCLE, &frame,
                                                           radius, radius)},
                     1, false);
}

TEST(a_trimmed_face_splits_into_its_connected_pieces) {
    /* Given a C that opens to the right, with a hole in one arm and another across the ridge */
    kw_model *model = sketch_start();
    kw_face *face = sketch_trimmed(model, roof(model),
                                   POINTS({1, 0, 0}, {7, 0, 0}, {7, 3, 0}, {2, 3, 0}, {2, 6, 0},
                                          {7, 6, 0}, {7, 10, 0}, {1, 10, 0}),
                                   8);
    kw_loop loops[] = {face->loops[0], circle_at(model, 6, 1.5, 0.5), circle_at(model, 4.2, 8, 1)};
    face->loops = loops;
    face->loop_count = KW_COUNT_OF(loops);

    editing e = edit(model, (kw_edits){.split_at_kinks = true, .sew = true});

    assert_int_equal(e.model->facts.faces, 3);
    assert_int_equal(kw_model_root(e.model)->shells.count, 1);
    assert_near(measures_of(e.model).area, 1.25 * (45 - 1.25 * KW_PI), 1e-5);
    for (size_t f = 0; f < 3; f++)
        assert_int_equal(kw_model_root(e.model)->faces.items[f].surface->spline->counts[0], 2);
    end(&e);
}

TEST(the_fairing_loses_its_knot_kink_to_a_joint) {
    trip loaded;
    kw_model *fairing = sample_fairing();
    loaded = take_trip(fairing, "a.stp", NULL);
    kw_model_free(fairing);
    editing e = edit(loaded.model, (kw_edits){.split_at_kinks = true, .sew = true});
    trip back = take_trip(e.model, "a.stp", NULL);
    assert_int_equal(back.model->facts.faces, 22);
    kw_audit *audit = kw_audit_model(back.model, NULL, NULL);
    size_t kinks = 0;
    for (size_t i = 0; i < kw_audit_knot_count(audit); i++)
        assert_false(kw_knot_fails(kw_audit_knot(audit, i), 1));
    for (size_t i = 0; i < kw_audit_joint_count(audit); i++)
        kinks += kw_audit_joint(audit, i)->continuity.verdict == KW_VERDICT_KINK;
    assert_int_equal(kinks, 2);
    kw_audit_free(audit);
    end_trip(&back);
    end(&e);
    loaded.model = NULL;
    end_trip(&loaded);
}

TEST(a_wire_splits_at_its_corners_only) {
    kw_model *model = sketch_start();
    sketch_wire(model, sketch_curve(model, AXIS(1, 0, 0, 1, 2, 3, 3),
                                    POINTS({0, 0, 0}, {1, 0, 0}, {3, 0, 0}, {3, 2, 0}), NULL));
    editing e = edit(model, (kw_edits){.split_at_kinks = true});
    const kw_part *part = kw_model_root(e.model);
    assert_int_equal(part->wires.count, 2);
    assert_int_equal(part->wires.items[0].curve->spline->counts[0], 3);
    assert_point(kw_load3(part->wires.items[1].curve->spline->points), xyz(3, 0, 0), 0);
    end(&e);
}

TEST(a_degree_past_the_limit_is_an_error) {
    kw_model *model = sample_fairing();
    kw_edited edited;
    kw_changes changes = {0};
    kw_error error;
    assert_int_not_equal(
        kw_edit_model(model, &(kw_edits){.elevate = 30}, &edited, &changes, &error), KW_OK);
    assert_contains(error.message, "cannot be edited");
    kw_edited_free(&edited);
    kw_changes_clear(&changes);
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(as_nurbs_every_specimen_keeps_its_size),
        cmocka_unit_test(as_nurbs_an_assembly_is_exact),
        cmocka_unit_test(as_nurbs_a_cylinder_gets_a_seam_and_stays_closed),
        cmocka_unit_test(elevating_and_refining_keep_the_shape),
        cmocka_unit_test(removing_knots_stays_within_what_it_reports),
        cmocka_unit_test(a_trimmed_face_splits_into_its_connected_pieces),
        cmocka_unit_test(the_fairing_loses_its_knot_kink_to_a_joint),
        cmocka_unit_test(a_wire_splits_at_its_corners_only),
        cmocka_unit_test(a_degree_past_the_limit_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
