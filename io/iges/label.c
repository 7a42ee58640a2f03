/* Names, colours and levels. Junk in any of them means only that there is none. */
#include "io/iges/reader.h"
#include "io/input/text.h"

#include <string.h>

enum { COLOUR = 314, PROPERTY = 406, LEVELS_FORM = 1 };

/* Colour numbers 1 to 8. */
static const float PALETTE[][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                   {1, 1, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}};

/* A Name property, else a definition's own name, else the eight characters in the Directory. */
const char *kw_iges_name(kw_iges_worker *w, const kw_iges_node *node) {
    const char *name =
        kw_iges_name_property(w->reader, node->fields, node->field_count, node->own_fields);
    if (name)
        return name;
    if (node->text && (node->type->role == KW_IGES_SPLINE || kw_iges_is_definition(node)))
        return node->text;
    const char *start = node->entry->label, *end = start + sizeof node->entry->label;
    while (start < end && *start == ' ')
        start++;
    while (start < end && end[-1] == ' ')
        end--;
    bool none = start == end || (end - start == 1 && *start == '0');
    return none ? NULL : kw_text_to_utf8(&w->arena, start, (size_t)(end - start));
}

void kw_iges_colour(const kw_iges_reader *reader, const kw_iges_node *node, kw_label *label) {
    int32_t number = node->entry->colour;
    const kw_iges_node *defined = kw_iges_node_at(reader, -(double)number);
    if (number >= 1 && number <= (int32_t)KW_COUNT_OF(PALETTE)) {
        memcpy(label->colour, PALETTE[number - 1], sizeof label->colour);
        label->coloured = true;
    } else if (defined && defined->entry->type == COLOUR && !defined->fault) {
        for (size_t i = 0; i < 3; i++)
            label->colour[i] =
                (float)kw_clamp(kw_iges_real(defined, 1 + i) / 100, (kw_interval){0, 1});
        label->coloured = true;
    }
}

/* The first, for an entity on several. */
static int32_t level_of(const kw_iges_reader *reader, const kw_iges_node *node) {
    if (node->entry->level >= 0)
        return node->entry->level;
    const kw_iges_node *levels = kw_iges_node_at(reader, -(double)node->entry->level);
    bool listed = levels && levels->entry->type == PROPERTY && levels->entry->form == LEVELS_FORM;
    return listed ? (int32_t)kw_clamp(kw_iges_real(levels, 2), (kw_interval){0, INT32_MAX}) : 0;
}

kw_label kw_iges_label(kw_iges_worker *w, const kw_iges_node *node, bool hidden) {
    kw_label label = {
        .name = kw_iges_name(w, node), .level = level_of(w->reader, node), .hidden = hidden};
    kw_iges_colour(w->reader, node, &label);
    return label;
}
