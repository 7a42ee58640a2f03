#include "tools/report/audit.h"

static void order_json(kw_json *json, const char *key, int order) {
    if (order == KW_ORDER_UNKNOWN)
        kw_json_null(json, key);
    else
        kw_json_integer(json, key, order);
}

static void tolerances_json(kw_json *json, const kw_audit_options *options) {
    kw_json_object(json, "tolerances");
    kw_json_real(json, "gap", options->gap);
    kw_json_real(json, "angle", options->angle);
    kw_json_real(json, "crease", options->crease);
    kw_json_real(json, "curvature_share", options->curvature_share);
    kw_json_real(json, "curvature_floor", options->curvature_floor);
    kw_json_real(json, "rate_share", options->rate_share);
    kw_json_real(json, "rate_floor", options->rate_floor);
    kw_json_real(json, "join_distance", options->join_distance);
    kw_json_end(json);
}

static void tally_json(kw_json *json, const cli_tally *tally) {
    kw_json_count(json, "total", tally->total);
    for (int verdict = 0; verdict < CLI_VERDICTS; verdict++)
        kw_json_count(json, kw_verdict_name((kw_verdict)verdict), tally->verdicts[verdict]);
    kw_json_count(json, "g1", tally->smooth[1]);
    kw_json_count(json, "g2", tally->smooth[2]);
    kw_json_count(json, "g3", tally->smooth[3]);
    kw_json_count(json, "failing", tally->failing);
    kw_json_real(json, "largest_gap", tally->gap);
    kw_json_real(json, "largest_kink", tally->kink);
}

static void summary_json(kw_json *json, const cli_audit *report) {
    kw_json_object(json, "summary");
    kw_json_count(json, "faces", kw_model_describe(report->model)->faces);
    kw_json_id(json, "required", report->required);
    if (report->required == CLI_NOTHING_REQUIRED)
        kw_json_null(json, "holds");
    else
        kw_json_bool(json, "holds", report->holds && report->complete);
    kw_json_object(json, "joints");
    tally_json(json, &report->joints);
    kw_json_count(json, "flipped", report->flipped);
    kw_json_end(json);
    kw_json_object(json, "knots");
    tally_json(json, &report->knots);
    kw_json_count(json, "unused", report->knots.unused);
    kw_json_end(json);
    kw_json_object(json, "free_edges");
    kw_json_count(json, "total", kw_audit_free_edge_count(report->audit));
    kw_json_count(json, "in_solid", report->open_edges);
    kw_json_real(json, "length", report->free_length);
    kw_json_end(json);
    kw_json_end(json);
}

static void continuity_json(kw_json *json, const kw_continuity *continuity) {
    kw_json_text(json, "verdict", kw_verdict_name(continuity->verdict));
    order_json(json, "g", continuity->g);
    kw_json_real(json, "gap", continuity->gap.value);
    kw_json_real(json, "angle", continuity->angle.value);
    kw_json_real(json, "angle_min", continuity->angle_min);
    kw_json_real(json, "curvature", continuity->curvature.value);
    kw_json_real(json, "rate", continuity->rate.value);
    kw_json_text(json, "reason", continuity->reason);
}

static void part_json(kw_json *json, const cli_audit *report, size_t part, bool hidden) {
    kw_json_count(json, "part", part);
    kw_json_text(json, "part_name", kw_audit_part_name(report->audit, part));
    kw_json_bool(json, "hidden", hidden);
}

static void knot_json(kw_json *json, const cli_audit *report, const kw_knot *knot) {
    kw_json_object(json, NULL);
    kw_json_id(json, "id", knot->id);
    kw_json_text(json, "kind", cli_kind_name(knot->directions));
    kw_json_text(json, "direction", cli_knot_direction(knot));
    kw_json_real(json, "t", knot->t);
    kw_json_integer(json, "degree", knot->degree);
    kw_json_integer(json, "multiplicity", knot->multiplicity);
    kw_json_integer(json, "guaranteed", knot->guaranteed);
    order_json(json, "c", knot->c);
    continuity_json(json, &knot->continuity);
    kw_json_point(json, "point", knot->point);
    kw_json_bool(json, "seam", knot->seam);
    kw_json_bool(json, "used", knot->used);
    part_json(json, report, knot->part, knot->hidden);
    kw_json_end(json);
}

static void stations_json(kw_json *json, const cli_audit *report, size_t joint) {
    kw_deviation *deviation = cli_deviation(report, joint);
    kw_json_array(json, "stations");
    const kw_station *station;
    for (size_t i = 0; deviation && (station = kw_deviation_station(deviation, i)); i++) {
        kw_json_object(json, NULL);
        kw_json_real(json, "distance", station->distance);
        kw_json_point(json, "point", station->point);
        kw_json_real(json, "gap", station->gap);
        kw_json_real(json, "angle", station->angle);
        kw_json_real(json, "curvature", station->curvature);
        kw_json_real(json, "rate", station->rate);
        kw_json_end(json);
    }
    kw_json_end(json);
    kw_deviation_free(deviation);
}

static void joint_json(kw_json *json, const cli_audit *report, size_t index) {
    const kw_joint *joint = kw_audit_joint(report->audit, index);
    kw_json_object(json, NULL);
    kw_json_tuple(json, "faces");
    kw_json_integer(json, NULL, joint->ids[0]);
    kw_json_integer(json, NULL, joint->ids[1]);
    kw_json_end(json);
    kw_json_text(json, "kind", cli_joint_kind_name(joint->kind));
    kw_json_id(json, "edge", joint->edge);
    kw_json_real(json, "length", joint->length);
    continuity_json(json, &joint->continuity);
    kw_json_object(json, "worst");
    kw_json_point(json, "gap", joint->continuity.gap.point);
    kw_json_point(json, "angle", joint->continuity.angle.point);
    kw_json_point(json, "curvature", joint->continuity.curvature.point);
    kw_json_point(json, "rate", joint->continuity.rate.point);
    kw_json_end(json);
    kw_json_bool(json, "flipped", joint->flipped);
    part_json(json, report, joint->part, joint->hidden);
    if (report->deviation)
        stations_json(json, report, index);
    kw_json_end(json);
}

static void free_edge_json(kw_json *json, const cli_audit *report, const kw_free_edge *edge) {
    kw_json_object(json, NULL);
    kw_json_id(json, "face", edge->face);
    kw_json_id(json, "edge", edge->edge);
    kw_json_real(json, "length", edge->length);
    kw_json_point(json, "start", edge->start);
    kw_json_point(json, "point", edge->middle);
    kw_json_point(json, "end", edge->end);
    kw_json_bool(json, "in_solid", edge->in_solid);
    part_json(json, report, edge->part, edge->hidden);
    kw_json_end(json);
}

static void jacobian_json(kw_json *json, const cli_audit *report, const kw_jacobian_fault *fault) {
    kw_json_object(json, NULL);
    kw_json_id(json, "id", fault->id);
    kw_json_text(json, "kind", cli_jacobian_kind_name(fault->kind));
    kw_json_real(json, "least", fault->least);
    kw_json_real(json, "most", fault->most);
    kw_json_reals(json, "at", fault->at, KW_COUNT_OF(fault->at));
    kw_json_point(json, "point", fault->point);
    part_json(json, report, fault->part, false);
    kw_json_end(json);
}

void cli_audit_json_body(kw_json *json, const cli_audit *report) {
    const kw_audit *audit = report->audit;
    kw_json_text(json, "format", cli_format_name(kw_model_describe(report->model)->format));
    tolerances_json(json, kw_audit_tolerances(audit));
    summary_json(json, report);
    cli_json_notes(json, "skipped", cli_model_notes(report->model), KW_NOTE_SKIPPED);
    cli_json_notes(json, "warnings", cli_model_notes(report->model), KW_NOTE_WARNING);
    cli_json_notes(json, "unmeasured", report->unaudited, KW_NOTE_SKIPPED);
    kw_json_array(json, "knots");
    for (size_t i = 0; i < kw_audit_knot_count(audit); i++)
        knot_json(json, report, kw_audit_knot(audit, i));
    kw_json_end(json);
    kw_json_array(json, "joints");
    for (size_t i = 0; i < kw_audit_joint_count(audit); i++)
        joint_json(json, report, i);
    kw_json_end(json);
    kw_json_array(json, "free_edges");
    for (size_t i = 0; i < kw_audit_free_edge_count(audit); i++)
        free_edge_json(json, report, kw_audit_free_edge(audit, i));
    kw_json_end(json);
    kw_json_array(json, "jacobians");
    for (size_t i = 0; i < kw_audit_jacobian_fault_count(audit); i++)
        jacobian_json(json, report, kw_audit_jacobian_fault(audit, i));
    kw_json_end(json);
}

static void write_json(const cli_audit *report) {
    kw_json json =
        cli_json_begin(report->call, kw_model_describe(report->model)->file, report->complete);
    cli_audit_json_body(&json, report);
    kw_json_end(&json);
}

const cli_audit_writer CLI_AUDIT_JSON = {write_json, cli_json_failure, false};
