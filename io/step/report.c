#include "io/step/report.h"

#include <inttypes.h>
#include <string.h>

/* Of each kind, for one file. One more stands for the rest. */
enum { MAX_NOTES = 1000 };

static void add(step_worker *w, step_report report) {
    w->scratch.failed |= !KW_PUSH(&w->reports, report);
}

bool kw_step_report_fault(step_worker *w, kw_note_kind kind, step_ref lost) {
    if (!w->fault)
        return false;
    add(w,
        (step_report){.kind = kind, .fault = *w->fault, .lost = lost == w->fault->ref ? 0 : lost});
    w->fault = NULL;
    return true;
}

void kw_step_report(step_worker *w, kw_note_kind kind, step_ref ref, const char *cause) {
    add(w, (step_report){.kind = kind, .fault = {ref, cause}, .general = true});
}

size_t kw_step_line(const step_file *file, step_lines *lines, const char *at) {
    size_t offset = (size_t)(at - file->bytes), breaks = lines->breaks;
    const char *bytes = file->bytes;
    size_t i = lines->offset;
    if (offset < i)
        i = breaks = 0;
    /* A line ends at LF, or at a CR that no LF follows. The last byte ends none that is asked for.
     */
    size_t stop = offset < file->size ? offset : file->size - 1;
    for (; i < stop; i++)
        breaks += (size_t)((bytes[i] == '\n') | ((bytes[i] == '\r') & (bytes[i + 1] != '\n')));
    *lines = (step_lines){stop, breaks};
    return breaks + 1;
}

static void note_at(const step_reader *reader, kw_note_kind kind, const char *at, size_t count,
                    const char *message) {
    kw_note note = {.kind = kind, .file = reader->name, .id = -1, .count = count};
    note.line = at ? kw_step_line(&reader->file, &(step_lines){0}, at) : 0;
    kw_model_add_note(reader->model, note, "%s", message);
}

static void report_frame(const step_reader *reader) {
    const step_frame *frame = &reader->file.frame;
    const char *end = reader->file.bytes + reader->file.size;
    if (!frame->end)
        note_at(reader, KW_NOTE_SKIPPED, end, 1,
                "the file is cut short: it does not end with END-ISO-10303-21;");
    else if (kw_step_opening(frame->end, (size_t)(end - frame->end)))
        note_at(reader, KW_NOTE_SKIPPED, frame->end, 1,
                "a second STEP file follows the end of the first, and is not read");
    if (frame->junk)
        note_at(reader, KW_NOTE_SKIPPED, frame->junk, frame->junk_count,
                "text that is no instance stands among the instances");
}

/* To the last closing bracket. */
static size_t text_length(const step_file *file, step_ref ref) {
    const char *start = step_start_of(file, ref);
    const char *close = memrchr(start, ')', (size_t)(step_start_of(file, ref + 1) - start));
    return close ? (size_t)(close - start) : 0;
}

static void report_repeats(step_worker *w) {
    const step_file *file = w->file;
    for (size_t i = 0; i < file->repeats.count; i++) {
        step_ref ref = file->repeats.items[i], first = step_find(file, step_id(w, ref));
        size_t length = text_length(file, ref);
        if (length < (size_t)(step_start_of(file, first + 1) - step_start_of(file, first)) &&
            memcmp(step_start_of(file, ref), step_start_of(file, first), length + 1) == 0) {
            kw_step_report(w, KW_NOTE_WARNING, ref, "is written twice");
            continue;
        }
        kw_step_fail(w, ref, "has the number of an earlier instance, which is read in its place");
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    }
}

static bool has_any(const char *text, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strstr(text, words[i]))
            return true;
    return false;
}

bool kw_step_is_annotation(const step_keyword *type) {
    static const char *const WORDS[] = {
        "ANNOTATION_",          "_CALLOUT", "_TOLERANCE", "DIMENSIONAL_SIZE",
        "DIMENSIONAL_LOCATION", "DATUM",    "CAMERA_"};
    return has_any(type->text, WORDS, KW_COUNT_OF(WORDS));
}

static void report_annotation(step_worker *w) {
    step_span others = kw_step_all(w->file, STEP_OTHER);
    step_span occurrences = kw_step_all(w->file, STEP_ANNOTATION_OCCURRENCE);
    size_t count = occurrences.count;
    for (size_t i = 0; i < others.count; i++) {
        step_keyword type = kw_step_type_name(w->file, others.refs[i]);
        count += kw_step_is_annotation(&type);
    }
    if (count > 0)
        note_at(w->reader, KW_NOTE_IGNORED, NULL, count,
                "annotation, dimensions and tolerances are not read");
}

void kw_step_report_file(step_worker *w) {
    report_frame(w->reader);
    report_repeats(w);
    step_span broken = kw_step_all(w->file, STEP_BROKEN);
    for (size_t i = 0; i < broken.count; i++) {
        kw_step_open(w, broken.refs[i], &(step_instance){0});
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    }
    report_annotation(w);
}

/* Zero for reports that share a note. */
static int compare_causes(const step_report *a, const step_report *b) {
    int order = KW_COMPARE(a->general, b->general);
    if (!order)
        order = a->general ? strcmp(a->type, b->type) : KW_COMPARE(a->fault.ref, b->fault.ref);
    return order ? order : strcmp(a->fault.cause, b->fault.cause);
}

static int compare_reports(const void *first, const void *second) {
    const step_report *a = first, *b = second;
    int order = compare_causes(a, b);
    order = order ? order : KW_COMPARE(a->kind, b->kind);
    order = order ? order : KW_COMPARE(a->fault.ref, b->fault.ref);
    /* Less one, so that a report that lost nothing comes last. */
    return order ? order : KW_COMPARE(a->lost - 1, b->lost - 1);
}

/* A run of reports with one cause. */
typedef struct group {
    const step_report *first;
    size_t instances, lost;
} group;
typedef KW_LIST(group) groups;

static int compare_groups(const void *first, const void *second) {
    const group *a = first, *b = second;
    int order = KW_COMPARE(a->first->fault.ref, b->first->fault.ref);
    return order ? order : KW_COMPARE(a->first, b->first);
}

static bool group_reports(const step_report *reports, size_t count, groups *found) {
    for (size_t i = 0; i < count; i++) {
        const step_report *report = &reports[i];
        bool fresh = i == 0 || compare_causes(report - 1, report) != 0;
        if (fresh && !KW_PUSH(found, (group){.first = report}))
            return false;
        group *last = &found->items[found->count - 1];
        last->instances += fresh || report[-1].fault.ref != report->fault.ref;
        last->lost += report->lost && (fresh || report[-1].lost != report->lost);
    }
    kw_sort(found->items, found->count, sizeof(group), compare_groups);
    return true;
}

static void write_note(const step_reader *reader, const group *same, step_lines *lines) {
    const step_file *file = &reader->file;
    const step_report *report = same->first;
    step_keyword type = kw_step_type_name(file, report->fault.ref);
    kw_note note = {.kind = report->kind,
                    .file = reader->name,
                    .line = kw_step_line(file, lines, step_start_of(file, report->fault.ref)),
                    .id = file->records[report->fault.ref].id,
                    .type = kw_arena_text(&reader->model->arena, type.text, type.length),
                    .count = same->instances};
    char more[48] = "", effect[200] = "";
    if (same->instances > 1)
        kw_print(more, sizeof more, " (like %zu more)", same->instances - 1);
    if (report->lost) {
        size_t length =
            kw_print(effect, sizeof effect, "; %s #%" PRId64,
                     kw_step_type_name(file, report->lost).text, file->records[report->lost].id);
        if (same->lost > 1)
            length +=
                kw_print(effect + length, sizeof effect - length, " and %zu more", same->lost - 1);
        kw_print(effect + length, sizeof effect - length, " %s left out",
                 same->lost > 1 ? "are" : "is");
    }
    kw_model_add_note(reader->model, note, "%s #%" PRId64 "%s %s%s",
                      type.length ? type.text : "instance", note.id, more, report->fault.cause,
                      effect);
}

static bool gather_reports(step_reader *reader) {
    step_worker *w = reader->workers;
    for (int n = 1; n < reader->worker_count; n++)
        for (size_t i = 0; i < w[n].reports.count; i++)
            add(w, w[n].reports.items[i]);
    for (size_t i = 0; i < w->reports.count && !w->scratch.failed; i++) {
        step_report *report = &w->reports.items[i];
        if (report->general) {
            step_keyword type = kw_step_type_name(w->file, report->fault.ref);
            report->type = kw_arena_text(&w->scratch, type.text, type.length);
        }
    }
    return !w->scratch.failed;
}

void kw_step_write_notes(step_reader *reader) {
    step_worker *w = reader->workers;
    if (!gather_reports(reader))
        return;
    kw_sort(w->reports.items, w->reports.count, sizeof(step_report), compare_reports);
    groups found = {0};
    size_t counts[KW_NOTE_IGNORED + 1] = {0};
    step_lines lines = {0};
    w->scratch.failed |= !group_reports(w->reports.items, w->reports.count, &found);
    for (size_t i = 0; i < found.count; i++)
        if (counts[found.items[i].first->kind]++ < MAX_NOTES)
            write_note(reader, &found.items[i], &lines);
    for (size_t kind = 0; kind < KW_COUNT_OF(counts); kind++)
        if (counts[kind] > MAX_NOTES)
            note_at(reader, (kw_note_kind)kind, NULL, counts[kind] - MAX_NOTES,
                    "more instances have faults than are listed");
    free(found.items);
}
