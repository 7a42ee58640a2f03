/* Files cut at every length. The readers' own tests say what the messages are. */
#include <knotwise/read.h>

#include "tests/fuzz/targets.h"
#include "tests/support/command.h"
#include "tests/support/small_files.h"
#include "tests/support/stages.h"

#include <string.h>

/* With nothing after it, so that the sanitizer sees a read past the end. */
static char *cut_copy(const char *bytes, size_t size) {
    char *copy = malloc(size ? size : 1);
    assert_non_null(copy);
    return memcpy(copy, bytes, size);
}

static const stage *audit_stage(void) {
    const stage *row = STAGES;
    while (strcmp(row->name, "audit") != 0)
        row++;
    return row;
}

static uint64_t shape_of(const kw_model *model) {
    return model->entities.count + (model->facts.faces << 32);
}

static void cut_everywhere(small_file file) {
    kw_model *whole = small_model(file);
    uint64_t audited = 0;
    for (size_t size = 0; size < file.size; size++) {
        char *cut = cut_copy(file.bytes, size);
        kw_error error = {0};
        kw_model *model = kw_read_memory(cut, size, file.name, NULL, &error);
        free(cut);
        if (!model) {
            assert_int_equal(error.status, KW_ERROR_FORMAT);
            assert_contains(error.message, file.name);
            continue;
        }
        if (model->facts.complete && shape_of(model) != shape_of(whole))
            fail_msg("%s, cut to %zu bytes, loses geometry and does not say so", file.name, size);
        if (shape_of(model) != audited)
            assert_string_equal(run_stage(audit_stage(), model, 1).error.message, "");
        audited = shape_of(model);
        kw_model_free(model);
    }
    kw_model_free(whole);
}

TEST(a_cut_model_is_refused_or_marked_and_what_is_left_can_be_audited) {
    small_file file;
    for (size_t i = 0; (file = small_file_at(i)).name; i++) {
        /* The time goes by the square of the size. */
        if (file.size < 3500)
            cut_everywhere(file);
        free(file.bytes);
    }
}

TEST(a_cut_profile_or_baseline_is_read_or_refused_with_a_reason) {
    static const char *const PATHS[] = {TESTDATA "/stored/profile-v1.ini",
                                        TESTDATA "/stored/baseline-v1.jsonl"};
    for (size_t i = 0; i < KW_COUNT_OF(PATHS); i++) {
        size_t whole = 0;
        const char *text = read_text(PATHS[i], &whole);
        assert_non_null(text);
        for (size_t size = 0; size < whole; size++) {
            char *cut = cut_copy(text, size);
            try_stored(cut, size, false);
            free(cut);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cut_model_is_refused_or_marked_and_what_is_left_can_be_audited),
        cmocka_unit_test(a_cut_profile_or_baseline_is_read_or_refused_with_a_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
