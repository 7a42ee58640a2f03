/* Taking the items of representations into parts. Faces and wires get a place and a job. */
#include "io/step/geometry/node.h"
#include "io/step/look.h"
#include "io/step/structure/plan.h"

#include <string.h>

/* Sets and shells within one another. */
enum { MAX_NESTING = 8 };

typedef struct taker {
    step_plan *plan;
    step_worker *w;
    step_product *product;
    step_units_id units;
    int depth;
} taker;

static void take(taker *t, step_ref ref, kw_label label);

bool kw_step_is_body(step_type type) {
    return step_is_a(type, STEP_MANIFOLD_SOLID_BREP) || type == STEP_SHELL_BASED_SURFACE_MODEL ||
           type == STEP_FACE_BASED_SURFACE_MODEL;
}

/* False if the product has the item already. */
static bool claim(const taker *t, step_ref ref) {
    uint32_t *mark = &t->w->reader->marks[ref], stamp = (uint32_t)t->product->part->index + 1;
    bool fresh = *mark != stamp && !(t->product->aside && *mark);
    *mark = fresh ? stamp : *mark;
    return fresh;
}

/* An oriented face or a subface accounts for the face that it is made from. */
static void claim_parent(const taker *t, step_ref face) {
    step_instance in;
    for (int depth = 0;
         depth < MAX_NESTING && step_type_of(t->w->file, face) >= STEP_ORIENTED_FACE &&
         kw_step_open(t->w, face, &in);
         depth++) {
        face = step_target(t->w->file, in.attributes[2]);
        if (!step_is(t->w->file, face, STEP_FACE))
            return;
        claim(t, face);
    }
}

/* A fault in what is set aside loses no part of the shape. */
static void settle(const taker *t, step_ref lost) {
    if (t->product->aside)
        t->w->fault = NULL;
    kw_step_report_fault(t->w, KW_NOTE_SKIPPED, lost);
}

static void add_job(const taker *t, step_job_kind kind, step_ref ref, bool reversed,
                    kw_label label) {
    kw_part *part = t->product->part;
    label.hidden |= step_is_hidden(t->w, ref);
    step_job job = {.part = part,
                    .slot =
                        (uint32_t)(kind == STEP_JOB_FACE ? part->faces.count : part->wires.count),
                    .ref = ref,
                    .kind = kind,
                    .phase = label.hidden ? STEP_HIDDEN : STEP_VISIBLE,
                    .units = t->units,
                    .reversed = reversed};
    if (!kw_step_spend(t->w, sizeof job + sizeof(kw_face)))
        return;
    bool placed = kind == STEP_JOB_FACE ? KW_PUSH(&part->faces, (kw_face){.label = label})
                                        : KW_PUSH(&part->wires, (kw_wire){.label = label});
    kw_step_got(t->w, placed && KW_PUSH(&t->w->reader->jobs, job));
}

/* False if the shell cannot be read at all. */
static bool add_shell(const taker *t, step_ref ref, kw_label label) {
    step_worker *w = t->w;
    kw_part *part = t->product->part;
    step_instance in;
    bool reversed = false;
    for (int depth = 0; kw_step_open(w, ref, &in); depth++) {
        claim(t, ref);
        kw_step_apply_look(w, ref, &label);
        if (in.type != STEP_ORIENTED_OPEN_SHELL && in.type != STEP_ORIENTED_CLOSED_SHELL)
            break;
        if (depth == MAX_NESTING)
            kw_step_fail(w, ref, "is an orientation of itself");
        reversed ^= !kw_step_flag(w, &in, 3, "orientation");
        ref = step_ref_at(w, &in, 2, STEP_CONNECTED_FACE_SET, "shell");
    }
    if (w->fault)
        return false;
    kw_shell shell = {step_id(w, ref), part->faces.count, 0, in.type == STEP_CLOSED_SHELL};
    for (step_list list = step_list_of(in.attributes[1]); kw_step_next(&list);) {
        step_ref face = kw_step_follow(w, ref, list.item, STEP_FACE, "face");
        if (face) {
            claim(t, face);
            claim_parent(t, face);
            add_job(t, STEP_JOB_FACE, face, reversed, label);
        }
        settle(t, 0);
    }
    shell.face_count = part->faces.count - shell.first_face;
    if (kw_step_first(in.attributes[1]).at == NULL && !t->product->aside)
        kw_step_report(w, KW_NOTE_WARNING, ref, "has no faces");
    return kw_step_got(w, KW_PUSH(&part->shells, shell));
}

static void add_solid(const taker *t, const step_instance *in, kw_label label) {
    step_worker *w = t->w;
    kw_part *part = t->product->part;
    kw_solid solid = {step_id(w, in->ref), label, part->shells.count, 1};
    solid.label.name = kw_step_name(w, in->attributes[0]);
    if (!add_shell(t, step_ref_at(w, in, 1, STEP_CONNECTED_FACE_SET, "outer shell"), label))
        return;
    for (step_list voids = step_list_of(in->attributes[2]); kw_step_next(&voids);) {
        solid.shell_count += add_shell(
            t, kw_step_follow(w, in->ref, voids.item, STEP_CONNECTED_FACE_SET, "void"), label);
        settle(t, 0);
    }
    kw_step_got(w, KW_PUSH(&part->solids, solid));
}

static void add_point(const taker *t, const step_instance *in, kw_label label) {
    step_worker *w = t->w;
    w->units = t->units;
    w->phase = label.hidden ? STEP_HIDDEN : STEP_VISIBLE;
    if (t->product->aside || (label.hidden && w->reader->options->visible_only))
        return;
    const kw_vertex *vertex = kw_step_vertex(w, in->ref);
    if (vertex)
        kw_step_got(w, KW_PUSH(&t->product->part->points, *vertex));
}

/* Lists may nest, as the patches of a composite surface do. */
static void take_all(taker *t, step_ref owner, step_value items, kw_label label, bool nested) {
    for (step_list list = step_list_of(items); kw_step_next(&list);) {
        if (step_opens_with(list.item, '(') && !nested)
            take_all(t, owner, list.item, label, true);
        else
            take(t, kw_step_follow(t->w, owner, list.item, STEP_NONE, "item"), label);
        settle(t, 0);
    }
}

/* The attribute that lists what an item is a collection of; -1 if it is none. */
static int members_of(step_type type) {
    static const step_type COLLECTIONS[] = {STEP_GEOMETRIC_SET,
                                            STEP_SHELL_BASED_SURFACE_MODEL,
                                            STEP_FACE_BASED_SURFACE_MODEL,
                                            STEP_EDGE_BASED_WIREFRAME_MODEL,
                                            STEP_SHELL_BASED_WIREFRAME_MODEL,
                                            STEP_CONNECTED_EDGE_SET,
                                            STEP_WIRE_SHELL,
                                            STEP_VERTEX_SHELL,
                                            STEP_PATH,
                                            STEP_VERTEX_LOOP,
                                            STEP_RECTANGULAR_COMPOSITE_SURFACE};
    for (size_t i = 0; i < KW_COUNT_OF(COLLECTIONS); i++)
        if (step_is_a(type, COLLECTIONS[i]))
            return 1;
    return type == STEP_SURFACE_PATCH ? 0 : -1;
}

/* Types that the reader has no row for are told apart by the words in their names. */
static void take_unknown(const taker *t, step_ref ref) {
    static const char *const HARMLESS[] = {"REPRESENTATION_ITEM",
                                           "PLACEMENT",
                                           "STYLE",
                                           "TEXT",
                                           "PLANAR_BOX",
                                           "PLANAR_EXTENT",
                                           "TESSELLATED_CURVE_SET",
                                           "TESSELLATED_POINT_SET",
                                           "TESSELLATED_GEOMETRIC_SET",
                                           "REPOSITIONED_",
                                           "COORDINATES_LIST"};
    step_worker *w = t->w;
    if (t->product->aside || !kw_step_open(w, ref, &(step_instance){0}))
        return;
    step_keyword type = kw_step_type_name(w->file, ref);
    bool harmless = kw_step_is_annotation(&type);
    for (size_t i = 0; i < KW_COUNT_OF(HARMLESS); i++)
        harmless |= strstr(type.text, HARMLESS[i]) != NULL;
    if (harmless)
        return;
    if (strstr(type.text, "TESSELLATED_") || strstr(type.text, "TRIANGULATED_"))
        kw_step_got(w, KW_PUSH(&t->plan->tessellations, ref));
    else
        kw_step_report(w, KW_NOTE_SKIPPED, ref, "is a kind of shape that cannot be read");
}

static void take_whole(taker *t, step_ref ref, step_type type, kw_label label) {
    step_worker *w = t->w;
    step_instance in;
    kw_step_apply_look(w, ref, &label);
    if (step_is_a(type, STEP_CONNECTED_FACE_SET)) {
        add_shell(t, ref, label);
    } else if (type == STEP_MAPPED_ITEM || type == STEP_SOLID_REPLICA) {
        if (!t->product->aside)
            kw_step_place_item(t->plan, t->product, ref, t->units, label);
    } else if (!kw_step_open(w, ref, &in)) {
        return;
    } else if (step_is_a(type, STEP_MANIFOLD_SOLID_BREP)) {
        add_solid(t, &in, label);
    } else if (members_of(type) < 0) {
        add_point(t, &in, label);
    } else if (t->depth == MAX_NESTING) {
        kw_step_fail(w, ref, "is nested past the limit of %d sets", MAX_NESTING);
    } else {
        t->depth++;
        take_all(t, ref, in.attributes[members_of(type)], label, false);
        t->depth--;
    }
}

static void take(taker *t, step_ref ref, kw_label label) {
    step_type type = step_type_of(t->w->file, ref);
    bool whole = members_of(type) >= 0 || step_is_a(type, STEP_CONNECTED_FACE_SET) ||
                 step_is_a(type, STEP_MANIFOLD_SOLID_BREP) || type == STEP_MAPPED_ITEM ||
                 type == STEP_SOLID_REPLICA || step_is_a(type, STEP_POINT) ||
                 type == STEP_VERTEX_POINT;
    bool face = step_is_a(type, STEP_FACE) || step_is_a(type, STEP_SURFACE);
    bool wire = step_is_a(type, STEP_EDGE) || step_is_a(type, STEP_CURVE);
    if (t->w->fault)
        return;
    if (type == STEP_OTHER || type == STEP_REPRESENTATION_ITEM)
        take_unknown(t, ref);
    else if (!(whole || face || wire) || !claim(t, ref))
        return;
    else if (whole)
        take_whole(t, ref, type, label);
    else
        add_job(t, face ? STEP_JOB_FACE : STEP_JOB_WIRE, ref, false, label);
    settle(t, ref);
}

void kw_step_take(step_plan *plan, step_product *product, step_ref ref, step_units_id units,
                  kw_label label) {
    take(&(taker){plan, plan->w, product, units, 0}, ref, label);
}

/* Older files give the parts of a hybrid shape as features. Newer ones use features to point at
 * what the part has already, or at the points and lines that dimensions run from. */
static bool is_own_body(const step_worker *w, const step_shape *shape, step_ref ref) {
    bool specific = step_type_of(w->file, shape->ref) > STEP_SHAPE_REPRESENTATION;
    return !w->reader->marks[ref] && (kw_step_is_body(step_type_of(w->file, ref)) ||
                                      (specific && step_is(w->file, ref, STEP_GEOMETRIC_SET)));
}

/* Bodies go first, so that a face that is listed beside its solid is not taken twice. */
static void take_share(step_plan *plan, step_product *product, const step_holding *holding,
                       bool bodies) {
    step_worker *w = plan->w;
    const step_shape *shape = holding->shape;
    taker t = {plan, w, product, shape->units, 0};
    kw_label label = {0};
    kw_step_apply_look(w, shape->ref, &label);
    kw_step_spend(w, (uint64_t)(shape->items.end - shape->items.at));
    for (step_list list = step_list_of(shape->items); !w->fault && kw_step_next(&list);) {
        step_ref ref = kw_step_follow(w, shape->ref, list.item, STEP_NONE, "item");
        step_type type = step_type_of(w->file, ref);
        bool shared = holding->share == STEP_BODIES   ? is_own_body(w, shape, ref)
                      : holding->share == STEP_MAPPED ? type == STEP_MAPPED_ITEM
                                                      : true;
        if (shared && bodies == (kw_step_is_body(type) && holding->share == STEP_ALL))
            take(&t, ref, label);
        settle(&t, 0);
    }
}

void kw_step_fill_products(step_plan *plan) {
    step_worker *w = plan->w;
    for (; plan->filled < plan->products.count && !step_must_stop(w); plan->filled++) {
        step_product *product = plan->products.items[plan->filled];
        if (product->replica)
            kw_step_take(plan, product, product->replica, product->replica_units, (kw_label){0});
        for (int pass = 0; pass < 2; pass++)
            for (const step_holding *holding = product->first; holding; holding = holding->next)
                take_share(plan, product, holding, pass == 0);
        bool exact = product->part->faces.count > 0;
        for (size_t i = 0; i < plan->tessellations.count; i++)
            kw_step_report(w, exact ? KW_NOTE_IGNORED : KW_NOTE_SKIPPED,
                           plan->tessellations.items[i],
                           exact ? "is a tessellation beside the exact shape"
                                 : "is a tessellation, which has no exact geometry to read");
        plan->tessellations.count = 0;
    }
}
