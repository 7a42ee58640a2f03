/* The tight box of the placed model. A turned part's own box only bounds its reach, so the part is
 * searched again, but only in directions in which it might stick out furthest. */
#include "analysis/measure/assembly.h"
#include "analysis/measure/face.h"
#include "geom/base/lookup.h"
#include "geom/shape/project.h"

typedef struct boxer {
    kw_measures *measures;
    kw_domains *domains;
    bool of_faces; /* else of the wires and points */
    bool exact;    /* the first pass only finds how far the model surely reaches */
    kw_reaches model;
    kw_lookup places; /* in `reaches`, from 1, by part and direction */
    KW_LIST(double) reaches;
} boxer;

/* How far a thing reaches, given its tight box: at least to the worst corner of the best side. */
static kw_interval reach_of_box(kw_box box, kw_vec3 direction) {
    kw_interval x = kw_between(direction.x * box.low.x, direction.x * box.high.x);
    kw_interval y = kw_between(direction.y * box.low.y, direction.y * box.high.y);
    kw_interval z = kw_between(direction.z * box.low.z, direction.z * box.high.z);
    return (kw_interval){
        kw_max(x.high + y.low + z.low, kw_max(x.low + y.high + z.low, x.low + y.low + z.high)),
        x.high + y.high + z.high};
}

static void reach_wires(kw_reaches *reaches, const kw_part *part) {
    for (size_t i = 0; i < part->wires.count; i++)
        kw_reach_curve(reaches, part->wires.items[i].curve);
    for (size_t i = 0; i < part->points.count; i++)
        kw_reach_point(reaches, part->points.items[i].point);
}

static bool reach_faces(const boxer *b, kw_reaches *reach, const kw_part *part) {
    const kw_face_measures *faces = b->measures->own[part->index].faces;
    for (size_t f = 0; f < part->faces.count; f++)
        if (!faces[f].failure)
            reach->values[0] =
                kw_max(reach_of_box(faces[f].box, reach->directions[0]).low, reach->values[0]);
    for (size_t f = 0; f < part->faces.count; f++) {
        if (faces[f].failure ||
            reach_of_box(faces[f].box, reach->directions[0]).high <= reach->values[0])
            continue;
        const kw_face_domain *built = kw_domains_get(b->domains, part, f);
        if (!built || kw_reach_face(reach, &built->domain) == KW_ERROR_MEMORY)
            return false;
    }
    return true;
}

static bool reach_of_part(boxer *b, const kw_part *part, kw_vec3 direction, double *value) {
    struct {
        size_t part;
        kw_vec3 direction;
    } key = {part->index, direction};
    size_t *place = kw_lookup_at(&b->places, &key, sizeof key);
    if (!place)
        return false;
    if (!*place) {
        kw_reaches reach = {1, {direction}, {-INFINITY}};
        if (!b->of_faces)
            reach_wires(&reach, part);
        if ((b->of_faces && !reach_faces(b, &reach, part)) ||
            !KW_PUSH(&b->reaches, reach.values[0]))
            return false;
        *place = b->reaches.count;
    }
    *value = b->reaches.items[*place - 1];
    return true;
}

static bool add_placement(void *context, const kw_placement *placement) {
    boxer *b = context;
    kw_box box = b->measures->own[placement->part->index].box;
    const kw_transform *by = &placement->transform;
    for (int k = 0; k < b->model.count && !kw_box_is_empty(box); k++) {
        kw_vec3 axis = b->model.directions[k];
        kw_vec3 direction = {kw_dot(axis, by->x), kw_dot(axis, by->y), kw_dot(axis, by->z)};
        kw_interval reach = reach_of_box(box, direction);
        double shift = kw_dot(axis, by->origin), value = reach.low;
        double rounding = kw_foot_rounding(box.low) + kw_foot_rounding(box.high);
        if (b->exact && reach.high + shift > b->model.values[k] + rounding &&
            !reach_of_part(b, placement->part, direction, &value))
            return false;
        b->model.values[k] = kw_max(value + shift, b->model.values[k]);
    }
    return true;
}

bool kw_box_placements(kw_measures *measures, kw_domains *domains) {
    const kw_model *model = measures->model;
    boxer b = {measures, domains, model->facts.faces > 0, .model = kw_box_reaches()};
    for (size_t p = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        kw_own_measures *own = &measures->own[p];
        kw_reaches reaches = kw_box_reaches();
        if (!b.of_faces)
            reach_wires(&reaches, part);
        own->box = kw_reached_box(&reaches);
        for (size_t f = 0; f < part->faces.count; f++)
            own->box = kw_box_union(own->box, own->faces[f].box);
    }
    kw_part_walk(kw_model_root(model), add_placement, &b);
    b.exact = true;
    bool done = kw_part_walk(kw_model_root(model), add_placement, &b);
    measures->box = kw_reached_box(&b.model);
    kw_lookup_free(&b.places);
    free(b.reaches.items);
    return done;
}
