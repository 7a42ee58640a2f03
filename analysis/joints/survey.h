/* What a model's faces say about their own boundaries: which edges they share, which way they run
 * along each, and what is left for pairing by geometry. */
#ifndef KW_ANALYSIS_JOINTS_SURVEY_H
#define KW_ANALYSIS_JOINTS_SURVEY_H

#include "analysis/joints/rim.h"
#include "geom/base/parallel.h"

/* A coedge. Those of one edge within a part form a chain, in the order of the faces. */
typedef struct kw_use {
    const kw_coedge *coedge;
    const kw_trim *trim; /* its longest, if the face's domain was kept */
    uint32_t face;       /* in the survey */
    uint32_t next;       /* 0 at the end of the chain */
    bool follows;        /* it is not the first of its chain */
    /* With the face on its left, seen from Su x Sv, it runs up the edge's curve (1) or down it
     * (-1). 0 if only the file's flags can say. */
    signed char sense;
} kw_use;

typedef struct kw_surveyed_face {
    const kw_part *part;
    const kw_face *face;
    kw_home home;
    const kw_face_domain *domain; /* if it was kept */
    uint32_t first_use, use_count;
    /* Its rims are a run of one worker's. */
    size_t first_rim, rim_count;
    int worker;
} kw_surveyed_face;

typedef struct kw_survey_worker {
    kw_rims rims;
    KW_LIST(uint32_t) loop_starts;
    char apart[64]; /* keeps two workers off one cache line */
} kw_survey_worker;

/* All zero is an empty survey. */
typedef struct kw_survey {
    kw_audit *audit;
    KW_LIST(kw_surveyed_face) faces; /* part by part */
    KW_LIST(kw_use) uses;
    kw_survey_worker workers[KW_MAX_WORKERS];
} kw_survey;

/* Covers every face but those of volumes. False when memory runs out; free it either way. */
bool kw_survey_faces(kw_survey *survey, kw_audit *audit);
void kw_survey_free(kw_survey *survey);

static inline bool kw_use_is_shared(const kw_use *use) {
    return use->follows || use->next != 0;
}

#endif
