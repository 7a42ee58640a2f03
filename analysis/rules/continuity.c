/* The rules that read the audit: knots, joints, free edges and Jacobians. */
#include "analysis/continuity/tally.h"
#include "analysis/rules/inspect.h"

/* An angle whose least is this share of its largest is steady. */
static const double STEADY = 0.9;
/* In degrees, less a little for rounding: the usual least draft. */
static const double LEAST_DRAFT = 0.99;

typedef struct rule_set {
    kw_rule_id gap, kink, curvature;
} rule_set;

/* A gap and a kink at one place are two findings, so that a baseline which accepts the one does not
 * hide the other. */
static bool report_continuity(kw_inspector *inspector, rule_set rules, kw_subject subject,
                              const kw_continuity *c) {
    if (c->verdict == KW_VERDICT_UNKNOWN) {
        subject.detail = c->reason;
        return kw_report(inspector, KW_RULE_UNMEASURED, subject, NAN, c->gap.point);
    }
    bool apart = kw_report(inspector, rules.gap, subject, c->gap.value, c->gap.point);
    bool kinked = rules.kink != KW_RULES &&
                  !kw_is_crease(c->angle.value, &inspector->audit->options) &&
                  kw_report(inspector, rules.kink, subject, c->angle.value, c->angle.point);
    return apart || kinked ||
           (rules.curvature != KW_RULES && c->g == 1 &&
            kw_report(inspector, rules.curvature, subject, c->curvature.value, c->curvature.point));
}

static kw_subject subject_of(const kw_knot *knot) {
    return (kw_subject){
        kw_spline_kind(knot->directions), {knot->id, -1}, knot->part, knot->hidden, NULL};
}

static void inspect_knot(kw_inspector *inspector, const kw_knot *knot) {
    /* Inside a volume, a kink is one of parameters and not of shape. */
    static const rule_set RULES[] = {{KW_RULE_KNOT_GAP, KW_RULE_CURVE_KINK, KW_RULE_KNOT_CURVATURE},
                                     {KW_RULE_KNOT_GAP, KW_RULE_KNOT_KINK, KW_RULE_KNOT_CURVATURE},
                                     {KW_RULE_KNOT_GAP, KW_RULES, KW_RULES}};
    const kw_continuity *c = &knot->continuity;
    kw_subject subject = subject_of(knot);
    subject.detail = knot->seam ? "at its seam" : NULL;
    /* A sharp seam is an edge of its face, such as the trailing edge of a wing. */
    if (!report_continuity(inspector, RULES[knot->directions - 1], subject, c) &&
        knot->directions < 3 && !knot->seam &&
        kw_is_crease(c->angle.value, &inspector->audit->options))
        kw_report(inspector, knot->directions == 1 ? KW_RULE_CURVE_CORNER : KW_RULE_KNOT_CREASE,
                  subject, c->angle.value, c->angle.point);
}

/* A knot changes nothing if the pieces either side of it agree in every derivative. On a surface
 * that is known only where a face covers it. */
static size_t inspect_spline_knots(kw_inspector *inspector, size_t first) {
    const kw_knot *knots = inspector->audit->knots.items, *removable = NULL;
    size_t end = first, count = 0;
    for (; end < inspector->audit->knots.count && knots[end].id == knots[first].id &&
           knots[end].part == knots[first].part;
         end++) {
        const kw_knot *knot = &knots[end];
        if (knot->used)
            inspect_knot(inspector, knot);
        if (knot->used && !knot->seam && knot->c == knot->degree && count++ == 0)
            removable = knot;
    }
    if (removable)
        kw_report(inspector, KW_RULE_REMOVABLE_KNOTS, subject_of(removable), (double)count,
                  removable->continuity.gap.point);
    return end;
}

static void inspect_jacobian(kw_inspector *inspector, const kw_jacobian_fault *fault) {
    kw_subject subject = {"volume", {fault->id, -1}, fault->part, false, NULL};
    if (fault->kind == KW_JACOBIAN_FOLDED) {
        double ratio = -fault->least / fault->most;
        kw_report(inspector, KW_RULE_FOLDED_VOLUME, subject, kw_min(ratio, 1 / ratio),
                  fault->point);
    } else {
        subject.detail = fault->kind == KW_JACOBIAN_VANISHES ? "it vanishes" : "it is left-handed";
        kw_report(inspector, KW_RULE_BAD_JACOBIAN, subject, NAN, fault->point);
    }
}

void kw_inspect_knots(kw_inspector *inspector) {
    const kw_audit *audit = inspector->audit;
    for (size_t first = 0; first < audit->knots.count;)
        first = inspect_spline_knots(inspector, first);
    for (size_t i = 0; i < audit->jacobian_faults.count; i++)
        inspect_jacobian(inspector, &audit->jacobian_faults.items[i]);
}

static kw_vec3 middle_of(const kw_border *border) {
    return kw_curve_point(border->curve, kw_mix(border->stretch.from, border->stretch.to, 0.5));
}

/* Loose faces are turned any way, and where three meet no orientation can be consistent. */
static void inspect_shell_joint(kw_inspector *inspector, const kw_joint_record *record,
                                kw_subject subject) {
    const kw_joint *joint = &record->joint;
    const kw_peak *angle = &joint->continuity.angle;
    if (record->crowded) {
        kw_report(inspector, KW_RULE_NON_MANIFOLD_EDGE, subject, joint->length,
                  middle_of(record->borders));
        return;
    }
    if ((record->shared || record->in_one_shell) && joint->flipped)
        kw_report(inspector, KW_RULE_INCONSISTENT_ORIENTATION, subject, joint->length,
                  middle_of(record->borders));
    kw_report(inspector, KW_RULE_KNIFE_EDGE, subject, 180 - angle->value, angle->point);
}

/* A fit that misses its tangent misses by a varying angle. A steady one comes from dimensions: it
 * must between two exact surfaces, and it does between any two once it is as large as a draft. */
static bool looks_designed(const kw_joint_record *record) {
    const kw_continuity *c = &record->joint.continuity;
    return record->joint.kind == KW_JOINT_FACES && c->angle_min >= STEADY * c->angle.value &&
           (c->angle_min >= LEAST_DRAFT ||
            (kw_surface_is_analytic(record->borders[0].face->surface) &&
             kw_surface_is_analytic(record->borders[1].face->surface)));
}

void kw_inspect_joints(kw_inspector *inspector) {
    static const struct {
        const char *kind;
        rule_set rules;
    } KINDS[] = {
        [KW_JOINT_FACES] = {"face",
                            {KW_RULE_JOINT_GAP, KW_RULE_JOINT_KINK, KW_RULE_JOINT_CURVATURE}},
        [KW_JOINT_CURVES] = {"curve",
                             {KW_RULE_JOINT_GAP, KW_RULE_CURVE_KINK, KW_RULE_JOINT_CURVATURE}},
        [KW_JOINT_VOLUMES] = {"volume", {KW_RULE_JOINT_GAP, KW_RULES, KW_RULES}}};
    const kw_audit *audit = inspector->audit;
    for (size_t i = 0; i < audit->joints.count; i++) {
        const kw_joint *joint = &audit->joints.items[i].joint;
        kw_subject subject = {KINDS[joint->kind].kind,
                              {joint->ids[0], joint->ids[1]},
                              joint->part,
                              joint->hidden,
                              NULL};
        rule_set rules = KINDS[joint->kind].rules;
        rules.kink = looks_designed(&audit->joints.items[i]) ? KW_RULE_SHALLOW_EDGE : rules.kink;
        report_continuity(inspector, rules, subject, &joint->continuity);
        if (joint->kind == KW_JOINT_FACES)
            inspect_shell_joint(inspector, &audit->joints.items[i], subject);
    }
    for (size_t i = 0; i < audit->free_edges.count; i++) {
        const kw_free_edge *edge = &audit->free_edges.items[i].edge;
        kw_report(inspector, edge->in_solid ? KW_RULE_OPEN_SOLID : KW_RULE_FREE_EDGE,
                  (kw_subject){"face", {edge->face, -1}, edge->part, edge->hidden, NULL},
                  edge->length, edge->middle);
    }
}
