/* The inside of a model, and how a reader builds one: create, add, finish. */
#ifndef KW_GEOM_MODEL_MODEL_H
#define KW_GEOM_MODEL_MODEL_H

#include <knotwise/model.h>

#include "geom/base/error.h"
#include "geom/model/topology.h"

/* Assemblies nest no deeper than this, and place no more parts than this in all. */
enum { KW_MAX_ASSEMBLY_DEPTH = 256, KW_MAX_PLACEMENTS = 10000000 };

/* It has a curve, a surface, or neither (a volume, or XML geometry of a dimension above 3). */
struct kw_entity {
    int64_t id;
    const char *type, *name; /* the name may be NULL */
    const char *file;        /* as in kw_part */
    const kw_curve *curve;
    const kw_surface *surface;
    const kw_spline *spline; /* if the file gives it as a spline */
    /* From the file's parameters to the curve's or surface's; NULL if they are the same. */
    const kw_uv_map *map;
    bool parametric; /* a curve in a surface's parameters, which gets no unit and no audit */
    bool hidden;
    uint8_t padded_from; /* 1 or 2 if the file's points have only that many numbers; else 0 */
};

struct kw_model {
    kw_model_facts facts;
    kw_arena arena;
    /* Part 0 is the root: it is placed once, unmoved, and every other part is placed under it. */
    KW_LIST(kw_part *) parts;
    KW_LIST(kw_entity) entities;
    KW_LIST(kw_note) notes;
};

/* An empty model with its root part; NULL when memory runs out. The name is copied. */
kw_model *kw_model_create(const char *file, kw_format format);

static inline kw_part *kw_model_root(const kw_model *model) {
    return model->parts.items[0];
}

/* NULL when memory runs out. */
kw_part *kw_model_add_part(kw_model *model, int64_t id);

/* A model with the facts, notes, entities and assembly of another, from which it borrows. Its parts
 * have the same indices, and no geometry yet. NULL when memory runs out. */
kw_model *kw_model_outline(const kw_model *source);

/* Makes one of the model's parts its root, and drops the parts that are not placed under that one.
 * When memory runs out it marks the arena as failed. */
void kw_model_set_root(kw_model *model, kw_part *root);

/* Records a note with this message. Its `file` defaults to the model's, its `type` to "" and its
 * `count` to 1; they must live as long as the model. False when memory runs out, which also marks
 * the arena as failed. */
bool kw_model_add_note(kw_model *model, kw_note note, const char *format, ...) KW_PRINTF(3, 4);

/* A note that a part's face "has a loop that ...", or whatever the cause says. Its message comes
 * from the arena, and is NULL when memory runs out. */
kw_note kw_face_note(kw_arena *arena, const kw_model *model, const kw_part *part, size_t face,
                     kw_note_kind kind, const char *cause);

/* Sorts the entities and notes, drops (with a note) instances that would make a part contain
 * itself, counts placements and fills in the facts. Fails if the arena has failed or a limit is
 * passed. */
kw_status kw_model_finish(kw_model *model, kw_error *error);

/* Whether some spline is a curve, surface or volume in space, and no mere function. */
bool kw_model_has_spline_shape(const kw_model *model);

/* As kw_model_find, among the entities of a part's `file`. */
const kw_entity *kw_model_find_in(const kw_model *model, const char *file, int64_t id);

/* A part where the model puts it. */
typedef struct kw_placement {
    const kw_part *part;
    kw_transform transform;            /* from the part's frame to the model's */
    const kw_instance *instance;       /* NULL for the part that the walk starts from */
    const struct kw_placement *parent; /* likewise */
    int depth;
    bool hidden; /* by its own instance or one above it */
} kw_placement;

/* Visits a part of a finished model and everything placed in it, parents first, until `visit`
 * returns false. Returns whether it got to the end. */
bool kw_part_walk(const kw_part *part, bool (*visit)(void *context, const kw_placement *placement),
                  void *context);

#endif
