/* The size of a model: its box, area, volume and centroid, integrated over the trimmed faces. */
#ifndef KNOTWISE_MEASURE_H
#define KNOTWISE_MEASURE_H

#include <knotwise/model.h>

typedef struct kw_measure_options {
    size_t size;
    int jobs;        /* threads; 0 for one on each processor */
    double accuracy; /* the relative error that integration aims for */
} kw_measure_options;

static inline kw_measure_options kw_measure_defaults(void) {
    kw_measure_options options = {sizeof options, 0, 1e-8};
    return options;
}

/* A part with all that is placed in it, in the part's own frame. What is undefined is NaN. */
typedef struct kw_part_measures {
    int64_t id;       /* -1 if it has none */
    const char *name; /* "" if it has none */
    double area;      /* of the faces that could be measured */
    double volume;    /* of the closed solids; NaN if there is none, or one is unmeasured */
    kw_vec3 centroid; /* of the volume, or of the area if there is no closed solid */
    /* The file's own validation properties. */
    double stated_area, stated_volume;
    kw_vec3 stated_centroid;
} kw_part_measures;

typedef struct kw_measures kw_measures;

/* The model must outlive the measures. NULL options are the defaults. Returns NULL on failure. */
KW_API kw_measures *kw_measure_model(const kw_model *model, const kw_measure_options *options,
                                     kw_error *error);

/* Accepts NULL. */
KW_API void kw_measures_free(kw_measures *measures);

/* Part 0 is the whole model as placed. */
KW_API size_t kw_measures_part_count(const kw_measures *measures);
KW_API const kw_part_measures *kw_measures_part(const kw_measures *measures, size_t index);

/* The least box around the placed faces, or around the curves and points if there is no face. False
 * if the model has none of them. */
KW_API bool kw_measures_box(const kw_measures *measures, kw_vec3 *low, kw_vec3 *high);

/* KW_NOTE_SKIPPED for each face that could not be measured, and is left out of the figures;
 * KW_NOTE_WARNING for each solid that is open. */
KW_API size_t kw_measures_note_count(const kw_measures *measures);
KW_API const kw_note *kw_measures_note(const kw_measures *measures, size_t index);

#endif
