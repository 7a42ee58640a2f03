/* Colours, hidden state and layers. */
#include "io/step/write/writer.h"

static bool has_style(const kw_label *label) {
    return label->coloured || label->hidden || label->level != 0;
}

bool kw_step_needs_styles(const kw_model *model) {
    bool needs = false;
    for (size_t p = 0; p < model->parts.count && !needs; p++) {
        const kw_part *part = model->parts.items[p];
        needs = has_style(&part->label);
        for (size_t i = 0; i < part->faces.count; i++)
            needs |= has_style(&part->faces.items[i].label);
        for (size_t i = 0; i < part->solids.count; i++)
            needs |= has_style(&part->solids.items[i].label);
        for (size_t i = 0; i < part->wires.count; i++)
            needs |= has_style(&part->wires.items[i].label);
        for (size_t i = 0; i < part->instances.count; i++)
            needs |= has_style(&part->instances.items[i].label);
    }
    return needs;
}

static kw_step_id write_style(kw_step_writer *w, kw_step_look look, const kw_label *label) {
    if (!label->coloured)
        return kw_step_add(w, "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
    kw_step_id style =
        kw_step_add(w, "COLOUR_RGB('',%r,%r,%r)", kw_colour_share(label->colour[0], 1),
                    kw_colour_share(label->colour[1], 1), kw_colour_share(label->colour[2], 1));
    if (look == KW_STEP_CURVE) {
        kw_step_id font = kw_step_add(w, "DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')");
        style = kw_step_add(w, "CURVE_STYLE('',#,POSITIVE_LENGTH_MEASURE(%l),#)", font, 0.1, style);
    } else {
        static const char *const WRAPPERS[] = {
            "FILL_AREA_STYLE_COLOUR('',#)", "FILL_AREA_STYLE('',(#))", "SURFACE_STYLE_FILL_AREA(#)",
            "SURFACE_SIDE_STYLE('',(#))", "SURFACE_STYLE_USAGE(.BOTH.,#)"};
        for (size_t i = 0; i < KW_COUNT_OF(WRAPPERS); i++)
            style = kw_step_add(w, WRAPPERS[i], style);
    }
    return kw_step_add(w, "PRESENTATION_STYLE_ASSIGNMENT((#))", style);
}

void kw_step_write_style(kw_step_writer *w, kw_step_id item, kw_step_look look,
                         const kw_label *label) {
    if (label->level != 0)
        kw_step_require_memory(w, KW_PUSH(&w->layered, (kw_step_layered){label->level, item}));
    if (!label->coloured && !label->hidden)
        return;
    float key[4] = {-1};
    if (label->coloured) {
        key[0] = (float)look;
        memcpy(key + 1, label->colour, sizeof label->colour);
    }
    size_t *style = kw_step_entry(w, &w->styles, key, sizeof key);
    if (!*style)
        *style = write_style(w, look, label);
    kw_step_id styled = kw_step_add(w, "STYLED_ITEM('',(#),#)", *style, item);
    kw_step_keep(w, &w->styled, styled);
    if (label->hidden)
        kw_step_keep(w, &w->invisible, styled);
}

void kw_step_write_presentation(kw_step_writer *w, kw_step_id context) {
    if (w->styled.count)
        kw_step_add(w, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',%L,#)",
                    &w->styled, context);
    if (w->invisible.count)
        kw_step_add(w, "INVISIBILITY(%L)", &w->invisible);
    w->styled.count = w->invisible.count = 0;
}

static int compare_layered(const void *first, const void *second) {
    const kw_step_layered *a = first, *b = second;
    return a->level != b->level ? KW_COMPARE(a->level, b->level) : KW_COMPARE(a->item, b->item);
}

void kw_step_write_layers(kw_step_writer *w) {
    kw_step_layered *all = w->layered.items;
    kw_sort(all, w->layered.count, sizeof *all, compare_layered);
    for (size_t i = 0, first = w->stack.count; i < w->layered.count; i++) {
        kw_step_keep(w, &w->stack, all[i].item);
        if (i + 1 == w->layered.count || all[i + 1].level != all[i].level)
            kw_step_add(w, "PRESENTATION_LAYER_ASSIGNMENT('%i','',%S)", (int)all[i].level, first);
    }
}
