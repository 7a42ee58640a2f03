/* The tight box of the placed model. A turned part's own box only bounds its reach, so the part is
 * searched again, but only in directions in which it might stick out furthest. */
#include "analysis/measure/assembly.h"
#include "analysis/measure/face.h"
#include "geom/base/lookup.h"
#include "geom/shape/project.h"

/* The lattice of directions runs this far each way from the middle of a cube's side. It pays for
 * itself on a part that is placed this often. */
enum { LATTICE_REACH = 8, LEAST_FOR_LATTICE = 256 };

/* The passes over the placements: how far the model surely reaches, which of them may reach
 * furthest, and then each that could still pass it. */
enum { SURE, LIKELY, EXACT };

/* A placed part, and one of the model's directions as the part sees it. */
typedef struct prospect {
    const kw_part *part;
    kw_vec3 direction;
    double shift, bound;
} prospect;

typedef struct boxer {
    kw_measures *measures;
    kw_domains *domains;
    bool of_faces; /* else of the wires and points */
    int pass;
    prospect likely[6]; /* in each of the model's directions */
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

/* Reach is convex in the direction, so it is at most the blend of its values at the corners of a
 * cell, in a lattice drawn on a cube. */
static bool bound_by_lattice(boxer *b, const kw_part *part, kw_vec3 direction, double *bound) {
    double own[3];
    kw_store3(own, direction);
    int side = fabs(own[1]) > fabs(own[0]);
    side = fabs(own[2]) > fabs(own[side]) ? 2 : side;
    const double scale = fabs(own[side]) / LATTICE_REACH;
    *bound = isnormal(scale) ? 0 : INFINITY;
    for (int corner = 0; corner < 4 && isnormal(scale); corner++) {
        double node[3], weight = scale, value = 0;
        node[side] = copysign(LATTICE_REACH, own[side]);
        for (int i = 0; i < 2; i++) {
            const int d = (side + 1 + i) % 3, above = corner >> i & 1;
            const double at = own[d] / scale;
            node[d] = floor(at) + above;
            weight *= above ? at - floor(at) : 1 - (at - floor(at));
        }
        if (weight > 0 && !reach_of_part(b, part, kw_load3(node), &value))
            return false;
        *bound += weight * value;
    }
    return true;
}

static bool search(boxer *b, int k, const prospect *p) {
    double value = 0;
    if (!reach_of_part(b, p->part, p->direction, &value))
        return false;
    b->model.values[k] = kw_max(value + p->shift, b->model.values[k]);
    return true;
}

/* In direction k of the model. */
static bool add_reach(boxer *b, int k, const kw_part *part, const kw_transform *by) {
    const kw_box box = b->measures->own[part->index].box;
    const kw_vec3 axis = b->model.directions[k];
    prospect p = {part,
                  {kw_dot(axis, by->x), kw_dot(axis, by->y), kw_dot(axis, by->z)},
                  .shift = kw_dot(axis, by->origin)};
    kw_interval reach = reach_of_box(box, p.direction);
    b->model.values[k] = kw_max(reach.low + p.shift, b->model.values[k]);
    double bar = b->model.values[k] + kw_foot_rounding(box.low) + kw_foot_rounding(box.high);
    if (b->pass == SURE || !(reach.high + p.shift > bar))
        return true;
    if (part->placements >= LEAST_FOR_LATTICE &&
        !bound_by_lattice(b, part, p.direction, &reach.high))
        return false;
    p.bound = reach.high + p.shift;
    if (b->pass == LIKELY && (!b->likely[k].part || p.bound > b->likely[k].bound))
        b->likely[k] = p;
    return b->pass == LIKELY || p.bound <= bar || search(b, k, &p);
}

static bool add_placement(void *context, const kw_placement *placement) {
    boxer *b = context;
    bool empty = kw_box_is_empty(b->measures->own[placement->part->index].box);
    for (int k = 0; k < b->model.count && !empty; k++)
        if (!add_reach(b, k, placement->part, &placement->transform))
            return false;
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
    bool done = true;
    for (b.pass = SURE; done && b.pass <= EXACT; b.pass++) {
        done = kw_part_walk(kw_model_root(model), add_placement, &b);
        for (int k = 0; done && b.pass == LIKELY && k < b.model.count; k++)
            done = !b.likely[k].part || search(&b, k, &b.likely[k]);
    }
    measures->box = kw_reached_box(&b.model);
    kw_lookup_free(&b.places);
    free(b.reaches.items);
    return done;
}
