/* The steps that sew one part. Its joints become links between two faces at a time (link.c). Each
 * ring is cut into stitches where links begin and end (stitch.c), and those become edges and loops
 * (rebuild.c). Faces that are linked form shells, and closed ones solids (enclose.c). */
#ifndef KW_ANALYSIS_SEW_SEWING_H
#define KW_ANALYSIS_SEW_SEWING_H

#include "analysis/audit/audit.h"
#include "geom/base/lookup.h"
#include "geom/base/sets.h"

#define KW_NONE SIZE_MAX

/* One for each of the part's faces. */
typedef struct kw_sewn_face {
    kw_face face;            /* as it will be */
    const kw_domain *domain; /* as it was; NULL if the face is not to be sewn */
    const kw_shell *shell;   /* that it was in, or NULL */
    bool in_solid;           /* it stays in that shell */
    bool released;           /* it leaves that shell, or was in none */
    bool rebuilt;
    size_t next; /* in its new shell, or KW_NONE */

    /* These are set on the first face of each set. */
    bool open, solid;
    size_t next_void; /* the first face of the solid's next shell, or KW_NONE */
    bool is_void;
} kw_sewn_face;

typedef struct kw_link {
    kw_border borders[2];
    bool opposed, crowded, chosen;
    int kept;           /* the side whose curve became the edge */
    size_t next[2];     /* 2 * link + side of the next chosen border on each trim, or KW_NONE */
    size_t stitches[2]; /* that it became */
} kw_link;

/* A stretch of one ring. It starts at the vertex that has its number. */
typedef struct kw_stitch {
    kw_border border;
    size_t link; /* KW_NONE if it is free */
    size_t next; /* around its ring */
    const kw_ring *ring;
    double length;
    bool dropped;
} kw_stitch;

typedef struct kw_sewing {
    kw_audit *audit;
    const kw_part *part;
    kw_arena *arena; /* of the new model */
    kw_arena scratch;
    kw_sewn_face *faces;
    KW_LIST(kw_link) links;
    kw_lookup first_borders;     /* for each trim, 1 more than its first border's number */
    kw_set_member *shells;       /* of faces, turned where their surfaces' normals disagree */
    KW_LIST(kw_stitch) stitches; /* face by face, ring by ring */
    kw_set_member *vertices;     /* of stitches */
} kw_sewing;

/* Each is false when memory runs out. */
bool kw_sew_links(kw_sewing *s);
bool kw_sew_stitches(kw_sewing *s);
bool kw_sew_faces(kw_sewing *s);
bool kw_sew_solids(kw_sewing *s);

/* Turns a rebuilt face's normal and its loops around. False when memory runs out. */
bool kw_turn_face(kw_arena *arena, kw_face *face);

static inline size_t kw_sewn_index(const kw_sewing *s, const kw_border *border) {
    return (size_t)(border->face - s->part->faces.items);
}

#endif
