/* Entities that place others: subfigure instances (408, 420), arrays (412, 414), and instances and
 * assemblies of solids (430, 184). What they place becomes a part. */
#include "io/iges/reader.h"

static const kw_iges_space MODEL = KW_IGES_MODEL_SPACE;

static kw_part *part_of(kw_iges_worker *w, kw_iges_node *node) {
    if (node->part)
        return node->part;
    kw_part *part = kw_model_add_part(w->reader->model, kw_iges_id(w, node));
    if (!kw_iges_allocated(w, part && KW_PUSH(&w->reader->unfilled, node)))
        return NULL;
    part->label = kw_iges_label(w, node, false);
    return node->part = part;
}

bool kw_iges_add_instance(kw_iges_worker *w, kw_iges_node *node, kw_iges_node *placed,
                          const kw_iges_frame *frame, const kw_transform *transform) {
    /* CSG and annotation have notes of their own. */
    if (!placed->type->place && !kw_iges_is_definition(placed))
        return true;
    kw_instance instance = {.id = kw_iges_id(w, node),
                            .label = kw_iges_label(w, node, frame->hidden),
                            .transform = kw_compose(&frame->transform, transform)};
    double volume = fabs(kw_determinant(&instance.transform));
    if (!(volume > 0 && isfinite(volume)))
        return kw_iges_fail(w, node, "has a matrix that flattens space");
    instance.part = kw_iges_spend(w->reader, 1) ? part_of(w, placed) : NULL;
    return instance.part && kw_iges_allocated(w, KW_PUSH(&frame->part->instances, instance));
}

static double scale_at(const kw_iges_node *node, size_t field, double otherwise) {
    return kw_iges_real(node, field) != 0 ? kw_iges_real(node, field) : otherwise;
}

/* The scale acts first, then the instance's own matrix, then its translation. */
static void place_scaled(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                         kw_vec3 scale) {
    kw_iges_node *placed = kw_iges_follow(w, node, 1, KW_IGES_ANY_TYPE);
    kw_transform matrix, scaling = {.x.x = scale.x, .y.y = scale.y, .z.z = scale.z};
    if (!placed || !kw_iges_matrix(w, node, node->entry->matrix, MODEL, &matrix))
        return;
    matrix = kw_compose(&matrix, &scaling);
    matrix.origin = kw_add_scaled(matrix.origin, kw_iges_unit(w, MODEL), kw_iges_vector(node, 2));
    kw_iges_add_instance(w, node, placed, frame, &matrix);
}

void kw_iges_place_subfigure(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    double scale = scale_at(node, 5, 1);
    place_scaled(w, node, frame, (kw_vec3){scale, scale, scale});
}

void kw_iges_place_network(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    double x = scale_at(node, 5, 1);
    place_scaled(w, node, frame, (kw_vec3){x, scale_at(node, 6, x), scale_at(node, 7, x)});
}

/* Where an array puts its copy n, counted from 0, in the file's unit. Copies are never turned. */
typedef kw_vec3 array_position(const kw_iges_node *node, size_t n);

/* After the count at `list` come a flag, 0 for "only these" and 1 for "all but these", and the
 * positions. */
static void place_array(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame,
                        array_position *position, double count, size_t list, double scale) {
    kw_iges_frame own;
    kw_iges_node *placed = kw_iges_follow(w, node, 1, KW_IGES_ANY_TYPE);
    if (!placed || !kw_iges_enter(w, node, frame, &own))
        return;
    if (!(count >= 0 && count <= KW_MAX_PLACEMENTS && count == floor(count))) {
        kw_iges_fail(w, node, "has %.15g positions; the limit is %d", count, KW_MAX_PLACEMENTS);
        return;
    }
    size_t positions = (size_t)count, listed = kw_iges_size(node, list);
    bool *named = kw_iges_spend(w->reader, positions) ? KW_NEW(&w->scratch, bool, positions) : NULL;
    bool only = listed > 0 && kw_iges_real(node, list + 1) == 0;
    for (size_t i = 0; named && i < listed; i++) {
        double n = kw_iges_real(node, list + 2 + i);
        if (n >= 1 && n <= count)
            named[(size_t)n - 1] = true;
    }
    for (size_t n = 0; named && n < positions; n++) {
        kw_transform copy = kw_scaling(scale);
        copy.origin = kw_scale(kw_iges_unit(w, MODEL), position(node, n));
        if (named[n] == only && !kw_iges_add_instance(w, node, placed, &own, &copy))
            return;
    }
}

static kw_vec3 turned(double x, double y, double angle) {
    return (kw_vec3){x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle), 0};
}

/* Up the first column, then up the second. */
static kw_vec3 grid_position(const kw_iges_node *node, size_t n) {
    double rows = kw_iges_real(node, 7), column = floor((double)n / rows);
    return kw_add(kw_iges_vector(node, 3),
                  turned(column * kw_iges_real(node, 8),
                         ((double)n - column * rows) * kw_iges_real(node, 9),
                         kw_iges_real(node, 10)));
}

static kw_vec3 ring_position(const kw_iges_node *node, size_t n) {
    double angle = kw_iges_real(node, 7) + (double)n * kw_iges_real(node, 8);
    return kw_add(kw_iges_vector(node, 3), turned(kw_iges_real(node, 6), 0, angle));
}

void kw_iges_place_grid(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    double count = kw_iges_real(node, 6) * kw_iges_real(node, 7);
    place_array(w, node, frame, grid_position, count, 11, scale_at(node, 2, 1));
}

void kw_iges_place_ring(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    place_array(w, node, frame, ring_position, kw_iges_real(node, 2), 9, 1);
}

void kw_iges_place_solid_instance(kw_iges_worker *w, kw_iges_node *node,
                                  const kw_iges_frame *frame) {
    kw_iges_node *placed = kw_iges_follow(w, node, 1, KW_IGES_ANY_TYPE);
    kw_transform matrix;
    if (placed && kw_iges_matrix(w, node, node->entry->matrix, MODEL, &matrix))
        kw_iges_add_instance(w, node, placed, frame, &matrix);
}

/* Its items, then a matrix for each. */
void kw_iges_place_solid_assembly(kw_iges_worker *w, kw_iges_node *node,
                                  const kw_iges_frame *frame) {
    kw_iges_frame own;
    size_t count = kw_iges_enter(w, node, frame, &own) ? kw_iges_size(node, 1) : 0;
    for (size_t i = 0; i < count; i++) {
        kw_iges_node *placed = kw_iges_follow(w, node, 2 + i, KW_IGES_ANY_TYPE);
        kw_transform matrix;
        if (placed && kw_iges_matrix(w, node, kw_iges_real(node, 2 + count + i), MODEL, &matrix))
            kw_iges_add_instance(w, node, placed, &own, &matrix);
    }
}
