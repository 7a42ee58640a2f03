/* Surfaces other than splines, each with the map from the standard's parameters to the model's. */
#include "io/iges/arc_length.h"
#include "io/input/number.h"

enum { POINT = 116, LINE = 110, DIRECTION = 123 };
enum { PLANE = 190, CYLINDER = 192, CONE = 194, SPHERE = 196, TORUS = 198 };
enum { BY_ARC_LENGTH_FORM = 0, PARAMETERISED_FORM = 1 };

static const kw_iges_space MODEL = KW_IGES_MODEL_SPACE;

/* The cosine under which an offset's indicator picks neither side. */
static const double UNDECIDED_COSINE = 1e-6;

/* For a surface that is in millimetres already. */
static kw_surface *under_matrix(kw_iges_worker *w, kw_iges_node *node, kw_surface *surface,
                                kw_iges_surface *made) {
    kw_transform matrix;
    if (!surface || !kw_iges_matrix(w, node, node->entry->matrix, MODEL, &matrix))
        return NULL;
    if (kw_is_identity(&matrix))
        return surface;
    kw_uv_map moved;
    surface = kw_surface_transformed(&w->arena, surface, &matrix, &moved);
    made->map = kw_uv_map_compose(&moved, &made->map);
    return surface;
}

/* Ax + By + Cz = D */
kw_surface *kw_iges_plane(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    kw_vec3 normal = kw_iges_vector(node, 1);
    double unit = kw_iges_unit(w, MODEL), height = kw_iges_real(node, 4) / kw_length(normal);
    if (!(fabs(height) < KW_LARGEST_NUMBER))
        return kw_iges_fail(w, node, "has a zero vector as its normal");
    kw_transform frame =
        kw_frame(kw_scale(unit * height, kw_unit(normal)), normal, (kw_vec3){0, 0, 0});
    made->map = kw_uv_scaling(unit, unit);
    made->unparameterised = true;
    return under_matrix(w, node, kw_surface_plane(&w->arena, &frame), made);
}

kw_surface *kw_iges_ruled(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    const kw_curve *rails[2];
    for (size_t r = 0; r < 2; r++) {
        rails[r] = kw_iges_bounded_curve_at(w, node, 1 + r, MODEL);
        if (rails[r] && node->entry->form == BY_ARC_LENGTH_FORM)
            rails[r] = kw_iges_at_even_speed(w, rails[r]);
        if (!rails[r])
            return NULL;
    }
    if (kw_iges_real(node, 3) == 1)
        rails[1] = kw_curve_trimmed(&w->arena, rails[1], rails[1]->range.high, rails[1]->range.low);
    return under_matrix(w, node, kw_surface_ruled(&w->arena, rails[0], rails[1]), made);
}

/* The file has the angle second. */
kw_surface *kw_iges_revolution(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    const kw_curve *axis = kw_iges_curve_at(w, node, 1, MODEL);
    const kw_curve *generatrix = axis ? kw_iges_curve_at(w, node, 2, MODEL) : NULL;
    if (!generatrix)
        return NULL;
    bool straight = axis->kind == KW_CURVE_LINE ||
                    (axis->kind == KW_CURVE_SPLINE && axis->spline->counts[0] == 2);
    if (!straight)
        return kw_iges_fail(w, node, "has an axis that is not a line (type %d)", LINE);
    kw_vec3 along[2];
    kw_curve_eval(axis, isfinite(axis->range.low) ? axis->range.low : 0, KW_RIGHT, 1, along);
    if (kw_length(along[1]) == 0)
        return kw_iges_fail(w, node, "has an axis of no length");
    double from = kw_iges_real(node, 3), to = kw_iges_real(node, 4);
    to = kw_min(to > from ? to : to + KW_TURN, from + KW_TURN);
    if (!(from < to))
        return kw_iges_fail(w, node, "turns from %.15g back to %.15g radians", from,
                            kw_iges_real(node, 4));
    kw_surface *surface = kw_surface_revolution(&w->arena, generatrix, along[0], along[1]);
    if (surface)
        surface->range[0] = (kw_interval){from, to};
    made->map.swap = true;
    return under_matrix(w, node, surface, made);
}

/* Both of the file's parameters run from 0 to 1. */
kw_surface *kw_iges_tabulated(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    const kw_curve *directrix = kw_iges_bounded_curve_at(w, node, 1, MODEL);
    if (!directrix)
        return NULL;
    kw_vec3 end = kw_scale(kw_iges_unit(w, MODEL), kw_iges_vector(node, 2));
    kw_vec3 direction = kw_sub(end, kw_curve_point(directrix, directrix->range.low));
    if (!(kw_length(direction) > 0))
        return kw_iges_fail(w, node, "has a generatrix of no length");
    kw_surface *surface = kw_surface_extrusion(&w->arena, directrix, direction);
    if (surface)
        surface->range[1] = (kw_interval){0, 1};
    made->map.scale[0] = kw_width(directrix->range);
    made->map.shift[0] = directrix->range.low;
    return under_matrix(w, node, surface, made);
}

static kw_vec3 normal_in_middle(const kw_surface *surface) {
    kw_uv middle;
    for (int d = 0; d < 2; d++) {
        kw_interval range = surface->range[d];
        middle.at[d] =
            isfinite(kw_width(range)) ? kw_mix(range.low, range.high, 0.5) : kw_clamp(0, range);
    }
    kw_vec3 partials[3];
    kw_surface_eval(surface, middle, NULL, 1, partials);
    return kw_unit(kw_cross(partials[KW_SU], partials[KW_SV]));
}

/* The indicator picks the side to which a positive distance goes. */
kw_surface *kw_iges_offset_surface(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    const kw_iges_surface *basis = kw_iges_surface_at(w, node, 5);
    if (!basis)
        return NULL;
    *made = *basis;
    double cosine = kw_dot(kw_unit(kw_iges_vector(node, 1)), normal_in_middle(basis->surface));
    bool against = fabs(cosine) > UNDECIDED_COSINE ? cosine < 0 : kw_uv_map_flips(&basis->map);
    double distance = kw_iges_unit(w, MODEL) * kw_iges_real(node, 4);
    return under_matrix(
        w, node, kw_surface_offset(&w->arena, basis->surface, against ? -distance : distance),
        made);
}

static bool direction_at(kw_iges_worker *w, kw_iges_node *node, size_t field, kw_vec3 *vector) {
    kw_iges_node *direction = kw_iges_follow(w, node, field, DIRECTION);
    kw_transform matrix;
    if (!direction || !kw_iges_matrix(w, node, direction->entry->matrix, MODEL, &matrix))
        return false;
    *vector = kw_map_vector(&matrix, kw_iges_vector(direction, 1));
    return kw_length(*vector) > 0 || kw_iges_fail(w, node, "has a zero vector as a direction");
}

/* Only form 1 has a reference direction, which is its last field, and only there has a sphere an
 * axis. */
static bool read_frame(kw_iges_worker *w, kw_iges_node *node, kw_transform *frame) {
    bool oriented = node->entry->form == PARAMETERISED_FORM, sphere = node->entry->type == SPHERE;
    const kw_curve *centre =
        kw_iges_follow(w, node, 1, POINT) ? kw_iges_curve_at(w, node, 1, MODEL) : NULL;
    kw_vec3 axis = {0, 0, 1}, reference = {0, 0, 0};
    if (!centre)
        return false;
    if ((!sphere || (oriented && kw_iges_real(node, 3) != 0)) &&
        !direction_at(w, node, sphere ? 3 : 2, &axis))
        return false;
    if (oriented && kw_iges_real(node, node->own_fields - 1) != 0 &&
        !direction_at(w, node, node->own_fields - 1, &reference))
        return false;
    *frame = kw_frame(centre->line.origin, axis, reference);
    return true;
}

/* The file's angles are degrees. */
static kw_surface *analytic_in(kw_iges_worker *w, kw_iges_node *node, const kw_transform *frame,
                               kw_uv_map *map) {
    int type = node->entry->type;
    double unit = kw_iges_unit(w, MODEL), size = kw_iges_real(node, type == SPHERE ? 2 : 3);
    double radius = unit * size, other = kw_iges_real(node, 4);
    *map = kw_uv_scaling(type == PLANE ? unit : KW_DEGREE, type == SPHERE ? KW_DEGREE : unit);
    if (type == PLANE)
        return kw_surface_plane(&w->arena, frame);
    if (size < 0 || (size == 0 && type != CONE && type != TORUS))
        return kw_iges_fail(w, node, "has the radius %.15g", size);
    if (type == CYLINDER)
        return kw_surface_cylinder(&w->arena, frame, radius);
    if (type == SPHERE)
        return kw_surface_sphere(&w->arena, frame, radius);
    if (type == CONE)
        return fabs(other) < 90 && (other != 0 || size > 0)
                   ? kw_surface_cone(&w->arena, frame, radius, tan(other * KW_DEGREE))
                   : kw_iges_fail(w, node, "has a half angle of %.15g degrees", other);
    /* The file's u goes round the tube, and its v runs backwards about the axis. */
    *map = (kw_uv_map){.scale = {-KW_DEGREE, KW_DEGREE}, .shift = {KW_TURN, 0}, .swap = true};
    return other > 0 ? kw_surface_torus(&w->arena, frame, radius, unit * other)
                     : kw_iges_fail(w, node, "has the minor radius %.15g", other);
}

kw_surface *kw_iges_analytic(kw_iges_worker *w, kw_iges_node *node, kw_iges_surface *made) {
    kw_transform frame;
    if (!read_frame(w, node, &frame))
        return NULL;
    made->unparameterised = node->entry->form != PARAMETERISED_FORM;
    return under_matrix(w, node, analytic_in(w, node, &frame, &made->map), made);
}
