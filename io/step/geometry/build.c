#include "io/step/geometry/build.h"

#include "geom/base/parallel.h"
#include "io/step/geometry/face.h"
#include "io/step/geometry/node.h"
#include "io/step/geometry/place.h"
#include "io/step/look.h"
#include "io/step/report.h"

#include <stdatomic.h>

/* Neighbours in a file share edges, so a thread takes a run of them. */
enum { JOBS_IN_A_TASK = 32, RECORDS_IN_A_TASK = 256 };

typedef struct run {
    step_reader *reader;
    step_phase phase;
    step_span geometry; /* every curve and surface */
} run;

static void do_job(step_worker *w, const step_job *job) {
    w->units = job->units;
    kw_label *label;
    if (job->kind == STEP_JOB_FACE) {
        kw_face *face = &job->part->faces.items[job->slot];
        kw_step_face(w, job->ref, job->reversed, face);
        label = &face->label;
    } else {
        kw_wire *wire = &job->part->wires.items[job->slot];
        kw_step_wire(w, job->ref, wire);
        label = &wire->label;
    }
    if (w->phase == STEP_ASIDE || (w->phase == STEP_HIDDEN && w->reader->options->visible_only))
        w->fault = NULL;
    else if (!kw_step_report_fault(w, KW_NOTE_SKIPPED, job->ref))
        kw_step_apply_look(w, job->ref, label);
}

static bool do_jobs(void *context, size_t index, int worker) {
    const run *r = context;
    step_worker *w = &r->reader->workers[worker];
    w->phase = r->phase;
    for (size_t i = index * JOBS_IN_A_TASK;
         i < (index + 1) * JOBS_IN_A_TASK && i < r->reader->jobs.count; i++)
        if (r->reader->jobs.items[i].phase == r->phase)
            do_job(w, &r->reader->jobs.items[i]);
    return !step_must_stop(w);
}

/* These only point at geometry, and are no entities of their own. */
static bool is_wrapper(step_type type) {
    return step_is_a(type, STEP_SURFACE_CURVE) || step_is_a(type, STEP_PCURVE) ||
           step_is_a(type, STEP_COMPOSITE_CURVE_ON_SURFACE) || type == STEP_CURVE_BOUNDED_SURFACE ||
           type == STEP_RECTANGULAR_COMPOSITE_SURFACE;
}

static bool is_spline(step_type type) {
    return step_is_a(type, STEP_B_SPLINE_CURVE) || step_is_a(type, STEP_B_SPLINE_SURFACE);
}

/* Of a record's nodes, the one from the earliest phase; NULL if it has none. */
static const step_node *first_node(const step_reader *reader, step_ref ref) {
    const step_node *first = atomic_load_explicit(&reader->nodes[ref], memory_order_acquire);
    for (const step_node *node = first; node; node = node->next)
        if (node->phase != first->phase ? node->phase < first->phase : node->units < first->units)
            first = node;
    return first;
}

static void build_unused(step_worker *w, step_ref ref) {
    step_type type = step_type_of(w->file, ref);
    const step_node *known = first_node(w->reader, ref);
    if (is_wrapper(type) || (known && known->phase < (known->fault ? STEP_ASIDE : STEP_UNUSED)))
        return;
    bool is_curve = step_is_a(type, STEP_CURVE), flat = is_curve && kw_step_is_flat(w, ref);
    w->fault = NULL;
    w->units = flat ? STEP_PARAMETRIC : STEP_FALLBACK;
    kw_step_node(w, ref, is_curve ? kw_step_build_curve : kw_step_build_surface);
    /* An audit covers a spline in space whether or not anything uses it. */
    kw_step_report_fault(w, is_spline(type) && !flat ? KW_NOTE_SKIPPED : KW_NOTE_WARNING, ref);
}

static bool sweep(void *context, size_t index, int worker) {
    const run *r = context;
    step_worker *w = &r->reader->workers[worker];
    w->phase = STEP_UNUSED;
    for (size_t i = index * RECORDS_IN_A_TASK;
         i < (index + 1) * RECORDS_IN_A_TASK && i < r->geometry.count; i++)
        build_unused(w, r->geometry.refs[i]);
    return !step_must_stop(w);
}

static bool is_wanted(const step_reader *reader, const kw_label *label) {
    return !(label->hidden && reader->options->visible_only);
}

/* Moves the faces that are wanted from `first` up to `past` down to the end of those kept. */
static void keep_faces(const step_reader *reader, kw_part *part, size_t first, size_t past) {
    for (size_t i = first; i < past; i++)
        if (part->faces.items[i].surface && is_wanted(reader, &part->faces.items[i].label))
            part->faces.items[part->faces.count++] = part->faces.items[i];
}

/* A solid goes with its outer shell, and a shell with its last face. */
static void drop_empty_shells(kw_part *part) {
    size_t shell_count = part->shells.count, solid_count = part->solids.count;
    part->shells.count = part->solids.count = 0;
    for (size_t i = 0, solid = 0, solid_end = 0; i < shell_count; i++) {
        kw_shell shell = part->shells.items[i];
        if (solid < solid_count && part->solids.items[solid].first_shell == i) {
            kw_solid kept = part->solids.items[solid++];
            solid_end = shell.face_count ? i + kept.shell_count : 0;
            kept.first_shell = part->shells.count;
            kept.shell_count = 0;
            if (shell.face_count)
                part->solids.items[part->solids.count++] = kept;
        }
        if (shell.face_count == 0)
            continue;
        part->shells.items[part->shells.count++] = shell;
        if (i < solid_end)
            part->solids.items[part->solids.count - 1].shell_count++;
    }
}

static void drop_failures(const step_reader *reader, kw_part *part) {
    size_t face_count = part->faces.count, wire_count = part->wires.count, next = 0;
    part->faces.count = part->wires.count = 0;
    for (size_t i = 0; i < part->shells.count; i++) {
        kw_shell *shell = &part->shells.items[i];
        keep_faces(reader, part, next, shell->first_face);
        size_t first = part->faces.count;
        next = shell->first_face + shell->face_count;
        keep_faces(reader, part, shell->first_face, next);
        shell->first_face = first;
        shell->face_count = part->faces.count - first;
    }
    keep_faces(reader, part, next, face_count);
    drop_empty_shells(part);
    for (size_t i = 0; i < wire_count; i++)
        if (part->wires.items[i].curve && is_wanted(reader, &part->wires.items[i].label))
            part->wires.items[part->wires.count++] = part->wires.items[i];
}

static void add_entity(step_reader *reader, step_ref ref) {
    step_type type = step_type_of(&reader->file, ref);
    const step_node *node = first_node(reader, ref);
    if (!node || node->fault || is_wrapper(type))
        return;
    kw_entity entity = {.id = reader->file.records[ref].id,
                        .type = kw_step_types[type].name,
                        .name = node->name,
                        .file = reader->name,
                        .map = node->map,
                        .parametric = node->units == STEP_PARAMETRIC,
                        .hidden = node->phase == STEP_HIDDEN};
    if (step_is_a(type, STEP_CURVE))
        entity.curve = node->curve;
    else
        entity.surface = node->surface;
    if (is_spline(type))
        entity.spline = entity.curve ? node->curve->spline : node->surface->spline;
    if (!(entity.hidden && reader->options->visible_only))
        reader->model->entities.items[reader->model->entities.count++] = entity;
}

static void add_entities(step_reader *reader, size_t most) {
    const step_file *file = &reader->file;
    kw_model *model = reader->model;
    if (!kw_step_got(reader->workers, KW_RESERVE(&model->entities, model->entities.count + most)))
        return;
    for (size_t i = 0; i < file->by_id_count; i++) {
        step_type type = step_type_of(file, file->by_id[i]);
        if (type >= STEP_CURVE && type < STEP_FACE)
            add_entity(reader, file->by_id[i]);
    }
}

void kw_step_build(step_reader *reader) {
    run r = {.reader = reader, .geometry = kw_step_all(&reader->file, STEP_CURVE)};
    r.geometry.count += kw_step_all(&reader->file, STEP_SURFACE).count;
    bool wanted[STEP_UNUSED] = {false}, polygons = false;
    for (size_t i = 0; i < reader->jobs.count; i++)
        wanted[reader->jobs.items[i].phase] = true;
    size_t tasks = (reader->jobs.count + JOBS_IN_A_TASK - 1) / JOBS_IN_A_TASK;
    for (r.phase = STEP_VISIBLE; r.phase < STEP_UNUSED; r.phase++)
        if (wanted[r.phase] && !kw_parallel_for(reader->worker_count, tasks, do_jobs, &r))
            return;
    tasks = (r.geometry.count + RECORDS_IN_A_TASK - 1) / RECORDS_IN_A_TASK;
    if (!kw_parallel_for(reader->worker_count, tasks, sweep, &r))
        return;
    for (int i = 0; i < reader->worker_count; i++)
        polygons |= reader->workers[i].made_polygons;
    for (size_t i = reader->first_part; i < reader->model->parts.count; i++) {
        drop_failures(reader, reader->model->parts.items[i]);
        if (polygons)
            kw_step_got(reader->workers, kw_step_join_polygons(reader->model->parts.items[i]));
    }
    add_entities(reader, r.geometry.count);
}
