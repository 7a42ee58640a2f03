#include "io/step/file.h"

#include "geom/base/pages.h"
#include "geom/base/parallel.h"
#include "io/step/geometry/build.h"
#include "io/step/look.h"
#include "io/step/structure/plan.h"
#include "io/step/structure/units.h"

/* Real files have each byte read about once. One whose instances refer to the same large ones over
 * and over could take any amount of time and memory. */
enum { MAX_READS_OF_A_BYTE = 64, FREE_EFFORT = 64 << 20 };

/* Below this a thread does not earn its start. */
enum { BYTES_FOR_A_THREAD = 128 << 10 };

static step_value header_attribute(const step_file *file, const char *list, int index) {
    const char *end = file->bytes + file->size;
    const char *at = step_expect(list, end, '(');
    for (; at; index--) {
        const char *first = step_skip_space(at, end), *stop = kw_step_skip_parameter(first, end);
        if (stop && index == 0)
            return (step_value){first, stop, end};
        at = stop && *stop == ',' ? stop + 1 : NULL;
    }
    return (step_value){0};
}

static void read_facts(step_reader *reader) {
    step_worker *w = reader->workers;
    const step_file *file = &reader->file;
    kw_model_facts *facts = &reader->model->facts;
    /* The originating system, or failing that the translator. */
    const char *system = kw_step_name(w, header_attribute(file, file->frame.name, 5));
    system = system ? system : kw_step_name(w, header_attribute(file, file->frame.name, 4));
    const char *schema =
        kw_step_name(w, kw_step_first(header_attribute(file, file->frame.schema, 0)));
    facts->system = system ? system : "";
    facts->schema = schema ? schema : "";
    if (reader->states_units)
        facts->unit_mm =
            reader->units[reader->jobs.count ? reader->jobs.items[0].units : STEP_FALLBACK].length;
}

static bool start(step_reader *reader) {
    size_t count = reader->file.count + 1, useful = reader->file.size / BYTES_FOR_A_THREAD + 1;
    int workers = kw_worker_count(reader->options->jobs);
    workers = (size_t)workers < useful ? workers : (int)useful;
    reader->workers = calloc((size_t)workers, sizeof *reader->workers);
    reader->marks = kw_pages_alloc(count, sizeof *reader->marks);
    reader->look_of = kw_pages_alloc(count, sizeof *reader->look_of);
    reader->nodes = kw_pages_alloc(count, sizeof *reader->nodes);
    if (!reader->workers || !reader->marks || !reader->look_of || !reader->nodes)
        return false;
    reader->worker_count = workers;
    for (int i = 0; i < workers; i++)
        reader->workers[i] = (step_worker){.reader = reader, .file = &reader->file};
    reader->max_effort = MAX_READS_OF_A_BYTE * (uint64_t)reader->file.size + FREE_EFFORT;
    reader->first_part = reader->model->parts.count;
    return true;
}

static kw_status check_workers(const step_reader *reader, kw_error *error) {
    uint64_t effort = 0;
    for (int i = 0; i < reader->worker_count; i++) {
        if (reader->workers[i].arena.failed || reader->workers[i].scratch.failed)
            return kw_out_of_memory(error);
        effort += reader->workers[i].effort;
    }
    if (effort > reader->max_effort)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "refers to the same instances so often that it expands past the limit of %d "
                       "times its size",
                       MAX_READS_OF_A_BYTE);
    return KW_OK;
}

static kw_status read_records(step_reader *reader, kw_part **top, kw_error *error) {
    if (!start(reader))
        return kw_out_of_memory(error);
    step_worker *w = reader->workers;
    kw_step_report_file(w);
    kw_step_start_units(w);
    kw_step_gather_looks(w);
    *top = step_must_stop(w) ? NULL : kw_step_plan(reader);
    if (*top)
        kw_step_build(reader);
    kw_status status = check_workers(reader, error);
    if (status != KW_OK)
        return status;
    if (!reader->name)
        read_facts(reader);
    if (!reader->states_units && reader->jobs.count > 0)
        kw_model_add_note(reader->model,
                          (kw_note){.kind = KW_NOTE_WARNING, .file = reader->name, .id = -1},
                          "the file states no unit of length, so it is read as millimetres");
    kw_step_write_notes(reader);
    return check_workers(reader, error);
}

static void finish(step_reader *reader) {
    for (int i = 0; i < reader->worker_count; i++) {
        kw_arena_adopt(&reader->model->arena, &reader->workers[i].arena);
        kw_arena_free(&reader->workers[i].scratch);
        free(reader->workers[i].reports.items);
    }
    free(reader->workers);
    kw_pages_free(reader->marks);
    kw_pages_free(reader->look_of);
    kw_pages_free((void *)reader->nodes);
    free(reader->looks.items);
    free(reader->jobs.items);
    kw_step_close(&reader->file);
}

kw_status kw_step_read_file(const kw_source *source, const char *name, kw_model *model,
                            step_references *references, kw_part **top, kw_error *error) {
    step_reader reader = {.file = {.bytes = source->bytes, .size = source->size},
                          .model = model,
                          .options = &source->options,
                          .name = name,
                          .references = references};
    kw_error fault = {0};
    kw_status status = kw_step_scan(&reader.file, source->options.jobs, &fault);
    if (status == KW_OK)
        status = read_records(&reader, top, &fault);
    finish(&reader);
    if (status != KW_OK)
        kw_error_set(error, status, "%s: %s", name ? name : model->facts.file, fault.message);
    return status;
}
