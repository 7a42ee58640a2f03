#include "analysis/continuity/scan.h"

/* A climb ends when the rest of it is under this share of the height. */
static const double PRECISION = 5e-4;
/* Under this share of its tolerance, a measure decides nothing and is mostly rounding. */
static const double NEGLIGIBLE = 1e-3;
/* As a share of a step. Nearer to a pole than this, rounding in the file swamps the curvature. */
static const double POLE_MARGIN = 1.0 / 32;
/* The squared cosine of 30 degrees. A step in which the normal turns further is split. */
static const double SHARP_TURN = 0.75;
/* As a share: two samples that differ by less lie on a line whose section does not change. */
static const double STEADY = 0.01;
enum { MOST_PROBES = 24, SPLIT_STEPS = 4, MOST_SPLITS = 3, POLE_APPROACHES = 4 };

/* What is searched for its highest value. The least angle is the peak of minus its square, which is
 * smooth where the angle passes through 0. */
enum { GAP, ANGLE, LEAST_ANGLE, CURVATURE, CURVATURE_EXCESS, RATE, RATE_EXCESS, TRACKS };

static double height_of(const kw_jump *jump, int track, const kw_audit_options *tolerances) {
    switch (track) {
    case GAP:
        return jump->gap;
    case ANGLE:
        return jump->angle;
    case LEAST_ANGLE:
        return -jump->angle * jump->angle;
    case CURVATURE:
        return jump->curvature;
    case CURVATURE_EXCESS:
        return jump->curvature / kw_curvature_allowed(jump, tolerances);
    case RATE:
        return jump->rate;
    default:
        return jump->rate / kw_rate_allowed(jump, tolerances);
    }
}

static double above(double best, double tolerance) {
    return kw_max(best * (1 + PRECISION), NEGLIGIBLE * tolerance);
}

/* The height that a peak must pass to change the result; infinite if none can. */
static double bar_of(const kw_tally *tally, int track) {
    const kw_audit_options *tolerances = tally->tolerances;
    bool g1 = tally->gap.value <= tolerances->gap && tally->angle.value <= tolerances->angle;
    bool g2 = g1 && tally->curvature_excess <= 1;
    switch (track) {
    case GAP:
        return above(tally->gap.value, tolerances->gap);
    case ANGLE:
        return above(tally->angle.value, tolerances->angle);
    case LEAST_ANGLE: {
        double least = tally->angle_min * (1 - PRECISION) - 10 * NEGLIGIBLE * tolerances->angle;
        return least > 0 ? -least * least : INFINITY;
    }
    case CURVATURE:
        return above(tally->curvature.value, tolerances->curvature_floor);
    case CURVATURE_EXCESS:
        return g2 ? 1 : INFINITY;
    case RATE:
        return g2 ? above(tally->rate.value, tolerances->rate_floor) : INFINITY;
    default:
        return g2 && tally->rate_excess <= 1 ? 1 : INFINITY;
    }
}

/* Whether all seen so far on this track is too small to be worth a climb. */
static bool is_quiet(const kw_tally *tally, int track) {
    const kw_audit_options *tolerances = tally->tolerances;
    return track == GAP           ? tally->gap.value <= NEGLIGIBLE * tolerances->gap
           : track <= LEAST_ANGLE ? tally->angle.value <= NEGLIGIBLE * tolerances->angle
           : track < RATE         ? tally->curvature_excess <= NEGLIGIBLE
                                  : tally->rate_excess <= NEGLIGIBLE;
}

static kw_jump measure(kw_scan *scan, double t, kw_side side) {
    kw_jump jump = scan->probe(scan->context, t, side);
    kw_tally_add(&scan->tally, &jump);
    return jump;
}

static double height_at(kw_scan *scan, double t, int track) {
    kw_jump jump = measure(scan, t, KW_RIGHT);
    return height_of(&jump, track, scan->tally.tolerances);
}

/* The top of the parabola through three places; false if it opens upwards. */
static bool find_vertex(const double *t, const double *height, double *at, double *top) {
    double before = (height[1] - height[0]) / (t[1] - t[0]),
           after = (height[2] - height[1]) / (t[2] - t[1]), bow = (after - before) / (t[2] - t[0]);
    if (!(bow < 0))
        return false;
    double slope = before + bow * (t[1] - t[0]), shift = -slope / (2 * bow);
    *at = t[1] + shift;
    *top = height[1] + slope * shift / 2;
    return true;
}

/* The highest sample is at an end. Looks for a higher place just inside, and makes that the middle
 * of the summit; false if the end is the peak. */
static bool leave_end(kw_scan *scan, kw_summit *summit) {
    int end = summit->t[1] == summit->t[0] ? 0 : 2;
    for (int probes = 0; probes < MOST_PROBES / 4; probes++) {
        double at, top;
        summit->t[1] = kw_mix(summit->t[end], summit->t[2 - end], 0.25);
        summit->height[1] = height_at(scan, summit->t[1], summit->track);
        if (summit->height[1] > summit->height[end])
            return true;
        if (!find_vertex(summit->t, summit->height, &at, &top) ||
            !(at > summit->t[0] && at < summit->t[2]) ||
            !(top > bar_of(&scan->tally, summit->track)))
            return false;
        summit->t[2 - end] = summit->t[1];
        summit->height[2 - end] = summit->height[1];
    }
    return false;
}

/* Parabolic steps, kept away from the places already known so that the bracket must shrink. It ends
 * when a step lands at the height foretold and the next foretells no gain. */
static void climb(kw_scan *scan, kw_summit summit) {
    double *t = summit.t, *height = summit.height;
    if ((t[1] == t[0] || t[1] == t[2]) && !leave_end(scan, &summit))
        return;
    bool trusted = false;
    for (int probes = 0; probes < MOST_PROBES; probes++) {
        double at, top, margin = PRECISION * fabs(height[1]);
        double drop = height[1] - kw_min(height[0], height[2]);
        double wide = kw_max(t[1] - t[0], t[2] - t[1]), narrow = t[2] - t[0] - wide;
        if (!find_vertex(t, height, &at, &top) || (trusted && top - height[1] <= margin) ||
            !(height[1] + drop * wide / narrow > bar_of(&scan->tally, summit.track)))
            return;
        if (fabs(at - t[1]) < 0.1 * wide) {
            double moved = t[1] + (t[2] - t[1] > t[1] - t[0] ? 0.2 : -0.2) * wide;
            double bow = (top - height[0]) / ((t[0] - at) * (t[0] - at));
            top -= bow * (moved - at) * (moved - at);
            at = moved;
        }
        double found = height_at(scan, at, summit.track);
        if (isnan(found))
            return;
        trusted = fabs(found - top) <= 4 * margin;
        int near = at < t[1] ? 0 : 2, slot = near;
        if (found > height[1]) {
            t[2 - near] = t[1];
            height[2 - near] = height[1];
            slot = 1;
        }
        t[slot] = at;
        height[slot] = found;
    }
}

static void drop_overtaken(kw_scan *scan) {
    int kept = 0;
    for (int i = 0; i < scan->waiting_count; i++)
        if (scan->waiting[i].promise > bar_of(&scan->tally, scan->waiting[i].track))
            scan->waiting[kept++] = scan->waiting[i];
    scan->waiting_count = kept;
}

/* The most promising of the first track goes first, since it may overtake the rest. */
static void climb_down_to(kw_scan *scan, int count) {
    for (drop_overtaken(scan); scan->waiting_count > count; drop_overtaken(scan)) {
        kw_summit *best = scan->waiting;
        for (kw_summit *other = best + 1; other < scan->waiting + scan->waiting_count; other++)
            if (other->track < best->track ||
                (other->track == best->track && other->promise > best->promise))
                best = other;
        kw_summit summit = *best;
        *best = scan->waiting[--scan->waiting_count];
        climb(scan, summit);
    }
}

/* A neighbour that was not measured is an end of the piece. */
static void find_summits(kw_scan *scan, int track, const double *t, const double *height,
                         int steps) {
    double bar = bar_of(&scan->tally, track);
    for (int i = 0; i <= steps; i++) {
        int before = i > 0 && !isnan(height[i - 1]) ? i - 1 : i;
        int after = i < steps && !isnan(height[i + 1]) ? i + 1 : i;
        if (before == after || !(height[i] >= height[before] && height[i] >= height[after]))
            continue;
        double rise = height[i] - kw_min(height[before], height[after]);
        if (before == i || after == i) {
            int next = before == i ? after : before, beyond = 2 * next - i;
            if (beyond >= 0 && beyond <= steps && !isnan(height[beyond]))
                rise = fabs(height[i] - 2 * height[next] + height[beyond]);
        }
        if (!(height[i] + rise / 2 > bar))
            continue;
        if (scan->waiting_count == KW_SCAN_WAITING)
            climb_down_to(scan, KW_SCAN_WAITING / 2);
        scan->waiting[scan->waiting_count++] =
            (kw_summit){{t[before], t[i], t[after]},
                        {height[before], height[i], height[after]},
                        height[i] + rise / 2,
                        track};
    }
}

void kw_scan_start(kw_scan *scan, const kw_audit_options *tolerances, kw_probe *probe,
                   void *context) {
    scan->tally = kw_tally_start(tolerances);
    scan->probe = probe;
    scan->context = context;
    scan->waiting_count = 0;
}

/* Where the curvature, or its rate, changes sign, the allowance narrows to its floor in a notch
 * that samples step over. Regula falsi finds the bottom of it. */
static void find_notch(kw_scan *scan, int track, const double *ends, const kw_jump *jumps) {
    const kw_audit_options *tolerances = scan->tally.tolerances;
    bool rate = track == RATE_EXCESS;
    double t[] = {ends[0], ends[1]};
    double sums[] = {rate ? jumps[0].rate_sum : jumps[0].curvature_sum,
                     rate ? jumps[1].rate_sum : jumps[1].curvature_sum};
    double larger = rate ? kw_max(jumps[0].rate, jumps[1].rate)
                         : kw_max(jumps[0].curvature, jumps[1].curvature);
    if (!(sums[0] * sums[1] < 0 &&
          2 * larger > (rate ? tolerances->rate_floor : tolerances->curvature_floor)))
        return;
    for (int probes = 0; probes < MOST_PROBES / 2 && bar_of(&scan->tally, track) < INFINITY;
         probes++) {
        double at = kw_mix(t[0], t[1], sums[0] / (sums[0] - sums[1]));
        kw_jump jump = measure(scan, at, KW_RIGHT);
        double sum = rate ? jump.rate_sum : jump.curvature_sum;
        double floor = rate ? tolerances->rate_floor : tolerances->curvature_floor;
        if (!(fabs(sum) > kw_max(floor, rate ? jump.rate : jump.curvature)))
            return;
        int end = sum * sums[0] > 0 ? 0 : 1;
        t[end] = at;
        sums[end] = sum;
        sums[1 - end] *= probes > 0 ? 0.5 : 1;
    }
}

static bool differ(double a, double b, double tolerance) {
    return fabs(a - b) > kw_max(STEADY * a, NEGLIGIBLE * tolerance);
}

/* Round a leading edge, say, the measures change far faster than the degree foretells. */
static bool is_unresolved(const kw_tally *tally, const kw_jump *a, const kw_jump *b) {
    double cosine = kw_dot(a->normal, b->normal);
    if (!(cosine * fabs(cosine) <
          SHARP_TURN * kw_dot(a->normal, a->normal) * kw_dot(b->normal, b->normal)))
        return false;
    const kw_audit_options *tolerances = tally->tolerances;
    return differ(a->angle, b->angle, tolerances->angle) ||
           differ(a->curvature, b->curvature, kw_curvature_allowed(a, tolerances)) ||
           (bar_of(tally, RATE) < INFINITY &&
            differ(a->rate, b->rate, kw_rate_allowed(a, tolerances)));
}

/* An angle that is a crease already may go on growing up to the pole. Rounding there is too small
 * to matter beside it, and the other measures are left alone. */
static void approach_pole(kw_scan *scan, double pole, double t, double angle) {
    for (int i = 0; i < POLE_APPROACHES && kw_is_crease(angle, scan->tally.tolerances); i++) {
        t = kw_mix(pole, t, 0.25);
        kw_jump jump = scan->probe(scan->context, t, KW_RIGHT);
        if (!(jump.angle > angle * (1 + PRECISION)))
            return;
        jump.curvature = jump.rate = NAN;
        kw_tally_add(&scan->tally, &jump);
        angle = jump.angle;
    }
}

static void scan_steps(kw_scan *scan, kw_interval piece, int steps, int splits) {
    double t[KW_SCAN_MOST_STEPS + 1], height[KW_SCAN_MOST_STEPS + 1];
    kw_jump jumps[KW_SCAN_MOST_STEPS + 1];
    for (int i = 0; i <= steps; i++) {
        t[i] = kw_mix(piece.low, piece.high, (double)i / steps);
        jumps[i] = measure(scan, t[i], i == steps ? KW_LEFT : KW_RIGHT);
        if ((i == 0 || i == steps) && isnan(jumps[i].angle) && !isnan(jumps[i].gap)) {
            t[i] += (i ? -POLE_MARGIN : POLE_MARGIN) * kw_width(piece) / steps;
            jumps[i] = measure(scan, t[i], KW_RIGHT);
            approach_pole(scan, i ? piece.high : piece.low, t[i], jumps[i].angle);
        }
    }
    for (int i = 0; i < steps; i++) {
        if (splits < MOST_SPLITS && is_unresolved(&scan->tally, &jumps[i], &jumps[i + 1])) {
            scan_steps(scan, (kw_interval){t[i], t[i + 1]}, SPLIT_STEPS, splits + 1);
        } else {
            find_notch(scan, CURVATURE_EXCESS, &t[i], &jumps[i]);
            find_notch(scan, RATE_EXCESS, &t[i], &jumps[i]);
        }
    }
    for (int track = 0; track < TRACKS; track++) {
        if (is_quiet(&scan->tally, track) || bar_of(&scan->tally, track) == INFINITY)
            continue;
        for (int i = 0; i <= steps; i++)
            height[i] = height_of(&jumps[i], track, scan->tally.tolerances);
        find_summits(scan, track, t, height, steps);
    }
}

void kw_scan_piece(kw_scan *scan, kw_interval piece, int steps) {
    scan_steps(scan, piece,
               steps < 2                    ? 2
               : steps > KW_SCAN_MOST_STEPS ? KW_SCAN_MOST_STEPS
                                            : steps,
               0);
}

kw_continuity kw_scan_finish(kw_scan *scan) {
    climb_down_to(scan, 0);
    return kw_tally_result(&scan->tally);
}
