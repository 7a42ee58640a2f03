#include "analysis/knots/uses.h"

#include <string.h>

/* Composite curves can share members, and so spell out more of them than a file has room for. */
enum { MOST_VISITS = 1 << 20 };

typedef struct search {
    const kw_model *model;
    kw_uses *uses;
    const kw_part *part;
    bool single_spans, hidden;
    int visits;
} search;

bool kw_has_topology(const kw_model *model) {
    for (size_t p = 0; p < model->parts.count; p++)
        if (model->parts.items[p]->faces.count || model->parts.items[p]->wires.count)
            return true;
    return false;
}

static const kw_surface *basis_of(const kw_surface *surface) {
    while (surface->kind == KW_SURFACE_OFFSET || surface->kind == KW_SURFACE_TRANSFORMED)
        surface =
            surface->kind == KW_SURFACE_OFFSET ? surface->offset.basis : surface->transformed.basis;
    return surface;
}

const kw_surface *kw_spline_beneath(const kw_surface *surface) {
    surface = basis_of(surface);
    return surface->kind == KW_SURFACE_SPLINE ? surface : NULL;
}

static bool add_use(search *s, int64_t id, kw_use use) {
    const kw_entity *entity = kw_model_find_in(s->model, s->part->file, id);
    const kw_spline *own = entity && !entity->parametric ? entity->spline : NULL;
    if (!own || own->directions != use.spline->directions ||
        memcmp(own->counts, use.spline->counts, sizeof own->counts) != 0)
        return true;
    use.entity = (size_t)(entity - s->model->entities.items);
    use.part = s->part;
    use.hidden = s->hidden;
    return KW_PUSH(s->uses, use);
}

static bool is_wanted(const search *s, const kw_curve *curve) {
    return s->single_spans || curve->period > 0 ||
           curve->spline->counts[0] > (size_t)curve->spline->axes->degree + 1;
}

static bool use_curve(search *s, const kw_curve *curve, kw_interval range);

static bool use_members(search *s, const kw_curve *curve, kw_interval range) {
    kw_axis axis = kw_composite_axis(curve);
    size_t last = kw_axis_span(&axis, range.high, KW_LEFT);
    for (size_t i = kw_axis_span(&axis, range.low, KW_RIGHT); i <= last; i++) {
        const kw_curve *member = curve->composite.members[i];
        double shift = member->range.low - axis.knots[i];
        kw_interval own = {range.low > axis.knots[i] ? range.low + shift : member->range.low,
                           range.high < axis.knots[i + 1] ? range.high + shift
                                                          : member->range.high};
        if (own.low < own.high && !use_curve(s, member, own))
            return false;
    }
    return true;
}

static bool use_composite(search *s, const kw_curve *curve, kw_interval range) {
    double start = curve->composite.breaks[0], period = curve->period;
    if (!(period > 0))
        return use_members(s, curve, range);
    double shift = period * floor((range.low - start) / period);
    range = (kw_interval){range.low - shift, range.high - shift};
    return use_members(s, curve, range) &&
           (range.high <= start + period ||
            use_members(s, curve, (kw_interval){start, range.high - period}));
}

/* Readers keep the depth of this recursion within KW_MAX_SHAPE_DEPTH. */
static bool use_curve(search *s, const kw_curve *curve, kw_interval range) {
    if (++s->visits > MOST_VISITS)
        return true;
    switch (curve->kind) {
    case KW_CURVE_SPLINE:
        return !is_wanted(s, curve) ||
               add_use(s, curve->id, (kw_use){.spline = curve->spline, .range = range});
    case KW_CURVE_TRIMMED:
        return use_curve(s, curve->trimmed.basis,
                         kw_between(curve->trimmed.start + curve->trimmed.rate * range.low,
                                    curve->trimmed.start + curve->trimmed.rate * range.high));
    case KW_CURVE_COMPOSITE:
        return use_composite(s, curve, range);
    case KW_CURVE_OFFSET:
        return use_curve(s, curve->offset.basis, range);
    case KW_CURVE_TRANSFORMED:
        return use_curve(s, curve->transformed.basis, range);
    default:
        return true;
    }
}

/* Saves finding the range in which a line or a circle is used. */
static bool may_hold_wanted(const search *s, const kw_curve *curve) {
    while (curve->kind == KW_CURVE_TRIMMED)
        curve = curve->trimmed.basis;
    if (curve->kind == KW_CURVE_SPLINE)
        return is_wanted(s, curve);
    return curve->kind == KW_CURVE_COMPOSITE || curve->kind == KW_CURVE_OFFSET ||
           curve->kind == KW_CURVE_TRANSFORMED;
}

static bool use_edge(search *s, const kw_edge *edge) {
    if (!edge || !edge->curve || !may_hold_wanted(s, edge->curve))
        return true;
    if (edge->curve->kind == KW_CURVE_SPLINE)
        return add_use(s, edge->curve->id, (kw_use){.spline = edge->curve->spline, .edge = edge});
    kw_stretch stretch = kw_edge_stretch(edge);
    s->visits = 0;
    return use_curve(s, edge->curve, kw_between(stretch.from, stretch.to));
}

static bool use_swept_curves(search *s, kw_domains *domains, size_t index) {
    const kw_surface *surface = basis_of(s->part->faces.items[index].surface);
    bool ruled = surface->kind == KW_SURFACE_RULED, turned = surface->kind == KW_SURFACE_REVOLUTION;
    if (!ruled && !turned && surface->kind != KW_SURFACE_EXTRUSION)
        return true;
    for (int r = 0; r <= ruled; r++) {
        const kw_curve *curve = ruled    ? surface->ruled.rails[r]
                                : turned ? surface->revolution.curve
                                         : surface->extrusion.curve;
        if (!may_hold_wanted(s, curve))
            continue;
        const kw_face_domain *found = kw_domains_get(domains, s->part, index);
        if (!found)
            return false;
        kw_interval range = found->failure ? surface->range[turned] : found->domain.bounds[turned];
        if (ruled)
            range = (kw_interval){kw_mix(curve->range.low, curve->range.high, range.low),
                                  kw_mix(curve->range.low, curve->range.high, range.high)};
        s->visits = 0;
        if (!use_curve(s, curve, range))
            return false;
    }
    return true;
}

static bool use_face(search *s, kw_domains *domains, size_t index) {
    const kw_face *face = &s->part->faces.items[index];
    const kw_surface *beneath = kw_spline_beneath(face->surface);
    s->hidden = face->label.hidden;
    if (beneath ? !add_use(s, beneath->id, (kw_use){.spline = beneath->spline, .face = face})
                : !use_swept_curves(s, domains, index))
        return false;
    for (size_t l = 0; l < face->loop_count; l++)
        for (size_t c = 0; c < face->loops[l].coedge_count; c++)
            if (!use_edge(s, face->loops[l].coedges[c].edge))
                return false;
    return true;
}

/* A counting sort, which keeps each entity's uses in the order that they were found. */
static bool sort_by_entity(kw_uses *uses, size_t entity_count) {
    if (uses->count < 2)
        return true;
    uint32_t *starts = calloc(entity_count + 1, sizeof *starts);
    kw_use *sorted =
        starts && uses->count <= UINT32_MAX ? calloc(uses->count, sizeof *sorted) : NULL;
    if (sorted) {
        for (size_t i = 0; i < uses->count; i++)
            starts[uses->items[i].entity + 1]++;
        for (size_t e = 0; e < entity_count; e++)
            starts[e + 1] += starts[e];
        for (size_t i = 0; i < uses->count; i++)
            sorted[starts[uses->items[i].entity]++] = uses->items[i];
        free(uses->items);
        *uses = (kw_uses){sorted, uses->count, uses->count};
    }
    free(starts);
    return sorted != NULL;
}

bool kw_find_uses(const kw_model *model, kw_domains *domains, bool single_spans, kw_uses *uses) {
    search s = {.model = model, .uses = uses, .single_spans = single_spans};
    for (size_t p = 0; p < model->parts.count; p++) {
        s.part = model->parts.items[p];
        for (size_t i = 0; i < s.part->faces.count; i++)
            if (!use_face(&s, domains, i))
                return false;
        for (size_t i = 0; i < s.part->wires.count; i++) {
            const kw_wire *wire = &s.part->wires.items[i];
            s.hidden = wire->label.hidden;
            s.visits = 0;
            if (!use_curve(&s, wire->curve, wire->curve->range))
                return false;
        }
    }
    return sort_by_entity(uses, model->entities.count);
}

bool kw_uses_are_hidden(const kw_entity *entity, const kw_use *uses, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!uses[i].hidden)
            return false;
    return count > 0 || entity->hidden;
}
