/* One run of the command: find the subcommand, parse, open the output, run, close. */
#include "tools/command/destination.h"
#include "tools/command/help.h"
#include "tools/command/parse.h"
#include "tools/command/suggest.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

cli_exit cli_usage(const cli_call *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    cli_vmessage(format, arguments);
    va_end(arguments);
    char hint[80];
    size_t length = kw_print(hint, sizeof hint, "Try 'knotwise %s%s--help'.\n",
                             call->command ? call->command->name : "", call->command ? " " : "");
    kw_write_fully(STDERR_FILENO, hint, length);
    return CLI_USAGE;
}

static void prepare_process(void) {
    /* A file that is opened later must not take the place of a closed stream. */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    /* A limit on file size is then an error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

static cli_exit find_command(cli_call *call, const char *name) {
    call->command = cli_command_named(name);
    if (call->command)
        return CLI_DONE;
    cli_suggestion suggestion = cli_suggest(name);
    for (const cli_command *const *command = CLI_COMMANDS; *command; command++)
        cli_consider(&suggestion, (*command)->name);
    if (name[0] == '-')
        return cli_usage(call, "the command comes first, before %s", name);
    if (suggestion.best && !strchr(name, '.'))
        return cli_usage(call, "there is no command '%s'; did you mean %s?", name, suggestion.best);
    if (access(name, F_OK) == 0)
        return cli_usage(call, "a command comes before the file, as in 'knotwise audit %s'", name);
    return cli_usage(call, "there is no command '%s'", name);
}

static bool asks_for_version(int count, char *const *words) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (strcmp(words[i], "--version") == 0)
            return true;
    return false;
}

static cli_exit run_command(cli_call *call, int count, char *const *words) {
    cli_exit result = cli_parse(call, count, words);
    if (result != CLI_DONE)
        return result;
    if (cli_given(call, &CLI_HELP)) {
        cli_put_help(call->out, call->command);
        return CLI_DONE;
    }
    call->quiet = cli_given(call, &CLI_QUIET) != NULL;
    call->jobs = (int)cli_integer(call, &CLI_JOBS, 0);
    result = cli_open_destination(call);
    return result == CLI_DONE ? call->command->run(call) : result;
}

static cli_exit dispatch(cli_call *call, int count, char *const *words) {
    if (count <= 0) {
        kw_output_to_descriptor(call->out, STDERR_FILENO, "standard error");
        cli_put_overview(call->out);
        kw_output_flush(call->out);
        return CLI_USAGE;
    }
    if (asks_for_version(count, words)) {
        kw_put_format(call->out, "knotwise %s\n", kw_version());
        return CLI_DONE;
    }
    bool help = !strcmp(words[0], "help") || !strcmp(words[0], "--help") || !strcmp(words[0], "-h");
    if (help && (count == 1 || words[1][0] == '-')) {
        cli_put_overview(call->out);
        return CLI_DONE;
    }
    cli_exit result = find_command(call, words[help]);
    if (!call->command)
        return result;
    if (!help)
        return run_command(call, count - 1, words + 1);
    cli_put_help(call->out, call->command);
    return CLI_DONE;
}

cli_exit cli_main(int count, char *const *arguments) {
    prepare_process();
    kw_output out;
    kw_output_to_descriptor(&out, STDOUT_FILENO, "standard output");
    cli_call call = {.out = &out};
    cli_exit result = cli_close_destination(&call, dispatch(&call, count, arguments));
    free(call.operands.items);
    free(call.settings.items);
    return result;
}
