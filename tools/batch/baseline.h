/* Accepting the findings of an earlier run. A baseline is that run's results. */
#ifndef KW_TOOLS_BATCH_BASELINE_H
#define KW_TOOLS_BATCH_BASELINE_H

#include "tools/batch/result.h"

typedef struct cli_baseline_key {
    uint64_t digest;
    size_t offset; /* of the file's line */
} cli_baseline_key;

typedef KW_LIST(cli_baseline_key) cli_baseline_index;

typedef struct cli_baseline {
    cli_lines lines;
    cli_baseline_index by_path, by_stem;
    double distance; /* in mm: findings of a rule that are this close are the same one */
    uint64_t digest;
} cli_baseline;

/* Close it even after a failure. */
kw_status cli_baseline_open(cli_baseline *baseline, const char *path, double distance,
                            kw_error *error);
void cli_baseline_close(cli_baseline *baseline);

/* Sets the standing of each finding. The file is looked up by its path; failing that, by its name
 * without folder and ending, if only one has it. A lone file in a batch and a lone file in a
 * baseline are taken for revisions of each other. */
kw_status cli_baseline_apply(cli_baseline *baseline, cli_result *result, kw_error *error);

#endif
