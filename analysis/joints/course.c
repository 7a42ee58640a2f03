/* Waypoints come from the nodes of a face's trims where those run from end to end, and otherwise
 * from walking along the guide. */
#include "analysis/joints/course.h"

#include "analysis/joints/border.h"
#include "analysis/joints/chords.h"
#include "geom/shape/project.h"

/* Two faces place one knot line, or an edge and the knot line that it runs along, no more exactly
 * than they meet. So the blur is this share of the gap tolerance; on short joints and narrow
 * surfaces, no more than this share of their size. */
static const double BLUR_GAPS = 0.25, BLUR_SHARE = 1e-3;
/* A trim spans its edge if their ends are within this share of its length. */
static const double SAME_ENDS = 0.02;
/* A walk that has lost its way searches the whole curve or surface, but only so often. */
enum { MOST_SEARCHES = 12 };
/* It may be lost where the gap is over tolerance, and this many times the widest so far. */
static const double LIKELY_GAP = 1.5;
enum { LEAST_WALK_STEPS = 8, MOST_TRIMS = 64 };

static kw_waypoint waypoint_of(double t, kw_uv uv, double own) {
    return (kw_waypoint){t, {uv.u, uv.v, own}};
}

static bool push(kw_flank *flank, kw_waypoint waypoint) {
    size_t count = flank->waypoints.count;
    return (count > 0 && !(waypoint.t > flank->waypoints.items[count - 1].t)) ||
           KW_PUSH(&flank->waypoints, waypoint);
}

static kw_uv trim_uv(const kw_border *border, double own) {
    return kw_trim_uv(border->domain, border->trim, own, NULL);
}

/* The node that starts the trim's leg with this parameter. */
static size_t leg_of(const kw_trim *trim, double own) {
    kw_stretch travel = kw_trim_stretch(trim);
    size_t low = 1, high = trim->node_count - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if ((trim->nodes[middle].t - own) * (travel.to - travel.from) > 0)
            high = middle;
        else
            low = middle + 1;
    }
    return low - 1;
}

/* The guide's parameter opposite the next node of another curve. */
static double t_opposite(kw_course *course, const kw_flank *flank, double own, int *searches) {
    kw_vec3 point = kw_curve_point(flank->border->trim->curve, own);
    kw_interval rest = {flank->waypoints.items[flank->waypoints.count - 1].t, course->range.high};
    kw_curve_foot foot = kw_curve_foot_near(course->guide, rest, point, rest.low);
    double likely = kw_max(course->options->gap, LIKELY_GAP * course->widest.value);
    if (foot.distance > likely) {
        if (++*searches > MOST_SEARCHES)
            return foot.t;
        foot = kw_curve_foot_of(course->guide, rest, point);
    }
    if (flank->follows && foot.distance > course->widest.value && foot.t > rest.low)
        course->widest = (kw_peak){foot.distance, kw_combine(0.5, point, 0.5, foot.point)};
    return foot.t;
}

/* Adds waypoints along one leg of the trim, between the ends of `own` and in the order of rising t.
 * The guide's own trim, which has no `searches`, needs only its nodes. */
static bool follow_leg(kw_course *course, kw_flank *flank, const kw_trim_node *leg, kw_interval own,
                       int *searches) {
    const kw_border *border = flank->border;
    const kw_trim_node *from = &leg[!flank->left], *to = &leg[flank->left];
    int steps = searches ? kw_leg_steps(border->domain, border->trim, leg) : 1;
    for (int i = 1; i <= steps; i++) {
        double at = kw_mix(from->t, to->t, (double)i / steps);
        if (!(at > own.low && at < own.high))
            continue;
        double t = searches ? t_opposite(course, flank, at, searches) : at;
        if (t < course->range.high &&
            !push(flank, waypoint_of(t, i == steps ? to->uv : trim_uv(border, at), at)))
            return false;
    }
    return true;
}

/* `own` is the stretch of the trim, in its order of travel, that runs beside the whole course. */
static bool follow_trim(kw_course *course, kw_flank *flank, kw_stretch own, bool is_guide) {
    const kw_border *border = flank->border;
    double ends[] = {flank->left ? own.from : own.to, flank->left ? own.to : own.from};
    size_t first = leg_of(border->trim, own.from), last = leg_of(border->trim, own.to);
    int searches = 0;
    if (!push(flank, waypoint_of(course->range.low, trim_uv(border, ends[0]), ends[0])))
        return false;
    for (size_t i = first; i <= last; i++)
        if (!follow_leg(course, flank, &border->trim->nodes[flank->left ? i : last - (i - first)],
                        kw_between(own.from, own.to), is_guide ? NULL : &searches))
            return false;
    return push(flank, waypoint_of(course->range.high, trim_uv(border, ends[1]), ends[1]));
}

static kw_uv step_to(const kw_course *course, const kw_surface *surface, double t, kw_uv from,
                     int *searches) {
    kw_vec3 point = kw_curve_point(course->guide, t);
    kw_surface_foot near = kw_surface_foot_near(surface, point, from);
    if (near.distance <= course->options->gap || ++*searches > MOST_SEARCHES)
        return near.uv;
    kw_surface_foot anywhere = kw_surface_foot_of(surface, point, course->blur);
    if (!(anywhere.distance < near.distance / 2))
        return near.uv;
    return kw_uv_of(kw_nearest_period(anywhere.uv.u, surface->period[0], from.u),
                    kw_nearest_period(anywhere.uv.v, surface->period[1], from.v));
}

/* Walks out from the middle, since the ends are where poles and seams are. */
static bool walk_guide(kw_course *course, kw_flank *flank) {
    double spacing = kw_width(course->range) / LEAST_WALK_STEPS, last = course->range.low;
    for (kw_ticks ticks = kw_curve_ticks(course->guide, course->range); kw_ticks_next(&ticks);) {
        int steps = (int)kw_min(ceil((ticks.t - last) / spacing), LEAST_WALK_STEPS);
        for (int back = steps > 0 ? steps - 1 : 0; back >= 0; back--) {
            double t = back ? kw_mix(ticks.t, last, (double)back / steps) : ticks.t;
            if (!push(flank, (kw_waypoint){.t = t}))
                return false;
        }
        last = ticks.t;
    }
    kw_waypoint *points = flank->waypoints.items;
    size_t count = flank->waypoints.count, middle = count / 2;
    if (count == 0)
        return true;
    kw_vec3 seed = kw_curve_point(course->guide, points[middle].t);
    kw_uv start = kw_surface_foot_of(flank->surface, seed, course->blur).uv, uv = start;
    int searches = 0;
    for (size_t n = 0; n < count; n++) {
        size_t i = n <= middle ? middle - n : n;
        uv = step_to(course, flank->surface, points[i].t, n == middle + 1 ? start : uv, &searches);
        points[i] = waypoint_of(points[i].t, uv, points[i].t);
    }
    return true;
}

static bool spans_edge(const kw_course *course, const kw_border *border) {
    kw_stretch own = kw_trim_stretch(border->trim);
    double misses = kw_distance(kw_curve_point(border->trim->curve, own.from),
                                kw_curve_point(border->curve, border->stretch.from)) +
                    kw_distance(kw_curve_point(border->trim->curve, own.to),
                                kw_curve_point(border->curve, border->stretch.to));
    return misses <= SAME_ENDS * course->length;
}

/* The lowest of the edge's trims that starts at or after t. */
static const kw_trim *trim_from(const kw_border *border, double t) {
    const kw_domain *domain = border->domain;
    const kw_trim *lowest = NULL;
    double least = INFINITY;
    for (const kw_ring *ring = domain->rings; ring < domain->rings + domain->ring_count; ring++) {
        for (const kw_trim *trim = ring->trims; trim < ring->trims + ring->trim_count; trim++) {
            double low = kw_min(trim->nodes[0].t, kw_trim_last(trim)->t);
            if (trim->coedge == border->coedge && trim->curve == border->curve && low >= t &&
                low < least) {
                lowest = trim;
                least = low;
            }
        }
    }
    return lowest;
}

/* An edge that passes a pole or a seam is several trims, and its parameters jump between them. */
static bool follow_trims(kw_course *course, kw_flank *flank) {
    double reached = course->range.low;
    for (int count = 0; count < MOST_TRIMS && reached < course->range.high; count++) {
        const kw_trim *trim = trim_from(flank->border, reached);
        if (!trim || kw_min(trim->nodes[0].t, kw_trim_last(trim)->t) != reached)
            break;
        for (size_t n = 0; n < trim->node_count; n++) {
            kw_trim_node node = trim->nodes[flank->left ? n : trim->node_count - 1 - n];
            reached = n == 0 && count > 0 ? nextafter(node.t, INFINITY) : node.t;
            if (!push(flank, waypoint_of(reached, node.uv, reached)))
                return false;
        }
    }
    if (reached == course->range.high)
        return true;
    flank->waypoints.count = 0;
    return walk_guide(course, flank);
}

static bool lay_shared_flank(kw_course *course, kw_flank *flank) {
    const kw_border *border = flank->border;
    if (!border->trim)
        return walk_guide(course, flank);
    kw_stretch own = kw_trim_stretch(border->trim);
    if (border->trim->curve != course->guide)
        return spans_edge(course, border) ? follow_trim(course, flank, own, false)
                                          : walk_guide(course, flank);
    bool whole = own.from == border->stretch.from && own.to == border->stretch.to;
    return whole ? follow_trim(course, flank, own, true) : follow_trims(course, flank);
}

static void set_blur(const kw_course *course, kw_flank *flank) {
    const kw_waypoint *middle = &flank->waypoints.items[(flank->waypoints.count - 1) / 2];
    kw_uv uv =
        kw_uv_of((middle[0].at[0] + middle[1].at[0]) / 2, (middle[0].at[1] + middle[1].at[1]) / 2);
    kw_vec3 s[KW_SUU];
    kw_surface_eval(flank->surface, uv, NULL, 1, s);
    for (int d = 0; d < 2; d++)
        flank->blur[d] = kw_min(course->blur / kw_length(s[KW_SU + d]),
                                BLUR_SHARE * kw_width(flank->surface->range[d]));
}

static bool lay_flank(kw_course *course, kw_flank *flank, bool shared) {
    bool analytic = kw_surface_is_analytic(flank->surface);
    if (analytic && !flank->follows)
        return true;
    if (!(shared ? lay_shared_flank(course, flank)
                 : follow_trim(course, flank, flank->border->stretch, !flank->follows)))
        return false;
    if (!analytic && flank->waypoints.count > 1)
        set_blur(course, flank);
    return true;
}

/* A spike in one of two loose borders shows only from its own side, and takes nodes to make. */
static int guide_of(const kw_joint_record *record) {
    return !record->shared &&
           record->borders[1].trim->node_count > record->borders[0].trim->node_count;
}

bool kw_course_lay(kw_course *course, const kw_joint_record *record,
                   const kw_audit_options *options) {
    int guide = guide_of(record);
    const kw_border *guiding = &record->borders[guide];
    course->options = options;
    course->guide = guiding->curve;
    course->guiding = guide;
    course->range = kw_border_range(guiding);
    course->length = kw_border_length(guiding);
    course->blur = kw_min(BLUR_GAPS * options->gap, BLUR_SHARE * course->length);
    course->widest = (kw_peak){0};
    for (int side = 0; side < 2; side++) {
        kw_flank *flank = &course->flanks[side];
        flank->border = &record->borders[side];
        flank->surface = flank->border->face->surface;
        flank->pcurve = record->shared ? NULL : flank->border->trim->pcurve;
        flank->follows = !record->shared && side != guide;
        flank->left =
            (guiding->stretch.from < guiding->stretch.to) != (side != guide && record->opposed);
        flank->turned = flank->left == (side == 1);
        flank->latest.t = NAN;
        flank->waypoints.count = flank->recent = 0;
        if (course->length > 0 && isfinite(course->length) &&
            !lay_flank(course, flank, record->shared))
            return false;
    }
    for (int side = 0; side < 2; side++)
        course->flanks[side].likely_gap = kw_max(options->gap, LIKELY_GAP * course->widest.value);
    return true;
}

void kw_course_free(kw_course *course) {
    free(course->flanks[0].waypoints.items);
    free(course->flanks[1].waypoints.items);
    free(course->cuts.items);
}
