#include "tests/support/command.h"

#include "geom/base/arena.h"
#include "geom/base/error.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 64, NOT_STARTED = 127 };

static char root[PATH_MAX];
static pid_t owner;
static kw_arena texts;

static int remove_one(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

static void leave_scratch(void) {
    kw_arena_free(&texts);
    if (getpid() == owner)
        nftw(root, remove_one, 16, FTW_DEPTH | FTW_PHYS);
}

/* What the command prints is kept one level up, so a test sees only the files that it made. */
void enter_scratch(void) {
    if (*root)
        return;
    const char *temporary = getenv("TMPDIR");
    kw_print(root, sizeof root, "%s/knotwise-test-XXXXXX", temporary ? temporary : "/tmp");
    assert_non_null(mkdtemp(root));
    owner = getpid();
    atexit(leave_scratch);
    assert_true(chdir(root) == 0 && mkdir("files", 0777) == 0 && chdir("files") == 0);
    setenv("KNOTWISE", KNOTWISE_COMMAND, 1);
}

static const char *capture_name(pid_t process, int descriptor, char name[PATH_MAX]) {
    kw_print(name, PATH_MAX, "%s/%ld.%d", root, (long)process, descriptor);
    return name;
}

pid_t run_start(const char *program, const char *const *arguments) {
    enter_scratch();
    char *words[MOST_ARGUMENTS] = {(char *)program};
    for (size_t i = 0; arguments[i]; i++) {
        assert_true(i + 2 < MOST_ARGUMENTS);
        words[i + 1] = (char *)arguments[i];
    }
    pid_t process = fork();
    assert_true(process >= 0);
    if (process > 0)
        return process;
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        char name[PATH_MAX];
        capture_name(getpid(), descriptor, name);
        dup2(open(name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), descriptor);
    }
    execvp(program, words);
    _exit(NOT_STARTED);
}

outcome run_finish(pid_t process) {
    int status = 0;
    assert_true(waitpid(process, &status, 0) == process);
    char name[PATH_MAX];
    outcome result = {.code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status)};
    const char *out = read_text(capture_name(process, STDOUT_FILENO, name), &result.out_size);
    const char *err = read_text(capture_name(process, STDERR_FILENO, name), NULL);
    result.out = out ? out : "";
    result.err = err ? err : "";
    /* A sanitizer exits with 1, which the command can mean too. */
    if (strstr(result.err, "Sanitizer:") || strstr(result.err, "runtime error:"))
        fail_msg("%s", result.err);
    return result;
}

outcome run_shell(const char *format, ...) {
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(line, sizeof line, format, arguments);
    va_end(arguments);
    return run_finish(run_start("sh", (const char *const[]){"-c", line, NULL}));
}

void check_exit(outcome result, int want, const char *file, int line) {
    if (result.code == want)
        return;
    print_error("exit %d, not %d\n%.400s\n%.400s\n", result.code, want, result.err, result.out);
    _fail(file, line);
}

void write_bytes(const char *path, const void *bytes, size_t size) {
    enter_scratch();
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        char folder[PATH_MAX];
        kw_print(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0777);
    }
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    size_t written = fwrite(bytes, 1, size, file);
    assert_true(fclose(file) == 0 && written == size);
}

void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

const char *read_text(const char *path, size_t *size) {
    enter_scratch();
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 ? fopen(path, "rb") : NULL;
    if (!file)
        return NULL;
    char *text = KW_NEW(&texts, char, (size_t)facts.st_size + 1);
    size_t length = text ? fread(text, 1, (size_t)facts.st_size, file) : 0;
    fclose(file);
    assert_non_null(text);
    if (size)
        *size = length;
    return text;
}

size_t count_of(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)); text += strlen(part))
        count++;
    return count;
}
