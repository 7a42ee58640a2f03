/* The HTML report of an audit: one file that holds the model, the findings and their record. */
#include "tools/html/checksum.h"
#include "tools/html/pack.h"
#include "tools/html/page.h"
#include "tools/html/scene_data.h"
#include "tools/report/audit.h"

/* At about thirty bytes each, this keeps a report small enough to mail and quick to open. */
enum { MOST_VERTICES = 160000, MOST_NOTES = 50 };

/* What a text report prints, for the caller to free; NULL when memory runs out. */
static char *captured(const cli_audit *report, void (*write)(const cli_audit *)) {
    kw_output text;
    kw_output_to_memory(&text);
    cli_call call = *report->call;
    call.out = &text;
    call.colour = false;
    cli_audit copy = *report;
    copy.call = &call;
    write(&copy);
    return kw_output_take(&text, NULL, NULL);
}

static void write_notes(kw_json *json, const cli_audit *report, const scene *s) {
    const cli_notes sources[] = {cli_model_notes(report->model), report->unaudited,
                                 scene_mesh_notes(s)};
    char text[5200];
    size_t count = 0;
    kw_json_array(json, "notes");
    for (size_t n = 0; n < KW_COUNT_OF(sources); n++) {
        const kw_note *note;
        for (size_t i = 0; (note = sources[n].at(sources[n].source, i)); i++)
            if (note->kind == KW_NOTE_SKIPPED && count++ < MOST_NOTES) {
                cli_note_text(note, text, sizeof text);
                kw_json_text(json, NULL, text);
            }
    }
    if (count > MOST_NOTES) {
        kw_print(text, sizeof text, "And %s more.", cli_count(count - MOST_NOTES).text);
        kw_json_text(json, NULL, text);
    }
    kw_json_end(json);
}

static void write_record(kw_json *json, const cli_audit *report, const scene *s) {
    const kw_model_facts *facts = kw_model_describe(report->model);
    const kw_audit_options *limits = kw_audit_tolerances(report->audit);
    kw_json_array(json, "record");
    page_record(json, "File", "%s", scene_title(report->model));
    page_record(json, "SHA-256", "%s", checksum_of(report->call->operands.items[0]).text);
    if (*facts->system)
        page_record(json, "Written by", "%s", facts->system);
    page_record(json, "Gap", "%g mm", limits->gap);
    page_record(json, "Angle", "%g°", limits->angle);
    page_record(json, "Crease", "%g°", limits->crease);
    page_record(json, "G2", "%g%% or %g/mm", 100 * limits->curvature_share,
                limits->curvature_floor);
    page_record(json, "G3", "%g%% or %g/mm²", 100 * limits->rate_share, limits->rate_floor);
    page_record(json, "Join distance", "%s", cli_quantity(limits->join_distance, "mm").text);
    if (cli_given(report->call, &CLI_VISIBLE_ONLY))
        page_record(json, "Hidden geometry", "left out");
    if (s->knots_left_out)
        page_record(json, "Not drawn", "%s",
                    cli_counted(s->knots_left_out, "smooth knot line").text);
    page_record(json, "Version", "Knotwise %s", kw_version());
    kw_json_end(json);
    kw_json_object(json, "tolerances");
    kw_json_real(json, "gap", limits->gap);
    kw_json_real(json, "angle", limits->angle);
    kw_json_end(json);
}

static const char *status_of(const cli_audit *report, const scene *s) {
    bool defects = false;
    for (size_t i = 0; i < s->items.count; i++) {
        const scene_item *item = &s->items.items[i];
        if (item->grade == GRADE_UNKNOWN)
            return "error";
        defects |= GRADE_STYLES[item->grade].defect ||
                   (item->kind == ITEM_KNOT && item->continuity->g < 1);
    }
    bool fails = report->required == CLI_NOTHING_REQUIRED ? defects : !report->holds;
    return !report->complete ? "error" : fails ? "fail" : "pass";
}

static void write_data(const cli_audit *report, const scene *s, const char *verdict) {
    const kw_model_facts *facts = kw_model_describe(report->model);
    kw_output text, numbers;
    kw_output_to_memory(&text);
    kw_output_to_memory(&numbers);
    kw_json json = kw_json_start(&text, 0);
    char summary[700];
    kw_print(summary, sizeof summary, "%s, %s, %s, %s, %s", cli_format_name(facts->format),
             cli_unit_name(facts->unit_mm).text, cli_counted(facts->faces, "face").text,
             cli_counted(report->joints.total, "joint").text,
             cli_counted(report->knots.total, "knot").text);
    kw_json_object(&json, NULL);
    kw_json_text(&json, "file", scene_title(report->model));
    kw_json_text(&json, "summary", summary);
    kw_json_text(&json, "verdict", verdict);
    kw_json_text(&json, "status", status_of(report, s));
    write_record(&json, report, s);
    write_notes(&json, report, s);
    if (!write_scene_data(s, &json, &numbers))
        kw_output_fail(report->call->out, KW_ERROR_MEMORY, "out of memory");
    kw_json_end(&json);
    put_packed(report->call->out, "packed-report", &text);
    put_packed(report->call->out, "packed-geometry", &numbers);
}

static void write_page(const cli_audit *report) {
    kw_output *out = report->call->out;
    const char *file = kw_model_describe(report->model)->file;
    char *plain = captured(report, CLI_AUDIT_TEXT.write),
         *verdict = captured(report, cli_audit_verdict_text);
    scene s;
    kw_error error;
    if (scene_build(&s, report->audit, (scene_detail){MOST_VERTICES, true}, &error) != KW_OK) {
        kw_output_fail(out, error.status, "%s: %s", file, error.message);
    } else if (!plain || !verdict) {
        kw_output_fail(out, KW_ERROR_MEMORY, "%s: out of memory", file);
    } else {
        page_begin(out, scene_title(report->model), plain, AUDIT_BODY);
        write_data(report, &s, verdict);
        page_end(out, AUDIT_SCRIPT);
    }
    scene_free(&s);
    free(plain);
    free(verdict);
}

const cli_audit_writer CLI_AUDIT_HTML = {write_page, NULL, true};
