/* Follows a path across the surface's parameters, with nodes only as close as its bends ask. */
#include "geom/shape/project.h"
#include "geom/trim/build.h"

/* A step is halved this often for its shape, and this often before it jumps round the surface. */
enum { SHAPE_DEPTH = 6, LOST_DEPTH = 4, MOST_DEPTH = 24 };
/* Halvings that a path may spend, besides those that each of its steps brings. */
enum { SPARE_HALVINGS = 4096, HALVINGS_A_STEP = 8, TURNING_ITERATIONS = 4 };
/* A projection that spends this many more than its steps brought is noise, as that of an edge
 * through a sphere's centre is. */
enum { NOISY_HALVINGS = 1024 };
/* A step's tangents may differ from its chord by this share of it. */
static const double MOST_BEND = 0.45;
/* The share of a period that one step may cover: a little over an eighth. */
static const double WIDEST_STEP = 0.13;
/* A parameter that turns back by this share of a step gets no node for it. */
static const double SLIGHT_TURN = 1e-8;
/* A foot is lost if it misses by this share of the step, beyond what the file is known to. */
static const double LOST_SHARE = 0.02;
/* A path's direction at a pole is that of its chord over this share of it. */
static const double POLE_CHORD = 1e-5;

typedef struct station {
    double t;
    kw_footing footing;
    kw_uv rate, speeds;
    kw_vec3 point;
    double miss;
    bool at_pole;
} station;

typedef struct tracer {
    kw_builder *b;
    const kw_path *path;
    kw_strand strand;
    double from, to; /* the part of the path that becomes the strand */
    station last;
    size_t halvings;
    int64_t overspent;
    bool failed;
} tracer;

static kw_side ahead(const tracer *tr) {
    return tr->to < tr->from ? KW_LEFT : KW_RIGHT;
}

static kw_side behind(const tracer *tr) {
    return tr->to < tr->from ? KW_RIGHT : KW_LEFT;
}

static station station_at(const tracer *tr, double t, kw_side side, kw_uv guess) {
    kw_vec3 d[2];
    station s = {.t = t};
    if (tr->path->pcurve) {
        kw_curve_eval(tr->path->pcurve, t, side, 1, d);
        s.footing.uv = kw_uv_of(d[0].x, d[0].y);
        s.rate = kw_uv_of(d[1].x, d[1].y);
        s.speeds = tr->strand.speeds;
        return s;
    }
    kw_curve_eval(tr->path->curve, t, side, 1, d);
    s.point = d[0];
    s.footing = kw_footing_near(tr->b->surface, d[0], guess);
    s.rate = kw_footing_rate(tr->b->surface, &s.footing, d[1]);
    s.speeds = kw_uv_of(kw_length(s.footing.partials[0]), kw_length(s.footing.partials[1]));
    s.miss = kw_length(s.footing.miss);
    return s;
}

/* Where a station's rate leads, but never far round the surface. */
static kw_uv predicted(const tracer *tr, const station *from, double t) {
    kw_uv guess = from->footing.uv;
    for (int d = 0; d < 2; d++) {
        double reach = kw_width(tr->b->surface->range[d]) / 4;
        double step = (t - from->t) * from->rate.at[d];
        guess.at[d] += isfinite(step) ? kw_clamp(step, (kw_interval){-reach, reach}) : 0;
    }
    return guess;
}

static double near_enough(const tracer *tr) {
    return kw_max(kw_min(KW_CLOSURE_GAP, 1e-3 * tr->path->size), 2 * tr->b->true_miss);
}

/* Searches the whole surface for a better foot than the station's. */
static station searched(const tracer *tr, station s, kw_side side) {
    kw_surface_foot foot = kw_surface_foot_of(tr->b->surface, s.point, near_enough(tr));
    if (isfinite(foot.distance))
        tr->b->true_miss = kw_max(kw_min(s.miss, foot.distance), tr->b->true_miss);
    if (foot.distance > 0.9 * s.miss)
        return s;
    for (int d = 0; d < 2; d++)
        if (isfinite(s.footing.uv.at[d]))
            foot.uv.at[d] = kw_nearest_period(foot.uv.at[d], tr->b->periods[d], s.footing.uv.at[d]);
    return station_at(tr, s.t, side, foot.uv);
}

/* The end of a path at a pole. The free parameter is the one that the path arrives along. */
static station pole_station(const tracer *tr, const kw_pole *pole, double t, const station *inner) {
    int d = pole->direction;
    double at = kw_nearest_period(pole->at, tr->b->periods[d], inner->footing.uv.at[d]);
    double share = kw_min(kw_max(POLE_CHORD, 100 * pole->size / tr->path->size) *
                              fabs((tr->to - tr->from) / (inner->t - t)),
                          0.5);
    station s = {.t = t, .point = kw_curve_point(tr->path->curve, t), .at_pole = true};
    kw_vec3 chord = kw_sub(kw_curve_point(tr->path->curve, kw_mix(t, inner->t, share)), s.point);
    kw_uv guess = inner->footing.uv;
    guess.at[d] = kw_mix(at, guess.at[d], share);
    s.footing.uv = kw_surface_foot_near(tr->b->surface, kw_add(pole->point, chord), guess).uv;
    s.footing.uv.at[d] = at;
    for (int k = 0; k < 2; k++)
        s.rate.at[k] = (inner->footing.uv.at[k] - s.footing.uv.at[k]) / (inner->t - t);
    s.miss = inner->miss;
    return s;
}

/* The first station. It is reached from a little way in, since at a corner the foot may not be the
 * only one. */
static station first_station(const tracer *tr, double next) {
    const kw_builder *b = tr->b;
    const kw_coedge *coedge = tr->path->coedge;
    kw_uv guess = kw_uv_of(0, 0);
    bool closed_form = kw_surface_is_analytic(b->surface);
    if (tr->path->pcurve || (closed_form && !tr->strand.poles[0]))
        return station_at(tr, tr->from, ahead(tr), guess);
    double t = kw_mix(tr->from, next, 0.25);
    station inner = {.t = t, .miss = INFINITY, .point = kw_curve_point(tr->path->curve, t)};
    if (coedge && coedge->pcurve) {
        kw_interval range = coedge->pcurve->range;
        double share = (t - tr->path->from) / (tr->path->to - tr->path->from);
        kw_vec3 hint = kw_curve_point(coedge->pcurve, kw_mix(range.low, range.high, share));
        inner = station_at(tr, t, ahead(tr), kw_uv_of(hint.x, hint.y));
    }
    if (!(inner.miss <= near_enough(tr)) && b->traced.count)
        inner = station_at(tr, t, ahead(tr), kw_strand_end(&b->traced.items[b->traced.count - 1]));
    if (!(inner.miss <= near_enough(tr)))
        inner = searched(tr, inner, ahead(tr));
    if (tr->strand.poles[0])
        return pole_station(tr, tr->strand.poles[0], tr->from, &inner);
    return station_at(tr, tr->from, ahead(tr), predicted(tr, &inner, tr->from));
}

/* A step as a cubic: its chord and its two tangents, in parameters. */
typedef struct step {
    kw_uv chord, leaving, arriving, speeds;
} step;

static step step_between(const station *a, const station *z) {
    step s;
    for (int d = 0; d < 2; d++) {
        s.chord.at[d] = z->footing.uv.at[d] - a->footing.uv.at[d];
        s.leaving.at[d] = (z->t - a->t) * a->rate.at[d];
        s.arriving.at[d] = (z->t - a->t) * z->rate.at[d];
        s.speeds.at[d] = kw_max(a->speeds.at[d], z->speeds.at[d]);
    }
    return s;
}

static double length_of(const step *s, double du, double dv) {
    return kw_length((kw_vec3){du * s->speeds.u, dv * s->speeds.v, 0});
}

static double cross(kw_uv a, kw_uv b) {
    return a.u * b.v - a.v * b.u;
}

static void keep(tracer *tr, const station *s) {
    if (tr->b->nodes.count) {
        step k = step_between(&tr->last, s);
        double bulge = (cross(k.leaving, k.chord) + cross(k.chord, k.arriving)) / 10 -
                       cross(k.leaving, k.arriving) / 60;
        /* Tangents far longer than the chord belong to a corner, not to a bulge. */
        if (length_of(&k, k.leaving.u, k.leaving.v) + length_of(&k, k.arriving.u, k.arriving.v) <
            4 * length_of(&k, k.chord.u, k.chord.v))
            tr->strand.bulge += bulge;
    }
    tr->failed |= !KW_PUSH(&tr->b->nodes, (kw_trim_node){s->t, s->footing.uv});
    for (int d = 0; d < 2; d++)
        tr->strand.speeds.at[d] = kw_max(s->speeds.at[d], tr->strand.speeds.at[d]);
    tr->b->miss = kw_max(s->miss, tr->b->miss);
    tr->last = *s;
}

/* Whether parameter d goes out and back between two stations, by more than noise. */
static bool turns_back(const station *a, const station *z, int d, double noise) {
    step s = step_between(a, z);
    double out = fabs(s.leaving.at[d]), back = fabs(s.arriving.at[d]), least = kw_min(out, back);
    return s.leaving.at[d] * s.arriving.at[d] < 0 && !a->at_pole && !z->at_pole &&
           least * least / (2 * (out + back)) * s.speeds.at[d] > noise;
}

/* Keeps a station, after those before it at which a parameter from `d` on turns back. */
static void keep_with_turns(tracer *tr, const station *z, int d) {
    if (d == 2) {
        keep(tr, z);
        return;
    }
    step s = step_between(&tr->last, z);
    double noise = SLIGHT_TURN * length_of(&s, s.chord.u, s.chord.v) + 2 * z->miss;
    if (turns_back(&tr->last, z, d, noise)) {
        station ends[] = {tr->last, *z}, turn = *z;
        for (int i = 0; i < TURNING_ITERATIONS && turns_back(ends, ends + 1, d, noise); i++) {
            double share = ends[0].rate.at[d] / (ends[0].rate.at[d] - ends[1].rate.at[d]);
            turn = station_at(tr, kw_mix(ends[0].t, ends[1].t, share), ahead(tr),
                              kw_uv_mix(ends[0].footing.uv, ends[1].footing.uv, share));
            ends[turn.rate.at[d] * z->rate.at[d] > 0] = turn;
        }
        if (turn.t != z->t && turn.t != tr->last.t)
            keep_with_turns(tr, &turn, d + 1);
    }
    keep_with_turns(tr, z, d + 1);
}

static bool is_bent(const step *s, double miss) {
    double limit = MOST_BEND * length_of(s, s->chord.u, s->chord.v) + 4 * miss;
    return length_of(s, s->leaving.u - s->chord.u, s->leaving.v - s->chord.v) > limit ||
           length_of(s, s->arriving.u - s->chord.u, s->arriving.v - s->chord.v) > limit;
}

static bool is_wide(const tracer *tr, const step *s) {
    for (int d = 0; d < 2; d++)
        if (tr->b->periods[d] > 0 && fabs(s->chord.at[d]) > WIDEST_STEP * tr->b->periods[d])
            return true;
    return false;
}

static void advance(tracer *tr, double t, int depth) {
    const station *a = &tr->last;
    bool to_pole = t == tr->to && tr->strand.poles[1] && !tr->path->pcurve;
    station z = to_pole ? pole_station(tr, tr->strand.poles[1], t, a)
                        : station_at(tr, t, behind(tr), predicted(tr, a, t));
    bool lost = !kw_surface_is_analytic(tr->b->surface) && !to_pole &&
                !(z.miss <= LOST_SHARE * kw_distance(a->point, z.point) + near_enough(tr));
    if (lost && depth >= LOST_DEPTH && tr->halvings > 0) {
        tr->halvings /= 2;
        z = searched(tr, z, behind(tr));
        lost = false;
    }
    step s = step_between(a, &z);
    double middle = (a->t + t) / 2;
    bool halve = lost || is_wide(tr, &s) || (depth < SHAPE_DEPTH && is_bent(&s, z.miss));
    if (!halve || depth == MOST_DEPTH || !tr->halvings || tr->b->noisy || middle == a->t ||
        middle == t) {
        keep_with_turns(tr, &z, 0);
        return;
    }
    tr->halvings--;
    tr->b->noisy = ++tr->overspent > NOISY_HALVINGS && !tr->path->pcurve;
    advance(tr, middle, depth + 1);
    advance(tr, t, depth + 1);
}

/* Steps across one piece of the curve. Halving finds what they miss, unless a step ends as it
 * began, so a curve of few pieces gets more. */
static int steps_across(const tracer *tr, double width) {
    const kw_curve *curve = tr->path->pcurve ? tr->path->pcurve : tr->path->curve;
    int steps = (kw_curve_steps(curve, width) + 1) / 2;
    double share = fabs(width / (tr->to - tr->from));
    if (curve->kind == KW_CURVE_SPLINE && share < 0.2)
        steps = (steps + 1) / 2;
    bool simple = tr->path->pcurve || (kw_surface_is_analytic(tr->b->surface) && steps == 1 &&
                                       !(tr->strand.poles[0] && tr->strand.poles[1]));
    return !simple && share > 0.5 && steps < 2 ? 2 : steps;
}

/* Breaks are found in rising order, so a strand is traced that way and turned afterwards. */
static void march(tracer *tr) {
    kw_builder *b = tr->b;
    for (double low = tr->from; low < tr->to && !tr->failed;) {
        double high = kw_min(kw_curve_next_break(tr->path->curve, low), tr->to);
        /* A break that only rounding parts from an end would make a step of no length. */
        double margin = 1e-9 * (tr->to - tr->from);
        if (high - low < margin)
            high = kw_min(kw_curve_next_break(tr->path->curve, low + margin), tr->to);
        high = tr->to - high < margin ? tr->to : high;
        int steps = steps_across(tr, high - low);
        tr->halvings += (size_t)steps * HALVINGS_A_STEP;
        tr->overspent -= (int64_t)steps * HALVINGS_A_STEP;
        if (low == tr->from) {
            station first = first_station(tr, kw_mix(low, high, 1.0 / steps));
            keep(tr, &first);
        } else {
            kw_vec3 d[2];
            kw_curve_eval(tr->path->pcurve ? tr->path->pcurve : tr->path->curve, low, KW_RIGHT, 1,
                          d);
            tr->last.rate = tr->path->pcurve ? kw_uv_of(d[1].x, d[1].y)
                                             : kw_footing_rate(b->surface, &tr->last.footing, d[1]);
        }
        for (int i = 1; i <= steps; i++)
            advance(tr, kw_mix(low, high, (double)i / steps), 0);
        low = high;
    }
}

static kw_uv speeds_along(const kw_builder *b, const kw_path *path) {
    kw_vec3 s[KW_SUU], middle = kw_curve_point(path->pcurve, (path->from + path->to) / 2);
    kw_surface_eval(b->surface, kw_uv_of(middle.x, middle.y), NULL, 1, s);
    return kw_uv_of(kw_length(s[KW_SU]), kw_length(s[KW_SV]));
}

bool kw_trace_strand(kw_builder *b, const kw_path *path, kw_strand strand, double from, double to) {
    bool falling = to < from;
    tracer tr = {b, path, strand, kw_min(from, to), kw_max(from, to), .halvings = SPARE_HALVINGS};
    tr.strand.poles[0] = strand.poles[falling];
    tr.strand.poles[1] = strand.poles[!falling];
    if (path->pcurve)
        tr.strand.speeds = speeds_along(b, path);
    b->nodes.count = 0;
    march(&tr);
    if (tr.failed || b->nodes.count < 2)
        return !tr.failed;
    tr.strand.nodes = kw_arena_copy(b->arena, b->nodes.items, b->nodes.count, sizeof(kw_trim_node));
    if (!tr.strand.nodes)
        return false;
    tr.strand.trim.nodes = tr.strand.nodes;
    tr.strand.trim.node_count = b->nodes.count;
    if (falling)
        kw_strands_reverse(&tr.strand, 1);
    return KW_PUSH(&b->traced, tr.strand);
}
