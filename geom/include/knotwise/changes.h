/* What writing or editing a model did to it. An empty list means that the result is exact. */
#ifndef KNOTWISE_CHANGES_H
#define KNOTWISE_CHANGES_H

#include <knotwise/base.h>

typedef struct kw_changes kw_changes;

typedef enum kw_change_kind {
    KW_CHANGE_LOST = 0,         /* geometry that is not in the result */
    KW_CHANGE_APPROXIMATED = 1, /* geometry that moved */
    KW_CHANGE_DROPPED = 2,      /* something that the format has no place for, such as colours */
    KW_CHANGE_RESTATED = 3      /* the same shape in another form */
} kw_change_kind;

typedef struct kw_change {
    kw_change_kind kind;
    int64_t id;          /* of the entity in the source; -1 if it has none, or for many */
    const char *message; /* what, and why */
    double error;        /* in millimetres, if approximated; NaN if it is not known */
    size_t count;        /* how many entities it stands for */
} kw_change;

/* Both accept NULL, which is an empty list. */
KW_API void kw_changes_free(kw_changes *changes);
KW_API size_t kw_changes_count(const kw_changes *changes);

/* By kind, and then the largest error first. NULL past the end. */
KW_API const kw_change *kw_changes_item(const kw_changes *changes, size_t index);

#endif
