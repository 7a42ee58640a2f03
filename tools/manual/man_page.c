#include "tools/manual/manual.h"

/* \& keeps a line from being read as a request, and \- keeps an option fit to paste. */
static void put_roff(kw_output *out, const char *text) {
    kw_put(out, "\\&");
    while (*text) {
        uint32_t character = kw_next_character(&text);
        if (character == '\n')
            kw_put(out, "\n.PP\n\\&");
        else if (character == '-' || character == '\\')
            kw_put(out, character == '-' ? "\\-" : "\\e");
        else if (character > '~')
            kw_put_format(out, "\\[u%04X]", (unsigned)character);
        else
            kw_put_character(out, character);
    }
}

static void put_option(kw_output *out, const cli_command *command, const cli_option *option) {
    kw_put(out, ".TP\n");
    if (option->letter)
        kw_put_format(out, "\\fB\\-%c\\fR, ", option->letter);
    kw_put(out, "\\fB\\-\\-");
    put_roff(out, option->name);
    kw_put(out, option->value ? " \\fI" : "");
    put_roff(out, option->value ? option->value : "");
    kw_put(out, "\\fR\n");
    cli_words room;
    put_roff(out, cli_option_help(command, option, &room));
    kw_put(out, ".\n");
}

static void put_synopsis(kw_output *out, const cli_command *command) {
    kw_put_format(out, "\\fBknotwise %s\\fR ", command->name);
    put_roff(out, cli_synopsis(command).text);
    kw_put_char(out, '\n');
}

static void put_command(kw_output *out, const cli_command *command) {
    kw_put_format(out, ".SS %s\n", command->name);
    put_synopsis(out, command);
    kw_put(out, ".PP\n");
    put_roff(out, command->description);
    kw_put_char(out, '\n');
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++)
        if (option != &CLI_OUTPUT && option != &CLI_QUIET && option != &CLI_HELP)
            put_option(out, command, option);
    for (const cli_example *example = command->examples; example && example->arguments; example++) {
        kw_put_format(out, ".TP\n$ knotwise %s ", command->name);
        put_roff(out, example->arguments);
        kw_put_char(out, '\n');
        put_roff(out, example->purpose);
        kw_put(out, ".\n");
    }
}

void cli_put_man_page(kw_output *out) {
    kw_put(out, ".TH KNOTWISE 1 \"\" \"Knotwise " KW_VERSION "\"\n.nh\n.ad l\n");
    kw_put_format(out, ".SH NAME\nknotwise \\- %s\n.SH SYNOPSIS\n", CLI_PURPOSE);
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++) {
        put_synopsis(out, *command);
        kw_put(out, ".br\n");
    }
    kw_put(out, ".B knotwise \\-\\-version\n"
                ".SH DESCRIPTION\n"
                "Knotwise reads IGES, STEP and G+Smo XML, plain, gzipped or zipped, and finds the\n"
                "format from the content. A file named \\- is standard input.\n"
                ".PP\n"
                "Results are in millimetres and degrees, and go to standard output. Warnings and\n"
                "progress go to standard error. An output file appears whole or not at all, and\n"
                "never replaces an input.\n"
                ".SH OPTIONS\n"
                "Every command takes these, but for \\fB\\-\\-output\\fR where it has no\n"
                "\\fB\\-\\-format\\fR.\n");
    put_option(out, NULL, &CLI_OUTPUT);
    put_option(out, NULL, &CLI_QUIET);
    put_option(out, NULL, &CLI_HELP);
    kw_put(out, ".SH COMMANDS\n");
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        put_command(out, *command);
    kw_put(out, ".SH EXIT STATUS\n");
    for (int code = CLI_DONE; code <= CLI_INCOMPLETE; code++)
        kw_put_format(out, ".TP\n.B %d\n%s.\n", code, CLI_EXIT_MEANINGS[code]);
    kw_put(out, ".SH ENVIRONMENT\n"
                ".TP\n.B NO_COLOR\nIf not empty, no colour is used, even on a terminal.\n"
                ".TP\n.B TMPDIR\nWhere check and merge keep their lists (default: /tmp).\n"
                ".TP\n.B SOURCE_DATE_EPOCH\nThe time that convert writes into its output.\n");
}
