/* The lines of a text file, however it was saved: gzipped, in UTF-16, with a byte-order mark, with
 * any line ends. A plain file is not held in memory. */
#ifndef KW_TOOLS_BATCH_LINES_H
#define KW_TOOLS_BATCH_LINES_H

#include "geom/base/list.h"
#include "io/input/input.h"

typedef struct cli_lines {
    kw_input input;
    const char *name;
    size_t at;     /* where the next line starts; the caller may move it to where one did */
    size_t number; /* of the line last read, from 1 */
    bool split_at_nul;
    bool failed; /* memory ran out */
    size_t released;
    KW_LIST(char) line;
} cli_lines;

/* The path "-" is standard input. Close the lines even after a failure. */
kw_status cli_lines_open(cli_lines *lines, const char *path, kw_error *error);
kw_status cli_lines_open_memory(cli_lines *lines, const void *bytes, size_t size, const char *name,
                                kw_error *error);

/* The next line that is not blank, without its end, for the caller to use until the next call. NULL
 * after the last. */
char *cli_lines_next(cli_lines *lines);

void cli_lines_close(cli_lines *lines);

/* Cuts the spaces, tabs and no-break spaces from both ends of a text, and then a pair of quotes. */
char *cli_trim(char *text);

#endif
