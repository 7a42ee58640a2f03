/* The nearest point on a set of exact trimmed faces and curves, which share one frame. */
#ifndef KW_ANALYSIS_NEAREST_SKIN_H
#define KW_ANALYSIS_NEAREST_SKIN_H

#include "analysis/joints/chords.h"
#include "geom/base/box_tree.h"

/* A face, or else a curve. */
typedef struct kw_member {
    const kw_domain *domain;
    const kw_curve *curve;
    kw_interval range; /* of the curve */
    size_t tag;        /* the caller's */
    unsigned classes;  /* bits, by which a search can pick members */
} kw_member;

/* Add to a zeroed skin, finish it, and search it from any number of threads. */
typedef struct kw_skin {
    KW_LIST(kw_member) members;
    KW_LIST(struct kw_tile) tiles;
    KW_LIST(kw_box) boxes; /* of the tiles */
    kw_box box;            /* around them all, once finished */
    kw_box_tree tree;
} kw_skin;

/* Both are false when memory runs out. */
bool kw_skin_add(kw_skin *skin, kw_member member);
bool kw_skin_finish(kw_skin *skin);
void kw_skin_free(kw_skin *skin);

typedef struct kw_skin_foot {
    const kw_member *member; /* NULL if nothing was found */
    kw_vec3 point;
    double distance;
    kw_uv uv; /* on a face; u is the parameter on a curve */
} kw_skin_foot;

typedef struct kw_skin_query {
    kw_vec3 point;
    double reach;     /* nothing further is found */
    double enough;    /* the first foot this near ends the search */
    unsigned classes; /* a member must have one of these */
    /* Where to look first, such as the foot of a neighbouring point on this skin; may be NULL. */
    const kw_skin_foot *hint;
    /* Also finds a foot that a fold hides, or that is under an edge off its face. It is slow. */
    bool thorough;
} kw_skin_query;

kw_skin_foot kw_skin_nearest(const kw_skin *skin, const kw_skin_query *query);

#endif
