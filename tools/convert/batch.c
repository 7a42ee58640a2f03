#include "tools/convert/batch.h"

#include "geom/base/lookup.h"
#include "geom/base/parallel.h"
#include "io/input/path.h"
#include "tools/batch/files.h"
#include "tools/batch/progress.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct entry {
    cli_transfer transfer;
    const char *relative; /* the part of the input's path that the output's repeats */
    bool ended;
} entry;

typedef struct batch {
    const cli_call *call;
    cli_conversion conversion;
    const char *folder;
    kw_arena arena;
    KW_LIST(entry) entries;

    pthread_mutex_t lock; /* for all below, and for printing */
    size_t ended, reported, written, exact;
    cli_progress progress;
    cli_exit result;
} batch;

/* Whether a path leads through this folder after its first `start` characters. */
static bool passes_through(const struct stat *output, const char *path, size_t start) {
    char folder[PATH_MAX];
    for (const char *slash = path + start; *slash && (slash = strchr(slash + 1, '/'));) {
        struct stat own;
        kw_print(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        if (stat(folder, &own) == 0 && own.st_dev == output->st_dev && own.st_ino == output->st_ino)
            return true;
    }
    return false;
}

/* What an earlier run wrote inside an input folder is no input. */
static cli_exit gather(batch *b, const char *operand) {
    cli_call one = *b->call;
    one.operands.items = &operand;
    one.operands.count = 1;
    struct stat output;
    bool has_output = stat(b->folder, &output) == 0;
    cli_files files;
    cli_exit result = cli_files_gather(&files, &one, NULL);
    for (const char *path; result == CLI_DONE && (path = cli_files_next(&files));) {
        if (has_output && strncmp(path, operand, strlen(operand)) == 0 &&
            passes_through(&output, path, strlen(operand)))
            continue;
        const char *input = kw_arena_text(&b->arena, path, strlen(path));
        if (!input || !KW_PUSH(&b->entries, (entry){.transfer.input = input})) {
            result = cli_out_of_memory();
            break;
        }
        const char *relative = kw_file_name(input);
        size_t length = strlen(operand);
        while (length > 0 && operand[length - 1] == '/')
            length--;
        if (strncmp(input, operand, length) == 0 && input[length] == '/')
            relative = input + length + strspn(input + length, "/");
        b->entries.items[b->entries.count - 1].relative = relative;
    }
    cli_spool_free(&files.paths);
    return result;
}

static size_t stem_length(const char *path) {
    size_t length = strlen(path);
    if (length > 3 && strcasecmp(path + length - 3, ".gz") == 0)
        length -= 3;
    for (size_t i = length; i-- > 1 && path[i] != '/';)
        if (path[i] == '.' && path[i - 1] != '/')
            return i;
    return length;
}

static bool name_output(batch *b, entry *e, size_t kept) {
    const char *ending = b->conversion.write.format;
    size_t folder = strlen(b->folder), size = folder + kept + strlen(ending) + 8;
    char *output = KW_NEW(&b->arena, char, size);
    if (output)
        kw_print(output, size, "%s%s%.*s.%s", b->folder,
                 folder && b->folder[folder - 1] == '/' ? "" : "/", (int)kept, e->relative, ending);
    e->transfer.output = output;
    return output != NULL;
}

/* Counts the outputs with this one's name, or with `count` false says how many there were. */
static size_t namesakes(kw_lookup *names, const entry *e, bool count) {
    uint64_t digest = cli_path_digest(e->transfer.output);
    size_t *known = kw_lookup_at(names, &digest, sizeof digest);
    return known ? *known += count : 0;
}

/* Whether a file is one of the inputs; `mark` makes it one. */
static bool is_input(kw_lookup *inputs, const char *path, bool mark, bool *ok) {
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    uint64_t key[] = {status.st_dev, status.st_ino};
    size_t *known = kw_lookup_at(inputs, key, sizeof key);
    *ok &= known != NULL;
    return known && (*known |= mark);
}

/* Files that differ only in their endings keep them: a.igs.stl and a.stp.stl. */
static bool name_outputs(batch *b) {
    kw_lookup first = {0}, final = {0}, inputs = {0};
    entry *entries = b->entries.items;
    bool ok = true;
    for (size_t i = 0; ok && i < b->entries.count; i++) {
        is_input(&inputs, entries[i].transfer.input, true, &ok);
        ok = ok && name_output(b, &entries[i], stem_length(entries[i].relative)) &&
             namesakes(&first, &entries[i], true);
    }
    for (size_t i = 0; ok && i < b->entries.count; i++) {
        cli_transfer *transfer = &entries[i].transfer;
        size_t count = namesakes(&first, &entries[i], false);
        ok = count == 1 || (count > 1 && name_output(b, &entries[i], strlen(entries[i].relative)));
        count = ok ? namesakes(&final, &entries[i], true) : 0;
        ok = count > 0;
        if (count > 1)
            kw_error_set(&transfer->error, KW_ERROR_FILE,
                         "%s: not converted, since another file becomes %s", transfer->input,
                         transfer->output);
        else if (cli_same_output(transfer->output, b->call->path))
            kw_error_set(&transfer->error, KW_ERROR_FILE,
                         "%s: not converted, since the report goes to %s", transfer->input,
                         transfer->output);
        else if (ok && is_input(&inputs, transfer->output, false, &ok))
            kw_error_set(&transfer->error, KW_ERROR_FILE,
                         "%s: not converted, since that would replace the input %s",
                         transfer->input, transfer->output);
    }
    kw_lookup_free(&first);
    kw_lookup_free(&final);
    kw_lookup_free(&inputs);
    return ok;
}

static void make_folders(cli_transfer *transfer) {
    char *path = (char *)transfer->output;
    for (char *slash = strchr(path + 1, '/'); slash && transfer->error.status == KW_OK;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            kw_error_set(&transfer->error, KW_ERROR_FILE, "%s: cannot make the folder: %s", path,
                         strerror(errno));
        *slash = '/';
    }
}

/* Reports come in the order of the files, whichever ends first. */
static bool convert_entry(void *context, size_t index, int worker) {
    (void)worker;
    batch *b = context;
    entry *entries = b->entries.items, *own = &entries[index];
    make_folders(&own->transfer);
    cli_transfer_run(&own->transfer, &b->conversion);

    pthread_mutex_lock(&b->lock);
    cli_progress_clear(&b->progress);
    cli_transfer_messages(b->call, &own->transfer, &b->conversion);
    own->ended = true;
    for (; b->reported < b->entries.count && entries[b->reported].ended; b->reported++) {
        cli_transfer *transfer = &entries[b->reported].transfer;
        cli_transfer_report(b->call, transfer, &b->conversion, false);
        b->result = cli_worse(b->result, transfer->result);
        b->written += transfer->written;
        b->exact += cli_transfer_is_exact(transfer);
        cli_transfer_free(transfer);
    }
    cli_progress_draw(&b->progress, ++b->ended);
    pthread_mutex_unlock(&b->lock);
    return true;
}

static void convert_all(batch *b) {
    const cli_call *call = b->call;
    size_t count = b->entries.count, workers = (size_t)kw_worker_count(call->jobs);
    cli_conversion_use(&b->conversion, count < workers ? (int)(workers / count) : 1);
    b->progress = cli_progress_start(call, 0, count);
    kw_parallel_for(call->jobs, count, convert_entry, b);
    cli_progress_clear(&b->progress);
    if (call->format != call->command->formats)
        return;
    kw_put_char(call->out, '\n');
    cli_paint(call, b->written < count ? CLI_RED : CLI_BOLD, "%s of %s written",
              cli_count(b->written).text, cli_counted(count, "file").text);
    if (b->conversion.writer->write_model)
        cli_paint(call, CLI_PLAIN, ", %s exact", cli_count(b->exact).text);
    kw_put_char(call->out, '\n');
}

cli_exit cli_convert_batch(const cli_call *call, const cli_conversion *conversion) {
    size_t inputs = call->operands.count - 1;
    batch b = {call, *conversion, call->operands.items[inputs], .lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < inputs && b.result == CLI_DONE; i++)
        b.result =
            strcmp(call->operands.items[i], "-") == 0
                ? cli_usage(
                      call,
                      "standard input has no name to give its output; name a file, not a folder")
                : gather(&b, call->operands.items[i]);
    if (b.result == CLI_DONE && b.entries.count == 0) {
        cli_message("%s: holds no file to convert", call->operands.items[0]);
        b.result = CLI_INCOMPLETE;
    }
    if (b.result == CLI_DONE && !name_outputs(&b))
        b.result = cli_out_of_memory();
    if (b.result == CLI_DONE)
        convert_all(&b);
    free(b.entries.items);
    kw_arena_free(&b.arena);
    return b.result;
}
