/* Building each curve and surface once, when it is first needed, and following pointers to them. */
#include "io/iges/reader.h"
#include "io/input/number.h"

#include <inttypes.h>

enum { MATRIX = 124, LONGEST_CHAIN = 256 };
/* A shape may use its pieces this many times over, measured against the whole file. */
enum { MOST_REUSE = 4, LEAST_WEIGHT_LIMIT = 1000 };

double kw_iges_unit(const kw_iges_worker *w, kw_iges_space space) {
    return space == KW_IGES_MODEL_SPACE ? w->reader->global.millimetres : 1;
}

bool kw_iges_spend(kw_iges_reader *reader, uint64_t cost) {
    reader->overspent |= cost > reader->budget;
    reader->budget = reader->overspent ? 0 : reader->budget - cost;
    return !reader->overspent;
}

static void *refuse_pointer(kw_iges_worker *w, kw_iges_node *node, double pointer,
                            const char *wanted) {
    const kw_iges_node *found = kw_iges_node_at(w->reader, pointer);
    if (found && found->entry->damage != KW_IGES_SOUND)
        return kw_iges_fail_with(w, node, found);
    if (!found)
        return kw_iges_fail(w, node, "points at %.15g for %s, and there is no such entity", pointer,
                            wanted);
    return kw_iges_fail(w, node, "points at %.15g for %s, and that is of type %d", pointer, wanted,
                        found->entry->type);
}

static kw_iges_node *follow(kw_iges_worker *w, kw_iges_node *node, double pointer, int type) {
    kw_iges_node *found = kw_iges_node_at(w->reader, pointer);
    if (!found || (type != KW_IGES_ANY_TYPE && found->entry->type != type)) {
        char wanted[64] = "an entity";
        if (type != KW_IGES_ANY_TYPE)
            kw_print(wanted, sizeof wanted, "a %s (type %d)", kw_iges_type_of(type, 0)->noun, type);
        return refuse_pointer(w, node, pointer, wanted);
    }
    return found->fault ? kw_iges_fail_with(w, node, found) : found;
}

kw_iges_node *kw_iges_follow(kw_iges_worker *w, kw_iges_node *node, size_t field, int type) {
    return follow(w, node, kw_iges_real(node, field), type);
}

static kw_vec3 column(const kw_iges_node *matrix, size_t n) {
    return (kw_vec3){kw_iges_real(matrix, 1 + n), kw_iges_real(matrix, 5 + n),
                     kw_iges_real(matrix, 9 + n)};
}

static bool is_moderate(const kw_transform *m) {
    return kw_length(m->x) + kw_length(m->y) + kw_length(m->z) + kw_length(m->origin) <=
           KW_LARGEST_NUMBER;
}

bool kw_iges_matrix(kw_iges_worker *w, kw_iges_node *node, double pointer, kw_iges_space space,
                    kw_transform *matrix) {
    *matrix = kw_identity();
    for (int length = 0; pointer != 0; length++) {
        if (length == LONGEST_CHAIN)
            return kw_iges_fail(w, node,
                                "has a chain of matrices that is a cycle, or past the "
                                "limit of %d",
                                LONGEST_CHAIN);
        const kw_iges_node *link = follow(w, node, fabs(pointer), MATRIX);
        if (!link)
            return false;
        kw_transform step = {column(link, 0), column(link, 1), column(link, 2),
                             kw_scale(kw_iges_unit(w, space), column(link, 3))};
        *matrix = length ? kw_compose(&step, matrix) : step;
        if (!is_moderate(matrix))
            return kw_iges_fail(w, node, "has a matrix with numbers past %g", KW_LARGEST_NUMBER);
        pointer = link->entry->matrix;
    }
    return true;
}

bool kw_iges_placement(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                       kw_transform *placement) {
    if (!kw_iges_matrix(w, node, node->entry->matrix, space, placement))
        return false;
    double unit = kw_iges_unit(w, space);
    placement->x = kw_scale(unit, placement->x);
    placement->y = kw_scale(unit, placement->y);
    placement->z = kw_scale(unit, placement->z);
    return true;
}

static void build_surface(kw_iges_worker *w, kw_iges_node *node) {
    kw_iges_surface made = {.map = kw_uv_scaling(1, 1)};
    kw_surface *surface = node->type->surface(w, node, &made);
    if (!surface)
        return;
    surface->id = kw_iges_id(w, node);
    made.surface = surface;
    node->surface = kw_arena_copy(&w->arena, &made, 1, sizeof made);
}

static void build_in(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    if (node->progress[space] != KW_IGES_UNBUILT || node->fault)
        return;
    node->progress[space] = KW_IGES_BUILDING;
    node->weight = node->entry->card_count;
    w->depth++;
    if (node->type->surface) {
        build_surface(w, node);
    } else {
        kw_curve *curve = node->type->curve(w, node, space);
        if (curve)
            curve->id = kw_iges_id(w, node);
        node->curves[space] = curve;
    }
    w->depth--;
    node->progress[space] = KW_IGES_BUILT;
}

void kw_iges_build(kw_iges_worker *w, kw_iges_node *node) {
    if (node->type->surface || (node->type->curve && node->used[KW_IGES_MODEL_SPACE]))
        build_in(w, node, KW_IGES_MODEL_SPACE);
    if (node->type->curve && node->used[KW_IGES_PARAMETER_SPACE])
        build_in(w, node, KW_IGES_PARAMETER_SPACE);
}

/* Geometry is evaluated by recursion, so a shape that is built on others has limits. */
static bool build_on(kw_iges_worker *w, kw_iges_node *node, const kw_iges_node *basis) {
    uint64_t limit = LEAST_WEIGHT_LIMIT + MOST_REUSE * w->reader->deck.count[KW_IGES_PARAMETERS];
    node->weight += basis->weight;
    if (basis->height >= node->height)
        node->height = (uint8_t)(basis->height + 1);
    if (node->height > KW_MAX_SHAPE_DEPTH)
        return kw_iges_fail(w, node, "nests past the limit of %d levels", KW_MAX_SHAPE_DEPTH);
    if (node->weight > limit)
        return kw_iges_fail(
            w, node, "repeats its pieces past the limit of %d times the file's size", MOST_REUSE);
    return true;
}

static bool require(kw_iges_worker *w, kw_iges_node *node, kw_iges_node *basis,
                    kw_iges_space space) {
    if (basis->progress[space] == KW_IGES_BUILDING)
        return kw_iges_fail(w, node, "is built on itself, through entity %" PRId64,
                            kw_iges_id(w, basis));
    if (basis->progress[space] == KW_IGES_UNBUILT && w->depth > KW_MAX_SHAPE_DEPTH)
        return kw_iges_fail(w, node, "nests past the limit of %d levels", KW_MAX_SHAPE_DEPTH);
    build_in(w, basis, space);
    if (basis->fault)
        return kw_iges_fail_with(w, node, basis);
    return kw_iges_spend(w->reader, basis->weight) && (w->depth == 0 || build_on(w, node, basis));
}

const kw_curve *kw_iges_curve_at(kw_iges_worker *w, kw_iges_node *node, size_t field,
                                 kw_iges_space space) {
    kw_iges_node *found = kw_iges_node_at(w->reader, kw_iges_real(node, field));
    if (!found || !found->type->curve)
        return refuse_pointer(w, node, kw_iges_real(node, field), "a curve");
    return require(w, node, found, space) ? found->curves[space] : NULL;
}

const kw_curve *kw_iges_bounded_curve_at(kw_iges_worker *w, kw_iges_node *node, size_t field,
                                         kw_iges_space space) {
    const kw_curve *curve = kw_iges_curve_at(w, node, field, space);
    if (curve && !isfinite(kw_width(curve->range)))
        return kw_iges_fail(w, node, "needs curve %" PRId64 " to have two ends", curve->id);
    return curve;
}

const kw_iges_surface *kw_iges_surface_at(kw_iges_worker *w, kw_iges_node *node, size_t field) {
    kw_iges_node *found = kw_iges_node_at(w->reader, kw_iges_real(node, field));
    if (!found || !found->type->surface)
        return refuse_pointer(w, node, kw_iges_real(node, field), "a surface");
    return require(w, node, found, KW_IGES_MODEL_SPACE) ? found->surface : NULL;
}

kw_curve *kw_iges_moved(kw_iges_worker *w, kw_curve *curve, const kw_transform *by) {
    return kw_is_identity(by) ? curve : kw_curve_transformed(&w->arena, curve, by);
}

const kw_curve *kw_iges_on_map(kw_iges_worker *w, const kw_curve *pcurve, const kw_uv_map *map) {
    kw_transform by = kw_uv_map_transform(map);
    return kw_is_identity(&by) ? pcurve : kw_curve_transformed(&w->arena, pcurve, &by);
}
