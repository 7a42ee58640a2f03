/* Turns a face's chains into rings. */
#include "geom/trim/build.h"
#include "geom/trim/legs.h"

/* A domain's slack, as shares of its width: at least the digits that files print parameters with,
 * and never so much that it swallows the face. */
static const kw_interval SLACK = {1e-6, 1e-3};
/* Millimetres. An edge further from the surface than this, and than the face's length plus its
 * width, does not bound the face: its projection is noise, and costly to follow. Real edges are
 * within 2% of the face's size. */
static const double ASTRAY = 1;
/* A coil goes round many times one way. A face that does so both ways covers itself over and over.
 */
enum { MOST_TURNS_BOTH_WAYS = 4 };

/* Gives an added strand its curves. */
static bool complete_straight(kw_builder *b, kw_trim *trim) {
    kw_uv from = trim->nodes[0].uv, to = kw_trim_last(trim)->uv;
    trim->shift = kw_uv_of(0, 0);
    trim->pcurve =
        kw_curve_segment(b->arena, (kw_vec3){from.u, from.v, 0}, (kw_vec3){to.u, to.v, 0});
    trim->curve = kw_curve_on_surface(b->arena, b->surface, trim->pcurve);
    kw_trim_node ends[] = {{0, from}, {1, to}};
    trim->nodes = kw_arena_copy(b->arena, ends, 2, sizeof *ends);
    trim->node_count = 2;
    return trim->curve && trim->nodes;
}

static bool fill_ring(kw_builder *b, const kw_chain *chain, kw_ring *ring, kw_uv *speeds) {
    kw_trim *trims = KW_NEW(b->arena, kw_trim, chain->count);
    for (size_t i = 0; trims && i < chain->count; i++) {
        const kw_strand *strand = &b->strands.items[chain->first + i];
        trims[i] = strand->trim;
        if (!trims[i].curve && !complete_straight(b, &trims[i]))
            return false;
        *speeds =
            kw_uv_of(kw_max(strand->speeds.u, speeds->u), kw_max(strand->speeds.v, speeds->v));
    }
    *ring = (kw_ring){trims, chain->count, chain->area < 0};
    return trims != NULL;
}

/* Why the rings are no boundary that can be worked with, or NULL. */
static const char *fault_of(const kw_builder *b, kw_uv speeds) {
    double size = 0, turns[2];
    for (int d = 0; d < 2; d++) {
        double width = kw_width(b->domain->bounds[d]), period = b->surface->period[d];
        size += speeds.at[d] * width;
        turns[d] = !isfinite(width) ? INFINITY : period > 0 ? width / period : 0;
    }
    if (b->miss > kw_max(size, ASTRAY))
        return "has an edge that is nowhere near its surface";
    if (b->noisy || (1 + turns[0]) * (1 + turns[1]) > KW_MOST_TURNS ||
        kw_min(turns[0], turns[1]) > MOST_TURNS_BOTH_WAYS)
        return "has a loop that cannot be followed on its surface";
    return NULL;
}

static kw_status fill_domain(kw_builder *b, kw_domain *domain) {
    kw_ring *rings = KW_NEW(b->arena, kw_ring, b->chains.count);
    if (!rings)
        return kw_out_of_memory(b->error);
    kw_uv speeds = kw_uv_of(0, 0);
    domain->rings = rings;
    domain->miss = b->miss;
    domain->bounds[0] = domain->bounds[1] = (kw_interval){INFINITY, -INFINITY};
    for (int holes = 0; holes < 2; holes++)
        for (size_t c = 0; c < b->chains.count; c++) {
            const kw_chain *chain = &b->chains.items[c];
            if ((chain->area < 0) != holes)
                continue;
            if (!fill_ring(b, chain, &rings[domain->ring_count++], &speeds))
                return kw_out_of_memory(b->error);
            for (int d = 0; d < 2; d++)
                domain->bounds[d] =
                    (kw_interval){kw_min(domain->bounds[d].low, chain->bounds[d].low),
                                  kw_max(domain->bounds[d].high, chain->bounds[d].high)};
        }
    if (!domain->ring_count || rings[0].hole)
        return KW_FAIL(b->error, KW_ERROR_GEOMETRY, "has loops that enclose nothing");
    for (int d = 0; d < 2; d++) {
        double width = kw_width(domain->bounds[d]);
        double share = b->miss > 0 ? 2 * b->miss / (speeds.at[d] * width) : 0;
        domain->slack.at[d] = width * kw_clamp(share, SLACK);
    }
    const char *fault = fault_of(b, speeds);
    if (fault)
        return KW_FAIL(b->error, KW_ERROR_GEOMETRY, "%s", fault);
    return kw_index_legs(b->arena, domain) ? KW_OK : kw_out_of_memory(b->error);
}

kw_status kw_domain_build(kw_arena *arena, const kw_face *face, kw_domain *domain,
                          kw_error *error) {
    *domain = (kw_domain){.face = face};
    kw_builder b = {.arena = arena,
                    .error = error,
                    .domain = domain,
                    .face = face,
                    .surface = face->surface,
                    .poles = kw_surface_poles(face->surface)};
    for (int d = 0; d < 2; d++)
        b.periods[d] = kw_surface_wraps(b.surface, d) ? b.surface->period[d] : 0;
    kw_status status = kw_find_chains(&b);
    if (status == KW_OK)
        status = fill_domain(&b, domain);
    free(b.paths.items);
    free(b.traced.items);
    free(b.nodes.items);
    free(b.strands.items);
    free(b.chains.items);
    return status;
}
