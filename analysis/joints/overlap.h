/* Where one rim runs along another. */
#ifndef KW_ANALYSIS_JOINTS_OVERLAP_H
#define KW_ANALYSIS_JOINTS_OVERLAP_H

#include "analysis/joints/rim.h"

/* The most convincing first. */
typedef enum kw_overlap_kind {
    KW_OVERLAP_CLOSE,   /* within the join distance, from one rim's end to another's */
    KW_OVERLAP_FOLDED,  /* likewise, but the faces lie on each other, as across a narrow face */
    KW_OVERLAP_WIDENED, /* within it at both ends, and wider between */
    KW_OVERLAP_PARTING, /* the rims go separate ways before either ends */
    KW_OVERLAP_FOREIGN, /* one is in a shell that should close without the other */
    KW_OVERLAP_SLIT     /* both bound one face at one place: a cut in it, or a face of no width */
} kw_overlap_kind;

typedef struct kw_overlap {
    const kw_rim *rims[2]; /* the shorter first */
    kw_interval spans[2];
    double distance; /* the median over its length */
    kw_overlap_kind kind;
    bool opposed;
    bool accepted, crowded;
} kw_overlap;

typedef KW_LIST(kw_overlap) kw_overlaps;

/* How near a longer rim must come to this one: no further than the join distance, and nearer
 * than the rim is long. */
static inline double kw_rim_reach(const kw_rim *rim, const kw_audit_options *options) {
    return kw_min(options->join_distance, kw_rim_length(rim) / 2);
}

/* Appends the overlaps of two rims. False when memory runs out. */
bool kw_overlaps_find(kw_overlaps *found, const kw_rim *shorter, const kw_rim *longer,
                      const kw_audit_options *options);

/* Appends the overlaps among these rims, in any order, and some maybe twice. False when memory runs
 * out. */
bool kw_overlaps_search(kw_overlaps *found, const kw_rim *rims, size_t count,
                        const kw_audit_options *options);

/* Sorts the overlaps, drops repeats, and marks as accepted those that are joints: each place on a
 * rim goes to its most convincing partner, and to others only if they coincide with it. False
 * when memory runs out. */
bool kw_overlaps_choose(kw_overlaps *overlaps, const kw_audit_options *options);

#endif
