/* What the parts of the STEP writer share. An instance is written after those that it refers to. */
#ifndef KW_IO_STEP_WRITE_WRITER_H
#define KW_IO_STEP_WRITE_WRITER_H

#include "geom/base/lookup.h"
#include "io/cad/products.h"

typedef size_t kw_step_id;
typedef KW_LIST(kw_step_id) kw_step_ids;

typedef struct kw_step_edge {
    kw_step_id id, pcurves[2];
    const kw_surface *surfaces[2];
} kw_step_edge;

typedef struct kw_step_written_product {
    kw_step_id definition, representation, origin;
} kw_step_written_product;

typedef struct kw_step_layered {
    int32_t level;
    kw_step_id item;
} kw_step_layered;

typedef struct kw_step_writer {
    const kw_target *target;
    const kw_model *model;
    kw_output *out;
    kw_step_id last;
    uint64_t line_start;
    kw_step_ids stack; /* lists being gathered, one above the other */

    kw_step_id product_context, definition_context, length_unit, angle_unit, solid_angle_unit;
    kw_step_id parameter_context;
    KW_LIST(kw_step_written_product) products;
    kw_step_ids product_ids, versions, definitions, usages;
    kw_lookup names, styles;
    KW_LIST(kw_step_layered) layered;

    /* Of the product being written. */
    kw_lookup written; /* from a vertex, surface or spline to its id, or an edge to its place + 1 */
    KW_LIST(kw_step_edge) edges;
    kw_step_ids styled, invisible;
    size_t spare; /* stands in for a table's entry once memory has run out */
} kw_step_writer;

/* Writes text, in which these take an argument:
 *
 *     #  an id        %s  a string, or NULL for ''     %w  a word, as it is
 *     %b a boolean    %i  an int                       %r  a real
 *     %l a length in millimetres                       %L  a list: a kw_step_ids *
 *     %S a list: the stack from this size_t up, which is then dropped */
void kw_step_put(kw_step_writer *w, const char *format, ...);

/* A whole instance, or one in several steps. */
kw_step_id kw_step_add(kw_step_writer *w, const char *format, ...);
kw_step_id kw_step_begin(kw_step_writer *w, const char *format, ...);
void kw_step_end(kw_step_writer *w);

void kw_step_require_memory(kw_step_writer *w, bool got);
void kw_step_keep(kw_step_writer *w, kw_step_ids *list, kw_step_id id);
size_t *kw_step_entry(kw_step_writer *w, kw_lookup *table, const void *key, size_t key_size);

kw_step_id kw_step_write_point(kw_step_writer *w, kw_vec3 point);
kw_step_id kw_step_write_frame(kw_step_writer *w, const kw_transform *frame);
/* The whole of a plain curve; a bounded curve over just its range; a spline in parameters. */
kw_step_id kw_step_write_curve(kw_step_writer *w, const kw_curve *curve);
kw_step_id kw_step_write_bounded_curve(kw_step_writer *w, const kw_curve *curve, const char *name);
kw_step_id kw_step_write_pcurve(kw_step_writer *w, const kw_curve *pcurve, kw_step_id surface);
kw_step_id kw_step_write_surface(kw_step_writer *w, const kw_surface *surface);

/* Writes the pcurves, which an edge needs from both its faces. */
void kw_step_prepare_edges(kw_step_writer *w, const kw_product *product);

/* Each pushes the items of one kind of representation onto the stack. */
void kw_step_write_solids(kw_step_writer *w, const kw_part *part);
void kw_step_write_sheets(kw_step_writer *w, const kw_part *part);
void kw_step_write_wireframe(kw_step_writer *w, const kw_part *part);

typedef enum kw_step_look { KW_STEP_SURFACE, KW_STEP_CURVE } kw_step_look;

bool kw_step_needs_styles(const kw_model *model);
void kw_step_write_style(kw_step_writer *w, kw_step_id item, kw_step_look look,
                         const kw_label *label);
void kw_step_write_presentation(kw_step_writer *w, kw_step_id context);
void kw_step_write_layers(kw_step_writer *w);

void kw_step_write_product(void *writer, const kw_product *product);

#endif
