#include "analysis/compare/compare.h"

#include "analysis/joints/joints.h"
#include "analysis/measure/measure.h"
#include "geom/base/options.h"

/* Of the first model's size: what survives the digits that CAD files are written with. */
static const double DEFAULT_TOLERANCE = 1e-6;

static kw_audit_stage *const JOINT_STAGES[] = {kw_find_joints, kw_measure_joints,
                                               kw_audit_curve_joints, NULL};

static bool measure(const kw_audit *audit, kw_compared_model *compared) {
    const kw_model *model = audit->model;
    kw_measure_options options = kw_measure_defaults();
    options.jobs = audit->options.jobs;
    kw_measures *measures = kw_measure_with(model, &options, audit->domains, NULL);
    if (!measures)
        return false;
    const kw_part_measures *whole = kw_measures_part(measures, 0);
    kw_box box;
    *compared = (kw_compared_model){
        .id = -1,
        .size = kw_measures_box(measures, &box.low, &box.high) ? kw_box_diagonal(box) : 0,
        .area = whole->area,
        .volume = whole->volume,
        .centroid = whole->centroid,
        .faces = model->facts.faces};
    kw_measures_free(measures);
    return true;
}

static bool add_part(kw_skin *skin, const kw_audit *audit, const kw_part *part,
                     kw_compared_model *compared) {
    for (size_t f = 0; f < part->faces.count; f++) {
        const kw_face_domain *found = kw_domains_get(audit->domains, part, f);
        if (!found)
            return false;
        if (found->failure)
            compared->unmeasured += part->placements;
        else if (!kw_skin_add(skin, (kw_member){.domain = &found->domain, .tag = f, .classes = 1}))
            return false;
    }
    for (size_t w = 0; w < part->wires.count; w++) {
        const kw_curve *curve = part->wires.items[w].curve;
        if (isfinite(kw_width(curve->range)) &&
            !kw_skin_add(skin, (kw_member){NULL, curve, curve->range, w, 1}))
            return false;
    }
    return true;
}

static bool set_scene(kw_scene *scene, const kw_audit *audit, kw_compared_model *compared) {
    const kw_model *model = audit->model;
    bool done = kw_scene_start(scene, model);
    for (size_t p = 0; done && p < model->parts.count; p++)
        done = model->parts.items[p]->placements == 0 ||
               add_part(&scene->skins[p], audit, model->parts.items[p], compared);
    return done && kw_scene_finish(scene, audit->options.jobs);
}

static kw_status compare(kw_comparison *comparison, kw_audit *const *audits,
                         const kw_compare_options *options, kw_error *error) {
    kw_scene scenes[2] = {{0}};
    bool done = true;
    for (int m = 0; done && m < 2; m++)
        done = measure(audits[m], &comparison->models[m]) &&
               set_scene(&scenes[m], audits[m], &comparison->models[m]);
    comparison->tolerance = options->tolerance > 0 ? options->tolerance
                                                   : DEFAULT_TOLERANCE * comparison->models[0].size;
    for (int m = 0; done && m < 2; m++)
        done = kw_compare_shape(comparison, scenes, m, options->jobs);
    bool empty = scenes[0].placed.count + scenes[1].placed.count == 0 &&
                 comparison->models[0].unmeasured + comparison->models[1].unmeasured == 0;
    kw_scene_free(&scenes[0]);
    kw_scene_free(&scenes[1]);
    if (done && empty)
        return KW_FAIL(error, KW_ERROR_GEOMETRY,
                       "%s: neither it nor %s has a face or a wire to compare",
                       audits[0]->model->facts.file, audits[1]->model->facts.file);
    return done && kw_compare_joints(comparison, audits, options->jobs) ? KW_OK
                                                                        : kw_out_of_memory(error);
}

kw_comparison *kw_compare_models(const kw_model *first, const kw_model *second,
                                 const kw_compare_options *options, kw_error *error) {
    kw_compare_options chosen = kw_compare_defaults();
    if (kw_options_overlay(&chosen, options, error) != KW_OK)
        return NULL;
    if (!(chosen.tolerance >= 0 && isfinite(chosen.tolerance))) {
        kw_error_set(error, KW_ERROR_ARGUMENT,
                     "the tolerance is %g; it must be finite and 0 or more", chosen.tolerance);
        return NULL;
    }
    kw_audit_options judged = kw_audit_defaults();
    if (kw_options_overlay(&judged, chosen.audit, error) != KW_OK)
        return NULL;
    judged.jobs = chosen.jobs;
    kw_audit *audits[2] = {kw_audit_run(first, &judged, JOINT_STAGES, error), NULL};
    if (audits[0])
        audits[1] = kw_audit_run(second, &audits[0]->options, JOINT_STAGES, error);
    kw_comparison *comparison = audits[1] ? calloc(1, sizeof *comparison) : NULL;
    if (audits[1] && !comparison)
        kw_out_of_memory(error);
    if (comparison && compare(comparison, audits, &chosen, error) != KW_OK) {
        kw_comparison_free(comparison);
        comparison = NULL;
    }
    kw_audit_free(audits[0]);
    kw_audit_free(audits[1]);
    return comparison;
}

void kw_comparison_free(kw_comparison *comparison) {
    if (!comparison)
        return;
    free(comparison->face_changes.items);
    free(comparison->joint_changes.items);
    free(comparison);
}

double kw_comparison_tolerance(const kw_comparison *comparison) {
    return comparison->tolerance;
}

bool kw_comparison_holds(const kw_comparison *comparison) {
    for (int m = 0; m < 2; m++)
        if (comparison->models[m].unmeasured > 0 ||
            !(comparison->models[m].deviation.value <= comparison->tolerance))
            return false;
    return true;
}

const kw_compared_model *kw_comparison_model(const kw_comparison *comparison, size_t index) {
    return index < 2 ? &comparison->models[index] : NULL;
}

size_t kw_comparison_face_change_count(const kw_comparison *comparison) {
    return comparison->face_changes.count;
}

const kw_face_change *kw_comparison_face_change(const kw_comparison *comparison, size_t index) {
    return index < comparison->face_changes.count ? &comparison->face_changes.items[index] : NULL;
}

size_t kw_comparison_joint_change_count(const kw_comparison *comparison) {
    return comparison->joint_changes.count;
}

const kw_joint_change *kw_comparison_joint_change(const kw_comparison *comparison, size_t index) {
    return index < comparison->joint_changes.count ? &comparison->joint_changes.items[index] : NULL;
}
