/* Moving, turning and sizing strands and chains. */
#include "geom/trim/build.h"

bool kw_add_straight(kw_builder *b, kw_trim_kind kind, const kw_loop *loop, kw_uv from, kw_uv to) {
    kw_trim_node ends[] = {{0, from}, {1, to}};
    kw_trim_node *nodes = kw_arena_copy(b->arena, ends, 2, sizeof *ends);
    kw_strand strand = {.trim = {.kind = kind, .loop = loop, .nodes = nodes, .node_count = 2},
                        .nodes = nodes};
    return nodes && KW_PUSH(&b->strands, strand);
}

void kw_strand_shift(kw_strand *strand, int d, double by) {
    if (by == 0)
        return;
    strand->trim.shift.at[d] += by;
    for (size_t n = 0; n < strand->trim.node_count; n++)
        strand->nodes[n].uv.at[d] += by;
}

static kw_strand reversed(kw_strand strand) {
    for (size_t i = 0, j = strand.trim.node_count - 1; i < j; i++, j--) {
        kw_trim_node early = strand.nodes[i];
        strand.nodes[i] = strand.nodes[j];
        strand.nodes[j] = early;
    }
    const kw_pole *start = strand.poles[0];
    strand.poles[0] = strand.poles[1];
    strand.poles[1] = start;
    strand.bulge = -strand.bulge;
    return strand;
}

void kw_strands_reverse(kw_strand *strands, size_t count) {
    for (size_t i = 0; 2 * i < count; i++) {
        kw_strand early = reversed(strands[i]);
        if (2 * i + 1 < count)
            strands[i] = reversed(strands[count - 1 - i]);
        strands[count - 1 - i] = early;
    }
}

void kw_chain_survey(const kw_builder *b, kw_chain *chain) {
    const kw_strand *strands = b->strands.items + chain->first;
    kw_uv start = kw_strand_start(strands), last = start;
    int along = chain->turns[1] && !chain->turns[0], across = 1 - along;
    double integral = 0, bulge = 0;
    for (int d = 0; d < 2; d++)
        chain->bounds[d] = (kw_interval){start.at[d], start.at[d]};
    for (size_t i = 0; i < chain->count; i++) {
        bulge += strands[i].bulge;
        for (size_t n = 0; n < strands[i].trim.node_count; n++) {
            kw_uv uv = strands[i].nodes[n].uv;
            integral += ((uv.at[across] + last.at[across]) / 2 - start.at[across]) *
                        (uv.at[along] - last.at[along]);
            for (int d = 0; d < 2; d++)
                chain->bounds[d] = (kw_interval){kw_min(chain->bounds[d].low, uv.at[d]),
                                                 kw_max(chain->bounds[d].high, uv.at[d])};
            last = uv;
        }
    }
    integral += start.at[across] * chain->turns[along] * b->periods[along];
    chain->area = (along ? integral : -integral) + bulge;
}

void kw_chain_shift(kw_builder *b, kw_chain *chain, int d, double by) {
    if (by == 0)
        return;
    for (size_t i = 0; i < chain->count; i++)
        kw_strand_shift(&b->strands.items[chain->first + i], d, by);
    kw_chain_survey(b, chain);
}

void kw_chain_reverse(kw_builder *b, kw_chain *chain) {
    kw_strands_reverse(b->strands.items + chain->first, chain->count);
    chain->area = -chain->area;
    for (int d = 0; d < 2; d++)
        chain->turns[d] = -chain->turns[d];
}
