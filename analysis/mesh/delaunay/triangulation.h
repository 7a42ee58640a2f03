/* A constrained Delaunay triangulation of sites in the square from 0 to KW_SITE_SPAN.
 *
 * Edges are pairs of halves, h and h ^ 1, each with a triangle on its left. A flip keeps an edge's
 * number. Functions that return bool give false when memory runs out. */
#ifndef KW_ANALYSIS_MESH_DELAUNAY_TRIANGULATION_H
#define KW_ANALYSIS_MESH_DELAUNAY_TRIANGULATION_H

#include "analysis/mesh/delaunay/predicates.h"
#include "geom/base/list.h"

#define KW_SITE_SPAN 0x1p44
#define KW_NO_INDEX UINT32_MAX

/* The first sites are the corners of a triangle around the square. */
enum { KW_FIRST_SITE = 3 };

typedef struct kw_site {
    kw_uv at;         /* whole numbers */
    kw_metric metric; /* a flip is judged by the sum of its four sites' metrics */
    uint32_t half;    /* one that starts here, or KW_NO_INDEX until it is inserted */
} kw_site;

enum {
    KW_HALF_BOUNDARY = 1, /* these three are on both halves, and stop flips */
    KW_HALF_CREASE = 2,
    KW_HALF_PINNED = 4,
    KW_HALF_INSIDE = 8,   /* these two are on all three halves of a triangle */
    KW_HALF_SETTLED = 16, /* the caller's mark, which any change to the triangle clears */
    KW_HALF_FIXED = KW_HALF_BOUNDARY | KW_HALF_CREASE | KW_HALF_PINNED
};

typedef struct kw_half {
    uint32_t origin, next;
    uint32_t segment; /* the caller's number for a boundary */
    int16_t winding;  /* boundaries that run with it, less those that run against it */
    uint16_t flags;
} kw_half;

typedef KW_LIST(uint32_t) kw_indices;

/* All zero is empty. */
typedef struct kw_triangulation {
    KW_LIST(kw_site) sites;
    KW_LIST(kw_half) halves;
    kw_indices suspects; /* edges that may not be Delaunay */
    kw_indices changed;  /* a half of each inside triangle that has changed */
    int64_t flips;       /* that may still be spent: metrics that vary can make flips cycle */
    uint32_t last;       /* where the last search ended */
    uint32_t dice;
    bool failed; /* memory ran out */
} kw_triangulation;

static inline uint32_t kw_half_next(const kw_triangulation *t, uint32_t h) {
    return t->halves.items[h].next;
}

static inline uint32_t kw_half_before(const kw_triangulation *t, uint32_t h) {
    return kw_half_next(t, kw_half_next(t, h));
}

static inline uint32_t kw_half_origin(const kw_triangulation *t, uint32_t h) {
    return t->halves.items[h].origin;
}

static inline kw_uv kw_half_start(const kw_triangulation *t, uint32_t h) {
    return t->sites.items[kw_half_origin(t, h)].at;
}

static inline bool kw_half_is(const kw_triangulation *t, uint32_t h, int flags) {
    return t->halves.items[h].flags & flags;
}

/* Each triangle has one such half. */
static inline bool kw_half_leads(const kw_triangulation *t, uint32_t h) {
    return h < kw_half_next(t, h) && h < kw_half_before(t, h);
}

static inline void kw_triangle_mark(kw_triangulation *t, uint32_t h, uint16_t flags) {
    for (int k = 0; k < 3; k++, h = kw_half_next(t, h))
        t->halves.items[h].flags |= flags;
}

/* Empties it, but for the first sites, which get this metric. */
bool kw_triangulation_start(kw_triangulation *t, kw_metric metric);
void kw_triangulation_free(kw_triangulation *t);

/* Inserts every site after the first ones. same[i] becomes the inserted site at the place of site
 * i, which is i unless it has a twin. */
bool kw_insert_all(kw_triangulation *t, uint32_t *same);

/* A half of the triangle that holds a place in the square. */
uint32_t kw_locate(kw_triangulation *t, kw_uv at);

/* Inserts a site in or on the triangle of h. Returns the site, or its twin, or KW_NO_INDEX if it is
 * on a boundary or memory runs out. */
uint32_t kw_insert_in(kw_triangulation *t, uint32_t h, uint32_t site);

/* Whether an edge can be bent through a place with no triangle turned over. */
bool kw_can_split(const kw_triangulation *t, uint32_t h, kw_uv at);
bool kw_split_edge(kw_triangulation *t, uint32_t h, uint32_t site);

bool kw_can_flip(const kw_triangulation *t, uint32_t h);
void kw_flip(kw_triangulation *t, uint32_t h);

/* Flips the suspects, and the edges that this exposes, until they are Delaunay. */
bool kw_legalize(kw_triangulation *t);

/* Makes the way between two sites a boundary with this number. Where it would cross another, one of
 * them is led round by an end of the other, and both numbers are added to `crossed`. Fails with
 * KW_ERROR_MEMORY, or KW_ERROR_GEOMETRY if they cannot be untangled. */
kw_status kw_add_boundary(kw_triangulation *t, uint32_t from, uint32_t to, uint32_t segment,
                          kw_indices *crossed);

/* Makes it a crease, as far as no boundary or crease is in the way. */
bool kw_add_crease(kw_triangulation *t, uint32_t from, uint32_t to);

/* Marks the triangles that boundaries wind round anticlockwise. */
bool kw_mark_inside(kw_triangulation *t);

#endif
