#include "tools/batch/result.h"

#include "geom/base/vector.h"

#include <errno.h>
#include <jansson.h>

static const char *const STATUSES[] = {"pass", "fail", "error"};
static const char *const STANDINGS[] = {NULL, "new", "worse", "accepted"};

const char *cli_status_name(cli_status status) {
    return STATUSES[status];
}

const char *cli_standing_name(cli_standing standing) {
    return STANDINGS[standing];
}

size_t cli_open_findings(const cli_result *result, kw_severity severity) {
    size_t count = 0;
    for (size_t i = 0; i < result->findings.count; i++)
        count += result->findings.items[i].severity == severity &&
                 result->findings.items[i].standing != CLI_ACCEPTED;
    return count;
}

size_t cli_accepted_findings(const cli_result *result) {
    size_t count = 0;
    for (size_t i = 0; i < result->findings.count; i++)
        count += result->findings.items[i].standing == CLI_ACCEPTED;
    return count;
}

bool cli_is_worse(const char *rule, double value, double other) {
    const kw_rule *known = kw_rule_find(rule);
    return known && known->limit_kind == KW_LIMIT_LEAST ? value < other : value > other;
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

const char *cli_terms_differ(const cli_terms *a, const cli_terms *b) {
    if (!same_text(a->profile_digest, b->profile_digest))
        return "profile";
    if (!same_text(a->baseline_digest, b->baseline_digest))
        return "baseline";
    return a->visible_only != b->visible_only ? "--visible-only" : NULL;
}

static void write_finding(kw_json *json, const cli_finding *finding) {
    kw_json_object(json, NULL);
    kw_json_text(json, "rule", finding->rule);
    kw_json_text(json, "severity", kw_severity_name(finding->severity));
    kw_json_text(json, "subject", finding->subject);
    kw_json_array(json, "ids");
    for (int i = 0; i < finding->id_count; i++)
        kw_json_integer(json, NULL, finding->ids[i]);
    kw_json_end(json);
    kw_json_real(json, "value", finding->value);
    kw_json_real(json, "limit", finding->limit);
    kw_json_text(json, "unit", finding->unit);
    kw_json_point(json, "point", finding->point);
    kw_json_text(json, "part_name", finding->part_name);
    kw_json_bool(json, "hidden", finding->hidden);
    kw_json_text(json, "detail", finding->detail);
    kw_json_text(json, "baseline", cli_standing_name(finding->standing));
    kw_json_end(json);
}

static void write_context(kw_json *json, const cli_terms *terms, const cli_seat *seat) {
    kw_json_object(json, "terms");
    kw_json_text(json, "profile", terms->profile);
    kw_json_text(json, "profile_digest", terms->profile_digest);
    kw_json_text(json, "baseline_digest", terms->baseline_digest);
    kw_json_bool(json, "visible_only", terms->visible_only);
    kw_json_end(json);
    kw_json_object(json, "batch");
    kw_json_text(json, "list_digest", seat->list_digest);
    kw_json_count(json, "position", seat->position);
    kw_json_count(json, "files", seat->files);
    kw_json_count(json, "shard", seat->shard);
    kw_json_count(json, "shards", seat->shards);
    kw_json_end(json);
}

void cli_result_write(kw_output *out, const cli_result *result) {
    kw_json json = kw_json_start(out, 0);
    cli_json_head(&json, result->file, result->status != CLI_ERROR, result->error);
    kw_json_text(&json, "status", cli_status_name(result->status));
    kw_json_object(&json, "counts");
    for (kw_severity severity = KW_SEVERITY_ERROR; severity > KW_SEVERITY_OFF; severity--)
        kw_json_count(&json, kw_severity_name(severity), cli_open_findings(result, severity));
    kw_json_count(&json, "accepted", cli_accepted_findings(result));
    kw_json_end(&json);
    kw_json_array(&json, "findings");
    for (size_t i = 0; i < result->findings.count; i++)
        write_finding(&json, &result->findings.items[i]);
    kw_json_end(&json);
    write_context(&json, &result->terms, &result->seat);
    kw_json_end(&json);
}

/* Each gives NULL, "", NaN or 0 for a key that is absent or of another type. */
static const char *text_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static const char *words_at(const json_t *object, const char *key) {
    const char *text = text_at(object, key);
    return text ? text : "";
}

static double real_of(const json_t *value) {
    return json_is_number(value) ? json_number_value(value) : NAN;
}

/* Tools that rewrite JSON may turn 3 into 3.0. */
static int64_t integer_of(const json_t *value) {
    double real = json_real_value(value);
    return json_is_real(value) && fabs(real) < 0x1p53 && real == floor(real)
               ? (int64_t)real
               : json_integer_value(value);
}

static uint64_t count_at(const json_t *object, const char *key) {
    int64_t count = integer_of(json_object_get(object, key));
    return count > 0 ? (uint64_t)count : 0;
}

static bool is_number_or_null(const json_t *value) {
    return json_is_number(value) || json_is_null(value);
}

/* Returns the key that is wrong, or NULL. */
static const char *parse_finding(cli_finding *finding, const json_t *object) {
    const json_t *ids = json_object_get(object, "ids"), *point = json_object_get(object, "point");
    const json_t *value = json_object_get(object, "value");
    *finding = (cli_finding){words_at(object, "rule"),
                             words_at(object, "unit"),
                             words_at(object, "subject"),
                             words_at(object, "part_name"),
                             words_at(object, "detail"),
                             .value = real_of(value),
                             .hidden = json_is_true(json_object_get(object, "hidden")),
                             .limit = real_of(json_object_get(object, "limit")),
                             .point = {real_of(json_array_get(point, 0)),
                                       real_of(json_array_get(point, 1)),
                                       real_of(json_array_get(point, 2))}};
    for (; finding->id_count < 2 && json_array_get(ids, (size_t)finding->id_count);
         finding->id_count++)
        finding->ids[finding->id_count] =
            integer_of(json_array_get(ids, (size_t)finding->id_count));
    for (kw_severity severity = KW_SEVERITY_INFO; severity <= KW_SEVERITY_ERROR; severity++)
        if (same_text(text_at(object, "severity"), kw_severity_name(severity)))
            finding->severity = severity;
    for (cli_standing standing = CLI_NEW; standing <= CLI_ACCEPTED; standing++)
        if (same_text(text_at(object, "baseline"), STANDINGS[standing]))
            finding->standing = standing;
    if (!json_is_null(point) && !kw_is_finite(finding->point))
        return "point";
    if (!is_number_or_null(value))
        return "value";
    return !*finding->rule ? "rule" : finding->severity == KW_SEVERITY_OFF ? "severity" : NULL;
}

static const char *parse_head(cli_result *result, const json_t *row) {
    const json_t *terms = json_object_get(row, "terms"), *batch = json_object_get(row, "batch");
    result->file = text_at(row, "file");
    result->status = CLI_PASS;
    while (result->status < CLI_STATUSES &&
           !same_text(text_at(row, "status"), STATUSES[result->status]))
        result->status++;
    result->error = result->status == CLI_ERROR ? words_at(row, "error") : NULL;
    result->terms = (cli_terms){words_at(terms, "profile"), text_at(terms, "profile_digest"),
                                text_at(terms, "baseline_digest"),
                                json_is_true(json_object_get(terms, "visible_only"))};
    cli_seat seat = {text_at(batch, "list_digest"), count_at(batch, "position"),
                     count_at(batch, "files"), count_at(batch, "shard"), count_at(batch, "shards")};
    result->seat = seat;
    if (!result->file || result->status == CLI_STATUSES)
        return result->file ? "status" : "file";
    if (!json_is_array(json_object_get(row, "findings")))
        return "findings";
    if (!result->terms.profile_digest)
        return "terms";
    bool seated = seat.list_digest && seat.position >= 1 && seat.position <= seat.files &&
                  seat.shard >= 1 && seat.shard <= seat.shards;
    return seated ? NULL : "batch";
}

/* Without memory, jansson reports bad syntax, or drops a character and goes on. */
static bool starved;

static void *allocate(size_t size) {
    void *bytes = malloc(size);
    starved |= !bytes;
    return bytes;
}

static kw_status refuse_syntax(const char *line, const json_error_t *fault, kw_error *error) {
    if (line[strspn(line, " \t")] != '{')
        return KW_FAIL(error, KW_ERROR_FORMAT,
                       "is no result of knotwise check; make one with -o results.jsonl");
    return KW_FAIL(error, KW_ERROR_FORMAT,
                   "is cut short or damaged, or is not on one line: %s, at column %d", fault->text,
                   fault->column);
}

kw_status cli_result_parse(cli_result *result, const char *line, kw_error *error) {
    json_error_t fault;
    errno = 0;
    json_set_alloc_funcs(allocate, free);
    starved = false;
    *result = (cli_result){.parsed = json_loads(line, 0, &fault)};
    if (starved)
        return kw_out_of_memory(error);
    if (!result->parsed)
        return refuse_syntax(line, &fault, error);
    uint64_t schema = count_at(result->parsed, "schema");
    if (schema > CLI_SCHEMA)
        return KW_FAIL(error, KW_ERROR_FORMAT, "has schema %llu, and this knotwise reads only %d",
                       (unsigned long long)schema, CLI_SCHEMA);
    const char *wrong = schema == 0 ? "schema" : parse_head(result, result->parsed);
    const json_t *findings = json_object_get(result->parsed, "findings");
    for (size_t i = 0; !wrong && i < json_array_size(findings); i++) {
        cli_finding finding;
        wrong = parse_finding(&finding, json_array_get(findings, i));
        if (!KW_PUSH(&result->findings, finding))
            return kw_out_of_memory(error);
    }
    return wrong ? KW_FAIL(error, KW_ERROR_FORMAT,
                           "is no result of knotwise check: \"%s\" is missing or wrong", wrong)
                 : KW_OK;
}

kw_status cli_result_parse_line(cli_result *result, const cli_lines *lines, kw_error *error) {
    kw_error fault;
    kw_status status = cli_result_parse(result, lines->line.items, &fault);
    return status == KW_OK ? KW_OK
                           : KW_FAIL(error, status, "%s:%zu: %s%s", lines->name, lines->number,
                                     status == KW_ERROR_FORMAT ? "the line " : "", fault.message);
}

void cli_result_free(cli_result *result) {
    free(result->findings.items);
    json_decref(result->parsed);
    *result = (cli_result){0};
}
