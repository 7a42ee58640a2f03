#include "geom/model/model.h"

static bool copy_part(kw_model *model, kw_part *part, const kw_part *source) {
    part->id = source->id;
    part->label = source->label;
    part->file = source->file;
    part->stated = source->stated;
    for (size_t i = 0; i < source->instances.count; i++) {
        kw_instance instance = source->instances.items[i];
        instance.part = model->parts.items[instance.part->index];
        if (!KW_PUSH(&part->instances, instance))
            return false;
    }
    return true;
}

kw_model *kw_model_outline(const kw_model *source) {
    kw_model *model = kw_model_create("", source->facts.format);
    bool ok = model != NULL;
    for (size_t i = 1; ok && i < source->parts.count; i++)
        ok = kw_model_add_part(model, -1) != NULL;
    for (size_t i = 0; ok && i < source->parts.count; i++)
        ok = copy_part(model, model->parts.items[i], source->parts.items[i]);
    for (size_t i = 0; ok && i < source->entities.count; i++)
        ok = KW_PUSH(&model->entities, source->entities.items[i]);
    for (size_t i = 0; ok && i < source->notes.count; i++)
        ok = KW_PUSH(&model->notes, source->notes.items[i]);
    if (!ok) {
        kw_model_free(model);
        return NULL;
    }
    model->facts = source->facts;
    return model;
}
