/* The entity types: a row each in types.c, and the functions that the rows name. */
#ifndef KW_IO_IGES_TYPES_H
#define KW_IO_IGES_TYPES_H

#include "geom/model/model.h"

typedef struct kw_iges_worker kw_iges_worker;
typedef struct kw_iges_node kw_iges_node;
typedef struct kw_iges_frame kw_iges_frame;
typedef struct kw_iges_surface kw_iges_surface;

/* A curve is scaled to millimetres in model space, and left as it is in a surface's parameters. */
typedef enum kw_iges_space { KW_IGES_MODEL_SPACE, KW_IGES_PARAMETER_SPACE } kw_iges_space;

/* Each applies the node's own matrix. */
typedef kw_curve *kw_iges_curve_builder(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space);
/* Also sets made->map and made->unparameterised, where they differ from the defaults. */
typedef kw_surface *kw_iges_surface_builder(kw_iges_worker *w, kw_iges_node *node,
                                            kw_iges_surface *made);
/* Adds what the node stands for to the frame's part. The frame is its parent's. */
typedef void kw_iges_placer(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *frame);

typedef enum kw_iges_role {
    KW_IGES_PIECE,      /* of geometry, or an attribute: nothing is said about it */
    KW_IGES_LEAF,       /* geometry that is built on no other */
    KW_IGES_SPLINE,     /* a leaf whose record is too long to keep */
    KW_IGES_ANNOTATION, /* or styling, or an analysis result: ignored, and counted */
    KW_IGES_UNREAD      /* geometry that the model cannot hold: skipped, and counted */
} kw_iges_role;

/* A layout has a character for each field:
 *
 *     .  a number              t  a string               n  a count
 *     c  points at a child     p  at a child in a surface's parameters
 *     f  at a child, and is there in form 1 only
 *     s  at what is a child only if it is flagged so
 *     m  at a member of a definition or a group          x  at a matrix
 *     (...)  as many times as the last count says
 *
 * With no layout, any field that points at an entity flagged as dependent is taken for a child. */
typedef struct kw_iges_type {
    const char *name; /* "type 128" */
    const char *noun;
    int number;
    kw_iges_role role;
    const char *layout;
    kw_iges_curve_builder *curve;
    kw_iges_surface_builder *surface;
    kw_iges_placer *place; /* NULL if it cannot stand alone */
} kw_iges_type;

/* An unknown type gets a row with no name. */
const kw_iges_type *kw_iges_type_of(int number, int form);

/* curves.c, conics.c, splines.c, polynomials.c */
kw_iges_curve_builder kw_iges_arc, kw_iges_composite, kw_iges_conic, kw_iges_polyline, kw_iges_line,
    kw_iges_polynomial_curve, kw_iges_point, kw_iges_spline_curve, kw_iges_offset_curve,
    kw_iges_curve_on_surface;

/* surfaces.c, splines.c, polynomials.c */
kw_iges_surface_builder kw_iges_plane, kw_iges_polynomial_surface, kw_iges_ruled,
    kw_iges_revolution, kw_iges_tabulated, kw_iges_spline_surface, kw_iges_offset_surface,
    kw_iges_analytic;

/* wires.c, faces.c, brep.c, assembly.c, instances.c */
kw_iges_placer kw_iges_place_wire, kw_iges_place_point, kw_iges_place_copious,
    kw_iges_place_boundary, kw_iges_place_edges, kw_iges_place_surface, kw_iges_place_plane,
    kw_iges_place_holed_plane, kw_iges_place_bounded, kw_iges_place_trimmed, kw_iges_place_face,
    kw_iges_place_shell, kw_iges_place_solid, kw_iges_place_group, kw_iges_place_subfigure,
    kw_iges_place_network, kw_iges_place_grid, kw_iges_place_ring, kw_iges_place_solid_instance,
    kw_iges_place_solid_assembly;

#endif
