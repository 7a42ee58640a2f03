/* The rules about a face's edges and vertices, as the file gives them in space. */
#include "analysis/continuity/scan.h"
#include "analysis/rules/inspect.h"
#include "geom/shape/project.h"

/* Files write a pole as an edge of no length. One this short, in millimetres, is meant so. */
static const double NO_LENGTH = 1e-7;

typedef struct walk {
    const kw_surface *surface;
    const kw_curve *curve;
    kw_uv guess;
    double limit;
    double known; /* the largest distance that a search of the whole surface has confirmed */
} walk;

/* A walk downhill can stop short, so a distance that would be the worst yet is searched again. */
static double distance_to(walk *w, kw_vec3 point) {
    kw_surface_foot foot = kw_surface_foot_near(w->surface, point, w->guess);
    if (!(foot.distance <= kw_max(w->limit, w->known))) {
        kw_surface_foot searched = kw_surface_foot_of(w->surface, point, w->limit);
        foot = foot.distance < searched.distance ? foot : searched;
        w->known = kw_max(foot.distance, w->known);
    }
    w->guess = foot.uv;
    return foot.distance;
}

static kw_jump probe(void *context, double t, kw_side side) {
    walk *w = context;
    kw_jump jump = {0};
    kw_curve_eval(w->curve, t, side, 0, &jump.point);
    jump.gap = distance_to(w, jump.point);
    return jump;
}

/* A line can leave a curved surface between its ends, however few steps it needs itself. */
static kw_peak farthest_place(walk *w, kw_interval range) {
    kw_audit_options tolerances = kw_audit_defaults();
    /* The scan climbs what passes a thousandth of this: a tenth of the limit. */
    tolerances.gap = 100 * w->limit;
    kw_scan scan;
    kw_scan_start(&scan, &tolerances, probe, w);
    int least = kw_surface_is_analytic(w->surface) ? 2 : 4;
    for (kw_ticks ticks = kw_curve_ticks(w->curve, range); kw_ticks_next(&ticks);) {
        if (!ticks.at_break || ticks.steps == 0)
            continue;
        int steps =
            kw_width(ticks.piece) == kw_width(range) ? 2 * ticks.steps + least : ticks.steps;
        kw_scan_piece(&scan, ticks.piece, steps);
    }
    return kw_scan_finish(&scan).gap;
}

/* No further than is needed to pass `enough`. Halving a chord leaves a quarter of its shortfall. */
static double length_up_to(const kw_curve *curve, kw_interval range, double enough) {
    double length = 0, t = range.low;
    kw_vec3 last = kw_curve_point(curve, t);
    for (kw_ticks ticks = kw_curve_ticks(curve, range); length < enough && kw_ticks_next(&ticks);) {
        kw_vec3 point = kw_curve_point(curve, ticks.t),
                middle = kw_curve_point(curve, (t + ticks.t) / 2);
        double halves = kw_distance(last, middle) + kw_distance(middle, point);
        length += halves + (halves - kw_distance(last, point)) / 3;
        t = ticks.t;
        last = point;
    }
    return length;
}

static void inspect_vertex(kw_inspector *inspector, walk *w, kw_subject face,
                           const kw_vertex *vertex) {
    if (!vertex || !kw_wants(inspector, KW_RULE_VERTEX_OFF_FACE))
        return;
    face.kind = "face and vertex";
    face.ids[1] = vertex->id;
    w->limit = kw_limit_of(inspector, KW_RULE_VERTEX_OFF_FACE);
    w->known = 0;
    kw_report(inspector, KW_RULE_VERTEX_OFF_FACE, face, distance_to(w, vertex->point),
              vertex->point);
}

static void inspect_edge(kw_inspector *inspector, walk *w, kw_subject face, const kw_edge *edge) {
    kw_stretch stretch = kw_edge_stretch(edge);
    kw_interval range = kw_between(stretch.from, stretch.to);
    if (!isfinite(kw_width(range)))
        return;
    kw_subject own = face;
    if (edge->id >= 0)
        own = (kw_subject){"edge", {edge->id, -1}, face.part, face.hidden, NULL};
    double length = length_up_to(edge->curve, range, kw_limit_of(inspector, KW_RULE_TINY_EDGE));
    if (length > NO_LENGTH || edge->start != edge->end)
        kw_report(inspector, KW_RULE_TINY_EDGE, own, length,
                  kw_curve_point(edge->curve, kw_mix(range.low, range.high, 0.5)));
    if (!kw_wants(inspector, KW_RULE_EDGE_OFF_FACE) || !(range.low < range.high))
        return;
    w->curve = edge->curve;
    w->limit = kw_limit_of(inspector, KW_RULE_EDGE_OFF_FACE);
    w->known = 0;
    kw_peak farthest = farthest_place(w, range);
    face.kind = edge->id >= 0 ? "face and edge" : face.kind;
    face.ids[1] = edge->id;
    kw_report(inspector, KW_RULE_EDGE_OFF_FACE, face, farthest.value, farthest.point);
}

void kw_inspect_edges(kw_inspector *inspector, const kw_part *part, const kw_face *face) {
    kw_subject subject = kw_face_subject(part, face);
    walk w = {.surface = face->surface};
    for (int d = 0; d < 2; d++)
        w.guess.at[d] = kw_clamp(0, face->surface->range[d]);
    for (const kw_loop *loop = face->loops; loop && loop < face->loops + face->loop_count; loop++) {
        inspect_vertex(inspector, &w, subject, loop->vertex);
        for (size_t i = 0; i < loop->coedge_count; i++) {
            const kw_edge *edge = loop->coedges[i].edge;
            if (!edge || !edge->curve)
                continue;
            inspect_vertex(inspector, &w, subject,
                           loop->coedges[i].reversed ? edge->end : edge->start);
            inspect_edge(inspector, &w, subject, edge);
        }
    }
}
