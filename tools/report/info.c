#include "tools/report/info.h"

#include "geom/model/model.h"

enum { LABEL_WIDTH = 10, MEASURE_DIGITS = 8, STATED_PARTS_SHOWN = 20 };

/* Curves and points that stand alone, as placed. */
typedef struct loose_counts {
    uint64_t wires, points;
} loose_counts;

static loose_counts count_loose(const kw_model *model) {
    loose_counts counts = {0};
    for (size_t p = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        counts.wires += part->placements * part->wires.count;
        counts.points += part->placements * part->points.count;
    }
    return counts;
}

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

/* Digits that are below the error of integration in the largest coordinate are noise. */
static cli_words exact_place(kw_vec3 point, double size) {
    size = kw_max(kw_max(fabs(point.x), fabs(point.y)), kw_max(fabs(point.z), size));
    double step = size > 1e-100 ? pow(10, floor(log10(size)) + 1 - MEASURE_DIGITS) : 1;
    cli_words words;
    kw_print(words.text, sizeof words.text, "(%s, %s, %s)",
             cli_figure(round(point.x / step) * step, MEASURE_DIGITS).text,
             cli_figure(round(point.y / step) * step, MEASURE_DIGITS).text,
             cli_figure(round(point.z / step) * step, MEASURE_DIGITS).text);
    return words;
}

static bool states_any(const kw_part_measures *part) {
    return !isnan(part->stated_area) || !isnan(part->stated_volume) ||
           kw_is_finite(part->stated_centroid);
}

static void amount_line(const cli_call *call, const char *name, double ours, double stated,
                        const char *unit) {
    if (isnan(ours) && isnan(stated))
        return;
    label(call, name);
    size_t used = cli_paint(call, CLI_PLAIN, "%s %s", cli_figure(ours, MEASURE_DIGITS).text,
                            isnan(ours) ? "" : unit);
    if (!isnan(stated)) {
        cli_pad(call->out, used, 18);
        cli_paint(call, CLI_PLAIN, "  the file states %s", cli_figure(stated, MEASURE_DIGITS).text);
    }
    if (isfinite(ours / stated))
        cli_paint(call, CLI_PLAIN, ", %s%% apart",
                  cli_figure(100 * fabs(ours / stated - 1), 2).text);
    kw_put_char(call->out, '\n');
}

static void part_lines(const cli_call *call, const kw_part_measures *part, bool inset) {
    double size = part->area > 0 ? sqrt(part->area) : 0;
    amount_line(call, inset ? "  area" : "Area", part->area, part->stated_area, "mm²");
    amount_line(call, inset ? "  volume" : "Volume", part->volume, part->stated_volume, "mm³");
    if (!kw_is_finite(part->centroid))
        return;
    label(call, inset ? "  centre" : "Centroid");
    kw_put(call->out, exact_place(part->centroid, size).text);
    if (isnan(part->volume))
        kw_put(call->out, ", of the area");
    if (kw_is_finite(part->stated_centroid))
        kw_put_format(call->out, "   the file states %s, %s apart",
                      exact_place(part->stated_centroid, size).text,
                      cli_quantity(kw_distance(part->centroid, part->stated_centroid), "mm").text);
    kw_put_char(call->out, '\n');
}

static void measures_text(const cli_info *info) {
    const cli_call *call = info->call;
    kw_put_char(call->out, '\n');
    kw_vec3 low, high;
    if (kw_measures_box(info->measures, &low, &high)) {
        double size = kw_distance(low, high);
        kw_vec3 sides = kw_sub(high, low);
        label(call, "Box");
        kw_put_format(call->out, "%s x %s x %s mm, from %s to %s\n", cli_figure(sides.x, 6).text,
                      cli_figure(sides.y, 6).text, cli_figure(sides.z, 6).text,
                      exact_place(low, size).text, exact_place(high, size).text);
    }
    part_lines(call, kw_measures_part(info->measures, 0), false);
    note_line(info, "Left out", info->unmeasured, KW_NOTE_SKIPPED, ", which could not be measured");
    size_t stating = 0;
    const kw_part_measures *part;
    for (size_t i = 1; (part = kw_measures_part(info->measures, i)); i++) {
        if (!states_any(part) || (stating++ >= STATED_PARTS_SHOWN && !info->list))
            continue;
        kw_put_char(call->out, '\n');
        label(call, "Part");
        cli_paint(call, CLI_PLAIN, "%s%s(id %lld)", part->name, *part->name ? " " : "",
                  (long long)part->id);
        kw_put_char(call->out, '\n');
        part_lines(call, part, true);
    }
    if (stating > STATED_PARTS_SHOWN && !info->list)
        kw_put_format(call->out, "\n--list shows %s with stated properties.\n",
                      cli_counted(stating - STATED_PARTS_SHOWN, "more part").text);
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
    kw_put_format(call->out, "%s, %s", cli_counted(facts->solids, "solid").text,
                  cli_counted(facts->faces, "face").text);
    loose_counts loose = count_loose(info->model);
    if (loose.wires)
        kw_put_format(call->out, ", %s", cli_counted(loose.wires, "wire").text);
    if (loose.points)
        kw_put_format(call->out, ", %s", cli_counted(loose.points, "point").text);
    kw_put_char(call->out, '\n');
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
    if (info->measures)
        measures_text(info);
    if (info->list)
        cli_list_text(call, info->model);
}

static void amounts_json(kw_json *json, double area, double volume, kw_vec3 centroid) {
    kw_json_real(json, "area", area);
    kw_json_real(json, "volume", volume);
    kw_json_point(json, "centroid", centroid);
}

static void measures_json(kw_json *json, const cli_info *info) {
    kw_vec3 low, high;
    if (kw_measures_box(info->measures, &low, &high))
        kw_json_reals(json, "box", (double[]){low.x, low.y, low.z, high.x, high.y, high.z}, 6);
    else
        kw_json_null(json, "box");
    const kw_part_measures *part = kw_measures_part(info->measures, 0);
    amounts_json(json, part->area, part->volume, part->centroid);
    cli_json_notes(json, "unmeasured", info->unmeasured, KW_NOTE_SKIPPED);
    kw_json_array(json, "validation");
    for (size_t i = 0; (part = kw_measures_part(info->measures, i)); i++) {
        if (!states_any(part))
            continue;
        kw_json_object(json, NULL);
        kw_json_id(json, "id", part->id);
        kw_json_text(json, "name", part->name);
        kw_json_object(json, "stated");
        amounts_json(json, part->stated_area, part->stated_volume, part->stated_centroid);
        kw_json_end(json);
        kw_json_object(json, "measured");
        amounts_json(json, part->area, part->volume, part->centroid);
        kw_json_end(json);
        kw_json_end(json);
    }
    kw_json_end(json);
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
    loose_counts loose = count_loose(info->model);
    kw_json_count(&json, "wires", loose.wires);
    kw_json_count(&json, "points", loose.points);
    kw_json_end(&json);
    cli_notes notes = cli_model_notes(info->model);
    cli_json_notes(&json, "skipped", notes, KW_NOTE_SKIPPED);
    cli_json_notes(&json, "warnings", notes, KW_NOTE_WARNING);
    cli_json_notes(&json, "ignored", notes, KW_NOTE_IGNORED);
    if (info->measures)
        measures_json(&json, info);
    if (info->list)
        cli_list_json(&json, info->model);
    kw_json_end(&json);
}
