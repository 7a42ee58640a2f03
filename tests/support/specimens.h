/* Small models with every kind of face, and their sizes in closed form. */
#ifndef KW_TESTS_SUPPORT_SPECIMENS_H
#define KW_TESTS_SUPPORT_SPECIMENS_H

#include "geom/base/box.h"
#include "geom/model/model.h"

typedef struct specimen {
    const char *name;
    void (*add_faces)(kw_model *model);
    double area, volume; /* the volume is 0 if the faces are no solid */
    kw_box box;
    kw_vec3 centroid; /* of a solid */
} specimen;

extern const specimen SPECIMENS[];
extern const size_t SPECIMEN_COUNT;

/* A model whose root holds the named specimen. It is not finished, so it can still be changed. */
kw_model *specimen_draft(const char *name);
kw_model *specimen_model(const char *name);

/* A square in the xy plane, `count` units a side, with a hole of radius 1/4 in each unit square. */
void add_perforated_plate(kw_model *model, int count);

#endif
