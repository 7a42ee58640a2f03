/* JUnit XML, which CI systems show as tests: a case for each file. */
#include "tools/report/results.h"

/* CI systems refuse or cut a report of many megabytes. */
enum { FINDINGS_SHOWN = 50 };

static void put_findings(kw_output *out, const cli_result *result, bool errors, bool all) {
    size_t count = 0;
    for (size_t i = 0; i < result->findings.count; i++) {
        const cli_finding *finding = &result->findings.items[i];
        if (finding->standing == CLI_ACCEPTED ||
            (finding->severity == KW_SEVERITY_ERROR) != errors ||
            (count++ >= FINDINGS_SHOWN && !all))
            continue;
        char where[2048], line[sizeof where + 256];
        cli_words size = cli_finding_size(finding);
        cli_finding_text(finding, where, sizeof where);
        kw_print(line, sizeof line, "%s %s: %s%s%s", kw_severity_name(finding->severity),
                 finding->rule, size.text, *size.text && *where ? ", " : "", where);
        kw_put_markup(out, line);
        kw_put_char(out, '\n');
    }
    if (count > FINDINGS_SHOWN && !all)
        kw_put_format(out, "and %s more\n", cli_count(count - FINDINGS_SHOWN).text);
}

static void put_attribute(kw_output *out, const char *name, const char *value) {
    kw_put_format(out, " %s=\"", name);
    kw_put_markup(out, value);
    kw_put_char(out, '"');
}

static void put_case(cli_results *results, const cli_result *result) {
    kw_output out;
    kw_output_to_memory(&out);
    kw_put(&out, "    <testcase classname=\"knotwise\"");
    put_attribute(&out, "name", result->file);
    put_attribute(&out, "file", result->file);
    kw_put(&out, ">\n");
    if (result->status != CLI_PASS) {
        const char *element = result->error ? "error" : "failure";
        cli_words errors = cli_counted(cli_open_findings(result, KW_SEVERITY_ERROR), "error");
        kw_put_format(&out, "      <%s", element);
        put_attribute(&out, "message", result->error ? result->error : errors.text);
        put_attribute(&out, "type", result->error ? "file" : "geometry");
        kw_put_char(&out, '>');
        kw_put_markup(&out, result->error ? result->error : "");
        kw_put(&out, result->error ? "\n" : "");
        put_findings(&out, result, true, results->all);
        kw_put_format(&out, "</%s>\n", element);
    }
    if (cli_open_findings(result, KW_SEVERITY_WARNING) +
        cli_open_findings(result, KW_SEVERITY_INFO)) {
        kw_put(&out, "      <system-out>");
        put_findings(&out, result, false, results->all);
        kw_put(&out, "</system-out>\n");
    }
    kw_put(&out, "    </testcase>\n");
    cli_results_hold(results, &out);
}

static void put_totals(const cli_results *results, const char *element) {
    kw_put_format(results->call->out,
                  "%s name=\"knotwise\" tests=\"%llu\" failures=\"%llu\" errors=\"%llu\">\n",
                  element, (unsigned long long)results->files,
                  (unsigned long long)results->statuses[CLI_FAIL],
                  (unsigned long long)results->statuses[CLI_ERROR]);
}

static void put_suite(cli_results *results) {
    kw_output *out = results->call->out;
    kw_put(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    put_totals(results, "<testsuites");
    put_totals(results, "  <testsuite");
    kw_put(out, "    <properties>\n      <property name=\"profile\"");
    put_attribute(out, "value", results->profile);
    kw_put(out, "/>\n    </properties>\n");
    cli_results_release(results);
    kw_put(out, "  </testsuite>\n</testsuites>\n");
}

const cli_results_writer CLI_RESULTS_JUNIT = {put_case, put_suite};
