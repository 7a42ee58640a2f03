/* A table by file, a table by rule, and the verdict, which comes last since files stream past. */
#include "tools/report/results.h"

#include <math.h>

/* Of each rule, when there is one file. */
enum { FINDINGS_SHOWN = 3 };
enum { RULE_WIDTH = 25, VALUE_WIDTH = 27 };

static const cli_colour STATUS_COLOURS[] = {CLI_GREEN, CLI_RED, CLI_RED};
static const cli_colour SEVERITY_COLOURS[] = {CLI_DIM, CLI_DIM, CLI_YELLOW, CLI_RED};

static void put_finding(const cli_call *call, const cli_finding *finding) {
    char text[2048];
    cli_finding_text(finding, text, sizeof text);
    size_t used = cli_paint(call, SEVERITY_COLOURS[finding->severity], "  %-8s",
                            kw_severity_name(finding->severity));
    size_t start = used;
    used = cli_pad(call->out, used + cli_paint(call, CLI_PLAIN, "%s", finding->rule),
                   start + RULE_WIDTH);
    used += cli_paint(call, CLI_PLAIN, "%s", cli_finding_size(finding).text);
    if (*text)
        cli_pad(call->out, used, start + RULE_WIDTH + VALUE_WIDTH);
    kw_put_plain(call->out, text);
    kw_put_char(call->out, '\n');
}

/* A result has the findings of each rule together, the worst first. */
static void put_findings(const cli_results *results, const cli_result *result) {
    const cli_finding *findings = result->findings.items;
    size_t run = 0;
    for (size_t i = 0; i < result->findings.count; i++) {
        if (results->all || (findings[i].standing != CLI_ACCEPTED && run++ < FINDINGS_SHOWN))
            put_finding(results->call, &findings[i]);
        if (i + 1 < result->findings.count && strcmp(findings[i + 1].rule, findings[i].rule) == 0)
            continue;
        if (run > FINDINGS_SHOWN) {
            cli_paint(results->call, CLI_DIM, "%10sand %s more", "",
                      cli_count(run - FINDINGS_SHOWN).text);
            kw_put_char(results->call->out, '\n');
        }
        run = 0;
    }
}

static void put_first_error(const cli_call *call, const cli_result *result) {
    for (size_t i = 0; i < result->findings.count; i++) {
        const cli_finding *finding = &result->findings.items[i];
        if (finding->severity != KW_SEVERITY_ERROR || finding->standing == CLI_ACCEPTED)
            continue;
        cli_paint(call, CLI_DIM, "   %s%s%s", finding->rule, isnan(finding->value) ? "" : " ",
                  isnan(finding->value) ? "" : cli_quantity(finding->value, finding->unit).text);
        return;
    }
}

static void put_row(cli_results *results, const cli_result *result) {
    const cli_call *call = results->call;
    if (results->files == 1) {
        cli_paint(call, CLI_BOLD, "Status  Errors  Warnings  File");
        kw_put_char(call->out, '\n');
    }
    cli_paint(call, STATUS_COLOURS[result->status], "%-6s", cli_status_name(result->status));
    bool measured = result->status != CLI_ERROR || result->findings.count > 0;
    kw_put_format(call->out, "%8s%10s  ",
                  measured ? cli_count(cli_open_findings(result, KW_SEVERITY_ERROR)).text : "-",
                  measured ? cli_count(cli_open_findings(result, KW_SEVERITY_WARNING)).text : "-");
    /* Most messages start with the file's name. */
    bool named = result->error && strncmp(result->error, result->file, strlen(result->file)) == 0;
    kw_put_plain(call->out, named ? result->error : result->file);
    bool listed = results->all || results->expected == 1;
    if (result->error && !named)
        cli_paint(call, CLI_PLAIN, ": %s", result->error);
    else if (!result->error && !listed)
        put_first_error(call, result);
    kw_put_char(call->out, '\n');
    if (listed)
        put_findings(results, result);
}

static uint64_t put_rules(const cli_results *results) {
    const cli_call *call = results->call;
    uint64_t accepted = 0, shown = 0;
    for (size_t i = 0; i < results->rules.count; i++) {
        const cli_rule_total *total = &results->rules.items[i];
        accepted += total->accepted;
        if (total->findings == 0)
            continue;
        if (shown++ == 0) {
            kw_put_char(call->out, '\n');
            cli_paint(call, CLI_BOLD, "%-*s%-8s%9s%11s  Worst", RULE_WIDTH, "Rule", "Severity",
                      "Files", "Findings");
            kw_put_char(call->out, '\n');
        }
        cli_pad(call->out, cli_paint(call, CLI_PLAIN, "%s", total->rule), RULE_WIDTH);
        cli_paint(call, SEVERITY_COLOURS[total->severity], "%-8s",
                  kw_severity_name(total->severity));
        kw_put_format(call->out, "%9s%11s", cli_count(total->files).text,
                      cli_count(total->findings).text);
        if (!isnan(total->worst))
            cli_paint(call, CLI_PLAIN, "  %s", cli_quantity(total->worst, total->unit).text);
        kw_put_char(call->out, '\n');
    }
    return accepted;
}

static void put_end(cli_results *results) {
    const cli_call *call = results->call;
    uint64_t accepted = put_rules(results);
    if (results->files > 0)
        kw_put_char(call->out, '\n');
    cli_paint(call, results->statuses[CLI_PASS] == results->files ? CLI_GREEN : CLI_RED, "%s",
              cli_results_summary(results).text);
    cli_paint(call, CLI_PLAIN, ". Profile %s", results->profile);
    if (accepted > 0)
        kw_put_format(call->out, "; the baseline accepts %s",
                      cli_counted(accepted, "finding").text);
    kw_put(call->out, ".\n");
}

const cli_results_writer CLI_RESULTS_TEXT = {put_row, put_end};
