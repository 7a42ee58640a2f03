/* Lists the knots and joints of a CAD file that are not tangent: audit FILE */
#include <knotwise/knotwise.h>
#include <stdio.h>

int main(int argc, char **argv) {
    kw_error error;
    kw_model *model = kw_read_file(argc > 1 ? argv[1] : "-", NULL, &error);
    kw_audit *audit = model ? kw_audit_model(model, NULL, &error) : NULL;
    if (!audit || !kw_model_describe(model)->complete || kw_audit_note_count(audit) > 0)
        fprintf(stderr, "%s\n", audit ? "some geometry was not measured" : error.message);
    for (size_t i = 0; audit && i < kw_audit_knot_count(audit); i++) {
        const kw_knot *knot = kw_audit_knot(audit, i);
        if (kw_knot_fails(knot, 1))
            printf("%s in spline %lld at %c = %g\n", kw_verdict_name(knot->continuity.verdict),
                   (long long)knot->id, "uvw"[knot->direction], knot -> t);
    }
    for (size_t i = 0; audit && i < kw_audit_joint_count(audit); i++) {
        const kw_joint *joint = kw_audit_joint(audit, i);
        if (kw_joint_fails(joint, 1))
            printf("%s between %lld and %lld: %.3g mm, %.3g degrees\n",
                   kw_verdict_name(joint->continuity.verdict), (long long)joint->ids[0],
                   (long long)joint->ids[1], joint->continuity.gap.value,
                   joint->continuity.angle.value);
    }
    int status = audit ? 0 : 1;
    kw_audit_free(audit);
    kw_model_free(model);
    return status;
}
