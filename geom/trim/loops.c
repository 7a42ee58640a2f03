/* Takes each loop of a face through the stages of build.h. */
#include "geom/base/lookup.h"
#include "geom/trim/build.h"

/* A hole that passes a seam by less than this share of a period only touches it. */
static const double PAST_SEAM = 1e-3;

static kw_status add_paths(kw_builder *b, const kw_loop *loop) {
    kw_status status = kw_trace_paths(b, loop);
    return status == KW_OK && !kw_link_strands(b) ? kw_out_of_memory(b->error) : status;
}

/* Where in the list, from 1, a path's edge was first met. NULL when memory runs out. */
static size_t *first_use(kw_lookup *uses, const kw_path *path) {
    const void *edge = path->coedge && path->coedge->edge ? (const void *)path->coedge->edge : path;
    return kw_lookup_at(uses, &edge, sizeof edge);
}

/* Adds a loop without the edges that it uses twice. What lies between the two uses of one is a loop
 * of its own. */
static kw_status add_paths_between_seams(kw_builder *b, const kw_loop *loop) {
    size_t count = b->paths.count;
    kw_path *paths = kw_arena_copy(b->arena, b->paths.items, count, sizeof *paths);
    kw_lookup uses = {0};
    KW_LIST(size_t) open = {0};
    kw_status status = paths ? KW_OK : KW_ERROR_MEMORY;
    for (size_t i = 0; i < count && status == KW_OK; i++) {
        size_t *first = first_use(&uses, &paths[i]);
        if (first && *first)
            paths[*first - 1].curve = paths[i].curve = NULL;
        else if (first)
            *first = i + 1;
        else
            status = KW_ERROR_MEMORY;
    }
    for (size_t i = 0; i <= count && status == KW_OK; i++) {
        const size_t *first = i < count ? first_use(&uses, &paths[i]) : &(size_t){0};
        if (!first || (i < count && paths[i].curve && !KW_PUSH(&open, i))) {
            status = KW_ERROR_MEMORY;
            break;
        }
        size_t start = open.count;
        while (start > 0 && open.items[start - 1] >= *first)
            start--;
        for (b->paths.count = 0; start + b->paths.count < open.count; b->paths.count++)
            b->paths.items[b->paths.count] = paths[open.items[start + b->paths.count]];
        open.count = start;
        status = b->paths.count ? add_paths(b, loop) : KW_OK;
    }
    kw_lookup_free(&uses);
    free(open.items);
    return status == KW_ERROR_MEMORY ? kw_out_of_memory(b->error) : status;
}

static kw_status find_chains(kw_builder *b, bool without_seams) {
    const kw_face *face = b->face;
    kw_status status = KW_OK;
    bool has_edges = false;
    b->chains.count = b->strands.count = 0;
    for (size_t i = 0; i < face->loop_count && status == KW_OK; i++) {
        status = kw_find_paths(b, &face->loops[i]);
        has_edges = has_edges || b->paths.count;
        if (status == KW_OK)
            status = without_seams ? add_paths_between_seams(b, &face->loops[i])
                                   : add_paths(b, &face->loops[i]);
    }
    /* Edges that bound nothing stand for the whole surface only as its seams. */
    if (status == KW_OK && has_edges && !b->chains.count && !face->natural_outer &&
        (b->periods[0] + b->periods[1] == 0 || !b->strands.count))
        return KW_FAIL(b->error, KW_ERROR_GEOMETRY, "has loops that enclose nothing");
    return status == KW_OK ? kw_orient_chains(b) : status;
}

/* Whether a hole reaches out of a chain that the file closes with a seam. */
static bool hole_crosses_seam(const kw_builder *b) {
    const kw_chain *chains = b->chains.items, *outer = chains;
    for (size_t c = 1; c < b->chains.count; c++)
        outer = chains[c].area > outer->area ? &chains[c] : outer;
    for (size_t c = 0; c < b->chains.count; c++)
        for (int d = 0; d < 2 && &chains[c] != outer; d++) {
            kw_interval own = chains[c].bounds[d], sides = outer->bounds[d];
            double past = kw_max(sides.low - own.low, own.high - sides.high);
            if (b->periods[d] > 0 && kw_width(sides) > (1 - PAST_SEAM) * b->periods[d] &&
                past > PAST_SEAM * b->periods[d])
                return true;
        }
    return false;
}

kw_status kw_find_chains(kw_builder *b) {
    kw_status status = find_chains(b, false);
    return status == KW_OK && hole_crosses_seam(b) ? find_chains(b, true) : status;
}
