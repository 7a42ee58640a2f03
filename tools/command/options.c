/* The options that commands share, and looking up what a call was given. */
#include "tools/command/command.h"

const cli_option CLI_JOBS = {
    "jobs",     CLI_INTEGER,  "N",          "Processors to use (default: all)",
    .least = 0, .most = 4096, .letter = 'j'};
const cli_option CLI_VISIBLE_ONLY = {"visible-only", CLI_FLAG,
                                     .help = "Leave out hidden (blanked) geometry"};
const cli_option CLI_FORMAT = {"format", CLI_TEXT, "FORMAT", .help = "The output's format"};
const cli_option CLI_OUTPUT = {
    "output", CLI_PATH, "FILE",
    "Write to this file, whose ending picks the format; .gz after it compresses", .letter = 'o'};
const cli_option CLI_QUIET = {"quiet", CLI_FLAG, .help = "Print no warnings or progress",
                              .letter = 'q'};
const cli_option CLI_HELP = {"help", CLI_FLAG, .help = "Show the help", .letter = 'h'};

const cli_option *cli_option_at(const cli_command *command, size_t index) {
    static const cli_option *const FRAME[] = {&CLI_FORMAT, &CLI_OUTPUT, &CLI_QUIET, &CLI_HELP};
    size_t own = 0;
    while (command->options && command->options[own])
        own++;
    if (index < own)
        return command->options[index];
    index = index - own + (command->formats ? 0 : 2);
    return index < KW_COUNT_OF(FRAME) ? FRAME[index] : NULL;
}

const cli_setting *cli_given(const cli_call *call, const cli_option *option) {
    for (size_t i = call->settings.count; i-- > 0;)
        if (call->settings.items[i].option == option)
            return &call->settings.items[i];
    return NULL;
}

double cli_real(const cli_call *call, const cli_option *option, double absent) {
    const cli_setting *setting = cli_given(call, option);
    return setting ? setting->real : absent;
}

int64_t cli_integer(const cli_call *call, const cli_option *option, int64_t absent) {
    const cli_setting *setting = cli_given(call, option);
    return setting ? setting->integer : absent;
}

const char *cli_text(const cli_call *call, const cli_option *option, const char *absent) {
    const cli_setting *setting = cli_given(call, option);
    return setting ? setting->text : absent;
}
