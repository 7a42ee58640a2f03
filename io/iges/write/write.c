/* Products as subfigures. What the top one holds stands alone. */
#include "io/iges/write/write.h"

#include "io/iges/write/writer.h"

/* A definition's colour and hidden state go to its members, as readers look only there. */
static kw_iges_standing standing_of(const kw_iges_writer *w, const kw_part *part, kw_label own) {
    return (kw_iges_standing){.label = kw_label_within(own, &part->label), .independent = w->top};
}

static bool all_hidden(const kw_part *part, kw_shell shell) {
    for (size_t f = 0; f < shell.face_count; f++)
        if (!part->faces.items[shell.first_face + f].label.hidden)
            return false;
    return true;
}

static void push_sheet(void *writer, const kw_part *part, kw_shell shell) {
    kw_iges_writer *w = writer;
    const kw_face *face = &part->faces.items[shell.first_face];
    bool alone = shell.face_count == 1;
    kw_iges_standing standing =
        standing_of(w, part, alone ? face->label : (kw_label){.hidden = all_hidden(part, shell)});
    if (alone)
        kw_iges_write_trimmed(w, face, &standing);
    else
        kw_iges_push(w, kw_iges_write_shell(w, part, &shell, &standing));
}

static void push_geometry(kw_iges_writer *w, const kw_part *part) {
    for (size_t i = 0; i < part->solids.count; i++) {
        kw_iges_standing standing = standing_of(w, part, part->solids.items[i].label);
        standing.label.hidden |=
            all_hidden(part, part->shells.items[part->solids.items[i].first_shell]);
        kw_iges_push(w, kw_iges_write_solid(w, part, &part->solids.items[i], &standing));
    }
    kw_visit_sheets(part, push_sheet, w);
    for (size_t i = 0; i < part->wires.count; i++) {
        kw_iges_standing standing = standing_of(w, part, part->wires.items[i].label);
        kw_iges_push(w, kw_iges_write_curve(w, part->wires.items[i].curve, &standing));
    }
    kw_iges_standing standing = standing_of(w, part, (kw_label){0});
    for (size_t i = 0; i < part->points.count; i++)
        kw_iges_push(w, kw_iges_add(w, 116, 0, &standing, "pi", part->points.items[i].point, 0));
}

/* Returns the depth of nesting that they give their parent. */
static int push_components(kw_iges_writer *w, const kw_product *product) {
    int depth = 0;
    for (size_t i = 0; i < product->component_count; i++) {
        const kw_component *component = &product->components[i];
        const kw_iges_definition *child = &w->definitions.items[component->product];
        if (!child->pointer)
            continue;
        kw_iges_standing standing = standing_of(w, product->part, component->instance->label);
        kw_iges_begin(w, 408, 0, &standing, kw_iges_write_matrix(w, &component->frame));
        kw_iges_put(w, "irrrr", child->pointer, 0.0, 0.0, 0.0, 1.0);
        kw_iges_push(w, kw_iges_end(w));
        depth = child->depth >= depth ? child->depth + 1 : depth;
    }
    return depth;
}

static void write_product(void *writer, const kw_product *product) {
    kw_iges_writer *w = writer;
    w->arena = &product->holder->arena;
    w->top = product->top;
    w->tolerance = kw_max(w->tolerance, product->tolerance);
    push_geometry(w, product->part);
    kw_iges_definition own = {.depth = push_components(w, product)};
    if (product->top)
        kw_iges_finish(w, product->name);
    else if (w->stack.count)
        own.pointer =
            kw_iges_add(w, 308, 0, &kw_iges_dependent, "isS", own.depth, product->name, (size_t)0);
    kw_iges_require_memory(w, KW_PUSH(&w->definitions, own));
    kw_lookup_free(&w->surfaces);
}

void kw_write_iges(const kw_target *target, const kw_model *model) {
    kw_iges_writer w = {
        .target = target,
        .form = {.surfaces = KW_ANALYTIC_SURFACES | KW_SWEPT_SURFACES | KW_KIND(KW_SURFACE_OFFSET),
                 .analytic_curves = true,
                 .broken_splines = true,
                 .bare_faces = true,
                 .no_shells = target->options.iges_faces}};
    kw_output_to_memory(&w.directory);
    kw_output_to_memory(&w.parameters);
    for (size_t i = 0; i < model->parts.count && w.form.no_shells; i++)
        kw_changes_tally(target->changes, KW_CHANGE_DROPPED, model->parts.items[i]->shells.count,
                         "shells and solids, whose faces are written loose and with no outside");
    kw_write_products(target, model,
                      &(kw_product_sink){.form = w.form, .write = write_product, .context = &w});
    kw_output_discard(&w.directory);
    kw_output_discard(&w.parameters);
    kw_lookup_free(&w.colours);
    free(w.stack.items);
    free(w.definitions.items);
}
