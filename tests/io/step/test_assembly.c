#include "tests/support/step_text.h"

static const double INCH = 25.4;

typedef struct places {
    size_t count;
    kw_vec3 at[4];
} places;

static bool note_points(void *context, const kw_placement *placement) {
    places *found = context;
    if (placement->part->points.count > 0 && found->count < KW_COUNT_OF(found->at))
        found->at[found->count++] =
            kw_map_point(&placement->transform, placement->part->points.items[0].point);
    return true;
}

/* Where the model puts the point of each part that has one. */
static places places_in(const kw_model *model, size_t count) {
    places found = {0};
    kw_part_walk(kw_model_root(model), note_points, &found);
    assert_int_equal(found.count, count);
    return found;
}

/* Product 10, in inches, is the point (2, 0, 0), with a datum at (1, 0, 0) as placement 30. Product
 * 20, in metres, has placement 40, at (0, 0, 1) and a quarter turned. */
static void add_two_products(const char *parent_items) {
    step_add("#1=SHAPE_REPRESENTATION('',(#30),#901);#3=SHAPE_REPRESENTATION('',(#4),#901);");
    step_add("#4=GEOMETRIC_SET('',(#5));#5=CARTESIAN_POINT('',(2.,0.,0.));#6=SHAPE_REPRESENTATION_"
             "RELATIONSHIP('','',#3,#1);");
    step_add("#2=SHAPE_REPRESENTATION('',(#40%s),#902);", parent_items);
    step_add_product(10, "pin", 1);
    step_add_product(20, "frame", 2);
    step_add_placement(30, xyz(1, 0, 0), 911);
    step_add_placement(40, xyz(0, 0, 1), 912);
}

static void add_relationship(int id, const char *representations, const char *placements) {
    step_add("#%d=(REPRESENTATION_RELATIONSHIP('','',%s)REPRESENTATION_RELATIONSHIP_WITH_"
             "TRANSFORMATION(#%d)"
             "SHAPE_REPRESENTATION_RELATIONSHIP());",
             id, representations, id + 1);
    step_add("#%d=ITEM_DEFINED_TRANSFORMATION('','',%s);", id + 1, placements);
}

/* Usage `id` is placed by relationship id + 3. */
static void add_occurrence(int id, int parent, int child) {
    step_add("#%d=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','left','',#%d,#%d,$);", id, parent, child);
    step_add("#%d=PRODUCT_DEFINITION_SHAPE('','',#%d);", id + 1, id);
    step_add("#%d=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d);", id + 2, id + 3, id + 1);
}

static void assert_placed_once(const kw_model *model) {
    assert_point(places_in(model, 1).at[0], xyz(0, INCH, 1000), 1e-12);
}

TEST(an_occurrence_is_placed_whichever_way_round_it_is_written) {
    for (int order = 0; order < 4; order++) {
        add_two_products("");
        add_occurrence(50, 20, 10);
        add_relationship(53, order & 1 ? "#2,#1" : "#1,#2", order & 2 ? "#40,#30" : "#30,#40");
        const kw_model *model = step_read_clean();
        assert_placed_once(model);
        const kw_part *root = kw_model_root(model);
        assert_string_equal(root->label.name, "frame");
        assert_string_equal(root->instances.items[0].label.name, "left");
        assert_string_equal(root->instances.items[0].part->label.name, "pin");
        assert_int_equal(model->parts.count, 2);
    }
}

TEST(a_relationship_places_without_an_occurrence) {
    add_two_products("");
    add_relationship(53, "#1,#2", "#30,#40");
    assert_placed_once(step_read_clean());
}

TEST(a_mapped_item_carries_its_origin_onto_its_target) {
    for (int also_related = 0; also_related < 2; also_related++) {
        add_two_products(",#60");
        step_add("#60=MAPPED_ITEM('',#61,#40);#61=REPRESENTATION_MAP(#30,#1);");
        if (also_related) {
            add_occurrence(50, 20, 10);
            add_relationship(53, "#1,#2", "#30,#40");
        }
        assert_placed_once(step_read_clean());
    }
}

TEST(a_mapped_item_may_scale_and_mirror) {
    add_two_products(",#60");
    step_add("#60=MAPPED_ITEM('',#61,#62);#61=REPRESENTATION_MAP(#30,#1);");
    step_add("#62=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#912,#911,#41,2.,#913);");
    const kw_model *model = step_read_clean();
    assert_point(places_in(model, 1).at[0], xyz(0, 2 * INCH, 1000), 1e-12);
    assert_near(kw_determinant(&kw_model_root(model)->instances.items[0].transform), -8, 1e-14);
}

TEST(placements_compose_along_each_path) {
    add_two_products("");
    add_occurrence(50, 20, 10);
    add_relationship(53, "#1,#2", "#30,#40");
    step_add("#7=SHAPE_REPRESENTATION('',(#914,#42),#900);");
    step_add_placement(42, xyz(5, 0, 0), 912);
    step_add_product(70, "top", 7);
    add_occurrence(80, 70, 20);
    add_relationship(83, "#2,#7", "#914,#914");
    add_occurrence(90, 70, 20);
    add_relationship(93, "#2,#7", "#914,#42");
    places found = places_in(step_read_clean(), 2);
    assert_point(found.at[0], xyz(0, INCH, 1000), 1e-12);
    assert_point(found.at[1], xyz(5 - INCH, 0, 1000), 1e-12);
}

TEST(a_component_with_no_placement_is_placed_unmoved) {
    add_two_products("");
    step_add_cube(100, 0, 1);
    step_add("#50=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#20,#10,$);#7=FACETED_BREP('',#100);");
    step_add(
        "#8=SHAPE_REPRESENTATION('',(#7),#900);#9=SHAPE_REPRESENTATION_RELATIONSHIP('','',#1,#8);");
    const kw_model *model = step_read();
    assert_point(places_in(model, 1).at[0], xyz(2 * INCH, 0, 0), 0);
    step_note(model, KW_NOTE_WARNING, "#50 has no placement");
}

TEST(a_part_with_a_bad_placement_does_not_turn_up_elsewhere) {
    add_two_products("");
    add_occurrence(50, 20, 10);
    add_relationship(53, "#1,#2", "#30,#99");
    const kw_model *model = step_read();
    places_in(model, 0);
    step_note(model, KW_NOTE_SKIPPED, "#99 as its second placement, which is not in the file");
}

TEST(products_that_contain_each_other_are_cut_apart) {
    add_two_products("");
    add_occurrence(50, 20, 10);
    add_relationship(53, "#1,#2", "#30,#40");
    add_occurrence(60, 10, 20);
    add_relationship(63, "#2,#1", "#40,#30");
    const kw_model *model = step_read();
    places_in(model, 1);
    step_note(model, KW_NOTE_SKIPPED, "inside itself");
}

TEST(a_solid_replica_is_an_instance) {
    step_add_cube(100, 0, 1);
    step_add("#1=FACETED_BREP('',#100);#2=SOLID_REPLICA('',#1,#3);#4=SHAPE_REPRESENTATION('',(#1,#"
             "2),#900);");
    step_add("#3=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,#137,$,$);");
    const kw_model *model = step_read_clean();
    assert_int_equal(model->facts.solids, 2);
    assert_point(kw_model_root(model)->instances.items[0].transform.origin, xyz(1, 1, 1), 0);
}

TEST(geometry_that_two_contexts_share_is_read_in_each) {
    step_add("#1=CIRCLE('',#914,1.);#2=GEOMETRIC_SET('',(#1));");
    step_add("#3=SHAPE_REPRESENTATION('',(#2),#901);#4=SHAPE_REPRESENTATION('',(#2),#902);");
    step_add_product(10, "a", 3);
    step_add_product(20, "b", 4);
    const kw_instance *roots = kw_model_root(step_read_clean())->instances.items;
    assert_near(roots[0].part->wires.items[0].curve->conic.a, INCH, 0);
    assert_near(roots[1].part->wires.items[0].curve->conic.a, 1000, 0);
}

TEST(units_follow_prefixes_and_conversions) {
    static const struct {
        const char *unit;
        double millimetres;
    } CASES[] = {
        {"(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.UNSET.,.METRE.))", 1000},
        {"(SI_UNIT(.centi.,.metre.)LENGTH_UNIT())", 10},
        {"SI_UNIT(*,.MICRO.,.METRE.)", 0.001},
        {"(CONVERSION_BASED_UNIT('FOOT',#6)NAMED_UNIT(*));#6=MEASURE_WITH_UNIT(12.,#905)", 304.8},
        {"CONVERSION_BASED_UNIT(*,'hand',#6);#6=(LENGTH_MEASURE_WITH_UNIT()MEASURE_WITH_UNIT("
         "LENGTH_MEASURE(4.),#905))",
         101.6},
    };
    for (size_t i = 0; i < KW_COUNT_OF(CASES); i++) {
        step_add("#1=CIRCLE('',#914,1.);#3=SHAPE_REPRESENTATION('',(#1),#4);");
        step_add("#4=GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(#904,#5));#5=%s;", CASES[i].unit);
        const kw_model *model = step_read_clean();
        assert_near(model->facts.unit_mm, CASES[i].millimetres, 1e-13);
        assert_near(step_at(model, 1, 0, 0).x, CASES[i].millimetres, 1e-13);
    }
}

TEST(validation_properties_are_kept_in_millimetres) {
    add_two_products("");
    step_add("#50=PROPERTY_DEFINITION('geometric_validation_property','',#13);#51=PROPERTY_"
             "DEFINITION_REPRESENTATION(#50,#52);");
    step_add("#52=REPRESENTATION('',(#53,#54,#57,#5),#901);#57=CARTESIAN_POINT('centre "
             "point',(1.,2.,3.));");
    step_add("#53=MEASURE_REPRESENTATION_ITEM('surface area measure',AREA_MEASURE(2.),$);");
    step_add("#54=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(VOLUME_MEASURE(3.),#55)"
             "REPRESENTATION_ITEM('volume measure'));");
    step_add("#55=DERIVED_UNIT((#56));#56=DERIVED_UNIT_ELEMENT(#909,3.);");
    kw_stated stated = kw_model_root(step_read_clean())->stated;
    assert_near(stated.area, 2 * INCH * INCH, 1e-12);
    assert_near(stated.volume, 3e9, 0);
    assert_point(stated.centroid, kw_scale(INCH, xyz(1, 2, 3)), 1e-13);
}

TEST(an_assembly_of_several_densities_may_state_a_centre_of_mass) {
    for (int densities = 1; densities <= 2; densities++) {
        add_two_products("");
        add_occurrence(50, 20, 10);
        add_relationship(53, "#1,#2", "#30,#40");
        for (int id = 60; id < 60 + 10 * densities; id += 10) {
            step_add("#%d=PROPERTY_DEFINITION('material property','density',#13);", id);
            step_add("#%d=PROPERTY_DEFINITION_REPRESENTATION(#%d,#%d);", id + 1, id, id + 2);
            step_add("#%d=REPRESENTATION('density',(#%d),#901);", id + 2, id + 3);
            step_add("#%d=MEASURE_REPRESENTATION_ITEM('',POSITIVE_RATIO_MEASURE(%d.),$);", id + 3,
                     id);
        }
        const kw_part *whole = kw_model_root(step_read_clean());
        assert_int_equal(whole->stated.weighed, densities == 2);
        assert_false(whole->instances.items[0].part->stated.weighed);
    }
}

/* Styled item `id` gives an item a colour; it uses up to id + 6. */
static void add_style(int id, const char *type, int item, int colour) {
    step_add("#%d=%s('',(#%d),#%d);#%d=PRESENTATION_STYLE_ASSIGNMENT((#%d));", id, type, id + 1,
             item, id + 1, id + 2);
    step_add("#%d=SURFACE_STYLE_USAGE(.BOTH.,#%d);#%d=SURFACE_SIDE_STYLE('',(#%d));", id + 2,
             id + 3, id + 3, id + 4);
    step_add("#%d=SURFACE_STYLE_FILL_AREA(#%d);#%d=FILL_AREA_STYLE('',(#%d));", id + 4, id + 5,
             id + 5, id + 6);
    step_add("#%d=FILL_AREA_STYLE_COLOUR('',#%d);", id + 6, colour);
}

static kw_vec3 colour_of(const kw_label *label) {
    assert_true(label->coloured);
    return xyz(label->colour[0], label->colour[1], label->colour[2]);
}

TEST(faces_inherit_colours_and_layers_unless_they_have_their_own) {
    step_add_cube(100, 0, 1);
    step_add("#1=FACETED_BREP('',#100);#2=COLOUR_RGB('',0.25,0.5,1.);#3=DRAUGHTING_PRE_DEFINED_"
             "COLOUR('Yellow');");
    add_style(10, "STYLED_ITEM", 1, 2);
    add_style(20, "OVER_RIDING_STYLED_ITEM", 102, 3);
    add_style(30, "STYLED_ITEM", 102, 2);
    step_add("#4=PRESENTATION_LAYER_ASSIGNMENT('skin','',(#20));#5=PRESENTATION_LAYER_ASSIGNMENT('"
             "7','',(#1));");
    step_add(
        "#6=CIRCLE('',#914,1.);#7=STYLED_ITEM('',(#8),#6);#8=PRESENTATION_STYLE_ASSIGNMENT((#9));");
    step_add("#9=CURVE_STYLE('',$,POSITIVE_LENGTH_MEASURE(1.),#3);#40=SHAPE_REPRESENTATION('',(#1,#"
             "6),#900);");
    const kw_part *part = kw_model_root(step_read_clean());
    assert_point(colour_of(&part->solids.items[0].label), xyz(0.25, 0.5, 1), 0);
    assert_point(colour_of(&part->faces.items[0].label), xyz(0.25, 0.5, 1), 0);
    assert_point(colour_of(&part->faces.items[1].label), xyz(1, 1, 0), 0);
    assert_point(colour_of(&part->wires.items[0].label), xyz(1, 1, 0), 0);
    assert_int_equal(part->faces.items[0].label.level, 7);
    assert_int_equal(part->faces.items[1].label.level, 8);
}

TEST(hidden_geometry_is_marked_or_left_out) {
    step_add_cube(100, 0, 1);
    step_add("#1=FACETED_BREP('',#100);#2=CIRCLE('',#914,1.);#3=CIRCLE('',#914,2.);");
    step_add("#4=STYLED_ITEM('',(),#1);#5=PRESENTATION_LAYER_ASSIGNMENT('','',(#2));#6="
             "INVISIBILITY((#4,#5));");
    step_add("#40=SHAPE_REPRESENTATION('',(#1,#2,#3),#900);");
    const char *text = step_end();
    const kw_model *model = step_read_text(text, NULL);
    const kw_part *part = kw_model_root(model);
    assert_true(part->solids.items[0].label.hidden && part->faces.items[5].label.hidden);
    assert_true(part->wires.items[0].label.hidden && !part->wires.items[1].label.hidden);
    assert_true(kw_model_find(model, 2)->hidden && !kw_model_find(model, 3)->hidden);

    kw_read_options options = kw_read_defaults();
    options.visible_only = true;
    model = step_read_text(text, &options);
    assert_true(model->facts.complete && model->facts.faces == 0 && model->facts.solids == 0);
    assert_int_equal(kw_model_root(model)->wires.count, 1);
    assert_null(kw_model_find(model, 2));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_occurrence_is_placed_whichever_way_round_it_is_written),
        cmocka_unit_test(a_relationship_places_without_an_occurrence),
        cmocka_unit_test(a_mapped_item_carries_its_origin_onto_its_target),
        cmocka_unit_test(a_mapped_item_may_scale_and_mirror),
        cmocka_unit_test(placements_compose_along_each_path),
        cmocka_unit_test(a_component_with_no_placement_is_placed_unmoved),
        cmocka_unit_test(a_part_with_a_bad_placement_does_not_turn_up_elsewhere),
        cmocka_unit_test(products_that_contain_each_other_are_cut_apart),
        cmocka_unit_test(a_solid_replica_is_an_instance),
        cmocka_unit_test(geometry_that_two_contexts_share_is_read_in_each),
        cmocka_unit_test(units_follow_prefixes_and_conversions),
        cmocka_unit_test(validation_properties_are_kept_in_millimetres),
        cmocka_unit_test(an_assembly_of_several_densities_may_state_a_centre_of_mass),
        cmocka_unit_test(faces_inherit_colours_and_layers_unless_they_have_their_own),
        cmocka_unit_test(hidden_geometry_is_marked_or_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
