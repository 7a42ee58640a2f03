/* Points, curves and surfaces. */
#include "io/step/write/writer.h"

/* A vector this near to unit length keeps its digits. */
static const double UNIT_LENGTH = 1e-12;

kw_step_id kw_step_write_point(kw_step_writer *w, kw_vec3 point) {
    return kw_step_add(w, "CARTESIAN_POINT('',(%l,%l,%l))", point.x, point.y, point.z);
}

static kw_step_id direction(kw_step_writer *w, kw_vec3 along) {
    along = fabs(kw_length(along) - 1) <= UNIT_LENGTH ? along : kw_unit(along);
    return kw_step_add(w, "DIRECTION('',(%r,%r,%r))", along.x, along.y, along.z);
}

/* Of one unit's length, whatever the length of `along`: readers disagree on any other. */
static kw_step_id unit_vector(kw_step_writer *w, kw_vec3 along) {
    return kw_step_add(w, "VECTOR('',#,1.)", direction(w, along));
}

kw_step_id kw_step_write_frame(kw_step_writer *w, const kw_transform *frame) {
    kw_step_id origin = kw_step_write_point(w, frame->origin), axis = direction(w, frame->z);
    return kw_step_add(w, "AXIS2_PLACEMENT_3D('',#,#,#)", origin, axis, direction(w, frame->x));
}

static void put_knots(kw_step_writer *w, const kw_axis *axis, bool multiplicities) {
    for (size_t i = 0, end = 0; i < axis->knot_count; i = end) {
        while (end < axis->knot_count && axis->knots[end] == axis->knots[i])
            end++;
        kw_step_put(w, i ? "," : "(");
        if (multiplicities)
            kw_step_put(w, "%i", (int)(end - i));
        else
            kw_step_put(w, "%r", axis->knots[i]);
    }
    kw_step_put(w, "),");
}

/* The control points, whose ids run from `first`, or for 0 the weights. Here v runs fastest. */
static void put_net(kw_step_writer *w, const kw_spline *spline, kw_step_id first) {
    bool nested = spline->directions == 2;
    for (size_t i = 0; i < spline->counts[0]; i++) {
        kw_step_put(w, i ? "," : "(");
        for (size_t j = 0; j < spline->counts[1]; j++) {
            size_t at = i + j * spline->counts[0];
            kw_step_put(w, j ? "," : nested ? "(" : "");
            if (first)
                kw_step_put(w, "#", first + at);
            else if (spline->weights)
                kw_step_put(w, "%r", spline->weights[at]);
        }
        kw_step_put(w, nested ? ")" : "");
    }
    kw_step_put(w, ")");
}

/* Whether the first and last control points along a direction are the same. Readers take the flag
 * as leave to make the spline periodic, so it is set only where that changes nothing. */
static const char *closure(const kw_spline *spline, int d) {
    const kw_axis *axis = &spline->axes[d];
    size_t along = d ? spline->counts[0] : 1, across = d ? 1 : spline->counts[0];
    if (axis->knots[0] != axis->knots[axis->degree] ||
        axis->knots[spline->counts[d]] != axis->knots[axis->knot_count - 1])
        return ".U.";
    for (size_t i = 0; i < spline->counts[1 - d]; i++) {
        const double *first = spline->points + 3 * i * across;
        if (kw_distance(kw_load3(first), kw_load3(first + 3 * along * (spline->counts[d] - 1))) >
            KW_ROUNDING_MOVE)
            return ".F.";
    }
    return ".T.";
}

static kw_step_id write_spline(kw_step_writer *w, const kw_spline *spline, const char *name,
                               bool in_parameters) {
    kw_step_id first = w->last + 1;
    for (size_t i = 0; i < kw_spline_point_count(spline); i++) {
        kw_vec3 point = kw_load3(spline->points + 3 * i);
        if (in_parameters)
            kw_step_add(w, "CARTESIAN_POINT('',(%r,%r))", point.x, point.y);
        else
            kw_step_write_point(w, point);
    }
    const char *kind = spline->directions == 1 ? "CURVE" : "SURFACE";
    kw_step_id id = spline->weights ? kw_step_begin(w, "(BOUNDED_%w() B_SPLINE_%w(", kind, kind)
                                    : kw_step_begin(w, "B_SPLINE_%w_WITH_KNOTS(%s,", kind, name);
    for (int d = 0; d < spline->directions; d++)
        kw_step_put(w, "%i,", spline->axes[d].degree);
    put_net(w, spline, first);
    kw_step_put(w, ",.UNSPECIFIED.,");
    for (int d = 0; d < spline->directions; d++)
        kw_step_put(w, "%w,", closure(spline, d));
    kw_step_put(w, spline->weights ? ".F.) B_SPLINE_%w_WITH_KNOTS(" : ".F.,", kind);
    for (int n = 0; n < 2 * spline->directions; n++)
        put_knots(w, &spline->axes[n % spline->directions], n < spline->directions);
    kw_step_put(w, ".UNSPECIFIED.)");
    if (spline->weights) {
        kw_step_put(w, "%w GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_%w(",
                    spline->directions == 1 ? " CURVE()" : "", kind);
        put_net(w, spline, 0);
        kw_step_put(w, ") REPRESENTATION_ITEM(%s)%w)", name,
                    spline->directions == 1 ? "" : " SURFACE()");
    }
    kw_step_end(w);
    return id;
}

static kw_step_id shared_spline(kw_step_writer *w, const kw_spline *spline) {
    size_t *known = kw_step_entry(w, &w->written, &spline, sizeof spline);
    if (!*known)
        *known = write_spline(w, spline, NULL, false);
    return *known;
}

static kw_step_id whole_curve(kw_step_writer *w, const kw_curve *curve, const char *name) {
    if (curve->kind == KW_CURVE_SPLINE)
        return write_spline(w, curve->spline, name, false);
    if (curve->kind == KW_CURVE_LINE) {
        kw_step_id origin = kw_step_write_point(w, curve->line.origin);
        return kw_step_add(w, "LINE(%s,#,#)", name, origin, unit_vector(w, curve->line.direction));
    }
    kw_step_id frame = kw_step_write_frame(w, &curve->conic.frame);
    double a = curve->conic.a, b = curve->conic.b;
    if (curve->kind == KW_CURVE_CIRCLE)
        return kw_step_add(w, "CIRCLE(%s,#,%l)", name, frame, a);
    if (curve->kind == KW_CURVE_PARABOLA)
        return kw_step_add(w, "PARABOLA(%s,#,%l)", name, frame, b * b / (4 * a));
    return kw_step_add(w, "%w(%s,#,%l,%l)",
                       curve->kind == KW_CURVE_ELLIPSE ? "ELLIPSE" : "HYPERBOLA", name, frame, a,
                       b);
}

kw_step_id kw_step_write_curve(kw_step_writer *w, const kw_curve *curve) {
    return curve->kind == KW_CURVE_SPLINE ? shared_spline(w, curve->spline)
                                          : whole_curve(w, curve, NULL);
}

static double file_parameter(const kw_step_writer *w, const kw_curve *curve, double t) {
    if (curve->kind == KW_CURVE_LINE)
        return kw_in_unit(w->target->unit, t * kw_length(curve->line.direction));
    if (curve->kind == KW_CURVE_PARABOLA)
        return 2 * curve->conic.a * t / curve->conic.b;
    return curve->kind != KW_CURVE_SPLINE && curve->period > 0
               ? kw_wrap(t, (kw_interval){0, KW_TURN}, t == curve->range.low ? KW_RIGHT : KW_LEFT)
               : t;
}

static kw_step_id composite_curve(kw_step_writer *w, const kw_curve *curve, const char *name) {
    size_t first = w->stack.count, count = curve->composite.count;
    for (size_t i = 0; i < count; i++) {
        kw_step_id member = kw_step_write_bounded_curve(w, curve->composite.members[i], NULL);
        kw_step_keep(
            w, &w->stack,
            kw_step_add(w, "COMPOSITE_CURVE_SEGMENT(%w,.T.,#)",
                        i + 1 < count || curve->period > 0 ? ".CONTINUOUS." : ".DISCONTINUOUS.",
                        member));
    }
    return kw_step_add(w, "COMPOSITE_CURVE(%s,%S,.U.)", name, first);
}

static kw_step_id trimmed_curve(kw_step_writer *w, const kw_curve *curve, const char *name) {
    kw_interval range = curve->range;
    kw_step_id basis = kw_step_write_curve(w, curve);
    kw_step_id start = kw_step_write_point(w, kw_curve_point(curve, range.low));
    kw_step_id end = kw_step_write_point(w, kw_curve_point(curve, range.high));
    return kw_step_add(
        w, "TRIMMED_CURVE(%s,#,(#,PARAMETER_VALUE(%r)),(#,PARAMETER_VALUE(%r)),.T.,.PARAMETER.)",
        name, basis, start, file_parameter(w, curve, range.low), end,
        file_parameter(w, curve, range.high));
}

kw_step_id kw_step_write_bounded_curve(kw_step_writer *w, const kw_curve *curve, const char *name) {
    if (curve->kind == KW_CURVE_COMPOSITE)
        return composite_curve(w, curve, name);
    kw_interval range = curve->range;
    if (curve->kind == KW_CURVE_SPLINE) {
        kw_interval domain = kw_axis_domain(curve->spline->axes);
        if (range.low == domain.low && range.high == domain.high)
            return whole_curve(w, curve, name);
    } else if (!isfinite(kw_width(range))) {
        return whole_curve(w, curve, name);
    } else if (curve->period > 0 && kw_width(range) >= curve->period * (1 - UNIT_LENGTH)) {
        kw_curve turn = *curve;
        turn.range = (kw_interval){0, KW_TURN};
        if (curve->kind == KW_CURVE_CIRCLE && range.low != 0)
            turn.conic.frame =
                kw_frame(curve->conic.frame.origin, curve->conic.frame.z,
                         kw_sub(kw_curve_point(curve, range.low), curve->conic.frame.origin));
        return trimmed_curve(w, &turn, name);
    }
    return trimmed_curve(w, curve, name);
}

kw_step_id kw_step_write_pcurve(kw_step_writer *w, const kw_curve *pcurve, kw_step_id surface) {
    if (!w->parameter_context)
        w->parameter_context = kw_step_add(
            w, "(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() "
               "REPRESENTATION_CONTEXT('',''))");
    kw_step_id curve = write_spline(w, pcurve->spline, NULL, true);
    return kw_step_add(
        w, "PCURVE('',#,#)", surface,
        kw_step_add(w, "DEFINITIONAL_REPRESENTATION('',(#),#)", curve, w->parameter_context));
}

/* The whole of a line or a conic could sweep the same points twice. */
static kw_step_id revolution(kw_step_writer *w, const kw_surface *surface) {
    const kw_curve *profile = surface->revolution.curve;
    kw_step_id curve;
    if (profile->kind == KW_CURVE_LINE) {
        kw_step_id start = kw_step_write_point(w, kw_curve_point(profile, profile->range.low));
        curve = kw_step_add(w,
                            "B_SPLINE_CURVE_WITH_KNOTS('',1,(#,#),.POLYLINE_FORM.,.F.,.F.,(2,2),(0."
                            ",1.),.UNSPECIFIED.)",
                            start,
                            kw_step_write_point(w, kw_curve_point(profile, profile->range.high)));
    } else if (profile->kind == KW_CURVE_SPLINE ||
               kw_is_whole_period(profile->range, profile->period)) {
        curve = kw_step_write_curve(w, profile);
    } else {
        curve = trimmed_curve(w, profile, NULL);
    }
    kw_step_id origin = kw_step_write_point(w, surface->revolution.frame.origin);
    kw_step_id axis = kw_step_add(w, "AXIS1_PLACEMENT('',#,#)", origin,
                                  direction(w, surface->revolution.frame.z));
    return kw_step_add(w, "SURFACE_OF_REVOLUTION('',#,#)", curve, axis);
}

static kw_step_id analytic_surface(kw_step_writer *w, const kw_surface *surface) {
    kw_step_id frame = kw_step_write_frame(w, &surface->analytic.frame);
    double radius = surface->analytic.radius, minor = surface->analytic.minor;
    switch (surface->kind) {
    case KW_SURFACE_PLANE:
        return kw_step_add(w, "PLANE('',#)", frame);
    case KW_SURFACE_CYLINDER:
        return kw_step_add(w, "CYLINDRICAL_SURFACE('',#,%l)", frame, radius);
    case KW_SURFACE_CONE:
        return kw_step_add(w, "CONICAL_SURFACE('',#,%l,%r)", frame, radius,
                           atan(surface->analytic.slope));
    case KW_SURFACE_SPHERE:
        return kw_step_add(w, "SPHERICAL_SURFACE('',#,%l)", frame, radius);
    default:
        return kw_step_add(w,
                           radius < minor ? "DEGENERATE_TOROIDAL_SURFACE('',#,%l,%l,.T.)"
                                          : "TOROIDAL_SURFACE('',#,%l,%l)",
                           frame, radius, minor);
    }
}

kw_step_id kw_step_write_surface(kw_step_writer *w, const kw_surface *surface) {
    if (surface->kind == KW_SURFACE_SPLINE)
        return shared_spline(w, surface->spline);
    kw_step_id id = *kw_step_entry(w, &w->written, &surface, sizeof surface);
    if (id)
        return id;
    if (surface->kind == KW_SURFACE_REVOLUTION) {
        id = revolution(w, surface);
    } else if (surface->kind == KW_SURFACE_EXTRUSION) {
        kw_step_id curve = kw_step_write_curve(w, surface->extrusion.curve);
        id = kw_step_add(w, "SURFACE_OF_LINEAR_EXTRUSION('',#,#)", curve,
                         unit_vector(w, surface->extrusion.direction));
    } else if (surface->kind == KW_SURFACE_OFFSET) {
        id = kw_step_add(w, "OFFSET_SURFACE('',#,%l,.F.)",
                         kw_step_write_surface(w, surface->offset.basis), surface->offset.distance);
    } else {
        id = analytic_surface(w, surface);
    }
    *kw_step_entry(w, &w->written, &surface, sizeof surface) = id;
    return id;
}
