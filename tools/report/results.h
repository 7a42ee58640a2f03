/* The reports of check and merge, written a file at a time. A format is a cli_results_writer and a
 * row in CLI_RESULT_FORMATS. */
#ifndef KW_TOOLS_REPORT_RESULTS_H
#define KW_TOOLS_REPORT_RESULTS_H

#include "tools/batch/result.h"
#include "tools/batch/spool.h"

typedef struct cli_rule_total {
    const char *rule, *unit;
    kw_severity severity;
    uint64_t files, findings; /* that no baseline accepts */
    uint64_t accepted;
    double worst; /* of the former; NaN if there is none */
    uint64_t last_file;
} cli_rule_total;

typedef struct cli_results {
    const cli_call *call;
    const char *profile;
    uint64_t expected; /* how many files there will be */
    bool all;          /* list every finding in text */

    /* So far, with the file that a writer is given. The rules are sorted for `end`. */
    uint64_t files, statuses[CLI_STATUSES];
    KW_LIST(cli_rule_total) rules;

    kw_arena arena;
    cli_spool spool; /* for a writer whose totals come before its rows */
} cli_results;

/* Either may be NULL. A fault is reported by failing call->out. */
typedef struct cli_results_writer {
    void (*row)(cli_results *results, const cli_result *result);
    void (*end)(cli_results *results);
} cli_results_writer;

extern const cli_results_writer CLI_RESULTS_TEXT, CLI_RESULTS_JSON, CLI_RESULTS_CSV,
    CLI_RESULTS_JUNIT, CLI_RESULTS_HTML;
extern const cli_format CLI_RESULT_FORMATS[];
extern const cli_option CLI_ALL_FINDINGS;

cli_results cli_results_start(const cli_call *call, const char *profile, uint64_t expected);
void cli_results_add(cli_results *results, const cli_result *result);

/* Ends the report and finishes the call's output; *written says whether that went well. */
cli_exit cli_results_finish(cli_results *results, bool *written);
void cli_results_free(cli_results *results);

/* For writers: moves a stream to memory into the spool, and later copies the spool to the output.
 */
void cli_results_hold(cli_results *results, kw_output *row);
void cli_results_release(cli_results *results);

/* "30 files: 18 pass, 11 fail, 1 error" */
cli_words cli_results_summary(const cli_results *results);

/* "faces 31 and 57 at (102.5, 88.1, 341.9) in wing: detail (new)" */
void cli_finding_text(const cli_finding *finding, char *text, size_t size);

/* "0.412 mm (limit 0.01)"; "" if it has no value. */
cli_words cli_finding_size(const cli_finding *finding);

#endif
