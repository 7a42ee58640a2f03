#include "tools/batch/files.h"

#include "tools/batch/lines.h"

#include <dirent.h>
#include <limits.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* Enough of a file to tell its kind. */
enum { HEAD_BYTES = 8192 };

typedef struct gathering {
    const cli_call *call;
    cli_sorter sorter; /* the digest of a path, the number of the operand, and the path */
    uint64_t operand;
    uint64_t passed_over, links;
    bool hits_output;
    char path[PATH_MAX + NAME_MAX + 2];
} gathering;

static bool is_slash(char c) {
    return c == '/' || c == '\\';
}

uint64_t cli_path_digest(const char *path) {
    uint64_t digest = cli_digest_step(CLI_DIGEST_START, is_slash(*path));
    while (*path) {
        const char *end = path + strcspn(path, "/\\");
        if (end > path + (*path == '.')) {
            while (path < end)
                digest = cli_digest_step(digest, kw_next_character(&path));
            digest = cli_digest_step(digest, '/');
        }
        path = end + (*end != '\0');
    }
    return digest;
}

/* Where the ending starts, before any ".gz"; the end of the name if it has none. */
static const char *ending_of(const char *name, size_t *length) {
    size_t end = strlen(name);
    if (end > 3 && strcasecmp(name + end - 3, ".gz") == 0)
        end -= 3;
    const char *dot = memrchr(name, '.', end);
    *length = dot ? end - (size_t)(dot - name) : 0;
    return name + end - *length;
}

uint64_t cli_stem_digest(const char *path) {
    for (const char *at = path; *at; at++)
        if (is_slash(*at))
            path = at + 1;
    size_t length;
    uint64_t digest = CLI_DIGEST_START;
    for (const char *end = ending_of(path, &length); path < end;)
        digest = cli_digest_step(digest, kw_next_character(&path));
    return digest;
}

/* Most XML in a folder is something else, such as a JUnit report. */
static bool is_geometry_xml(const char *path) {
    char head[HEAD_BYTES];
    gzFile file = gzopen(path, "rb");
    if (!file)
        return true;
    int size = gzread(file, head, sizeof head - 1), kept = 0;
    gzclose(file);
    for (int i = 0; i < size; i++) /* UTF-16 then reads as ASCII */
        if (head[i])
            head[kept++] = head[i];
    head[kept] = '\0';
    return strstr(head, "<xml>") || strstr(head, "<Geometry ");
}

static bool is_model(const char *path, const char *name) {
    static const char *const ENDINGS[] = {".stp", ".step", ".stpz", ".p21",
                                          ".igs", ".iges", ".ige"};
    size_t length;
    const char *ending = ending_of(name, &length);
    for (size_t i = 0; i < KW_COUNT_OF(ENDINGS); i++)
        if (length == strlen(ENDINGS[i]) && strncasecmp(ending, ENDINGS[i], length) == 0)
            return true;
    return length == strlen(".xml") && strncasecmp(ending, ".xml", length) == 0 &&
           is_geometry_xml(path);
}

static void add_file(gathering *into, const char *path) {
    char key[2 * CLI_DIGEST_LENGTH + 1];
    stpcpy(stpcpy(key, cli_hex(cli_path_digest(path)).text), cli_hex(into->operand).text);
    cli_sorter_add(&into->sorter, key, path);
    into->hits_output |= cli_same_file(path, into->call->path);
}

static void add_folder(gathering *into, size_t length);

/* into->path names the entry. Links to folders are not followed, since they can form a loop. */
static void add_entry(gathering *into, const struct dirent *entry) {
    struct stat facts;
    unsigned type = entry->d_type;
    if (type == DT_UNKNOWN && lstat(into->path, &facts) == 0)
        type = IFTODT(facts.st_mode);
    if (type == DT_DIR) {
        add_folder(into, strlen(into->path));
        return;
    }
    if (type == DT_LNK)
        type = stat(into->path, &facts) == 0 ? IFTODT(facts.st_mode) : DT_UNKNOWN;
    if (type == DT_DIR)
        into->links++;
    else if ((type == DT_REG || type == DT_UNKNOWN) && is_model(into->path, entry->d_name))
        add_file(into, into->path);
    else
        into->passed_over++;
}

/* The longest path bounds the depth. A folder that cannot be listed becomes an error row. */
static void add_folder(gathering *into, size_t length) {
    DIR *folder = length < PATH_MAX ? opendir(into->path) : NULL;
    if (!folder) {
        add_file(into, into->path);
        return;
    }
    size_t start = length + (into->path[length - 1] != '/');
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (entry->d_name[0] == '.')
            continue;
        into->path[start - 1] = '/';
        kw_print(into->path + start, sizeof into->path - start, "%s", entry->d_name);
        add_entry(into, entry);
    }
    closedir(folder);
}

static void add_path(gathering *into, const char *path) {
    struct stat facts;
    into->operand++;
    if (strcmp(path, "-") != 0 && stat(path, &facts) == 0 && S_ISDIR(facts.st_mode))
        add_folder(into, kw_print(into->path, sizeof into->path, "%s", path));
    else
        add_file(into, path);
}

static kw_status add_list(gathering *into, const char *list, kw_error *error) {
    cli_lines lines;
    kw_status status = cli_lines_open(&lines, list, error);
    size_t head = lines.input.size < HEAD_BYTES ? lines.input.size : HEAD_BYTES;
    lines.split_at_nul = head > 0 && memchr(lines.input.bytes, '\0', head);
    for (char *line; status == KW_OK && (line = cli_lines_next(&lines));) {
        const char *path = access(line, F_OK) == 0 ? line : cli_trim(line);
        if (*path)
            add_path(into, strcmp(path, "-") == 0 ? "./-" : path);
    }
    if (lines.failed)
        status = kw_out_of_memory(error);
    cli_lines_close(&lines);
    return status;
}

/* Equal digests come together. Only the same file is dropped, so a clash of digests loses none. */
static cli_spool drop_repeats(cli_spool *by_digest) {
    cli_sorter by_operand = {0};
    char last[2 * CLI_DIGEST_LENGTH + PATH_MAX] = "";
    for (const char *record; (record = cli_spool_next(by_digest));) {
        const char *path = record + 2 * CLI_DIGEST_LENGTH, *before = last + 2 * CLI_DIGEST_LENGTH;
        if (strncmp(record, last, CLI_DIGEST_LENGTH) == 0 &&
            (strcmp(path, before) == 0 || cli_same_file(path, before)))
            continue;
        cli_sorter_add(&by_operand, "", record + CLI_DIGEST_LENGTH);
        kw_print(last, sizeof last, "%s", record);
    }
    cli_spool paths = cli_sorter_finish(&by_operand);
    paths.failure = paths.failure ? paths.failure : by_digest->failure;
    return paths;
}

const char *cli_files_next(cli_files *files) {
    const char *record = cli_spool_next(&files->paths);
    return record ? record + CLI_DIGEST_LENGTH : NULL;
}

cli_exit cli_files_gather(cli_files *files, const cli_call *call, const char *list) {
    gathering into = {.call = call};
    kw_error error;
    for (size_t i = 0; i < call->operands.count; i++)
        add_path(&into, call->operands.items[i]);
    kw_status status = list ? add_list(&into, list, &error) : KW_OK;
    cli_spool by_digest = cli_sorter_finish(&into.sorter);
    *files = (cli_files){drop_repeats(&by_digest), .digest = CLI_DIGEST_START};
    cli_spool_free(&by_digest);
    for (const char *path; (path = cli_files_next(files)); files->count++)
        files->digest = cli_digest_text(files->digest, cli_hex(cli_path_digest(path)).text);
    cli_spool_rewind(&files->paths);
    if (status != KW_OK || cli_spool_status(&files->paths, &error) != KW_OK)
        return cli_fail(&error);
    if (into.hits_output)
        return cli_usage(call, "the output %s would replace a file to be checked", call->path);
    if (into.passed_over > 0)
        cli_remark(call, "passed over %s of another kind than IGES, STEP or G+Smo XML",
                   cli_counted(into.passed_over, "file").text);
    if (into.links > 0)
        cli_remark(call, "did not follow %s to a folder; name such a folder to check it",
                   cli_counted(into.links, "link").text);
    return CLI_DONE;
}
