/* What STEP and IGES files keep besides shape, and the rules of their syntax. */
#include "tests/support/trip.h"

#include "tests/support/brep.h"
#include "tests/support/command.h"
#include "tests/support/samples.h"
#include "tests/support/sketch.h"

static const char *const NAMES[] = {"a.stp", "a.igs"};

static const kw_part *part_named(const kw_model *model, const char *name) {
    for (size_t i = 0; i < model->parts.count; i++)
        if (model->parts.items[i]->label.name &&
            strcmp(model->parts.items[i]->label.name, name) == 0)
            return model->parts.items[i];
    assert_true(false);
    return NULL;
}

TEST(a_spline_keeps_every_bit) {
    uint64_t seed = 5;
    kw_vec3 points[15];
    double weights[15];
    for (int i = 0; i < 15; i++) {
        points[i] = xyz(i % 5 + random_real(&seed, 0, 0.3),
                        floor(i / 5.0) + random_real(&seed, 0, 0.3), random_real(&seed, 0, 1e-9));
        weights[i] = random_real(&seed, 0.5, 2);
    }
    kw_model *model = sketch_start();
    const kw_surface *surface =
        sketch_surface(model, AXIS(3, -3, -2, -1, 0, 1 / 3.0, 1, 2, 3, 4),
                       AXIS(2, 0.1, 0.1, 0.1, KW_PI, KW_PI, KW_PI), points, weights);
    sketch_face(model, surface);
    for (size_t i = 0; i < KW_COUNT_OF(NAMES); i++) {
        trip back = take_trip(sketch_finish(model), NAMES[i], NULL);
        const kw_spline *spline = kw_model_root(back.model)->faces.items[0].surface->spline;
        assert_memory_equal(spline->points, points, sizeof points);
        assert_memory_equal(spline->weights, weights, sizeof weights);
        for (int d = 0; d < 2; d++)
            assert_memory_equal(spline->axes[d].knots, surface->spline->axes[d].knots,
                                spline->axes[d].knot_count * sizeof(double));
        assert_int_equal(kw_changes_count(&back.changes), 0);
        end_trip(&back);
    }
    kw_model_free(model);
}

TEST(an_assembly_keeps_its_instances_names_and_colours) {
    kw_model *model = sample_riveted_plate();
    for (size_t i = 0; i < KW_COUNT_OF(NAMES); i++) {
        trip back = take_trip(model, NAMES[i], NULL);
        assert_int_equal(back.model->parts.count, 5);
        assert_int_equal(part_named(back.model, "Rivet")->placements, 2);
        assert_string_equal(kw_model_root(back.model)->instances.items[2].label.name, "Right");
        const kw_part *plate = part_named(back.model, "Plate");
        assert_true(plate->faces.items[0].label.colour[1] == 0.45F);
        assert_true(plate->faces.items[7].label.colour[0] == 0.9F);
        assert_string_equal(plate->faces.items[7].label.name, "Bore");
        assert_int_equal(plate->faces.items[7].surface->kind, KW_SURFACE_CYLINDER);
        assert_int_equal(kw_changes_count(&back.changes), 0);
        assert_solids_close(back.model);
        end_trip(&back);
    }
    kw_model_free(model);
}

TEST(every_unit_and_schema_gives_the_same_volume) {
    static const char *const UNITS[] = {"mm", "cm", "m",  "km",  "um",
                                        "in", "ft", "mi", "mil", "uin"};
    static const double SIZES[] = {1, 10, 1e3, 1e6, 1e-3, 25.4, 304.8, 1609344, 0.0254, 2.54e-5};
    kw_model *model = sample_riveted_plate();
    for (size_t u = 0; u < 2 * KW_COUNT_OF(UNITS); u++) {
        kw_write_options options = kw_write_defaults();
        options.unit = UNITS[u / 2];
        options.schema = (kw_step_schema[]){KW_AP203, KW_AP214, KW_AP242}[u % 3];
        trip back = take_trip(model, NAMES[u % 2], &options);
        assert_near(back.model->facts.unit_mm, SIZES[u / 2], 1e-12 * SIZES[u / 2]);
        assert_near(measures_of(back.model).volume, riveted_plate_volume(), 1e-4);
        trip again = take_trip(back.model, NAMES[1 - u % 2], NULL);
        assert_near(again.model->facts.unit_mm, SIZES[u / 2], 1e-12 * SIZES[u / 2]);
        end_trip(&again);
        end_trip(&back);
    }
    kw_model_free(model);
}

/* A cone of volume 4 pi under a subassembly, which is placed in each of these ways. */
TEST(scaled_mirrored_and_sheared_instances_keep_their_shape) {
    static const lathe_step CONE[] = {{.z = 1}, {.r = 2, .z = 1}, {.z = 4}};
    const kw_transform ways[] = {kw_identity(),
                                 {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {20, 0, 0}},
                                 {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {40, 0, 0}},
                                 {{0, 2, 0}, {-2, 0, 0}, {0, 0, 2}, {60, 0, 0}},
                                 {{1, 0, 0}, {0.5, 3, 0}, {0, 0, 1}, {80, 0, 0}}};
    kw_model *model = sketch_start();
    kw_part *cone = brep_part(model, "Cone"), *group = brep_part(model, "Group");
    brep_lathe(model, cone, CONE, KW_COUNT_OF(CONE));
    brep_shell(cone, true);
    brep_solid(cone, (kw_label){0});
    brep_place(group, cone, NULL, kw_frame(xyz(1, 2, 3), xyz(1, 1, 1), xyz(1, 0, 0)));
    for (size_t i = 0; i < KW_COUNT_OF(ways); i++)
        brep_place(kw_model_root(model), group, NULL, ways[i]);
    for (size_t i = 0; i < KW_COUNT_OF(NAMES); i++) {
        trip back = take_trip(sketch_finish(model), NAMES[i], NULL);
        assert_near(measures_of(back.model).volume, 4 * KW_PI * (3 + 8 + 3), 1e-5);
        assert_int_equal(back.model->parts.count, 1 + 2 * 4);
        assert_true(has_change(&back.changes, KW_CHANGE_RESTATED, "scaled or mirrored"));
        assert_same_shape(model, back.model, 1e-8);
        end_trip(&back);
    }
    kw_model_free(model);
}

static bool count_hidden(void *count, const kw_placement *placement) {
    for (size_t f = 0; f < placement->part->faces.count; f++)
        *(int *)count += placement->hidden || placement->part->faces.items[f].label.hidden;
    return true;
}

TEST(hidden_things_stay_hidden_and_levels_are_kept) {
    kw_model *model = sample_riveted_plate();
    kw_part *top = kw_model_root(model);
    top->instances.items[1].label.hidden = true;
    top->instances.items[0].part->faces.items[2].label.hidden = true;
    sketch_wire(model, kw_curve_segment(&model->arena, xyz(0, 0, 0), xyz(1, 1, 1)));
    top->wires.items[0].label = (kw_label){.name = "Datum", .level = 7, .hidden = true};
    assert_true(KW_PUSH(&top->points, (kw_vertex){-1, {1, 2, 3}}));
    for (size_t i = 0; i < KW_COUNT_OF(NAMES); i++) {
        trip back = take_trip(sketch_finish(model), NAMES[i], NULL);
        const kw_part *root = kw_model_root(back.model);
        int hidden = 0;
        kw_part_walk(root, count_hidden, &hidden);
        assert_int_equal(hidden,
                         5 + 5 + !has_change(&back.changes, KW_CHANGE_DROPPED, "single faces"));
        assert_int_equal(kw_changes_count(&back.changes), i);
        assert_true(root->wires.count == 1 && root->wires.items[0].label.hidden);
        assert_string_equal(root->wires.items[0].label.name, "Datum");
        assert_int_equal(root->wires.items[0].label.level, 7);
        assert_int_equal(root->points.count, 1);
        assert_point(root->points.items[0].point, xyz(1, 2, 3), 0);
        end_trip(&back);
    }
    kw_model_free(model);
}

static void assert_ascii(const char *text) {
    for (; *text; text++)
        assert_true(*text == '\n' || (*text >= ' ' && *text <= '~'));
}

TEST(names_stay_text) {
    static const char PLAIN[] =
        "It's #1; a \\ name, %s 12H /* that runs well past the sixty-four columns of a line */";
    static const char FOREIGN[] = "Träger 零件 𝄞";
    kw_model *model = sample_riveted_plate();
    model->parts.items[1]->label.name = PLAIN;
    model->parts.items[2]->label.name = FOREIGN;
    trip step = take_trip(model, "a.stp", NULL), iges = take_trip(model, "a.igs", NULL);
    assert_ascii(step.text);
    assert_ascii(iges.text);
    part_named(step.model, PLAIN);
    part_named(step.model, FOREIGN);
    part_named(iges.model, PLAIN);
    part_named(iges.model, FOREIGN);
    assert_contains(iges.text, "Tr\\X2\\00E4\\X0\\ger");
    assert_true(has_change(&iges.changes, KW_CHANGE_RESTATED, "not ASCII"));
    end_trip(&step);
    end_trip(&iges);
    kw_model_free(model);
}

static long field(const char *line, size_t from, size_t width) {
    char text[16] = "";
    memcpy(text, line + from, width);
    return strtol(text, NULL, 10);
}

TEST(iges_lines_are_numbered_and_point_at_each_other) {
    size_t size;
    const char *text = read_text(TESTDATA "/riveted-plate.igs", &size), *starts[5] = {0};
    long counts[5] = {0};
    assert_int_equal(size % 81, 0);
    for (const char *line = text; *line; line += 81) {
        const char *sections = "SGDPT";
        size_t section = (size_t)(strchr(sections, line[72]) - sections);
        assert_int_equal(line[80], '\n');
        assert_int_equal(field(line, 73, 7), ++counts[section]);
        starts[section] = starts[section] ? starts[section] : line;
    }
    assert_true(starts[2] && starts[3] && starts[4]);
    for (size_t section = 0; section < 4; section++)
        assert_int_equal(field(starts[4], 8 * section + 1, 7), counts[section]);
    for (long entry = 1; entry < counts[2]; entry += 2) {
        const char *line = starts[2] + 81 * (entry - 1),
                   *first = starts[3] + 81 * (field(line, 8, 8) - 1);
        const char *last = first + 81 * (field(line + 81, 24, 8) - 1);
        assert_int_equal(field(first, 0, 8), field(line, 0, 8));
        assert_int_equal(field(first, 64, 8), entry);
        assert_int_equal(field(last, 64, 8), entry);
        assert_non_null(memchr(last, ';', 64));
    }
}

TEST(ap203_has_the_records_that_it_requires) {
    kw_model *model = sample_riveted_plate();
    kw_write_options options = kw_write_defaults();
    options.schema = KW_AP203;
    options.time = 86400 * 365 + 3661;
    trip back = take_trip(model, "a.stp", &options);
    const char *wanted[] = {"'CONFIG_CONTROL_DESIGN'", "'SHAPE_APPEARANCE_LAYER_MIM'",
                            "'1971-01-01T01:01:01Z'",  "=DESIGN_CONTEXT(",
                            "=CC_DESIGN_APPROVAL(",    "=CC_DESIGN_SECURITY_CLASSIFICATION(",
                            "'design_owner'",          "'creation_date'"};
    for (size_t i = 0; i < KW_COUNT_OF(wanted); i++)
        assert_contains(back.text, wanted[i]);
    end_trip(&back);
    kw_model_free(model);
}

TEST(nothing_is_written_when_geometry_would_be_lost) {
    kw_model *model = sample_riveted_plate();
    kw_transform frame = kw_identity();
    sketch_face(model, kw_surface_plane(&model->arena, &frame));
    sketch_finish(model);
    for (size_t i = 0; i < KW_COUNT_OF(NAMES); i++) {
        write_text(NAMES[i], "old");
        kw_changes *changes;
        kw_error error;
        assert_int_equal(kw_write_file(model, NAMES[i], NULL, &changes, &error), KW_ERROR_GEOMETRY);
        assert_contains(error.message, "would be lost");
        assert_int_equal(kw_changes_item(changes, 0)->id, kw_model_root(model)->faces.items[0].id);
        assert_string_equal(read_text(NAMES[i], NULL), "old");
        kw_changes_free(changes);

        kw_write_options options = kw_write_defaults();
        options.allow_partial = true;
        trip back = take_trip(model, NAMES[i], &options);
        assert_int_equal(back.model->facts.faces, model->facts.faces - 1);
        end_trip(&back);
    }
    kw_model_free(model);
}

TEST(wrong_options_are_refused) {
    kw_model *model = sample_riveted_plate();
    kw_write_options unit = kw_write_defaults(), schema = unit;
    unit.unit = "furlong";
    schema.schema = 209;
    enter_scratch();
    assert_int_equal(kw_write_file(model, "b.stp", &unit, NULL, NULL), KW_ERROR_ARGUMENT);
    assert_int_equal(kw_write_file(model, "b.stp", &schema, NULL, NULL), KW_ERROR_ARGUMENT);
    assert_int_equal(kw_write_file(model, "b.stl", NULL, NULL, NULL), KW_ERROR_ARGUMENT);
    assert_int_equal(kw_write_file(NULL, "b.stp", NULL, NULL, NULL), KW_ERROR_ARGUMENT);
    assert_null(read_text("b.stp", NULL));
    kw_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spline_keeps_every_bit),
        cmocka_unit_test(an_assembly_keeps_its_instances_names_and_colours),
        cmocka_unit_test(every_unit_and_schema_gives_the_same_volume),
        cmocka_unit_test(scaled_mirrored_and_sheared_instances_keep_their_shape),
        cmocka_unit_test(hidden_things_stay_hidden_and_levels_are_kept),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(iges_lines_are_numbered_and_point_at_each_other),
        cmocka_unit_test(ap203_has_the_records_that_it_requires),
        cmocka_unit_test(nothing_is_written_when_geometry_would_be_lost),
        cmocka_unit_test(wrong_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
