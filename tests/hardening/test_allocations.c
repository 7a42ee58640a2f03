/* Fails allocations one at a time. Each run must report that memory ran out or give the very same
 * result, and must free all that it took.
 *
 * Reading fails every allocation in turn. The later stages repeat theirs for each face, so there
 * only the first from each chain of callers fails. Run with --every, the program fails them all.
 * Absolute paths after that are files to work on in place of its own. */
#include <knotwise/read.h>

#include "tests/support/command.h"
#include "tests/support/small_files.h"
#include "tests/support/stages.h"
#include "tools/batch/profile.h"
#include "tools/batch/result.h"

#include <errno.h>
#include <execinfo.h>
#include <string.h>

/* Callers that tell one allocation from another, and bits that remember them. */
enum { CHAIN = 7, CHAIN_BITS = 1 << 22 };

static struct {
    bool watching, every;
    size_t count, doomed; /* allocations so far, and the one to fail if `every`; from 1 */
    bool failed;
    long live;
    size_t faults;
    unsigned char tried[CHAIN_BITS / 8];
} heap;

static char **given_paths;
static bool every_given;

static bool is_new_chain(void) {
    void *callers[CHAIN];
    size_t depth = (size_t)backtrace(callers, CHAIN);
    uint64_t bit = (digest_bytes(1, callers, depth * sizeof *callers) >> 20) % CHAIN_BITS;
    bool tried = heap.tried[bit / 8] >> bit % 8 & 1;
    heap.tried[bit / 8] |= (unsigned char)(1 << bit % 8);
    return !tried;
}

static bool must_fail(void) {
    if (!heap.watching || heap.failed || ++heap.count < heap.doomed)
        return false;
    heap.failed = heap.every || is_new_chain();
    if (heap.failed)
        errno = ENOMEM;
    return heap.failed;
}

static void *counted(void *block) {
    heap.live += heap.watching && block;
    return block;
}

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counting_free(void *block) __asm__("__wrap_free");

void *failing_malloc(size_t size) {
    return must_fail() ? NULL : counted(real_malloc(size));
}

void *failing_calloc(size_t count, size_t size) {
    return must_fail() ? NULL : counted(real_calloc(count, size));
}

void *failing_realloc(void *block, size_t size) {
    return !block ? failing_malloc(size) : must_fail() ? NULL : real_realloc(block, size);
}

void counting_free(void *block) {
    heap.live -= heap.watching && block;
    real_free(block);
}

typedef struct work {
    trial (*run)(const struct work *w);
    small_file file;
    const kw_model *model;
    const stage *stage;
} work;

static void print_culprit(const work *w, const trial *got, const char *fault) {
    print_error("%s, %s, allocation %zu: %s (%s)\n", w->file.name,
                w->stage ? w->stage->name : "reading", heap.count, fault, got->error.message);
}

/* Returns how many allocations it failed. */
static size_t fail_in_turn(work w, bool every) {
    trial wanted = w.run(&w);
    size_t failures = 0, faults = 0;
    heap.every = every;
    for (heap.doomed = 1;; heap.doomed = heap.count + 1, failures++) {
        heap.count = 0;
        heap.live = 0;
        heap.failed = false;
        heap.watching = true;
        trial got = w.run(&w);
        heap.watching = false;
        bool same = got.error.status == wanted.error.status && got.digest == wanted.digest;
        bool told = heap.failed && got.error.status == KW_ERROR_MEMORY &&
                    strstr(got.error.message, "memory");
        if ((heap.live != 0 || !(same || told)) && faults++ < 3)
            print_culprit(&w, &got, heap.live ? "a leak" : "another result");
        if (!heap.failed)
            break;
    }
    heap.faults += faults;
    return failures;
}

static void assert_no_faults(void) {
    size_t faults = heap.faults;
    heap.faults = 0;
    assert_int_equal(faults, 0);
}

static trial read_file(const work *w) {
    kw_read_options options = kw_read_defaults();
    options.jobs = 1;
    trial t = {0};
    kw_model *model = kw_read_memory(w->file.bytes, w->file.size, w->file.name, &options, &t.error);
    if (model)
        t = run_stage(STAGES, model, 1);
    kw_model_free(model);
    return t;
}

static trial run_one_stage(const work *w) {
    return run_stage(w->stage, w->model, 1);
}

/* Its bytes last until the next call. */
static small_file file_at(size_t index) {
    static small_file made;
    if (!given_paths) {
        free(made.bytes);
        return made = small_file_at(index);
    }
    small_file file = {.name = given_paths[index]};
    if (file.name)
        file.bytes = (char *)read_text(file.name, &file.size);
    return file;
}

TEST(reading_survives_each_failure) {
    small_file file;
    for (size_t i = 0; (file = file_at(i)).name; i++) {
        size_t failures =
            fail_in_turn((work){read_file, .file = file}, !given_paths || every_given);
        assert_true(failures > 0 || given_paths);
    }
    assert_no_faults();
}

TEST(every_stage_survives_each_failure) {
    small_file file;
    size_t failures = 0;
    for (size_t i = 0; (file = file_at(i)).name; i++) {
        kw_model *model =
            file.packed ? NULL : kw_read_memory(file.bytes, file.size, file.name, NULL, NULL);
        for (const stage *row = STAGES; model && row->name; row++)
            failures += fail_in_turn((work){run_one_stage, file, model, row}, every_given);
        kw_model_free(model);
    }
    print_message("%zu allocations failed\n", failures);
    assert_true(failures > 0);
    assert_no_faults();
}

static trial read_profile(const work *w) {
    trial t = {0};
    cli_profile profile = {0};
    if (cli_profile_parse(&profile, w->file.bytes, w->file.size, "p.ini", &t.error) == KW_OK)
        t.digest = cli_profile_digest(profile.rules);
    kw_profile_free(profile.rules);
    return t;
}

static trial read_result(const work *w) {
    trial t = {0};
    cli_result result;
    if (cli_result_parse(&result, w->file.bytes, &t.error) == KW_OK)
        t.digest = result.findings.count;
    cli_result_free(&result);
    return t;
}

static size_t fail_stored(trial (*run)(const work *), const char *path) {
    small_file file = {.name = path};
    file.bytes = (char *)read_text(path, &file.size);
    return fail_in_turn((work){run, .file = file}, true);
}

TEST(profiles_and_results_survive_each_failure) {
    assert_true(fail_stored(read_profile, TESTDATA "/stored/profile-v1.ini") > 0);
    assert_true(fail_stored(read_result, TESTDATA "/stored/baseline-v1.jsonl") > 0);
    assert_no_faults();
}

int main(int count, char **arguments) {
    every_given = count > 1 && strcmp(arguments[1], "--every") == 0;
    given_paths = count > 1 + every_given ? arguments + 1 + every_given : NULL;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_survives_each_failure),
        cmocka_unit_test(every_stage_survives_each_failure),
        cmocka_unit_test(profiles_and_results_survive_each_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
