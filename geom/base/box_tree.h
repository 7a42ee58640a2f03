/* A spatial index over a fixed list of boxes. Searching allocates nothing. */
#ifndef KW_GEOM_BASE_BOX_TREE_H
#define KW_GEOM_BASE_BOX_TREE_H

#include "geom/base/box.h"

enum { KW_BOX_TREE_DEPTH = 72 };

/* All zero is a tree of no boxes. */
typedef struct kw_box_tree {
    const kw_box *boxes;
    struct kw_box_node *nodes;
    uint32_t *order;
} kw_box_tree;

/* The boxes must outlive the tree. Those that are empty or not finite are never found. False when
 * memory runs out. */
bool kw_box_tree_build(kw_box_tree *tree, const kw_box *boxes, size_t count);

void kw_box_tree_free(kw_box_tree *tree);

/* Finds the boxes within `reach` of a box, roughly the nearest first. To find the nearest of some
 * things, lower the reach as better ones turn up.
 *
 *     kw_box_search search;
 *     for (kw_box_search_start(&search, tree, box, reach); kw_box_search_next(&search);)
 *         use(search.index); */
typedef struct kw_box_search {
    size_t index;
    double reach;

    const kw_box_tree *tree;
    kw_box box;
    uint32_t next, end; /* what is left of the current leaf */
    int depth;
    struct {
        uint32_t node;
        double square; /* of its distance */
    } waiting[KW_BOX_TREE_DEPTH];
} kw_box_search;

void kw_box_search_start(kw_box_search *search, const kw_box_tree *tree, kw_box box, double reach);
bool kw_box_search_next(kw_box_search *search);

static inline void kw_box_search_around(kw_box_search *search, const kw_box_tree *tree,
                                        kw_vec3 point, double reach) {
    kw_box_search_start(search, tree, (kw_box){point, point}, reach);
}

#endif
