#include "tests/support/stages.h"

#include <knotwise/check.h>
#include <knotwise/compare.h>
#include <knotwise/measure.h>
#include <knotwise/mesh.h>
#include <knotwise/sew.h>

#include "analysis/audit/trace.h"
#include "analysis/edit/edit.h"
#include "io/target.h"

enum { PLOTTED_JOINTS = 4, ORDER = 2, MOST_PARTIALS = 10, MOST_DIMENSIONS = 8 };

uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return digest;
}

static void take_reals(trial *t, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        unsigned char bytes[sizeof(double)] = "NaN";
        if (!isnan(values[i]))
            memcpy(bytes, &values[i], sizeof bytes);
        t->digest = digest_bytes(t->digest, bytes, sizeof bytes);
    }
}

#define TAKE(t, ...) take_reals(t, (double[]){__VA_ARGS__}, KW_COUNT_OF(((double[]){__VA_ARGS__})))

static void take_text(trial *t, const char *text) {
    t->digest = text ? digest_bytes(t->digest, text, strlen(text) + 1) : t->digest;
}

static void take_point(trial *t, kw_vec3 point) {
    TAKE(t, point.x, point.y, point.z);
}

static void take_peak(trial *t, kw_peak peak) {
    TAKE(t, peak.value);
    take_point(t, peak.point);
}

static void take_note(trial *t, const kw_note *note) {
    TAKE(t, note->kind, (double)note->line, (double)note->id, (double)note->count);
    take_text(t, note->file);
    take_text(t, note->type);
    take_text(t, note->message);
}

static void take_changes(trial *t, kw_changes *changes) {
    const kw_change *change;
    for (size_t i = 0; t->error.status == KW_OK && (change = kw_changes_item(changes, i)); i++) {
        TAKE(t, change->kind, (double)change->id, change->error, (double)change->count);
        take_text(t, change->message);
    }
    kw_changes_clear(changes);
}

static void take_entity(trial *t, const kw_entity *entity) {
    double at[KW_MAX_DIRECTIONS], partials[MOST_PARTIALS * MOST_DIMENSIONS] = {0};
    for (int d = 0; d < kw_entity_directions(entity); d++) {
        kw_interval range = kw_entity_range(entity, d);
        at[d] = isfinite(range.high - range.low) ? 0.625 * range.low + 0.375 * range.high : 0.375;
    }
    take_text(t, kw_entity_type(entity));
    take_text(t, kw_entity_name(entity));
    kw_error error = {0};
    if (kw_entity_dimension(entity) <= MOST_DIMENSIONS &&
        kw_entity_eval(entity, at, NULL, ORDER, partials, &error) == KW_ERROR_MEMORY)
        t->error = error;
    take_reals(t, partials, KW_COUNT_OF(partials));
}

static void take_model(trial *t, const kw_model *model) {
    take_text(t, model->facts.system);
    take_text(t, model->facts.schema);
    TAKE(t, model->facts.unit_mm, model->facts.complete, (double)model->facts.faces,
         (double)model->facts.solids);
    for (size_t i = 0; i < model->notes.count; i++)
        take_note(t, &model->notes.items[i]);
    for (size_t i = 0; i < model->entities.count; i++)
        take_entity(t, &model->entities.items[i]);
    for (size_t p = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        take_text(t, part->label.name);
        TAKE(t, (double)part->shells.count, (double)part->wires.count, (double)part->placements);
        for (size_t f = 0; f < part->faces.count; f++) {
            const kw_face *face = &part->faces.items[f];
            take_text(t, face->label.name);
            TAKE(t, (double)face->id, face->reversed, face->label.coloured, face->label.hidden);
            for (size_t l = 0; l < face->loop_count; l++)
                TAKE(t, (double)face->loops[l].coedge_count);
        }
    }
}

static void describe(trial *t, const char *name) {
    (void)name;
    take_model(t, t->model);
}

static void take_continuity(trial *t, const kw_continuity *continuity) {
    TAKE(t, continuity->verdict, continuity->g, continuity->angle_min);
    take_text(t, continuity->reason);
    take_peak(t, continuity->gap);
    take_peak(t, continuity->angle);
    take_peak(t, continuity->curvature);
    take_peak(t, continuity->rate);
}

static void take_deviation(trial *t, const kw_audit *audit, size_t joint) {
    kw_deviation *deviation = kw_audit_deviation(audit, joint, &t->error);
    const kw_station *at;
    for (size_t i = 0; deviation && (at = kw_deviation_station(deviation, i)); i++)
        TAKE(t, at->distance, at->gap, at->angle, at->curvature, at->rate);
    kw_deviation_free(deviation);
}

static bool take_line(void *context, size_t knot, const kw_part *part, size_t face,
                      const kw_polyline *line) {
    (void)knot, (void)part, (void)face;
    for (size_t i = 0; i < line->count; i++)
        take_point(context, line->items[i]);
    return true;
}

static void audit(trial *t, const char *name) {
    kw_audit_options options = kw_audit_defaults();
    options.jobs = t->jobs;
    kw_audit *found = kw_audit_model(t->model, &options, &t->error);
    if (!found)
        return;
    const kw_knot *knot;
    for (size_t i = 0; (knot = kw_audit_knot(found, i)); i++) {
        TAKE(t, (double)knot->id, knot->t, knot->c, knot->used);
        take_continuity(t, &knot->continuity);
    }
    const kw_joint *joint;
    for (size_t i = 0; (joint = kw_audit_joint(found, i)); i++) {
        TAKE(t, (double)joint->ids[0], (double)joint->ids[1], joint->length, joint->flipped);
        take_continuity(t, &joint->continuity);
    }
    const kw_free_edge *edge;
    for (size_t i = 0; (edge = kw_audit_free_edge(found, i)); i++)
        take_peak(t, (kw_peak){edge->length, edge->middle});
    const kw_jacobian_fault *fault;
    for (size_t i = 0; (fault = kw_audit_jacobian_fault(found, i)); i++)
        take_peak(t, (kw_peak){fault->least, fault->point});
    for (size_t i = 0; i < kw_audit_note_count(found); i++)
        take_note(t, kw_audit_note(found, i));
    if (strcmp(name, "plots") == 0) {
        for (size_t i = 0; i < kw_audit_joint_count(found) && i < PLOTTED_JOINTS; i++)
            take_deviation(t, found, i);
        if (!kw_trace_knot_lines(found, 0.1, NULL, take_line, t))
            kw_out_of_memory(&t->error);
    }
    kw_audit_free(found);
}

static void check(trial *t, const char *name) {
    (void)name;
    kw_profile *profile = kw_profile_create("class-a", &t->error);
    for (size_t i = 0; profile && i < kw_rule_count(); i++)
        kw_profile_set_severity(profile, kw_rule_at(i)->name, KW_SEVERITY_ERROR, &t->error);
    kw_check_options options = kw_check_defaults();
    options.jobs = t->jobs;
    kw_check *found = profile ? kw_check_model(t->model, profile, &options, &t->error) : NULL;
    const kw_finding *finding;
    for (size_t i = 0; found && (finding = kw_check_finding(found, i)); i++) {
        take_text(t, finding->rule->name);
        take_text(t, finding->part_name);
        take_text(t, finding->detail);
        take_peak(t, (kw_peak){finding->value, finding->point});
    }
    kw_check_free(found);
    kw_profile_free(profile);
}

static void measure(trial *t, const char *name) {
    (void)name;
    kw_measure_options options = kw_measure_defaults();
    options.jobs = t->jobs;
    kw_measures *measures = kw_measure_model(t->model, &options, &t->error);
    if (!measures)
        return;
    const kw_part_measures *part;
    for (size_t i = 0; (part = kw_measures_part(measures, i)); i++) {
        TAKE(t, part->area, part->volume, part->stated_area, part->stated_volume);
        take_point(t, part->centroid);
    }
    kw_vec3 low, high;
    if (kw_measures_box(measures, &low, &high))
        TAKE(t, low.x, low.y, low.z, high.x, high.y, high.z);
    for (size_t i = 0; i < kw_measures_note_count(measures); i++)
        take_note(t, kw_measures_note(measures, i));
    kw_measures_free(measures);
}

static void compare(trial *t, const char *name) {
    (void)name;
    kw_compare_options options = kw_compare_defaults();
    options.jobs = t->jobs;
    kw_comparison *comparison = kw_compare_models(t->model, t->model, &options, &t->error);
    for (size_t i = 0; comparison && i < 2; i++) {
        const kw_compared_model *side = kw_comparison_model(comparison, i);
        take_peak(t, side->deviation);
        TAKE(t, side->size, side->area, side->volume, (double)side->unmeasured,
             (double)kw_comparison_face_change_count(comparison),
             (double)kw_comparison_joint_change_count(comparison));
    }
    kw_comparison_free(comparison);
}

static void take_written(trial *t, const kw_model *model, const kw_mesh *mesh, const char *name) {
    kw_write_options options = kw_write_defaults();
    options.time = 0;
    options.allow_partial = true;
    options.iges_faces = strcmp(name, "faces.igs") == 0;
    options.ascii = strncmp(name, "text.", 5) == 0;
    kw_output out;
    kw_changes changes = {0};
    kw_output_to_memory(&out);
    if (kw_write_stream(&out, name, model, mesh, &options, &changes, &t->error) == KW_OK)
        t->digest = digest_bytes(t->digest, out.bytes, out.size);
    kw_output_discard(&out);
    take_changes(t, &changes);
}

static void write_model(trial *t, const char *name) {
    take_written(t, t->model, NULL, name);
}

static void sew(trial *t, const char *name) {
    kw_sew_options options = kw_sew_defaults();
    options.jobs = t->jobs;
    kw_model *sewn = kw_sew(t->model, &options, &t->error);
    if (sewn)
        take_model(t, sewn);
    if (sewn && kw_writer_for(name))
        take_written(t, sewn, NULL, name);
    kw_model_free(sewn);
}

static void edit_with(trial *t, kw_edits edits) {
    kw_edited edited;
    kw_changes changes = {0};
    edits.jobs = t->jobs;
    if (kw_edit_model(t->model, &edits, &edited, &changes, &t->error) == KW_OK)
        take_written(t, edited.model, NULL, "edited.igs");
    take_changes(t, &changes);
    kw_edited_free(&edited);
}

static void split(trial *t, const char *name) {
    (void)name;
    edit_with(t, (kw_edits){.split_at_kinks = true});
}

static void reshape(trial *t, const char *name) {
    (void)name;
    edit_with(t, (kw_edits){.nurbs = true, .remove_knots = 0.01, .elevate = 1, .refine = 2});
}

static void take_face_mesh(trial *t, const kw_face_mesh *face) {
    for (size_t i = 0; i < face->vertex_count; i++) {
        const kw_mesh_vertex *v = &face->vertices[i];
        TAKE(t, v->point.x, v->point.y, v->point.z, v->normal[0], v->curvatures[0]);
    }
    t->digest = digest_bytes(t->digest, face->corners, 3 * sizeof(uint32_t) * face->triangle_count);
}

/* A file is written from a coarse mesh: its size finds no more faults. */
static void mesh(trial *t, const char *name) {
    kw_mesh_options options = kw_mesh_defaults();
    options.jobs = t->jobs;
    if (kw_writer_for(name)) {
        options.tolerance = 1e100;
        options.angle = 60;
    }
    kw_mesh *made = kw_mesh_model(t->model, &options, &t->error);
    if (!made)
        return;
    for (size_t p = 0; p < t->model->parts.count; p++)
        for (size_t f = 0; made->parts[p].faces && f < t->model->parts.items[p]->faces.count; f++)
            take_face_mesh(t, &made->parts[p].faces[f]);
    for (size_t i = 0; i < kw_mesh_note_count(made); i++)
        take_note(t, kw_mesh_note(made, i));
    if (kw_writer_for(name))
        take_written(t, t->model, made, name);
    kw_mesh_free(made);
}

const stage STAGES[] = {
    {"describe", describe, 1},
    {"audit", audit, 2},
    {"plots", audit, 16},
    {"check", check, 5},
    {"measure", measure, 5},
    {"sew", sew, 10},
    {"mesh", mesh, 6},
    {"compare", compare, 40},
    {"split", split, 20},
    {"reshape", reshape, 20},
    {"sewn.stp", sew, 20},
    {"model.stp", write_model, 20},
    {"model.igs", write_model, 20},
    {"faces.igs", write_model, 20},
    {"model.xml", write_model, 20},
    {"mesh.stl", mesh, 60},
    {"text.stl", mesh, 60},
    {"mesh.obj", mesh, 60},
    {"mesh.ply", mesh, 60},
    {"mesh.glb", mesh, 60},
    {"mesh.vtu", mesh, 60},
    {0},
};

trial run_stage(const stage *row, const kw_model *model, int jobs) {
    trial t = {.model = model, .jobs = jobs, .digest = 1};
    row->run(&t, row->name);
    return t;
}
