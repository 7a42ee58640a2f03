/* What check found in one file. As a line of JSON it is the format of results, of baselines and of
 * journals, and what a worker hands back. */
#ifndef KW_TOOLS_BATCH_RESULT_H
#define KW_TOOLS_BATCH_RESULT_H

#include <knotwise/check.h>

#include "tools/batch/lines.h"
#include "tools/command/input.h"

typedef enum cli_status { CLI_PASS, CLI_FAIL, CLI_ERROR, CLI_STATUSES } cli_status;

/* Against a baseline. */
typedef enum cli_standing { CLI_NO_BASELINE, CLI_NEW, CLI_WORSE, CLI_ACCEPTED } cli_standing;

/* As kw_finding; but a stored one may name a rule that this release lacks. */
typedef struct cli_finding {
    const char *rule, *unit, *subject, *part_name, *detail;
    kw_severity severity;
    cli_standing standing;
    int id_count;
    int64_t ids[2];
    double value, limit;
    kw_vec3 point;
    bool hidden;
} cli_finding;

/* How a file was judged. Results can be put together only if all of this but the name agrees. */
typedef struct cli_terms {
    const char *profile, *profile_digest;
    const char *baseline_digest; /* NULL if there was none */
    bool visible_only;
} cli_terms;

/* Where a file stands in its batch, so that each row can tell merge what else there must be. */
typedef struct cli_seat {
    const char *list_digest;
    uint64_t position, files; /* from 1, among those of all shards */
    uint64_t shard, shards;   /* from 1; a whole batch is 1 of 1 */
} cli_seat;

typedef struct cli_result {
    const char *file;
    cli_status status;
    const char *error; /* NULL unless that is the status */
    cli_terms terms;
    cli_seat seat;
    KW_LIST(cli_finding) findings;
    struct json_t *parsed; /* holds the text of one that was read */
} cli_result;

/* "pass", "fail" or "error" */
const char *cli_status_name(cli_status status);
/* NULL, "new", "worse" or "accepted" */
const char *cli_standing_name(cli_standing standing);

/* Findings of one severity that no baseline accepts. */
size_t cli_open_findings(const cli_result *result, kw_severity severity);
size_t cli_accepted_findings(const cli_result *result);

/* Whether `value` is worse than `other` under the rule of this name. False for NaN. */
bool cli_is_worse(const char *rule, double value, double other);

/* One line. */
void cli_result_write(kw_output *out, const cli_result *result);

/* The message has no subject. Free the result even after a failure. */
kw_status cli_result_parse(cli_result *result, const char *line, kw_error *error);

/* Likewise for the line that was read last, which the message names. */
kw_status cli_result_parse_line(cli_result *result, const cli_lines *lines, kw_error *error);

void cli_result_free(cli_result *result);

/* "profile", "baseline" or "--visible-only", whichever differs first; NULL if they agree. */
const char *cli_terms_differ(const cli_terms *a, const cli_terms *b);

#endif
