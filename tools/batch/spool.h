/* Lists of texts that are too long to keep in memory. They live in nameless files under TMPDIR,
 * which vanish however the process ends. The first failure sticks, as with kw_output. */
#ifndef KW_TOOLS_BATCH_SPOOL_H
#define KW_TOOLS_BATCH_SPOOL_H

#include "geom/base/arena.h"
#include "geom/base/error.h"
#include "geom/base/list.h"

#include <stdio.h>

/* All zero is empty. Add texts, rewind, and read them back as often as need be. */
typedef struct cli_spool {
    FILE *file;
    char *text;
    size_t capacity;
    int failure; /* an errno value, or 0 */
} cli_spool;

void cli_spool_add(cli_spool *spool, const char *text);
void cli_spool_rewind(cli_spool *spool);

/* It lasts until the next call. NULL after the last, or after a failure. */
const char *cli_spool_next(cli_spool *spool);

kw_status cli_spool_status(const cli_spool *spool, kw_error *error);
void cli_spool_free(cli_spool *spool);

/* Runs are merged this many at a time, so a gigabyte is rewritten four times. */
enum { CLI_SORTER_WAYS = 8, CLI_SORTER_LEVELS = 16 };

/* All zero is empty. */
typedef struct cli_sorter {
    kw_arena arena;
    KW_LIST(const char *) texts;
    size_t bytes;
    /* Sorted runs. When a level fills, it is merged into one run of the next. */
    cli_spool runs[CLI_SORTER_LEVELS][CLI_SORTER_WAYS];
    size_t counts[CLI_SORTER_LEVELS];
    int failure;
} cli_sorter;

/* Adds one text, made of the two. */
void cli_sorter_add(cli_sorter *sorter, const char *key, const char *text);

/* Empties the sorter into a spool, in the order of strcmp and ready to read. */
cli_spool cli_sorter_finish(cli_sorter *sorter);

#endif
