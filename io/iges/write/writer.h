/* What the parts of the IGES writer share. An entity is written after those that it points to. */
#ifndef KW_IO_IGES_WRITE_WRITER_H
#define KW_IO_IGES_WRITE_WRITER_H

#include "geom/base/lookup.h"
#include "io/cad/products.h"

/* The number of an entity's first line in the Directory; 0 for none. */
typedef int kw_iges_pointer;
typedef KW_LIST(kw_iges_pointer) kw_iges_pointers;

/* How an entity stands in the file. All zero is a nameless part of another entity. */
typedef struct kw_iges_standing {
    kw_label label;
    bool independent;
    bool parametric; /* its coordinates are a surface's parameters, and get no unit */
} kw_iges_standing;

typedef struct kw_iges_definition {
    kw_iges_pointer pointer; /* 0 for a product with nothing in it */
    int depth;
} kw_iges_definition;

typedef struct kw_iges_writer {
    const kw_target *target;
    kw_form form;
    kw_output directory, parameters;
    int entity_count, line_count;

    /* The entity being written. */
    char line[80];
    size_t column;
    struct {
        int type, form, first_line;
        kw_iges_pointer matrix, colour, name;
        kw_iges_standing standing;
    } open;

    kw_iges_pointers stack; /* lists being gathered, one above the other */
    kw_lookup colours;
    KW_LIST(kw_iges_definition) definitions;
    double tolerance;

    kw_arena *arena; /* of the product being written */
    bool top;
    kw_lookup surfaces;
} kw_iges_writer;

extern const kw_iges_standing kw_iges_dependent;

/* Writes a parameter for each letter, from an argument:
 *
 *     i  an int or a pointer    r  a real    l  a length in millimetres    s  a string
 *     p  a point (kw_vec3)      d  a direction (kw_vec3)
 *     S  the count and the pointers on the stack from this size_t up, which are then dropped */
void kw_iges_put(kw_iges_writer *w, const char *letters, ...);

/* A whole entity, or one in several steps. The matrix may be 0. */
kw_iges_pointer kw_iges_add(kw_iges_writer *w, int type, int form, const kw_iges_standing *standing,
                            const char *letters, ...);
void kw_iges_begin(kw_iges_writer *w, int type, int form, const kw_iges_standing *standing,
                   kw_iges_pointer matrix);
kw_iges_pointer kw_iges_end(kw_iges_writer *w);

/* Writes the five sections to the target. */
void kw_iges_finish(kw_iges_writer *w, const char *title);

void kw_iges_require_memory(kw_iges_writer *w, bool got);
void kw_iges_push(kw_iges_writer *w, kw_iges_pointer pointer);

kw_iges_pointer kw_iges_write_matrix(kw_iges_writer *w, const kw_transform *frame);
/* A plain curve over its range, or a composite of them. */
kw_iges_pointer kw_iges_write_curve(kw_iges_writer *w, const kw_curve *curve,
                                    const kw_iges_standing *standing);
/* Over its range. A cylinder, cone, sphere or torus is only for a face of a shell. */
kw_iges_pointer kw_iges_write_surface(kw_iges_writer *w, const kw_surface *surface,
                                      const kw_iges_standing *standing);

/* From the surface's parameters to those that it has in the file. False if that is not affine;
 * the map then says only whether the normal turns around. */
bool kw_iges_surface_map(const kw_surface *surface, kw_uv_map *map);

/* As an open shell, since a closed one may stand only in a solid. */
kw_iges_pointer kw_iges_write_shell(kw_iges_writer *w, const kw_part *part, const kw_shell *shell,
                                    const kw_iges_standing *standing);
kw_iges_pointer kw_iges_write_solid(kw_iges_writer *w, const kw_part *part, const kw_solid *solid,
                                    const kw_iges_standing *standing);
/* Pushes the face onto the stack as one or more trimmed surfaces, or records it as lost. */
void kw_iges_write_trimmed(kw_iges_writer *w, const kw_face *face,
                           const kw_iges_standing *standing);

#endif
