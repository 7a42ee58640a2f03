#include "tests/support/brep.h"

static void *kept(kw_model *model, const void *items, size_t count, size_t size) {
    void *copy = kw_arena_copy(&model->arena, items, count, size);
    assert_non_null(copy);
    return copy;
}

const kw_vertex *brep_vertex(kw_model *model, kw_vec3 point) {
    return kept(model, &(kw_vertex){-1, point}, 1, sizeof(kw_vertex));
}

const kw_edge *brep_edge(kw_model *model, const kw_curve *curve, const kw_vertex *start,
                         const kw_vertex *end) {
    assert_non_null(curve);
    return kept(model, &(kw_edge){-1, curve, start, end, false}, 1, sizeof(kw_edge));
}

const kw_edge *brep_line(kw_model *model, const kw_vertex *start, const kw_vertex *end) {
    kw_vec3 along = kw_unit(kw_sub(end->point, start->point));
    return brep_edge(model, kw_curve_line(&model->arena, start->point, along), start, end);
}

static kw_transform upright(kw_vec3 origin) {
    kw_transform frame = kw_identity();
    frame.origin = origin;
    return frame;
}

const kw_edge *brep_circle(kw_model *model, kw_vec3 centre, double radius) {
    kw_transform frame = upright(centre);
    const kw_vertex *start = brep_vertex(model, kw_add(centre, xyz(radius, 0, 0)));
    return brep_edge(model, kw_curve_conic(&model->arena, KW_CURVE_CIRCLE, &frame, radius, radius),
                     start, start);
}

kw_loop brep_loop(kw_model *model, const kw_coedge *coedges, size_t count, bool outer) {
    return (kw_loop){.id = -1,
                     .coedges = kept(model, coedges, count, sizeof *coedges),
                     .coedge_count = count,
                     .outer = outer};
}

kw_face *brep_face(kw_model *model, kw_part *part, const kw_surface *surface, bool reversed,
                   const kw_loop *loops, size_t count) {
    kw_face face = {.id = (int64_t)(100 * part->index + part->faces.count + 1),
                    .surface = surface,
                    .loops = kept(model, loops, count, sizeof *loops),
                    .loop_count = count,
                    .reversed = reversed,
                    .directed_loops = true};
    assert_true(surface && KW_PUSH(&part->faces, face));
    return &part->faces.items[part->faces.count - 1];
}

void brep_shell(kw_part *part, bool closed) {
    size_t first = 0;
    for (size_t i = 0; i < part->shells.count; i++)
        first += part->shells.items[i].face_count;
    kw_shell shell = {-1, first, part->faces.count - first, closed};
    assert_true(KW_PUSH(&part->shells, shell));
}

void brep_solid(kw_part *part, kw_label label) {
    size_t first = 0;
    for (size_t i = 0; i < part->solids.count; i++)
        first += part->solids.items[i].shell_count;
    kw_solid solid = {-1, label, first, part->shells.count - first};
    assert_true(KW_PUSH(&part->solids, solid));
}

static const kw_surface *swept(kw_arena *arena, lathe_step from, lathe_step to, bool *reversed) {
    kw_transform frame = upright(xyz(0, 0, to.arc ? to.centre_z : from.z));
    double radius = hypot(to.r - to.centre_r, to.z - to.centre_z);
    *reversed = !to.arc && (to.z == from.z ? to.r > from.r : to.z < from.z);
    if (to.arc)
        return to.centre_r == 0 ? kw_surface_sphere(arena, &frame, radius)
                                : kw_surface_torus(arena, &frame, to.centre_r, radius);
    if (to.z == from.z)
        return kw_surface_plane(arena, &frame);
    return to.r == from.r
               ? kw_surface_cylinder(arena, &frame, from.r)
               : kw_surface_cone(arena, &frame, from.r, (to.r - from.r) / (to.z - from.z));
}

void brep_lathe(kw_model *model, kw_part *part, const lathe_step *steps, size_t count) {
    const kw_edge *first =
        steps[0].r > 0 ? brep_circle(model, xyz(0, 0, steps[0].z), steps[0].r) : NULL;
    const kw_edge *before = first;
    for (size_t i = 1; i < count; i++) {
        lathe_step from = steps[i - 1], to = steps[i];
        const kw_edge *after = i + 1 == count ? first : brep_circle(model, xyz(0, 0, to.z), to.r);
        bool flat = !to.arc && to.z == from.z, reversed;
        kw_loop loops[2];
        size_t used = 0;
        if (before)
            loops[used++] =
                brep_loop(model, &(kw_coedge){before, NULL, false}, 1, flat && from.r > to.r);
        if (after)
            loops[used++] =
                brep_loop(model, &(kw_coedge){after, NULL, true}, 1, flat && to.r > from.r);
        const kw_surface *surface = swept(&model->arena, from, to, &reversed);
        brep_face(model, part, surface, reversed, loops, used);
        before = after;
    }
}

kw_part *brep_part(kw_model *model, const char *name) {
    kw_part *part = kw_model_add_part(model, (int64_t)model->parts.count);
    assert_non_null(part);
    part->label.name = name;
    return part;
}

kw_instance *brep_place(kw_part *parent, const kw_part *part, const char *name,
                        kw_transform transform) {
    kw_instance instance = {(int64_t)parent->instances.count + 1, {.name = name}, part, transform};
    assert_true(KW_PUSH(&parent->instances, instance));
    return &parent->instances.items[parent->instances.count - 1];
}
