/* Completion for bash, zsh and fish. */
#include "tools/manual/manual.h"

#include "tools/batch/profile.h"

/* The words that an option takes, parted by spaces; "" if they cannot be listed. */
static cli_words choices_of(const cli_command *command, const cli_option *option) {
    cli_words words = {""};
    size_t used = 0, size = sizeof words.text;
    if (option->kind == CLI_CHOICE)
        kw_print(words.text, size, "%s", option->value);
    for (const cli_format *format = command->formats; option == &CLI_FORMAT && format->name;
         format++)
        used += kw_print(words.text + used, size - used, "%s%s", used ? " " : "", format->name);
    for (size_t i = 0; option == &CLI_PROFILE_OPTION && kw_built_in_profile(i); i++)
        used +=
            kw_print(words.text + used, size - used, "%s%s", i ? " " : "", kw_built_in_profile(i));
    for (char *bar; (bar = strchr(words.text, '|'));)
        *bar = ' ';
    return words;
}

static bool takes_file(const cli_option *option) {
    return option->kind == CLI_INPUT || option->kind == CLI_PATH;
}

static void put_command_names(kw_output *out) {
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        kw_put_format(out, "%s%s", (*command)->name, command[1] ? " " : "");
}

static void put_bash_command(kw_output *out, const cli_command *command) {
    kw_put_format(out, "    %s)\n        options='", command->name);
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++)
        kw_put_format(out, "%s--%s", i ? " " : "", option->name);
    kw_put(out, "'\n        case $previous in\n");
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        if (option->kind == CLI_FLAG)
            continue;
        kw_put(out, "        ");
        if (option->letter)
            kw_put_format(out, "-%c | ", option->letter);
        kw_put_format(out, "--%s) words='%s' files=%s ;;\n", option->name,
                      choices_of(command, option).text, takes_file(option) ? "yes" : "no");
    }
    kw_put(out, "        esac\n        ;;\n");
}

void cli_put_bash_completion(kw_output *out) {
    kw_put(out,
           "# shellcheck shell=bash\n_knotwise() {\n"
           "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
           "    local options='--help --version' words='' files=yes\n"
           "    # bash makes three words of --option=value.\n"
           "    if [ \"$current\" = = ]; then\n        current=''\n"
           "    elif [ \"$previous\" = = ]; then\n"
           "        previous=${COMP_WORDS[COMP_CWORD - 2]}\n    fi\n"
           "    case $((COMP_CWORD > 1))${COMP_WORDS[1]} in\n    0* | 1help) words='");
    put_command_names(out);
    kw_put(out, "' files=no ;;\n    esac\n"
                "    [ \"$COMP_CWORD\" -eq 1 ] || case ${COMP_WORDS[1]} in\n");
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        put_bash_command(out, *command);
    kw_put(out, "    esac\n"
                "    if [[ $current = -* ]]; then words=$options files=no; fi\n"
                "    mapfile -t COMPREPLY < <(\n"
                "        compgen -W \"$words\" -- \"$current\"\n"
                "        [ $files = no ] || compgen -f -- \"$current\"\n"
                "    )\n}\ncomplete -o filenames -F _knotwise knotwise\n");
}

/* Within single quotes, up to any aside. `special` characters get a backslash. */
static void put_quoted(kw_output *out, const char *text, const char *special) {
    for (; *text && strncmp(text, " (", 2) != 0 && *text != ';'; text++) {
        if (*text == '\'')
            kw_put(out, "'\\''");
        else
            kw_put_format(out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

static void put_zsh_option(kw_output *out, const cli_command *command, const cli_option *option) {
    cli_words room, choices = choices_of(command, option);
    bool flag = option->kind == CLI_FLAG;
    if (option->letter)
        kw_put_format(out, "        '*'{-%c%s,--%s%s}'[", option->letter, flag ? "" : "+",
                      option->name, flag ? "" : "=");
    else
        kw_put_format(out, "        '*--%s%s[", option->name, flag ? "" : "=");
    put_quoted(out, cli_option_help(command, option, &room), "[]:\\");
    kw_put_char(out, ']');
    if (!flag)
        kw_put_format(out, ":%s:", option->name);
    if (*choices.text)
        kw_put_format(out, takes_file(option) ? "{compadd %s; _files}" : "(%s)", choices.text);
    else if (!flag)
        kw_put(out, takes_file(option) ? "_files" : " ");
    kw_put(out, "' \\\n");
}

void cli_put_zsh_completion(kw_output *out) {
    kw_put(out, "#compdef knotwise\n\nlocal -a choices=(\n");
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++) {
        kw_put_format(out, "    '%s:", (*command)->name);
        put_quoted(out, (*command)->summary, "");
        kw_put(out, "'\n");
    }
    kw_put(out, ")\nif ((CURRENT == 2)) || [[ $words[2] = help ]]; then\n"
                "    _describe command choices\n    return\nfi\n"
                "shift words\n((CURRENT--))\ncase $words[1] in\n");
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++) {
        kw_put_format(out, "%s)\n    _arguments -S \\\n", (*command)->name);
        const cli_option *option;
        for (size_t i = 0; (option = cli_option_at(*command, i)); i++)
            put_zsh_option(out, *command, option);
        kw_put(out, "        '*:file:_files'\n    ;;\n");
    }
    kw_put(out, "esac\n");
}

static void put_fish_option(kw_output *out, const cli_command *command, const cli_option *option) {
    cli_words room, choices = choices_of(command, option);
    kw_put_format(out, "complete -c knotwise -n '__fish_seen_subcommand_from %s' -l %s",
                  command->name, option->name);
    if (option->letter)
        kw_put_format(out, " -s %c", option->letter);
    if (option->kind != CLI_FLAG)
        kw_put(out, takes_file(option) ? " -r" : " -x");
    if (*choices.text)
        kw_put_format(out, " -a '%s'", choices.text);
    kw_put(out, " -d '");
    put_quoted(out, cli_option_help(command, option, &room), "\\");
    kw_put(out, "'\n");
}

void cli_put_fish_completion(kw_output *out) {
    kw_put(out, "complete -c knotwise -n __fish_use_subcommand -l help -d 'Show the help'\n"
                "complete -c knotwise -n __fish_use_subcommand -l version -d 'Show the version'\n");
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++) {
        kw_put_format(out, "complete -c knotwise -n __fish_use_subcommand -f -a %s -d '",
                      (*command)->name);
        put_quoted(out, (*command)->summary, "\\");
        kw_put(out, "'\n");
        const cli_option *option;
        for (size_t i = 0; (option = cli_option_at(*command, i)); i++)
            put_fish_option(out, *command, option);
    }
}
