/* The inside of a model's measures: a result for each face, shell and solid, in its part's frame.
 */
#ifndef KW_ANALYSIS_MEASURE_MEASURE_H
#define KW_ANALYSIS_MEASURE_MEASURE_H

#include <knotwise/measure.h>

#include "analysis/audit/domains.h"

/* An area or a volume, and the integral of position over it. */
typedef struct kw_moments {
    double size;
    kw_vec3 first;
} kw_moments;

/* a + factor b */
static inline kw_moments kw_moments_sum(kw_moments a, kw_moments b, double factor) {
    return (kw_moments){a.size + factor * b.size, kw_add_scaled(a.first, factor, b.first)};
}

typedef struct kw_face_measures {
    const char *failure; /* why it could not be measured, or NULL */
    kw_moments area;
    kw_moments cone;  /* the signed volume between the face and its shell's apex */
    double perimeter; /* without the seams that its domain adds */
    kw_box box;       /* tight */
} kw_face_measures;

typedef struct kw_solid_measures {
    double area;
    kw_moments volume; /* never negative; NaN if a face could not be measured */
    bool inside_out;   /* most normals of its outer shell point into the material */
    bool open;         /* faces are missing from a shell, so the volume means nothing */
} kw_solid_measures;

/* What a part holds itself, by the part's own indices. */
typedef struct kw_own_measures {
    kw_face_measures *faces;
    kw_solid_measures *solids;
    kw_box box;
} kw_own_measures;

struct kw_measures {
    kw_arena arena;
    const kw_model *model;
    kw_own_measures *own; /* these two by the index of the part */
    kw_part_measures *parts;
    kw_box box;
    KW_LIST(kw_note) notes;
};

/* As kw_measure_model, for a caller that keeps the model's domains. With NULL, each is built and
 * dropped in turn. */
kw_measures *kw_measure_with(const kw_model *model, const kw_measure_options *options,
                             kw_domains *domains, kw_error *error);

#endif
