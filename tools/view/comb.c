#include "tools/view/comb.h"

#include "analysis/continuity/tally.h"
#include "geom/base/box.h"

enum { TEETH = 120 };
/* The tooth of the largest curvature, as a share of the curve's size. So that one spike does not
 * flatten the rest, no more than SPIKE times the mean curvature counts as the largest. */
static const double TOOTH_SHARE = 0.2, SPIKE = 6;

static bool add_tooth(comb *c, const kw_curve *curve, double t, kw_side side) {
    kw_bend bend = kw_curve_bend(curve, t, side);
    tooth made = {bend.point, kw_is_finite(bend.curvature) ? bend.curvature : (kw_vec3){0, 0, 0}};
    return !kw_is_finite(made.point) || KW_PUSH(&c->teeth, made);
}

static bool add_knot(comb *c, const kw_curve *curve, double t, const kw_audit_options *tolerances) {
    kw_bend before = kw_curve_bend(curve, t, KW_LEFT), after = kw_curve_bend(curve, t, KW_RIGHT);
    kw_jump jump = kw_curve_jump(&before, &after);
    kw_continuity continuity = kw_jump_continuity(&jump, tolerances);
    return add_tooth(c, curve, t, KW_RIGHT) &&
           KW_PUSH(&c->knots, (comb_knot){t, before.point, grade_of(&continuity)});
}

static double rough_length(const kw_curve *curve) {
    double length = 0;
    kw_vec3 last = kw_curve_point(curve, curve->range.low);
    for (kw_ticks ticks = kw_curve_ticks(curve, curve->range); kw_ticks_next(&ticks);) {
        kw_vec3 point = kw_curve_point(curve, ticks.t);
        length += kw_distance(last, point);
        last = point;
    }
    return length;
}

/* About evenly by length, and at least as finely as the ticks. */
static bool add_teeth(comb *c, const kw_curve *curve, const kw_audit_options *tolerances) {
    double spacing = curve->kind == KW_CURVE_LINE ? INFINITY : rough_length(curve) / TEETH,
           last = curve->range.low;
    kw_ticks ticks = kw_curve_ticks(curve, curve->range);
    bool added = kw_ticks_next(&ticks) && add_tooth(c, curve, last, KW_RIGHT);
    for (; added && kw_ticks_next(&ticks); last = ticks.t) {
        double chord = kw_distance(kw_curve_point(curve, last), kw_curve_point(curve, ticks.t));
        int steps = (int)kw_clamp(round(chord / spacing), (kw_interval){1, TEETH});
        for (int i = 1; i <= steps && added; i++)
            added = add_tooth(c, curve, kw_mix(last, ticks.t, (double)i / steps), KW_LEFT);
        if (added && ticks.at_break && ticks.t < curve->range.high)
            added = add_knot(c, curve, ticks.t, tolerances);
    }
    return added;
}

static kw_vec3 with_largest_part_positive(kw_vec3 a) {
    double largest = fabs(a.x) >= kw_max(fabs(a.y), fabs(a.z)) ? a.x
                     : fabs(a.y) >= fabs(a.z)                  ? a.y
                                                               : a.z;
    return largest < 0 ? kw_scale(-1, a) : a;
}

/* From the first tooth to the one furthest from a line through it, at right angles to that line. */
static kw_vec3 widest_way(const comb *c, kw_vec3 line) {
    kw_vec3 widest = {0, 0, 0};
    for (size_t i = 0; i < c->teeth.count; i++) {
        kw_vec3 way = kw_reject(kw_sub(c->teeth.items[i].point, c->teeth.items[0].point), line);
        widest = kw_length(way) > kw_length(widest) ? way : widest;
    }
    return with_largest_part_positive(kw_unit(widest));
}

bool comb_build(comb *c, const kw_curve *curve, const kw_audit_options *tolerances) {
    *c = (comb){0};
    if (!add_teeth(c, curve, tolerances))
        return false;
    kw_box box = kw_box_empty();
    double largest = 0, sum = 0;
    for (size_t i = 0; i < c->teeth.count; i++) {
        const tooth *own = &c->teeth.items[i];
        c->length += i ? kw_distance(own[-1].point, own->point) : 0;
        box = kw_box_with(box, own->point);
        largest = kw_max(largest, kw_length(own->curvature));
        sum += kw_length(own->curvature);
    }
    double telling = kw_min(largest, SPIKE * sum / (double)c->teeth.count);
    c->scale = TOOTH_SHARE * kw_box_diagonal(box) / kw_max(telling, tolerances->curvature_floor);
    c->scale = isfinite(c->scale) ? c->scale : 0;
    c->longest = 2 * TOOTH_SHARE * kw_box_diagonal(box);
    kw_vec3 right = widest_way(c, (kw_vec3){0, 0, 0});
    kw_transform frame =
        kw_frame(right, kw_length(right) > 0 ? right : (kw_vec3){1, 0, 0}, widest_way(c, right));
    c->plane[0] = frame.z;
    c->plane[1] = frame.x;
    return true;
}

void comb_free(comb *c) {
    free(c->teeth.items);
    free(c->knots.items);
    *c = (comb){0};
}
