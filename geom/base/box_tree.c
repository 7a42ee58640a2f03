#include "geom/base/box_tree.h"

#include <stdlib.h>

enum { LEAF_SIZE = 4 };
/* Deeper than this, boxes are halved by number, so that no spacing can make the tree deep. */
enum { SPATIAL_DEPTH = KW_BOX_TREE_DEPTH - 34 };

/* A leaf holds `count` entries of the order from `first`; a branch has the nodes `first` and the
 * next as its children. */
typedef struct kw_box_node {
    kw_box box;
    uint32_t first, count;
} node;

static kw_vec3 twice_centre(kw_box box) {
    return kw_add(box.low, box.high);
}

/* Moves to the front those whose centres lie before the middle of the longest side. */
static uint32_t partition(const kw_box *boxes, uint32_t *order, uint32_t count) {
    kw_box centres = kw_box_empty();
    for (uint32_t i = 0; i < count; i++)
        centres = kw_box_with(centres, twice_centre(boxes[order[i]]));
    kw_vec3 size = kw_sub(centres.high, centres.low), axis = {0, 0, 1};
    if (size.x > size.z || size.y > size.z)
        axis = size.x > size.y ? (kw_vec3){1, 0, 0} : (kw_vec3){0, 1, 0};
    double middle = kw_dot(twice_centre(centres), axis) / 2;
    uint32_t before = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t entry = order[i];
        if (kw_dot(twice_centre(boxes[entry]), axis) < middle) {
            order[i] = order[before];
            order[before++] = entry;
        }
    }
    return before;
}

static void grow(kw_box_tree *tree, node *here, uint32_t *node_count, int depth) {
    uint32_t *order = tree->order + here->first, count = here->count;
    if (count <= LEAF_SIZE) {
        here->box = kw_box_empty();
        for (uint32_t i = 0; i < count; i++)
            here->box = kw_box_union(here->box, tree->boxes[order[i]]);
        return;
    }
    uint32_t before = depth < SPATIAL_DEPTH ? partition(tree->boxes, order, count) : 0;
    if (before == 0 || before == count)
        before = count / 2;
    node *children = tree->nodes + *node_count;
    children[0] = (node){.first = here->first, .count = before};
    children[1] = (node){.first = here->first + before, .count = count - before};
    *here = (node){.first = *node_count};
    *node_count += 2;
    grow(tree, &children[0], node_count, depth + 1);
    grow(tree, &children[1], node_count, depth + 1);
    here->box = kw_box_union(children[0].box, children[1].box);
}

bool kw_box_tree_build(kw_box_tree *tree, const kw_box *boxes, size_t count) {
    *tree = (kw_box_tree){.boxes = boxes};
    if (count == 0)
        return true;
    if (count > UINT32_MAX / 2)
        return false;
    tree->order = malloc(count * sizeof *tree->order);
    tree->nodes = malloc(2 * count * sizeof *tree->nodes);
    bool built = tree->order && tree->nodes;
    uint32_t kept = 0, node_count = 1;
    for (uint32_t i = 0; built && i < count; i++)
        if (kw_is_finite(twice_centre(boxes[i])))
            tree->order[kept++] = i;
    if (kept == 0) {
        kw_box_tree_free(tree);
        return built;
    }
    tree->nodes[0] = (node){.count = kept};
    grow(tree, tree->nodes, &node_count, 0);
    return true;
}

void kw_box_tree_free(kw_box_tree *tree) {
    free(tree->nodes);
    free(tree->order);
    *tree = (kw_box_tree){0};
}

static inline double square_between(const kw_box *a, const kw_box *b) {
    kw_vec3 apart = {kw_max(kw_max(a->low.x - b->high.x, b->low.x - a->high.x), 0),
                     kw_max(kw_max(a->low.y - b->high.y, b->low.y - a->high.y), 0),
                     kw_max(kw_max(a->low.z - b->high.z, b->low.z - a->high.z), 0)};
    return kw_dot(apart, apart);
}

static inline void wait_for(kw_box_search *search, uint32_t index, double square) {
    search->waiting[search->depth].node = index;
    search->waiting[search->depth].square = square;
    search->depth += square <= search->reach * search->reach;
}

void kw_box_search_start(kw_box_search *search, const kw_box_tree *tree, kw_box box, double reach) {
    search->tree = tree;
    search->box = box;
    search->reach = reach;
    search->next = search->end = 0;
    search->depth = 0;
    if (tree->nodes && kw_is_finite(twice_centre(box)))
        wait_for(search, 0, square_between(&tree->nodes[0].box, &box));
}

bool kw_box_search_next(kw_box_search *search) {
    const kw_box_tree *tree = search->tree;
    double limit = search->reach * search->reach;
    for (;;) {
        while (search->next < search->end) {
            search->index = tree->order[search->next++];
            if (square_between(&tree->boxes[search->index], &search->box) <= limit)
                return true;
        }
        if (search->depth == 0)
            return false;
        if (search->waiting[--search->depth].square > limit)
            continue;
        const node *here = &tree->nodes[search->waiting[search->depth].node];
        if (here->count > 0) {
            search->next = here->first;
            search->end = here->first + here->count;
            continue;
        }
        double squares[] = {square_between(&tree->nodes[here->first].box, &search->box),
                            square_between(&tree->nodes[here->first + 1].box, &search->box)};
        uint32_t nearer = squares[1] < squares[0];
        wait_for(search, here->first + 1 - nearer, squares[1 - nearer]);
        wait_for(search, here->first + nearer, squares[nearer]);
    }
}
