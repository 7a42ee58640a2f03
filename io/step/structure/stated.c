/* Geometric validation properties: the area, volume and centroid that the writer measured. They are
 * for comparison only, so one that cannot be read is passed over. */
#include "io/step/geometry/place.h"
#include "io/step/structure/plan.h"
#include "io/step/structure/units.h"

#include <string.h>

/* What is said of one part. Each is NaN until it is. */
typedef struct statement {
    double area;
    double wetted; /* the area without that of voids */
    double loose;  /* the area of surfaces that bound no solid, which the other two leave out */
    double volume;
    kw_vec3 centroid;
} statement;

static void read_measure(step_worker *w, step_ref ref, step_units_id units, statement *stated) {
    step_instance item, measure;
    kw_step_open(w, ref, &item);
    bool complex = kw_step_open_as(w, ref, STEP_MEASURE_WITH_UNIT, &measure);
    const step_value *attributes = complex ? measure.attributes : item.attributes + 1;
    step_keyword type;
    double value = kw_step_real(w, ref, kw_step_untyped(attributes[0], &type), "value");
    int power = strcmp(type.text, "AREA_MEASURE") == 0     ? 2
                : strcmp(type.text, "VOLUME_MEASURE") == 0 ? 3
                                                           : 0;
    if (w->fault || power == 0)
        return;
    step_unit unit = kw_step_unit(w, step_target(w->file, attributes[1]));
    value *= unit.length_power == power ? unit.factor : pow(w->reader->units[units].length, power);
    if (power == 3)
        stated->volume = value;
    else if (kw_step_says(w, item.attributes[0], "wetted area measure"))
        stated->wetted = value;
    else if (kw_step_says(w, item.attributes[0], "independent surface area measure"))
        stated->loose = value;
    else
        stated->area = value;
}

static void read_items(step_plan *plan, const step_shape *shape, statement *stated) {
    step_worker *w = plan->w;
    step_instance point;
    w->units = shape->units;
    for (step_list list = step_list_of(shape->items); kw_step_spend(w, 1) && kw_step_next(&list);) {
        step_ref ref = step_target(w->file, list.item);
        if (step_is(w->file, ref, STEP_MEASURE_REPRESENTATION_ITEM) ||
            step_is(w->file, ref, STEP_MEASURE_WITH_UNIT)) {
            read_measure(w, ref, shape->units, stated);
        } else if (kw_step_open_as(w, ref, STEP_CARTESIAN_POINT, &point) &&
                   (kw_step_says(w, point.attributes[0], "centre point") ||
                    kw_step_says(w, shape->name, "centroid"))) {
            kw_vec3 centroid = kw_step_point(w, ref);
            stated->centroid = w->fault ? stated->centroid : centroid;
        }
        w->fault = NULL;
    }
}

/* A property of a feature stands for the part if the feature is a solid and the part is no more. */
static bool is_whole_part(const step_product *product, step_ref aspect) {
    const kw_part *part = product->part;
    return product->solid_aspect == aspect && part->solids.count == 1 &&
           part->instances.count == 0 && part->solids.items[0].shell_count == part->shells.count;
}

static void read_property(step_plan *plan, step_ref ref, bool of_features, statement *all) {
    step_worker *w = plan->w;
    step_instance in, property, aspect;
    if (!kw_step_open(w, ref, &in) || in.type != STEP_PROPERTY_DEFINITION_REPRESENTATION ||
        !step_try(w, in.attributes[0], STEP_PROPERTY_DEFINITION, &property) ||
        !kw_step_says(w, property.attributes[0], "geometric validation property"))
        return;
    step_ref subject = kw_step_subject(w, property.attributes[2]);
    if (of_features != kw_step_open_as(w, subject, STEP_SHAPE_ASPECT, &aspect))
        return;
    step_ref definition = of_features ? kw_step_subject(w, aspect.attributes[2]) : subject;
    if (!step_is(w->file, definition, STEP_PRODUCT_DEFINITION) || !w->reader->marks[definition])
        return;
    size_t index = w->reader->marks[definition] - 1;
    if (of_features && !is_whole_part(plan->products.items[index], subject))
        return;
    const step_shape *shape = kw_step_shape_at(plan, &in, 1);
    if (shape)
        read_items(plan, shape, &all[index]);
}

/* An area is kept only if it stands for every face of the part. */
static void adopt(kw_part *part, const statement *said) {
    size_t shells = 0, faces = 0;
    for (size_t i = 0; i < part->solids.count; i++)
        for (size_t n = 0; n < part->solids.items[i].shell_count; n++, shells++)
            faces += part->shells.items[part->solids.items[i].first_shell + n].face_count;
    bool no_solids = part->solids.count == 0 && part->instances.count == 0;
    double area = isnan(said->area) && shells == part->solids.count ? said->wetted : said->area;
    if (!isnan(said->loose))
        area = no_solids ? said->loose : area + said->loose;
    else if (faces > 0 && faces < part->faces.count)
        area = NAN;
    part->stated.area = isnan(area) ? part->stated.area : area;
    part->stated.volume = isnan(said->volume) ? part->stated.volume : said->volume;
    part->stated.centroid = isnan(said->centroid.x) ? part->stated.centroid : said->centroid;
}

static bool states_several_densities(step_worker *w, step_span properties) {
    int count = 0;
    for (size_t i = 0; i < properties.count && count < 2; i++) {
        step_instance in, representation;
        count += kw_step_open(w, properties.refs[i], &in) &&
                 in.type == STEP_PROPERTY_DEFINITION_REPRESENTATION &&
                 step_try(w, in.attributes[1], STEP_REPRESENTATION, &representation) &&
                 kw_step_says(w, representation.attributes[0], "density");
        w->fault = NULL;
    }
    return count > 1;
}

void kw_step_read_stated(step_plan *plan) {
    step_worker *w = plan->w;
    step_span properties = kw_step_all(w->file, STEP_PROPERTY_DEFINITION_REPRESENTATION);
    size_t count = plan->products.count;
    statement *all = properties.count ? KW_NEW(&w->scratch, statement, count) : NULL;
    /* What is said of the product itself comes second, and wins. */
    for (int pass = 0; all && pass < 2; pass++) {
        for (size_t i = 0; i < count; i++)
            all[i] = (statement){NAN, NAN, NAN, NAN, {NAN, NAN, NAN}};
        for (size_t i = 0; i < properties.count; i++) {
            read_property(plan, properties.refs[i], pass == 0, all);
            w->fault = NULL;
        }
        for (size_t i = 0; i < count; i++)
            adopt(plan->products.items[i]->part, &all[i]);
    }
    bool weighed = states_several_densities(w, properties);
    for (size_t i = 0; i < count; i++) {
        kw_part *part = plan->products.items[i]->part;
        part->stated.weighed = weighed && (part->instances.count > 0 || part->solids.count > 1);
    }
}
