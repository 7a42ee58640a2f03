/* Turns the meshes of faces so that a shell's all agree, and a solid's face out of the material. */
#include "analysis/measure/facing.h"
#include "analysis/mesh/mesher.h"

/* Six times the signed volume between a face's triangles and a point. */
static double cone_of(const kw_face_mesh *mesh, kw_vec3 apex) {
    double sum = 0;
    for (const uint32_t *c = mesh->corners; c && c < mesh->corners + 3 * mesh->triangle_count;
         c += 3)
        sum += kw_dot(kw_sub(mesh->vertices[c[0]].point, apex),
                      kw_cross(kw_sub(mesh->vertices[c[1]].point, apex),
                               kw_sub(mesh->vertices[c[2]].point, apex)));
    return sum;
}

/* The mesh is still the mesher's own to change. */
static void turn_over(kw_face_mesh *mesh) {
    uint32_t *corners = (uint32_t *)mesh->corners;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        uint32_t second = corners[i + 1];
        corners[i + 1] = corners[i + 2];
        corners[i + 2] = second;
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        kw_mesh_vertex *v = (kw_mesh_vertex *)&mesh->vertices[i];
        *v = (kw_mesh_vertex){v->point,
                              {-v->normal[0], -v->normal[1], -v->normal[2]},
                              {-v->curvatures[1], -v->curvatures[0]}};
    }
}

/* `sense` is the sign that the shell's volume must have, or 0 if it bounds no solid. */
static bool turn_shell(const kw_mesh_face *faces, size_t count, int sense) {
    kw_arena arena = {0};
    kw_facing *facings = KW_NEW(&arena, kw_facing, count);
    kw_box box = kw_box_empty();
    bool done = facings != NULL;
    for (size_t f = 0; f < count && done; f++) {
        done = kw_facing_of(&arena, &faces[f].domain, &facings[f]);
        box = kw_box_union(box, faces[f].box);
        sense = faces[f].result->failure ? 0 : sense;
    }
    done = done && kw_find_turned(facings, count);
    double volume = 0;
    for (size_t f = 0; f < count && done && sense; f++)
        volume += (facings[f].turned ? -1 : 1) *
                  cone_of(faces[f].result, kw_combine(0.5, box.low, 0.5, box.high));
    for (size_t f = 0; f < count && done; f++)
        if (facings[f].turned != (sense * volume < 0))
            turn_over(faces[f].result);
    kw_arena_free(&arena);
    return done;
}

static bool turn_part(const kw_mesh_face *faces) {
    const kw_part *part = faces->part;
    int *senses = calloc(part->shells.count + 1, sizeof *senses);
    bool done = senses != NULL;
    for (size_t s = 0; s < part->solids.count && done; s++)
        for (size_t k = 0; k < part->solids.items[s].shell_count; k++)
            senses[part->solids.items[s].first_shell + k] = k ? -1 : 1;
    for (size_t s = 0; s < part->shells.count && done; s++)
        done = turn_shell(faces + part->shells.items[s].first_face,
                          part->shells.items[s].face_count, senses[s]);
    free(senses);
    return done;
}

bool kw_turn_outward(const kw_mesher *mesher) {
    for (size_t i = 0; i < mesher->faces.count; i += mesher->faces.items[i].part->faces.count)
        if (!turn_part(&mesher->faces.items[i]))
            return false;
    return true;
}
