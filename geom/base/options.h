/* Reading an options struct from a program that was compiled against any release. */
#ifndef KW_GEOM_BASE_OPTIONS_H
#define KW_GEOM_BASE_OPTIONS_H

#include "geom/base/error.h"

#include <string.h>

/* Lays the caller's options (or NULL) over `defaults`. Both start with their size, so fields that
 * the caller's release lacked keep their defaults. Such a struct must have no padding at its end,
 * or a later field would fall inside the earlier size. */
static inline kw_status kw_options_overlay(void *defaults, const void *given, kw_error *error) {
    if (!given)
        return KW_OK;
    size_t ours = *(const size_t *)defaults, theirs = *(const size_t *)given;
    if (theirs <= sizeof theirs)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the options have the size %zu; start from their kw_..._defaults()", theirs);
    memcpy(defaults, given, theirs < ours ? theirs : ours);
    *(size_t *)defaults = ours;
    return KW_OK;
}

#endif
