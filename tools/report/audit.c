/* What all reports of an audit share. */
#include "tools/report/audit.h"

#include "geom/model/model.h"

static const kw_note *audit_note(const void *audit, size_t index) {
    return kw_audit_note(audit, index);
}

cli_notes cli_audit_notes(const kw_audit *audit) {
    return (cli_notes){audit, audit_note};
}

static void count(cli_tally *tally, const kw_continuity *continuity, bool fails) {
    tally->verdicts[continuity->verdict]++;
    if (continuity->verdict == KW_VERDICT_SMOOTH && continuity->g >= 0)
        tally->smooth[continuity->g]++;
    tally->failing += fails;
    tally->gap = fmax(tally->gap, continuity->gap.value);
    if (continuity->verdict == KW_VERDICT_KINK)
        tally->kink = fmax(tally->kink, continuity->angle.value);
}

void cli_audit_sum_up(cli_audit *report) {
    const kw_audit *audit = report->audit;
    int required = report->required;
    report->knots = (cli_tally){.total = kw_audit_knot_count(audit), .gap = NAN, .kink = NAN};
    report->joints = (cli_tally){.total = kw_audit_joint_count(audit), .gap = NAN, .kink = NAN};
    const kw_knot *knot;
    for (size_t i = 0; (knot = kw_audit_knot(audit, i)); i++) {
        if (knot->used)
            count(&report->knots, &knot->continuity,
                  required >= 0 && kw_knot_fails(knot, required));
        else
            report->knots.unused++;
    }
    const kw_joint *joint;
    for (size_t i = 0; (joint = kw_audit_joint(audit, i)); i++) {
        count(&report->joints, &joint->continuity,
              required >= 0 && kw_joint_fails(joint, required));
        report->flipped += joint->flipped;
    }
    const kw_free_edge *edge;
    for (size_t i = 0; (edge = kw_audit_free_edge(audit, i)); i++) {
        report->open_edges += edge->in_solid;
        report->free_length += isfinite(edge->length) ? edge->length : 0;
    }
    const kw_jacobian_fault *fault;
    for (size_t i = 0; (fault = kw_audit_jacobian_fault(audit, i)); i++)
        report->jacobians[fault->kind]++;
    report->unaudited = cli_audit_notes(audit);
    report->empty = cli_model_is_empty(report->model);
    report->complete = report->model->facts.complete && !report->empty &&
                       cli_count_notes(report->unaudited, KW_NOTE_SKIPPED) == 0 &&
                       report->knots.verdicts[KW_VERDICT_UNKNOWN] == 0 &&
                       report->joints.verdicts[KW_VERDICT_UNKNOWN] == 0;
    report->holds =
        required < 0 ||
        report->knots.failing + report->joints.failing + cli_inverted_volumes(report) == 0;
}

const char *cli_joint_kind_name(kw_joint_kind kind) {
    return kind == KW_JOINT_FACES ? "faces" : kind == KW_JOINT_CURVES ? "curves" : "volumes";
}

const char *cli_jacobian_kind_name(kw_jacobian_kind kind) {
    return kind == KW_JACOBIAN_VANISHES ? "vanishes"
           : kind == KW_JACOBIAN_FOLDED ? "folded"
                                        : "left-handed";
}

const kw_peak *cli_deciding_peak(const kw_continuity *continuity) {
    const kw_peak *by_order[] = {&continuity->angle, &continuity->curvature, &continuity->rate,
                                 &continuity->rate};
    return continuity->g < 0 ? &continuity->gap : by_order[continuity->g];
}

kw_deviation *cli_deviation(const cli_audit *report, size_t joint) {
    kw_error error;
    kw_deviation *deviation = kw_audit_deviation(report->audit, joint, &error);
    if (!deviation)
        kw_output_fail(report->call->out, error.status, "%s: %s", report->model->facts.file,
                       error.message);
    return deviation;
}
