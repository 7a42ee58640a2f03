/* Overlaps compete for the rims. Their ends divide each rim into cells, and a cell is held
 * by the first overlap that is accepted over it. */
#include "analysis/joints/overlap.h"

/* A third face shares a joint only if it lies within this share of the joint's length. */
static const double CROWD_SHARE = 0.01;
/* Distances that differ by this share of the gap tolerance differ only by a file's rounding. */
static const double ROUNDING_GAPS = 0.01;

/* Starts a cell, which the next mark on the rim ends. */
typedef struct mark {
    const kw_rim *rim;
    double along;
    size_t end; /* 4 * overlap + 2 * side, and 1 more for the high end */
    kw_overlap *holder;
} mark;

typedef struct cover {
    bool taken;         /* other overlaps hold most of it */
    kw_overlap *holder; /* of the longest cell */
} cover;

static int compare_overlaps(const void *first, const void *second) {
    const kw_overlap *a = first, *b = second;
    if (a->kind != b->kind)
        return KW_COMPARE(a->kind, b->kind);
    if (a->distance != b->distance)
        return KW_COMPARE(a->distance, b->distance);
    for (int side = 0; side < 2; side++)
        if (a->rims[side] != b->rims[side])
            return KW_COMPARE(a->rims[side], b->rims[side]);
    return KW_COMPARE(a->spans[0].low, b->spans[0].low);
}

static int compare_marks(const void *first, const void *second) {
    const mark *a = first, *b = second;
    if (a->rim != b->rim)
        return KW_COMPARE(a->rim, b->rim);
    return a->along != b->along ? KW_COMPARE(a->along, b->along) : KW_COMPARE(a->end, b->end);
}

static cover cover_of(const mark *from, const mark *to) {
    cover result = {0};
    double held = 0, longest = 0;
    for (const mark *cell = from; cell < to; cell++) {
        double length = cell->holder ? cell[1].along - cell->along : 0;
        held += length;
        if (length > longest) {
            longest = length;
            result.holder = cell->holder;
        }
    }
    result.taken = result.holder && held > (to->along - from->along) / 2;
    return result;
}

static const kw_face *partner_face(const kw_overlap *holder, const kw_rim *rim) {
    return holder->rims[holder->rims[0] == rim]->border.face;
}

/* Whether the overlap only reaches across a narrow face, which has its own, closer joints. */
static bool skips_a_face(const kw_overlap *overlap, const cover *covers, double gap) {
    const kw_face *partners[2] = {NULL, NULL};
    double held_at = 0;
    for (int side = 0; side < 2; side++) {
        if (!covers[side].taken)
            continue;
        partners[side] = partner_face(covers[side].holder, overlap->rims[side]);
        held_at = kw_max(held_at, covers[side].holder->distance);
        if (partners[side] == overlap->rims[1 - side]->border.face)
            return true;
    }
    return partners[0] == partners[1] && overlap->distance > 2 * held_at + ROUNDING_GAPS * gap;
}

static bool joins_a_crowd(const kw_overlap *overlap, const cover *covers, double gap) {
    return overlap->kind <= KW_OVERLAP_FOLDED &&
           overlap->distance <= kw_min(gap, CROWD_SHARE * kw_width(overlap->spans[0])) &&
           !skips_a_face(overlap, covers, gap);
}

static void decide(kw_overlap *overlap, mark *const *ends, double gap) {
    cover covers[] = {cover_of(ends[0], ends[1]), cover_of(ends[2], ends[3])};
    bool contested = covers[0].taken || covers[1].taken;
    if (contested && !joins_a_crowd(overlap, covers, gap))
        return;
    overlap->accepted = true;
    overlap->crowded = contested;
    for (int side = 0; side < 2; side++) {
        if (covers[side].taken)
            covers[side].holder->crowded = true;
        for (mark *cell = ends[2 * side]; cell < ends[2 * side + 1]; cell++)
            cell->holder = cell->holder ? cell->holder : overlap;
    }
}

static void sort_once_each(kw_overlaps *overlaps) {
    kw_sort(overlaps->items, overlaps->count, sizeof *overlaps->items, compare_overlaps);
    size_t kept = 0;
    for (size_t i = 0; i < overlaps->count; i++)
        if (kept == 0 || compare_overlaps(&overlaps->items[kept - 1], &overlaps->items[i]) != 0)
            overlaps->items[kept++] = overlaps->items[i];
    overlaps->count = kept;
}

bool kw_overlaps_choose(kw_overlaps *overlaps, const kw_audit_options *options) {
    sort_once_each(overlaps);
    size_t count = 4 * overlaps->count;
    if (count == 0)
        return true;
    mark *marks = malloc(count * sizeof *marks), **ends = calloc(count, sizeof *ends);
    bool room = marks && ends;
    for (size_t end = 0; room && end < count; end++) {
        const kw_overlap *overlap = &overlaps->items[end / 4];
        kw_interval span = overlap->spans[end / 2 % 2];
        marks[end] = (mark){overlap->rims[end / 2 % 2], end % 2 ? span.high : span.low, end, 0};
    }
    if (room) {
        kw_sort(marks, count, sizeof *marks, compare_marks);
        /* Marks at one place are one, so that no cell is empty. */
        for (size_t i = 0, last = 0; i < count; i++) {
            if (marks[i].rim != marks[last].rim || marks[i].along != marks[last].along)
                marks[++last] = marks[i];
            ends[marks[i].end] = &marks[last];
        }
        for (size_t i = 0; i < overlaps->count; i++)
            decide(&overlaps->items[i], &ends[4 * i], options->gap);
    }
    free(marks);
    free(ends);
    return room;
}
