/* Any stretch of any curve as plain curves end to end. */
#include "geom/restate/restater.h"
#include "geom/shape/iso.h"

#include <string.h>

/* A piece this share of its member or domain wide is left by rounding. */
static const double SLIVER = 1e-9;
/* A pcurve that strays no more than this share of its parameters' size is an iso-line. */
static const double ISO_SHARE = 1e-13;

static bool add(kw_restater *r, const kw_curve *curve, kw_interval range, bool reversed) {
    kw_curve *piece = curve ? kw_arena_copy(r->arena, curve, 1, sizeof *curve) : NULL;
    if (!piece)
        return false;
    piece->range = range;
    return KW_PUSH(&r->pieces, (kw_plain_piece){piece, reversed}) || kw_restater_out_of_memory(r);
}

const kw_curve *kw_restate_as_spline(kw_restater *r, const kw_curve *curve, kw_interval range,
                                     bool *same_parameters) {
    kw_box box = kw_box_empty();
    for (int i = 0; i <= 8; i++)
        box = kw_box_with(box, kw_curve_point(curve, kw_mix(range.low, range.high, i / 8.0)));
    kw_conversion made = {0};
    kw_status status = kw_curve_to_spline(curve, range, KW_KEEP_SHAPE,
                                          kw_fit_tolerance(kw_box_diagonal(box)), &made, &r->cause);
    const char *what = curve->kind == KW_CURVE_ON_SURFACE ? "a curve given only in parameters"
                       : curve->kind == KW_CURVE_OFFSET   ? "an offset curve"
                                                          : "a curve";
    kw_curve *result = kw_curve_spline(r->arena, kw_restater_adopt(r, status, &made, what));
    if (result)
        result->id = curve->id;
    *same_parameters = made.same_parameters;
    return result;
}

static bool add_as_spline(kw_restater *r, const kw_curve *curve, kw_interval range) {
    bool same_parameters;
    const kw_curve *spline = kw_restate_as_spline(r, curve, range, &same_parameters);
    return spline && kw_restate_pieces(r, spline, (kw_stretch){range.low, range.high});
}

/* A spline that has come apart at a knot is a piece on each side of it. */
static bool add_spline(kw_restater *r, const kw_curve *curve, kw_interval range) {
    kw_curve sound = *curve;
    sound.spline = kw_restate_spline(r, curve->spline, curve->id);
    if (!sound.spline)
        return false;
    const kw_axis *axis = sound.spline->axes;
    size_t degree = (size_t)axis->degree, count = sound.spline->counts[0];
    bool broken = false;
    for (size_t i = degree + 1; i < count && !r->form->broken_splines && !broken; i++)
        broken = axis->knots[i] == axis->knots[i + degree];
    if (!broken)
        return add(r, &sound, range, false);
    /* Too few points for a piece after the last break lie past the end of the domain. */
    for (size_t first = 0, end = degree + 1; end <= count; end++) {
        if (end < count && axis->knots[end] != axis->knots[end + degree])
            continue;
        kw_spline *part = kw_spline_alloc(r->arena, 1, &axis->degree, (size_t[]){end - first}, 3,
                                          sound.spline->weights != NULL);
        if (!part)
            return false;
        memcpy(kw_spline_knots(part, 0), axis->knots + first,
               part->axes->knot_count * sizeof(double));
        memcpy(part->points, sound.spline->points + 3 * first, 3 * (end - first) * sizeof(double));
        if (sound.spline->weights)
            memcpy(part->weights, sound.spline->weights + first, (end - first) * sizeof(double));
        kw_interval domain = kw_axis_domain(part->axes);
        kw_interval used = {kw_max(range.low, domain.low), kw_min(range.high, domain.high)};
        if (used.low < used.high && !add(r, kw_curve_spline(r->arena, part), used, false))
            return false;
        first = end;
        end += degree;
    }
    return true;
}

static bool add_cut_spline(kw_restater *r, const kw_curve *curve, kw_interval range) {
    for (double from = range.low; from < range.high;) {
        double cut = r->form->next_cut(r->form->context, curve->spline, curve->id, from);
        kw_interval piece = {from, kw_min(cut, range.high)};
        from = piece.high;
        if (kw_width(piece) <= SLIVER * kw_width(range))
            continue;
        bool same_parameters;
        const kw_curve *part = kw_width(piece) < kw_width(range)
                                   ? kw_restate_as_spline(r, curve, piece, &same_parameters)
                                   : curve;
        if (!part || !add_spline(r, part, piece))
            return false;
    }
    return true;
}

static bool add_members(kw_restater *r, const kw_curve *curve, kw_interval range) {
    kw_axis axis = kw_composite_axis(curve);
    const double *breaks = curve->composite.breaks;
    for (size_t i = kw_axis_span(&axis, range.low, KW_RIGHT);
         i < curve->composite.count && breaks[i] < range.high; i++) {
        const kw_curve *member = curve->composite.members[i];
        double slack = SLIVER * kw_width(member->range);
        double head = range.low - breaks[i], tail = breaks[i + 1] - range.high;
        kw_stretch used = {member->range.low + (head > slack ? head : 0),
                           member->range.high - (tail > slack ? tail : 0)};
        if (used.to - used.from > slack && !kw_restate_pieces(r, member, used))
            return false;
    }
    return true;
}

/* For curves that are defined on one period only. */
static bool add_across_seam(kw_restater *r, const kw_curve *curve, kw_interval range,
                            kw_interval domain,
                            bool (*add_part)(kw_restater *, const kw_curve *, kw_interval)) {
    double slack = SLIVER * kw_width(domain);
    if (curve->period > 0) {
        double shift = curve->period * floor((range.low + slack - domain.low) / curve->period);
        range = (kw_interval){range.low - shift, range.high - shift};
    }
    kw_interval first = {kw_clamp(range.low, domain), kw_clamp(range.high, domain)};
    if (first.low < first.high && !add_part(r, curve, first))
        return false;
    return curve->period == 0 || range.high <= domain.high + slack ||
           add_part(r, curve,
                    (kw_interval){domain.low, kw_clamp(range.high - curve->period, domain)});
}

/* The direction that a pcurve holds fixed while it runs one way in the other; -1 if none. */
static int fixed_direction(const kw_curve *pcurve, kw_interval range, kw_vec3 from, kw_vec3 to) {
    int fixed = fabs(to.x - from.x) > fabs(to.y - from.y);
    double slack = ISO_SHARE * (kw_length(from) + kw_length(to)), reached = -INFINITY;
    for (kw_ticks ticks = kw_curve_ticks(pcurve, range); kw_ticks_next(&ticks);) {
        kw_vec3 moved = kw_sub(kw_curve_point(pcurve, ticks.t), from);
        double along = kw_dot(moved, kw_unit(kw_sub(to, from)));
        if (!(fabs(fixed ? moved.y : moved.x) <= slack && along >= reached - slack))
            return -1;
        reached = along;
    }
    return fixed;
}

static bool add_on_surface(kw_restater *r, const kw_curve *curve, kw_interval range) {
    const kw_surface *surface = curve->on_surface.surface;
    const kw_curve *pcurve = curve->on_surface.pcurve;
    if (surface->kind == KW_SURFACE_PLANE) {
        const kw_curve *placed = kw_curve_transformed(r->arena, pcurve, &surface->analytic.frame);
        kw_vec3 middle = kw_curve_point(pcurve, (range.low + range.high) / 2);
        if (middle.z == 0)
            return placed && kw_restate_pieces(r, placed, (kw_stretch){range.low, range.high});
    }
    kw_vec3 from = kw_curve_point(pcurve, range.low), to = kw_curve_point(pcurve, range.high);
    int fixed = fixed_direction(pcurve, range, from, to);
    const kw_curve *iso =
        fixed < 0 ? NULL : kw_surface_iso(r->arena, surface, fixed, fixed ? from.y : from.x);
    if (iso)
        return kw_restate_pieces(r, iso,
                                 fixed ? (kw_stretch){from.x, to.x} : (kw_stretch){from.y, to.y});
    return !r->arena->failed && add_as_spline(r, curve, range);
}

static bool add_conic(kw_restater *r, const kw_curve *curve, kw_interval range) {
    kw_curve conic = *curve;
    kw_transform *frame = &conic.conic.frame;
    if (curve->kind == KW_CURVE_SECANT_HYPERBOLA) {
        conic.kind = KW_CURVE_HYPERBOLA;
        range = (kw_interval){asinh(tan(range.low)), asinh(tan(range.high))};
    }
    if (conic.conic.a == 0 || conic.conic.b == 0)
        return add_as_spline(r, &conic, range);
    if (conic.conic.a < 0)
        frame->x = kw_scale(-1, frame->x);
    if (conic.conic.b < 0)
        frame->y = kw_scale(-1, frame->y);
    if (conic.conic.a * conic.conic.b < 0)
        frame->z = kw_scale(-1, frame->z);
    conic.conic.a = fabs(conic.conic.a);
    conic.conic.b = fabs(conic.conic.b);
    if (conic.kind == KW_CURVE_ELLIPSE && conic.conic.a < conic.conic.b) {
        *frame = (kw_transform){frame->y, kw_scale(-1, frame->x), frame->z, frame->origin};
        conic.conic.a = fabs(curve->conic.b);
        conic.conic.b = fabs(curve->conic.a);
        range = (kw_interval){range.low - KW_PI / 2, range.high - KW_PI / 2};
    }
    if (conic.period > 0)
        range.high = kw_min(range.high, range.low + conic.period);
    return add(r, &conic, range, false);
}

static bool add_forward(kw_restater *r, const kw_curve *curve, kw_interval range) {
    switch (curve->kind) {
    case KW_CURVE_SPLINE:
        return add_across_seam(r, curve, range, kw_axis_domain(curve->spline->axes),
                               r->form->next_cut ? add_cut_spline : add_spline);
    case KW_CURVE_COMPOSITE:
        return add_across_seam(r, curve, range,
                               (kw_interval){curve->composite.breaks[0],
                                             curve->composite.breaks[curve->composite.count]},
                               add_members);
    case KW_CURVE_TRIMMED:
        return kw_restate_pieces(
            r, curve->trimmed.basis,
            (kw_stretch){curve->trimmed.start + curve->trimmed.rate * range.low,
                         curve->trimmed.start + curve->trimmed.rate * range.high});
    case KW_CURVE_ON_SURFACE:
        return add_on_surface(r, curve, range);
    case KW_CURVE_OFFSET:
    case KW_CURVE_TRANSFORMED:
        return add_as_spline(r, curve, range);
    default:
        if (curve->kind == KW_CURVE_LINE && kw_length(curve->line.direction) == 0)
            return true;
        if (!r->form->analytic_curves)
            return add_as_spline(r, curve, range);
        return curve->kind == KW_CURVE_LINE ? add(r, curve, range, false)
                                            : add_conic(r, curve, range);
    }
}

bool kw_restate_pieces(kw_restater *r, const kw_curve *curve, kw_stretch stretch) {
    if (!isfinite(stretch.to - stretch.from))
        return kw_restater_refuse(r, "has a curve with no end");
    size_t first = r->pieces.count;
    if (stretch.from != stretch.to && !add_forward(r, curve, kw_between(stretch.from, stretch.to)))
        return false;
    kw_plain_piece *pieces = r->pieces.items;
    for (size_t i = first, j = r->pieces.count; stretch.to < stretch.from && i < j; i++) {
        kw_plain_piece a = pieces[i], b = pieces[--j];
        pieces[i] = (kw_plain_piece){b.curve, !b.reversed};
        pieces[j] = (kw_plain_piece){a.curve, !a.reversed};
    }
    return true;
}

/* Negating knots, unlike mirroring them in the domain, is exact. */
const kw_curve *kw_plain_reversed(kw_arena *arena, const kw_curve *curve) {
    kw_curve *back = kw_arena_copy(arena, curve, 1, sizeof *curve);
    if (!back)
        return NULL;
    back->range = (kw_interval){-curve->range.high, -curve->range.low};
    if (curve->kind == KW_CURVE_LINE) {
        back->line.direction = kw_scale(-1, curve->line.direction);
    } else if (curve->kind != KW_CURVE_SPLINE) {
        back->conic.frame.y = kw_scale(-1, curve->conic.frame.y);
        back->conic.frame.z = kw_scale(-1, curve->conic.frame.z);
    } else {
        const kw_spline *from = curve->spline;
        kw_spline *to = kw_spline_clone(arena, from);
        if (!to)
            return NULL;
        for (size_t i = 0, j = from->axes->knot_count; j-- > 0; i++)
            kw_spline_knots(to, 0)[i] = -from->axes->knots[j];
        for (size_t i = 0, j = from->counts[0]; j-- > 0; i++) {
            kw_store3(to->points + 3 * i, kw_load3(from->points + 3 * j));
            if (from->weights)
                to->weights[i] = from->weights[j];
        }
        back->spline = to;
    }
    return back;
}

const kw_curve *kw_restate_path(kw_restater *r, const kw_curve *curve, kw_stretch stretch) {
    r->pieces.count = 0;
    if (!kw_restate_pieces(r, curve, stretch))
        return NULL;
    size_t count = r->pieces.count;
    if (count == 0)
        return kw_curve_polyline(
            r->arena,
            (kw_vec3[]){kw_curve_point(curve, stretch.from), kw_curve_point(curve, stretch.to)}, 2);
    const kw_curve **members = KW_NEW(r->arena, const kw_curve *, count);
    for (size_t i = 0; members && i < count; i++) {
        kw_plain_piece piece = r->pieces.items[i];
        members[i] = piece.reversed ? kw_plain_reversed(r->arena, piece.curve) : piece.curve;
    }
    if (!members || count == 1)
        return members ? members[0] : NULL;
    kw_curve *path = kw_curve_composite(r->arena, members, count);
    if (path)
        path->id = curve->id;
    return path;
}
