/* Solids and shells: a list of vertices and a list of edges for each shell, then its faces. Loops
 * carry no pcurves, so nothing here is approximated. */
#include "geom/trim/domain.h"
#include "io/iges/write/writer.h"

/* In radians: a face nearer than this to a seam touches it. */
static const double SEAM_CLEARANCE = 1e-3;

typedef struct shell_lists {
    kw_lookup places; /* from a vertex or an edge to its place in its list, from 1 */
    KW_LIST(const kw_vertex *) vertices;
    KW_LIST(const kw_edge *) edges;
    kw_iges_pointer vertex_list, edge_list;
} shell_lists;

static int place_of(shell_lists *lists, const void *item) {
    size_t *place = kw_lookup_at(&lists->places, &item, sizeof item);
    return place ? (int)*place : 0;
}

static bool list_vertex(shell_lists *lists, const kw_vertex *vertex) {
    size_t *place = kw_lookup_at(&lists->places, &vertex, sizeof vertex);
    if (place && !*place && KW_PUSH(&lists->vertices, vertex))
        *place = lists->vertices.count;
    return place && *place;
}

static bool list_loop(shell_lists *lists, const kw_loop *loop) {
    for (size_t i = 0; i < loop->coedge_count; i++) {
        const kw_edge *edge = loop->coedges[i].edge;
        size_t *place = kw_lookup_at(&lists->places, &edge, sizeof edge);
        if (place && !*place && KW_PUSH(&lists->edges, edge))
            *place = lists->edges.count;
        if (!place || !*place || !list_vertex(lists, edge->start) || !list_vertex(lists, edge->end))
            return false;
    }
    return loop->coedge_count > 0 || list_vertex(lists, loop->vertex);
}

static void write_lists(kw_iges_writer *w, shell_lists *lists) {
    kw_iges_begin(w, 502, 1, &kw_iges_dependent, 0);
    kw_iges_put(w, "i", (int)lists->vertices.count);
    for (size_t i = 0; i < lists->vertices.count; i++)
        kw_iges_put(w, "p", lists->vertices.items[i]->point);
    lists->vertex_list = kw_iges_end(w);

    size_t first = w->stack.count;
    for (size_t i = 0; i < lists->edges.count; i++)
        kw_iges_push(w, kw_iges_write_curve(w, lists->edges.items[i]->curve, &kw_iges_dependent));
    if (w->stack.count == first)
        return;
    kw_iges_begin(w, 504, 1, &kw_iges_dependent, 0);
    kw_iges_put(w, "i", (int)lists->edges.count);
    for (size_t i = 0; i < lists->edges.count && first + i < w->stack.count; i++)
        kw_iges_put(w, "iiiii", w->stack.items[first + i], lists->vertex_list,
                    place_of(lists, lists->edges.items[i]->start), lists->vertex_list,
                    place_of(lists, lists->edges.items[i]->end));
    lists->edge_list = kw_iges_end(w);
    w->stack.count = first;
}

/* Here a face lies to the left of its loops as seen from its surface's normal, not its own. */
static kw_iges_pointer write_loop(kw_iges_writer *w, shell_lists *lists, const kw_loop *loop,
                                  bool backwards) {
    size_t count = loop->coedge_count;
    if (count == 0)
        return kw_iges_add(w, 508, 1, &kw_iges_dependent, "iiiiii", 1, 1, lists->vertex_list,
                           place_of(lists, loop->vertex), 1, 0);
    kw_iges_begin(w, 508, 1, &kw_iges_dependent, 0);
    kw_iges_put(w, "i", (int)count);
    for (size_t i = 0; i < count; i++) {
        const kw_coedge *coedge = &loop->coedges[backwards ? count - 1 - i : i];
        kw_iges_put(w, "iiiii", 0, lists->edge_list, place_of(lists, coedge->edge),
                    coedge->reversed == backwards, 0);
    }
    return kw_iges_end(w);
}

static kw_iges_pointer shared_surface(kw_iges_writer *w, const kw_surface *surface) {
    size_t *known = kw_lookup_at(&w->surfaces, &surface, sizeof surface);
    kw_iges_require_memory(w, known != NULL);
    if (known && !*known)
        *known = (size_t)kw_iges_write_surface(w, surface, &kw_iges_dependent);
    return known ? (kw_iges_pointer)*known : 0;
}

/* Readers go wrong on an edge that lies along a seam, and on a face across one. Where a face leaves
 * room, the reference direction of its surface turns to point away from it. */
static const kw_surface *clear_of_seam(kw_iges_writer *w, const kw_face *face) {
    const kw_surface *surface = face->surface;
    if (!kw_surface_is_analytic(surface) || surface->kind == KW_SURFACE_PLANE)
        return surface;
    kw_arena scratch = {0};
    kw_domain domain;
    kw_status status = kw_domain_build(&scratch, face, &domain, NULL);
    kw_arena_free(&scratch);
    kw_iges_require_memory(w, status != KW_ERROR_MEMORY);
    if (status != KW_OK)
        return surface;
    kw_interval used = domain.bounds[0];
    double middle = (used.low + used.high) / 2, room = (KW_TURN - kw_width(used)) / 2;
    if (room < SEAM_CLEARANCE ||
        fabs(kw_nearest_period(middle, KW_TURN, KW_PI) - KW_PI) < room - SEAM_CLEARANCE)
        return surface;
    kw_surface *turned = kw_arena_copy(w->arena, surface, 1, sizeof *surface);
    if (!turned)
        return surface;
    const kw_transform *frame = &surface->analytic.frame;
    turned->analytic.frame.x = kw_combine(-cos(middle), frame->x, -sin(middle), frame->y);
    turned->analytic.frame.y = kw_cross(frame->z, turned->analytic.frame.x);
    return turned;
}

/* Pushes the face, and whether its normal is its surface's. */
static void push_face(kw_iges_writer *w, shell_lists *lists, const kw_face *face,
                      const kw_label *owner) {
    kw_uv_map map;
    kw_iges_surface_map(face->surface, &map);
    bool backwards = face->reversed != kw_uv_map_flips(&map);
    bool open = face->surface->period[0] == 0 && face->surface->period[1] == 0;
    size_t first = w->stack.count, count = face->loop_count, outer = count == 1 && open ? 0 : count;
    for (size_t l = 0; l < count; l++)
        outer = face->loops[l].outer ? l : outer;
    for (size_t l = 0; l < count; l++)
        kw_iges_push(w, write_loop(w, lists, &face->loops[(outer + l) % count], backwards));
    kw_iges_pointer surface = shared_surface(w, clear_of_seam(w, face));
    /* Some readers look for colours only on faces, and all show or hide a shell as a whole. */
    kw_iges_standing standing = {.label = kw_label_within(face->label, owner)};
    kw_changes_tally(w->target->changes, KW_CHANGE_DROPPED, face->label.hidden && !owner->hidden,
                     "the hidden state of single faces of shells, which are written as visible");
    standing.label.hidden = owner->hidden;
    kw_iges_begin(w, 510, 1, &standing, 0);
    kw_iges_put(w, "iii", surface, (int)count, outer < count);
    for (size_t i = first; i < w->stack.count; i++)
        kw_iges_put(w, "i", w->stack.items[i]);
    w->stack.count = first;
    kw_iges_push(w, kw_iges_end(w));
    kw_iges_push(w, !backwards);
}

static kw_iges_pointer write_shell(kw_iges_writer *w, const kw_part *part, const kw_shell *shell,
                                   bool closed, const kw_iges_standing *standing,
                                   const kw_label *owner) {
    const kw_face *faces = part->faces.items + shell->first_face;
    shell_lists lists = {0};
    for (size_t f = 0; f < shell->face_count; f++)
        for (size_t l = 0; l < faces[f].loop_count; l++)
            kw_iges_require_memory(w, list_loop(&lists, &faces[f].loops[l]));
    write_lists(w, &lists);
    size_t first = w->stack.count;
    for (size_t f = 0; f < shell->face_count; f++)
        push_face(w, &lists, &faces[f], owner);
    kw_iges_begin(w, 514, closed ? 1 : 2, standing, 0);
    kw_iges_put(w, "i", (int)shell->face_count);
    for (size_t i = first; i < w->stack.count; i++)
        kw_iges_put(w, "i", w->stack.items[i]);
    w->stack.count = first;
    kw_lookup_free(&lists.places);
    free(lists.vertices.items);
    free(lists.edges.items);
    return kw_iges_end(w);
}

kw_iges_pointer kw_iges_write_shell(kw_iges_writer *w, const kw_part *part, const kw_shell *shell,
                                    const kw_iges_standing *standing) {
    return write_shell(w, part, shell, false, standing, &standing->label);
}

kw_iges_pointer kw_iges_write_solid(kw_iges_writer *w, const kw_part *part, const kw_solid *solid,
                                    const kw_iges_standing *standing) {
    size_t first = w->stack.count;
    for (size_t s = 0; s < solid->shell_count; s++)
        kw_iges_push(w, write_shell(w, part, &part->shells.items[solid->first_shell + s], true,
                                    &kw_iges_dependent, &standing->label));
    kw_iges_begin(w, 186, 0, standing, 0);
    for (size_t i = first; i < w->stack.count; i++)
        kw_iges_put(w, i == first ? "iii" : "ii", w->stack.items[i], 1,
                    (int)solid->shell_count - 1);
    w->stack.count = first;
    return kw_iges_end(w);
}
