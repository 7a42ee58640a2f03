/* The head of the text report: the verdict, then the counts. */
#include "tools/report/audit.h"

#include <math.h>

enum { LABEL_WIDTH = 9 };

static void put_title(const cli_audit *report) {
    const cli_call *call = report->call;
    const kw_model_facts *facts = kw_model_describe(report->model);
    if (kw_output_position(call->out) > 0)
        kw_put(call->out, "\n\n");
    cli_paint(call, CLI_BOLD, "%s", facts->file);
    kw_put_format(call->out, "   %s, %s, %s, %s, %s\n\n", cli_format_name(facts->format),
                  cli_unit_name(facts->unit_mm).text, cli_counted(facts->faces, "face").text,
                  cli_counted(report->joints.total, "joint").text,
                  cli_counted(report->knots.total, "knot").text);
}

static size_t both(const cli_audit *report, kw_verdict verdict) {
    return report->joints.verdicts[verdict] + report->knots.verdicts[verdict];
}

static void put_requirement(const cli_audit *report) {
    const cli_call *call = report->call;
    if (report->holds) {
        cli_paint(call, report->complete ? CLI_GREEN : CLI_YELLOW, "G%d holds%s.", report->required,
                  report->complete ? "" : " where it was measured");
        return;
    }
    cli_paint(call, CLI_RED, "G%d fails", report->required);
    const char *const nouns[] = {"joint", "knot", "inverted volume"};
    size_t counts[] = {report->joints.failing, report->knots.failing, cli_inverted_volumes(report)};
    const char *before = "at";
    for (size_t i = 0; i < KW_COUNT_OF(counts); i++)
        if (counts[i] > 0) {
            kw_put_format(call->out, " %s %s", before, cli_counted(counts[i], nouns[i]).text);
            before = "and";
        }
    kw_put_char(call->out, '.');
}

/* Starts the verdict at its first clause. */
static void put_clause(const cli_call *call, size_t *clauses, size_t count, const char *noun,
                       const char *size) {
    if (count == 0)
        return;
    if ((*clauses)++ == 0)
        cli_paint(call, CLI_RED, "Not smooth:");
    kw_put_format(call->out, "%s %s", *clauses > 1 ? "," : "", cli_counted(count, noun).text);
    if (size)
        kw_put_format(call->out, " %s %s", count > 1 ? "up to" : "of", size);
}

static void put_finding(const cli_audit *report) {
    const cli_call *call = report->call;
    const cli_tally *joints = &report->joints, *knots = &report->knots;
    size_t clauses = 0;
    put_clause(call, &clauses, both(report, KW_VERDICT_GAP), "gap",
               cli_quantity(fmax(joints->gap, knots->gap), "mm").text);
    put_clause(call, &clauses, both(report, KW_VERDICT_KINK), "kink",
               cli_quantity(fmax(joints->kink, knots->kink), "°").text);
    put_clause(call, &clauses,
               knots->verdicts[KW_VERDICT_SHARP] + knots->verdicts[KW_VERDICT_FADING], "corner",
               NULL);
    put_clause(call, &clauses, report->open_edges, "open edge", NULL);
    put_clause(call, &clauses, report->jacobians[KW_JACOBIAN_FOLDED], "folded volume", NULL);
    put_clause(call, &clauses, report->jacobians[KW_JACOBIAN_LEFT_HANDED], "left-handed volume",
               NULL);
    if (clauses > 0)
        kw_put_char(call->out, '.');
    else if (joints->total + knots->total == 0)
        cli_paint(call, report->complete ? CLI_GREEN : CLI_YELLOW,
                  "No joint or interior knot to measure.");
    else
        cli_paint(call, report->complete ? CLI_GREEN : CLI_YELLOW, "No gap or kink%s.",
                  report->complete ? "" : " in what was measured");
}

void cli_audit_verdict_text(const cli_audit *report) {
    const cli_call *call = report->call;
    size_t skipped = cli_count_notes(cli_model_notes(report->model), KW_NOTE_SKIPPED);
    size_t unmeasured =
        cli_count_notes(report->unaudited, KW_NOTE_SKIPPED) + both(report, KW_VERDICT_UNKNOWN);
    if (report->empty) {
        cli_paint(call, CLI_RED, "No geometry to audit.");
    } else if (report->required != CLI_NOTHING_REQUIRED) {
        put_requirement(report);
    } else {
        put_finding(report);
    }
    kw_put_char(call->out, '\n');
    if (skipped + unmeasured == 0)
        return;
    cli_paint(call, CLI_RED, "Incomplete:");
    if (skipped)
        kw_put_format(call->out, " %s could not be read%s", cli_counted(skipped, "item").text,
                      unmeasured ? "," : "");
    if (unmeasured)
        kw_put_format(call->out, " %s could not be measured", cli_counted(unmeasured, "item").text);
    kw_put(call->out, ".\n");
}

static void put_label(const cli_call *call, const char *label) {
    cli_pad(call->out, cli_paint(call, CLI_BOLD, "%s", label), LABEL_WIDTH);
}

static void put_tally(const cli_call *call, const char *label, const cli_tally *tally,
                      size_t flipped) {
    if (tally->total == 0)
        return;
    put_label(call, label);
    const size_t *verdicts = tally->verdicts;
    kw_put_format(call->out, "%s smooth", cli_count(verdicts[KW_VERDICT_SMOOTH]).text);
    bool any = false;
    for (int g = 1; g <= 3; g++)
        if (tally->smooth[g] > 0) {
            kw_put_format(call->out, "%sG%d %s", any ? ", " : " (", g,
                          cli_count(tally->smooth[g]).text);
            any = true;
        }
    kw_put(call->out, any ? ")" : "");
    const struct {
        size_t count;
        const char *word;
        bool noun;
        cli_colour colour;
    } others[] = {{verdicts[KW_VERDICT_SHARP], "sharp", false, CLI_PLAIN},
                  {verdicts[KW_VERDICT_FADING], "fading", false, CLI_PLAIN},
                  {verdicts[KW_VERDICT_KINK], "kink", true, CLI_YELLOW},
                  {verdicts[KW_VERDICT_GAP], "gap", true, CLI_RED},
                  {verdicts[KW_VERDICT_UNKNOWN], "unknown", false, CLI_RED},
                  {tally->unused, "unused", false, CLI_DIM}};
    for (size_t i = 0; i < KW_COUNT_OF(others); i++)
        if (others[i].count > 0)
            cli_paint(call, others[i].colour, "   %s %s%s", cli_count(others[i].count).text,
                      others[i].word, others[i].noun && others[i].count > 1 ? "s" : "");
    kw_put_char(call->out, '\n');
    if (flipped > 0)
        kw_put_format(call->out, "%*sat %s of them, the two faces' normals are opposed\n",
                      LABEL_WIDTH, "", cli_count(flipped).text);
}

static void put_free_edges(const cli_audit *report) {
    const cli_call *call = report->call;
    size_t count = kw_audit_free_edge_count(report->audit);
    if (count == 0)
        return;
    put_label(call, "Edges");
    kw_put_format(call->out, "%s free, %s in all", cli_count(count).text,
                  cli_quantity(report->free_length, "mm").text);
    if (report->open_edges > 0)
        cli_paint(call, CLI_RED, "   %s in solids", cli_count(report->open_edges).text);
    kw_put_char(call->out, '\n');
}

static void put_jacobians(const cli_audit *report) {
    if (kw_audit_jacobian_fault_count(report->audit) == 0)
        return;
    put_label(report->call, "Volumes");
    const size_t *counts = report->jacobians;
    kw_put_format(
        report->call->out, "%s folded   %s left-handed   %s whose Jacobian reaches zero\n",
        cli_count(counts[KW_JACOBIAN_FOLDED]).text, cli_count(counts[KW_JACOBIAN_LEFT_HANDED]).text,
        cli_count(counts[KW_JACOBIAN_VANISHES]).text);
}

static void write_text(const cli_audit *report) {
    const cli_call *call = report->call;
    put_title(report);
    cli_audit_verdict_text(report);
    if (report->empty)
        return;
    if (report->joints.total + report->knots.total + kw_audit_free_edge_count(report->audit) +
            kw_audit_jacobian_fault_count(report->audit) >
        0)
        kw_put_char(call->out, '\n');
    put_tally(call, "Joints", &report->joints, report->flipped);
    put_tally(call, "Knots", &report->knots, 0);
    put_free_edges(report);
    put_jacobians(report);
    cli_audit_worst_text(report);
    if (report->all)
        cli_audit_all_text(report);
    const kw_audit_options *options = kw_audit_tolerances(report->audit);
    kw_put_char(call->out, '\n');
    cli_paint(call, CLI_DIM, "Tolerances: gap %s, angle %s, crease %s, join distance %s",
              cli_quantity(options->gap, "mm").text, cli_quantity(options->angle, "°").text,
              cli_quantity(options->crease, "°").text,
              cli_quantity(options->join_distance, "mm").text);
    kw_put_char(call->out, '\n');
}

const cli_audit_writer CLI_AUDIT_TEXT = {write_text, NULL, false};
