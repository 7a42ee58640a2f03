/* Writes a face's triangles, with exact normals and curvatures at their vertices. */
#include "analysis/curvature/curvature.h"
#include "analysis/mesh/face.h"

/* A site on a crease has a vertex for each quarter of the parameters around it. */
enum { QUARTERS = 4 };

typedef struct emitter {
    const kw_face_mesher *f;
    uint32_t *numbers; /* of the vertices, from 1, by site and quarter */
    KW_LIST(kw_mesh_vertex) vertices;
    kw_indices corners;
} emitter;

/* The side to evaluate on at a bound of the domain, which may be a knot. */
static kw_side side_at(const kw_domain *domain, int d, double t) {
    return t >= domain->bounds[d].high - domain->slack.at[d] ? KW_LEFT : KW_RIGHT;
}

static kw_mesh_vertex vertex_at(const kw_face_mesher *f, const kw_spot *spot, kw_uv uv) {
    const kw_domain *domain = &f->face->domain;
    const kw_side sides[] = {side_at(domain, 0, uv.u), side_at(domain, 1, uv.v)};
    kw_surface_curvature shape = kw_surface_curvature_at(f->surface, uv, sides);
    /* A boundary that follows a crease may have strayed across it. */
    if (!spot->on_crease && kw_distance(shape.normal, spot->normal) > 0.1 * f->face->limits.turn)
        shape = kw_surface_curvature_at(f->surface, kw_off_crease(f->face, uv, uv), sides);
    bool reversed = domain->face->reversed;
    double sense = reversed ? -1 : 1;
    kw_vec3 normal =
        kw_is_finite(shape.normal) ? kw_scale(sense, shape.normal) : (kw_vec3){0, 0, 0};
    return (kw_mesh_vertex){
        spot->point,
        {(float)normal.x, (float)normal.y, (float)normal.z},
        {(float)(sense * shape.principal[reversed]), (float)(sense * shape.principal[!reversed])}};
}

static bool add_corner(emitter *e, uint32_t site, kw_uv centre) {
    const kw_spot *spot = &e->f->spots.items[site];
    kw_uv uv = spot->uv;
    size_t quarter = 0;
    if (spot->on_crease) {
        uv = kw_off_crease(e->f->face, uv, centre);
        kw_uv low = kw_off_crease(e->f->face, spot->uv, kw_uv_of(-INFINITY, -INFINITY));
        quarter = (size_t)(uv.u != low.u) + 2 * (size_t)(uv.v != low.v);
    }
    uint32_t *number = &e->numbers[QUARTERS * (size_t)site + quarter];
    if (!*number) {
        if (!KW_PUSH(&e->vertices, vertex_at(e->f, spot, uv)))
            return false;
        *number = (uint32_t)e->vertices.count;
    }
    return KW_PUSH(&e->corners, *number - 1);
}

static bool add_triangle(emitter *e, uint32_t a, uint32_t b, uint32_t c) {
    const kw_spot *spots = e->f->spots.items;
    if (kw_distance_squared(spots[a].point, spots[b].point) == 0 ||
        kw_distance_squared(spots[b].point, spots[c].point) == 0 ||
        kw_distance_squared(spots[c].point, spots[a].point) == 0)
        return true;
    kw_uv centre = kw_uv_mix(spots[a].uv, kw_uv_mix(spots[b].uv, spots[c].uv, 0.5), 2.0 / 3);
    bool reversed = e->f->face->domain.face->reversed;
    return add_corner(e, a, centre) && add_corner(e, reversed ? c : b, centre) &&
           add_corner(e, reversed ? b : c, centre);
}

static kw_face_mesh gathered(const emitter *e, kw_arena *arena) {
    for (size_t i = 0; i < e->vertices.count; i++)
        if (!kw_is_finite(e->vertices.items[i].point))
            return (kw_face_mesh){.failure = "has a surface that cannot be evaluated"};
    return (kw_face_mesh){
        kw_arena_copy(arena, e->vertices.items, e->vertices.count, sizeof(kw_mesh_vertex)),
        kw_arena_copy(arena, e->corners.items, e->corners.count, sizeof(uint32_t)),
        e->vertices.count, e->corners.count / 3, NULL};
}

kw_status kw_emit_triangles(kw_face_mesher *f, kw_arena *arena) {
    const kw_triangulation *t = &f->triangulation;
    emitter e = {.f = f, .numbers = calloc(QUARTERS * f->spots.count, sizeof *e.numbers)};
    bool done = e.numbers != NULL;
    for (uint32_t h = 0; h < t->halves.count && done; h++)
        if (kw_half_is(t, h, KW_HALF_INSIDE) && kw_half_leads(t, h))
            done = add_triangle(&e, kw_half_origin(t, h), kw_half_origin(t, h ^ 1),
                                kw_half_origin(t, kw_half_before(t, h)));
    for (size_t i = 0; i < f->patches.count && done; i += 3)
        done =
            add_triangle(&e, f->patches.items[i], f->patches.items[i + 1], f->patches.items[i + 2]);
    if (done)
        *f->face->result = gathered(&e, arena);
    if (done && !e.corners.count)
        f->face->warning = "is too narrow to hold a triangle";
    free(e.numbers);
    free(e.vertices.items);
    free(e.corners.items);
    return done && !arena->failed ? KW_OK : KW_ERROR_MEMORY;
}
