/* Reading an options struct from a program that was compiled against any release. */
#ifndef KW_GEOM_BASE_OPTIONS_H
#define KW_GEOM_BASE_OPTIONS_H

#include <string.h>

/* Lays the caller's options (or NULL) over `defaults`. Both start with their size, so fields that
 * the caller's release lacked keep their defaults. Such a struct must have no padding at its end,
 * or a later field would fall inside the earlier size. */
static inline void kw_options_overlay(void *defaults, const void *given) {
    if (!given)
        return;
    size_t ours = *(const size_t *)defaults, theirs = *(const size_t *)given;
    memcpy(defaults, given, theirs < ours ? theirs : ours);
    *(size_t *)defaults = ours;
}

#endif
