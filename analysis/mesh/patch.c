/* Keeps a mesh closed where an outline touches or crosses itself. The rim of the inside triangles
 * then differs from the outline by a few cycles, as thin as the fault, and each is filled. */
#include "analysis/mesh/face.h"
#include "geom/base/bisect.h"

/* A side that the outline has `count` more times than the rim. */
typedef struct side {
    uint32_t from, to;
    int count;
} side;

typedef KW_LIST(side) sides;

static int compare_sides(const void *first, const void *second) {
    const side *a = first, *b = second;
    return a->from != b->from ? KW_COMPARE(a->from, b->from) : KW_COMPARE(a->to, b->to);
}

static bool add_side(sides *list, uint32_t from, uint32_t to) {
    return KW_PUSH(list, from < to ? (side){from, to, 1} : (side){to, from, -1});
}

/* Leaves the sides that do not cancel, each with a positive count, in order of their starts. */
static void cancel(sides *list) {
    kw_sort(list->items, list->count, sizeof(side), compare_sides);
    size_t kept = 0;
    for (size_t i = 0; i < list->count;) {
        side sum = list->items[i];
        while (++i < list->count && compare_sides(&list->items[i], &sum) == 0)
            sum.count += list->items[i].count;
        if (sum.count && sum.from != sum.to)
            list->items[kept++] = sum.count > 0 ? sum : (side){sum.to, sum.from, -sum.count};
    }
    list->count = kept;
    kw_sort(list->items, list->count, sizeof(side), compare_sides);
}

/* Of the sides from one site, the first are used up first. */
static bool is_passed(const side *s, uint32_t site) {
    return s->from < site || (s->from == site && s->count == 0);
}

static side *side_from(const sides *list, uint32_t site) {
    size_t low;
    KW_BISECT(low, list->count, is_passed(&list->items[low], site));
    return low < list->count && list->items[low].from == site ? &list->items[low] : NULL;
}

/* Fills a cycle from its two ends inwards, which suits one that is thin. */
static bool fill(kw_face_mesher *f, const uint32_t *cycle, size_t count) {
    const kw_spot *spots = f->spots.items;
    for (size_t low = 0, high = count - 1; count > 2 && high - low > 1;) {
        uint32_t first = cycle[low], last = cycle[high];
        bool rise = kw_distance(spots[cycle[low + 1]].point, spots[last].point) <
                    kw_distance(spots[cycle[high - 1]].point, spots[first].point);
        uint32_t third = cycle[rise ? ++low : --high];
        if (!KW_PUSH(&f->patches, first) || !KW_PUSH(&f->patches, third) ||
            !KW_PUSH(&f->patches, last))
            return false;
    }
    return true;
}

static bool fill_cycles(kw_face_mesher *f, const sides *list) {
    kw_indices path = {0};
    size_t *places = calloc(f->spots.count, sizeof *places); /* in the path, from 1 */
    bool done = places != NULL;
    for (size_t i = 0; i < list->count && done; i++) {
        uint32_t site = list->items[i].from;
        for (side *s; done && (s = side_from(list, site)) != NULL; site = s->to) {
            s->count--;
            done = KW_PUSH(&path, site);
            places[site] = path.count;
            size_t start = places[s->to];
            if (!done || !start)
                continue;
            done = fill(f, path.items + start - 1, path.count - start + 1);
            while (path.count >= start)
                places[path.items[--path.count]] = 0;
        }
    }
    free(places);
    free(path.items);
    return done;
}

bool kw_patch_outline(kw_face_mesher *f) {
    const kw_triangulation *t = &f->triangulation;
    sides list = {0};
    bool done = true;
    for (size_t i = 0; i < f->segments.count && done; i++)
        done = add_side(&list, f->segments.items[i].from, f->segments.items[i].to);
    for (uint32_t h = 0; h < t->halves.count && done; h++) {
        bool rim = kw_half_is(t, h, KW_HALF_INSIDE) && !kw_half_is(t, h ^ 1, KW_HALF_INSIDE);
        f->astray |= t->halves.items[h].winding > 0 && !rim;
        if (rim)
            done = add_side(&list, kw_half_origin(t, h ^ 1), kw_half_origin(t, h));
    }
    if (done)
        cancel(&list);
    done = done && (!list.count || fill_cycles(f, &list));
    free(list.items);
    return done;
}
