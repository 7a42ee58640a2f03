/* Scanning a node's record: its fields, checked against its layout, and its links to others. */
#include "io/iges/reader.h"
#include "io/input/escapes.h"
#include "io/input/number.h"
#include "io/input/text.h"

#include <string.h>

enum { NAME_PROPERTY = 406, NAME_FORM = 15, LONGEST_QUOTE = 40 };

/* A place in a record and its layout. */
typedef struct cursor {
    kw_iges_worker *w;
    kw_iges_node *node;
    size_t field;
} cursor;

static bool report_damage(kw_iges_node *node) {
    static const char *const CAUSES[] = {
        [KW_IGES_NO_ENTRY] = "has no readable entry in the Directory section",
        [KW_IGES_CUT_OFF] = "lies past the end of the file",
        [KW_IGES_NO_PARAMETERS] = "points at no parameters of its type",
        [KW_IGES_LINES_LOST] = "has lines missing or repeated among its parameters"};
    node->cut_off = node->entry->damage == KW_IGES_CUT_OFF;
    node->fault = CAUSES[node->entry->damage];
    return false;
}

bool kw_iges_load(kw_iges_worker *w, kw_iges_node *node) {
    const kw_iges_reader *reader = w->reader;
    const kw_iges_entry *entry = node->entry;
    if (entry->damage != KW_IGES_SOUND)
        return report_damage(node);
    if (!kw_iges_allocated(w, kw_iges_record_join(&w->record, &reader->deck, KW_IGES_PARAMETERS,
                                                  entry->first_card, entry->card_count) &&
                                  kw_iges_record_scan(&w->record, 0, reader->global.delimiters)))
        return false;
    if (w->record.fields.count >= UINT32_MAX)
        return kw_iges_fail(w, node, "is past the limit of %u parameters", UINT32_MAX - 1);
    node->miscounted = w->record.miscounted;
    node->unterminated = !w->record.terminated;
    if (node->unterminated && reader->deck.count[KW_IGES_TERMINATE] == 0 &&
        entry->first_card + entry->card_count == reader->deck.count[KW_IGES_PARAMETERS]) {
        node->cut_off = true;
        return kw_iges_fail(w, node, "is cut short by the end of the file");
    }
    return true;
}

static bool refuse_text(kw_iges_worker *w, kw_iges_node *node, const kw_iges_text *text) {
    size_t length = text->length < LONGEST_QUOTE ? text->length : LONGEST_QUOTE;
    while (length > 0 && text->bytes[length - 1] == ' ')
        length--;
    const char *quote = kw_text_to_utf8(&w->scratch, text->bytes, length);
    return kw_iges_fail(w, node, "has \"%s\" as parameter %zu, which is not a number up to %g",
                        quote ? quote : "", text->field, KW_LARGEST_NUMBER);
}

bool kw_iges_has_numbers(kw_iges_worker *w, kw_iges_node *node, double end) {
    const kw_iges_record *record = &w->record;
    if (record->texts.count > 0 && (double)record->texts.items[0].field < end)
        return refuse_text(w, node, &record->texts.items[0]);
    if (!(end <= (double)record->fields.count))
        return kw_iges_fail(w, node, "has %zu parameters; its counts need %.15g",
                            record->fields.count - (record->fields.count > 0), end - 1);
    return true;
}

static bool add_link(kw_iges_worker *w, double pointer, char kind) {
    const kw_iges_node *target = kw_iges_node_at(w->reader, pointer);
    return !target ||
           kw_iges_allocated(
               w, KW_PUSH(&w->links, (kw_iges_link){(uint32_t)(target - w->reader->nodes), kind}));
}

static const char *after_group(const char *layout) {
    for (int open = 1; open > 0; layout++)
        open += (*layout == '(') - (*layout == ')');
    return layout;
}

static bool take_field(cursor *at, char kind, size_t *count) {
    const kw_iges_record *record = &at->w->record;
    size_t field = at->field++;
    double value = field < record->fields.count ? record->fields.items[field] : 0;
    if (kind == 't')
        return true;
    const kw_iges_text *text = isnan(value) ? kw_iges_record_text(record, field) : NULL;
    if (text)
        return refuse_text(at->w, at->node, text);
    if (kind != 'n')
        return kind == '.' || add_link(at->w, value, kind);
    if (!(value >= 0 && value <= (double)record->fields.count && value == floor(value)))
        return kw_iges_fail(at->w, at->node,
                            "has the count %.15g as parameter %zu, and %zu parameters in all",
                            value, field, record->fields.count - 1);
    *count = (size_t)value;
    return true;
}

/* Goes through a layout up to its end, or the end of its group. */
static bool walk(cursor *at, const char *layout) {
    size_t count = 0;
    while (*layout && *layout != ')') {
        char kind = *layout++;
        if (kind == '(') {
            for (size_t i = 0; i < count; i++) {
                if (at->field >= at->w->record.fields.count && *layout != 'x')
                    return kw_iges_fail(at->w, at->node, "ends after %zu of the %zu items it lists",
                                        i, count);
                if (!walk(at, layout))
                    return false;
            }
            layout = after_group(layout);
        } else if ((kind != 'f' || at->node->entry->form == 1) && !take_field(at, kind, &count)) {
            return false;
        }
    }
    return true;
}

/* Annotation owns curves and clipping planes, but never a face. */
static void guess_links(kw_iges_worker *w, const kw_iges_node *node) {
    for (size_t i = 1; i < w->record.fields.count; i++) {
        const kw_iges_node *target = kw_iges_node_at(w->reader, w->record.fields.items[i]);
        if (target && target->entry->dependent &&
            (node->type->role != KW_IGES_ANNOTATION || target->type->curve ||
             target->type->surface == kw_iges_plane))
            add_link(w, w->record.fields.items[i], KW_IGES_GUESSED);
    }
}

/* Where a point list's own fields end, which its layout cannot say. */
static size_t copious_end(kw_iges_worker *w, kw_iges_node *node) {
    if (!kw_iges_has_numbers(w, node, 3))
        return 0;
    double kind = w->record.fields.items[1], count = w->record.fields.items[2];
    double end = kind == 1 ? 4 + 2 * count : 3 + (kind == 2 ? 3 : 6) * count;
    if ((kind != 1 && kind != 2 && kind != 3) || count < 0 || count != floor(count))
        kw_iges_fail(w, node, "has %.15g points of kind %.15g; the kinds are 1, 2 and 3", count,
                     kind);
    return !node->fault && kw_iges_has_numbers(w, node, end) ? (size_t)end : 0;
}

/* Returns the field after the node's own. */
static size_t check_layout(kw_iges_worker *w, kw_iges_node *node) {
    if (node->type->curve == kw_iges_polyline)
        return copious_end(w, node);
    if (!node->type->layout) {
        guess_links(w, node);
        return 0;
    }
    cursor at = {w, node, 1};
    if (walk(&at, node->type->layout) && node->unterminated && at.field > w->record.fields.count)
        kw_iges_fail(w, node, "ends after %zu of its %zu parameters, with no record delimiter",
                     w->record.fields.count - 1, at.field - 1);
    return at.field;
}

void kw_iges_scan(kw_iges_worker *w, kw_iges_node *node) {
    if (!kw_iges_load(w, node) || node->type->role == KW_IGES_SPLINE)
        return;
    const kw_iges_record *record = &w->record;
    w->links.count = 0;
    node->own_fields = (uint32_t)check_layout(w, node);
    node->links = kw_arena_copy(&w->scratch, w->links.items, w->links.count, sizeof(kw_iges_link));
    node->link_count = node->links ? (uint32_t)w->links.count : 0;
    if (node->type->role == KW_IGES_ANNOTATION)
        return;
    node->fields =
        kw_arena_copy(&w->scratch, record->fields.items, record->fields.count, sizeof(double));
    node->field_count = node->fields ? (uint32_t)record->fields.count : 0;
    if (record->texts.count > 0 && record->texts.items[0].string && record->texts.items[0].length)
        node->text = kw_decode_escapes(
            kw_text_to_utf8(&w->arena, record->texts.items[0].bytes, record->texts.items[0].length),
            false);
}

const char *kw_iges_name_property(const kw_iges_reader *reader, const double *fields, size_t count,
                                  size_t end) {
    /* Associativities come first, then properties, each after its count. */
    if (end == 0 || end >= count || !(fields[end] >= 0 && fields[end] < (double)count))
        return NULL;
    size_t at = end + 1 + (size_t)fields[end];
    for (size_t i = 1; at + i < count && (double)i <= fields[at]; i++) {
        const kw_iges_node *property = kw_iges_node_at(reader, fields[at + i]);
        if (property && property->entry->type == NAME_PROPERTY &&
            property->entry->form == NAME_FORM && property->text)
            return property->text;
    }
    return NULL;
}
