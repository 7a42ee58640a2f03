/* An audit as something to look at: a mesh, and a line for each joint, knot, free edge and curve.
 * The HTML report and `render` both draw from it. */
#ifndef KW_TOOLS_VIEW_SCENE_H
#define KW_TOOLS_VIEW_SCENE_H

#include "analysis/audit/audit.h"
#include "geom/base/box.h"
#include "tools/command/input.h"
#include "tools/view/palette.h"
#include "tools/view/scales.h"

/* A polyline, or a dot if it has one point. */
typedef struct stroke {
    const struct stroke *next;
    const kw_vec3 *points;
    size_t count;
} stroke;

typedef enum item_kind { ITEM_JOINT, ITEM_KNOT, ITEM_EDGE, ITEM_CURVE } item_kind;

/* In the frame of its part. */
typedef struct scene_item {
    item_kind kind;
    size_t index; /* in the audit's list of its kind, or the part's list of wires */
    grade grade;
    size_t part, faces[2], face_count;
    const kw_continuity *continuity; /* NULL for a free edge or a curve */
    kw_vec3 point;                   /* where it is worst */
    double length;                   /* NaN if it has none */
    bool quiet;                      /* a smooth knot, shown only on request */
    const stroke *strokes;
    const kw_curve *curve; /* that it is, or is a knot of; else NULL */
} scene_item;

typedef struct scene {
    const kw_audit *audit;
    kw_arena arena;
    kw_mesh *mesh;
    kw_box box; /* of the model as placed */
    map_scales scales;
    KW_LIST(scene_item) items; /* the worst first */
    size_t knots_left_out;     /* smooth ones, past the number that is worth drawing */
} scene;

typedef struct scene_detail {
    size_t most_vertices; /* the mesh is coarsened to about this many */
    bool smooth_knots;    /* whether to have the quiet items */
} scene_detail;

/* The audit must outlive the scene, which needs scene_free even after a failure. */
kw_status scene_build(scene *s, const kw_audit *audit, scene_detail detail, kw_error *error);
void scene_free(scene *s);

/* The name of the model's file, without its folder. */
const char *scene_title(const kw_model *model);

cli_notes scene_mesh_notes(const scene *s);

/* Whether all of the file was read, audited and meshed. */
bool scene_is_complete(const scene *s);

/* Fills the list of items, with lines that stay within `chord` of the true ones. False when memory
 * runs out. */
bool scene_gather_items(scene *s, double chord, bool smooth_knots);

/* Around a part's own mesh and items, in its frame; an array for the caller to free, or NULL. */
kw_box *scene_part_boxes(const scene *s);

#endif
