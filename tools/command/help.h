/* Help, from the tables of commands and options. The man page shares its words. */
#ifndef KW_TOOLS_COMMAND_HELP_H
#define KW_TOOLS_COMMAND_HELP_H

#include "tools/command/console.h"

extern const char CLI_PURPOSE[];
/* By exit code. */
extern const char *const CLI_EXIT_MEANINGS[CLI_INCOMPLETE + 1];

void cli_put_overview(kw_output *out);
void cli_put_help(kw_output *out, const cli_command *command);

/* "FILE --id ID [OPTION...]" */
cli_words cli_synopsis(const cli_command *command);

/* The option's help; that of --format lists the command's formats. */
const char *cli_option_help(const cli_command *command, const cli_option *option, cli_words *room);

#endif
