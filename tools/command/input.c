#include "tools/command/input.h"

#include "geom/model/model.h"

/* More than this on a terminal hides the report. */
enum { NOTES_SHOWN = 8, JSON_SPREAD = 2 };

kw_read_options cli_read_options(const cli_call *call) {
    kw_read_options options = kw_read_defaults();
    options.jobs = call->jobs;
    options.visible_only = cli_given(call, &CLI_VISIBLE_ONLY) != NULL;
    return options;
}

/* The files that an assembly names are inputs too. */
static bool output_is_referenced(const cli_call *call, const kw_model *model) {
    for (size_t i = 0; call->path && i < model->parts.count; i++) {
        const char *file = model->parts.items[i]->file;
        if (file && cli_same_file(file, call->path))
            return true;
    }
    return false;
}

kw_model *cli_read(const cli_call *call, const char *path, kw_error *error) {
    kw_read_options options = cli_read_options(call);
    kw_error own;
    error = error ? error : &own;
    kw_model *model = kw_read_file(path, &options, error);
    if (!model) {
        cli_fail(error);
        return NULL;
    }
    if (output_is_referenced(call, model))
        kw_output_fail(call->out, KW_ERROR_FILE, "%s: not replaced, since %s refers to it",
                       call->path, path);
    cli_print_notes(call, cli_model_notes(model));
    return model;
}

cli_exit cli_model_exit(const kw_model *model) {
    return model && model->facts.complete ? CLI_DONE : CLI_INCOMPLETE;
}

bool cli_model_is_empty(const kw_model *model) {
    for (size_t i = 0; i < model->parts.count; i++)
        if (model->parts.items[i]->faces.count + model->parts.items[i]->wires.count > 0)
            return false;
    return !kw_model_has_spline_shape(model);
}

static const kw_note *model_note(const void *model, size_t index) {
    return kw_model_note(model, index);
}

cli_notes cli_model_notes(const kw_model *model) {
    return (cli_notes){model, model_note};
}

void cli_note_text(const kw_note *note, char *text, size_t size) {
    char line[32] = "";
    if (note->line)
        kw_print(line, sizeof line, ":%zu", note->line);
    kw_print(text, size, "%s%s: %s%s", note->file, line,
             note->kind == KW_NOTE_WARNING ? "warning: " : "", note->message);
}

static void print_kind(cli_notes notes, kw_note_kind kind, const char *noun) {
    size_t count = 0;
    const char *file = "";
    const kw_note *note;
    for (size_t i = 0; (note = notes.at(notes.source, i)); i++) {
        if (note->kind != kind || count++ >= NOTES_SHOWN)
            continue;
        char text[2048];
        cli_note_text(note, text, sizeof text);
        cli_message("%s", text);
        file = note->file;
    }
    if (count > NOTES_SHOWN)
        cli_message("%s: and %s; the JSON of info and audit lists them all", file,
                    cli_counted(count - NOTES_SHOWN, noun).text);
}

void cli_print_skips(cli_notes notes) {
    print_kind(notes, KW_NOTE_SKIPPED, "more fault");
}

void cli_print_notes(const cli_call *call, cli_notes notes) {
    if (!call->quiet)
        print_kind(notes, KW_NOTE_WARNING, "more warning");
    cli_print_skips(notes);
}

size_t cli_count_notes(cli_notes notes, kw_note_kind kind) {
    size_t count = 0;
    const kw_note *note;
    for (size_t i = 0; (note = notes.at(notes.source, i)); i++)
        count += note->kind == kind ? note->count : 0;
    return count;
}

const char *cli_format_name(kw_format format) {
    return format == KW_FORMAT_IGES ? "IGES" : format == KW_FORMAT_STEP ? "STEP" : "XML";
}

cli_words cli_unit_name(double unit_mm) {
    static const struct {
        double mm;
        const char *name;
    } UNITS[] = {{1, "mm"},       {10, "cm"},       {1000, "metres"},  {25.4, "inches"},
                 {304.8, "feet"}, {0.0254, "mils"}, {0.001, "microns"}};
    cli_words words = {"no unit"};
    if (!isnan(unit_mm))
        kw_print(words.text, sizeof words.text, "units of %g mm", unit_mm);
    for (size_t i = 0; i < KW_COUNT_OF(UNITS); i++)
        if (fabs(unit_mm - UNITS[i].mm) <= 1e-9 * UNITS[i].mm)
            kw_print(words.text, sizeof words.text, "%s", UNITS[i].name);
    return words;
}

void cli_json_head(kw_json *json, const char *file, bool complete, const char *error) {
    kw_json_object(json, NULL);
    kw_json_integer(json, "schema", CLI_SCHEMA);
    kw_json_text(json, "file", file);
    kw_json_bool(json, "complete", complete);
    kw_json_text(json, "error", error);
}

kw_json cli_json_start(const cli_call *call, bool alone) {
    bool spread = alone && strcmp(call->format->name, "json") == 0;
    return kw_json_start(call->out, spread ? JSON_SPREAD : 0);
}

static bool is_alone(const cli_call *call) {
    return call->operands.count == 1 || call->command->most_operands <= 2;
}

kw_json cli_json_begin(const cli_call *call, const char *file, bool complete) {
    kw_json json = cli_json_start(call, is_alone(call));
    cli_json_head(&json, file, complete, NULL);
    return json;
}

void cli_json_failure(const cli_call *call, const char *file, const kw_error *error) {
    kw_json json = cli_json_start(call, is_alone(call));
    cli_json_head(&json, file, false, error->message);
    kw_json_end(&json);
}

void cli_json_notes(kw_json *json, const char *key, cli_notes notes, kw_note_kind kind) {
    kw_json_array(json, key);
    const kw_note *note;
    for (size_t i = 0; (note = notes.at(notes.source, i)); i++) {
        if (note->kind != kind)
            continue;
        kw_json_object(json, NULL);
        kw_json_text(json, "file", note->file);
        kw_json_id(json, "line", note->line ? (int64_t)note->line : -1);
        kw_json_id(json, "id", note->id);
        kw_json_text(json, "type", note->type);
        kw_json_count(json, "count", note->count);
        kw_json_text(json, "message", note->message);
        kw_json_end(json);
    }
    kw_json_end(json);
}
