/* Replays the inputs in found/, each of which once showed a fault, through every stage. */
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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_input_that_showed_a_fault_shows_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
