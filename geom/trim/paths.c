/* What a loop follows in space: its edges or its pcurves, in an order that joins them up. */
#include <string.h>

#include "geom/base/box_tree.h"
#include "geom/shape/project.h"
#include "geom/trim/build.h"

/* A pcurve agrees with its edge within this share of their size. One that is in the wrong
 * parameters misses by far more, and one that is only coarse is still what bounds the face. */
static const double AGREEMENT = 0.01;
/* Off the middle, where a symmetric curve could hide a difference. */
static const double INNER_SHARE = 0.45;
/* Millimetres. Ends this close are one vertex, and what their paths are decides between them. */
static const double TIE = 1e-5;
/* Bounds the search where thousands of ends coincide. */
enum { MOST_ENDS_SEEN = 256 };

static kw_vec3 end_point(const kw_curve *curve, double t, double other) {
    kw_vec3 point;
    kw_curve_eval(curve, t, other < t ? KW_LEFT : KW_RIGHT, 0, &point);
    return point;
}

static kw_vec3 point_at_share(const kw_path *path, double share) {
    return kw_curve_point(path->curve, kw_mix(path->from, path->to, share));
}

static kw_path path_along(const kw_coedge *coedge, const kw_curve *curve, double from, double to) {
    kw_path path = {coedge, curve, NULL, from, to, .size = NAN};
    if (!isfinite(to - from))
        return path;
    path.ends[0] = end_point(curve, from, to);
    path.ends[1] = end_point(curve, to, from);
    path.size = kw_distance(path.ends[0], path.ends[1]);
    if (curve->kind != KW_CURVE_LINE)
        path.size =
            kw_max(kw_distance(path.ends[0], point_at_share(&path, INNER_SHARE)), path.size);
    return path;
}

static kw_path path_of_edge(const kw_coedge *coedge) {
    kw_stretch stretch = kw_edge_stretch(coedge->edge);
    return coedge->reversed ? path_along(coedge, coedge->edge->curve, stretch.to, stretch.from)
                            : path_along(coedge, coedge->edge->curve, stretch.from, stretch.to);
}

/* Its curve is NULL when memory runs out. */
static kw_path path_of_pcurve(kw_builder *b, const kw_coedge *coedge, const kw_curve *pcurve) {
    const kw_curve *curve = kw_curve_on_surface(b->arena, b->surface, pcurve);
    if (!curve)
        return (kw_path){0};
    kw_path path = path_along(coedge, curve, pcurve->range.low, pcurve->range.high);
    path.pcurve = pcurve;
    return path;
}

static void turn(kw_path *path) {
    *path = (kw_path){path->coedge, path->curve, path->pcurve,
                      path->to,     path->from,  {path->ends[1], path->ends[0]},
                      path->size};
}

static bool passes_near(const kw_path *path, kw_vec3 point, double share, double reach) {
    kw_interval range = kw_between(path->from, path->to);
    double guess = kw_mix(path->from, path->to, share);
    return kw_distance(kw_curve_point(path->curve, guess), point) <= reach ||
           kw_curve_foot_near(path->curve, range, point, guess).distance <= reach ||
           kw_curve_foot_of(path->curve, range, point).distance <= reach;
}

/* An edge that is nowhere near the surface is the one at fault. */
static bool is_off_surface(const kw_builder *b, const kw_path *edge, double reach) {
    return !(kw_surface_foot_of(b->surface, point_at_share(edge, INNER_SHARE), reach).distance <=
             reach);
}

/* The middle of the step in which a pcurve's parameter d changes most. */
static double fastest_place(const kw_curve *pcurve, int d) {
    double place = pcurve->range.low, most = 0, last = place;
    kw_vec3 from = kw_curve_point(pcurve, last);
    for (kw_ticks ticks = kw_curve_ticks(pcurve, pcurve->range); kw_ticks_next(&ticks);) {
        kw_vec3 to = kw_curve_point(pcurve, ticks.t);
        double change = fabs(d ? to.y - from.y : to.x - from.x);
        place = change > most ? (last + ticks.t) / 2 : place;
        most = kw_max(change, most);
        from = to;
        last = ticks.t;
    }
    return place;
}

/* A writer may fit a pcurve through points in two periods. It then follows its edge but for one
 * short stretch, in which it races round the surface. */
static bool changes_period(const kw_builder *b, const kw_path *own, const kw_path *edge,
                           double reach) {
    if (own->pcurve->kind == KW_CURVE_LINE || b->periods[0] + b->periods[1] == 0)
        return false;
    kw_vec3 travel =
        kw_sub(kw_curve_point(own->pcurve, own->to), kw_curve_point(own->pcurve, own->from));
    for (int d = 0; d < 2; d++) {
        if (b->periods[d] == 0 || fabs(d ? travel.y : travel.x) < b->periods[d] / 2)
            continue;
        double t = fastest_place(own->pcurve, d), share = (t - own->from) / (own->to - own->from);
        if (!passes_near(edge, kw_curve_point(own->curve, t), share, reach))
            return true;
    }
    return false;
}

/* Turns the pcurve's path to run as the edge's does. */
static bool agrees(const kw_builder *b, kw_path *own, const kw_path *edge) {
    if (!isfinite(own->size) || !isfinite(edge->size))
        return isfinite(own->size);
    double reach = KW_CLOSURE_GAP + AGREEMENT * edge->size;
    double with =
        kw_max(kw_distance(own->ends[0], edge->ends[0]), kw_distance(own->ends[1], edge->ends[1]));
    double against =
        kw_max(kw_distance(own->ends[0], edge->ends[1]), kw_distance(own->ends[1], edge->ends[0]));
    if (with > reach && against <= reach)
        turn(own);
    return (kw_min(with, against) <= reach &&
            passes_near(edge, point_at_share(own, INNER_SHARE), INNER_SHARE, reach) &&
            !changes_period(b, own, edge, reach)) ||
           is_off_surface(b, edge, reach);
}

/* An edge with vertices is shared, and both its faces must end on the same curve. */
static bool is_loose(const kw_coedge *coedge) {
    return !coedge->edge || !coedge->edge->start;
}

static bool add_coedge(kw_builder *b, const kw_coedge *coedge) {
    kw_path path = coedge->edge ? path_of_edge(coedge) : (kw_path){.size = NAN};
    if (coedge->pcurve && (is_loose(coedge) || !isfinite(path.size))) {
        kw_path own = path_of_pcurve(b, coedge, coedge->pcurve);
        if (!own.curve)
            return false;
        if (agrees(b, &own, &path))
            path = own;
    }
    return KW_PUSH(&b->paths, path);
}

static bool add_members(kw_builder *b, const kw_curve *pcurve) {
    if (pcurve->kind == KW_CURVE_COMPOSITE && pcurve->range.low == 0 &&
        pcurve->range.high == pcurve->composite.breaks[pcurve->composite.count]) {
        for (size_t i = 0; i < pcurve->composite.count; i++)
            if (!add_members(b, pcurve->composite.members[i]))
                return false;
        return true;
    }
    kw_path path = path_of_pcurve(b, NULL, pcurve);
    return path.curve && KW_PUSH(&b->paths, path);
}

/* Whether the paths from `split` on, which are the loop's own pcurve, follow those before. */
static bool whole_agrees(const kw_builder *b, size_t split) {
    const kw_path *paths = b->paths.items;
    kw_box box = kw_box_empty();
    double size = 0;
    for (size_t i = 0; i < split; i++) {
        if (!isfinite(paths[i].size))
            return true;
        box = kw_box_with(box, paths[i].ends[0]);
        size = kw_max(size, paths[i].size);
    }
    double reach = KW_CLOSURE_GAP + AGREEMENT * kw_max(size, kw_box_diagonal(box));
    static const double SHARES[] = {0.13, INNER_SHARE, 0.81};
    for (size_t k = 0; k < KW_COUNT_OF(SHARES) && split > 0; k++) {
        double place = SHARES[k] * (double)(b->paths.count - split);
        kw_vec3 point = point_at_share(&paths[split + (size_t)place], place - floor(place));
        size_t first = (size_t)(SHARES[k] * (double)split), i = 0;
        while (i < split && !passes_near(&paths[(first + i) % split], point, 0.5, reach))
            i++;
        if (i == split)
            return is_off_surface(b, &paths[first], reach);
    }
    return true;
}

static double total_gap(const kw_path *paths, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += kw_distance(paths[i].ends[1], paths[(i + 1) % count].ends[0]);
    return sum;
}

/* What it costs to go on from a path by an end, which is twice its path's index plus 0 or 1. Where
 * several ends meet, a closed path must come before the one that leads away, and a seam must not
 * lead straight back. */
static double cost_of(const kw_path *paths, const kw_path *from, size_t end) {
    const kw_path *to = &paths[end / 2];
    bool closed = kw_distance(to->ends[0], to->ends[1]) <= TIE;
    bool back =
        from->coedge && to->coedge && from->coedge->edge && from->coedge->edge == to->coedge->edge;
    return kw_distance(from->ends[1], to->ends[end % 2]) +
           TIE * (!closed + 2 * back + 4 * (int)(end % 2));
}

/* The end `expected` wins unless a free one is clearly better. */
static size_t best_end(const kw_box_tree *tree, const kw_path *paths, const bool *used,
                       const kw_path *from, size_t expected) {
    size_t best = expected, seen = 0;
    kw_box_search search;
    kw_box_search_around(&search, tree, from->ends[1], cost_of(paths, from, expected) / 2);
    while (kw_box_search_next(&search) && seen++ < MOST_ENDS_SEEN) {
        double cost = cost_of(paths, from, search.index);
        if (!used[search.index / 2] && cost < search.reach) {
            best = search.index;
            search.reach = cost;
        }
    }
    return best;
}

/* Goes from each end to the nearest that is free. Most paths keep their direction. */
static void chain_greedily(const kw_path *paths, size_t count, const kw_box_tree *tree, bool *used,
                           kw_path *chained) {
    size_t turned = 0, unused = 0;
    for (size_t n = 0, end = 0; n < count; n++) {
        chained[n] = paths[end / 2];
        used[end / 2] = true;
        if (end % 2) {
            turn(&chained[n]);
            turned++;
        }
        while (unused < count && used[unused])
            unused++;
        size_t next = end / 2 + 1 < count && !used[end / 2 + 1] ? end / 2 + 1 : unused;
        if (next < count)
            end = best_end(tree, paths, used, &chained[n], 2 * next);
    }
    for (size_t n = 0; 2 * turned > count && 2 * n < count; n++) {
        kw_path early = chained[n], late = chained[count - 1 - n];
        turn(&early);
        turn(&late);
        chained[n] = late;
        chained[count - 1 - n] = early;
    }
}

static bool put_in_order(kw_path *paths, size_t count) {
    double gap = total_gap(paths, count), least = INFINITY;
    for (size_t i = 0; i < count; i++)
        least = paths[i].size > KW_CLOSURE_GAP ? kw_min(least, paths[i].size) : least;
    if (count < 2 || gap <= kw_min(KW_CLOSURE_GAP, least / 2) || !isfinite(gap))
        return true;
    kw_arena scratch = {0};
    kw_box *ends = KW_NEW(&scratch, kw_box, 2 * count);
    bool *used = KW_NEW(&scratch, bool, count);
    kw_path *chained = KW_NEW(&scratch, kw_path, count);
    for (size_t i = 0; ends && i < 2 * count; i++)
        ends[i] = (kw_box){paths[i / 2].ends[i % 2], paths[i / 2].ends[i % 2]};
    kw_box_tree tree = {0};
    bool done = ends && used && chained && kw_box_tree_build(&tree, ends, 2 * count);
    if (done) {
        chain_greedily(paths, count, &tree, used, chained);
        if (total_gap(chained, count) < gap / 2)
            memcpy(paths, chained, count * sizeof *paths);
    }
    kw_box_tree_free(&tree);
    kw_arena_free(&scratch);
    return done;
}

kw_status kw_find_paths(kw_builder *b, const kw_loop *loop) {
    b->paths.count = 0;
    bool loose = true;
    for (size_t i = 0; i < loop->coedge_count; i++) {
        loose = loose && is_loose(&loop->coedges[i]);
        if (!add_coedge(b, &loop->coedges[i]))
            return kw_out_of_memory(b->error);
    }
    if (loop->pcurve && loose) {
        size_t split = b->paths.count;
        if (!add_members(b, loop->pcurve))
            return kw_out_of_memory(b->error);
        bool whole = whole_agrees(b, split);
        b->paths.count = whole ? b->paths.count - split : split;
        if (whole)
            memmove(b->paths.items, b->paths.items + split, b->paths.count * sizeof(kw_path));
    }
    for (size_t i = 0; i < b->paths.count; i++)
        if (!isfinite(b->paths.items[i].size))
            return KW_FAIL(b->error, KW_ERROR_GEOMETRY, "has a loop with an edge that has no end");
    return put_in_order(b->paths.items, b->paths.count) ? KW_OK : kw_out_of_memory(b->error);
}
