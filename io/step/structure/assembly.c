/* Placing parts in one another: by occurrence, by bare relationship and by mapped item. */
#include "geom/base/bisect.h"
#include "io/step/geometry/place.h"
#include "io/step/look.h"
#include "io/step/structure/plan.h"

static int compare_pairs(const step_usage *a, const step_usage *b) {
    int order = KW_COMPARE(a->parent->part->index, b->parent->part->index);
    return order ? order : KW_COMPARE(a->child->part->index, b->child->part->index);
}

static int compare_usages(const void *first, const void *second) {
    const step_usage *a = first, *b = second;
    int order = compare_pairs(a, b);
    return order ? order : KW_COMPARE(a->ref, b->ref);
}

/* The first usage of the child by the parent; NULL if there is none. */
static step_usage *find_usage(const step_plan *plan, step_product *parent, step_product *child) {
    step_usage wanted = {.parent = parent, .child = child};
    size_t low;
    KW_BISECT(low, plan->usages.count, compare_pairs(&plan->usages.items[low], &wanted) < 0);
    bool found = low < plan->usages.count && compare_pairs(&plan->usages.items[low], &wanted) == 0;
    return found ? &plan->usages.items[low] : NULL;
}

/* False if it does not relate two product definitions. */
static bool open_usage(step_plan *plan, step_ref ref, step_instance *in, step_usage *usage) {
    step_worker *w = plan->w;
    if (!kw_step_open_as(w, ref, STEP_ASSEMBLY_COMPONENT_USAGE, in))
        return false;
    *usage = (step_usage){.ref = ref};
    usage->parent = kw_step_product(plan, step_ref_at(w, in, 3, STEP_NONE, "assembly"));
    usage->child = kw_step_product(plan, step_ref_at(w, in, 4, STEP_NONE, "component"));
    return usage->parent && usage->child;
}

/* The relationship that a context-dependent shape names, and the usage that it places. */
static step_ref open_occurrence(step_plan *plan, step_ref ref, step_instance *in,
                                step_usage *usage) {
    step_worker *w = plan->w;
    step_instance occurrence;
    kw_step_open(w, ref, &occurrence);
    step_ref relationship =
        step_ref_at(w, &occurrence, 0, STEP_REPRESENTATION_RELATIONSHIP, "relationship");
    bool found = open_usage(plan, kw_step_subject(w, occurrence.attributes[1]), in, usage);
    return found ? relationship : 0;
}

void kw_step_find_usages(step_plan *plan) {
    step_worker *w = plan->w;
    step_instance in;
    step_usage usage;
    step_span usages = kw_step_all(w->file, STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE);
    for (size_t i = 0; i < usages.count; i++) {
        if (open_usage(plan, usages.refs[i], &in, &usage))
            kw_step_got(w, KW_PUSH(&plan->usages, usage));
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    }
    kw_sort(plan->usages.items, plan->usages.count, sizeof usage, compare_usages);
    for (size_t i = 0, first = 0; i < plan->usages.count; i++) {
        first = compare_pairs(&plan->usages.items[first], &plan->usages.items[i]) ? i : first;
        plan->usages.items[first].count++;
    }
    step_span occurrences = kw_step_all(w->file, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION);
    for (size_t i = 0; i < occurrences.count; i++) {
        step_ref relationship = open_occurrence(plan, occurrences.refs[i], &in, &usage);
        if (relationship)
            w->reader->marks[relationship] = 1;
        kw_step_report_fault(w, KW_NOTE_SKIPPED, occurrences.refs[i]);
    }
}

static int compare_refs(const void *a, const void *b) {
    return KW_COMPARE(*(const step_ref *)a, *(const step_ref *)b);
}

static bool lists(step_worker *w, step_shape *shape, step_ref item) {
    if (!shape->sorted) {
        step_ref *refs = KW_NEW(&w->scratch, step_ref, kw_step_length(shape->items));
        if (!kw_step_got(w, refs) || !refs)
            return false;
        for (step_list list = step_list_of(shape->items); kw_step_next(&list);)
            refs[shape->sorted_count++] = step_target(w->file, list.item);
        kw_sort(refs, shape->sorted_count, sizeof *refs, compare_refs);
        shape->sorted = refs;
    }
    return bsearch(&item, shape->sorted, shape->sorted_count, sizeof item, compare_refs);
}

static kw_transform transform_in(step_worker *w, step_units_id units, step_ref ref) {
    w->units = units;
    return kw_step_transform(w, ref);
}

static kw_transform inverse_of(step_worker *w, step_ref ref, kw_transform transform) {
    if (!kw_invert(&transform, &transform))
        kw_step_fail(w, ref, "has a transformation that cannot be undone");
    return transform;
}

/* The transform that carries one frame onto another. */
static kw_transform onto(step_worker *w, step_ref ref, kw_transform from, kw_transform to) {
    kw_transform back = inverse_of(w, ref, from);
    return kw_is_identity(&from) ? to : kw_compose(&to, &back);
}

/* From the frame of shapes[child] to that of the other. */
static kw_transform relation_of(step_worker *w, const step_instance *in, step_shape **shapes,
                                int child) {
    if (in->type != STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION)
        return kw_identity();
    step_ref ref = step_ref_at(w, in, 4, STEP_NONE, "transformation");
    step_instance pair;
    if (!kw_step_open_as(w, ref, STEP_ITEM_DEFINED_TRANSFORMATION, &pair)) {
        kw_transform forward = transform_in(w, shapes[1]->units, ref);
        return child == 0 ? forward : inverse_of(w, in->ref, forward);
    }
    step_ref items[] = {step_ref_at(w, &pair, 2, STEP_NONE, "first placement"),
                        step_ref_at(w, &pair, 3, STEP_NONE, "second placement")};
    /* Some writers put the two placements in the opposite order to their representations. */
    int swapped = !lists(w, shapes[0], items[0]) + !lists(w, shapes[1], items[1]) >
                  !lists(w, shapes[0], items[1]) + !lists(w, shapes[1], items[0]);
    kw_transform from = transform_in(w, shapes[child]->units, items[child ^ swapped]);
    return onto(w, in->ref, from, transform_in(w, shapes[!child]->units, items[!child ^ swapped]));
}

/* With a fault, the child still counts as placed: it must not turn up somewhere else instead. */
static void place(step_plan *plan, step_product *parent, step_product *child,
                  kw_instance instance) {
    step_worker *w = plan->w;
    step_usage *usage = find_usage(plan, parent, child);
    if (usage)
        usage->placed++;
    child->used = true;
    instance.part = child->part;
    if (w->fault || (instance.label.hidden && w->reader->options->visible_only))
        child->dropped = true;
    else
        kw_step_got(w, KW_PUSH(&parent->part->instances, instance));
}

static kw_instance instance_of(step_worker *w, const step_instance *usage) {
    kw_instance instance = {.id = step_id(w, usage->ref), .transform = kw_identity()};
    instance.label.name = kw_step_name(w, usage->attributes[1]);
    if (!instance.label.name)
        instance.label.name = kw_step_name(w, usage->attributes[0]);
    return instance;
}

/* The order of the two representations says nothing: the usage tells which is the child's. */
static void place_occurrence(step_plan *plan, step_ref ref) {
    step_worker *w = plan->w;
    step_instance in, relationship;
    step_usage usage;
    step_ref related = open_occurrence(plan, ref, &in, &usage);
    w->fault = NULL;
    if (!related)
        return;
    kw_instance instance = instance_of(w, &in);
    kw_step_apply_look(w, related, &instance.label);
    kw_step_open(w, related, &relationship);
    step_shape *shapes[] = {kw_step_shape_at(plan, &relationship, 2),
                            kw_step_shape_at(plan, &relationship, 3)};
    if (shapes[0] && shapes[1]) {
        int child = (shapes[0]->product == usage.parent) + (shapes[1]->product == usage.child) >
                    (shapes[1]->product == usage.parent) + (shapes[0]->product == usage.child);
        for (int i = 0; i < 2; i++)
            if (!shapes[i]->product)
                kw_step_hold(plan, i == child ? usage.child : usage.parent, shapes[i], STEP_ALL);
        instance.transform = relation_of(w, &relationship, shapes, child);
    }
    place(plan, usage.parent, usage.child, instance);
    step_usage *first = find_usage(plan, usage.parent, usage.child);
    if (first)
        first->related++;
    kw_step_report_fault(w, KW_NOTE_SKIPPED, usage.ref);
}

/* Analysis and kinematics relate representations of their own in the same way. */
static bool is_shape(const step_file *file, const step_shape *shape) {
    return shape->product || step_is(file, shape->ref, STEP_SHAPE_REPRESENTATION);
}

/* With no usage to go by, the first representation is the child, unless it is a product's own and
 * the second is the geometry that hangs from it. */
static void place_related(step_plan *plan, step_ref ref) {
    step_worker *w = plan->w;
    step_instance in;
    kw_step_open(w, ref, &in);
    step_shape *shapes[] = {kw_step_shape_at(plan, &in, 2), kw_step_shape_at(plan, &in, 3)};
    if (!shapes[0] || !shapes[1] || step_is_aside(w->file, shapes[0]->ref) ||
        step_is_aside(w->file, shapes[1]->ref))
        return;
    if (!is_shape(w->file, shapes[0]) && !is_shape(w->file, shapes[1]))
        return;
    bool hangs = shapes[0]->product && !shapes[1]->product &&
                 step_type_of(w->file, shapes[1]->ref) > STEP_SHAPE_REPRESENTATION;
    step_product *ends[] = {kw_step_holder(plan, shapes[0]), kw_step_holder(plan, shapes[1])};
    if (!ends[0] || !ends[1] || ends[0] == ends[1])
        return;
    int child = hangs || find_usage(plan, ends[0], ends[1]);
    kw_instance instance = {.id = step_id(w, ref), .label.name = kw_step_name(w, in.attributes[0])};
    kw_step_apply_look(w, ref, &instance.label);
    instance.transform = relation_of(w, &in, shapes, child);
    place(plan, ends[!child], ends[child], instance);
}

void kw_step_place_occurrences(step_plan *plan) {
    step_worker *w = plan->w;
    step_span occurrences = kw_step_all(w->file, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION);
    for (size_t i = 0; i < occurrences.count; i++)
        place_occurrence(plan, occurrences.refs[i]);
    step_span others = kw_step_all(w->file, STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION);
    for (size_t i = 0; i < others.count; i++) {
        if (!w->reader->marks[others.refs[i]])
            place_related(plan, others.refs[i]);
        kw_step_report_fault(w, KW_NOTE_SKIPPED, others.refs[i]);
    }
}

static step_product *replicated(step_plan *plan, const step_instance *in, step_units_id units) {
    step_ref solid = step_ref_at(plan->w, in, 1, STEP_NONE, "parent solid");
    step_instance chain = *in;
    for (int depth = 0; chain.type == STEP_SOLID_REPLICA; depth++) {
        if (depth == KW_MAX_SHAPE_DEPTH)
            kw_step_fail(plan->w, in->ref, "is a replica of itself");
        step_enter(plan->w, &chain, 1, STEP_NONE, "parent solid", &chain);
    }
    if (!step_is_a(chain.type, STEP_MANIFOLD_SOLID_BREP))
        kw_step_fail(plan->w, in->ref, "is a replica of a kind of solid that cannot be read");
    step_product *child = kw_step_add_product(plan, solid);
    if (child) {
        child->replica = solid;
        child->replica_units = units;
    }
    return child;
}

void kw_step_place_item(step_plan *plan, step_product *parent, step_ref ref, step_units_id units,
                        kw_label label) {
    step_worker *w = plan->w;
    step_instance in, map;
    kw_step_open(w, ref, &in);
    kw_instance instance = {.id = step_id(w, ref), .label = label};
    instance.label.name = kw_step_name(w, in.attributes[0]);
    kw_transform from = kw_identity();
    step_product *child;
    if (in.type == STEP_SOLID_REPLICA) {
        child = replicated(plan, &in, units);
    } else {
        step_enter(w, &in, 1, STEP_REPRESENTATION_MAP, "source", &map);
        step_shape *shape = kw_step_shape_at(plan, &map, 1);
        if (!shape || step_is_aside(w->file, shape->ref))
            return;
        /* What the parent only links to can be placed in it too, and is then a part of its own. */
        if (shape->product == parent && !shape->owned)
            shape->product = NULL;
        child = kw_step_holder(plan, shape);
        from = transform_in(w, shape->units, step_ref_at(w, &map, 0, STEP_NONE, "origin"));
    }
    /* A file may give each occurrence both ways. */
    const step_usage *usage = child ? find_usage(plan, parent, child) : NULL;
    if (!child || (usage && usage->related >= usage->count))
        return;
    instance.transform =
        onto(w, ref, from, transform_in(w, units, step_ref_at(w, &in, 2, STEP_NONE, "target")));
    place(plan, parent, child, instance);
}

void kw_step_place_leftovers(step_plan *plan) {
    step_worker *w = plan->w;
    for (size_t i = 0; i < plan->usages.count; i++) {
        step_usage *usage = &plan->usages.items[i];
        const kw_part *part = usage->child->part;
        step_instance in;
        if (usage->placed >= usage->count || !kw_step_open(w, usage->ref, &in))
            continue;
        if (part->faces.count || part->wires.count || part->instances.count ||
            usage->child->referred)
            kw_step_report(
                w, KW_NOTE_WARNING, usage->ref,
                usage->placed
                    ? "is one of several uses of a component, not all of which have a placement"
                    : "has no placement, so its component is placed unmoved");
        if (!usage->placed)
            place(plan, usage->parent, usage->child, instance_of(w, &in));
    }
    w->fault = NULL;
}
