/* Which strands a loop's paths become: none for a point, and several for one that passes a pole. */
#include "geom/shape/project.h"
#include "geom/trim/build.h"

/* An end within this share of its paths' size from a pole is at the pole. */
static const double AT_POLE = 2e-3;
/* Millimetres below which a path is a point. */
static const double NO_LENGTH = 1e-9, NO_LENGTH_AT_POLE = 1e-5;
/* A pcurve along a pole, with an angle printed to five digits, circles it at this share of the
 * loop's size. */
static const double PRINTED_POLE = 1e-4;

/* Traces a path in as many strands as the poles along it ask for. */
static bool trace_through_poles(kw_builder *b, const kw_path *path, kw_strand strand, double from,
                                double to, int first_pole) {
    double reach = kw_min(KW_CLOSURE_GAP, AT_POLE * path->size);
    for (int i = first_pole; i < b->poles.count && !path->pcurve; i++) {
        const kw_pole *pole = &b->poles.items[i];
        kw_curve_foot foot = kw_curve_foot_of(path->curve, kw_between(from, to), pole->point);
        double margin = 2 * (reach + 2 * pole->size);
        if (!(foot.distance <= reach / 10 + 2 * pole->size) ||
            kw_distance(foot.point, kw_curve_point(path->curve, from)) <= margin ||
            kw_distance(foot.point, kw_curve_point(path->curve, to)) <= margin)
            continue;
        kw_strand before = strand, after = strand;
        before.poles[1] = after.poles[0] = pole;
        return trace_through_poles(b, path, before, from, foot.t, i + 1) &&
               trace_through_poles(b, path, after, foot.t, to, i + 1);
    }
    return kw_trace_strand(b, path, strand, from, to);
}

static bool is_in_pole(const kw_builder *b, const kw_path *path) {
    const kw_pole *pole = kw_pole_near(&b->poles, path->ends[0], KW_CLOSURE_GAP);
    double rounding = path->pcurve ? kw_min(PRINTED_POLE * b->loop_size, KW_CLOSURE_GAP) : 0;
    return pole && path->size <= NO_LENGTH_AT_POLE + rounding + 2 * pole->size;
}

/* The pole where one path ends and the next begins. A small true edge beside a pole is not at it.
 */
static const kw_pole *pole_between(const kw_builder *b, const kw_path *before, const kw_path *after,
                                   bool leaving) {
    double size = kw_min(is_in_pole(b, before) ? INFINITY : before->size,
                         is_in_pole(b, after) ? INFINITY : after->size);
    double reach = kw_min(KW_CLOSURE_GAP, AT_POLE * size);
    const kw_pole *pole =
        kw_pole_near(&b->poles, leaving ? after->ends[0] : before->ends[1], reach);
    if (!pole && kw_distance(before->ends[1], after->ends[0]) <= KW_CLOSURE_GAP)
        pole = kw_pole_near(&b->poles, leaving ? before->ends[1] : after->ends[0], reach);
    return pole;
}

/* A pcurve may overshoot a side of the surface, but not by the surface's whole width. */
static bool is_in_reach(const kw_builder *b, const kw_trim *trim) {
    for (int d = 0; d < 2; d++) {
        kw_interval range = b->surface->range[d];
        double period = b->surface->period[d];
        double margin = period > 0 ? KW_MOST_TURNS * period : kw_width(range);
        for (size_t n = 0; n < trim->node_count; n++) {
            double t = trim->nodes[n].uv.at[d];
            bool held = trim->pcurve || period > 0;
            if (!isfinite(t) || (held && fabs(t - kw_clamp(t, range)) > margin))
                return false;
        }
    }
    return true;
}

kw_status kw_trace_paths(kw_builder *b, const kw_loop *loop) {
    b->traced.count = 0;
    const kw_path *paths = b->paths.items;
    b->loop_size = 0;
    for (size_t i = 0; i < b->paths.count; i++)
        b->loop_size = kw_max(paths[i].size, b->loop_size);
    for (size_t i = 0, count = b->paths.count; i < count; i++) {
        const kw_path *path = &paths[i];
        bool in_pole = is_in_pole(b, path);
        if (!path->pcurve && (in_pole || path->size <= NO_LENGTH))
            continue;
        kw_strand strand = {.trim = {in_pole ? KW_TRIM_POLE : KW_TRIM_BOUNDARY, path->coedge, loop,
                                     path->curve, .pcurve = path->pcurve}};
        if (b->poles.count && !in_pole) {
            strand.poles[0] = pole_between(b, &paths[(i + count - 1) % count], path, true);
            strand.poles[1] = pole_between(b, path, &paths[(i + 1) % count], false);
        }
        if (!trace_through_poles(b, path, strand, path->from, path->to, 0))
            return kw_out_of_memory(b->error);
    }
    for (size_t i = 0; i < b->traced.count; i++)
        if (!is_in_reach(b, &b->traced.items[i].trim))
            return KW_FAIL(b->error, KW_ERROR_GEOMETRY,
                           "has a loop that cannot be followed on its surface");
    return KW_OK;
}
