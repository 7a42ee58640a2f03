#include "tools/batch/spool.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

enum { RUN_BYTES = 1 << 18 };

static const char *temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static void note_failure(cli_spool *spool) {
    if (!spool->failure)
        spool->failure = errno ? errno : EIO;
}

static void create(cli_spool *spool) {
    char name[PATH_MAX];
    kw_print(name, sizeof name, "%s/knotwise-XXXXXX", temporary_folder());
    int descriptor = mkstemp(name);
    if (descriptor >= 0 && unlink(name) == 0)
        spool->file = fdopen(descriptor, "w+b");
    if (spool->file)
        return;
    note_failure(spool);
    if (descriptor >= 0)
        close(descriptor);
}

void cli_spool_add(cli_spool *spool, const char *text) {
    if (!spool->file && !spool->failure)
        create(spool);
    if (spool->file && !spool->failure && fwrite(text, strlen(text) + 1, 1, spool->file) != 1)
        note_failure(spool);
}

void cli_spool_rewind(cli_spool *spool) {
    if (spool->file && fseek(spool->file, 0, SEEK_SET) != 0)
        note_failure(spool);
}

const char *cli_spool_next(cli_spool *spool) {
    if (!spool->file || spool->failure)
        return NULL;
    if (getdelim(&spool->text, &spool->capacity, '\0', spool->file) > 0)
        return spool->text;
    if (!feof(spool->file))
        note_failure(spool);
    return NULL;
}

kw_status cli_spool_status(const cli_spool *spool, kw_error *error) {
    if (spool->failure == ENOMEM)
        return kw_out_of_memory(error);
    if (spool->failure)
        return KW_FAIL(error, KW_ERROR_FILE, "%s: cannot keep a temporary file here (TMPDIR): %s",
                       temporary_folder(), strerror(spool->failure));
    return KW_OK;
}

void cli_spool_free(cli_spool *spool) {
    if (spool->file)
        fclose(spool->file);
    free(spool->text);
    *spool = (cli_spool){0};
}

/* Empties a level into one run. */
static cli_spool merge_level(cli_sorter *sorter, size_t level) {
    cli_spool *runs = sorter->runs[level], all = {0};
    size_t count = sorter->counts[level];
    sorter->counts[level] = 0;
    if (count == 1)
        return runs[0];
    const char *heads[CLI_SORTER_WAYS] = {0};
    for (size_t i = 0; i < count; i++) {
        cli_spool_rewind(&runs[i]);
        heads[i] = cli_spool_next(&runs[i]);
    }
    for (;;) {
        size_t first = 0;
        for (size_t i = 1; i < count; i++)
            if (heads[i] && (!heads[first] || strcmp(heads[i], heads[first]) < 0))
                first = i;
        if (!heads[first])
            break;
        cli_spool_add(&all, heads[first]);
        heads[first] = cli_spool_next(&runs[first]);
    }
    for (size_t i = 0; i < count; i++) {
        all.failure = all.failure ? all.failure : runs[i].failure;
        cli_spool_free(&runs[i]);
    }
    return all;
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static cli_spool take_run(cli_sorter *sorter) {
    cli_spool run = {0};
    kw_sort(sorter->texts.items, sorter->texts.count, sizeof *sorter->texts.items, compare_texts);
    for (size_t i = 0; i < sorter->texts.count; i++)
        cli_spool_add(&run, sorter->texts.items[i]);
    kw_arena_free(&sorter->arena);
    sorter->texts.count = sorter->bytes = 0;
    return run;
}

void cli_sorter_add(cli_sorter *sorter, const char *key, const char *text) {
    size_t size = strlen(key) + strlen(text) + 1;
    char *whole = sorter->failure ? NULL : KW_NEW(&sorter->arena, char, size);
    if (!whole || !KW_PUSH(&sorter->texts, whole)) {
        sorter->failure = sorter->failure ? sorter->failure : ENOMEM;
        return;
    }
    stpcpy(stpcpy(whole, key), text);
    sorter->bytes += size;
    if (sorter->bytes < RUN_BYTES)
        return;
    cli_spool run = take_run(sorter);
    for (size_t level = 0; level < CLI_SORTER_LEVELS; level++) {
        sorter->failure = run.failure;
        sorter->runs[level][sorter->counts[level]++] = run;
        if (sorter->counts[level] < CLI_SORTER_WAYS)
            break;
        run = merge_level(sorter, level);
    }
}

cli_spool cli_sorter_finish(cli_sorter *sorter) {
    cli_spool all = take_run(sorter);
    for (size_t level = 0; level < CLI_SORTER_LEVELS; level++) {
        sorter->runs[level][sorter->counts[level]++] = all;
        all = merge_level(sorter, level);
    }
    cli_spool_rewind(&all);
    all.failure = all.failure ? all.failure : sorter->failure;
    free(sorter->texts.items);
    *sorter = (cli_sorter){0};
    return all;
}
