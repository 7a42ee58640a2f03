/* Runs the stages of mesher.h over a model. */
#include <knotwise/mesh.h>

#include <stdatomic.h>
#include <string.h>

#include "analysis/measure/face.h"
#include "analysis/mesh/face.h"
#include "geom/base/options.h"
#include "geom/base/parallel.h"

/* The default tolerance, as a share of the model's diagonal. */
static const double DEFAULT_SHARE = 1e-3;
/* Degrees. */
static const kw_interval ANGLES = {0.1, 90};
/* A triangle is not split for its angle once its width is this share of the tolerance, or of its
 * distance from the origin: a few steps of a 32-bit float. */
static const double SMALLEST_SHARE = 0.03, FLOAT_SHARE = 1e-6;
/* How often faces may ask for more samples. */
enum { MOST_ROUNDS = 8 };

typedef struct worker {
    kw_arena domains, results;
    kw_face_mesher mesher;
    kw_status status;
} worker;

typedef struct run {
    kw_mesh *mesh;
    int jobs;
    kw_mesher mesher;
    struct part_size {
        kw_box box;
        double scale; /* the most that any placement magnifies it */
    } * sizes;
    kw_box box;
    bool may_wish;
    _Atomic size_t triangles;
    worker workers[KW_MAX_WORKERS];
} run;

/* What the public handle points at. */
typedef struct whole_mesh {
    kw_mesh mesh;
    kw_mesh_facts facts;
} whole_mesh;

static kw_status run_tasks(run *r, size_t count, kw_task *task) {
    if (kw_parallel_for(r->jobs, count, task, r))
        return KW_OK;
    for (int i = 0; i < KW_MAX_WORKERS; i++)
        if (r->workers[i].status == KW_ERROR_LIMIT)
            return KW_ERROR_LIMIT;
    return KW_ERROR_MEMORY;
}

static bool list_faces(run *r) {
    const kw_model *model = r->mesh->model;
    kw_part_mesh *parts = KW_NEW(&r->mesh->arena, kw_part_mesh, model->parts.count);
    r->mesh->parts = parts;
    for (size_t p = 0; parts && p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        kw_face_mesh *results = KW_NEW(&r->mesh->arena, kw_face_mesh, part->faces.count);
        parts[p].faces = results;
        r->sizes[p].box = kw_box_empty();
        for (size_t i = 0; results && i < part->faces.count && part->placements; i++)
            if (!KW_PUSH(&r->mesher.faces, (kw_mesh_face){part, i, .result = &results[i]}))
                return false;
    }
    return !r->mesh->arena.failed;
}

static bool prepare_face(void *context, size_t index, int w) {
    run *r = context;
    kw_mesh_face *face = &r->mesher.faces.items[index];
    kw_error error = {.message = "spans too many knots to be meshed"};
    kw_reaches reaches = kw_box_reaches();
    kw_status status = kw_domain_build(
        &r->workers[w].domains, &face->part->faces.items[face->index], &face->domain, &error);
    face->limits.turn = 2 * sin(r->mesh->angle * KW_DEGREE / 2);
    if (status == KW_OK)
        status = kw_reach_face(&reaches, &face->domain);
    if (status == KW_OK)
        status = kw_find_creases(face);
    face->box = status == KW_OK ? kw_reached_box(&reaches) : kw_box_empty();
    face->waiting = status == KW_OK;
    if (status == KW_OK)
        face->poles = kw_surface_poles(face->domain.face->surface);
    if (status == KW_OK || status == KW_ERROR_MEMORY)
        return status == KW_OK;
    face->domain.ring_count = 0;
    face->result->failure =
        kw_arena_text(&r->workers[w].results, error.message, strlen(error.message));
    return face->result->failure != NULL;
}

static bool size_placement(void *context, const kw_placement *placement) {
    run *r = context;
    struct part_size *size = &r->sizes[placement->part->index];
    const kw_transform *by = &placement->transform;
    double scale = kw_uniform_scale(by);
    if (!(scale > 0))
        scale = sqrt(kw_dot(by->x, by->x) + kw_dot(by->y, by->y) + kw_dot(by->z, by->z));
    size->scale = kw_max(scale, size->scale);
    const kw_box box = size->box;
    for (int k = 0; k < 8 && !kw_box_is_empty(box); k++) {
        kw_vec3 corner = {(k & 1 ? box.high : box.low).x, (k & 2 ? box.high : box.low).y,
                          (k & 4 ? box.high : box.low).z};
        r->box = kw_box_with(r->box, kw_map_point(by, corner));
    }
    return true;
}

static void set_limits(run *r) {
    kw_mesh_face *faces = r->mesher.faces.items;
    for (size_t i = 0; i < r->mesher.faces.count; i++) {
        kw_box *box = &r->sizes[faces[i].part->index].box;
        *box = kw_box_union(*box, faces[i].box);
    }
    r->box = kw_box_empty();
    kw_part_walk(kw_model_root(r->mesh->model), size_placement, r);
    double diagonal = kw_box_diagonal(r->box);
    if (r->mesh->tolerance == 0)
        r->mesh->tolerance =
            diagonal > 0 && isfinite(diagonal) ? DEFAULT_SHARE * diagonal : KW_CLOSURE_GAP;
    for (size_t i = 0; i < r->mesher.faces.count; i++) {
        const struct part_size *size = &r->sizes[faces[i].part->index];
        kw_mesh_limits *limits = &faces[i].limits;
        double far = kw_max(kw_length(size->box.low), kw_length(size->box.high));
        limits->chord = r->mesh->tolerance / (size->scale > 0 ? size->scale : 1);
        /* However coarse the tolerance, a small part keeps its shape. */
        double fine = kw_min(limits->chord, DEFAULT_SHARE * kw_box_diagonal(size->box));
        limits->smallest = kw_max(SMALLEST_SHARE * fine, FLOAT_SHARE * far);
    }
}

static bool within_limit(run *r, int w, size_t triangles) {
    if (r->workers[w].status == KW_OK &&
        atomic_fetch_add(&r->triangles, triangles) + triangles > KW_MAX_MESH_TRIANGLES)
        r->workers[w].status = KW_ERROR_LIMIT;
    return r->workers[w].status == KW_OK;
}

static bool sample_edge(void *context, size_t index, int w) {
    run *r = context;
    r->workers[w].status = kw_sample_edge(&r->mesher, &r->mesher.edges.items[index]);
    return within_limit(r, w, r->mesher.edges.items[index].samples.count);
}

static bool mesh_face(void *context, size_t index, int w) {
    run *r = context;
    kw_mesh_face *face = &r->mesher.faces.items[index];
    if (!face->waiting)
        return true;
    face->waiting = false;
    worker *own = &r->workers[w];
    own->status = kw_mesh_one_face(&own->mesher, &r->mesher, face, r->may_wish, &own->results);
    return within_limit(r, w, face->result->triangle_count);
}

static int compare_wishes(const void *a, const void *b) {
    return KW_COMPARE(((const kw_sample_wish *)a)->edge, ((const kw_sample_wish *)b)->edge);
}

/* Adds the samples that a face wants, and has every face on those edges meshed again. */
static bool grant_wishes(kw_mesher *m, kw_mesh_face *face) {
    const kw_sample_wish *wishes = face->wishes.items;
    kw_sort(face->wishes.items, face->wishes.count, sizeof *wishes, compare_wishes);
    for (size_t i = 0; i < face->wishes.count;) {
        size_t index = wishes[i].edge;
        kw_mesh_edge *edge = &m->edges.items[index];
        size_t count = edge->samples.count;
        for (; i < face->wishes.count && wishes[i].edge == index; i++)
            if (!KW_PUSH(&edge->samples,
                         (kw_edge_sample){wishes[i].t, kw_curve_point(edge->curve, wishes[i].t)}))
                return false;
        kw_tidy_samples(edge, count);
        for (size_t u = edge->first_use; u != SIZE_MAX; u = m->uses.items[u].next)
            m->faces.items[m->uses.items[u].face].waiting = true;
    }
    face->wishes.count = 0;
    return true;
}

static kw_status mesh_faces(run *r) {
    kw_status status = KW_OK;
    bool wished = true;
    for (int round = 0; wished && status == KW_OK; round++) {
        r->may_wish = round < MOST_ROUNDS;
        atomic_store(&r->triangles, 0);
        status = run_tasks(r, r->mesher.faces.count, mesh_face);
        wished = false;
        for (size_t i = 0; i < r->mesher.faces.count && status == KW_OK; i++) {
            wished |= r->mesher.faces.items[i].wishes.count > 0;
            status = grant_wishes(&r->mesher, &r->mesher.faces.items[i]) ? KW_OK : KW_ERROR_MEMORY;
        }
    }
    return status;
}

static bool report(whole_mesh *whole, const kw_mesher *mesher) {
    kw_mesh *mesh = &whole->mesh;
    whole->facts = (kw_mesh_facts){mesh->tolerance, mesh->angle, 0};
    for (size_t i = 0; i < mesher->faces.count; i++) {
        const kw_mesh_face *face = &mesher->faces.items[i];
        const char *failure = face->result->failure;
        whole->facts.triangles += face->part->placements * face->result->triangle_count;
        mesh->failed_faces += failure != NULL;
        if (!failure && !face->warning)
            continue;
        kw_note note = kw_face_note(&mesh->arena, mesh->model, face->part, face->index,
                                    failure ? KW_NOTE_SKIPPED : KW_NOTE_WARNING,
                                    failure ? failure : face->warning);
        if (!note.message || !KW_PUSH(&mesh->notes, note))
            return false;
    }
    return true;
}

static void release(run *r) {
    for (size_t i = 0; i < r->mesher.faces.count; i++) {
        kw_grid_free(&r->mesher.faces.items[i].spans);
        kw_grid_free(&r->mesher.faces.items[i].creases);
        free(r->mesher.faces.items[i].wishes.items);
    }
    for (size_t i = 0; i < r->mesher.edges.count; i++)
        free(r->mesher.edges.items[i].samples.items);
    for (int i = 0; i < KW_MAX_WORKERS; i++) {
        kw_arena_free(&r->workers[i].domains);
        kw_arena_adopt(&r->mesh->arena, &r->workers[i].results);
        kw_face_mesher_free(&r->workers[i].mesher);
    }
    free(r->mesher.faces.items);
    free(r->mesher.uses.items);
    free(r->mesher.edges.items);
    free(r->sizes);
}

static kw_status fill_mesh(whole_mesh *whole, int jobs) {
    run r = {.mesh = &whole->mesh, .jobs = jobs};
    r.sizes = calloc(r.mesh->model->parts.count, sizeof *r.sizes);
    kw_status status = r.sizes && list_faces(&r) ? KW_OK : KW_ERROR_MEMORY;
    if (status == KW_OK)
        status = run_tasks(&r, r.mesher.faces.count, prepare_face);
    if (status == KW_OK) {
        set_limits(&r);
        status = kw_list_edges(&r.mesher) ? run_tasks(&r, r.mesher.edges.count, sample_edge)
                                          : KW_ERROR_MEMORY;
    }
    if (status == KW_OK)
        status = mesh_faces(&r);
    if (status == KW_OK && !(kw_turn_outward(&r.mesher) && report(whole, &r.mesher)))
        status = KW_ERROR_MEMORY;
    release(&r);
    return status;
}

static kw_status check_options(const kw_mesh_options *options, kw_error *error) {
    if (!(options->tolerance >= 0 && isfinite(options->tolerance)))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the tolerance is %g; it must be a length",
                       options->tolerance);
    if (!(options->angle >= ANGLES.low && options->angle <= ANGLES.high))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the angle is %g; it must be from %g to %g degrees", options->angle,
                       ANGLES.low, ANGLES.high);
    return KW_OK;
}

kw_mesh *kw_mesh_model(const kw_model *model, const kw_mesh_options *options, kw_error *error) {
    kw_mesh_options chosen = kw_mesh_defaults();
    if (kw_options_overlay(&chosen, options, error) != KW_OK ||
        check_options(&chosen, error) != KW_OK)
        return NULL;
    whole_mesh *whole = calloc(1, sizeof *whole);
    kw_status status = KW_ERROR_MEMORY;
    if (whole) {
        whole->mesh =
            (kw_mesh){.model = model, .tolerance = chosen.tolerance, .angle = chosen.angle};
        status = fill_mesh(whole, chosen.jobs);
    }
    if (status == KW_OK)
        return &whole->mesh;
    if (status == KW_ERROR_LIMIT)
        kw_error_set(error, status,
                     "%s: a tolerance of %g mm and %g degrees passes the limit of %d vertices on a "
                     "face or %d triangles in all",
                     model->facts.file, whole->mesh.tolerance, chosen.angle, KW_MAX_FACE_VERTICES,
                     KW_MAX_MESH_TRIANGLES);
    else
        kw_error_set(error, status, "%s: out of memory", model->facts.file);
    kw_mesh_free((kw_mesh *)whole);
    return NULL;
}

void kw_mesh_free(kw_mesh *mesh) {
    if (!mesh)
        return;
    kw_arena_free(&mesh->arena);
    free(mesh->notes.items);
    free(mesh);
}

const kw_mesh_facts *kw_mesh_describe(const kw_mesh *mesh) {
    return &((const whole_mesh *)mesh)->facts;
}

size_t kw_mesh_note_count(const kw_mesh *mesh) {
    return mesh->notes.count;
}

const kw_note *kw_mesh_note(const kw_mesh *mesh, size_t index) {
    return index < mesh->notes.count ? &mesh->notes.items[index] : NULL;
}
