/* knotwise check: the quality rules, over any number of files. */
#include "io/input/number.h"
#include "io/input/text.h"
#include "tools/batch/batch.h"
#include "tools/batch/profile.h"
#include "tools/report/results.h"

#include <math.h>
#include <strings.h>

/* In mm. Exporting again moves a peak far less than this, and two defects of one kind seldom lie
 * closer. */
#define DEFAULT_MATCH_DISTANCE 1.0

enum { MOST_SHARDS = 1000000 };

static const cli_option BASELINE = {
    "baseline", CLI_INPUT, "FILE",
    .help = "Accept the findings in these earlier results, and fail only on new or worse ones"};
static const cli_option MATCH_DISTANCE = {
    "match-distance", CLI_POSITIVE, "MM",
    .help = "A finding this close to one in the baseline is the same one (default: 1)"};
static const cli_option FILES_FROM = {
    "files-from", CLI_INPUT, "FILE",
    .help = "Also check the paths listed here, one to a line or parted by NULs"};
static const cli_option SHARD = {"shard", CLI_TEXT, "I/N",
                                 .help = "Check only the I-th of N shares, counting from 1"};
static const cli_option RESUME = {
    "resume", CLI_FLAG, .help = "Go on where an interrupted run with the same -o stopped"};
static const cli_option TIMEOUT = {"timeout", CLI_POSITIVE, "SECONDS",
                                   .help = "A file that takes longer is an error (default: none)"};
static const cli_option MAX_MEMORY = {
    "max-memory", CLI_TEXT, "SIZE",
    .help = "A file that needs more is an error: 500M, 2G, or a number of MB (default: none)"};

static cli_exit read_shard(const cli_call *call, cli_seat *seat) {
    const char *text = cli_text(call, &SHARD, "1/1"), *end = text + strlen(text);
    int64_t shard = 0, shards = 0;
    const char *slash = kw_parse_integer(text, end, &shard);
    if (!slash || *slash != '/' || kw_parse_integer(slash + 1, end, &shards) != end || shard < 1 ||
        shard > shards || shards > MOST_SHARDS)
        return cli_usage(call, "--shard takes I/N, with I from 1 to N and N up to %s, not '%s'",
                         cli_count(MOST_SHARDS).text, text);
    seat->shard = (uint64_t)shard;
    seat->shards = (uint64_t)shards;
    return CLI_DONE;
}

static cli_exit read_memory(const cli_call *call, uint64_t *bytes) {
    static const char PREFIXES[] = "KMGT";
    const char *text = cli_text(call, &MAX_MEMORY, NULL);
    if (!text)
        return CLI_DONE;
    double size = 0;
    const char *unit = kw_parse_real(text, text + strlen(text), &size);
    const char *prefix = unit ? strchr(PREFIXES, *unit ? kw_upper(*unit) : 'M') : NULL;
    const char *rest = prefix && *unit ? unit + 1 : "";
    size = prefix ? ldexp(size, 10 * (int)(prefix - PREFIXES + 1)) : 0;
    if (!(size >= 1 << 20 && size < 0x1p60) ||
        (*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0))
        return cli_usage(call, "--max-memory takes a size from 1M up, such as 500M or 2G, not '%s'",
                         text);
    *bytes = (uint64_t)size;
    return CLI_DONE;
}

static cli_exit check_sources(const cli_call *call) {
    if (call->operands.count == 0 && !cli_given(call, &FILES_FROM))
        return cli_usage(call, "check needs a file, a folder or --files-from");
    if (cli_given(call, &MATCH_DISTANCE) && !cli_given(call, &BASELINE))
        return cli_usage(call, "--match-distance needs --baseline");
    return CLI_DONE;
}

/* An empty list is a change that touched no model; an empty folder is more likely a mistake. */
static cli_exit run_on_files(cli_batch *batch) {
    const cli_call *call = batch->call;
    cli_exit result = cli_files_gather(&batch->files, call, cli_text(call, &FILES_FROM, NULL));
    cli_words digest = cli_hex(batch->files.digest);
    batch->seat.list_digest = digest.text;
    batch->seat.files = batch->files.count;
    if (result == CLI_DONE && batch->files.count == 0 && call->operands.count > 0) {
        cli_message("%s: holds no IGES, STEP or G+Smo XML file", call->operands.items[0]);
        result = CLI_INCOMPLETE;
    }
    if (result == CLI_DONE)
        result = cli_batch_run(batch);
    batch->seat.list_digest = NULL;
    cli_spool_free(&batch->files.paths);
    return result;
}

static cli_exit run_with_profile(cli_batch batch, const cli_profile *profile) {
    const cli_call *call = batch.call;
    const char *path = cli_text(call, &BASELINE, NULL);
    double distance = cli_real(call, &MATCH_DISTANCE, DEFAULT_MATCH_DISTANCE);
    cli_baseline baseline = {0};
    kw_error error;
    cli_exit result = CLI_DONE;
    if (path && cli_baseline_open(&baseline, path, distance, &error) != KW_OK)
        result = cli_fail(&error);
    else if (path && baseline.by_path.count == 0)
        cli_remark(call, "%s: warning: the baseline is empty, so it accepts nothing", path);
    cli_words digests[] = {cli_hex(cli_profile_digest(profile->rules)), cli_hex(baseline.digest)};
    batch.rules = profile->rules;
    batch.baseline = path ? &baseline : NULL;
    batch.terms = (cli_terms){profile->name.text, digests[0].text, path ? digests[1].text : NULL,
                              cli_given(call, &CLI_VISIBLE_ONLY) != NULL};
    if (result == CLI_DONE)
        result = run_on_files(&batch);
    cli_baseline_close(&baseline);
    return result;
}

static cli_exit run(cli_call *call) {
    cli_batch batch = {call, .timeout = cli_real(call, &TIMEOUT, 0),
                       .resume = cli_given(call, &RESUME) != NULL};
    if (check_sources(call) != CLI_DONE || read_shard(call, &batch.seat) != CLI_DONE ||
        read_memory(call, &batch.max_memory) != CLI_DONE)
        return CLI_USAGE;
    cli_profile profile;
    cli_exit result =
        cli_profile_load(&profile, call, cli_text(call, &CLI_PROFILE_OPTION, "default"));
    if (result == CLI_DONE)
        result = run_with_profile(batch, &profile);
    kw_profile_free(profile.rules);
    return result;
}

const cli_command CLI_CHECK = {
    .name = "check",
    .operands = "PATH...",
    .most_operands = SIZE_MAX,
    .keeps_heap_small = true,
    .summary = "Check files and folders against quality rules",
    .description =
        "Runs a profile's rules on each file, and on the IGES, STEP and G+Smo XML files in each "
        "folder and the folders within it. A file passes, fails, or is an error if it could not "
        "all be read. Each is checked in a process of its own, so none can stop the run, and "
        "results come in the same order every time.\n"
        "Results in JSON Lines serve as a baseline, and merge turns them into any other format.",
    .options = (const cli_option *const[]){&CLI_PROFILE_OPTION, &BASELINE, &MATCH_DISTANCE,
                                           &FILES_FROM, &SHARD, &RESUME, &TIMEOUT, &MAX_MEMORY,
                                           &CLI_ALL_FINDINGS, &CLI_VISIBLE_ONLY, &CLI_JOBS, NULL},
    .formats = CLI_RESULT_FORMATS,
    .examples =
        (const cli_example[]){
            {"models/", "A table by file and by rule; exit with 1 if any file fails"},
            {"bonnet.stp --profile class-a", "One file's findings, under stricter limits"},
            {"models/ -o baseline.jsonl", "Record today's findings"},
            {"models/ --baseline baseline.jsonl -o junit.xml", "Fail only on new or worse ones"},
            {"archive/ --timeout 300 --max-memory 4G --resume -o results.jsonl",
             "A long run, which the same line takes up again after an interruption"},
            {0}},
    .run = run,
};
