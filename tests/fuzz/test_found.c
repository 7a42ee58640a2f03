/* Replays the inputs in found/, each of which once showed a fault, through every stage. */
#include <knotwise/measure.h>
#include <knotwise/read.h>

#include "geom/base/error.h"
#include "geom/base/list.h"
#include "tests/fuzz/targets.h"
#include "tests/support/command.h"

#include <glob.h>
#include <string.h>

TEST(no_input_that_showed_a_fault_shows_one) {
    glob_t found;
    assert_int_equal(glob(TESTDATA "/../tests/fuzz/found/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = strrchr(found.gl_pathv[i], '/') + 1;
        size_t size;
        const char *text = read_text(found.gl_pathv[i], &size);
        assert_non_null(text);
        /* With nothing after it, so that the sanitizer sees a read past the end. */
        char *bytes = malloc(size);
        assert_non_null(bytes);
        memcpy(bytes, text, size);
        print_message("%s\n", name);
        (strstr(name, ".ini") || strstr(name, ".jsonl") ? try_stored : try_model)(bytes, size,
                                                                                  true);
        free(bytes);
    }
    globfree(&found);
}

TEST(a_face_whose_boundary_is_noise_is_named_and_not_worked_on) {
    static const char *const CASES[][2] = {
        {"edge-far-from-surface.stp", "face 9 has an edge that is nowhere near its surface"},
        {"edge-through-centre-of-sphere.igs", "face 29 has a loop that cannot be followed"},
        {"loop-round-both-ways.igs", "face 45 has a loop that cannot be followed"},
    };
    for (size_t i = 0; i < KW_COUNT_OF(CASES); i++) {
        char path[4096];
        kw_print(path, sizeof path, "%s/../tests/fuzz/found/%s", TESTDATA, CASES[i][0]);
        kw_model *model = kw_read_file(path, NULL, NULL);
        assert_non_null(model);
        kw_measures *measures = kw_measure_model(model, NULL, NULL);
        assert_non_null(measures);
        assert_int_equal(kw_measures_note_count(measures), 1);
        assert_contains(kw_measures_note(measures, 0)->message, CASES[i][1]);
        kw_measures_free(measures);
        kw_model_free(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_input_that_showed_a_fault_shows_one),
        cmocka_unit_test(a_face_whose_boundary_is_noise_is_named_and_not_worked_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
