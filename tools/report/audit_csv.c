/* One table for knots, joints, free edges and whatever was skipped; or the deviation along each
 * joint. */
#include "tools/report/audit.h"

#include "io/table/csv.h"

static const char HEADER[] = "file,item,kind,id,other_id,part_name,hidden,"
                             "verdict,g,gap,angle,angle_min,curvature,rate,x,y,z,length,"
                             "direction,t,degree,multiplicity,guaranteed,c,seam,used,note\n";
enum { SUBJECT_CELLS = 5, CONTINUITY_CELLS = 7, PLACE_CELLS = 4, KNOT_CELLS = 8 };

static const char DEVIATION_HEADER[] =
    "file,joint,kind,id,other_id,verdict,distance,x,y,z,gap,angle,curvature,rate\n";

static kw_csv begin_row(const cli_call *call, const char *header, const char *file) {
    if (kw_output_position(call->out) == 0)
        kw_put(call->out, header);
    kw_csv csv = kw_csv_start(call->out);
    if (file)
        kw_csv_text(&csv, file);
    return csv;
}

static kw_csv begin_item(const cli_audit *report, const char *item, const char *kind,
                         const int64_t ids[2], size_t part, bool hidden) {
    kw_csv csv = begin_row(report->call, HEADER, kw_model_describe(report->model)->file);
    kw_csv_text(&csv, item);
    kw_csv_text(&csv, kind);
    kw_csv_id(&csv, ids[0]);
    kw_csv_id(&csv, ids[1]);
    kw_csv_text(&csv, kw_audit_part_name(report->audit, part));
    kw_csv_bool(&csv, hidden);
    return csv;
}

static void end_item(kw_csv *csv, const char *note) {
    kw_csv_text(csv, note);
    kw_csv_end_row(csv);
}

static void order_cell(kw_csv *csv, int order) {
    if (order == KW_ORDER_UNKNOWN)
        kw_csv_blanks(csv, 1);
    else
        kw_csv_integer(csv, order);
}

static void continuity_cells(kw_csv *csv, const kw_continuity *continuity) {
    kw_csv_text(csv, kw_verdict_name(continuity->verdict));
    order_cell(csv, continuity->g);
    kw_csv_real(csv, continuity->gap.value);
    kw_csv_real(csv, continuity->angle.value);
    kw_csv_real(csv, continuity->angle_min);
    kw_csv_real(csv, continuity->curvature.value);
    kw_csv_real(csv, continuity->rate.value);
}

static void knot_row(const cli_audit *report, const kw_knot *knot) {
    kw_csv csv = begin_item(report, "knot", cli_kind_name(knot->directions),
                            (int64_t[]){knot->id, -1}, knot->part, knot->hidden);
    continuity_cells(&csv, &knot->continuity);
    kw_csv_point(&csv, knot->point);
    kw_csv_blanks(&csv, 1);
    kw_csv_text(&csv, cli_knot_direction(knot));
    kw_csv_real(&csv, knot->t);
    kw_csv_integer(&csv, knot->degree);
    kw_csv_integer(&csv, knot->multiplicity);
    kw_csv_integer(&csv, knot->guaranteed);
    order_cell(&csv, knot->c);
    kw_csv_bool(&csv, knot->seam);
    kw_csv_bool(&csv, knot->used);
    end_item(&csv, knot->continuity.reason);
}

static void joint_row(const cli_audit *report, const kw_joint *joint) {
    kw_csv csv = begin_item(report, "joint", cli_joint_kind_name(joint->kind), joint->ids,
                            joint->part, joint->hidden);
    continuity_cells(&csv, &joint->continuity);
    kw_csv_point(&csv, cli_deciding_peak(&joint->continuity)->point);
    kw_csv_real(&csv, joint->length);
    kw_csv_blanks(&csv, KNOT_CELLS);
    const char *reason = joint->continuity.reason;
    end_item(&csv, reason ? reason : joint->flipped ? "flipped" : NULL);
}

static void free_edge_row(const cli_audit *report, const kw_free_edge *edge) {
    kw_csv csv = begin_item(report, "free_edge", "face", (int64_t[]){edge->face, edge->edge},
                            edge->part, edge->hidden);
    kw_csv_blanks(&csv, CONTINUITY_CELLS);
    kw_csv_point(&csv, edge->middle);
    kw_csv_real(&csv, edge->length);
    kw_csv_blanks(&csv, KNOT_CELLS);
    end_item(&csv, edge->in_solid ? "in a solid" : NULL);
}

static void jacobian_row(const cli_audit *report, const kw_jacobian_fault *fault) {
    kw_csv csv =
        begin_item(report, "jacobian", "volume", (int64_t[]){fault->id, -1}, fault->part, false);
    kw_csv_text(&csv, cli_jacobian_kind_name(fault->kind));
    kw_csv_blanks(&csv, CONTINUITY_CELLS - 1);
    kw_csv_point(&csv, fault->point);
    kw_csv_blanks(&csv, 1 + KNOT_CELLS);
    char note[96];
    kw_print(note, sizeof note, "from %.9g to %.9g", fault->least, fault->most);
    end_item(&csv, note);
}

static void fault_row(const cli_call *call, const char *file, const char *item, int64_t id,
                      const char *message) {
    kw_csv csv = begin_row(call, HEADER, file);
    kw_csv_text(&csv, item);
    kw_csv_blanks(&csv, 1);
    kw_csv_id(&csv, id);
    kw_csv_blanks(&csv, SUBJECT_CELLS - 2 + CONTINUITY_CELLS + PLACE_CELLS + KNOT_CELLS);
    end_item(&csv, message);
}

static void note_rows(const cli_audit *report, const char *item, cli_notes notes) {
    const kw_note *note;
    for (size_t i = 0; (note = notes.at(notes.source, i)); i++)
        if (note->kind == KW_NOTE_SKIPPED)
            fault_row(report->call, kw_model_describe(report->model)->file, item, note->id,
                      note->message);
}

static void write_csv(const cli_audit *report) {
    const kw_audit *audit = report->audit;
    begin_row(report->call, HEADER, NULL);
    note_rows(report, "skipped", cli_model_notes(report->model));
    note_rows(report, "unmeasured", report->unaudited);
    for (size_t i = 0; i < kw_audit_joint_count(audit); i++)
        joint_row(report, kw_audit_joint(audit, i));
    for (size_t i = 0; i < kw_audit_knot_count(audit); i++)
        knot_row(report, kw_audit_knot(audit, i));
    for (size_t i = 0; i < kw_audit_free_edge_count(audit); i++)
        free_edge_row(report, kw_audit_free_edge(audit, i));
    for (size_t i = 0; i < kw_audit_jacobian_fault_count(audit); i++)
        jacobian_row(report, kw_audit_jacobian_fault(audit, i));
}

static void write_failure(const cli_call *call, const char *file, const kw_error *error) {
    fault_row(call, file, "error", -1, error->message);
}

const cli_audit_writer CLI_AUDIT_CSV = {write_csv, write_failure, false};

static void station_row(const cli_audit *report, size_t index, const kw_station *station) {
    const kw_joint *joint = kw_audit_joint(report->audit, index);
    kw_csv csv = begin_row(report->call, DEVIATION_HEADER, kw_model_describe(report->model)->file);
    kw_csv_integer(&csv, (int64_t)index);
    kw_csv_text(&csv, cli_joint_kind_name(joint->kind));
    kw_csv_id(&csv, joint->ids[0]);
    kw_csv_id(&csv, joint->ids[1]);
    kw_csv_text(&csv, kw_verdict_name(joint->continuity.verdict));
    kw_csv_real(&csv, station->distance);
    kw_csv_point(&csv, station->point);
    kw_csv_real(&csv, station->gap);
    kw_csv_real(&csv, station->angle);
    kw_csv_real(&csv, station->curvature);
    kw_csv_real(&csv, station->rate);
    kw_csv_end_row(&csv);
}

static void write_deviation(const cli_audit *report) {
    begin_row(report->call, DEVIATION_HEADER, NULL);
    for (size_t j = 0; j < report->joints.total && !kw_output_failed(report->call->out); j++) {
        kw_deviation *deviation = cli_deviation(report, j);
        const kw_station *station;
        for (size_t i = 0; deviation && (station = kw_deviation_station(deviation, i)); i++)
            station_row(report, j, station);
        kw_deviation_free(deviation);
    }
}

const cli_audit_writer CLI_DEVIATION_CSV = {write_deviation, NULL, false};
