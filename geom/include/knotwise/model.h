/* One model for every format. Everything reached through a model lives as long as the model, and
 * all its text is UTF-8. */
#ifndef KNOTWISE_MODEL_H
#define KNOTWISE_MODEL_H

#include <knotwise/spline.h>

typedef struct kw_model kw_model;

/* A curve, surface or volume of the file. */
typedef struct kw_entity kw_entity;

typedef enum kw_format { KW_FORMAT_IGES = 1, KW_FORMAT_STEP = 2, KW_FORMAT_XML = 3 } kw_format;

typedef struct kw_model_facts {
    const char *file;
    kw_format format;
    const char *system; /* the program that wrote the file; "" if it does not say */
    const char *schema; /* the STEP schema or the IGES version; "" if it does not say */
    double unit_mm;     /* the file's unit of length; NaN if it states none */
    bool complete;      /* no geometry was skipped */

    size_t curves, surfaces, volumes; /* splines in the file */
    uint64_t faces, solids;           /* as placed */
} kw_model_facts;

typedef enum kw_note_kind {
    KW_NOTE_SKIPPED = 0, /* geometry was lost, so the model is not complete */
    KW_NOTE_WARNING = 1, /* something was odd, and nothing was lost */
    KW_NOTE_IGNORED = 2  /* annotation or styling, which the model has no place for */
} kw_note_kind;

typedef struct kw_note {
    kw_note_kind kind;
    const char *file;
    size_t line;         /* from 1; 0 if it has no one place */
    int64_t id;          /* of the entity; -1 if it has none */
    const char *type;    /* of the entity, in the format's own words; "" if it has none */
    const char *message; /* the entity and the cause, without the file and line */
    size_t count;        /* how many entities the note stands for */
} kw_note;

/* Accepts NULL. */
KW_API void kw_model_free(kw_model *model);

KW_API const kw_model_facts *kw_model_describe(const kw_model *model);

/* Here and in every other list, an index past the end gives NULL. */
KW_API size_t kw_model_note_count(const kw_model *model);
KW_API const kw_note *kw_model_note(const kw_model *model, size_t index);

/* In order of id; those of referenced files come after the file's own. */
KW_API size_t kw_model_entity_count(const kw_model *model);
KW_API const kw_entity *kw_model_entity(const kw_model *model, size_t index);

/* By STEP instance number, IGES directory number or XML id. NULL if there is no such geometry. */
KW_API const kw_entity *kw_model_find(const kw_model *model, int64_t id);

KW_API int64_t kw_entity_id(const kw_entity *entity);
/* In the format's own words, such as "CYLINDRICAL_SURFACE" or "type 128". */
KW_API const char *kw_entity_type(const kw_entity *entity);
KW_API const char *kw_entity_name(const kw_entity *entity);
KW_API int kw_entity_directions(const kw_entity *entity);
/* Numbers in each of its points: 3, but for XML geometry of a higher dimension. */
KW_API int kw_entity_dimension(const kw_entity *entity);
/* In the file's own parameters. Infinite where the entity has no end. */
KW_API kw_interval kw_entity_range(const kw_entity *entity, int direction);
/* NULL unless the file gives the entity as a spline. */
KW_API const kw_spline *kw_entity_spline(const kw_entity *entity);

/* As kw_spline_eval, for splines and analytic geometry alike: in the file's own parameters and in
 * the frame of the entity's part. */
KW_API kw_status kw_entity_eval(const kw_entity *entity, const double *at, const kw_side *sides,
                                int order, double *partials, kw_error *error);

#endif
