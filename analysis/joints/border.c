#include "analysis/joints/border.h"

#include "geom/shape/closure.h"

/* Gauss's rule of four points on -1 to 1, of which these are the positive half. */
static const double PLACES[] = {0.33998104358485626, 0.86113631159405258};
static const double WEIGHTS[] = {0.65214515486254614, 0.34785484513745386};
/* That rule covers this many steps of a curve at once. */
enum { STEPS_PER_RULE = 3, MOST_HALVINGS = 12, MOST_CUTS = 100000 };
/* Of each halving, as a share of the whole length. */
static const double ACCURACY = 1e-6;

static double speed_at(const kw_curve *curve, double t) {
    kw_vec3 derivatives[2];
    kw_curve_eval(curve, t, KW_RIGHT, 1, derivatives);
    return kw_length(derivatives[1]);
}

static double piece_length(const kw_curve *curve, kw_interval piece) {
    double middle = (piece.low + piece.high) / 2, half = kw_width(piece) / 2, sum = 0;
    for (size_t i = 0; i < KW_COUNT_OF(PLACES); i++)
        sum += WEIGHTS[i] * (speed_at(curve, middle - half * PLACES[i]) +
                             speed_at(curve, middle + half * PLACES[i]));
    return half * sum;
}

/* A pcurve says nothing of how its surface bends, so there the rule is halved until it settles. */
static double settled_length(const kw_curve *curve, kw_interval piece, double rough, double slack,
                             int depth) {
    kw_interval halves[] = {{piece.low, (piece.low + piece.high) / 2},
                            {(piece.low + piece.high) / 2, piece.high}};
    double first = piece_length(curve, halves[0]), second = piece_length(curve, halves[1]);
    if (depth == MOST_HALVINGS || !(fabs(first + second - rough) > slack))
        return first + second;
    return settled_length(curve, halves[0], first, slack, depth + 1) +
           settled_length(curve, halves[1], second, slack, depth + 1);
}

/* Cuts the piece at the knot lines of u and then of v, since a bump in one narrow span falls
 * between the places of any wider rule. */
static double length_on_surface(const kw_border *border, kw_trim_node from, kw_trim_node to,
                                int direction) {
    if (direction == 2) {
        kw_interval piece = kw_between(from.t, to.t);
        double rough = piece_length(border->curve, piece);
        double whole = rough * kw_width(kw_border_range(border)) / kw_width(piece);
        return rough > 0 ? settled_length(border->curve, piece, rough, ACCURACY * whole, 0) : rough;
    }
    if (from.uv.at[direction] > to.uv.at[direction])
        return length_on_surface(border, to, from, direction);
    const kw_surface *surface = border->face->surface;
    double length = 0, knot = kw_surface_next_break(surface, direction, from.uv.at[direction]);
    for (int cuts = 0; knot < to.uv.at[direction] && cuts < MOST_CUTS; cuts++) {
        kw_trim_node cut =
            kw_trim_crossing(border->domain, border->trim, from, to, direction, knot);
        length += length_on_surface(border, from, cut, direction + 1);
        from = cut;
        knot = kw_surface_next_break(surface, direction, knot);
    }
    return length + length_on_surface(border, from, to, direction + 1);
}

static double stretch_length(const kw_border *border, kw_interval piece) {
    if (border->curve->kind != KW_CURVE_ON_SURFACE)
        return piece_length(border->curve, piece);
    kw_trim_node ends[] = {{.t = piece.low}, {.t = piece.high}};
    bool traced = border->trim && border->trim->curve == border->curve;
    for (int i = 0; traced && i < 2; i++)
        ends[i].uv = kw_trim_uv(border->domain, border->trim, ends[i].t, NULL);
    return length_on_surface(border, ends[0], ends[1], traced ? 0 : 2);
}

double kw_border_length(const kw_border *border) {
    const kw_curve *curve = border->curve;
    kw_interval range = kw_border_range(border);
    if (!isfinite(kw_width(range)))
        return NAN;
    if (curve->kind == KW_CURVE_LINE)
        return kw_width(range) * kw_length(curve->line.direction);
    if (curve->kind == KW_CURVE_CIRCLE)
        return kw_width(range) * fabs(curve->conic.a);
    bool on_surface = curve->kind == KW_CURVE_ON_SURFACE;
    double length = 0, start = range.low;
    for (kw_ticks ticks = kw_curve_ticks(on_surface ? curve->on_surface.pcurve : curve, range);
         kw_ticks_next(&ticks);) {
        if (!(ticks.t > start && (ticks.at_break || ticks.step % STEPS_PER_RULE == 0)))
            continue;
        length += stretch_length(border, (kw_interval){start, ticks.t});
        start = ticks.t;
    }
    return length;
}

kw_border_place kw_border_at(const kw_border *border, double t) {
    kw_uv rate, uv = kw_trim_uv(border->domain, border->trim, t, &rate);
    kw_vec3 s[KW_SUU];
    kw_surface_eval(border->face->surface, uv, NULL, 1, s);
    double sense = border->stretch.to < border->stretch.from ? -1 : 1;
    kw_vec3 tangent = kw_combine(sense * rate.u, s[KW_SU], sense * rate.v, s[KW_SV]);
    return (kw_border_place){uv, s[KW_S], kw_unit(kw_cross(kw_cross(s[KW_SU], s[KW_SV]), tangent))};
}

bool kw_places_adjoin(const kw_surface *surface, const kw_border_place *a,
                      const kw_border_place *b) {
    kw_vec3 between = kw_surface_point(surface, kw_uv_mix(a->uv, b->uv, 0.5));
    return kw_distance(between, a->point) <= 2 * kw_distance(a->point, b->point) + KW_CLOSURE_GAP;
}
