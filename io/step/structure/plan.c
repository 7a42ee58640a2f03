/* The order of the steps, the rescue of geometry that no product claims, and the top of the tree.
 */
#include "io/step/structure/plan.h"

#include "io/step/geometry/place.h"
#include "io/step/look.h"

static bool has_content(const step_product *product) {
    const kw_part *part = product->part;
    return !product->aside && (part->faces.count || part->wires.count || part->points.count ||
                               part->instances.count || product->referred);
}

/* Whether a representation that no product holds has something that the model must not lose. */
static bool is_stray(step_worker *w, const step_shape *shape) {
    for (step_list list = step_list_of(shape->items); kw_step_next(&list);) {
        step_ref ref = step_target(w->file, list.item);
        step_type type = step_type_of(w->file, ref);
        bool loose = step_is_a(type, STEP_GEOMETRIC_SET) || type == STEP_MAPPED_ITEM ||
                     type == STEP_OTHER ||
                     (type >= STEP_CURVE && type <= STEP_SHELL_BASED_WIREFRAME_MODEL);
        if ((kw_step_is_body(type) || (loose && !shape->mentioned)) &&
            (type == STEP_OTHER || !w->reader->marks[ref]))
            return true;
    }
    return false;
}

/* Marks the representations that properties, maps and other relationships name. */
static void find_mentions(step_plan *plan, step_type type, int first, int last) {
    step_worker *w = plan->w;
    step_span all = kw_step_all(w->file, type);
    step_instance in;
    for (size_t i = 0; i < all.count; i++) {
        if (type != step_type_of(w->file, all.refs[i]))
            break;
        kw_step_open(w, all.refs[i], &in);
        for (int attribute = first; attribute <= last; attribute++) {
            step_ref ref = step_target(w->file, in.attributes[attribute]);
            step_shape *shape =
                step_is(w->file, ref, STEP_SHAPE_REPRESENTATION) ? kw_step_shape(plan, ref) : NULL;
            if (shape)
                shape->mentioned = true;
        }
        w->fault = NULL;
    }
}

static void adopt_stray_shapes(step_plan *plan) {
    step_worker *w = plan->w;
    bool has_products = w->reader->jobs.count > 0;
    if (has_products) {
        find_mentions(plan, STEP_PROPERTY_DEFINITION_REPRESENTATION, 1, 1);
        find_mentions(plan, STEP_REPRESENTATION_MAP, 1, 1);
        find_mentions(plan, STEP_REPRESENTATION_RELATIONSHIP, 2, 3);
    }
    step_span shapes = kw_step_all(w->file, STEP_SHAPE_REPRESENTATION);
    for (size_t i = 0; i < shapes.count; i++) {
        step_shape *shape = kw_step_shape(plan, shapes.refs[i]);
        if (shape && !has_products)
            shape->mentioned = false;
        if (shape && !shape->product && is_stray(w, shape) && kw_step_holder(plan, shape) &&
            has_products)
            kw_step_report(w, KW_NOTE_WARNING, shape->ref,
                           "belongs to no product, so it is placed unmoved");
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
        kw_step_fill_products(plan);
    }
}

/* Construction geometry and the like is no part of the shape, but its curves and surfaces are
 * entities, which need their representation's units. */
static void set_aside_the_rest(step_plan *plan) {
    step_worker *w = plan->w;
    step_product *aside = kw_step_add_product(plan, 0);
    if (!aside)
        return;
    aside->aside = true;
    step_span shapes = kw_step_all(w->file, STEP_SHAPE_REPRESENTATION);
    step_span construction = kw_step_all(w->file, STEP_CONSTRUCTIVE_GEOMETRY_REPRESENTATION);
    for (size_t i = 0; i < shapes.count + construction.count; i++) {
        step_ref ref = i < shapes.count ? shapes.refs[i] : construction.refs[i - shapes.count];
        step_shape *shape = kw_step_shape(plan, ref);
        w->fault = NULL;
        if (!shape || shape->product)
            continue;
        shape->mentioned = false;
        if (i >= shapes.count)
            kw_step_report(w, KW_NOTE_IGNORED, ref,
                           "is construction geometry, and no part of the shape");
        else if (is_stray(w, shape))
            kw_step_report(w, KW_NOTE_IGNORED, ref,
                           "describes a feature or a property, and is no part of the shape");
        kw_step_hold(plan, aside, shape, STEP_ALL);
        w->fault = NULL;
    }
    kw_step_fill_products(plan);
}

static void adopt_stray_items(step_plan *plan, step_product *strays, step_type type, bool warn) {
    step_worker *w = plan->w;
    step_span all = kw_step_all(w->file, type);
    for (size_t i = 0; i < all.count; i++) {
        step_ref ref = all.refs[i];
        if (w->reader->marks[ref])
            continue;
        bool flat = type == STEP_B_SPLINE_CURVE && kw_step_is_flat(w, ref);
        w->fault = NULL;
        if (!flat)
            kw_step_take(plan, strays, ref, STEP_FALLBACK, (kw_label){0});
        if (warn)
            kw_step_report(w, KW_NOTE_WARNING, ref,
                           "is in no representation, so it is placed unmoved");
    }
}

/* A file that is cut short, or written by hand, has geometry that nothing leads to. */
static void adopt_strays(step_plan *plan) {
    step_worker *w = plan->w;
    bool had_shape = w->reader->jobs.count > 0;
    set_aside_the_rest(plan);
    step_product *strays = kw_step_add_product(plan, 0);
    if (!strays)
        return;
    adopt_stray_items(plan, strays, STEP_MANIFOLD_SOLID_BREP, had_shape);
    adopt_stray_items(plan, strays, STEP_SHELL_BASED_SURFACE_MODEL, had_shape);
    adopt_stray_items(plan, strays, STEP_FACE_BASED_SURFACE_MODEL, had_shape);
    if (!had_shape || !w->file->frame.end) {
        adopt_stray_items(plan, strays, STEP_CONNECTED_FACE_SET, false);
        adopt_stray_items(plan, strays, STEP_FACE_SURFACE, false);
    }
    step_span faces = kw_step_all(w->file, STEP_FACE_SURFACE);
    for (size_t i = 0; i < faces.count; i++)
        if (!w->reader->marks[faces.refs[i]])
            kw_step_report(w, KW_NOTE_WARNING, faces.refs[i],
                           "is in no body or representation, so it is no part of the shape");
    if (w->reader->jobs.count == 0 && plan->shapes.count == 0) {
        adopt_stray_items(plan, strays, STEP_GEOMETRIC_SET, false);
        if (w->reader->jobs.count == 0) {
            adopt_stray_items(plan, strays, STEP_B_SPLINE_SURFACE, false);
            adopt_stray_items(plan, strays, STEP_B_SPLINE_CURVE, false);
        }
    }
    kw_step_fill_products(plan);
}

static step_product *product_of(const step_plan *plan, const kw_part *part) {
    return plan->products.items[part->index - plan->w->reader->first_part];
}

/* Marks what a product leads to as reached, or by visible instances as visible. */
static void reach(step_plan *plan, step_product *start, bool visibly) {
    KW_LIST(step_product *) stack = {0};
    *(visibly ? &start->visible : &start->reached) = true;
    for (const step_product *product = start; product;
         product = stack.count ? stack.items[--stack.count] : NULL)
        for (size_t i = 0; i < product->part->instances.count; i++) {
            const kw_instance *instance = &product->part->instances.items[i];
            step_product *child = product_of(plan, instance->part);
            bool *mark = visibly ? &child->visible : &child->reached;
            if (*mark || (visibly && instance->label.hidden))
                continue;
            *mark = true;
            kw_step_got(plan->w, KW_PUSH(&stack, child));
        }
    free(stack.items);
}

static void add_root(step_plan *plan, kw_part *top, step_product *root) {
    kw_instance instance = {.id = -1, .part = root->part, .transform = kw_identity()};
    kw_step_got(plan->w, KW_PUSH(&top->instances, instance));
    reach(plan, root, false);
    reach(plan, root, true);
}

/* The only product that nothing places, or a new part that holds several. Products that place only
 * each other are added too, for kw_model_finish to find the cycle. */
static kw_part *find_top(step_plan *plan) {
    size_t count = plan->products.count;
    step_product *top = kw_step_add_product(plan, 0);
    if (!top)
        return NULL;
    for (size_t i = 0; i < count; i++)
        if (!plan->products.items[i]->used && has_content(plan->products.items[i]))
            add_root(plan, top->part, plan->products.items[i]);
    for (size_t i = 0; i < count; i++)
        if (plan->products.items[i]->dropped)
            reach(plan, plan->products.items[i], false);
    for (size_t i = 0; i < count; i++)
        if (!plan->products.items[i]->reached && plan->products.items[i]->part->instances.count)
            add_root(plan, top->part, plan->products.items[i]);
    if (top->part->instances.count != 1)
        return top->part;
    top->part->instances.count = 0;
    return product_of(plan, top->part->instances.items[0].part)->part;
}

static void set_phases(const step_plan *plan) {
    step_reader *reader = plan->w->reader;
    for (size_t i = 0; i < reader->jobs.count; i++) {
        step_job *job = &reader->jobs.items[i];
        const step_product *product = product_of(plan, job->part);
        if (product->aside)
            job->phase = STEP_ASIDE;
        else if (!product->visible)
            job->phase = STEP_HIDDEN;
    }
}

kw_part *kw_step_plan(step_reader *reader) {
    static void (*const STEPS[])(step_plan *) = {
        kw_step_find_usages,     kw_step_find_products, kw_step_place_occurrences,
        kw_step_fill_products,   adopt_stray_shapes,    kw_step_find_references,
        kw_step_place_leftovers, adopt_strays,          kw_step_read_stated};
    step_plan plan = {.w = reader->workers};
    for (size_t i = 0; i < KW_COUNT_OF(STEPS) && !step_must_stop(plan.w); i++)
        STEPS[i](&plan);
    kw_part *top = step_must_stop(plan.w) ? NULL : find_top(&plan);
    if (top)
        set_phases(&plan);
    free(plan.products.items);
    free(plan.shapes.items);
    free(plan.usages.items);
    free(plan.tessellations.items);
    return step_must_stop(plan.w) ? NULL : top;
}
