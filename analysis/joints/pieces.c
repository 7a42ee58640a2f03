/* Cuts a joint wherever its guide, its other border or either surface passes a knot, so that no
 * span is too narrow to be sampled. */
#include "analysis/joints/analytic.h"
#include "analysis/joints/border.h"
#include "analysis/joints/course.h"

/* The coordinates of both flanks, and then the guide's. */
enum { GUIDE = 2 * KW_FLANK_COORDINATES, COORDINATES };
enum { MOST_SECANT_STEPS = 6, LEAST_STEPS = 4 };
/* A leg crosses no knot line that it runs along at a slope under this. */
static const double LEAST_SLOPE = 1e-3;
/* A joint that is uniform to this share of the gap tolerance is measured at its ends alone. */
static const double UNIFORM = 1e-4;

static double next_break(const kw_flank *flank, int c, double t) {
    return c == KW_OWN ? kw_curve_next_break(flank->border->curve, t)
                       : kw_surface_next_break(flank->surface, c, t);
}

/* Where on a leg a coordinate takes this value, by secant steps that keep it bracketed. */
static double crossing(const kw_course *course, kw_flank *flank, const kw_waypoint *leg, int c,
                       double value) {
    double t[] = {leg[0].t, leg[1].t}, miss[] = {leg[0].at[c] - value, leg[1].at[c] - value};
    for (int step = 0;; step++) {
        double at = kw_mix(t[0], t[1], miss[0] / (miss[0] - miss[1]));
        if (c == KW_OWN || step == MOST_SECANT_STEPS ||
            kw_min(fabs(miss[0]), fabs(miss[1])) <= flank->blur[c] / 16)
            return at;
        kw_vec3 point = kw_curve_point(course->guide, at);
        double found = kw_flank_locate(flank, at, &point).at[c] - value;
        if (isnan(found))
            return at;
        int end = (found > 0) == (miss[1] > 0);
        t[end] = at;
        miss[end] = found;
    }
}

static bool moves(const kw_flank *flank, const kw_waypoint *leg, int c) {
    return c == KW_OWN ||
           fabs(leg[1].at[c] - leg[0].at[c]) * flank->blur[1 - c] >
               LEAST_SLOPE * fabs(leg[1].at[1 - c] - leg[0].at[1 - c]) * flank->blur[c];
}

static bool add_cut(kw_course *course, double t, int coordinate) {
    return !(t >= course->range.low && t < course->range.high) ||
           KW_PUSH(&course->cuts, (kw_cut){t, 0, coordinate});
}

/* The steps for each of a border's pieces. The bends of a surface that is cut at its own knots need
 * none from its pcurve. */
static int border_steps(const kw_flank *flank, double travel, size_t pieces) {
    bool cut = flank->pcurve && !kw_surface_is_analytic(flank->surface);
    return kw_curve_steps(cut ? flank->pcurve : flank->border->curve,
                          travel / (double)(pieces > 0 ? pieces : 1));
}

/* Gives the steps that one span of the coordinate needs. */
static bool cut_flank(kw_course *course, int side, int c, int *steps) {
    kw_flank *flank = &course->flanks[side];
    int coordinate = side * KW_FLANK_COORDINATES + c;
    size_t before = course->cuts.count;
    double travel = 0;
    for (size_t i = 0; i + 1 < flank->waypoints.count; i++) {
        const kw_waypoint *leg = &flank->waypoints.items[i];
        kw_interval passed = kw_between(leg[0].at[c], leg[1].at[c]);
        double period = c == KW_OWN ? 0 : flank->surface->period[c];
        if (!moves(flank, leg, c) || !isfinite(kw_width(passed)) ||
            (period > 0 && kw_width(passed) > 2 * period))
            continue;
        travel += kw_width(passed);
        double knot = next_break(flank, c, passed.low);
        while (knot <= passed.high) {
            if (!add_cut(course, crossing(course, flank, leg, c, knot), coordinate))
                return false;
            knot = next_break(flank, c, knot);
        }
    }
    if (travel == 0)
        return true;
    *steps = c == KW_OWN ? border_steps(flank, travel, course->cuts.count - before)
                         : kw_surface_steps(flank->surface, c, travel) + 1;
    return add_cut(course, course->range.low, coordinate);
}

static int compare_cuts(const void *first, const void *second) {
    const kw_cut *a = first, *b = second;
    return a->t != b->t ? KW_COMPARE(a->t, b->t) : KW_COMPARE(a->coordinate, b->coordinate);
}

static bool cut_course(kw_course *course) {
    int steps[COORDINATES] = {0};
    course->cuts.count = 0;
    double t = course->range.low;
    while (t < course->range.high) {
        if (!add_cut(course, t, GUIDE))
            return false;
        t = kw_curve_next_break(course->guide, t);
    }
    size_t sorted = course->cuts.count;
    steps[GUIDE] = border_steps(&course->flanks[course->guiding], kw_width(course->range), sorted);
    for (int coordinate = 0; coordinate < GUIDE; coordinate++) {
        int side = coordinate / KW_FLANK_COORDINATES, c = coordinate % KW_FLANK_COORDINATES;
        const kw_flank *flank = &course->flanks[side];
        bool wanted = c == KW_OWN ? flank->follows : !kw_surface_is_analytic(flank->surface);
        if (wanted && !cut_flank(course, side, c, &steps[coordinate]))
            return false;
    }
    if (course->cuts.count > sorted)
        kw_sort(course->cuts.items, course->cuts.count, sizeof(kw_cut), compare_cuts);
    double ends[COORDINATES];
    for (int coordinate = 0; coordinate < COORDINATES; coordinate++)
        ends[coordinate] = course->range.high;
    for (size_t i = course->cuts.count; i-- > 0;) {
        kw_cut *cut = &course->cuts.items[i];
        cut->spacing = (ends[cut->coordinate] - cut->t) / steps[cut->coordinate];
        ends[cut->coordinate] = cut->t;
    }
    return true;
}

/* Analytic faces that slide along their joint meet in the same way everywhere. */
static bool is_uniform(const kw_course *course) {
    double slack = UNIFORM * course->options->gap;
    for (int side = 0; side < 2; side++) {
        const kw_flank *flank = &course->flanks[side];
        if (!kw_slides_along(flank->surface, course->guide, course->length, slack) ||
            (flank->follows && !kw_curves_slide(flank->border->curve, course->guide, slack)))
            return false;
    }
    return true;
}

static void probe_ends(kw_course *course, kw_scan *scan) {
    bool line = course->guide->kind == KW_CURVE_LINE;
    for (int end = 0; end <= line; end++) {
        double t = kw_mix(course->range.low, course->range.high, line ? end : 0.5);
        kw_jump jump = scan->probe(scan->context, t, KW_RIGHT);
        kw_tally_add(&scan->tally, &jump);
    }
}

/* Cuts within the blur of each other are one. Otherwise two faces that share a crease would seem
 * to disagree in the sliver between its two copies. */
static void scan_pieces(kw_course *course, kw_scan *scan, int least_steps) {
    double width = kw_width(course->range), blur = course->blur * width / course->length;
    double spacings[COORDINATES], start = course->range.low;
    for (int coordinate = 0; coordinate < COORDINATES; coordinate++)
        spacings[coordinate] = width / least_steps;
    const kw_cut *cut = course->cuts.items, *end = cut + course->cuts.count;
    while (cut < end) {
        for (; cut < end && cut->t <= start + blur / 2; cut++)
            spacings[cut->coordinate] = kw_min(cut->spacing, width / least_steps);
        bool last = cut == end || cut->t >= course->range.high - blur / 2;
        kw_interval piece = {start, last ? course->range.high : cut->t};
        double spacing = INFINITY;
        for (int coordinate = 0; coordinate < COORDINATES; coordinate++)
            spacing = kw_min(spacings[coordinate], spacing);
        course->piece_start = start;
        kw_scan_piece(scan, piece,
                      (int)kw_min(ceil(kw_width(piece) / spacing - 0.1), KW_SCAN_MOST_STEPS));
        if (last)
            break;
        start = piece.high;
    }
}

bool kw_course_scan(kw_course *course, kw_scan *scan, int least_steps) {
    if (least_steps == 0 && is_uniform(course)) {
        probe_ends(course, scan);
        return true;
    }
    if (!cut_course(course))
        return false;
    scan_pieces(course, scan, least_steps > LEAST_STEPS ? least_steps : LEAST_STEPS);
    if (course->widest.value > 0) {
        kw_jump widest = kw_jump_unmeasured(course->widest.point);
        widest.gap = course->widest.value;
        kw_tally_add(&scan->tally, &widest);
    }
    return true;
}
