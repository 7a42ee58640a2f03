/* Geometric validation properties: the area, volume and centroid that the writer measured. They are
 * for comparison only, so one that cannot be read is passed over. */
#include "io/step/geometry/place.h"
#include "io/step/structure/plan.h"
#include "io/step/structure/units.h"

#include <string.h>

static void read_measure(step_worker *w, step_ref ref, step_units_id units, kw_stated *stated) {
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
    /* The surfaces that bound no solid have an area of their own, which adds to that of the solids.
     * A wetted area leaves out the voids, so it is not the area. */
    if (power == 3)
        stated->volume = value;
    else if (!kw_step_says(w, item.attributes[0], "wetted area measure"))
        stated->area = value + (isnan(stated->area) ? 0 : stated->area);
}

static void read_items(step_plan *plan, const step_shape *shape, kw_stated *stated) {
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

static void read_property(step_plan *plan, step_ref ref, bool of_features, kw_stated *all) {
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

void kw_step_read_stated(step_plan *plan) {
    step_worker *w = plan->w;
    step_span properties = kw_step_all(w->file, STEP_PROPERTY_DEFINITION_REPRESENTATION);
    size_t count = plan->products.count;
    kw_stated *all = KW_NEW(&w->scratch, kw_stated, count);
    /* What is said of the product itself comes second, and wins. */
    for (int pass = 0; all && pass < 2; pass++) {
        for (size_t i = 0; i < count; i++)
            all[i] = (kw_stated){NAN, NAN, {NAN, NAN, NAN}};
        for (size_t i = 0; i < properties.count; i++) {
            read_property(plan, properties.refs[i], pass == 0, all);
            w->fault = NULL;
        }
        for (size_t i = 0; i < count; i++) {
            kw_stated *stated = &plan->products.items[i]->part->stated;
            stated->area = isnan(all[i].area) ? stated->area : all[i].area;
            stated->volume = isnan(all[i].volume) ? stated->volume : all[i].volume;
            stated->centroid = isnan(all[i].centroid.x) ? stated->centroid : all[i].centroid;
        }
    }
}
