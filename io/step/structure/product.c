/* Products, and the representations that give them their shape. */
#include "io/step/structure/plan.h"
#include "io/step/structure/units.h"

step_product *kw_step_add_product(step_plan *plan, step_ref ref) {
    step_worker *w = plan->w;
    step_product *product = w->fault ? NULL : KW_NEW(&w->scratch, step_product, 1);
    kw_part *part = product ? kw_model_add_part(w->reader->model, step_id(w, ref)) : NULL;
    if (w->fault || !kw_step_got(w, part && KW_PUSH(&plan->products, product)) || !part)
        return NULL;
    part->file = w->reader->name;
    *product = (step_product){.part = part, .ref = ref};
    return product;
}

static const char *product_name(step_worker *w, step_ref definition) {
    step_instance in, formation, product;
    kw_step_open(w, definition, &in);
    step_enter(w, &in, 2, STEP_NONE, "formation", &formation);
    step_enter(w, &formation, 2, STEP_NONE, "product", &product);
    w->fault = NULL;
    const char *name = kw_step_name(w, product.attributes[1]);
    return name ? name : kw_step_name(w, product.attributes[0]);
}

step_product *kw_step_product(step_plan *plan, step_ref ref) {
    step_worker *w = plan->w;
    if (w->fault || !step_is(w->file, ref, STEP_PRODUCT_DEFINITION))
        return NULL;
    if (w->reader->marks[ref])
        return plan->products.items[w->reader->marks[ref] - 1];
    step_product *product = kw_step_add_product(plan, ref);
    if (product) {
        w->reader->marks[ref] = (uint32_t)plan->products.count;
        product->part->label.name = product_name(w, ref);
    }
    return product;
}

step_shape *kw_step_shape(step_plan *plan, step_ref ref) {
    step_worker *w = plan->w;
    if (w->fault)
        return NULL;
    if (w->reader->marks[ref])
        return plan->shapes.items[w->reader->marks[ref] - 1];
    step_instance in;
    if (!kw_step_open(w, ref, &in))
        return NULL;
    step_shape *shape = KW_NEW(&w->scratch, step_shape, 1);
    if (!kw_step_got(w, shape && KW_PUSH(&plan->shapes, shape)) || !shape)
        return NULL;
    w->reader->marks[ref] = (uint32_t)plan->shapes.count;
    *shape = (step_shape){.ref = ref, .name = in.attributes[0], .items = in.attributes[1]};
    shape->units = kw_step_units_of(w, in.attributes[2]);
    return shape;
}

/* Each schema has kinds of representation of its own, so a type that is not known may be one. */
step_shape *kw_step_shape_at(step_plan *plan, const step_instance *in, int attribute) {
    step_worker *w = plan->w;
    bool unknown =
        step_type_of(w->file, step_target(w->file, in->attributes[attribute])) == STEP_OTHER;
    return kw_step_shape(plan,
                         step_ref_at(w, in, attribute, unknown ? STEP_OTHER : STEP_REPRESENTATION,
                                     "representation"));
}

static void add_holding(step_plan *plan, step_product *product, step_shape *shape,
                        step_share share) {
    step_holding *holding = KW_NEW(&plan->w->scratch, step_holding, 1);
    if (!kw_step_got(plan->w, holding) || !holding)
        return;
    *holding = (step_holding){.shape = shape, .share = share};
    *(product->first ? &product->last->next : &product->first) = holding;
    product->last = holding;
    shape->mentioned = true;
    if (share == STEP_ALL) {
        shape->product = shape->product ? shape->product : product;
        shape->last = product;
    }
}

/* Links lead to more of the same shape, but not into the shape of another product. */
static void follow_links(step_plan *plan, step_product *product, const step_holding *holding) {
    for (; holding; holding = holding->next)
        for (const step_link *link = holding->share == STEP_ALL ? holding->shape->links : NULL;
             link && kw_step_spend(plan->w, sizeof *link); link = link->next)
            if (!link->shape->owned && link->shape->last != product)
                add_holding(plan, product, link->shape, STEP_ALL);
}

void kw_step_hold(step_plan *plan, step_product *product, step_shape *shape, step_share share) {
    add_holding(plan, product, shape, share);
    if (!plan->w->fault)
        follow_links(plan, product, product->last);
}

step_product *kw_step_holder(step_plan *plan, step_shape *shape) {
    if (!shape || shape->product)
        return shape ? shape->product : NULL;
    step_product *product = kw_step_add_product(plan, shape->ref);
    if (product) {
        product->part->label.name = kw_step_name(plan->w, shape->name);
        shape->owned = true;
        kw_step_hold(plan, product, shape, STEP_ALL);
    }
    return plan->w->fault ? NULL : product;
}

step_ref kw_step_subject(step_worker *w, step_value property) {
    step_ref ref = step_target(w->file, property);
    step_instance in;
    for (int depth = 0; depth < 4 && step_is(w->file, ref, STEP_PROPERTY_DEFINITION); depth++)
        ref = kw_step_open(w, ref, &in) ? step_target(w->file, in.attributes[2]) : 0;
    return ref;
}

static void link_shapes(step_plan *plan, step_ref relationship) {
    step_worker *w = plan->w;
    step_instance in;
    kw_step_open(w, relationship, &in);
    step_shape *ends[] = {kw_step_shape_at(plan, &in, 2), kw_step_shape_at(plan, &in, 3)};
    if (!ends[0] || !ends[1] || step_is_aside(w->file, ends[0]->ref) ||
        step_is_aside(w->file, ends[1]->ref))
        return;
    step_link *links = KW_NEW(&w->scratch, step_link, 2);
    for (int i = 0; kw_step_got(w, links) && links && i < 2; i++) {
        links[i] = (step_link){ends[1 - i], ends[i]->links};
        ends[i]->links = &links[i];
    }
}

static bool lists_solid(step_worker *w, const step_shape *shape) {
    for (step_list list = step_list_of(shape->items); kw_step_spend(w, 4) && kw_step_next(&list);)
        if (step_is(w->file, step_target(w->file, list.item), STEP_MANIFOLD_SOLID_BREP))
            return true;
    return false;
}

/* A representation is the shape of a product, of a feature of one, or of an occurrence. */
static void define_shape(step_plan *plan, step_ref definition) {
    step_worker *w = plan->w;
    step_instance in, subject;
    kw_step_open(w, definition, &in);
    step_ref_at(w, &in, 0, STEP_NONE, "definition");
    step_shape *shape = kw_step_shape_at(plan, &in, 1);
    step_ref ref = kw_step_subject(w, in.attributes[0]);
    if (!shape)
        return;
    shape->mentioned |= ref != 0;
    step_share share = STEP_ALL;
    if (kw_step_open_as(w, ref, STEP_ASSEMBLY_COMPONENT_USAGE, &subject)) {
        share = STEP_MAPPED;
        ref = step_target(w->file, subject.attributes[3]);
    } else if (kw_step_open_as(w, ref, STEP_SHAPE_ASPECT, &subject)) {
        share = STEP_BODIES;
        ref = kw_step_subject(w, subject.attributes[2]);
    }
    step_product *product = step_is_aside(w->file, shape->ref) ? NULL : kw_step_product(plan, ref);
    if (product) {
        shape->owned |= share == STEP_ALL;
        add_holding(plan, product, shape, share);
        if (share == STEP_BODIES && lists_solid(w, shape))
            product->solid_aspect = subject.ref;
    }
}

void kw_step_find_products(step_plan *plan) {
    step_worker *w = plan->w;
    /* Backwards, so that each list of links ends up in the file's order. */
    step_span links = kw_step_all(w->file, STEP_SHAPE_REPRESENTATION_RELATIONSHIP);
    for (size_t i = links.count; i-- > 0;) {
        if (!w->reader->marks[links.refs[i]])
            link_shapes(plan, links.refs[i]);
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    }
    step_span definitions = kw_step_all(w->file, STEP_SHAPE_DEFINITION_REPRESENTATION);
    for (size_t i = 0; i < definitions.count; i++) {
        define_shape(plan, definitions.refs[i]);
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    }
    for (size_t i = 0; i < plan->products.count; i++)
        follow_links(plan, plan->products.items[i], plan->products.items[i]->first);
}
