#include "geom/model/model.h"

#include "geom/base/bisect.h"

#include <string.h>

kw_model *kw_model_create(const char *file, kw_format format) {
    kw_model *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    model->facts = (kw_model_facts){.file = kw_arena_text(&model->arena, file, strlen(file)),
                                    .format = format,
                                    .system = "",
                                    .schema = "",
                                    .unit_mm = NAN};
    if (model->facts.file && kw_model_add_part(model, -1))
        return model;
    kw_model_free(model);
    return NULL;
}

static void free_lists(kw_part *part) {
    free(part->faces.items);
    free(part->shells.items);
    free(part->solids.items);
    free(part->wires.items);
    free(part->points.items);
    free(part->volumes.items);
    free(part->instances.items);
}

void kw_model_free(kw_model *model) {
    if (!model)
        return;
    for (size_t i = 0; i < model->parts.count; i++)
        free_lists(model->parts.items[i]);
    free(model->parts.items);
    free(model->entities.items);
    free(model->notes.items);
    kw_arena_free(&model->arena);
    free(model);
}

kw_part *kw_model_add_part(kw_model *model, int64_t id) {
    kw_part *part = KW_NEW(&model->arena, kw_part, 1);
    if (!part || !KW_PUSH(&model->parts, part)) {
        model->arena.failed = true;
        return NULL;
    }
    part->id = id;
    part->index = model->parts.count - 1;
    part->stated = (kw_stated){NAN, NAN, {NAN, NAN, NAN}, false};
    return part;
}

void kw_model_set_root(kw_model *model, kw_part *root) {
    size_t count = model->parts.count, waiting = 0, kept = 1;
    const kw_part **stack = calloc(count, sizeof *stack);
    bool *placed = calloc(count, sizeof *placed);
    model->arena.failed |= !stack || !placed;
    if (stack && placed) {
        placed[root->index] = true;
        for (const kw_part *part = root; part; part = waiting ? stack[--waiting] : NULL)
            for (size_t i = 0; i < part->instances.count; i++) {
                const kw_part *child = part->instances.items[i].part;
                if (!placed[child->index])
                    stack[waiting++] = child;
                placed[child->index] = true;
            }
        for (size_t i = 0; i < count; i++)
            if (!placed[i])
                free_lists(model->parts.items[i]);
            else if (model->parts.items[i] != root)
                stack[kept++] = model->parts.items[i];
        stack[0] = root;
        for (size_t i = 0; i < kept; i++) {
            model->parts.items[i] = (kw_part *)stack[i];
            model->parts.items[i]->index = i;
        }
        model->parts.count = kept;
    }
    free(stack);
    free(placed);
}

bool kw_model_add_note(kw_model *model, kw_note note, const char *format, ...) {
    kw_error made;
    va_list arguments;
    va_start(arguments, format);
    size_t length = kw_vprint(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    note.message = kw_arena_text(&model->arena, made.message, length);
    note.file = note.file ? note.file : model->facts.file;
    note.type = note.type ? note.type : "";
    note.count = note.count ? note.count : 1;
    bool added = note.message && KW_PUSH(&model->notes, note);
    model->arena.failed |= !added;
    return added;
}

const kw_model_facts *kw_model_describe(const kw_model *model) {
    return &model->facts;
}

size_t kw_model_note_count(const kw_model *model) {
    return model->notes.count;
}

const kw_note *kw_model_note(const kw_model *model, size_t index) {
    return index < model->notes.count ? &model->notes.items[index] : NULL;
}

size_t kw_model_entity_count(const kw_model *model) {
    return model->entities.count;
}

const kw_entity *kw_model_entity(const kw_model *model, size_t index) {
    return index < model->entities.count ? &model->entities.items[index] : NULL;
}

static int compare_files(const char *a, const char *b) {
    return a == b ? 0 : strcmp(a ? a : "", b ? b : "");
}

static bool comes_before(const kw_entity *entity, const char *file, int64_t id) {
    int files = compare_files(entity->file, file);
    return files ? files < 0 : entity->id < id;
}

const kw_entity *kw_model_find_in(const kw_model *model, const char *file, int64_t id) {
    size_t low;
    KW_BISECT(low, model->entities.count, comes_before(&model->entities.items[low], file, id));
    const kw_entity *found = kw_model_entity(model, low);
    return found && found->id == id && compare_files(found->file, file) == 0 ? found : NULL;
}

const kw_entity *kw_model_find(const kw_model *model, int64_t id) {
    return kw_model_find_in(model, NULL, id);
}

typedef bool visitor(void *context, const kw_placement *placement);

static bool walk(const kw_placement *here, visitor *visit, void *context) {
    if (!visit(context, here))
        return false;
    for (size_t i = 0; i < here->part->instances.count; i++) {
        const kw_instance *instance = &here->part->instances.items[i];
        kw_placement child = {.part = instance->part,
                              .transform = kw_compose(&here->transform, &instance->transform),
                              .instance = instance,
                              .parent = here,
                              .depth = here->depth + 1,
                              .hidden = here->hidden || instance->label.hidden};
        if (!walk(&child, visit, context))
            return false;
    }
    return true;
}

bool kw_part_walk(const kw_part *part, visitor *visit, void *context) {
    kw_placement top = {.part = part, .transform = kw_identity()};
    return walk(&top, visit, context);
}

kw_note kw_face_note(kw_arena *arena, const kw_model *model, const kw_part *part, size_t face,
                     kw_note_kind kind, const char *cause) {
    int64_t id = part->faces.items[face].id;
    char message[sizeof(kw_error)];
    size_t length = kw_print(message, sizeof message, "face %lld %s", (long long)id, cause);
    return (kw_note){.kind = kind,
                     .file = part->file ? part->file : model->facts.file,
                     .id = id,
                     .type = "",
                     .message = kw_arena_text(arena, message, length),
                     .count = 1};
}

bool kw_model_has_spline_shape(const kw_model *model) {
    for (size_t i = 0; i < model->entities.count; i++) {
        const kw_entity *entity = &model->entities.items[i];
        if (entity->spline && entity->spline->dimension <= 3 &&
            (!entity->padded_from || entity->padded_from >= entity->spline->directions))
            return true;
    }
    return false;
}
