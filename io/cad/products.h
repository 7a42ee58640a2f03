/* A model as STEP and IGES want it: restated parts that are only ever turned and moved. A part that
 * is also placed scaled or mirrored is a product for each such shape, since receiving systems
 * ignore or refuse any other placement. */
#ifndef KW_IO_CAD_PRODUCTS_H
#define KW_IO_CAD_PRODUCTS_H

#include "geom/restate/restate.h"
#include "io/cad/text.h"

typedef struct kw_component {
    const kw_instance *instance;
    size_t product;
    kw_transform frame;
} kw_component;

typedef struct kw_product {
    size_t index; /* products count from 0, components before their assemblies */
    bool top;
    const char *name;    /* never empty */
    kw_model *holder;    /* whose arena a writer may use while it has the product */
    const kw_part *part; /* restated; its label has what the product inherits */
    const kw_component *components;
    size_t component_count;
    double tolerance; /* in millimetres: no vertex or face is further than this from its edges */
} kw_product;

typedef struct kw_product_sink {
    kw_form form;
    /* The format has no dependable colour or hidden state for an instance, so a part that gets
     * either from above is a product of its own too. */
    bool plain_instances;
    void (*write)(void *context, const kw_product *product);
    void *context;
} kw_product_sink;

/* Records what is lost on the way, and stops once the output has failed. */
void kw_write_products(const kw_target *target, const kw_model *model, const kw_product_sink *sink);

#endif
