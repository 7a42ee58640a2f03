/* Triangles that stand for a model's faces: analysis makes them and io writes them. */
#ifndef KW_GEOM_MODEL_MESH_H
#define KW_GEOM_MODEL_MESH_H

#include "geom/model/model.h"

/* A face that the file turns against the rest of its shell, or into its solid, is turned back.
 * Each face has its own vertices. Along a shared edge those of its two faces are the same bits, so
 * that welding equal points closes a solid. */
typedef struct kw_mesh_vertex {
    kw_vec3 point;
    float normal[3];     /* the face's exact unit normal; zero where it has none */
    float curvatures[2]; /* principal, the larger first, signed by that normal; NaN if undefined */
} kw_mesh_vertex;

typedef struct kw_face_mesh {
    const kw_mesh_vertex *vertices;
    const uint32_t *corners; /* three a triangle, anticlockwise about the face's normal */
    size_t vertex_count, triangle_count;
    const char *failure; /* why the face has no triangles, or NULL */
} kw_face_mesh;

/* In the part's frame: faces[i] stands for the part's face i. */
typedef struct kw_part_mesh {
    const kw_face_mesh *faces;
} kw_part_mesh;

typedef struct kw_mesh {
    kw_arena arena;
    const kw_model *model;     /* outlives the mesh */
    const kw_part_mesh *parts; /* parts[i] stands for the model's part i */
    double tolerance, angle;   /* that it was made to: millimetres and degrees */
    size_t failed_faces;
    KW_LIST(kw_note) notes;
} kw_mesh;

#endif
