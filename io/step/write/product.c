/* A product, its shape, and the components that it places. */
#include "io/step/write/writer.h"

static const struct {
    const char *representation;
    void (*push_items)(kw_step_writer *w, const kw_part *part);
} KINDS[] = {
    {"ADVANCED_BREP_SHAPE_REPRESENTATION", kw_step_write_solids},
    {"MANIFOLD_SURFACE_SHAPE_REPRESENTATION", kw_step_write_sheets},
    {"GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", kw_step_write_wireframe},
};

static kw_step_id write_context(kw_step_writer *w, const kw_product *product) {
    kw_step_id uncertainty = kw_step_add(
        w, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%l),#,'distance_accuracy_value','')",
        product->tolerance, w->length_unit);
    return kw_step_add(
        w,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#)) "
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((#,#,#)) REPRESENTATION_CONTEXT('%i','3D'))",
        uncertainty, w->length_unit, w->angle_unit, w->solid_angle_unit, (int)product->index + 1);
}

/* Systems take products with one identifier for one product, so each repeat gets a number. */
static kw_step_id write_identity(kw_step_writer *w, const char *name) {
    uint64_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = (hash ^ (unsigned char)*at) * UINT64_C(0x100000001B3);
    size_t repeat = ++*kw_step_entry(w, &w->names, &hash, sizeof hash);
    kw_step_id product = kw_step_begin(w, "PRODUCT('");
    kw_put_ascii(w->out, name, true);
    kw_step_put(w, repeat > 1 ? " (%i)'," : "',", (int)repeat);
    kw_step_put(w, "%s,'',(#))", name, w->product_context);
    kw_step_end(w);
    kw_step_id version = kw_step_add(
        w, "PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE('','',#,.NOT_KNOWN.)", product);
    kw_step_id definition =
        kw_step_add(w, "PRODUCT_DEFINITION('design','',#,#)", version, w->definition_context);
    kw_step_keep(w, &w->product_ids, product);
    kw_step_keep(w, &w->versions, version);
    kw_step_keep(w, &w->definitions, definition);
    return definition;
}

static void write_usage(kw_step_writer *w, const kw_step_written_product *parent,
                        const kw_component *component, kw_step_id frame) {
    const kw_step_written_product *child = &w->products.items[component->product];
    kw_step_id usage =
        kw_step_add(w, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('%i',%s,'',#,#,$)", (int)w->usages.count + 1,
                    component->instance->label.name, parent->definition, child->definition);
    kw_step_keep(w, &w->usages, usage);
    kw_step_id shape = kw_step_add(w, "PRODUCT_DEFINITION_SHAPE('','',#)", usage);
    kw_step_id move =
        kw_step_add(w, "ITEM_DEFINED_TRANSFORMATION('','',#,#)", child->origin, frame);
    kw_step_id relation = kw_step_add(w,
                                      "(REPRESENTATION_RELATIONSHIP('','',#,#) "
                                      "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#) "
                                      "SHAPE_REPRESENTATION_RELATIONSHIP())",
                                      child->representation, parent->representation, move);
    kw_step_add(w, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#,#)", relation, shape);
}

/* One kind of geometry alone is the product's shape. Anything more hangs from a plain
 * representation, which holds the components' frames. */
static void write_shape(kw_step_writer *w, const kw_product *product, const char *name,
                        kw_step_written_product *own) {
    kw_step_id context = write_context(w, product), bodies[KW_COUNT_OF(KINDS)];
    size_t count = 0, first = w->stack.count;
    kw_transform identity = kw_identity();
    own->origin = kw_step_write_frame(w, &identity);
    kw_step_prepare_edges(w, product);
    for (size_t k = 0; k < KW_COUNT_OF(KINDS); k++) {
        KINDS[k].push_items(w, product->part);
        if (w->stack.count == first)
            continue;
        kw_step_keep(w, &w->stack, own->origin);
        bodies[count++] =
            kw_step_add(w, "%w(%s,%S,#)", KINDS[k].representation, name, first, context);
    }
    kw_step_write_presentation(w, context);
    if (count == 1 && product->component_count == 0) {
        own->representation = bodies[0];
        return;
    }
    kw_step_keep(w, &w->stack, own->origin);
    for (size_t i = 0; i < product->component_count; i++)
        kw_step_keep(w, &w->stack, kw_step_write_frame(w, &product->components[i].frame));
    own->representation = kw_step_add(w, "SHAPE_REPRESENTATION(%s,%S,#)", name, first, context);
    /* The frames are still there, just above the top of the stack. */
    for (size_t i = 0; i < product->component_count && !kw_output_failed(w->out); i++)
        write_usage(w, own, &product->components[i], w->stack.items[first + 1 + i]);
    for (size_t k = 0; k < count; k++)
        kw_step_add(w, "SHAPE_REPRESENTATION_RELATIONSHIP('','',#,#)", own->representation,
                    bodies[k]);
}

void kw_step_write_product(void *writer, const kw_product *product) {
    kw_step_writer *w = writer;
    kw_step_written_product own = {.definition = write_identity(w, product->name)};
    write_shape(w, product, product->name, &own);
    kw_step_add(w, "SHAPE_DEFINITION_REPRESENTATION(#,#)",
                kw_step_add(w, "PRODUCT_DEFINITION_SHAPE('','',#)", own.definition),
                own.representation);
    kw_step_require_memory(w, KW_PUSH(&w->products, own));
    kw_lookup_free(&w->written);
    w->edges.count = 0;
}
