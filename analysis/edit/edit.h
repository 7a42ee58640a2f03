/* What can be done to a model on its way from one file to another. */
#ifndef KW_ANALYSIS_EDIT_EDIT_H
#define KW_ANALYSIS_EDIT_EDIT_H

#include "geom/model/changes.h"
#include "geom/model/model.h"

/* In the order that they are applied. All zero changes nothing. */
typedef struct kw_edits {
    int jobs;
    bool split_at_kinks; /* curves and faces, at knots where the audit finds no tangency */
    bool sew;
    double join_distance; /* for sewing; 0 to suit the model's size */
    bool nurbs;
    double remove_knots; /* within this many millimetres */
    int elevate;         /* degrees to add */
    int refine;          /* equal parts for each span */
} kw_edits;

/* Each stage borrows from the one before, and the first from the source. */
typedef struct kw_edited {
    const kw_model *model; /* the last stage, or the source if there was nothing to do */
    kw_model *stages[4];
    bool bridged; /* sewing moved a boundary */
} kw_edited;

/* The result must be freed, after a failure too. */
kw_status kw_edit_model(const kw_model *source, const kw_edits *edits, kw_edited *result,
                        kw_changes *changes, kw_error *error);

void kw_edited_free(kw_edited *edited);

#endif
