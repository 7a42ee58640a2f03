#include "tests/support/samples.h"

#include <knotwise/audit.h>
#include <knotwise/measure.h>
#include <knotwise/read.h>

#include "tests/support/command.h"

#include <string.h>

TEST(the_files_are_what_make_testdata_writes) {
    enter_scratch();
    for (const sample_file *sample = SAMPLE_FILES; sample->name; sample++) {
        char path[4096];
        kw_print(path, sizeof path, "%s/%s", TESTDATA, sample->name);
        assert_int_equal(write_sample(sample, ".", NULL), KW_OK);
        const char *stored = read_text(path, NULL);
        if (!stored || strcmp(stored, read_text(sample->name, NULL)) != 0)
            fail_msg("%s is out of date; run build/tests/make_testdata", path);
    }
}

/* The planted size is that in the middle of the line; the peak is a little to one side. */
static void assert_planted(double found, double planted) {
    assert_near(found, 1.01 * planted, 0.01001 * planted);
}

static void assert_four_faults(const char *path) {
    kw_model *model = kw_read_file(path, NULL, NULL);
    assert_true(model && model->facts.complete && model->facts.faces == 21);
    kw_audit *audit = kw_audit_model(model, NULL, NULL);
    assert_non_null(audit);
    size_t verdicts[KW_VERDICT_UNKNOWN + 1] = {0}, breaks = 0, creases = 0;
    for (size_t i = 0; i < kw_audit_joint_count(audit); i++) {
        const kw_continuity *joint = &kw_audit_joint(audit, i)->continuity;
        verdicts[joint->verdict]++;
        breaks += joint->g == 1;
        if (joint->verdict == KW_VERDICT_GAP)
            assert_planted(joint->gap.value, FAIRING_GAP);
        if (joint->verdict == KW_VERDICT_KINK)
            assert_planted(joint->angle.value, FAIRING_JOINT_KINK);
        if (joint->g == 1)
            assert_planted(joint->curvature.value, FAIRING_CURVATURE);
    }
    for (size_t i = 0; i < kw_audit_knot_count(audit); i++) {
        const kw_knot *knot = kw_audit_knot(audit, i);
        creases += kw_knot_fails(knot, 2);
        if (kw_knot_fails(knot, 2))
            assert_planted(knot->continuity.angle.value, FAIRING_KNOT_KINK);
    }
    const size_t wanted[KW_VERDICT_UNKNOWN + 1] = {[KW_VERDICT_SMOOTH] = 29,
                                                   [KW_VERDICT_SHARP] = 5,
                                                   [KW_VERDICT_KINK] = 1,
                                                   [KW_VERDICT_GAP] = 1};
    assert_memory_equal(verdicts, wanted, sizeof wanted);
    assert_int_equal(breaks, 1);
    assert_int_equal(creases, 1);
    kw_audit_free(audit);
    kw_model_free(model);
}

TEST(the_fairing_has_its_four_faults_and_no_other) {
    assert_four_faults(TESTDATA "/fairing.stp");
    assert_four_faults(TESTDATA "/fairing.igs");
}

TEST(the_riveted_plate_has_its_volume) {
    const char *paths[] = {TESTDATA "/riveted-plate.stp", TESTDATA "/riveted-plate.igs"};
    for (size_t i = 0; i < KW_COUNT_OF(paths); i++) {
        kw_model *model = kw_read_file(paths[i], NULL, NULL);
        assert_true(model && model->facts.complete && model->facts.solids == 5);
        kw_measures *measures = kw_measure_model(model, NULL, NULL);
        assert_non_null(measures);
        assert_near(kw_measures_part(measures, 0)->volume, riveted_plate_volume(), 1e-5);
        kw_measures_free(measures);
        kw_model_free(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_files_are_what_make_testdata_writes),
        cmocka_unit_test(the_fairing_has_its_four_faults_and_no_other),
        cmocka_unit_test(the_riveted_plate_has_its_volume),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
