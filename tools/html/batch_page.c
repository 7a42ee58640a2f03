/* The HTML report of check and merge. Files go out one a line as they come, so memory stays flat.
 */
#include "tools/html/page.h"
#include "tools/report/results.h"

#include <math.h>

/* Of each rule in each file, without --all. They come worst first, and the rest are counted. */
enum { LISTED_FINDINGS = 20 };

static void begin_once(const cli_results *results) {
    kw_output *out = results->call->out;
    if (kw_output_position(out) > 0)
        return;
    page_begin(out, "Quality check", "", BATCH_BODY);
    kw_put(out, "<script id=\"batch-lines\" type=\"text/plain\">\n");
}

static void write_finding(kw_json *json, const cli_finding *finding) {
    char where[1200];
    cli_finding_text(finding, where, sizeof where);
    kw_json_object(json, NULL);
    kw_json_text(json, "rule", finding->rule);
    kw_json_text(json, "severity",
                 finding->standing == CLI_ACCEPTED ? "accepted"
                                                   : kw_severity_name(finding->severity));
    kw_json_real(json, "value", finding->value);
    kw_json_text(json, "size", cli_finding_size(finding).text);
    kw_json_text(json, "where", where);
    kw_json_end(json);
}

static void write_row(cli_results *results, const cli_result *result) {
    begin_once(results);
    kw_json json = kw_json_start(results->call->out, 0);
    kw_json_object(&json, NULL);
    kw_json_text(&json, "file", result->file);
    kw_json_text(&json, "status", cli_status_name(result->status));
    kw_json_text(&json, "error", result->error);
    kw_json_count(&json, "errors", cli_open_findings(result, KW_SEVERITY_ERROR));
    kw_json_count(&json, "warnings", cli_open_findings(result, KW_SEVERITY_WARNING));
    kw_json_count(&json, "total", result->findings.count);
    kw_json_array(&json, "findings");
    const cli_finding *findings = result->findings.items;
    size_t listed[2] = {0, 0}; /* apart, so that what a baseline accepts never hides what is new */
    for (size_t i = 0; i < result->findings.count; i++) {
        if (i > 0 && strcmp(findings[i].rule, findings[i - 1].rule) != 0)
            listed[0] = listed[1] = 0;
        if (results->all || listed[findings[i].standing == CLI_ACCEPTED]++ < LISTED_FINDINGS)
            write_finding(&json, &findings[i]);
    }
    kw_json_end(&json);
    kw_json_end(&json);
}

static void write_rule(kw_json *json, const cli_rule_total *total) {
    const kw_rule *rule = kw_rule_find(total->rule);
    kw_json_object(json, NULL);
    kw_json_text(json, "rule", total->rule);
    kw_json_text(json, "meaning", rule ? rule->meaning : "");
    kw_json_text(json, "severity",
                 total->findings ? kw_severity_name(total->severity) : "accepted");
    kw_json_count(json, "files", total->files);
    kw_json_count(json, "findings", total->findings);
    kw_json_text(json, "worst",
                 isnan(total->worst) ? "" : cli_quantity(total->worst, total->unit).text);
    kw_json_end(json);
}

static void write_end(cli_results *results) {
    begin_once(results);
    kw_output *out = results->call->out;
    kw_json json = kw_json_start(out, 0);
    kw_json_object(&json, NULL);
    kw_json_array(&json, "rules");
    for (size_t i = 0; i < results->rules.count; i++)
        write_rule(&json, &results->rules.items[i]);
    kw_json_end(&json);
    kw_json_array(&json, "record");
    page_record(&json, "Profile", "%s", results->profile ? results->profile : "");
    page_record(&json, "Files", "%s of %s", cli_count(results->files).text,
                cli_count(results->expected).text);
    page_record(&json, "Version", "Knotwise %s", kw_version());
    kw_json_end(&json);
    kw_json_end(&json);
    kw_put(out, "</script>\n");
    page_end(out, BATCH_SCRIPT);
}

const cli_results_writer CLI_RESULTS_HTML = {write_row, write_end};
