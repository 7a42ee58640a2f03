/* Closes chains inside a rectangle of parameters. Chains are cut where they leave it and moved back
 * by a period; each piece then leads anticlockwise along the rectangle to the next. */
#include "geom/base/bisect.h"
#include "geom/trim/build.h"

/* The sides, anticlockwise. */
enum { BOTTOM, RIGHT, TOP, LEFT, NO_SIDE };
/* Chains that touch on a seam may pass each other by this share of its length. */
static const double TOUCHING = 1e-7;
/* No face that is cut has more pieces than this for each of its nodes. */
enum { PIECES_A_NODE = 4 };

/* A strand, or part of one, and the number of periods by which it lay outside the rectangle. */
typedef struct piece {
    kw_strand strand;
    double cells[2];
} piece;

typedef KW_LIST(piece) pieces;

/* Part of a chain between two crossings; its pieces may wrap round the end of the chain. */
typedef struct arc {
    const kw_chain *chain;
    size_t start, count;
    int sides[2]; /* by which it enters and leaves */
    double place; /* of its entry, rising along that side */
    bool used;
} arc;

typedef struct framer {
    kw_builder *b;
    kw_frame_plan plan;
    pieces pieces;
    KW_LIST(kw_chain) cut; /* runs of the pieces */
    KW_LIST(arc) arcs;
} framer;

static bool add_piece(kw_builder *b, pieces *list, piece part, int d, double cell) {
    kw_trim_node *nodes = kw_arena_copy(b->arena, b->nodes.items, b->nodes.count, sizeof *nodes);
    part.strand.trim.nodes = part.strand.nodes = nodes;
    part.strand.trim.node_count = b->nodes.count;
    part.cells[d] = cell;
    b->nodes.items[0] = b->nodes.items[b->nodes.count - 1];
    b->nodes.count = 1;
    return nodes && KW_PUSH(list, part);
}

/* Appends the parts of a piece that lie in one period each. `cell` is that of the piece before. */
static bool split(framer *f, pieces *list, piece whole, int d, double *cell) {
    kw_builder *b = f->b;
    double period = b->periods[d], line = f->plan.sides[d].low;
    const kw_trim *trim = &whole.strand.trim;
    size_t before = list->count;
    b->nodes.count = 0;
    bool done = KW_PUSH(&b->nodes, trim->nodes[0]);
    for (size_t n = 1; n < trim->node_count && done;) {
        kw_trim_node from = b->nodes.items[b->nodes.count - 1], to = trim->nodes[n];
        double a = (from.uv.at[d] - line) / period, z = (to.uv.at[d] - line) / period;
        double next = z > a ? floor(a + KW_ON_SEAM) + 1 : ceil(a - KW_ON_SEAM) - 1;
        bool crosses = (z > a ? z - next : next - z) > KW_ON_SEAM &&
                       list->count - before < PIECES_A_NODE * trim->node_count;
        if (crosses)
            to = kw_trim_crossing(b->domain, trim, from, to, d, line + next * period);
        double middle = (a + (crosses ? next : z)) / 2;
        bool along = fabs(middle - round(middle)) <= KW_ON_SEAM && !isnan(*cell);
        double own = along ? *cell : floor(middle);
        if (own != *cell && b->nodes.count > 1) {
            done = add_piece(b, list, whole, d, *cell);
            whole.strand.bulge = 0;
        }
        *cell = own;
        done = done && KW_PUSH(&b->nodes, to);
        n += !crosses;
    }
    whole.cells[d] = *cell;
    return done &&
           (list->count == before ? KW_PUSH(list, whole) : add_piece(b, list, whole, d, *cell));
}

static bool cut_along(framer *f, int d, bool at_vertex) {
    double line = kw_choose_seam(f->b, d, at_vertex);
    f->plan.sides[d] = (kw_interval){line, line + f->b->periods[d]};
    pieces list = {0};
    bool done = !isnan(line);
    for (size_t c = 0; c < f->cut.count && done; c++) {
        kw_chain *chain = &f->cut.items[c];
        size_t first = list.count;
        double cell = NAN;
        for (size_t i = 0; i < chain->count && done; i++)
            done = split(f, &list, f->pieces.items[chain->first + i], d, &cell);
        chain->first = first;
        chain->count = list.count - first;
    }
    free(f->pieces.items);
    f->pieces = list;
    return done;
}

static piece *piece_of(const framer *f, const kw_chain *chain, size_t i) {
    return &f->pieces.items[chain->first + i % chain->count];
}

/* The side by which a chain leaves the rectangle after its piece i. */
static int side_after(const framer *f, const kw_chain *chain, size_t i) {
    for (int d = 0; d < 2; d++) {
        double change = piece_of(f, chain, i + 1)->cells[d] - piece_of(f, chain, i)->cells[d];
        change += (i + 1) % chain->count == 0 ? chain->turns[d] : 0;
        if (change != 0)
            return d == 0 ? (change > 0 ? RIGHT : LEFT) : (change > 0 ? TOP : BOTTOM);
    }
    return NO_SIDE;
}

static double place_on(int side, kw_uv uv) {
    return (side == BOTTOM || side == RIGHT ? 1 : -1) * uv.at[side % 2];
}

static bool add_pieces(framer *f, const kw_chain *chain, size_t start, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!KW_PUSH(&f->b->strands, piece_of(f, chain, start + i)->strand))
            return false;
    return true;
}

/* Makes a chain of the strands from `first` on. */
static bool add_chain(kw_builder *b, size_t first) {
    kw_chain chain = {.first = first, .count = b->strands.count - first};
    if (!chain.count)
        return true;
    kw_chain_survey(b, &chain);
    return KW_PUSH(&b->chains, chain);
}

/* A chain that never leaves the rectangle stays as it is. */
static bool find_arcs(framer *f, const kw_chain *chain) {
    size_t start = 0;
    while (start < chain->count && side_after(f, chain, start) == NO_SIDE)
        start++;
    if (start == chain->count) {
        size_t first = f->b->strands.count;
        return add_pieces(f, chain, 0, chain->count) && add_chain(f->b, first);
    }
    for (size_t end = start + chain->count, i = start + 1; i <= end; i++) {
        int leaves = side_after(f, chain, i), enters = (side_after(f, chain, start) + 2) % 4;
        if (leaves == NO_SIDE)
            continue;
        double place = place_on(enters, kw_strand_start(&piece_of(f, chain, start + 1)->strand));
        if (!KW_PUSH(&f->arcs, (arc){chain, start + 1, i - start, {enters, leaves}, place, false}))
            return false;
        start = i;
    }
    return true;
}

static int compare_arcs(const void *first, const void *second) {
    const arc *a = first, *z = second;
    int order = KW_COMPARE(a->sides[0], z->sides[0]);
    return order ? order : KW_COMPARE(a->place, z->place);
}

/* The first arc that enters at or after a place on a side. */
static arc *arc_after(const framer *f, int side, double place) {
    arc key = {.sides = {side}, .place = place};
    size_t low;
    KW_BISECT(low, f->arcs.count, compare_arcs(&f->arcs.items[low], &key) < 0);
    return &f->arcs.items[low < f->arcs.count ? low : 0];
}

/* Where a side ends. */
static kw_uv corner_after(const framer *f, int side) {
    const kw_interval *sides = f->plan.sides;
    return kw_uv_of(side == BOTTOM || side == RIGHT ? sides[0].high : sides[0].low,
                    side == RIGHT || side == TOP ? sides[1].high : sides[1].low);
}

static kw_status add_side(framer *f, int side, kw_uv from, kw_uv to) {
    kw_builder *b = f->b;
    int d = 1 - side % 2;
    if (!isfinite(to.u + to.v + from.u + from.v))
        return KW_FAIL(b->error, KW_ERROR_GEOMETRY, "is not bounded, and its surface has no end");
    if (!(place_on(side, to) > place_on(side, from)))
        return KW_OK;
    kw_trim_kind kind = f->plan.cut[d] ? KW_TRIM_SEAM : KW_TRIM_BOUNDARY;
    for (int i = 0; i < b->poles.count && !f->plan.cut[d]; i++) {
        const kw_pole *pole = &b->poles.items[i];
        if (pole->direction == d && fabs(kw_nearest_period(pole->at - to.at[d], b->periods[d],
                                                           0)) <= KW_ON_SEAM * b->periods[d])
            kind = KW_TRIM_POLE;
    }
    return kw_add_straight(b, kind, NULL, from, to) ? KW_OK : kw_out_of_memory(b->error);
}

/* Goes past this many corners from a place on a side, and on to `to`. */
static kw_status walk(framer *f, int side, int corners, kw_uv from, kw_uv to) {
    for (int k = 0; k < corners; k++, side = (side + 1) % 4) {
        kw_status status = add_side(f, side, from, corner_after(f, side));
        if (status != KW_OK)
            return status;
        from = corner_after(f, side);
    }
    return add_side(f, side, from, to);
}

static kw_status close_from(framer *f, arc *start) {
    kw_builder *b = f->b;
    size_t first = b->strands.count;
    arc *at = start;
    while (!at->used) {
        at->used = true;
        if (!add_pieces(f, at->chain, at->start, at->count))
            return kw_out_of_memory(b->error);
        int side = at->sides[1];
        kw_uv end = kw_strand_end(&b->strands.items[b->strands.count - 1]);
        double place = place_on(side, end) - TOUCHING * kw_width(at->chain->bounds[side % 2]);
        at = arc_after(f, side, place);
        int corners = (at->sides[0] - side + 4) % 4;
        kw_status status = walk(f, side, corners == 0 && at->place < place ? 4 : corners, end,
                                kw_strand_start(&piece_of(f, at->chain, at->start)->strand));
        if (status != KW_OK)
            return status;
    }
    if (at != start)
        return KW_FAIL(b->error, KW_ERROR_GEOMETRY, "has loops that cross each other");
    return add_chain(b, first) ? KW_OK : kw_out_of_memory(b->error);
}

static bool cut_chains(framer *f) {
    kw_builder *b = f->b;
    bool winds_in_u = false;
    for (size_t c = 0; c < b->chains.count; c++) {
        kw_chain chain = b->chains.items[c];
        winds_in_u = winds_in_u || chain.turns[0];
        for (size_t i = 0; i < chain.count; i++)
            if (!KW_PUSH(&f->pieces, (piece){b->strands.items[chain.first + i], {0, 0}}))
                return false;
        chain.first = f->pieces.count - chain.count;
        if (!KW_PUSH(&f->cut, chain))
            return false;
    }
    /* Two seams through one vertex would meet a chain at a corner. */
    for (int d = 0; d < 2; d++)
        if (f->plan.cut[d] && !cut_along(f, d, !f->plan.cut[1 - d] || !winds_in_u))
            return false;
    for (size_t i = 0; i < f->pieces.count; i++)
        for (int d = 0; d < 2; d++)
            kw_strand_shift(&f->pieces.items[i].strand, d,
                            -f->pieces.items[i].cells[d] * b->periods[d]);
    b->chains.count = b->strands.count = 0;
    for (size_t c = 0; c < f->cut.count; c++)
        if (!find_arcs(f, &f->cut.items[c]))
            return false;
    return true;
}

kw_status kw_close_in_frame(kw_builder *b, kw_frame_plan plan) {
    framer f = {.b = b, .plan = plan};
    kw_status status = cut_chains(&f) ? KW_OK : kw_out_of_memory(b->error);
    kw_sort(f.arcs.items, f.arcs.count, sizeof(arc), compare_arcs);
    for (size_t i = 0; i < f.arcs.count && status == KW_OK; i++)
        if (!f.arcs.items[i].used)
            status = close_from(&f, &f.arcs.items[i]);
    if (status == KW_OK && !f.arcs.count) {
        size_t first = b->strands.count;
        status = walk(&f, BOTTOM, 3, corner_after(&f, LEFT), corner_after(&f, LEFT));
        if (status == KW_OK && !add_chain(b, first))
            status = kw_out_of_memory(b->error);
    }
    free(f.pieces.items);
    free(f.cut.items);
    free(f.arcs.items);
    return status;
}
