/* The word that someone probably meant: start, consider each known word, then read `best`. */
#ifndef KW_TOOLS_COMMAND_SUGGEST_H
#define KW_TOOLS_COMMAND_SUGGEST_H

#include <stddef.h>

typedef struct cli_suggestion {
    const char *typed;
    const char *best; /* NULL while nothing is near enough */
    size_t distance;
} cli_suggestion;

cli_suggestion cli_suggest(const char *typed);
void cli_consider(cli_suggestion *suggestion, const char *known);

#endif
