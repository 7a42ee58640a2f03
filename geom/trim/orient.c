/* Decides which region the chains bound, and turns each so that the region lies to its left. The
 * file's directions are followed wherever the surface leaves a choice, and overruled where they
 * would make a face with no end. */
#include "geom/trim/build.h"

/* Up to this many chains are each tested against all others; more, only against the largest. */
enum { MOST_NESTED = 64 };
/* Levels this share of a period apart are the same. */
static const double SAME_LEVEL = 1e-6;

static void turn_to(kw_builder *b, kw_chain *chain, bool anticlockwise) {
    if (anticlockwise ? chain->area < 0 : chain->area > 0)
        kw_chain_reverse(b, chain);
}

static void shift_near(kw_builder *b, kw_chain *chain, int d, double from, double to) {
    if (b->periods[d] > 0)
        kw_chain_shift(b, chain, d, b->periods[d] * round((to - from) / b->periods[d]));
}

static bool polygon_holds(const kw_builder *b, const kw_chain *chain, kw_uv uv) {
    const kw_strand *strands = b->strands.items + chain->first;
    kw_uv last = kw_strand_end(&strands[chain->count - 1]);
    bool inside = false;
    for (size_t i = 0; i < chain->count; i++)
        for (size_t n = 0; n < strands[i].trim.node_count; n++) {
            kw_uv next = strands[i].nodes[n].uv;
            if ((last.u <= uv.u) != (next.u <= uv.u))
                inside ^= kw_mix(last.v, next.v, (uv.u - last.u) / (next.u - last.u)) < uv.v;
            last = next;
        }
    return inside;
}

static kw_uv centre_of(const kw_chain *chain) {
    return kw_uv_of(kw_middle(chain->bounds[0]), kw_middle(chain->bounds[1]));
}

static bool box_holds(const kw_chain *outer, const kw_chain *inner) {
    for (int d = 0; d < 2; d++) {
        double margin = 0.1 * kw_width(inner->bounds[d]);
        if (inner->bounds[d].low < outer->bounds[d].low - margin ||
            inner->bounds[d].high > outer->bounds[d].high + margin)
            return false;
    }
    return true;
}

/* By a vote of its nodes, since a hole may touch the chain around it. */
static bool holds(const kw_builder *b, const kw_chain *outer, const kw_chain *inner) {
    if (!(fabs(outer->area) > fabs(inner->area)) || !box_holds(outer, inner))
        return false;
    int votes = 0;
    for (size_t k = 0; k < 3; k++) {
        const kw_strand *strand = &b->strands.items[inner->first + k * inner->count / 3];
        const kw_trim_node *node = &strand->nodes[k * (strand->trim.node_count - 1) / 3];
        votes += polygon_holds(b, outer, kw_uv_mix(node[0].uv, node[1].uv, 0.5));
    }
    return votes >= 2;
}

/* Moves a chain to the period in which the largest one holds it. */
static void move_inside(kw_builder *b, kw_chain *chain, const kw_chain *largest) {
    for (int d = 0; d < 2; d++)
        shift_near(b, chain, d, kw_middle(chain->bounds[d]), kw_middle(largest->bounds[d]));
    for (int d = 0; d < 2; d++) {
        double period = b->periods[d];
        if (period == 0 || kw_width(largest->bounds[d]) <= period * (1 + SAME_LEVEL))
            continue;
        int reach = (int)kw_min(ceil(kw_width(largest->bounds[d]) / period / 2), MOST_NESTED);
        for (int k = 0; k <= 2 * reach; k++) {
            double by = period * (k % 2 ? (k + 1) >> 1 : -(k >> 1));
            kw_uv centre = centre_of(chain);
            centre.at[d] += by;
            if (polygon_holds(b, largest, centre)) {
                kw_chain_shift(b, chain, d, by);
                break;
            }
        }
    }
}

static void nest(kw_builder *b, kw_chain *largest) {
    kw_chain *chains = b->chains.items;
    size_t count = b->chains.count;
    for (int d = 0; d < 2; d++)
        shift_near(b, largest, d, kw_middle(largest->bounds[d]), kw_middle(b->surface->range[d]));
    bool anticlockwise = largest->area > 0;
    for (size_t i = 0; i < count; i++) {
        if (&chains[i] == largest)
            continue;
        move_inside(b, &chains[i], largest);
        bool hole = box_holds(largest, &chains[i]);
        if ((chains[i].area > 0) != anticlockwise) {
            hole = hole || b->face->directed_loops;
        } else if (hole && count <= MOST_NESTED) {
            /* The polygon of the largest may cut a corner that the chain does not. */
            hole = !b->face->directed_loops || holds(b, largest, &chains[i]);
            for (size_t j = 0; j < count; j++)
                hole ^= &chains[j] != largest && holds(b, &chains[j], &chains[i]);
        }
        turn_to(b, &chains[i], !hole);
    }
    turn_to(b, largest, true);
}

static bool has_poles(const kw_builder *b, int d) {
    for (int i = 0; i < b->poles.count; i++)
        if (b->poles.items[i].direction == d)
            return true;
    return false;
}

/* How far parameter d can go either way from a level: to a pole, or to the end of the range. */
static kw_interval room_around(const kw_builder *b, int d, double level, bool *at_pole) {
    kw_interval room =
        b->periods[d] > 0 ? (kw_interval){-INFINITY, INFINITY} : b->surface->range[d];
    at_pole[0] = at_pole[1] = false;
    for (int i = 0; i < b->poles.count; i++)
        for (int high = 0; high < 2 && b->poles.items[i].direction == d; high++) {
            double at = kw_nearest_period(b->poles.items[i].at, b->periods[d],
                                          level + (high ? 0.5 : -0.5) * b->periods[d]);
            if (high ? at > level && at <= room.high : at < level && at >= room.low) {
                *(high ? &room.high : &room.low) = at;
                at_pole[high] = true;
            }
        }
    return room;
}

/* Whether the surface has no side anywhere, so that a loop bounds a face on either hand. */
static bool is_sealed(const kw_builder *b, const kw_chain *chain) {
    for (int d = 0; d < 2; d++) {
        bool at_pole[2];
        room_around(b, d, kw_middle(chain->bounds[d]), at_pole);
        if (b->periods[d] > 0 ? kw_width(chain->bounds[d]) >= b->periods[d] * (1 - SAME_LEVEL)
                              : !at_pole[0] || !at_pole[1] || b->periods[1 - d] == 0)
            return false;
    }
    return true;
}

/* The whole surface, with the chains as holes. */
static kw_status frame_whole(kw_builder *b) {
    kw_frame_plan plan;
    for (int d = 0; d < 2; d++) {
        plan.cut[d] = b->periods[d] > 0;
        plan.sides[d] = b->surface->range[d];
        if (plan.cut[d] && has_poles(b, d) && b->chains.count) {
            bool at_pole[2];
            plan.cut[d] = false;
            plan.sides[d] = room_around(b, d, kw_middle(b->chains.items[0].bounds[d]), at_pole);
        }
    }
    for (size_t i = 0; i < b->chains.count; i++) {
        kw_chain *chain = &b->chains.items[i];
        for (int d = 0; d < 2; d++)
            shift_near(b, chain, d, kw_middle(chain->bounds[d]), kw_middle(plan.sides[d]));
        turn_to(b, chain, false);
    }
    return kw_close_in_frame(b, plan);
}

/* A chain that goes once round in direction d, and the mean of its other parameter. */
typedef struct band_side {
    kw_chain *chain;
    double level;
} band_side;

static double level_of(const kw_builder *b, const kw_chain *chain, int d) {
    if (!kw_chain_winds(chain))
        return kw_middle(chain->bounds[1 - d]);
    return (d ? chain->area : -chain->area) / (chain->turns[d] * b->periods[d]);
}

static bool has_face_above(const kw_chain *chain, int d) {
    return (chain->turns[d] > 0) == (d == 0);
}

static int compare_levels(const void *first, const void *second) {
    const band_side *a = first, *z = second;
    return a->level != z->level ? KW_COMPARE(a->level, z->level) : KW_COMPARE(a->chain, z->chain);
}

/* On a torus, the level from which the face is first met going up. */
static double base_level(const kw_builder *b, const band_side *sides, size_t count, int d) {
    bool above = has_face_above(sides[0].chain, d);
    if (count == 2 && (above == has_face_above(sides[1].chain, d) || !b->face->directed_loops)) {
        double rise = kw_nearest_period(sides[1].level - sides[0].level, b->periods[1 - d], 0);
        return sides[rise < 0].level;
    }
    for (size_t i = 0; i < count; i++)
        if (has_face_above(sides[i].chain, d))
            return sides[i].level;
    return sides[0].level;
}

/* Brings every chain into one period across the bands. */
static void stack_bands(kw_builder *b, band_side *sides, size_t count, int d) {
    int across = 1 - d;
    double period = b->periods[across];
    double base = has_poles(b, across) ? b->poles.items[0].at : base_level(b, sides, count, d);
    bool based = has_poles(b, across);
    for (size_t i = 0; i < b->chains.count; i++) {
        kw_chain *chain = &b->chains.items[i];
        double level = level_of(b, chain, d);
        if (!based && level == base && kw_chain_winds(chain))
            based = true;
        else
            shift_near(b, chain, across, level, base + (0.5 + SAME_LEVEL) * period);
    }
    for (size_t i = 0; i < count; i++)
        sides[i].level = level_of(b, sides[i].chain, d);
}

/* For an odd number of chains: whether the face lies above the lowest, and so ends at the top. */
static bool opens_upward(const kw_builder *b, const band_side *sides, size_t count, int d) {
    bool at_pole[2], unused[2];
    kw_interval room = room_around(b, 1 - d, sides[0].level, at_pole);
    room.high = room_around(b, 1 - d, sides[count - 1].level, unused).high;
    at_pole[1] = unused[1];
    if (at_pole[0] != at_pole[1] && !b->face->natural_outer)
        return at_pole[1];
    if (isfinite(room.low) != isfinite(room.high))
        return isfinite(room.high);
    double margin = isfinite(room.low) ? SAME_LEVEL * kw_width(room) : 0;
    if (sides[0].level <= room.low + margin || sides[count - 1].level >= room.high - margin)
        return sides[0].level <= room.low + margin;
    return has_face_above(sides[0].chain, d);
}

static kw_status frame_bands(kw_builder *b, band_side *sides, size_t count, int d) {
    int across = 1 - d;
    if (b->periods[across] > 0) {
        if (count % 2 && !has_poles(b, across))
            return KW_FAIL(b->error, KW_ERROR_GEOMETRY,
                           "has a loop that goes round its surface and cuts nothing off");
        stack_bands(b, sides, count, d);
    }
    kw_sort(sides, count, sizeof *sides, compare_levels);
    bool above = count % 2 == 0 || opens_upward(b, sides, count, d), at_pole[2];
    for (size_t i = 0; i < count; i++, above = !above)
        if (has_face_above(sides[i].chain, d) != above)
            kw_chain_reverse(b, sides[i].chain);
    kw_frame_plan plan = {0};
    plan.cut[d] = true;
    plan.sides[across] =
        (kw_interval){room_around(b, across, sides[0].level, at_pole).low,
                      room_around(b, across, sides[count - 1].level, at_pole).high};
    return kw_close_in_frame(b, plan);
}

static kw_status frame_winding(kw_builder *b) {
    band_side *sides = calloc(b->chains.count, sizeof *sides);
    if (!sides)
        return kw_out_of_memory(b->error);
    size_t count = 0;
    int most[2] = {0, 0};
    for (size_t i = 0; i < b->chains.count; i++) {
        kw_chain *chain = &b->chains.items[i];
        for (int d = 0; d < 2; d++)
            most[d] = abs(chain->turns[d]) > most[d] ? abs(chain->turns[d]) : most[d];
        if (kw_chain_winds(chain))
            sides[count++] = (band_side){chain, level_of(b, chain, !chain->turns[0])};
        else
            turn_to(b, chain, false);
    }
    kw_status status;
    if (most[0] + most[1] == 1)
        status = frame_bands(b, sides, count, most[1]);
    else if (most[0] && most[1])
        status = kw_close_in_frame(b, (kw_frame_plan){.cut = {true, true}});
    else
        status = KW_FAIL(b->error, KW_ERROR_GEOMETRY,
                         "has a loop that goes round its surface more than once");
    free(sides);
    return status;
}

kw_status kw_orient_chains(kw_builder *b) {
    kw_chain *largest = b->chains.items;
    bool all_holes = b->face->directed_loops;
    for (size_t i = 0; i < b->chains.count; i++) {
        kw_chain *chain = &b->chains.items[i];
        if (kw_chain_winds(chain))
            return frame_winding(b);
        largest = fabs(chain->area) > fabs(largest->area) ? chain : largest;
        all_holes = all_holes && chain->area < 0;
    }
    if (!b->chains.count || b->face->natural_outer || (all_holes && is_sealed(b, largest)))
        return frame_whole(b);
    nest(b, largest);
    return KW_OK;
}
