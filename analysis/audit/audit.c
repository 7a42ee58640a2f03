/* Checks the options, runs the stages and hands out the results. */
#include "analysis/audit/audit.h"

#include "analysis/joints/joints.h"
#include "analysis/knots/knots.h"
#include "analysis/volumes/volumes.h"
#include "geom/base/options.h"

static kw_audit_stage *const STAGES[] = {
    kw_find_joints, kw_measure_joints,      kw_audit_curve_joints,
    kw_audit_knots, kw_audit_volume_joints, kw_audit_jacobians,
    NULL,
};

static kw_status check_options(const kw_audit_options *options, kw_error *error) {
    const struct {
        const char *name;
        double value;
    } limits[] = {{"gap tolerance", options->gap},
                  {"angle tolerance", options->angle},
                  {"crease angle", options->crease},
                  {"curvature share", options->curvature_share},
                  {"curvature floor", options->curvature_floor},
                  {"rate share", options->rate_share},
                  {"rate floor", options->rate_floor},
                  {"join distance", options->join_distance}};
    for (size_t i = 0; i < KW_COUNT_OF(limits); i++)
        if (!(limits[i].value >= 0 && isfinite(limits[i].value)))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "the %s is %g; it must be finite and 0 or more", limits[i].name,
                           limits[i].value);
    return KW_OK;
}

kw_audit *kw_audit_model(const kw_model *model, const kw_audit_options *options, kw_error *error) {
    return kw_audit_run(model, options, STAGES, error);
}

kw_audit *kw_audit_run(const kw_model *model, const kw_audit_options *options,
                       kw_audit_stage *const *stages, kw_error *error) {
    kw_audit_options chosen = kw_audit_defaults();
    if (kw_options_overlay(&chosen, options, error) != KW_OK ||
        check_options(&chosen, error) != KW_OK)
        return NULL;
    kw_audit *audit = calloc(1, sizeof *audit);
    if (audit)
        *audit = (kw_audit){.model = model, .options = chosen, .domains = kw_domains_create(model)};
    bool done = audit && audit->domains;
    for (kw_audit_stage *const *stage = stages; done && *stage; stage++)
        done = (*stage)(audit);
    if (done)
        return audit;
    kw_audit_free(audit);
    kw_out_of_memory(error);
    return NULL;
}

void kw_audit_free(kw_audit *audit) {
    if (!audit)
        return;
    free(audit->knots.items);
    free(audit->joints.items);
    free(audit->free_edges.items);
    free(audit->seams.items);
    free(audit->jacobian_faults.items);
    free(audit->notes.items);
    kw_domains_free(audit->domains);
    kw_arena_free(&audit->arena);
    free(audit);
}

bool kw_is_volume_face(const kw_part *part, size_t face) {
    size_t low = 0, high = part->volumes.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const kw_solid *solid = &part->solids.items[part->volumes.items[middle].solid];
        const kw_shell *shell = &part->shells.items[solid->first_shell];
        if (face < shell->first_face)
            high = middle;
        else if (face >= shell->first_face + shell->face_count)
            low = middle + 1;
        else
            return true;
    }
    return false;
}

const kw_audit_options *kw_audit_tolerances(const kw_audit *audit) {
    return &audit->options;
}

size_t kw_audit_knot_count(const kw_audit *audit) {
    return audit->knots.count;
}

const kw_knot *kw_audit_knot(const kw_audit *audit, size_t index) {
    return index < audit->knots.count ? &audit->knots.items[index] : NULL;
}

size_t kw_audit_joint_count(const kw_audit *audit) {
    return audit->joints.count;
}

const kw_joint *kw_audit_joint(const kw_audit *audit, size_t index) {
    return index < audit->joints.count ? &audit->joints.items[index].joint : NULL;
}

size_t kw_audit_free_edge_count(const kw_audit *audit) {
    return audit->free_edges.count;
}

const kw_free_edge *kw_audit_free_edge(const kw_audit *audit, size_t index) {
    return index < audit->free_edges.count ? &audit->free_edges.items[index].edge : NULL;
}

size_t kw_audit_jacobian_fault_count(const kw_audit *audit) {
    return audit->jacobian_faults.count;
}

const kw_jacobian_fault *kw_audit_jacobian_fault(const kw_audit *audit, size_t index) {
    return index < audit->jacobian_faults.count ? &audit->jacobian_faults.items[index] : NULL;
}

size_t kw_audit_note_count(const kw_audit *audit) {
    return audit->notes.count;
}

const kw_note *kw_audit_note(const kw_audit *audit, size_t index) {
    return index < audit->notes.count ? &audit->notes.items[index] : NULL;
}

const char *kw_audit_part_name(const kw_audit *audit, size_t part) {
    const kw_model *model = audit->model;
    const char *name = part < model->parts.count ? model->parts.items[part]->label.name : NULL;
    return name ? name : "";
}

static bool falls_short(const kw_continuity *continuity, int required) {
    return continuity->verdict == KW_VERDICT_UNKNOWN || continuity->g < required;
}

bool kw_knot_fails(const kw_knot *knot, int required) {
    return knot->used && falls_short(&knot->continuity, required);
}

bool kw_joint_fails(const kw_joint *joint, int required) {
    kw_verdict verdict = joint->continuity.verdict;
    return verdict != KW_VERDICT_SHARP && verdict != KW_VERDICT_FADING &&
           falls_short(&joint->continuity, required);
}

const char *kw_verdict_name(kw_verdict verdict) {
    static const char *const NAMES[] = {"smooth", "sharp", "fading", "kink", "gap", "unknown"};
    return NAMES[(size_t)verdict < KW_COUNT_OF(NAMES) ? verdict : KW_VERDICT_UNKNOWN];
}
