#include "io/step/records/types.h"

#include <string.h>

const step_type_row kw_step_types[STEP_TYPE_COUNT] = {
    {"", STEP_NONE, 0},
    {"", STEP_NONE, 0},
    {"", STEP_NONE, 0},
#define TYPE(name, supertype, attributes) {#name, STEP_##supertype, attributes},
#include "io/step/records/types.def"
#undef TYPE
};

static const struct {
    const char *text;
    size_t length;
    step_type type;
} NAMES[] = {
    {"", 0, STEP_OTHER}, /* what an empty slot stands for */
#define TYPE(name, supertype, attributes) {#name, sizeof #name - 1, STEP_##name},
#include "io/step/records/types.def"
#undef TYPE
#define SHORT(text, name) {#text, sizeof #text - 1, STEP_##name},
#include "io/step/records/short_names.def"
#undef SHORT
};

/* For a name of at least two letters. */
static size_t first_slot(const char *text, size_t length) {
    uint32_t hash = (uint32_t)length;
    const size_t places[] = {0, 1, length / 2, length - 2, length - 1};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++)
        hash = 37 * hash + (unsigned char)text[places[i]];
    return (hash * 0x9E3779B1U >> 16) % STEP_DICTIONARY_SLOTS;
}

void kw_step_dictionary_fill(step_dictionary *dictionary) {
    *dictionary = (step_dictionary){0};
    for (size_t i = 1; i < sizeof NAMES / sizeof *NAMES; i++) {
        size_t slot = first_slot(NAMES[i].text, NAMES[i].length);
        while (dictionary->slots[slot])
            slot = (slot + 1) % STEP_DICTIONARY_SLOTS;
        dictionary->slots[slot] = (uint16_t)i;
    }
}

step_type kw_step_type_named(const step_dictionary *dictionary, const step_keyword *name) {
    if (name->length < 2)
        return STEP_OTHER;
    for (size_t slot = first_slot(name->text, name->length);;
         slot = (slot + 1) % STEP_DICTIONARY_SLOTS) {
        size_t i = dictionary->slots[slot];
        if (i == 0 || (NAMES[i].length == name->length &&
                       memcmp(NAMES[i].text, name->text, name->length) == 0))
            return NAMES[i].type;
    }
}
