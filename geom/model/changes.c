#include "geom/model/changes.h"

#include <math.h>
#include <string.h>

static void add(kw_changes *changes, kw_change change) {
    change.message = kw_arena_text(&changes->arena, change.message, strlen(change.message));
    changes->lost += change.kind == KW_CHANGE_LOST;
    if (!change.message || !KW_PUSH(&changes->list, change))
        changes->arena.failed = true;
}

void kw_changes_lose(kw_changes *changes, int64_t id, const char *format, ...) {
    kw_error made;
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    add(changes, (kw_change){KW_CHANGE_LOST, id, made.message, 0, 1});
}

void kw_changes_approximate(kw_changes *changes, int64_t id, double error, const char *format,
                            ...) {
    kw_error made;
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    add(changes, (kw_change){KW_CHANGE_APPROXIMATED, id, made.message, error, 1});
}

void kw_changes_tally(kw_changes *changes, kw_change_kind kind, size_t count, const char *message) {
    if (count == 0)
        return;
    changes->lost += kind == KW_CHANGE_LOST;
    for (size_t i = 0; i < changes->tallies.count; i++)
        if (strcmp(changes->tallies.items[i].message, message) == 0) {
            changes->tallies.items[i].count += count;
            return;
        }
    if (!KW_PUSH(&changes->tallies, (kw_change){kind, -1, message, 0, count}))
        changes->arena.failed = true;
}

void kw_changes_add_all(kw_changes *changes, const kw_changes *other) {
    if (!other)
        return;
    changes->arena.failed |= other->arena.failed;
    for (size_t i = 0; i < other->list.count; i++)
        add(changes, other->list.items[i]);
    for (size_t i = 0; i < other->tallies.count; i++) {
        const kw_change *tally = &other->tallies.items[i];
        kw_changes_tally(changes, tally->kind, tally->count, tally->message);
    }
}

static int compare_subjects(const void *first, const void *second) {
    const kw_change *a = first, *b = second;
    int order = KW_COMPARE(a->kind, b->kind);
    order = order ? order : KW_COMPARE(a->id, b->id);
    return order ? order : strcmp(a->message, b->message);
}

/* An error that is not known comes before any that is. */
static int compare_changes(const void *first, const void *second) {
    const kw_change *a = first, *b = second;
    int order = KW_COMPARE(a->kind, b->kind);
    order = order ? order : KW_COMPARE(!isnan(a->error), !isnan(b->error));
    order = order ? order : KW_COMPARE(b->error, a->error);
    return order ? order : compare_subjects(a, b);
}

void kw_changes_sort(kw_changes *changes) {
    for (size_t i = 0; i < changes->tallies.count; i++)
        changes->arena.failed |= !KW_PUSH(&changes->list, changes->tallies.items[i]);
    changes->tallies.count = 0;
    kw_change *items = changes->list.items;
    kw_sort(items, changes->list.count, sizeof *items, compare_subjects);
    size_t kept = 0;
    for (size_t i = 0; i < changes->list.count; i++) {
        if (kept == 0 || compare_subjects(&items[kept - 1], &items[i]) != 0) {
            items[kept++] = items[i];
            continue;
        }
        kw_change *same = &items[kept - 1];
        same->count += same->id < 0 ? items[i].count : 0;
        same->error = compare_changes(&items[i], same) < 0 ? items[i].error : same->error;
    }
    changes->list.count = kept;
    kw_sort(items, kept, sizeof *items, compare_changes);
}

void kw_changes_clear(kw_changes *changes) {
    kw_arena_free(&changes->arena);
    free(changes->list.items);
    free(changes->tallies.items);
    *changes = (kw_changes){0};
}

void kw_changes_free(kw_changes *changes) {
    if (changes)
        kw_changes_clear(changes);
    free(changes);
}

size_t kw_changes_count(const kw_changes *changes) {
    return changes ? changes->list.count : 0;
}

const kw_change *kw_changes_item(const kw_changes *changes, size_t index) {
    return index < kw_changes_count(changes) ? &changes->list.items[index] : NULL;
}
