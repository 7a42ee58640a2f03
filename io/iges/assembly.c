/* Filling the parts: the root with all that stands alone, and each other with its definition. */
#include "io/iges/reader.h"

/* Directory field 7 has no meaning for these, so junk in it costs nothing. */
static bool has_matrix(const kw_iges_reader *reader, const kw_iges_node *node) {
    const kw_iges_node *matrix = kw_iges_node_at(reader, node->entry->matrix);
    bool topology = node->entry->type >= 502 && node->entry->type <= 514;
    return topology ? matrix && matrix->entry->type == 124 : node->entry->matrix != 0;
}

bool kw_iges_enter(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *parent,
                   kw_iges_frame *frame) {
    *frame = *parent;
    if (!has_matrix(w->reader, node))
        return true;
    kw_transform matrix;
    if (!kw_iges_matrix(w, node, node->entry->matrix, KW_IGES_MODEL_SPACE, &matrix))
        return false;
    if (!kw_is_identity(&matrix)) {
        frame->transform = kw_compose(&parent->transform, &matrix);
        frame->number = ++w->reader->frames;
    }
    return true;
}

void kw_iges_place(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *parent) {
    kw_iges_reader *reader = w->reader;
    uint32_t here = (uint32_t)parent->part->index + 1;
    if (!node->type->place || node->fault || node->placed_in == here ||
        (parent->hidden && reader->options.visible_only) ||
        !kw_iges_spend(reader, node->entry->card_count))
        return;
    node->placed_in = here;
    if (kw_iges_is_annotation(node))
        node->ignored = true;
    else if (reader->nesting >= KW_MAX_ASSEMBLY_DEPTH)
        kw_iges_fail(w, node, "lies in groups that nest past the limit of %d levels",
                     KW_MAX_ASSEMBLY_DEPTH);
    else {
        reader->nesting++;
        node->type->place(w, node, parent);
        reader->nesting--;
    }
}

/* Writers list a member's own pieces beside it, which must not be counted twice. */
static void place_members(kw_iges_worker *w, kw_iges_node *owner, const kw_iges_frame *frame) {
    for (size_t i = 0; i < owner->link_count; i++) {
        kw_iges_node *member = &w->reader->nodes[owner->links[i].node];
        kw_iges_frame own = *frame;
        own.hidden |= kw_iges_is_blanked_in(member, owner);
        if (!member->child)
            kw_iges_place(w, member, &own);
    }
}

/* A group neither moves nor hides its members, and in the root they stand alone anyway. */
void kw_iges_place_group(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    if (frame->part->index > 0)
        place_members(w, node, frame);
}

static void fill_definition(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame) {
    kw_iges_frame own;
    if (!kw_iges_enter(w, node, frame, &own))
        return;
    place_members(w, node, &own);
    if (node->link_count < kw_iges_size(node, 3))
        for (size_t i = 0; i < kw_iges_size(node, 3) && !node->fault; i++)
            if (kw_iges_real(node, 4 + i) != 0 &&
                !kw_iges_node_at(w->reader, kw_iges_real(node, 4 + i)))
                kw_iges_follow(w, node, 4 + i, KW_IGES_ANY_TYPE);
}

/* Parts wait in a list, so that no depth of assembly recurses. */
static void fill_parts(kw_iges_worker *w) {
    kw_iges_reader *reader = w->reader;
    while (reader->unfilled.count > 0) {
        kw_iges_node *node = reader->unfilled.items[--reader->unfilled.count];
        kw_iges_frame frame = {.part = node->part, .transform = kw_identity()};
        if (kw_iges_is_definition(node))
            fill_definition(w, node, &frame);
        else
            kw_iges_place(w, node, &frame);
    }
}

static bool is_empty(const kw_part *part) {
    return part->faces.count + part->wires.count + part->points.count + part->instances.count == 0;
}

void kw_iges_assemble(kw_iges_worker *w) {
    kw_iges_reader *reader = w->reader;
    kw_iges_frame root = {.part = kw_model_root(reader->model), .transform = kw_identity()};
    kw_iges_node *nodes = reader->nodes, *end = nodes + reader->node_count;
    bool placed = false;
    for (kw_iges_node *node = nodes; node < end; node++)
        if (!node->child && !node->member) {
            root.hidden = kw_iges_is_blanked_in(node, NULL);
            placed |= root.hidden && node->type->place;
            kw_iges_place(w, node, &root);
        }
    placed |= !is_empty(root.part);
    /* A definition shows only through its instances, but a file that holds nothing else means it.
     */
    root.hidden = false;
    for (kw_iges_node *node = nodes; node < end; node++)
        if (kw_iges_is_definition(node) && !node->child && !node->member && !node->fault) {
            node->ignored = placed;
            if (!placed)
                kw_iges_add_instance(w, node, node, &root, &root.transform);
        }
    fill_parts(w);
}
