#include "analysis/joints/rim.h"

#include "analysis/joints/border.h"
#include "geom/shape/project.h"

/* No arc between two nodes is longer than this many times its chord. */
static const double ARC_PER_CHORD = 1.25;

static bool add_rim(kw_rims *rims, kw_rim rim, const kw_chord *first, const kw_chord *last) {
    rim.node_count = (size_t)(last - first) + 1;
    kw_chord *nodes = kw_arena_copy(&rims->arena, first, rim.node_count, sizeof *first);
    for (size_t i = 0; nodes && i < rim.node_count; i++)
        nodes[i].along -= first->along;
    rim.nodes = nodes;
    rim.border.stretch = (kw_stretch){first->t, last->t};
    return nodes && KW_PUSH(&rims->list, rim);
}

bool kw_rims_add(kw_rims *rims, const kw_domain *domain, const kw_trim *trim, kw_home home) {
    if (!kw_trim_chords(domain, trim, &rims->scratch))
        return false;
    kw_rim rim = {.border = kw_border_of_trim(domain, trim), .home = home};
    const kw_chord *first = rims->scratch.items, *last = first + rims->scratch.count - 1;
    for (const kw_chord *node = first + 1; node <= last && isfinite(last->along); node++) {
        if (node < last && !node->corner)
            continue;
        if (!add_rim(rims, rim, first, node))
            return false;
        first = node;
    }
    return true;
}

void kw_rims_free(kw_rims *rims) {
    free(rims->list.items);
    free(rims->scratch.items);
    kw_arena_free(&rims->arena);
}

/* The node that starts the chord with this place, from `first` on. */
static size_t chord_at(const kw_rim *rim, size_t first, double along) {
    size_t last = rim->node_count - 2;
    while (first < last) {
        size_t middle = first + (last - first + 1) / 2;
        if (rim->nodes[middle].along <= along)
            first = middle;
        else
            last = middle - 1;
    }
    return first;
}

static double t_on_chord(const kw_chord *node, double along) {
    double share = (along - node[0].along) / (node[1].along - node[0].along);
    return kw_mix(node[0].t, node[1].t, kw_clamp(share, (kw_interval){0, 1}));
}

double kw_rim_t(const kw_rim *rim, double along) {
    return t_on_chord(&rim->nodes[chord_at(rim, 0, along)], along);
}

kw_vec3 kw_rim_point(const kw_rim *rim, double along) {
    if (along <= 0 || along >= kw_rim_length(rim))
        return rim->nodes[along <= 0 ? 0 : rim->node_count - 1].point;
    return kw_curve_point(rim->border.curve, kw_rim_t(rim, along));
}

kw_border kw_rim_border(const kw_rim *rim, kw_interval span) {
    kw_border border = rim->border;
    border.stretch = (kw_stretch){kw_rim_t(rim, span.low), kw_rim_t(rim, span.high)};
    return border;
}

static kw_rim_foot foot_on_chord(const kw_rim *rim, const kw_chord *node, kw_interval span,
                                 kw_vec3 point) {
    kw_interval range = kw_between(t_on_chord(node, span.low), t_on_chord(node, span.high));
    double guess = kw_mix(node[0].t, node[1].t, kw_chord_share(node, point));
    kw_curve_foot foot = kw_curve_foot_near(rim->border.curve, range, point, guess);
    double share = (foot.t - node[0].t) / (node[1].t - node[0].t);
    return (kw_rim_foot){kw_clamp(kw_mix(node[0].along, node[1].along, share), span),
                         foot.distance};
}

kw_rim_foot kw_rim_foot_of(const kw_rim *rim, kw_interval span, kw_vec3 point, double reach) {
    kw_rim_foot best = {span.low, INFINITY};
    size_t last = chord_at(rim, 0, span.high);
    for (size_t i = chord_at(rim, 0, span.low); i <= last; i++) {
        const kw_chord *node = &rim->nodes[i];
        if (kw_chord_clearance(node, point) <= reach) {
            kw_rim_foot foot = foot_on_chord(rim, node, span, point);
            if (foot.distance <= reach) {
                best = foot;
                reach = foot.distance;
            }
        } else if (i < last) {
            /* The curve cannot come within reach sooner than a straight line would. */
            double clear = (kw_distance(node[1].point, point) - reach) / ARC_PER_CHORD;
            i = chord_at(rim, i + 1, node[1].along + clear) - 1;
        }
    }
    return best;
}
