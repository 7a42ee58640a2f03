/* Meshes one face: triangulates the outline that its edges' samples give (outline.c), refines the
 * inside (refine.c), and writes the triangles (emit.c). */
#ifndef KW_ANALYSIS_MESH_FACE_H
#define KW_ANALYSIS_MESH_FACE_H

#include "analysis/mesh/delaunay/triangulation.h"
#include "analysis/mesh/mesher.h"

/* What a site stands for. */
typedef struct kw_spot {
    kw_uv uv;
    kw_vec3 foot;   /* on the surface */
    kw_vec3 point;  /* in the mesh; an edge's sample may be off the surface */
    kw_vec3 normal; /* along Su x Sv; NaN at a pole */
    kw_metric metric;
    size_t joints[2]; /* from 1, of the outline before and after it; 0 for none */
    int free;         /* as kw_free_direction */
    bool on_crease;   /* the normal depends on the side */
} kw_spot;

/* A piece of the outline, from one site to another. */
typedef struct kw_segment {
    uint32_t from, to;
    const kw_edge_use *use; /* NULL if halving it cannot help */
    double middle;          /* on the edge */
} kw_segment;

/* All zero is ready for any face, and it can be used for one after another. */
typedef struct kw_face_mesher {
    const kw_mesher *mesher;
    kw_mesh_face *face;
    const kw_surface *surface;
    bool may_wish;
    kw_triangulation triangulation;
    KW_LIST(kw_spot) spots; /* one for each site */
    KW_LIST(kw_segment) segments;
    kw_indices same;    /* as kw_insert_all gives it */
    kw_indices crossed; /* segments */
    kw_indices patches; /* three sites for each triangle that is not in the triangulation */
    bool astray;        /* some of the outline has the face on its wrong side, or on both */
    bool rough;         /* some triangle is outside the limits */
} kw_face_mesher;

/* Sets the face's result, unless `may_wish` lets it ask for samples instead. Fails with
 * KW_ERROR_MEMORY or KW_ERROR_LIMIT; a face that has no triangles says why in its result. */
kw_status kw_mesh_one_face(kw_face_mesher *f, const kw_mesher *mesher, kw_mesh_face *face,
                           bool may_wish, kw_arena *arena);

void kw_face_mesher_free(kw_face_mesher *f);

/* The place in the triangulation's square. */
kw_uv kw_site_place(const kw_face_mesher *f, kw_uv uv);

/* Appends a spot on the surface and its site, which is not inserted yet. Fails with
 * KW_ERROR_MEMORY or KW_ERROR_LIMIT. */
kw_status kw_add_spot(kw_face_mesher *f, kw_uv uv);

/* Asks for the middle of a segment, if that can help. False when memory runs out. */
bool kw_wish_middle(kw_face_mesher *f, uint32_t segment);

/* Whether a place is so near a segment's line that no number of samples would part them. */
bool kw_is_on_segment(const kw_face_mesher *f, uint32_t segment, kw_uv uv);

/* These three fail as kw_add_spot does; the first also with KW_ERROR_GEOMETRY if the outline is
 * tangled. */
kw_status kw_triangulate_outline(kw_face_mesher *f);
kw_status kw_refine(kw_face_mesher *f);
kw_status kw_emit_triangles(kw_face_mesher *f, kw_arena *arena);

/* Lists the patches that make the inside triangles end exactly on the outline. It needs some only
 * where it touches or crosses itself. False when memory runs out. */
bool kw_patch_outline(kw_face_mesher *f);

#endif
