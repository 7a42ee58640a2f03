#include "analysis/joints/chords.h"

#include "geom/shape/project.h"

/* A boundary that turns by more than this at one point may go on along another face. */
static const double CORNER = 10 * KW_DEGREE;
/* A chord is halved while a tangent at its ends leaves it at more than this. */
static const double MOST_BEND = 25 * KW_DEGREE;
enum { MOST_HALVINGS = 4, MOST_LEG_STEPS = 4096 };

/* A share of a leg that is past the rounding of a crossing, and too small to turn in. */
static const double BESIDE = 1e-9;

typedef KW_LIST(double) shares;

/* A point of the curve and its derivative, in the sense of travel. */
typedef struct place {
    double t;
    kw_vec3 point, tangent;
} place;

typedef struct tracer {
    const kw_curve *curve;
    bool rising;
    place last;
    kw_chords *chords;
} tracer;

static place place_at(const tracer *tr, double t, bool arriving) {
    kw_vec3 d[2];
    kw_curve_eval(tr->curve, t, arriving == tr->rising ? KW_LEFT : KW_RIGHT, 1, d);
    return (place){t, d[0], tr->rising ? d[1] : kw_scale(-1, d[1])};
}

/* 1 where either has no length. */
static double cosine_between(kw_vec3 a, kw_vec3 b) {
    double lengths = sqrt(kw_dot(a, a) * kw_dot(b, b));
    return lengths > 0 ? kw_dot(a, b) / lengths : 1;
}

static bool begin(tracer *tr, double t) {
    tr->last = place_at(tr, t, false);
    tr->chords->count = 0;
    return KW_PUSH(tr->chords, (kw_chord){.t = t, .point = tr->last.point});
}

static bool reach(tracer *tr, place next, int depth) {
    kw_chord *open = &tr->chords->items[tr->chords->count - 1];
    kw_vec3 chord = kw_sub(next.point, open->point);
    double length = kw_length(chord), along = open->along + length;
    if (!(length > kw_foot_rounding(next.point) && along > open->along)) {
        open->t = tr->chords->count > 1 ? next.t : open->t;
        tr->last = next;
        return true;
    }
    double cosine =
        kw_min(cosine_between(tr->last.tangent, chord), cosine_between(next.tangent, chord));
    if (cosine < cos(MOST_BEND) && depth < MOST_HALVINGS)
        return reach(tr, place_at(tr, (tr->last.t + next.t) / 2, true), depth + 1) &&
               reach(tr, next, depth + 1);
    open->sag = length / 2 * (cosine > 0 ? sqrt(kw_max(1 - cosine * cosine, 0)) : 1);
    tr->last = next;
    return KW_PUSH(tr->chords, (kw_chord){next.t, along, next.point, 0, false});
}

static void leave(tracer *tr, place leaving) {
    tr->chords->items[tr->chords->count - 1].corner |=
        cosine_between(tr->last.tangent, leaving.tangent) < cos(CORNER);
    tr->last = leaving;
}

int kw_leg_steps(const kw_domain *domain, const kw_trim *trim, const kw_trim_node *from) {
    const kw_surface *surface = domain->face->surface;
    if (!trim->pcurve || surface->kind == KW_SURFACE_PLANE)
        return 1;
    int ticks_passed = 0;
    for (int d = 0; d < 2; d++) {
        kw_interval passed = kw_between(from[0].uv.at[d], from[1].uv.at[d]);
        /* Within one piece, the bends that matter are those that its share of the face has. */
        bool slight = kw_width(passed) < kw_width(domain->bounds[d]) / 8;
        for (kw_ticks ticks = kw_surface_ticks(surface, d, passed);
             ticks_passed < 2 * MOST_LEG_STEPS && kw_ticks_next(&ticks);)
            ticks_passed += ticks.t > passed.low && (!slight || ticks.at_break);
    }
    return ticks_passed < 2 ? 1 : (ticks_passed + 1) / 2;
}

/* Whether a surface can have a crease at this break. */
static bool may_crease(const kw_surface *surface, int d, double t) {
    if (surface->kind != KW_SURFACE_SPLINE)
        return true;
    const kw_axis *axis = &surface->spline->axes[d];
    size_t multiplicity = kw_axis_multiplicity(axis, t);
    return multiplicity == 0 || multiplicity >= (size_t)axis->degree;
}

/* Lists, as rising shares of a leg, where a pcurve passes over what may be a crease. */
static bool find_creases(const kw_domain *domain, const kw_trim *trim, const kw_trim_node *leg,
                         shares *found) {
    const kw_surface *surface = domain->face->surface;
    found->count = 0;
    for (int d = 0; trim->pcurve && d < 2; d++) {
        kw_interval passed = kw_between(leg[0].uv.at[d], leg[1].uv.at[d]);
        double knot = kw_surface_next_break(surface, d, passed.low + domain->slack.at[d]);
        while (knot < passed.high - domain->slack.at[d] && found->count < MOST_LEG_STEPS) {
            if (may_crease(surface, d, knot) &&
                !KW_PUSH(found,
                         (kw_trim_crossing(domain, trim, leg[0], leg[1], d, knot).t - leg[0].t) /
                             (leg[1].t - leg[0].t)))
                return false;
            knot = kw_surface_next_break(surface, d, knot);
        }
    }
    kw_sort(found->items, found->count, sizeof *found->items, kw_compare_doubles);
    return true;
}

/* The surface's side of a crease is settled by the place, not by the pcurve's side. */
static place place_beside(const tracer *tr, const kw_trim_node *leg, double share, bool arriving) {
    place beside =
        place_at(tr, kw_mix(leg[0].t, leg[1].t, share + (arriving ? -BESIDE : BESIDE)), arriving);
    beside.t = kw_mix(leg[0].t, leg[1].t, share);
    beside.point = kw_curve_point(tr->curve, beside.t);
    return beside;
}

static bool follow_leg(tracer *tr, const kw_trim_node *leg, int steps, const shares *creases) {
    double reached = 0;
    for (size_t c = 0; c <= creases->count; c++) {
        double end = c < creases->count ? creases->items[c] : 1;
        int count = (int)kw_clamp(round((end - reached) * steps), (kw_interval){1, steps});
        for (int i = 1; i < count; i++) {
            double t = kw_mix(leg[0].t, leg[1].t, kw_mix(reached, end, (double)i / count));
            if (!reach(tr, place_at(tr, t, true), 0))
                return false;
        }
        if (c == creases->count)
            break;
        if (!reach(tr, place_beside(tr, leg, end, true), 0))
            return false;
        leave(tr, place_beside(tr, leg, end, false));
        reached = end;
    }
    return reach(tr, place_at(tr, leg[1].t, true), 0);
}

bool kw_trim_chords(const kw_domain *domain, const kw_trim *trim, kw_chords *chords) {
    const kw_trim_node *last = kw_trim_last(trim);
    tracer tr = {trim->curve, last->t > trim->nodes[0].t, .chords = chords};
    shares creases = {0};
    bool done = begin(&tr, trim->nodes[0].t);
    for (const kw_trim_node *leg = trim->nodes; done && leg < last; leg++) {
        if (leg > trim->nodes)
            leave(&tr, place_at(&tr, leg->t, false));
        done = find_creases(domain, trim, leg, &creases) &&
               follow_leg(&tr, leg, kw_leg_steps(domain, trim, leg), &creases);
    }
    free(creases.items);
    return done;
}

bool kw_curve_chords(const kw_curve *curve, kw_interval range, kw_chords *chords) {
    tracer tr = {curve, true, .chords = chords};
    bool done = begin(&tr, range.low);
    for (kw_ticks ticks = kw_curve_ticks(curve, range); done && kw_ticks_next(&ticks);) {
        if (ticks.t > range.low)
            done = reach(&tr, place_at(&tr, ticks.t, true), 0);
        if (done && ticks.at_break && ticks.t > range.low && ticks.t < range.high)
            leave(&tr, place_at(&tr, ticks.t, false));
    }
    return done;
}

double kw_chord_share(const kw_chord *chord, kw_vec3 point) {
    kw_vec3 step = kw_sub(chord[1].point, chord[0].point);
    double share = kw_dot(kw_sub(point, chord[0].point), step) / kw_dot(step, step);
    return kw_clamp(share, (kw_interval){0, 1});
}

double kw_chord_clearance(const kw_chord *chord, kw_vec3 point) {
    double share = kw_chord_share(chord, point);
    return kw_distance(kw_combine(1 - share, chord[0].point, share, chord[1].point), point) -
           chord->sag;
}
