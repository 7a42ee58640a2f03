/* What the steps of restating share. A step that fails returns false or NULL, having either marked
 * the arena as failed or put the cause, without a subject, in `cause`. */
#ifndef KW_GEOM_RESTATE_RESTATER_H
#define KW_GEOM_RESTATE_RESTATER_H

#include "geom/base/lookup.h"
#include "geom/restate/restate.h"
#include "geom/trim/domain.h"

/* A plain curve, and whether it is travelled backwards. */
typedef struct kw_plain_piece {
    const kw_curve *curve;
    bool reversed;
} kw_plain_piece;

/* `made` marks those that the source lacked, which may turn out to be the same as others. */
typedef struct kw_new_vertex {
    kw_vertex vertex;
    bool made;
    struct kw_new_vertex *same_as;
} kw_new_vertex;

typedef struct kw_new_edge {
    kw_edge edge;
    bool made, collapsed, against; /* `against` the edge that it is the same as */
    size_t uses;
    struct kw_new_edge *same_as, *next_alike;
} kw_new_edge;

typedef struct kw_restater {
    kw_arena *arena;
    const kw_form *form;
    kw_transform by;
    kw_changes *changes;
    kw_error cause;
    const char *subject; /* "face" or "curve" */
    int64_t id;

    const kw_face *face; /* of the source, being restated */

    kw_domain domain; /* has no face until it is built */
    bool used_domain;

    kw_lookup vertices, edges, surfaces, splines; /* from the source's to the result's */
    kw_arena scratch;
    KW_LIST(kw_plain_piece) pieces;
    KW_LIST(kw_coedge) coedges;
} kw_restater;

/* A surface, and how the parameters of the one it stands for carry over. With `same_parameters`
 * false, the map says only whether the normal turns around. */
typedef struct kw_stand_in {
    const kw_surface *surface;
    kw_uv_map map;
    bool same_parameters;
} kw_stand_in;

void kw_restater_free(kw_restater *r);
bool kw_restater_refuse(kw_restater *r, const char *cause);
bool kw_restater_out_of_memory(kw_restater *r);
const kw_domain *kw_restater_domain(kw_restater *r);

/* Moves a conversion's spline into the arena, and reports its deviation as `what` ("has a ...").
 * `status` is that of the conversion, whose error went to `cause`. */
const kw_spline *kw_restater_adopt(kw_restater *r, kw_status status,
                                   const kw_conversion *conversion, const char *what);

/* The spline with the form's edit and its rules for knots applied. */
const kw_spline *kw_restate_spline(kw_restater *r, const kw_spline *spline, int64_t id);

/* Appends to `pieces`, in order of travel. Appends none for a stretch of no length. */
bool kw_restate_pieces(kw_restater *r, const kw_curve *curve, kw_stretch stretch);
const kw_curve *kw_restate_path(kw_restater *r, const kw_curve *curve, kw_stretch stretch);
/* One spline over a finite range. */
const kw_curve *kw_restate_as_spline(kw_restater *r, const kw_curve *curve, kw_interval range,
                                     bool *same_parameters);

/* For the current face. */
bool kw_restate_surface(kw_restater *r, kw_stand_in *result);
bool kw_restate_loops(kw_restater *r, const kw_stand_in *surface, kw_face *result);

/* A surface of the same shape with a name of its own, or NULL with no failure. */
kw_surface *kw_named_sweep(kw_arena *arena, const kw_surface *sweep, kw_uv_map *map);
kw_surface *kw_named_offset(kw_arena *arena, const kw_surface *basis, double distance);

/* Joins the made vertices and edges of these faces to those that they coincide with. */
bool kw_weld_faces(kw_restater *r, kw_face *faces, size_t count);

#endif
