/* Where a call's results go, and in which format. */
#ifndef KW_TOOLS_COMMAND_DESTINATION_H
#define KW_TOOLS_COMMAND_DESTINATION_H

#include "tools/command/console.h"

/* Sets the call's path, format and colour, and starts call->out. */
cli_exit cli_open_destination(cli_call *call);

/* Ends call->out, given the command's result, and gives the final one. */
cli_exit cli_close_destination(cli_call *call, cli_exit result);

/* "text, json or csv" */
cli_words cli_format_names(const cli_command *command);

#endif
