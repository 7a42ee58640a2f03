#include "io/cad/products.h"

#include "geom/base/lookup.h"
#include "geom/shape/project.h"
#include "io/input/path.h"
#include "io/input/text.h"

#include <inttypes.h>

/* Copies of parts, beyond one of each. */
enum { MAX_COPIES = 100000 };
/* A scale this near 1 is the rounding of a printed matrix. */
static const double UNIT_SCALE = 1e-5;
/* What rounding a scale to twelve digits leaves. */
static const double EXACT_SCALE = 1e-11;
/* Axes this near to a frame's are written as they are. */
static const double EXACT_FRAME = 1e-14;
/* In millimetres; what files commonly state for exact geometry. */
static const double LEAST_TOLERANCE = 1e-6;

/* What tells one product from another; it has no padding. */
typedef struct variant {
    const kw_part *part;
    kw_transform shape;
    float colour[3]; /* negative if it inherits none */
    int32_t hidden;
} variant;

typedef struct maker {
    const kw_target *target;
    const kw_model *model;
    const kw_product_sink *sink;
    kw_lookup known;
    KW_LIST(double) reaches; /* how far each product extends from its origin */
    bool any_geometry;
} maker;

static double axes_apart(const kw_transform *a, const kw_transform *b) {
    return sqrt(kw_distance_squared(a->x, b->x) + kw_distance_squared(a->y, b->y) +
                kw_distance_squared(a->z, b->z));
}

/* Splits a transform into a shape, which acts first, and a frame. Returns what the two miss it by,
 * for each millimetre from the origin. */
static double split(const kw_transform *whole, kw_transform *shape, kw_transform *frame) {
    double scale = kw_uniform_scale(whole), hand = kw_determinant(whole) < 0 ? -1 : 1;
    if (scale == 0) {
        *shape = (kw_transform){whole->x, whole->y, whole->z, {0, 0, 0}};
        *frame = kw_identity();
        frame->origin = whole->origin;
        return 0;
    }
    /* Twelve digits, so that one scale under different rotations is one product. */
    double digits = pow(10, 12 - ceil(log10(scale)));
    *shape = kw_scaling(fabs(scale - 1) <= UNIT_SCALE ? 1 : round(scale * digits) / digits);
    shape->z.z *= hand;
    *frame = kw_frame(whole->origin, kw_scale(hand, whole->z), whole->x);
    if (kw_is_identity(shape) && axes_apart(frame, whole) <= EXACT_FRAME)
        *frame = *whole;
    kw_transform again = kw_compose(frame, shape);
    return axes_apart(&again, whole) / scale;
}

static void measure_edge(const kw_face *face, const kw_coedge *coedge, double *gap, double *reach) {
    const kw_edge *edge = coedge->edge;
    kw_interval range = edge->curve->range;
    kw_vec3 middle = kw_curve_point(edge->curve, (range.low + range.high) / 2);
    *gap = kw_max(kw_distance(edge->start->point, kw_curve_point(edge->curve, range.low)), *gap);
    *gap = kw_max(kw_distance(edge->end->point, kw_curve_point(edge->curve, range.high)), *gap);
    *reach = kw_max(kw_max(kw_length(edge->start->point), kw_length(middle)), *reach);
    const kw_curve *pcurve = coedge->pcurve;
    kw_vec3 uv = {0, 0, 0};
    if (pcurve)
        uv = kw_curve_point(pcurve, (pcurve->range.low + pcurve->range.high) / 2);
    if (pcurve || kw_surface_is_analytic(face->surface))
        *gap = kw_max((pcurve ? kw_surface_foot_near(face->surface, middle, kw_uv_of(uv.x, uv.y))
                              : kw_surface_foot_of(face->surface, middle, 0))
                          .distance,
                      *gap);
}

static void measure_part(const kw_part *part, double *gap, double *reach) {
    for (size_t f = 0; f < part->faces.count; f++) {
        const kw_face *face = &part->faces.items[f];
        for (size_t l = 0; l < face->loop_count; l++)
            for (size_t i = 0; i < face->loops[l].coedge_count; i++)
                measure_edge(face, &face->loops[l].coedges[i], gap, reach);
        const kw_interval *range = face->surface->range;
        for (int i = 0; i < 4 && face->loop_count == 0; i++) {
            kw_uv corner = kw_uv_of(i & 1 ? range[0].high : range[0].low,
                                    i & 2 ? range[1].high : range[1].low);
            *reach = kw_max(kw_length(kw_surface_point(face->surface, corner)), *reach);
        }
    }
    for (size_t i = 0; i < part->wires.count; i++) {
        const kw_curve *curve = part->wires.items[i].curve;
        if (isfinite(kw_width(curve->range)))
            *reach = kw_max(kw_max(kw_length(kw_curve_point(curve, curve->range.low)),
                                   kw_length(kw_curve_point(curve, curve->range.high))),
                            *reach);
    }
    for (size_t i = 0; i < part->points.count; i++)
        *reach = kw_max(kw_length(part->points.items[i].point), *reach);
}

static bool out_of_memory(const maker *m) {
    kw_output_fail(m->target->out, KW_ERROR_MEMORY, "out of memory");
    return false;
}

static kw_label label_of(const variant *v) {
    kw_label above = {.coloured = v->colour[0] >= 0, .hidden = v->hidden};
    memcpy(above.colour, v->colour, sizeof above.colour);
    return kw_label_within(v->part->label, &above);
}

/* A top part with no name is called after its file. */
static const char *name_of(const maker *m, kw_model *holder, const kw_part *part, bool top) {
    if (part->label.name && *part->label.name)
        return part->label.name;
    const char *stem = kw_file_name(m->model->facts.file);
    const char *dot = strrchr(stem, '.');
    const char *name = top && dot && dot > stem
                           ? kw_text_to_utf8(&holder->arena, stem, (size_t)(dot - stem))
                           : NULL;
    return name ? name : "Part";
}

static bool write_product(maker *m, const variant *v, kw_product *product, double reach) {
    kw_model *holder = kw_model_create("", m->model->facts.format);
    kw_part *part = holder ? kw_model_root(holder) : NULL;
    bool ok = part &&
              kw_restate_part(holder, part, v->part, &v->shape, &m->sink->form, m->target->changes);
    if (ok) {
        double gap = 0;
        measure_part(part, &gap, &reach);
        part->label = label_of(v);
        product->index = m->reaches.count;
        product->name = name_of(m, holder, part, product->top);
        product->holder = holder;
        product->part = part;
        product->tolerance = LEAST_TOLERANCE;
        if (gap > LEAST_TOLERANCE && isfinite(gap))
            product->tolerance = 1 / pow(10, floor(-log10(gap)));
        m->any_geometry |= part->faces.count || part->wires.count || part->points.count;
        m->sink->write(m->sink->context, product);
        ok = !holder->arena.failed && KW_PUSH(&m->reaches, reach);
    }
    kw_changes_tally(m->target->changes, KW_CHANGE_DROPPED, v->part->volumes.count,
                     "the insides of spline volumes, which are written as solids");
    kw_changes_tally(m->target->changes, KW_CHANGE_RESTATED, !kw_is_identity(&v->shape),
                     "parts placed scaled or mirrored, as parts of that shape");
    kw_model_free(holder);
    return ok || out_of_memory(m);
}

static bool product_for(maker *m, const variant *v, bool top, size_t *index);

static bool add_component(maker *m, const variant *parent, kw_component *component, double *reach) {
    const kw_instance *instance = component->instance;
    kw_label above = label_of(parent), label = kw_label_within(instance->label, &above);
    variant child = {.part = instance->part, .colour = {-1, -1, -1}};
    child.hidden = m->sink->plain_instances && label.hidden;
    if (m->sink->plain_instances && label.coloured && !instance->part->label.coloured)
        memcpy(child.colour, label.colour, sizeof child.colour);
    kw_transform whole = kw_compose(&parent->shape, &instance->transform);
    double skew = split(&whole, &child.shape, &component->frame);
    if (!product_for(m, &child, false, &component->product))
        return false;
    double extent = m->reaches.items[component->product];
    *reach = kw_max(*reach, extent + kw_length(whole.origin));
    if (skew > EXACT_SCALE && skew * extent > KW_ROUNDING_MOVE)
        kw_changes_approximate(m->target->changes, instance->id, skew * extent,
                               "instance %" PRId64 " has axes that were made square", instance->id);
    return true;
}

static bool product_for(maker *m, const variant *v, bool top, size_t *index) {
    size_t *known = kw_lookup_at(&m->known, v, sizeof *v);
    if (known && *known) {
        *index = *known - 1;
        return true;
    }
    if (m->known.count > m->model->parts.count + MAX_COPIES)
        kw_output_fail(
            m->target->out, KW_ERROR_LIMIT,
            "%s: the assembly passes the limit of %d scaled, mirrored or recoloured parts",
            m->target->name, MAX_COPIES);
    size_t count = v->part->instances.count;
    kw_component *components = calloc(count + 1, sizeof *components);
    bool ok = ((known && components) || out_of_memory(m)) && !kw_output_failed(m->target->out);
    double reach = 0;
    for (size_t i = 0; ok && i < count; i++) {
        components[i].instance = &v->part->instances.items[i];
        ok = add_component(m, v, &components[i], &reach);
    }
    kw_product product = {.top = top, .components = components, .component_count = count};
    ok = ok && write_product(m, v, &product, reach);
    free(components);
    known = ok ? kw_lookup_at(&m->known, v, sizeof *v) : NULL;
    if (known)
        *known = product.index + 1;
    *index = product.index;
    return known || (ok && out_of_memory(m));
}

/* A root that only holds the file's one top part is the reader's own addition. */
static const kw_part *top_of(const kw_model *model) {
    const kw_part *root = kw_model_root(model);
    const kw_instance *only = root->instances.count == 1 ? root->instances.items : NULL;
    bool wraps = only && root->id < 0 && only->id < 0 && kw_is_identity(&only->transform) &&
                 !only->label.hidden && !only->label.coloured && !root->faces.count &&
                 !root->wires.count && !root->points.count;
    return wraps ? only->part : root;
}

void kw_write_products(const kw_target *target, const kw_model *model,
                       const kw_product_sink *sink) {
    for (size_t i = 0; i < model->entities.count; i++) {
        const kw_entity *entity = &model->entities.items[i];
        if (entity->spline && entity->spline->dimension > 3)
            kw_changes_lose(target->changes, entity->id,
                            "spline %" PRId64 " has points of %d dimensions", entity->id,
                            entity->spline->dimension);
    }
    maker m = {.target = target, .model = model, .sink = sink};
    variant top = {.part = top_of(model), .shape = kw_identity(), .colour = {-1, -1, -1}};
    size_t index;
    if (product_for(&m, &top, true, &index) && !m.any_geometry)
        kw_output_fail(target->out, KW_ERROR_GEOMETRY,
                       "%s: not written, as %s has no geometry that can be written", target->name,
                       model->facts.file);
    kw_lookup_free(&m.known);
    free(m.reaches.items);
}
