#include "tools/batch/lines.h"

#include <knotwise/read.h>

#include <string.h>
#include <sys/mman.h>

/* A multiple of every page size. */
enum { RELEASE_STEP = 1 << 18, DOS_END_OF_FILE = 0x1A, DELETE = 0x7F };

static kw_status prepare(cli_lines *lines, kw_status status, kw_error *fault, kw_error *error) {
    if (status == KW_OK)
        status = kw_input_unpack(&lines->input, kw_read_defaults().max_bytes, fault);
    if (status == KW_OK && lines->input.damage)
        status = KW_FAIL(fault, KW_ERROR_FORMAT, "%s", lines->input.damage);
    if (status == KW_OK)
        status = kw_input_decode(&lines->input, fault);
    return status == KW_OK ? KW_OK : KW_FAIL(error, status, "%s: %s", lines->name, fault->message);
}

kw_status cli_lines_open(cli_lines *lines, const char *path, kw_error *error) {
    *lines = (cli_lines){.name = path};
    kw_error fault = {0};
    return prepare(lines, kw_input_open(&lines->input, path, UINT64_MAX, &fault), &fault, error);
}

kw_status cli_lines_open_memory(cli_lines *lines, const void *bytes, size_t size, const char *name,
                                kw_error *error) {
    *lines = (cli_lines){.input = {.bytes = bytes, .size = size}, .name = name};
    kw_error fault = {0};
    return prepare(lines, KW_OK, &fault, error);
}

static bool ends_line(const cli_lines *lines, char c) {
    return lines->split_at_nul ? c == '\0' : c == '\n' || c == '\r';
}

static void release_pages(cli_lines *lines) {
    for (; lines->input.mapped_size && lines->at > lines->released + RELEASE_STEP;
         lines->released += RELEASE_STEP)
        madvise((char *)lines->input.owned + lines->released, RELEASE_STEP, MADV_DONTNEED);
}

char *cli_lines_next(cli_lines *lines) {
    const char *bytes = lines->input.bytes;
    size_t size = lines->input.size;
    while (lines->at < size && bytes[lines->at] != DOS_END_OF_FILE) {
        release_pages(lines);
        size_t start = lines->at, end = start;
        while (end < size && !ends_line(lines, bytes[end]))
            end++;
        lines->at = end + 1 + (end + 1 < size && bytes[end] == '\r' && bytes[end + 1] == '\n');
        lines->number++;
        if (!KW_RESERVE(&lines->line, end - start + 1) || !lines->line.items) {
            lines->failed = true;
            break;
        }
        /* A NUL must not hide the rest of its line. */
        char *line = lines->line.items;
        for (size_t i = start; i < end; i++)
            line[i - start] = (char)(bytes[i] ? bytes[i] : DELETE);
        line[end - start] = '\0';
        if (line[strspn(line, " \t")])
            return line;
    }
    return NULL;
}

void cli_lines_close(cli_lines *lines) {
    kw_input_close(&lines->input);
    free(lines->line.items);
    *lines = (cli_lines){0};
}

static size_t space_at(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

char *cli_trim(char *text) {
    while (space_at(text))
        text += space_at(text);
    char *end = text;
    for (char *at = text; *at;) {
        size_t space = space_at(at);
        at += space ? space : 1;
        end = space ? end : at;
    }
    if (end - text >= 2 && (*text == '"' || *text == '\'') && end[-1] == *text) {
        text++;
        end--;
    }
    *end = '\0';
    return text;
}
