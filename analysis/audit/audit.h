/* The inside of an audit, for the stages that fill it and for code that reads more of it than
 * <knotwise/audit.h> shows. */
#ifndef KW_ANALYSIS_AUDIT_AUDIT_H
#define KW_ANALYSIS_AUDIT_AUDIT_H

#include <knotwise/audit.h>

#include "analysis/audit/domains.h"
#include "geom/model/model.h"

/* A stretch of one face's boundary. */
typedef struct kw_border {
    const kw_face *face;     /* its index is face - part->faces.items */
    const kw_coedge *coedge; /* that it lies on, or NULL */
    const kw_curve *curve;   /* its path in space */
    kw_stretch stretch;      /* on the curve; the face lies to its left, seen from Su x Sv */
    /* The trim that it lies on, in the face's domain; NULL if it was placed without one. */
    const kw_domain *domain;
    const kw_trim *trim;
} kw_border;

typedef struct kw_joint_record {
    kw_joint joint;
    /* Between faces, in the order of the ids; otherwise all zero. */
    kw_border borders[2];
    bool shared;       /* both borders are one edge of the file */
    bool in_one_shell; /* they are not, but their faces are in the same closed shell */
    bool opposed;      /* the start of one border meets the end of the other */
    bool crowded;      /* three or more faces meet along it */
} kw_joint_record;

/* Where a face goes on across the seam of its closed surface, or across a cut in itself. */
typedef struct kw_seam {
    size_t part;
    kw_border borders[2];
    bool opposed;
} kw_seam;

typedef struct kw_free_edge_record {
    kw_free_edge edge;
    kw_border border;
} kw_free_edge_record;

struct kw_audit {
    const kw_model *model;
    kw_audit_options options; /* checked, and with the join distance in force */
    bool sides_are_faces;     /* the sides of volumes are paired as other faces are */
    kw_arena arena;
    kw_domains *domains;
    KW_LIST(kw_knot) knots;
    KW_LIST(kw_joint_record) joints;
    KW_LIST(kw_free_edge_record) free_edges;
    KW_LIST(kw_seam) seams;
    KW_LIST(kw_jacobian_fault) jacobian_faults;
    KW_LIST(kw_note) notes;
};

/* Appends to the audit's lists, in an order that does not depend on the number of threads. False
 * when memory runs out. */
typedef bool kw_audit_stage(kw_audit *audit);

/* As kw_audit_model, with only these stages; the list ends in NULL. */
kw_audit *kw_audit_run(const kw_model *model, const kw_audit_options *options,
                       kw_audit_stage *const *stages, kw_error *error);

/* Whether the face is a side of one of the part's volumes. */
bool kw_is_volume_face(const kw_part *part, size_t face);

#endif
