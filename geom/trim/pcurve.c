#include "geom/trim/pcurve.h"

#include "geom/base/error.h"
#include "geom/shape/to_spline.h"
#include "geom/spline/fit.h"

#include <float.h>

/* The ends of a coedge's own pcurve are within this share of the face's extent of the trim's. */
static const double SAME_END = 0.01;

/* Parameters are stretched to about millimetres, so that one tolerance serves both. */
typedef struct tracer {
    const kw_domain *domain;
    const kw_trim *trim;
    kw_uv speed;
    double sense; /* the fit's parameter is the trim's times this, and so rises */
} tracer;

static kw_vec3 flat(kw_uv uv) {
    return (kw_vec3){uv.u, uv.v, 0};
}

static kw_vec3 stretched(const tracer *t, kw_uv uv) {
    return (kw_vec3){uv.u * t->speed.u, uv.v * t->speed.v, 0};
}

static bool trace(void *context, const double *at, kw_vec3 *point) {
    const tracer *t = context;
    *point = stretched(t, kw_trim_uv(t->domain, t->trim, t->sense * *at, NULL));
    return true;
}

static const kw_curve *adopt(kw_arena *arena, kw_spline *spline, const kw_transform *by,
                             kw_error *error) {
    const kw_curve *curve =
        kw_curve_transformed(arena, kw_curve_spline(arena, kw_spline_clone(arena, spline)), by);
    kw_spline_free(spline);
    if (!curve)
        kw_out_of_memory(error);
    return curve;
}

static const kw_curve *copied(kw_arena *arena, const kw_curve *pcurve, kw_stretch stretch,
                              kw_uv shift, kw_error *error) {
    if (stretch.to < stretch.from) {
        pcurve = kw_curve_trimmed(arena, pcurve, stretch.from, stretch.to);
        stretch = (kw_stretch){0, stretch.from - stretch.to};
    }
    kw_conversion made;
    kw_status status = pcurve ? kw_curve_to_spline(pcurve, (kw_interval){stretch.from, stretch.to},
                                                   KW_KEEP_SHAPE, kw_fit_tolerance(0), &made, error)
                              : kw_out_of_memory(error);
    kw_transform by = kw_identity();
    by.origin = flat(shift);
    return status == KW_OK ? adopt(arena, made.spline, &by, error) : NULL;
}

/* Whether the coedge's pcurve is this trim, the right way round or not, in some period. */
static bool has_own(const kw_domain *domain, const kw_trim *trim, kw_stretch *stretch,
                    kw_uv *shift) {
    const kw_curve *pcurve = trim->coedge ? trim->coedge->pcurve : NULL;
    if (!pcurve || !trim->coedge->edge)
        return false;
    kw_stretch whole = kw_edge_stretch(trim->coedge->edge);
    double travel = kw_trim_last(trim)->t - trim->nodes->t;
    if (fabs(travel) < fabs(whole.to - whole.from) * (1 - 1e-9))
        return false;
    bool against = (travel * (whole.to - whole.from) < 0) != trim->coedge->reversed;
    kw_interval range = pcurve->range;
    *stretch = against ? (kw_stretch){range.high, range.low} : (kw_stretch){range.low, range.high};
    double ends[2][3];
    kw_store3(ends[0], kw_curve_point(pcurve, stretch->from));
    kw_store3(ends[1], kw_curve_point(pcurve, stretch->to));
    for (int d = 0; d < 2; d++) {
        double start = trim->nodes->uv.at[d], slack = SAME_END * kw_width(domain->bounds[d]);
        shift->at[d] =
            kw_nearest_period(ends[0][d], domain->face->surface->period[d], start) - ends[0][d];
        if (!(fabs(ends[0][d] + shift->at[d] - start) <= slack &&
              fabs(ends[1][d] + shift->at[d] - kw_trim_last(trim)->uv.at[d]) <= slack))
            return false;
    }
    return true;
}

/* How far the trim strays from the segment between its ends. */
static double bulge(const tracer *t, double enough) {
    const kw_trim *trim = t->trim;
    kw_vec3 from = stretched(t, trim->nodes->uv),
            chord = kw_sub(stretched(t, kw_trim_last(trim)->uv), from);
    kw_vec3 along = kw_unit(chord);
    double worst = 0;
    for (size_t i = 1; i < trim->node_count; i++)
        for (int step = 1; step <= 4 && worst <= enough; step++) {
            double at = kw_mix(trim->nodes[i - 1].t, trim->nodes[i].t, step / 4.0);
            kw_vec3 offset = kw_sub(stretched(t, kw_trim_uv(t->domain, trim, at, NULL)), from);
            double reach = kw_clamp(kw_dot(offset, along), (kw_interval){0, kw_length(chord)});
            worst = kw_max(worst, kw_distance(offset, kw_scale(reach, along)));
        }
    return worst;
}

static const kw_curve *fitted(kw_arena *arena, tracer *t, double tolerance, double *deviation,
                              kw_error *error) {
    kw_interval range = kw_between(t->trim->nodes->t, kw_trim_last(t->trim)->t);
    KW_LIST(double) breaks = {0};
    bool ok = true;
    for (kw_ticks ticks = kw_curve_ticks(t->trim->curve, range); ok && kw_ticks_next(&ticks);)
        ok = !ticks.at_break || KW_PUSH(&breaks, t->sense * ticks.t);
    kw_sort(breaks.items, breaks.count, sizeof(double), kw_compare_doubles);
    kw_fit fit = {1,        trace, t, {breaks.items}, {breaks.count}, {breaks.count > 2 ? 1 : 4},
                  tolerance};
    kw_spline *spline = ok ? kw_fit_cubic(&fit, deviation, error) : NULL;
    free(breaks.items);
    if (!ok)
        kw_out_of_memory(error);
    kw_transform back = {.x.x = 1 / t->speed.u, .y.y = 1 / t->speed.v};
    return spline ? adopt(arena, spline, &back, error) : NULL;
}

const kw_curve *kw_trim_pcurve(kw_arena *arena, const kw_domain *domain, const kw_trim *trim,
                               double *deviation, kw_error *error) {
    *deviation = 0;
    kw_stretch stretch = {trim->nodes->t, kw_trim_last(trim)->t};
    kw_uv shift;
    if (trim->pcurve)
        return copied(arena, trim->pcurve, stretch, trim->shift, error);
    tracer t = {domain, trim, .sense = stretch.to < stretch.from ? -1 : 1};
    if (has_own(domain, trim, &stretch, &shift))
        return copied(arena, trim->coedge->pcurve, stretch, shift, error);
    kw_box box = kw_box_empty();
    t.speed = kw_uv_of(DBL_EPSILON, DBL_EPSILON);
    for (size_t i = 0; i < trim->node_count; i++) {
        kw_vec3 partials[3];
        kw_surface_eval(domain->face->surface, trim->nodes[i].uv, NULL, 1, partials);
        box = kw_box_with(box, partials[KW_S]);
        t.speed = kw_uv_of(kw_max(kw_length(partials[KW_SU]), t.speed.u),
                           kw_max(kw_length(partials[KW_SV]), t.speed.v));
    }
    double tolerance = kw_fit_tolerance(kw_box_diagonal(box));
    *deviation = bulge(&t, tolerance);
    if (!(*deviation <= tolerance))
        return fitted(arena, &t, tolerance, deviation, error);
    const kw_curve *segment = kw_curve_polyline(
        arena, (kw_vec3[]){flat(trim->nodes->uv), flat(kw_trim_last(trim)->uv)}, 2);
    if (!segment)
        kw_out_of_memory(error);
    return segment;
}
