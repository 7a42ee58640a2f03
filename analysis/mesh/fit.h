/* How well a triangle fits its surface. Each excess is over 1 outside the limits. */
#ifndef KW_ANALYSIS_MESH_FIT_H
#define KW_ANALYSIS_MESH_FIT_H

#include "analysis/mesh/face.h"

typedef struct kw_side_fit {
    double sag; /* at its middle, along the normal */
    double sag_excess, turn_excess;
    double length;
} kw_side_fit;

typedef struct kw_triangle_fit {
    kw_side_fit sides[3]; /* side k starts at corner k */
    kw_uv centre;
    /* Too narrow for the angle to apply. Where a surface is crumpled or folds back, no size of
     * triangle meets it. */
    bool thin;

    double sag_excess;  /* these two are set by kw_fit_inside */
    double uprightness; /* the cosine between its normal and the surface's */
} kw_triangle_fit;

/* Two corners on one pole leave a triangle no area, and it is not written. */
bool kw_is_collapsed(const kw_spot *const *corners);

/* `creases` says which sides run along one. */
void kw_fit_sides(const kw_face_mesher *f, const kw_spot *const *corners, const bool *creases,
                  kw_triangle_fit *fit);

/* Follows kw_fit_sides. */
void kw_fit_inside(const kw_face_mesher *f, const kw_spot *const *corners, kw_triangle_fit *fit);

/* 1 where it is undefined. */
double kw_uprightness(const kw_face_mesher *f, const kw_spot *a, const kw_spot *b,
                      const kw_spot *c);

/* Whether the face covers a place of the triangle, and is too far from it there. */
bool kw_stands_out(const kw_face_mesher *f, const kw_spot *const *corners, kw_uv uv);

/* Whether the samples of an edge that lies off the face take a triangle outside the chord limit, or
 * turn it over. */
bool kw_is_pulled_off(const kw_face_mesher *f, const kw_spot *const *corners);

#endif
