/* Points, lines, polylines, and the curves that are built on others. */
#include "io/iges/arc_length.h"
#include "io/input/number.h"

enum { POINT = 116, CONNECT_POINT = 132 };
enum { RAY_FORM = 1, ENDLESS_FORM = 2 };
enum { OFFSET_LINEAR = 2, OFFSET_BY_FUNCTION = 3, BY_ARC_LENGTH = 1 };

static kw_curve *segment(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                         size_t end_field) {
    kw_transform placement;
    if (!kw_iges_placement(w, node, space, &placement))
        return NULL;
    return kw_curve_segment(&w->arena, kw_map_point(&placement, kw_iges_vector(node, 1)),
                            kw_map_point(&placement, kw_iges_vector(node, end_field)));
}

kw_curve *kw_iges_point(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    return segment(w, node, space, 1);
}

kw_curve *kw_iges_line(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    kw_curve *line = segment(w, node, space, 4);
    int form = node->entry->form;
    if (line && (form == RAY_FORM || form == ENDLESS_FORM))
        line->range = (kw_interval){form == RAY_FORM ? 0 : -INFINITY, INFINITY};
    return line;
}

kw_vec3 kw_iges_listed_point(const kw_iges_node *node, size_t n) {
    size_t kind = kw_iges_size(node, 1);
    if (kind > 1)
        return kw_iges_vector(node, 3 + n * (kind == 2 ? 3 : 6));
    return (kw_vec3){kw_iges_real(node, 4 + 2 * n), kw_iges_real(node, 5 + 2 * n),
                     kw_iges_real(node, 3)};
}

kw_curve *kw_iges_polyline(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    size_t listed = kw_iges_size(node, 2), count = listed > 1 ? listed : 2;
    kw_transform placement;
    if (listed == 0)
        return kw_iges_fail(w, node, "has no points");
    if (!kw_iges_placement(w, node, space, &placement))
        return NULL;
    kw_vec3 *points = KW_NEW(&w->scratch, kw_vec3, count);
    for (size_t n = 0; points && n < count; n++)
        points[n] = kw_map_point(&placement, kw_iges_listed_point(node, n < listed ? n : 0));
    return points ? kw_curve_polyline(&w->arena, points, count) : NULL;
}

/* For a curve whose pieces are in the space already. */
static kw_curve *under_matrix(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                              kw_curve *curve) {
    kw_transform matrix;
    return curve && kw_iges_matrix(w, node, node->entry->matrix, space, &matrix)
               ? kw_iges_moved(w, curve, &matrix)
               : NULL;
}

kw_curve *kw_iges_composite(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    size_t listed = kw_iges_size(node, 1), count = 0, point = 0;
    const kw_curve **members = KW_NEW(&w->scratch, const kw_curve *, listed + 1);
    if (!members)
        return NULL;
    for (size_t field = 2; field < 2 + listed; field++) {
        const kw_iges_node *member = kw_iges_node_at(w->reader, kw_iges_real(node, field));
        int type = member && member->entry->damage == KW_IGES_SOUND ? member->entry->type : -1;
        point = type == POINT ? field : point;
        if (type == POINT || type == CONNECT_POINT || type == 0)
            continue;
        members[count] = kw_iges_bounded_curve_at(w, node, field, space);
        if (!members[count++])
            return NULL;
    }
    if (count == 0 && !point)
        return kw_iges_fail(w, node, "has no members");
    if (count == 0)
        members[count++] = kw_iges_curve_at(w, node, point, space);
    return under_matrix(w, node, space, kw_curve_composite(&w->arena, members, count));
}

/* The offset, in the file's unit, as the x of a function of the length or the parameter. */
static const kw_curve *taper(kw_iges_worker *w, kw_iges_node *node) {
    if (kw_iges_real(node, 2) == OFFSET_BY_FUNCTION) {
        double axis = kw_iges_real(node, 4);
        if (axis != 1 && axis != 2 && axis != 3)
            return kw_iges_fail(w, node, "takes its distance from coordinate %.15g", axis);
        kw_transform pick = {.x.x = axis == 1, .y.x = axis == 2, .z.x = axis == 3};
        return kw_curve_transformed(&w->arena,
                                    kw_iges_curve_at(w, node, 3, KW_IGES_PARAMETER_SPACE), &pick);
    }
    double first = kw_iges_real(node, 6), at = kw_iges_real(node, 7);
    double slope = (kw_iges_real(node, 8) - first) / (kw_iges_real(node, 9) - at);
    if (!(fabs(slope) < KW_LARGEST_NUMBER))
        return kw_iges_fail(w, node, "gives both of its distances at %.15g", at);
    return kw_curve_line(&w->arena, (kw_vec3){first - slope * at, 0, 0}, (kw_vec3){slope, 0, 0});
}

kw_curve *kw_iges_offset_curve(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    double unit = kw_iges_unit(w, space), kind = kw_iges_real(node, 2);
    kw_vec3 normal = kw_unit(kw_iges_vector(node, 10));
    if (kw_length(normal) == 0)
        return kw_iges_fail(w, node, "has a zero vector as the normal of its plane");
    const kw_curve *basis = kw_iges_bounded_curve_at(w, node, 1, space);
    kw_curve *curve = kw_curve_offset(&w->arena, basis, normal, unit * kw_iges_real(node, 6));
    if (!curve)
        return NULL;
    kw_interval range = {kw_iges_real(node, 13), kw_iges_real(node, 14)};
    if (basis->period == 0 || kw_width(range) > basis->period)
        range = (kw_interval){kw_max(range.low, basis->range.low),
                              kw_min(range.high, basis->range.high)};
    curve->range = range.low < range.high ? range : basis->range;
    if (kind == OFFSET_LINEAR || kind == OFFSET_BY_FUNCTION) {
        const kw_curve *law = taper(w, node);
        if (law && kw_iges_real(node, 5) == BY_ARC_LENGTH) {
            kw_transform in_units = kw_scaling(1 / unit);
            const kw_curve *length = kw_iges_length_law(w, basis, curve->range);
            law = kw_iges_chain(w, law, kw_curve_transformed(&w->arena, length, &in_units));
        }
        if (!law)
            return NULL;
        curve->offset.law = law;
        curve->offset.distance = unit;
        curve->period = 0;
    }
    return under_matrix(w, node, space, curve);
}

/* Its curve in space if it has one, else its path on the surface. */
kw_curve *kw_iges_curve_on_surface(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space) {
    if (space == KW_IGES_PARAMETER_SPACE || kw_iges_real(node, 4) != 0) {
        const kw_curve *own =
            kw_iges_bounded_curve_at(w, node, space == KW_IGES_MODEL_SPACE ? 4 : 3, space);
        kw_curve *copy = own ? kw_arena_copy(&w->arena, own, 1, sizeof *own) : NULL;
        return space == KW_IGES_MODEL_SPACE ? under_matrix(w, node, space, copy) : copy;
    }
    const kw_iges_surface *on = kw_iges_surface_at(w, node, 2);
    const kw_curve *path =
        on ? kw_iges_bounded_curve_at(w, node, 3, KW_IGES_PARAMETER_SPACE) : NULL;
    if (!path)
        return NULL;
    return under_matrix(
        w, node, space,
        kw_curve_on_surface(&w->arena, on->surface, kw_iges_on_map(w, path, &on->map)));
}
