/* A part said again in the few forms that file formats agree on. In the result:
 *
 * - A curve is plain: a spline, line, circle, ellipse, hyperbola or parabola whose range is just
 * the stretch in use, inside a spline's domain. A wire may also be a composite of plain curves, or
 * an endless line.
 * - A face has directed loops. Each coedge has an edge, which runs along its curve from one vertex
 *   to another, and the next coedge starts at that very vertex. Its pcurve, if any, is a spline.
 * - A cone widens along its axis from a radius that is not negative, and a torus has positive
 * radii. A swept surface has a plain curve.
 *
 * Whatever is plain already keeps every bit. */
#ifndef KW_GEOM_RESTATE_RESTATE_H
#define KW_GEOM_RESTATE_RESTATE_H

#include "geom/model/changes.h"
#include "geom/model/model.h"
#include "geom/shape/to_spline.h"

#define KW_KIND(kind) (1U << (kind))

enum {
    KW_ANALYTIC_SURFACES = KW_KIND(KW_SURFACE_PLANE) | KW_KIND(KW_SURFACE_CYLINDER) |
                           KW_KIND(KW_SURFACE_CONE) | KW_KIND(KW_SURFACE_SPHERE) |
                           KW_KIND(KW_SURFACE_TORUS),
    KW_SWEPT_SURFACES = KW_KIND(KW_SURFACE_EXTRUSION) | KW_KIND(KW_SURFACE_REVOLUTION)
};

/* What the result may hold, besides splines. */
typedef struct kw_form {
    unsigned surfaces;     /* a KW_KIND for each */
    unsigned offset_bases; /* likewise, for what an offset surface stands on */
    bool analytic_curves;
    bool spindle_tori;   /* the outer sheet of a torus that reaches its axis */
    bool endless_sweeps; /* if not, swept surfaces are cut to size */
    bool broken_splines; /* knots of a multiplicity that lets a spline come apart */
    bool bare_faces;     /* a face that is its whole surface, in no shell, needs no loop */
    bool no_shells;      /* every face comes out loose */
    /* A face that goes round a surface which becomes a spline gets a seam. Where that cuts an edge,
     * its neighbour no longer shares it, and the result needs sewing. */
    bool add_seams;
    bool name_sweeps; /* a sweep that is a cylinder, cone, sphere or torus becomes one */
    /* If set, every spline in space goes through it. It returns one with the same parameters, or
     * NULL after marking the arena as failed. */
    const kw_spline *(*edit)(void *context, const kw_spline *spline, int64_t id);
    /* If set, curves are cut: it gives the least such parameter above t, or infinity. */
    double (*next_cut)(void *context, const kw_spline *spline, int64_t id, double t);
    void *context;
} kw_form;

/* Fills `result`, an empty part of `model`, with the source's own geometry under a transform; it
 * borrows from the source. What cannot be restated is recorded as lost and left out, and a solid
 * that loses a face becomes open shells. False when memory runs out. */
bool kw_restate_part(kw_model *model, kw_part *result, const kw_part *source,
                     const kw_transform *by, const kw_form *form, kw_changes *changes);

/* A plain curve or a composite of them that runs along a stretch of any curve. NULL if there is
 * none, or if memory runs out, which marks the arena as failed. */
const kw_curve *kw_restate_curve(kw_arena *arena, const kw_curve *curve, kw_stretch stretch,
                                 const kw_form *form, kw_changes *changes, int64_t face_id);

/* The same plain curve at -t; NULL when memory runs out. */
const kw_curve *kw_plain_reversed(kw_arena *arena, const kw_curve *curve);

/* Visits what is in no solid of a restated part: its shells, and each loose face as a shell of its
 * own. */
void kw_visit_sheets(const kw_part *part,
                     void (*visit)(void *context, const kw_part *part, kw_shell shell),
                     void *context);

/* A move of no more than this many millimetres is rounding, and goes unreported. */
#define KW_ROUNDING_MOVE 1e-9

#endif
