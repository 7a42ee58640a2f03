#include "tools/command/help.h"

#include "tools/command/destination.h"

enum { PAGE_WIDTH = 80, COMMAND_COLUMN = 11, OPTION_COLUMN = 26 };

const char CLI_PURPOSE[] = "Read IGES and STEP files and say where their geometry is not smooth";

const char *const CLI_EXIT_MEANINGS[] = {
    [CLI_DONE] = "Done; whatever was required holds",
    [CLI_FAILS] = "The geometry fails what was required",
    [CLI_USAGE] = "Wrong usage",
    [CLI_INCOMPLETE] = "A file could not be read or written, in whole or in part",
};

/* Fills lines from the column `indent`, where the first has got to already. */
static void put_wrapped(kw_output *out, const char *text, size_t indent) {
    for (size_t column = indent; *text;) {
        size_t length = strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            kw_put_format(out, "\n%*s", (int)indent, "");
            column = indent;
        } else if (column > indent) {
            column = cli_pad(out, column, 0);
        }
        kw_put_bytes(out, text, length);
        column += length;
        text += length;
        if (*text == '\n') {
            kw_put_format(out, "\n\n%*s", (int)indent, "");
            column = indent;
        }
        text += *text != '\0';
    }
    kw_put_char(out, '\n');
}

static void put_entry(kw_output *out, const char *term, const char *meaning, size_t column) {
    size_t used = 2 + strlen(term);
    kw_put_format(out, "  %s", term);
    if (used + 2 > column) {
        kw_put_char(out, '\n');
        used = 0;
    }
    cli_pad(out, used, column);
    put_wrapped(out, meaning, column);
}

void cli_put_overview(kw_output *out) {
    kw_put_format(out, "%s.\n\nUsage: knotwise COMMAND [ARGUMENT...]\n\nCommands:\n", CLI_PURPOSE);
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        put_entry(out, (*command)->name, (*command)->summary, COMMAND_COLUMN);
    kw_put(out, "\nExamples:\n");
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        if ((*command)->examples)
            kw_put_format(out, "  knotwise %s %s\n", (*command)->name,
                          (*command)->examples->arguments);
    kw_put(out, "\nExit status:\n");
    for (int code = CLI_DONE; code <= CLI_INCOMPLETE; code++)
        kw_put_format(out, "  %d  %s\n", code, CLI_EXIT_MEANINGS[code]);
    kw_put(out, "\nResults are in millimetres and degrees. A file named - is standard input.\n"
                "See 'knotwise COMMAND --help' for options, and 'knotwise --version'.\n");
}

cli_words cli_synopsis(const cli_command *command) {
    cli_words words;
    size_t used = kw_print(words.text, sizeof words.text, "%s%s", command->operands,
                           *command->operands ? " " : "");
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++)
        if (option->required)
            used += kw_print(words.text + used, sizeof words.text - used, "--%s %s ", option->name,
                             option->value);
    kw_print(words.text + used, sizeof words.text - used, "[OPTION...]");
    return words;
}

const char *cli_option_help(const cli_command *command, const cli_option *option, cli_words *room) {
    if (option != &CLI_FORMAT)
        return option->help;
    kw_print(room->text, sizeof room->text, "Write %s (default: %s)",
             cli_format_names(command).text, command->formats->name);
    return room->text;
}

void cli_put_help(kw_output *out, const cli_command *command) {
    kw_put_format(out, "Usage: knotwise %s %s\n\n", command->name, cli_synopsis(command).text);
    put_wrapped(out, command->description, 0);
    kw_put(out, "\nOptions:\n");
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        char term[128], letter[] = {'-', option->letter, ',', ' ', '\0'};
        cli_words room;
        kw_print(term, sizeof term, "%s--%s%s%s", option->letter ? letter : "", option->name,
                 option->value ? " " : "", option->value ? option->value : "");
        put_entry(out, term, cli_option_help(command, option, &room), OPTION_COLUMN);
    }
    if (command->examples)
        kw_put(out, "\nExamples:\n");
    for (const cli_example *example = command->examples; example && example->arguments; example++) {
        kw_put_format(out, "  knotwise %s %s\n      ", command->name, example->arguments);
        put_wrapped(out, example->purpose, strlen("      "));
    }
}
