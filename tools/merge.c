/* knotwise merge: the results of several shards as one. The rows are sorted on disk, so neither
 * their number nor that of the shards is limited by memory or by open files. */
#include "tools/batch/digest.h"
#include "tools/report/results.h"

enum { SHARDS_NAMED = 8 };

static const cli_option ALLOW_PARTIAL = {
    "allow-partial", CLI_FLAG,
    .help = "Report on what there is, though results are missing; the exit status is still 3"};

/* A row's record is these numbers and then its line. */
enum { LIST, FILES, POSITION, SOURCE, SHARD, SHARDS, FIELDS };
enum { KEY_LENGTH = FIELDS * CLI_DIGEST_LENGTH };

typedef struct key {
    uint64_t at[FIELDS];
} key;

typedef struct merging {
    const cli_call *call;
    cli_sorter sorter;
    cli_result first; /* whose terms all must share */
    const char *first_source;
    uint64_t rows, lists;
    bool missing, repeated;
} merging;

/* What one list of files lacks. */
typedef struct shortfall {
    key last; /* the row before */
    uint64_t files;
    uint64_t shards[SHARDS_NAMED];
    size_t shard_count;
    bool more_shards;
} shortfall;

static kw_status add_row(merging *state, size_t source, const cli_lines *lines, kw_error *error) {
    cli_result row;
    kw_status status = cli_result_parse_line(&row, lines, error);
    const char *difference =
        status == KW_OK && state->rows ? cli_terms_differ(&state->first.terms, &row.terms) : NULL;
    if (difference && strcmp(difference, "profile") == 0)
        status = KW_FAIL(
            error, KW_ERROR_FORMAT,
            "%s:%zu: was checked with profile %s (%.8s), but %s with profile %s (%.8s)",
            lines->name, lines->number, row.terms.profile, row.terms.profile_digest,
            state->first_source, state->first.terms.profile, state->first.terms.profile_digest);
    else if (difference)
        status = KW_FAIL(error, KW_ERROR_FORMAT, "%s:%zu: was checked with another %s than %s",
                         lines->name, lines->number, difference, state->first_source);
    if (status == KW_OK) {
        key numbers = {{cli_digest_text(CLI_DIGEST_START, row.seat.list_digest), row.seat.files,
                        row.seat.position, source, row.seat.shard, row.seat.shards}};
        char text[KEY_LENGTH + 1], *at = text;
        for (int field = 0; field < FIELDS; field++)
            at = stpcpy(at, cli_hex(numbers.at[field]).text);
        cli_sorter_add(&state->sorter, text, lines->line.items);
    }
    if (status == KW_OK && state->rows++ == 0) {
        state->first = row;
        state->first_source = lines->name;
    } else {
        cli_result_free(&row);
    }
    return status;
}

static kw_status add_source(merging *state, size_t source, kw_error *error) {
    cli_lines lines;
    kw_status status = cli_lines_open(&lines, state->call->operands.items[source], error);
    while (status == KW_OK && cli_lines_next(&lines))
        status = add_row(state, source, &lines, error);
    if (lines.failed)
        status = kw_out_of_memory(error);
    cli_lines_close(&lines);
    return status;
}

static key key_of(const char *record) {
    key numbers;
    for (int field = 0; field < FIELDS; field++, record += CLI_DIGEST_LENGTH) {
        char digits[CLI_DIGEST_LENGTH + 1] = "";
        memcpy(digits, record, CLI_DIGEST_LENGTH);
        numbers.at[field] = strtoull(digits, NULL, 16);
    }
    return numbers;
}

/* The positions between the last row's and `next` are missing. */
static void note_missing(shortfall *lack, uint64_t next, uint64_t shards) {
    uint64_t from = lack->last.at[POSITION];
    lack->files += next - from - 1;
    for (uint64_t i = from; i + 1 < next && i - from < shards && !lack->more_shards; i++) {
        size_t n = 0;
        while (n < lack->shard_count && lack->shards[n] != i % shards + 1)
            n++;
        lack->more_shards = n == SHARDS_NAMED;
        if (n == lack->shard_count && !lack->more_shards)
            lack->shards[lack->shard_count++] = i % shards + 1;
    }
}

static void end_list(merging *state, shortfall *lack) {
    uint64_t shards = lack->last.at[SHARDS];
    note_missing(lack, lack->last.at[FILES] + 1, shards);
    state->lists++;
    if (lack->files == 0)
        return;
    state->missing = true;
    char names[SHARDS_NAMED * 48];
    size_t used = kw_print(names, sizeof names, "%s", "");
    for (size_t i = 0; i < lack->shard_count && shards > 1; i++)
        used += kw_print(names + used, sizeof names - used, "%s %llu/%llu",
                         i                       ? ","
                         : lack->shard_count > 1 ? ", from shards"
                                                 : ", from shard",
                         (unsigned long long)lack->shards[i], (unsigned long long)shards);
    cli_message("the batch of %s is missing the results of %s of its %s%s%s",
                state->call->operands.items[lack->last.at[SOURCE]], cli_count(lack->files).text,
                cli_counted(lack->last.at[FILES], "file").text, names,
                lack->more_shards ? " and more" : "");
}

static void note_repeat(merging *state, const key *first, const key *second) {
    const char *const *sources = state->call->operands.items;
    if (!state->repeated && first->at[SHARDS] == second->at[SHARDS])
        cli_message("shard %llu/%llu is repeated: it is in %s and again in %s",
                    (unsigned long long)second->at[SHARD], (unsigned long long)second->at[SHARDS],
                    sources[first->at[SOURCE]], sources[second->at[SOURCE]]);
    else if (!state->repeated)
        cli_message("results are repeated: %s is from a run in %s, and %s from one in %s",
                    sources[first->at[SOURCE]], cli_counted(first->at[SHARDS], "shard").text,
                    sources[second->at[SOURCE]], cli_counted(second->at[SHARDS], "shard").text);
    state->repeated = true;
}

static void account_for_rows(merging *state, cli_spool *rows) {
    shortfall lack = {0};
    for (const char *record; (record = cli_spool_next(rows));) {
        key row = key_of(record);
        if (lack.last.at[POSITION] > 0 &&
            (row.at[LIST] != lack.last.at[LIST] || row.at[FILES] != lack.last.at[FILES])) {
            end_list(state, &lack);
            lack = (shortfall){0};
        }
        if (row.at[POSITION] == lack.last.at[POSITION])
            note_repeat(state, &lack.last, &row);
        else
            note_missing(&lack, row.at[POSITION], row.at[SHARDS]);
        lack.last = row;
    }
    if (lack.last.at[POSITION] > 0)
        end_list(state, &lack);
    if (state->missing && state->lists > 1)
        cli_message("the results come from %s lists of files; every shard needs the same list",
                    cli_count(state->lists).text);
    cli_spool_rewind(rows);
}

static cli_exit report(const merging *state, cli_spool *rows) {
    kw_output *out = state->call->out;
    cli_results results = cli_results_start(state->call, state->first.terms.profile, state->rows);
    kw_error error = {0};
    for (const char *record; !kw_output_failed(out) && (record = cli_spool_next(rows));) {
        cli_result row;
        if (cli_result_parse(&row, record + KEY_LENGTH, &error) == KW_OK) {
            if (!state->missing)
                row.seat.shard = row.seat.shards = 1;
            cli_results_add(&results, &row);
        } else {
            kw_output_fail(out, error.status, "%s", error.message);
        }
        cli_result_free(&row);
    }
    if (cli_spool_status(rows, &error) != KW_OK)
        kw_output_fail(out, error.status, "%s", error.message);
    bool written;
    cli_exit result = cli_results_finish(&results, &written);
    cli_results_free(&results);
    return state->missing ? CLI_INCOMPLETE : result;
}

static cli_exit run(cli_call *call) {
    merging state = {.call = call};
    kw_error error;
    kw_status status = KW_OK;
    for (size_t i = 0; i < call->operands.count && status == KW_OK; i++)
        status = add_source(&state, i, &error);
    cli_spool rows = cli_sorter_finish(&state.sorter);
    if (status == KW_OK && state.rows == 0)
        status = KW_FAIL(&error, KW_ERROR_FORMAT, "%s: holds no results", call->operands.items[0]);
    if (status == KW_OK && !rows.failure)
        account_for_rows(&state, &rows);
    cli_exit result = CLI_INCOMPLETE;
    if (status != KW_OK || cli_spool_status(&rows, &error) != KW_OK)
        cli_fail(&error);
    else if (!state.repeated && (!state.missing || cli_given(call, &ALLOW_PARTIAL)))
        result = report(&state, &rows);
    else if (!state.repeated)
        cli_message("nothing was merged; --allow-partial reports on what there is");
    cli_spool_free(&rows);
    cli_result_free(&state.first);
    return result;
}

const cli_command CLI_MERGE = {
    .name = "merge",
    .operands = "RESULTS.jsonl...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .keeps_heap_small = true,
    .summary = "Put the results of several shards together",
    .description = "Reads results that check wrote as JSON Lines, and reports on them as one run "
                   "would have, with the same exit status. If a shard is missing or repeated, or "
                   "profiles or baselines differ, it writes nothing and exits with 3.",
    .options = (const cli_option *const[]){&ALLOW_PARTIAL, &CLI_ALL_FINDINGS, NULL},
    .formats = CLI_RESULT_FORMATS,
    .examples = (const cli_example[]){{"shard-*.jsonl -o results.jsonl", "One file of results"},
                                      {"results.jsonl -o junit.xml", "The same in another format"},
                                      {0}},
    .run = run,
};
