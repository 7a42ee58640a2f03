/* Entity types, and finding one by its name. */
#ifndef KW_IO_STEP_RECORDS_TYPES_H
#define KW_IO_STEP_RECORDS_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum step_type {
    STEP_NONE,   /* no instance */
    STEP_BROKEN, /* an instance with no end */
    STEP_OTHER,  /* of a type that is not listed */
#define TYPE(name, supertype, attributes) STEP_##name,
#include "io/step/records/types.def"
#undef TYPE
    STEP_TYPE_COUNT
} step_type;

typedef struct step_type_row {
    const char *name;
    step_type supertype;
    int attributes; /* its own, which follow those of its supertype */
} step_type_row;

extern const step_type_row kw_step_types[STEP_TYPE_COUNT];

static inline bool step_is_a(step_type type, step_type ancestor) {
    while (type > ancestor)
        type = kw_step_types[type].supertype;
    return type == ancestor;
}

/* In capitals. One that is longer than the room is cut short, and matches no type. */
typedef struct step_keyword {
    char text[88];
    size_t length;
} step_keyword;

enum { STEP_DICTIONARY_SLOTS = 2048 };

typedef struct step_dictionary {
    uint16_t slots[STEP_DICTIONARY_SLOTS];
} step_dictionary;

void kw_step_dictionary_fill(step_dictionary *dictionary);

/* By full or short name; STEP_OTHER if it is neither. */
step_type kw_step_type_named(const step_dictionary *dictionary, const step_keyword *name);

#endif
