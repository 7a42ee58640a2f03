#include "tools/view/scene.h"

#include "io/input/path.h"

#include <knotwise/mesh.h>

/* A first mesh, to learn the model's size and how many vertices it takes. */
static const double ROUGH_ANGLE = 30;
/* The finest mesh worth having. A normal between two vertices is then off by a small share of
 * this angle, and a stripe's corners come from the model and not from the triangles. */
static const double FINEST_ANGLE = 2.5, FINEST_CHORD_SHARE = 2e-5;
enum { MOST_MESHINGS = 5 };
/* A vertex costs this many times more to store than to draw again for another instance. */
enum { DRAWINGS_A_VERTEX = 3 };

static size_t vertex_count(const kw_mesh *mesh) {
    size_t count = 0, drawn = 0;
    for (size_t p = 0; p < mesh->model->parts.count; p++) {
        const kw_part *part = mesh->model->parts.items[p];
        for (size_t f = 0; f < part->faces.count && part->placements; f++) {
            count += mesh->parts[p].faces[f].vertex_count;
            drawn += mesh->parts[p].faces[f].vertex_count * part->placements;
        }
    }
    return count > drawn / DRAWINGS_A_VERTEX ? count : drawn / DRAWINGS_A_VERTEX;
}

kw_box *scene_part_boxes(const scene *s) {
    const kw_model *model = s->audit->model;
    kw_box *boxes = calloc(model->parts.count, sizeof *boxes);
    for (size_t p = 0; boxes && p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        boxes[p] = kw_box_empty();
        for (size_t f = 0; f < part->faces.count && part->placements; f++) {
            const kw_face_mesh *face = &s->mesh->parts[p].faces[f];
            for (size_t v = 0; v < face->vertex_count; v++)
                boxes[p] = kw_box_with(boxes[p], face->vertices[v].point);
        }
    }
    for (size_t i = 0; boxes && i < s->items.count; i++) {
        const scene_item *item = &s->items.items[i];
        for (const stroke *line = item->strokes; line; line = line->next)
            for (size_t k = 0; k < line->count; k++)
                if (kw_is_finite(line->points[k]))
                    boxes[item->part] = kw_box_with(boxes[item->part], line->points[k]);
    }
    return boxes;
}

typedef struct placing {
    const kw_box *boxes;
    kw_box whole;
} placing;

static bool place_box(void *context, const kw_placement *placement) {
    placing *p = context;
    p->whole =
        kw_box_union(p->whole, kw_map_box(&placement->transform, p->boxes[placement->part->index]));
    return true;
}

static bool find_box(scene *s) {
    kw_box *boxes = scene_part_boxes(s);
    if (!boxes)
        return false;
    placing p = {boxes, kw_box_empty()};
    kw_part_walk(kw_model_root(s->audit->model), place_box, &p);
    free(boxes);
    s->box =
        kw_box_diagonal(p.whole) > 0
            ? p.whole
            : kw_box_grown(kw_box_is_empty(p.whole) ? (kw_box){{0, 0, 0}, {0, 0, 0}} : p.whole, 1);
    return true;
}

static bool mesh_again(scene *s, double tolerance, double angle, kw_error *error) {
    kw_mesh_options options = kw_mesh_defaults();
    options.jobs = s->audit->options.jobs;
    options.tolerance = tolerance;
    options.angle = angle;
    kw_mesh_free(s->mesh);
    s->mesh = kw_mesh_model(s->audit->model, &options, error);
    return s->mesh != NULL;
}

/* Vertices grow at most as the square of one over the angle, so a step that this allows keeps
 * within the budget. */
static bool refine_mesh(scene *s, size_t most_vertices, kw_error *error) {
    double size = kw_box_diagonal(s->box), angle = ROUGH_ANGLE;
    for (int i = 0; i < MOST_MESHINGS && angle > FINEST_ANGLE; i++) {
        double step = sqrt((double)most_vertices / (double)(vertex_count(s->mesh) + 1));
        if (step < 1.25)
            break;
        angle = kw_max(angle / step, FINEST_ANGLE);
        double chord = FINEST_CHORD_SHARE * size * (angle / FINEST_ANGLE) * (angle / FINEST_ANGLE);
        if (!mesh_again(s, kw_min(chord, s->mesh->tolerance), angle, error))
            return false;
    }
    return true;
}

kw_status scene_build(scene *s, const kw_audit *audit, scene_detail detail, kw_error *error) {
    *s = (scene){.audit = audit};
    if (!mesh_again(s, 0, ROUGH_ANGLE, error))
        return error->status;
    if (!find_box(s))
        return kw_out_of_memory(error);
    if (!refine_mesh(s, detail.most_vertices, error))
        return error->status;
    if (!scene_gather_items(s, s->mesh->tolerance, detail.smooth_knots) || !find_box(s))
        return kw_out_of_memory(error);
    s->scales = map_scales_for(s->mesh, kw_box_diagonal(s->box));
    return KW_OK;
}

void scene_free(scene *s) {
    kw_mesh_free(s->mesh);
    free(s->items.items);
    kw_arena_free(&s->arena);
    *s = (scene){0};
}

const char *scene_title(const kw_model *model) {
    return kw_file_name(model->facts.file);
}

static const kw_note *mesh_note(const void *mesh, size_t index) {
    return kw_mesh_note(mesh, index);
}

cli_notes scene_mesh_notes(const scene *s) {
    return (cli_notes){s->mesh, mesh_note};
}

bool scene_is_complete(const scene *s) {
    for (size_t i = 0; i < s->audit->notes.count; i++)
        if (s->audit->notes.items[i].kind == KW_NOTE_SKIPPED)
            return false;
    return s->audit->model->facts.complete &&
           cli_count_notes(scene_mesh_notes(s), KW_NOTE_SKIPPED) == 0;
}
