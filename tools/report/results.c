#include "tools/report/results.h"

#include "geom/base/vector.h"

#include <unistd.h>

/* Far more than any release has. It bounds the search for a rule's total. */
enum { MOST_RULES = 1000 };

const cli_format CLI_RESULT_FORMATS[] = {
    {"text", ".txt", .writer = &CLI_RESULTS_TEXT},
    {"json", ".json", .writer = &CLI_RESULTS_JSON},
    {"jsonl", ".jsonl .ndjson", .writer = &CLI_RESULTS_JSON},
    {"csv", ".csv", .writer = &CLI_RESULTS_CSV},
    {"junit", ".xml .junit", .writer = &CLI_RESULTS_JUNIT},
    {"html", ".html .htm", .writer = &CLI_RESULTS_HTML},
    {0},
};

const cli_option CLI_ALL_FINDINGS = {"all", CLI_FLAG,
                                     .help = "List every finding in the text and JUnit reports"};

static void row_json(cli_results *results, const cli_result *result) {
    cli_result_write(results->call->out, result);
}

const cli_results_writer CLI_RESULTS_JSON = {row_json, NULL};

cli_results cli_results_start(const cli_call *call, const char *profile, uint64_t expected) {
    return (cli_results){call, profile, expected,
                         .all = cli_given(call, &CLI_ALL_FINDINGS) != NULL};
}

static cli_rule_total *total_of(cli_results *results, const cli_finding *finding) {
    for (size_t i = 0; i < results->rules.count; i++)
        if (strcmp(results->rules.items[i].rule, finding->rule) == 0)
            return &results->rules.items[i];
    if (results->rules.count == MOST_RULES) {
        kw_output_fail(results->call->out, KW_ERROR_LIMIT, "the results name over %d rules",
                       MOST_RULES);
        return NULL;
    }
    cli_rule_total total = {kw_arena_text(&results->arena, finding->rule, strlen(finding->rule)),
                            kw_arena_text(&results->arena, finding->unit, strlen(finding->unit)),
                            .worst = NAN};
    if (total.rule && total.unit && KW_PUSH(&results->rules, total))
        return &results->rules.items[results->rules.count - 1];
    kw_output_fail(results->call->out, KW_ERROR_MEMORY, "out of memory");
    return NULL;
}

static void count_finding(cli_results *results, const cli_finding *finding) {
    cli_rule_total *total = total_of(results, finding);
    if (!total)
        return;
    total->severity = finding->severity > total->severity ? finding->severity : total->severity;
    if (finding->standing == CLI_ACCEPTED) {
        total->accepted++;
        return;
    }
    total->findings++;
    total->files += total->last_file != results->files;
    total->last_file = results->files;
    if (isnan(total->worst) || cli_is_worse(finding->rule, finding->value, total->worst))
        total->worst = finding->value;
}

/* On a terminal, the text report has said it all. */
static bool is_read_directly(const cli_call *call) {
    return !call->path && call->format->writer == &CLI_RESULTS_TEXT && isatty(STDOUT_FILENO);
}

void cli_results_add(cli_results *results, const cli_result *result) {
    const cli_call *call = results->call;
    const cli_results_writer *writer = call->format->writer;
    results->files++;
    results->statuses[result->status]++;
    for (size_t i = 0; i < result->findings.count; i++)
        count_finding(results, &result->findings.items[i]);
    if (result->error && !is_read_directly(call))
        cli_message("%s", result->error);
    if (writer->row)
        writer->row(results, result);
    if (!call->path)
        kw_output_flush(call->out);
}

static int compare_totals(const void *first, const void *second) {
    const cli_rule_total *a = first, *b = second;
    int order = KW_COMPARE(b->severity, a->severity);
    order = order ? order : KW_COMPARE(b->files, a->files);
    order = order ? order : KW_COMPARE(b->findings, a->findings);
    return order ? order : strcmp(a->rule, b->rule);
}

cli_exit cli_results_finish(cli_results *results, bool *written) {
    const cli_call *call = results->call;
    const cli_results_writer *writer = call->format->writer;
    kw_sort(results->rules.items, results->rules.count, sizeof(cli_rule_total), compare_totals);
    if (writer->end)
        writer->end(results);
    kw_error error;
    *written = kw_output_finish(call->out, &error) == KW_OK;
    if (!*written)
        return cli_fail(&error);
    if (call->path)
        cli_remark(call, "%s; see %s", cli_results_summary(results).text, call->path);
    return results->statuses[CLI_ERROR]  ? CLI_INCOMPLETE
           : results->statuses[CLI_FAIL] ? CLI_FAILS
                                         : CLI_DONE;
}

void cli_results_free(cli_results *results) {
    free(results->rules.items);
    kw_arena_free(&results->arena);
    cli_spool_free(&results->spool);
}

static void fail_with(cli_results *results, const kw_error *error) {
    kw_output_fail(results->call->out, error->status, "%s", error->message);
}

void cli_results_hold(cli_results *results, kw_output *row) {
    kw_error error;
    char *text = kw_output_take(row, NULL, &error);
    if (text)
        cli_spool_add(&results->spool, text);
    if (!text || cli_spool_status(&results->spool, &error) != KW_OK)
        fail_with(results, &error);
    free(text);
}

void cli_results_release(cli_results *results) {
    cli_spool_rewind(&results->spool);
    for (const char *text; (text = cli_spool_next(&results->spool));)
        kw_put(results->call->out, text);
    kw_error error;
    if (cli_spool_status(&results->spool, &error) != KW_OK)
        fail_with(results, &error);
}

cli_words cli_results_summary(const cli_results *results) {
    cli_words words;
    kw_print(words.text, sizeof words.text, "%s: %s pass, %s fail, %s",
             cli_counted(results->files, "file").text, cli_count(results->statuses[CLI_PASS]).text,
             cli_count(results->statuses[CLI_FAIL]).text,
             cli_counted(results->statuses[CLI_ERROR], "error").text);
    return words;
}

void cli_finding_text(const cli_finding *finding, char *text, size_t size) {
    size_t used = kw_print(text, size, "%s", "");
    const char *subject = *finding->subject ? finding->subject : "id";
    const char *second = strstr(subject, " and "); /* as in "face and edge" */
    bool plural = finding->id_count == 2 && !second;
    if (finding->id_count > 0)
        used += kw_print(text, size, "%.*s%s %lld",
                         (int)(second ? (size_t)(second - subject) : strlen(subject)), subject,
                         plural ? "s" : "", (long long)finding->ids[0]);
    if (finding->id_count > 1)
        used += kw_print(text + used, size - used, "%s %lld", second ? second : " and",
                         (long long)finding->ids[1]);
    if (kw_is_finite(finding->point))
        used += kw_print(text + used, size - used, "%sat %s", used ? " " : "",
                         cli_place(finding->point).text);
    if (*finding->part_name)
        used += kw_print(text + used, size - used, "%sin %s", used ? " " : "", finding->part_name);
    if (finding->hidden)
        used += kw_print(text + used, size - used, ", hidden");
    if (*finding->detail)
        used += kw_print(text + used, size - used, "%s%s", used ? ": " : "", finding->detail);
    if (finding->standing != CLI_NO_BASELINE)
        kw_print(text + used, size - used, " (%s)", cli_standing_name(finding->standing));
}

cli_words cli_finding_size(const cli_finding *finding) {
    enum { MOST_DIGITS = 8 };
    cli_words words = {""};
    if (!isnan(finding->value))
        words = cli_quantity(finding->value, finding->unit);
    /* A value just past its limit gets the digits that show it. */
    int digits = 3;
    while (
        digits < MOST_DIGITS && finding->value != finding->limit && !isnan(finding->value) &&
        !strcmp(cli_figure(finding->value, digits).text, cli_figure(finding->limit, digits).text))
        words = cli_quantity_to(finding->value, finding->unit, ++digits);
    size_t used = strlen(words.text);
    if (used > 0 && !isnan(finding->limit))
        kw_print(words.text + used, sizeof words.text - used, " (limit %s)",
                 cli_figure(finding->limit, digits).text);
    return words;
}
