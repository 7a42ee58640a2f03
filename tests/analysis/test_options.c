/* What all options structs share. */
#include <knotwise/knotwise.h>

#include "tests/support/sketch.h"

static void assert_refused(bool failed, kw_error *error) {
    assert_true(failed);
    assert_int_equal(error->status, KW_ERROR_ARGUMENT);
    assert_contains(error->message, "the options have the size 0");
    *error = (kw_error){0};
}

static kw_model *a_box(void) {
    kw_model *model = sketch_start();
    sketch_box(model, xyz(1, 2, 3));
    return sketch_finish(model);
}

TEST(options_that_did_not_start_from_their_defaults_are_refused) {
    kw_model *box = a_box();
    kw_error e = {0};
    assert_refused(!kw_read_file("a.stp", &(kw_read_options){.visible_only = true}, &e), &e);
    assert_refused(!kw_read_memory("", 0, "a", &(kw_read_options){0}, &e), &e);
    assert_refused(!kw_audit_model(box, &(kw_audit_options){.gap = 0.001}, &e), &e);
    assert_refused(!kw_check_model(box, NULL, &(kw_check_options){0}, &e), &e);
    assert_refused(!kw_measure_model(box, &(kw_measure_options){0}, &e), &e);
    assert_refused(!kw_mesh_model(box, &(kw_mesh_options){0}, &e), &e);
    assert_refused(!kw_sew(box, &(kw_sew_options){0}, &e), &e);
    assert_refused(!kw_compare_models(box, box, &(kw_compare_options){0}, &e), &e);
    assert_refused(kw_write_file(box, "a.stp", &(kw_write_options){0}, NULL, &e) != KW_OK, &e);
    kw_model_free(box);
}

TEST(fields_that_an_earlier_release_lacked_keep_their_defaults) {
    kw_model *box = a_box();
    kw_audit_options shorter = {offsetof(kw_audit_options, angle), .gap = 0.5, .angle = 7};

    kw_audit *audit = kw_audit_model(box, &shorter, NULL);

    assert_near(kw_audit_tolerances(audit)->gap, 0.5, 0);
    assert_near(kw_audit_tolerances(audit)->angle, 0.1, 0);
    kw_audit_free(audit);
    kw_model_free(box);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_that_did_not_start_from_their_defaults_are_refused),
        cmocka_unit_test(fields_that_an_earlier_release_lacked_keep_their_defaults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
