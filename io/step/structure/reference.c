/* Finding the products whose shape is in another file. A product that has a shape here keeps it:
 * the documents that go with such a product are drawings and specifications. */
#include "io/input/text.h"
#include "io/step/structure/plan.h"

#include <string.h>

typedef struct found {
    step_ref document;
    kw_part *part;
    const char *name;
} found;

typedef struct finder {
    step_plan *plan;
    KW_LIST(found) all;
} finder;

/* Whether a name is that of a CAD file, whether or not it is one that can be read. */
static bool names_a_shape(const char *name) {
    static const char *const ENDINGS[] = {
        "stp", "step",    "p21",        "stpz",  "gz",  "zip", "stpx", "igs",    "iges",
        "jt",  "catpart", "catproduct", "model", "cgr", "prt", "asm",  "sldprt", "sldasm",
        "ipt", "iam",     "par",        "x_t",   "x_b", "sat", "stl",  "wrl"};
    const char *dot = name ? strrchr(name, '.') : NULL;
    for (size_t i = 0; dot && i < KW_COUNT_OF(ENDINGS); i++)
        if (strlen(dot + 1) == strlen(ENDINGS[i]) &&
            kw_starts_with(dot + 1, dot + strlen(dot), ENDINGS[i]))
            return true;
    return false;
}

/* A document's mark is the assignment that gives it another name, if any. That has the name as its
 * id and the folder as its source, or the name as its source. */
static const char *file_name(step_worker *w, const step_instance *document) {
    step_instance assignment, source;
    step_keyword type;
    const char *name = NULL, *place = NULL;
    if (kw_step_open_as(w, w->reader->marks[document->ref],
                        STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT, &assignment)) {
        name = kw_step_text(&w->arena, assignment.attributes[0]);
        if (step_try(w, assignment.attributes[2], STEP_OTHER, &source))
            place = kw_step_text(&w->arena, kw_step_untyped(source.attributes[0], &type));
    }
    if (!names_a_shape(name) && names_a_shape(place))
        return place;
    for (int i = 0; i < 2 && !names_a_shape(name); i++) {
        const char *own = kw_step_text(&w->arena, document->attributes[i]);
        name = !name || names_a_shape(own) ? own : name;
    }
    if (!name || !place || strpbrk(name, "/\\") || names_a_shape(place))
        return name;
    size_t size = strlen(place) + strlen(name) + 2;
    char *path = kw_arena_alloc(&w->arena, size, 1);
    if (path)
        kw_print(path, size, "%s/%s", place, name);
    return path;
}

/* `certain` is for a document that the file calls the product's definition. */
static void consider(finder *f, step_product *product, step_value value, bool certain) {
    step_worker *w = f->plan->w;
    step_instance document;
    const kw_part *part = product ? product->part : NULL;
    if (!part || product->referred || part->faces.count || part->wires.count ||
        part->instances.count || !step_is(w->file, step_target(w->file, value), STEP_DOCUMENT) ||
        !step_try(w, value, STEP_DOCUMENT, &document))
        return;
    const char *name = file_name(w, &document);
    if (name && (certain || names_a_shape(name)))
        product->referred =
            kw_step_got(w, KW_PUSH(&f->all, (found){document.ref, product->part, name}));
}

static void read_assignment(finder *f, const step_instance *in) {
    step_worker *w = f->plan->w;
    for (step_list list = step_list_of(in->attributes[3]); kw_step_next(&list);)
        if (step_is(w->file, step_target(w->file, list.item), STEP_DOCUMENT))
            w->reader->marks[step_target(w->file, list.item)] = in->ref;
}

static void read_external_definition(finder *f, const step_instance *in) {
    step_worker *w = f->plan->w;
    step_instance property;
    step_ref shape = step_target(w->file, in->attributes[1]);
    if (step_is(w->file, shape, STEP_SHAPE_REPRESENTATION) && w->reader->marks[shape] &&
        step_try(w, in->attributes[0], STEP_PROPERTY_DEFINITION, &property) &&
        kw_step_says(w, property.attributes[0], "external definition"))
        consider(f, f->plan->shapes.items[w->reader->marks[shape] - 1]->product,
                 property.attributes[2], true);
}

static void read_document_reference(finder *f, const step_instance *in) {
    for (step_list list = step_list_of(in->attributes[2]); kw_step_next(&list);)
        consider(f, kw_step_product(f->plan, step_target(f->plan->w->file, list.item)),
                 in->attributes[0], false);
}

static void read_documented_product(finder *f, const step_instance *in) {
    for (step_list list = step_list_of(in->attributes[4]); kw_step_next(&list);)
        consider(f, kw_step_product(f->plan, in->ref), list.item, false);
}

static int compare_found(const void *first, const void *second) {
    const found *a = first, *b = second;
    return a->document != b->document ? KW_COMPARE(a->document, b->document)
                                      : KW_COMPARE(a->part->index, b->part->index);
}

void kw_step_find_references(step_plan *plan) {
    static const struct {
        step_type type;
        void (*read)(finder *f, const step_instance *in);
    } WAYS[] = {
        {STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT, read_assignment},
        {STEP_PROPERTY_DEFINITION_REPRESENTATION, read_external_definition},
        {STEP_APPLIED_DOCUMENT_REFERENCE, read_document_reference},
        {STEP_PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS, read_documented_product},
    };
    step_worker *w = plan->w;
    if (kw_step_all(w->file, STEP_DOCUMENT).count == 0)
        return;
    finder f = {.plan = plan};
    for (size_t way = 0; way < KW_COUNT_OF(WAYS); way++) {
        step_span all = kw_step_all(w->file, WAYS[way].type);
        for (size_t i = 0; i < all.count; i++) {
            step_instance in;
            if (kw_step_open(w, all.refs[i], &in))
                WAYS[way].read(&f, &in);
            w->fault = NULL;
        }
    }
    kw_sort(f.all.items, f.all.count, sizeof(found), compare_found);
    step_lines lines = {0};
    for (size_t i = 0; i < f.all.count; i++) {
        step_ref ref = f.all.items[i].document;
        kw_note note = {.kind = KW_NOTE_SKIPPED,
                        .file = w->reader->name,
                        .line = kw_step_line(w->file, &lines, step_start_of(w->file, ref)),
                        .id = step_id(w, ref),
                        .type = kw_step_types[step_type_of(w->file, ref)].name};
        step_reference reference = {
            .part = f.all.items[i].part, .name = f.all.items[i].name, .note = note};
        kw_step_got(w, KW_PUSH(w->reader->references, reference));
    }
    free(f.all.items);
}
