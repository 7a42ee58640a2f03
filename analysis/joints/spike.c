/* The foot of a point under a steep spike lies on the spike's side, so from the guide the spike
 * seems lower than it is. Its tip shows only from the flank's own border. */
#include "analysis/joints/border.h"
#include "analysis/joints/course.h"
#include "geom/shape/project.h"

/* The two sides run askew if the way from one to the other leans along the guide by this sine. */
static const double ASKEW = 0.03;
/* The guide is searched this many times the spike's height either way. */
static const double SEARCHED_HEIGHTS = 4;
enum { NEWTON_STEPS = 5 };

/* Each of these two slides from the foot to the plane through guide[0] that is square to it. */
static kw_vec3 abreast_on_border(const kw_flank *flank, double own, const kw_vec3 *guide) {
    kw_vec3 d[2];
    for (int i = 0; i <= NEWTON_STEPS; i++) {
        kw_curve_eval(flank->border->curve, own, KW_RIGHT, 1, d);
        double step = kw_dot(kw_sub(guide[0], d[0]), guide[1]) / kw_dot(d[1], guide[1]);
        own = kw_clamp(own + (isfinite(step) ? step : 0), kw_border_range(flank->border));
    }
    return d[0];
}

/* The parameters follow the waypoints, which the spike does not turn aside. */
static kw_vec3 abreast_on_surface(const kw_flank *flank, kw_uv uv, const kw_vec3 *guide) {
    const kw_waypoint *leg = &flank->waypoints.items[flank->recent];
    kw_uv way = kw_uv_of(leg[1].at[0] - leg[0].at[0], leg[1].at[1] - leg[0].at[1]);
    kw_vec3 s[KW_SUU];
    for (int i = 0; i <= NEWTON_STEPS; i++) {
        kw_surface_eval(flank->surface, uv, NULL, 1, s);
        double step = kw_dot(kw_sub(guide[0], s[KW_S]), guide[1]) /
                      kw_dot(kw_combine(way.u, s[KW_SU], way.v, s[KW_SV]), guide[1]);
        for (int d = 0; d < 2 && isfinite(step); d++)
            uv.at[d] =
                kw_clamp(uv.at[d] + step * way.at[d], kw_between(leg[0].at[d], leg[1].at[d]));
    }
    return s[KW_S];
}

kw_peak kw_flank_spike(const kw_course *course, kw_flank *flank, double t, const kw_vec3 *guide,
                       kw_vec3 foot) {
    kw_vec3 miss = kw_sub(foot, guide[0]);
    double speed = kw_length(guide[1]);
    if (flank->waypoints.count < 2 ||
        !(fabs(kw_dot(miss, guide[1])) > ASKEW * kw_length(miss) * speed))
        return (kw_peak){0, foot};
    kw_vec3 point = guide[0];
    kw_waypoint place = kw_flank_locate(flank, t, &point);
    point = flank->follows ? abreast_on_border(flank, place.at[KW_OWN], guide)
                           : abreast_on_surface(flank, kw_uv_of(place.at[0], place.at[1]), guide);
    double height = kw_distance(point, guide[0]);
    if (!(fabs(kw_dot(kw_sub(point, guide[0]), guide[1])) <= ASKEW * height * speed))
        return (kw_peak){0, foot};
    double reach =
        SEARCHED_HEIGHTS * height / kw_min(speed, course->length / kw_width(course->range));
    kw_curve_foot under = kw_curve_foot_of(
        course->guide,
        (kw_interval){kw_max(t - reach, course->range.low), kw_min(t + reach, course->range.high)},
        point);
    return (kw_peak){kw_min(under.distance, height), kw_combine(0.5, point, 0.5, under.point)};
}
