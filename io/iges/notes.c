/* Faults, and the notes that tell of them. What a file has many of gets one note with a count. */
#include "io/iges/reader.h"

#include <inttypes.h>
#include <string.h>

/* A node that was left out along with others like it. */
typedef struct omission {
    const kw_iges_node *node;
    const char *reason;
} omission;

typedef KW_LIST(omission) omissions;

static const char UNREAD[] = "not read";

void *kw_iges_fail(kw_iges_worker *w, kw_iges_node *node, const char *format, ...) {
    if (node->fault)
        return NULL;
    kw_error made;
    va_list arguments;
    va_start(arguments, format);
    size_t length = kw_vprint(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    const char *kept = kw_arena_text(&w->scratch, made.message, length);
    node->fault = kept ? kept : "";
    return NULL;
}

void *kw_iges_fail_with(kw_iges_worker *w, kw_iges_node *node, const kw_iges_node *needed) {
    node->cut_off |= needed->cut_off;
    return kw_iges_fail(w, node, "needs %s %" PRId64 ", which could not be read",
                        needed->entry->type ? needed->type->noun : "entity", kw_iges_id(w, needed));
}

static kw_note note_on(kw_iges_worker *w, const kw_iges_node *node, kw_note_kind kind) {
    const char *type = node->type->name;
    if (!type) {
        char text[32];
        type = kw_arena_text(&w->arena, text,
                             kw_print(text, sizeof text, "type %d", node->entry->type));
    }
    return (kw_note){
        .kind = kind, .line = node->entry->line, .id = kw_iges_id(w, node), .type = type};
}

static void note_fault(kw_iges_worker *w, const kw_iges_node *node) {
    int type = node->entry->type;
    /* Nothing but names, colours and drawings is lost with these. */
    bool harmless =
        kw_iges_is_annotation(node) || kw_iges_is_group(node) || type == 314 || type == 406;
    kw_note note = note_on(w, node, harmless ? KW_NOTE_WARNING : KW_NOTE_SKIPPED);
    if (node->entry->damage == KW_IGES_NO_ENTRY) {
        note.type = NULL;
        kw_model_add_note(w->reader->model, note, "entity %" PRId64 " %s", note.id, node->fault);
    } else {
        kw_model_add_note(w->reader->model, note, "%s %" PRId64 " (type %d) %s", node->type->noun,
                          note.id, type, node->fault);
    }
}

/* Why a sound node is not in the model; NULL if it is, or if it only serves others. */
static const char *reason_for(const kw_iges_node *node) {
    if (node->type->role == KW_IGES_UNREAD)
        return UNREAD;
    if (node->type->role == KW_IGES_ANNOTATION)
        return "not geometry";
    if (!node->ignored)
        return NULL;
    if (kw_iges_is_annotation(node))
        return "flagged as annotation";
    if (kw_iges_is_definition(node))
        return "never placed by an instance";
    return node->used[KW_IGES_MODEL_SPACE] ? "without bounds" : "in the parameters of no surface";
}

static int compare_kinds(const omission *a, const omission *b) {
    int order = KW_COMPARE(a->node->entry->type, b->node->entry->type);
    return order ? order : strcmp(a->reason, b->reason);
}

static int compare_omissions(const void *first, const void *second) {
    const omission *a = first, *b = second;
    int order = compare_kinds(a, b);
    return order ? order : KW_COMPARE(a->node, b->node);
}

static void note_omissions(kw_iges_worker *w, const omissions *list) {
    kw_sort(list->items, list->count, sizeof *list->items, compare_omissions);
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        const omission *o = &list->items[first];
        while (end < list->count && compare_kinds(o, &list->items[end]) == 0)
            end++;
        kw_note note = note_on(w, o->node, o->reason == UNREAD ? KW_NOTE_SKIPPED : KW_NOTE_IGNORED);
        note.count = end - first;
        char more[64] = "is";
        if (note.count > 1)
            kw_print(more, sizeof more, "and %zu more of its type are", note.count - 1);
        kw_model_add_note(w->reader->model, note, "%s %" PRId64 " (type %d) %s %s%s",
                          o->node->type->noun, note.id, o->node->entry->type, more, o->reason,
                          o->node->type->name ? "" : ": IGES 5.3 has no such type");
    }
}

static void note_tally(kw_model *model, kw_iges_tally tally, const char *thing, const char *one,
                       const char *many) {
    kw_note note = {.kind = KW_NOTE_WARNING, .line = tally.line, .id = -1};
    if (tally.count == 1)
        kw_model_add_note(model, note, "this %s %s", thing, one);
    else if (tally.count > 1)
        kw_model_add_note(model, note, "this %s and %zu more %s", thing, tally.count - 1, many);
}

static void note_ending(const kw_iges_reader *reader, size_t cut_off) {
    const kw_iges_deck *deck = &reader->deck;
    if (deck->count[KW_IGES_TERMINATE] > 0)
        return;
    size_t line =
        kw_iges_card_at(deck, KW_IGES_PARAMETERS, deck->count[KW_IGES_PARAMETERS] - 1).line;
    kw_note note = {.kind = cut_off ? KW_NOTE_SKIPPED : KW_NOTE_WARNING,
                    .line = line,
                    .id = -1,
                    .count = cut_off};
    if (cut_off)
        kw_model_add_note(reader->model, note,
                          "the file is cut short in its Parameter section, which costs %zu of its "
                          "%zu entities",
                          cut_off, reader->node_count);
    else
        kw_model_add_note(reader->model, note,
                          "the file has no Terminate line, but all its entities are whole");
}

void kw_iges_write_notes(kw_iges_worker *w) {
    const kw_iges_reader *reader = w->reader;
    omissions left_out = {0};
    kw_iges_tally unterminated = {0}, miscounted = {0}, empty = {0};
    size_t cut_off = 0;
    for (const kw_iges_node *node = reader->nodes; node < reader->nodes + reader->node_count;
         node++) {
        cut_off += node->cut_off;
        bool wanted = node->shown || !reader->options.visible_only || node->entry->damage;
        if (node->cut_off || !wanted)
            continue;
        const char *reason = reason_for(node);
        if (node->fault)
            note_fault(w, node);
        else if (reason)
            kw_iges_allocated(w, KW_PUSH(&left_out, (omission){node, reason}));
        if (node->unterminated && !node->fault)
            kw_iges_count(&unterminated, node->entry->line);
        if (node->miscounted)
            kw_iges_count(&miscounted, node->entry->line);
        if (node->empty)
            kw_iges_count(&empty, node->entry->line);
    }
    note_omissions(w, &left_out);
    free(left_out.items);
    kw_model *model = reader->model;
    note_tally(model, unterminated, "entity", "has no record delimiter",
               "have no record delimiter");
    note_tally(model, miscounted, "entity", "has a string that is not as long as its count says",
               "have strings that are not as long as their counts say");
    note_tally(model, empty, "hole", "has no curves, and cuts nothing from its face",
               "have no curves, and cut nothing from their faces");
    note_tally(model, reader->deck.misaligned, "line",
               "does not have its section letter in column 73",
               "do not have their section letters in column 73");
    if (!cut_off || reader->deck.strays.count > 1)
        note_tally(model, reader->deck.strays, "line", "is not IGES, and was passed over",
                   "are not IGES, and were passed over");
    note_ending(reader, cut_off);
}
