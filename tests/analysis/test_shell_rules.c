#include "tests/support/patches.h"
#include "tests/support/rule_case.h"

static void strip(kw_model *m, kw_vec3 from, kw_vec3 middle, kw_vec3 to) {
    sketch_face(
        m, sketch_swept(m, sketch_axis(m, 2, 1), POINTS(from, middle, to), NULL, xyz(0, 100, 0)));
}

static void first_strip(kw_model *m) {
    strip(m, xyz(-100, 0, 0), xyz(-50, 0, 0), xyz(0, 0, 0));
}

static void stepped(kw_model *m, double gap) {
    first_strip(m);
    strip(m, xyz(0, 0, gap), xyz(50, 0, gap), xyz(100, 0, gap));
}

static void hinged(kw_model *m, double degrees) {
    kw_vec3 way = {cos(degrees * KW_DEGREE), 0, sin(degrees * KW_DEGREE)};
    first_strip(m);
    strip(m, xyz(0, 0, 0), kw_scale(50, way), kw_scale(100, way));
}

static void curving_off(kw_model *m, double curvature) {
    first_strip(m);
    strip(m, xyz(0, 0, 0), xyz(50, 0, 0), xyz(100, 0, 5000 * curvature));
}

static void wire_curving_off(kw_model *m, double curvature) {
    sketch_wire(m, sketch_curve(m, sketch_axis(m, 1, 1), POINTS({-100, 0, 0}, {0, 0, 0}), NULL));
    sketch_wire(m, sketch_curve(m, sketch_axis(m, 2, 1),
                                POINTS({0, 0, 0}, {50, 0, 0}, {100, 0, 5000 * curvature}), NULL));
}

static void doubled(kw_model *m, double apart) {
    first_strip(m);
    strip(m, xyz(0, 0, apart), xyz(-20, 0, apart), xyz(-100, 0, apart));
}

static void slab(kw_model *m, double thickness) {
    sketch_box(m, xyz(10, 10, thickness));
}

static void cube(kw_model *m, double side) {
    sketch_box(m, xyz(side, side, side));
}

static kw_part *ten_cube(kw_model *m) {
    cube(m, 10);
    return kw_model_root(m);
}

static void lidless(kw_model *m, double missing) {
    kw_part *part = ten_cube(m);
    part->faces.count -= (size_t)missing;
    part->shells.items[0].face_count -= (size_t)missing;
}

static void lidless_shell(kw_model *m, double missing) {
    lidless(m, missing);
    kw_model_root(m)->solids.count = 0;
    kw_model_root(m)->shells.items[0].closed = false;
}

static const kw_vec3 FAN[] = {{0, 0, 0}, {0, 10, 0}, {9, 5, 0}, {-9, 5, 0}, {0, 5, 9}};

static void finned(kw_model *m, double fins) {
    sketch_polyhedron(m, FAN, (int[]){0, 2, 1, -1, 0, 1, 3, -1, fins > 0 ? 0 : -1, 1, 4, -1, -1},
                      false);
}

static void turned(kw_model *m, double flipped) {
    sketch_polyhedron(
        m, FAN, (int[]){0, 2, 1, -1, 0, flipped > 0 ? 3 : 1, flipped > 0 ? 1 : 3, -1, -1}, false);
}

/* Loose sides, half of them facing inwards, that may be called a closed shell. */
static void unshared_box(kw_model *m, double closed) {
    patch_box(m, xyz(0, 0, 0), xyz(10, 10, 10));
    assert_true(KW_PUSH(&kw_model_root(m)->shells, (kw_shell){1, 0, 6, closed > 0}));
}

static void faceted(kw_model *m, double degrees) {
    sketch_polyhedron(
        m, POINTS({0, 0, 0}, {0, 10, 0}, {9, 5, 0}, {-9, 5, 9 * tan(degrees * KW_DEGREE)}),
        (int[]){0, 2, 1, -1, 0, 1, 3, -1, -1}, false);
}

static void square_to(kw_model *m, double last_x) {
    sketch_polyhedron(m, POINTS({0, 0, 0}, {10, 0, 0}, {10, 10, 0}, {last_x, 10, 0}),
                      (int[]){0, 1, 2, 3, -1, -1}, false);
}

static kw_edge *first_edge(kw_model *m) {
    square_to(m, 0);
    return (kw_edge *)kw_model_root(m)->faces.items[0].loops->coedges->edge;
}

static void round_edge(kw_model *m, double length) {
    kw_edge *edge = first_edge(m);
    edge->curve = sketch_circle(m, length / KW_TURN);
    edge->start = edge->end = NULL;
}

static void short_edge(kw_model *m, double gap) {
    kw_edge *edge = first_edge(m);
    edge->curve = sketch_curve(m, sketch_axis(m, 1, 1), POINTS({0, 0, 0}, {10 - gap, 0, 0}), NULL);
}

static void arched_edge(kw_model *m, double height) {
    kw_edge *edge = first_edge(m);
    edge->curve =
        sketch_curve(m, sketch_axis(m, 3, 1),
                     POINTS({0, 0, 0}, {3, 0, 2.25 * height}, {6, 0, 0}, {10, 0, 0}), NULL);
}

static void lifted_vertex(kw_model *m, double height) {
    ((kw_vertex *)first_edge(m)->start)->point.z = height;
}

/* The top edge has a notch, whose tip is this far below the bottom edge. */
static void notched(kw_model *m, double depth) {
    sketch_polyhedron(m, POINTS({0, 0, 0}, {10, 0, 0}, {10, 10, 0}, {5, -depth, 0}, {0, 10, 0}),
                      (int[]){0, 1, 2, 3, 4, -1, -1}, false);
}

/* Two edges leave a corner together, and one dips under the other by this much before it parts. */
static void weaving(kw_model *m, double dip) {
    kw_edge *edge = first_edge(m);
    edge->curve = sketch_curve(
        m, sketch_axis(m, 1, 4),
        POINTS({0, 0, 0}, {-dip, 0.5, 0}, {dip, 0.55, 0}, {3, 4, 0}, {10, 0, 0}), NULL);
}

static void skipping(kw_model *m, double count) {
    ten_cube(m);
    kw_note note = {
        .kind = count > 0 ? KW_NOTE_SKIPPED : KW_NOTE_IGNORED, .id = 7, .count = (size_t)count};
    assert_true(kw_model_add_note(m, note, "entity 7 is a block"));
}

static void wires(kw_model *m, double count) {
    if (count > 0)
        sketch_wire(m, kw_curve_segment(&m->arena, xyz(0, 0, 0), xyz(1, 0, 0)));
}

static void with_unit(kw_model *m, double unit) {
    ten_cube(m);
    m->facts.unit_mm = unit;
}

static void stating_volume(kw_model *m, double volume) {
    ten_cube(m)->stated.volume = volume;
}

static void stating_area(kw_model *m, double area) {
    ten_cube(m)->stated.area = area;
}

static void stating_centroid(kw_model *m, double off) {
    ten_cube(m)->stated.centroid = xyz(5, 5, 5 + off);
}

static void stating_centre_of_mass(kw_model *m, double weighed) {
    stating_centroid(m, 2);
    kw_model_root(m)->stated.weighed = weighed > 0;
}

static void turn_inwards(kw_part *part, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        part->faces.items[i].reversed ^= true;
        part->faces.items[i].directed_loops = false;
    }
}

static void inverted(kw_model *m, double faces) {
    turn_inwards(ten_cube(m), 0, (size_t)faces);
}

static void inverted_from_last(kw_model *m, double faces) {
    turn_inwards(ten_cube(m), 6 - (size_t)faces, 6);
}

TEST(each_rule_trips_on_its_defect_and_not_on_the_twin) {
    const rule_case cases[] = {
        {"joint-gap", stepped, 0.011, 0.009, 0.011},
        {"joint-kink", hinged, 0.11, 0.09, 0.11},
        {"joint-kink", hinged, 0.9, 1, 0.9},
        {"shallow-edge", hinged, 4.9, 5.1, 4.9},
        {"shallow-edge", faceted, 0.11, 0.1, 0.11},
        {"joint-curvature", curving_off, 1.1e-5, 0.9e-5, 1.1e-5},
        {"joint-curvature", wire_curving_off, 1.1e-5, 0.9e-5, 1.1e-5},
        {"tiny-edge", square_to, 9.991, 9.989, 0.009},
        {"tiny-edge", round_edge, 0.00999, 0.01001, 0.00999},
        {"loop-gap", short_edge, 0.011, 0.009, 0.011},
        {"self-crossing-loop", notched, 0.1, -0.1, 0.1},
        {"self-crossing-loop", notched, 0.1, 0.005, 0.1},
        {"self-crossing-loop", weaving, 0.05, 0.005, 0.05},
        {"edge-off-face", arched_edge, 0.011, 0.009, 0.011},
        {"vertex-off-face", lifted_vertex, 0.011, 0.009, 0.011},
        {"tiny-face", cube, 0.007, 0.008, 0.007 * sqrt(2)},
        {"narrow-face", slab, 0.009, 0.011, 0.009},
        {"duplicate-faces", doubled, 0.009, 0.011, 0.009},
        {"free-edge", lidless_shell, 1, 0, 10},
        {"open-solid", lidless, 1, 0, 10},
        {"non-manifold-edge", finned, 1, 0, 10},
        {"inconsistent-orientation", turned, 1, 0, 10},
        {"inconsistent-orientation", unshared_box, 1, 0, 10},
        {"knife-edge", hinged, 178.1, 177.9, 1.9},
        {"inside-out-solid", slab, -2, 2, 200},
        {"inside-out-solid", inverted, 4, 3, 1000},
        {"inside-out-solid", inverted_from_last, 4, 3, 1000},
        {"tiny-solid", cube, 0.009, 0.011, 0.009},
        {"skipped-geometry", skipping, 3, 0, 3},
        {"no-geometry", wires, 0, 1, NAN},
        {"missing-units", with_unit, NAN, 25.4, NAN},
        {"stated-properties", stating_volume, 1006, 1004, 0.6},
        {"stated-properties", stating_area, 594, 598, 1},
        {"stated-properties", stating_centroid, 0.2, 0.1, 20 / sqrt(600)},
        {"stated-properties", stating_centre_of_mass, 0, 1, 200 / sqrt(600)},
    };
    assert_rule_cases(cases, KW_COUNT_OF(cases));
}

TEST(sound_box_has_no_finding_under_any_profile) {
    kw_model *model = sketch_start();
    cube(model, 10);
    sketch_finish(model);
    for (size_t i = 0; kw_built_in_profile(i); i++) {
        kw_profile *profile = kw_profile_create(kw_built_in_profile(i), NULL);
        kw_check *check = kw_check_model(model, profile, NULL, NULL);
        assert_int_equal(kw_check_finding_count(check), 0);
        assert_true(kw_check_passed(check));
        kw_check_free(check);
        kw_profile_free(profile);
    }
    kw_model_free(model);
}

TEST(finding_has_a_size_a_place_and_a_name_and_only_errors_fail) {
    kw_model *model = sketch_start();
    hinged(model, 0.5);
    kw_check *check = kw_check_model(sketch_finish(model), NULL, NULL, NULL);
    const kw_finding *first = kw_check_finding(check, 0);
    assert_non_null(first);
    assert_string_equal(first->rule->name, "joint-kink");
    assert_true(first->id_count == 2 && first->ids[0] == 100 && first->ids[1] == 101);
    assert_near(first->limit, 0.1, 0);
    assert_near(first->point.x, 0, 1e-9);
    assert_false(kw_check_passed(check));
    kw_check_free(check);

    kw_profile *profile = kw_profile_create("default", NULL);
    assert_int_equal(kw_profile_set_limit(profile, "joint-kink", 3, NULL), KW_OK);
    check = kw_check_model(model, profile, NULL, NULL);
    assert_true(kw_check_passed(check) && kw_check_finding_count(check) > 0);
    kw_check_free(check);
    kw_profile_free(profile);
    kw_model_free(model);
}

TEST(profile_refuses_bad_names_and_numbers_and_stays_as_it_was) {
    kw_error error;
    assert_null(kw_profile_create("strict", &error));
    assert_contains(error.message, "\"strict\"");
    kw_profile *profile = kw_profile_create("class-a", NULL);
    assert_int_equal(kw_profile_set_limit(profile, "joint-gaps", 1, &error), KW_ERROR_ARGUMENT);
    assert_contains(error.message, "\"joint-gaps\"");
    assert_int_equal(kw_profile_set_limit(profile, "joint-gap", -1, &error), KW_ERROR_ARGUMENT);
    assert_contains(error.message, "-1");
    assert_int_equal(kw_profile_set_limit(profile, "no-geometry", 1, NULL), KW_ERROR_ARGUMENT);
    assert_int_equal(kw_profile_set_setting(profile, "crease-angle", 181, NULL), KW_ERROR_ARGUMENT);
    assert_int_equal(kw_profile_set_setting(profile, "crease-angle", NAN, NULL), KW_ERROR_ARGUMENT);
    assert_int_equal(kw_profile_set_severity(profile, "joint-gap", 9, NULL), KW_ERROR_ARGUMENT);
    assert_near(kw_profile_limit(profile, "joint-gap"), 0.001, 0);
    assert_near(kw_profile_setting(profile, "crease-angle"), 5, 0);
    assert_int_equal(kw_profile_severity(profile, "joint-curvature"), KW_SEVERITY_ERROR);
    for (size_t i = 0; i < kw_rule_count(); i++) {
        const kw_rule *rule = kw_rule_at(i);
        assert_ptr_equal(kw_rule_find(rule->name), rule);
        assert_true(isnan(kw_profile_limit(profile, rule->name)) ==
                    (rule->limit_kind == KW_LIMIT_NONE));
    }
    kw_profile_free(profile);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_trips_on_its_defect_and_not_on_the_twin),
        cmocka_unit_test(sound_box_has_no_finding_under_any_profile),
        cmocka_unit_test(finding_has_a_size_a_place_and_a_name_and_only_errors_fail),
        cmocka_unit_test(profile_refuses_bad_names_and_numbers_and_stays_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
