/* Adds up areas and volumes through the assembly, once for each part. */
#include "analysis/measure/assembly.h"
#include "analysis/measure/face.h"
#include "geom/base/lookup.h"

typedef struct total {
    kw_moments area, volume;
    bool has_solid, done;
} total;

typedef struct adder {
    kw_measures *measures;
    kw_domains *domains;
    double accuracy;
    total *totals;
    kw_lookup places; /* in `stretched`, from 1, by part and transform */
    KW_LIST(kw_moments) stretched;
} adder;

static void add_placed(kw_moments *sum, kw_moments more, const kw_transform *by, double factor) {
    kw_vec3 first = kw_add_scaled(kw_map_vector(by, more.first), more.size, by->origin);
    *sum = (kw_moments){sum->size + factor * more.size, kw_add_scaled(sum->first, factor, first)};
}

/* The area of a part's own faces under a transform that stretches, with its moment in the part's
 * frame. No factor gives it, so the faces are integrated again. */
static bool stretched_area(adder *a, const kw_part *part, const kw_transform *by,
                           kw_moments *area) {
    struct {
        size_t part;
        kw_vec3 axes[3];
    } key = {part->index, {by->x, by->y, by->z}};
    size_t *place = kw_lookup_at(&a->places, &key, sizeof key);
    if (!place)
        return false;
    *area = *place ? a->stretched.items[*place - 1] : (kw_moments){0};
    if (*place)
        return true;
    for (size_t f = 0; f < part->faces.count; f++) {
        kw_face_measures face = a->measures->own[part->index].faces[f];
        if (face.failure)
            continue;
        const kw_face_domain *built = kw_domains_get(a->domains, part, f);
        kw_face_request request = {face.box.low, a->accuracy, by, false};
        if (!built || kw_integrate_face(&built->domain, &request, &face, NULL) == KW_ERROR_MEMORY)
            return false;
        *area = kw_moments_sum(*area, face.area, 1);
    }
    *place = a->stretched.count + 1;
    return KW_PUSH(&a->stretched, *area);
}

typedef struct stretching {
    adder *adder;
    const kw_transform *by;
    kw_moments *sum;
} stretching;

static bool add_stretched(void *context, const kw_placement *placement) {
    const stretching *s = context;
    kw_transform by = kw_compose(s->by, &placement->transform);
    kw_moments area;
    if (!stretched_area(s->adder, placement->part, &by, &area))
        return false;
    add_placed(s->sum, area, &by, 1);
    return true;
}

static bool add_up(adder *a, const kw_part *part) {
    total *sum = &a->totals[part->index];
    const kw_own_measures *own = &a->measures->own[part->index];
    if (sum->done)
        return true;
    *sum = (total){.done = true};
    for (size_t f = 0; f < part->faces.count; f++)
        if (!own->faces[f].failure)
            sum->area = kw_moments_sum(sum->area, own->faces[f].area, 1);
    for (size_t s = 0; s < part->solids.count; s++) {
        if (own->solids[s].open)
            continue;
        sum->has_solid = true;
        sum->volume = kw_moments_sum(sum->volume, own->solids[s].volume, 1);
    }
    for (size_t i = 0; i < part->instances.count; i++) {
        const kw_instance *instance = &part->instances.items[i];
        const kw_transform *by = &instance->transform;
        if (!add_up(a, instance->part))
            return false;
        const total *child = &a->totals[instance->part->index];
        sum->has_solid |= child->has_solid;
        add_placed(&sum->volume, child->volume, by, fabs(kw_determinant(by)));
        double scale = kw_uniform_scale(by);
        if (scale > 0)
            add_placed(&sum->area, child->area, by, scale * scale);
        else if (!kw_part_walk(instance->part, add_stretched, &(stretching){a, by, &sum->area}))
            return false;
    }
    return true;
}

static kw_part_measures described(const kw_part *part, const total *sum) {
    kw_moments mass = sum->has_solid ? sum->volume : sum->area;
    return (kw_part_measures){.id = part->id,
                              .name = part->label.name ? part->label.name : "",
                              .area = sum->area.size,
                              .volume = sum->has_solid ? sum->volume.size : NAN,
                              .centroid = kw_scale(mass.size > 0 ? 1 / mass.size : NAN, mass.first),
                              .stated_area = part->stated.area,
                              .stated_volume = part->stated.volume,
                              .stated_centroid = part->stated.centroid};
}

bool kw_total_parts(kw_measures *measures, kw_domains *domains, double accuracy) {
    const kw_model *model = measures->model;
    adder a = {measures, domains, accuracy, .totals = calloc(model->parts.count, sizeof(total))};
    bool done = a.totals != NULL;
    for (size_t p = 0; p < model->parts.count && done; p++) {
        const kw_part *part = model->parts.items[p];
        if (part->placements)
            done = add_up(&a, part);
        measures->parts[p] = described(part, &a.totals[p]);
        if (!part->placements)
            measures->parts[p].area = NAN;
    }
    free(a.totals);
    free(a.stretched.items);
    kw_lookup_free(&a.places);
    return done;
}
