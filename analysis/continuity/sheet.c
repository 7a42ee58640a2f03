#include "analysis/continuity/sheet.h"

typedef struct sheet {
    const kw_axis *const *axes;
    const int *steps;
    kw_sheet_probe *probe;
    void *context;
    kw_uv uv;
    kw_side sides[2];
    kw_tally total;
} sheet;

static void scan_axis(const sheet *s, int direction, kw_scan *scan) {
    const kw_axis *axis = s->axes[direction];
    for (size_t span = (size_t)axis->degree; span < kw_axis_point_count(axis); span++)
        if (axis->knots[span] < axis->knots[span + 1])
            kw_scan_piece(scan, (kw_interval){axis->knots[span], axis->knots[span + 1]},
                          s->steps[direction]);
}

static kw_jump probe_place(void *context, double u, kw_side side) {
    sheet *s = context;
    s->uv.u = u;
    s->sides[0] = side;
    return s->probe(s->context, s->uv, s->sides);
}

/* The size against which a jump has this excess. */
static double size_for(double jump, double excess, double share) {
    return excess > 0 && share > 0 ? jump / (excess * share) : 0;
}

/* A whole row stands as one place with the row's peaks, so that the outer scan climbs them. */
static kw_jump probe_row(void *context, double v, kw_side side) {
    sheet *s = context;
    const kw_audit_options *tolerances = s->total.tolerances;
    kw_scan scan;
    s->uv.v = v;
    s->sides[1] = side;
    kw_scan_start(&scan, tolerances, probe_place, s);
    scan_axis(s, 0, &scan);
    kw_continuity row = kw_scan_finish(&scan);
    kw_tally_merge(&s->total, &scan.tally);
    return (kw_jump){
        .point = row.gap.point,
        .gap = row.gap.value,
        .angle = row.angle.value,
        .curvature = row.curvature.value,
        .rate = row.rate.value,
        .curvature_size =
            size_for(row.curvature.value, scan.tally.curvature_excess, tolerances->curvature_share),
        .rate_size = size_for(row.rate.value, scan.tally.rate_excess, tolerances->rate_share)};
}

kw_continuity kw_scan_sheet(const kw_axis *const axes[2], const int steps[2],
                            const kw_audit_options *tolerances, kw_sheet_probe *probe,
                            void *context) {
    sheet s = {.axes = axes,
               .steps = steps,
               .probe = probe,
               .context = context,
               .total = kw_tally_start(tolerances)};
    kw_scan scan;
    kw_scan_start(&scan, tolerances, probe_row, &s);
    scan_axis(&s, 1, &scan);
    kw_scan_finish(&scan);
    return kw_tally_result(&s.total);
}
