#include "io/step/attribute.h"

#include "io/input/text.h"

#include <inttypes.h>
#include <string.h>

/* The reading as a whole fails, so this is never shown. */
static const step_fault STOPPED = {0, "was not read"};

void kw_step_fail(step_worker *w, step_ref ref, const char *format, ...) {
    if (w->fault)
        return;
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    size_t length = kw_vprint(cause, sizeof cause, format, arguments);
    va_end(arguments);
    step_fault fault = {ref, kw_arena_text(&w->scratch, cause, length)};
    w->fault = fault.cause ? kw_arena_copy(&w->scratch, &fault, 1, sizeof fault) : NULL;
    w->fault = w->fault ? w->fault : &STOPPED;
    w->effort += sizeof cause;
}

bool kw_step_got(step_worker *w, bool got) {
    if (!got) {
        w->scratch.failed = true;
        w->fault = &STOPPED;
    }
    return got;
}

bool kw_step_spend(step_worker *w, uint64_t effort) {
    w->effort += effort;
    if (step_must_stop(w))
        w->fault = &STOPPED;
    return !w->fault;
}

static bool parse(step_worker *w, step_ref ref, step_type type, step_instance *instance) {
    const step_record *record = &w->file->records[ref];
    if (ref && !w->fault && kw_step_spend(w, (uint64_t)(record[1].start - record->start)) &&
        kw_step_parse(w->file, ref, type, instance))
        return true;
    kw_step_parse(w->file, 0, STEP_NONE, instance);
    instance->ref = ref;
    return false;
}

bool kw_step_open(step_worker *w, step_ref ref, step_instance *instance) {
    step_type type = step_type_of(w->file, ref);
    if (parse(w, ref, type, instance))
        return true;
    kw_step_fail(w, ref,
                 type == STEP_BROKEN ? "is not written out in full"
                                     : "has brackets or apostrophes that do not match");
    return false;
}

bool kw_step_open_as(step_worker *w, step_ref ref, step_type type, step_instance *instance) {
    if (step_is(w->file, ref, type))
        return kw_step_open(w, ref, instance);
    return parse(w, w->file->records[ref].complex ? ref : 0, type, instance);
}

/* Quotes the start of the value. */
static void fail_on(step_worker *w, step_ref owner, step_value value, const char *what,
                    const char *wanted) {
    char quote[28];
    size_t length = 0;
    for (const char *at = value.at; at != value.end && length < sizeof quote - 1; at++)
        if (!step_is_break(*at))
            quote[length++] = (char)(*at >= ' ' && *at <= '~' ? *at : '?');
    quote[length] = '\0';
    if (step_is_unset(value))
        kw_step_fail(w, owner, "has no %s", what);
    else
        kw_step_fail(w, owner, "has %s%s as its %s, which is not %s", quote,
                     length == sizeof quote - 1 ? "..." : "", what, wanted);
}

step_ref kw_step_follow(step_worker *w, step_ref owner, step_value value, step_type type,
                        const char *what) {
    int64_t id;
    if (w->fault)
        return 0;
    if (!step_as_id(value, &id)) {
        fail_on(w, owner, value, what, "a reference");
        return 0;
    }
    step_ref ref = step_find(w->file, id);
    step_type found = step_type_of(w->file, ref);
    if (found > STEP_BROKEN && (type == STEP_NONE || step_is_a(found, type)))
        return ref;
    if (found == STEP_NONE)
        kw_step_fail(w, owner, "has #%" PRId64 " as its %s, which is not in the file", id, what);
    else if (found == STEP_BROKEN)
        kw_step_open(w, ref, &(step_instance){0});
    else if (kw_step_spend(
                 w, (uint64_t)(step_start_of(w->file, ref + 1) - step_start_of(w->file, ref))))
        kw_step_fail(w, owner, "has #%" PRId64 " as its %s; %s is no kind of %s that can be read",
                     id, what, kw_step_type_name(w->file, ref).text, kw_step_types[type].name);
    return 0;
}

double kw_step_real(step_worker *w, step_ref owner, step_value value, const char *what) {
    double real = 0;
    if (w->fault || (kw_step_as_real(value, &real) && isfinite(real)))
        return real;
    fail_on(w, owner, value, what, "a finite number");
    return 0;
}

double kw_step_length_at(step_worker *w, const step_instance *in, int attribute, const char *what) {
    double length = step_real_at(w, in, attribute, what) * step_units_in(w)->length;
    if (!isfinite(length))
        fail_on(w, in->ref, in->attributes[attribute], what, "finite in millimetres");
    return w->fault ? 0 : length;
}

int kw_step_count(step_worker *w, step_ref owner, step_value value, const char *what) {
    if (value.end - value.at == 1 && kw_is_digit(*value.at))
        return *value.at - '0';
    double real = kw_step_real(w, owner, value, what);
    if (real >= 0 && real <= 1e9 && real == (int)real)
        return (int)real;
    fail_on(w, owner, value, what, "a whole number from 0 to a billion");
    return 0;
}

bool kw_step_flag(step_worker *w, const step_instance *in, int attribute, const char *what) {
    step_value value = in->attributes[attribute];
    if (step_is_unset(value))
        return true;
    if (value.end - value.at >= 3 && value.at[0] == '.' &&
        (value.at[1] == 'T' || value.at[1] == 'F'))
        return value.at[1] == 'T';
    char initial = kw_step_enumeration(value).text[0];
    if (initial != 'T' && initial != 'F' && initial != 'U')
        fail_on(w, in->ref, value, what, ".T. or .F.");
    return initial != 'F';
}

const char *kw_step_name(step_worker *w, step_value value) {
    return kw_starts_with(value.at, value.end, "'NONE'") ? NULL : kw_step_text(&w->arena, value);
}

bool kw_step_says(step_worker *w, step_value value, const char *words) {
    const char *text = kw_step_text(&w->scratch, value);
    if (!text || strlen(text) != strlen(words))
        return false;
    for (; *text; text++, words++)
        if (kw_upper(*text) != kw_upper(*words) && !(*text == '_' && *words == ' '))
            return false;
    return true;
}
