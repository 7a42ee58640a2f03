/* The multiplicity says which measures can jump at all, and the scan so far which of them can still
 * change the grade. Each place is measured only as deeply as that leaves open. */
#include "analysis/knots/line.h"

/* On a line of fewer spans, each turns too much for a bound to rule it out. */
enum { FEWEST_BOUNDED_SPANS = 12 };
/* A span is passed over if it cannot raise the peak by more than this share. */
static const double PASSED_OVER = 1e-3;

typedef struct knot_line {
    const kw_net *net;
    kw_basis_table *table;
    kw_line_place place; /* the last that was measured */
    kw_jump jump;        /* there */
    kw_scan scan;
} knot_line;

static bool falls_short_of_g2(const kw_tally *tally) {
    return tally->curvature_excess > 1 || tally->angle.value > tally->tolerances->angle ||
           tally->gap.value > tally->tolerances->gap;
}

/* Whether the grade is settled, so that only the size of the leading jump is still wanted. */
static bool is_graded(const knot_line *line) {
    int guaranteed = line->net->cut.site.guaranteed;
    return (guaranteed == 1 && line->scan.tally.curvature_excess > 1) ||
           (guaranteed == 2 && line->scan.tally.rate_excess > 1);
}

/* Under its floor a jump in rate passes whatever the sizes are. If the last place was over the
 * floor, this one is likely to be. */
static kw_jump jump_at(const knot_line *line) {
    const kw_tally *tally = &line->scan.tally;
    double floor = tally->tolerances->rate_floor;
    bool graded = is_graded(line);
    kw_jump jump;
    if ((graded || (line->net->cut.site.guaranteed == 2 && line->jump.rate <= floor)) &&
        kw_leading_jump(line->net, &line->place, &jump) && (graded || jump.rate <= floor))
        return jump;
    return kw_whole_jump(line->net, &line->place, falls_short_of_g2(tally) ? 2 : 3);
}

/* Where the line itself is C2, the end of one span serves as the start of the next. */
static kw_jump probe(void *context, double t, kw_side side) {
    knot_line *line = context;
    double room[KW_BASIS_ROWS * KW_CUT_WIDTH];
    kw_line_place last = line->place;
    kw_line_place_move(&line->place, line->table, t, side, room);
    if (t != last.t || line->place.span < last.span ||
        line->place.span - last.span + 2 > (size_t)last.axis->degree)
        line->jump = jump_at(line);
    line->place.basis = NULL;
    return line->jump;
}

static bool can_pass_over(const knot_line *line, size_t span) {
    const kw_tally *tally = &line->scan.tally;
    bool c2 = line->net->cut.site.guaranteed == 2, graded = is_graded(line);
    double peak = c2 ? tally->rate.value : tally->curvature.value;
    double floor = tally->tolerances->rate_floor;
    if (peak < 0 || !(graded || (c2 && peak <= floor)))
        return false;
    double bound = kw_leading_jump_bound(line->net, span);
    return graded ? bound <= peak * (1 + PASSED_OVER)
                  : bound <= floor && bound <= kw_max(peak, PASSED_OVER * floor);
}

/* The piece with the largest leading jump in its control points. Measured first, it sets a peak
 * that most other spans can be shown not to reach. */
static kw_interval likely_worst(const knot_line *line, const kw_intervals *stretches) {
    const kw_cut *cut = &line->net->cut;
    int k = cut->site.guaranteed + 1;
    kw_interval worst = {0, 0};
    double largest = -1;
    for (size_t i = 0; i < stretches->count; i++)
        for (kw_pieces p = kw_pieces_of(line->place.axis, stretches->items[i]);
             kw_pieces_next(&p);) {
            const kw_quad *column =
                kw_net_column(line->net, p.span - (size_t)line->place.axis->degree / 2);
            double size = kw_distance_squared(kw_quad_vector(column[k]),
                                              kw_quad_vector(column[cut->order + 1 + k]));
            if (size > largest) {
                largest = size;
                worst = p.piece;
            }
        }
    return worst;
}

static void scan_stretches(knot_line *line, const kw_intervals *stretches) {
    const kw_net *net = line->net;
    int guaranteed = net->cut.site.guaranteed, steps = line->table->steps;
    bool bounded = !net->cut.rational && (guaranteed == 1 || guaranteed == 2) &&
                   net->end - net->first >= FEWEST_BOUNDED_SPANS;
    kw_interval first = bounded ? likely_worst(line, stretches) : (kw_interval){0, 0};
    if (first.low < first.high) {
        kw_scan_piece(&line->scan, first, steps);
        kw_scan_finish(&line->scan);
    }
    for (size_t i = 0; i < stretches->count; i++)
        for (kw_pieces p = kw_pieces_of(line->place.axis, stretches->items[i]);
             kw_pieces_next(&p);) {
            bool done = p.piece.low == first.low && p.piece.high == first.high;
            if (!done && !(bounded && can_pass_over(line, p.span)))
                kw_scan_piece(&line->scan, p.piece, steps);
        }
}

/* A derivative that vanishes along a whole span can hide a crease under any order of continuity. */
static bool stalls_along_a_span(const kw_net *net, int degree) {
    int run = 0;
    for (size_t column = net->first; column < net->end && run <= degree; column++)
        run = kw_column_stalls(&net->cut, kw_net_column(net, column)) ? run + 1 : 0;
    return run > degree;
}

bool kw_measure_line(kw_net *net, kw_basis_table *table, const kw_intervals *stretches,
                     const kw_audit_options *tolerances, kw_continuity *continuity) {
    const kw_cut *cut = &net->cut;
    const kw_axis *axis = &cut->spline->axes[1 - cut->direction];
    kw_interval start = stretches->items[0];
    net->first = kw_axis_span(axis, start.low, KW_RIGHT) - (size_t)axis->degree;
    net->end = kw_axis_span(axis, stretches->items[stretches->count - 1].high, KW_LEFT) + 1;
    int steps = kw_span_steps(cut->spline, 1 - cut->direction, cut->rational);
    if (!kw_net_fill(net, cut->site.guaranteed + 1) ||
        !kw_basis_table_follow(table, axis,
                               steps < KW_SCAN_MOST_STEPS ? steps : KW_SCAN_MOST_STEPS))
        return false;
    knot_line line;
    line.net = net;
    line.table = table;
    line.jump = kw_jump_unmeasured(KW_NO_VECTOR);
    line.place = (kw_line_place){.axis = axis, .span = net->first + (size_t)axis->degree, .t = NAN};
    kw_scan_start(&line.scan, tolerances, probe, &line);
    if (cut->site.guaranteed >= 3 && !stalls_along_a_span(net, axis->degree)) {
        kw_jump jump = probe(&line, kw_mix(start.low, start.high, 0.5), KW_LEFT);
        kw_tally_add(&line.scan.tally, &jump);
    }
    if (line.scan.tally.rate.value < 0)
        scan_stretches(&line, stretches);
    *continuity = kw_scan_finish(&line.scan);
    if (continuity->g < 2)
        continuity->rate.value = NAN;
    return true;
}
