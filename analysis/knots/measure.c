#include "analysis/knots/measure.h"

#include "analysis/continuity/sheet.h"

void kw_knot_gauge_free(kw_knot_gauge *gauge) {
    free(gauge->net.quads.items);
    kw_basis_table_free(&gauge->table);
}

void kw_knot_gauge_aim(kw_knot_gauge *gauge, const kw_spline *spline, int direction,
                       double unit_mm) {
    kw_cut *cut = &gauge->net.cut;
    cut->spline = spline;
    cut->direction = direction;
    cut->rational = kw_is_rational(spline);
    cut->rounding = kw_rounding_of(spline, direction, unit_mm);
}

static void measure_point(kw_cut *cut, const kw_audit_options *tolerances, kw_knot *knot) {
    kw_quad quads[2 * KW_CUT_WIDTH];
    int known = knot->guaranteed < 0 ? 0 : knot->guaranteed;
    kw_cut_prepare(cut, knot->degree);
    kw_cut_column(cut, 0, quads);
    kw_jump jump = kw_column_jump(cut, quads, &cut->site.t);
    knot->continuity = kw_jump_continuity(&jump, tolerances);
    knot->c = kw_column_agreement(cut, quads, known, knot->degree);
}

/* Inside a solid there is no normal to compare, so it is the iso-curves that cross the plane that
 * are measured. Those on the volume's sides show any crease in its boundary. */
static kw_jump probe_plane(void *context, kw_uv uv, const kw_side *own_sides) {
    const kw_net *net = context;
    double at[KW_MAX_DIRECTIONS] = {0};
    kw_side sides[KW_MAX_DIRECTIONS] = {KW_RIGHT, KW_RIGHT, KW_RIGHT};
    for (int which = 0; which < 2; which++) {
        at[kw_direction_along(net->cut.direction, which)] = uv.at[which];
        sides[kw_direction_along(net->cut.direction, which)] = own_sides[which];
    }
    kw_quad quads[2 * KW_CUT_WIDTH];
    kw_net_blend(net, at, sides, quads);
    return kw_column_jump(&net->cut, quads, at);
}

static bool measure_plane(kw_net *net, const kw_audit_options *tolerances,
                          kw_continuity *continuity) {
    const kw_cut *cut = &net->cut;
    const kw_axis *axes[2];
    int steps[2];
    for (int which = 0; which < 2; which++) {
        int d = kw_direction_along(cut->direction, which);
        axes[which] = &cut->spline->axes[d];
        steps[which] = kw_span_steps(cut->spline, d, cut->rational);
    }
    net->first = 0;
    net->end = kw_column_count(cut->spline, cut->direction);
    if (!kw_net_fill(net, cut->site.guaranteed + 1))
        return false;
    *continuity = kw_scan_sheet(axes, steps, tolerances, probe_plane, net);
    return true;
}

static bool measure_net(kw_knot_gauge *gauge, const kw_intervals *stretches,
                        const kw_audit_options *tolerances, kw_knot *knot) {
    bool done = knot->directions == 2 ? kw_measure_line(&gauge->net, &gauge->table, stretches,
                                                        tolerances, &knot->continuity)
                                      : measure_plane(&gauge->net, tolerances, &knot->continuity);
    return done && kw_net_agreement(&gauge->net, stretches, &knot->c);
}

bool kw_measure_site(kw_knot_gauge *gauge, const kw_site *site, const kw_intervals *stretches,
                     const kw_audit_options *tolerances, kw_knot *knot) {
    kw_cut *cut = &gauge->net.cut;
    cut->site = *site;
    knot->directions = cut->spline->directions;
    knot->direction = cut->direction;
    knot->t = site->t;
    knot->degree = cut->spline->axes[cut->direction].degree;
    knot->multiplicity = site->multiplicity;
    knot->guaranteed = site->guaranteed;
    knot->seam = site->seam;
    if (knot->directions == 1)
        measure_point(cut, tolerances, knot);
    else if (!measure_net(gauge, stretches, tolerances, knot))
        return false;
    if (knot->continuity.g == KW_ORDER_GAP)
        knot->c = KW_ORDER_GAP;
    else if (isnan(knot->continuity.gap.value))
        knot->c = KW_ORDER_UNKNOWN;
    /* A seam's knots promise something only if the control points wrap round with them. */
    int promised = knot->degree - knot->multiplicity;
    if (site->seam && promised >= 0 && knot->c >= promised)
        knot->guaranteed = promised;
    knot->point = kw_continuity_point(&knot->continuity);
    return true;
}
