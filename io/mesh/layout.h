/* What the writers of meshes share: the faces where the model places them. */
#ifndef KW_IO_MESH_LAYOUT_H
#define KW_IO_MESH_LAYOUT_H

#include "io/target.h"

/* What is known of each face and vertex of a part, wherever it is placed. */
typedef struct kw_layout_face {
    const kw_solid *solid; /* or NULL */
    const float *colour;   /* its own, its solid's or its part's; or NULL */
    /* After kw_layout_weld: for each vertex of the face, its index among the part's points. */
    uint32_t *welded;
} kw_layout_face;

typedef struct kw_welded_point {
    kw_vec3 point;
    const float *colour; /* if welded by colour, as in kw_layout_face */
} kw_welded_point;

typedef struct kw_layout_part {
    kw_layout_face *faces;
    KW_LIST(kw_welded_point) points;
} kw_layout_part;

typedef struct kw_layout {
    const kw_target *target;
    const kw_mesh *mesh;
    kw_arena arena;
    kw_layout_part *parts;
    uint64_t vertex_count, triangle_count, point_count; /* as placed */
    bool coloured;
} kw_layout;

/* What a format can hold besides triangles. */
enum { KW_HOLDS_COLOURS = 1, KW_HOLDS_NAMES = 2, KW_HOLDS_INSTANCES = 4, KW_HOLDS_DOUBLES = 8 };

/* Records what the format loses. Both return false after failing the output; the layout must be
 * freed in any case. */
bool kw_layout_open(kw_layout *layout, const kw_target *target, const kw_mesh *mesh, int holds);
/* Makes one point of the equal vertices of each solid, and of a part's other faces; with
 * `by_colour`, only where their faces have one colour. */
bool kw_layout_weld(kw_layout *layout, bool by_colour);
void kw_layout_free(kw_layout *layout);

typedef struct kw_placed_face {
    const kw_layout *layout;
    const kw_placement *placement;
    const kw_face *face;
    const kw_face_mesh *mesh;
    const kw_layout_face *known;
    uint64_t first_vertex; /* how many vertices the faces before it have */
    uint64_t first_point;  /* how many welded points the placements before its own have */
    bool first_of_part, mirrored;
} kw_placed_face;

/* Visits each placed face that has triangles, in the same order each time. */
void kw_layout_visit(const kw_layout *layout,
                     void (*visit)(void *context, const kw_placed_face *face), void *context);

/* A point of the face's part, placed and in the output's unit. */
kw_vec3 kw_placed_point(const kw_placed_face *face, kw_vec3 point);

/* The vertex at a corner of a triangle, anticlockwise from outside even under a mirror. */
static inline uint32_t kw_placed_corner(const kw_placed_face *face, size_t triangle,
                                        size_t corner) {
    return face->mesh->corners[3 * triangle + (face->mirrored ? 2 - corner : corner)];
}

/* The colour that a placement gives to faces with none of their own; or NULL. */
const float *kw_inherited_colour(const kw_placement *placement);

/* An order of colours, in which NULL comes first. */
int kw_compare_colours(const float *a, const float *b);

/* For faces that have none, where a format needs one. */
const float *kw_plain_colour(void);

/* Three numbers with spaces between them. */
void kw_put_coordinates(kw_output *out, kw_vec3 a);

#endif
