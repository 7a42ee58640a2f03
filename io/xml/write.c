/* The format holds whole splines and nothing else, so assemblies are flattened, analytic geometry
 * is converted, and a face is lost unless its boundary is a rectangle in its parameters. */
#include "io/xml/xml.h"

#include <knotwise/edit.h>

#include "geom/base/lookup.h"
#include "geom/model/volume.h"
#include "geom/shape/to_spline.h"
#include "geom/trim/domain.h"
#include "io/xml/geometry.h"
#include "io/xml/interfaces.h"

#include <inttypes.h>

/* In millimetres, for geometry that no spline equals, such as an offset. */
static const double FIT_TOLERANCE = 1e-6;
/* A share of a face's extent in a parameter: how near to a side its boundary must run. */
static const double ON_SIDE = 1e-7;

typedef struct writer {
    const kw_target *target;
    const kw_model *model;
    kw_transform transform;                        /* of the part that is being written */
    kw_xml_patches patches[KW_MAX_DIRECTIONS + 1]; /* by number of directions */
    int dimensions[KW_MAX_DIRECTIONS + 1];         /* of those patches, or -1 if they differ */
    kw_lookup ids;
    int64_t next_id;
} writer;

static void put_numbers(kw_output *out, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        kw_put(out, i ? " " : "");
        kw_put_real(out, numbers[i]);
    }
}

static void put_basis(kw_output *out, const kw_spline *spline) {
    bool tensor = spline->directions > 1;
    if (spline->weights)
        kw_put_format(out, "  <Basis type=\"%s\">\n",
                      kw_xml_type_of(spline->directions, true)->basis);
    if (tensor)
        kw_put_format(out, "  <Basis type=\"%s\">\n",
                      kw_xml_type_of(spline->directions, false)->basis);
    for (int d = 0; d < spline->directions; d++) {
        kw_put(out, "   <Basis type=\"BSplineBasis\"");
        if (tensor)
            kw_put_format(out, " index=\"%d\"", d);
        kw_put_format(out, ">\n    <KnotVector degree=\"%d\">", spline->axes[d].degree);
        put_numbers(out, spline->axes[d].knots, spline->axes[d].knot_count);
        kw_put(out, "</KnotVector>\n   </Basis>\n");
    }
    if (tensor)
        kw_put(out, "  </Basis>\n");
    if (spline->weights) {
        kw_put(out, "  <weights>");
        put_numbers(out, spline->weights, kw_spline_point_count(spline));
        kw_put(out, "</weights>\n  </Basis>\n");
    }
}

static void put_geometry(const writer *w, const kw_spline *spline, int64_t id, int dimension) {
    kw_output *out = w->target->out;
    kw_put_format(out, " <Geometry type=\"%s\" id=\"%" PRId64 "\">\n",
                  kw_xml_type_of(spline->directions, spline->weights)->name, id);
    put_basis(out, spline);
    kw_put_format(out, "  <coefs geoDim=\"%d\">\n", dimension);
    for (size_t i = 0; i < kw_spline_point_count(spline); i++)
        for (int k = 0; k < dimension; k++) {
            double value = spline->points[i * (size_t)spline->dimension + (size_t)k];
            kw_put_real(out, kw_in_unit(w->target->unit, value));
            kw_put_char(out, k + 1 < dimension ? ' ' : '\n');
        }
    kw_put(out, "  </coefs>\n </Geometry>\n");
}

/* An XML model keeps its ids. Others count from 0, as G+Smo's programs expect. */
static int64_t take_id(writer *w, int64_t wanted) {
    int64_t id = w->model->facts.format == KW_FORMAT_XML && wanted >= 0 ? wanted : w->next_id;
    size_t *taken;
    while ((taken = kw_lookup_at(&w->ids, &id, sizeof id)) && *taken)
        id = w->next_id++;
    if (taken)
        *taken = 1;
    else
        kw_output_fail(w->target->out, KW_ERROR_MEMORY, "out of memory");
    return id;
}

/* Points that were padded go back to their own dimension, unless they have left it since. */
static int dimension_of(const writer *w, const kw_spline *spline, int64_t id) {
    const kw_entity *entity = kw_model_find(w->model, id);
    int dimension = entity && entity->padded_from ? entity->padded_from : spline->dimension;
    for (size_t i = 0; dimension < spline->dimension && i < kw_spline_point_count(spline); i++)
        for (int k = dimension; k < spline->dimension; k++)
            if (spline->points[i * (size_t)spline->dimension + (size_t)k] != 0)
                return spline->dimension;
    return dimension;
}

static void write_patch(writer *w, const kw_spline *spline, int64_t source) {
    kw_error fault;
    bool moves = !kw_is_identity(&w->transform);
    kw_spline *moved = moves ? kw_spline_transform(spline, &w->transform, &fault) : NULL;
    if (moves && !moved) {
        kw_output_fail(w->target->out, fault.status, "%s", fault.message);
        return;
    }
    spline = moves ? moved : spline;
    int64_t id = take_id(w, source);
    int dimension = dimension_of(w, spline, source), *shared = &w->dimensions[spline->directions];
    put_geometry(w, spline, id, dimension);
    *shared = *shared == 0 || *shared == dimension ? dimension : -1;
    if (spline->directions > 1 && !kw_xml_patches_add(&w->patches[spline->directions], id, spline))
        kw_output_fail(w->target->out, KW_ERROR_MEMORY, "out of memory");
    kw_spline_free(moved);
}

static void write_converted(writer *w, const char *noun, int64_t id, const kw_conversion *made,
                            const kw_error *fault) {
    kw_changes *changes = w->target->changes;
    if (fault->status == KW_ERROR_MEMORY) {
        kw_output_fail(w->target->out, KW_ERROR_MEMORY, "out of memory");
    } else if (fault->status != KW_OK) {
        kw_changes_lose(changes, id, "%s %" PRId64 " has no spline form: %s", noun, id,
                        fault->message);
    } else {
        if (made->deviation > 0)
            kw_changes_approximate(changes, id, made->deviation,
                                   "%s %" PRId64 " was fitted with a spline", noun, id);
        else
            kw_changes_tally(changes, KW_CHANGE_RESTATED, 1,
                             "curves and surfaces as equal splines");
        write_patch(w, made->spline, id);
        kw_spline_free(made->spline);
    }
}

static bool is_domain(const kw_spline *spline, int direction, kw_interval range) {
    kw_interval domain = kw_axis_domain(&spline->axes[direction]);
    return range.low == domain.low && range.high == domain.high;
}

static void write_curve(writer *w, const kw_curve *curve) {
    if (curve->kind == KW_CURVE_SPLINE && is_domain(curve->spline, 0, curve->range)) {
        write_patch(w, curve->spline, curve->id);
        return;
    }
    kw_conversion made = {0};
    kw_error fault = {0};
    kw_curve_to_spline(curve, curve->range, KW_KEEP_SHAPE, FIT_TOLERANCE, &made, &fault);
    write_converted(w, "curve", curve->id, &made, &fault);
}

/* The sides of the bounds that a place lies on, a bit for each. */
static int sides_at(const kw_interval *bounds, kw_uv uv) {
    int sides = 0;
    for (int d = 0; d < 2; d++) {
        double reach = ON_SIDE * kw_width(bounds[d]);
        sides |= (fabs(uv.at[d] - bounds[d].low) <= reach) << 2 * d;
        sides |= (fabs(uv.at[d] - bounds[d].high) <= reach) << (2 * d + 1);
    }
    return sides;
}

static bool is_rectangle(const kw_domain *domain) {
    if (domain->ring_count != 1)
        return false;
    for (size_t i = 0; i < domain->rings->trim_count; i++) {
        const kw_trim *trim = &domain->rings->trims[i];
        for (const kw_trim_node *n = trim->nodes + 1; n < trim->nodes + trim->node_count; n++) {
            kw_uv between = kw_trim_uv(domain, trim, kw_mix(n[-1].t, n->t, 0.4), NULL);
            if (!(sides_at(domain->bounds, n[-1].uv) & sides_at(domain->bounds, between) &
                  sides_at(domain->bounds, n->uv)))
                return false;
        }
    }
    return true;
}

/* Narrows the surface's ranges to the face. False if there is nothing to write. */
static bool find_ranges(writer *w, const kw_face *face, kw_interval *ranges) {
    kw_arena arena = {0};
    kw_domain domain;
    kw_error fault;
    kw_status status = kw_domain_build(&arena, face, &domain, &fault);
    if (status == KW_ERROR_MEMORY)
        kw_output_fail(w->target->out, status, "out of memory");
    else if (status != KW_OK)
        kw_changes_lose(w->target->changes, face->id, "face %" PRId64 " %s", face->id,
                        fault.message);
    else if (!is_rectangle(&domain))
        kw_changes_lose(w->target->changes, face->id,
                        "face %" PRId64 " is trimmed, and G+Smo XML holds only whole patches",
                        face->id);
    for (int d = 0; status == KW_OK && d < 2; d++) {
        kw_interval bounds = domain.bounds[d];
        double reach = ON_SIDE * kw_width(bounds),
               slack = face->surface->period[d] > 0 ? INFINITY : 0;
        if (fabs(bounds.low - ranges[d].low) > reach && bounds.low > ranges[d].low - slack)
            ranges[d].low = bounds.low;
        if (fabs(bounds.high - ranges[d].high) > reach && bounds.high < ranges[d].high + slack)
            ranges[d].high = bounds.high;
    }
    kw_arena_free(&arena);
    return status == KW_OK;
}

static void write_face(writer *w, const kw_face *face) {
    const kw_surface *surface = face->surface;
    kw_interval ranges[] = {surface->range[0], surface->range[1]};
    if (face->loop_count > 0 && !find_ranges(w, face, ranges))
        return;
    kw_changes_tally(w->target->changes, KW_CHANGE_DROPPED, face->reversed,
                     "reversed normals of faces, which G+Smo XML cannot mark");
    if (surface->kind == KW_SURFACE_SPLINE && is_domain(surface->spline, 0, ranges[0]) &&
        is_domain(surface->spline, 1, ranges[1])) {
        write_patch(w, surface->spline, face->id);
        return;
    }
    kw_conversion made = {0};
    kw_error fault = {0};
    kw_surface_to_spline(surface, ranges, KW_KEEP_SHAPE, FIT_TOLERANCE, &made, &fault);
    write_converted(w, "face", face->id, &made, &fault);
}

static bool has_label(kw_label label) {
    return label.name || label.coloured || label.hidden || label.level;
}

/* The first of the faces that stand for a volume, if there is that volume. */
static size_t first_side(const kw_part *part, size_t volume) {
    if (volume >= part->volumes.count)
        return SIZE_MAX;
    const kw_solid *solid = &part->solids.items[part->volumes.items[volume].solid];
    return part->shells.items[solid->first_shell].first_face;
}

static bool write_part(void *context, const kw_placement *placement) {
    writer *w = context;
    const kw_part *part = placement->part;
    kw_changes *changes = w->target->changes;
    size_t labels = has_label(part->label);
    w->transform = placement->transform;
    for (size_t i = 0; i < part->volumes.count; i++)
        write_patch(w, part->volumes.items[i].spline, part->volumes.items[i].id);
    for (size_t i = 0, next_volume = 0; i < part->faces.count; i++) {
        labels += has_label(part->faces.items[i].label);
        if (i == first_side(part, next_volume)) {
            i += KW_VOLUME_SIDES - 1;
            next_volume++;
        } else {
            write_face(w, &part->faces.items[i]);
        }
    }
    for (size_t i = 0; i < part->wires.count; i++) {
        labels += has_label(part->wires.items[i].label);
        write_curve(w, part->wires.items[i].curve);
    }
    for (size_t i = 0; i < part->points.count; i++)
        kw_changes_lose(changes, part->points.items[i].id,
                        "point %" PRId64 " has no place in G+Smo XML", part->points.items[i].id);
    kw_changes_tally(changes, KW_CHANGE_RESTATED, placement->instance != NULL,
                     "instances as copies of their parts");
    kw_changes_tally(changes, KW_CHANGE_DROPPED, part->solids.count - part->volumes.count,
                     "solids, of which G+Smo XML holds only the faces");
    kw_changes_tally(changes, KW_CHANGE_DROPPED, labels,
                     "names, colours, levels and hidden marks, which G+Smo XML cannot hold");
    return !kw_output_failed(w->target->out);
}

/* Splines that are no shape are in no part. */
static void write_functions(writer *w) {
    for (size_t i = 0; i < w->model->entities.count; i++) {
        const kw_entity *entity = &w->model->entities.items[i];
        const kw_spline *spline = entity->spline;
        int dimension = spline ? dimension_of(w, spline, entity->id) : 0;
        if (spline && (dimension > 3 || dimension < spline->directions))
            put_geometry(w, spline, take_id(w, entity->id), dimension);
    }
}

void kw_xml_write(const kw_target *target, const kw_model *model) {
    writer w = {.target = target, .model = model};
    kw_put(target->out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml>\n");
    kw_part_walk(kw_model_root(model), write_part, &w);
    write_functions(&w);
    for (int directions = 2; directions <= KW_MAX_DIRECTIONS; directions++) {
        if (w.dimensions[directions] > 0)
            kw_xml_put_multipatch(target->out, &w.patches[directions], take_id(&w, -1));
        free(w.patches[directions].sides.items);
    }
    kw_put(target->out, "</xml>\n");
    kw_lookup_free(&w.ids);
}
