/* The files that are made from the tables of commands and options when the command is built. */
#ifndef KW_TOOLS_MANUAL_MANUAL_H
#define KW_TOOLS_MANUAL_MANUAL_H

#include "tools/command/help.h"

void cli_put_man_page(kw_output *out);
void cli_put_bash_completion(kw_output *out);
void cli_put_zsh_completion(kw_output *out);
void cli_put_fish_completion(kw_output *out);

#endif
