#include "tests/support/step_text.h"

static kw_vec3 start_of(const kw_coedge *coedge) {
    return (coedge->reversed ? coedge->edge->end : coedge->edge->start)->point;
}

/* Twice the area that a loop of straight edges runs anticlockwise around, as a vector. */
static kw_vec3 swept_by(const kw_loop *loop) {
    kw_vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < loop->coedge_count; i++)
        sum = kw_add(sum, kw_cross(start_of(&loop->coedges[i]),
                                   start_of(&loop->coedges[(i + 1) % loop->coedge_count])));
    return sum;
}

static kw_vec3 plane_normal(const kw_face *face) {
    return kw_scale(face->reversed ? -1 : 1, face->surface->analytic.frame.z);
}

/* Loop 10 runs anticlockwise around half of the unit square, its second edge against its curve and
 * its third against the loop. */
static void add_triangle(void) {
    step_add("#10=EDGE_LOOP('',(#11,#12,#13));#11=ORIENTED_EDGE('',*,*,#21,.T.);");
    step_add("#12=ORIENTED_EDGE('',*,*,#22,.T.);#13=ORIENTED_EDGE('',*,*,#23,.F.);");
    step_add("#21=EDGE_CURVE('',#31,#32,#51,.T.);#22=EDGE_CURVE('',#32,#33,#52,.F.);#23=EDGE_CURVE("
             "'',#31,#33,#53,.T.);");
    step_add("#31=VERTEX_POINT('',#910);#32=VERTEX_POINT('',#42);#33=VERTEX_POINT('',#43);");
    step_add("#42=CARTESIAN_POINT('',(1.,0.,0.));#43=CARTESIAN_POINT('',(0.,1.,0.));");
    step_add("#51=LINE('',#910,#61);#61=VECTOR('',#911,4.);#52=POLYLINE('',(#43,#42));");
    step_add("#53=SEAM_CURVE('',#54,(#999),.PCURVE_S1.);#54=POLYLINE('',(#910,#43));");
}

static const kw_part *read_items(const char *items) {
    step_add("#800=SHAPE_REPRESENTATION('',(%s),#900);", items);
    step_add_product(810, "part", 800);
    return kw_model_root(step_read_clean());
}

TEST(every_orientation_flag_is_folded_in) {
    for (int flags = 0; flags < 8; flags++) {
        bool up = flags & 1, face_kept = flags & 2, shell_kept = flags & 4;
        add_triangle();
        step_add("#1=ADVANCED_FACE('top',(#2),#915,.%c.);#2=FACE_BOUND('',#10,.%c.);", "FT"[up],
                 "FT"[up]);
        step_add("#3=ORIENTED_FACE('',*,#1,.%c.);#4=OPEN_SHELL('',(#3));", "FT"[face_kept]);
        step_add("#5=ORIENTED_OPEN_SHELL('',*,#4,.%c.);#6=SHELL_BASED_SURFACE_MODEL('',(#5));",
                 "FT"[shell_kept]);
        const kw_part *part = read_items("#6");
        const kw_face *face = part->faces.items;
        kw_vec3 normal = xyz(0, 0, up == (face_kept == shell_kept) ? 1 : -1);
        assert_point(plane_normal(face), normal, 0);
        assert_point(swept_by(face->loops), normal, 0);
        assert_int_equal(face->id, 1);
        assert_string_equal(face->label.name, "top");
        assert_false(part->shells.items[0].closed);
    }
}

TEST(neighbours_share_their_edges) {
    add_triangle();
    step_add("#1=ADVANCED_FACE('',(#2),#915,.T.);#2=FACE_OUTER_BOUND('',#10,.T.);");
    step_add("#3=FACE_SURFACE('',(#4),#915,.F.);#4=FACE_BOUND('',#10,.F.);");
    step_add("#5=CONNECTED_FACE_SET('',(#1,#3));#6=FACE_BASED_SURFACE_MODEL('',(#5));");
    const kw_part *part = read_items("#1,#6");
    assert_int_equal(part->faces.count, 2);
    const kw_loop *first = part->faces.items[0].loops, *second = part->faces.items[1].loops;
    assert_ptr_equal(first->coedges[0].edge, second->coedges[2].edge);
    assert_true(first->outer && !second->outer);
    assert_true(first->coedges[1].edge->reversed);
    assert_near(kw_edge_stretch(first->coedges[0].edge).to, 0.25, 1e-15);
    assert_int_equal(first->coedges[2].edge->curve->id, 54);
}

TEST(a_faceted_solid_has_planes_and_shared_edges_and_voids_that_face_in) {
    step_add_cube(100, 0, 3);
    step_add_cube(200, 1, 2);
    step_add("#1=(BREP_WITH_VOIDS((#2))FACETED_BREP()MANIFOLD_SOLID_BREP(#100)REPRESENTATION_ITEM('"
             "box'));");
    step_add("#2=ORIENTED_CLOSED_SHELL('',*,#200,.F.);");
    const kw_part *part = read_items("#914,#1");
    assert_int_equal(part->solids.count, 1);
    assert_int_equal(part->solids.items[0].shell_count, 2);
    assert_string_equal(part->solids.items[0].label.name, "box");
    assert_true(part->shells.items[1].closed && part->shells.items[1].first_face == 6);
    double volume = 0;
    size_t meetings = 0;
    for (const kw_face *face = part->faces.items; face < part->faces.items + 12; face++) {
        kw_vec3 swept = swept_by(face->loops);
        assert_point(kw_unit(swept), plane_normal(face), 0);
        volume += kw_dot(swept, start_of(face->loops->coedges)) / 6;
        for (const kw_face *other = part->faces.items; other < face; other++)
            for (int i = 0; i < 16; i++)
                meetings += face->loops->coedges[i / 4].edge == other->loops->coedges[i % 4].edge;
    }
    assert_near(volume, 27 - 1, 1e-13);
    assert_int_equal(meetings, 24);
}

TEST(a_whole_surface_has_a_vertex_loop_or_no_bounds) {
    step_add("#1=ADVANCED_FACE('',(#2),#5,.T.);#2=FACE_BOUND('',#3,.T.);#3=VERTEX_LOOP('',#4);");
    step_add("#4=VERTEX_POINT('',#6);#6=CARTESIAN_POINT('',(0.,0.,2.));#5=SPHERICAL_SURFACE('',#"
             "914,2.);");
    step_add("#7=ADVANCED_FACE('',(),#5,.T.);");
    const kw_face *faces = read_items("#1,#7")->faces.items;
    assert_point(faces[0].loops[0].vertex->point, xyz(0, 0, 2), 0);
    assert_int_equal(faces[0].loops[0].coedge_count, 0);
    assert_int_equal(faces[1].loop_count, 0);
}

TEST(wireframes_become_wires_and_points) {
    add_triangle();
    step_add("#1=EDGE_BASED_WIREFRAME_MODEL('',(#2));#2=CONNECTED_EDGE_SET('',(#21,#3));#3=SUBEDGE("
             "'',#32,#31,#21);");
    step_add("#4=SHELL_BASED_WIREFRAME_MODEL('',(#5));#5=WIRE_SHELL('',(#10));");
    step_add("#6=GEOMETRIC_CURVE_SET('',(#7,#42));#7=CIRCLE('rim',#914,1.);");
    const kw_part *part = read_items("#1,#4,#6");
    assert_int_equal(part->wires.count, 6);
    const kw_curve *first = part->wires.items[0].curve;
    assert_point(kw_curve_point(first, first->range.high), xyz(1, 0, 0), 1e-15);
    assert_string_equal(part->wires.items[5].label.name, "rim");
    assert_int_equal(part->points.count, 1);
    assert_point(part->points.items[0].point, xyz(1, 0, 0), 0);
}

TEST(a_tessellation_is_skipped_only_if_it_is_the_whole_shape) {
    for (int exact = 0; exact < 2; exact++) {
        step_add_cube(100, 0, 1);
        step_add(
            "#1=TESSELLATED_SOLID('',(),$);#2=FACETED_BREP('',#100);#3=DRAUGHTING_CALLOUT('',());");
        step_add("#4=SHAPE_REPRESENTATION('',(#1,#3%s),#900);", exact ? ",#2" : "");
        step_add_product(10, "part", 4);
        const kw_model *model = step_read();
        assert_int_equal(model->facts.complete, exact);
        step_note(model, exact ? KW_NOTE_IGNORED : KW_NOTE_SKIPPED, "TESSELLATED_SOLID #1");
        step_note(model, KW_NOTE_IGNORED, "annotation");
    }
}

TEST(constructive_solids_are_named_as_skipped) {
    step_add("#1=CSG_SOLID('',$);#2=CSG_SOLID('',$);#4=CSG_SHAPE_REPRESENTATION('',(#1,#2),#900);");
    const kw_note *note = step_note(step_read(), KW_NOTE_SKIPPED, "CSG_SOLID #1 (like 1 more)");
    assert_int_equal(note->count, 2);
    assert_string_equal(note->type, "CSG_SOLID");
}

TEST(a_solid_that_nothing_leads_to_is_not_lost) {
    step_add_cube(100, 0, 1);
    step_add_cube(200, 0, 1);
    step_add_cube(300, 0, 1);
    step_add("#1=FACETED_BREP('',#100);#2=FACETED_BREP('',#200);#3=FACETED_BREP('',#300);");
    step_add("#4=SHAPE_REPRESENTATION('',(#1),#900);#5=SHAPE_REPRESENTATION('',(#2),#900);#6=SHAPE_"
             "REPRESENTATION('',(#1),#900);");
    step_add_product(10, "part", 4);
    const kw_model *model = step_read();
    assert_int_equal(model->facts.solids, 3);
    step_note(model, KW_NOTE_WARNING, "#5 belongs to no product");
    step_note(model, KW_NOTE_WARNING, "#3 is in no representation");
}

TEST(features_add_bodies_and_sets_but_not_the_lines_of_dimensions) {
    step_add_cube(100, 0, 1);
    step_add("#1=FACETED_BREP('',#100);#2=GEOMETRIC_CURVE_SET('',(#3));#3=CIRCLE('',#914,1.);#4="
             "CIRCLE('',#914,2.);");
    step_add("#5=SHAPE_ASPECT('','',#813,.F.);#6=PROPERTY_DEFINITION('','',#5);#7=ADVANCED_FACE('',"
             "(),#915,.T.);");
    step_add("#10=SHAPE_REPRESENTATION('',(#1),#900);#11=SHAPE_REPRESENTATION('',(#4),#900);");
    step_add("#12=GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION('',(#2),#900);");
    for (int i = 0; i < 3; i++)
        step_add("#%d=SHAPE_DEFINITION_REPRESENTATION(#6,#%d);", 20 + i, 10 + i);
    step_add("#800=SHAPE_REPRESENTATION('',(#914),#900);");
    step_add_product(810, "part", 800);
    const kw_model *model = step_read();
    assert_true(model->facts.complete && model->facts.faces == 6);
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    step_note(model, KW_NOTE_IGNORED, "#11 describes a feature");
    step_note(model, KW_NOTE_WARNING, "ADVANCED_FACE #7 is in no body");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_orientation_flag_is_folded_in),
        cmocka_unit_test(neighbours_share_their_edges),
        cmocka_unit_test(a_faceted_solid_has_planes_and_shared_edges_and_voids_that_face_in),
        cmocka_unit_test(a_whole_surface_has_a_vertex_loop_or_no_bounds),
        cmocka_unit_test(wireframes_become_wires_and_points),
        cmocka_unit_test(a_tessellation_is_skipped_only_if_it_is_the_whole_shape),
        cmocka_unit_test(constructive_solids_are_named_as_skipped),
        cmocka_unit_test(a_solid_that_nothing_leads_to_is_not_lost),
        cmocka_unit_test(features_add_bodies_and_sets_but_not_the_lines_of_dimensions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
