#include "tools/batch/batch.h"

#include "geom/base/parallel.h"
#include "tools/batch/journal.h"
#include "tools/batch/progress.h"
#include "tools/report/results.h"

#include <signal.h>
#include <unistd.h>

typedef struct run {
    cli_batch *batch;
    cli_results results;
    cli_journal journal;
    cli_progress progress;
    cli_job job;     /* the last that was read from the list */
    bool job_unused; /* so it is the next, too */
    bool watched;    /* results go to a terminal */
    kw_error error;
} run;

/* Shards take the files in turn, so each gets its share of a folder of large ones. */
static bool next_job(void *context, cli_job *job) {
    run *state = context;
    const cli_seat *seat = &state->batch->seat;
    while (!state->job_unused && (state->job.path = cli_files_next(&state->batch->files)))
        if (state->job.position++ % seat->shards == seat->shard - 1)
            break;
    state->job_unused = false;
    *job = state->job;
    return job->path != NULL;
}

static void work(void *context, const cli_job *job, kw_output *answer) {
    cli_examine(((run *)context)->batch, job, answer);
}

static bool take(void *context, const cli_job *job, const char *answer, const char *failure) {
    run *state = context;
    cli_result result = {0};
    kw_error fault;
    char message[2 * sizeof fault.message];
    if (!answer || cli_result_parse(&result, answer, &fault) != KW_OK) {
        cli_result_free(&result);
        kw_print(message, sizeof message, "%s: %s%s", job->path,
                 answer ? "its result could not be taken: " : "", answer ? fault.message : failure);
        result = cli_error_result(state->batch, job, message);
    }
    if (state->watched || result.status == CLI_ERROR)
        cli_progress_clear(&state->progress);
    kw_status status = cli_journal_add(&state->journal, &result, &state->error);
    cli_results_add(&state->results, &result);
    cli_result_free(&result);
    return status == KW_OK && !kw_output_failed(state->batch->call->out);
}

static void tick(void *context, uint64_t ended) {
    cli_progress_draw(&((run *)context)->progress, ended);
}

/* The journal and the list are read side by side, as far as they agree. */
static cli_exit replay(run *state) {
    const cli_batch *batch = state->batch;
    cli_result result;
    cli_job job = {0};
    while (cli_journal_read(&state->journal, &result)) {
        const char *difference = cli_terms_differ(&result.terms, &batch->terms);
        if (result.seat.shard != batch->seat.shard || result.seat.shards != batch->seat.shards)
            difference = "--shard";
        bool stands = !difference && next_job(state, &job) &&
                      cli_journal_covers(&state->journal, &result, job.path);
        if (stands) {
            result.terms = batch->terms;
            result.seat = batch->seat;
            result.seat.position = job.position;
            cli_results_add(&state->results, &result);
            cli_journal_keep(&state->journal);
        }
        cli_result_free(&result);
        if (difference)
            return cli_usage(batch->call,
                             "%s is from a run with another %s; give the same, or leave out "
                             "--resume to start again",
                             state->journal.path, difference);
        if (!stands) {
            state->job_unused = job.path != NULL;
            cli_remark(batch->call, "the files have changed; checking again from %s",
                       job.path ? job.path : "the end");
            break;
        }
    }
    cli_remark(batch->call, "resuming after %s of %s", cli_count(state->results.files).text,
               cli_counted(state->results.expected, "file").text);
    return CLI_DONE;
}

static cli_exit open_journal(run *state) {
    const cli_call *call = state->batch->call;
    /* A device or a pipe has no place for one. */
    if (!call->path || !call->out->file.path)
        return state->batch->resume ? cli_usage(call, "--resume needs a file to finish: give -o")
                                    : CLI_DONE;
    if (cli_journal_open(&state->journal, call->path, &state->error) != KW_OK)
        return cli_fail(&state->error);
    if (!state->batch->resume && state->journal.size > 0)
        cli_remark(call, "starting again; --resume would have gone on from %s",
                   state->journal.path);
    cli_exit result = state->batch->resume && state->journal.size > 0 ? replay(state) : CLI_DONE;
    if (result == CLI_DONE && cli_journal_begin(&state->journal, &state->error) != KW_OK)
        return cli_fail(&state->error);
    return result;
}

/* False if the run was cut short. */
static bool check_rest(run *state, int *interruption) {
    cli_batch *batch = state->batch;
    const cli_call *call = batch->call;
    uint64_t left = state->results.expected - state->results.files;
    uint64_t processors = (uint64_t)(call->jobs > 0 ? call->jobs : kw_worker_count(0));
    uint64_t workers = left == 0 ? 1 : left < processors ? left : processors;
    /* The stacks of threads would count as memory, and make the limit depend on the machine. */
    batch->threads = batch->max_memory ? 1 : (int)(processors / workers);
    state->progress = cli_progress_start(call, state->results.files, state->results.expected);
    cli_pool pool = {workers, batch->timeout, batch->max_memory, state, next_job, work, take, tick};
    if (cli_pool_run(&pool, interruption, &state->error) == KW_OK && state->error.status == KW_OK)
        cli_spool_status(&batch->files.paths, &state->error);
    cli_progress_clear(&state->progress);
    if (state->error.status != KW_OK)
        cli_fail(&state->error);
    return state->results.files == state->results.expected && state->error.status == KW_OK;
}

cli_exit cli_batch_run(cli_batch *batch) {
    const cli_call *call = batch->call;
    const cli_seat *seat = &batch->seat;
    uint64_t share = (seat->files + seat->shards - seat->shard) / seat->shards;
    run state = {batch, cli_results_start(call, batch->terms.profile, share),
                 .watched = !call->path && isatty(STDOUT_FILENO)};
    int interruption = 0;
    cli_exit result = open_journal(&state);
    bool finished = result == CLI_DONE && check_rest(&state, &interruption);
    if (finished) {
        result = cli_results_finish(&state.results, &finished);
    } else {
        if (kw_output_failed(call->out))
            cli_fail(&call->out->error);
        if (result == CLI_DONE && state.journal.size > 0)
            cli_message("stopped after %s of %s; add --resume to go on",
                        cli_count(state.results.files).text, cli_counted(share, "file").text);
        result = result == CLI_DONE ? CLI_INCOMPLETE : result;
        kw_output_discard(call->out);
    }
    cli_results_free(&state.results);
    cli_journal_close(&state.journal, finished);
    if (interruption)
        raise(interruption);
    return result;
}
