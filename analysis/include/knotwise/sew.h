/* Making shells and solids of faces that only lie next to each other. */
#ifndef KNOTWISE_SEW_H
#define KNOTWISE_SEW_H

#include <knotwise/model.h>

typedef struct kw_sew_options {
    size_t size;
    int jobs;             /* threads; 0 for one on each processor */
    double join_distance; /* as in an audit; 0 to suit the model's size */
} kw_sew_options;

static inline kw_sew_options kw_sew_defaults(void) {
    kw_sew_options options = {sizeof options, 0, 0};
    return options;
}

/* A model of the same shape in which faces that meet share their edges and vertices, and form
 * shells whose normals agree. A shell that closes becomes a solid, or a void of the solid around
 * it. No surface is moved, so a gap stays as wide as it was. Shells that share their edges already
 * are kept as they are.
 *
 * The result borrows from `model`, which must outlive it; free it with kw_model_free. NULL options
 * are the defaults. Returns NULL on failure. */
KW_API kw_model *kw_sew(const kw_model *model, const kw_sew_options *options, kw_error *error);

#endif
