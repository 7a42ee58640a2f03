/* Disjoint sets of numbers, whose members are each turned or not against their set's first. */
#ifndef KW_GEOM_BASE_SETS_H
#define KW_GEOM_BASE_SETS_H

#include "geom/base/arena.h"

typedef struct kw_set_member {
    size_t parent;
    bool turned;
} kw_set_member;

/* Each number below `count` in a set of its own. NULL when memory runs out. */
static inline kw_set_member *kw_sets_create(kw_arena *arena, size_t count) {
    kw_set_member *sets = KW_NEW(arena, kw_set_member, count);
    for (size_t i = 0; sets && i < count; i++)
        sets[i].parent = i;
    return sets;
}

/* The lowest member of a number's set, and how the number is turned against it. */
static inline kw_set_member kw_set_of(kw_set_member *sets, size_t i) {
    bool turned = false;
    for (; sets[i].parent != i; i = sets[i].parent) {
        kw_set_member above = sets[sets[i].parent];
        sets[i] = (kw_set_member){above.parent, sets[i].turned != above.turned};
        turned ^= sets[i].turned;
    }
    return (kw_set_member){i, turned};
}

/* False if the two are in one set already, and turned the other way. */
static inline bool kw_sets_join(kw_set_member *sets, size_t a, size_t b, bool turned) {
    kw_set_member first = kw_set_of(sets, a), second = kw_set_of(sets, b);
    turned ^= first.turned != second.turned;
    if (first.parent < second.parent)
        sets[second.parent] = (kw_set_member){first.parent, turned};
    else if (second.parent < first.parent)
        sets[first.parent] = (kw_set_member){second.parent, turned};
    return first.parent != second.parent || !turned;
}

#endif
