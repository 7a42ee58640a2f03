#include "tools/command/command.h"

#include <string.h>

extern const cli_command CLI_INFO;
extern const cli_command CLI_EVAL;
extern const cli_command CLI_AUDIT;
extern const cli_command CLI_SAMPLE;
extern const cli_command CLI_CHECK;
extern const cli_command CLI_MERGE;
extern const cli_command CLI_PROFILE;
extern const cli_command CLI_CONVERT;
extern const cli_command CLI_COMPARE;
extern const cli_command CLI_RENDER;

/* In the order of the help. */
/* clang-format off */
const cli_command *const CLI_COMMANDS[] = {
    &CLI_INFO,
    &CLI_EVAL,
    &CLI_AUDIT,
    &CLI_SAMPLE,
    &CLI_CHECK,
    &CLI_MERGE,
    &CLI_PROFILE,
    &CLI_CONVERT,
    &CLI_COMPARE,
    &CLI_RENDER,
    NULL,
};
/* clang-format on */

const cli_command *cli_command_named(const char *name) {
    const cli_command *const *command = CLI_COMMANDS;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}
