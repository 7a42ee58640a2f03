/* Rational B-spline curves and surfaces: types 126 and 128. Their flags (closed, planar, periodic,
 * polynomial) only inform, so the numbers decide. */
#include "io/iges/reader.h"

#include <string.h>

/* Where things are in the record. */
typedef struct net {
    int degrees[2];
    size_t counts[2], points;
    size_t knots, weights, coordinates, range;
} net;

static bool is_whole(double value) {
    return value >= 0 && value == floor(value);
}

static bool lay_out(kw_iges_worker *w, kw_iges_node *node, int directions, net *n) {
    n->knots = directions == 1 ? 7 : 10;
    if (!kw_iges_load(w, node) || !kw_iges_has_numbers(w, node, (double)n->knots))
        return false;
    const double *lasts = w->record.fields.items + 1, *degrees = lasts + directions;
    double knots = 0, points = 1;
    for (int d = 0; d < directions; d++) {
        if (!is_whole(lasts[d]) || !is_whole(degrees[d]))
            return kw_iges_fail(w, node, "has %.15g control points of degree %.15g in %s",
                                lasts[d] + 1, degrees[d], kw_direction_name(d));
        if (degrees[d] > KW_MAX_DEGREE)
            return kw_iges_fail(w, node, "has degree %.15g in %s; the limit is %d", degrees[d],
                                kw_direction_name(d), KW_MAX_DEGREE);
        knots += lasts[d] + degrees[d] + 2;
        points *= lasts[d] + 1;
    }
    if (!kw_iges_has_numbers(w, node, (double)n->knots + knots + 4 * points))
        return false;
    for (int d = 0; d < directions; d++) {
        n->degrees[d] = (int)degrees[d];
        n->counts[d] = (size_t)lasts[d] + 1;
    }
    n->points = (size_t)points;
    n->weights = n->knots + (size_t)knots;
    n->coordinates = n->weights + n->points;
    n->range = n->coordinates + 3 * n->points;
    return true;
}

/* A writer that flags a spline as polynomial may leave all its weights blank. */
static bool is_rational(const double *weights, size_t count, bool flagged_polynomial) {
    if (weights[0] != 1 && !(flagged_polynomial && weights[0] == 0))
        return true;
    for (size_t i = 1; i < count; i++)
        if (weights[i] != weights[0])
            return true;
    return false;
}

bool kw_iges_finish_spline(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                           kw_spline *spline, size_t end) {
    kw_transform placement;
    if (!kw_iges_placement(w, node, space, &placement))
        return false;
    size_t count = kw_is_identity(&placement) ? 0 : kw_spline_point_count(spline);
    for (double *point = spline->points; count-- > 0; point += 3)
        kw_store3(point, kw_map_point(&placement, kw_load3(point)));
    kw_error fault;
    if (kw_spline_check(spline, &fault) != KW_OK)
        return kw_iges_fail(w, node, "%s", fault.message);
    node->text =
        kw_iges_name_property(w->reader, w->record.fields.items, w->record.fields.count, end);
    return true;
}

static kw_spline *read_spline(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                              int directions, net *n) {
    if (!lay_out(w, node, directions, n))
        return NULL;
    const double *fields = w->record.fields.items, *knots = fields + n->knots;
    bool rational = is_rational(fields + n->weights, n->points, fields[3 + 2 * directions] == 1);
    kw_spline *spline = kw_spline_alloc(&w->arena, directions, n->degrees, n->counts, 3, rational);
    if (!spline)
        return NULL;
    for (int d = 0; d < directions; d++) {
        memcpy(kw_spline_knots(spline, d), knots, spline->axes[d].knot_count * sizeof *knots);
        knots += spline->axes[d].knot_count;
    }
    if (rational)
        memcpy(spline->weights, fields + n->weights, n->points * sizeof *fields);
    memcpy(spline->points, fields + n->coordinates, 3 * n->points * sizeof *fields);
    /* After a curve's range comes the normal of its plane. */
    size_t end = n->range + (directions == 1 ? 5 : 4);
    return kw_iges_finish_spline(w, node, space, spline, end) ? spline : NULL;
}

/* The stated range within the domain; the domain if the range is missing or empty. */
static kw_interval stated_range(const kw_iges_record *record, size_t field, kw_interval domain) {
    if (field + 1 >= record->fields.count)
        return domain;
    const double *ends = record->fields.items + field;
    kw_interval range = {kw_max(ends[0], domain.low), kw_min(ends[1], domain.high)};
    return range.low < range.high ? range : domain;
}

kw_curve *kw_iges_spline_curve(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    net n = {0};
    kw_curve *curve = kw_curve_spline(&w->arena, read_spline(w, node, space, 1, &n));
    if (curve)
        curve->range = stated_range(&w->record, n.range, curve->range);
    return curve;
}

kw_surface *kw_iges_spline_surface(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    (void)made;
    net n = {0};
    kw_surface *surface =
        kw_surface_spline(&w->arena, read_spline(w, node, KW_IGES_MODEL_SPACE, 2, &n));
    for (size_t d = 0; surface && d < 2; d++)
        surface->range[d] = stated_range(&w->record, n.range + 2 * d, surface->range[d]);
    return surface;
}
