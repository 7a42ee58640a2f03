#include "tools/batch/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static kw_status fail(const cli_journal *journal, kw_error *error) {
    return KW_FAIL(error, KW_ERROR_FILE, "%s: cannot write: %s", journal->path, strerror(errno));
}

/* A journal may stop anywhere, even within the opening of its first line. */
static bool looks_like_journal(int descriptor) {
    static const char OPENING[] = "{\"schema\":";
    char head[sizeof OPENING] = "";
    ssize_t size = pread(descriptor, head, sizeof head - 1, 0);
    return size >= 0 && strncmp(head, OPENING, strlen(head)) == 0;
}

kw_status cli_journal_open(cli_journal *journal, const char *output, kw_error *error) {
    *journal = (cli_journal){0};
    kw_print(journal->path, sizeof journal->path, "%s.journal", output);
    int descriptor = open(journal->path, O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW, 0666);
    if (descriptor < 0)
        return fail(journal, error);
    /* Workers do not inherit this kind of lock. A file system that has none is let through. */
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    struct stat facts = {0};
    kw_status status = KW_OK;
    if (fcntl(descriptor, F_SETLK, &lock) != 0 && (errno == EAGAIN || errno == EACCES))
        status = KW_FAIL(error, KW_ERROR_FILE, "%s: another run is writing it", output);
    else if (!looks_like_journal(descriptor))
        status = KW_FAIL(error, KW_ERROR_FILE, "%s: is in the way, and is no journal of ours",
                         journal->path);
    else if (fstat(descriptor, &facts) != 0 || !(journal->file = fdopen(descriptor, "rb")))
        status = fail(journal, error);
    if (status != KW_OK) {
        close(descriptor);
        return status;
    }
    journal->written = facts.st_mtim;
    journal->size = facts.st_size;
    kw_output_to_descriptor(&journal->out, descriptor, journal->path);
    return KW_OK;
}

bool cli_journal_read(cli_journal *journal, cli_result *result) {
    ssize_t length = journal->file ? getline(&journal->line, &journal->capacity, journal->file) : 0;
    if (length <= 0 || journal->line[length - 1] != '\n')
        return false;
    if (cli_result_parse(result, journal->line, NULL) == KW_OK)
        return true;
    cli_result_free(result);
    return false;
}

/* JSON holds a name that is not UTF-8 with its bad bytes replaced. */
static bool same_name(const char *a, const char *b) {
    while (*a && *b)
        if (kw_next_character(&a) != kw_next_character(&b))
            return false;
    return *a == *b;
}

static bool is_later(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

bool cli_journal_covers(const cli_journal *journal, const cli_result *result, const char *path) {
    struct stat facts;
    /* Unlike the time of modification, this one is not kept by a copy or set by an archive. */
    bool changed = stat(path, &facts) == 0 && is_later(facts.st_ctim, journal->written);
    return !changed && strcmp(path, "-") != 0 && same_name(result->file, path);
}

void cli_journal_keep(cli_journal *journal) {
    if (journal->file)
        journal->kept = ftello(journal->file);
}

kw_status cli_journal_begin(cli_journal *journal, kw_error *error) {
    if (journal->file && journal->kept < journal->size &&
        ftruncate(fileno(journal->file), journal->kept) != 0)
        return fail(journal, error);
    journal->size = journal->kept;
    return KW_OK;
}

kw_status cli_journal_add(cli_journal *journal, const cli_result *result, kw_error *error) {
    if (!journal->file)
        return KW_OK;
    cli_result_write(&journal->out, result);
    kw_output_flush(&journal->out);
    if (kw_output_failed(&journal->out))
        return KW_FAIL(error, journal->out.error.status, "%s", journal->out.error.message);
    journal->size = journal->kept + (off_t)kw_output_position(&journal->out);
    return KW_OK;
}

void cli_journal_close(cli_journal *journal, bool finished) {
    if (!journal->file)
        return;
    if (finished || journal->size == 0)
        unlink(journal->path);
    kw_output_discard(&journal->out);
    fclose(journal->file);
    free(journal->line);
    *journal = (cli_journal){0};
}
