#include "io/step/records/instance.h"

static const char *read_name(const step_file *file, step_ref ref, step_keyword *name) {
    const char *end = step_start_of(file, ref + 1);
    int64_t id;
    const char *at = step_read_head(step_start_of(file, ref), end, &id);
    return step_skip_space(kw_step_read_keyword(at ? step_skip_space(at, end) : end, end, name),
                           end);
}

const char *kw_step_body(const step_file *file, step_ref ref) {
    step_keyword name;
    size_t head = file->records[ref].head;
    return head ? step_start_of(file, ref) + head : read_name(file, ref, &name);
}

/* From just inside a bracket to the one that matches it, keeping the first `room` values. Returns
 * NULL if there is none. */
static const char *split(const char *at, const char *end, step_value *values, int room,
                         int *count) {
    const char *stops[STEP_MAX_ATTRIBUTES + 1];
    size_t found = 0;
    const char *last = kw_step_skip_parameters(at, end, stops, KW_COUNT_OF(stops), &found);
    *count = (int)found < room ? (int)found : room;
    for (int i = 0; i < *count; at = stops[i++] + 1)
        values[i] = (step_value){step_skip_space(at, stops[i]), stops[i], end};
    while (last && *last == ',')
        last = kw_step_skip_parameters(last + 1, end, stops, KW_COUNT_OF(stops), &found);
    return last;
}

bool kw_step_next_part(const step_file *file, step_parts *parts) {
    const char *end = parts->end, *at = step_skip_space(parts->at, end);
    at = step_skip_space(at + (at < end && *at == ','), end);
    const char *inside = step_expect(kw_step_read_keyword(at, end, &parts->name), end, '(');
    int count;
    const char *close = inside && parts->name.length ? split(inside, end, NULL, 0, &count) : NULL;
    if (!close)
        return false;
    parts->type = kw_step_type_named(&file->dictionary, &parts->name);
    parts->attributes = (step_value){inside - 1, close, end};
    parts->at = close + 1;
    return true;
}

static int attribute_count(step_type type) {
    int count = 0;
    for (; type != STEP_NONE; type = kw_step_types[type].supertype)
        count += kw_step_types[type].attributes;
    return count;
}

static bool parse_parts(const step_file *file, step_parts parts, step_instance *instance) {
    bool found = false;
    while (kw_step_next_part(file, &parts)) {
        if (!step_is_a(instance->type, parts.type))
            continue;
        const step_type_row *row = &kw_step_types[parts.type];
        int count;
        found |= parts.type == instance->type;
        if (row->attributes > 0)
            split(parts.attributes.at + 1, parts.end,
                  instance->attributes + attribute_count(row->supertype), row->attributes, &count);
    }
    instance->count = attribute_count(instance->type);
    return found && step_expect(parts.at, parts.end, ')');
}

bool kw_step_parse(const step_file *file, step_ref ref, step_type type, step_instance *instance) {
    instance->ref = ref;
    instance->type = type;
    instance->count = 0;
    for (int i = 0; i < STEP_MAX_ATTRIBUTES; i++)
        instance->attributes[i].at = instance->attributes[i].end = NULL;
    if (step_type_of(file, ref) <= STEP_BROKEN)
        return false;
    const char *at = kw_step_body(file, ref), *end = step_start_of(file, ref + 1);
    const char *limit = step_limit_of(file, ref);
    if (*at != '(')
        return false;
    if (file->records[ref].complex)
        return parse_parts(file, (step_parts){.at = at + 1, .end = limit}, instance);
    at = split(at + 1, limit, instance->attributes, STEP_MAX_ATTRIBUTES, &instance->count);
    if (!at || at >= end)
        return false;
    at = step_skip_space(at + 1, end);
    return at == end || *at == ';';
}

step_keyword kw_step_type_name(const step_file *file, step_ref ref) {
    step_keyword name;
    const char *body = read_name(file, ref, &name);
    if (!file->records[ref].complex)
        return name;
    /* A part of a known type stands for the whole only if it is more than a bare supertype. */
    step_type type = step_type_of(file, ref);
    bool vague = type <= STEP_REPRESENTATION_ITEM || type == STEP_CURVE || type == STEP_SURFACE;
    step_parts parts = {.at = body + 1, .end = step_start_of(file, ref + 1)};
    while (kw_step_next_part(file, &parts)) {
        bool bare = kw_step_length(parts.attributes) == 0;
        if (vague ? name.length == 0 || (parts.type == STEP_OTHER && !bare) : parts.type == type)
            name = parts.name;
    }
    return name;
}

bool kw_step_next(step_list *list) {
    while (list->at) {
        const char *first = step_skip_space(list->at, list->limit);
        const char *stop = kw_step_skip_parameter(first, list->limit);
        list->at = stop && *stop == ',' && !list->lone ? stop + 1 : NULL;
        if (stop && stop > first) {
            list->item = (step_value){first, stop, list->limit};
            return true;
        }
    }
    return false;
}

size_t kw_step_length(step_value list) {
    step_list items = step_list_of(list);
    if (items.lone)
        return 1;
    size_t count = 0, found = 0;
    const char *stops[64];
    for (const char *at = items.at;
         at && kw_step_skip_parameters(at, list.limit, stops, KW_COUNT_OF(stops), &found);)
        for (size_t i = 0; i < found && at; i++) {
            count += step_skip_space(at, stops[i]) < stops[i];
            at = *stops[i] == ',' ? stops[i] + 1 : NULL;
        }
    return count;
}

step_value kw_step_first(step_value list) {
    step_list items = step_list_of(list);
    kw_step_next(&items);
    return items.item;
}

step_value kw_step_untyped(step_value value, step_keyword *name) {
    const char *inside =
        step_expect(kw_step_read_keyword(value.at, value.end, name), value.end, '(');
    if (inside && name->length)
        return kw_step_first((step_value){inside - 1, value.end, value.limit});
    name->length = 0;
    name->text[0] = '\0';
    return value;
}

bool kw_step_as_real(step_value value, double *real) {
    step_keyword name;
    if (value.at != value.end && *value.at > '9')
        value = kw_step_untyped(value, &name);
    const char *past = value.at != value.end ? step_read_real(value.at, value.limit, real) : NULL;
    return past && step_skip_space(past, value.end) == value.end;
}

step_keyword kw_step_enumeration(step_value value) {
    step_keyword word;
    kw_step_read_keyword(step_opens_with(value, '.') ? value.at + 1 : value.end, value.end, &word);
    return word;
}
