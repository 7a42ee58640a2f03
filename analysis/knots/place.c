#include "analysis/knots/place.h"

/* For loops whose bounds are constants only once they are inlined. */
#define UNROLLED inline __attribute__((always_inline))

/* The value and `last` derivatives along the line of quad number `n` of the columns. */
static UNROLLED void sum_along(const kw_net *net, const kw_line_place *place, int n, int last,
                               kw_quad *sums) {
    int width = place->axis->degree + 1;
    size_t size = kw_column_size(&net->cut);
    const kw_quad *quad = kw_net_column(net, place->span + 1 - (size_t)width) + n;
    for (int j = 0; j <= last; j++)
        sums[j] = (kw_quad){{0}};
    for (int i = 0; i < width; i++, quad += size)
        for (int j = 0; j <= last; j++)
            kw_quads_add(&sums[j], place->basis[j * width + i], quad, 1);
}

/* The partials that are taken `i` times across, with u across the line and v along it. With
 * weights, the quotient rule needs those that are taken less often. */
static UNROLLED void find_row(const kw_net *net, const kw_line_place *place, int first_quad, int i,
                              int order, kw_vec3 *partials, double *weights) {
    static const double BINOMIAL[4][4] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};
    kw_quad sums[KW_BASIS_ROWS];
    sum_along(net, place, first_quad + i, order - i, sums);
    for (int j = 0; i + j <= order; j++) {
        partials[kw_partial_at(2, i, j, 0)] = kw_quad_vector(sums[j]);
        weights[kw_partial_at(2, i, j, 0)] = sums[j].at[3];
    }
    if (!net->cut.rational)
        return;
    double per_weight = 1 / weights[0];
#pragma GCC unroll 4
    for (int j = 0; j <= order - i; j++) {
        kw_vec3 own = partials[kw_partial_at(2, i, j, 0)];
#pragma GCC unroll 4
        for (int a = 0; a <= i; a++)
#pragma GCC unroll 4
            for (int b = a == 0; b <= j; b++)
                own = kw_add_scaled(
                    own, -BINOMIAL[i][a] * BINOMIAL[j][b] * weights[kw_partial_at(2, a, b, 0)],
                    partials[kw_partial_at(2, i - a, j - b, 0)]);
        partials[kw_partial_at(2, i, j, 0)] = kw_scale(per_weight, own);
    }
}

/* The left side keeps the rows that it shares with the right, which must have been found first. */
static UNROLLED void find_partials(const kw_net *net, const kw_line_place *place, kw_side side,
                                   int order, kw_vec3 *partials, double *weights) {
    const kw_cut *cut = &net->cut;
#pragma GCC unroll 4
    for (int i = 0; i <= order; i++)
        if (side == KW_RIGHT || i > cut->site.guaranteed)
            find_row(net, place, side == KW_LEFT ? cut->order + 1 : 0, i, order, partials, weights);
}

static kw_section limit_section(const kw_net *net, const kw_line_place *place, kw_side side,
                                kw_vec3 along) {
    const kw_cut *cut = &net->cut;
    int d = cut->direction;
    const double *across_ends = cut->spline->axes[d].knots + cut->site.spans[side];
    const double *ends = place->axis->knots + place->span;
    kw_uv uv, inward;
    kw_side sides[2];
    uv.at[d] = across_ends[side == KW_LEFT];
    uv.at[1 - d] = place->t;
    sides[d] = side;
    sides[1 - d] = place->side;
    inward.at[d] = side == KW_LEFT ? -cut->widths[side] : cut->widths[side];
    inward.at[1 - d] = place->side == KW_LEFT ? ends[0] - ends[1] : ends[1] - ends[0];
    kw_vec3 partials[KW_LIMIT_PARTIALS];
    kw_spline_vectors(cut->spline, uv.at, sides, KW_LIMIT_ORDER, partials);
    /* With u along the line and v across, Su x Sv is the other way round. */
    return kw_section_limit(partials, inward, along, d == 1);
}

kw_jump kw_whole_jump(const kw_net *net, const kw_line_place *place, int order) {
    const kw_cut *cut = &net->cut;
    kw_vec3 partials[KW_SVVV + 1];
    double weights[KW_SVVV + 1];
    kw_section sections[2];
    for (kw_side side = KW_RIGHT; side <= KW_LEFT; side++) {
        if (order == 2)
            find_partials(net, place, side, 2, partials, weights);
        else
            find_partials(net, place, side, 3, partials, weights);
        kw_vec3 along = partials[KW_SV];
        sections[side] = kw_section_of(partials, order, along, false);
        double width = place->axis->knots[place->span + 1] - place->axis->knots[place->span];
        if (isnan(sections[side].normal.x) &&
            kw_singular_line(partials, kw_uv_of(cut->widths[side], width)) == 1)
            sections[side] = limit_section(net, place, side, along);
        sections[side].point = kw_add(partials[KW_S], cut->origin);
    }
    return kw_surface_jump(&sections[KW_LEFT], &sections[KW_RIGHT]);
}

/* bound.c gives the formula. */
bool kw_leading_jump(const kw_net *net, const kw_line_place *place, kw_jump *jump) {
    const kw_cut *cut = &net->cut;
    int k = cut->site.guaranteed + 1;
    kw_quad on_line[2], across, step, other;
    sum_along(net, place, 0, 1, on_line);
    sum_along(net, place, 1, 0, &across);
    sum_along(net, place, k, 0, &step);
    sum_along(net, place, cut->order + 1 + k, 0, &other);
    kw_quad point = on_line[0], along = on_line[1];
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
    *jump = (kw_jump){.point = kw_add(s, cut->origin), .rate = NAN, .normal = normal};
    if (k == 2)
        jump->curvature = size * sqrt(per_area);
    else
        jump->rate = size * sqrt(length) * per_area;
    return true;
}
