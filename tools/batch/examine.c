/* A worker's task: from one file to its result. */
#include "tools/batch/batch.h"

cli_result cli_error_result(const cli_batch *batch, const cli_job *job, const char *message) {
    cli_result result = {job->path, CLI_ERROR, message, batch->terms, .seat = batch->seat};
    result.seat.position = job->position;
    return result;
}

static kw_status copy_findings(cli_result *result, const kw_check *check, kw_error *error) {
    const kw_finding *found;
    for (size_t i = 0; (found = kw_check_finding(check, i)); i++) {
        cli_finding finding = {found->rule->name, found->rule->unit, found->subject,
                               found->part_name,  found->detail,     found->severity,
                               CLI_NO_BASELINE,   found->id_count,   {found->ids[0], found->ids[1]},
                               found->value,      found->limit,      found->point,
                               found->hidden};
        if (!KW_PUSH(&result->findings, finding))
            return kw_out_of_memory(error);
    }
    return KW_OK;
}

/* No profile and no baseline can pass a file that was not all read. */
static void judge(cli_result *result, const kw_model *model, char *message, size_t size) {
    cli_notes notes = cli_model_notes(model);
    const kw_note *note;
    for (size_t i = 0; (note = kw_model_note(model, i)) && note->kind != KW_NOTE_SKIPPED;)
        i++;
    if (note) {
        cli_note_text(note, message, size);
        size_t used = strlen(message), skipped = cli_count_notes(notes, KW_NOTE_SKIPPED);
        if (skipped > note->count)
            kw_print(message + used, size - used, " (and %s more skipped)",
                     cli_count(skipped - note->count).text);
    } else if (cli_model_is_empty(model)) {
        kw_print(message, size, "%s: holds no curve, surface or volume to check", result->file);
    } else {
        result->status = cli_open_findings(result, KW_SEVERITY_ERROR) ? CLI_FAIL : CLI_PASS;
        result->error = NULL;
    }
}

void cli_examine(const cli_batch *batch, const cli_job *job, kw_output *out) {
    char message[2 * sizeof(kw_error)] = "";
    cli_result result = cli_error_result(batch, job, message);
    kw_read_options reading = cli_read_options(batch->call);
    kw_check_options checking = kw_check_defaults();
    checking.jobs = reading.jobs = batch->threads;
    kw_error error = {0};
    kw_model *model = kw_read_file(job->path, &reading, &error);
    kw_check *check = model ? kw_check_model(model, batch->rules, &checking, &error) : NULL;
    if (check && copy_findings(&result, check, &error) == KW_OK &&
        (!batch->baseline || cli_baseline_apply(batch->baseline, &result, &error) == KW_OK))
        judge(&result, model, message, sizeof message);
    else if (error.status == KW_ERROR_MEMORY && batch->max_memory)
        kw_print(message, sizeof message, "%s: needs more than --max-memory, %g MB", job->path,
                 (double)batch->max_memory / (1 << 20));
    else
        kw_print(message, sizeof message, "%s%s%s", model ? job->path : "", model ? ": " : "",
                 error.message);
    cli_result_write(out, &result);
    cli_result_free(&result);
    kw_check_free(check);
    kw_model_free(model);
}
