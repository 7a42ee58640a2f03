#include "io/step/look.h"

#include <string.h>

/* To change. Record 0, and any when memory runs out, get a look that nothing reads. */
static step_look *look_of(step_worker *w, step_ref ref, step_look *spare) {
    step_reader *reader = w->reader;
    if (!ref || (!reader->look_of[ref] && !kw_step_got(w, KW_PUSH(&reader->looks, (step_look){0}))))
        return spare;
    if (!reader->look_of[ref])
        reader->look_of[ref] = (uint32_t)(reader->looks.count - 1);
    return &reader->looks.items[reader->look_of[ref]];
}

/* What a record styles if it is a styled item; otherwise itself. A style for a part within one
 * occurrence goes to the relationship that places it. */
static step_ref subject_of(step_worker *w, step_ref ref) {
    step_instance in;
    w->fault = NULL;
    if (!step_is(w->file, ref, STEP_STYLED_ITEM))
        return ref;
    kw_step_open(w, ref, &in);
    step_ref item = step_target(w->file, in.attributes[2]);
    if (in.type != STEP_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM)
        return item;
    bool whole =
        step_is(w->file, item, STEP_REPRESENTATION) || step_is(w->file, item, STEP_MAPPED_ITEM);
    step_ref context = step_target(w->file, kw_step_first(in.attributes[4]));
    bool placed = step_is(w->file, context, STEP_REPRESENTATION_RELATIONSHIP) ||
                  step_is(w->file, context, STEP_MAPPED_ITEM);
    return whole && placed && kw_step_length(in.attributes[4]) == 1 ? context : 0;
}

/* Overriding styles come later in the span, so they win. */
static void gather_styles(step_worker *w) {
    step_span styles = kw_step_all(w->file, STEP_STYLED_ITEM);
    step_look spare = {0};
    for (size_t i = 0; i < styles.count; i++) {
        step_look *look = look_of(w, subject_of(w, styles.refs[i]), &spare);
        if (step_type_of(w->file, styles.refs[i]) != step_type_of(w->file, look->style))
            look->style = styles.refs[i];
    }
}

static void gather_invisibility(step_worker *w) {
    step_span all = kw_step_all(w->file, STEP_INVISIBILITY);
    step_look spare;
    step_instance in;
    for (size_t i = 0; i < all.count; i++) {
        w->fault = NULL;
        if (!kw_step_open(w, all.refs[i], &in) || in.type != STEP_INVISIBILITY)
            continue;
        for (step_list list = step_list_of(in.attributes[0]); kw_step_next(&list);)
            look_of(w, subject_of(w, step_target(w->file, list.item)), &spare)->hidden = true;
    }
}

/* -1 unless the layer's name is a number. */
static int32_t layer_number(step_worker *w, step_ref ref, step_instance *in) {
    w->fault = NULL;
    kw_step_open(w, ref, in);
    const char *name = kw_step_text(&w->scratch, in->attributes[0]);
    const char *end = name ? name + strlen(name) : NULL;
    int64_t number = -1;
    bool whole = name && kw_parse_integer(name, end, &number) == end;
    return whole && number >= 0 && number <= INT32_MAX / 2 ? (int32_t)number : -1;
}

/* Layers with names are numbered in the file's order, after those with numbers. */
static void gather_layers(step_worker *w) {
    step_span layers = kw_step_all(w->file, STEP_PRESENTATION_LAYER_ASSIGNMENT);
    step_look spare;
    step_instance in;
    int32_t last = 0;
    for (size_t i = 0; i < layers.count; i++) {
        int32_t number = layer_number(w, layers.refs[i], &in);
        last = number > last ? number : last;
    }
    for (size_t i = 0; i < layers.count && last < INT32_MAX; i++) {
        int32_t number = layer_number(w, layers.refs[i], &in);
        number = number < 0 ? ++last : number;
        bool hidden = step_is_hidden(w, layers.refs[i]);
        for (step_list list = step_list_of(in.attributes[2]); kw_step_next(&list);) {
            step_look *look = look_of(w, subject_of(w, step_target(w->file, list.item)), &spare);
            look->level = number;
            look->hidden = hidden || (look != &spare && look->hidden);
        }
    }
}

void kw_step_gather_looks(step_worker *w) {
    if (!kw_step_got(w, KW_PUSH(&w->reader->looks, (step_look){0})))
        return;
    gather_styles(w);
    gather_invisibility(w);
    gather_layers(w);
    w->fault = NULL;
}

static bool read_colour(step_worker *w, const step_instance *in, float *colour) {
    /* Bits 0 to 2 of the index are red, green and blue. */
    static const char *const NAMES[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    if (in->type == STEP_COLOUR_RGB) {
        for (int c = 0; c < 3; c++)
            colour[c] = (float)kw_clamp(step_real_at(w, in, 1 + c, "colour"), (kw_interval){0, 1});
        return !w->fault;
    }
    for (unsigned i = 0; i < KW_COUNT_OF(NAMES); i++)
        if (kw_step_says(w, in->attributes[0], NAMES[i])) {
            for (int c = 0; c < 3; c++)
                colour[c] = (float)(i >> c & 1);
            return true;
        }
    return false;
}

/* The way from a styled item to its colour. Each step leads only to later ones, so there are no
 * cycles. */
static const struct {
    step_type type;
    int attribute;
} STEPS[] = {
    {STEP_STYLED_ITEM, 1},
    {STEP_PRESENTATION_STYLE_ASSIGNMENT, 0},
    {STEP_CURVE_STYLE, 3},
    {STEP_SURFACE_STYLE_USAGE, 1},
    {STEP_SURFACE_SIDE_STYLE, 1},
    {STEP_SURFACE_STYLE_RENDERING, 1},
    {STEP_SURFACE_STYLE_FILL_AREA, 0},
    {STEP_FILL_AREA_STYLE, 1},
    {STEP_FILL_AREA_STYLE_COLOUR, 1},
};

static bool find_colour(step_worker *w, step_ref ref, size_t step, bool of_curve, float *colour) {
    step_instance in;
    step_type type = step_type_of(w->file, ref);
    if (type == STEP_COLOUR_RGB || type == STEP_DRAUGHTING_PRE_DEFINED_COLOUR)
        return kw_step_open(w, ref, &in) && read_colour(w, &in, colour);
    while (step < KW_COUNT_OF(STEPS) && !step_is_a(type, STEPS[step].type))
        step++;
    if (step == KW_COUNT_OF(STEPS) ||
        type == (of_curve ? STEP_SURFACE_STYLE_USAGE : STEP_CURVE_STYLE) ||
        !kw_step_open(w, ref, &in))
        return false;
    for (step_list list = step_list_of(in.attributes[STEPS[step].attribute]); kw_step_next(&list);)
        if (find_colour(w, step_target(w->file, list.item), step + 1, of_curve, colour))
            return true;
    return false;
}

void kw_step_apply_look(step_worker *w, step_ref ref, kw_label *label) {
    const step_look *look = &w->reader->looks.items[w->reader->look_of[ref]];
    label->hidden |= look->hidden;
    label->level = look->level ? look->level : label->level;
    if (!look->style)
        return;
    bool of_curve = step_is(w->file, ref, STEP_CURVE) || step_is(w->file, ref, STEP_EDGE) ||
                    step_is(w->file, ref, STEP_GEOMETRIC_CURVE_SET);
    float colour[3];
    if (find_colour(w, look->style, 0, of_curve, colour) ||
        (step_is(w->file, ref, STEP_GEOMETRIC_SET) &&
         find_colour(w, look->style, 0, !of_curve, colour))) {
        memcpy(label->colour, colour, sizeof colour);
        label->coloured = true;
    }
    w->fault = NULL;
}
