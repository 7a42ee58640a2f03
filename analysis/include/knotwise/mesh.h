/* Triangles that stand for a model's faces. Faces that share an edge share its points, so the mesh
 * of a solid is closed. Loose faces share none until they are sewn: see <knotwise/sew.h>. */
#ifndef KNOTWISE_MESH_H
#define KNOTWISE_MESH_H

#include <knotwise/model.h>

typedef struct kw_mesh_options {
    size_t size;
    int jobs;         /* threads; 0 for one on each processor */
    double tolerance; /* from a triangle to its face; 0 for a thousandth of the model's size */
    double angle;     /* degrees between the face's normals at the ends of a triangle's side */
} kw_mesh_options;

static inline kw_mesh_options kw_mesh_defaults(void) {
    kw_mesh_options options = {sizeof options, 0, 0, 20};
    return options;
}

typedef struct kw_mesh kw_mesh;

typedef struct kw_mesh_facts {
    double tolerance, angle; /* that it was made to */
    uint64_t triangles;      /* as placed */
} kw_mesh_facts;

/* The model must outlive the mesh. NULL options are the defaults. Returns NULL on failure; a face
 * that cannot be meshed is no failure, and gets a note. */
KW_API kw_mesh *kw_mesh_model(const kw_model *model, const kw_mesh_options *options,
                              kw_error *error);

/* Accepts NULL. */
KW_API void kw_mesh_free(kw_mesh *mesh);

KW_API const kw_mesh_facts *kw_mesh_describe(const kw_mesh *mesh);

/* KW_NOTE_SKIPPED for a face with no triangles, KW_NOTE_WARNING for one that misses a tolerance. */
KW_API size_t kw_mesh_note_count(const kw_mesh *mesh);
KW_API const kw_note *kw_mesh_note(const kw_mesh *mesh, size_t index);

#endif
