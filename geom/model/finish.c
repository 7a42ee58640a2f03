/* The last step of every reader: order the lists, make the assembly a finite tree, and count. */
#include "geom/model/model.h"

#include <inttypes.h>
#include <string.h>

typedef struct visit {
    bool open, done;
    int height; /* levels of instances below the part */
} visit;

typedef struct survey {
    kw_model *model;
    visit *visits;
    kw_part **order; /* children before their parents */
    size_t ordered;
} survey;

static int compare_entities(const void *first, const void *second) {
    const kw_entity *a = first, *b = second;
    int files = a->file == b->file ? 0 : strcmp(a->file ? a->file : "", b->file ? b->file : "");
    return files ? files : KW_COMPARE(a->id, b->id);
}

static int compare_notes(const void *first, const void *second) {
    const kw_note *a = first, *b = second;
    int order = KW_COMPARE(a->kind, b->kind);
    order = order ? order : strcmp(a->file, b->file);
    order = order ? order : KW_COMPARE(a->line, b->line);
    order = order ? order : KW_COMPARE(a->id, b->id);
    return order ? order : strcmp(a->message, b->message);
}

static void sort_entities(kw_model *model) {
    kw_entity *entities = model->entities.items;
    for (size_t i = 1; i < model->entities.count; i++)
        if (compare_entities(&entities[i - 1], &entities[i]) > 0) {
            kw_sort(entities, model->entities.count, sizeof *entities, compare_entities);
            return;
        }
}

/* False if the assembly is too deep. */
static bool order_parts(survey *s, kw_part *part, int depth) {
    visit *own = &s->visits[part->index];
    if (own->done || depth > KW_MAX_ASSEMBLY_DEPTH)
        return depth + own->height <= KW_MAX_ASSEMBLY_DEPTH;
    own->open = true;
    size_t kept = 0;
    for (size_t i = 0; i < part->instances.count; i++) {
        kw_instance instance = part->instances.items[i];
        const visit *child = &s->visits[instance.part->index];
        if (child->open) {
            kw_note note = {.kind = KW_NOTE_SKIPPED, .file = part->file, .id = instance.id};
            kw_model_add_note(s->model, note,
                              "instance %" PRId64 " places part %" PRId64 " inside itself",
                              instance.id, instance.part->id);
            continue;
        }
        if (!order_parts(s, s->model->parts.items[instance.part->index], depth + 1))
            return false;
        own->height = child->height >= own->height ? child->height + 1 : own->height;
        part->instances.items[kept++] = instance;
    }
    part->instances.count = kept;
    own->open = false;
    own->done = true;
    s->order[s->ordered++] = part;
    return true;
}

/* False if there are too many. */
static bool count_placements(const survey *s) {
    kw_model *model = s->model;
    for (size_t i = 0; i < model->parts.count; i++)
        model->parts.items[i]->placements = i == 0;
    model->facts.faces = model->facts.solids = 0;
    uint64_t total = 0;
    for (size_t n = s->ordered; n-- > 0;) {
        const kw_part *part = s->order[n];
        total += part->placements;
        if (total > KW_MAX_PLACEMENTS)
            return false;
        model->facts.faces += part->placements * part->faces.count;
        model->facts.solids += part->placements * part->solids.count;
        for (size_t i = 0; i < part->instances.count; i++)
            model->parts.items[part->instances.items[i].part->index]->placements +=
                part->placements;
    }
    return true;
}

static kw_status survey_assembly(kw_model *model, kw_error *error) {
    survey s = {.model = model,
                .visits = calloc(model->parts.count, sizeof *s.visits),
                .order = calloc(model->parts.count, sizeof *s.order)};
    kw_status status = KW_OK;
    if (!s.visits || !s.order)
        model->arena.failed = true;
    else if (!order_parts(&s, kw_model_root(model), 0))
        status =
            KW_FAIL(error, KW_ERROR_LIMIT, "%s: the assembly nests past the limit of %d levels",
                    model->facts.file, KW_MAX_ASSEMBLY_DEPTH);
    else if (!count_placements(&s))
        status = KW_FAIL(error, KW_ERROR_LIMIT,
                         "%s: the assembly expands past the limit of %d placed parts",
                         model->facts.file, KW_MAX_PLACEMENTS);
    free(s.visits);
    free(s.order);
    return status;
}

kw_status kw_model_finish(kw_model *model, kw_error *error) {
    kw_status status = model->arena.failed ? KW_OK : survey_assembly(model, error);
    if (status != KW_OK)
        return status;
    if (model->arena.failed)
        return KW_FAIL(error, KW_ERROR_MEMORY, "%s: out of memory", model->facts.file);
    sort_entities(model);
    kw_sort(model->notes.items, model->notes.count, sizeof(kw_note), compare_notes);
    size_t splines[KW_MAX_DIRECTIONS] = {0};
    for (size_t i = 0; i < model->entities.count; i++)
        if (model->entities.items[i].spline)
            splines[model->entities.items[i].spline->directions - 1]++;
    model->facts.curves = splines[0];
    model->facts.surfaces = splines[1];
    model->facts.volumes = splines[2];
    model->facts.complete = !model->notes.count || model->notes.items[0].kind != KW_NOTE_SKIPPED;
    return KW_OK;
}
