#include "io/step/geometry/face.h"

#include "geom/trim/sheet.h"
#include "io/step/geometry/node.h"
#include "io/step/report.h"

static const char ENDLESS[] = "has no ends, so it is taken to be construction geometry";

static void turn_around(kw_coedge *coedges, size_t count) {
    for (size_t i = 0; i < count; i++)
        coedges[i].reversed = !coedges[i].reversed;
    for (size_t i = 0; i < count / 2; i++) {
        kw_coedge first = coedges[i];
        coedges[i] = coedges[count - 1 - i];
        coedges[count - 1 - i] = first;
    }
}

static kw_coedge coedge_along(step_worker *w, kw_edge edge, bool reversed) {
    kw_coedge coedge = {kw_arena_copy(&w->arena, &edge, 1, sizeof edge), NULL, reversed};
    kw_step_got(w, coedge.edge && edge.curve);
    return coedge;
}

/* Each edge runs from its lower id to its higher, so that both of its polygons make it alike. */
static size_t read_polygon(step_worker *w, const step_instance *in, kw_coedge *coedges) {
    const kw_vertex *first = NULL, *from = NULL;
    size_t count = 0;
    w->made_polygons = true;
    step_list list = step_list_of(in->attributes[1]);
    for (bool more = true; more && !w->fault;) {
        more = kw_step_next(&list);
        const kw_vertex *to =
            more ? kw_step_vertex(w, kw_step_follow(w, in->ref, list.item, STEP_POINT, "corner"))
                 : first;
        if (from && to && kw_distance(from->point, to->point) > 0) {
            bool reversed = to->id < from->id;
            kw_edge edge = {.id = -1, .start = reversed ? to : from, .end = reversed ? from : to};
            edge.curve = kw_curve_segment(&w->arena, edge.start->point, edge.end->point);
            coedges[count++] = coedge_along(w, edge, reversed);
        }
        first = first ? first : to;
        from = to;
    }
    if (count < 3)
        kw_step_fail(w, in->ref, "has fewer than 3 corners");
    return count;
}

static kw_coedge boundary_segment(step_worker *w, step_ref ref) {
    step_instance in;
    kw_step_open(w, ref, &in);
    const step_node *node = step_curve_at(w, &in, 2, "curve");
    if (node && !isfinite(kw_width(node->curve->range)))
        kw_step_fail(w, ref, "has no finite length");
    if (!node)
        return (kw_coedge){0};
    return coedge_along(w, (kw_edge){.id = node->curve->id, .curve = node->curve},
                        !kw_step_flag(w, &in, 1, "sense"));
}

static size_t read_coedges(step_worker *w, const step_instance *in, kw_coedge *coedges) {
    if (in->type == STEP_POLY_LOOP)
        return read_polygon(w, in, coedges);
    size_t count = 0;
    bool of_curves = step_is_a(in->type, STEP_COMPOSITE_CURVE);
    for (step_list list = step_list_of(in->attributes[1]); !w->fault && kw_step_next(&list);
         count++)
        if (of_curves)
            coedges[count] = boundary_segment(
                w, kw_step_follow(w, in->ref, list.item, STEP_COMPOSITE_CURVE_SEGMENT, "segment"));
        else
            coedges[count] =
                kw_step_coedge(w, kw_step_follow(w, in->ref, list.item, STEP_EDGE, "edge"));
    return count;
}

static kw_loop read_loop(step_worker *w, const step_instance *in, bool reversed) {
    kw_loop loop = {.id = step_id(w, in->ref)};
    if (in->type == STEP_VERTEX_LOOP) {
        loop.vertex = kw_step_vertex(w, step_ref_at(w, in, 1, STEP_VERTEX_POINT, "vertex"));
        return loop;
    }
    kw_coedge *coedges = KW_NEW(&w->arena, kw_coedge, kw_step_length(in->attributes[1]));
    if (!kw_step_got(w, coedges) || !coedges)
        return loop;
    loop.coedges = coedges;
    loop.coedge_count = read_coedges(w, in, coedges);
    if (reversed)
        turn_around(coedges, loop.coedge_count);
    return loop;
}

static kw_loop read_bound(step_worker *w, step_ref ref, bool reversed) {
    step_instance bound, in;
    kw_step_open(w, ref, &bound);
    if (step_is_a(bound.type, STEP_COMPOSITE_CURVE)) {
        kw_loop loop = read_loop(w, &bound, reversed);
        loop.outer = bound.type == STEP_OUTER_BOUNDARY_CURVE;
        return loop;
    }
    step_type type = step_type_of(w->file, step_target(w->file, bound.attributes[1]));
    step_enter(w, &bound, 1, type == STEP_VERTEX_LOOP || type == STEP_POLY_LOOP ? type : STEP_PATH,
               "loop", &in);
    kw_loop loop = read_loop(w, &in, reversed == kw_step_flag(w, &bound, 2, "orientation"));
    loop.outer = bound.type == STEP_FACE_OUTER_BOUND;
    return loop;
}

static void read_bounds(step_worker *w, step_ref owner, step_value bounds, step_type type,
                        bool reversed, kw_face *face) {
    kw_loop *loops = KW_NEW(&w->arena, kw_loop, kw_step_length(bounds));
    if (!kw_step_got(w, loops) || !loops)
        return;
    face->loops = loops;
    for (step_list list = step_list_of(bounds); !w->fault && kw_step_next(&list);) {
        kw_loop loop = read_bound(w, kw_step_follow(w, owner, list.item, type, "bound"), reversed);
        if (loop.coedge_count > 0 || loop.vertex)
            loops[face->loop_count++] = loop;
    }
}

/* The plane of a facet that names none: that of its largest loop, which runs anticlockwise. */
static const kw_surface *facet_plane(step_worker *w, step_ref ref, const kw_face *face) {
    kw_vec3 normal = {0, 0, 0}, origin = {0, 0, 0};
    for (size_t n = 0; n < face->loop_count && !w->fault; n++) {
        kw_vec3 area = {0, 0, 0}, corner = {0, 0, 0};
        for (size_t i = 0; i < face->loops[n].coedge_count; i++) {
            const kw_coedge *coedge = &face->loops[n].coedges[i];
            if (coedge->edge->curve->kind != KW_CURVE_LINE)
                kw_step_fail(w, ref, "has a curved edge and no surface");
            corner = i ? corner : coedge->edge->start->point;
            kw_vec3 swept = kw_cross(kw_sub(coedge->edge->start->point, corner),
                                     kw_sub(coedge->edge->end->point, corner));
            area = kw_add_scaled(area, coedge->reversed ? -1 : 1, swept);
        }
        if (kw_length(area) > kw_length(normal)) {
            normal = area;
            origin = corner;
        }
    }
    if (!(kw_length(normal) > 0 && isfinite(kw_length(normal))))
        kw_step_fail(w, ref, "has no surface, and no area to find a plane by");
    if (w->fault)
        return NULL;
    kw_transform frame = kw_frame(origin, normal, (kw_vec3){0, 0, 0});
    const kw_surface *plane = kw_surface_plane(&w->arena, &frame);
    kw_step_got(w, plane);
    return plane;
}

/* Opens the face that an oriented face stands for. */
static bool open_face(step_worker *w, step_ref ref, bool *reversed, step_instance *in) {
    for (int depth = 0; kw_step_open(w, ref, in) && in->type == STEP_ORIENTED_FACE; depth++) {
        if (depth == KW_MAX_SHAPE_DEPTH)
            kw_step_fail(w, ref, "is an orientation of itself");
        *reversed ^= !kw_step_flag(w, in, 3, "orientation");
        ref = step_ref_at(w, in, 2, STEP_FACE, "face");
    }
    return !w->fault;
}

static void read_face(step_worker *w, step_ref ref, bool reversed, kw_face *face) {
    step_instance in;
    open_face(w, ref, &reversed, &in);
    face->id = step_id(w, in.ref);
    face->label.name = kw_step_name(w, in.attributes[0]);
    face->directed_loops = true;
    read_bounds(w, in.ref, in.attributes[1], STEP_FACE_BOUND, reversed, face);
    for (int depth = 0; in.type == STEP_SUBFACE && depth < KW_MAX_SHAPE_DEPTH; depth++)
        open_face(w, step_ref_at(w, &in, 2, STEP_FACE, "parent"), &reversed, &in);
    if (!step_is_a(in.type, STEP_FACE_SURFACE)) {
        face->surface = facet_plane(w, in.ref, face);
        return;
    }
    const step_node *node = step_surface_at(w, &in, 2, "surface");
    bool same_sense = kw_step_flag(w, &in, 3, "sense");
    face->surface = node ? node->surface : NULL;
    face->reversed = node && (reversed == same_sense) != node->flipped;
    if (node && !w->fault && node->surface->kind == KW_SURFACE_REVOLUTION &&
        kw_step_afford_search(w, node->surface->revolution.curve))
        kw_step_got(w, kw_keep_to_sheet(&w->arena, face));
}

static void read_lone_surface(step_worker *w, step_ref ref, kw_face *face) {
    const step_node *node = kw_step_node(w, ref, kw_step_build_surface);
    if (!node)
        return;
    const kw_surface *surface = node->surface;
    face->id = step_id(w, ref);
    face->label.name = node->name;
    face->reversed = node->flipped;
    step_instance in;
    if (step_is(w->file, ref, STEP_CURVE_BOUNDED_SURFACE) && kw_step_open(w, ref, &in)) {
        face->label.name = kw_step_name(w, in.attributes[0]);
        face->natural_outer =
            !step_is_unset(in.attributes[3]) && kw_step_flag(w, &in, 3, "implicit outer");
        /* Writers take little care over direction here, so it is trusted only where nothing else
         * can tell which side is meant. */
        face->directed_loops = surface->period[0] > 0 || surface->period[1] > 0;
        read_bounds(w, ref, in.attributes[2], STEP_COMPOSITE_CURVE, false, face);
    }
    if (face->loop_count > 0 || isfinite(kw_width(surface->range[0]) + kw_width(surface->range[1])))
        face->surface = surface;
    else if (!w->fault && w->phase < STEP_ASIDE)
        kw_step_report(w, KW_NOTE_IGNORED, ref, ENDLESS);
}

void kw_step_face(step_worker *w, step_ref ref, bool reversed, kw_face *face) {
    if (step_is(w->file, ref, STEP_FACE))
        read_face(w, ref, reversed, face);
    else
        read_lone_surface(w, ref, face);
    if (w->fault)
        face->surface = NULL;
}

static void read_lone_edge(step_worker *w, step_ref ref, kw_wire *wire) {
    const kw_edge *edge = kw_step_coedge(w, ref).edge;
    if (!edge || !kw_step_afford_search(w, edge->curve))
        return;
    kw_stretch stretch = kw_edge_stretch(edge);
    if (!(fabs(stretch.to - stretch.from) > 0 && isfinite(stretch.to - stretch.from))) {
        kw_step_fail(w, ref, "has no finite length");
        return;
    }
    kw_curve *curve = kw_curve_trimmed(&w->arena, edge->curve, stretch.from, stretch.to);
    if (kw_step_got(w, curve) && curve)
        curve->id = edge->id;
    wire->curve = curve;
}

void kw_step_wire(step_worker *w, step_ref ref, kw_wire *wire) {
    if (step_is(w->file, ref, STEP_EDGE)) {
        read_lone_edge(w, ref, wire);
        return;
    }
    const step_node *node = kw_step_node(w, ref, kw_step_build_curve);
    if (!node)
        return;
    wire->label.name = node->name;
    if (isfinite(kw_width(node->curve->range)))
        wire->curve = node->curve;
    else if (w->phase < STEP_ASIDE)
        kw_step_report(w, KW_NOTE_IGNORED, ref, ENDLESS);
}

static int compare_sides(const void *first, const void *second) {
    const kw_edge *a = (*(kw_coedge *const *)first)->edge, *b = (*(kw_coedge *const *)second)->edge;
    int order = KW_COMPARE((uintptr_t)a->start, (uintptr_t)b->start);
    return order ? order : KW_COMPARE((uintptr_t)a->end, (uintptr_t)b->end);
}

bool kw_step_join_polygons(kw_part *part) {
    KW_LIST(kw_coedge *) sides = {0};
    bool done = true;
    for (size_t f = 0; f < part->faces.count; f++)
        for (size_t n = 0; n < part->faces.items[f].loop_count; n++) {
            const kw_loop *loop = &part->faces.items[f].loops[n];
            for (size_t i = 0; done && i < loop->coedge_count; i++)
                if (loop->coedges[i].edge->id < 0)
                    done = KW_PUSH(&sides, (kw_coedge *)&loop->coedges[i]);
        }
    kw_sort(sides.items, sides.count, sizeof *sides.items, compare_sides);
    for (size_t i = 1; i < sides.count; i++)
        if (compare_sides(&sides.items[i - 1], &sides.items[i]) == 0)
            sides.items[i]->edge = sides.items[i - 1]->edge;
    free(sides.items);
    return done;
}
