#include "tools/command/destination.h"

#include "io/input/path.h"

#include <limits.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

bool cli_same_file(const char *input, const char *output) {
    struct stat a, b;
    return output && stat(output, &b) == 0 && S_ISREG(b.st_mode) &&
           (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &a) : stat(input, &a)) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* Returns the last part of the path; NULL if the folder before it does not exist. */
static const char *find_folder(const char *path, struct stat *folder) {
    char before[PATH_MAX];
    kw_print(before, sizeof before, "%.*s.", kw_folder_length(path), path);
    return stat(before, folder) == 0 ? kw_file_name(path) : NULL;
}

bool cli_same_output(const char *first, const char *second) {
    if (!first || !second || strcmp(first, "-") == 0)
        return false;
    struct stat a, b;
    if (stat(first, &a) == 0)
        return cli_same_file(first, second);
    const char *name = find_folder(first, &a), *other = find_folder(second, &b);
    return name && other && strcmp(name, other) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* Each format's name, or its first ending. */
static cli_words list_formats(const cli_command *command, bool endings) {
    cli_words words = {""};
    size_t used = 0;
    for (const cli_format *format = command->formats; format->name; format++) {
        const char *word = endings ? format->endings : format->name;
        const char *before = used == 0 ? "" : format[1].name ? ", " : " or ";
        used += kw_print(words.text + used, sizeof words.text - used, "%s%.*s", before,
                         (int)strcspn(word, " "), word);
    }
    return words;
}

cli_words cli_format_names(const cli_command *command) {
    return list_formats(command, false);
}

static bool is_compressed(const char *path) {
    size_t length = strlen(path);
    return length > 3 && strcasecmp(path + length - 3, ".gz") == 0;
}

static bool has_word(const char *words, const char *word, size_t length) {
    for (; *words; words += strspn(words, " ")) {
        size_t own = strcspn(words, " ");
        if (own == length && strncasecmp(words, word, length) == 0)
            return true;
        words += own;
    }
    return false;
}

static cli_exit pick_by_ending(cli_call *call) {
    const char *name = kw_file_name(call->path);
    const char *end = name + strlen(name) - (is_compressed(name) ? 3 : 0), *dot = NULL;
    for (const char *at = name; at < end; at++)
        if (*at == '.' && at > name)
            dot = at;
    if (!dot)
        return CLI_DONE;
    for (call->format = call->command->formats; call->format->name; call->format++)
        if (has_word(call->format->endings, dot, (size_t)(end - dot)))
            return CLI_DONE;
    return cli_usage(call, "%s does not write %.*s files; end the name in %s, or give --format",
                     call->command->name, (int)(end - dot), dot,
                     list_formats(call->command, true).text);
}

static cli_exit pick_format(cli_call *call) {
    const char *name = cli_text(call, &CLI_FORMAT, NULL);
    call->format = call->command->formats;
    if (!name)
        return call->path ? pick_by_ending(call) : CLI_DONE;
    for (; call->format->name; call->format++)
        if (strcasecmp(call->format->name, name) == 0)
            return CLI_DONE;
    return cli_usage(call, "%s writes %s, not '%s'", call->command->name,
                     cli_format_names(call->command).text, name);
}

static const char *replaced_input(const cli_call *call) {
    for (size_t i = 0; i < cli_input_count(call); i++)
        if (cli_same_file(call->operands.items[i], call->path))
            return call->operands.items[i];
    for (size_t i = 0; i < call->settings.count; i++) {
        const cli_setting *setting = &call->settings.items[i];
        if (setting->option->kind == CLI_INPUT && cli_same_file(setting->text, call->path))
            return setting->text;
    }
    return NULL;
}

cli_exit cli_open_destination(cli_call *call) {
    const char *path = cli_text(call, &CLI_OUTPUT, "-");
    call->path = strcmp(path, "-") == 0 ? NULL : path;
    const char *input = call->path ? replaced_input(call) : NULL;
    if (input)
        return cli_usage(call, "the output %s would replace the input %s", path, input);
    cli_exit result = call->command->formats ? pick_format(call) : CLI_DONE;
    if (result != CLI_DONE)
        return result;
    if (!call->path) {
        if (call->format && call->format->binary && isatty(STDOUT_FILENO))
            return cli_usage(call, "%s is not for a terminal; name a file with -o",
                             call->format->name);
        const char *no_colour = getenv("NO_COLOR");
        call->colour = !(no_colour && *no_colour) && cli_is_terminal(STDOUT_FILENO);
        return CLI_DONE;
    }
    kw_error error;
    if (kw_output_to_file(call->out, path, &error) != KW_OK) {
        kw_output_discard(call->out);
        return cli_fail(&error);
    }
    if (is_compressed(path))
        kw_output_gzip(call->out);
    return CLI_DONE;
}

cli_exit cli_close_destination(cli_call *call, cli_exit result) {
    bool nothing = kw_output_position(call->out) == 0 && !kw_output_failed(call->out);
    if (result == CLI_USAGE || (result == CLI_INCOMPLETE && nothing)) {
        kw_output_discard(call->out);
        return result;
    }
    kw_error error;
    return kw_output_finish(call->out, &error) == KW_OK ? result : cli_fail(&error);
}
