#include "io/mesh/layout.h"

#include <float.h>
#include <inttypes.h>

/* Single precision is worth a mention once it uses this share of the mesh's tolerance. */
static const double NOTABLE_ROUNDING = 0.01;
/* Instances can make a small file stand for more triangles than any format can count. */
static const uint64_t MAX_PLACED = INT32_MAX;

static const float *colour_of(const kw_label *label, const float *otherwise) {
    return label->coloured ? label->colour : otherwise;
}

int kw_compare_colours(const float *a, const float *b) {
    int order = KW_COMPARE(a != NULL, b != NULL);
    for (int c = 0; a && b && c < 3 && !order; c++)
        order = KW_COMPARE(a[c], b[c]);
    return order;
}

const float *kw_plain_colour(void) {
    static const float GREY[] = {0.8F, 0.8F, 0.8F};
    return GREY;
}

const float *kw_inherited_colour(const kw_placement *placement) {
    for (; placement; placement = placement->parent) {
        if (placement->part->label.coloured)
            return placement->part->label.colour;
        if (placement->instance && placement->instance->label.coloured)
            return placement->instance->label.colour;
    }
    return NULL;
}

static void find_owners(const kw_part *part, kw_layout_face *faces) {
    for (size_t i = 0; i < part->solids.count; i++) {
        const kw_solid *solid = &part->solids.items[i];
        for (size_t s = 0; s < solid->shell_count; s++) {
            const kw_shell *shell = &part->shells.items[solid->first_shell + s];
            for (size_t f = 0; f < shell->face_count; f++)
                faces[shell->first_face + f].solid = solid;
        }
    }
    const float *base = colour_of(&part->label, NULL);
    for (size_t f = 0; f < part->faces.count; f++)
        faces[f].colour =
            colour_of(&part->faces.items[f].label,
                      faces[f].solid ? colour_of(&faces[f].solid->label, base) : base);
}

static void survey_part(kw_layout *layout, const kw_part *part, int holds) {
    kw_changes *changes = layout->target->changes;
    size_t coloured = 0, named = part->label.name && *part->label.name, hidden = 0;
    for (size_t f = 0; f < part->faces.count; f++) {
        const kw_face *face = &part->faces.items[f];
        const kw_face_mesh *mesh = &layout->mesh->parts[part->index].faces[f];
        if (mesh->failure)
            kw_changes_lose(changes, face->id, "face %" PRId64 " has no mesh: %s", face->id,
                            mesh->failure);
        layout->vertex_count += mesh->triangle_count ? part->placements * mesh->vertex_count : 0;
        layout->triangle_count += part->placements * mesh->triangle_count;
        coloured += layout->parts[part->index].faces[f].colour != NULL;
        hidden += face->label.hidden;
    }
    for (size_t i = 0; i < part->instances.count; i++) {
        coloured += part->instances.items[i].label.coloured;
        hidden += part->instances.items[i].label.hidden;
    }
    layout->coloured |= coloured || part->label.coloured;
    kw_changes_tally(changes, KW_CHANGE_DROPPED, part->wires.count + part->points.count,
                     "curves and points, as a mesh holds only faces");
    kw_changes_tally(changes, KW_CHANGE_DROPPED, part->volumes.count,
                     "the insides of spline volumes, whose sides are meshed");
    kw_changes_tally(changes, KW_CHANGE_DROPPED, hidden,
                     "the hidden state of faces and instances, which are written as visible");
    if (!(holds & KW_HOLDS_COLOURS))
        kw_changes_tally(changes, KW_CHANGE_DROPPED, coloured, "colours");
    if (!(holds & KW_HOLDS_NAMES))
        kw_changes_tally(changes, KW_CHANGE_DROPPED, named, "names of parts");
    if (!(holds & KW_HOLDS_INSTANCES) && part->placements > 1)
        kw_changes_tally(changes, KW_CHANGE_RESTATED, part->faces.count > 0,
                         "parts placed many times, written once for each place");
}

static void extend_reach(void *context, const kw_placed_face *face) {
    double *reach = context;
    for (size_t i = 0; i < face->mesh->vertex_count; i++)
        *reach = kw_max(*reach, kw_length(kw_map_point(&face->placement->transform,
                                                       face->mesh->vertices[i].point)));
}

static void note_rounding(const kw_layout *layout) {
    double reach = 0;
    kw_layout_visit(layout, extend_reach, &reach);
    double rounding = reach * FLT_EPSILON / 2;
    if (reach / layout->target->unit->mm > FLT_MAX)
        kw_output_fail(layout->target->out, KW_ERROR_LIMIT,
                       "%s: the model is too large for single precision", layout->target->name);
    else if (rounding > NOTABLE_ROUNDING * layout->mesh->tolerance)
        kw_changes_approximate(layout->target->changes, -1, rounding,
                               "points are rounded to single precision");
}

static bool out_of_memory(const kw_layout *layout) {
    kw_output_fail(layout->target->out, KW_ERROR_MEMORY, "out of memory");
    return false;
}

bool kw_layout_open(kw_layout *layout, const kw_target *target, const kw_mesh *mesh, int holds) {
    const kw_model *model = mesh->model;
    *layout = (kw_layout){.target = target, .mesh = mesh};
    layout->parts = KW_NEW(&layout->arena, kw_layout_part, model->parts.count);
    if (!layout->parts)
        return out_of_memory(layout);
    for (size_t i = 0; i < model->parts.count; i++) {
        const kw_part *part = model->parts.items[i];
        layout->parts[i].faces = KW_NEW(&layout->arena, kw_layout_face, part->faces.count);
        if (!layout->parts[i].faces)
            return out_of_memory(layout);
        find_owners(part, layout->parts[i].faces);
        if (part->placements)
            survey_part(layout, part, holds);
    }
    if (layout->triangle_count == 0)
        kw_output_fail(target->out, KW_ERROR_GEOMETRY,
                       "%s: not written, as %s has no face that could be meshed", target->name,
                       model->facts.file);
    else if (!(holds & KW_HOLDS_INSTANCES) &&
             (layout->triangle_count > MAX_PLACED || layout->vertex_count > MAX_PLACED))
        kw_output_fail(target->out, KW_ERROR_LIMIT,
                       "%s: the mesh passes the limit of %" PRIu64 " triangles or vertices",
                       target->name, MAX_PLACED);
    else if (!(holds & KW_HOLDS_DOUBLES))
        note_rounding(layout);
    kw_changes_approximate(target->changes, -1, mesh->tolerance,
                           "faces became triangles, at most this far from them");
    return !kw_output_failed(target->out);
}

typedef struct weld_key {
    kw_vec3 point;
    const float *colour;
    const kw_solid *solid;
    uint32_t *index;
} weld_key;

static int compare_keys(const void *first, const void *second) {
    const weld_key *a = first, *b = second;
    int order = KW_COMPARE((uintptr_t)a->solid, (uintptr_t)b->solid);
    order = order ? order : kw_compare_colours(a->colour, b->colour);
    order = order ? order : KW_COMPARE(a->point.x, b->point.x);
    order = order ? order : KW_COMPARE(a->point.y, b->point.y);
    return order ? order : KW_COMPARE(a->point.z, b->point.z);
}

static bool weld_part(kw_layout *layout, const kw_part *part, bool by_colour) {
    kw_layout_part *known = &layout->parts[part->index];
    KW_LIST(weld_key) keys = {0};
    bool ok = true;
    for (size_t f = 0; ok && f < part->faces.count; f++) {
        const kw_face_mesh *mesh = &layout->mesh->parts[part->index].faces[f];
        kw_layout_face *face = &known->faces[f];
        face->welded = KW_NEW(&layout->arena, uint32_t, mesh->vertex_count);
        ok = face->welded != NULL;
        for (size_t i = 0; ok && mesh->triangle_count && i < mesh->vertex_count; i++)
            ok = KW_PUSH(&keys, (weld_key){mesh->vertices[i].point, by_colour ? face->colour : NULL,
                                           face->solid, &face->welded[i]});
    }
    kw_sort(keys.items, keys.count, sizeof *keys.items, compare_keys);
    for (size_t i = 0; ok && i < keys.count; i++) {
        if (i == 0 || compare_keys(&keys.items[i - 1], &keys.items[i]) != 0)
            ok = KW_PUSH(&known->points,
                         (kw_welded_point){keys.items[i].point, keys.items[i].colour});
        *keys.items[i].index = (uint32_t)(known->points.count - 1);
    }
    free(keys.items);
    layout->point_count += part->placements * known->points.count;
    return ok;
}

bool kw_layout_weld(kw_layout *layout, bool by_colour) {
    for (size_t i = 0; i < layout->mesh->model->parts.count; i++) {
        const kw_part *part = layout->mesh->model->parts.items[i];
        if (part->placements && !weld_part(layout, part, by_colour))
            return out_of_memory(layout);
    }
    return true;
}

void kw_layout_free(kw_layout *layout) {
    for (size_t i = 0; layout->parts && i < layout->mesh->model->parts.count; i++)
        free(layout->parts[i].points.items);
    kw_arena_free(&layout->arena);
}

typedef struct tour {
    void (*visit)(void *context, const kw_placed_face *face);
    void *context;
    kw_placed_face at;
} tour;

static bool visit_placement(void *context, const kw_placement *placement) {
    tour *t = context;
    kw_placed_face *at = &t->at;
    const kw_part *part = placement->part;
    at->placement = placement;
    at->mirrored = kw_determinant(&placement->transform) < 0;
    at->first_of_part = true;
    for (size_t f = 0; f < part->faces.count; f++) {
        at->face = &part->faces.items[f];
        at->mesh = &at->layout->mesh->parts[part->index].faces[f];
        at->known = &at->layout->parts[part->index].faces[f];
        if (at->mesh->triangle_count == 0)
            continue;
        t->visit(t->context, at);
        at->first_vertex += at->mesh->vertex_count;
        at->first_of_part = false;
    }
    at->first_point += at->layout->parts[part->index].points.count;
    return !kw_output_failed(at->layout->target->out);
}

void kw_layout_visit(const kw_layout *layout,
                     void (*visit)(void *context, const kw_placed_face *face), void *context) {
    tour t = {visit, context, {.layout = layout}};
    kw_part_walk(kw_model_root(layout->mesh->model), visit_placement, &t);
}

kw_vec3 kw_placed_point(const kw_placed_face *face, kw_vec3 point) {
    double unit = face->layout->target->unit->mm;
    kw_vec3 placed = kw_map_point(&face->placement->transform, point);
    /* Adding zero turns -0 into 0, for readers that weld points by their bytes. */
    return (kw_vec3){placed.x / unit + 0.0, placed.y / unit + 0.0, placed.z / unit + 0.0};
}

void kw_put_coordinates(kw_output *out, kw_vec3 a) {
    kw_put_real(out, a.x);
    kw_put_char(out, ' ');
    kw_put_real(out, a.y);
    kw_put_char(out, ' ');
    kw_put_real(out, a.z);
}
