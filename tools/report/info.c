#include "tools/report/info.h"

#include "geom/base/vector.h"

enum { LABEL_WIDTH = 10, MEASURE_DIGITS = 8, STATED_PARTS_SHOWN = 20 };

static void label(const cli_call *call, const char *text) {
    cli_pad(call->out, cli_paint(call, CLI_BOLD, "%s", text), LABEL_WIDTH);
}

static void line(const cli_call *call, const char *name, const char *text) {
    label(call, name);
    kw_put_plain(call->out, text);
    kw_put_char(call->out, '\n');
}

static void note_line(const cli_info *info, const char *name, cli_notes notes, kw_note_kind kind,
                      const char *meaning) {
    size_t count = cli_count_notes(notes, kind);
    if (count == 0)
        return;
    label(info->call, name);
    cli_paint(info->call, kind == KW_NOTE_SKIPPED ? CLI_RED : CLI_PLAIN, "%s%s",
              cli_count(count).text, meaning);
    kw_put_char(info->call->out, '\n');
}

void cli_info_text(const cli_info *info) {
    const cli_call *call = info->call;
    const kw_model_facts *facts = kw_model_describe(info->model);
    if (kw_output_position(call->out) > 0)
        kw_put_char(call->out, '\n');
    line(call, "File", facts->file);
    label(call, "Format");
    cli_paint(call, CLI_PLAIN, "%s%s%s", cli_format_name(facts->format), *facts->schema ? " " : "",
              facts->schema);
    kw_put_char(call->out, '\n');
    if (*facts->system)
        line(call, "System", facts->system);
    line(call, "Unit", cli_unit_name(facts->unit_mm).text);
    label(call, "Placed");
    kw_put_format(call->out, "%s, %s\n", cli_counted(facts->solids, "solid").text,
                  cli_counted(facts->faces, "face").text);
    label(call, "Splines");
    kw_put_format(call->out, "%s, %s", cli_counted(facts->curves, "curve").text,
                  cli_counted(facts->surfaces, "surface").text);
    if (facts->volumes)
        kw_put_format(call->out, ", %s", cli_counted(facts->volumes, "volume").text);
    kw_put_char(call->out, '\n');
    cli_notes notes = cli_model_notes(info->model);
    note_line(info, "Skipped", notes, KW_NOTE_SKIPPED, ", so the model is not complete");
    note_line(info, "Warnings", notes, KW_NOTE_WARNING, "");
    note_line(info, "Ignored", notes, KW_NOTE_IGNORED, " of annotation or styling");
    if (info->list)
        cli_list_text(call, info->model);
}

void cli_info_json(const cli_info *info) {
    const kw_model_facts *facts = kw_model_describe(info->model);
    kw_json json = cli_json_begin(info->call, facts->file, info->complete);
    kw_json_text(&json, "format", cli_format_name(facts->format));
    kw_json_text(&json, "format_version", facts->schema);
    kw_json_text(&json, "system", facts->system);
    kw_json_real(&json, "unit_mm", facts->unit_mm);
    kw_json_object(&json, "counts");
    kw_json_count(&json, "curves", facts->curves);
    kw_json_count(&json, "surfaces", facts->surfaces);
    kw_json_count(&json, "volumes", facts->volumes);
    kw_json_count(&json, "faces", facts->faces);
    kw_json_count(&json, "solids", facts->solids);
    kw_json_end(&json);
    cli_notes notes = cli_model_notes(info->model);
    cli_json_notes(&json, "skipped", notes, KW_NOTE_SKIPPED);
    cli_json_notes(&json, "warnings", notes, KW_NOTE_WARNING);
    cli_json_notes(&json, "ignored", notes, KW_NOTE_IGNORED);
    if (info->list)
        cli_list_json(&json, info->model);
    kw_json_end(&json);
}
