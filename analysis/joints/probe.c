/* Both faces of a joint at one place. */
#include "analysis/joints/analytic.h"
#include "analysis/joints/border.h"
#include "analysis/joints/course.h"
#include "geom/shape/project.h"

/* A border runs along a knot line if it crosses it at a slope under this. */
static const double ALONG_KNOT = 0.05;
enum { MOST_CLUSTERED = 16 };
/* Nearer to an apex than this many blurs, the last digits of a point decide its normal. */
static const double APEX_BLURS = 4;
/* A gap over this share of the tolerance may be the foot of a spike that is over all of it. */
static const double SPIKE_GAPS = 0.2;

/* The waypoint that starts the leg with this place. Probes mostly come in order. */
static const kw_waypoint *leg_at(kw_flank *flank, double t) {
    const kw_waypoint *points = flank->waypoints.items;
    size_t low = 0, high = flank->waypoints.count - 2;
    if (points[flank->recent].t <= t && t <= points[flank->recent + 1].t)
        low = high = flank->recent;
    while (low < high) {
        size_t middle = low + (high - low + 1) / 2;
        if (points[middle].t <= t)
            low = middle;
        else
            high = middle - 1;
    }
    flank->recent = low;
    return &points[low];
}

/* Moves *point onto the flank's own border, if it has one. */
static double own_parameter(const kw_flank *flank, const kw_waypoint *leg, double t,
                            kw_vec3 *point) {
    if (!flank->follows)
        return t;
    double guess =
        kw_mix(leg[0].at[KW_OWN], leg[1].at[KW_OWN], (t - leg[0].t) / (leg[1].t - leg[0].t));
    kw_curve_foot foot =
        kw_curve_foot_near(flank->border->curve, kw_border_range(flank->border), *point, guess);
    if (foot.distance > flank->likely_gap) {
        /* A ripple in the border can trap a walk downhill. */
        const kw_waypoint *first = leg - (leg > flank->waypoints.items);
        const kw_waypoint *last =
            leg + 1 + (leg + 2 < flank->waypoints.items + flank->waypoints.count);
        kw_curve_foot searched = kw_curve_foot_of(
            flank->border->curve, kw_between(first->at[KW_OWN], last->at[KW_OWN]), *point);
        foot = searched.distance < foot.distance ? searched : foot;
    }
    *point = foot.point;
    return foot.t;
}

kw_waypoint kw_flank_locate(kw_flank *flank, double t, kw_vec3 *point) {
    const kw_waypoint *leg = leg_at(flank, t);
    double own = own_parameter(flank, leg, t, point);
    if (flank->pcurve) {
        kw_uv uv = kw_trim_uv(flank->border->domain, flank->border->trim, own, NULL);
        return (kw_waypoint){t, {uv.u, uv.v, own}};
    }
    kw_uv guess =
        kw_uv_mix(kw_uv_of(leg[0].at[0], leg[0].at[1]), kw_uv_of(leg[1].at[0], leg[1].at[1]),
                  (t - leg[0].t) / (leg[1].t - leg[0].t));
    kw_surface_foot foot = kw_surface_foot_near(flank->surface, *point, guess);
    *point = foot.point;
    return (kw_waypoint){t, {foot.uv.u, foot.uv.v, own}};
}

/* Which way in one direction the span lies that the face uses here: 1, -1, or 0 if the border only
 * passes through. `onwards` is 1 at the start of a piece, -1 at its end and 0 between. */
static int way_into_face(const kw_flank *flank, const kw_waypoint *leg, int d, int onwards) {
    double own = leg[1].at[d] - leg[0].at[d], other = leg[1].at[1 - d] - leg[0].at[1 - d];
    if (fabs(own) * flank->blur[1 - d] >= ALONG_KNOT * fabs(other) * flank->blur[d])
        return onwards * KW_COMPARE(own, 0);
    return ((other > 0) == (d == 1)) == flank->left ? 1 : -1;
}

/* The furthest knot within the blur that way, or else t itself. The span beyond it must be wide
 * enough to be carried back to t. */
static double knot_on_the_way(const kw_flank *flank, int d, double t, int way) {
    const kw_surface *surface = flank->surface;
    double from = way > 0 ? t : t - flank->blur[d], to = from + flank->blur[d];
    double knot = kw_surface_next_break(surface, d, from);
    if (!(knot <= to) || knot == t)
        return t;
    bool wide = way < 0 && kw_surface_next_break(surface, d, knot - 2 * (t - knot)) >= knot;
    for (int hops = 0; way > 0 && hops < MOST_CLUSTERED; hops++) {
        double next = kw_surface_next_break(surface, d, knot);
        if (!(next <= to)) {
            wide = next - knot >= 2 * (knot - t);
            break;
        }
        knot = next;
    }
    bool inside = kw_surface_wraps(surface, d) ||
                  (knot > surface->range[d].low && knot < surface->range[d].high);
    return wide && inside ? knot : t;
}

/* The two ends of a closed direction are one place, and only one has a span that way. */
static double across_seam(const kw_surface *surface, int d, double t, int way) {
    kw_interval range = surface->range[d];
    if (!kw_surface_wraps(surface, d) || t != (way > 0 ? range.high : range.low))
        return t;
    return way > 0 ? range.low : range.high;
}

/* Moves partials through order 3 by Taylor's series. */
static void shift_partials(kw_vec3 *partials, int d, double step) {
    for (int other = 0; other < 3; other++) {
        kw_vec3 *row[4];
        for (int k = 0; k + other <= 3; k++)
            row[k] = &partials[kw_partial_at(2, d ? other : k, d ? k : other, 0)];
        for (int k = 0; k + other < 3; k++) {
            double factor = 1;
            for (int n = 1; k + n + other <= 3; n++) {
                factor *= step / n;
                *row[k] = kw_add_scaled(*row[k], factor, *row[k + n]);
            }
        }
    }
}

/* A face that ends on a knot line must be measured in its own span, though its border strays over
 * the line. So the surface is evaluated on the line, from that side, and carried to the place. */
static kw_section general_section(kw_flank *flank, double t, int onwards, const kw_vec3 *guide) {
    const kw_waypoint *leg = leg_at(flank, t);
    /* One piece ends where the next begins. */
    if (flank->latest.t != t) {
        flank->latest_point = guide[0];
        flank->latest = kw_flank_locate(flank, t, &flank->latest_point);
    }
    kw_waypoint place = flank->latest;
    if (onwards > 0 && t == leg[1].t && flank->recent + 2 < flank->waypoints.count)
        leg++;
    else if (onwards < 0 && t == leg[0].t && flank->recent > 0)
        leg--;
    kw_uv uv;
    kw_side sides[2];
    double steps[2];
    for (int d = 0; d < 2; d++) {
        int way = way_into_face(flank, leg, d, onwards);
        double knot = way ? knot_on_the_way(flank, d, place.at[d], way) : place.at[d];
        steps[d] = place.at[d] - knot;
        uv.at[d] = way ? across_seam(flank->surface, d, knot, way) : knot;
        sides[d] = kw_side_within(flank->surface->range[d], uv.at[d], way < 0 ? KW_LEFT : KW_RIGHT);
    }
    kw_vec3 partials[KW_SVVV + 1];
    kw_surface_eval(flank->surface, uv, sides, 3, partials);
    for (int d = 0; d < 2; d++)
        if (steps[d] != 0 && kw_is_finite(partials[KW_SUUU]))
            shift_partials(partials, d, steps[d]);
    kw_section section = kw_section_of(partials, 3, guide[1], flank->turned);
    if (isnan(section.normal.x))
        section = kw_surface_section(flank->surface, uv, sides, guide[1], flank->turned);
    section.point = flank->latest_point;
    return section;
}

static kw_section section_at(const kw_course *course, kw_flank *flank, double t, int onwards,
                             const kw_vec3 *guide) {
    bool analytic = kw_surface_is_analytic(flank->surface);
    if (flank->waypoints.count < 2 && (flank->follows || !analytic))
        return (kw_section){KW_NO_VECTOR, KW_NO_VECTOR, NAN, NAN};
    if (!analytic)
        return general_section(flank, t, onwards, guide);
    kw_vec3 point = guide[0];
    if (flank->follows)
        own_parameter(flank, leg_at(flank, t), t, &point);
    return kw_analytic_section(flank->surface, point, guide[1], flank->turned,
                               APEX_BLURS * course->blur);
}

kw_jump kw_course_probe(void *context, double t, kw_side side) {
    kw_course *course = context;
    kw_vec3 guide[2];
    kw_curve_eval(course->guide, t, side, 1, guide);
    int onwards = side == KW_LEFT ? -1 : t == course->piece_start;
    kw_section first = section_at(course, &course->flanks[0], t, onwards, guide);
    kw_section second = section_at(course, &course->flanks[1], t, onwards, guide);
    kw_jump jump = kw_surface_jump(&first, &second);
    if (isnan(jump.gap))
        jump.point = guide[0];
    for (int i = 0; i < 2 && jump.gap > SPIKE_GAPS * course->options->gap; i++) {
        kw_vec3 own = (i ? second : first).point, other = (i ? first : second).point;
        kw_peak spike = kw_flank_spike(course, &course->flanks[i], t, guide, own);
        double gap = spike.value - kw_distance(other, guide[0]);
        if (gap > jump.gap) {
            jump.gap = gap;
            jump.point = spike.point;
        }
    }
    return jump;
}
