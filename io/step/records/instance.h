/* The parameters of a record, read in place. Nothing here allocates but kw_step_text. */
#ifndef KW_IO_STEP_RECORDS_INSTANCE_H
#define KW_IO_STEP_RECORDS_INSTANCE_H

#include "geom/base/arena.h"
#include "io/step/records/lex.h"
#include "io/step/records/records.h"

/* A parameter's text, from its first token to the comma or bracket at `end`. All zero is one that
 * the instance lacks. Reading whole words at a time may go on as far as `limit`. */
typedef struct step_value {
    const char *at, *end, *limit;
} step_value;

enum { STEP_MAX_ATTRIBUTES = 13 };

/* Attributes are in the order of a simple instance, those of supertypes first, even when the file
 * gives them as the parts of a complex one. */
typedef struct step_instance {
    step_ref ref;
    step_type type;
    int count;
    step_value attributes[STEP_MAX_ATTRIBUTES];
} step_instance;

/* Where the record's opening bracket is. */
const char *kw_step_body(const step_file *file, step_ref ref);

/* The record seen as a type, which for a complex instance may be that of any of its parts. False if
 * its brackets do not match, or it is complex and has no such part. */
bool kw_step_parse(const step_file *file, step_ref ref, step_type type, step_instance *instance);

/* The name that the file gives a record's type; for a complex instance, that of its most telling
 * part. */
step_keyword kw_step_type_name(const step_file *file, step_ref ref);

/* The parts of a complex instance. Start with `at` just inside its brackets. */
typedef struct step_parts {
    const char *at, *end;
    step_keyword name;
    step_type type;
    step_value attributes; /* a list */
} step_parts;

bool kw_step_next_part(const step_file *file, step_parts *parts);

static inline bool step_opens_with(step_value value, char c) {
    return value.at != value.end && *value.at == c;
}

static inline bool step_is_unset(step_value value) {
    return value.at == value.end || *value.at == '$' || *value.at == '*';
}

/* The items of a list, but for empty ones. Any other value that is set is a list of itself.
 *
 *     for (step_list list = step_list_of(value); kw_step_next(&list);)
 *         use(list.item); */
typedef struct step_list {
    step_value item;
    const char *at, *limit; /* `at` is NULL after the last item */
    bool lone;
} step_list;

static inline step_list step_list_of(step_value value) {
    if (step_is_unset(value))
        return (step_list){0};
    return (step_list){
        .at = value.at + (*value.at == '('), .limit = value.limit, .lone = *value.at != '('};
}

bool kw_step_next(step_list *list);

/* The same when the item is a plain reference to a record of just this type, which is returned. For
 * anything else it gives 0 and stays where it is. */
static inline step_ref step_next_if(const step_file *file, step_list *list, step_type type) {
    const char *at = list->at ? step_skip_space(list->at, list->limit) : list->limit;
    int64_t id;
    at = at < list->limit && *at == '#' ? step_read_id(at + 1, list->limit, &id) : NULL;
    if (!at || (at = step_skip_space(at, list->limit)) == list->limit || (*at != ',' && *at != ')'))
        return 0;
    step_ref ref = step_find(file, id);
    if (step_type_of(file, ref) != type)
        return 0;
    list->at = *at == ',' && !list->lone ? at + 1 : NULL;
    return ref;
}

size_t kw_step_length(step_value list);

/* All zero if the list is empty. */
step_value kw_step_first(step_value list);

/* What is inside a typed value such as LENGTH_MEASURE(1.), and the type's name. Any other value is
 * returned as it is, with an empty name. */
step_value kw_step_untyped(step_value value, step_keyword *name);

/* Each of these is false if the value is something else. A number may be typed. */
bool kw_step_as_real(step_value value, double *real);

static inline bool step_as_id(step_value value, int64_t *id) {
    const char *past =
        step_opens_with(value, '#') ? step_read_id(value.at + 1, value.limit, id) : NULL;
    return past == value.end ? past != NULL : past && step_skip_space(past, value.end) == value.end;
}

/* What a value refers to; 0 if it is no reference or the file has no such instance. */
static inline step_ref step_target(const step_file *file, step_value value) {
    int64_t id;
    return step_as_id(value, &id) ? step_find(file, id) : 0;
}

/* The word between the dots; empty if the value is no enumeration. */
step_keyword kw_step_enumeration(step_value value);

/* A string, decoded, as UTF-8 with no space around it. NULL if that is empty, the value is no
 * string or memory runs out. */
const char *kw_step_text(kw_arena *arena, step_value value);

#endif
