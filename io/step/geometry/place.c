#include "io/step/geometry/place.h"

#include "io/step/geometry/node.h"
#include "io/step/report.h"

#include <string.h>

static const kw_vec3 ZERO = {0, 0, 0}, UP = {0, 0, 1};

/* Half of a file's bytes are ('name',(x,y,z)), so that is read in one pass. False for anything
 * else. */
static bool read_plain_triple(const char *at, const char *end, double *xyz) {
    at = step_skip_space(at + 1, end);
    if (at == end || *at != '\'')
        return false;
    at = step_expect(step_expect(kw_step_skip_string(at, end), end, ','), end, '(');
    for (int i = 0; i < 3 && at; i++) {
        at = step_read_real(step_skip_space(at, end), end, &xyz[i]);
        const char *next = step_expect(at, end, ',');
        if (!next)
            return step_expect(step_expect(step_expect(at, end, ')'), end, ')'), end, ';');
        at = next;
    }
    return false;
}

/* The coordinates of a point or a direction, as written. */
static kw_vec3 triple(step_worker *w, step_ref ref) {
    const step_record *record = &w->file->records[ref];
    const char *start = step_start_of(w->file, ref), *end = step_start_of(w->file, ref + 1);
    double xyz[3] = {0};
    if (record->head && !record->complex && kw_step_spend(w, (uint64_t)(end - start)) &&
        read_plain_triple(start + record->head, step_limit_of(w->file, ref), xyz) &&
        kw_is_finite(kw_load3(xyz)))
        return kw_load3(xyz);
    step_instance in;
    kw_step_open(w, ref, &in);
    size_t count = 0;
    memset(xyz, 0, sizeof xyz);
    for (step_list list = step_list_of(in.attributes[1]); kw_step_next(&list); count++)
        xyz[count % 3] = kw_step_real(w, ref, list.item, "coordinate");
    if (count < 1 || count > 3)
        kw_step_fail(w, ref, "has %zu coordinates; it needs 1 to 3", count);
    return w->fault ? ZERO : kw_load3(xyz);
}

static kw_vec3 derived_point(step_worker *w, const step_instance *in) {
    if (in->type == STEP_POINT_REPLICA) {
        kw_transform by = step_operator_at(w, in, 2);
        return kw_map_point(&by, step_point_in(w, in->ref, in->attributes[1], "parent"));
    }
    if (in->type == STEP_POINT_ON_CURVE) {
        const step_node *basis = step_curve_at(w, in, 1, "curve");
        double t = step_real_at(w, in, 2, "parameter");
        return basis ? kw_curve_point(basis->curve, t * step_map_of(basis).scale[0]) : ZERO;
    }
    if (in->type == STEP_DEGENERATE_PCURVE) {
        const kw_curve *curve = kw_step_on_surface(w, in);
        return curve ? kw_curve_point(curve, kw_clamp(0, curve->range)) : ZERO;
    }
    if (in->type != STEP_POINT_ON_SURFACE)
        kw_step_fail(w, in->ref, "is a kind of point that cannot be read");
    const step_node *basis = step_surface_at(w, in, 1, "surface");
    kw_uv uv = kw_uv_of(step_real_at(w, in, 2, "u"), step_real_at(w, in, 3, "v"));
    if (!basis)
        return ZERO;
    kw_uv_map map = step_map_of(basis);
    return kw_surface_point(basis->surface, kw_uv_map_apply(&map, uv));
}

static kw_vec3 finite_point(step_worker *w, step_ref ref, kw_vec3 point) {
    if (!kw_is_finite(point))
        kw_step_fail(w, ref, "lies at no finite place");
    return w->fault ? ZERO : point;
}

/* A point that is built on other geometry is a node, which bounds how deep that goes. */
kw_vec3 kw_step_point(step_worker *w, step_ref ref) {
    if (step_type_of(w->file, ref) == STEP_CARTESIAN_POINT)
        return finite_point(w, ref, kw_scale(step_units_in(w)->length, triple(w, ref)));
    const kw_vertex *vertex = kw_step_vertex(w, ref);
    return vertex ? vertex->point : ZERO;
}

static void build_vertex(step_worker *w, const step_instance *in, step_node *node) {
    kw_vertex vertex = {.id = step_id(w, in->ref)};
    if (in->type == STEP_VERTEX_POINT)
        vertex.point = step_point_in(w, in->ref, in->attributes[1], "point");
    else if (in->type == STEP_CARTESIAN_POINT)
        vertex.point = kw_step_point(w, in->ref);
    else
        vertex.point = finite_point(w, in->ref, derived_point(w, in));
    node->vertex = kw_arena_copy(&w->arena, &vertex, 1, sizeof vertex);
    kw_step_got(w, node->vertex);
}

const kw_vertex *kw_step_vertex(step_worker *w, step_ref ref) {
    const step_node *node = kw_step_node(w, ref, build_vertex);
    return node ? node->vertex : NULL;
}

kw_vec3 kw_step_direction(step_worker *w, const step_instance *in, int attribute,
                          const char *what) {
    if (step_is_unset(in->attributes[attribute]))
        return ZERO;
    step_ref ref = step_ref_at(w, in, attribute, STEP_DIRECTION, what);
    kw_vec3 ratios = triple(w, ref);
    double length = kw_length(ratios);
    if (!(length > 0 && isfinite(length) && isfinite(1 / length)))
        kw_step_fail(w, ref, "has length %g, so it points nowhere", length);
    return w->fault ? ZERO : kw_unit(ratios);
}

kw_vec3 kw_step_vector(step_worker *w, const step_instance *in, int attribute, const char *what) {
    step_instance vector;
    if (step_type_of(w->file, step_target(w->file, in->attributes[attribute])) == STEP_DIRECTION)
        return kw_scale(step_units_in(w)->length, kw_step_direction(w, in, attribute, what));
    step_enter(w, in, attribute, STEP_VECTOR, what, &vector);
    kw_vec3 direction = kw_step_direction(w, &vector, 1, "direction");
    double magnitude = kw_step_length_at(w, &vector, 2, "magnitude");
    /* A magnitude sets only the pace of a parameter, so the shape is known without one. */
    if (magnitude == 0 && !w->fault) {
        kw_step_report(w, KW_NOTE_WARNING, vector.ref, "has the magnitude 0, which is read as 1");
        magnitude = step_units_in(w)->length;
    }
    kw_vec3 scaled = kw_scale(magnitude, direction);
    if (!(kw_length(scaled) > 0))
        kw_step_fail(w, vector.ref, "has no length");
    return scaled;
}

static kw_vec3 or_up(kw_vec3 axis) {
    return kw_dot(axis, axis) > 0 ? axis : UP;
}

static kw_transform placement(step_worker *w, const step_instance *in) {
    kw_vec3 origin = step_point_in(w, in->ref, in->attributes[1], "location");
    if (in->type == STEP_AXIS2_PLACEMENT_2D)
        return kw_frame(origin, UP, kw_step_direction(w, in, 2, "reference direction"));
    kw_vec3 axis = or_up(kw_step_direction(w, in, 2, "axis"));
    /* A reference direction that points nowhere is no worse than none. */
    kw_vec3 reference = ZERO;
    if (!step_is_unset(in->attributes[3]))
        reference = triple(w, step_ref_at(w, in, 3, STEP_DIRECTION, "reference direction"));
    return kw_frame(origin, axis, isfinite(kw_length(reference)) ? reference : ZERO);
}

/* Editions differ in how many names come first, so the attributes are counted from the end. */
static kw_transform operator(step_worker *w, const step_instance *in) {
    bool spatial = in->type == STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D;
    int first = 0;
    while (first < 3 && step_opens_with(in->attributes[first], '\''))
        first++;
    if (in->count - 4 - spatial > first)
        first = in->count - 4 - spatial;
    kw_vec3 x = kw_step_direction(w, in, first, "first axis");
    kw_vec3 y = kw_step_direction(w, in, first + 1, "second axis");
    kw_vec3 origin = step_point_in(w, in->ref, in->attributes[first + 2], "origin");
    double scale =
        step_is_unset(in->attributes[first + 3]) ? 1 : step_real_at(w, in, first + 3, "scale");
    kw_vec3 z = or_up(spatial ? kw_step_direction(w, in, first + 4, "third axis") : ZERO);
    if (!(scale > 0))
        kw_step_fail(w, in->ref, "has the scale %g; it must be positive", scale);
    kw_transform frame = kw_frame(origin, z, spatial || kw_dot(x, x) > 0 ? x : kw_cross(y, z));
    double handed = kw_dot(frame.y, y) < 0 ? -1 : 1;
    return (kw_transform){kw_scale(scale, frame.x), kw_scale(handed * scale, frame.y),
                          kw_scale(scale, frame.z), origin};
}

kw_transform kw_step_transform(step_worker *w, step_ref ref) {
    step_instance in;
    kw_transform transform = kw_identity();
    kw_step_open(w, ref, &in);
    if (step_is_a(in.type, STEP_PLACEMENT))
        transform = placement(w, &in);
    else if (step_is_a(in.type, STEP_CARTESIAN_TRANSFORMATION_OPERATOR))
        transform = operator(w, &in);
    else
        kw_step_fail(w, ref, "stands where a placement should");
    return w->fault ? kw_identity() : transform;
}

/* The first reference among the attributes, or at the head of one that is a list. */
static step_ref first_target(const step_file *file, const step_instance *in) {
    for (int i = 0; i < in->count; i++) {
        step_value value = in->attributes[i];
        if (step_opens_with(value, '('))
            value = kw_step_first(value);
        if (step_opens_with(value, '#'))
            return step_target(file, value);
    }
    return 0;
}

/* Every kind of curve names first either its points or what it is built on. */
bool kw_step_is_flat(step_worker *w, step_ref curve) {
    step_instance in;
    for (int depth = 0; depth < 2 * KW_MAX_SHAPE_DEPTH && curve && kw_step_open(w, curve, &in);
         depth++) {
        if (in.type == STEP_CARTESIAN_POINT)
            return kw_step_length(in.attributes[1]) == 2;
        if (in.type == STEP_AXIS2_PLACEMENT_2D)
            return true;
        curve = first_target(w->file, &in);
    }
    return false;
}
