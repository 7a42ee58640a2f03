/* Reading attributes of the kind that is expected, and saying what is wrong when they are not.
 * `what` names the attribute in that message. */
#ifndef KW_IO_STEP_ATTRIBUTE_H
#define KW_IO_STEP_ATTRIBUTE_H

#include "io/step/reader.h"

/* Gives the worker a fault, unless it has one. */
void kw_step_fail(step_worker *w, step_ref ref, const char *format, ...) KW_PRINTF(3, 4);

/* Gives the worker a fault, and stops the reading, if `got` is false: for what allocates. */
bool kw_step_got(step_worker *w, bool got);

/* Counts work towards the limit. False, with a fault, if the worker has one or must stop. */
bool kw_step_spend(step_worker *w, uint64_t effort);

/* Reads a record's attributes. On failure the instance has none, and its type is STEP_NONE. */
bool kw_step_open(step_worker *w, step_ref ref, step_instance *instance);

/* Opens a record that is of the type, or is complex and has it as a part. Otherwise false, with no
 * fault. */
bool kw_step_open_as(step_worker *w, step_ref ref, step_type type, step_instance *instance);

/* What a value of `owner` refers to, which must be of the type or a subtype; any, for STEP_NONE. */
step_ref kw_step_follow(step_worker *w, step_ref owner, step_value value, step_type type,
                        const char *what);

static inline step_ref step_ref_at(step_worker *w, const step_instance *in, int attribute,
                                   step_type type, const char *what) {
    return kw_step_follow(w, in->ref, in->attributes[attribute], type, what);
}

/* Follows an attribute and opens what it refers to. */
static inline bool step_enter(step_worker *w, const step_instance *in, int attribute,
                              step_type type, const char *what, step_instance *target) {
    return kw_step_open(w, step_ref_at(w, in, attribute, type, what), target);
}

/* As kw_step_open_as on what a value refers to: for links that may lead elsewhere or nowhere. */
static inline bool step_try(step_worker *w, step_value value, step_type type,
                            step_instance *target) {
    return kw_step_open_as(w, step_target(w->file, value), type, target);
}

/* A finite number. */
double kw_step_real(step_worker *w, step_ref owner, step_value value, const char *what);

static inline double step_real_at(step_worker *w, const step_instance *in, int attribute,
                                  const char *what) {
    return kw_step_real(w, in->ref, in->attributes[attribute], what);
}

/* In millimetres. */
double kw_step_length_at(step_worker *w, const step_instance *in, int attribute, const char *what);

/* A whole number from 0 to a billion. */
int kw_step_count(step_worker *w, step_ref owner, step_value value, const char *what);

/* True if it is unset or unknown, as an orientation is by default. */
bool kw_step_flag(step_worker *w, const step_instance *in, int attribute, const char *what);

/* Text for the model; NULL if it is empty or a writer's word for "none". */
const char *kw_step_name(step_worker *w, step_value value);

/* Whether a string is these lower-case words, whatever its case, with underscores as spaces. */
bool kw_step_says(step_worker *w, step_value value, const char *words);

#endif
