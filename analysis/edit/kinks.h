/* The knots at which a model's splines have a corner or a gap, and cutting faces along them. */
#ifndef KW_ANALYSIS_EDIT_KINKS_H
#define KW_ANALYSIS_EDIT_KINKS_H

#include "geom/model/changes.h"
#include "geom/model/model.h"

typedef struct kw_kink {
    int64_t id; /* of the spline */
    int direction;
    double t;
} kw_kink;

typedef KW_LIST(kw_kink) kw_kinks;

kw_status kw_find_kinks(const kw_model *model, int jobs, kw_kinks *kinks, kw_error *error);

/* The least kink of a spline above t; infinite if there is none. */
double kw_next_kink(const kw_kinks *kinks, const kw_spline *spline, int64_t id, int direction,
                    double t);

/* Gives `result`, an empty part of `model`, the source's faces, shells and solids, with each face
 * in as many pieces as its kinks make. The pieces share no edges until they are sewn. False when
 * memory runs out. */
bool kw_split_faces(kw_model *model, kw_part *result, const kw_part *source, const kw_kinks *kinks,
                    kw_changes *changes);

#endif
