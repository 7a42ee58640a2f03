/* Every kind of curve of ISO 10303-42, with the parameters that it defines. */
#include "geom/shape/project.h"
#include "io/step/geometry/node.h"
#include "io/step/geometry/place.h"

#include <string.h>

/* Files print a full turn to as few as seven digits. */
static const double WHOLE_TURN_SLACK = 1e-6;

/* Returns NULL with no fault only when memory runs out. */
typedef kw_curve *curve_reader(step_worker *w, const step_instance *in, step_node *node);

static double scale_of(const step_node *node) {
    return step_map_of(node).scale[0];
}

static kw_curve *line(step_worker *w, const step_instance *in, step_node *node) {
    (void)node;
    kw_vec3 origin = step_point_in(w, in->ref, in->attributes[1], "point");
    return kw_curve_line(&w->arena, origin, kw_step_vector(w, in, 2, "direction"));
}

static kw_curve *conic(step_worker *w, const step_instance *in, step_node *node) {
    kw_transform frame = step_frame_at(w, in, 1);
    bool two_sizes = in->type == STEP_ELLIPSE || in->type == STEP_HYPERBOLA;
    const char *what = two_sizes                 ? "semi-axis"
                       : in->type == STEP_CIRCLE ? "radius"
                                                 : "focal distance";
    double a = kw_step_length_at(w, in, 2, what),
           b = two_sizes ? kw_step_length_at(w, in, 3, what) : a;
    /* A circle of no radius is how some writers give the edge at a pole. */
    if (in->type == STEP_PARABOLA ? a == 0 : in->type == STEP_CIRCLE ? a < 0 : !(a > 0 && b > 0))
        kw_step_fail(w, in->ref, "has the %s %g; it must be positive", what,
                     kw_min(a, b) / step_units_in(w)->length);
    if (in->type == STEP_PARABOLA)
        return kw_curve_conic(&w->arena, KW_CURVE_PARABOLA, &frame, a, 2 * a);
    if (in->type == STEP_HYPERBOLA)
        return kw_curve_conic(&w->arena, KW_CURVE_HYPERBOLA, &frame, a, b);
    kw_step_set_map(w, node, kw_uv_scaling(step_units_in(w)->angle, 1));
    return kw_curve_conic(&w->arena, two_sizes ? KW_CURVE_ELLIPSE : KW_CURVE_CIRCLE, &frame, a, b);
}

static kw_curve *polyline(step_worker *w, const step_instance *in, step_node *node) {
    (void)node;
    KW_LIST(kw_vec3) points = {0};
    for (step_list list = step_list_of(in->attributes[1]); !w->fault && kw_step_next(&list);)
        kw_step_got(w, KW_PUSH(&points, step_point_in(w, in->ref, list.item, "point")));
    if (points.count < 2)
        kw_step_fail(w, in->ref, "has %zu points; it needs at least 2", points.count);
    kw_curve *curve = w->fault ? NULL : kw_curve_polyline(&w->arena, points.items, points.count);
    free(points.items);
    return curve;
}

static kw_curve *spline(step_worker *w, const step_instance *in, step_node *node) {
    (void)node;
    return kw_curve_spline(&w->arena, kw_step_spline(w, in));
}

static size_t size_of(const kw_curve *curve) {
    size_t size = curve->kind == KW_CURVE_SPLINE ? curve->spline->counts[0] : 1;
    if (curve->kind == KW_CURVE_TRIMMED)
        return size_of(curve->trimmed.basis);
    if (curve->kind == KW_CURVE_OFFSET)
        return size_of(curve->offset.basis);
    if (curve->kind == KW_CURVE_ON_SURFACE)
        return size_of(curve->on_surface.pcurve);
    for (size_t i = 0; curve->kind == KW_CURVE_COMPOSITE && i < curve->composite.count; i++)
        size += size_of(curve->composite.members[i]);
    return size;
}

bool kw_step_afford_search(step_worker *w, const kw_curve *curve) {
    enum { EFFORT_OF_A_SPAN = 64 };
    return kw_step_spend(w, 0) && kw_step_spend(w, EFFORT_OF_A_SPAN * (uint64_t)size_of(curve));
}

/* A trim has a parameter, a point or both. A parameter that agrees with the point is the better,
 * since it tells the turns of a closed curve apart. */
static double trim_parameter(step_worker *w, const step_instance *in, int attribute,
                             const step_node *basis) {
    double t = NAN;
    step_ref point = 0;
    for (step_list list = step_list_of(in->attributes[attribute]); kw_step_next(&list);)
        if (step_opens_with(list.item, '#'))
            point = kw_step_follow(w, in->ref, list.item, STEP_POINT, "trim");
        else
            t = kw_step_real(w, in->ref, list.item, "trim") * scale_of(basis);
    if (!point && isnan(t))
        kw_step_fail(w, in->ref, "has no trim");
    if (!point ||
        (!isnan(t) && strcmp(kw_step_enumeration(in->attributes[5]).text, "PARAMETER") == 0))
        return t;
    const kw_vertex *vertex = kw_step_vertex(w, point);
    if (!vertex)
        return t;
    const kw_curve *curve = basis->curve;
    double miss = isnan(t) ? INFINITY : kw_distance(kw_curve_point(curve, t), vertex->point);
    if (miss <= kw_foot_rounding(vertex->point) || !kw_step_afford_search(w, curve))
        return t;
    kw_curve_foot foot = kw_curve_foot_of(curve, curve->range, vertex->point);
    bool agrees = miss <= 2 * foot.distance + 1e-9 * (1 + kw_length(vertex->point));
    return agrees ? t : isnan(t) ? foot.t : kw_nearest_period(foot.t, curve->period, t);
}

double kw_step_unwrapped(double from, double to, double sense, double period) {
    double run = sense * (to - from), slack = WHOLE_TURN_SLACK * period;
    if (run > 0 && run <= period + slack)
        return to;
    run -= period * floor(run / period);
    return from + sense * (run <= slack ? period : run);
}

static kw_curve *trimmed(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *basis = step_curve_at(w, in, 1, "basis curve");
    if (!basis)
        return NULL;
    const kw_curve *curve = basis->curve;
    double from = trim_parameter(w, in, 2, basis), to = trim_parameter(w, in, 3, basis);
    double sense = kw_step_flag(w, in, 4, "sense") ? 1 : -1;
    /* Composite curves can have members of no length. */
    bool point = from == to;
    if (kw_is_whole_period(curve->range, curve->period)) {
        to = kw_step_unwrapped(from, to, sense, curve->period);
    } else {
        from = kw_clamp(from, curve->range);
        to = kw_clamp(to, curve->range);
    }
    if (!((point || fabs(to - from) > 0) && isfinite(to - from)))
        kw_step_fail(w, in->ref, "is trimmed from %.16g to %.16g, which leaves no curve",
                     from / scale_of(basis), to / scale_of(basis));
    node->map = basis->map;
    return kw_curve_trimmed(&w->arena, curve, from, to);
}

/* A member of a composite curve: in its direction of travel, and at the pace of the file's own
 * parameter, so that the composite needs no map. */
static const kw_curve *segment(step_worker *w, step_ref ref) {
    step_instance in;
    kw_step_open(w, ref, &in);
    bool forward = kw_step_flag(w, &in, 1, "sense");
    const step_node *parent = step_curve_at(w, &in, 2, "curve");
    if (!parent)
        return NULL;
    kw_interval range = parent->curve->range;
    double pace = scale_of(parent);
    if (in.type == STEP_REPARAMETRISED_COMPOSITE_CURVE_SEGMENT)
        pace = kw_width(range) / step_real_at(w, &in, 3, "parameter length");
    if (!(isfinite(kw_width(range)) && pace > 0 && isfinite(pace)))
        kw_step_fail(w, ref, "has no finite length");
    if (w->fault || (forward && pace == 1))
        return parent->curve;
    kw_curve *member = kw_curve_trimmed(&w->arena, parent->curve, forward ? range.low : range.high,
                                        forward ? range.high : range.low);
    if (!kw_step_got(w, member) || !member)
        return NULL;
    member->id = parent->curve->id;
    member->trimmed.rate *= pace;
    member->range.high /= pace;
    member->period /= pace;
    return member;
}

static kw_curve *composite(step_worker *w, const step_instance *in, step_node *node) {
    (void)node;
    KW_LIST(const kw_curve *) members = {0};
    for (step_list list = step_list_of(in->attributes[1]); !w->fault && kw_step_next(&list);) {
        step_ref ref =
            kw_step_follow(w, in->ref, list.item, STEP_COMPOSITE_CURVE_SEGMENT, "segment");
        kw_step_got(w, KW_PUSH(&members, segment(w, ref)));
    }
    if (members.count == 0)
        kw_step_fail(w, in->ref, "has no segments");
    kw_curve *curve = w->fault ? NULL : kw_curve_composite(&w->arena, members.items, members.count);
    free(members.items);
    if (curve && !(kw_width(curve->range) > 0 && isfinite(kw_width(curve->range))))
        kw_step_fail(w, in->ref, "has no finite length");
    return curve;
}

static kw_curve *offset(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *basis = step_curve_at(w, in, 1, "basis curve");
    double distance = kw_step_length_at(w, in, 2, "distance");
    kw_vec3 reference = {0, 0, 1};
    if (in->type == STEP_OFFSET_CURVE_3D)
        reference = kw_step_direction(w, in, 4, "reference direction");
    if (kw_length(reference) == 0)
        kw_step_fail(w, in->ref, "has no reference direction");
    if (!basis)
        return NULL;
    node->map = basis->map;
    return kw_curve_offset(&w->arena, basis->curve, reference, distance);
}

/* A short record can copy a large curve, so the copy counts towards the limit on effort. */
static kw_curve *moved(step_worker *w, const step_node *node, const kw_transform *by) {
    size_t before = w->arena.reserved;
    kw_curve *copy = kw_curve_transformed(&w->arena, node->curve, by);
    kw_step_spend(w, w->arena.reserved - before);
    return copy;
}

static kw_curve *replica(step_worker *w, const step_instance *in, step_node *node) {
    const step_node *parent = step_curve_at(w, in, 1, "parent curve");
    kw_transform by = step_operator_at(w, in, 2);
    if (!parent)
        return NULL;
    node->map = parent->map;
    return moved(w, parent, &by);
}

kw_curve *kw_step_on_surface(step_worker *w, const step_instance *pcurve) {
    const step_node *surface = step_surface_at(w, pcurve, 1, "surface");
    step_instance drawing;
    step_enter(w, pcurve, 2, STEP_REPRESENTATION, "curve", &drawing);
    step_ref ref =
        kw_step_follow(w, drawing.ref, kw_step_first(drawing.attributes[1]), STEP_CURVE, "curve");
    step_units_id units = w->units;
    w->units = STEP_PARAMETRIC;
    const step_node *flat = kw_step_node(w, ref, kw_step_build_curve);
    w->units = units;
    if (!surface || !flat)
        return NULL;
    const kw_curve *path = flat->curve;
    if (surface->map) {
        kw_transform by = kw_uv_map_transform(surface->map);
        path = moved(w, flat, &by);
    }
    kw_curve *curve = kw_curve_on_surface(&w->arena, surface->surface, path);
    return kw_step_got(w, curve) ? curve : NULL;
}

static kw_curve *pcurve(step_worker *w, const step_instance *in, step_node *node) {
    (void)node;
    return kw_step_on_surface(w, in);
}

static curve_reader *reader_of(step_type type) {
    static const struct {
        step_type type;
        curve_reader *read;
    } READERS[] = {
        {STEP_LINE, line},
        {STEP_CIRCLE, conic},
        {STEP_B_SPLINE_CURVE, spline},
        {STEP_ELLIPSE, conic},
        {STEP_HYPERBOLA, conic},
        {STEP_PARABOLA, conic},
        {STEP_POLYLINE, polyline},
        {STEP_TRIMMED_CURVE, trimmed},
        {STEP_COMPOSITE_CURVE, composite},
        {STEP_OFFSET_CURVE_2D, offset},
        {STEP_OFFSET_CURVE_3D, offset},
        {STEP_CURVE_REPLICA, replica},
        {STEP_PCURVE, pcurve},
    };
    for (size_t i = 0; i < KW_COUNT_OF(READERS); i++)
        if (step_is_a(type, READERS[i].type))
            return READERS[i].read;
    return NULL;
}

void kw_step_build_curve(step_worker *w, const step_instance *in, step_node *node) {
    /* A curve on surfaces is its curve in space, whichever the file prefers: writers get pcurves
     * wrong at seams. */
    if (step_is_a(in->type, STEP_SURFACE_CURVE)) {
        const step_node *spatial = step_curve_at(w, in, 1, "curve in space");
        node->curve = spatial ? spatial->curve : NULL;
        node->map = spatial ? spatial->map : NULL;
        return;
    }
    curve_reader *read = reader_of(in->type);
    if (!read) {
        kw_step_fail(w, in->ref, "is a kind of curve that cannot be read");
        return;
    }
    kw_curve *curve = read(w, in, node);
    if (w->fault || !kw_step_got(w, curve) || !curve)
        return;
    curve->id = step_id(w, in->ref);
    node->curve = curve;
    node->name = kw_step_name(w, in->attributes[0]);
}
