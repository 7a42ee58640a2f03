/* Which representations make up which part, and where the parts are placed.
 *
 * The marks of records mean: for a product definition or a representation, its place in a list
 * here, from 1; for a relationship, that an occurrence has claimed it; for an item, the last
 * product to take it. */
#ifndef KW_IO_STEP_STRUCTURE_PLAN_H
#define KW_IO_STEP_STRUCTURE_PLAN_H

#include "io/step/report.h"

typedef struct step_product step_product;

/* A representation. */
typedef struct step_shape {
    step_ref ref;
    step_value name, items;
    step_units_id units;
    step_product *product;    /* the first to hold it, or NULL */
    const step_product *last; /* the latest */
    bool owned;               /* a product names it, rather than reaching it by links */
    bool mentioned;           /* something gives it a purpose, if only as annotation */
    struct step_link *links;  /* relationships with no transformation */
    const step_ref *sorted;   /* its items, once someone has looked for one */
    size_t sorted_count;
} step_shape;

typedef struct step_link {
    step_shape *shape;
    struct step_link *next;
} step_link;

/* Which of a representation's items a product takes. */
typedef enum step_share { STEP_ALL, STEP_BODIES, STEP_MAPPED } step_share;

typedef struct step_holding {
    step_shape *shape;
    step_share share;
    struct step_holding *next;
} step_holding;

/* A part in the making: a product definition, or a representation that is placed without one. */
struct step_product {
    kw_part *part;
    step_ref ref;
    step_holding *first, *last;
    bool used;             /* something places it, or tried to */
    bool dropped;          /* an instance of it is left out, as faulty or hidden */
    bool aside;            /* it only gives units to geometry that is no part of the shape */
    bool reached, visible; /* from the top, by any instances or by visible ones */
    bool referred;         /* its shape is in another file */
    step_ref solid_aspect; /* a feature whose shape is a solid */
    step_ref replica;      /* a solid that it takes because a replica places it */
    step_units_id replica_units;
};

/* That a product is a component of another. */
typedef struct step_usage {
    step_product *parent, *child;
    step_ref ref;
    /* On the first usage of each pair: how many there are, and how many have been placed, by
     * relationships and in all. */
    size_t count, related, placed;
} step_usage;

typedef struct step_plan {
    step_worker *w;
    KW_LIST(step_product *) products; /* in the order of their parts */
    KW_LIST(step_shape *) shapes;
    KW_LIST(step_usage) usages;
    step_refs tessellations; /* of the product that is being filled */
    size_t filled;           /* products that have taken their items */
} step_plan;

/* Each of these gives NULL on a fault. */

/* A new product; `ref` gives the part its id. */
step_product *kw_step_add_product(step_plan *plan, step_ref ref);

/* NULL, with no fault, if the record is no product definition. */
step_product *kw_step_product(step_plan *plan, step_ref ref);

/* The representation that an attribute refers to. */
step_shape *kw_step_shape_at(step_plan *plan, const step_instance *in, int attribute);
step_shape *kw_step_shape(step_plan *plan, step_ref ref);

/* Whether a representation is a drawing, construction geometry or the like. */
static inline bool step_is_aside(const step_file *file, step_ref ref) {
    return step_type_of(file, ref) >= STEP_DEFINITIONAL_REPRESENTATION;
}

/* Gives a product a share of a representation, and with STEP_ALL, of those linked to it. */
void kw_step_hold(step_plan *plan, step_product *product, step_shape *shape, step_share share);

/* The product that holds a representation, which is made if none does. */
step_product *kw_step_holder(step_plan *plan, step_shape *shape);

/* What a property is about: the first record on the way from it that is no property. */
step_ref kw_step_subject(step_worker *w, step_value property);

/* The steps of kw_step_plan, in order. */
void kw_step_find_usages(step_plan *plan);
void kw_step_find_products(step_plan *plan);
void kw_step_place_occurrences(step_plan *plan);
void kw_step_fill_products(step_plan *plan);
void kw_step_place_leftovers(step_plan *plan);
void kw_step_find_references(step_plan *plan);
void kw_step_read_stated(step_plan *plan);

/* Places what a mapped item or a solid replica stands for. */
void kw_step_place_item(step_plan *plan, step_product *parent, step_ref ref, step_units_id units,
                        kw_label label);

/* Takes one item into a product, unless it has it. */
void kw_step_take(step_plan *plan, step_product *product, step_ref ref, step_units_id units,
                  kw_label label);

/* Whether a record is a solid or a surface model. */
bool kw_step_is_body(step_type type);

/* Adds this file's parts and their jobs. Returns the part that holds the others; NULL if the worker
 * must stop. */
kw_part *kw_step_plan(step_reader *reader);

#endif
