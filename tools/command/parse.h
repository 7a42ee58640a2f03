/* From the words of a command line to a call. */
#ifndef KW_TOOLS_COMMAND_PARSE_H
#define KW_TOOLS_COMMAND_PARSE_H

#include "tools/command/command.h"

/* Fills the operands and settings of a call that has its command, and stops early at --help. */
cli_exit cli_parse(cli_call *call, int count, char *const *words);

/* Whether all of the text is one number, which is finite. */
bool cli_parse_real(const char *text, double *value);
bool cli_parse_integer(const char *text, int64_t *value);

/* Reads numbers parted by commas. Returns how many, or 0 if there are over `most` or the text holds
 * anything else. */
size_t cli_parse_reals(const char *text, double *values, size_t most);

#endif
