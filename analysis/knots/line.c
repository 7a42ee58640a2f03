/* The multiplicity says which measures can jump at all, and the scan so far which of them can still
 * change the grade. Each place is measured only as deeply as that leaves open. */
#include "analysis/knots/line.h"

#include <string.h>

enum { BASIS_ROWS = 4, MOST_TABLE_VALUES = 1 << 19 };
/* On a line of fewer spans, each turns too much for a bound to rule it out. */
enum { FEWEST_BOUNDED_SPANS = 12 };
/* A span is passed over if it cannot raise the peak by more than this share. */
static const double PASSED_OVER = 1e-3;

typedef struct knot_line {
    const kw_net *net;
    const kw_axis *axis; /* along the line */
    kw_basis_table *table;
    size_t span; /* of the last place measured */
    kw_scan scan;
} knot_line;

void kw_basis_table_free(kw_basis_table *table) {
    free(table->values.items);
    free(table->filled.items);
}

static size_t basis_size(const kw_axis *axis) {
    return BASIS_ROWS * ((size_t)axis->degree + 1);
}

static bool follow_axis(kw_basis_table *table, const kw_axis *axis, int steps) {
    if (table->axis == axis)
        return true;
    size_t spans = kw_axis_point_count(axis),
           count = spans * ((size_t)steps + 1) * basis_size(axis);
    table->filled.count = 0;
    if (count <= MOST_TABLE_VALUES) {
        if (!KW_RESERVE(&table->values, count) || !KW_RESERVE(&table->filled, spans))
            return false;
        table->filled.count = spans;
        memset(table->filled.items, 0, spans * sizeof(bool));
    }
    table->axis = axis;
    table->steps = steps;
    return true;
}

static void find_basis(const kw_axis *axis, size_t span, double t, double *values) {
    int order = axis->degree < BASIS_ROWS ? axis->degree : BASIS_ROWS - 1;
    kw_axis_basis(axis, span, t, order, values);
    for (int n = (order + 1) * (axis->degree + 1); n < BASIS_ROWS * (axis->degree + 1); n++)
        values[n] = 0;
}

/* From the table if t is one of its places, and otherwise written to `room`. */
static const double *basis_at(knot_line *line, double t, kw_side side, double *room) {
    const kw_axis *axis = line->axis;
    const double *ends = axis->knots + line->span;
    if (side == KW_LEFT ? !(t > ends[0] && t <= ends[1]) : !(t >= ends[0] && t < ends[1])) {
        line->span = kw_axis_span(axis, t, side);
        ends = axis->knots + line->span;
    }
    kw_basis_table *table = line->table;
    int steps = table->steps, step = (int)((t - ends[0]) / (ends[1] - ends[0]) * steps + 0.5);
    if (!table->filled.count || step < 0 || step > steps ||
        t != kw_mix(ends[0], ends[1], (double)step / steps)) {
        find_basis(axis, line->span, t, room);
        return room;
    }
    size_t size = basis_size(axis);
    double *values = table->values.items + line->span * ((size_t)steps + 1) * size;
    for (int i = 0; !table->filled.items[line->span] && i <= steps; i++)
        find_basis(axis, line->span, kw_mix(ends[0], ends[1], (double)i / steps),
                   values + (size_t)i * size);
    table->filled.items[line->span] = true;
    return values + (size_t)step * size;
}

/* Derivative j along the line of quad number `n` of the columns. */
static inline kw_quad sum_along(const knot_line *line, const double *basis, int n, int j) {
    int width = line->axis->degree + 1;
    size_t size = kw_column_size(&line->net->cut);
    const kw_quad *quad = kw_net_column(line->net, line->span + 1 - (size_t)width) + n;
    kw_quad sum = {{0}};
    for (int i = 0; i < width; i++, quad += size)
        kw_quads_add(&sum, basis[j * width + i], quad, 1);
    return sum;
}

/* The quotient rule, for the partials that are taken `i` times across, given those taken less. */
static void divide_row(kw_vec3 *partials, const double *weights, int i, int order) {
    static const double BINOMIAL[4][4] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};
    double per_weight = 1 / weights[0];
    for (int j = 0; i + j <= order; j++) {
        kw_vec3 own = partials[kw_partial_at(2, i, j, 0)];
        for (int a = 0; a <= i; a++)
            for (int b = a == 0; b <= j; b++)
                own = kw_add_scaled(
                    own, -BINOMIAL[i][a] * BINOMIAL[j][b] * weights[kw_partial_at(2, a, b, 0)],
                    partials[kw_partial_at(2, i - a, j - b, 0)]);
        partials[kw_partial_at(2, i, j, 0)] = kw_scale(per_weight, own);
    }
}

/* Partials with u across the line and v along it, from those taken `first` times across on. */
static void find_partials(const knot_line *line, const double *basis, kw_side side, int first,
                          int order, kw_vec3 *partials, double *weights) {
    const kw_cut *cut = &line->net->cut;
    for (int i = first; i <= order; i++) {
        for (int j = 0; i + j <= order; j++) {
            kw_quad sum = sum_along(line, basis, (side == KW_LEFT ? cut->order + 1 : 0) + i, j);
            partials[kw_partial_at(2, i, j, 0)] = kw_quad_vector(sum);
            weights[kw_partial_at(2, i, j, 0)] = sum.at[3];
        }
        if (cut->rational)
            divide_row(partials, weights, i, order);
    }
}

static kw_section limit_section(const knot_line *line, kw_side side, double t, kw_side along_side,
                                kw_vec3 along) {
    const kw_cut *cut = &line->net->cut;
    int d = cut->direction;
    const double *across_ends = cut->spline->axes[d].knots + cut->site.spans[side];
    const double *ends = line->axis->knots + line->span;
    kw_uv uv, inward;
    kw_side sides[2];
    uv.at[d] = across_ends[side == KW_LEFT];
    uv.at[1 - d] = t;
    sides[d] = side;
    sides[1 - d] = along_side;
    inward.at[d] = side == KW_LEFT ? -cut->widths[side] : cut->widths[side];
    inward.at[1 - d] = along_side == KW_LEFT ? ends[0] - ends[1] : ends[1] - ends[0];
    kw_vec3 partials[KW_LIMIT_PARTIALS];
    kw_spline_vectors(cut->spline, uv.at, sides, KW_LIMIT_ORDER, partials);
    /* With u along the line and v across, Su x Sv is the other way round. */
    return kw_section_limit(partials, inward, along, d == 1);
}

static kw_jump whole_jump(const knot_line *line, const double *basis, int order, double t,
                          kw_side along_side) {
    const kw_cut *cut = &line->net->cut;
    kw_vec3 partials[KW_SVVV + 1];
    double weights[KW_SVVV + 1];
    kw_section sections[2];
    for (kw_side side = KW_RIGHT; side <= KW_LEFT; side++) {
        int first = side == KW_LEFT ? cut->site.guaranteed + 1 : 0;
        find_partials(line, basis, side, first, order, partials, weights);
        kw_vec3 along = partials[KW_SV];
        sections[side] = kw_section_of(partials, order, along, false);
        double width = line->axis->knots[line->span + 1] - line->axis->knots[line->span];
        if (isnan(sections[side].normal.x) &&
            kw_singular_line(partials, kw_uv_of(cut->widths[side], width)) == 1)
            sections[side] = limit_section(line, side, t, along_side, along);
        sections[side].point = kw_add(partials[KW_S], cut->origin);
    }
    return kw_surface_jump(&sections[KW_LEFT], &sections[KW_RIGHT]);
}

/* The jump that bound.c describes, without the sizes. False if the place may be a pole. */
static bool leading_jump(const knot_line *line, const double *basis, kw_jump *jump) {
    const kw_cut *cut = &line->net->cut;
    int k = cut->site.guaranteed + 1;
    kw_quad point = sum_along(line, basis, 0, 0), across = sum_along(line, basis, 1, 0),
            along = sum_along(line, basis, 0, 1), step = sum_along(line, basis, k, 0),
            other = sum_along(line, basis, cut->order + 1 + k, 0);
    kw_quads_add(&step, -1, &other, 1);
    kw_vec3 s = kw_quad_vector(point), su = kw_quad_vector(across), sv = kw_quad_vector(along),
            change = kw_quad_vector(step);
    if (cut->rational) {
        double per_weight = 1 / point.at[3];
        s = kw_scale(per_weight, s);
        su = kw_scale(per_weight, kw_add_scaled(su, -across.at[3], s));
        sv = kw_scale(per_weight, kw_add_scaled(sv, -along.at[3], s));
        change = kw_scale(per_weight, kw_add_scaled(change, -step.at[3], s));
    }
    kw_vec3 normal = kw_cross(su, sv);
    double area = kw_dot(normal, normal), length = kw_dot(sv, sv);
    if (!kw_is_plainly_regular(area, kw_max(kw_dot(su, su), length)))
        return false;
    double per_area = 1 / area, size = fabs(kw_dot(normal, change)) * length * per_area;
    *jump = (kw_jump){.point = kw_add(s, cut->origin), .rate = NAN};
    if (k == 2)
        jump->curvature = size * sqrt(per_area);
    else
        jump->rate = size * sqrt(length) * per_area;
    return true;
}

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

static kw_jump probe(void *context, double t, kw_side side) {
    knot_line *line = context;
    const kw_tally *tally = &line->scan.tally;
    double room[BASIS_ROWS * KW_CUT_WIDTH];
    const double *basis = basis_at(line, t, side, room);
    bool graded = is_graded(line);
    kw_jump jump;
    if ((graded || line->net->cut.site.guaranteed == 2) && leading_jump(line, basis, &jump) &&
        (graded || jump.rate <= tally->tolerances->rate_floor))
        return jump;
    return whole_jump(line, basis, falls_short_of_g2(tally) ? 2 : 3, t, side);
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
        for (kw_pieces p = kw_pieces_of(line->axis, stretches->items[i]); kw_pieces_next(&p);) {
            const kw_quad *column =
                kw_net_column(line->net, p.span - (size_t)line->axis->degree / 2);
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
        for (kw_pieces p = kw_pieces_of(line->axis, stretches->items[i]); kw_pieces_next(&p);) {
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
        !follow_axis(table, axis, steps < KW_SCAN_MOST_STEPS ? steps : KW_SCAN_MOST_STEPS))
        return false;
    knot_line line;
    line.net = net;
    line.axis = axis;
    line.table = table;
    line.span = net->first + (size_t)axis->degree;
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
