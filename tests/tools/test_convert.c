#include "tests/support/json.h"
#include "tests/support/patches.h"
#include "tests/support/samples.h"

#include <string.h>

static const char PLATE[] = TESTDATA "/riveted-plate.stp", FAIRING[] = TESTDATA "/fairing.igs";

/* The plate, with a surface that cannot be read. */
static void write_damaged(const char *path) {
    assert_exit(run_shell("sed 's/SPHERICAL_SURFACE/UNHEARD_OF_SURFACE/' '%s' > %s", PLATE, path),
                0);
}

TEST(an_exact_conversion_verifies) {
    outcome result = RUN("convert", PLATE, "plate.IGS", "--verify", "--unit", "IN");
    assert_exit(result, 0);
    assert_contains(result.out, "IGES, 28 faces, 5 solids, exact");
    assert_contains(result.out, "The same within");
    assert_contains(read_text("plate.IGS", NULL), "4HINCH");
}

TEST(loose_faces_become_a_solid_unless_that_is_declined) {
    assert_exit(RUN("convert", PLATE, "loose.igs", "--iges-faces"), 0);
    assert_null(strstr(read_text("loose.igs", NULL), "\n186,"));
    assert_contains(RUN("convert", "loose.igs", "sewn.stp", "--verify").out, "28 faces, 5 solids");
    assert_exit(RUN("convert", "loose.igs", "unsewn.stp", "--no-sew", "--verify"), 0);
    assert_null(strstr(read_text("unsewn.stp", NULL), "MANIFOLD_SOLID_BREP"));
}

TEST(the_gap_that_sewing_bridges_is_listed) {
    outcome result = RUN("convert", FAIRING, "fairing.stp");
    assert_exit(result, 0);
    assert_contains(result.out, "Approximated\n    0.15 mm");
}

TEST(a_verification_that_sewing_fails_names_the_way_out) {
    kw_model *model = sketch_start();
    patch_polygon(model, POINTS({0, 0, 0}, {0, 900, 0}, {-900, 0, 0}), 3);
    patch_polygon(model, POINTS({0.05, 0, 0}, {900, 0, 0}, {0.05, 900, 0}), 3);
    enter_scratch();
    assert_int_equal(kw_write_file(sketch_finish(model), "apart.igs", NULL, NULL, NULL), KW_OK);
    kw_model_free(model);

    outcome sewn = RUN("convert", "apart.igs", "apart.stp", "--verify");
    assert_exit(sewn, 1);
    assert_contains(sewn.out, "--no-sew leaves them");
    assert_exit(RUN("convert", "apart.igs", "apart.stp", "--verify", "--no-sew"), 0);
}

TEST(a_verification_that_fails_exits_1) {
    outcome result =
        RUN("convert", FAIRING, "coarse.igs", "--remove-knots", "2", "--tolerance", "0.01");
    assert_exit(result, 1);
    assert_contains(result.out, "Approximated");
    assert_contains(result.out, "Different by more than 0.01");
}

TEST(lost_geometry_writes_nothing_unless_allowed) {
    write_damaged("damaged.stp");
    const char *outputs[] = {"kept.igs", "kept.stl"};
    for (size_t i = 0; i < 2; i++) {
        write_text(outputs[i], "old");
        outcome refused = RUN("convert", "damaged.stp", outputs[i]);
        assert_exit(refused, 3);
        assert_contains(refused.err, "--allow-partial");
        assert_string_equal(read_text(outputs[i], NULL), "old");
        outcome allowed =
            RUN("convert", "damaged.stp", outputs[i], "--allow-partial", "--format", "json");
        assert_exit(allowed, 0);
        assert_contains(allowed.out, "\"complete\": false");
        assert_string_not_equal(read_text(outputs[i], NULL), "old");
    }
    assert_int_equal(RUN("convert", "damaged.stp", "-", "--to", "step").out_size, 0);
}

TEST(the_bytes_depend_on_neither_the_clock_nor_the_threads) {
    assert_exit(
        run_shell("export SOURCE_DATE_EPOCH=86400; mkdir one two; for e in stp stpZ igs glb; do "
                  "\"$KNOTWISE\" convert '%s' one/a.$e -j 1 && TZ=Asia/Tokyo \"$KNOTWISE\" convert "
                  "'%s' two/a.$e -j 3 && "
                  "cmp one/a.$e two/a.$e || exit 1; done",
                  FAIRING, FAIRING),
        0);
    assert_contains(read_text("one/a.stp", NULL), "1970-01-02T00:00:00");
    assert_memory_equal(read_text("one/a.stpZ", NULL), "\x1f\x8b", 2);
    assert_exit(RUN("compare", "one/a.stp", "one/a.stpZ"), 0);
}

TEST(it_works_in_a_pipe) {
    outcome result = run_shell(
        "\"$KNOTWISE\" convert '%s' - --to igs | \"$KNOTWISE\" convert - piped.stp --verify",
        PLATE);
    assert_exit(result, 0);
    assert_contains(result.out, "The same within");
}

TEST(a_full_disk_is_exit_3_and_leaves_no_file) {
    outcome result =
        run_shell("trap '' XFSZ; ulimit -f 8; \"$KNOTWISE\" convert '%s' large.igs", PLATE);
    assert_exit(result, 3);
    assert_contains(result.err, "large.igs: cannot write");
    assert_null(read_text("large.igs", NULL));
}

TEST(a_folder_keeps_its_tree_and_one_bad_file_costs_only_itself) {
    write_text("in/deep/twin.stp", read_text(PLATE, NULL));
    write_text("in/deep/twin.igs", read_text(FAIRING, NULL));
    write_text("in/plate.step", read_text(PLATE, NULL));
    write_text("in/broken.stp", "ISO-10303-21;");
    outcome result = RUN("convert", "in/", "out", "--to", "iges", "--format", "jsonl");
    assert_exit(result, 3);
    assert_int_equal(count_of(result.out, "\n"), 4);
    assert_int_equal(count_of(result.out, "\"written\":true"), 3);
    assert_non_null(read_text("out/plate.iges", NULL));
    assert_non_null(read_text("out/deep/twin.stp.iges", NULL));
    assert_non_null(read_text("out/deep/twin.igs.iges", NULL));
    assert_string_equal(
        RUN("convert", "in/", "out", "--to", "iges", "--format", "jsonl", "-j", "1").out,
        result.out);
}

TEST(an_input_is_never_replaced) {
    write_text("own/a.stp", read_text(PLATE, NULL));
    assert_exit(RUN("convert", "own/a.stp", "own/../own/a.stp"), 2);
    outcome result = RUN("convert", "own", "own", "--to", "stp");
    assert_exit(result, 3);
    assert_contains(result.err, "would replace the input");
    assert_string_equal(read_text("own/a.stp", NULL), read_text(PLATE, NULL));
    result = RUN("convert", "own", ".", "--to", "obj", "-o", "a.obj", "--format", "json");
    assert_exit(result, 3);
    assert_contains(result.err, "since the report goes to");
}

TEST(wrong_usage_is_exit_2) {
    assert_exit(RUN("convert", PLATE, "a.dwg"), 2);
    assert_exit(RUN("convert", PLATE, "a.stl", "--verify"), 2);
    assert_exit(RUN("convert", PLATE, "a.igs", "--schema", "AP242"), 2);
    assert_exit(RUN("convert", PLATE, "a.glb", "--unit", "in"), 2);
    assert_exit(RUN("convert", PLATE, FAIRING, "a.stp", "--to", "stp"), 2);
    assert_exit(RUN("convert", TESTDATA, "somewhere"), 2);
    assert_exit(run_shell("SOURCE_DATE_EPOCH=today \"$KNOTWISE\" convert '%s' a.igs", PLATE), 2);
    assert_exit(RUN("compare", "-", "-"), 2);
}

TEST(compare_says_how_far_and_fails_over_the_tolerance) {
    kw_model *lifted = sample_riveted_plate();
    kw_model_root(lifted)->instances.items[2].transform.origin.z += 0.25;
    enter_scratch();
    assert_int_equal(kw_write_file(lifted, "lifted.stp", NULL, NULL, NULL), KW_OK);
    kw_model_free(lifted);
    outcome result = RUN("compare", PLATE, "lifted.stp");
    assert_exit(result, 1);
    assert_contains(result.out, "0.25");
    assert_exit(RUN("compare", PLATE, "lifted.stp", "--tolerance", "0.3"), 0);
    assert_contains(RUN("compare", PLATE, "lifted.stp", "--format", "json").out, "\"same\": false");
    write_damaged("damaged.stp");
    assert_exit(RUN("compare", "damaged.stp", "damaged.stp"), 3);
    assert_exit(RUN("compare", PLATE, "absent.stp"), 3);
}

TEST(what_was_not_compared_is_not_the_same) {
    write_text("nothing.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;");
    outcome empty = RUN("compare", "nothing.stp", "nothing.stp");
    assert_exit(empty, 3);
    assert_contains(empty.err, "has a face or a wire to compare");
    write_damaged("damaged.stp");
    outcome partial = RUN("compare", "damaged.stp", "damaged.stp", "--format", "json");
    assert_true(json_is_false(value_at(json_of(partial.out), "same")));
}

TEST(the_report_has_the_same_keys_whatever_happens) {
    const json_t *failed = json_of(RUN("convert", "absent.stp", "a.xml", "--format", "json").out);
    const json_t *done =
        json_of(RUN("convert", FAIRING, "a.stp", "--verify", "--format", "json").out);
    assert_int_equal(json_object_size(failed), json_object_size(done));
    assert_true(json_is_null(value_at(failed, "counts")));
    assert_string_equal(text_at(failed, "output_format"), "XML");
    assert_near(number_at(done, "approximated/0/deviation"), 0.15, 0.003);
}

TEST(a_name_in_a_mesh_is_one_harmless_word) {
    assert_exit(run_shell("sed 's/Washer/a #b\\\\X2\\\\202E\\\\X0\\\\c/g' '%s' > named.stp", PLATE),
                0);
    assert_exit(RUN("convert", "named.stp", "named.obj"), 0);
    assert_contains(read_text("named.obj", NULL), "\no a__b_c.");
}

TEST(a_folder_that_cannot_be_made_is_named) {
    write_text("plain", "");
    outcome result = RUN("convert", PLATE, "plain/inner/", "--to", "igs");
    assert_exit(result, 3);
    assert_contains(result.err, "plain/inner: cannot make the folder: Not a directory");
}

TEST(a_folder_converts_into_its_own_subfolder_again_and_again) {
    assert_exit(run_shell("mkdir nest && cp '%s' nest", PLATE), 0);
    for (int run = 0; run < 2; run++)
        assert_contains(RUN("convert", "nest", "nest/out", "--to", "igs").out,
                        "1 of 1 file written");
    assert_null(read_text("nest/out/out/riveted-plate.igs", NULL));
}

TEST(an_option_that_would_do_nothing_is_refused) {
    static const char SAMPLED[] = TESTDATA "/fairing.stp";
    assert_exit(RUN("convert", FAIRING, "a.xml", "--unit", "m", "--verify"), 2);
    assert_exit(RUN("convert", FAIRING, "a.stp", "--no-sew", "--join-distance", "3"), 2);
    assert_exit(RUN("convert", FAIRING, "-", "--to", "stp", "--format", "json"), 2);
    assert_exit(RUN("render", FAIRING, "-o", "a.png", "--stripes", "3"), 2);
    assert_exit(RUN("render", FAIRING, "-o", "a.svg", "--id", "1", "--view", "top"), 2);
    outcome result = RUN("sample", SAMPLED, "--id", "616", "--range", "1,2,0,1,0,1");
    assert_exit(result, 2);
    assert_contains(result.err, "--range has 3 pairs, and it takes 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_exact_conversion_verifies),
        cmocka_unit_test(loose_faces_become_a_solid_unless_that_is_declined),
        cmocka_unit_test(the_gap_that_sewing_bridges_is_listed),
        cmocka_unit_test(a_verification_that_sewing_fails_names_the_way_out),
        cmocka_unit_test(a_verification_that_fails_exits_1),
        cmocka_unit_test(lost_geometry_writes_nothing_unless_allowed),
        cmocka_unit_test(the_bytes_depend_on_neither_the_clock_nor_the_threads),
        cmocka_unit_test(it_works_in_a_pipe),
        cmocka_unit_test(a_full_disk_is_exit_3_and_leaves_no_file),
        cmocka_unit_test(a_folder_keeps_its_tree_and_one_bad_file_costs_only_itself),
        cmocka_unit_test(an_input_is_never_replaced),
        cmocka_unit_test(wrong_usage_is_exit_2),
        cmocka_unit_test(compare_says_how_far_and_fails_over_the_tolerance),
        cmocka_unit_test(what_was_not_compared_is_not_the_same),
        cmocka_unit_test(the_report_has_the_same_keys_whatever_happens),
        cmocka_unit_test(a_name_in_a_mesh_is_one_harmless_word),
        cmocka_unit_test(a_folder_that_cannot_be_made_is_named),
        cmocka_unit_test(a_folder_converts_into_its_own_subfolder_again_and_again),
        cmocka_unit_test(an_option_that_would_do_nothing_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
